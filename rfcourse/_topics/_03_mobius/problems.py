"""Circles go to circles."""

import cmath
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from rfcourse.geometry import Circle, Mobius, cross_ratio
from rfcourse.homework.authoring import (
    Choice,
    CircleOf,
    Complex,
    Design,
    Draft,
    Dragged,
    Impedance,
    Matrix,
    Real,
    problem,
)

from ..drafting import wrong_values

_FLIP = Mobius(0, 1, 1, 0)
_SIDES = {
    "inside": r"Is the pole in the disc? Where does the pole go?",
    "outside": r"The outside holds $\infty$. Does any point of the disc go there?",
}


def _point(q: Draft, name: str, reach: float, step: float) -> complex:
    x, y = (q.between(f"{name}-{part}", -reach, reach, step=step) for part in ("re", "im"))
    return complex(x, y)


def _shift(amount: complex) -> Mobius:
    return Mobius(1, amount, 0, 1)


@problem("pole-and-back", "To infinity and back")
def pole_and_back(q: Draft) -> None:
    a, b, c, d, w = (_point(q, name, 4, 1) for name in "abcdw")
    q.require(all([a, b, c, d, w]) and abs(a * d - b * c) > 1.5)
    q.require(bool(a - c * w) and bool(d * w - b) and bool(c * w + d) and bool(a + c * w))
    q.give(a=a, b=b, c=c, d=d, w=w)
    q.prompt(r"""
        A map $w = (az + b)/(cz + d)$ has $a = <<a>>$, $b = <<b>>$, $c = <<c>>$ and $d = <<d>>$.
        Find its pole, the image of $z = \infty$, and the point $z$ that goes to $w = <<w>>$.
    """)
    mapping = Mobius(a, b, c, d)
    pole, far, z = mapping.pole, mapping(np.inf), mapping.inverse()(w)
    q.answer(Complex(), pole, part="pole")
    q.slip("sign", -pole, "Check the sign. Put your point into $cz + d$: do you get zero?")
    q.slip("zero-for-pole", -b / a, r"That point goes to 0. Which one goes to $\infty$?")
    wrong_values(
        q,
        reciprocal=(-c / d, "This is upside down. Put it into $cz + d$: do you get zero?"),
        no_c=(-d, "This solves $z + d = 0$. Where is $c$?"),
        image_of_infinity=(far, r"That is where $\infty$ goes. Which point goes to $\infty$?"),
        no_conjugate=(-d * c / abs(c) ** 2, "The size is right, but the angles were added. To "
         "divide by $c$, what do you multiply above and below by?"),
    )  # fmt: skip
    q.answer(Complex(), far, part="image_of_infinity")
    q.slip("image-of-zero", b / d, "That is the image of 0. Which terms win when $z$ is huge?")
    q.slip("reciprocal", 1 / far)
    wrong_values(
        q,
        pole=(pole, r"That point goes to $\infty$. Where does $\infty$ itself go?"),
        stays_infinite=(math.inf, "The numerator grows without end. Does the denominator too?"),
        vanishes=(0, "The denominator grows without end. Does the numerator too?"),
        wrong_pair=(a / d, "This is $a/d$. Which term of the denominator wins for huge $z$?"),
        no_conjugate=(a * c / abs(c) ** 2, "The size is right, but the angles were added. To "
         "divide by $c$, what do you multiply above and below by?"),
    )  # fmt: skip
    q.answer(Complex(), z, part="z")
    q.slip("forward", mapping(w), "This sends the given point forward. You need to go back.")
    q.slip(
        "inverse-signs",
        (d * w + b) / (c * w + a),
        "This looks like two lost minus signs. Solve $w(cz + d) = az + b$ for $z$ again.",
    )

    def solved(b_sign: bool = False, c_sign: bool = False, not_swapped: bool = False,
               transposed: bool = False, one_over: bool = False, no_denominator: bool = False,
               ) -> complex:  # fmt: skip
        if one_over or no_denominator:
            return (c * w + d) / (a * w + b) if one_over else (w - b) / a
        (top, bottom), (up, down) = (
            (a, d) if not_swapped else (d, a),
            (c, b) if transposed else (b, c),
        )
        return (top * w + (up if b_sign else -up)) / (bottom + (down if c_sign else -down) * w)

    q.slips(
        solved,
        b_sign="This has the wrong sign on $b$. What happens to a term that changes sides?",
        c_sign="This has the wrong sign on $cw$. What happens to a term that changes sides?",
        not_swapped="This leaves $a$ and $d$ in their places. Which of them multiplies $w$ in "
        "$w(cz + d) = az + b$?",
        transposed="This has $b$ and $c$ changing places. Which of them multiplies $wz$?",
        one_over="This is one over the map. Does that undo it? Solve for $z$.",
        no_denominator="This solves $w = az + b$. Where is the denominator?",
    )
    q.hint("A fraction is infinite where its denominator vanishes.")
    q.hint("For the last part, multiply out $w(cz + d) = az + b$ and collect the terms in $z$.")
    q.step("The denominator vanishes at $z = -d/c = <<pole>>$.")
    q.step("For huge $z$, the constants do not count: $w = a/c = <<far>>$.")
    q.step("Solving for $z$ gives $z = (dw - b)/(-cw + a) = <<z>>$.")


