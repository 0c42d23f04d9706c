"""Connecting networks."""

from typing import Any

import numpy as np

from ... import networks
from ..._arrays import as_positive
from ..._errors import InputError
from ...networks._standing import SPEED_OF_LIGHT
from ..authoring import Complex, Design, Draft, Explain, Function, Gamma, Matrix, Real, problem
from ._network_draws import phasor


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
    q.answer(Gamma(), chip[1, 0], part="s21")
    q.slip("lines-added", s21 / (ahead_1 * ahead_2), added)
    q.slip(
        "round-trip",
        s21 * (ahead_1 * ahead_2) ** 2,
        "This looks like a round trip. How often does a transmitted wave pass along each line?",
    )
    q.hint("Trace the path of each wave, and count the wavelengths of line that it passes.")
    turn_11, turn_21 = 720 * first, 360 * (first + second)
    q.step(r"The reflection was delayed by $2\beta\ell_1 = <<turn_11:deg>>$.")
    q.step(r"The transmission was delayed by $\beta(\ell_1 + \ell_2) = <<turn_21:deg>>$.")
    q.step(
        r"Add these angles back: $S_{11} = <<chip[0, 0]:polar>>$, $S_{21} = <<chip[1, 0]:polar>>$."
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
    q.slip("matrix-product", (a @ b)[1, 0], "This multiplies the S matrices. They do not chain so.")
    direct = abs(a21 * b21)
    largest = direct / (1 - abs(trip))
    q.answer(Real(), largest, part="largest")
    q.slip("no-echoes", direct, "This is the direct wave alone. Can the echoes help it?")
    q.slip("smallest", direct / (1 + abs(trip)), "This is the worst length. Line the echoes up.")
    q.slip("no-line", abs(s21), "This is with no line. What does a line do to the round trip?")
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
    taken = available * networks.transducer_gain(
        [[0, 1], [1, 0]], gamma_source=gamma_source, gamma_load=gamma_load
    )
    kept = 1 - abs(gamma_load) ** 2
    q.answer(Real("mW"), taken, part="delivered")
    q.slip("no-echoes", first * kept, "This counts the first wave only. The source reflects too.")
    q.slip(
        "matched-source",
        available * kept,
        r"$P_\text{avail}(1 - |\Gamma_L|^2)$ holds only for a source with $\Gamma_S = 0$.",
    )
    q.hint(r"Turn the source into $b_S$ and $\Gamma_S$. Here $\Gamma_\text{in} = \Gamma_L$.")
    a = wave / (1 - gamma_source * gamma_load)
    q.step(r"$b_S = <<wave:polar>>$ √W, and $\Gamma_S = <<gamma_source:polar>>$.")
    q.step(r"$P_\text{avail} = \tfrac12|b_S|^2/(1 - |\Gamma_S|^2) = <<available:mW>>$.")
    q.step(r"The wave at the load is $a = b_S/(1 - \Gamma_S\Gamma_L) = <<a:polar>>$ √W.")
    q.step(r"The load takes $\tfrac12|a|^2(1 - |\Gamma_L|^2) = <<taken:mW>>$.")


def _level_db(size: float, period: float, phase_deg: float, f: Any) -> Any:
    far = size * np.exp(1j * np.radians(phase_deg) - 2j * np.pi * as_positive(f, "f") / period)
    gain = networks.transducer_gain([[0, 1], [1, 0]], gamma_source=size, gamma_load=far)
    return 10 * np.log10(gain)


def _ripple_figure(size: float, period: float, phase_deg: float) -> Any:
    from ...drawing._marks import Curve
    from ...drawing._scene import Axis, Scene, plot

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


@problem("ripple", "Read the ripple")
def ripple(q: Draft) -> None:
    size = q.between("size", 0.2, 0.5, step=0.01)
    length = q.between("length", 0.7, 1.8, step=0.02)
    eps_r = q.pick("eps_r", [1.5, 2.1, 2.25])
    phase_deg = q.between("phase", 0, 350, step=10)
    period = SPEED_OF_LIGHT / np.sqrt(eps_r) / (2 * length)
    q.give(eps_r=eps_r)
    q.prompt(r"""
        A lossless cable with $\varepsilon_r = <<eps_r>>$ has the same bad, lossless connector at
        each end. The figure shows its simulated transmission. Find one connector's $|\Gamma|$ and
        the cable's length, each within 5%. Take the connectors' reflections as constant.
    """)
    q.figure(lambda: _ripple_figure(size, period, phase_deg), "Transmission against frequency")

    def transmission_db(f: Any) -> Any:
        """Return the plotted |S21| in dB, at the frequencies `f` in Hz."""
        return _level_db(size, period, phase_deg, f)

    q.bench(transmission_db=transmission_db)
    q.prompt("For a closer look, `p.bench.transmission_db(f)` gives the curve at any `f` in Hz.")
    swing = (1 + size**2) / (1 - size**2)
    depth = 20 * np.log10(swing)
    q.answer(Real(rel=0.05, figures=2), size, part="gamma")
    q.slip("round-trip", size**2, "This is the size of a round trip. How many reflections is that?")
    q.slip("10-log", np.sqrt((swing**2 - 1) / (swing**2 + 1)))
    q.answer(Real("m", rel=0.05), length, part="length")
    q.slip("one-way", 2 * length)
    q.slip("free-space-wavelength", length * np.sqrt(eps_r))
    q.hint(r"Only $1 - A_{22}B_{11}$ changes size. What are its largest and smallest sizes?")
    q.hint("From one peak to the next, the round trip gains one whole turn of phase.")
    q.step(r"Peak to trough is <<depth:.2f dB>>, a ratio of <<swing>> in $|S_{21}|$.")
    q.step(r"That is $(1 + |\Gamma|^2)/(1 - |\Gamma|^2)$, so $|\Gamma| = <<size>>$.")
    q.step(r"The peaks are $\Delta f = <<period:MHz>>$ apart.")
    q.step(r"So $\ell = c/(2\sqrt{\varepsilon_r}\,\Delta f) = <<length:m>>$.")


@problem("new-reference", "A filter for another system")
def new_reference(q: Draft) -> None:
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
        high, low = networks.transducer_gain(
            networks.attenuator(loss_db), gamma_source=source, gamma_load=[load, -load]
        )
        left = 10 * np.log10(high / low)
        remark = q.text("The power now swings by <<left:.3f dB>>.")
        wasteful = loss_db > least + 0.3
        return left <= 1.02 * ripple_db and not wasteful, remark + " Less loss would do." * int(
            wasteful
        )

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
