"""Reflection on a line."""

from typing import Any

import numpy as np

from ..._arrays import as_real, unwrap_scalar
from ..._errors import InputError
from ...measure._noise import normal
from ...networks import (
    first_minimum,
    gamma_to_z,
    guide_wavelength,
    line_voltages,
    move_toward_source,
    return_loss_db,
    slotted_line,
    vswr,
    z_to_gamma,
)
from ..authoring import Decibels, Draft, Dragged, Function, Gamma, Real, problem


@problem("load-reflection", "The reflection of a load")
def load_reflection(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75])
    z_load = complex(q.between("r", 10, 200), q.between("x", -150, 150, step=5))
    q.require(z_load.imag != 0)
    q.give(z_load=z_load, z0=z0)
    q.prompt(r"""
        A line with $Z_0 = <<z0:ohm>>$ ends in a load $Z_L = <<z_load:ohm>>$.
        Find the reflection coefficient $\Gamma$ at the load.
    """)
    gamma = z_to_gamma(z_load, z0)
    q.answer(Gamma(), gamma)
    q.slip("conjugate", gamma.conjugate())
    q.slip(
        "y-for-z",
        -gamma,
        r"This looks like $-\Gamma$. Try your formula on a short, "
        r"$Z_L = 0$: it must give $-1$.",
    )
    q.slip(
        "not-normalized",
        z_to_gamma(z_load, 1),
        r"This looks like $(Z_L - 1)/(Z_L + 1)$ with $Z_L$ in ohms. Where is $Z_0$?",
    )
    q.slip("magnitude-only", abs(gamma), r"This looks like $|\Gamma|$. Give its phase too.")
    q.hint(r"Which load would reflect nothing? $\Gamma$ measures how far $Z_L$ is from that one.")
    q.hint(r"Divide the difference of $Z_L$ and $Z_0$ by their sum, as complex numbers.")
    above, below = z_load - z0, z_load + z0
    q.step(r"$\Gamma = \dfrac{Z_L - Z_0}{Z_L + Z_0} = \dfrac{<<above>>}{<<below>>}$.")
    q.step(
        r"Divide the sizes and subtract the angles: $\dfrac{<<above:polar>>}{<<below:polar>>} = "
        "<<gamma:polar>>$."
    )


def _turn_picture(gamma_load: complex, answer: complex) -> Any:
    from ...explore._kit import Curve, Dot, Scene, reach_for
    from ...explore._pieces._line_plot import gamma_plane

    circle = gamma_load * np.exp(2j * np.pi * np.linspace(0, 1, 121))
    marks = [
        Curve(circle, "muted", dash="dashed"),
        Curve(1.12 * circle[:-12:-1], "input", arrows=[0.99], label="to the source"),
        Dot(gamma_load, "load", label="load"),
        Dot(answer, label="your answer", hollow=True),
    ]
    plane = gamma_plane("plane", marks, reach=reach_for([answer]))
    return Scene([plane], note="A lossless line keeps Γ on the dashed circle.")