@problem("chain", "From load to reflection in one map")
def chain(q: Draft) -> None:
    y_shunt = 1j * q.between("b", -2, 2, step=0.1)
    z_series = complex(q.between("r", 0.1, 0.9, step=0.1), q.between("x", -2, 2, step=0.1))
    q.require(abs(y_shunt) > 0.25)
    q.give(y_shunt=y_shunt, z_series=z_series)
    q.prompt(r"""
        A normalized admittance $<<y_shunt>>$ is connected straight across a load $z$. A normalized
        impedance $<<z_series>>$ is then put in series with the pair. The reflection coefficient of
        the whole is $\Gamma_\text{in} = (az + b)/(cz + 1)$. Find the list $[a, b, c]$.
    """)

    def scaled(mapping: Mobius) -> Any:
        return mapping.matrix.ravel()[:3] / mapping.d

    smith, shunt, series = Mobius.smith(), _FLIP @ _shift(y_shunt) @ _FLIP, _shift(z_series)
    whole = smith @ series @ shunt
    q.answer(Matrix(3, Complex(rel=0.01, tol=0.005)), scaled(whole))
    q.slip(
        "wrong-order",
        scaled(smith @ shunt @ series),
        "This looks like the series part next to the load. Which part does the load meet first, "
        "and on which side of the product does that one go?",
    )
    q.slip(
        "no-flip",
        scaled(smith @ series @ _shift(y_shunt)),
        "This looks like an admittance added to an impedance. Flip first, and flip back after.",
    )
    q.slip(
        "stopped-at-z",
        scaled(series @ shunt),
        r"This looks like the input impedance. One more map turns it into $\Gamma_\text{in}$.",
    )
    q.slip(
        "backward-product",
        scaled(shunt @ series @ smith),
        "This looks like the matrices multiplied from left to right. On which side does the map "
        "that acts first go?",
    )
    q.slip(
        "not-scaled",
        whole.matrix.ravel()[:3],
        "This looks like the right map, but its $d$ is not 1 yet. What may you do to all four "
        "coefficients?",
    )

    def product(wrong_order: bool = False, no_flip: bool = False, stopped_at_z: bool = False,
                backward_product: bool = False, not_scaled: bool = False,
                no_flip_back: bool = False, y_as_impedance: bool = False, gamma_sign: bool = False,
                gamma_to_z: bool = False, from_gamma: bool = False, transposed: bool = False,
                entry_by_entry: bool = False) -> Any:  # fmt: skip
        y = 1 / y_shunt if y_as_impedance else y_shunt
        across = [[1, y], [0, 1]] if no_flip else [[1, 0], [y, 1]]
        parts = [series.matrix, across[::-1] if no_flip_back else across]
        last = (
            [[1, 1], [-1, 1]] if gamma_to_z else [[-1, 1], [1, 1]] if gamma_sign else smith.matrix
        )
        factors = [np.eye(2) if stopped_at_z else last, *(parts[::-1] if wrong_order else parts)]
        factors += [[[1, 1], [-1, 1]]] if from_gamma else []
        ordered = np.array(factors[::-1] if backward_product else factors)
        total = ordered.prod(axis=0) if entry_by_entry else np.linalg.multi_dot(list(ordered))
        return (total.T if transposed else total).ravel()[:3] / (1 if not_scaled else total[1, 1])

    q.slips(
        product,
        no_flip_back="This adds the series impedance to an admittance. Did you flip back?",
        y_as_impedance="This treats the shunt part as an impedance. Which is it given as?",
        gamma_sign=r"This gives $-\Gamma_\text{in}$. What must your last map do to a short?",
        gamma_to_z=r"Your last map looks like the one from $\Gamma$ to $z$. Which way do you go?",
        from_gamma=r"This is the map from the load's $\Gamma$. Which variable is asked for?",
        transposed="This has $b$ and $c$ changing places. Which row is the numerator?",
        entry_by_entry="This multiplies the matrices entry by entry, as `*` does. Which product "
        "puts two maps in a row?",
    )
    q.hint(r"There are three maps: the shunt part, the series part, and $z \to \Gamma$.")
    q.hint("The shunt part $y$ sends $z$ to $z/(yz + 1)$. Multiply the matrices, then scale.")
    matrix, d = whole.matrix, whole.d
    q.step("The shunt part has rows $(1, 0)$ and $(y, 1)$; the series part, $(1, z_s)$, $(0, 1)$.")
    q.step(r"With the first on the right, (to $\Gamma$)(series)(shunt) $= <<matrix>>$.")
    q.step("Divide every entry by $d = <<d>>$.")


