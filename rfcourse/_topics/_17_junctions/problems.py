"""Symmetry fixes the matrix."""

from typing import Any

import numpy as np

from rfcourse.homework.authoring import (
    Angle,
    Complex,
    Draft,
    Dragged,
    Explain,
    Function,
    Gamma,
    Real,
    problem,
)
from rfcourse.junctions import Symmetry

from ..common import polar

_FIVE = Symmetry("five-port")
_NEAR, _FAR = 2 * np.cos(np.radians([72, 144]))


def _lossy_five_port(q: Draft) -> Any:
    """A passive symmetric five-port whose entries have two decimals."""
    sizes = [q.between(f"size_{k}", 0.6, 0.92, step=0.02) for k in (1, 2, 3)]
    angles = [q.between(f"angle_{k}", -175, 180, step=5) for k in (1, 2, 3)]
    s = _FIVE.s(sizes * polar(1, angles)).round(2)
    q.require(abs(s[:3, 0]).min() > 0.105 and abs(_FIVE.eigenvalues(s)).max() < 0.98)
    return s


@problem("one-column", "One column is enough")
def one_column(q: Draft) -> None:
    s = _lossy_five_port(q)
    s11, s21, s31 = s[:3, 0]
    first = q.between("first", 2, 5)
    way = q.pick("way", [1, -1])
    second, out = (first - 1 + 2 * way) % 5 + 1, (first - 1 - way) % 5 + 1
    q.give(s11=s11, s21=s21, s31=s31, first=first, second=second, out=out)
    q.prompt(r"""
        A five-port has the full symmetry of a pentagon, with its ports numbered in order. You
        measure $S_{11} = <<s11>>$, $S_{21} = <<s21>>$ and $S_{31} = <<s31>>$. Then you send
        $a = 1$ into port <<first>> and $a = j$ into port <<second>>, with the others matched.
        Find the wave $b$ that leaves port <<out>>.
    """)
    q.answer(Gamma(), s[out - 1, first - 1] + 1j * s[out - 1, second - 1])
    q.slip("near-far", s31 + 1j * s21, "Near and far look swapped. Sketch the pentagon.")
    q.slip("in-phase", s21 + s31, "This has the two drives in phase. The second one is $j$.")
    q.slip("both-near", (1 + 1j) * s21, "Are both driven ports next to the output port?")
    q.slip("both-far", (1 + 1j) * s31, "Is neither one next to the output? Port 5 is next to 1.")

    def leaving(
        near_far: bool = False,
        in_phase: bool = False,
        minus_j: bool = False,
        first_only: bool = False,
        second_only: bool = False,
        own_reflection: bool = False,
        s11_for_near: bool = False,
        averaged: bool = False,
    ) -> complex:
        near, far = (s11, s21) if s11_for_near else (s21, s31)
        near, far = (far, near) if near_far else (near, far)
        drive = 0 if first_only else 1 if in_phase else -1j if minus_j else 1j
        b = (0 if second_only else near) + drive * far + (s11 if own_reflection else 0)
        return b / 2 if averaged else b

    q.slips(
        leaving,
        minus_j="This has $-j$ for the second drive. Multiply out again, with $j^2 = -1$.",
        first_only="This is the wave from port <<first>> alone. What does the other source add?",
        second_only="This is the wave from port <<second>> alone. What does the other source add?",
        own_reflection="This adds $S_{11}$. Does any wave go into port <<out>>?",
        s11_for_near="The steps look counted one short. Which ports does $S_{11}$ join?",
        averaged="The waves that reach a port add. There is nothing to average.",
    )
    q.slip(
        "conjugated-entry",
        s21 + 1j * np.conj(s31),
        "This is as if the far entry were conjugated. Is $S$ symmetric, or Hermitian? Or has "
        "$j^2$ come out as $+1$?",
        redraw=False,
    )
    q.slip(
        "sizes-added",
        abs(s21) + abs(s31),
        "This adds the sizes of the two waves. What about their phases?",
        redraw=False,
    )
    q.hint("An entry depends only on how many steps apart its ports are, the short way round.")
    q.step("Port <<out>> is one step from port <<first>>, and two from port <<second>>.")
    q.step(r"So $b = S_{21} \cdot 1 + S_{31} \cdot j$.")


