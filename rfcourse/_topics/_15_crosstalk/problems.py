"""Crosstalk."""

import math
from functools import partial
from typing import Any

import numpy as np

from rfcourse.homework.authoring import (
    Complex,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Matrix,
    Real,
    problem,
)
from rfcourse.lines import Multiconductor, Norton, Thevenin
from rfcourse.networks import SPEED_OF_LIGHT

from ..drafting import wrong_values


def _pair(l_self: float, l_mutual: float, c_self: float, c_mutual: float) -> Multiconductor:
    return Multiconductor(
        [[l_self, l_mutual], [l_mutual, l_self]], [[c_self, -c_mutual], [-c_mutual, c_self]]
    )


@problem("noise-budget", "How long may they run together?")
def noise_budget(q: Draft) -> None:
    l_self = q.between("l_self", 300e-9, 400e-9, step=10e-9)
    l_mutual = q.between("l_mutual", 30e-9, 48e-9, step=2e-9)
    c_self = q.between("c_self", 100e-12, 130e-12, step=5e-12)
    c_mutual = q.between("c_mutual", 3e-12, 6e-12, step=0.5e-12)
    emf, rise_time = q.pick("emf", [2.5, 3.3, 5.0]), q.pick("rise", [0.2e-9, 0.25e-9, 0.3e-9])
    limit = q.pick("limit", [0.15, 0.2, 0.25])
    q.give(l_self=l_self, l_mutual=l_mutual, c_self=c_self, c_mutual=c_mutual)
    q.give(emf=emf, rise_time=rise_time, limit=limit)
    q.prompt(r"""
        Two like traces have $L_s = <<l_self:nH/m>>$, $L_m = <<l_mutual:nH/m>>$,
        $C_s = <<c_self:pF/m>>$ and $C_m = <<c_mutual:pF/m>>$. Each of the four ends has a resistor
        $\sqrt{L_s/C_s}$ to ground. Behind one of those resistors, an EMF rises to <<emf:V>> in
        <<rise_time:ps>>. From the weak-coupling estimate, find the greatest `length` for which the
        far-end pulse stays within ±<<limit:mV>>, and the `plateau` that the near end then hears.
    """)
    weak, launched = _pair(l_self, l_mutual, c_self, c_mutual).weak_coupling(1), emf / 2
    length, plateau = (
        limit * rise_time / abs(weak.k_far * weak.delay * launched),
        weak.k_near * launched,
    )
    q.require(2 * weak.delay * length > 1.2 * rise_time)
    whole = "This looks like the whole EMF on the line. How much of it does the resistor keep?"
    magnetic, electric = l_mutual / l_self, c_mutual / c_self
    alone = {
        "magnetic_only": "This has only $L_m/L_s$. Does the electric coupling not count too?",
        "electric_only": "This has only $C_m/C_s$. Does the magnetic coupling not count too?",
    }

    def longest(
        whole_emf: bool = False, couplings_added: bool = False, quarter: bool = False,
        magnetic_only: bool = False, electric_only: bool = False, speed_in_air: bool = False,
    ) -> float:  # fmt: skip
        both = magnetic + electric if couplings_added else magnetic - electric
        k = (magnetic if magnetic_only else electric if electric_only else both) / (
            4 if quarter else 2
        )
        speed = SPEED_OF_LIGHT if speed_in_air else 1 / weak.delay
        return float(speed * limit * rise_time / (k * (emf if whole_emf else launched)))

    def heard(
        whole_emf: bool = False, couplings_subtracted: bool = False, magnetic_only: bool = False,
        electric_only: bool = False, like_the_far_end: bool = False,
    ) -> float:  # fmt: skip
        both = magnetic - electric if couplings_subtracted else magnetic + electric
        k = (magnetic if magnetic_only else electric if electric_only else both) / 4
        return float(
            k
            * (emf if whole_emf else launched)
            * (weak.delay * length / rise_time if like_the_far_end else 1)
        )

    q.answer(Real("cm"), length, part="length")
    q.slip(
        "whole-emf",
        length / 2,
        rf"{whole} (Or has $k_\text{{far}}$ lost its ½, or is $T$ doubled?)",
    )
    q.slip("negative", -length, "The minus sign only says that the pulse points down. Drop it.")
    q.slip(
        "couplings-added",
        length * abs(weak.k_far) / (2 * weak.k_near),
        "This looks like the two couplings added. At which end do they oppose?",
    )
    q.slips(
        longest,
        **alone,
        quarter=r"This is doubled. Has $k_\text{far}$ a ¼ for its ½, or is the limit doubled?",
        speed_in_air="This has the edge moving at $c$. What speed do $L_s$ and $C_s$ give?",
    )
    q.answer(Real("mV"), plateau, part="plateau")
    q.slip("whole-emf", 2 * plateau, whole + r" (Or has $k_\text{near}$ a ½ for its ¼?)")
    q.slip(
        "couplings-subtracted",
        abs(weak.k_far) / 2 * launched,
        "This looks like the difference of the couplings. $C_m$ is positive here: it is $-C_{12}$.",
    )
    q.slips(
        heard,
        **alone,
        like_the_far_end="This has a factor $T/t_r$. Which end's noise grows with the length?",
    )
    wrong_values(q, the_limit=(limit, "This is the far end's limit. What does the near end hear?"))
    q.hint(r"The far-end pulse is $k_\text{far}TV/t_r$. Which of these holds the length?")
    q.step(r"The edge is $V = <<launched:V>>$, and a meter takes <<weak.delay:ns>>.")
    q.step(r"$k_\text{far} = <<weak.k_far>>$, so the pulse reaches the limit at <<length:cm>>.")
    q.step(r"$2T > t_r$, so the plateau is complete: $k_\text{near}V = <<plateau:mV>>$.")


