"""Phase from powers."""

from typing import Any

import numpy as np

from rfcourse.geometry import Circle
from rfcourse.homework.authoring import (
    Complex,
    Decibels,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Gamma,
    Matrix,
    Real,
    problem,
)
from rfcourse.measure import SixPort, engen_criteria, hoer

from ..common import polar
from ..drafting import wrong_values

_THIRDS = np.exp(1j * np.radians([120, 0, -120]))


def _misread(z: complex) -> complex:
    """Return `z` as it comes out when its angle in degrees is taken for radians."""
    return abs(z) * np.exp(1j * (180 - round(180 - np.angle(z, deg=True)) % 360))


@problem("one-detector", "What one detector reads")
def one_detector(q: Draft) -> None:
    q3 = polar(q.between("q", 1.25, 2.2, step=0.05), q.between("q angle", -170, 180, step=10))
    gamma = polar(q.between("size", 0.3, 0.9, step=0.05), q.between("angle", -170, 180, step=10))
    power_match_mw = q.between("power", 0.4, 3, step=0.1)
    q.give(q3=q3, gamma=gamma, power_match_mw=power_match_mw)
    q.prompt(r"""
        Detector 3 has its q-point at $q_3 = <<q3:polar>>$, and reads <<power_match_mw>> mW with a
        matched load. The incident wave is held constant. What power does it read for
        $\Gamma = <<gamma:polar>>$? And what dynamic range must it have, to cover every passive
        load?
    """)
    size, distance, match = abs(q3), abs(gamma - q3), power_match_mw * 1e-3
    power = match * (distance / size) ** 2
    q.answer(Real("mW"), power, part="power")
    q.slip(
        "amplitude-for-power",
        match * distance / size,
        "This looks like a reading in proportion to the distance. How does a power go with it?",
    )
    q.slip(
        "gain-from-match",
        match * distance**2,
        r"This takes the match's reading as the gain. How far is a match from $q_3$?",
    )

    def reading(
        amplitude_for_power: bool = False,
        gain_from_match: bool = False,
        plus_q: bool = False,
        sizes_only: bool = False,
        no_cross_term: bool = False,
        degrees_for_radians: bool = False,
        upside_down: bool = False,
        ratio_only: bool = False,
    ) -> float:
        load, center = map(_misread, (gamma, q3)) if degrees_for_radians else (gamma, q3)
        load, center = (abs(load), size) if sizes_only else (load, center)
        away = abs(load + center if plus_q else load - center)
        away = np.hypot(abs(load), size) if no_cross_term else away
        ratio = away / (1 if gain_from_match else size)
        ratio = 1 / ratio if upside_down else ratio
        return (1e-3 if ratio_only else match) * ratio ** (1 if amplitude_for_power else 2)

    q.slips(
        reading,
        plus_q=r"This looks like $|\Gamma + q_3|$. Which load should make the detector read zero?",
        sizes_only=r"This uses $|\Gamma|$ and $|q_3|$ alone. Does the distance depend on angles?",
        no_cross_term=r"This looks like $|\Gamma|^2 + |q_3|^2$. Do waves add, or their powers?",
        upside_down="The ratio is upside down. Does a load farther from $q_3$ read more or less?",
        ratio_only="This is the reading relative to the match's. What does the match read?",
    )
    reply = r"This scales by $|\Gamma|^2$, so a match would read zero. Where is the null?"
    q.slip("reflected-power", match * abs(gamma) ** 2, reply, redraw=False)
    span = engen_criteria(SixPort.from_q_points(q3 * _THIRDS)).dynamic_range_db[0]
    q.answer(Decibels(), span, part="range_db")
    q.slip("10-log", span / 2, "This is 10 log of a ratio of distances. Power goes as the square.")
    q.slip(
        "from-the-center",
        20 * np.log10(size / (size - 1)),
        r"This stops at the match. Which passive load is farthest from $q_3$?",
    )

    def dynamic_range(
        ten_log: bool = False,
        from_the_center: bool = False,
        to_the_center: bool = False,
        this_load: bool = False,
        load_against_match: bool = False,
        squared_apart: bool = False,
        not_in_db: bool = False,
    ) -> float:
        rim = abs(gamma) if this_load else 1
        far, near = size if from_the_center else size + rim, size if to_the_center else size - rim
        far, near = (distance, size) if load_against_match else (far, near)
        ratio = (size**2 + 1) / (size**2 - 1) if squared_apart else (far / near) ** 2
        ratio = np.sqrt(ratio) if ten_log else ratio
        return ratio if not_in_db else 10 * np.log10(ratio)

    q.slips(
        dynamic_range,
        to_the_center="This starts from the match. Which passive load is nearest to $q_3$?",
        this_load=r"This covers loads as large as your $\Gamma$. How large can a passive load be?",
        load_against_match="This compares one load with the match. Which read most and least?",
        squared_apart="This squares $|q_3|$ alone. What is the distance to the rim, squared?",
        not_in_db="This looks like a plain ratio. What is it in decibels?",
    )
    q.hint("Power is proportional to the squared distance from the load to the q-point.")
    q.step(r"The match is <<size>> from $q_3$, and the load is $|\Gamma - q_3| = <<distance>>$.")
    q.step(r"So $P_3 = <<match:mW>> \times (<<distance>>/<<size>>)^2 = <<power:mW>>$.")
    q.step(r"The rim runs from $|q| - 1$ to $|q| + 1$ away, a power ratio of <<span:.2f dB>>.")