@problem("warm-junction", "Which drive warms it?")
def warm_junction(q: Draft) -> None:
    s = _lossy_five_port(q)
    s11, s21, s31 = s[:3, 0]
    k = q.pick("k", [1, 2, 3, 4])
    step_deg = 72 * k
    q.give(s11=s11, s21=s21, s31=s31, step_deg=step_deg)
    q.prompt(r"""
        A lossy symmetric five-port has $S_{11} = <<s11>>$, $S_{21} = <<s21>>$ and
        $S_{31} = <<s31>>$. Five equal sources drive it, each lagging the one before by
        <<step_deg:deg>>. Find the reflection $b/a$ that each source sees, and the fraction of
        the power that the junction absorbs.
    """)
    values = _FIVE.eigenvalues(s)
    seen, other = (values[1], values[2]) if k in (1, 4) else (values[2], values[1])
    q.answer(Gamma(), seen, part="reflection")
    q.slip("alone", s11, "That is what a source sees with the other four switched off.")
    q.slip("other-drive", other, "This belongs to another step. Check the neighbors' phases.")
    q.slip("averaged", seen / 5, "The waves that reach a port add. There is nothing to average.")
    q.slip("one-side", (s11 + seen) / 2, "Each port has *two* near neighbors, and two far ones.")

    def reflection(
        one_side: bool = False,
        averaged: bool = False,
        in_phase: bool = False,
        same_angle: bool = False,
        near_only: bool = False,
        no_s11: bool = False,
        not_paired: bool = False,
        sine_for_cosine: bool = False,
        degrees_for_radians: bool = False,
    ) -> complex:
        step = 0 if in_phase else step_deg if degrees_for_radians else np.radians(step_deg)
        lags = step * np.array([1, 1 if same_angle else 2])
        pair = np.sin(lags) if sine_for_cosine else np.cos(lags)
        near, far = (1 if one_side else 2) * (np.exp(-1j * lags) if not_paired else pair)
        total = (0 if no_s11 else s11) + near * s21 + (0 if near_only else far * s31)
        return total / 5 if averaged else total

    q.slips(
        reflection,
        in_phase="This has all five sources in phase. What phase has each neighbor?",
        same_angle="This gives near and far neighbors one phase. How many steps away is a far one?",
        near_only="This leaves out the far ports. Do their waves not arrive too?",
        no_s11="This leaves out $S_{11}$. What becomes of the port's own wave?",
        not_paired="This has the neighbors only lagging. What about those on the other side?",
        sine_for_cosine=r"This has sines. What is $e^{jx} + e^{-jx}$?",
    )
    q.slip(
        "three-sources",
        s11 + s21 * polar(1, -step_deg) + s31 * polar(1, -2 * step_deg),
        "This has the waves from ports 1, 2 and 3 alone. What are $S_{14}$ and $S_{15}$?",
        redraw=False,
    )
    q.answer(Real(tol=0.005), 1 - abs(seen) ** 2, part="absorbed")
    q.follows(lambda reflection: 1 - abs(reflection) ** 2)
    q.slip("amplitude-for-power", 1 - abs(seen), "This is $1 - |b/a|$. How does power go with it?")
    q.slip("percent", 100 * (1 - abs(seen) ** 2), "This looks like a percentage. Give a fraction.")
    q.slip("returned", abs(seen) ** 2, "This looks like the fraction that comes back.")

    def absorbed(
        amplitude_for_power: bool = False,
        returned: bool = False,
        percent: bool = False,
        alone: bool = False,
        one_source: bool = False,
        squared_outside: bool = False,
        real_square: bool = False,
        five_times: bool = False,
    ) -> float:
        size = np.linalg.norm(s[:, 0]) if one_source else abs(s11 if alone else seen)
        back = (seen**2).real if real_square else size ** (1 if amplitude_for_power else 2)
        part = back if returned else (1 - size) ** 2 if squared_outside else 1 - back
        return float(part * (100 if percent else 5 if five_times else 1))

    q.slips(
        absorbed,
        alone="This is $1 - |S_{11}|^2$. Is $S_{11}$ what a source sees with all five on?",
        one_source="This is the loss with one source on. With five, do waves add, or powers?",
        squared_outside="This is $(1 - |b/a|)^2$. Which is conserved, amplitude or power?",
        real_square="This squares the complex number. Power goes as the square of its size.",
        five_times="Five ports absorb five times as much, but how much goes in?",
    )
    q.hint(r"Write out $b_1$ as a sum over the five incoming waves, with $a_1 = 1$.")
    q.hint("The two near neighbors lead and lag by the same angle, so they add to a cosine.")
    q.step(r"""
        With $\phi = <<step_deg:deg>>$,
        $b/a = S_{11} + 2S_{21}\cos\phi + 2S_{31}\cos 2\phi = <<seen>>$.
    """)
    q.step(r"Every port sees the same, so the fraction absorbed is $1 - |b/a|^2$.")


