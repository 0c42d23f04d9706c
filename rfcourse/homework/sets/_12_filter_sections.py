"""Filter sections and the DC block."""

import math
from typing import Any

import numpy as np

from ...lines import CoupledPair, CoupledStripline, RichardsEquivalent, dc_block
from ...networks import gamma_to_z, input_reflection, return_loss_db, z_to_gamma
from ..authoring import Design, Draft, Function, Real, problem


@problem("band-edges", "Where is the band?")
def band_edges(q: Draft) -> None:
    z_even, z_odd = q.between("even", 70, 140), q.between("odd", 28, 55)
    f0 = q.between("f0", 1e9, 12e9, step=0.5e9)
    q.give(z_even=z_even, z_odd=z_odd, f0=f0)
    q.prompt(r"""
        A stripline pair with $Z_e = <<z_even:ohm>>$ and $Z_o = <<z_odd:ohm>>$ is a quarter wave
        long at <<f0:GHz>>. Ends 2 and 4 are open. At which frequency does its first pass band
        begin, and at which does its *second* pass band begin?
    """)
    pair = CoupledPair(z_even, z_odd)
    first = f0 * pair.cutoff_deg / 90
    second = first + 2 * f0
    q.answer(Real("GHz"), first, part="first")
    q.slip(
        "sine-for-cosine",
        f0 - first,
        r"This solves $\sin\theta = k$. The cell has $A = \cos\theta/k$.",
    )
    q.slip("center", f0, "This is the middle of the band. It begins where $|A|$ falls to 1.")
    q.slip("upper-edge", 2 * f0 - first, "This is where the band ends.")
    q.answer(Real("GHz"), second, part="second")
    q.slip(
        "every-f0", first + f0, r"$|\cos\theta|$ repeats every 180°. How many times $f_0$ is that?"
    )
    q.slip("tripled", 3 * first, "The center triples, but the band keeps its width in hertz.")
    q.hint(r"The section passes where $|\cos\theta| < k$, and $\theta$ is 90° at $f_0$.")
    q.step(r"$k = <<pair.coupling>>$, so $\theta_c = \arccos k = <<pair.cutoff_deg:deg>>$.")
    q.step(r"The first band begins at $f_0\theta_c/90^\circ = <<first:GHz>>$.")
    q.step(r"The second begins 180° later, at <<second:GHz>>.")


def _arch(pair: CoupledPair) -> tuple[Any, Any]:
    theta = 90 + (90 - pair.cutoff_deg) * np.sin(np.linspace(-1.57, 1.57, 120))
    return theta, pair.at(theta / 90).terminate("band-pass-open").image().z_image1.real


def _image_plot(pair: CoupledPair) -> Any:
    from ...drawing._marks import Curve
    from ...drawing._scene import Axis, Scene, plot

    theta, z_image = _arch(pair)
    panel = plot(
        "image",
        [Curve(theta + 1j * z_image, "input")],
        x=(30, 150),
        y=(0, 80),
        x_axis=Axis("electrical length θ (°)", tuple(range(30, 151, 10))),
        y_axis=Axis("real image impedance (Ω)", tuple(range(0, 81, 10))),
        aspect=1.8,
    )
    return Scene([panel])


@problem("read-the-section", "Read the strips off the curve")
def read_the_section(q: Draft) -> None:
    cutoff, z_unit = q.between("cutoff", 45, 68), q.between("z_unit", 30, 75)
    pair = RichardsEquivalent.from_image("band-pass-open", z_unit, cutoff).pair()
    q.prompt(r"""
        The figure shows the image impedance of an open-ended band-pass section, through its
        pass band. Find $Z_e$ and $Z_o$, as well as you can read them. If you prefer numbers,
        `theta_deg, z_image = p.bench.trace()` gives the curve's points.
    """)
    q.figure(lambda: _image_plot(pair), "An arch of image impedance against electrical length")

    def trace() -> tuple[Any, Any]:
        """Return the figure's points: the angles in degrees, and the impedances in ohms."""
        return _arch(pair)

    q.bench(trace=trace)
    whole = "This takes the peak for the whole difference $Z_e - Z_o$. It is half of it."
    q.answer(Real("ohm", rel=0.06), pair.z_even, part="z_even")
    q.slip("peak-is-difference", pair.z_even / 2, whole)
    q.slip("even-odd-swapped", pair.z_odd)
    q.answer(Real("ohm", rel=0.1), pair.z_odd, part="z_odd")
    q.slip("peak-is-difference", pair.z_odd / 2, whole)
    q.slip("even-odd-swapped", pair.z_even)
    q.hint("The top of the arch gives the difference of the two. Its feet give $k$.")
    mean = (pair.z_even + pair.z_odd) / 2
    q.step(r"The peak is $(Z_e - Z_o)/2 = <<z_unit:ohm>>$, and the band begins at <<cutoff:deg>>.")
    q.step(r"So $k = <<pair.coupling>>$, and $(Z_e + Z_o)/2$ is the peak over $k$: <<mean:ohm>>.")
    q.step("Add the two for $Z_e$, and subtract them for $Z_o$.")


