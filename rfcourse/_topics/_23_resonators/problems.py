"""Resonators."""

from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.homework.authoring import (
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Real,
    as_real,
    problem,
)
from rfcourse.measure import SeededNoise

from ..common import polar
from ..drafting import wrong_values
from .circuit import Circuit

_LOADED = "This is the loaded Q. How much of the loss is the resonator's own?"
_DIVIDED = r"This divides by $1 + \kappa$. Does connecting a line raise the Q, or lower it?"
_TWIN = "This belongs to the twin, with the same dip. Does the circle go round the match?"


@problem("coil-and-capacitor", "A coil, a capacitor and a cable")
def coil_and_capacitor(q: Draft) -> None:
    inductance = q.between("inductance", 200, 900, step=10) * 1e-9
    capacitance = q.pick("capacitance", [1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7]) * 1e-12
    r, z0 = q.between("r", 4, 16, step=0.5), q.pick("z0", [50, 75])
    q.give(r=r, inductance=inductance, capacitance=capacitance, z0=z0)
    q.prompt(r"""
        A coil of <<inductance:nH>> has a resistance of <<r:ohm>>. In series with
        <<capacitance:pF>>, it ends a <<z0:ohm>> line from a matched source. Find the resonant
        frequency, the unloaded Q, and the bandwidth between the half-power points with the line
        connected.
    """)
    omega = 1 / np.sqrt(inductance * capacitance)
    f0, reactance = omega / (2 * np.pi), omega * inductance
    circuit = Circuit(f0, reactance / r, z0 / r)
    q_unloaded, q_loaded, bandwidth = circuit.q_unloaded, circuit.q_loaded, circuit.bandwidth
    q.answer(Real("MHz"), f0, part="f0")
    q.slip("omega", omega, r"This looks like $\omega_0$. How many radians make one cycle?")
    q.slip("pi", 2 * f0, r"This is twice too high. Is $\omega$ equal to $\pi f$?")
    q.answer(Real(), q_unloaded, part="q_unloaded")
    q.follows(lambda f0: 2 * np.pi * f0 * inductance / r)
    q.slip("f-for-omega", q_unloaded / (2 * np.pi))
    q.slip("loaded", q_loaded, _LOADED)
    wrong_values(
        q,
        line_only=(reactance / z0, "This uses the line's impedance. Which resistance is inside?"),
        upside_down=(1 / q_unloaded, "This is upside down. Should less resistance raise the Q?"),
    )
    q.answer(Real("MHz"), bandwidth, part="bandwidth")
    q.follows(lambda f0, q_unloaded: f0 * (1 + z0 / r) / q_unloaded)
    q.slip("unloaded", f0 / q_unloaded, "This is $f_0/Q_0$. What else is in the loop?")
    q.slip("half", bandwidth / 2, "This reaches from $f_0$ to one half-power point. And the other?")
    wrong_values(
        q,
        line_only=(f0 * z0 / reactance, "This counts the line alone. Is the coil's loss gone?"),
        other_line=(f0 * (r + 125 - z0) / reactance, "This has another $Z_0$. Which is given?"),
        inverted=(f0 * (1 + r / z0) / q_unloaded, r"This has $\kappa = R/Z_0$. Which is on top?"),
    )
    q.hint("At resonance the two reactances cancel. Q compares either one with a resistance.")
    q.hint("Seen from the coil, the line is one more resistor in the loop.")
    q.step(r"$f_0 = 1/(2\pi\sqrt{LC}) = <<f0:MHz>>$, where $\omega_0L = <<reactance:ohm>>$.")
    q.step(r"$Q_0 = \omega_0L/R = <<q_unloaded>>$ and $Q_L = \omega_0L/(R + Z_0) = <<q_loaded>>$.")
    q.step(r"The bandwidth is $f_0/Q_L$.")


