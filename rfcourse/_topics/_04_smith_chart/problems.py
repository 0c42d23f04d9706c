"""Building the Smith chart."""

import cmath
import math
from typing import Any

import numpy as np

from rfcourse.geometry import Circle, Mobius
from rfcourse.homework.authoring import CircleOf, Design, Draft, Dragged, Impedance, Real, problem
from rfcourse.networks import SPEED_OF_LIGHT, gamma_to_z, move_toward_source, vswr, z_to_gamma

from ..drafting import wrong_values


def _chart(points: dict[str, complex], note: str = "", circle: float = 0) -> Any:
    from rfcourse.explore.authoring import Dot, Mark, Rim, Scene, smith_chart

    marks: list[Mark] = []
    if circle:
        marks.append(Rim(Circle(0, circle), "muted", width=1, dash="dashed"))
    for (label, gamma), color in zip(points.items(), ("load", "input"), strict=False):
        marks.append(Dot(gamma, color, label=label))
    return Scene([smith_chart("chart", marks, include=list(points.values()))], note=note)


def _seen_through(z: complex, z0: float, wavelengths: float) -> complex:
    return complex(gamma_to_z(move_toward_source(z_to_gamma(z, z0), wavelengths=wavelengths), z0))


@problem("read-the-chart", "Read the chart", version=2)
def read_the_chart(q: Draft) -> None:
    z0 = q.pick("z0", [25, 50, 75, 100, 300])
    # Even steps in the logarithm spread a class's VSWRs evenly over a relative tolerance.
    size = math.tanh(q.between("log-vswr", 0.3, 1.9, step=0.02) / 2)
    near = gamma_to_z(cmath.rect(size, math.radians(q.between("angle", 0, 355, step=5))), 1)
    step = 0.1 if max(near.real, abs(near.imag)) < 1.05 else 0.2
    z = complex(*(round(step * round(part / step), 1) for part in (near.real, near.imag)))
    q.require(0.15 < z.real < 2.1 and 0.15 < abs(z.imag) < 2.1)
    q.require(max(z.real, 1 / z.real) < 0.89 * vswr(z_to_gamma(z, 1)))
    q.give(z0=z0)
    q.prompt(r"""
        This chart is drawn for $Z_0 = <<z0:ohm>>$. The marked load lies where two lines of the
        grid cross. Read off its impedance, and find its VSWR to within 5%. The fine lines are
        0.05 apart where $r$ and $|x|$ are both below 0.5, then 0.1 apart up to 1, and 0.2 up to 2.
    """)
    _read_the_chart(q, z, z0, vswr_within=0.05)


@problem("read-the-chart", "Read the chart")
def read_the_chart_1(q: Draft) -> None:
    z0 = q.pick("z0", [25, 50, 75, 100, 300])
    z = complex(q.between("r", 0.2, 1.6, step=0.1), q.between("x", -1.6, 1.6, step=0.1))
    gamma = z_to_gamma(z, 1)
    q.require(abs(z.imag) > 0.25 and abs(gamma) < 0.67)
    q.give(z0=z0, gamma=complex(np.round(gamma, 3)))
    q.prompt(r"""
        This chart is drawn for $Z_0 = <<z0:ohm>>$. Read off the impedance of the marked load,
        as closely as the grid allows, and find its VSWR to within 10%.
    """)
    q.prompt("`p.given.gamma` holds the dot's position, to check your reading by.", paper=False)
    _read_the_chart(q, z, z0, vswr_within=0.1)


