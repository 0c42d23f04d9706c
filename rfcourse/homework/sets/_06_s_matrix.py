"""The scattering matrix."""

from typing import Any

import numpy as np

from ... import networks
from ..._errors import InputError
from ..authoring import (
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
from ._network_draws import phasor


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
    q.answer(Real("mW"), through, part="through")
    q.slip("amplitude-for-power", power * 10 ** (s12_db / 20))
    q.slip(
        "transposed",
        power * 10 ** (s21_db / 10),
        r"This looks like the forward gain. In $S_{ik}$, which index is the destination?",
    )
    q.hint(r"Write out $b = Sa$ with $a_1 = 0$. Which column is left?")
    q.hint(r"The figure in dB is $20\log_{10}|S|$, and power goes as $|S|^2$.")
    q.step(r"With $a_1 = 0$, $b_2 = S_{22}a_2$ and $b_1 = S_{12}a_2$.")
    q.step(r"Reflected: $<<power:mW>> \times 10^{<<s22_db>>/10} = <<reflected:mW>>$.")
    q.step(r"Through: $<<power:mW>> \times 10^{<<s12_db>>/10} = <<through:mW>>$.")


@problem("across-the-line", "An impedance across the line")
def across_the_line(q: Draft) -> None:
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
    q.answer(Real("W"), returned, part="returned")
    q.slip("straight-back", arriving, "This is the antenna's echo. Which port does it leave by?")
    q.slip("amplitude-for-power", power * antenna * receiver)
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
    q.answer(Gamma(), s22, part="s22", weight=2)
    q.slip("symmetric", s11, r"The size is right. But does reciprocity say that $S_{22} = S_{11}$?")
    q.slip("sign", -s22)
    q.slip(
        "no-conjugate",
        -s11,
        "This looks like columns multiplied with no conjugate. Which gets one?",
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
    q.slip("transposed", lambda s, a: _absorbed(s.T, a))
    q.slip(
        "powers-added",
        lambda s, a: float(np.sum(abs(a) ** 2) - np.sum(abs(s) ** 2 @ abs(a) ** 2)) / 2,
        "This looks like adding the power from each drive. Add the waves first, then square.",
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
    q.slip("conjugate", best.conj(), "This looks like the right phase difference, reversed.")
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