@problem("tuning-screw", "One tuning screw")
def tuning_screw(q: Draft) -> None:
    s1_deg, s2_deg = (q.between(name, -175, 180, step=5) for name in ("s1_deg", "s2_deg"))
    s1, s2 = polar(1, s1_deg), polar(1, s2_deg)
    fixed = s1 + _NEAR * s2
    best = np.angle(-fixed, deg=True)
    q.require(abs(polar(1, best) - 1) > 0.3)
    q.give(s1_deg=s1_deg, s2_deg=s2_deg)
    q.prompt(r"""
        A lossless symmetric five-port has $s_1$ at <<s1_deg:deg>> and $s_2$ at <<s2_deg:deg>>.
        A tuning screw moves $s_3$ alone. Drag $s_3$ to where a wave into port 1 sends the *most
        power to port 2*, to within $5^\circ$. The figure does not show $S_{21}$: think first.
    """)
    q.explorer(
        "junction",
        s1_deg=s1_deg,
        s2_deg=s2_deg,
        s3_deg=0,
        panels=["eigenvalues"],
        handles=["s3_deg"],
        controls=[],
        readouts=[],
        explain=False,
    )
    q.answer(Dragged(s3_deg=Angle(tol=5)), best)
    q.slip("least", best + 180, r"That gives the least. What is the sign of $2\cos 144^\circ$?")
    q.slip(
        "best-match",
        np.angle(-s1 - 2 * s2, deg=True),
        "That gives the best match. But the power need not go to port 2.",
    )
    for name, toward, reply in (
        ("port-3", s1 + _FAR * s2, "That sends the most to port 3. Which cosines has port 2?"),
        ("with-s1", s1, "This lines $s_3$ up with $s_1$. What are the three weights in $S_{21}$?"),
        ("with-s2", s2, "This lines $s_3$ up with $s_2$. What are the three weights in $S_{21}$?"),
        ("s1-only", -s1, "This is opposite $s_1$ alone. What does $s_2$ add to $S_{21}$?"),
        ("equal-weights", -s1 - s2, "This weighs $s_1$ and $s_2$ equally. Does $S_{21}$?"),
        ("s2-sign", _NEAR * s2 - s1, r"This subtracts $s_2$. What sign has $2\cos 72^\circ$?"),
    ):
        if abs(angle := np.angle(toward, deg=True)) > 1:  # At its start, the explorer is blank.
            q.slip(name, angle, reply, redraw=False)
    q.hint(
        r"Write $S_{21}$ as a fixed phasor plus a multiple of $s_3$. When is such a sum longest?"
    )
    q.step(r"$5S_{21} = (s_1 + 0.618\,s_2) - 1.618\,s_3$, and the bracket is $<<fixed:polar>>$.")
    q.step(r"The two parts line up when $s_3$ points opposite to the bracket.")