@problem("shorted-section", "A section with shorted ends")
def shorted_section(q: Draft) -> None:
    f0, z_image = q.between("f0", 2e9, 10e9, step=0.5e9), q.between("z", 60, 120, step=5)
    half = round(f0 * q.between("half", 0.2, 0.35, step=0.01), -7)
    f_low, f_high = f0 - half, f0 + half
    q.give(f_low=f_low, f_high=f_high, z_image=z_image)
    q.prompt(r"""
        A section with ends 2 and 4 *shorted* must pass from <<f_low:GHz>> to <<f_high:GHz>>,
        with an image impedance of <<z_image:ohm>> in the middle of that band. Find $Z_e$ and
        $Z_o$.
    """)
    cutoff = 90 * f_low / f0
    pair = RichardsEquivalent.from_image("band-pass-shorted", z_image, cutoff).pair()
    opened = RichardsEquivalent.from_image("band-pass-open", z_image, cutoff).pair()
    reply = "This would serve with open ends. The shorted section has another unit element."
    q.answer(Real("ohm"), pair.z_even, part="z_even")
    q.slip("open-ends", opened.z_even, reply)
    q.slip("even-odd-swapped", pair.z_odd)
    q.answer(Real("ohm"), pair.z_odd, part="z_odd")
    q.slip("open-ends", opened.z_odd, reply)
    q.slip("even-odd-swapped", pair.z_even)
    q.hint(r"The band edges give $f_0$, then $\theta_c$, then $k$ and $\rho$.")
    q.hint(r"Put $Z_e = \rho Z_o$ into the formula for $Z_u$.")
    q.step(r"$f_0 = <<f0:GHz>>$ and $\theta_c = <<cutoff:deg>>$, so $\rho = <<pair.rho>>$.")
    q.step(r"$Z_u = 2Z_eZ_o/(Z_e - Z_o) = 2Z_e/(\rho - 1)$, so $Z_e = <<pair.z_even:ohm>>$.")
    q.step(r"$Z_o = Z_e/\rho = <<pair.z_odd:ohm>>$.")


@problem("fold-the-stub", "Fold away a stub")
def fold_the_stub(q: Draft) -> None:
    z_shunt, z_line = q.between("shunt", 120, 300, step=5), q.between("line", 50, 90)
    q.give(z_shunt=z_shunt, z_line=z_line)
    q.prompt(r"""
        A low-pass filter calls for a shunt open stub of <<z_shunt:ohm>>, followed by a line of
        <<z_line:ohm>> of the same length. The stub is too thin to etch. Find $Z_e$ and $Z_o$ of
        the coupled low-pass section that replaces both.
    """)
    z_unit = 1 / (1 / z_shunt + 1 / z_line)
    z_stub = z_line - z_unit
    pair = RichardsEquivalent("low-pass", z_unit, z_stub).pair()
    direct = RichardsEquivalent("low-pass", z_line, z_shunt).pair()
    reply = "This treats the stub as a series shorted one. Apply Kuroda's identity first."
    q.answer(Real("ohm"), pair.z_even, part="z_even")
    q.slip("no-kuroda", direct.z_even, reply)
    q.slip("even-odd-swapped", pair.z_odd)
    q.answer(Real("ohm"), pair.z_odd, part="z_odd")
    q.slip("no-kuroda", direct.z_odd, reply)
    q.slip("even-odd-swapped", pair.z_even)
    q.hint("You are given Kuroda's second form: $Z_p$, and $Z_u + Z_s$. Work back to the first.")
    q.step(
        r"$1/Z_u = 1/Z_p + 1/(Z_u + Z_s)$ gives $Z_u = <<z_unit:ohm>>$, so $Z_s = <<z_stub:ohm>>$."
    )
    q.step(r"$Z_e = Z_u + Z_s + \sqrt{Z_s(Z_u + Z_s)} = <<pair.z_even:ohm>>$.")
    q.step(r"$Z_o = Z_u(Z_u + Z_s)/Z_e = <<pair.z_odd:ohm>>$.")


def _z_in(z_even: float, z_odd: float, theta_deg: float, z_load: complex) -> complex:
    s = CoupledPair(z_even, z_odd, theta_deg).section("band-pass-open")
    return complex(gamma_to_z(input_reflection(s, z_to_gamma(z_load))))


