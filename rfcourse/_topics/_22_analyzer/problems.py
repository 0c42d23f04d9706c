"""At the analyzer."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.files import NetworkArrays
from rfcourse.geometry import Mobius
from rfcourse.homework.authoring import (
    Angle,
    Complex,
    Design,
    Draft,
    Explain,
    Function,
    Gamma,
    Impedance,
    Real,
    problem,
)
from rfcourse.measure import CalibrationKit, SeededNoise, calibrate_one_port
from rfcourse.networks import (
    SPEED_OF_LIGHT,
    cascade,
    gamma_to_z,
    input_map,
    input_reflection,
    line_section,
    vswr,
    z_to_gamma,
)

from ..common import polar
from ..drafting import phasor, wrong_values
from .simulation import board, delayed, sweep, two_port


@problem("four-readings", "Four raw readings")
def four_readings(q: Draft) -> None:
    errors = two_port(
        phasor(q, "directivity", 0.08, 0.2),
        phasor(q, "source match", 0.15, 0.35),
        phasor(q, "tracking", 0.5, 0.8),
        1,
    )
    loads = [-1, 1, 0, phasor(q, "antenna", 0.45, 0.75)]
    short, open, load, antenna = np.round(input_reflection(errors, loads), 3).tolist()
    q.give(short=short, open=open, load=load, antenna=antenna)
    q.prompt(r"""
        At one frequency, a simulated analyzer gives these raw readings. The standards are ideal.

        | Short | Open | Load | Antenna |
        |---|---|---|---|
        | $<<short>>$ | $<<open>>$ | $<<load>>$ | $<<antenna>>$ |

        Find the source match $e_{11}$, the tracking $e_{10}e_{01}$, and the antenna's true
        $\Gamma$.
    """)

    def terms(swapped: bool = False, load_left_in: bool = False) -> tuple[complex, complex]:
        o, s = (x - (0 if load_left_in else load) for x in (open, short))
        o, s = (s, o) if swapped else (o, s)
        return (o + s) / (o - s), -2 * o * s / (o - s)

    replies = {
        "swapped": r"The sign is off, as if short and open were exchanged. Which is $\Gamma = +1$?",
        "load_left_in": "This uses the short's and the open's readings as they are. What comes "
        "off them first?",
    }
    match, tracking = terms()
    beyond = antenna - load
    q.answer(Gamma(), match, part="source_match")
    q.slip("swapped", -match, replies["swapped"])
    q.slip("directivity", load, "This is the load's reading. Which error does that show?")
    q.slips(lambda swapped=False, load_left_in=False: terms(swapped, load_left_in)[0], **replies)
    q.answer(Gamma(), tracking, part="tracking")
    q.follows(lambda source_match: (open - load) * (1 - source_match))
    q.follows(lambda source_match: (load - short) * (1 + source_match))
    q.slip("swapped", -tracking, replies["swapped"])
    q.slip("short-only", load - short, "This takes the short alone. Does its echo come back once?")
    q.slips(lambda swapped=False, load_left_in=False: terms(swapped, load_left_in)[1], **replies)

    def corrected(
        swapped: bool = False,
        forward: bool = False,
        no_echo: bool = False,
        echo_sign: bool = False,
        whole_reading: bool = False,
    ) -> complex:
        e11, t = terms(swapped)
        if forward:
            return load + t * antenna / (1 - e11 * antenna)
        echo = 0 if no_echo else e11 * (antenna if whole_reading else beyond)
        return beyond / (t - echo if echo_sign else t + echo)

    q.answer(Gamma(tol=0.01), corrected(), part="gamma")
    q.follows(lambda source_match, tracking: beyond / (tracking + source_match * beyond))
    q.slip(
        "no-echo",
        corrected(no_echo=True),
        "This leaves out the source match. Where does it enter the inverse map?",
    )
    q.slip("subtracted", beyond, "This only takes off the directivity. Two errors remain.")
    q.slips(
        corrected,
        swapped=replies["swapped"],
        forward="This sends the reading through the errors again. Which way must the map run?",
        echo_sign="The term with $e_{11}$ has the wrong sign. Does your inverse undo the map?",
        whole_reading="This multiplies $e_{11}$ by the whole reading. What comes off it first?",
    )
    q.hint("The load reads the directivity. Take that off every other reading.")
    q.hint(r"What is left of the open is $e_{10}e_{01}/(1 - e_{11})$. And of the short?")
    o, s = open - load, short - load
    q.step(r"$e_{00} = <<load>>$. Less that, the open is $o = <<o>>$ and the short $s = <<s>>$.")
    q.step(r"$e_{11} = (o + s)/(o - s) = <<match>>$ and $e_{10}e_{01} = -2os/(o - s)$.")
    q.step(r"With $m = \Gamma_m - e_{00} = <<beyond>>$, $\Gamma = m/(e_{10}e_{01} + e_{11}m)$.")


@problem("real-open", "Where is the open?")
def real_open(q: Draft) -> None:
    f = q.between("f", 2e9, 4.4e9, step=1e8)
    delay, capacitance = q.between("delay", 15, 40) * 1e-12, q.between("c", 50, 120) * 1e-15
    q.give(f=f, delay=delay, capacitance=capacitance, z0=50)
    q.prompt(r"""
        A kit's data sheet gives its open a lossless 50 Ω offset of <<delay:ps>>, one way, and a
        fringing capacitance of <<capacitance:fF>>. What is the angle of its $\Gamma$ at <<f:GHz>>?

        The kit's short is a perfect short behind such a line. Which one-way delay would put it
        exactly opposite the open at this frequency? Give the least.
    """)
    omega = 2 * np.pi * f

    def angle(
        one_way: bool = False,
        wrong_way: bool = False,
        no_capacitance: bool = False,
        no_offset: bool = False,
        half_fringe: bool = False,
        f_for_omega: bool = False,
        fringe_sign: bool = False,
    ) -> float:
        w = f if f_for_omega else omega
        line = 0 if no_offset else w * delay * (1 if one_way else 2)
        fringe = 0 if no_capacitance else np.arctan(w * capacitance * 50) * (2 - half_fringe)
        turn = np.degrees(line - fringe if fringe_sign else line + fringe)
        return float(turn if wrong_way else -turn)

    angle_deg, line_deg, fringe_deg = angle(), -angle(no_capacitance=True), -angle(no_offset=True)
    q.answer(Angle(tol=0.3), angle_deg, part="angle_deg")
    q.slip(
        "one-way", angle(one_way=True), "This crosses the offset once. How does the echo return?"
    )
    q.slip("no-capacitance", -line_deg, "This is the offset alone. What does the capacitance add?")
    q.slips(
        angle,
        wrong_way="This turns the wrong way. Is a delayed echo early, or late?",
        no_offset="This is the capacitance alone. What does the line in front of it add?",
        half_fringe=r"The capacitance turns it twice as far. What is the angle of "
        r"$(1 - jb)/(1 + jb)$?",
        fringe_sign="This turns the capacitance against the line. Which half of the chart?",
    )
    short_delay = -angle_deg / (720 * f)
    q.answer(Real("ps"), short_delay, part="short_delay")
    q.follows(lambda angle_deg: (-angle_deg % 360) / (720 * f))
    q.follows(lambda angle_deg: abs(angle_deg) / (720 * f))
    q.slip("same-offset", delay, "This is the open's offset. Does its capacitance turn it too?")
    q.slip("round-trip", 2 * short_delay, "This is the round trip. Which delay is asked for?")
    wrong_values(
        q,
        quarter_wave=(
            short_delay + 1 / (4 * f),
            "An ideal short is opposite an ideal open. How far must it turn?",
        ),
    )
    q.hint(r"A capacitance has $y = j\omega CZ_0$, and $\Gamma = (1 - y)/(1 + y)$.")
    q.hint("The short starts opposite an ideal open. It must turn as far as the real one has.")
    q.step(r"The offset turns it by $720^\circ f\tau = <<line_deg:deg>>$, clockwise.")
    q.step(r"The capacitance adds $2\arctan(\omega CZ_0) = <<fringe_deg:deg>>$, the same way.")
    q.step(r"The short turns as far if $720^\circ f\tau$ equals their sum.")


@problem("wrong-load", "The load was not 50 Ω")
def wrong_load(q: Draft) -> None:
    r_load = q.between("r_load", 54, 60, step=0.5)
    shown = complex(q.between("r", 58, 95), q.between("x", 10, 40) * q.pick("sign", [-1, 1]))
    q.give(r_load=r_load, z_shown=shown, z0=50)
    q.prompt(r"""
        You calibrate with an ideal short and open, and a load that you take for 50 Ω. The analyzer
        then shows an antenna as <<shown:ohm>>. Later an ohmmeter finds that the load is a pure
        <<r_load:ohm>>. What is the antenna's true impedance, and its true VSWR on a 50 Ω line?
    """)
    z = shown * r_load / 50
    size = abs(z_to_gamma(z, 50))
    q.answer(Complex("ohm", rel=0.005), z, part="z")
    q.slip("inverted", shown * 50 / r_load, "This scales the wrong way. How does the load show?")
    q.slip("added", shown + r_load - 50, "This adds the load's excess. Would a short stay a short?")
    wrong_values(
        q,
        resistance_only=(complex(z.real, shown.imag), "Does the map spare the reactance?"),
        as_shown=(shown, "This is what the analyzer shows. Which impedance does it call 50 Ω?"),
    )
    q.answer(Real(), vswr(size), part="vswr")
    q.follows(lambda z: vswr(z_to_gamma(z, 50)))
    q.slip("as-shown", vswr(z_to_gamma(shown, 50)), "This is the VSWR that the analyzer shows.")
    q.slip("reflection", size, r"This is $|\Gamma|$. One step remains.")
    wrong_values(q, ratio=(abs(z) / 50, r"This is $|Z|/Z_0$, the VSWR only of a pure resistance."))
    q.hint("From true to shown is a Möbius map. What does it do to $Z = 0$, to ∞, and to the load?")
    q.step(r"The map keeps $0$ and $\infty$, so it only scales. It shows <<r_load:ohm>> as 50 Ω.")
    q.step(r"So $Z = Z_\text{shown} \times <<r_load>>/50 = <<z:ohm>>$, and $|\Gamma| = <<size>>$.")


def _phase_figure(delay: float) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Scene, plot

    f = np.linspace(0, 3, 1201)
    phase = np.angle(delayed(2 * delay, f * 1e9), deg=True)
    across = Axis("frequency (GHz)", tuple(np.arange(16) / 5))
    up = Axis("angle of Γ (°)", (-180, -90, 0, 90, 180))
    trace = [Curve(f + 1j * phase, "input")]
    return Scene(
        [plot("phase", trace, x=(0, 3), y=(-200, 200), x_axis=across, y_axis=up, aspect=2)]
    )


@problem("bare-pads", "Out to the pads")
def bare_pads(q: Draft) -> None:
    delay = q.between("delay", 200, 480, step=2) * 1e-12
    f = q.between("f", 100e6, 180e6, step=1e6)
    reading = complex(np.round(phasor(q, "part", 0.4, 0.7), 3))
    q.give(f=f, reading=reading)
    q.prompt(r"""
        An analyzer is calibrated at a board's connector. A lossless 50 Ω trace leads on to two
        pads. The figure is a simulated sweep with the pads bare, which makes an ideal open. Find
        the trace's one-way delay, to 2%.

        With a part on the pads, the analyzer shows $\Gamma = <<reading>>$ at <<f:MHz>>. What is
        the part's own $\Gamma$?
    """)
    period = 1 / (2 * delay)
    half = period / 2
    alt = q.text(
        "A sawtooth. The angle falls from 0, jumps from −180° to 180° at <<half:GHz>>, and is "
        "back at 0 at <<period:GHz>>."
    )
    q.figure(lambda: _phase_figure(delay), alt, width=1400)
    q.answer(Real("ps", rel=0.025, decimals=0), delay, part="delay")
    q.slip(
        "round-trip",
        2 * delay,
        "This is twice the delay. The echo crosses twice, and the first jump is half a turn.",
    )
    q.slip(
        "half-a-turn",
        4 * delay,
        "This is four times the delay. Is the first jump a whole turn? Is this one way?",
    )
    q.slip("halved-twice", delay / 2, "This is half the delay. How often is the trace crossed?")

    def moved(one_way: bool = False, wrong_way: bool = False) -> complex:
        return complex(reading * delayed(delay * (2 - one_way) * (1 if wrong_way else -1), f))

    q.answer(Gamma(tol=0.025), moved(), part="gamma")
    q.follows(lambda delay: reading / delayed(2 * delay, f))
    q.slip("wrong-way", moved(wrong_way=True), "This adds a second trace. Which way takes it off?")
    q.slip("one-way", moved(one_way=True), "This takes off one crossing. How many are there?")
    q.slips(moved)
    q.hint("At which frequency has the echo fallen one whole turn behind?")
    q.hint("The trace has turned the part's reflection clockwise, going and coming. Turn it back.")
    turn = 720 * f * delay
    q.step(r"One turn takes <<period:GHz>>, which is $1/(2\tau)$. So $\tau = <<delay:ps>>$.")
    q.step(r"Turn the reading counterclockwise by $720^\circ f\tau = <<turn:deg>>$.")


@problem("launch", "Behind a poor connector")
def launch(q: Draft) -> None:
    f = q.between("f", 1.5e9, 3e9, step=5e7)
    delay, capacitance = q.between("delay", 20, 70) * 1e-12, q.between("c", 30, 70) * 1e-14
    fixture = board(delay, capacitance, f)
    reading = complex(np.round(input_reflection(fixture, phasor(q, "chip", 0.3, 0.6)), 3))
    q.give(f=f, delay=delay, capacitance=capacitance, reading=reading, z0=50)
    q.prompt(r"""
        A fixture is a capacitance of <<capacitance:pF>> across its connector, and then a lossless
        50 Ω trace with a one-way delay of <<delay:ps>>. A chip sits at the far end. Calibrated at
        the connector, a simulated analyzer shows $\Gamma = <<reading>>$ at <<f:GHz>>. Find the
        chip's impedance.
    """)
    b = 2 * np.pi * f * capacitance * 50

    def peeled(
        extension_only: bool = False,
        wrong_order: bool = False,
        capacitance_added: bool = False,
        one_way: bool = False,
        wrong_way: bool = False,
        trace_left_in: bool = False,
    ) -> complex:
        y = 0 if extension_only else 1j * b * (1 if capacitance_added else -1)
        turn = delayed(0 if trace_left_in else delay * (2 - one_way) * (1 if wrong_way else -1), f)
        line, shunt = Mobius(turn, 0, 0, 1), Mobius(2 - y, -y, y, 2 + y)
        return gamma_to_z((shunt @ line if wrong_order else line @ shunt)(reading), 50)

    q.answer(Impedance(50, tol=0.01), peeled())
    q.slip(
        "extension-only",
        peeled(extension_only=True),
        r"This hardly takes off the capacitance. Did you subtract $j\omega CZ_0$, normalized as "
        "$y$ is, before turning?",
    )
    q.slip(
        "wrong-order",
        peeled(wrong_order=True),
        "This takes the trace off first. Which part is nearest the analyzer?",
    )
    q.slips(
        peeled,
        capacitance_added="This adds a second capacitance. What takes the first one away?",
        one_way="This takes off one crossing of the trace. How many are there?",
        wrong_way="This adds a second trace. Which way do you turn to take one off?",
        trace_left_in="This is the impedance just behind the capacitance. What lies beyond?",
    )
    q.hint("Peel the fixture from the analyzer's side. Admittances in parallel add.")
    y = (1 - reading) / (1 + reading)
    behind, turn = z_to_gamma(1 / (y - 1j * b), 1), 720 * f * delay
    q.step(r"The reading is $y = (1 - \Gamma)/(1 + \Gamma) = <<y>>$.")
    q.step(r"Take off $j\omega CZ_0 = j<<b>>$. What is left has $\Gamma = <<behind>>$.")
    q.step(
        r"Turn that counterclockwise by $720^\circ f\tau = <<turn:deg>>$, and convert it to $Z$."
    )


@problem("turned-round", "Turn it round")
def turned_round(q: Draft) -> None:
    through = phasor(q, "s21", 0.62, 0.69)
    s = two_port(phasor(q, "s11", 0.2, 0.3), phasor(q, "s22", 0.15, 0.3), through, through)
    match = complex(np.round(phasor(q, "load match", 0.26, 0.36), 2))
    (g_f, t_f), (g_r, t_r) = (
        np.round([input_reflection(way, match), through / (1 - way[1, 1] * match)], 3).tolist()
        for way in (s, s[::-1, ::-1])
    )
    q.give(load_match=match, gamma_f=g_f, t_f=t_f, gamma_r=g_r, t_r=t_r)
    q.prompt(r"""
        A simulated one-path analyzer has been corrected for everything but its port 2, which
        reflects $e_{22} = <<match>>$. For each unit wave into a filter, these waves come out.

        | The filter is | Back toward the source | On into the analyzer's port 2 |
        |---|---|---|
        | forward | $\Gamma_f = <<g_f>>$ | $T_f = <<t_f>>$ |
        | turned round | $\Gamma_r = <<g_r>>$ | $T_r = <<t_r>>$ |

        Find the filter's $S_{11}$ and $S_{21}$.
    """)

    def reflection(
        uncorrected: bool = False, echo_added: bool = False, other_end: bool = False
    ) -> complex:
        e = 0 if uncorrected else -match if echo_added else match
        return ((g_r if other_end else g_f) - e * t_f * t_r) / (1 - e**2 * t_f * t_r)

    def transmission(
        uncorrected: bool = False, echo_added: bool = False, other_end: bool = False
    ) -> complex:
        e = 0 if uncorrected else -match if echo_added else match
        return t_f * (1 - e * (g_f if other_end else g_r)) / (1 - e**2 * t_f * t_r)

    replies = {
        "echo_added": "This adds the echo from port 2 again. Is it not in the reading already?",
        "other_end": "This has the two reflections exchanged, or the inverse on the wrong side. "
        "Which matrix does $S$ multiply?",
    }
    undivided = "This leaves out the denominator. What is the determinant of the entering waves?"
    q.answer(Gamma(tol=0.002), reflection(), part="s11")
    q.slip("no-denominator", g_f - match * t_f * t_r, undivided)
    q.slip("uncorrected", g_f, "This is the forward reading. Was the filter's port 2 matched?")
    q.slip("subtracted", g_f - match, "This takes off $e_{22}$ itself. What does its echo cross?")
    q.slips(reflection, **replies)
    q.answer(Gamma(), transmission(), part="s21")
    q.slip("no-denominator", t_f * (1 - match * g_r), undivided)
    q.slip("uncorrected", t_f, "This is the forward reading. What bounces between filter and port?")
    q.slip("echo-added", transmission(echo_added=True), replies["echo_added"])
    q.slips(transmission, **replies)
    q.hint("Going forward, $a_1 = 1$ and $b_2 = T_f$. What is $a_2$?")
    q.hint(r"Write $b = Sa$ for both experiments, side by side, and solve for $S$.")
    q.step(r"""
        $\begin{bmatrix} \Gamma_f & T_r \\ T_f & \Gamma_r \end{bmatrix}
        = S \begin{bmatrix} 1 & e_{22}T_r \\ e_{22}T_f & 1 \end{bmatrix}$.
    """)
    d = 1 - match**2 * t_f * t_r
    q.step(r"The last matrix has the determinant $D = 1 - e_{22}^2T_fT_r = <<d>>$.")
    q.step(r"$S_{11} = (\Gamma_f - e_{22}T_fT_r)/D$ and $S_{21} = T_f\,(1 - e_{22}\Gamma_r)/D$.")


@problem("trl-line", "A line for the whole band")
def trl_line(q: Draft) -> None:
    f_low = q.between("f_low", 0.5e9, 3e9, step=5e7)
    f_high = round(f_low * q.between("ratio", 3, 7, step=0.1), -8)
    eps_eff = q.between("eps_eff", 2.6, 3.5, step=0.05)
    thru = q.between("thru", 10, 30) * 1e-3
    best_deg = 180 * f_low / (f_low + f_high)
    margin_deg = int(best_deg - 0.5)
    q.give(f_low=f_low, f_high=f_high, eps_eff=eps_eff, thru=thru, margin_deg=margin_deg)
    q.prompt(r"""
        You are laying out a TRL kit for <<f_low:GHz>> to <<f_high:GHz>>. Waves on the board travel
        at $c/\sqrt{<<eps_eff>>}$, and the thru is <<thru:mm>> long. Choose the whole length of the
        line, so that its $\theta$ stays at least <<margin_deg:deg>> from $0^\circ$ and from
        $180^\circ$ all through the band. Any length that does so will pass.
    """)
    speed = SPEED_OF_LIGHT / np.sqrt(eps_eff)

    def judge(length: float) -> tuple[bool, str]:
        if length <= thru:
            return False, "The line must be longer than the thru."
        low, high = (360 * f * (length - thru) / speed for f in (f_low, f_high))
        fits = low % 180 >= margin_deg and high - low + low % 180 <= 180 - margin_deg
        return fits, q.text(r"Its $\theta$ runs from <<low:.1f deg>> to <<high:.1f deg>>.")

    def length(
        thru_forgotten: bool = False,
        free_space_wavelength: bool = False,
        geometric_mean: bool = False,
        round_trip: bool = False,
        half_wave: bool = False,
    ) -> float:
        middle = np.sqrt(f_low * f_high) if geometric_mean else (f_low + f_high) / 2
        quarter = (SPEED_OF_LIGHT if free_space_wavelength else speed) / middle / 4
        return float(quarter * (1 + half_wave) / (1 + round_trip) + (0 if thru_forgotten else thru))

    q.answer(Design(judge, form=Real("mm", figures=4)), length())
    q.slip(
        "thru-forgotten",
        length(thru_forgotten=True),
        r"This would do if the thru had no length. From what is $\theta$ counted?",
    )
    q.slip(
        "meters",
        length() / 1000,
        "This looks like meters. Give it in mm.",
        when=lambda found: 0 < found < thru / 50,
    )
    q.slips(
        length,
        free_space_wavelength="This uses the speed in free space. How fast is the board?",
        geometric_mean=r"This has $90^\circ$ at the geometric mean. Are the two margins equal?",
        round_trip=r"This makes the round trip $90^\circ$. Is $\theta$ one way, or two?",
        half_wave=r"This has $180^\circ$ in mid-band. What does the line's map do there?",
    )
    q.hint(r"$\theta$ is the line's excess over the thru, and grows in proportion to frequency.")
    q.hint("Make the margins at the two ends of the band equal.")
    middle, extra = (f_low + f_high) / 2, length(thru_forgotten=True)
    q.step(r"The margins are equal if $\theta = 90^\circ$ at the mean frequency, <<middle:GHz>>.")
    q.step(r"A quarter wave there is <<extra:mm>>. Add the thru. Each margin is <<best_deg:deg>>.")


@problem("other-port", "The directivity of port 2")
def other_port(q: Draft) -> None:
    q.prompt(r"""
        The lesson found port 1's directivity with no load. Write `directivity_2(thru, line)`,
        which returns that of port 2: what it would read of a perfect match. The arguments are the
        raw 2 × 2 S-matrices of the thru and the line at one frequency, as numpy arrays. The
        directivity is the smaller of the two fixed points.
    """)

    def solver(
        port_1: bool = False,
        wrong_order: bool = False,
        larger: bool = False,
        no_inverse: bool = False,
        line_alone: bool = False,
    ) -> Callable[..., complex]:
        def directivity_2(thru: Any, line: Any) -> complex:
            way = 1 if port_1 else -1
            t, m = (input_map(np.asarray(s)[::way, ::way]) for s in (thru, line))
            assert isinstance(t, Mobius) and isinstance(m, Mobius)
            undo = Mobius.identity() if line_alone else t if no_inverse else t.inverse()
            points = (undo @ m if wrong_order else m @ undo).fixed_points()
            return (max if larger else min)(points, key=abs)

        return directivity_2

    x = two_port(0.1 + 0.05j, -0.2j, 0.8, polar(0.7, -40))
    y = two_port(0.15 - 0.1j, -0.06 + 0.12j, polar(0.9, 70), 0.6j)
    probes = [
        tuple(
            cascade(a, line_section(50, wavelengths=n, loss_db=n), b).round(2) for n in (0, length)
        )
        for a, b, length in ((x, y, 0.2), (y, x, 0.35), (x, y.T * 0.9j, 0.1), (y.T, -x, 0.7))
    ]
    q.answer(Function(probes), solver())
    q.slip(
        "port-1", solver(port_1=True), "This is port 1's. How do the standards look from port 2?"
    )
    q.slip(
        "thru-reading",
        lambda thru, line: thru[1][1],
        "This is the thru's raw $S_{22}$. Is port 1, seen through the thru, a perfect match?",
    )
    q.slips(
        solver,
        wrong_order="This composes the maps in the other order. Which error two-port must cancel?",
        larger="This is the image of ∞. Which fixed point is the image of the match?",
        no_inverse="This applies the thru's map. What would undo it?",
        line_alone="This takes the line's map alone. What cancels the far error two-port?",
    )
    q.hint("What do the thru and the line look like from port 2?")
    q.hint("Turn both standards round: `s[::-1, ::-1]` exchanges the ports of a matrix.")
    q.step(r"""
        ```python
        def directivity_2(thru, line):
            thru, line = (networks.input_map(s[::-1, ::-1]) for s in (thru, line))
            return min((line @ thru.inverse()).fixed_points(), key=abs)
        ```
    """)


@problem("own-analyzer", "Your own analyzer", points=2)
def own_analyzer(q: Draft) -> None:
    f, noise, seed = np.arange(1, 101) * 20e6, 0.001, q.seed("noise")
    errors = two_port(
        phasor(q, "directivity", 0.05, 0.15) * delayed(0.3e-9, f),
        phasor(q, "source match", 0.1, 0.25) * delayed(0.5e-9, f),
        q.between("tracking", 0.6, 0.9, step=0.01) * delayed(q.between("cable", 8, 20) * 1e-10, f),
        1,
    )
    short_delay, open_delay = (q.between(name, 20, 35) * 1e-12 for name in ("short", "open"))
    open_capacitance = q.between("fringe", 40, 90) * 1e-15
    load_resistance = q.between("load", 53, 55, step=0.1)
    described = {
        "short_delay": short_delay,
        "open_delay": open_delay,
        "open_capacitance": open_capacitance,
        "load_resistance": load_resistance,
    }
    kit = CalibrationKit(**described)
    delay = q.between("delay", 120, 400) * 1e-12
    resistance, inductance = q.between("r", 15, 90), q.between("l", 20, 80) * 1e-10
    part = z_to_gamma(resistance + 2j * np.pi * f * inductance, 50)
    trace = delayed(2 * delay, f)
    names = ("short", "open", "load", "bare board", "board")
    loads = dict(zip(names, (*kit.reflections(f), trace, trace * part), strict=True))
    q.give(**described, z0=50)

    def read(name: str) -> NetworkArrays:
        """Return the simulated raw sweep of "short", "open", "load", "bare board" or "board"."""
        if not isinstance(name, str) or name not in loads:
            raise InputError(f"Connect one of {', '.join(map(repr, names))}, not {name!r:.40}.")
        scatter = noise / np.sqrt(2) * SeededNoise(seed, name).complex_normal(len(f))
        return sweep(input_reflection(errors, loads[name]) + scatter, name, f)

    q.bench(read=read)
    q.prompt(r"""
        A simulated analyzer sweeps from 20 MHz to 2 GHz, uncalibrated. `p.bench.read("short")`
        returns a raw sweep, which the calibrations take as they would a file. Its frequencies are
        `.f`, and its readings `.s[:, 0, 0]`. You can also read `"open"`, `"load"`, `"bare board"`
        and `"board"`.

        The kit's short has a one-way offset of <<short_delay:ps>>. Its open has <<open_delay:ps>>
        and <<open_capacitance:fF>>, and its load is <<load_resistance:ohm>>. On the board, a
        lossless 50 Ω trace leads to a hidden part: a resistance and an inductance in series. The
        bare board has the same trace, ending in an ideal open.

        Find the trace's one-way delay, and the part's resistance and inductance.
    """)
    q.prompt("`np.unwrap(np.angle(gamma))` follows an angle through its turns.", paper=False)

    def worked(quantity: int) -> Callable[..., float]:
        def work(
            ideal_kit: bool = False,
            load_taken_as_50: bool = False,
            uncalibrated: bool = False,
        ) -> float:
            told = described | ({"load_resistance": 50} if load_taken_as_50 else {})
            clean = {name: sweep(input_reflection(errors, loads[name]), name, f) for name in names}
            calibration = calibrate_one_port(
                short=clean["short"],
                open=clean["open"],
                load=clean["load"],
                kit=None if ideal_kit else CalibrationKit(**told),
            )
            bare, fitted = (
                (clean[name] if uncalibrated else calibration.correct_arrays(clean[name])).s[
                    :, 0, 0
                ]
                for name in names[3:]
            )
            found = -np.polyfit(f, np.unwrap(np.angle(bare)), 1)[0] / (4 * np.pi)
            z = np.asarray(gamma_to_z(fitted / delayed(2 * found, f), 50))
            return float((found, z.real.mean(), z.imag @ f / (2 * np.pi * f @ f))[quantity])

        return work

    replies = {
        "ideal_kit": "This looks like standards with no offsets. Does your kit have both delays?",
        "load_taken_as_50": "This takes the load for 50 Ω. What does the data sheet say?",
        "uncalibrated": "This looks like the raw sweeps. Which plane do they refer to?",
    }
    q.answer(Real("ps", rel=0.01), delay, part="delay")
    q.slip("round-trip", 2 * delay, "This is the round trip. Which delay is asked for?")
    q.slip("sign", -delay, "The sign is off. Does a delay make the phase rise, or fall?")
    # How much of the offsets goes missing depends on how the slope is taken.
    offsets = short_delay, open_delay + 50 * open_capacitance
    q.slip(
        "ideal-kit",
        delay - sum(offsets) / 2,
        replies["ideal_kit"],
        when=lambda found: min(offsets) - 1e-11 < delay - found < max(offsets) + 1e-11,
    )
    q.slips(worked(0), **replies)
    q.answer(Real("ohm", rel=0.02), resistance, part="resistance")
    # This is what the lowest frequencies show. Higher up, the trace turns the load's error.
    q.slip("load-taken-as-50", resistance * 50 / load_resistance, replies["load_taken_as_50"])
    q.slip("still-normalized", resistance / 50)
    q.slips(worked(1), **replies)
    q.answer(Real("nH", rel=0.02), inductance, part="inductance")
    q.slip("still-normalized", inductance / 50)
    q.slip("f-for-omega", 2 * np.pi * inductance)
    q.slips(worked(2), **replies)
    q.hint("Describe the kit with `measure.CalibrationKit`, calibrate, and correct both boards.")
    q.hint(r"The bare board's angle is $-4\pi f\tau$.")
    q.hint(r"Extend the port. If all is well, $R$ and $X/\omega$ are the same at every frequency.")
    q.step("Calibrate with the kit as its data sheet describes it, and correct both boards.")
    q.step(r"The bare board's unwrapped angle has the slope $-4\pi\tau$: $\tau = <<delay:ps>>$.")
    q.step(
        r"Multiply the board's $\Gamma$ by $e^{j4\pi f\tau}$, and convert it to $R + j\omega L$."
    )


@problem("perfect-standards", "A perfect check?")
def perfect_standards(q: Draft) -> None:
    q.prompt("""
        A friend calibrates with the short, open and load that came in the box, taken as ideal.
        They connect each again, see three dots at −1, +1 and 0, and conclude that the kit is
        excellent. What has the test shown, and what not? Suggest a better one.
    """)
    q.answer(
        Explain(),
        "A Möbius map can send any three different readings to −1, +1 and 0, so the worst kit "
        "would pass too. The test shows only that the connections and the analyzer repeat. "
        "Measure something that took no part in the calibration and that you know: a shorted "
        "low-loss cable ripples if the short and the open disagree, and a second, known resistor "
        "or an ohmmeter tests the load.",
    )
    q.hint("What would they have seen with a 75 Ω resistor as the load?")
    q.step("The calibration is built to return whatever it was told about those three readings.")
