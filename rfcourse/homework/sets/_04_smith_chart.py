"""Building the Smith chart."""

import math
from typing import Any

import numpy as np

from ...geometry import Circle, Mobius
from ...networks import gamma_to_z, move_toward_source, vswr, z_to_gamma
from ...networks._standing import SPEED_OF_LIGHT
from ..authoring import CircleOf, Design, Draft, Dragged, Impedance, Real, problem


def _chart(points: dict[str, complex], note: str = "", circle: float = 0) -> Any:
    from ...drawing._marks import Dot, Mark, Rim
    from ...drawing._scene import Scene
    from ...drawing._smith import smith_chart

    marks: list[Mark] = [Rim(Circle(0, circle), "muted", width=1, dash="dashed")] * bool(circle)
    for (label, gamma), color in zip(points.items(), ("load", "input"), strict=False):
        marks.append(Dot(gamma, color, label=label))
    return Scene([smith_chart("chart", marks, include=list(points.values()))], note=note)


def _seen_through(z: complex, z0: float, wavelengths: float) -> complex:
    return complex(gamma_to_z(move_toward_source(z_to_gamma(z, z0), wavelengths=wavelengths), z0))


@problem("read-the-chart", "Read the chart")
def read_the_chart(q: Draft) -> None:
    z0 = q.pick("z0", [25, 50, 75, 100, 300])
    z = complex(q.between("r", 0.2, 1.6, step=0.1), q.between("x", -1.6, 1.6, step=0.1))
    gamma = z_to_gamma(z, 1)
    q.require(abs(z.imag) > 0.25 and abs(gamma) < 0.67)
    q.give(z0=z0, gamma=complex(np.round(gamma, 3)))
    q.prompt(r"""
        This chart is drawn for $Z_0 = <<z0:ohm>>$. Read off the impedance of the marked load,
        as closely as the grid allows, and find its VSWR to within 10%. Use the picture first;
        `p.given.gamma` holds the dot's position, so that you can check your reading.
    """)
    q.figure(lambda: _chart({"load": gamma}), "A Smith chart with one load marked")
    z_load, size, ratio = z * z0, abs(gamma), vswr(gamma)
    q.answer(Impedance(z0, tol=0.04, figures=2), z_load, part="z_load")
    q.slip("still-normalized", z)
    q.slip("conjugate", z_load.conjugate(), "Check the sign. Which half of the chart is inductive?")
    q.slip("y-for-z", z0 / z)
    q.picture(lambda answer: _chart({"load": gamma, "your answer": z_to_gamma(answer, z0)}))
    q.answer(Real(rel=0.1, figures=2), ratio, part="vswr")
    q.slip("reciprocal", 1 / ratio, "A VSWR is never below 1. Try the other side of the center.")
    q.slip("gamma-for-vswr", size, r"This looks like $|\Gamma|$, the distance from the center.")
    q.hint("Follow the load's circle to the axis for $r$, and its arc to the rim for $x$.")
    q.hint("Swing the load about the center until it meets the axis on the right.")
    q.step("The circle and the arc through the load give $z = <<z>>$.")
    q.step("Multiply by $Z_0$: $Z_L = <<z_load:ohm>>$.")
    q.step(r"The circle $|\Gamma| = <<size:.2f>>$ meets the right half-axis at $r = <<ratio>>$.")


@problem("place-an-admittance", "Place an admittance")
def place_an_admittance(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75, 100])
    y_load = complex(q.between("g", 3, 30), q.between("b", -30, 30)) / 1000
    y = y_load * z0
    z_load = 1 / y_load
    gamma = z_to_gamma(z_load, z0)
    q.require(abs(y.imag) > 0.33 and abs(gamma) < 0.71)
    q.give(y_load=y_load, z0=z0)
    q.prompt(r"""
        A diode has the admittance $Y = <<y_load:mS>>$. Drag the load to its place on this
        impedance chart, for which $Z_0 = <<z0:ohm>>$.
    """)
    q.explorer(
        "smith_construction", load=complex(z0), z0=z0, panels=["chart"], controls=[], readouts=[],
        explain=False,
    )  # fmt: skip
    q.answer(Dragged(load=Impedance(z0, tol=0.03)), z_load)
    q.slip(
        "y-for-z", y * z0, "This is where $y$ would be if it were an impedance. One move is left."
    )
    q.slip("conjugate", z_load.conjugate(), "This is the mirror image. Is $b > 0$ inductive?")
    q.slip("still-normalized", 1 / y, "This looks like $z$. A typed load is read in ohms.")
    q.hint("An admittance is normalized by multiplying it by $Z_0$.")
    q.hint("Find $y$ on the grid as if it were $z$. How do you get from there to $1/y$?")
    z = 1 / y
    q.step("Normalize: $y = YZ_0 = <<y>>$.")
    q.step(
        r"Half a turn from that point of the grid is $z = <<z>>$, or $\Gamma = <<gamma:polar>>$."
    )


