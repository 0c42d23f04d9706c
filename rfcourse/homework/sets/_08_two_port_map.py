"""A two-port as a Möbius map."""

from typing import Any

import numpy as np

from ... import networks
from ..._errors import InputError
from ..authoring import (
    Choice,
    CircleOf,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Gamma,
    Real,
    problem,
)
from ._network_draws import phasor


def _transistor(q: Draft) -> Any:
    """Draw and state a made-up transistor's S."""
    s11, s22 = phasor(q, "s11", 0.5, 0.85), phasor(q, "s22", 0.3, 0.7)
    s21, s12 = phasor(q, "s21", 2.5, 5, 0.1), phasor(q, "s12", 0.06, 0.14)
    s = np.array([[s11, s12], [s21, s22]])
    q.give(s=s)
    q.prompt(r"""
        A transistor has $S_{11} = <<s11:polar>>$, $S_{12} = <<s12:polar>>$,
        $S_{21} = <<s21:polar>>$ and $S_{22} = <<s22:polar>>$, in 50 Ω.
    """)
    return s


def _terms(s: Any) -> tuple[complex, complex, float]:
    """Return Δ, C2 and D2, for the worked solutions and the slips."""
    delta = np.linalg.det(s)
    return delta, s[1, 1] - delta * s[0, 0].conjugate(), abs(s[1, 1]) ** 2 - abs(delta) ** 2


@problem("find-the-load", "The load behind the adapter")
def find_the_load(q: Draft) -> None:
    s11, s22 = phasor(q, "s11", 0.1, 0.25), phasor(q, "s22", 0.15, 0.25)
    s21 = phasor(q, "s21", 0.6, 0.75)
    gamma_in = phasor(q, "seen", 0.2, 0.5)
    s = np.array([[s11, s21], [s21, s22]])
    gamma_load = networks.input_map(s).inverse()(gamma_in)
    q.require(0.4 < abs(gamma_load) < 0.95)
    q.give(s=s, gamma_in=gamma_in)
    q.prompt(r"""
        An adapter has $S_{11} = <<s11:polar>>$, $S_{21} = S_{12} = <<s21:polar>>$ and
        $S_{22} = <<s22:polar>>$. With an antenna on port 2, you measure
        $\Gamma_\text{in} = <<gamma_in:polar>>$. Find the antenna's own $\Gamma_L$.
    """)
    q.answer(Gamma(), gamma_load)
    echo = gamma_in - s11
    q.slip(
        "forward",
        networks.input_reflection(s, gamma_in),
        r"This sends the reading through the adapter again. You need the inverse map.",
    )
    q.slip("no-echoes", echo / s21**2, r"This takes $S_{22}$ as zero, and so misses the echoes.")
    q.slip(
        "one-way",
        echo / (s21 + s22 * echo),
        r"This has $S_{21}$ alone. How often does the wave cross the adapter?",
    )
    q.hint(r"Use the form with $\Gamma_L$ in one place, and undo the five steps in reverse.")
    q.step(r"Take off the direct reflection: $\Gamma_\text{in} - S_{11} = <<echo:polar>>$.")
    q.step(r"$1/\Gamma_L = S_{22} + S_{12}S_{21}/(\Gamma_\text{in} - S_{11})$.")
    q.step(r"So $\Gamma_L = <<gamma_load:polar>>$.")


