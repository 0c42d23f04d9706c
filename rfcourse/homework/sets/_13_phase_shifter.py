"""Schiffman's phase shifter."""

import math
from typing import Any

import numpy as np

from ...lines import (
    CoupledStripline,
    PhaseShifter,
    Schiffman,
    Stripline,
    c_section_delay,
    c_section_phase_deg,
)
from ...networks import return_loss_db
from ..authoring import Angle, Design, Draft, Dragged, Function, Real, problem


@problem("plain-lines", "How far will a cable get you?")
def plain_lines(q: Draft) -> None:
    shift_deg, tolerance_deg = q.between("shift", 30, 150, step=5), q.between("tolerance", 2, 8)
    f0 = q.between("f0", 1e9, 6e9, step=0.1e9)
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg, f0=f0)
    q.prompt(r"""
        Two plain cables differ in phase by <<shift_deg:deg>> at <<f0:GHz>>. How wide, in
        megahertz, is the band in which that difference is right within ±<<tolerance_deg:deg>>?
    """)
    half = f0 * tolerance_deg / shift_deg
    q.answer(Real("MHz"), 2 * half)
    q.slip("one-side", half, "This is the distance to one edge. The band has two.")
    q.slip(
        "share-of-a-turn",
        2 * f0 * tolerance_deg / 360,
        "This compares the tolerance with a whole turn. Which angle grows with frequency?",
    )
    q.hint("The difference is proportional to frequency.")
    q.step(
        r"$\Delta\varphi = <<shift_deg:deg>> \times f/f_0$ reaches a limit <<half:MHz>> to each "
        r"side."
    )


@problem("c-section", "Lag and delay of a C-section")
def c_section(q: Draft) -> None:
    rho, f0 = q.between("rho", 2, 5, step=0.1), q.between("f0", 1e9, 4e9, step=0.5e9)
    f = round(f0 * q.between("part", 1.15, 1.6, step=0.01), -6)
    q.give(rho=rho, f0=f0, f=f)
    q.prompt(r"""
        A matched C-section with $\rho = <<rho>>$ is a quarter wave long at <<f0:GHz>>. Find its
        phase lag, between 0° and 360°, and its group delay at <<f:GHz>>.
    """)
    theta = 90 * f / f0
    lag, delay = c_section_phase_deg(theta, rho), c_section_delay(theta, rho, f0)
    q.answer(Angle(period=None), lag, part="lag_deg")
    q.slip(
        "a-turn-short",
        lag - 360,
        "A lag keeps growing with frequency, but `arctan` jumps back at θ = 90°. Add a turn.",
    )
    q.slip(
        "folded-back",
        360 - lag,
        "Above $f_0$ the lag is past 180°. Has an inverse function folded it back, or is this "
        "the angle of $S_{21}$?",
    )
    q.slip(
        "no-root", c_section_phase_deg(theta, rho**2), r"This divides by $\rho$, not by its root."
    )
    q.slip("no-coupling", 2 * theta, "This is the lag of an uncoupled fold.")
    q.answer(Real("ps"), delay, part="delay")
    q.slip("at-center", c_section_delay(90, rho, f0), "This is the delay at $f_0$, its peak.")
    q.slip(
        "phase-delay",
        lag / (360 * f),
        r"This is $\varphi/\omega$. Group delay is the slope, $d\varphi/d\omega$.",
    )
    q.hint(r"Find $\theta$ first. It is past 90°, so mind the quadrant.")
    slope = 4 * f0 * delay
    q.step(
        r"$\theta = <<theta:deg>>$, and $\tan(\varphi/2) = \tan\theta/\sqrt\rho$ gives <<lag:deg>>."
    )
    q.step(r"$d\varphi/d\theta = <<slope>>$. Divide by $4f_0$ for $\tau = <<delay:ps>>$.")


@problem("spare-section", "A C-section from the drawer")
def spare_section(q: Draft) -> None:
    z_even = q.between("even", 60, 95, step=0.5)
    z_odd = round(2500 / z_even, 2)
    length = q.between("length", 8e-3, 40e-3, step=0.5e-3)
    q.give(z_even=z_even, z_odd=z_odd, length=length)
    q.prompt(r"""
        You find a stripline C-section with $Z_e = <<z_even:ohm>>$, $Z_o = <<z_odd:ohm>>$ and
        strips <<length:mm>> long. For which phase shift is it the maximally flat design? How
        long must the reference line be, in the same dielectric?
    """)
    rho = z_even / z_odd
    shift = 180 * (math.sqrt(rho) - 1)
    reference = length * (2 + shift / 90)
    q.answer(Angle(period=None), shift, part="shift_deg")
    q.slip("no-root", 180 * (rho - 1), r"This uses $\rho$ where the slope has $\sqrt\rho$.")
    q.slip(
        "whole-line",
        180 + shift,
        "This is the reference line's whole lag. What does the C-section take off it?",
    )
    q.answer(Real("mm"), reference, part="line_length")
    q.slip(
        "shift-only",
        reference - 2 * length,
        "This gives just the shift. The line must make up the C-section's own lag too.",
    )
    q.slip(
        "one-way",
        reference - length,
        "This allows 90° for the C-section. The wave goes out and back.",
    )
    q.hint(r"Flat means equal slopes at $f_0$. The strips' length is what 90° measures there.")
    q.step(r"$\rho = <<rho>>$, so $\Delta\varphi_0 = 180^\circ(\sqrt\rho - 1) = <<shift:deg>>$.")
    q.step(r"The line is $K = 2\sqrt\rho$ times as long as the strips: <<reference:mm>>.")