@problem("hoer", "Hoer's parallelogram")
def parallelogram(q: Draft) -> None:
    truth = polar(q.between("size", 0.3, 0.9, step=0.01), -q.between("angle", 25, 155, step=5))
    incident = q.between("incident", 1.5, 4, step=0.1)
    voltage, current = (round(incident * abs(1 + sign * truth), 3) for sign in (1, -1))
    q.give(incident=incident, voltage=voltage, current=current)
    q.prompt(r"""
        Hoer's detector for $|b|$ has burned out. The other three read the amplitudes
        $|a| = <<incident>>$, $|a + b| = <<voltage>>$ and $|a - b| = <<current>>$, all in one unit.
        You know that the load is capacitive. Find $\Gamma$.
    """)
    reflected = np.sqrt((voltage**2 + current**2) / 2 - incident**2)
    gamma = hoer(incident, reflected, voltage, current)[1]
    q.answer(Gamma(), gamma)
    q.slip("conjugate", gamma.conjugate(), "This load fits the readings too. Is it capacitive?")
    q.slip(
        "diagonals-swapped",
        -gamma.conjugate(),
        r"The real part has the wrong sign. Which diagonal is the longer for an open?",
    )

    def from_diagonals(
        conjugate: bool = False,
        diagonals_swapped: bool = False,
        not_squared: bool = False,
        half_for_quarter: bool = False,
        incident_left_in: bool = False,
        sum_not_halved: bool = False,
        size_for_imaginary: bool = False,
        no_root: bool = False,
        lossless: bool = False,
    ) -> complex:
        v, i = voltage / incident, current / incident
        real = (v - i if not_squared else v**2 - i**2) / (2 if half_for_quarter else 4)
        size2 = 1 if lossless else (v**2 + i**2 - 2) / (1 if sum_not_halved else 2)
        imag2 = size2 if size_for_imaginary else abs(size2 - real**2)
        imag = imag2 if no_root else np.sqrt(imag2)
        found = complex(-real if diagonals_swapped else real, imag if conjugate else -imag)
        return found * incident if incident_left_in else found

    q.slips(
        from_diagonals,
        not_squared="This subtracts the diagonals unsquared. Are the readings powers?",
        half_for_quarter="The real part is twice too large. Expand both squares: what is left?",
        incident_left_in=r"This looks like the wave $b$. What must you divide by to get $\Gamma$?",
        sum_not_halved="The size is too large. How many sides has a parallelogram of each length?",
        size_for_imaginary=r"The imaginary part is all of $|\Gamma|$. What of the real part?",
        no_root="The imaginary part looks squared. Is a root missing?",
        lossless=r"This takes $|\Gamma| = 1$. The load may be lossy: can you find $|b|$?",
    )
    wrong_values(
        q,
        real_only=(gamma.real, r"That is the real part. Can the readings also give $|\Gamma|$?"),
        size_only=(abs(gamma), r"That is $|\Gamma|$. What do the diagonals say of its angle?"),
        resistive=(
            (voltage - current) / (voltage + current),
            "This takes voltage over current as a real impedance. Are they in phase?",
        ),
    )
    q.slip(
        "imaginary-part",
        gamma - 2j,
        r"The real part is right. Check $|b|$, from the sum of the squared diagonals.",
        when=lambda g: abs(g.real - gamma.real) < 0.003 and abs(g - gamma) > 0.02,
        redraw=False,
    )
    q.hint(r"The lesson subtracted the squares of the two diagonals. What does their sum give?")
    q.step(r"$|a + b|^2 + |a - b|^2 = 2(|a|^2 + |b|^2)$, so $|b| = <<reflected>>$.")
    q.step(r"$\operatorname{Re}\Gamma = (|a + b|^2 - |a - b|^2)/4|a|^2 = <<gamma.real>>$.")
    q.step(r"With $|\Gamma| = |b|/|a|$, take the negative imaginary part: <<gamma.imag>>.")


