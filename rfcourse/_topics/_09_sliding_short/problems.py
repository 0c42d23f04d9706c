"""The sliding short."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.homework.authoring import (
    Decibels,
    Design,
    Draft,
    Explain,
    Function,
    Gamma,
    Real,
    as_real,
    problem,
)
from rfcourse.measure import SeededNoise, fit_two_port, short_reflection
from rfcourse.networks import (
    SPEED_OF_LIGHT,
    fixed_magnitude_circle,
    guide_wavelength,
    input_reflection,
    z_to_gamma,
)

from ..common import polar

#: Standard rectangular guides, by their widths in m.
_GUIDES = {"WR-137": 34.85e-3, "WR-90": 22.86e-3, "WR-62": 15.8e-3, "WR-42": 10.67e-3}
_MORE_GUIDES = {
    "WR-284": 72.14e-3,
    "WR-187": 47.55e-3,
    "WR-112": 28.5e-3,
    "WR-75": 19.05e-3,
    "WR-51": 12.95e-3,
    "WR-28": 7.112e-3,
}
_HALF_C = SPEED_OF_LIGHT / 2


def _two_port(q: Draft) -> Any:
    """A passive, reciprocal two-port: its circle, of radius `through`, lies inside the chart."""
    size, through = q.between("size", 0.45, 0.6, step=0.01), q.between("pad", 0.68, 0.8, step=0.01)
    one, two = (polar(1, q.between(name, 0, 355, step=5)) for name in ("turn_1", "turn_2"))
    s21 = np.sqrt(through * (1 - size**2)) * one * two
    center = (0.97 - through) * polar(1, q.between("way", 0, 345, step=15))
    return np.array([[center + through * size * one**2, s21], [s21, -size * two**2]])


@problem("short-in-a-guide", "A short in a hollow guide")
def short_in_a_guide(q: Draft) -> None:
    name = q.pick("guide", list(_GUIDES))
    width = _GUIDES[name]
    f = round(_HALF_C / width * q.between("above", 1.3, 1.8, step=0.01), -8)
    wavelength, in_air = guide_wavelength(f, width=width), guide_wavelength(f)
    position = round(wavelength * q.between("part", 0.08, 0.45, step=0.01), 4)
    q.give(width=width, f=f, position=position)
    q.prompt(r"""
        An air-filled <<name>> guide is <<width:mm>> wide, and works at <<f:GHz>>. A perfect short
        stands <<position:mm>> behind port 2. Find the guide wavelength, and $\Gamma_L$ at port 2.
    """)
    q.answer(Real("mm", rel=0.002, figures=4), wavelength, part="guide_wavelength")
    q.slip(
        "free-space-wavelength",
        in_air,
        "This is the wavelength in free space. In a hollow guide it is longer: what sets how much?",
    )
    q.slip("times-root", in_air**2 / wavelength, r"This is below $\lambda_0$. Divide by the root.")

    def guided(
        times_root: bool = False,
        no_root: bool = False,
        no_square: bool = False,
        plus: bool = False,
        upside_down: bool = False,
        cutoff_halved: bool = False,
        cutoff_wavelength: bool = False,
    ) -> float:
        ratio = (in_air / width / (4 if cutoff_halved else 2)) ** (1 if no_square else 2)
        under = 1 + ratio if plus else 1 / ratio - 1 if upside_down else 1 - ratio
        root = under if no_root else np.sqrt(under)
        return 2 * width if cutoff_wavelength else in_air * root if times_root else in_air / root

    q.slips(
        guided,
        no_root="This divides by $1 - (f_c/f)^2$ itself. Is there a root missing?",
        no_square="This has $f_c/f$ without its square. What stands under the root?",
        plus=r"This has a plus under the root. What should $\lambda_g$ do as $f$ falls to $f_c$?",
        upside_down=r"This has $f/f_c$. What should $\lambda_g$ come to far above the cutoff?",
        cutoff_halved="This halves the cutoff frequency. How much of a wave fits across?",
        cutoff_wavelength="This is the free-space wavelength at cutoff. Where does $f$ come in?",
    )
    load = short_reflection(position, wavelength)
    q.answer(Gamma(tol=0.015), load, part="gamma_load")
    q.follows(lambda guide_wavelength: -np.exp(-4j * np.pi * position / guide_wavelength))
    q.slip(
        "free-space-wavelength",
        short_reflection(position, in_air),
        "This uses the wavelength in free space. Which wavelength has the wave in the guide?",
    )
    q.slip("one-way", short_reflection(position / 2, wavelength))
    q.slip("wrong-way", load.conjugate(), "This turns the wrong way. Is the echo early, or late?")
    q.slip("open", -load, r"This looks like a sliding *open*. What is $\Gamma_L$ at $x = 0$?")

    def turned(
        one_way: bool = False,
        wrong_way: bool = False,
        open: bool = False,
        free_space_wavelength: bool = False,
        degrees_for_radians: bool = False,
        no_two_pi: bool = False,
        not_moved: bool = False,
        impedance: bool = False,
    ) -> complex:
        phase = 0 if not_moved else position / (in_air if free_space_wavelength else wavelength)
        phase *= (1 if one_way else 2) * (
            360 if degrees_for_radians else 1 if no_two_pi else 2 * np.pi
        )
        gamma = (1 if open else -1) * np.exp(1j * phase if wrong_way else -1j * phase)
        return (1 + gamma) / (1 - gamma) if impedance else gamma

    q.slips(
        turned,
        no_two_pi="This takes wavelengths for radians. How much phase is one wavelength?",
        not_moved="This is the reflection at the short itself. What does the guide add?",
        impedance=r"This is the normalized impedance at port 2. What is its $\Gamma$?",
    )
    q.hint("At the cutoff frequency, half a free-space wavelength just fits across the guide.")
    q.hint("The wave covers the distance twice, and the short turns it over.")
    cutoff, turn = _HALF_C / width, 720 * position / wavelength
    q.step(r"$f_c = <<cutoff:GHz>>$ and $\lambda_0 = <<in_air:mm>>$.")
    q.step(r"$\lambda_g = \lambda_0/\sqrt{1 - (f_c/f)^2} = <<wavelength:mm>>$.")
    q.step(r"From $-1$, turn clockwise by $720^\circ\,x/\lambda_g = <<turn:deg>>$.")


def _six_readings(s: Any) -> Any:
    return input_reflection(s, short_reflection(np.arange(6) / 12, 1))


def _chords_figure(s: Any) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Dot, Guide, Rim, Scene, plot

    circle, seen = fixed_magnitude_circle(s), _six_readings(s)
    ticks = tuple(np.arange(-5, 6) / 5)
    fine = [(k / 20, 0.5 if k % 4 else 1.6) for k in range(-19, 20)]
    marks = [
        *(Guide(x=x, color="faint", dash="solid", width=width) for x, width in fine),
        *(Guide(y=y, color="faint", dash="solid", width=width) for y, width in fine),
        Rim(circle, "input", width=1.5),
        *(Curve(seen[k::3], "green", width=1.2) for k in range(3)),
        Dot(seen, "input"),
        Dot(circle.center, "muted", label="center", shape="plus"),
    ]
    across, up = Axis("real part", ticks), Axis("imaginary part", ticks)
    panel = plot("plane", marks, x=(-1, 1), y=(-1, 1), x_axis=across, y_axis=up, equal=True)
    return Scene([panel])


@problem("ruler-and-compass", "A page from a lab book", version=2)
def ruler_and_compass(q: Draft) -> None:
    radius = q.between("radius", 0.7, 0.85, step=0.05)
    center = complex(*(q.between(axis, -0.25, 0.25, step=0.05) for axis in "xy"))
    q.require(0.09 < abs(center) < 0.99 - radius)
    # For a smaller p, half of ξ would pass. Equal ratios keep any one guess from serving many.
    size = 0.265 * 2.56 ** q.between("size", 0, 1, step=0.005)
    offset = polar(radius * 2 * size / (1 + size**2), q.between("way", 0, 355, step=5))
    xi = np.round(offset, 2) / radius
    p, turn = xi / (1 + np.sqrt(1 - abs(xi) ** 2)), polar(1, q.between("turn", 0, 355, step=5))
    s21 = np.sqrt(radius * (1 - abs(p) ** 2) * turn)
    s = np.array([[center + radius * p, s21], [s21, -p.conjugate() * turn]])
    _chords(q, s, 0.01, 0.04, Real(rel=0.05, figures=2))


@problem("ruler-and-compass", "A page from a lab book")
def ruler_and_compass_v1(q: Draft) -> None:
    s = _two_port(q)
    q.give(readings=_six_readings(s).round(3))
    _chords(q, s, 0.02, 0.05, Real(tol=0.06, figures=2))


def _chords(q: Draft, s: Any, finest: float, s11_tol: float, size_kind: Real) -> None:
    q.prompt(r"""
        The figure shows $\Gamma_\text{in}$ for six positions of a perfect short, $\lambda_g/12$
        apart. Chords join the readings taken $\lambda_g/4$ apart. Read what you need from the
        figure, to about <<finest>>, and find $S_{11}$ and $|S_{22}|$.
    """)
    circle = fixed_magnitude_circle(s)
    center, radius = circle.center, circle.radius
    p = (s[0, 0] - center) / radius
    xi = 2 * p / (1 + abs(p) ** 2)
    crossing, size = center + radius * xi, abs(p)
    alt = q.text(
        "Six readings on a circle, whose center is at <<center:.2f>> and whose radius is "
        "<<radius:.2f>>. Three chords cross at <<crossing:.2f>>."
    )
    q.figure(lambda: _chords_figure(s), alt, width=1400)  # Large enough to read to 0.01.
    q.answer(Gamma(tol=s11_tol, figures=2), s[0, 0], part="s11")
    q.slip("center", center, r"This looks like the center, which is $S_{11}$ only if $S_{22} = 0$.")
    q.slip("crossing", crossing, "This looks like the chords' crossing. One step remains.")

    def inside(
        from_the_origin: bool = False,
        other_root: bool = False,
        halfway: bool = False,
        radius_ignored: bool = False,
        no_root: bool = False,
    ) -> complex:
        found = (crossing - (0 if from_the_origin else center)) / (1 if radius_ignored else radius)
        root = 1 if halfway else (1 - abs(found) ** 2) ** (1 if no_root else 0.5)
        return found / (1 - root if other_root else 1 + root)

    def located(
        from_the_origin: bool = False,
        other_root: bool = False,
        halfway: bool = False,
        offset_only: bool = False,
        not_scaled_back: bool = False,
        far_side: bool = False,
    ) -> complex:
        step = inside(from_the_origin, other_root, halfway) * (1 if not_scaled_back else radius)
        return (0 if offset_only or from_the_origin else center) + (-step if far_side else step)

    replies = {
        "from_the_origin": r"This measures $\xi$ from the origin. Where is the circle's center?",
        "other_root": "This is the other root, outside the circle. Which sign keeps $p$ inside?",
        "halfway": r"This looks like $\xi/2$. Is $|\xi|$ small enough for that?",
    }
    q.slips(
        located,
        offset_only="This is measured from the circle's center. Where is it from the origin?",
        not_scaled_back="This uses $p$ as it is. In what unit is $p$ measured?",
        far_side="This is on the far side of the center. On which ray does $S_{11}$ lie?",
        **replies,
    )

    def halved(half: complex) -> None:
        # A slip's value is dropped when it all but passes, so this one is known by its test alone.
        q.slip(
            "halfway", -99, replies["halfway"], when=lambda x: abs(x - half) < 0.01, redraw=False
        )

    halved((center + crossing) / 2)
    q.answer(size_kind, size, part="s22_magnitude")
    # The midpoint can pass for S11, and must not then carry this part with it.
    q.follows(lambda s11: abs(s11 - center) / radius if abs(s11 - s[0, 0]) > s11_tol else size)
    q.slip("crossing", abs(xi), r"This looks like $|\xi|$. Which point gives $|S_{22}|$?")
    q.slip("power-for-amplitude", size**2, "This looks like $|p|^2$. Is $|S_{22}|$ a power ratio?")

    def distance(
        from_the_origin: bool = False,
        other_root: bool = False,
        halfway: bool = False,
        radius_ignored: bool = False,
        no_root: bool = False,
        not_in_radii: bool = False,
        size_of_s11: bool = False,
    ) -> float:
        found = abs(inside(from_the_origin, other_root, halfway, radius_ignored, no_root))
        return abs(s[0, 0]) if size_of_s11 else found * (radius if not_in_radii else 1)

    q.slips(
        distance,
        radius_ignored=r"This takes the radius as 1. In what unit is $\xi$ measured?",
        no_root=r"This has $1 - |\xi|^2$ itself. Is there a root missing?",
        not_in_radii="This is the distance from the center to $S_{11}$. How many radii is that?",
        size_of_s11="This looks like $|S_{11}|$. From which point is $p$ measured?",
        **replies,
    )
    halved(abs(xi) / 2)
    q.slip("radius", radius, "This is the radius. How far out is $S_{11}$?", redraw=False)
    q.hint("Read three things: the center, the radius, and where the chords cross.")
    q.hint(r"Measure from the center in units of the radius, to get $\xi$ and then $p$.")
    q.step(r"The figure gives $c = <<center:.2f>>$, $r = <<radius:.2f>>$, $X = <<crossing:.2f>>$.")
    q.step(r"$\xi = (X - c)/r = <<xi:.2f>>$, so $p = \xi/(1 + \sqrt{1 - |\xi|^2}) = <<p:.2f>>$.")
    q.step(r"$S_{11} = c + rp$ and $|S_{22}| = |p|$.")


@problem("bolometer", "No short at all")
def bolometer(q: Draft) -> None:
    s = _two_port(q)
    resistances = [
        q.between("low", 10, 25),
        q.between("middle", 60, 90),
        q.pick("high", [250, 400]),
    ]
    loads = z_to_gamma(np.array(resistances), 50)
    gamma_in = np.round(input_reflection(s, loads), 4)
    q.give(resistances=resistances, gamma_in=gamma_in, z0=50)
    q.prompt(r"""
        A bolometer is a tiny resistor whose value follows its bias current. One is sealed at
        port 2 of a mount, where $Z_0 = 50\ \Omega$. Biased to $<<resistances>>$ ohms in turn, it
        gives these simulated readings at port 1:

        $$\Gamma_\text{in} = <<gamma_in>>.$$

        Find the mount's $S_{22}$ and $S_{12}S_{21}$.
    """)
    fit = fit_two_port(loads, gamma_in, warn=False)
    s11, s22, product = fit.s11, fit.s22, fit.s12s21
    delta = s11 * s22 - product
    q.answer(Gamma(tol=0.01), s22, part="s22")
    q.slip("y-for-z", -s22, r"The sign is off. Is your $\Gamma_L$ negative below 50 Ω?")
    q.slip("other-port", s11, r"This looks like $S_{11}$. Check the order of your unknowns.")
    q.slip("determinant", delta, r"This looks like $\Delta$. Which unknown is which?", redraw=False)

    def refitted(name: str) -> Callable[..., complex]:
        def refit(
            y_for_z: bool = False,
            impedances: bool = False,
            in_ohms: bool = False,
            order_reversed: bool = False,
            roles_swapped: bool = False,
            usual_standards: bool = False,
        ) -> complex:
            known = (
                np.array(resistances) / (1 if in_ohms else 50) if impedances or in_ohms else loads
            )
            known = np.array([-1, 0, 1]) if usual_standards else known
            known = (known[::-1] if order_reversed else known) * (-1 if y_for_z else 1)
            pair = (gamma_in, known) if roles_swapped else (known, gamma_in)
            return getattr(fit_two_port(*pair, warn=False), name)

        return refit

    replies = {
        "y_for_z": r"The sign is off. Is your $\Gamma_L$ negative below 50 Ω?",
        "impedances": r"This uses $R/Z_0$ as the load. What is its $\Gamma_L$?",
        "in_ohms": r"This looks like the resistances used as the loads. What is each $\Gamma_L$?",
        "order_reversed": "This has the loads in reverse. Which reading goes with which?",
        "roles_swapped": "This has the loads and the readings exchanged. Which are at port 2?",
        "usual_standards": r"This takes a short, a match and an open. What is each $\Gamma_L$?",
    }
    q.slips(refitted("s22"), **replies)
    q.answer(Gamma(tol=0.01), product, part="s12s21")
    q.follows(lambda s22: s11 * s22 - delta)
    q.slip("determinant", delta, r"This looks like $\Delta$, the third unknown. One step remains.")
    q.slip(
        "sign", -product, r"The sign is off. Check each $\Gamma_L$, and the definition of $\Delta$."
    )
    q.slips(refitted("s12s21"), **replies)

    def last_step(added: bool = False, no_delta: bool = False, root_taken: bool = False) -> complex:
        found = s11 * s22 + (0 if no_delta else delta if added else -delta)
        return complex(np.sqrt(found) if root_taken else found)

    q.slips(
        last_step,
        added=r"This is $S_{11}S_{22} + \Delta$. Which sign has $\Delta$ in your equations?",
        no_delta=r"This is $S_{11}S_{22}$. Where does $\Delta$ come in?",
        root_taken="This is a square root of the product. Which of the two is asked for?",
    )
    q.hint("The method never needed a short: only three different loads that you know.")
    q.hint(r"Turn each resistance into $\Gamma_L$, and write one linear equation for each.")
    q.step(r"$\Gamma_L = (R - Z_0)/(R + Z_0) = <<loads>>$.")
    q.step(r"""
        Solve $\Gamma_\text{in} = S_{11} + \Gamma_L\Gamma_\text{in}S_{22} - \Gamma_L\Delta$:
        $S_{11} = <<s11>>$, $S_{22} = <<s22>>$, $\Delta = <<delta>>$.
    """)
    q.step(r"$S_{12}S_{21} = S_{11}S_{22} - \Delta$.")


@problem("directivity", "How good a coupler?")
def directivity(q: Draft) -> None:
    return_loss_db = q.between("return_loss_db", 10, 26, step=0.1)
    error_db = q.between("error_db", 1, 3, step=0.1)
    q.give(return_loss_db=return_loss_db, error_db=error_db)
    q.prompt(r"""
        A production line tests antennas on an uncalibrated reflectometer, whose only fault is
        $e_{00}$, of unknown phase. An antenna with a true return loss of <<return_loss_db:dB>>
        must never read more than <<error_db:dB>> *better* than it is. What is the least
        directivity, $-20\log_{10}|e_{00}|$, that will do?
    """)
    size, ratio = 10 ** (-return_loss_db / 20), 10 ** (-error_db / 20)
    leak = size * (1 - ratio)
    q.answer(Decibels(), -20 * np.log10(leak))
    q.slip(
        "wrong-extreme",
        -20 * np.log10(size * (1 / ratio - 1)),
        r"This looks like a leak that adds. Does a *better* return loss mean more $|\Gamma|$?",
    )
    q.slip(
        "powers-subtracted",
        -10 * np.log10(size**2 * (1 - ratio**2)),
        "This looks like powers subtracted. The leak and the reflection are waves: they interfere.",
    )
    q.slip("decibels-added", return_loss_db + error_db, "That is the reading. What leak causes it?")

    def needed(
        wrong_extreme: bool = False,
        levels_as_powers: bool = False,
        error_as_power: bool = False,
        ten_log: bool = False,
        antenna_left_out: bool = False,
        margin_subtracted: bool = False,
        sizes_added: bool = False,
        leak_only: bool = False,
    ) -> float:
        true = 1 if antenna_left_out else size**2 if levels_as_powers else size
        reading = ratio ** (
            (2 if levels_as_powers or error_as_power else 1) * (-1 if wrong_extreme else 1)
        )
        share = 1 + reading if sizes_added else abs(1 - reading)
        most = true / share if margin_subtracted else true * share
        return most if leak_only else (-10 if ten_log else -20) * np.log10(most)

    q.slips(
        needed,
        levels_as_powers=r"This converts the decibels to powers. Is $|\Gamma|$ a ratio of powers?",
        error_as_power="This converts the error as a power. What does it do to a wave's size?",
        antenna_left_out="This is how far the leak must lie below the reflection. How low is that?",
        margin_subtracted="This puts the leak above the reflection. Which must be the smaller?",
        sizes_added="This adds the reading to the truth. What is the leak, in terms of the two?",
        leak_only="This looks like $|e_{00}|$ itself. What is it in decibels?",
    )
    no_wave = "Do the leak and the reflection combine as decibels, or as waves?"
    q.slip("decibels-subtracted", return_loss_db - error_db, no_wave, redraw=False)
    equal = "A leak this large could cancel the reflection. How far may the reading fall?"
    q.slip("return-loss", return_loss_db, equal, redraw=False)
    q.hint(r"The instrument reads $\Gamma + e_{00}$. Which phase flatters the antenna most?")
    least = size * ratio
    q.step(r"The truth is $|\Gamma| = <<size>>$, and the reading may fall to <<least>>.")
    q.step(r"At worst the leak opposes the reflection, so $|e_{00}| \le <<leak>>$.")


def _through_adapter(reading: complex, s11: complex, s22: complex, s12s21: complex) -> complex:
    return (reading - s11) / (s12s21 + s22 * (reading - s11))


@problem("two-adapters", "See through two adapters")
def two_adapters(q: Draft) -> None:
    q.prompt(r"""
        A chip is reached through a cable and then a probe. You have measured each with a sliding
        short, and know it as a tuple $(S_{11}, S_{22}, S_{12}S_{21})$, port 1 toward the analyzer.
        Write `chip_reflection(reading, cable, probe)`, which returns the chip's $\Gamma$ from the
        reading at the cable's port 1.
    """)

    def chip_reflection(reading: complex, cable: Any, probe: Any) -> complex:
        return _through_adapter(_through_adapter(reading, *cable), *probe)

    cable, probe = (0.05 + 0.02j, -0.1j, 0.6 - 0.6j), (0.2j, 0.3 - 0.1j, -0.5 + 0.2j)
    probes = [
        (0.3 + 0.1j, cable, probe),
        (0.05 + 0.02j, cable, probe),
        (-0.2j, probe, cable),
        (0.4, (0, 0, 1), (0, 0, -1j)),
    ]
    q.answer(Function(probes), chip_reflection)
    q.slip(
        "wrong-order",
        lambda reading, cable, probe: chip_reflection(reading, probe, cable),
        "This looks like the probe undone first. Which adapter did the wave leave last?",
    )
    q.slip(
        "no-second-echo",
        lambda reading, cable, probe: ((reading - cable[0]) / cable[2] - probe[0]) / probe[2],
        r"This leaves out $S_{22}$, and so every echo after the first.",
    )

    def peeled(
        wrong_order: bool = False,
        forward: bool = False,
        echo_sign: bool = False,
        ports_swapped: bool = False,
        product_squared: bool = False,
        whole_reading: bool = False,
        cable_only: bool = False,
        probe_only: bool = False,
    ) -> Callable[..., complex]:
        def reflection(reading: complex, cable: Any, probe: Any) -> complex:
            adapters = [cable] if cable_only else [probe] if probe_only else [cable, probe]
            for near, far, product in adapters[:: -1 if wrong_order else 1]:
                near, far = (far, near) if ports_swapped else (near, far)
                far, product = -far if echo_sign else far, product ** (2 if product_squared else 1)
                if forward:
                    reading = near + product * reading / (1 - far * reading)
                else:
                    bounce = far * (reading if whole_reading else reading - near)
                    reading = (reading - near) / (product + bounce)
            return reading

        return reflection

    forward = "This sends the reading through the adapters again. Which way must the map run?"
    q.slips(
        peeled,
        forward=forward,
        echo_sign="The term with $S_{22}$ has the wrong sign. Does your inverse undo the map?",
        ports_swapped="This has $S_{11}$ and $S_{22}$ exchanged. Which one faces the analyzer?",
        product_squared="This squares the tuple's third entry. Is it not the product already?",
        whole_reading="This multiplies $S_{22}$ by the whole reading. What comes off it first?",
        cable_only="This undoes the cable and stops. What still lies before the chip?",
        probe_only="This undoes the probe alone. Which reading does the probe's port 1 show?",
    )
    q.slip("forward", peeled(forward=True, wrong_order=True), forward, redraw=False)

    def merged(joint_ignored: bool = False, outer_ends: bool = False) -> Callable[..., complex]:
        def reflection(reading: complex, cable: Any, probe: Any) -> complex:
            echoes = 1 if joint_ignored or outer_ends else 1 / (1 - cable[1] * probe[0])
            inner = 0 if outer_ends else echoes
            s11, s22 = (
                cable[0] + cable[2] * probe[0] * inner,
                probe[1] + probe[2] * cable[1] * inner,
            )
            return _through_adapter(reading, s11, s22, cable[2] * probe[2] * echoes**2)

        return reflection

    q.slips(
        merged,
        joint_ignored="This joins the adapters with no echoes between them. Which two ports face?",
        outer_ends="This keeps only the outer reflections. What reflects where the adapters meet?",
    )
    q.hint(
        r"Solve $\Gamma_\text{in} = S_{11} + S_{12}S_{21}\Gamma_L/(1 - S_{22}\Gamma_L)$ backward."
    )
    q.hint("The cable's load is the probe's input. Peel off one adapter at a time.")
    q.step(r"""
        ```python
        def chip_reflection(reading, cable, probe):
            for s11, s22, s12s21 in (cable, probe):
                reading = (reading - s11) / (s12s21 + s22 * (reading - s11))
            return reading
        ```
    """)


@problem("offset-kit", "Three shorts for a whole band", version=2)
def offset_kit(q: Draft) -> None:
    _kit(q, _GUIDES | _MORE_GUIDES)


@problem("offset-kit", "Three shorts for a whole band")
def offset_kit_v1(q: Draft) -> None:
    _kit(q, _GUIDES)


def _kit(q: Draft, guides: dict[str, float]) -> None:
    name = q.pick("guide", list(guides))
    width = guides[name]
    f_low = round(_HALF_C / width * q.between("low", 1.2, 1.32, step=0.005), -7)
    f_high = round(_HALF_C / width * q.between("high", 1.75, 1.95, step=0.005), -7)
    wavelengths = guide_wavelength(np.linspace(f_low, f_high, 201), width=width)
    longest, shortest = wavelengths[0], wavelengths[-1]
    best_deg = 360 / (1 + 2 * longest / shortest)
    apart_deg = int(best_deg) - 3
    q.give(width=width, f_low=f_low, f_high=f_high, apart_deg=apart_deg)
    q.prompt(r"""
        Design a calibration kit for <<name>> guide, <<width:mm>> wide: a flush short, and two
        shorts set back by fixed distances `x1` and `x2`. At every frequency from <<f_low:GHz>> to
        <<f_high:GHz>>, each two of the three must be at least <<apart_deg:deg>> apart on the chart.
    """)

    def judge(kit: Any) -> tuple[bool, str]:
        if not (0 < kit.x1 <= 2 * longest and 0 < kit.x2 <= 2 * longest):
            return False, "Each distance must be above zero, and at most two guide wavelengths."
        turns = short_reflection([kit.x1, kit.x2, kit.x2 - kit.x1], wavelengths[:, None], gamma=1)
        gaps = abs(np.angle(turns, deg=True)).min(axis=1)
        gap, f = gaps.min(), np.linspace(f_low, f_high, 201)[gaps.argmin()]
        return gap >= apart_deg, q.text("The closest two are <<gap:.1f deg>> apart, at <<f:GHz>>.")

    x1 = best_deg / 720 * longest
    form = {"x1": Real("mm", figures=4), "x2": Real("mm", figures=4)}
    q.answer(Design(judge, form=form), {"x1": x1, "x2": 2 * x1})
    q.slip(
        "one-way",
        {"x1": 2 * x1, "x2": 4 * x1},
        r"These look twice too long. A distance $x$ turns the load by $720^\circ\,x/\lambda_g$.",
        when=lambda kit: 1.8 < kit.x1 / x1 < 2.4 and abs(kit.x2 / kit.x1 - 2) < 0.05,
    )
    q.slip(
        "lowest-frequency-only",
        {"x1": longest / 6, "x2": longest / 3},
        "That is ideal at the lowest frequency. Where have the loads turned to by the highest?",
    )
    q.slip(
        "meters",
        {"x1": x1 / 1000, "x2": x1 / 500},
        "These look like meters. Give them in mm.",
        when=lambda kit: 0 < max(kit.x1, kit.x2) < longest / 500,
    )

    def thirds(
        one_way: bool = False,
        free_space_wavelength: bool = False,
        middle_only: bool = False,
        highest_only: bool = False,
    ) -> dict[str, float]:
        band = np.array([f_low, (f_low + f_high) / 2, f_high])
        low, middle, high = guide_wavelength(band, width=None if free_space_wavelength else width)
        step = (
            middle / 6 if middle_only else high / 6 if highest_only else low / (2 + 4 * low / high)
        )
        return {"x1": step * (2 if one_way else 1), "x2": step * (4 if one_way else 2)}

    def turns_deg(kit: Any, wavelength: float) -> Any:
        return 720 * abs(np.array([kit.x1, kit.x2, kit.x2 - kit.x1])) / wavelength

    q.slips(
        thirds,
        free_space_wavelength="This uses free-space wavelengths. Which has the wave in the guide?",
        middle_only="That is ideal in the middle of the band. What happens at its two ends?",
        highest_only="This fits the guide's wavelength at the highest frequency, or perhaps that "
        "of free space in mid-band. How far do the loads turn in the guide at the lowest?",
    )
    q.slip(
        "close-at-the-bottom",
        {"x1": x1 / 2, "x2": x1},
        "Two of the shorts are too near each other. At which frequency do they turn least?",
        when=lambda kit: turns_deg(kit, longest).min() < apart_deg,
        redraw=False,
    )
    q.slip(
        "round-at-the-top",
        {"x1": x1, "x2": 3 * x1},
        "At the highest frequency a short has turned too far. Which load is it coming round to?",
        when=lambda kit: turns_deg(kit, shortest).max() > 360 - apart_deg,
        redraw=False,
    )
    q.hint(r"Try $x_2 = 2x_1$. The loads are then turned by $0$, $\phi$ and $2\phi$.")
    q.hint(
        r"The tightest gap is $\phi$ at the bottom of the band, and $360^\circ - 2\phi$ at the top."
    )
    ratio = longest / shortest
    q.step(r"$\lambda_g$ falls from <<longest:mm>> to <<shortest:mm>>, a ratio $R = <<ratio>>$.")
    q.step(r"Equal worst gaps need $\phi = 360^\circ - 2R\phi$, so $\phi = <<best_deg:deg>>$.")
    q.step(r"At the lowest frequency, $x_1 = \lambda_g\phi/720^\circ = <<x1:mm>>$; $x_2 = 2x_1$.")


@problem("sealed-box", "Your own sealed box", points=2)
def sealed_box(q: Draft) -> None:
    s, seed = _two_port(q), q.seed("noise")
    width, noise = _GUIDES["WR-90"], 0.03
    f = q.between("f", 8.5e9, 12e9, step=1e8)
    magnitude = q.between("magnitude", 0.8, 0.86, step=0.01)
    s11, s22, s21 = s[0, 0], s[1, 1], s[1, 0]
    rough_deg = round(np.angle(s21, deg=True) + q.between("off", -40, 40, step=5))
    wavelength = guide_wavelength(f, width=width)
    q.give(f=f, width=width, magnitude=magnitude, noise=noise, rough_deg=rough_deg)

    def read(position: Any) -> Any:
        """Return the simulated Γin with the short at `position`, in m: one number, or a list."""
        x = as_real(position, "position")
        if ((x < 0) | (x > 0.1)).any() or x.size > 1000:
            raise InputError("The short travels from 0 to 0.1 m. Give up to 1000 positions, in m.")
        errors = [SeededNoise(seed, 1e3 * one).complex_normal(1)[0] for one in x.ravel().tolist()]
        seen = input_reflection(s, short_reflection(x, wavelength, gamma=-magnitude))
        reading = seen + noise / np.sqrt(2) * np.reshape(errors, x.shape)
        return reading if x.ndim else complex(reading)

    q.bench(read=read)
    q.prompt(r"""
        A simulated bench hides a reciprocal two-port in WR-90 guide, <<width:mm>> wide, at
        <<f:GHz>>. `p.bench.read(x)` puts the short at `x` meters, from 0 to 0.1, and returns
        $\Gamma_\text{in}$ with an rms error of <<noise>>. It takes a list too. The same position
        always gives the same reading.

        The short is worn: its own reflection is $-<<magnitude>>$. From the box's length, $S_{21}$
        has a phase within $45^\circ$ of <<rough_deg:deg>>. Choose your positions, and find
        $S_{11}$, $S_{22}$ and $S_{21}$, each to within 0.02.
    """)
    worn = r"This looks like a fit with a perfect short. What is $|\Gamma_L|$ on this bench?"

    def refitted(entry: tuple[int, int]) -> Callable[..., complex]:
        def refit(
            wrong_way: bool = False, one_way: bool = False, free_space_wavelength: bool = False
        ) -> complex:
            assumed = guide_wavelength(f) if free_space_wavelength else wavelength
            x = np.arange(48) / 96 * assumed
            seen = input_reflection(s, short_reflection(x, wavelength, gamma=-magnitude))
            loads = short_reflection(x / 2 if one_way else x, assumed, gamma=-magnitude)
            fit = fit_two_port(loads.conj() if wrong_way else loads, seen)
            root = np.sqrt(fit.s12s21)
            root *= 1 if (root / polar(1, rough_deg)).real > 0 else -1
            return np.array([[fit.s11, root], [root, fit.s22]])[entry]

        return refit

    replies = {
        "wrong_way": "This fits loads that turn the wrong way. Is the short's echo early, or late?",
        "free_space_wavelength": "This uses the free-space wavelength. Which is the guide's?",
    }
    q.answer(Gamma(tol=0.02), s11, part="s11")
    q.slips(refitted((0, 0)), **replies)
    q.slip("flush-short", read(0), "This is one reading. Which load shows $S_{11}$?", redraw=False)
    center = fixed_magnitude_circle(s, magnitude).center
    q.slip("center", center, "This looks like the circle's center. Where do the readings bunch?")
    q.slip("other-port", s22, r"This looks like $S_{22}$. Check the order of your unknowns.")
    q.answer(Gamma(tol=0.02), s22, part="s22")
    q.slip("perfect-short", s22 * magnitude, worn)
    q.slip("open", -s22, r"This looks like a sliding *open*. What is $\Gamma_L$ at $x = 0$?")
    q.slips(refitted((1, 1)), **replies)
    q.slip("other-port", s11, "This looks like $S_{11}$. Which unknown is which?", redraw=False)
    q.slip("worn-twice", s22 / magnitude, "Is the short's wear counted twice?", redraw=False)
    q.slip(
        "above-one",
        3,
        "A passive box cannot reflect this much. Do your loads turn the right way?",
        when=lambda s22: abs(s22) > 1,
        redraw=False,
    )
    q.answer(Gamma(tol=0.02), s21, part="s21")
    q.slip("perfect-short", s21 * np.sqrt(magnitude), worn)
    q.slip("other-root", -s21, "This is the other square root. Which one fits the rough phase?")
    q.slip("product", s21**2, r"This looks like $S_{12}S_{21}$. The box is reciprocal.")
    q.slips(refitted((1, 0)), **replies)

    def rooted(
        other_root: bool = False,
        perfect_short: bool = False,
        open: bool = False,
        determinant: bool = False,
        rough_phase: bool = False,
        size_only: bool = False,
    ) -> complex:
        root = np.sqrt(s11 * s22 - s21**2) if determinant else s21 * (1j if open else 1)
        root = polar(abs(root), 0 if size_only else rough_deg) if size_only or rough_phase else root
        return root * (np.sqrt(magnitude) if perfect_short else 1) * (-1 if other_root else 1)

    q.slips(
        rooted,
        open=r"This is the root of $-S_{12}S_{21}$. What is $\Gamma_L$ at $x = 0$?",
        determinant=r"This is a root of $\Delta$. How do you get the product from it?",
        rough_phase="This has the rough phase. Is that not only for choosing between two roots?",
        size_only="The size is right. What is the phase?",
    )
    q.slip(
        "loads-astray",
        s21 / 4,
        r"This is far too small, as when a fit's loads do not keep step with the short. Do yours "
        r"turn by $4\pi x/\lambda_g$, with the guide's wavelength?",
        when=lambda found: 0 < abs(found) < 0.6 * abs(s21),
        redraw=False,
    )
    q.hint(r"Spread the positions evenly over $\lambda_g/2$, to take the load once round.")
    q.hint("Look at `fit.uncertainty`. Take enough readings to bring it well under 0.02.")
    q.step(r"$\lambda_g = <<wavelength:mm>>$. Take 100 readings spread over half of that.")
    q.step(r"Fit with $\Gamma_L = -<<magnitude>>\,e^{-j4\pi x/\lambda_g}$. Errors are near 0.004.")
    q.step(r"Of the two roots of $S_{12}S_{21}$, take the one nearer to <<rough_deg:deg>>.")


@problem("only-the-product", "An isolator or a pad?")
def only_the_product(q: Draft) -> None:
    q.prompt(r"""
        One box is a matched 10 dB attenuator. Another is a matched isolator, with no loss forward
        and 20 dB backward. A colleague hopes to tell them apart from port 1, using a better
        analyzer and a thousand positions of the short. Explain what they will find, and why.
    """)
    q.answer(
        Explain(),
        "Both give a circle of radius 0.1 about the origin. Every wave that comes back has crossed "
        "the box as often backward as forward, so the readings hold only the product S12·S21, "
        "whose size is 0.1 for both. No precision helps: a detector must go on port 2.",
    )
    q.hint("Follow one wave from the analyzer to the short and back, through each box.")
    q.step(r"The pad has $|S_{12}S_{21}| = 0.316^2 = 0.1$, and the isolator $1 \times 0.1$.")