@problem("widest-band", "Stretch the band")
def widest_band(q: Draft) -> None:
    shift_deg = q.between("shift", 30, 170, step=2.5)
    tolerance_deg = q.between("tolerance", 1.5, 6, step=0.25)
    q.require(shift_deg != 90)
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg)
    q.explorer(
        "phase_shifter",
        shift_deg=shift_deg,
        tolerance_deg=tolerance_deg,
        rho=1.2,
        panels=["paths", "difference"],
        handles=["rho"],
        controls=["rho"],
        readouts=[],
        explain=False,
    )
    q.prompt(r"""
        Drag the coupling to get the widest unbroken band in which the shift is
        <<shift_deg:deg>> ± <<tolerance_deg:deg>>. Come within 4% of the best band ratio.
    """)
    best, flat = Schiffman.equal_ripple(shift_deg, tolerance_deg), Schiffman.flat(shift_deg)

    def judge(rho: float) -> tuple[bool, str]:
        band = Schiffman(shift_deg, rho).band(tolerance_deg)
        ratio = band.ratio if band else 1.0
        return ratio >= 0.96 * best.band_ratio, q.text("Your band is <<ratio:.2f>>:1.")

    rho = math.floor(100 * best.rho - 0.2) / 100
    q.answer(Design(judge, form=Dragged(rho=Real())), rho)
    q.slip(
        "flat",
        flat.rho,
        "This is the flattest curve, and it leaves the tolerance unused.",
        when=lambda rho: abs(rho / flat.rho - 1) < 0.03,
    )
    q.slip(
        "peaks-outside",
        1.03 * best.rho,
        "The peaks break the tolerance, and cut the band. Ease off.",
        when=lambda rho: rho > best.rho,
    )
    q.hint("The curve may wander anywhere in the shaded strip.")
    q.step(r"The peaks touch the limits at $\rho = <<best.rho>>$, for <<best.band_ratio:.2f>>:1.")


def _ripple(shift_deg: float, rho: float) -> float:
    return Schiffman(shift_deg, rho).ripple_deg


@problem("ripple", "The ripple of any design")
def ripple(q: Draft) -> None:
    q.prompt(r"""
        Write `ripple_deg(shift_deg, rho)`: the size, in degrees, of the peaks of a Schiffman
        shifter's phase error. Return 0 if the coupling is too weak to make any peaks.
    """)
    probes = [(90, 3.0), (90, 2.5), (45, 2.0), (180, 5.0), (90, 2.0), (180, 3.0)]
    q.answer(Function(probes, returns=Real(rel=1e-3, tol=1e-4)), _ripple)
    q.slip("radians-for-degrees", lambda shift, rho: math.radians(_ripple(shift, rho)))
    q.slip(
        "peak-to-peak",
        lambda shift, rho: 2 * _ripple(shift, rho),
        "This is from peak to peak. Measure from the wanted shift.",
    )
    q.slip("always-90", lambda shift, rho: _ripple(90, rho), "This has $K = 3$ for every shift.")
    q.slip(
        "sign",
        lambda shift, rho: -_ripple(shift, rho),
        "The error at $+x_m$ is negative. Return its size.",
    )
    q.hint("Find $K$, then the place $x_m$ where the two slopes agree, then the error there.")
    q.step("""
        ```python
        def ripple_deg(shift_deg, rho):
            k, root = 2 + shift_deg / 90, np.sqrt(rho)
            if 2 * root <= k:
                return 0.0
            x = np.arcsin(np.sqrt((2 * root / k - 1) / (rho - 1)))
            return np.degrees(2 * np.arctan(root * np.tan(x)) - k * x)
        ```
    """)