@problem("two-candidates", "Two circles and a clue")
def two_candidates(q: Draft) -> None:
    size, turn = q.pick("q", [0.5, 0.55, 0.6]), polar(1, q.between("turn", 0, 350, step=10))
    q_points = np.round(size * turn * _THIRDS, 5)
    q3, q5, q6 = q_points.tolist()
    # Here q6 is on the negative real axis, and the other two are on the line x = size/2.
    near = complex(q.between("x", -0.3, -0.1, step=0.01), q.between("y", -0.2, 0.2, step=0.01))
    near *= -q6 / abs(q6)
    far = Circle.line(q3, q5).reflect(near)
    q.require(abs(far) < 0.953)
    word = q.pick("reading", ["more", "less"])
    gamma, other = (far, near) if word == "more" else (near, far)
    q.give(q_points=q_points, p6_compared_with_match=word)
    q.prompt(r"""
        The explorer shows the circles of detectors 3 and 5 for a hidden load. Detector 6, whose
        q-point is $q_6 = <<q6:polar>>$, is not calibrated. You know only that it reads
        **<<word>>** with this load than with a match, at the same incident power. Drag the guess
        to the load.
    """)
    powers = SixPort.from_q_points(q_points).powers(gamma).round(4) * [1, 1, 1, 0]
    q.explorer(
        "six_port",
        q_points=q_points.tolist(),
        powers=powers.tolist(),
        p6=False,
        guess=0j,
        handles=["guess"],
        controls=[],
        readouts=["guess"],
    )
    q.answer(Dragged(guess=Gamma(tol=0.06)), gamma)
    q.slip("mirror", other, r"This is on both circles. Is it nearer to $q_6$ than a match is?")
    q.slip(
        "q-point",
        q6,
        "This is a q-point, which is a center. The load lies on the circles.",
        when=lambda guess: abs(guess - q_points).min() < 0.06,
    )
    q.slip(
        "between",
        (near + far) / 2,
        "This is inside both circles. Does a reading give a disc, or only its rim?",
        when=lambda guess: (abs(guess - q_points) < abs(gamma - q_points) - 0.04)[:2].all(),
        redraw=False,
    )
    q.slip(
        "one-circle",
        2 * q3 - gamma,
        "This fits one detector's circle. Where are both readings satisfied?",
        when=lambda guess: abs(abs(guess - q_points) - abs(gamma - q_points))[:2].min() < 0.04,
        redraw=False,
    )
    q.hint(r"Mark $q_6$ in your mind. A larger reading means a larger distance from it.")
    q.step(r"The circles cross at $<<near:polar>>$ and $<<far:polar>>$.")
    q.step(r"The first is nearer to $q_6$ than the center of the chart is; the second is farther.")


