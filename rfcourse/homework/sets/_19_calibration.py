"""Calibrating a six-port."""

import itertools
from functools import partial
from typing import Any

import numpy as np

from ...measure import SixPortBench, short_reflection
from ...networks._standing import SPEED_OF_LIGHT
from ..authoring import Complex, Design, Draft, Explain, Function, Gamma, Matrix, Real, problem
from ._common import polar


@problem("locate-a-q-point", "One detector, four standards")
def locate_a_q_point(q: Draft) -> None:
    truth = polar(q.between("q", 1.3, 2.2, step=0.05), q.between("angle", -175, 180, step=5))
    gain = q.between("gain", 0.2, 0.9, step=0.01)
    p_match, p_short, p_open, p_j = (round(gain * abs(g - truth) ** 2, 3) for g in (0, -1, 1, 1j))
    q.give(p_match=p_match, p_short=p_short, p_open=p_open, p_j=p_j)
    q.prompt(r"""
        A six-port has a perfect reference. The ratio $p_3$ is <<p_match>> for a match, <<p_short>>
        for a short, <<p_open>> for an open and <<p_j>> for $\Gamma = j$. Find $q_3$.
    """)
    t = (p_open + p_short) / (2 * p_match)
    a3 = complex((p_open - p_short) / (4 * p_match), (t - p_j / p_match) / 2)
    q3 = -1 / a3
    q.answer(Complex(rel=0.02), q3)
    q.slip("a-for-q", a3, r"This looks like $A_3$. Which load makes $1 + A_3\Gamma$ vanish?")
    q.slip("conjugate", q3.conjugate(), r"Check a sign: what is $\operatorname{Re}(A_3\,j)$?")
    q.slip("sign", -q3, r"The q-point is where $1 + A_3\Gamma = 0$. Check its sign.")
    q.hint(r"The match gives $B_3$. On the rim, $p_3/B_3 = t + 2\operatorname{Re}(A_3\Gamma)$.")
    q.hint("Add and subtract the equations of the open and the short.")
    q.step(
        r"$B_3 = <<p_match>>$. The open and short read $t \pm 2\operatorname{Re}A_3$ times that."
    )
    q.step(r"So $t = <<t>>$ and $\operatorname{Re}A_3 = <<a3.real>>$.")
    q.step(r"For $\Gamma = j$, $p_3/B_3 = t - 2\operatorname{Im}A_3$, so $A_3 = <<a3>>$.")
    q.step(r"$q_3 = -1/A_3 = <<q3:polar>>$.")


def _sliding_figure(ratio: Any) -> Any:
    from ...drawing._marks import Curve
    from ...drawing._scene import Axis, Scene, plot

    offsets = np.linspace(0, 0.5, 201)
    panel = plot(
        "ratio",
        [Curve(offsets + 1j * ratio(offsets), "blue")],
        x=(0, 0.5),
        y=(0, 5),
        x_axis=Axis("offset of the short (wavelengths)", tuple(np.arange(11) / 20)),
        y_axis=Axis("p_{3}", tuple(np.arange(11) / 2)),
        aspect=1.7,
    )
    return Scene([panel])