def _three_port_entries(q: Draft) -> tuple[complex, complex]:
    """Ask for S11 and S21 of a lossless symmetric three-port, and return its eigenvalues."""
    s1_deg = q.between("s1_deg", -175, 180, step=5)
    s2_deg = (s1_deg + q.between("apart", 50, 310, step=5) + 180) % 360 - 180
    q.give(s1_deg=s1_deg, s2_deg=s2_deg)
    q.prompt(r"""
        A lossless three-port has the full symmetry of a triangle. Driven in phase, it reflects
        $s_1 = 1\angle <<s1_deg:deg>>$. Driven in steps of $120^\circ$, either way round, it
        reflects $s_2 = 1\angle <<s2_deg:deg>>$. Find $S_{11}$ and $S_{21}$.
    """)
    s1, s2 = polar(1, s1_deg), polar(1, s2_deg)

    def declare_slips(weight: int) -> None:
        def entry(
            swapped: bool = False,
            one_rotating: bool = False,
            other_sign: bool = False,
            not_averaged: bool = False,
            fifths: bool = False,
            five_port_weight: bool = False,
            degrees_for_radians: bool = False,
        ) -> complex:
            one, two = np.exp([1j * s1_deg, 1j * s2_deg]) if degrees_for_radians else (s1, s2)
            one, two = (two, one) if swapped else (one, two)
            times = (_NEAR if weight < 0 else 4) if five_port_weight else weight
            two *= times * (0.5 if one_rotating else 1) * (-1 if other_sign else 1)
            return (one + two) / (1 if not_averaged else 5 if fifths else 3)

        q.slips(
            entry,
            swapped="The eigenvalues look swapped. Which of them is double?",
            one_rotating="This counts $s_2$ once. How many of the three drives see it?",
            other_sign="The $s_2$ term has the wrong sign. What is each drive's phase here?",
            not_averaged="This is the sum of the drives. How large a wave does it put into port 1?",
            fifths="This divides by five. How many drives has a three-port?",
            five_port_weight="This weighs $s_2$ as in a five-port. Which drives has a three-port?",
        )

    q.answer(Gamma(), (s1 + 2 * s2) / 3, part="s11")
    q.slip("counted-once", (s1 + s2) / 2, "There are three drives. How many of them see $s_2$?")
    q.slip("swapped", (2 * s1 + s2) / 3, "Only one drive is in phase. Which eigenvalue is double?")
    q.slip("in-phase", s1, "That is seen with all three ports driven. And with one?", redraw=False)
    declare_slips(2)
    q.answer(Gamma(), (s1 - s2) / 3, part="s21")
    q.follows(lambda s11: (s1 - s11) / 2)
    q.slip("one-way-round", (s1 - s2 / 2) / 3, r"Both rotating drives count: $2\cos 120^\circ$.")
    q.slip("two-port", (s1 - s2) / 2, "A wave at one port is the average of *three* drives.")
    q.slip(
        "no-cosine",
        (s1 - 2 * s2) / 3,
        r"This has $-2s_2$. What do the two rotating drives add up to at port 2?",
        redraw=False,
    )
    declare_slips(-1)
    q.hint("Write a wave into port 1 alone as the average of the three symmetric drives.")
    q.step(r"$S_{11} = (s_1 + 2s_2)/3$ and $S_{21} = (s_1 + 2s_2\cos 120^\circ)/3$.")
    return s1, s2