@problem("three-circles", "Unequal gains and a drifting source")
def three_circles(q: Draft) -> None:
    angles = np.array([120, 0, -120]) + q.between("turn", 10, 110, step=5)
    q_points = np.array([polar(q.between(f"q{k}", 1.3, 2, step=0.1), angles[k]) for k in range(3)])
    truth = polar(q.between("size", 0.3, 0.9, step=0.01), q.between("angle", -175, 180, step=5))
    gains = np.array([q.between(f"gain {k}", 0.2, 0.7, step=0.01) for k in range(3)])
    level = q.pick("level", [0.7, 0.8, 1.3, 1.4])
    six_port = SixPort.from_q_points(q_points)
    scale = np.insert(gains, 1, 1)
    match_mw = (2 * scale * six_port.powers(0)).round(3)
    load_mw = (2 * level * scale * six_port.powers(truth)).round(3)
    q3, q5, q6 = q_points.tolist()
    q.give(q_points=q_points, match_mw=match_mw, load_mw=load_mw)
    q.prompt(r"""
        A six-port has a perfect reference, and $q_3 = <<q3:polar>>$, $q_5 = <<q5:polar>>$,
        $q_6 = <<q6:polar>>$. Its gains $G_k$ are unknown. In milliwatts, $(P_3, P_4, P_5, P_6)$ is
        <<match_mw>> for a match. Later, when the source has drifted, it is <<load_mw>> for an
        antenna. Find the antenna's $\Gamma$.
    """)
    scaled = load_mw / match_mw * six_port.powers(0)

    def center(powers: Any) -> complex:
        return complex(six_port.measure(powers, method="radical-center", warn=False))

    gamma = center(scaled)
    q.answer(Gamma(), gamma)
    q.slip("unit-gains", center(load_mw), r"This takes every $G_k$ as 1. What does the match say?")
    q.slip(
        "no-reference",
        center([scaled[0], 1, *scaled[2:]]),
        "This ignores the drift of the source. Which detector is there to cancel it?",
    )
    q.slip(
        "match-as-gain",
        center(load_mw / match_mw),
        r"This takes the match's ratio $p_k$ as the gain. How far is a match from $q_k$?",
    )
    q.slip(
        "conjugate",
        gamma.conjugate(),
        r"This is the conjugate. In $\operatorname{Re}(d^*\Gamma)$, what sign has each term?",
    )

    def from_circles(
        unit_gains: bool = False,
        no_reference: bool = False,
        match_as_gain: bool = False,
        gain_unsquared: bool = False,
        gain_multiplied: bool = False,
        gain_in_milliwatts: bool = False,
        radius_unsquared: bool = False,
        power_as_radius: bool = False,
        radii_swapped: bool = False,
        centers_left_out: bool = False,
        ratio_inverted: bool = False,
    ) -> complex:
        load, match = (np.delete(p, 1) / p[1] for p in (load_mw, match_mw))
        load = load * load_mw[1] / match_mw[1] if no_reference else load
        load, match = (match, load) if ratio_inverted else (load, match)
        gain = match * match_mw[1] if gain_in_milliwatts else match
        gain = gain / abs(q_points) ** (0 if match_as_gain else 1 if gain_unsquared else 2)
        r2 = load if unit_gains else load * gain if gain_multiplied else load / gain
        r2 = r2 ** (0.5 if radius_unsquared else 2 if power_as_radius else 1)
        terms = (0 if centers_left_out else abs(q_points) ** 2) + (r2 if radii_swapped else -r2)
        d = q_points[1:] - q3
        return complex(*np.linalg.solve(2 * np.c_[d.real, d.imag], terms[1:] - terms[0]))

    q.slips(
        from_circles,
        gain_unsquared="This has $G_k = p_k/|q_k|$. How does a power go with distance?",
        gain_multiplied="This multiplies by the gains. Solve $p_k = G_kR_k^2$ for $R_k$.",
        gain_in_milliwatts="The match's readings were not divided by their own $P_4$.",
        radius_unsquared="This has $R_k$ where the radical axis has $R_k^2$.",
        power_as_radius="This takes $p_k/G_k$ as the radius. Is a power a distance?",
        radii_swapped="The $R_k^2$ have the wrong sign. Subtract the two circles again.",
        centers_left_out="This drops $|q_k|^2 - |q_3|^2$. Are the q-points equally far out?",
        ratio_inverted="This divides the match's readings by the antenna's. Which gives the gains?",
    )
    q.hint(r"Divide each reading by its own $P_4$. For the match, $p_k = G_k|q_k|^2$.")
    q.hint("Subtract circle 3 from the other two, and solve the two linear equations.")
    radii = np.sqrt(scaled / scaled[1])[[0, 2, 3]]
    q.step(r"The match gives $G_k = p_k/|q_k|^2$, about <<gains>>.")
    q.step(r"The antenna's circles have the radii $R_k = \sqrt{p_k/G_k}$, which are <<radii>>.")
    q.step(r"Their radical center is $\Gamma = <<gamma:polar>>$.")