@problem("admittance-circles", "Two circles of the admittance grid")
def admittance_circles(q: Draft) -> None:
    g, b = q.between("g", 0.2, 4, step=0.05), q.between("b", -3, 3, step=0.1)
    q.require(abs(b) > 0.35)
    q.give(g=g, b=b)
    q.prompt(r"""
        In the $\Gamma$ plane, find the circle of all loads with normalized conductance
        $g = <<g>>$, and the circle of all loads with normalized susceptance $b = <<b>>$.
    """)
    from_y = Mobius(-1, 1, 1, 1)
    first, second = from_y(Circle.line(g, g + 1j)), from_y(Circle.line(1j * b, 1 + 1j * b))
    q.answer(CircleOf(), (first.center, first.radius), part="conductance")
    q.slip("y-for-z", (-first.center, first.radius))
    q.slip(
        "center-to-center",
        (from_y(g), first.radius),
        "This center is the load $y = g$, which lies on the circle. Where else does the circle "
        "cross the axis?",
    )
    q.answer(CircleOf(), (second.center, second.radius), part="susceptance")
    q.slip("y-for-z", (-second.center, second.radius))
    q.slip(
        "conjugate",
        (second.center.conjugate(), second.radius),
        "This looks like the impedance grid flipped from left to right. Half a turn swaps top "
        "and bottom too.",
    )
    q.hint(r"Write $\Gamma$ in terms of $y = 1/z$. How does it differ from $(z-1)/(z+1)$?")
    q.step(r"$\Gamma = -(y-1)/(y+1)$: take the circles for $r = g$ and $x = b$, and turn them.")
    q.step("Center $-g/(g+1) = <<first.center>>$, and radius $1/(g+1) = <<first.radius>>$.")
    q.step("Center $-1 - j/b = <<second.center>>$, and radius $1/|b| = <<second.radius>>$.")


@problem("up-the-mast", "The antenna up the mast")
def up_the_mast(q: Draft) -> None:
    f = q.between("f", 140e6, 440e6, step=5e6)
    length, eps_r = q.between("length", 2, 6, step=0.05), q.pick("eps_r", [1.5, 2.1, 2.25])
    z_in = complex(q.between("r", 15, 120), q.between("x", -60, 60))
    gamma_in = z_to_gamma(z_in, 50)
    q.require(0.26 < abs(gamma_in) < 0.61)
    q.give(f=f, length=length, eps_r=eps_r, z_in=z_in, z0=50)
    q.prompt(r"""
        An antenna is fed through $<<length:m>>$ of lossless 50 Ω cable with
        $\varepsilon_r = <<eps_r>>$. At the foot of the mast you measure $<<z_in:ohm>>$, at
        $<<f:MHz>>$. Find the impedance of the antenna itself. Use $c = 299\,792\,458$ m/s.
    """)
    in_air = length * f / SPEED_OF_LIGHT
    wavelengths = in_air * math.sqrt(eps_r)
    z_load = _seen_through(z_in, 50, -wavelengths)
    q.answer(Impedance(50, tol=0.02), z_load)
    q.slip(
        "wrong-way",
        _seen_through(z_in, 50, wavelengths),
        "This looks like a turn toward the source. You are at the source end already: which way "
        "is the antenna?",
    )
    q.slip("one-way", _seen_through(z_in, 50, -wavelengths / 2))
    q.slip("free-space-wavelength", _seen_through(z_in, 50, -in_air))
    q.picture(
        lambda answer: _chart(
            {"measured": gamma_in, "your answer": z_to_gamma(answer, 50)},
            "The antenna must lie on the dashed circle.",
            abs(gamma_in),
        )
    )
    q.hint(r"How many wavelengths long is the cable? Whole half waves do not count.")
    q.hint("Toward the source is clockwise. You are going toward the load.")
    rest, gamma = wavelengths % 0.5, z_to_gamma(z_load, 50)
    turn = 720 * rest
    q.step(r"The cable is $\ell f\sqrt{\varepsilon_r}/c = <<wavelengths>>$ wavelengths long.")
    q.step(r"Without its half waves that is $<<rest:wavelengths>>$, a turn of $<<turn:deg>>$.")
    q.step(r"Turn $<<gamma_in:polar>>$ counterclockwise, to $\Gamma_L = <<gamma:polar>>$.")
    q.step(r"Then $Z_L = Z_0(1 + \Gamma_L)/(1 - \Gamma_L)$.")


