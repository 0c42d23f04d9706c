"""The sliding short."""

from typing import Any

import numpy as np

from ..._arrays import as_real, unwrap_scalar
from ..._errors import InputError
from ...measure import fit_two_port, short_reflection
from ...measure._noise import complex_normal
from ...networks import (
    fixed_magnitude_circle,
    guide_wavelength,
    input_reflection,
    z_to_gamma,
)
from ...networks._standing import SPEED_OF_LIGHT
from ..authoring import Decibels, Design, Draft, Explain, Function, Gamma, Real, problem
from ._common import polar

#: Standard rectangular guides, by their widths in m.
_GUIDES = {"WR-137": 34.85e-3, "WR-90": 22.86e-3, "WR-62": 15.8e-3, "WR-42": 10.67e-3}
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
    q.slip("free-space-wavelength", in_air)
    q.slip("times-root", in_air**2 / wavelength, r"This is below $\lambda_0$. Divide by the root.")
    load = short_reflection(position, wavelength)
    q.answer(Gamma(tol=0.015), load, part="gamma_load")
    q.slip("free-space-wavelength", short_reflection(position, in_air))
    q.slip("one-way", short_reflection(position / 2, wavelength))
    q.slip("wrong-way", load.conjugate())
    q.slip("open", -load, r"This looks like a sliding *open*. What is $\Gamma_L$ at $x = 0$?")
    q.hint("At the cutoff frequency, half a free-space wavelength just fits across the guide.")
    q.hint("The wave covers the distance twice, and the short turns it over.")
    cutoff, turn = _HALF_C / width, 720 * position / wavelength
    q.step(r"$f_c = <<cutoff:GHz>>$ and $\lambda_0 = <<in_air:mm>>$.")
    q.step(r"$\lambda_g = \lambda_0/\sqrt{1 - (f_c/f)^2} = <<wavelength:mm>>$.")
    q.step(r"From $-1$, turn clockwise by $720^\circ\,x/\lambda_g = <<turn:deg>>$.")


def _chords_figure(s: Any, seen: Any) -> Any:
    from ...drawing._marks import Curve, Dot, Guide, Rim
    from ...drawing._scene import Axis, Scene, plot

    circle = fixed_magnitude_circle(s)
    ticks = tuple(np.arange(-5, 6) / 5)
    fine = np.arange(-9, 10, 2) / 10
    marks = [
        *(Guide(x=x, color="faint", dash="solid", width=0.8) for x in fine),
        *(Guide(y=y, color="faint", dash="solid", width=0.8) for y in fine),
        Rim(circle, "input", width=1.5),
        *(Curve(seen[k::3], "green", width=1.2) for k in range(3)),
        Dot(seen, "input"),
        Dot(circle.center, "muted", label="center", shape="plus"),
    ]
    across, up = Axis("real part", ticks), Axis("imaginary part", ticks)
    return Scene([plot("plane", marks, x=(-1, 1), y=(-1, 1), x_axis=across, y_axis=up, equal=True)])


@problem("ruler-and-compass", "A page from a lab book")
def ruler_and_compass(q: Draft) -> None:
    s = _two_port(q)
    readings = input_reflection(s, short_reflection(np.arange(6) / 12, 1))
    q.give(readings=readings.round(3))
    q.prompt(r"""
        The figure shows $\Gamma_\text{in}$ for six positions of a perfect short, $\lambda_g/12$
        apart. Chords join the readings taken $\lambda_g/4$ apart. Read what you need from the
        figure, to about 0.02, and find $S_{11}$ and $|S_{22}|$.
    """)
    q.figure(
        lambda: _chords_figure(s, readings), "Six readings on a circle, and three chords that cross"
    )
    circle = fixed_magnitude_circle(s)
    center, radius = circle.center, circle.radius
    p = (s[0, 0] - center) / radius
    xi = 2 * p / (1 + abs(p) ** 2)
    crossing, size = center + radius * xi, abs(p)
    q.answer(Gamma(tol=0.05, figures=2), s[0, 0], part="s11")
    q.slip("center", center, r"This looks like the center, which is $S_{11}$ only if $S_{22} = 0$.")
    q.slip("crossing", crossing, "This looks like the chords' crossing. One step remains.")
    q.answer(Real(tol=0.06, figures=2), size, part="s22_magnitude")
    q.slip("crossing", abs(xi), r"This looks like $|\xi|$. Which point gives $|S_{22}|$?")
    q.slip("power-for-amplitude", size**2)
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
    fit = fit_two_port(loads, gamma_in)
    s11, s22, product = fit.s11, fit.s22, fit.s12s21
    delta = s11 * s22 - product
    q.answer(Gamma(tol=0.01), s22, part="s22")
    q.slip("y-for-z", -s22, r"The sign is off. Is your $\Gamma_L$ negative below 50 Ω?")
    q.slip("other-port", s11, r"This looks like $S_{11}$. Check the order of your unknowns.")
    q.answer(Gamma(tol=0.01), product, part="s12s21")
    q.slip("determinant", delta, r"This looks like $\Delta$, the third unknown. One step remains.")
    q.slip("sign", -product)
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


@problem("offset-kit", "Three shorts for a whole band")
def offset_kit(q: Draft) -> None:
    name = q.pick("guide", list(_GUIDES))
    width = _GUIDES[name]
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
        errors = [complex_normal((seed, 1e3 * one), 1)[0] for one in x.ravel().tolist()]
        seen = input_reflection(s, short_reflection(x, wavelength, gamma=-magnitude))
        return unwrap_scalar(seen + noise / np.sqrt(2) * np.reshape(errors, x.shape))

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
    q.answer(Gamma(tol=0.02), s11, part="s11")
    center = fixed_magnitude_circle(s, magnitude).center
    q.slip("center", center, "This looks like the circle's center. Where do the readings bunch?")
    q.slip("other-port", s22, r"This looks like $S_{22}$. Check the order of your unknowns.")
    q.answer(Gamma(tol=0.02), s22, part="s22")
    q.slip("perfect-short", s22 * magnitude, worn)
    q.slip("open", -s22, r"This looks like a sliding *open*. What is $\Gamma_L$ at $x = 0$?")
    q.answer(Gamma(tol=0.02), s21, part="s21")
    q.slip("perfect-short", s21 * np.sqrt(magnitude), worn)
    q.slip("other-root", -s21, "This is the other square root. Which one fits the rough phase?")
    q.slip("product", s21**2, r"This looks like $S_{12}S_{21}$. The box is reciprocal.")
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