@problem("set-the-bandwidth", "Move the probe")
def set_the_bandwidth(q: Draft) -> None:
    q_unloaded = q.between("q_unloaded", 800, 3000, step=50)
    bandwidth = round(1e9 * (1 + 1.3 * 6 ** q.between("k", 0, 1, step=0.01)) / q_unloaded, -4)
    coupling = bandwidth * q_unloaded / 1e9 - 1
    q.require(bandwidth < 9e6 and coupling > 1.75)
    q.give(f0=1e9, q_unloaded=q_unloaded, bandwidth=bandwidth)
    q.prompt(r"""
        A cavity at 1 GHz has an unloaded Q of <<q_unloaded>>. To pass a pulse into it, you need
        <<bandwidth:MHz>> between its half-power points. Work out the coupling, and drag the dot
        marked $f_0$ to set it, within 4%.
    """)
    q.explorer(
        "resonator", coupling=0.2, q_unloaded=q_unloaded, marker=False,
        handles=["coupling"], controls=[], readouts=["coupling"],
    )  # fmt: skip
    q.answer(Dragged(coupling=Real(rel=0.04)), coupling)
    q.slip(
        "no-one", coupling + 1, "This is $Q_0/Q_L$. Does the cavity's own loss not widen it too?"
    )
    q.slip("twin", 1 / coupling, "This dip is as deep as the right one. Is it as wide?")
    wrong_values(
        q,
        each_side=(2 * coupling + 1, "This is twice too wide. The width is from point to point."),
        half=((coupling - 1) / 2, "This is half as wide as it should be. What is $f_0/Q_L$?"),
        critical=(1, "This is critical coupling: the deepest dip. How wide is it?"),
    )
    q.hint("Which Q sets the bandwidth?")
    q.hint(r"$Q_0 = Q_L(1 + \kappa)$.")
    q_loaded = 1e9 / bandwidth
    q.step(r"$Q_L = f_0/B = <<q_loaded>>$, so $\kappa = Q_0/Q_L - 1 = <<coupling:.3g>>$.")


@problem("a-dip-in-decibels", "A dip in decibels")
def a_dip_in_decibels(q: Draft) -> None:
    f0 = q.between("f0", 1e9, 9e9, step=1e8)
    depth_db = q.between("depth_db", 4, 13, step=0.1)
    bandwidth = round(f0 / q.between("q", 500, 4000, step=50), -4)
    over = q.pick("side", [False, True])
    phase = "falls through a whole turn" if over else "swings a little each way, and comes back"
    change_deg = -360 if over else 0
    q.give(f0=f0, bottom_db=-depth_db, bandwidth=bandwidth, phase_change_deg=change_deg)
    q.prompt(r"""
        A calibrated analyzer shows a cavity's $|\Gamma|$ at 0 dB far from resonance, and at
        −<<depth_db:dB>> at <<f0:GHz>>. At what level, in dB, do the half-power points lie?

        You find them <<bandwidth:MHz>> apart. Across the resonance the phase <<phase>>: in all, it
        changes by <<change_deg:deg>>. Find the coupling and the unloaded Q.
    """)
    size = 10 ** (-depth_db / 20)
    level_db = 10 * np.log10((1 + size**2) / 2)
    q.answer(Real("dB", tol=0.03, decimals=2), level_db, part="level_db")
    q.slip("three-down", -3.01, "That holds only if the dip reaches zero. Half of *which* power?")
    q.slip("half-the-decibels", -depth_db / 2, "This is halfway in dB. Go halfway in power.")
    wrong_values(
        q,
        three_up=(3.01 - depth_db, "This is 3 dB above the bottom. How much is *absorbed* there?"),
        amplitude=(20 * np.log10((1 + size) / 2), r"This is halfway in $|\Gamma|$, not in power."),
        loss_sign=(-level_db, "This is the return loss. The level is below 0 dB."),
    )

    def coupled(twin: bool = False, ten_log: bool = False, diameter: bool = False) -> float:
        d = 1 + (1 if over != twin else -1) * (size**2 if ten_log else size)
        return d if diameter else d / (2 - d)

    coupling, q_loaded = coupled(), f0 / bandwidth
    twin = "This belongs to the twin, with the same dip. What does the phase say?"
    q.answer(Real(), coupling, part="coupling")
    q.slip("twin", 1 / coupling, twin)
    q.slip("10-log", coupled(ten_log=True))
    wrong_values(q, size=(size, r"This is $|\Gamma_0|$ itself. What $\kappa$ gives it?"))
    q.slips(coupled, diameter=r"This is the circle's diameter $d$. What $\kappa$ gives it?")
    q.answer(Real(), q_loaded * (1 + coupling), part="q_unloaded")
    q.follows(lambda coupling: q_loaded * (1 + coupling))
    q.slip("loaded", q_loaded, _LOADED)
    q.slip("twin", q_loaded * (1 + 1 / coupling), twin)
    wrong_values(
        q,
        divided=(q_loaded / (1 + coupling), _DIVIDED),
        no_one=(q_loaded * coupling, r"This is $\kappa Q_L$. Which resistances are in the loop?"),
    )
    q.hint(r"The cavity absorbs $1 - |\Gamma|^2$. At the half-power points that has halved.")
    q.hint("The phase goes all the way round only if the circle goes round the match.")
    d = coupled(diameter=True)
    q.step(r"$|\Gamma_0| = <<size>>$, and $10\log_{10}((1 + |\Gamma_0|^2)/2) = <<level_db:dB>>$.")
    q.step(
        r"The phase picks $d = <<d>>$ from $1 \pm |\Gamma_0|$: $\kappa = d/(2 - d) = <<coupling>>$."
    )
    q.step(r"$Q_L = f_0/B = <<q_loaded>>$, and $Q_0 = Q_L(1 + \kappa)$.")