@problem("three-port", "The same trick with three ports", version=2)
def three_port(q: Draft) -> None:
    size = q.between("s2_size", 0.05, 0.95, step=0.01)
    q.require(abs(size - 0.5) > 0.075)
    s1, s2 = _three_port_entries(q)
    q.give(s2_size=size)
    q.prompt(r"""
        Equal resistors are then put between the arms. The in-phase drive sends no current through
        them, so $|s_1|$ stays 1, but $|s_2|$ falls to <<size>>. If both angles can be tuned,
        what is the smallest $|S_{11}|$?
    """)
    q.answer(Real(tol=0.003), abs(1 - 2 * size) / 3, part="least")
    q.slip("matched", 0, "The arrows cancel only if they are equally long. Are they?")
    q.slip("lossless", 1 / 3, "That is the limit without the resistors. How long is each arrow?")
    reply = "This keeps the angles as they were. Which angle between the arrows would you choose?"
    q.slip("not-tuned", abs(s1 + 2 * size * s2) / 3, reply, redraw=False)

    def least(
        in_line: bool = False,
        counted_once: bool = False,
        swapped: bool = False,
        not_averaged: bool = False,
        halved: bool = False,
        size_squared: bool = False,
        power_for_amplitude: bool = False,
    ) -> float:
        one, two = 1, size**2 if size_squared else size
        one, two = (2 * one, two) if swapped else (one, two if counted_once else 2 * two)
        found = abs(one + two if in_line else one - two) / (
            1 if not_averaged else 2 if halved else 3
        )
        return found**2 if power_for_amplitude else found

    q.slips(
        least,
        in_line="This lines the arrows up. At what angle is their sum shortest?",
        counted_once="This counts $s_2$ once. How many of the three drives see it?",
        swapped="This doubles $s_1$. Which eigenvalue is double?",
        not_averaged="This is the sum over the drives. Is $S_{11}$ their sum, or their average?",
        halved="This divides by two. How many drives are there?",
        size_squared="This squares $|s_2|$. Do amplitudes add in $S_{11}$, or powers?",
    )
    q.hint("Draw the two terms of $S_{11}$ as arrows. Only the angle between them is free.")
    q.step(r"""
        The sum is shortest with the eigenvalues opposite: $|S_{11}| = |1 - 2 \times <<size>>|/3$.
        Without loss that is $1/3$, and only $|s_2| = 1/2$ allows a match.
    """)


@problem("three-port", "The same trick with three ports")
def three_port_1(q: Draft) -> None:
    _three_port_entries(q)
    q.prompt("What is the smallest $|S_{11}|$ that any such junction can have?")
    q.answer(Real(tol=0.005), 1 / 3, part="least")
    q.slip("matched", 0, "Can one arrow cancel another that is twice as long?")
    q.slip("power-for-amplitude", 1 / 9)
    q.step(r"$|s_1 + 2s_2|$ is least, and equal to 1, when the eigenvalues are opposite.")


