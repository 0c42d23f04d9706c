"""Calibrating a six-port."""

import itertools
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from rfcourse.geometry import Mobius
from rfcourse.homework.authoring import (
    Complex,
    Design,
    Draft,
    Explain,
    Function,
    Gamma,
    Matrix,
    Real,
    problem,
)
from rfcourse.measure import SixPort, SixPortBench, short_reflection
from rfcourse.networks import SPEED_OF_LIGHT

from ..common import polar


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

    def located(
        a_for_q: bool = False,
        conjugate: bool = False,
        short_for_open: bool = False,
        unit_gain: bool = False,
        match_as_gain: bool = False,
        half_for_quarter: bool = False,
        imaginary_doubled: bool = False,
        t_as_one: bool = False,
        amplitudes: bool = False,
        real_only: bool = False,
    ) -> complex:
        p = np.array([p_open, p_short, p_j]) / (1 if unit_gain else p_match)
        opened, shorted, turned = np.sqrt(p) if amplitudes else p
        real = (opened - shorted) / (2 if half_for_quarter else 4) * (-1 if short_for_open else 1)
        imag = ((1 if t_as_one else (opened + shorted) / 2) - turned) / (
            1 if imaginary_doubled else 2
        )
        a = complex(real, 0 if real_only else -imag if conjugate else imag)
        return a if a_for_q else -a.conjugate() if match_as_gain else -1 / a

    q.slips(
        located,
        short_for_open=r"The real part has the wrong sign. What is $\Gamma$ for a short?",
        unit_gain="This uses the ratios as they stand. What does the match say you must divide by?",
        match_as_gain="This takes the match's ratio as the gain. How far is a match from $q_3$?",
        half_for_quarter=r"$\operatorname{Re}A_3$ is doubled. Subtract the short's equation again.",
        imaginary_doubled=r"$\operatorname{Im}A_3$ is doubled. What multiplies it in the equation?",
        t_as_one="This takes $t$ as 1. What does the sum of the open and the short give?",
        amplitudes="This takes roots of the ratios. Is the equation linear in powers, or in roots?",
        real_only=r"This has a real $A_3$. What does the standard $\Gamma = j$ add?",
    )
    q.slip(
        "gain-left-in",
        gain * q3,
        "This is $Gq_3$, as if the gain $G$ were 1. Which readings give the gain?",
        redraw=False,
    )
    # With G = 1 the four circles share no point, so each choice among them gives another answer.
    x, y = (p_short - p_open) / 4, (p_match + 1 - p_j) / 2
    for guess in (
        *(
            complex(real, y)
            for real in (x, (p_match + 1 - p_open) / 2, (p_short - p_match - 1) / 2)
        ),
        complex(x, np.copysign(np.sqrt(abs(p_match - x**2)), q3.imag)),
        np.sqrt(gain) * q3,
    ):
        reply = (
            r"This takes $p_3$ as $|\Gamma - q_3|^2$ itself. Is the detector's gain known to be 1?"
        )
        q.slip("gain-as-one", guess, reply, redraw=False)
    reply = "The real part is doubled. Subtract the short's equation from the open's again."
    q.slip("real-doubled", q3 + q3.real, reply, redraw=False)
    q.slip(
        "size",
        5 * q3,
        "The direction is right, and the size is not. Does your $q_3$ give back all four ratios?",
        when=lambda z: abs(np.angle(z / q3)) < 0.01 and abs(abs(z / q3) - 1) > 0.06,
        redraw=False,
    )
    q.hint(r"The match gives $B_3$. On the rim, $p_3/B_3 = t + 2\operatorname{Re}(A_3\Gamma)$.")
    q.hint("Add and subtract the equations of the open and the short.")
    q.step(
        r"$B_3 = <<p_match>>$. The open and short read $t \pm 2\operatorname{Re}A_3$ times that."
    )
    q.step(r"So $t = <<t>>$ and $\operatorname{Re}A_3 = <<a3.real>>$.")
    q.step(r"For $\Gamma = j$, $p_3/B_3 = t - 2\operatorname{Im}A_3$, so $A_3 = <<a3>>$.")
    q.step(r"$q_3 = -1/A_3 = <<q3:polar>>$.")