def _scope(t: Any, near: Any, far: Any) -> Any:
    from rfcourse.explore.authoring import Axis, Curve, Scene, plot

    panels, time = [], Axis("time (ns)", tuple(np.arange(0, 5.1, 0.5).tolist()))
    for row, (end, color, mv) in enumerate(
        (("near", "blue", 1e3 * near), ("far", "orange", 1e3 * far))
    ):
        step = next((step for step in (5, 10, 20, 25) if np.ptp(mv) < 8 * step), 50)
        low, high = (
            step * k for k in (math.floor(mv.min() / step - 0.3), math.ceil(mv.max() / step + 0.3))
        )
        volts = Axis(f"{end} end (mV)", tuple(range(low, high + 1, step)))
        marks = [Curve(1e9 * t + 1j * mv, color)]
        panels.append(
            plot(
                end, marks, x=(0, 5), y=(low, high), x_axis=time, y_axis=volts, aspect=2.8, row=row
            )
        )
    return Scene(panels)


def _read_the_scope(q: Draft, magnetic: float, electric: float, *, redraw: bool) -> None:
    delay, rise_time = q.between("delay", 1e-9, 2e-9, step=0.25e-9), q.pick("rise", [4e-10, 5e-10])
    volts = q.pick("volts", [0.8, 1.0, 1.2, 1.5])
    weak = _pair(
        50 * delay, 50 * delay * magnetic, delay / 50, delay / 50 * electric
    ).weak_coupling(1)
    q.give(volts=volts, rise_time=rise_time)
    q.prompt(r"""
        From $t = 0$, an edge <<volts:V>> high that rises in <<rise_time:ps>> runs down one of two
        like, weakly coupled traces. Each end has a resistor $\sqrt{L_s/C_s}$ to ground. The
        simulated scope shows the other trace. Find `magnetic`, which is $L_m/L_s$, and
        `electric`, which is $C_m/C_s$.
    """)
    q.prompt(
        "Read the figure, or place a cursor: `p.bench.cursor(t)` gives the near-end and far-end "
        "voltages at `t` seconds.",
        paper=False,
    )

    def cursor(t: Any) -> tuple[Any, Any]:
        """Return the victim's (near-end, far-end) voltages at `t` seconds."""
        near, far = weak.waveform(t, rise_time=rise_time)
        return volts * near, volts * far

    t = np.linspace(0, 5e-9, 1001)
    q.bench(cursor=cursor)
    plateau, pulse = cursor(delay + rise_time / 2)
    back = 2 * delay
    alt = q.text(
        "Two voltages in time. The near end climbs to a plateau of <<plateau:.3g mV>>, which "
        "starts to fall at <<back:ns>>. The far end has one flat pulse of <<pulse:.3g mV>>, which "
        "starts at <<delay:ns>> and lasts <<rise_time:ns>>."
    )
    q.figure(lambda: _scope(t, *cursor(t)), alt)
    total, difference = 4 * weak.k_near, 2 * weak.k_far

    def read(
        sign: int, far_sign: bool = False, round_trip: bool = False, no_slope: bool = False,
        near_half: bool = False, doubled: bool = False, one_volt: bool = False,
    ) -> float:  # fmt: skip
        gap = difference * (delay / rise_time if no_slope else 0.5 if round_trip else 1)
        twice = total / (2 if near_half else 1) + (-sign if far_sign else sign) * gap
        return float(twice / (1 if doubled else 2) * (volts if one_volt else 1))

    both = "How do the two ends together give each ratio?"
    for part, sign, value in (("magnetic", -1, magnetic), ("electric", 1, electric)):
        q.answer(Real(tol=0.005), value, part=part)
        reply = "This is the other ratio. Which way does the far-end pulse point, so which wins?"
        q.slip("far-sign", (total - sign * difference) / 2, reply, redraw=redraw)
        reply = "This looks like the plateau's duration taken for $T$. It lasts a round trip."
        q.slip(
            "round-trip",
            (total + sign * difference / 2) / 2,
            reply + r" (Or has $k_\text{far}$ lost its ½?)",
            redraw=redraw,
        )
        q.slips(
            partial(read, sign),
            no_slope=r"This takes the pulse for $k_\text{far}V$. What else sets its height?",
            near_half=r"This has a ½ in $k_\text{near}$. What does summing the slices do to that?",
            doubled="This is doubled. Did you halve the edge, or forget to halve at the end?",
            one_volt="This is for an edge of 1 V. How high is yours?",
        )
        wrong_values(
            q,
            sum_only=(total, f"This is the sum of the two ratios. {both}"),
            near_only=(total / 4, rf"This is $k_\text{{near}}$. {both}"),
        )
    q.follows(lambda magnetic: total - magnetic)
    q.follows(lambda magnetic: magnetic + difference)
    q.hint(
        "Read three things: the plateau, the far-end pulse's height, and when that pulse begins."
    )
    q.hint("One end gives the sum of the two ratios, and the other their difference.")
    q.step(r"The plateau is <<plateau:mV>>, so $C_m/C_s + L_m/L_s = 4k_\text{near} = <<total>>$.")
    q.step(r"""
        The far-end pulse starts at $T = <<delay:ns>>$ and is <<pulse:mV>> high, so
        $C_m/C_s - L_m/L_s = 2k_\text{far} = <<difference>>$. Add and subtract.
    """)