@problem("unequal-coupler", "An unequal coupler")
def unequal_coupler(q: Draft) -> None:
    fraction = q.between("fraction", 0.14, 0.9, step=0.001)
    q.require(abs(fraction - 1 / 3) > 0.04)
    q.give(fraction=fraction)
    q.prompt(r"""
        A lossless six-port has the prism's symmetry, with $S_{11} = S_{21} = 0$. Of the power into
        port 1, the fraction <<fraction>> leaves port 4. Find $|S_{51}|$, and the angle between
        $S_{41}$ and $S_{51}$, from $0^\circ$ to $180^\circ$.
    """)
    direct, across = np.sqrt(fraction), np.sqrt((1 - fraction) / 2)
    q.answer(Real(), across, part="s51_magnitude")
    q.slip("one-port", np.sqrt(1 - fraction), "Ports 5 and 6 share what is left.")
    q.slip("power-for-amplitude", across**2)

    def magnitude(
        one_port: bool = False,
        power_for_amplitude: bool = False,
        fraction_as_amplitude: bool = False,
        amplitudes_shared: bool = False,
        halved_after_root: bool = False,
        three_ports: bool = False,
        direct_port: bool = False,
    ) -> float:
        ports = 1 if one_port else 3 if three_ports else 4 if halved_after_root else 2
        power = (1 - (fraction**2 if fraction_as_amplitude else fraction)) / ports
        power = fraction if direct_port else (1 - direct) ** 2 / 4 if amplitudes_shared else power
        return power if power_for_amplitude else np.sqrt(power)

    q.slips(
        magnitude,
        fraction_as_amplitude="This takes the fraction as $|S_{41}|$. Is it not a power?",
        amplitudes_shared="This makes the amplitudes add up to 1. Which is conserved?",
        halved_after_root="This halves the amplitude. What do ports 5 and 6 share?",
        three_ports="This shares the rest among three ports. How many get any of it?",
        direct_port="This is $|S_{41}|$. What is left for the other ports?",
    )
    q.slip("equal-split", 3**-0.5, "That holds for an equal split. Is this one?", redraw=False)
    cosine = -across / (2 * direct)
    angle = np.degrees(np.arccos(cosine))
    q.answer(Angle(tol=0.5), angle, part="angle_deg")
    q.follows(lambda s51_magnitude: np.degrees(np.arccos(-s51_magnitude / (2 * direct))))

    def by_column_length(s51_magnitude: float) -> float:
        return np.degrees(np.arccos(-s51_magnitude / (2 * np.sqrt(1 - 2 * s51_magnitude**2))))

    q.follows(by_column_length)
    q.slip("equal-split", 120, r"$120^\circ$ holds only when the three outputs are equal.")
    q.slip("supplement", 180 - angle, "The cross terms must cancel a positive one. Check the sign.")
    q.slip("quadrature", 90, "That holds with two outputs. What does a third add?", redraw=False)

    def between(
        supplement: bool = False,
        one_cross_term: bool = False,
        upside_down: bool = False,
        powers: bool = False,
        fraction_as_amplitude: bool = False,
        one_port: bool = False,
        not_cancelled: bool = False,
        radians_for_degrees: bool = False,
    ) -> float:
        s41 = fraction if fraction_as_amplitude else direct
        s51 = np.sqrt(2) * across if one_port else across
        ratio = (s41 / s51 if upside_down else s51 / s41) ** (2 if powers else 1)
        ratio *= (s51 if not_cancelled else 1) / (1 if one_cross_term else 2)
        found = np.arccos(ratio if supplement else -ratio)
        return found if radians_for_degrees else np.degrees(found)

    q.slips(
        between,
        one_cross_term="A factor of 2 is missing. How many cross terms do the columns make?",
        upside_down="$|S_{41}|$ and $|S_{51}|$ look swapped. Which one appears squared?",
        powers="This has powers in the cosine. Are the entries of a column powers?",
        fraction_as_amplitude="This takes the fraction as $|S_{41}|$. Is it not a power?",
        one_port="This gives port 5 all that is left. What about port 6?",
        not_cancelled="One $|S_{51}|$ too many is left. Which terms have it as a factor?",
    )
    q.hint("Column 1 has length 1, and is orthogonal to column 2. Write both columns out.")
    q.step(r"$|S_{41}|^2 + 2|S_{51}|^2 = 1$ gives $|S_{51}| = <<across>>$.")
    q.step(r"$2|S_{41}||S_{51}|\cos\phi + |S_{51}|^2 = 0$ gives $\cos\phi = <<cosine>>$.")


def _entry(eigenvalues: Any, port: int) -> complex:
    count = len(eigenvalues)
    return complex(np.mean(eigenvalues * polar(1, -360 * np.arange(count) * (port - 1) / count)))