@problem("along-the-line", "Turning along a line")
def along_the_line(q: Draft) -> None:
    size = q.between("size", 0.2, 0.8, step=0.01)
    gamma_load = size * np.exp(1j * np.radians(q.between("angle", -175, 180, step=5)))
    wavelengths = q.between("wavelengths", 0.03, 0.47, step=0.01)
    q.give(gamma_load=gamma_load, wavelengths=wavelengths)
    q.prompt(r"""
        A load has $\Gamma_L = <<gamma_load:polar>>$. You look at it through a lossless line
        of length $\ell = <<wavelengths:wavelengths>>$. Find the reflection coefficient
        $\Gamma_\mathrm{in}$ that you see, and the return loss there.
    """)
    gamma = move_toward_source(gamma_load, wavelengths=wavelengths)
    q.answer(Gamma(), gamma, part="gamma_in", weight=2)
    q.slip(
        "wrong-way",
        gamma_load * np.exp(4j * np.pi * wavelengths),
        "This looks like the right amount of turning in the wrong direction. Seen from farther "
        "away, the echo comes later. Does a delay raise its phase, or lower it?",
    )
    q.slip("one-way", move_toward_source(gamma_load, wavelengths=wavelengths / 2))
    q.slip(
        "size-changed",
        gamma * 0.5 if size > 0.5 else gamma * 1.8,
        r"Look at the size first. Can a lossless line make an echo larger or smaller?",
        when=lambda answer: abs(abs(answer) - size) > 0.02,
    )
    q.picture(lambda answer: _turn_picture(gamma_load, answer))
    loss = return_loss_db(gamma)
    q.answer(Decibels(), loss, part="return_loss_db")
    q.slip("10-log", loss / 2)
    q.slip("loss-sign", -loss)
    q.slip("natural-log", -20 * np.log(size))
    q.hint(r"A lossless line cannot change $|\Gamma|$. It only delays the reflection.")
    q.hint(r"The wave goes to the load and back, and loses $360^\circ$ in each wavelength.")
    turn = 720 * wavelengths
    q.step(r"The round trip delays the reflection by $2\beta\ell = <<turn:deg>>$.")
    q.step(r"Turn clockwise: $\Gamma_\mathrm{in} = \Gamma_L e^{-j2\beta\ell} = <<gamma:polar>>$.")
    q.step(r"The return loss is $-20\log_{10} <<size>> = <<loss:.2f dB>>$, as at the load.")


@problem("cable-as-a-part", "A capacitor made of cable")
def cable_as_a_part(q: Draft) -> None:
    f = q.between("f", 0.4e9, 2.5e9, step=5e7)
    capacitance = q.between("capacitance", 1e-12, 8e-12, step=1e-13)
    eps_r, z0 = q.pick("eps_r", [2.1, 2.25]), 50
    x = -1 / (2 * np.pi * f * capacitance)
    q.require(16 < -x < 140)
    q.give(f=f, capacitance=capacitance, eps_r=eps_r, z0=z0)
    q.prompt(r"""
        You need a <<capacitance:pF>> capacitor at <<f:GHz>>, and all you have is <<z0:ohm>> cable
        with $\varepsilon_r = <<eps_r>>$. What is the shortest piece that will do, if its far end
        is left **open**?
    """)

    def turns_to(reactance: float) -> float:
        return float(-np.angle(z_to_gamma(1j * reactance, z0)) / (4 * np.pi) % 0.5)

    wavelength, turns = guide_wavelength(f, eps_r=eps_r), turns_to(x)
    length = turns * wavelength
    q.answer(Real("mm"), length)
    q.slip(
        "short-for-open",
        length + wavelength / 4,
        r"This would be right for a shorted end. Where does an open start in the $\Gamma$ plane?",
    )
    q.slip(
        "wrong-way",
        wavelength / 2 - length,
        "This piece looks like an inductor. Check the sign of a capacitor's reactance, and "
        r"which way $\Gamma$ turns.",
    )
    q.slip("one-way", 2 * length)
    q.slip("free-space-wavelength", length * np.sqrt(eps_r))
    q.slip("f-for-omega", turns_to(2 * np.pi * x) * wavelength)
    q.hint(r"Find the capacitor's $\Gamma$. It lies on the unit circle, and so does an open's.")
    q.hint(r"How far must $\Gamma = 1$ turn clockwise to get there? A full turn is $\lambda/2$.")
    gamma, turn = z_to_gamma(1j * x, z0), 720 * turns
    q.step(r"The capacitor has $X = -1/\omega C = <<x:ohm>>$, so $\Gamma = <<gamma:polar>>$.")
    q.step(r"An open, at $0^\circ$, turns <<turn:deg>> clockwise in <<turns:wavelengths>>.")
    q.step(r"With $\lambda = <<wavelength:mm>>$, that is <<length:mm>>.")


def _hidden_load(q: Draft) -> complex:
    """A reflection whose mirror images, in either axis, are far from it."""
    size = q.between("size", 0.3, 0.75, step=0.01)
    angle = q.between("angle", 25, 155) * q.pick("half", [1, -1])
    q.require(abs(abs(angle) - 90) > 12.5)
    return complex(size * np.exp(1j * np.radians(angle)))