@problem("mirror-load", "The load that reads the same")
def mirror_load(q: Draft) -> None:
    q.prompt(r"""
        Only two detectors work, besides a perfect reference. Write `mirror(gamma, qa, qb)`, which
        returns the other load that gives the same readings as `gamma`. The two q-points, `qa` and
        `qb`, are different complex numbers. Use plain arithmetic.
    """)

    def mirror(gamma: complex, qa: complex, qb: complex) -> complex:
        return Circle.line(qa, qb).reflect(gamma)

    gamma = polar(q.between("size", 0.2, 0.9, step=0.01), q.between("angle", 10, 170, step=5))
    probes = [
        (gamma, -1 + 0j, 1 + 0j),
        (gamma, 1.5 + 0j, -0.75 + 1.3j),
        (-gamma, 0.4 - 1j, 0.4 + 2j),
        (0.5 + 0.5j, 1 + 0j, 1j),
    ]
    q.answer(Function(probes), mirror)
    q.slip(
        "conjugate",
        lambda g, qa, qb: g.conjugate(),
        "This reflects in the real axis. That is right only if both q-points lie on it.",
    )
    q.slip(
        "through-midpoint",
        lambda g, qa, qb: qa + qb - g,
        "This turns the load about the midpoint, which swaps its two distances. Keep each one.",
    )

    def mirrored(
        no_conjugate: bool = False,
        not_shifted: bool = False,
        not_shifted_back: bool = False,
        not_turned: bool = False,
        not_turned_back: bool = False,
        turned_once: bool = False,
        bisector: bool = False,
        foot: bool = False,
    ) -> Any:
        def attempt(g: complex, qa: complex, qb: complex) -> complex:
            start, way = 0 if not_shifted else qa, 1 if not_turned else qb - qa
            u = (g - start) / (abs(way) if turned_once else way)
            u = u.real if foot else u if no_conjugate else u.conjugate()
            u = 1 - u if bisector else u
            return (0 if not_shifted_back else start) + (1 if not_turned_back else way) * u

        return attempt

    q.slips(
        mirrored,
        no_conjugate="This returns the load itself. Which step takes it across the line?",
        not_shifted="This reflects in a line through the origin. Do the q-points lie on it?",
        not_shifted_back="This is measured from `qa`. What undoes your first shift?",
        not_turned="This reflects in a level line through `qa`. Which way does `qb` lie?",
        not_turned_back="This divides by `qb - qa`, and never multiplies back.",
        turned_once="This turns back after conjugating. What turned the line level before that?",
        bisector="This reflects in the bisector, which swaps the two distances. Keep each one.",
        foot="This is the nearest point of the line. How much farther is the mirror image?",
    )
    q.hint("Shift and divide so that `qa` goes to 0 and `qb` to 1. What is the mirror image then?")
    q.step("""
        Move the line onto the real axis, conjugate, and move it back:

        ```python
        def mirror(gamma, qa, qb):
            u = (gamma - qa) / (qb - qa)
            return qa + (qb - qa) * u.conjugate()
        ```
    """)