@problem("any-ring", "Any number of ports")
def any_ring(q: Draft) -> None:
    q.prompt(r"""
        A junction of $N$ ports is unchanged by a turn of $360^\circ/N$. It may hold a magnet, so
        it need have no mirror, and need not be reciprocal. In drive $k$, for $k = 0$ to $N - 1$,
        each port *lags* the one before by $k \cdot 360^\circ/N$, and sees `eigenvalues[k]`.

        Write `entry(eigenvalues, port)`, which returns $S_{\text{port},1}$. `eigenvalues` is a
        numpy array, and `port` counts from 1.
    """)
    circulator, five = polar(1, [0, 120, 240]), polar(1, [10, 80, -150, 45, 170])
    probes = [(circulator, 2), (circulator, 3), (five, 1), (five, 4), (polar(1, [30, -70]), 2)]
    q.answer(Function(probes), _entry)
    q.slip(
        "leading",
        lambda values, port: _entry(values, 2 - port),
        r"This looks like drives that lead. A lag of $\phi$ is a factor $e^{-j\phi}$.",
    )
    q.slip("off-by-one", lambda values, port: _entry(values, port + 1), "Port 1 has no lag at all.")
    q.slip(
        "sum",
        lambda values, port: len(values) * _entry(values, port),
        "The *sum* of the drives puts a wave of $N$ into port 1.",
    )

    def averaged(
        leading: bool = False,
        off_by_one: bool = False,
        sum: bool = False,
        cosines: bool = False,
        drives_from_one: bool = False,
        degrees_for_radians: bool = False,
        five_ports: bool = False,
        over_five: bool = False,
        over_root: bool = False,
    ) -> Any:
        def attempt(values: Any, port: int) -> complex:
            drives = np.arange(len(values)) + (1 if drives_from_one else 0)
            turns = drives * (port if off_by_one else port - 1) / (5 if five_ports else len(values))
            lags = turns * (360 if degrees_for_radians else 2 * np.pi)
            waves = values * (
                np.cos(lags) if cosines else np.exp(1j * (lags if leading else -lags))
            )
            count = 5 if over_five else np.sqrt(len(values)) if over_root else len(values)
            return waves.sum() / (1 if sum else count)

        return attempt

    q.slips(
        averaged,
        cosines="This uses cosines, which need the drives $k$ and $-k$ to reflect alike. Do they?",
        drives_from_one="This counts $k$ from 1. Which drive does `eigenvalues[0]` belong to?",
        five_ports=r"This steps by $72^\circ$. What is the step for $N$ ports?",
        over_five="This divides by five. How many drives are there?",
        over_root=r"This divides by $\sqrt{N}$. How large a wave does that put into port 1?",
    )
    q.hint("Average all the drives. What goes into each port? What comes out?")
    q.step(r"""
        ```python
        def entry(eigenvalues, port):
            count = len(eigenvalues)
            lags = 2 * np.pi * np.arange(count) * (port - 1) / count
            return np.mean(eigenvalues * np.exp(-1j * lags))
        ```
    """)