@problem("read-the-scope", "Coupling from a scope", version=2)
def read_the_scope(q: Draft) -> None:
    weaker = q.between("weaker", 0.02, 0.16, step=0.002)
    stronger = weaker + q.between("lead", 0.03, 0.08, step=0.002)
    magnetic, electric = q.pick("winner", [(stronger, weaker), (weaker, stronger)])
    _read_the_scope(q, magnetic, electric, redraw=False)


@problem("read-the-scope", "Coupling from a scope")
def read_the_scope_1(q: Draft) -> None:
    magnetic = q.between("magnetic", 0.11, 0.17, step=0.005)
    _read_the_scope(q, magnetic, q.between("electric", 0.05, 0.08, step=0.005), redraw=True)


@problem("three-resistors", "Three resistors and no echo")
def three_resistors(q: Draft) -> None:
    z11, z22, z12 = q.between("z11", 50, 75), q.between("z22", 85, 120), q.between("z12", 15, 32)
    zc = np.array([[z11, z12], [z12, z22]], float)
    q.give(zc=zc)
    q.prompt(r"""
        Two unlike wires have $Z_c = <<zc>>$ Ω. End them so that no wave of any pattern reflects,
        with `r1` from wire 1 to ground, `r2` from wire 2 to ground, and `bridge` between the wires.
    """)
    y = np.linalg.inv(zc)
    r1, r2, bridge = 1 / y[0].sum(), 1 / y[1].sum(), -1 / y[0, 1]
    entries = "This inverts $Z_c$ entry by entry. Is that the inverse of the matrix?"
    determinant = "This adds $Z_{12}^2$ in the determinant. What is its sign?"
    plus = (z11 * z22 + z12**2) / (z11 * z22 - z12**2)
    for k, (part, value) in enumerate((("r1", r1), ("r2", r2))):
        q.answer(Real("ohm"), value, part=part)
        q.slip(
            "bridge-forgotten",
            1 / y[k, k],
            "This looks like one over a diagonal entry of $Y_c$. That entry counts every "
            "conductance on the wire, the bridge too.",
        )
        q.slip(
            "diagonal-of-zc",
            zc[k, k],
            "This is a diagonal entry of $Z_c$, which the whole network must show. Which matrix "
            "has conductances to ground in it?",
        )
        q.slip(
            "even-mode",
            zc[k].sum(),
            "This looks like $Z_e$, a row sum of $Z_c$. That holds only for like wires.",
        )
        wrong_values(
            q,
            other_wire=((r2, r1)[k], "This belongs to the other wire. Which entry tops $Y_{11}$?"),
            tee=(zc[k, k] - z12, "This is an arm of a T. Which matrix describes a Π of resistors?"),
            bridge_added=(
                1 / abs(y[k]).sum(),
                "This adds $|Y_{12}|$ in the row. What is its sign?",
            ),
            inverted_entries=(1 / (1 / zc[k]).sum(), entries),
            entries_subtracted=(1 / (1 / zc[k, k] - 1 / z12), entries),
            determinant_sign=(value * plus, determinant),
        )
    q.answer(Real("ohm"), bridge, part="bridge")
    q.slip("entry-of-zc", z12, "This is $Z_{12}$. Should weak coupling need a *small* bridge?")
    q.slip("sign", -bridge, "A bridge enters the admittance matrix with a minus sign.")
    alike = "This uses the formula for like wires. Do these two have even and odd modes?"
    wrong_values(
        q,
        like_wires=((z11**2 - z12**2) / z12, alike),
        mean_wire=(((z11 + z22) ** 2 / 4 - z12**2) / z12, alike),
        inverted_entries=(-z12, entries),
        determinant_sign=(bridge * plus, determinant),
        no_coupling_term=(z11 * z22 / z12, "This leaves $Z_{12}^2$ out of the determinant."),
        differential=(
            z11 + z22 - 2 * z12,
            "This is all that lies between the wires. Is it only the bridge?",
        ),
    )
    q.hint("Resistors to ground and between wires are easiest to read from an admittance matrix.")
    milli = 1e3 * y
    q.step(r"$Y_c = Z_c^{-1} = <<milli>>$ mS.")
    q.step(r"The bridge is $-1/Y_{12} = <<bridge:ohm>>$.")
    q.step(r"Each row's sum is the conductance to ground: <<r1:ohm>> and <<r2:ohm>>.")