def _read_the_chart(q: Draft, z: complex, z0: float, vswr_within: float) -> None:
    gamma, arc, half = z_to_gamma(z, 1), abs(z.imag), "upper" if z.imag > 0 else "lower"
    q.figure(
        lambda: _chart({"load": gamma}),
        q.text(
            "A Smith chart. The load is in its <<half>> half, on the circle that crosses the "
            "axis at <<z.real>> and the arc that meets the rim at <<arc>>."
        ),
    )
    z_load, size, ratio = z * z0, abs(gamma), vswr(gamma)
    q.answer(Impedance(z0, tol=0.04, figures=2), z_load, part="z_load")
    q.slip("still-normalized", z)
    q.slip("conjugate", z_load.conjugate(), "Check the sign. Which half of the chart is inductive?")
    q.slip("y-for-z", z0 / z, "This is the point half a turn away, where you would read the "
           "admittance. What does the grid say at the load itself?")  # fmt: skip

    def reading(conjugate: bool = False, r_for_x: bool = False, fifty_ohms: bool = False,
                x_normalized: bool = False, position_for_z: bool = False) -> complex:  # fmt: skip
        read = complex(arc, math.copysign(z.real, z.imag)) if r_for_x else z
        read = (gamma if position_for_z else read) * (50 if fifty_ohms else z0)
        return complex(
            read.real, read.imag * (-1 if conjugate else 1) / (z0 if x_normalized else 1)
        )

    q.slips(
        reading,
        r_for_x="This has $r$ and $x$ changing places. Which of them do the whole circles show?",
        fifty_ohms="This is right on a chart for 50 Ω. What is this one drawn for?",
        x_normalized="The reactance looks normalized. Did you multiply it by $Z_0$ too?",
        position_for_z=r"This is $Z_0$ times the dot's position, $\Gamma$. What does the grid say?",
    )

    def nearby(answer: complex) -> bool:
        return abs(z_to_gamma(answer, z0) - gamma) < 0.125 or abs(answer / z0 - z) < 0.15

    q.slip("grid-line", gamma_to_z(gamma * (1 + 0.1 / size), z0), "This is near the load, but "
           "looks a line or so off. Count the fine lines from a labeled one: how much is each "
           "worth, in that part of the chart?", when=nearby, redraw=False)  # fmt: skip
    q.picture(lambda answer: _chart({"load": gamma, "your answer": z_to_gamma(answer, z0)}))
    q.answer(Real(rel=vswr_within, figures=2), ratio, part="vswr")
    q.follows(lambda z_load: vswr(z_to_gamma(z_load, z0)))
    q.slip("reciprocal", 1 / ratio, "A VSWR is never below 1. Try the other side of the center.")
    q.slip("gamma-for-vswr", size, r"This looks like $|\Gamma|$, the distance from the center.")
    wrong_values(
        q,
        r_for_vswr=(z.real, "This looks like the load's own $r$. Which circle do you follow "
         "to the axis: that of the grid, or one about the center?"),
        one_over_r=(1 / z.real, "This looks like $1/r$, which is the VSWR only on the left half "
         "of the axis. Does the load's reactance reflect too?"),
        size_of_z=(abs(z), "This looks like $|z|$, which is the VSWR only on the right half of "
         "the axis. How do you get the load there?"),
        power_for_amplitude=(vswr(size**2), r"This looks like $|\Gamma|^2$ in the formula. Is "
         "the VSWR a ratio of powers?"),
        in_ohms=(ratio * z0, "This is the largest resistance on the line. Has a VSWR a unit?"),
    )  # fmt: skip
    q.hint("Follow the load's circle to the axis for $r$, and its arc to the rim for $x$.")
    q.hint("Swing the load about the center to the axis on the right, or work it out from $z$.")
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

    def placed(part_by_part: bool = False, conjugate: bool = False, fifty_ohms: bool = False,
               mirrored: bool = False, y_for_gamma: bool = False, not_normalized: bool = False,
               millisiemens: bool = False) -> complex:  # fmt: skip
        own = y_load * (1 if not_normalized else 50 if fifty_ohms else z0)
        own = (own.conjugate() if conjugate != mirrored else own) * (1000 if millisiemens else 1)
        if y_for_gamma or mirrored:
            return gamma_to_z(own, z0) if y_for_gamma else z0 * own
        return z0 * (1 / own.real - 1j / own.imag if part_by_part else 1 / own)

    q.slips(
        placed,
        part_by_part="This inverts $G$ and $B$ one at a time. How do you invert a complex number?",
        fifty_ohms="This is the place on a chart for 50 Ω. What is this one drawn for?",
        mirrored="This is $y$ flipped from left to right. Does half a turn do only that?",
        y_for_gamma=r"This plots $y$ as if it were $\Gamma$. Where is it on the curved grid?",
        not_normalized="This is almost an open. Did you multiply $Y$ by $Z_0$?",
        millisiemens="This is almost a short. Did you turn millisiemens into siemens?",
    )
    q.hint("An admittance is normalized by multiplying it by $Z_0$.")
    q.hint("Find $y$ on the grid as if it were $z$. How do you get from there to $1/y$?")
    z = 1 / y
    q.step("Normalize: $y = YZ_0 = <<y>>$.")
    q.step(
        r"Half a turn from that point of the grid is $z = <<z>>$, or $\Gamma = <<gamma:polar>>$."
    )


