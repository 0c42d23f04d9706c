"""Connecting networks."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rfcourse import InputError, networks
from rfcourse.homework.authoring import (
    Complex,
    Design,
    Draft,
    Explain,
    Function,
    Gamma,
    Matrix,
    Real,
    as_real,
    problem,
)
from rfcourse.networks import SPEED_OF_LIGHT

from ..drafting import phasor


def _turning_slips(q: Draft, measured: complex, turns: float) -> None:
    """Declare the slips in advancing the phase of `measured` by so many `turns`."""

    def advanced(
        lines_added: bool = False,
        no_two_pi: bool = False,
        degrees_for_radians: bool = False,
        no_j: bool = False,
        unchanged: bool = False,
    ) -> complex:
        phase = turns * (1 if no_two_pi else 360 if degrees_for_radians else 2 * np.pi)
        phase *= 0 if unchanged else -1 if lines_added else 1
        return measured * np.exp(phase if no_j else 1j * phase)

    q.slips(
        advanced,
        no_two_pi="This takes wavelengths for radians. How much phase is one wavelength?",
        no_j="This has no $j$ in the exponent. Can a lossless line change a wave's size?",
        unchanged="This is the measurement itself. What does a lossless line do to the phase?",
    )
    q.slip(
        "phase",
        1j * advanced(),
        "The size is right. Which lines does this wave pass along, and how often?",
        when=lambda s: abs(abs(s) - abs(measured)) < 0.003,
        redraw=False,
    )


@problem("de-embed", "A chip between two lines")
def de_embed(q: Draft) -> None:
    s11, s21 = phasor(q, "s11", 0.3, 0.6), phasor(q, "s21", 0.4, 0.65)
    first = q.between("first", 0.03, 0.22, step=0.01)
    second = q.between("second", 0.03, 0.22, step=0.01)
    q.give(s11=s11, s21=s21, wavelengths_1=first, wavelengths_2=second)
    q.prompt(r"""
        A chip sits on a board. Matched, lossless lines lead to it: <<first:wavelengths>> at port 1
        and <<second:wavelengths>> at port 2. At the board's connectors you measure
        $S_{11} = <<s11:polar>>$ and $S_{21} = <<s21:polar>>$. Find those of the chip itself.
    """)
    ahead_1, ahead_2 = np.exp(2j * np.pi * first), np.exp(2j * np.pi * second)
    chip = networks.shift_planes([[s11, s21], [s21, 0]], wavelengths=[-first, -second])
    added = "This looks like adding the lines again. The measurement already holds their delay."
    q.answer(Gamma(), chip[0, 0], part="s11")
    q.slip("lines-added", s11 / ahead_1**2, added)
    q.slip("one-way", s11 * ahead_1)

    def reflection(
        lines_added: bool = False,
        one_way: bool = False,
        other_line: bool = False,
        both_lines: bool = False,
        doubled_twice: bool = False,
    ) -> complex:
        ahead = ahead_2 if other_line else ahead_1 * ahead_2 if both_lines else ahead_1
        passes = 1 if one_way else 4 if doubled_twice else 2
        return s11 * ahead ** (-passes if lines_added else passes)

    q.slips(
        reflection,
        other_line="This uses the line at port 2. Which line does the reflection travel?",
        both_lines="This uses both lines. Does a wave reflected at port 1 pass along line 2?",
        doubled_twice="This turns twice too far. How often does the reflection pass the line?",
    )
    _turning_slips(q, s11, 2 * first)
    q.answer(Gamma(), chip[1, 0], part="s21")
    q.slip("lines-added", s21 / (ahead_1 * ahead_2), added)
    q.slip(
        "round-trip",
        s21 * (ahead_1 * ahead_2) ** 2,
        "This looks like a round trip. How often does a transmitted wave pass along each line?",
    )

    def transmission(
        lines_added: bool = False,
        round_trip: bool = False,
        line_1_only: bool = False,
        line_2_only: bool = False,
        difference: bool = False,
        half_the_phase: bool = False,
    ) -> complex:
        turns = (0 if line_2_only else first) + (0 if line_1_only else second)
        turns = abs(first - second) if difference else turns
        turns *= 2 if round_trip else 0.5 if half_the_phase else 1
        return s21 * np.exp(2j * np.pi * (-turns if lines_added else turns))

    q.slips(
        transmission,
        line_1_only="This takes off line 1 alone. How does the wave get out of the board?",
        line_2_only="This takes off line 2 alone. How does the wave get to the chip?",
        difference="This subtracts one length from the other. Does either line undo a delay?",
        half_the_phase="This turns half as far as it should. How much phase is one wavelength?",
    )
    _turning_slips(q, s21, first + second)
    q.hint("Trace the path of each wave, and count the wavelengths of line that it passes.")
    turn_11, turn_21 = 720 * first, 360 * (first + second)
    q.step(r"The reflection was delayed by $2\beta\ell_1 = <<turn_11:deg>>$.")
    q.step(r"The transmission was delayed by $\beta(\ell_1 + \ell_2) = <<turn_21:deg>>$.")
    q.step(
        r"Add these angles back: $S_{11} = <<chip[0, 0]:polar>>$, $S_{21} = <<chip[1, 0]:polar>>$."
    )


def _echo_slips(q: Draft, a: Any, b: Any) -> None:
    """Declare the slips in summing the echoes between the two-ports `a` and `b`."""

    def through(
        outer_mirrors: bool = False,
        both_inputs: bool = False,
        both_outputs: bool = False,
        echo_sign: bool = False,
        one_echo: bool = False,
        multiplied: bool = False,
        trip_squared: bool = False,
        echoes_only: bool = False,
    ) -> complex:
        left = a[0, 0] if outer_mirrors or both_inputs else a[1, 1]
        right = b[1, 1] if outer_mirrors or both_outputs else b[0, 0]
        trip = (left * right) ** (2 if trip_squared else 1) * (-1 if echo_sign else 1)
        echoes = 1 + trip if one_echo else 1 - trip if multiplied else 1 / (1 - trip)
        return echoes if echoes_only else a[1, 0] * b[1, 0] * echoes

    facing = "as the round trip. Which two ports face each other?"
    q.slips(
        through,
        outer_mirrors=r"This looks like $A_{11}B_{22}$ <<facing>>",
        both_inputs=r"This looks like $A_{11}B_{11}$ <<facing>>",
        both_outputs=r"This looks like $A_{22}B_{22}$ <<facing>>",
        echo_sign=r"Check a sign: what is $1 + x + x^2 + \dots$?",
        one_echo="This counts one echo. What happens to that echo next?",
        multiplied=r"This multiplies by $1 - x$. What is $1 + x + x^2 + \dots$?",
        trip_squared="This squares the round trip. Do the echoes add as powers, or as waves?",
        echoes_only="This is the sum of the echoes alone. What does the direct wave pass through?",
    )


@problem("filter-and-amplifier", "A filter, then an amplifier")
def filter_and_amplifier(q: Draft) -> None:
    a11, a22 = phasor(q, "a11", 0.15, 0.3), phasor(q, "a22", 0.3, 0.45)
    a21, b21 = phasor(q, "a21", 0.4, 0.55), phasor(q, "b21", 3, 8, 0.1)
    b11, b22 = phasor(q, "b11", 0.5, 0.8), phasor(q, "b22", 0.3, 0.6)
    a, b = np.array([[a11, a21], [a21, a22]]), np.array([[b11, 0], [b21, b22]])
    q.give(a=a, b=b)
    q.prompt(r"""
        A filter has $A_{11} = <<a11:polar>>$, $A_{21} = A_{12} = <<a21:polar>>$ and
        $A_{22} = <<a22:polar>>$. Its port 2 feeds an amplifier with $B_{11} = <<b11:polar>>$,
        $B_{21} = <<b21:polar>>$, $B_{12} = 0$ and $B_{22} = <<b22:polar>>$.
        Find $S_{21}$ of the pair. Then you put a matched, lossless line between them, and may cut
        it to any length. What is the largest $|S_{21}|$ that you can get?
    """)
    s21, trip = networks.cascade(a, b)[1, 0], a22 * b11
    q.answer(Complex(), s21, part="s21")
    q.slip("no-echoes", a21 * b21, "This is the direct wave alone. What happens between the two?")
    q.slip(
        "outer-mirrors",
        networks.cascade(b, a)[1, 0],
        r"This looks like $A_{11}B_{22}$ as the round trip. Which two ports face each other?",
    )
    q.slip("echo-sign", a21 * b21 / (1 + trip), r"Check a sign: what is $1 + x + x^2 + \dots$?")
    multiplied = "This multiplies the S matrices. They do not chain so."
    q.slip("matrix-product", (a @ b)[1, 0], multiplied)
    q.slip("matrix-product", (b @ a)[1, 0], multiplied, redraw=False)
    _echo_slips(q, a, b)
    direct = abs(a21 * b21)
    no_phase = "This uses the sizes alone. Do the echoes arrive in step with the direct wave?"
    q.slip("sizes-only", direct / (1 - abs(trip)), no_phase, redraw=False)
    q.slip("no-phase", abs(s21), "The size is right. What is the phase?", redraw=False)
    q.slip("added", a21 + b21, "This adds the two. Do gains in a row add?", redraw=False)
    largest = direct / (1 - abs(trip))
    q.answer(Real(), largest, part="largest")
    q.slip("no-echoes", direct, "This is the direct wave alone. Can the echoes help it?")
    q.slip("smallest", direct / (1 + abs(trip)), "This is the worst length. Line the echoes up.")
    q.slip("no-line", abs(s21), "This is with no line. What does a line do to the round trip?")
    _echo_slips(q, abs(a), abs(b))
    swing = (1 + abs(trip)) / (1 - abs(trip))
    q.slip("swing", swing, "This is the best over the worst. What is the best?", redraw=False)
    q.slip("in-decibels", 20 * np.log10(largest), "Give a ratio, not decibels.", redraw=False)
    q.slip("amplifier-only", abs(b21), "Can a line undo the filter's loss?", redraw=False)
    q.hint("Two of the eight entries make a wave bounce in the joint. Which?")
    q.hint("The line can give the round trip any phase. Which makes the denominator smallest?")
    q.step(r"One round trip in the joint multiplies a wave by $A_{22}B_{11} = <<trip:polar>>$.")
    q.step(r"$S_{21} = B_{21}A_{21}/(1 - A_{22}B_{11}) = <<s21:polar>>$.")
    q.step(
        r"At best the round trip is positive: $|B_{21}A_{21}|/(1 - |A_{22}B_{11}|) = <<largest>>$."
    )


@problem("source-power", "A source in waves")
def source_power(q: Draft) -> None:
    v_source = q.between("v", 1, 9, step=0.5)
    z_source = complex(q.between("r", 8, 30), q.between("x", 15, 60, step=5))
    gamma_load = phasor(q, "load", 0.3, 0.7)
    q.give(v_source=v_source, z_source=z_source, gamma_load=gamma_load)
    q.prompt(r"""
        A source has the peak open-circuit voltage <<v_source:V>> and $Z_S = <<z_source:ohm>>$.
        It drives a load with $\Gamma_L = <<gamma_load:polar>>$ in 50 Ω. Find the source's
        available power, and the power that this load takes.
    """)
    wave, gamma_source = networks.source_wave(v_source, z_source), networks.z_to_gamma(z_source)
    available, first = networks.available_power(wave, gamma_source), abs(wave) ** 2 / 2
    q.answer(Real("mW"), available, part="available")
    q.slip("into-z0", first, "This is what a 50 Ω load would take. Is that the best load?")
    q.slip("peak-for-rms", 2 * available)

    def on_offer(
        peak_for_rms: bool = False,
        into_z0: bool = False,
        whole_voltage: bool = False,
        size_of_z: bool = False,
        z0_for_r: bool = False,
        no_conjugate: bool = False,
        multiplied: bool = False,
        no_square: bool = False,
        voltage_for_wave: bool = False,
    ) -> float:
        r, size = z_source.real, abs(gamma_source)
        r = abs(z_source) if size_of_z else 50 if z0_for_r else r
        power = v_source**2 / 8 * (r / abs(z_source) ** 2 if no_conjugate else 1 / r)
        if into_z0 or multiplied or no_square:
            power = first * (1 if into_z0 else 1 - size**2 if multiplied else 1 / (1 - size))
        power *= 4 if whole_voltage else 50 if voltage_for_wave else 1
        return 2 * power if peak_for_rms else power

    q.slips(
        on_offer,
        whole_voltage="This puts all of $V_S$ across the load. How much stays across $Z_S$?",
        size_of_z="This divides by $|Z_S|$. What does the best load do to the reactance?",
        z0_for_r="This is for a source of 50 Ω. What is this one's resistance?",
        no_conjugate="This is for a load equal to $Z_S$. Which load cancels the reactance?",
        multiplied=r"This multiplies by $1 - |\Gamma_S|^2$. Should the best load take less?",
        no_square=r"This has $1 - |\Gamma_S|$. Which power of $|\Gamma_S|$ goes with watts?",
        voltage_for_wave="This is 50 times too large. Is $b_S$ in volts, or in √W?",
    )
    taken = available * networks.transducer_gain(
        [[0, 1], [1, 0]], gamma_source=gamma_source, gamma_load=gamma_load
    )
    kept = 1 - abs(gamma_load) ** 2
    q.answer(Real("mW"), taken, part="delivered")
    share = taken / available
    q.follows(lambda available: available * share)
    q.slip("no-echoes", first * kept, "This counts the first wave only. The source reflects too.")
    q.slip(
        "matched-source",
        available * kept,
        r"$P_\text{avail}(1 - |\Gamma_L|^2)$ holds only for a source with $\Gamma_S = 0$.",
    )

    def in_the_load(
        peak_for_rms: bool = False,
        arriving: bool = False,
        reflected: bool = False,
        no_square: bool = False,
        available_as_first: bool = False,
        echo_sign: bool = False,
        conjugated: bool = False,
        sizes_only: bool = False,
        echoes_unsquared: bool = False,
        apparent_power: bool = False,
    ) -> float:
        trip = (np.conj(gamma_source) if conjugated else gamma_source) * gamma_load
        trip = (abs(trip) if sizes_only else trip) * (-1 if echo_sign else 1)
        power = available if available_as_first else first
        power /= abs(1 - trip) ** (1 if echoes_unsquared else 2)
        power *= abs(1 - gamma_load**2) / kept if apparent_power else 1
        back = abs(gamma_load) ** (1 if no_square else 2)
        return (
            power
            * (1 if arriving else back if reflected else 1 - back)
            * (2 if peak_for_rms else 1)
        )

    q.slips(
        in_the_load,
        arriving="This much arrives at the load. Does the load keep all of it?",
        reflected="This much is reflected by the load. How much does it keep?",
        no_square=r"This has $1 - |\Gamma_L|$. What share of the *power* is reflected?",
        available_as_first=r"This starts the echoes from $P_\text{avail}$. What does $b_S$ carry?",
        echo_sign=r"Check a sign: what is $1 + x + x^2 + \dots$?",
        conjugated="This has a conjugate in the round trip. What does each mirror multiply by?",
        sizes_only="This takes the round trip as positive. What is its phase?",
        apparent_power=r"This looks like $\tfrac12|V||I|$. Which part of $Z_L$ takes power?",
        echoes_unsquared=r"This divides a power by $|1 - \Gamma_S\Gamma_L|$. Where is the square?",
    )
    q.slip("all-of-it", available, "This is all there is. Is this the best load?", redraw=False)
    q.hint(r"Turn the source into $b_S$ and $\Gamma_S$. Here $\Gamma_\text{in} = \Gamma_L$.")
    a = wave / (1 - gamma_source * gamma_load)
    q.step(r"$b_S = <<wave:polar>>$ √W, and $\Gamma_S = <<gamma_source:polar>>$.")
    q.step(r"$P_\text{avail} = \tfrac12|b_S|^2/(1 - |\Gamma_S|^2) = <<available:mW>>$.")
    q.step(r"The wave at the load is $a = b_S/(1 - \Gamma_S\Gamma_L) = <<a:polar>>$ √W.")
    q.step(r"The load takes $\tfrac12|a|^2(1 - |\Gamma_L|^2) = <<taken:mW>>$.")


def _level_db(size: float, period: float, phase_deg: float, f: Any) -> Any:
    f = as_real(f, "f")
    if (f <= 0).any():
        raise InputError(f"f must be greater than zero, not {f.min():g}.")
    far = size * np.exp(1j * np.radians(phase_deg) - 2j * np.pi * f / period)
    gain = networks.transducer_gain([[0, 1], [1, 0]], gamma_source=size, gamma_load=far)
    return 10 * np.log10(gain)


def _ripple_figure(size: float, period: float, phase_deg: float) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Scene, plot

    f = np.linspace(1000e6, 1500e6, 1001)
    level = _level_db(size, period, phase_deg, f)
    panel = plot(
        "ripple",
        [Curve(f / 1e6 + 1j * level, "transmitted")],
        x=(1000, 1500),
        y=(1.12 * level.min(), -0.06 * level.min()),
        x_axis=Axis("frequency (MHz)", tuple(range(1000, 1501, 50))),
        y_axis="|S_{21}| (dB)",
        aspect=2.2,
    )
    return Scene([panel])


@problem("ripple", "Read the ripple", version=2)
def ripple(q: Draft) -> None:
    size = q.between("size", 0.15, 0.6, step=0.005)
    _ripple(q, size, q.between("length", 0.7, 2.4, step=0.01), percent=3, figures=3)


@problem("ripple", "Read the ripple")
def ripple_v1(q: Draft) -> None:
    size = q.between("size", 0.2, 0.5, step=0.01)
    _ripple(q, size, q.between("length", 0.7, 1.8, step=0.02), percent=5, figures=2)


def _ripple(q: Draft, size: float, length: float, percent: int, figures: int) -> None:
    eps_r = q.pick("eps_r", [1.5, 2.1, 2.25])
    phase_deg = q.between("phase", 0, 350, step=10)
    period = SPEED_OF_LIGHT / np.sqrt(eps_r) / (2 * length)
    q.give(eps_r=eps_r)
    q.prompt(r"""
        A lossless cable with $\varepsilon_r = <<eps_r>>$ has the same bad, lossless connector at
        each end. The figure shows its simulated transmission. Find one connector's $|\Gamma|$ and
        the cable's length, each within <<percent>>%. Take the connectors' reflections as constant.
    """)
    swing = (1 + size**2) / (1 - size**2)
    depth = 20 * np.log10(swing)
    peak = 1e9 + (phase_deg / 360 * period - 1e9) % period
    peaks = ", ".join(f"{f / 1e6:.0f}" for f in np.arange(peak, 1.5e9, period))
    q.figure(
        lambda: _ripple_figure(size, period, phase_deg),
        f"Transmission against frequency. It peaks at 0 dB at {peaks} MHz, and falls to "
        f"−{depth:.2f} dB in between.",
    )

    def transmission_db(f: Any) -> Any:
        """Return the plotted |S21| in dB, at the frequencies `f` in Hz."""
        return _level_db(size, period, phase_deg, f)

    q.bench(transmission_db=transmission_db)
    q.prompt(
        "For a closer look, `p.bench.transmission_db(f)` gives the curve at any `f` in Hz.",
        paper=False,
    )
    q.answer(Real(rel=percent / 100, figures=figures), size, part="gamma")
    q.slip("round-trip", size**2, "This is the size of a round trip. How many reflections is that?")
    q.slip(
        "10-log",
        np.sqrt((swing**2 - 1) / (swing**2 + 1)),
        r"This looks like the swing as a ratio of powers. Is $|S_{21}|$ a power, or a wave?",
    )

    def reflection(
        round_trip: bool = False,
        ten_log: bool = False,
        half_the_swing: bool = False,
        one_connector: bool = False,
        no_echoes: bool = False,
        level_as_reflection: bool = False,
    ) -> float:
        ratio = swing ** ((2 if ten_log else 1) / (2 if half_the_swing else 1))
        if level_as_reflection:
            return 1 / ratio
        trip = 1 - ratio**-2 if one_connector else (ratio - 1) / (ratio + (0 if no_echoes else 1))
        return trip if round_trip else np.sqrt(trip)

    q.slips(
        reflection,
        half_the_swing="This uses half of the swing in dB. Does it run from peak to trough?",
        one_connector="This is the whole cable's reflection at a trough. How many mirrors make it?",
        no_echoes="This counts each connector's loss once. What do the echoes do at a trough?",
        level_as_reflection="This is the transmission at a trough. How do the echoes set it?",
    )
    q.answer(Real("m", rel=percent / 100), length, part="length")
    q.slip(
        "one-way",
        2 * length,
        "This is twice the length. Did you count the trip there and back, and read peak to peak?",
    )
    q.slip(
        "free-space-wavelength",
        length * np.sqrt(eps_r),
        "This uses the speed of light in free space. How fast is a wave in this cable?",
    )

    def cable(
        one_way: bool = False,
        free_space_wavelength: bool = False,
        no_root: bool = False,
        faster: bool = False,
        halved_twice: bool = False,
        f_for_spacing: bool = False,
        no_two_pi: bool = False,
    ) -> float:
        slowing = eps_r ** (
            0 if free_space_wavelength else 1 if no_root else -0.5 if faster else 0.5
        )
        spacing = 1.25e9 if f_for_spacing else period * (2 * np.pi if no_two_pi else 1)
        return SPEED_OF_LIGHT / slowing / spacing / (1 if one_way else 4 if halved_twice else 2)

    q.slips(
        cable,
        no_root=r"This divides the speed by $\varepsilon_r$. Is there a root missing?",
        faster=r"This multiplies the speed by $\sqrt{\varepsilon_r}$. Can the wave outrun light?",
        halved_twice="This is half the length. How far does the round trip turn between two peaks?",
        f_for_spacing="This uses the frequency itself. What does the *spacing* of the peaks tell?",
        no_two_pi="This has one radian from peak to peak. How much phase is one turn?",
    )
    q.hint(r"Only $1 - A_{22}B_{11}$ changes size. What are its largest and smallest sizes?")
    q.hint("From one peak to the next, the round trip gains one whole turn of phase.")
    q.step(r"Peak to trough is <<depth:.2f dB>>, a ratio of <<swing>> in $|S_{21}|$.")
    q.step(r"That is $(1 + |\Gamma|^2)/(1 - |\Gamma|^2)$, so $|\Gamma| = <<size>>$.")
    q.step(r"The peaks are $\Delta f = <<period:MHz>>$ apart.")
    q.step(r"So $\ell = c/(2\sqrt{\varepsilon_r}\,\Delta f) = <<length:m>>$.")


@problem("new-reference", "A filter for another system", version=2)
def new_reference(q: Draft) -> None:
    quoted, s22 = phasor(q, "quoted", 0.15, 0.35), phasor(q, "s22", 0.15, 0.3)
    s21 = phasor(q, "s21", 0.55, 0.68)
    z_new = q.pick("z_new", [25, 75, 93, 100])
    load = (z_new - 50) / (z_new + 50)
    gamma_in = (quoted + load) / (1 + load * quoted)
    echo = s21**2 * load / (1 - s22 * load)
    s11 = gamma_in - echo
    q.require(abs(s11) < 0.31)
    q.give(s11_new=quoted, z_new=z_new, s21=s21, s22=s22)
    q.prompt(r"""
        A filter's data sheet has the reference <<z_new:ohm>> at both ports, and gives only
        $S_{11}' = <<quoted:polar>>$. In 50 Ω you have measured $S_{21} = S_{12} = <<s21:polar>>$
        and $S_{22} = <<s22:polar>>$. With port 2 ended as it was for the data sheet, what
        $\Gamma_\text{in}$ would a 50 Ω instrument read at port 1? And what is $S_{11}$ in 50 Ω?
    """)
    q.answer(Gamma(), gamma_in, part="gamma_in")
    unconverted = "This is still referred to <<z_new:ohm>>. What does a 50 Ω instrument read?"
    q.slip("unconverted", quoted, unconverted)

    def converted(
        backward: bool = False,
        no_denominator: bool = False,
        echo_sign: bool = False,
        step_only: bool = False,
        scaled: bool = False,
        load_counted_twice: bool = False,
    ) -> complex:
        step = -load if backward else load
        if scaled or load_counted_twice:
            return quoted * (1 + step) / (1 - step) if scaled else quoted + echo
        trip = 0 if no_denominator else quoted * (-step if echo_sign else step)
        return step if step_only else (quoted + step) / (1 + trip)

    q.slips(
        converted,
        backward=r"This converts away from 50 Ω. Which reference does $S_{11}'$ have now?",
        no_denominator="This only adds the step's reflection. What do the echoes divide it by?",
        echo_sign=r"Check the sign in the denominator. Does an open, $\Gamma = 1$, stay an open?",
        step_only="This is the reflection of <<z_new:ohm>> itself. Is that what port 1 shows?",
        scaled="This scales by the ratio of the references. Would an open stay an open?",
        load_counted_twice=r"This adds the load's echo. Does $S_{11}'$ not hold it already?",
    )
    q.answer(Gamma(), s11, part="s11", weight=2)
    q.follows(lambda gamma_in: gamma_in - echo)
    q.slip(
        "entry-by-entry",
        gamma_in,
        r"This converts $S_{11}'$ as a one-port. Was the load on port 2 matched, in 50 Ω?",
    )

    def direct(
        unconverted: bool = False,
        backward: bool = False,
        echo_added: bool = False,
        load_sign: bool = False,
        one_way: bool = False,
        no_echoes: bool = False,
        echo_sign: bool = False,
        size_of_s21: bool = False,
    ) -> complex:
        end, through = -load if load_sign else load, abs(s21) if size_of_s21 else s21
        trip = 0 if no_echoes else s22 * (-end if echo_sign else end)
        share = through ** (1 if one_way else 2) * end / (1 - trip)
        return (quoted if unconverted else converted(backward)) + (share if echo_added else -share)

    q.slips(
        direct,
        unconverted=r"This starts from $S_{11}'$. Can you mix reflections of two references?",
        backward=r"This converts away from 50 Ω. Which reference does $S_{11}'$ have now?",
        echo_added=r"This adds the load's share. Does $\Gamma_\text{in}$ not hold it already?",
        load_sign=r"The load's sign is off. What is $\Gamma_L$ of <<z_new:ohm>>, in 50 Ω?",
        one_way=r"This has $S_{21}$ once. How often does the load's echo cross the filter?",
        no_echoes=r"This takes $S_{22}$ as zero. What happens between port 2 and the load?",
        echo_sign=r"Check a sign: what is $1 + x + x^2 + \dots$?",
        size_of_s21=r"This has $|S_{21}|^2$. Does the wave keep its phase as it crosses?",
    )
    q.hint(r"Say in words how $S_{11}'$ was measured. Which load was on port 2?")
    q.hint(r"In 50 Ω that load reflects, so $\Gamma_\text{in}$ is $S_{11}$ plus the load's share.")
    q.step(r"The data sheet's matched load is <<z_new:ohm>>: in 50 Ω, $\Gamma_L = <<load>>$.")
    q.step(
        r"The one-port rule, with $\Gamma_0 = \Gamma_L$, gives $\Gamma_\text{in} = <<gamma_in>>$."
    )
    q.step(r"The load's share is $S_{12}S_{21}\Gamma_L/(1 - S_{22}\Gamma_L) = <<echo>>$.")
    q.step(r"Take it from $\Gamma_\text{in}$, and $S_{11} = <<s11:polar>>$ is left.")


@problem("tame-the-ripple", "Tame the ripple")
def tame_the_ripple(q: Draft) -> None:
    source = q.between("source", 0.3, 0.7, step=0.01)
    load = q.between("load", 0.35, 0.8, step=0.01)
    ripple_db = q.pick("ripple_db", [0.1, 0.2, 0.25, 0.3, 0.4, 0.5])
    q.give(gamma_source=source, gamma_load=load, ripple_db=ripple_db)
    q.prompt(r"""
        A source with $|\Gamma_S| = <<source>>$ drives a load with $|\Gamma_L| = <<load>>$ through
        a long lossless cable, so the load's power swings as the frequency changes. Choose a matched
        attenuator to put in the cable. What is the least loss that brings the swing, from highest
        to lowest, down to <<ripple_db:dB>>? Up to 0.3 dB more than the least is accepted.
    """)
    swing = 10 ** (ripple_db / 20)
    trip = (swing - 1) / (swing + 1)
    least = 10 * np.log10(source * load / trip)

    def judge(loss_db: float) -> tuple[bool, str]:
        if not 0 <= loss_db <= 200:
            raise InputError("Give the attenuator's loss as a positive number of dB, up to 200.")
        high, low = np.asarray(
            networks.transducer_gain(
                networks.attenuator(loss_db), gamma_source=source, gamma_load=[load, -load]
            )
        )
        left = 10 * np.log10(high / low)
        remark = q.text("The power now swings by <<left:.3f dB>>.")
        if loss_db > least + 0.3:
            return False, remark + " Less loss would do."
        return left <= 1.02 * ripple_db, remark

    q.answer(Design(judge, form=Real("dB")), least)
    q.slip(
        "one-way",
        2 * least,
        "This is twice the loss needed. How often does each echo pass the attenuator?",
        when=lambda loss_db: abs(loss_db - 2 * least) < 0.6,
    )
    q.slip(
        "half",
        least / 2,
        "This is half the loss needed. Is the round trip a ratio of waves, or of powers?",
        when=lambda loss_db: abs(loss_db - least / 2) < 0.1,
    )

    def needed(
        one_way: bool = False,
        ten_log: bool = False,
        half_the_swing: bool = False,
        source_only: bool = False,
        load_only: bool = False,
        mirrors_squared: bool = False,
        no_mirrors: bool = False,
        natural_log: bool = False,
        swings_subtracted: bool = False,
    ) -> float:
        mirrors = source if source_only else load if load_only else source * load
        mirrors **= 0 if no_mirrors else 2 if mirrors_squared else 1
        if swings_subtracted:
            return (10 if ten_log else 20) * np.log10((1 + mirrors) / (1 - mirrors)) - ripple_db
        ratio = swing ** (2 if ten_log else 0.5 if half_the_swing else 1)
        log = np.log if natural_log else np.log10
        return (20 if one_way else 10) * log(mirrors * (ratio + 1) / (ratio - 1))

    q.slips(
        needed,
        ten_log="This allows twice the swing. Is it a ratio of waves, and from highest to lowest?",
        half_the_swing="This allows half the swing. Is the limit not from highest to lowest?",
        source_only="This counts the source's reflection alone. What makes a round trip?",
        load_only="This counts the load's reflection alone. What makes a round trip?",
        mirrors_squared="This squares the reflections. Do the echoes add as powers, or as waves?",
        no_mirrors="This takes both ends to reflect everything. How much do they reflect?",
        swings_subtracted="This subtracts one swing from the other. What does the loss act on?",
    )
    q.hint(r"The power goes as $1/|1 - x|^2$, where $x$ is the round trip and takes every phase.")
    q.hint(r"An attenuator with $|S_{21}| = A$ makes $|x| = A^2|\Gamma_S\Gamma_L|$.")
    q.step(r"The swing is $20\log_{10}[(1 + |x|)/(1 - |x|)]$, so $|x|$ may be <<trip>>.")
    q.step(
        r"The loss is $-10\log_{10}A^2 = 10\log_{10}(|\Gamma_S\Gamma_L|/|x|) = <<least:.2f dB>>$."
    )


def _without_first(total: Any, first: Any) -> Any:
    return networks.t_to_s(np.linalg.solve(networks.s_to_t(first), networks.s_to_t(total)))


@problem("remove-the-adapter", "Remove the adapter")
def remove_the_adapter(q: Draft) -> None:
    q.prompt("""
        You could measure a device only through an adapter on its port 1, and the adapter reflects.
        Write `remove(total, adapter)`. It takes the 2 × 2 numpy S matrices of the cascade and of
        the adapter, and returns that of the device. You may use `networks.s_to_t` and
        `networks.t_to_s`, from the lesson's "Going further".
    """)
    pairs = [
        ([[0.2, 0.8j], [0.8j, -0.1j]], [[0.5j, 0.05], [3, 0.4]]),
        ([[0.1j, 0.3], [0.9, 0.3]], [[-0.3, 0.6j], [0.6j, 0.2]]),
        ([[0, 1], [1, 0]], [[0.5, 0.5], [0.5, 0.5]]),
    ]
    probes = [
        (networks.cascade(first, second), np.array(first, complex)) for first, second in pairs
    ]
    q.answer(Function(probes, returns=Matrix((2, 2))), _without_first)
    q.slip(
        "wrong-order",
        lambda total, first: networks.t_to_s(
            networks.s_to_t(total) @ np.linalg.inv(networks.s_to_t(first))
        ),
        "This takes the adapter off port 2. On which side of the product does it stand?",
    )
    q.slip(
        "s-for-t",
        lambda total, first: np.linalg.solve(first, total),
        "This treats the cascade as a product of S matrices. Which matrices do multiply?",
    )

    def removal(
        wrong_order: bool = False,
        s_for_t: bool = False,
        no_inverse: bool = False,
        swapped: bool = False,
        still_t: bool = False,
        entry_by_entry: bool = False,
        divided: bool = False,
        inverse_of_s: bool = False,
        subtracted: bool = False,
    ) -> Callable[[Any, Any], Any]:
        def remove(total: Any, first: Any) -> Any:
            total, first = (first, total) if swapped else (total, first)
            to_t = np.asarray if s_for_t else networks.s_to_t
            t, own = to_t(total), to_t(np.linalg.inv(first) if inverse_of_s else first)
            undo = own if no_inverse or inverse_of_s else np.linalg.inv(own)
            left = t @ undo if wrong_order else undo * t if entry_by_entry else undo @ t
            left = t / own if divided else left
            if subtracted:
                return total - first
            return left if still_t or s_for_t else networks.t_to_s(left)

        return remove

    q.slips(
        removal,
        no_inverse="This adds a second adapter. What undoes a matrix?",
        swapped="This takes the cascade off the adapter. Which matrix is to be inverted?",
        still_t="This returns the device's T matrix. Which step remains?",
        entry_by_entry="This looks like `*`, which works entry by entry. What multiplies matrices?",
        divided="This looks like `/`, which works entry by entry. What undoes a matrix product?",
        inverse_of_s="This inverts the adapter's S. Which of its matrices stands in the product?",
        subtracted="This subtracts the S matrices. Does a cascade add them?",
    )
    q.hint(r"$T_\text{total} = T_\text{adapter}\,T_\text{device}$. Solve for the last.")
    q.step("`t = np.linalg.inv(networks.s_to_t(adapter)) @ networks.s_to_t(total)`")
    q.step("`return networks.t_to_s(t)`")


@problem("stored-energy", "More than the source can give")
def stored_energy(q: Draft) -> None:
    q.prompt("""
        Two lossless obstacles each pass 1% of the power. At the right gap, the pair passes all of
        a 1 W wave. How much power travels forward in the gap, and where did that energy come from?
        What would you see at port 1 just after switching on?
    """)
    q.answer(
        Explain(),
        "100 W, since 1% of it must be the 1 W that leaves; 99 W travels back. The energy was "
        "stored over many round trips. At first port 1 reflects 99%. The reflection fades as the "
        "wave leaking back out of the gap grows to cancel it.",
    )
    q.hint("Work backward from the output. Then think of the echoes arriving one at a time.")
    q.step("The series of echoes is also a story in time: each term comes one round trip later.")


@problem("new-reference", "A filter for another system")
def new_reference_v1(q: Draft) -> None:
    s11, s22 = phasor(q, "s11", 0.1, 0.25), phasor(q, "s22", 0.1, 0.25)
    s21 = phasor(q, "s21", 0.6, 0.75)
    z_new = q.pick("z_new", [25, 75, 93, 100])
    s = np.array([[s11, s21], [s21, s22]])
    q.give(s=s, z_new=z_new)
    q.prompt(r"""
        In 50 Ω, a filter has $S_{11} = <<s11:polar>>$, $S_{21} = S_{12} = <<s21:polar>>$ and
        $S_{22} = <<s22:polar>>$. What is its $S_{11}$ when both ports have the reference
        <<z_new:ohm>>? You can do this without inverting a matrix.
    """)
    new = networks.renormalize(s, 50, z_new)[0, 0]
    gamma_load = networks.z_to_gamma(z_new)
    gamma_in = networks.input_reflection(s, gamma_load)
    q.answer(Gamma(), new)
    q.slip(
        "entry-by-entry",
        networks.renormalize([[s11]], 50, z_new)[0, 0],
        r"This converts $S_{11}$ as a one-port. What load is on port 2 in the new measurement?",
    )
    q.slip("port-2-only", gamma_in, "The load is right. But port 1 is still referred to 50 Ω.")
    q.slip(
        "backward",
        networks.renormalize(s, z_new, 50)[0, 0],
        r"This converts toward 50 Ω. Check the sign of $\Gamma_0$.",
    )
    q.hint(r"Say in words how the new $S_{11}$ would be measured.")
    q.hint(r"Find $\Gamma_\text{in}$ with the new matched load on port 2. Then convert it.")
    q.step(r"In 50 Ω the new matched load has $\Gamma_L = <<gamma_load>>$.")
    q.step(r"With it, $\Gamma_\text{in} = <<gamma_in:polar>>$, still in 50 Ω.")
    q.step(r"With $\Gamma_0 = -\Gamma_L$, the one-port rule gives $S_{11}' = <<new:polar>>$.")