@problem("wrong-resistor", "One wrong resistor")
def wrong_resistor(q: Draft) -> None:
    z_even, z_odd = q.between("z_even", 70, 100), q.between("z_odd", 40, 50)
    r2, volts = q.pick("r2", [10, 15, 22, 100, 150, 220]), q.pick("volts", [0.4, 0.5, 0.8, 1.0])
    q.give(z_even=z_even, z_odd=z_odd, r2=r2, volts=volts)
    q.prompt(r"""
        A pair with $Z_e = <<z_even:ohm>>$ and $Z_o = <<z_odd:ohm>>$ carries a purely odd wave:
        +<<volts:V>> on wire 1 and −<<volts:V>> on wire 2. Each wire should end in $Z_o$ to ground,
        but wire 2 has been given <<r2:ohm>> by mistake. Even waves radiate, so they matter. What
        is the even part, $(V_1^- + V_2^-)/2$, of the reflected wave?
    """)
    mix = np.array([[1, 1], [1, -1]])
    zc = mix @ np.diag([z_even, z_odd]) @ mix / 2
    gamma = Multiconductor(zc / 2e8, np.linalg.inv(zc) / 2e8).reflection(1e9, [z_odd, r2]).real
    arriving = volts * mix[1]
    back = gamma @ arriving
    q.answer(Real("mV"), back.mean())
    q.slip(
        "wrong-order",
        (gamma.T @ arriving).mean(),
        r"This looks like $(Z_L + Z_c)^{-1}(Z_L - Z_c)$. Matrices do not commute: check the order.",
    )
    q.slip(
        "separate-lines",
        -volts * (r2 - z_odd) / (r2 + z_odd) / 2,
        r"This looks like a separate $\Gamma$ for each wire. But the even wave that leaves sees "
        "$Z_e$, not $Z_o$. Use the matrices.",
    )
    q.slip("no-conversion", 0, "That would need equal resistors. These break the mirror symmetry.")

    def returned(
        wrong_order: bool = False, odd_part: bool = False, not_halved: bool = False,
        coupling_sign: bool = False, modal_matrix: bool = False, entry_by_entry: bool = False,
        even_wave: bool = False,
    ) -> float:  # fmt: skip
        z = np.diag([z_even, z_odd]) if modal_matrix else 2 * zc if not_halved else zc
        z, load = z * [[1, -1], [-1, 1]] if coupling_sign else z, np.diag([z_odd, r2])
        echo = (load - z) / (load + z) if entry_by_entry else (load - z) @ np.linalg.inv(load + z)
        wave = (echo.T if wrong_order else echo) @ (volts * mix[0] if even_wave else arriving)
        return float(wave @ mix[1 if odd_part else 0] / 2)

    q.slips(
        returned,
        odd_part="This is the odd part. Is the even part half the sum, or half the difference?",
        not_halved="This has $Z_c$ without its ½. Does yours multiply $(1, 1)$ by $Z_e$?",
        coupling_sign="This swaps $Z_e$ and $Z_o$ in $Z_c$. Which one multiplies $(1, 1)$?",
        modal_matrix="This puts $Z_e$ and $Z_o$ on a diagonal. Are the rows modes, or wires?",
        entry_by_entry="This divides the matrices entry by entry. Is that an inverse? (Or is "
        "each wire taken for a lone line of $Z_{11}$?)",
        even_wave="This sends in an even wave. What is the sign on wire 2?",
    )
    mean = "This is what comes back on wire {} alone. What is the even part of the two?".format
    wrong_values(
        q,
        wire_1=(back[0], mean(1)),
        wire_2=(back[1], mean(2)),
        wire_2_alone=(
            volts * (z_odd - r2) / (r2 + z_odd),
            "This is the echo of a lone wire 2. What does the coupling do, and what is the mean?",
        ),
    )
    q.hint(r"Build $Z_c$ from $Z_e$ and $Z_o$. The load's matrix $Z_L$ is diagonal.")
    q.step(r"$Z_c = <<zc>>$ Ω, so $\Gamma_L = (Z_L - Z_c)(Z_L + Z_c)^{-1} = <<gamma>>$.")
    q.step(r"$V^- = \Gamma_L V^+ = (<<back>>)$ V. Take the mean of the two.")