@problem("q-from-s", "A q-point from the S-matrix")
def q_from_s(q: Draft) -> None:
    s21, s22, s31, s32 = (
        polar(q.between(name, low, high, step=0.01), q.between(f"{name} angle", -170, 180, step=10))
        for name, low, high in (
            ("s21", 0.45, 0.6),
            ("s22", 0.1, 0.2),
            ("s31", 0.25, 0.35),
            ("s32", 0.3, 0.45),
        )
    )
    q.give(s21=s21, s22=s22, s31=s31, s32=s32)
    q.prompt(r"""
        A junction has $S_{21} = <<s21:polar>>$, $S_{22} = <<s22:polar>>$,
        $S_{31} = <<s31:polar>>$ and $S_{32} = <<s32:polar>>$. The source is on port 1, the load on
        port 2, and the detectors are matched. Which load $\Gamma = q_3$ makes detector 3 read zero?
        (Start from lesson 06's $b = Sa$, or see the end of this lesson's "Going further".)
    """)
    j3 = s31 / s21
    i3 = s32 - j3 * s22
    q3 = -j3 / i3
    q.answer(Complex(), q3)
    q.slip(
        "matched-port",
        -j3 / s32,
        r"This leaves out $S_{22}$. Part of the load's reflection returns to the load.",
    )
    q.slip("sign", -q3, r"Check the sign: $I_3\Gamma + J_3$ must vanish at $\Gamma = q_3$.")
    q.slip("reciprocal", 1 / q3, r"This is upside down. Solve $I_3\Gamma + J_3 = 0$ for $\Gamma$.")

    def null(
        echo_for_gamma: bool = False,
        matched_port: bool = False,
        no_s21: bool = False,
        times_s21: bool = False,
        loop_sign: bool = False,
        loop_without_s31: bool = False,
        ports_swapped: bool = False,
        reciprocal: bool = False,
        sizes_only: bool = False,
        degrees_for_radians: bool = False,
    ) -> complex:
        entries: Any = (s21, s22, s32, s31) if ports_swapped else (s21, s22, s31, s32)
        entries = map(_misread, entries) if degrees_for_radians else entries
        through, loop, direct, echo = map(abs, entries) if sizes_only else entries
        through = 1 if no_s21 or echo_for_gamma else 1 / through if times_s21 else through
        loop = 0 if matched_port or echo_for_gamma else -loop if loop_sign else loop
        found = -direct / (echo * through - loop * (1 if loop_without_s31 else direct))
        return 1 / found if reciprocal else found

    q.slips(
        null,
        echo_for_gamma=r"This looks like $-S_{31}/S_{32}$, which is the ratio $a_2/a_1$ at the "
        r"null. But $\Gamma = a_2/b_2$: how does $b_2$ depend on $a_1$ and $a_2$?",
        no_s21="This leaves out $S_{21}$. How much of the source's wave reaches the load?",
        times_s21="$S_{21}$ is on the wrong side of a fraction. Solve $b_2$'s equation for $a_1$.",
        loop_sign=r"The $S_{22}$ term has the wrong sign. Collect the terms in $b_2$ again.",
        loop_without_s31=r"The $S_{22}$ term has lost a factor. What multiplies $a_1$ in $b_3$?",
        ports_swapped="$S_{31}$ and $S_{32}$ look swapped. Which one carries the source's wave?",
        sizes_only="This uses the sizes alone. Can two waves cancel whatever their phases?",
    )
    q.hint(r"Waves enter only at ports 1 and 2. Write $b_2$ and $b_3$, with $a_2 = \Gamma b_2$.")
    q.hint(r"Eliminate $a_1$, to get $b_3 = (I_3\Gamma + J_3)\,b_2$.")
    q.step(r"From $b_2 = S_{21}a_1 + S_{22}\Gamma b_2$, $a_1 = (1 - S_{22}\Gamma)\,b_2/S_{21}$.")
    q.step(r"So $J_3 = S_{31}/S_{21} = <<j3>>$ and $I_3 = S_{32} - J_3S_{22} = <<i3>>$.")
    q.step(r"$q_3 = -J_3/I_3 = <<q3:polar>>$.")