_IMPEDANCE_GRID = (
    r"This is the circle of the impedance grid. What does going from $z$ to $y$ do to $\Gamma$?"
)


def _half_right(q: Draft, circle: Circle) -> None:
    """Replies for a circle of the admittance grid with only its center or its radius right."""
    center, radius = circle.center, circle.radius
    q.slip("center-only", (center, 2 * radius), "The center is right, but not the radius. Does "
           "your circle pass through the short?", when=lambda c: abs(c.center - center) < 0.01,
           redraw=False)  # fmt: skip
    q.slip("radius-only", (center + 3, radius), "The radius is right, but not the center. Does "
           "your circle pass through the short?", when=lambda c: abs(c.radius - radius) < 0.01,
           redraw=False)  # fmt: skip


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
    q.slip("y-for-z", (-first.center, first.radius), _IMPEDANCE_GRID)
    q.slip(
        "center-to-center",
        (from_y(g), first.radius),
        "This center is the load $y = g$, which lies on the circle. Where else does the circle "
        "cross the axis?",
    )
    wrong_values(
        q,
        resistance_circle=((1 / (1 + g), g / (1 + g)), "This is the circle $r = 1/g$. Is "
         "$r = 1/g$ for a load that has reactance too?"),
        center_for_radius=((-1 / (1 + g), g / (1 + g)), "This has the center's distance and "
         "the radius changing places. How large must the circle $g = 0$ be?"),
    )  # fmt: skip
    _half_right(q, first)
    q.answer(CircleOf(), (second.center, second.radius), part="susceptance")
    q.slip("y-for-z", (-second.center, second.radius), _IMPEDANCE_GRID)
    q.slip(
        "conjugate",
        (second.center.conjugate(), second.radius),
        "This looks like the impedance grid flipped from left to right. Half a turn swaps top "
        "and bottom too.",
    )
    wrong_values(
        q,
        through_the_open=((1 - 1j / b, 1 / abs(b)), "This is the circle $x = -b$. Through which "
         "load do all circles of constant $b$ pass: the open, or the short?"),
        reactance_circle=((1 - 1j * b, abs(b)), "This is the circle $x = -1/b$. Is $x = -1/b$ "
         "for a load that has resistance too?"),
        reciprocal=((-1 - 1j * b, abs(b)), "This has $b$ where $1/b$ belongs. How large must "
         "the circle $b = 0$ be?"),
        negative_radius=((second.center, 1 / b), "Can a radius be less than zero?"),
    )  # fmt: skip
    _half_right(q, second)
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

    def antenna(wrong_way: bool = False, one_way: bool = False, free_space_wavelength: bool = False,
                still_normalized: bool = False) -> complex:  # fmt: skip
        turns = (in_air if free_space_wavelength else wavelengths) / (2 if one_way else 1)
        return _seen_through(z_in, 50, turns if wrong_way else -turns) / (
            50 if still_normalized else 1
        )

    def otherwise(no_cable: bool = False, no_root: bool = False, faster: bool = False,
                  stopped_at_gamma: bool = False, gamma_sign: bool = False) -> Any:  # fmt: skip
        turns = (
            0 if no_cable else in_air * eps_r ** ((1 if no_root else 0.5) * (-1 if faster else 1))
        )
        z = _seen_through(z_in, 50, (0.25 if gamma_sign else 0) - turns)
        return z_to_gamma(z, 50) if stopped_at_gamma else z

    q.slips(antenna)
    q.slips(
        otherwise,
        no_cable="This is what you measured. Is the cable a whole number of half waves?",
        no_root=r"This looks like $\varepsilon_r$ where its root belongs. How fast is the wave?",
        faster="This looks like a wavelength that the plastic makes longer. Is a wave faster in "
        "there, or slower?",
        stopped_at_gamma=r"This looks like the antenna's $\Gamma$. What impedance is that?",
        gamma_sign=r"This is half a turn out: $-\Gamma$ in one of your formulas, or a quarter wave "
        "dropped from the length. Does a short give $-1$, and which lengths change nothing?",
    )
    q.slip(
        "wrong-turn",
        _seen_through(z_load, 50, 0.125),
        "This is on the right circle, but turned by the wrong angle. How many wavelengths is the "
        r"cable, and is your $2\beta\ell$ in radians?",
        when=lambda z: (
            abs(abs(z_to_gamma(z, 50)) - abs(gamma_in)) < 0.01
            and abs(z_to_gamma(z, 50) - z_to_gamma(z_load, 50)) > 0.06
        ),
        redraw=False,
    )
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

    def largest(still_normalized: bool = False, fifty_ohms: bool = False,
                amplitude_for_power: bool = False, numerator_only: bool = False,
                no_root: bool = False) -> float:  # fmt: skip
        line, share = 50 if fifty_ohms else z0, size if amplitude_for_power else size**2
        square = share * (r_load + line) ** 2 - (r_load - line) ** 2
        square /= (1 if numerator_only else 1 - share) * (line**2 if still_normalized else 1)
        return square if no_root else math.sqrt(square)

    q.slips(
        largest,
        fifty_ohms="This is right on a 50 Ω line. Is this one 50 Ω?",
        amplitude_for_power=r"This squares the sizes of $Z \pm Z_0$, but not $|\Gamma|$. Did both "
        "sides get squared?",
        numerator_only=r"This has $X$ in the numerator of $\Gamma$ only. What about $Z + Z_0$?",
        no_root="This looks like $X^2$. Is a root still to be taken?",
    )
    for name, value, reply in (
        ("matched-resistance", (limit - 1) / math.sqrt(limit), "This would be right if the "
         "resistance were $Z_0$. Has yours not used up some of the budget?"),
        ("added-to-r", limit - r, "This adds $X$ to $R$ like another resistance. In which "
         "direction does a reactance move $z$?"),
        ("both-sides", 2 * x, "This is the whole range, from $-X$ to $+X$. What is asked for?"),
        ("pythagoras-sign", math.hypot(radius, r - center), "This is more than the circle's "
         "radius in the $z$ plane. Which side of your triangle is the hypotenuse?"),
        ("stopped-at-gamma", size / z0, r"This is the largest $|\Gamma|$. Which $X$ gives it?"),
    ):  # fmt: skip
        q.slip(name, value * z0, reply, redraw=False)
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

    def slips_toward(target: complex) -> None:
        def design(wrong_way: bool = False, one_way: bool = False, sign: bool = False,
                   still_normalized: bool = False, scale_reading: bool = False) -> Any:  # fmt: skip
            load = -1 if scale_reading else gamma
            turn = np.angle(target / load if wrong_way else load / target) % (2 * np.pi)
            there = gamma_to_z(target, 1 if still_normalized else z0).imag
            distance = turn / (2 * np.pi if one_way else 4 * np.pi) % 0.5
            return {"wavelengths": distance, "reactance": there if sign else -there}

        q.slips(
            design,
            sign="This reactance doubles the one that is there. What would cancel it?",
            scale_reading="This looks like the rim's scale at the crossing. Where does it read 0, "
            "and what does it read at the load?",
        )

    def cut_at(design: Any) -> complex:
        return _seen_through(z_load, z0, design.wavelengths) / z0

    slips_toward(crossing)
    slips_toward(crossing.conjugate())
    for name, distance, reactance, when, reply in (
        ("load-reactance", wavelengths, -z_load.imag,
         lambda d: abs(d.reactance + z_load.imag) < 0.5,
         "This cancels the load's own reactance. What has the line made of the load, at the cut?"),
        ("right-place", wavelengths, -x * z0 / 2, lambda d: abs(cut_at(d).real - 1) < 0.04,
         "The place is right. Which reactance cancels the one that you find there?"),
        ("g-circle", (wavelengths + 0.25) % 0.5, -x * z0,
         lambda d: abs((1 / cut_at(d)).real - 1) < 0.04,
         "This cut is on the circle $g = 1$, as for a shunt part. Which kind is yours?"),
        ("real-point", np.angle(gamma) / (4 * np.pi) % 0.5, 0, lambda d: abs(cut_at(d).imag) < 0.04,
         "The impedance is real at this cut, but not $Z_0$. Can a reactance change its real part?"),
    ):  # fmt: skip
        example = {"wavelengths": distance, "reactance": reactance}
        q.slip(name, example, reply, when=when, redraw=False)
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
    for name, value, reply in (
        ("real-parts", math.sqrt(z_load.real * z_in.real), "This is the quarter-wave rule on the "
         "two resistances. Do you know the length, and may you drop the reactances?"),
        ("mean", (z_load.real + z_in.real) / 2, "This is the mean of the two resistances. What "
         "does a lossless line keep the same at both ends?"),
        ("radius", radius, "This is the circle's radius. Where does it cross the real axis?"),
        ("crossing", most, "This is the largest resistance on the line. What is the smallest?"),
        ("crossing", least, "This is the smallest resistance on the line. What is the largest?"),
        ("no-root", z0**2, "This looks like $Z_0^2$. Is a root still to be taken?"),
        ("fifty-ohms", 50, r"Many lines are 50 Ω. Would both ends then have the same $|\Gamma|$?"),
    ):  # fmt: skip
        q.slip(name, value, reply, redraw=False)
    q.slips(lambda quarter_wave=False: cmath.sqrt(z_load * z_in).real if quarter_wave else z0)
    q.answer(Real(rel=0.02), most / z0, part="vswr")
    q.follows(lambda z0: vswr(z_to_gamma(z_load, z0)))
    q.follows(lambda z0: vswr(z_to_gamma(z_in, z0)))
    q.follows(lambda z0: most / z0)
    q.follows(lambda z0: z0 / least)
    q.slip("squared", most / least, "This is the largest resistance over the smallest. How does "
           "each of them compare with $Z_0$?")  # fmt: skip
    q.slip("reciprocal", z0 / most, "A VSWR is never below 1. Is your ratio upside down?")
    if abs(z0 - 50) > 15:
        on_fifty = vswr(z_to_gamma(z_load, 50))
        q.slip("fifty-ohms", on_fifty, "This is the load's VSWR on a 50 Ω line. Is this one 50 Ω?")
    size = radius / (center + z0)
    wrong_values(
        q,
        gamma_for_vswr=(size, r"This looks like $|\Gamma|$. What VSWR is that?"),
        size_of_z=(max(abs(z_load) / z0, z0 / abs(z_load)), "This compares $|Z_L|$ with $Z_0$. "
         "For which loads is that the VSWR?"),
        real_part=(max(z_load.real / z0, z0 / z_load.real), "This uses the load's resistance "
         "alone. Does a reactance reflect too?"),
        power_for_amplitude=(vswr(size**2), r"This looks like $|\Gamma|^2$ in the formula. Is "
         "the VSWR a ratio of powers?"),
    )  # fmt: skip
    q.hint("In the $Z$ plane, both impedances lie on one circle with its center on the real axis.")
    q.hint(r"That circle crosses the axis at $Z_0/\text{VSWR}$ and at $Z_0 \cdot \text{VSWR}$.")
    q.step(r"The real point equally far from both impedances is $<<center:ohm>>$.")
    q.step("The circle about it crosses the axis at $<<least:ohm>>$ and $<<most:ohm>>$.")
    q.step(r"Their product is $Z_0^2$, and their ratio is $\text{VSWR}^2$.")