@problem("hum", "A short cable")
def hum(q: Draft) -> None:
    l_mutual = q.between("l_mutual", 40e-9, 90e-9, step=5e-9)
    c_mutual = q.between("c_mutual", 2e-12, 5e-12, step=0.5e-12)
    f, length = q.pick("f", [1e5, 2e5, 5e5]), q.between("length", 0.5, 1.5, step=0.25)
    r_load, r_victim = q.pick("r_load", [50, 75, 100]), q.pick("r_victim", [100, 150, 600])
    q.give(l_mutual=l_mutual, c_mutual=c_mutual, f=f, length=length)
    q.give(r_load=r_load, r_victim=r_victim)
    q.prompt(r"""
        Two wires run together for <<length:m>>, with $L_m = <<l_mutual:nH/m>>$ and
        $C_m = <<c_mutual:pF/m>>$. One carries a sine of 10 V peak at <<f:kHz>> to a load of
        <<r_load:ohm>>. The other ends in <<r_victim:ohm>> at both ends. Find the peak voltage
        `near` at the victim's near end. What value, `r_quiet`, for the victim's near-end resistor
        would silence its far end?
    """)
    q.prompt('See "Short lines" in the lesson, under Going further.', paper=False)
    weak = _pair(600e-9, l_mutual, 25e-12, c_mutual).weak_coupling(length)
    ends = {"r_source": 0, "r_load": r_load, "r_near": r_victim, "r_far": r_victim}
    near, far = (10 * abs(v) for v in weak.short_line(f, **ends))
    series = 2 * np.pi * f * length * l_mutual * 10 / r_load
    shunt = 2 * np.pi * f * length * c_mutual * 10
    q.answer(Real("mV"), near, part="near")
    q.slip("far-end", far, "This is the far end, where the two effects oppose.")
    q.slip("f-for-omega", near / (2 * np.pi))
    q.slip("magnetic-only", series / 2, "This is the part due to $L_m$. Now add that of $C_m$.")

    def at_near_end(
        far_end: bool = False, f_for_omega: bool = False, magnetic_only: bool = False,
        electric_only: bool = False, no_divider: bool = False, one_meter: bool = False,
        victim_for_load: bool = False, load_for_victim: bool = False, quadrature: bool = False,
    ) -> float:  # fmt: skip
        emf = 0 if electric_only else series * (r_load / r_victim if victim_for_load else 1)
        fed = 0 if magnetic_only else shunt * (r_load if load_for_victim else r_victim)
        both = math.hypot(emf, fed) if quadrature else abs(emf - fed) if far_end else emf + fed
        both /= (1 if no_divider else 2) * (length if one_meter else 1)
        return float(both / (2 * np.pi if f_for_omega else 1))

    or_length = " (Or is the length left out?)" if length == 0.5 else ""
    q.slips(
        at_near_end,
        electric_only="This is the part due to $C_m$. Does the aggressor's current not couple too?",
        no_divider="This is twice too large. Do the victim's two resistors not share each effect?"
        + or_length,
        one_meter="This is for one meter. How long do the wires run together?",
        victim_for_load="This has the victim's resistor in $I = V/R$. Whose current is $I$?",
        load_for_victim="This feeds the current of $C_m$ into the load. Where does it go?",
        quadrature="This adds the two parts at right angles. Does each not have the same $j$?",
    )
    wrong_values(
        q,
        rms=(near / math.sqrt(2), "This is the rms value. Which is given, and which is asked for?"),
    )
    r_quiet = l_mutual / (c_mutual * r_load)
    q.answer(Real("ohm"), r_quiet, part="r_quiet")
    q.slip(
        "equal-resistors",
        math.sqrt(l_mutual / c_mutual),
        r"$\sqrt{L_m/C_m}$ works only if the aggressor's load has that value too.",
    )
    q.slip("short", 0, "A short stops the electric part, but hands the whole EMF to the far end.")
    cancel = "When is $R_nC_mV$ equal to $L_mI$?"
    wrong_values(
        q,
        victim_for_load=(
            l_mutual / (c_mutual * r_victim),
            "This has the victim's resistor in $I = V/R$. Which one sets the aggressor's current?",
        ),
        no_load=(l_mutual / c_mutual, f"This is $L_m/C_m$, which is in ohms squared. {cancel}"),
        load_multiplied=(l_mutual / c_mutual * r_load, f"This multiplies by the load. {cancel}"),
        same_as_load=(r_load, f"This is the aggressor's load. {cancel}"),
    )
    q.hint("The victim is one loop, with an EMF in series and a current fed in from the side.")
    q.step(r"The EMF is $\omega\ell L_m I = <<series:mV>>$. Half of it appears at each end.")
    q.step(r"""
        The current is $\omega\ell C_m V = <<shunt:mA>>$, into the two resistors in parallel. At
        the near end the two effects add, to <<near:mV>>.
    """)
    q.step(r"At the far end they cancel if $R_n R_L C_m = L_m$, so $R_n = <<r_quiet:ohm>>$.")