@problem("build-it", "A shifter to order", points=3)
def build_it(q: Draft) -> None:
    shift_deg = q.pick("shift", [30, 45, 60, 67.5, 75, 90])
    f_low = q.between("f_low", 0.8e9, 4e9, step=0.1e9)
    f_high = round(f_low * q.between("ratio", 1.7, 2.2, step=0.05), -7)
    eps_r, height = q.pick("eps_r", [3.0, 3.5, 4.4, 6.15]), q.pick("height", [3.2e-3, 5e-3])
    f0, z0 = (f_low + f_high) / 2, q.pick("z0", [60, 70, 75])
    best = Schiffman.for_band(shift_deg, f_high / f_low, z0=z0)
    tolerance_deg = math.ceil(12 * best.ripple_deg + 2) / 10
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg, f_low=f_low, f_high=f_high)
    q.give(eps_r=eps_r, height=height, z0=z0)
    q.prompt(r"""
        A customer wants <<shift_deg:deg>> ± <<tolerance_deg:deg>> from <<f_low:GHz>> to
        <<f_high:GHz>>, with a return loss of at least 25 dB on both paths. All four ports are
        <<z0:ohm>>. The board is stripline with $\varepsilon_r = <<eps_r>>$ and <<height:mm>>
        between the grounds. Give the C-section's `width`, `gap` and `length`, and the reference
        line's `line_width` and `line_length`. The reference must be the path that lags. Your
        dimensions will be simulated.
    """)

    def judge(design: Any) -> tuple[bool, str]:
        if design.length < 1e-4:
            return False, "These strips are far too short."
        strips = CoupledStripline(design.width, design.gap, eps_r, height)
        line = Stripline(design.line_width, eps_r, height)
        pair, angle = strips.pair(f0, design.length), line.theta_deg(f0, design.line_length)
        built = PhaseShifter(shift_deg, pair, angle, z0=z0, z_reference=line.z0)
        error = built.worst_error_deg(f_low / f0, f_high / f0)
        s = built.s(np.linspace(f_low, f_high, 21) / f0)
        match = min(return_loss_db(s[:, [0, 2], [0, 2]]).min(), 99)
        low, middle, high = built.difference_deg(np.array([f_low, f0, f_high]) / f0)
        return bool(error <= tolerance_deg and match >= 25), q.text(
            "The shift is <<low:.1f deg>>, <<middle:.1f deg>> and <<high:.1f deg>> at the bottom, "
            "middle and top of the band. The worst error is <<error:.2f deg>>, and the return "
            "loss is at least <<match:.1f dB>>."
        )

    def sizes(design: Schiffman, center: float, line_deg: float) -> dict[str, float]:
        strips = CoupledStripline.design(design.pair.z_even, design.pair.z_odd, eps_r, height)
        line = Stripline.design(design.z0, eps_r, height)
        fold = {"width": strips.width, "gap": strips.gap, "length": strips.length(center)}
        return fold | {"line_width": line.width, "line_length": line.length(center, line_deg)}

    line_deg = 180 + shift_deg
    right = sizes(best, f0, line_deg)
    q.answer(Design(judge, form=dict.fromkeys(right, Real("mm", figures=4))), right)
    q.slip(
        "in-meters",
        {name: size / 1000 for name, size in right.items()},
        "These look like meters, which the library gives. A bare number here is in millimeters.",
        when=lambda design: design.length < 1e-4,
    )
    q.slip(
        "fifty-ohms",
        sizes(Schiffman(shift_deg, best.rho), f0, line_deg),
        r"This is a design for 50 Ω ports. Keep its $\rho$, but what must $Z_eZ_o$ be?",
    )
    q.slip(
        "flat",
        sizes(Schiffman.flat(shift_deg, z0=z0), f0, line_deg),
        "This is the maximally flat design. Which one is wider?",
    )
    q.slip(
        "geometric-center",
        sizes(best, math.sqrt(f_low * f_high), line_deg),
        "This centers on the geometric mean. The error is antisymmetric in frequency itself.",
    )
    q.slip(
        "shift-only",
        sizes(best, f0, shift_deg),
        "The reference line must make up the C-section's 180° too.",
    )
    q.slip("free-space-wavelength", sizes(best, f0 / math.sqrt(eps_r), line_deg))
    q.hint(r"Find $f_0$ and the band ratio. Then choose $\rho$, which gives $Z_e$ and $Z_o$.")
    q.hint("`lines.CoupledStripline.design` and `lines.Stripline.design` give sizes in meters.")
    q.step(r"$f_0$ is the middle of the band, <<f0:GHz>>.")
    q.step(r"""
        The equal-ripple design has $\rho = <<best.rho>>$ and errs by <<best.ripple_deg:.2f deg>>.
        It needs $Z_e = <<best.pair.z_even:ohm>>$ and $Z_o = <<best.pair.z_odd:ohm>>$.
    """)
    q.step(r"At $f_0$ the strips are 90° long, and the <<z0:ohm>> line is <<line_deg:deg>> long.")