def _circle_figure(circuit: Circuit, step: float, turn: complex) -> Any:
    from rfcourse.explore.authoring import Axis, Dot, Guide, Rim, Scene, plot
    from rfcourse.geometry import Circle

    near = circuit.reading(circuit.f0)
    seen = turn * circuit.reading(circuit.f0 + step * np.arange(-15, 16))
    ticks = tuple(np.arange(-5, 6) / 5)
    fine = [(k / 20, 0.5 if k % 4 else 1.6) for k in range(-20, 21)]
    marks = [
        *(Guide(x=x, color="faint", dash="solid", width=width) for x, width in fine),
        *(Guide(y=y, color="faint", dash="solid", width=width) for y, width in fine),
        Rim(Circle(0, 1), "muted", width=1.2),
        Rim(Circle(turn * (1 + near) / 2, (1 - near) / 2), "input", width=1),
        Dot(seen, "input", size=3),
        Dot(0, "muted", shape="plus"),
        Dot(turn * near, "load", label="f_{0}", shape="square"),
    ]
    across, up, reach = Axis("real part", ticks), Axis("imaginary part", ticks), (-1.05, 1.05)
    return Scene([plot("plane", marks, x=reach, y=reach, x_axis=across, y_axis=up, equal=True)])


@problem("count-the-dots", "Q with a ruler")
def count_the_dots(q: Draft) -> None:
    f0 = q.between("f0", 1e9, 6e9, step=1e8)
    step = q.pick("step", [20e3, 25e3, 40e3, 50e3, 80e3, 100e3, 125e3, 200e3, 250e3])
    steps = q.pick("steps", [3, 4, 5, 6, 7])
    d = q.pick("d", [k / 20 for k in (*range(10, 17), *range(25, 32))])
    turn = polar(1, q.pick("turn", [90, 180, 270]))
    bandwidth, coupling = 2 * steps * step, d / (2 - d)
    q_loaded = f0 / bandwidth
    q_unloaded = q_loaded * (1 + coupling)
    q.give(f0=f0, step=step)
    q.prompt(r"""
        The figure shows a simulated cavity's $\Gamma$ around $f_0$ = <<f0:GHz>>, with a dot every
        <<step:kHz>>. A short lossless line has turned the whole picture. Find the loaded Q, the
        coupling and the unloaded Q.
    """)
    alt = q.text(
        "A circle of diameter <<d>> touches the rim. From the point of resonance, opposite the "
        "rim, <<steps>> steps of frequency lead a quarter of the way round it."
    )
    circuit = Circuit(f0, q_unloaded, coupling)
    q.figure(lambda: _circle_figure(circuit, step, turn), alt, width=1100)
    q.answer(Real(rel=0.04), q_loaded, part="q_loaded")
    q.slip(
        "one-side", 2 * q_loaded, "This counts from $f_0$ to one half-power point. And the other?"
    )
    q.slip("one-step", f0 / step, "This takes one step as the bandwidth. How many steps is it?")
    wrong_values(
        q,
        dots=(f0 / (bandwidth + step), "This looks one step too wide. Count gaps, not dots."),
        whole_sweep=(f0 / (30 * step), "This uses the whole sweep. Which two dots are half power?"),
    )
    q.answer(Real(rel=0.06), coupling, part="coupling")
    q.slip("twin", 1 / coupling, _TWIN)
    q.slip("diameter", d, r"This is the diameter $d$. What $\kappa$ gives it?")
    wrong_values(q, radius=(d / (4 - d), "This puts the radius where the diameter belongs."))
    q.answer(Real(rel=0.07), q_unloaded, part="q_unloaded")
    q.follows(lambda q_loaded, coupling: q_loaded * (1 + coupling))
    q.slip("loaded", q_loaded, _LOADED)
    q.slip("divided", q_loaded / (1 + coupling), _DIVIDED)
    wrong_values(q, twin=(q_unloaded / coupling, _TWIN))
    q.hint("The half-power points are a quarter of the way round the circle from $f_0$, each way.")
    q.hint(r"The circle's diameter is $d = 2\kappa/(1 + \kappa)$, however it is turned.")
    q.step(r"A quarter of the circle takes <<steps>> steps, so $B = <<bandwidth:kHz>>$.")
    q.step(r"$Q_L = f_0/B = <<q_loaded>>$. The diameter is <<d>>, so $\kappa = <<coupling>>$.")
    q.step(r"$Q_0 = Q_L(1 + \kappa)$.")