def _slotted_line_slips(q: Draft, gamma: complex) -> None:
    q.slip(
        "wrong-way",
        gamma.conjugate(),
        "This looks like turning the wrong way. From the minimum you go back toward the load, "
        "which undoes a delay.",
    )
    q.slip(
        "maximum-for-minimum",
        -gamma,
        r"This is half a turn out. At a minimum the echo opposes the incident wave: what is "
        r"the angle of $\Gamma$ there?",
    )


def _pattern(distance: Any, size: Any) -> Any:
    from ...explore._kit import Axis, Curve, Scene, plot

    fine = [[complex(-x, 0), complex(-x, 2), np.nan] for x in np.arange(0, 0.75, 0.01)]
    fine += [[1j * y, -0.75 + 1j * y, np.nan] for y in np.arange(0, 2, 0.1)]
    ticks = tuple((-k / 20, f"{k / 20:g}") for k in range(16))
    panel = plot(
        "probe",
        [Curve(np.concatenate(fine), "faint", width=0.6), Curve(-distance + 1j * size)],
        x=(-0.75, 0),
        y=(0, 2),
        x_axis=Axis("distance from the load (wavelengths)", ticks),
        y_axis="probe reading |V| (V)",
        aspect=2.0,
    )
    return Scene([panel])


@problem("read-the-pattern", "Read a standing wave")
def read_the_pattern(q: Draft) -> None:
    gamma, places = _hidden_load(q), np.linspace(0, 0.75, 151)
    readings = abs(np.add(*line_voltages(gamma, wavelengths=places))).round(4)
    q.give(wavelengths=places.round(3), voltage=readings)
    q.prompt(r"""
        A probe on a lossless line gave this pattern. The load is at the right edge. Read the
        figure to half a small square, and find $\Gamma_L$. The plotted points are also in
        `p.given`.
    """)
    ratio, distance, size = vswr(gamma), first_minimum(gamma), abs(gamma)
    high, low = 1 + size, 1 - size
    q.figure(
        lambda: _pattern(places, readings),
        q.text(
            "Voltage along the line. It swings between <<high:.2f V>> and <<low:.2f V>>, with "
            "its first minimum <<distance:.3f>> wavelengths from the load."
        ),
    )
    q.answer(Gamma(tol=0.06, figures=2), gamma)
    _slotted_line_slips(q, gamma)
    q.hint(
        r"The ratio of the peak to the dip gives $|\Gamma|$. The place of a dip gives the angle."
    )
    q.hint(r"At a dip, $\Gamma = -|\Gamma|$. Turn that back to the load, counterclockwise.")
    turn = 720 * distance
    q.step(r"VSWR $= <<high>>/<<low>> = <<ratio>>$, so $|\Gamma| = <<size>>$.")
    q.step(r"The first minimum is at <<distance:wavelengths>>, a round trip of <<turn:deg>>.")
    q.step(r"$\Gamma_L = -<<size>>\,e^{+j2\beta d} = <<gamma:polar>>$.")