@problem("find-the-center", "Who goes to the center?")
def find_the_center(q: Draft) -> None:
    center, pole = _point(q, "center", 1, 0.1), _point(q, "pole", 2.6, 0.1)
    radius = q.between("radius", 1.2, 1.8, step=0.1)
    q.require(1.33 < abs(pole - center) / radius < 2.03)
    d = -pole
    q.give(center=center, radius=radius, d=d)
    q.prompt(r"""
        The map $w = 1/(z + d)$, with $d = <<d>>$, acts on the circle with center $<<center>>$ and
        radius $<<radius>>$. Drag the probe to the point $z$ that goes to the center of the image,
        to within 0.08. The $w$ plane is hidden.
    """)
    q.explorer(
        "mobius", a=0, b=1, c=1, d=d, center=center, radius=radius, probe=-2.75 - 2.75j,
        show_centers=False, show_fixed=False, panels=["z"], handles=["probe"], controls=[],
        readouts=["probe"], explain=False,
    )  # fmt: skip
    twin = Circle(center, radius).reflect(pole)
    q.answer(Dragged(probe=Complex(rel=0, tol=0.08, decimals=2)), twin)
    q.slip("center-to-center", center, "The old center goes off center. Which point is the new "
           r"center's inverse, and where did that one come from?")  # fmt: skip
    q.slip("pole", pole, r"The pole goes to $\infty$, the new center's inverse. One more step.")
    q.slip("far-side", 2 * center - twin, "The distance is right. But a point and its inverse lie "
           "on the same side of the center.")  # fmt: skip
    q.slip("no-conjugate", center + radius**2 / (pole - center), "The distance is right, but this "
           "is not on the ray to the pole. Did you leave out a conjugate?")  # fmt: skip

    def inverse(pole_sign: bool = False, radius_not_squared: bool = False,
                center_not_added: bool = False, about_the_origin: bool = False,
                on_the_rim: bool = False, mapped: bool = False) -> complex:  # fmt: skip
        middle = 0 if about_the_origin else center
        ray = (d if pole_sign else pole) - middle
        square = radius * (abs(ray) if on_the_rim else 1 if radius_not_squared else radius)
        point = (0 if center_not_added else middle) + square / ray.conjugate()
        return 1 / (point + d) if mapped else point

    q.slips(
        inverse,
        pole_sign="This takes $d$ for the pole. Where is $z + d$ zero?",
        radius_not_squared="This is on the right ray. What do the two distances multiply to?",
        center_not_added="This is the step from the center to the point. Where does it start?",
        about_the_origin="This inverts the pole in a circle about 0. Where is yours centered?",
        on_the_rim="This point is on the rim, so it goes to the rim. Where is the pole's inverse?",
        mapped="This looks like the new center itself, in the $w$ plane. Which $z$ goes there?",
    )
    q.hint(r"The new center and $\infty$ are an inverse pair. Which point goes to $\infty$?")
    q.hint("The distances of an inverse pair from the center multiply to $R^2$.")
    gap, near = abs(pole - center), abs(twin - center)
    q.step("The pole, $-d = <<pole>>$, is $<<gap>>$ from the center.")
    q.step("Its inverse is on the same ray, at a distance $R^2/<<gap>> = <<near>>$.")