@problem("sliding-trace", "A q-point from a sliding short")
def sliding_trace(q: Draft) -> None:
    low, high = q.between("low", 0.25, 1, step=0.25), q.between("high", 3.5, 4.75, step=0.25)
    offset = q.between("offset", 0.025, 0.475, step=0.005)
    ratio = np.sqrt(high / low)
    size = (ratio + 1) / (ratio - 1)
    way = complex(short_reflection(offset, 1))
    q3 = size * way
    q.prompt(r"""
        A lossless short slides away from a six-port that has a perfect reference. The figure shows
        $p_3$. The gain is unknown, but you know that $q_3$ lies outside the chart. Find $q_3$;
        within 10% is enough, so you can work by eye. `p.bench.p3(wavelengths)` gives points of the
        curve.
    """)

    def p3(wavelengths: Any) -> Any:
        """Return the simulated ratio P3/P4 for a short offset by `wavelengths`."""
        return high * abs(short_reflection(wavelengths, 1) - q3) ** 2 / (size + 1) ** 2

    q.bench(p3=p3)
    q.figure(
        lambda: _sliding_figure(p3),
        "The ratio p3 against the short's offset: one period of a sinusoid.",
    )
    q.answer(Complex(rel=0.1, figures=2), q3)
    q.slip(
        "mirror",
        way / size,
        "This mirror image gives the same curve, with another gain. Is it outside the chart?",
    )
    q.slip(
        "sign", -q3, r"Is the load nearest to $q_3$ at the peak or the dip? A short starts at −1."
    )
    q.slip(
        "power-for-distance",
        way * (high + low) / (high - low),
        "The direction is right. But the peak and the dip are powers: distances squared.",
    )
    if abs(way.imag) > 0.3 and abs(way.real) > 0.3:
        q.slip("wrong-way", q3.conjugate(), "Which way does a short turn as it moves away?")
    q.hint(
        "At the dip, the short is as near to the q-point as it gets. At the peak it is farthest."
    )
    q.hint(r"The ratio of the peak to the dip is $(|q| + 1)^2/(|q| - 1)^2$.")
    q.step(r"The peak is <<high>> and the dip <<low>>, so $(|q| + 1)/(|q| - 1) = <<ratio>>$.")
    q.step(r"That gives $|q| = <<size>>$. The dip is at <<offset:wavelengths>>.")
    q.step(r"There $\Gamma = -e^{-j4\pi\ell/\lambda} = <<way:polar>>$, which points at $q_3$.")


@problem("any-standards", "Any four standards")
def any_standards(q: Draft) -> None:
    q.prompt(r"""
        Write `q_point(standards, ratios)` for one detector of a six-port with a perfect reference.
        `standards` holds four known reflections that are not on one circle, and `ratios` the four
        readings $p = G|\Gamma - q|^2$. The gain $G$ is unknown. The standards need not be
        lossless, and there may be no match. Return $q$.
    """)

    def terms(standards: Any, ratios: Any) -> Any:
        g = np.asarray(standards)
        return np.linalg.solve(np.column_stack([np.ones(4), abs(g) ** 2, g.real, g.imag]), ratios)

    def q_point(standards: Any, ratios: Any) -> complex:
        _, gain, x, y = terms(standards, ratios)
        return -complex(x, y) / (2 * gain)

    outer = polar(q.between("q", 1.2, 2.5, step=0.05), q.between("angle", 10, 170, step=5))
    probes = [
        (kit, gain * abs(kit - point) ** 2)
        for kit, gain, point in (
            (np.array([0, -1, 1, 1j]), 0.4, outer),
            (np.array([0.1, -0.9, 0.8j, 0.5 - 0.6j]), 2.5, -outer),
            (np.array([0.2j, -1, 0.7, -0.9j]), 1.0, 0.3 - 0.4j),
        )
    ]
    q.answer(Function(probes), q_point)
    q.slip(
        "unit-gain",
        lambda g, p: q_point(g, p) * terms(g, p)[1],
        r"This is $Gq$. Which of your four coefficients is the gain?",
    )
    q.slip("sign", lambda g, p: -q_point(g, p), r"Check the sign of the cross term in the square.")
    q.hint(r"Expand the square: $p$ is linear in $1$, $|\Gamma|^2$ and the two parts of $\Gamma$.")
    q.step(r"""
        $p = G|q|^2 + G|\Gamma|^2 - 2G\operatorname{Re}q\operatorname{Re}\Gamma
        - 2G\operatorname{Im}q\operatorname{Im}\Gamma$. Solve for the four coefficients:

        ```python
        def q_point(standards, ratios):
            g = np.asarray(standards)
            rows = np.column_stack([np.ones(4), abs(g) ** 2, g.real, g.imag])
            _, gain, x, y = np.linalg.solve(rows, ratios)
            return -complex(x, y) / (2 * gain)
        ```
    """)