@problem("find-a-resistance", "Where the line looks like a resistor")
def find_a_resistance(q: Draft) -> None:
    z0 = 50
    z_load = complex(q.between("r", 15, 150), q.between("x", -100, 100, step=5))
    gamma = z_to_gamma(z_load, z0)
    q.require(abs(gamma.imag) > 0.21 and abs(gamma) < 0.71)
    larger = q.pick("larger", [True, False])
    q.give(z_load=z_load, z0=z0, larger=larger)
    compared = "larger" if larger else "smaller"
    q.prompt(r"""
        A <<z0:ohm>> line ends in $Z_L = <<z_load:ohm>>$. Drag the `plane` to a place where the
        line looks like a pure resistance **<<compared>>** than $Z_0$. What is that `resistance`?
    """)
    q.explorer(
        "line_waves",
        load=z_load,
        wavelengths=0,
        explain=False,
        panels=["waves"],
        handles=["wavelengths"],
        readouts=["wavelengths"],
        controls=["parts"],
    )
    distance = (first_minimum(gamma) + 0.25 * larger) % 0.5
    place = Real("wavelengths", tol=0.012, period=0.5)
    q.answer(Dragged(wavelengths=place), distance, part="plane")
    q.slip(
        "other-extreme",
        (distance + 0.25) % 0.5,
        "The impedance is real there, but on the other side of $Z_0$. Where the voltage is "
        "largest, what is the current doing?",
    )
    ratio = vswr(gamma)
    r = z0 * ratio if larger else z0 / ratio
    q.answer(Real("ohm"), r, part="resistance")
    q.slip("other-extreme", z0**2 / r, "That is the resistance a quarter wave farther on.")
    q.slip("still-normalized", r / z0)
    q.slip(
        "real-part",
        z_load.real,
        "That is the load's own resistance. A line changes the real part too.",
    )
    q.hint(r"$Z$ is real where $\Gamma$ is real: where the two waves are in phase, or opposed.")
    q.hint(r"There $\Gamma = \pm|\Gamma_L|$. Turn that into an impedance.")
    extreme, there = ("peak", abs(gamma)) if larger else ("dip", -abs(gamma))
    q.step(r"$\Gamma_L = <<gamma:polar>>$. The first <<extreme>> is at <<distance:wavelengths>>.")
    q.step(r"There $\Gamma = <<there>>$, so $Z = Z_0(1 + \Gamma)/(1 - \Gamma) = <<r:ohm>>$.")


@problem("flattering-cable", "The cable flatters the antenna")
def flattering_cable(q: Draft) -> None:
    seen = q.between("vswr", 1.2, 2, step=0.01)
    loss_db = q.between("loss_db", 1.5, 5, step=0.1)
    near = abs(slotted_line(seen, wavelengths=0))
    far = abs(move_toward_source(near, wavelengths=0, loss_db=-loss_db))
    q.require(far < 0.8)
    q.give(vswr=seen, loss_db=loss_db)
    q.prompt(r"""
        At the foot of a mast, a meter finds a VSWR of <<seen>>. The cable up to the antenna loses
        <<loss_db:dB>> one way. What is the VSWR at the antenna?
    """)
    ratio = vswr(far)
    q.answer(Real(), ratio)
    q.slip(
        "one-way",
        vswr(np.sqrt(near * far)),
        "This looks like the loss counted once. How often does the echo's power pass through "
        "the cable?",
    )
    q.slip(
        "wrong-way",
        vswr(near**2 / far),
        "This makes the antenna better than the meter says. Does loss hide an echo, or add to it?",
    )
    q.hint(r"Go from VSWR to $|\Gamma|$, move that to the antenna, and go back to VSWR.")
    q.hint("The return loss at the meter is the antenna's own, plus the cable's loss twice.")
    both = 2 * loss_db
    q.step(r"At the meter, $|\Gamma| = (\text{VSWR} - 1)/(\text{VSWR} + 1) = <<near>>$.")
    q.step(r"The round trip cost <<both:dB>>, so at the antenna $|\Gamma| = <<far>>$.")
    q.step(r"VSWR $= (1 + |\Gamma|)/(1 - |\Gamma|) = <<ratio>>$.")


def _undo(turn: float = -1, loss: float = -1) -> Any:
    """The function that takes a line away, or with other factors, one that does so wrongly."""

    def find_load(z_in: complex, z0: float, wavelengths: float, loss_db: float) -> Any:
        line = {"wavelengths": turn * wavelengths, "loss_db": loss * loss_db}
        return gamma_to_z(move_toward_source(z_to_gamma(z_in, z0), **line), z0)

    return find_load