@problem("image-of-a-disc", "A disc of impedances", version=2)
def image_of_a_disc(q: Draft) -> None:
    center = complex(q.between("re", -1.5, 1.5, step=0.1), q.between("im", -1.5, 1.5, step=0.1))
    size = q.between("radius", 0.6, 2.4, step=0.02)
    gap = abs(center + 1)
    q.require(gap > 0.43 and 0.33 < abs(gap - size) < 1.23 and center.imag != 0)
    smith = Mobius.smith()
    image_center = complex(np.round(smith(Circle(center, size)).center, 4))
    q.give(center=center, image_center=image_center)
    q.prompt(r"""
        As its bias changes, a transistor's normalized impedance $z$ can be anywhere in a disc
        with center $<<center>>$. The circle that bounds its $\Gamma = (z-1)/(z+1)$ has its center
        at $<<image_center:.4f>>$. Find the `radius` of the disc of impedances, the `image_radius`
        of that circle, and on which `side` of that circle the values of $\Gamma$ lie.
    """)
    twin = (1 + image_center) / (1 - image_center)

    def disc(not_mapped_back: bool = False, forward: bool = False, pole_sign: bool = False,
             no_root: bool = False, about_the_origin: bool = False) -> float:  # fmt: skip
        point = image_center if not_mapped_back else smith(image_center) if forward else twin
        middle = 0 if about_the_origin else center
        square = abs(point - middle) * abs((1 if pole_sign else -1) - middle)
        return square if no_root else math.sqrt(square)

    radius, near = disc(), abs(twin - center)
    q.answer(Real(), radius, part="radius")
    q.slip("on-the-rim", near, "This is the distance to the point that goes to the new center. "
           "Is that point on the rim? Whose inverse is it?")  # fmt: skip
    q.slip("pole-distance", gap, "This is the distance to the pole. With the pole on the rim, "
           "what would the image be?")  # fmt: skip
    q.slips(
        disc,
        not_mapped_back=r"This uses the new center as a point of the $z$ plane. Which $z$ goes "
        "there?",
        forward=r"This maps the new center forward again. How do you get from $\Gamma$ to $z$?",
        pole_sign="This takes $+1$ for the pole. Where is $z + 1$ zero?",
        no_root="This is the product of the two distances. What does that product equal?",
        about_the_origin="This measures the two distances from 0. Where is the disc's center?",
    )
    moved = smith(center)
    q.slip("mean-distance", (near + gap) / 2, "This is the mean of the two distances. Do those of "
           "an inverse pair add up to something, or multiply?", redraw=False)  # fmt: skip
    q.slip("center-to-center", abs(moved - image_center), "This is how far the old center's image "
           "misses the new center. Which point does go there?", redraw=False)  # fmt: skip

    def to_the_rim(direction: complex) -> Callable[[float], float]:
        return lambda radius: abs(smith(center + direction * radius) - image_center)

    rim, image_radius = smith(center + radius), to_the_rim(1)(radius)
    q.answer(Real(), image_radius, part="image_radius")
    for direction in (1, -1, 1j, -1j):
        q.follows(to_the_rim(direction))
    q.follows(lambda radius: 2 * radius / abs(gap**2 - radius**2))
    wrong_values(
        q,
        center_to_center=(abs(rim - moved), "This measures from the image of the old center. "
         "Is that the center of the image?"),
        same_radius=(radius, "This is the disc's own radius. Does the map keep sizes?"),
        from_the_origin=(abs(rim), r"This is $|\Gamma|$ at a point of the rim. From where is a "
         "radius measured?"),
        radius_mapped=(abs(smith(radius)), "This maps the radius as if it were a point. Which "
         "points lie on the rim?"),
        rim_not_mapped=(abs(center + radius - image_center), "This measures from a point of "
         r"the $z$ plane to one of the $\Gamma$ plane. Where does the rim point go?"),
        chord=(abs(rim - smith(center - radius)) / 2, "This halves the distance between the "
         "images of a diameter's ends. Are those still opposite each other?"),
        small_disc=(2 * radius / gap**2, "This stretches the radius by the map's derivative. "
         "Is the disc that small?"),
    )  # fmt: skip

    def side_for(radius: float) -> str:
        return "outside" if gap < radius else "inside"

    side = side_for(radius)
    q.answer(Choice(_SIDES), side, part="side")
    q.follows(side_for)
    q.hint("Which $z$ goes to the new center? It is the inverse of a point that you know.")
    q.hint("The distances of an inverse pair from the disc's center multiply to $R^2$.")
    q.hint("For the new radius, map one point of the rim. For the side, ask where the pole lies.")
    q.step(r"The new center comes from $(1 + \Gamma)/(1 - \Gamma) = <<twin>>$, the pole's inverse.")
    q.step(r"That is $<<near>>$ from the center $m$, and the pole $-1$ is $<<gap>>$ from $m$.")
    q.step(r"So $R = \sqrt{<<near>> \times <<gap>>} = <<radius>>$.")
    q.step("The rim point $m + R$ goes to $<<rim>>$, which is $<<image_radius>>$ from the center.")
    q.step("Compare $R$ with the pole's distance: the disc goes to the <<side>>.")