@problem("reactance-budget", "How much reactance can you afford?")
def reactance_budget(q: Draft) -> None:
    z0, limit = q.pick("z0", [50, 75]), q.between("limit", 1.5, 3, step=0.1)
    r_load = q.between("r_load", 25, 150)
    r = r_load / z0
    q.require(1.13 / limit < r < 0.89 * limit and abs(r - 1) > 0.11)
    q.give(z0=z0, r_load=r_load, vswr=limit)
    q.prompt(r"""
        A transmitter on a $<<z0:ohm>>$ line shuts down if the VSWR exceeds $<<limit>>$. Its
        antenna has a resistance of $<<r_load:ohm>>$, and a reactance $X$ that drifts with the
        weather. Find the largest $|X|$ that keeps it on the air.
    """)
    size = (limit - 1) / (limit + 1)
    allowed = Mobius.smith().inverse()(Circle(0, size))
    center, radius = allowed.center.real, allowed.radius
    x = math.sqrt(radius**2 - (r - center) ** 2)
    q.answer(Real("ohm"), x * z0)
    q.slip("still-normalized", x)
    q.slip(
        "magnitude-as-vswr",
        z0 * math.sqrt(limit**2 - r**2),
        r"This looks like $|z| = \text{VSWR}$. That holds only on the real axis.",
    )
    q.slip(
        "top-of-the-circle",
        radius * z0,
        "This is the most reactance that any load may have. Does your resistance allow it?",
    )
    q.hint("The allowed loads fill a disc on the chart. What do they fill in the $z$ plane?")
    q.hint("That disc's diameter lies on the real axis. Which two resistances have this VSWR?")
    q.step(r"In the $z$ plane the limit is a circle through $1/<<limit>>$ and $<<limit>>$.")
    q.step("So its center is $<<center>>$, and its radius is $<<radius>>$.")
    q.step("It meets the line $r = <<r>>$ at $|x| = <<x>>$, by Pythagoras. Multiply by $Z_0$.")