def _place_q_points(
    q: Draft, range_db: float, size: float, angle: float, margins: tuple[float, float]
) -> None:
    """Ask for errors within `margins` times the reference design's, at the load and a match."""
    gamma = polar(size, angle)
    ratio = 10 ** (range_db / 20)
    least = (ratio + 1) / (ratio - 1)
    design = polar(1.02 * least, angle) * _THIRDS

    def rms(points: Any, load: complex) -> float:
        return float(SixPort.from_q_points(points).error_ellipse(load, noise=0.01).rms)

    limit = round(margins[0] * rms(design, gamma), 4)
    limit_match = round(margins[1] * rms(design, 0), 4)
    q.give(gamma=gamma, range_db=range_db, limit=limit, limit_match=limit_match)
    q.prompt(r"""
        A factory tests resonators near $\Gamma = <<gamma:polar>>$. Its detectors have 1% noise and
        a dynamic range of <<range_db:dB>>, which must cover every passive load. The reference is
        perfect. Choose $[q_3, q_5, q_6]$ so that the rms error is at most <<limit>> for that load,
        and at most <<limit_match>> for a match.
    """)
    q.prompt("Test your ideas with `error_ellipse`.", paper=False)

    def judge(points: Any) -> tuple[bool, str]:
        six_port = SixPort.from_q_points(points)
        if not six_port.can_measure:
            return False, "These q-points are in line, so two loads read alike."
        span = max(engen_criteria(six_port).dynamic_range_db)
        if np.isinf(span):
            return False, "A passive load can null a detector, which no dynamic range can cover."
        there, center = rms(points, gamma), rms(points, 0)
        remark = q.text(
            "It needs <<span:.2f dB>>. The rms error is <<there:.4f>> at the resonator and "
            "<<center:.4f>> at a match."
        )
        passed = span <= range_db and there <= limit and center <= limit_match
        return passed, remark if passed else f"{remark} {cause(points, span)}".strip()

    def cause(points: Any, span: float) -> str:
        if abs(span / range_db - 2) < 0.2:
            return "That is about twice the decibels allowed: is power a distance, or its square?"
        if span > range_db:
            return ""
        if engen_criteria(SixPort.from_q_points(points)).gaps_deg[0] < 100:
            return "Two q-points are crowded together. At what angles do circles cross best?"
        causes = []
        if max(abs(points)) > 1.07 * least:
            causes.append("A q-point is farther out than the range requires. What does that cost?")
        if abs(np.angle(points / gamma, deg=True)).min() > 8:
            causes.append("No q-point is near the resonator. What does turning the set do?")
        return " ".join(causes)

    q.answer(Design(judge, form=Matrix(3, Complex())), design)
    q.slip(
        "too-near-the-rim",
        design / 1.15,
        "A q-point is in or too near the chart. What least $|q|$ does the dynamic range allow?",
        when=lambda points: min(abs(points)) < least,
    )
    q.hint(r"Turn the dynamic range into a smallest $|q|$. Going much farther out adds error.")
    q.hint("Look at the error map near the rim. Is it best facing a q-point, or between two?")
    q.step(r"$(|q| + 1)/(|q| - 1) \le <<ratio>>$ needs $|q| \ge <<least>>$.")
    q.step("Stay just outside that, 120° apart, and turn the set so that one faces the load.")
    q.step("The noise is relative, so the nearest q-point's small circle is the sharpest.")


@problem("place-q-points", "Design for one kind of load", version=2)
def place_q_points(q: Draft) -> None:
    range_db = q.between("range_db", 10, 20, step=0.5)
    size, angle = q.between("size", 0.88, 0.98, step=0.01), q.between("angle", -179, 180)
    # The lesson's own angles must fail. The farther out the q-points, the more turn that takes.
    q.require(abs((angle + 60) % 120 - 60) > 250 / range_db)
    _place_q_points(q, range_db, size, angle, margins=(1.04, 1.08))


@problem("place-q-points", "Design for one kind of load")
def place_q_points_1(q: Draft) -> None:
    range_db = q.between("range_db", 13, 17, step=0.5)
    angle = q.pick("side", [60, 180, -60]) + q.between("angle", -20, 20)
    size = q.between("size", 0.85, 0.95, step=0.01)
    _place_q_points(q, range_db, size, angle, margins=(1.06, 1.15))


@problem("why-a-reference", "Why four detectors?")
def why_a_reference(q: Draft) -> None:
    q.prompt(r"""
        $\Gamma$ is only two real numbers, yet a six-port has four detectors. Explain what the two
        extra ones are for. When could you do without each?
    """)
    q.answer(
        Explain(),
        "The incident power is a third unknown, and the reference divides it out; it could go if "
        "the wave sent to the load were known and did not depend on the load. Two circles cross "
        "twice, and the third chooses between them; it could go if the line through the other two "
        "q-points missed the chart and the load were known to be passive, at some cost in error.",
    )
    q.hint("What else is unknown besides the load? And how often do two circles cross?")
    q.step("Count the unknowns, then count the solutions.")