@problem("remove-the-cable", "Take the cable away")
def remove_the_cable(q: Draft) -> None:
    q.prompt(r"""
        Write `find_load(z_in, z0, wavelengths, loss_db)`. You measured `z_in` through a cable of
        impedance `z0`, which is `wavelengths` long and loses `loss_db` one way. Return the load's
        impedance, in ohms like the others. Use `numpy`, not `networks`.
    """)
    probes = [(100, 50, 0.25, 0), (30 + 20j, 50, 0.1, 0), (60 - 25j, 75, 3.37, 1.5), (50, 50, 1, 3)]
    q.answer(Function(probes), _undo())
    q.slip(
        "wrong-way",
        _undo(turn=1),
        r"This turns $\Gamma$ clockwise, as if adding more cable. You are going toward the load.",
    )
    q.slip("one-way", _undo(turn=-0.5))
    q.slip("loss-once", _undo(loss=-0.5), "This counts the loss once. The echo made two trips.")
    q.slip("loss-added", _undo(loss=1), "This shrinks the echo again. At the load it was larger.")
    q.slip("no-loss", _undo(loss=0), "This is right for a lossless cable. Now use `loss_db`.")
    q.hint(r"Go from $Z$ to $\Gamma$, undo what the line did to $\Gamma$, and go back to $Z$.")
    q.hint(r"One trip multiplies a wave by $10^{-\text{loss}/20}\,e^{-j2\pi\ell/\lambda}$.")
    q.step(r"The line multiplied $\Gamma$ by the square of one trip's factor. Divide by that.")
    q.step("""
        In Python:

        ```python
        def find_load(z_in, z0, wavelengths, loss_db):
            trip = 10 ** (-loss_db / 20) * np.exp(-2j * np.pi * wavelengths)
            gamma = (z_in - z0) / (z_in + z0) / trip**2
            return z0 * (1 + gamma) / (1 - gamma)
        ```
    """)


@problem("at-the-bench", "A slotted waveguide", points=2)
def at_the_bench(q: Draft) -> None:
    gamma, seed = _hidden_load(q), q.seed("noise")
    f, width = q.between("f", 8.5e9, 12e9, step=1e8), 22.86e-3
    gain = q.between("gain", 5, 20) * 1e-3
    wavelength = guide_wavelength(f, width=width)
    q.give(f=f, width=width)
    q.prompt(r"""
        An unknown load ends a simulated air-filled waveguide, <<width:mm>> wide, at <<f:GHz>>.
        `p.bench.detector(distance)` returns the voltage of a square-law diode on a probe at that
        distance from the load, in meters. The slot runs from 0.05 m to 0.15 m. Find $\Gamma_L$.
        (This uses "Going further".)
    """)

    def detector(distance: Any) -> Any:
        """Return the simulated diode's voltage at one `distance` (m), or at each of a list."""
        places = as_real(distance, "distance")
        if places.size > 10_000 or (abs(places - 0.1) > 0.05 + 1e-9).any():
            raise InputError(
                "The slot runs from 0.05 to 0.15 m. Ask for up to 10,000 places in it."
            )
        size = abs(np.add(*line_voltages(gamma, wavelengths=places / wavelength)))
        noise = np.reshape([normal((seed, x), 1) for x in places.ravel().tolist()], places.shape)
        return unwrap_scalar(gain * size**2 * (1 + 0.001 * noise))

    q.bench(detector=detector)
    q.answer(Gamma(tol=0.04), gamma)
    _slotted_line_slips(q, gamma)
    ratio, size = vswr(gamma), abs(gamma)
    squared = abs(slotted_line(ratio**2, wavelengths=0))
    q.slip(
        "square-law",
        gamma / size * squared,
        r"The angle is right, but the size is too large. The diode's voltage goes as $|V|^2$.",
    )
    q.slip(
        "size-only",
        1j * gamma,
        r"The size is right. Check the angle: did you use the guide's wavelength $\lambda_g$, "
        "and find the dip to a tenth of a millimeter?",
        when=lambda answer: abs(abs(answer) - size) < 0.02,
    )
    q.hint("Scan the slot in steps of 0.1 mm or less, and take the square root of the readings.")
    q.hint(
        r"Any dip will do, since they are $\lambda_g/2$ apart. Work out $\lambda_g$ from the width."
    )
    first = first_minimum(gamma) * wavelength
    dip = 0.05 + (first - 0.05) % (wavelength / 2)
    q.step(r"The root of the largest reading over the smallest is the VSWR, <<ratio>>.")
    q.step(r"There is a dip at $d = <<dip:mm>>$, and $\lambda_g = <<wavelength:mm>>$.")
    q.step(r"$\Gamma_L = -<<size>>\,e^{j4\pi d/\lambda_g} = <<gamma:polar>>$.")