@problem("first-arrival", "The first step at the far end")
def first_arrival(q: Draft) -> None:
    q.prompt(r"""
        Three bare wires have the impedance matrix `zc`, and all their modes are equally fast. At
        the near end, wire $k$ has a step of `emf[k]` volts behind `r_near[k]` ohms. At the far end
        it has `r_far[k]` ohms to ground. Write `first_arrival(zc, r_near, r_far, emf)`, which
        returns the three far-end voltages just after the step first gets there. The arguments are
        numpy arrays: `zc` is 3×3, and the others hold three numbers each. Use numpy, not
        `Multiconductor`.
    """)

    def divider(top: Any, bottom: Any) -> Any:
        return bottom @ np.linalg.inv(top + bottom)

    def arrival(zc: Any, r_near: Any, r_far: Any, emf: Any) -> Any:
        line = Multiconductor(zc / 3e8, np.linalg.inv(zc) / 3e8)
        launched = line.solve(0, 0, Thevenin(r_near, emf=emf), Norton(np.linalg.inv(zc))).v_near
        return (launched + line.reflection(1e9, r_far) @ launched).real

    zc = np.array([[120.0, 40, 15], [40, 140, 35], [15, 35, 100]])
    ends = [
        ([50, 50, 50], [200, 200, 200], [1, 0, 0]),
        ([10, 300, 75], [1000, 50, 120], [0, 3.3, 0]),
        ([0, 100, 0], [75, 0, 500], [1, 0, -2]),
    ]
    probes = [(zc, *(np.array(part, float) for part in end)) for end in ends]
    q.answer(Function(probes, Matrix(3, Complex(rel=1e-4, tol=1e-6))), arrival)
    q.slip(
        "incident-only",
        lambda zc, near, far, emf: divider(np.diag(near), zc) @ emf,
        "This is the wave that arrives. The far end's voltage includes what reflects.",
    )
    q.slip(
        "reflected-only",
        lambda zc, near, far, emf: (
            (2 * divider(zc, np.diag(far)) - np.eye(3)) @ divider(np.diag(near), zc) @ emf
        ),
        "This is the wave that reflects. The far end's voltage includes the one that arrives.",
    )
    q.slip(
        "whole-emf",
        lambda zc, near, far, emf: 2 * divider(zc, np.diag(far)) @ emf,
        "This launches the whole EMF. The near-end resistors and $Z_c$ form a divider.",
    )
    q.slip(
        "steady-state",
        lambda zc, near, far, emf: emf * far / (near + far),
        "This is where the voltages settle. At first, the source cannot know about the far end.",
    )

    def written(
        incident_only: bool = False, reflected_only: bool = False, half_emf: bool = False,
        divider_inverted: bool = False, source_order: bool = False, load_order: bool = False,
        echo_sign: bool = False, separate_lines: bool = False, no_diagonal: bool = False,
    ) -> Any:  # fmt: skip
        def first(zc: Any, near: Any, far: Any, emf: Any) -> Any:
            z = np.diag(np.diag(zc)) if separate_lines else zc
            source, load = (near, far) if no_diagonal else (np.diag(near), np.diag(far))
            share = divider(z, source) if divider_inverted else divider(source, z)
            wave = emf / 2 if half_emf else (share.T if source_order else share) @ emf
            gamma = (z - load if echo_sign else load - z) @ np.linalg.inv(load + z)
            echo = (gamma.T if load_order else gamma) @ wave
            return wave if incident_only else echo if reflected_only else wave + echo

        return first

    q.slips(
        written,
        half_emf="This launches half the EMF. Do the near-end resistors match the line?",
        divider_inverted="This launches what the resistors keep. Which impedance tops the divider?",
        source_order="This has $(Z_c + Z_S)^{-1}Z_c$. Which acts on the EMFs first?",
        load_order="This has $(Z_L + Z_c)^{-1}(Z_L - Z_c)$. Which acts on the wave first?",
        echo_sign="This subtracts the echo. Should an open end double the voltage, or cancel it?",
        separate_lines="This treats each wire alone. What do the other entries of $Z_c$ do?",
        no_diagonal="This adds a list of resistors to every row of $Z_c$. Where do they belong?",
    )
    q.hint("Until an echo returns, the source sees $Z_c$. Find the launched wave first.")
    q.hint("$Z_S$ and $Z_L$ are matrices. `np.diag(r_near)` puts the resistors on a diagonal.")
    q.step(
        r"$V^+ = Z_c(Z_c + Z_S)^{-1}E$ arrives unchanged, and the far end has $V^+ + \Gamma_L V^+$."
    )
    q.step("""
        In code:

        ```python
        def first_arrival(zc, r_near, r_far, emf):
            wave = zc @ np.linalg.solve(zc + np.diag(r_near), emf)
            load = np.diag(r_far)
            return wave + (load - zc) @ np.linalg.solve(load + zc, wave)
        ```
    """)