@problem("load-circle", "A load of unknown phase")
def load_circle(q: Draft) -> None:
    s = _transistor(q)
    vswr = q.pick("vswr", [2.5, 3, 3.5, 4, 5])
    q.give(vswr=vswr)
    q.prompt(r"""
        It feeds an antenna of VSWR <<vswr>> through a lossless cable of unknown length. On which
        circle must $\Gamma_\text{in}$ lie?
    """)
    m = (vswr - 1) / (vswr + 1)
    circle = networks.fixed_magnitude_circle(s, m)
    center, radius = circle.center, circle.radius
    q.answer(CircleOf(tol=0.005), circle)
    q.slip("center-at-s11", (s[0, 0], radius), "The radius is right. But do centers go to centers?")
    q.slip(
        "whole-rim",
        networks.fixed_magnitude_circle(s, 1),
        r"This is the image of the rim. What is this antenna's $|\Gamma_L|$?",
    )
    q.slip(
        "no-conjugate",
        (s[0, 0] + (center - s[0, 0]) * s[1, 1] / s[1, 1].conjugate(), radius),
        r"The radius is right. Look for a lost conjugate in the center.",
    )
    q.hint(r"The cable changes the phase of $\Gamma_L$ only. Get its size $m$ from the VSWR.")
    n, product = 1 - abs(s[1, 1] * m) ** 2, s[0, 1] * s[1, 0]
    q.step(r"$m = <<m>>$, $n = 1 - |S_{22}|^2m^2 = <<n>>$ and $S_{12}S_{21} = <<product:polar>>$.")
    q.step(r"The center is $S_{11} + S_{12}S_{21}S_{22}^*m^2/n = <<center>>$.")
    q.step(r"The radius is $|S_{12}S_{21}|\,m/n = <<radius>>$.")


def _arc_figure(s: Any) -> Any:
    from ...drawing._marks import Curve, Dot
    from ...drawing._scene import Scene
    from ...drawing._smith import smith_chart

    marks: list[Any] = [Curve(networks.input_reflection(s, np.linspace(-1, 1, 61)), "input")]
    for name, load in (("short", -1), ("match", 0), ("open", 1)):
        marks.append(Dot(networks.input_reflection(s, load), "input", label=name))
    return Scene([smith_chart("chart", marks, title="Γ_{in} of the mount")])


@problem("bolometer-mount", "A mount, from one side")
def bolometer_mount(q: Draft) -> None:
    s11, s22 = phasor(q, "s11", 0.1, 0.25), phasor(q, "s22", 0.15, 0.3)
    s21 = phasor(q, "s21", 0.55, 0.7)
    s = np.array([[s11, s21], [s21, s22]])
    short, match, opened = networks.input_reflection(s, [-1, 0, 1]).round(4)
    q.give(gamma_short=short, gamma_match=match, gamma_open=opened)
    q.prompt(r"""
        A bolometer's mount is reciprocal. With a short in place of the bolometer it shows
        $\Gamma_\text{in} = <<short>>$, with 50 Ω it shows $<<match>>$, and with an open
        $<<opened>>$. Find $S_{22}$, and $|S_{21}|$.
    """)
    q.figure(lambda: _arc_figure(s), "The three readings, on an arc of the chart")
    q.answer(Gamma(), s22, part="s22")
    q.slip("swapped", -s22, "This looks like the short and the open changing places.")
    q.slip("symmetric", s11, r"This is $S_{11}$. A reciprocal two-port need not be symmetric.")
    size = abs(s21)
    q.answer(Real(), size, part="s21_size")
    q.slip("no-root", size**2, r"This is $|S_{12}S_{21}|$. The wave crosses the mount twice.")
    q.slip("two-roots", np.sqrt(size), "This has one square root too many.")
    q.hint(r"The match gives $S_{11}$. Subtract it from the other two readings.")
    q.hint(r"Take the reciprocals of those differences. Their sum and difference are simple.")
    u, v, product = 1 / (opened - match), 1 / (short - match), s21**2
    q.step(r"$u = 1/(\Gamma_\text{open} - S_{11}) = (1 - S_{22})/(S_{12}S_{21}) = <<u>>$.")
    q.step(r"$v = 1/(\Gamma_\text{short} - S_{11}) = -(1 + S_{22})/(S_{12}S_{21}) = <<v>>$.")
    q.step(r"$S_{12}S_{21} = 2/(u - v) = <<product:polar>>$, so $|S_{21}| = <<size>>$.")
    q.step(r"$S_{22} = (v + u)/(v - u) = <<s22:polar>>$.")