@problem("reach-the-center", "Reach the center")
def reach_the_center(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75])
    z_load = complex(q.between("r", 10, 250, step=2), q.between("x", -150, 150, step=5))
    gamma = z_to_gamma(z_load, z0)
    q.require(0.36 < abs(gamma) < 0.69 and abs(z_load.real / z0 - 1) > 0.29)
    q.give(z_load=z_load, z0=z0)
    q.prompt(r"""
        A load of $<<z_load:ohm>>$ ends a $<<z0:ohm>>$ line. You may cut the line anywhere within
        half a wavelength of the load, and put one reactance in series there. Choose the distance
        and the reactance so that the source sees $|\Gamma| < 0.05$.
    """)

    def result(wavelengths: float, reactance: float) -> complex:
        return complex(z_to_gamma(_seen_through(z_load, z0, wavelengths) + 1j * reactance, z0))

    def judge(design: Any) -> tuple[bool, str]:
        if not 0 <= design.wavelengths <= 0.5:
            return False, "The distance must be between 0 and 0.5 wavelengths."
        at_cut = _seen_through(z_load, z0, design.wavelengths)
        size = abs(result(design.wavelengths, design.reactance))
        remark = r"At your cut the load looks like $<<at_cut:ohm>>$, and the source sees "
        return size < 0.05, q.text(remark + r"$|\Gamma| = <<size:.3f>>$.")

    def picture(design: Any) -> Any:
        points = {
            "at the cut": move_toward_source(gamma, wavelengths=design.wavelengths),
            "with the reactance": result(design.wavelengths, design.reactance),
        }
        return _chart(points, "A series reactance cannot change r.", abs(gamma))

    crossing = max(Circle(0, abs(gamma)).intersections(Circle(0.5, 0.5)), key=lambda g: g.imag)
    wavelengths = float(np.angle(gamma / crossing) / (4 * np.pi) % 0.5)
    q.require(0.011 < wavelengths < 0.489)
    x = gamma_to_z(crossing, 1).imag
    form = {"wavelengths": Real("wavelengths"), "reactance": Real("ohm")}
    q.answer(Design(judge, form=form), {"wavelengths": wavelengths, "reactance": -x * z0})
    q.slip(
        "sign",
        {"wavelengths": wavelengths, "reactance": x * z0},
        "The place is right. But this reactance doubles the one that is there.",
        when=lambda d: abs(result(d.wavelengths, -d.reactance)) < 0.05,
    )
    q.slip(
        "still-normalized",
        {"wavelengths": wavelengths, "reactance": -x},
        when=lambda d: abs(result(d.wavelengths, d.reactance * z0)) < 0.05,
    )
    q.slip(
        "wrong-way",
        {"wavelengths": 0.5 - wavelengths, "reactance": -x * z0},
        when=lambda d: abs(result(-d.wavelengths, d.reactance)) < 0.05,
    )
    q.picture(picture)
    q.hint("A series reactance moves a load along its $r$ circle. Which one holds the center?")
    q.hint(r"Turn clockwise until you meet it. On that circle, $\cos\angle\Gamma = |\Gamma|$.")
    q.step(r"The line turns $\Gamma_L = <<gamma:polar>>$ clockwise, keeping its size.")
    q.step(r"It meets $r = 1$ at $<<crossing:polar>>$, after $<<wavelengths:wavelengths>>$.")
    q.step("There $x = <<x>>$, so add $-xZ_0$. The crossing in the lower half works as well.")


@problem("unmarked-line", "An unmarked line")
def unmarked_line(q: Draft) -> None:
    truth = q.between("z0", 35, 125)
    z_load = complex(q.between("r", 15, 200, step=5), q.between("x", -100, 100, step=5))
    seen = _seen_through(z_load, truth, q.between("wavelengths", 0.06, 0.44, step=0.01))
    z_in = complex(np.round(seen, 1))
    gap = z_load.real - z_in.real
    q.require(abs(gap) > 20.05 and 0.26 < abs(z_to_gamma(z_load, truth)) < 0.61)
    q.give(z_load=z_load, z_in=z_in)
    q.prompt(r"""
        You find a piece of lossless line with no markings. You know neither its length nor its
        impedance. Ended in $<<z_load:ohm>>$, it shows $<<z_in:ohm>>$ at its input. Find its
        characteristic impedance $Z_0$, and the VSWR on it.
    """)
    center = (abs(z_load) ** 2 - abs(z_in) ** 2) / (2 * gap)
    radius = abs(z_load - center)
    least, most = center - radius, center + radius
    z0 = math.sqrt(least * most)
    q.answer(Real("ohm"), z0, part="z0", weight=2)
    q.slip("center-to-center", center, "This is the center of the circle in the $Z$ plane. Does "
           "the chart's center go there?")  # fmt: skip
    q.slip("quarter-wave", math.sqrt(abs(z_load * z_in)), "This would hold for a quarter wave, "
           "but you do not know the length.")  # fmt: skip
    q.answer(Real(rel=0.02), most / z0, part="vswr")
    q.slip("squared", most / least, "This is the largest resistance over the smallest. How does "
           "each of them compare with $Z_0$?")  # fmt: skip
    q.slip("reciprocal", z0 / most)
    if abs(z0 - 50) > 15:
        on_fifty = vswr(z_to_gamma(z_load, 50))
        q.slip("fifty-ohms", on_fifty, "This is the load's VSWR on a 50 Ω line. Is this one 50 Ω?")
    q.hint("In the $Z$ plane, both impedances lie on one circle with its center on the real axis.")
    q.hint(r"That circle crosses the axis at $Z_0/\text{VSWR}$ and at $Z_0 \cdot \text{VSWR}$.")
    q.step(r"The real point equally far from both impedances is $<<center:ohm>>$.")
    q.step("The circle about it crosses the axis at $<<least:ohm>>$ and $<<most:ohm>>$.")
    q.step(r"Their product is $Z_0^2$, and their ratio is $\text{VSWR}^2$.")