@problem("buried", "Buried traces")
def buried(q: Draft) -> None:
    q.prompt("""
        A colleague says: "These two traces are buried in one uniform dielectric, so there is no
        far-end crosstalk." The board drives them from 10 Ω outputs into inputs that are nearly
        open circuits, and the victim's far end is plainly noisy. What is true in the claim, and
        where does the noise come from?
    """)
    q.answer(
        Explain(),
        "In one medium the modes are equally fast, so the electric and magnetic couplings cancel "
        "in the forward direction and no far-end pulse builds up along the way. But they still add "
        "in the backward direction. That wave reflects from the victim's 10 Ω near end and goes to "
        "the far end. Also the aggressor's edge reflects from its open end, and the backward "
        "crosstalk of that echo heads for the far end. The claim needs ends that do not reflect.",
    )
    q.hint("Which kind of crosstalk survives in one medium? Where does it go next?")
    q.step(r"Only $k_\text{far}$ vanishes. Reflections carry near-end crosstalk to the far end.")


_LENGTH, _RISE_TIME, _EPS_R, _ROOF = 0.5, 2e-9, 3.0, 6e-3


def _routed(wires: Any) -> tuple[float, float, float]:
    """A layout's width, its lowest own impedance, and its worst crosstalk."""
    x, height = np.real(wires), np.imag(wires)
    line = Multiconductor.from_wires(
        x, height, 0.4e-3, insulation=0.6e-3, eps_r_insulation=_EPS_R, harmonics=8
    )
    own, t = np.sqrt(np.diag(line.L) / np.diag(line.C)), np.linspace(0, 10e-9, 501)
    edge = line.transient(t[-1], _LENGTH, Thevenin(own, emf=[2, 0, 0]), own, rise_time=_RISE_TIME)
    heard = edge.voltage(t, np.array([[0], [_LENGTH]]))[..., 1:]
    return float(np.ptp(x)) + 2e-3, float(own.min()), float(abs(heard).max())