@problem("safe-side", "The safe side")
def safe_side(q: Draft) -> None:
    s = _transistor(q)
    delta, c2, d2 = _terms(s)
    side = q.pick("side", ["inside", "outside"])
    q.require(abs(d2) > 0.08 and (d2 > 0) == (side == "outside"))
    q.prompt("Find the stability circle in the plane of the load. Where are the stable loads?")
    circle = networks.stability_circle(s)
    center, radius = circle.center, circle.radius
    q.answer(CircleOf(tol=0.02), circle, part="circle", weight=2)
    q.slip("conjugate", (center.conjugate(), radius))
    q.slip(
        "source-plane",
        networks.stability_circle(s, plane="source"),
        r"This is the circle of sources. Which reflection does the load control?",
    )
    q.slip(
        "forward",
        networks.fixed_magnitude_circle(s),
        r"This is where the rim of loads goes. You want the loads that go to the rim.",
    )
    test = r"Is the chart's center inside your circle? What $|\Gamma_\text{in}|$ does it give?"
    q.answer(Choice({"inside": test, "outside": test}), side, part="side")
    q.hint(r"Work out $\Delta$, then $C_2$ and $D_2$.")
    q.step(r"$\Delta = <<delta>>$, $C_2 = <<c2>>$ and $D_2 = <<d2>>$.")
    q.step(
        r"The center is $C_2^*/D_2 = <<center>>$, and the radius $|S_{12}S_{21}/D_2| = <<radius>>$."
    )
    q.step(r"$|S_{11}| < 1$, so the match is stable. It lies <<side>> the circle.")


@problem("mildest-troublemaker", "The mildest troublemaker")
def mildest_troublemaker(q: Draft) -> None:
    s = _transistor(q)
    mu = networks.stability_mu(s)
    q.require(0.4 < mu < 0.85)
    q.prompt(r"""
        Drag the load to a place where $|\Gamma_\text{in}| > 1$, as near to the chart's center as
        you can: within 0.05 of the least $|\Gamma_L|$ that will do. You will have to work out
        where the stability circle is.
    """)
    q.explorer(
        "two_port",
        s=s,
        gamma_load=0,
        stability=False,
        panels=["output"],
        handles=["gamma_load"],
        readouts=["gamma_load"],
        controls=[],
        explain=False,
    )
    nearest = networks.stability_circle(s).point
    load = nearest * (mu + 0.025) / mu

    def judge(gamma_load: complex) -> tuple[bool, str]:
        size = abs(networks.input_reflection(s, gamma_load))
        remark = q.text(r"This load gives $|\Gamma_\text{in}| = <<size:.3f>>$.")
        if size > 1 and abs(gamma_load) > mu + 0.05:
            return False, remark + " It is unstable, but a milder load would do."
        if size <= 1:
            return False, remark + " It has not crossed the stability circle."
        return True, remark

    q.answer(Design(judge, form=Dragged(gamma_load=Gamma(tol=0.02))), load)
    q.slip("conjugate", load.conjugate())
    q.slip("far-side", -load, r"The distance is right, but not the direction. Check a sign.")
    q.hint(r"$\mu$ gives the distance. The direction is along the line to the circle's center.")
    q.hint(r"That center is $C_2^*/D_2$. If $D_2 < 0$, the nearest point is on the opposite side.")
    q.step(r"$\mu = <<mu>>$. For either sign of $D_2$, the direction is that of $C_2^*$.")
    q.step(r"So the border is nearest at $<<nearest:polar>>$. Go a little beyond it.")


def _worst(s: Any, m: float) -> float:
    circle = networks.fixed_magnitude_circle(s, m)
    return abs(circle.center) + circle.radius