@problem("three-resistors", "Calibrating from the parts drawer")
def three_resistors(q: Draft) -> None:
    resistors = [q.pick("low", [10, 12, 15, 18]), q.pick("middle", [39, 47, 68])]
    resistors.append(q.pick("high", [150, 220, 330]))
    truth = complex(q.between("r", 15, 120), q.between("x", -90, 90))
    turn = cmath.rect(q.between("gain", 0.7, 0.95, step=0.01), q.between("turn", -3, 3, step=0.1))
    leak, echo = _point(q, "leak", 0.15, 0.01), _point(q, "echo", 0.3, 0.01)
    q.require(abs(truth.imag) > 14 and abs(echo) > 0.125)
    to_gamma = Mobius(1, -50, 1, 50)
    instrument = _shift(leak) @ Mobius(turn, 0, -echo, 1) @ to_gamma
    *readings, reading = (complex(np.round(instrument(z), 3)) for z in [*resistors, truth])
    q.give(resistors=resistors, readings=readings, reading=reading)
    q.prompt(r"""
        A simulated instrument reads $\Gamma$ in a 50 Ω system, through an unknown adapter. You
        have no short, open or match, only three good resistors, of $<<resistors>>$ ohms. They
        read $(<<readings[0]>>)$, $(<<readings[1]>>)$ and $(<<readings[2]>>)$.
        An antenna then reads $<<reading>>$. Find the
        antenna's impedance.
    """)
    z_load = Mobius.through(readings, resistors)(reading)
    q.answer(Impedance(50), z_load)
    q.slip(
        "uncorrected",
        to_gamma.inverse()(reading),
        "This takes the reading at face value. The adapter is still in it.",
    )
    q.slip(
        "forward",
        to_gamma.inverse()(Mobius.through(to_gamma(np.array(resistors)), readings)(reading)),
        "This sends the reading through the adapter a second time. You need the inverse map.",
    )
    q.slip("still-normalized", z_load / 50)
    q.slip(
        "stopped-at-gamma",
        to_gamma(z_load),
        r"This looks like the antenna's true $\Gamma$. One more map turns it into ohms.",
    )

    def corrected(usual_standards: bool = False, offset_only: bool = False, linear: bool = False,
                  ohms_forward: bool = False, cross_ratio_only: bool = False,
                  wrong_order: bool = False, gamma_sign: bool = False,
                  stopped_at_gamma: bool = False, as_a_match: bool = False) -> Any:  # fmt: skip
        true = to_gamma(np.array(resistors)) * (-1 if gamma_sign else 1)
        true[1] = 0 if as_a_match else true[1]
        to_z = _shift(0) if stopped_at_gamma else to_gamma.inverse()
        if usual_standards:
            return to_z(Mobius.through(readings, [-1, 0, 1])(reading))
        if offset_only or linear:
            slope = (true[2] - true[0]) / (readings[2] - readings[0])
            offset = reading - readings[1] + true[1]
            return to_z(true[0] + slope * (reading - readings[0]) if linear else offset)
        if ohms_forward:
            return Mobius.through(resistors, readings)(reading)
        if cross_ratio_only:
            return cross_ratio(reading, *readings)
        return to_z(Mobius.through(readings, true[::-1] if wrong_order else true)(reading))

    q.slips(
        corrected,
        usual_standards="This takes the resistors for a short, a match and an open. What do they "
        "really reflect?",
        as_a_match="This takes the middle resistor for a match. Is it 50 Ω?",
        offset_only="This takes away one resistor's error. Does an adapter only shift a reading?",
        linear="This corrects along a straight line through two resistors. How many points fix "
        "a Möbius map?",
        ohms_forward="This puts a reading into the map from ohms to readings. Which way do you go?",
        cross_ratio_only="This is the cross ratio. Which impedance has that with the resistors?",
        wrong_order="This pairs the resistors with the readings in the wrong order. Are both "
        "lists in step?",
        gamma_sign=r"This looks like $-\Gamma$: the resistors' reflections as $(50 - R)/(50 + R)$, "
        "or the last step to ohms upside down. Do both formulas pair a short with $-1$?",
    )
    q.hint(r"Impedance to $\Gamma$ is a Möbius map, and so is the adapter. What is their chain?")
    q.hint("The antenna and the resistors have the same cross ratio as their four readings.")
    k = cross_ratio(reading, *readings)
    q.step("One Möbius map leads from ohms to readings, so it keeps the cross ratio.")
    q.step("The readings give $(w, w_1; w_2, w_3) = <<k>>$.")
    q.step("Solve $(Z, R_1; R_2, R_3) = <<k>>$ for $Z$, or use `Mobius.through`.")