@problem("through-the-cables", "A peak, and the cables' share")
def through_the_cables(q: Draft) -> None:
    f0 = q.between("f0", 2e9, 12e9, step=1e8)
    bandwidth = round(f0 / q.between("q", 800, 6000, step=50), -4)
    thru_db = -q.between("cables", 1.5, 4, step=0.1)
    peak_db = round(thru_db - q.between("loss", 2, 5.5, step=0.1), 1)
    q.give(f0=f0, bandwidth=bandwidth, thru_db=thru_db, peak_db=peak_db)
    q.prompt(r"""
        A ceramic resonator sits between two equal probes. An uncalibrated analyzer shows a peak of
        <<peak_db:dB>> at <<f0:GHz>>, which is <<bandwidth:MHz>> wide 3 dB below its top. With the
        two cables joined directly, it reads <<thru_db:dB>>. Find the resonator's own $|S_{21}|$ at
        resonance, as a ratio, and its unloaded Q.
    """)

    def passed(no_thru: bool = False, thru_added: bool = False, ten_log: bool = False) -> float:
        level_db = peak_db - (0 if no_thru else -thru_db if thru_added else thru_db)
        return 10 ** (level_db / (10 if ten_log else 20))

    size, q_loaded = passed(), f0 / bandwidth
    no_thru = "This blames the resonator for the cables' loss. What would a perfect one read?"
    q.answer(Real(rel=0.005, figures=4), size, part="s21")
    q.slip("no-thru", passed(no_thru=True), no_thru)
    q.slip("10-log", passed(ten_log=True))
    wrong_values(q, in_decibels=(peak_db - thru_db, "This is in dB. Convert it to a ratio."))
    q.slips(passed, thru_added="This counts the cables twice. Should removing them raise the peak?")
    q.answer(Real(rel=0.02), q_loaded / (1 - size), part="q_unloaded")
    q.follows(lambda s21: q_loaded / (1 - s21))
    q.slip("loaded", q_loaded, _LOADED)
    q.slip("no-thru", q_loaded / (1 - passed(no_thru=True)), no_thru)
    wrong_values(
        q,
        as_reflection=(q_loaded / (1 - size / 2), r"This has a reflection's $\kappa = d/(2 - d)$."),
        as_notch=(q_loaded / size, "This is the rule for a notch. Where does this circle start?"),
        power=(q_loaded / (1 - size**2), "This uses $|S_{21}|^2$. Is a diameter a power?"),
        divided=(q_loaded * (1 - size), _DIVIDED),
    )
    q.hint("Decibels of things in a row add. Take the cables' away.")
    q.hint(r"The peak is the circle's diameter, $\kappa/(1 + \kappa)$.")
    own_db = peak_db - thru_db
    q.step(r"The resonator alone has <<own_db:dB>>, so $|S_{21}| = <<size>>$.")
    q.step(r"$Q_L = f_0/B = <<q_loaded>>$, and $Q_0 = Q_L(1 + \kappa) = Q_L/(1 - |S_{21}|)$.")