def _sliding_figure(ratio: Any) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Scene, plot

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
        q.text("""
            The ratio p3 against the short's offset: one period of a sinusoid, with a peak of
            <<high>>, and a dip of <<low>> at <<offset:wavelengths>>.
        """),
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

    def located(
        mirror: bool = False,
        power_for_distance: bool = False,
        wrong_way: bool = False,
        one_way: bool = False,
        unit_gain: bool = False,
        ratio_for_size: bool = False,
        on_the_rim: bool = False,
        not_turned: bool = False,
    ) -> complex:
        swing = high / low if power_for_distance else ratio
        radius = swing if ratio_for_size else (swing + 1) / (swing - 1)
        radius = 1 if on_the_rim else (np.sqrt(high) + np.sqrt(low)) / 2 if unit_gain else radius
        turn = (2 if one_way else 4) * np.pi * offset
        direction = 1 if not_turned else -np.exp(1j * turn if wrong_way else -1j * turn)
        return direction * (1 / radius if mirror else radius)

    q.slips(
        located,
        wrong_way="Which way does a short turn as it moves away?",
        unit_gain="This takes the gain as 1. Which combination of peak and dip is free of it?",
        ratio_for_size="The size looks like the ratio of peak to dip. Solve that for $|q|$.",
        on_the_rim="This is the short that comes nearest. Would the dip not reach zero?",
        not_turned="This is $|q_3|$ alone. What does the place of the dip tell you?",
    )
    q.slip(
        "size",
        5 * q3,
        "The direction is right. How far is $q_3$ from the nearest short, and from the farthest?",
        when=lambda z: abs(np.angle(z / q3)) < 0.06,
        redraw=False,
    )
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

    # The last trial's gain is 1, so it alone forgives a function that assumes as much.
    truths = [q_point(*probe) for probe in probes]
    q.slip(
        "gain-as-one",
        lambda g, p: q_point(g, p) * terms(g, p)[1] ** 2,
        "This is right only when the gain is 1. How many unknowns are there, with $G$?",
        when=lambda found: np.isclose(found, truths).tolist() == [False, False, True],
        redraw=False,
    )

    def solved(
        unit_gain: bool = False,
        no_half: bool = False,
        constant_as_gain: bool = False,
        a_for_q: bool = False,
        conjugate: bool = False,
        radii: bool = False,
        size_unsquared: bool = False,
        match_first: bool = False,
    ) -> Any:
        def attempt(g: Any, p: Any) -> complex:
            size = abs(g) if size_unsquared else abs(g) ** 2
            rows = np.column_stack([np.ones(4), size, g.real, g.imag])
            rows[0, 1:] = 0 if match_first else rows[0, 1:]
            constant, gain, x, y = np.linalg.solve(rows, np.sqrt(p) if radii else p)
            gain = 1 if unit_gain else constant if constant_as_gain else gain
            found = -complex(x, -y if conjugate else y) / (gain if no_half else 2 * gain)
            return -1 / found if a_for_q else found

        return attempt

    q.slips(
        solved,
        no_half="This is twice $q$. What factor has the cross term of a square?",
        constant_as_gain="This divides by the constant term. Which coefficient is $G$ alone?",
        a_for_q=r"This is $A$. Which load makes $1 + A\Gamma$ vanish?",
        conjugate=r"This is the conjugate. Write out $\operatorname{Re}(q^*\Gamma)$ again.",
        radii="This takes roots of the ratios. Is the equation linear in powers, or in roots?",
        size_unsquared=r"This has $|\Gamma|$ where $|\Gamma|^2$ belongs.",
        match_first="This takes the first standard for a match. There may be none.",
    )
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
        $\varepsilon_r = <<eps_r>>$. Choose the two offsets so that any two of the three shorts
        stay at least <<gap_deg:deg>> apart on the rim, at every frequency from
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
        remark = q.text("At <<where:GHz>>, two shorts are <<gap:.1f deg>> apart.")
        if gap < gap_deg:
            lapped = 720 * max(lengths) * f_high / speed > 360 - gap_deg
            remark += (
                " How far round does the longest offset turn its short at the top of the band?"
                if lapped
                else " Are the offsets long enough, and far enough apart, for the lowest frequency?"
            )
        return gap >= gap_deg, remark

    def passes_if_shortened(factor: float, lengths: Any) -> bool:
        return judge(lengths / factor)[0]

    design = np.array([step, 2 * step])
    q.answer(Design(judge, form=Matrix(2, Real("mm"))), design)
    for name, factor, reply in (
        ("one-way", 2, "These look twice too long. The wave goes to the short and back."),
        ("free-space-wavelength", np.sqrt(eps_r), "These would suit an air line."),
    ):
        q.slip(name, factor * design, reply, when=partial(passes_if_shortened, factor))
    for name, factor, reply in (
        (
            "one-way-in-air",
            2 * np.sqrt(eps_r),
            "These forget both the dielectric and the way back.",
        ),
        (
            "no-root",
            eps_r**-0.5,
            r"These look too short by $\sqrt{\varepsilon_r}$. Is a root lost?",
        ),
        ("meters", 1e-3, "These look like meters. A bare number is read in mm."),
    ):
        q.slip(
            name, factor * design, reply, when=partial(passes_if_shortened, factor), redraw=False
        )

    def offsets(
        thirds_at_the_center: bool = False,
        thirds_at_the_bottom: bool = False,
        thirds_at_the_top: bool = False,
        eighths: bool = False,
        thirds_at_the_geometric_mean: bool = False,
        no_root: bool = False,
        meters: bool = False,
        one_way: bool = False,
        free_space_wavelength: bool = False,
    ) -> Any:
        f = f_low if thirds_at_the_bottom else f_high if thirds_at_the_top else (f_low + f_high) / 2
        f = np.sqrt(f_low * f_high) if thirds_at_the_geometric_mean else f
        middle = thirds_at_the_center or thirds_at_the_geometric_mean
        at_one = middle or thirds_at_the_bottom or thirds_at_the_top or eighths
        found = np.array([1, 2]) * speed / f / (8 if eighths else 6) if at_one else design
        found = found / (np.sqrt(eps_r) if no_root else 1) / (1e3 if meters else 1)
        return found * (2 if one_way else 1) * (np.sqrt(eps_r) if free_space_wavelength else 1)

    q.slips(
        offsets,
        thirds_at_the_center="These are ideal in the middle of the band. And at its two ends?",
        thirds_at_the_geometric_mean="These are ideal at the geometric mean. And at the two ends?",
        thirds_at_the_bottom="These are ideal at the lowest frequency. And at the highest?",
        thirds_at_the_top="These are ideal at the highest frequency. And at the lowest?",
        eighths=r"These look like $\lambda/8$ and $\lambda/4$. Which gap is the worst at each end?",
    )
    q.hint("At the bottom of the band, neighbors crowd. At the top, the longest laps the first.")
    q.hint(r"Try offsets $\ell$ and $2\ell$, and make those two worst gaps equal.")
    q.step(r"Let $\ell$ turn the short by $\phi$ at the lowest frequency $f_1$.")
    q.step(r"At the highest, $f_2$, the offset $2\ell$ is $360^\circ - 2\phi f_2/f_1$ from a lap.")
    q.step(r"The gaps are equal for $\phi = 360^\circ f_1/(f_1 + 2f_2) = <<best:deg>>$.")
    q.step(r"Since $\phi = 720^\circ\,\ell/\lambda$, $\ell = <<step:mm>>$.")