@problem("endless-ladder", "An endless ladder")
def endless_ladder(q: Draft) -> None:
    z_series = complex(q.between("r", 0.2, 1.5, step=0.1), q.between("x", 0.3, 2, step=0.1))
    y_shunt = 1j * q.between("b", 0.3, 2, step=0.1)
    q.give(z_series=z_series, y_shunt=y_shunt)
    q.prompt(r"""
        Seen from its input, a ladder is a series impedance $<<z_series>>$, then a shunt admittance
        $<<y_shunt>>$, then the same two again, and so on for ever. Both are normalized. Find the
        normalized input impedance.
    """)
    shunt, series = _FLIP @ _shift(y_shunt) @ _FLIP, _shift(z_series)
    other, z_in = sorted((series @ shunt).fixed_points(), key=lambda z: z.real)
    q.answer(Complex(), z_in)
    q.slip("other-root", other, "This is a fixed point, but look at its real part. Can a ladder "
           "of passive parts have that?")  # fmt: skip
    q.slip("wrong-order", z_in - z_series, "This is the ladder that begins with its shunt part. "
           "Or has the quadratic's linear term lost its sign?")  # fmt: skip
    q.slip("one-section", z_series + 1 / y_shunt, "This is one section, left open. What does the "
           "first section really have as its load?")  # fmt: skip

    def root(other_root: bool = False, wrong_order: bool = False, y_as_impedance: bool = False,
             sign_under_root: bool = False, no_four: bool = False) -> complex:  # fmt: skip
        product = (1 if no_four else 4) * z_series * (y_shunt if y_as_impedance else 1 / y_shunt)
        spread = cmath.sqrt(z_series**2 + (-product if sign_under_root else product))
        return ((-z_series if wrong_order else z_series) + (-spread if other_root else spread)) / 2

    q.slips(
        root,
        y_as_impedance="This treats the shunt part as an impedance. Which is it given as?",
        sign_under_root="This has the wrong sign under the root. What is your constant term?",
        no_four="This looks like $b^2 - ac$ under the root. Does your answer solve the quadratic?",
    )
    wrong_values(
        q,
        smooth_line=(cmath.sqrt(z_series / y_shunt), r"This is $\sqrt{z/y}$, as for a smooth "
         "line. Are these sections vanishingly small?"),
        half_section=(z_in - z_series / 2, "This is the ladder that begins with half a series "
         "part. How does this one begin?"),
        matched_end=((series @ shunt)(1), "This is one section, ended in $z = 1$. What does it "
         "really have as its load?"),
        two_sections=((series @ shunt)(z_series + 1 / y_shunt), "This stops after two sections. "
         "Which impedance does one more section leave as it is?"),
    )  # fmt: skip
    q.hint("Take the first section away. What is left?")
    q.hint("The input impedance is a fixed point of one section's map. See *Going further*.")
    q.step("The first section's load is the same ladder, so $z = z_s + z/(yz + 1)$.")
    q.step("That is $yz^2 - yz_s z - z_s = 0$, with roots $<<z_in>>$ and $<<other>>$.")
    q.step("A passive ladder cannot have a negative resistance, so it is the first.")