@problem("design-a-kit", "A kit for a whole band")
def design_a_kit(q: Draft) -> None:
    f_low = q.between("f_low", 1e9, 12e9, step=1e8)
    f_high = round(f_low * q.between("span", 2, 3.5, step=0.1), -8)
    eps_r = q.pick("eps_r", [2.1, 2.25, 2.55])
    best = 360 * f_low / (f_low + 2 * f_high)
    gap_deg = int(0.92 * best)
    q.give(f_low=f_low, f_high=f_high, eps_r=eps_r, gap_deg=gap_deg)
    q.prompt(r"""
        A kit has a match, a short with no offset, and two offset shorts in a line with
        $\varepsilon_r = <<eps_r>>$. Choose the two offsets, as a list in mm, so that any two of the
        three shorts stay at least <<gap_deg:deg>> apart on the rim, at every frequency from
        <<f_low:GHz>> to <<f_high:GHz>>.
    """)
    speed = SPEED_OF_LIGHT / np.sqrt(eps_r)
    step = best / 720 * speed / f_low

    def judge(lengths: Any) -> tuple[bool, str]:
        if min(lengths) < 0:
            return False, "An offset cannot be negative."
        gaps = []
        for first, second in itertools.combinations([0, *lengths], 2):
            # In turns, the pair's separation rises steadily with frequency.
            low, high = (2 * abs(first - second) * f / speed for f in (f_low, f_high))
            if np.ceil(low) <= high:
                gaps.append((0.0, f_low * np.ceil(low) / low if low else f_low))
            gaps += [(360 * abs(x - round(x)), f) for x, f in ((low, f_low), (high, f_high))]
        gap, where = min(gaps)
        return gap >= gap_deg, q.text("At <<where:GHz>>, two shorts are <<gap:.1f deg>> apart.")

    def passes_if_shortened(factor: float, lengths: Any) -> bool:
        return judge(lengths / factor)[0]

    design = np.array([step, 2 * step])
    q.answer(Design(judge, form=Matrix(2, Real("mm"))), design)
    for name, factor, reply in (
        ("one-way", 2, "These look twice too long. The wave goes to the short and back."),
        ("free-space-wavelength", np.sqrt(eps_r), "These would suit an air line."),
    ):
        q.slip(name, factor * design, reply, when=partial(passes_if_shortened, factor))
    q.hint("At the bottom of the band, neighbors crowd. At the top, the longest laps the first.")
    q.hint(r"Try offsets $\ell$ and $2\ell$, and make those two worst gaps equal.")
    q.step(r"Let $\ell$ turn the short by $\phi$ at the lowest frequency $f_1$.")
    q.step(r"At the highest, $f_2$, the offset $2\ell$ is $360^\circ - 2\phi f_2/f_1$ from a lap.")
    q.step(r"The gaps are equal for $\phi = 360^\circ f_1/(f_1 + 2f_2) = <<best:deg>>$.")
    q.step(r"Since $\phi = 720^\circ\,\ell/\lambda$, $\ell = <<step:mm>>$.")