@problem("any-cable", "Coupling through any cable")
def any_cable(q: Draft) -> None:
    q.prompt(r"""
        A cavity is at the end of a matched cable of unknown loss and length, and the turning with
        frequency has been taken out. Write `find_coupling(far, at_resonance)`, which returns
        $\kappa$ from two complex readings of $\Gamma$: far from resonance, and at resonance.
    """)
    cable = polar(q.between("size", 0.5, 0.9, step=0.01), q.between("turn", 20, 160, step=5))
    probes = [(1, 0.5), (1, -0.5), (cable, 0.2 * cable), (-0.6j, 0.48j), (cable, 0)]

    def of(d: float) -> float:
        return d / (2 - d)

    q.answer(Function(probes), lambda far, near: of(abs(1 - near / far)))
    q.slip(
        "no-loss",
        lambda far, near: of(abs(far - near)),
        "This is right for a lossless cable. What does loss do to the whole picture?",
    )
    q.slip(
        "sizes-only",
        lambda far, near: of(1 - abs(near / far)),
        "This uses sizes alone, so it always answers under-coupled. What tells the twins apart?",
    )
    q.slip("diameter", lambda far, near: abs(1 - near / far), r"This returns $d$, not $\kappa$.")
    q.slip("twin", lambda far, near: 1 / of(abs(1 - near / far)), r"This returns $1/\kappa$.")
    q.hint("The cable multiplies both readings by one complex number. Without it, `far` is 1.")
    q.step("`d = abs(1 - at_resonance / far)`, and then `return d / (2 - d)`.")


def _trap_loss_db(inductance: float, capacitance: float, r: float, f: float) -> float:
    reactance = np.sqrt(inductance / capacitance)
    trap = Circuit(reactance / (2 * np.pi * inductance), reactance / r, 25 / r, "notch")
    return float(-20 * np.log10(abs(trap.reading(f))))