@problem("input-impedance", "Through the equivalent circuit")
def input_impedance(q: Draft) -> None:
    q.prompt(r"""
        Write `z_in(z_even, z_odd, theta_deg, z_load)`: the impedance at port 1 of an open-ended
        band-pass section with `z_load` on port 3, all in ohms. Use its stubs and unit element.
    """)
    probes = [(120, 40, 90, 100), (120, 40, 70, 100), (90, 35, 115, 20 + 30j), (150, 25, 30, 50)]
    q.answer(Function(probes), _z_in)

    def with_stubs(near: int, far: int) -> Any:
        def z_in(z_even: float, z_odd: float, theta_deg: float, z_load: complex) -> complex:
            stub = -1j * z_odd / math.tan(math.radians(theta_deg))
            beyond = z_load + (far - 1) * stub
            return _z_in(z_even, z_odd, theta_deg, beyond) + (near - 1) * stub

        return z_in

    q.slip(
        "no-stubs",
        with_stubs(0, 0),
        "This is the unit element alone. The stubs vanish only at 90°.",
    )
    q.slip("no-input-stub", with_stubs(0, 1), "This leaves out the stub at port 1.")
    q.slip("one-stub", with_stubs(1, 0), "This leaves out the stub beside the load.")
    q.slip(
        "stub-sign", with_stubs(-1, -1), r"Check the stubs' sign: an open stub is $-jZ\cot\theta$."
    )
    q.hint("Start at the load. Add a stub, go through the line, and add the other stub.")
    q.step("""
        ```python
        def z_in(z_even, z_odd, theta_deg, z_load):
            t, z_unit = np.tan(np.radians(theta_deg)), (z_even - z_odd) / 2
            stub = z_odd / (1j * t)
            z = z_load + stub
            return stub + z_unit * (z + 1j * z_unit * t) / (z_unit + 1j * z * t)
        ```
    """)


@problem("dc-block", "A DC block that can be made", points=2)
def block(q: Draft) -> None:
    r_source, r_load = q.between("source", 15, 35), q.between("load", 50, 100, step=5)
    f0, eps_r = q.between("f0", 2e9, 8e9, step=0.5e9), q.pick("eps_r", [2.2, 2.55, 3.0])
    z_odd, height = q.between("z_odd", 42, 56), 3.2e-3
    f_low, f_high = 0.9 * f0, 1.1 * f0

    def sizes(odd: float, share: float = 1) -> dict[str, float]:
        even = odd + share * (dc_block(r_source, r_load, odd).z_even - odd)
        strips = CoupledStripline.design(even, odd, eps_r, height)
        return {"width": strips.width, "gap": strips.gap, "length": strips.length(f0)}

    def worst(width: float, gap: float, length: float) -> float:
        pair = CoupledStripline(width, gap, eps_r, height).pair(
            np.linspace(f_low, f_high, 11), length
        )
        s = pair.section("band-pass-open", (r_source, r_load))
        return float(return_loss_db(s[:, 0, 0]).min())

    best = sizes(z_odd)
    least_gap = math.floor(0.9 * best["gap"] / 5e-6) * 5e-6
    limit_db = math.floor(10 * worst(**best) - 3) / 10
    q.require(least_gap > 42e-6 and limit_db > 10.05)
    q.give(r_source=r_source, r_load=r_load, f_low=f_low, f_high=f_high, limit_db=limit_db)
    q.give(eps_r=eps_r, height=height, least_gap=least_gap)
    q.prompt(r"""
        Design a DC block from a <<r_source:ohm>> source to a <<r_load:ohm>> load, in stripline
        with $\varepsilon_r = <<eps_r>>$ and <<height:mm>> between the grounds. Its return loss
        must be at least <<limit_db:dB>> from <<f_low:GHz>> to <<f_high:GHz>>. The board maker
        cannot etch a gap under <<least_gap:mm>>. Give the width, gap and length.
    """)

    def judge(design: Any) -> tuple[bool, str]:
        if design.length < 1e-4:
            return False, "These strips are far too short."
        loss, fits = worst(design.width, design.gap, design.length), design.gap >= 0.999 * least_gap
        remark = q.text("The worst return loss in the band is <<loss:.2f dB>>.")
        return fits and loss >= limit_db, remark + ("" if fits else " The gap is too narrow.")

    form = dict.fromkeys(("width", "gap", "length"), Real("mm", figures=4))
    q.answer(Design(judge, form=form), best)
    q.slip(
        "in-meters",
        {name: size / 1000 for name, size in best.items()},
        "These look like meters, which the library gives. A bare number here is in millimeters.",
        when=lambda design: design.length < 1e-4,
    )
    q.slip(
        "gap-too-narrow",
        sizes(z_odd - 12),
        "A low $Z_o$ gives a wide band, but nobody can etch this. Raise it.",
        when=lambda design: design.gap < 0.999 * least_gap and design.length >= 1e-4,
    )
    q.slip(
        "difference-halved",
        sizes(z_odd, 0.5),
        r"This has $Z_e - Z_o = \sqrt{R_1R_3}$. The unit element is *half* that difference.",
    )
    q.hint("The match fixes $Z_e - Z_o$. What does the choice of $Z_o$ do to the band and the gap?")
    q.hint("Loop over $Z_o$, design the strips for each, and take the lowest that can be etched.")
    z_even = dc_block(r_source, r_load, z_odd).z_even
    q.step(r"Keep $Z_e = Z_o + 2\sqrt{R_1R_3}$, and lower $Z_o$ until the gap nears its limit.")
    q.step(
        r"$Z_o = <<z_odd:ohm>>$ and $Z_e = <<z_even:ohm>>$ will do, a quarter wave at <<f0:GHz>>."
    )
