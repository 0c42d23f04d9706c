"""The scattering matrix."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rfcourse import InputError, networks
from rfcourse.homework.authoring import (
    Complex,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Gamma,
    Matrix,
    Real,
    problem,
)

from ..common import polar
from ..drafting import phasor


def _decibel_slips(q: Draft, power: float, level_db: float, other_db: float) -> None:
    """Declare the slips in taking `level_db` of a `power`."""

    def leaving(
        amplitude_for_power: bool = False,
        squared_twice: bool = False,
        loss_sign: bool = False,
        first_column: bool = False,
        share_only: bool = False,
        the_rest: bool = False,
        in_dbm: bool = False,
    ) -> float:
        level = (other_db if first_column else level_db) * (-1 if loss_sign else 1)
        share = 10 ** (level / (20 if amplitude_for_power else 5 if squared_twice else 10))
        result = (1e-3 if share_only else power) * (1 - share if the_rest else share)
        return 1e-2 * np.log10(1e3 * result) if in_dbm else result

    q.slips(
        leaving,
        squared_twice=r"This squares $10^{\text{dB}/10}$. Is that not a ratio of powers already?",
        loss_sign="This drops the sign of the decibels. Does a negative level mean more, or less?",
        first_column="This uses the first column of $S$. Which port is driven?",
        share_only="This looks like the share of the power. How much went in?",
        the_rest=r"This looks like $1 - |S|^2$ of the power. Which wave does $S$ itself give?",
        in_dbm="This looks like a level in dBm. How many milliwatts is that?",
    )


@problem("data-sheet", "Reading a data sheet")
def data_sheet(q: Draft) -> None:
    s11_db = q.between("s11_db", -20, -8, step=0.5)
    s21_db = q.between("s21_db", 9, 22, step=0.5)
    s12_db = q.between("s12_db", -38, -26)
    s22_db = q.between("s22_db", -14, -5, step=0.5)
    power = q.between("power", 2e-3, 40e-3, step=1e-3)
    q.give(s11_db=s11_db, s21_db=s21_db, s12_db=s12_db, s22_db=s22_db, power=power)
    q.prompt(r"""
        An amplifier has $|S_{11}| = <<s11_db:dB>>$, $|S_{21}| = <<s21_db:dB>>$,
        $|S_{12}| = <<s12_db:dB>>$ and $|S_{22}| = <<s22_db:dB>>$. Someone connects it
        **backward**: a wave of <<power:mW>> goes into port 2, and port 1 has a matched load.
        How much power is reflected, and how much reaches that load?
    """)
    reflected, through = power * 10 ** (s22_db / 10), power * 10 ** (s12_db / 10)
    q.answer(Real("mW"), reflected, part="reflected")
    q.slip("amplitude-for-power", power * 10 ** (s22_db / 20))
    q.slip("other-port", power * 10 ** (s11_db / 10), "This looks like a reflection at port 1.")
    _decibel_slips(q, power, s22_db, s11_db)
    q.slip("other-part", through, "This goes through. Which port is the echo at?", redraw=False)
    q.answer(Real("mW"), through, part="through")
    q.slip("amplitude-for-power", power * 10 ** (s12_db / 20))
    q.slip(
        "transposed",
        power * 10 ** (s21_db / 10),
        r"This looks like the forward gain. In $S_{ik}$, which index is the destination?",
    )
    _decibel_slips(q, power, s12_db, s21_db)

    def reaching(
        echo_counted: bool = False, not_reflected: bool = False, other_part: bool = False
    ) -> float:
        if other_part or not_reflected:
            return reflected if other_part else power - reflected
        return through * (1 - reflected / power if echo_counted else 1)

    q.slips(
        reaching,
        echo_counted=r"This takes off the reflection first. Which wave is $S_{12}$ a share of?",
        not_reflected="This is all that is not reflected. Does all of it leave by port 1?",
        other_part="This is the reflected power. Which entry leads from port 2 to port 1?",
    )
    q.hint(r"Write out $b = Sa$ with $a_1 = 0$. Which column is left?")
    q.hint(r"The figure in dB is $20\log_{10}|S|$, and power goes as $|S|^2$.")
    q.step(r"With $a_1 = 0$, $b_2 = S_{22}a_2$ and $b_1 = S_{12}a_2$.")
    q.step(r"Reflected: $<<power:mW>> \times 10^{<<s22_db>>/10} = <<reflected:mW>>$.")
    q.step(r"Through: $<<power:mW>> \times 10^{<<s12_db>>/10} = <<through:mW>>$.")


@problem("across-the-line", "An impedance across the line", version=2)
def across_the_line(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75])
    s21 = polar(q.between("size", 0.3, 0.8, step=0.01), q.between("angle", -60, 60, step=2))
    s11 = s21 - 1
    z_in, z = z0 * s21 / (2 - s21), -z0 * s21 / (2 * s11)
    q.require(z.real > 4 and abs(z.imag) > 4)
    q.give(s21=s21, z0=z0)
    q.prompt(r"""
        An unknown impedance $Z$ is connected from a line to ground. Both ports are at the point
        where it joins the line, and have $Z_0 = <<z0:ohm>>$. You can measure only the
        transmission, $S_{21} = <<s21:polar>>$. Find $S_{11}$, and then $Z$.
    """)
    q.answer(Gamma(), s11, part="s11")
    q.slip(
        "one-minus", 1 - s21, r"This is $1 - S_{21}$. Do the ports share a current, or a voltage?"
    )
    q.slip("one-plus", 1 + s21, r"This is $1 + S_{21}$. Which port has two waves in its voltage?")
    q.slip(
        "port-2-open",
        networks.z_to_gamma(z, z0),
        r"This looks like the reflection of $Z$ alone. What is on port 2 while you measure?",
    )

    def from_sizes(sizes_only: bool = False, lossless: bool = False, sign: bool = False) -> complex:
        wave = abs(s21) if sizes_only else s21
        return (np.sqrt(1 - wave**2) if lossless else wave - 1) * (-1 if sign else 1)

    lossless = r"This takes the two-port to be lossless. Can $Z$ absorb power?"
    q.slips(
        from_sizes,
        sizes_only=r"This uses only the size of $S_{21}$. Do voltages add as sizes, or as phasors?",
        lossless=lossless,
        sign="The sign is off. Which port has two waves in its voltage?",
    )
    size = np.sqrt(1 - abs(s21) ** 2)
    q.slip("lossless", size, lossless, when=lambda s11: abs(abs(s11) - size) < 0.002, redraw=False)
    q.answer(Complex("ohm"), z, part="z")
    q.follows(lambda s11: -z0 * (1 + s11) / (2 * s11))
    q.slip("load-included", z_in, r"This is what port 1 sees. What else is there, besides $Z$?")
    q.slip(
        "in-series",
        -2 * z0 * s11 / s21,
        "This looks like $Z$ in series. Where can the current go here?",
    )

    def impedance(
        load_included: bool = False,
        s21_as_reflection: bool = False,
        load_in_series: bool = False,
        load_added: bool = False,
        one_z0: bool = False,
        still_normalized: bool = False,
        fifty_ohms: bool = False,
        admittance: bool = False,
    ) -> complex:
        gamma = s21 if s21_as_reflection else s11
        seen = (1 + gamma) / (1 - gamma)
        found = seen - 1 if load_in_series else 1 / (1 / seen + (1 if load_added else -1))
        found = (seen if load_included else found) * (2 if one_z0 else 1)
        found *= 1 if still_normalized else 50 if fifty_ohms else z0
        return 1 / found if admittance else found

    q.slips(
        impedance,
        s21_as_reflection=r"This takes $S_{21}$ for a reflection. Which entry is port 1's?",
        load_in_series=r"This subtracts $Z_0$. Is the load in series with $Z$, or in parallel?",
        load_added=r"This puts one more $Z_0$ in parallel. Should its admittance go on, or off?",
        one_z0=r"This is twice too large. How many lines of $Z_0$ meet at $Z$?",
        fifty_ohms=r"This uses 50 Ω. What is $Z_0$ here?",
        admittance="This is the admittance, in siemens. Which step remains?",
    )
    q.hint(r"$S_{21} = (1 + S_{11})\,v_2/v_1$. How do $v_1$ and $v_2$ compare here?")
    q.hint(r"$S_{11}$ tells you what port 1 sees. What is on port 2 while you measure?")
    q.step(r"The ports have the same voltage, so $S_{11} = S_{21} - 1 = <<s11:polar>>$.")
    q.step(r"Port 1 sees $Z_\text{in} = Z_0(1 + S_{11})/(1 - S_{11}) = <<z_in:ohm>>$.")
    q.step(r"That is $Z$ in parallel with the matched load: $1/Z = 1/Z_\text{in} - 1/Z_0$.")


def _circulator_slips(q: Draft, power: float, antenna: float, receiver: float, kept: bool) -> None:
    """Declare the slips in finding what the receiver has `kept`, or else what it reflects."""

    def share(
        antenna_amplitude: bool = False,
        receiver_amplitude: bool = False,
        radiated: bool = False,
        other_share: bool = False,
        antenna_skipped: bool = False,
        waves_sum_to_1: bool = False,
    ) -> float:
        echo = antenna if antenna_amplitude else antenna**2
        arriving = power * (1 if antenna_skipped else 1 - echo if radiated else echo)
        back = receiver if receiver_amplitude else receiver**2
        back = 1 - (1 - receiver) ** 2 if waves_sum_to_1 else back
        return arriving * (1 - back if kept != other_share else back)

    q.slips(
        share,
        antenna_amplitude=r"The antenna's $|\Gamma|$ is not squared. Is it a ratio of powers?",
        receiver_amplitude=r"The receiver's $|\Gamma|$ is not squared. Is it a ratio of powers?",
        radiated="This passes on what the antenna radiates. Which part reenters the circulator?",
        other_share=r"This is the receiver's other share. Is $|\Gamma|^2$ kept, or reflected?",
        antenna_skipped="This sends all the power to the receiver. Which port does it reach first?",
        waves_sum_to_1=r"This has $(1 - |\Gamma|)^2$. Is it the waves or the powers that sum to 1?",
    )


@problem("radar", "A radar's circulator")
def radar(q: Draft) -> None:
    power = q.between("power", 20, 400, step=10)
    antenna = q.between("antenna", 0.1, 0.45, step=0.01)
    receiver = q.between("receiver", 0.25, 0.7, step=0.01)
    q.give(power=power, gamma_antenna=antenna, gamma_receiver=receiver)
    q.prompt(r"""
        A matched transmitter sends <<power:W>> into port 1 of an ideal circulator
        (1 → 2 → 3 → 1). The antenna on port 2 has $|\Gamma| = <<antenna>>$, and the receiver on
        port 3 has $|\Gamma| = <<receiver>>$. How much of this power does the receiver absorb,
        and how much returns to the transmitter?
    """)
    arriving = power * antenna**2
    absorbed, returned = arriving * (1 - receiver**2), arriving * receiver**2
    q.answer(Real("W"), absorbed, part="absorbed")
    q.slip("arriving", arriving, "This much reaches the receiver. Does it keep all of it?")
    q.slip("amplitude-for-power", power * antenna * (1 - receiver))
    _circulator_slips(q, power, antenna, receiver, kept=True)
    swapped = power * receiver**2 * (1 - antenna**2)
    q.slip("loads-swapped", swapped, "Which load does the wave reach first?", redraw=False)
    q.answer(Real("W"), returned, part="returned")
    q.follows(lambda absorbed: absorbed * receiver**2 / (1 - receiver**2))
    q.follows(lambda absorbed: arriving - absorbed)
    q.slip("straight-back", arriving, "This is the antenna's echo. Which port does it leave by?")
    q.slip("amplitude-for-power", power * antenna * receiver)
    _circulator_slips(q, power, antenna, receiver, kept=False)
    q.slip("isolated", 0, "Where does the receiver's own echo go?", redraw=False)
    q.slip("all-the-rest", power - absorbed, "Does the antenna radiate nothing?", redraw=False)
    q.hint("Follow the wave round. What a load reflects becomes the incoming wave at its port.")
    q.step(r"The antenna reflects $|\Gamma|^2$ of the power, <<arriving:W>>, which goes to port 3.")
    q.step(r"The receiver keeps $1 - <<receiver>>^2$ of that: <<absorbed:W>>.")
    q.step("The rest, <<returned:W>>, goes on to port 1, where the transmitter absorbs it.")


@problem("missing-entries", "The entries you need not measure")
def missing_entries(q: Draft) -> None:
    s11 = phasor(q, "s11", 0.25, 0.85)
    phase_deg = q.between("phase_deg", -170, 170, step=10)
    q.give(s11=s11, phase_deg=phase_deg)
    q.prompt(r"""
        A filter is lossless and reciprocal. You measure $S_{11} = <<s11:polar>>$, and find that
        $S_{21}$ has the phase <<phase_deg:deg>>. Find $S_{21}$ and $S_{22}$.
    """)
    turn = np.exp(1j * np.radians(phase_deg))
    size = np.sqrt(1 - abs(s11) ** 2)
    s21, s22 = size * turn, -s11.conjugate() * turn**2
    q.answer(Gamma(), s21, part="s21")
    q.slip("waves-sum-to-1", (1 - abs(s11)) * turn, "Is it the waves or the powers that sum to 1?")
    q.slip("power-for-amplitude", size**2 * turn)
    if phase_deg:
        q.slip("no-phase", size, "The size is right. Now give it the phase that you measured.")

    def transmission(
        no_square: bool = False,
        complex_square: bool = False,
        powers_added: bool = False,
        power_for_amplitude: bool = False,
        no_phase: bool = False,
        degrees_for_radians: bool = False,
        one_element: bool = False,
    ) -> complex:
        lost = abs(s11) if no_square else s11**2 if complex_square else abs(s11) ** 2
        wave = (1 + lost if powers_added else 1 - lost) ** (1 if power_for_amplitude else 0.5)
        phase = 1 if no_phase else np.exp(1j * phase_deg) if degrees_for_radians else turn
        return 1 + s11 if one_element else wave * phase

    q.slips(
        transmission,
        no_square=r"This has $|S_{11}|$ under the root. What share of the power is reflected?",
        complex_square=r"This has $S_{11}^2$, which is complex. Does power depend on the phase?",
        powers_added="This passes more than came in. What must the two powers add up to?",
        no_phase="This has no phase. Which did you measure?",
        one_element=r"$1 + S_{11}$ holds for one element across the line. What does lossless say?",
    )
    wrong_phase = r"The size is right. Is the phase the one that you measured for $S_{21}$?"
    q.slip("phase", 1j * s21, wrong_phase, when=lambda s: abs(abs(s) - size) < 0.003, redraw=False)
    q.answer(Gamma(), s22, part="s22", weight=2)
    q.follows(lambda s21: -s11.conjugate() * s21 / s21.conjugate())
    q.slip("symmetric", s11, r"The size is right. But does reciprocity say that $S_{22} = S_{11}$?")
    q.slip("sign", -s22, "The sign is off. If two terms add up to zero, how do they compare?")
    q.slip(
        "no-conjugate",
        -s11,
        "This looks like columns multiplied with no conjugate. Which gets one?",
    )

    def far_reflection(
        sign: bool = False,
        s11_not_conjugated: bool = False,
        phase_once: bool = False,
        phase_cancels: bool = False,
        phase_reversed: bool = False,
    ) -> complex:
        turns = (0 if phase_cancels else 1 if phase_once else 2) * (-1 if phase_reversed else 1)
        return (1 if sign else -1) * (s11 if s11_not_conjugated else s11.conjugate()) * turn**turns

    q.slips(
        far_reflection,
        s11_not_conjugated=r"$S_{11}$ has lost its conjugate. Which column gets one?",
        phase_once=r"This has the phase of $S_{21}$ once. What is the phase of $S_{21}/S_{21}^*$?",
        phase_cancels=r"This cancels $S_{21}$ against $S_{21}^*$. Are they equal?",
        phase_reversed=r"This has $S_{21}^*/S_{21}$. Which of the two multiplies $S_{22}$?",
    )
    q.slip(
        "size-only",
        1j * s22,
        "The size is right. The columns' lengths give no phase: what else does lossless demand?",
        when=lambda s22: abs(abs(s22) - abs(s11)) < 0.003,
        redraw=False,
    )
    q.hint(r"Write out $S^\mathsf{H}S = I$ with $S_{12} = S_{21}$.")
    q.hint(r"The length of column 1 gives $|S_{21}|$. Orthogonal columns give $S_{22}$.")
    q.step(r"Column 1 has length 1: $|S_{21}| = \sqrt{1 - |S_{11}|^2} = <<size>>$.")
    q.step(r"The columns are orthogonal: $S_{11}^*S_{21} + S_{21}^*S_{22} = 0$.")
    q.step(r"So $S_{22} = -S_{11}^*S_{21}/S_{21}^* = <<s22:polar>>$.")


def _absorbed(s: Any, a: Any) -> float:
    return float(networks.absorbed_power(s, a))


@problem("power-meter", "A power budget for any device")
def power_meter(q: Draft) -> None:
    q.prompt("""
        Write `absorbed(s, a)`, which returns the power in watts that a device keeps. `s` is its
        matrix and `a` holds the peak incoming waves in √W, both as numpy arrays, for any number
        of ports. Use numpy alone. An amplifier should give a negative answer.
    """)
    probes = [
        (np.array([[0.1, 0.2j], [0.8, -0.3]]), np.array([1, 0.5j])),
        (np.array([[0, 0], [3.0, 0]]), np.array([0.2, 0.1])),
        (np.array([[0.6j]]), np.array([2.0])),
        (0.9 * networks.coupler(6), np.array([1, 0, 0.3j, -1j])),
    ]
    q.answer(Function(probes), _absorbed)
    q.slip(
        "no-half",
        lambda s, a: 2 * _absorbed(s, a),
        "This is twice too large. What power does a wave of peak value $a$ carry?",
    )
    q.slip(
        "transposed",
        lambda s, a: _absorbed(s.T, a),
        "This looks like `a @ s`. Which index of $S$ belongs to the incoming wave?",
    )
    q.slip(
        "powers-added",
        lambda s, a: float(np.sum(abs(a) ** 2) - np.sum(abs(s) ** 2 @ abs(a) ** 2)) / 2,
        "This adds the power from each drive, as `s * a` would. Add the waves first, then square.",
    )

    def budget(
        no_half: bool = False,
        sign: bool = False,
        no_square: bool = False,
        no_size: bool = False,
        ports_added: bool = False,
        outgoing_only: bool = False,
        waves_subtracted: bool = False,
    ) -> Callable[[Any, Any], Any]:
        def total(waves: Any) -> Any:
            waves = np.sum(waves) if ports_added else waves
            return np.sum((waves if no_size else abs(waves)) ** (1 if no_square else 2))

        def absorbed(s: Any, a: Any) -> Any:
            b = s @ a
            kept = total(a - b) if waves_subtracted else total(a) - total(b)
            return (
                (total(b) if outgoing_only else kept) * (-1 if sign else 1) / (1 if no_half else 2)
            )

        return absorbed

    q.slips(
        budget,
        sign="This is out minus in. Which sign should a resistor give?",
        no_square="This adds the sizes of the waves. How does power depend on a wave's size?",
        no_size="This squares the complex waves. Where does `abs`, or a conjugate, belong?",
        ports_added="This adds the waves of different ports. Can those interfere?",
        outgoing_only="This is the power that leaves. How much went in?",
        waves_subtracted="This subtracts the waves, then squares. What power does each carry?",
    )
    q.slip(
        "no-size",
        lambda s, a: np.sum(a**2 - (s @ a) ** 2).real / 2,
        "This is the real part of the waves' squares. Where does `abs`, or a conjugate, belong?",
        redraw=False,
    )
    q.hint("Find the outgoing waves with `s @ a`, then compare the two total powers.")
    q.step("`b = s @ a`, then `return (np.sum(abs(a) ** 2) - np.sum(abs(b) ** 2)) / 2`.")


@problem("expose-the-amplifier", "Expose the amplifier")
def expose_the_amplifier(q: Draft) -> None:
    s = np.array([[phasor(q, f"s{i}{k}", 0.45, 0.7) for k in (1, 2)] for i in (1, 2)])
    gains, drives = np.linalg.eigh(s.conj().T @ s)
    q.require(gains[-1] > 1.25)
    best = drives[:, -1] / drives[np.argmax(abs(drives[:, -1])), -1] * 0.95
    q.require(abs(np.sin(np.angle(best[1] / best[0]))) > 0.45)
    q.give(s=s)
    q.prompt(r"""
        A box is sold as passive, with $S_{11} = <<s[0, 0]:polar>>$, $S_{12} = <<s[0, 1]:polar>>$,
        $S_{21} = <<s[1, 0]:polar>>$ and $S_{22} = <<s[1, 1]:polar>>$. Show that it is not. Find the
        largest possible ratio of power out to power in. Then drag $a_1$ and $a_2$ to a drive that
        comes within 2% of that ratio.
    """)
    q.explorer(
        "scattering", s=s, a=[0.5, 0], panels=["waves"], readouts=["a"], controls=[], explain=False
    )
    most = gains[-1]
    q.answer(Real(), most, part="ratio")
    q.slip("amplitude-for-power", np.sqrt(most))
    q.slip(
        "eigenvalues-of-s",
        abs(np.linalg.eigvals(s)).max() ** 2,
        "This comes from the eigenvalues of $S$ itself. Which matrix gives the power out?",
    )
    q.slip(
        "one-port-at-a-time",
        (abs(s) ** 2).sum(axis=0).max(),
        "This is the best that one port gives alone. What if you drive both?",
    )

    def largest(
        amplitude_for_power: bool = False,
        eigenvalues_of_s: bool = False,
        no_conjugate: bool = False,
        sizes_only: bool = False,
        smallest: bool = False,
        all_added: bool = False,
        equal_drives: bool = False,
        forward_gain: bool = False,
        in_decibels: bool = False,
    ) -> float:
        m = abs(s) if sizes_only else s
        left = m if eigenvalues_of_s else m.T if no_conjugate else m.conj().T
        ratios = abs(np.linalg.eigvals(left @ m))
        ratio = ratios.min() if smallest else ratios.sum() if all_added else ratios.max()
        if equal_drives or forward_gain:
            ratio = abs(s[1, 0]) ** 2 if forward_gain else np.sum(abs(m.sum(axis=1)) ** 2) / 2
        ratio **= 0.5 if amplitude_for_power else 1
        return 10 * np.log10(ratio) if in_decibels else ratio

    q.slips(
        largest,
        no_conjugate=r"This looks like $S^\mathsf{T}S$. What else does $S^\mathsf{H}$ do?",
        sizes_only="This drops the phases of $S$. Can one drive line up the waves at both ports?",
        smallest="This is the smallest ratio. In which order do the eigenvalues come?",
        all_added="This adds the ratios of two different drives. Which one drive is best?",
        equal_drives="This is the ratio for $a_2 = a_1$. Is that the best drive?",
        forward_gain=r"This is $|S_{21}|^2$ alone. Where else does power come out, and go in?",
        in_decibels="This looks like decibels. What is it as a plain ratio?",
    )

    def judge(a: Any) -> tuple[bool, str]:
        power_in = np.sum(abs(a) ** 2)
        if power_in < 1e-6:
            raise InputError("Both waves are zero. Drag them away from the centers.")
        ratio = np.sum(abs(s @ a) ** 2) / power_in
        remark = q.text("This drive gives a ratio of <<ratio:.2f>>.")
        if ratio >= 0.98 * most:
            return True, remark
        return False, remark + " Both the size and the phase of $a_2/a_1$ matter."

    form = Dragged(a=Matrix(2, Complex(tol=0.01)))
    q.answer(Design(judge, form=form), best, part="drive")

    def like(drive: Any) -> Callable[[Any], bool]:
        return lambda a: abs(np.vdot(drive, a)) > 0.995 * np.linalg.norm(drive) * np.linalg.norm(a)

    reversed_phase = "This looks like the right phase difference, reversed."
    q.slip("conjugate", best.conj(), reversed_phase, when=like(best.conj()))
    for name, drive, reply in (
        ("smallest", drives[:, 0], "This drive gives the least. Which eigenvector gives the most?"),
        (
            "row",
            drives[-1],
            "This looks like a row of `eigh`'s result. Where are the eigenvectors?",
        ),
        ("outgoing", s @ best / 2, r"These are the best *outgoing* waves. Which drive makes them?"),
        ("port-1-alone", [1, 0], "This drives port 1 alone. What can a second wave add?"),
        ("port-2-alone", [0, 1], "This drives port 2 alone. What can a second wave add?"),
        ("in-phase", abs(best), "These waves are in phase. What does turning $a_2$ do?"),
        ("opposite", best * [1, -1], "The phase difference is half a turn out. Check a sign."),
    ):
        q.slip(name, drive, reply, when=like(drive), redraw=False)
    q.hint(r"Which matrix has the power ratios as its eigenvalues? Try `np.linalg.eigh`.")
    q.hint(r"The drive is the eigenvector. Only $a_2/a_1$ matters, so scale it to fit the dials.")
    quotient = best[1] / best[0]
    q.step(r"The largest eigenvalue of $S^\mathsf{H}S$ is <<most>>, which is above 1.")
    q.step(r"Its eigenvector has $a_2/a_1 = <<quotient:polar>>$.")


@problem("t-attenuator", "Design an attenuator")
def t_attenuator(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75, 93, 100, 300, 600])
    loss_db = q.between("loss_db", 3, 20, step=0.1)
    q.give(z0=z0, loss_db=loss_db)
    q.prompt(r"""
        Three resistors form a T: one of value `r_series` leads from each port to a middle point,
        and `r_shunt` goes from there to ground. Make it a <<loss_db:dB>> attenuator for
        $Z_0 = <<z0:ohm>>$, within 0.1 dB and with $|S_{11}| < 0.01$.
    """)

    def measured(design: Any) -> tuple[float, float]:
        if not (0 <= design.r_series < 1e9 and 1e-6 < design.r_shunt < 1e9):
            raise InputError("Give two positive resistances, in ohms.")
        arm = networks.series_impedance(design.r_series, z0)
        s = networks.cascade(arm, networks.shunt_impedance(design.r_shunt, z0), arm)
        return abs(s[0, 0]), -20 * np.log10(max(abs(s[1, 0]), 1e-15))

    def judge(design: Any) -> tuple[bool, str]:
        if min(design.r_series, design.r_shunt) < 0:
            return False, "No resistor has a negative value."
        size, loss = measured(design)
        remark = q.text(r"It has $|S_{11}| = <<size:.3f>>$ and a loss of <<loss:.2f dB>>.")
        return size < 0.01 and abs(loss - loss_db) < 0.1, remark

    def resistors(a: float) -> dict[str, float]:
        return {"r_series": z0 * (1 - a) / (1 + a), "r_shunt": 2 * z0 * a / (1 - a**2)}

    a = 10 ** (-loss_db / 20)
    design = resistors(a)
    form = {"r_series": Real("ohm"), "r_shunt": Real("ohm")}
    q.answer(Design(judge, form=form), design)
    q.slip(
        "10-log",
        resistors(a**2),
        r"The loss is double. Is $S_{21}$ a ratio of powers, or of waves?",
        when=lambda design: abs(measured(design)[1] - 2 * loss_db) < 0.2,
    )

    def worked(
        ten_log: bool = False,
        loss_sign: bool = False,
        decibels_as_ratio: bool = False,
        pi_formulas: bool = False,
        swapped: bool = False,
        both_arms: bool = False,
        half_shunt: bool = False,
        series_inverted: bool = False,
        still_normalized: bool = False,
        fifty_ohms: bool = False,
    ) -> dict[str, float]:
        ratio = 1 / loss_db if decibels_as_ratio else a**2 if ten_log else a
        arm, leg = resistors(1 / ratio if loss_sign else ratio).values()
        arm, leg = (z0**2 / leg, z0**2 / arm) if pi_formulas else (arm, leg)
        arm = z0**2 / arm if series_inverted else arm * (2 if both_arms else 1)
        pair = np.array([arm, leg / (2 if half_shunt else 1)])
        pair *= (1 if still_normalized else 50 if fifty_ohms else z0) / z0
        return dict(zip(form, pair[::-1] if swapped else pair, strict=True))

    q.slips(
        worked,
        loss_sign="This looks like a gain in place of the loss. Is $v_2/v_1$ above 1, or below?",
        decibels_as_ratio="This takes the decibels for the voltage ratio. How do you convert them?",
        pi_formulas="These are the resistors of a Π. Which parts of a T lie in the signal's path?",
        swapped="The two values have changed places. Which resistor goes to ground?",
        both_arms="`r_series` looks like the two arms together. What is one of them?",
        half_shunt="`r_shunt` is half of what it should be. What current flows down it?",
        series_inverted=r"`r_series` has its fraction upside down. Can it exceed $Z_0$?",
        fifty_ohms=r"This is a design for 50 Ω. What is $Z_0$ here?",
    )
    q.slip(
        "matched-only",
        resistors(a**0.5),
        r"It is matched, but for another loss. What is $v_2/v_1$ for these decibels?",
        when=lambda design: measured(design)[0] < 0.01,
        redraw=False,
    )
    q.slip(
        "loss-only",
        {"r_series": 0, "r_shunt": z0 * a / (2 - 2 * a)},
        r"The loss is right, but not the match. With $Z_0$ on port 2, what must port 1 see?",
        when=lambda design: abs(measured(design)[1] - loss_db) < 0.1,
        redraw=False,
    )
    q.slip(
        "shunt",
        design | {"r_shunt": 3 * design["r_shunt"]},
        "`r_series` is right. What are the voltage across `r_shunt`, and the current down it?",
        when=lambda tried: abs(tried.r_series / design["r_series"] - 1) < 0.01,
        redraw=False,
    )
    q.hint(r"End port 2 in $Z_0$. Port 1 must see $Z_0$, and then $S_{21} = v_2/v_1 = A$.")
    q.hint(r"Find the middle voltage twice: from port 1, where $i_1 = v_1/Z_0$, and from port 2.")
    r_series, r_shunt = design.values()
    q.step(r"$A = 10^{-<<loss_db>>/20} = <<a>>$. Call the series arms $R_1$ and the shunt $R_2$.")
    q.step(r"The middle voltage is $v_1(1 - R_1/Z_0)$, and also $Av_1(1 + R_1/Z_0)$.")
    q.step(r"So $R_1 = Z_0(1 - A)/(1 + A) = <<r_series:ohm>>$.")
    q.step(r"$R_2$ carries $(1 - A)v_1/Z_0$, so $R_2 = 2AZ_0/(1 - A^2) = <<r_shunt:ohm>>$.")


@problem("lossless-isolator", "An isolator that stays cold")
def lossless_isolator(q: Draft) -> None:
    q.prompt(r"""
        An inventor offers you a lossless two-port with $|S_{21}| = 1$ and $S_{12} = 0$. "It does
        not absorb the backward wave," he says. "It just reflects it." Can it exist? Explain.
    """)
    q.answer(
        Explain(),
        r"No. Column 2 must have length 1, so $|S_{22}| = 1$. Then $S_{11}^*S_{12} + "
        r"S_{21}^*S_{22}$ has size 1, not 0: the columns are not orthogonal. Equal waves into both "
        "ports could add in phase at port 2, and twice the power would come out.",
    )
    q.hint("Fill in the whole matrix, then drive both ports at once.")
    q.step(r"Find $|S_{11}|$ and $|S_{22}|$ from the columns' lengths, and test orthogonality.")


@problem("across-the-line", "An impedance across the line")
def across_the_line_v1(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75])
    z = complex(q.between("r", 5, 90), q.between("x", -90, 90, step=5))
    q.require(z.imag != 0)
    q.give(z=z, z0=z0)
    q.prompt(r"""
        An impedance $Z = <<z:ohm>>$ is connected from a line to ground. Both ports are at the
        point where it joins the line, and have $Z_0 = <<z0:ohm>>$. Find $S_{11}$ and $S_{21}$.
    """)
    s11, s21 = networks.shunt_impedance(z, z0)[:, 0]
    series = networks.series_impedance(z, z0)
    in_series = "This looks like $Z$ in series. Where can the current go here?"
    q.answer(Gamma(), s11, part="s11")
    q.slip(
        "port-2-open",
        networks.z_to_gamma(z, z0),
        r"This looks like the reflection of $Z$ alone. What is on port 2 while you measure?",
    )
    q.slip("in-series", series[0, 0], in_series)
    q.answer(Gamma(), s21, part="s21")
    q.follows(lambda s11: 1 + s11)
    q.slip("in-series", series[1, 0], in_series)
    q.slip(
        "one-minus",
        1 - s11,
        r"This looks like $1 - S_{11}$. Here the ports share a voltage, not a current.",
    )
    q.hint("Put a matched load on port 2. What impedance does port 1 see?")
    q.hint(r"$S_{21} = (1 + S_{11})\,v_2/v_1$. How do $v_1$ and $v_2$ compare here?")
    z_in = z * z0 / (z + z0)
    q.step(r"Port 1 sees $Z$ in parallel with $Z_0$: $Z_\text{in} = <<z_in:ohm>>$.")
    q.step(r"$S_{11} = (Z_\text{in} - Z_0)/(Z_\text{in} + Z_0) = <<s11:polar>>$.")
    q.step(r"The ports have the same voltage, so $S_{21} = 1 + S_{11} = <<s21:polar>>$.")