@problem("moved-device", "The device on another port")
def moved_device(q: Draft) -> None:
    s1_deg, hand = q.between("s1_deg", -179, 180), q.pick("hand", [1, -1])
    detector = q.pick("detector", [2, 4, 5])
    word = "ahead of" if hand > 0 else "behind"
    q.give(s1_deg=s1_deg, s2_ahead=hand > 0, detector=detector)
    q.prompt(r"""
        A lossless symmetric five-port is matched. Its $s_1$ is at <<s1_deg:deg>>, and its $s_2$ is
        <<word>> $s_1$, by less than $180^\circ$. The source is on port 1, but the device is on
        **port 3**. The other ports have matched detectors. Find the q-point of the detector on
        port <<detector>>: the $\Gamma$ of the device for which it reads zero.
    """)
    s, mirrored = (_FIVE.s(_FIVE.matched(s1_deg, handedness=h)) for h in (hand, -hand))
    k = detector - 1
    direct, reflected = s[k, 0], s[k, 2] * s[2, 0]
    q.answer(Complex(), -direct / reflected)
    q.slip("sign", direct / reflected, "With this load the two waves add. When do they cancel?")
    q.slip("one-pass", -direct / s[k, 2], "The reflected wave first had to reach the device.")
    if detector != 5:
        q.slip(
            "handedness",
            -mirrored[k, 0] / (mirrored[k, 2] * mirrored[2, 0]),
            "This looks like $S_{21}$ and $S_{31}$ exchanged. Which leads, with this $s_2$?",
        )

    def null(
        one_pass: bool = False,
        handedness: bool = False,
        device_on_port_2: bool = False,
        fed_as_port_2: bool = False,
        return_as_port_2: bool = False,
        reciprocal: bool = False,
        s1_left_out: bool = False,
        eigenvalue_angles: bool = False,
        thirds: bool = False,
    ) -> complex:
        m = mirrored if handedness else s
        m = _FIVE.s(polar(1, s1_deg + hand * np.array([0, 120, -120]))) if thirds else m
        if eigenvalue_angles:
            turn = np.angle(m / polar(1, s1_deg))
            m = abs(m) * polar(1, s1_deg + np.sign(turn) * np.degrees(np.arccos(-0.25)))
        m = m / polar(1, s1_deg) if s1_left_out else m
        feed = 1 if one_pass else m[1 if device_on_port_2 or fed_as_port_2 else 2, 0]
        back = m[k, 1 if device_on_port_2 or return_as_port_2 else 2]
        if abs(back) < 1e-9:
            return -direct / reflected  # The detector on port 2 cannot be the device too.
        return (-m[k, 0] / (back * feed)) ** (-1 if reciprocal else 1)

    q.slips(
        null,
        handedness="This looks like $S_{21}$ and $S_{31}$ exchanged. Which leads, with this $s_2$?",
        device_on_port_2="This has the device on port 2, as in the lesson. Which entries change?",
        fed_as_port_2="This feeds the device through $S_{21}$. Is port 3 next to port 1?",
        return_as_port_2="Check the echo's path. How many steps is port <<detector>> from port 3?",
        reciprocal=r"This is upside down. Which of the two waves carries $\Gamma$?",
        s1_left_out=r"This has $s_1$ at $0^\circ$. What does turning it do to every entry?",
        eigenvalue_angles="This gives the entries the angles of $s_2$ and $s_3$. Average first.",
        thirds=r"This has the eigenvalues $120^\circ$ apart. What weights has $S_{11}$?",
    )
    reply = "That is $|q|$ alone. What is its angle, and where does that of $s_1$ come in?"
    q.slip("size-only", 2, reply, redraw=False)
    q.hint(r"Matching fixes $s_2$ and $s_3$, and so $S_{21}$ and $S_{31}$. Find those first.")
    q.hint("Two waves reach the detector: one straight from the source, one by way of the device.")
    s21, s31 = s[1, 0], s[2, 0]
    q.step(r"The match gives $S_{21} = <<s21:polar>>$ and $S_{31} = <<s31:polar>>$.")
    q.step(r"""
        The detector gets $S_{<<detector>>1} + S_{<<detector>>3}S_{31}\Gamma
        = <<direct:polar>> + (<<reflected:polar>>)\,\Gamma$. Set that to zero.
    """)


@problem("why-double", "Why only three?")
def why_double(q: Draft) -> None:
    q.prompt("""
        A five-port has five symmetric drives, but only three different eigenvalues. Explain why.
        Would that still hold if its arms were curved like a pinwheel's, all of plain metal?
    """)
    q.answer(
        Explain(),
        "A mirror turns a drive that runs clockwise into one that runs counterclockwise, so the "
        "two see the same reflection, and four drives pair up. A pinwheel has no mirror, but it is "
        "reciprocal: S21 = S12, and a turn makes S12 = S51. So S has the same form, and the "
        "eigenvalues are still double.",
    )
    q.hint(r"What does a mirror do to a rotating drive? What else can make $S_{21} = S_{51}$?")
    q.step(r"The pairs need only $S_{21} = S_{51}$ and $S_{31} = S_{41}$.")