@problem("your-six-port", "Calibrate your own six-port", points=2)
def your_six_port(q: Draft) -> None:
    bench = SixPortBench.from_seed(q.seed("bench"), noise=0.001)
    f = q.between("f", 2e9, 6e9, step=1e8)
    wavelength = SPEED_OF_LIGHT / f
    offsets = np.round(wavelength * np.array([0, 0.09, 0.21, 0.3, 0.41]), 4)
    kit = np.insert(short_reflection(offsets, wavelength), 0, 0)
    offsets_mm = offsets * 1e3
    q.give(f=f, offsets=offsets)
    q.prompt(r"""
        This simulated six-port is yours alone, with its own flaws and 0.1% noise. It runs at
        <<f:GHz>>. `p.bench.read_kit()` gives a row $(P_3, P_4, P_5, P_6)$ for each standard: first
        a match, then five shorts in air line, offset by <<offsets_mm>> mm. `p.bench.read_device()`
        gives the powers for an antenna. Find the antenna's $\Gamma$, and the size of the leak
        into the reference, $|A_4|$. (`p.given.offsets` is in meters.)
    """)

    def read_kit() -> Any:
        """Return the powers in watts for the match and the five shorts, one row each."""
        return bench.read(kit)

    q.bench(read_kit=read_kit, read_device=bench.read_device)
    gamma, leak = bench.gamma, 1 / abs(bench.six_port.q4)
    q.answer(Gamma(tol=0.015), gamma, part="gamma", weight=2)
    q.slip(
        "wrong-way",
        gamma.conjugate(),
        "This is the mirror instrument's answer. Which way does an offset turn a short?",
    )
    q.slip(
        "opens-for-shorts", -gamma, r"Your standards look like opens. What is a short's $\Gamma$?"
    )
    q.answer(Real(tol=0.005, figures=2), leak, part="leak")
    q.slip("reciprocal", 1 / leak, r"This looks like $|q_4|$. How is $A_4$ related to it?")
    q.slip("power-for-amplitude", leak**2)
    q.hint(
        r"Work out each standard's $\Gamma$ first. An offset short has $-e^{-j4\pi\ell/\lambda}$."
    )
    q.hint("`measure.SixPort.calibrate` returns an instrument, with `.measure` and `.q4`.")
    q.step(r"$\lambda = <<wavelength:mm>>$, so the standards are <<kit>>.")
    q.step("Calibrate with those and `read_kit()`, then measure `read_device()`.")
    q.step(r"The leak is $|A_4| = 1/|q_4|$.")


@problem("unknown-loads", "Three good standards and a doubtful one", points=2)
def unknown_loads(q: Draft) -> None:
    bench = SixPortBench.from_seed(q.seed("bench"), noise=0.0005)
    kind = q.pick("kind", ["inductive", "capacitive"])
    angle = q.between("angle", 50, 130) * (1 if kind == "inductive" else -1)
    rough = polar(q.between("size", 0.5, 0.8, step=0.01), angle)
    q.give(kind=kind)
    q.prompt(r"""
        Here is another simulated six-port, with 0.05% noise. `p.bench.read_standards()` gives four
        rows of powers: a short, an open, a match, and a load about which you know only that it is
        strongly **<<kind>>**. `p.bench.read_unknown_loads()` gives twelve rows for loads about
        which you know nothing. Find $\Gamma$ for `p.bench.read_device()`.
        (This uses the lesson's "Going further".)
    """)
    q.bench(
        read_standards=lambda: bench.read([-1, 1, 0, rough]),
        read_unknown_loads=bench.read_unknown_loads,
        read_device=bench.read_device,
    )
    gamma = bench.gamma
    q.answer(Gamma(tol=0.02), gamma)
    q.slip(
        "mirror",
        gamma.conjugate(),
        "This is the mirror instrument's answer. What does it report for the fourth load?",
    )
    q.slip(
        "short-and-open-swapped", -gamma, "Check the order of the standards: the short is first."
    )
    q.hint("The unknown loads give a `measure.Reduction`, which turns any reading into $w$.")
    q.hint("Fit the error box to three standards, for both mirror images. Test each on the fourth.")
    q.step("Fit the reduction to the twelve unknown loads.")
    q.step(r"Find the Möbius map that takes the first three standards' $w$ to $-1$, $1$ and $0$.")
    q.step("If the fourth load does not come out <<kind>>, use the mirrored reduction.")


@problem("why-verify", "A perfect fit")
def why_verify(q: Draft) -> None:
    q.prompt(r"""
        A student calibrates with a match and five offset shorts, but gives every short the phase
        $+2\beta\ell$ in place of $-2\beta\ell$. The fit is excellent. She verifies with a 100 Ω
        resistor, and that comes out right too. Explain both, and say how she should verify.
    """)
    q.answer(
        Explain(),
        "She has conjugated every standard. The instrument whose q-points are all conjugated gives "
        "those same readings for them, so it fits perfectly, and it reports the conjugate of every "
        "load. A resistor is its own conjugate. She needs a reactive load whose sign she knows "
        "independently, such as a small capacitor.",
    )
    q.hint("What happens to a distance when both of its ends are conjugated?")
    q.step("Find the instrument that her wrong kit describes, and the loads that it gets right.")