@problem("trap", "Trap a transmitter")
def trap(q: Draft) -> None:
    f_stop = q.between("f_stop", 88e6, 108e6, step=1e5)
    f_pass = round(f_stop * q.between("above", 1.15, 1.5, step=0.01), -6)
    q_coil = q.between("q_coil", 80, 200, step=10)
    omega = 2 * np.pi * f_stop
    detuning = f_pass / f_stop - f_stop / f_pass
    inductance = 25 * q.between("clear", 1.5, 4, step=0.05) / (omega * detuning)

    def tuned(inductance: float) -> dict[str, float]:
        return {"inductance": inductance, "capacitance": 1 / (omega**2 * inductance)}

    def losses(inductance: float, capacitance: float) -> list[float]:
        r = omega * inductance / q_coil
        return [_trap_loss_db(inductance, capacitance, r, f) for f in (f_stop, f_pass)]

    stop_db = round(losses(**tuned(1.08 * inductance))[0], 1)
    pass_db = round(losses(**tuned(inductance / 1.08))[1], 2)
    q.give(f_stop=f_stop, f_pass=f_pass, q_coil=q_coil, stop_db=stop_db, pass_db=pass_db, z0=50)
    q.prompt(r"""
        A radio station at <<f_stop:MHz>> overloads your receiver. Design a notch: a coil and a
        capacitor in series, from the 50 Ω line to ground. It must lose at least <<stop_db:dB>> at
        the station, and at most <<pass_db:dB>> at <<f_pass:MHz>>, where you listen. Whatever $L$
        you wind, its resistance is $R = \omega_0L/<<q_coil>>$ at both frequencies, with $\omega_0$
        the station's. The notch is narrow, so keep five figures.
    """)

    def judge(parts: Any) -> tuple[bool, str]:
        if not (1e-12 < parts.inductance < 1 and 1e-18 < parts.capacitance < 1):
            return False, "Give the inductance in nH and the capacitance in pF, both above zero."
        stopped, lost = losses(parts.inductance, parts.capacitance)
        said = q.text(
            "It loses <<stopped:.2f dB>> at the station and <<lost:.3f dB>> where you listen."
        )
        return stopped > stop_db - 0.005 and lost < pass_db + 0.0005, said

    def off_tune(parts: Any) -> bool:
        return bool(abs(omega**2 * parts.inductance * parts.capacitance - 1) > 0.25 / q_coil)

    form = {"inductance": Real("nH", figures=5), "capacitance": Real("pF", figures=5)}
    q.answer(Design(judge, form=form), tuned(inductance))
    q.slip(
        "units",
        {"inductance": 1e-9 * inductance, "capacitance": 1e-12 / (omega**2 * inductance)},
        "These look like henries and farads.",
        when=lambda parts: 0 < parts.inductance < 1e-12 or 0 < parts.capacitance < 1e-18,
    )
    q.slip(
        "off-tune",
        tuned(inductance) | {"inductance": 1.1 * inductance},
        r"The notch is not on the station. Is $\omega_0^2LC = 1$, to five figures?",
        when=off_tune,
    )
    q.slip(
        "too-shallow",
        tuned(2 * inductance),
        "The notch is too shallow. What does a larger coil do to $R$, and so to the coupling?",
        when=lambda parts: not off_tune(parts) and parts.inductance > inductance,
    )
    q.slip(
        "too-wide",
        tuned(inductance / 2),
        "The notch is deep enough, but too wide. What does a smaller coil do to the loaded Q?",
        when=lambda parts: not off_tune(parts) and 0 < parts.inductance < inductance,
    )
    q.hint("The trap sees the two halves of the line in parallel, so $R_e$ is 25 Ω.")
    q.hint(r"At resonance $S_{21} = R/(R + R_e)$. That limits $R$, and so $L$. Stay just below.")
    most_r = 25 / (10 ** (stop_db / 20) - 1)
    most_l = most_r * q_coil / omega
    q.step(r"The depth needs $R/(R + 25\ \Omega)$ small enough: $R \le <<most_r:ohm>>$.")
    q.step(r"So $L \le <<most_l:nH>>$. A smaller coil widens the notch, so stay near that limit.")
    q.step(r"Take $L = <<inductance:nH>>$, and $C = 1/(\omega_0^2L)$.")