@problem("worst-case", "The worst case, with no search")
def worst_case(q: Draft) -> None:
    q.prompt(r"""
        Write `worst(s, m)`, which returns the largest $|\Gamma_\text{in}|$ for any load with
        $|\Gamma_L| \le m$. `s` is a 2 × 2 numpy array with $|S_{22}|\,m < 1$. Use numpy alone, and
        no search over loads.
    """)
    probes = [
        (np.array([[0.5j, 0.1], [3 - 1j, 0.4 - 0.3j]]), 0.6),
        (np.array([[0.1, 0.7j], [0.7j, -0.2j]]), 1.0),
        (np.array([[0.6, 0], [4, 0.5]]), 0.9),
        (np.array([[0.3j, 0.5], [0.5, 0.2]]), 0.0),
    ]
    q.answer(Function(probes), _worst)
    q.slip(
        "center-at-s11",
        lambda s, m: abs(s[0, 0]) + networks.fixed_magnitude_circle(s, m).radius,
        r"This puts the circle's center at $S_{11}$. Do centers go to centers?",
    )
    q.slip(
        "phases-line-up",
        lambda s, m: abs(s[0, 0]) + abs(s[0, 1] * s[1, 0]) * m / (1 - abs(s[1, 1]) * m),
        "This is an upper bound. One phase of the load cannot always make both terms worst.",
    )
    q.hint(
        "These loads fill a disc, and so do their images. Which point of a disc is farthest out?"
    )
    q.step("`n = 1 - abs(s[1, 1] * m) ** 2` and `product = s[0, 1] * s[1, 0]`")
    q.step("`center = s[0, 0] + product * np.conj(s[1, 1]) * m**2 / n`")
    q.step("`return abs(center) + abs(product) * m / n`")


@problem("choose-a-load", "Design for a gain")
def choose_a_load(q: Draft) -> None:
    s = _transistor(q)
    q.require(0.45 < networks.stability_mu(s) < 0.95)
    plain_db = 10 * np.log10(networks.operating_gain(s))
    gain_db = round(plain_db + q.between("extra", 1, 2, step=0.5), 1)
    circle = networks.gain_circle(s, gain_db)
    load = circle.point
    limit = round(abs(load) + 0.03, 2)
    q.give(gain_db=gain_db, limit=limit)
    q.prompt(r"""
        Find a stable load $\Gamma_L$ that gives an operating gain of <<gain_db:dB>>, within 0.1 dB.
        To keep the matching network simple, it must have $|\Gamma_L| \le <<limit>>$. This uses the
        lesson's "Going further".
    """)

    def judge(gamma_load: complex) -> tuple[bool, str]:
        try:
            found = 10 * np.log10(max(networks.operating_gain(s, gamma_load=gamma_load), 1e-30))
        except InputError:
            return False, "This load is not both passive and stable."
        size = abs(gamma_load)
        remark = q.text(r"It gives <<found:.2f dB>>, with $|\Gamma_L| = <<size:.3f>>$.")
        return abs(found - gain_db) <= 0.1 and size <= limit, remark

    q.answer(Design(judge, form=Gamma()), load)
    q.slip("conjugate", load.conjugate())
    q.slip(
        "center",
        circle.center,
        "This is the gain circle's center. The loads with that gain are on its edge.",
    )
    q.hint(r"Find the gain circle. Remember that $g = G_P/|S_{21}|^2$ is a ratio of powers.")
    q.hint("Which point of that circle is nearest to the center of the chart?")
    g, center, radius = 10 ** (gain_db / 10) / abs(s[1, 0]) ** 2, circle.center, circle.radius
    q.step(r"$g = <<g>>$ gives a circle with center $<<center:polar>>$ and radius <<radius>>.")
    q.step(r"Its nearest point to the origin is on the line to its center: $<<load:polar>>$.")


@problem("lossless-cure", "A cure that costs nothing?")
def lossless_cure(q: Draft) -> None:
    q.prompt(r"""
        A transistor has $\mu < 1$. A friend wants to make it unconditionally stable with a network
        of coils and capacitors after its output, "because resistors waste power". Explain, with
        discs and maps, why that cannot work, and why a resistor can.
    """)
    q.answer(
        Explain(),
        "A lossless two-port that passes any signal maps the rim onto the rim, and the disc of "
        "passive loads onto the whole disc. So some passive load still presents each dangerous "
        "reflection to the transistor. A lossy network maps the disc onto a smaller one, which "
        "can miss the unstable region.",
    )
    q.hint("As the final load ranges over the chart, which loads does the transistor see?")
    q.step("Find the image of the rim first, by asking where the power can go.")