@problem("duct", "Three wires in a duct", points=2)
def duct(q: Draft) -> None:
    width = q.between("width", 10.5e-3, 16e-3, step=0.1e-3)
    height = q.between("height", 1.8e-3, 3.2e-3, step=0.05e-3)
    edge = width / 2 - 1.05e-3
    layout = np.array([-edge, edge - 2.4e-3, edge]) + 1j * height
    _, lowest, worst = _routed(layout)
    z_min, limit = math.floor(lowest - 1), math.ceil(1.1e3 * worst) / 1e3
    roof = _ROOF
    q.give(width=width, roof=roof, z_min=z_min, limit=limit)
    q.give(length=_LENGTH, rise_time=_RISE_TIME, eps_r=_EPS_R)
    q.prompt(r"""
        Wire 1 carries a clock. Wires 2 and 3 go to slow sensors, which do not disturb each other.
        Lay the three in a duct over a ground plane, so that:

        - they fit in a width of <<width:mm>> and under a roof <<roof:mm>> above the ground (with
          its sleeve, each wire is 2 mm across);
        - every wire's own $\sqrt{L_{ii}/C_{ii}}$ is at least <<z_min:ohm>>, as the drivers demand;
        - neither victim hears more than ±<<limit:mV>>, at either end.

        The explorer has the right length, edge, sleeves and ends. Drag the wires, and listen to
        each victim in turn. You may also compute the three centers, as `x + 1j * height`
        in meters.
    """)
    q.explorer(
        "crosstalk",
        wires=[-3e-3 + 4e-3j, 4e-3j, 3e-3 + 4e-3j],
        eps_r=_EPS_R,
        length=_LENGTH,
        rise_time=_RISE_TIME,
        controls=["victim"],
        readouts=["near_peak", "far_peak", "impedances"],
        explain=False,
    )

    def judge(wires: Any) -> tuple[bool, str]:
        taken, lowest, worst = _routed(wires)
        misses = [
            words
            for words, met in (
                ("too wide", taken <= width + 1e-5),
                ("too tall for the roof", np.imag(wires).max() + 1e-3 <= roof + 1e-5),
                ("too low in impedance", lowest >= z_min - 0.05),
                ("too noisy", worst <= limit + 5e-5),
            )
            if not met
        ]
        remark = q.text(
            "It is <<taken:.2f mm>> wide, its lowest impedance is <<lowest:.1f ohm>>, and its "
            "worst crosstalk is <<worst:.1f mV>>."
        )
        if not misses:
            return True, remark
        x, remark = np.real(wires), f"{remark} That is {' and '.join(misses)}."
        if taken > 1:
            return False, f"{remark} These look like millimeters, but the centers are in meters."
        if width + 1e-5 < taken < width + 2.1e-3:
            remark += " Does your width allow for the sleeves?"
        if min(x[1:]) < x[0] < max(x[1:]):
            remark += " The clock is between the victims. Where would it be farther from both?"
        return False, remark

    form = Dragged(wires=Matrix(3, Complex("m", tol=1e-5, figures=4)))
    q.answer(Design(judge, form=form), layout)
    q.slip(
        "evenly-spaced",
        np.array([-edge, 0, edge]) + 1j * height,
        "Even spacing spends width between two wires that do not disturb each other.",
        when=lambda wires: abs(np.diff(np.sort(np.real(wires)), 2)[0]) < 0.1 * width,
    )
    q.slip(
        "on-the-ground",
        layout.real + 1.05e-3j,
        "Lying low does cut the coupling. But what does it do to each wire's capacitance?",
        when=lambda wires: _routed(wires)[1] < 0.9 * z_min,
    )
    q.hint("Coupling falls as spacing over height grows. Which of the two gaps matters?")
    q.hint("Use all the width. Then lower each wire until its impedance is just high enough.")
    q.step("Put the clock against one wall, and both victims close together against the other.")
    q.step(r"""
        Lower them as far as the impedance allows. At a height of <<height:mm>> the lowest is
        <<lowest:.1f ohm>>, and the worst crosstalk is <<worst:.1f mV>>.
    """)
