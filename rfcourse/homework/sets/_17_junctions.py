"""Symmetry fixes the matrix."""

from typing import Any

import numpy as np

from ...junctions import Symmetry
from ..authoring import (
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
from ._common import polar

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
    q.answer(Real(tol=0.005), 1 - abs(seen) ** 2, part="absorbed")
    q.slip("amplitude-for-power", 1 - abs(seen))
    q.slip("percent", 100 * (1 - abs(seen) ** 2), "This looks like a percentage. Give a fraction.")
    q.slip("returned", abs(seen) ** 2, "This looks like the fraction that comes back.")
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
    q.hint(
        r"Write $S_{21}$ as a fixed phasor plus a multiple of $s_3$. When is such a sum longest?"
    )
    q.step(r"$5S_{21} = (s_1 + 0.618\,s_2) - 1.618\,s_3$, and the bracket is $<<fixed:polar>>$.")
    q.step(r"The two parts line up when $s_3$ points opposite to the bracket.")


@problem("three-port", "The same trick with three ports")
def three_port(q: Draft) -> None:
    s1_deg = q.between("s1_deg", -175, 180, step=5)
    s2_deg = (s1_deg + q.between("apart", 50, 310, step=5) + 180) % 360 - 180
    q.give(s1_deg=s1_deg, s2_deg=s2_deg)
    q.prompt(r"""
        A lossless three-port has the full symmetry of a triangle. Driven in phase, it reflects
        $s_1 = 1\angle <<s1_deg:deg>>$. Driven in steps of $120^\circ$, either way round, it
        reflects $s_2 = 1\angle <<s2_deg:deg>>$. Find $S_{11}$ and $S_{21}$. What is the smallest
        $|S_{11}|$ that any such junction can have?
    """)
    s1, s2 = polar(1, s1_deg), polar(1, s2_deg)
    q.answer(Gamma(), (s1 + 2 * s2) / 3, part="s11")
    q.slip("counted-once", (s1 + s2) / 2, "There are three drives. How many of them see $s_2$?")
    q.slip("swapped", (2 * s1 + s2) / 3, "Only one drive is in phase. Which eigenvalue is double?")
    q.answer(Gamma(), (s1 - s2) / 3, part="s21")
    q.slip("one-way-round", (s1 - s2 / 2) / 3, r"Both rotating drives count: $2\cos 120^\circ$.")
    q.slip("two-port", (s1 - s2) / 2, "A wave at one port is the average of *three* drives.")
    q.answer(Real(tol=0.005), 1 / 3, part="least")
    q.slip("matched", 0, "Can one arrow cancel another that is twice as long?")
    q.slip("power-for-amplitude", 1 / 9)
    q.hint("Write a wave into port 1 alone as the average of the three symmetric drives.")
    q.step(r"$S_{11} = (s_1 + 2s_2)/3$ and $S_{21} = (s_1 + 2s_2\cos 120^\circ)/3$.")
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
    cosine = -across / (2 * direct)
    angle = np.degrees(np.arccos(cosine))
    q.answer(Angle(tol=0.5), angle, part="angle_deg")
    q.slip("equal-split", 120, r"$120^\circ$ holds only when the three outputs are equal.")
    q.slip("supplement", 180 - angle, "The cross terms must cancel a positive one. Check the sign.")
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
    q.slip("sign", direct / reflected)
    q.slip("one-pass", -direct / s[k, 2], "The reflected wave first had to reach the device.")
    if detector != 5:
        q.slip(
            "handedness",
            -mirrored[k, 0] / (mirrored[k, 2] * mirrored[2, 0]),
            "This looks like $S_{21}$ and $S_{31}$ exchanged. Which leads, with this $s_2$?",
        )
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