def _your_six_port(q: Draft, leak_asked: str) -> Callable[[bool], SixPort]:
    """Ask for the antenna's reflection. Return the six-port, as fitted with `one_way` or not."""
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
        gives the powers for an antenna. Find the antenna's $\Gamma$, and <<leak_asked>>.
        (`p.given.offsets` is in meters.)
    """)

    def read_kit() -> Any:
        """Return the powers in watts for the match and the five shorts, one row each."""
        return bench.read(kit)

    q.bench(read_kit=read_kit, read_device=bench.read_device)
    gamma = bench.gamma
    q.answer(Gamma(tol=0.015), gamma, part="gamma", weight=2)
    q.slip(
        "wrong-way",
        gamma.conjugate(),
        "This is the mirror instrument's answer. Which way does an offset turn a short?",
    )
    q.slip(
        "opens-for-shorts", -gamma, r"Your standards look like opens. What is a short's $\Gamma$?"
    )

    @cache
    def fitted(one_way: bool) -> SixPort:
        if not one_way:
            return bench.six_port
        return SixPort.calibrate([0, *short_reflection(offsets / 2, wavelength)], read_kit())

    def measured(
        wrong_way: bool = False, opens_for_shorts: bool = False, one_way: bool = False
    ) -> complex:
        found = fitted(True).measure(bench.read_device()) if one_way else gamma
        return complex(found.conjugate() if wrong_way else found) * (-1 if opens_for_shorts else 1)

    q.slips(measured)
    q.slip(
        "size-only",
        abs(gamma),
        r"This is $|\Gamma|$. The six-port gives its angle too.",
        redraw=False,
    )
    q.hint(
        r"Work out each standard's $\Gamma$ first. An offset short has $-e^{-j4\pi\ell/\lambda}$."
    )
    q.hint("`measure.SixPort.calibrate` returns an instrument, with `.measure` and `.q4`.")
    q.step(r"$\lambda = <<wavelength:mm>>$, so the standards are <<kit>>.")
    q.step("Calibrate with those and `read_kit()`, then measure `read_device()`.")
    return fitted


@problem("your-six-port", "Calibrate your own six-port", version=2, points=2)
def your_six_port(q: Draft) -> None:
    fitted = _your_six_port(q, "the leak into the reference, the complex $A_4$")
    q4 = complex(fitted(False).q4)
    q.answer(Complex(tol=0.007, decimals=3), -1 / q4, part="leak")
    q.slip(
        "q-for-a",
        q4,
        "This looks like $q_4$, or its size. How is $A_4$ related to it?",
        when=lambda z: abs(1 / abs(z) - 1 / abs(q4)) < 0.007,
    )

    def leak(
        sign: bool = False,
        wrong_way: bool = False,
        one_way: bool = False,
        size_only: bool = False,
        power_for_amplitude: bool = False,
    ) -> complex:
        a4 = -1 / complex(fitted(one_way).q4)
        a4 = a4.conjugate() if wrong_way else a4
        return (
            abs(a4) ** 2 if power_for_amplitude else abs(a4) if size_only else -a4 if sign else a4
        )

    q.slips(
        leak,
        sign=r"The sign is wrong. Does $1 + A_4\Gamma$ vanish at $q_4$? Are your shorts at $-1$?",
        wrong_way="This is the mirror instrument's leak. Which way does an offset turn a short?",
        size_only="This is a size alone. $A_4$ has an angle too.",
    )
    q.step(r"The leak is $A_4 = -1/q_4$.")


@problem("your-six-port", "Calibrate your own six-port", points=2)
def your_six_port_1(q: Draft) -> None:
    fitted = _your_six_port(q, "the size of the leak into the reference, $|A_4|$")
    leak = 1 / abs(complex(fitted(False).q4))
    q.answer(Real(tol=0.005, figures=2), leak, part="leak")
    q.slip("reciprocal", 1 / leak, r"This looks like $|q_4|$. How is $A_4$ related to it?")
    q.slip("power-for-amplitude", leak**2)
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

    @cache
    def trusting_the_fourth() -> complex:
        kit, powers = [-1, 1, 0, 1j * np.sign(angle)], bench.read([-1, 1, 0, rough])
        return complex(SixPort.calibrate(kit, powers).measure(bench.read_device()))

    def measured(
        mirror: bool = False,
        short_and_open_swapped: bool = False,
        match_first: bool = False,
        rough_as_exact: bool = False,
    ) -> complex:
        found = trusting_the_fourth() if rough_as_exact else gamma
        found = found.conjugate() if mirror else found
        found = Mobius.through([-1, 1, 0], [0, -1, 1])(found) if match_first else found
        return -found if short_and_open_swapped else found

    q.slips(
        measured,
        match_first="This takes the first standard for the match. Check the order of the rows.",
        rough_as_exact=r"This takes the fourth load as exactly $\pm j$. What do you know of it?",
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
