"""Reflection on a line."""

from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.homework.authoring import (
    Decibels,
    Draft,
    Dragged,
    Function,
    Gamma,
    Real,
    as_real,
    problem,
)
from rfcourse.measure import SeededNoise
from rfcourse.networks import (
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

from ..drafting import wrong_values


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
    q.slip(
        "conjugate",
        gamma.conjugate(),
        "This looks like the complex conjugate of the answer. Check the sign of the reactance, "
        "and of each $j$ in the division.",
    )
    q.slip(
        "y-for-z",
        -gamma,
        r"This looks like $-\Gamma$. Try your formula on a short, "
        r"$Z_L = 0$: it must give $-1$. Or has an arctangent put an angle in the wrong quadrant?",
    )
    q.slip(
        "not-normalized",
        z_to_gamma(z_load, 1),
        r"This looks like $(Z_L - 1)/(Z_L + 1)$ with $Z_L$ in ohms. Where is $Z_0$?",
    )
    q.slip("magnitude-only", abs(gamma), r"This looks like $|\Gamma|$. Give its phase too.")

    def reflection(real_part: bool = False, size_of_z: bool = False, fifty_ohms: bool = False,
                   stopped_at_z: bool = False, transmission: bool = False, no_sum: bool = False,
                   part_by_part: bool = False, angles_added: bool = False) -> complex:  # fmt: skip
        z = z_load.real if real_part else abs(z_load) if size_of_z else z_load
        z /= 50 if fifty_ohms else z0
        if stopped_at_z or transmission or no_sum:
            return z if stopped_at_z else 2 * z / (z + 1) if transmission else z - 1
        if part_by_part:
            return complex((z.real - 1) / (z.real + 1), 1)
        return (z - 1) / (z + 1).conjugate() if angles_added else (z - 1) / (z + 1)

    q.slips(
        reflection,
        real_part="This uses the resistance alone. Does a reactance reflect too?",
        size_of_z="This uses $|Z_L|$. What happens to the phase, if you keep $Z_L$ complex?",
        fifty_ohms="This is worked for a 50 Ω line. Is this one 50 Ω?",
        stopped_at_z=r"This is $Z_L/Z_0$. A matched load has 1 for that: what is its $\Gamma$?",
        transmission=r"This is $1 + \Gamma$, the whole voltage. Which part of it is the echo?",
        no_sum="This divides the difference by $Z_0$ alone. What belongs in the denominator?",
        part_by_part="This divides real part by real part, and imaginary by imaginary. How do "
        "complex numbers divide?",
        angles_added="This adds the two angles. What does dividing do to angles?",
    )
    q.hint(r"Which load would reflect nothing? $\Gamma$ measures how far $Z_L$ is from that one.")
    q.hint(r"Divide the difference of $Z_L$ and $Z_0$ by their sum, as complex numbers.")
    above, below = z_load - z0, z_load + z0
    q.step(r"$\Gamma = \dfrac{Z_L - Z_0}{Z_L + Z_0} = \dfrac{<<above>>}{<<below>>}$.")
    q.step(
        r"Divide the sizes and subtract the angles: $\dfrac{<<above:polar>>}{<<below:polar>>} = "
        "<<gamma:polar>>$."
    )


def _turn_picture(gamma_load: complex, answer: complex) -> Any:
    from rfcourse.explore.authoring import Curve, Dot, Scene, reach_for

    from .._01_waves.line_plot import gamma_plane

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

    def turned(wrong_way: bool = False, one_way: bool = False, degrees_for_radians: bool = False,
               no_two_pi: bool = False, load_angle_lost: bool = False) -> complex:  # fmt: skip
        per_wavelength = 360 if degrees_for_radians else 1 if no_two_pi else 2 * np.pi
        phase = (1 if one_way else 2) * per_wavelength * wavelengths
        return (size if load_angle_lost else gamma_load) * np.exp(
            phase * (1j if wrong_way else -1j)
        )

    q.slips(
        turned,
        no_two_pi=r"This takes the length in wavelengths as $\beta\ell$. How many radians is one "
        "wavelength?",
        load_angle_lost="This starts the turn from the real axis. What angle has the load?",
    )
    wrong_values(
        q,
        no_turn=(gamma_load, "This is the load's own reflection. What does the trip do to it?"),
        turned_twice=(gamma**2 / gamma_load, r"This turns twice as far as it should. Does "
         r"$2\beta\ell$ not hold the way back already?"),
        magnitude_only=(size, r"This looks like $|\Gamma|$. Give its phase too."),
    )  # fmt: skip
    q.picture(lambda answer: _turn_picture(gamma_load, answer))
    loss = return_loss_db(gamma)
    q.answer(Decibels(), loss, part="return_loss_db")
    q.follows(lambda gamma_in: return_loss_db(gamma_in))
    q.slip("10-log", loss / 2)
    q.slip("loss-sign", -loss)
    q.slip("natural-log", -20 * np.log(size))

    def decibels(ten_log: bool = False, loss_sign: bool = False, natural_log: bool = False,
                 share_kept: bool = False) -> float:  # fmt: skip
        level = (np.log if natural_log else np.log10)(np.sqrt(1 - size**2) if share_kept else size)
        return (10 if ten_log else 20) * (level if loss_sign else -level)

    q.slips(
        decibels,
        share_kept=r"This is the mismatch loss, from $1 - |\Gamma|^2$. Which wave returns?",
    )
    wrong_values(
        q,
        squared_twice=(2 * loss, r"This is twice as many decibels, as from $20\log_{10}"
         r"|\Gamma|^2$. Does the 20 not hold the square already?"),
        vswr_for_gamma=(20 * np.log10((1 + size) / (1 - size)), "This is the VSWR in decibels. "
         "Which two waves does a return loss compare?"),
    )  # fmt: skip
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

    def cut(cot_for_tan: bool = False, short_for_open: bool = False, wrong_way: bool = False,
            one_way: bool = False, free_space_wavelength: bool = False, f_for_omega: bool = False,
            ) -> float:  # fmt: skip
        b = z0 / -x / (2 * np.pi if f_for_omega else 1)
        angle = np.arctan(1 / b if cot_for_tan else b) + (np.pi / 2 if short_for_open else 0)
        angle = (np.pi - angle if wrong_way else angle) * (2 if one_way else 1)
        return angle / (2 * np.pi) * wavelength * (np.sqrt(eps_r) if free_space_wavelength else 1)

    q.slips(
        cut,
        cot_for_tan=r"This looks like $\tan$ and $\cot$ changing places. As an open piece gets "
        "very short, does its reactance go to zero or to infinity?",
    )
    for name, value, reply in (
        ("no-root", length / np.sqrt(eps_r), r"This looks like $\varepsilon_r$ where its square "
         "root belongs. How fast is the wave?"),
        ("faster", length * eps_r, "This looks like a wavelength that the plastic makes longer. "
         "Is a wave faster in there, or slower?"),
        ("static-capacitance", z0 / -x * wavelength / (2 * np.pi), "This uses the capacitance per "
         r"meter, or $\tan\beta\ell \approx \beta\ell$. Is the piece that short?"),
        ("not-normalized", np.arctan(-1 / x) * wavelength / (2 * np.pi), None),
        ("degrees-for-radians", np.degrees(length), r"This looks like degrees divided by $\beta$, "
         "which is in radians per meter."),
        ("in-wavelengths", turns / 1000, "This is the length in wavelengths. How long is one?"),
        ("not-shortest", length + wavelength / 2, "This piece would work. Is it the shortest?"),
    ):  # fmt: skip
        q.slip(name, value, reply, redraw=False)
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
    q.slip(
        "angle-only",
        gamma / abs(gamma) * 1.7,
        r"The angle is right, but not the size. How does $|\Gamma|$ follow from the ratio of the "
        "largest $|V|$ to the smallest?",
        when=lambda answer: abs(np.angle(answer / gamma, deg=True)) < 4,
        redraw=False,
    )


def _pattern(distance: Any, size: Any, top: float) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Scene, plot

    fine = [[complex(-x, 0), complex(-x, top), np.nan] for x in np.arange(0, 0.75, 0.01)]
    fine += [[1j * y, -0.75 + 1j * y, np.nan] for y in np.arange(0, top, 0.1)]
    ticks = tuple((-k / 20, f"{k / 20:g}") for k in range(16))
    panel = plot(
        "probe",
        [Curve(np.concatenate(fine), "faint", width=0.6), Curve(-distance + 1j * size)],
        x=(-0.75, 0),
        y=(0, top),
        x_axis=Axis("distance from the load (wavelengths)", ticks),
        y_axis="probe reading |V| (V)",
        aspect=2.0,
    )
    return Scene([panel])


@problem("read-the-pattern", "Read a standing wave", version=2)
def read_the_pattern(q: Draft) -> None:
    gamma = _hidden_load(q)
    q.require(abs(1 / vswr(gamma) - abs(gamma)) > 0.125)  # Near 0.414, the two are the same.
    _read_the_pattern(q, gamma, q.between("incident", 2.1, 2.8, step=0.05), top=5)


@problem("read-the-pattern", "Read a standing wave")
def read_the_pattern_1(q: Draft) -> None:
    places, readings = _read_the_pattern(q, _hidden_load(q), 1, top=2)
    q.give(wavelengths=places.round(3), voltage=readings)
    q.prompt("The plotted points are also in `p.given`.", paper=False)


def _read_the_pattern(q: Draft, gamma: complex, incident: float, top: float) -> tuple[Any, Any]:
    """Set the problem, and return the points of its figure. `incident` and `top` are in volts."""
    places = np.linspace(0, 0.75, 151)
    readings = (incident * abs(np.add(*line_voltages(gamma, wavelengths=places)))).round(4)
    q.prompt(r"""
        A probe on a lossless line gave this pattern. The load is at the right edge. Read the
        figure to half a small square, and find $\Gamma_L$.
    """)
    ratio, distance, size = vswr(gamma), first_minimum(gamma), abs(gamma)
    high, low = incident * (1 + size), incident * (1 - size)
    q.figure(
        lambda: _pattern(places, readings, top),
        q.text(
            "Voltage along the line. It swings between <<high:.2f V>> and <<low:.2f V>>, with "
            "its first minimum <<distance:.3f>> wavelengths from the load."
        ),
    )
    q.answer(Gamma(tol=0.06, figures=2), gamma)
    _slotted_line_slips(q, gamma)

    def reading(wrong_way: bool = False, maximum_for_minimum: bool = False, one_way: bool = False,
                vswr_for_gamma: bool = False, swing_for_gamma: bool = False,
                dip_over_peak: bool = False, echo_in_volts: bool = False,
                one_volt: bool = False) -> Any:  # fmt: skip
        phase = (1 if one_way else 2) * 2 * np.pi * distance * (-1 if wrong_way else 1)
        found = ratio if vswr_for_gamma else low / high if dip_over_peak else size
        found *= (2 if swing_for_gamma else 1) * (incident if echo_in_volts else 1)
        found = high - 1 if one_volt else found
        return (found if maximum_for_minimum else -found) * np.exp(1j * phase)

    q.slips(
        reading,
        vswr_for_gamma=r"This has the VSWR as its size. How does $|\Gamma|$ follow from that?",
        swing_for_gamma="This has the whole swing, from dip to peak, as its size. How far does "
        "the echo move $|V|$ to each side?",
        dip_over_peak="This has the dip over the peak as its size. That is 1/VSWR: what would it "
        "be with no echo at all?",
        echo_in_volts=r"This has a size in volts. With which wave does $\Gamma$ compare the echo?",
        one_volt="This takes the incident wave to be 1 V. About which level does $|V|$ swing?",
    )
    q.slip("magnitude-only", size, r"This looks like $\pm|\Gamma|$. What does the place of the dip "
           "tell you?", when=lambda g: not g.imag and abs(abs(g) - size) < 0.04,
           redraw=False)  # fmt: skip
    q.slip("size-only", -size, "The size is right, but not the angle. How far is a dip from "
           "the right edge, and how many degrees is that, there and back?",
           when=lambda g: abs(abs(g) - size) < 0.04, redraw=False)  # fmt: skip
    q.hint(
        r"The ratio of the peak to the dip gives $|\Gamma|$. The place of a dip gives the angle."
    )
    q.hint(r"At a dip, $\Gamma = -|\Gamma|$. Turn that back to the load, counterclockwise.")
    turn = 720 * distance
    q.step(r"VSWR $= <<high>>/<<low>> = <<ratio>>$, so $|\Gamma| = <<size>>$.")
    q.step(r"The first minimum is at <<distance:wavelengths>>, a round trip of <<turn:deg>>.")
    q.step(r"$\Gamma_L = -<<size>>\,e^{+j2\beta d} = <<gamma:polar>>$.")
    return places, readings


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

    def plane(other_extreme: bool = False, wrong_way: bool = False, one_way: bool = False) -> float:
        angle = np.angle(gamma if larger != other_extreme else -gamma) * (-1 if wrong_way else 1)
        return angle % (2 * np.pi) / (2 * np.pi if one_way else 4 * np.pi)

    q.slips(
        plane,
        wrong_way=r"This is the place if $\Gamma$ turned counterclockwise. Is it at a peak or a "
        "dip of the standing wave?",
    )
    q.slip("between-extremes", distance + 0.125, "This is halfway between a peak and a dip. Are "
           "the two waves in phase there, or opposed, or neither?", redraw=False,
           when=lambda place: abs((place - distance) % 0.25 - 0.125) < 0.03)  # fmt: skip
    ratio = vswr(gamma)
    r = z0 * ratio if larger else z0 / ratio
    q.answer(Real("ohm"), r, part="resistance")
    q.follows(
        lambda plane: z0 * ratio ** np.sign(move_toward_source(gamma, wavelengths=plane).real)
    )
    q.slip("other-extreme", z0**2 / r, "That is the resistance a quarter wave farther on.")
    q.slip("still-normalized", r / z0)
    q.slip(
        "real-part",
        z_load.real,
        "That is the load's own resistance. A line changes the real part too.",
    )

    def resistance(other_extreme: bool = False, still_normalized: bool = False,
                   power_for_amplitude: bool = False, real_gamma: bool = False,
                   voltage_only: bool = False) -> float:  # fmt: skip
        echo = abs(gamma.real if real_gamma else gamma) ** (2 if power_for_amplitude else 1)
        echo *= 1 if larger != other_extreme else -1
        return (1 if still_normalized else z0) * (1 + echo) / (1 if voltage_only else 1 - echo)

    q.slips(
        resistance,
        power_for_amplitude=r"This uses $|\Gamma|^2$. Is it powers that add on a line, or waves?",
        real_gamma=r"This uses the real part of $\Gamma_L$. What does a line keep as it turns it?",
        voltage_only=r"This looks like $Z_0(1 + \Gamma)$. What does the echo do to the current?",
    )
    wrong_values(
        q,
        size_of_z=(abs(z_load), r"This is $|Z_L|$. Does a line keep $|Z|$, or $|\Gamma|$?"),
        no_reactance=(z0**2 / z_load.real, "This is a quarter wave on the load's resistance "
         r"alone. What does its reactance do to $|\Gamma|$?"),
        vswr_squared=(r**2 / z0, "This has the VSWR twice. Its square compares the peak's "
         "resistance with the dip's: what lies between them?"),
    )  # fmt: skip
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

    def at_antenna(one_way: bool = False, wrong_way: bool = False, ten_log: bool = False,
                   loss_on_vswr: bool = False, stopped_at_gamma: bool = False,
                   natural_log: bool = False) -> float:  # fmt: skip
        exponent = loss_db * (1 if one_way else 2) / (10 if ten_log else 20)
        gain = (np.e if natural_log else 10) ** (-exponent if wrong_way else exponent)
        if loss_on_vswr or stopped_at_gamma:
            return gain * (seen if loss_on_vswr else near)
        return (1 + gain * near) / (1 - gain * near)

    q.slips(
        at_antenna,
        ten_log=r"This scales $|\Gamma|$ by a ratio of powers. Is $\Gamma$ a ratio of powers?",
        loss_on_vswr="This scales the VSWR itself. Which quantity does the cable's loss multiply?",
        stopped_at_gamma=r"This looks like $|\Gamma|$ at the antenna. What VSWR is that?",
        natural_log="This undoes the decibels with a power of $e$. What is their base?",
    )
    for name, value, reply in (
        ("no-loss", seen, "This is the meter's reading. What does a lossy cable do to an echo?"),
        *(("decibels-added", seen + trips * loss_db, "This adds decibels to a VSWR. What do they "
           "act on?") for trips in (1, 2)),
        ("stopped-at-return-loss", -20 * np.log10(far), "This is the antenna's return loss. What "
         "VSWR is that?"),
    ):  # fmt: skip
        q.slip(name, value, reply, redraw=False)
    q.hint(r"Go from VSWR to $|\Gamma|$, move that to the antenna, and go back to VSWR.")
    q.hint("The return loss at the meter is the antenna's own, plus the cable's loss twice.")
    both = 2 * loss_db
    q.step(r"At the meter, $|\Gamma| = (\text{VSWR} - 1)/(\text{VSWR} + 1) = <<near>>$.")
    q.step(r"The round trip cost <<both:dB>>, so at the antenna $|\Gamma| = <<far>>$.")
    q.step(r"VSWR $= (1 + |\Gamma|)/(1 - |\Gamma|) = <<ratio>>$.")


def _undo(wrong_way: bool = False, one_way: bool = False, loss_once: bool = False,
          loss_added: bool = False, no_loss: bool = False, ten_log: bool = False,
          nepers: bool = False, no_two_pi: bool = False, degrees_for_radians: bool = False,
          stopped_at_gamma: bool = False, still_normalized: bool = False,
          gamma_sign: bool = False) -> Any:  # fmt: skip
    """The function that takes a line away, with the slips named."""
    turn = (1 if wrong_way else -1) / (2 if one_way else 1)
    turn *= (360 if degrees_for_radians else 1 if no_two_pi else 2 * np.pi) / (2 * np.pi)
    loss = (0 if no_loss else 1 if loss_added else -1) / (2 if loss_once else 1)
    loss *= 20 / np.log(10) if nepers else 2 if ten_log else 1

    def find_load(z_in: complex, z0: float, wavelengths: float, loss_db: float) -> Any:
        line = {"wavelengths": turn * wavelengths, "loss_db": loss * loss_db}
        gamma = move_toward_source(z_to_gamma(z_in, z0), **line) * (-1 if gamma_sign else 1)
        return gamma if stopped_at_gamma else gamma_to_z(gamma, 1 if still_normalized else z0)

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
        _undo(wrong_way=True),
        r"This turns $\Gamma$ clockwise, as if adding more cable. You are going toward the load.",
    )
    q.slip("one-way", _undo(one_way=True))
    q.slips(
        _undo,
        loss_once="This counts the loss once. The echo made two trips.",
        loss_added="This shrinks the echo again. At the load it was larger.",
        no_loss="This treats the cable as lossless. Where does `loss_db` come in?",
        ten_log=r"This scales $\Gamma$ by a ratio of powers, or counts four trips. What does one "
        "trip do to an amplitude?",
        nepers="This puts decibels into `exp`, which takes nepers. What is the base of a decibel?",
        no_two_pi=r"This takes `wavelengths` as $\beta\ell$. How many radians is one wavelength?",
        stopped_at_gamma=r"This is the load's $\Gamma$. What impedance is that?",
        gamma_sign=r"This looks like $-\Gamma$, on the way from $Z$ or on the way back. Do both of "
        "your formulas pair a short with $-1$?",
    )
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
        noise = np.reshape(
            [SeededNoise(seed, x).normal(1) for x in places.ravel().tolist()], places.shape
        )
        volts = gain * size**2 * (1 + 0.001 * noise)
        return volts if places.ndim else float(volts)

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
        "measure from the load, count the trip there and back, and find the dip to a "
        "tenth of a millimeter?",
        when=lambda answer: abs(abs(answer) - size) < 0.02,
    )
    first = first_minimum(gamma) * wavelength
    dip = 0.05 + (first - 0.05) % (wavelength / 2)

    def measured(wrong_way: bool = False, maximum_for_minimum: bool = False,
                 square_law: bool = False) -> Any:  # fmt: skip
        found = (gamma.conjugate() if wrong_way else gamma) * (-1 if maximum_for_minimum else 1)
        return found * (squared / size if square_law else 1)

    q.slips(measured, square_law="This takes the diode's voltage for $|V|$. What is its law?")
    for name, turns, reply in (
        ("free-space-wavelength", 2 * dip / guide_wavelength(f), "This looks like the wavelength "
         r"in free space. In a guide $\lambda_g$ is longer: how far apart are your dips?"),
        ("from-the-slot", 2 * (dip - 0.05) / wavelength, "This counts the distance from the start "
         "of the slot. Where is the load?"),
        ("one-way", dip / wavelength, None),
    ):  # fmt: skip
        q.slip(name, -size * np.exp(2j * np.pi * turns), reply, redraw=False)
    q.hint("Scan the slot in steps of 0.1 mm or less, and take the square root of the readings.")
    q.hint(
        r"Any dip will do, since they are $\lambda_g/2$ apart. Work out $\lambda_g$ from the width."
    )
    q.step(r"The root of the largest reading over the smallest is the VSWR, <<ratio>>.")
    q.step(r"There is a dip at $d = <<dip:mm>>$, and $\lambda_g = <<wavelength:mm>>$.")
    q.step(r"$\Gamma_L = -<<size>>\,e^{j4\pi d/\lambda_g} = <<gamma:polar>>$.")