@problem("sealed-cavity", "Your own sealed cavity", points=2)
def sealed_cavity(q: Draft) -> None:
    f_low = q.between("f_low", 2e9, 5e9, step=1e8)
    f_high = f_low + 400e6
    f0 = f_low + q.between("place", 20e6, 380e6, step=1e4)
    bandwidth = q.between("bandwidth", 450e3, 750e3, step=5e3)
    coupling = q.between("coupling", 1.6, 3.5, step=0.02) ** q.pick("side", [-1, 1])
    size, delay = q.between("size", 0.6, 0.75, step=0.01), q.between("delay", 20, 60, step=0.1)
    q_loaded, seed, noise = f0 / bandwidth, q.seed("noise"), 0.03 * size * coupling / (1 + coupling)
    q_unloaded = q_loaded * (1 + coupling)
    q.give(f_low=f_low, f_high=f_high)

    def sweep(start: float, stop: float) -> tuple[Any, Any]:
        """Return (f, gamma): 801 simulated readings from `start` to `stop`, in Hz."""
        low, high = as_real(start, "start"), as_real(stop, "stop")
        if low.ndim or high.ndim or not f_low <= low < high <= f_high:
            raise InputError(
                f"Give a start and a higher stop, in Hz, from {f_low:.4g} to {f_high:.4g}."
            )
        f = np.linspace(low, high, 801)
        cable = size * np.exp(-2e-9j * np.pi * f * delay)
        errors = SeededNoise(seed, float(low), float(high)).complex_normal(len(f))
        return f, cable * Circuit(f0, q_unloaded, coupling).reading(f) + noise * errors

    q.bench(sweep=sweep)
    q.prompt(r"""
        A simulated bench hides a cavity at the end of a long, lossy cable, and nothing is
        calibrated. It resonates once between <<f_low:GHz>> and <<f_high:GHz>>.
        `f, gamma = p.bench.sweep(start, stop)` takes 801 noisy readings between two frequencies in
        Hz. Find the dip, and sweep it properly. Give $f_0$ within 0.1 MHz, and the coupling and
        the unloaded Q within 3%.
    """)
    q.answer(Real("MHz", rel=0, tol=100e3, decimals=2), f0, part="f0")
    q.slip(
        "edge", f0 + bandwidth / 2, "This is a half-power point. Where is the bottom of the dip?"
    )
    q.slip(
        "coarse",
        f0 - 400e3,
        "This is near the dip. How far apart are your points, and how many figures did you give?",
        when=lambda f: abs(f - f0) < 1e6 and abs(f - f0 - bandwidth / 2) > 100e3,
    )
    d = 2 * coupling / (1 + coupling)
    lossy = size * d / (2 - size * d)
    shrunk = "This takes the circle as it appears. What has the cable's loss done to its size?"
    q.answer(Real(rel=0.03), coupling, part="coupling")
    q.slip("twin", 1 / coupling, _TWIN)
    q.slip("cable-loss", lossy, shrunk)
    wrong_values(
        q,
        diameter=(d, r"This is the diameter $d$. What $\kappa$ gives it?"),
        as_notch=(
            d / abs(1 - d),
            "This looks like a notch's coupling. What kind of reading is it?",
        ),
    )
    q.answer(Real(rel=0.03), q_unloaded, part="q_unloaded")
    q.follows(lambda coupling: q_loaded * (1 + coupling))
    q.slip("loaded", q_loaded, _LOADED)
    q.slip("twin", q_unloaded / coupling, _TWIN)
    wrong_values(q, cable_loss=(q_loaded * (1 + lossy), shrunk))
    q.hint("Sweep the whole range first. `f[abs(gamma).argmin()]` is near the dip.")
    q.hint("Sweep a few MHz around that, and give the result to `measure.fit_resonator`.")
    q.step(
        r"The whole range has a point every 0.5 MHz, which finds the dip but measures it poorly."
    )
    q.step(r"A sweep of 3 MHz around it fits $f_0 = <<f0:.7g MHz>>$ and $Q_L = <<q_loaded>>$.")
    q.step(r"Over the cable's <<size>>, the diameter is <<d>>, so $\kappa = <<coupling>>$.")


@problem("deeper-is-better", "Is a deeper dip a better cavity?")
def deeper_is_better(q: Draft) -> None:
    q.prompt(r"""
        A cavity shows a dip of 30 dB. A colleague has it silver-plated, leaves the probe as it
        was, and finds a dip of only 10 dB. They want their money back. Explain what may have
        happened, and how one more look at the analyzer would settle it.
    """)
    q.answer(
        Explain(),
        "The depth shows only how near the coupling is to critical. Plating lowers R and leaves "
        "R_e, so κ rises from about 1 to about 1.9: the unloaded Q has nearly doubled. A worse "
        "cavity, with κ near 0.5, would dip as far. The better one has a narrower dip than "
        "before, and its circle goes round the match.",
    )
    q.hint(r"What was $\kappa$ before? Which of $R$ and $R_e$ does plating change?")
    q.step(r"A dip of 10 dB is $|\Gamma| = 0.316$, so $\kappa$ is 1.92 or 0.52.")