@problem("design-a-map", "Design a map")
def design_a_map(q: Draft) -> None:
    center, radius = _point(q, "center", 3, 0.5), q.between("radius", 1.5, 3, step=0.5)
    offset = _point(q, "offset", 2, 0.25)
    q.require(0.31 < abs(offset) / radius < 0.79 and offset.imag != 0)
    point = center + offset
    q.give(center=center, radius=radius, point=point)
    q.prompt(r"""
        Find a map $w = (az + b)/(cz + d)$ that sends the disc with center $<<center>>$ and radius
        $<<radius>>$ onto the unit disc $|w| < 1$, and sends the point $<<point>>$ to $w = 0$. Any
        map that does both to within 0.02 passes.
    """)
    circle = Circle(center, radius)

    def judge(design: Any) -> tuple[bool, str]:
        mapping = Mobius(design.a, design.b, design.c, design.d)
        sizes = abs(mapping(circle.points(73)))
        least, most, miss = sizes.min(), sizes.max(), abs(mapping(point))
        remark = q.text(
            "On the rim, $|w|$ runs from $<<least:.3f>>$ to $<<most:.3f>>$. "
            "At the point, $|w| = <<miss:.3f>>$."
        )
        return bool(max(1 - least, most - 1, miss) < 0.02), remark

    twin = circle.reflect(point)
    scale = radius / abs(offset)
    form = dict.fromkeys("abcd", Complex(figures=4))
    q.answer(Design(judge, form=form), {"a": scale, "b": -scale * point, "c": 1, "d": -twin})
    q.slip(
        "no-pole",
        {"a": 1, "b": -point, "c": 0, "d": radius},
        "With $c = 0$ the center stays the center. You need a pole: where must it be?",
        when=lambda design: design.c == 0,
    )
    q.slip(
        "not-scaled",
        {"a": 1, "b": -point, "c": 1, "d": -twin},
        "The pole is in the right place, so the image has the right center. Now see to its size.",
        when=lambda m: abs(m.c * twin + m.d) + abs(m.a * point + m.b) < 0.01 * abs(m.c),
    )

    def sends(design: Any, zero: complex, pole: complex) -> bool:
        return abs(design.b / design.a + zero) + abs(design.d / design.c + pole) < 0.03

    for name, zero, pole, reply in (
        ("upside-down", twin, point, r"This sends the point to $\infty$. What goes on top?"),
        ("no-conjugate", point, center + radius**2 / offset, "Your pole is not on the ray from "
         "the center through the point. Did you leave out a conjugate?"),
        ("radius-not-squared", point, center + radius / offset.conjugate(), "Your pole is on the "
         "right ray. What do the distances of an inverse pair multiply to?"),
        ("center-not-added", point, twin - center, "Your pole is the step from the center to the "
         "point's inverse. Where does that step start?"),
        ("signs", -point, -twin, "Put the point into your $az + b$. Do you get zero?"),
    ):  # fmt: skip
        if abs(zero - pole) > 0.05:
            example = {"a": scale, "b": -scale * zero, "c": 1, "d": -pole}
            q.slip(name, example, reply, when=partial(sends, zero=zero, pole=pole), redraw=False)
    to_unit = Mobius(1, -center, 0, radius)
    backward = to_unit @ Mobius(radius, -offset, -offset.conjugate(), radius)
    q.slip(
        "wrong-order",
        dict(zip("abcd", backward.matrix.ravel(), strict=True)),
        "This looks like two good maps in the wrong order. The one that moves and scales the disc "
        "acts first: on which side of the product does it go?",
        when=lambda m: judge(to_unit.inverse() @ Mobius(m.a, m.b, m.c, m.d) @ to_unit)[0],
        redraw=False,
    )
    q.slip(
        "wrong-pole",
        {"a": 1, "b": -point, "c": 1, "d": -center},
        "The point goes to 0, but your pole is not its inverse in this disc's rim. Did you use "
        "this circle's own center and radius?",
        when=lambda m: abs(m.b / m.a + point) < 0.02,
        redraw=False,
    )
    q.slip(
        "wrong-zero",
        {"a": scale, "b": -scale * (center - offset), "c": 1, "d": twin - 2 * center},
        "The rim is right, but another point goes to 0. If you moved and scaled the disc first, "
        "did the point go with it?",
        when=lambda m: np.allclose(abs(Mobius(m.a, m.b, m.c, m.d)(circle.points(7))), 1, atol=0.02),
        redraw=False,
    )
    q.hint(r"In the unit circle, 0 and $\infty$ are an inverse pair. Where do they come from?")
    q.hint("Try $w = k(z - p)/(z - p')$, and choose $k$ with the help of one point of the rim.")
    q.step(r"The point $p$ goes to 0, so its inverse $p' = <<twin>>$ must go to $\infty$.")
    q.step("So $w = k(z - p)/(z - p')$, and the image is a circle about 0.")
    q.step("One rim point must give $|w| = 1$, so $|k| = <<scale>>$. The angle of $k$ is free.")


def _image_picture(mapping: Mobius, circle: Circle, answer: Any) -> Any:
    from rfcourse.explore.authoring import Dot, Rim, Scene, plot

    points = mapping(circle.points(4)[:3])
    drawn = Circle(answer.center, abs(answer.radius))
    reach = 1.2 * max(*abs(points), abs(drawn.center) + drawn.radius)
    marks = [Rim(drawn, "input", label="your circle"), Dot(points, "load")]
    span = (-reach, reach)
    panel = plot("w", marks, x=span, y=span, x_axis="Re Γ", y_axis="Im Γ", equal=True)
    return Scene([panel], note="The dots are the images of three points of the rim.")


@problem("image-of-a-disc", "A disc of impedances")
def image_of_a_disc_1(q: Draft) -> None:
    center = complex(q.between("re", -1.5, 1.5, step=0.1), q.between("im", -1.5, 1.5, step=0.1))
    radius = q.between("radius", 0.6, 2.4, step=0.1)
    gap = abs(center + 1)
    q.require(gap > 0.33 and 0.33 < abs(gap - radius) < 1.23 and center.imag != 0)
    q.give(center=center, radius=radius)
    q.prompt(r"""
        As its bias changes, a transistor's normalized impedance $z$ can be anywhere in the disc
        with center $<<center>>$ and radius $<<radius>>$. Find the circle that bounds its
        $\Gamma = (z-1)/(z+1)$, and say on which side of that circle the values of $\Gamma$ lie.
    """)
    q.prompt("Work it out by mapping single points, not a whole `Circle`.", paper=False)
    smith, circle = Mobius.smith(), Circle(center, radius)
    image = smith(circle)
    new_center, new_radius = image.center, image.radius
    q.answer(CircleOf(), (new_center, new_radius), part="circle", weight=2)
    moved = smith(center)
    q.slip(
        "center-to-center",
        (moved, abs(smith(center + radius) - moved)),
        "This is centered on the image of the old center. Which point really goes to the center?",
        when=lambda answer: abs(answer.center - moved) < 0.02,
    )
    unconjugated = smith(center + radius**2 / (-1 - center))
    q.slip(
        "no-conjugate",
        (unconjugated, abs(smith(center + radius) - unconjugated)),
        "This looks like an inverse point without the conjugate. Is yours on the ray to the pole?",
    )
    q.picture(lambda answer: _image_picture(smith, circle, answer))
    side = "outside" if image.is_exterior else "inside"
    q.answer(Choice(_SIDES), side, part="side")
    q.hint("The pole is $z = -1$. Invert it in the circle, and map the result.")
    q.hint("For the radius, map one point of the rim. For the side, ask where the pole lies.")
    twin, rim = circle.reflect(-1), smith(center + radius)
    q.step("The pole's inverse is $m + R^2/(-1 - m)^* = <<twin>>$. It goes to $<<new_center>>$.")
    q.step("The rim point $m + R$ goes to $<<rim>>$, which is $<<new_radius>>$ from there.")
    q.step("The pole is $<<gap>>$ from $m$, and $R = <<radius>>$: the disc goes to the <<side>>.")
