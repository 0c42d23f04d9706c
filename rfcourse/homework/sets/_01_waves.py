"""Waves and power."""

import math
from typing import Any

from ...networks import (
    coax_impedance,
    gamma_to_z,
    guide_wavelength,
    wave_power,
    waves_to_vi,
    z_to_gamma,
)
from ..authoring import (
    Complex,
    Decibels,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Impedance,
    Real,
    problem,
)


@problem("cable-delay", "A cable as a delay")
def cable_delay(q: Draft) -> None:
    f = q.between("f", 0.4e9, 6e9, step=5e7)
    eps_r = q.pick("eps_r", [1.5, 2.1, 2.25, 3.5])
    lag_deg = q.between("lag_deg", 40, 320, step=5)
    q.give(f=f, eps_r=eps_r, lag_deg=lag_deg)
    q.prompt(r"""
        To steer a beam, one antenna must get its <<f:GHz>> signal <<lag_deg:deg>> later than its
        neighbor. Both are fed by cables filled with a plastic of $\varepsilon_r = <<eps_r>>$, and
        neither reflects. What is the least extra length of cable that will do it?
    """)
    wavelength = guide_wavelength(f, eps_r=eps_r)
    length = wavelength * lag_deg / 360
    q.answer(Real("mm"), length)
    q.slip("free-space-wavelength", length * math.sqrt(eps_r))
    q.slip(
        "no-root",
        length / math.sqrt(eps_r),
        r"This looks like $\varepsilon_r$ where its square root belongs. How fast is the wave?",
    )
    q.slip(
        "degrees-for-radians",
        wavelength * lag_deg / (2 * math.pi),
        r"This looks like degrees divided by $\beta$, which is in radians per meter.",
    )
    q.hint("Find the wavelength inside the cable first.")
    q.hint(r"One whole wavelength delays a wave by $360^\circ$. What fraction do you need?")
    q.step(r"$\lambda = \dfrac{c}{f\sqrt{\varepsilon_r}} = <<wavelength:mm>>$.")
    q.step(r"$\ell = \lambda \times <<lag_deg>>/360 = <<length:mm>>$.")


@problem("power-to-volts", "From dBm to volts")
def power_to_volts(q: Draft) -> None:
    power_dbm = q.between("power_dbm", 5, 50, step=0.1)
    z0 = q.pick("z0", [50, 75, 93, 300])
    q.give(power_dbm=power_dbm, z0=z0)
    q.prompt(r"""
        A transmitter sends <<power_dbm:dBm>> along a <<z0:ohm>> line to a matched load. Find the
        size of the wave, $|a|$, and the peak voltage on the line.
    """)
    power = 1e-3 * 10 ** (power_dbm / 10)
    a = math.sqrt(2 * power)
    voltage = abs(waves_to_vi(a, 0, z0)[0])
    for part, unit, value in (("a", "√W", a), ("voltage", "V", voltage)):
        q.answer(Real(unit), value, part=part)
        q.slip(
            "peak-for-rms",
            value / math.sqrt(2),
            r"This looks like an rms value. With peak phasors the power is $|a|^2/2$.",
        )
        q.slip("20-log", value / 10 ** (power_dbm / 40))
        q.slip(
            "milliwatts",
            value * math.sqrt(1000),
            "This looks like milliwatts where watts belong. What does the m in dBm stand for?",
        )
    q.hint("Turn dBm into watts first: 0 dBm is 1 mW, and each 10 dB is a factor of ten.")
    q.hint(r"The wave carries $|a|^2/2$, and $a = V^+/\sqrt{Z_0}$.")
    q.step(r"$P = 1\,\text{mW} \times 10^{<<power_dbm>>/10} = <<power:W>>$.")
    q.step(r"$|a| = \sqrt{2P} = <<a:√W>>$.")
    q.step(r"Nothing comes back, so $|V| = \sqrt{Z_0}\,|a| = <<voltage:V>>$.")


@problem("wattmeter", "What the wattmeter says")
def wattmeter(q: Draft) -> None:
    forward = q.between("forward", 20, 100)
    back = q.between("back", 1, 15, step=0.5)
    below = q.pick("below", [True, False])
    z0 = 50
    q.require(0.031 < back / forward < 0.49)
    q.give(p_incident=forward, p_reflected=back, z0=z0, below=below)
    compared = "smaller" if below else "larger"
    q.prompt(r"""
        A meter in a <<z0:ohm>> line shows <<forward:W>> going toward an antenna and <<back:W>>
        coming back. The antenna is a pure resistance, and the voltage across it is <<compared>>
        than that of the incident wave. What is its resistance?
    """)
    gamma = math.sqrt(back / forward) * (-1 if below else 1)
    r = gamma_to_z(gamma, z0).real
    q.answer(Real("ohm"), r)
    q.slip(
        "power-for-amplitude",
        gamma_to_z(gamma * abs(gamma), z0).real,
        r"This looks like the ratio of the powers used as $\Gamma$. That ratio is $|\Gamma|^2$.",
    )
    q.slip(
        "other-sign",
        z0**2 / r,
        "That resistor sends back the same power, with the other sign. Does its echo add to "
        "the incident voltage, or take from it?",
    )
    q.hint(r"The two powers give you $|\Gamma|$, but not its sign.")
    q.hint(
        r"The load's voltage is $V^+(1 + \Gamma)$. Then solve the formula for $\Gamma$ for $Z_L$."
    )
    size = abs(gamma)
    q.step(r"$|\Gamma| = \sqrt{<<back>>/<<forward>>} = <<size>>$.")
    q.step(r"The voltage $V^+(1 + \Gamma)$ is <<compared>> than $V^+$, so $\Gamma = <<gamma>>$.")
    q.step(r"$Z_L = Z_0\dfrac{1 + \Gamma}{1 - \Gamma} = <<r:ohm>>$.")


@problem("load-current", "Set the current")
def load_current(q: Draft) -> None:
    z0 = q.between("z0", 30, 150, step=5)
    ratio = q.between("ratio", 0.3, 1.7, step=0.05)
    q.require(abs(ratio - 1) > 0.17)
    q.give(z0=z0, ratio=ratio)
    q.prompt(r"""
        The explorer shows the voltages on a <<z0:ohm>> line. Work out which resistor carries a
        **current** <<ratio>> times that of the incident wave, and drag the load there.
    """)
    q.explorer(
        "line_waves",
        load=z0,
        z0=z0,
        wavelengths=0,
        envelope=False,
        explain=False,
        panels=["waves"],
        handles=["load"],
        readouts=["load"],
        controls=[],
    )
    gamma = 1 - ratio
    r = gamma_to_z(gamma, z0).real
    q.answer(Dragged(load=Impedance(z0, tol=0.03)), r)
    q.slip(
        "voltage-for-current",
        z0**2 / r,
        "That resistor has this ratio for its *voltage*. The echo's current runs the other "
        "way: do the two currents add or subtract?",
    )
    q.hint(r"Write the total current with $V^+$, $V^-$ and $Z_0$. Mind the sign of the echo.")
    q.hint(r"Divide by the incident current $V^+/Z_0$, and you have an equation for $\Gamma$.")
    q.step(r"$I = (V^+ - V^-)/Z_0$, so $I/I^+ = 1 - \Gamma$ and $\Gamma = <<gamma>>$.")
    q.step(r"$Z_L = Z_0(1 + \Gamma)/(1 - \Gamma) = <<r:ohm>>$.")


def _at_load(a: complex, z_load: complex, z0: float) -> tuple[Any, Any]:
    return waves_to_vi(a, z_to_gamma(z_load, z0) * a, z0)


@problem("back-to-volts", "From a wave to volts and amperes")
def back_to_volts(q: Draft) -> None:
    q.prompt(r"""
        Write `at_load(a, z_load, z0)`. A wave `a`, in √W, arrives on a line of impedance `z0` at
        a load `z_load`, both in ohms. Return the load's voltage and current, `(v, i)`, as peak
        phasors. It must work for a short circuit too. Use plain arithmetic, not `networks`.
    """)
    probes = [(0.2, 150, 50), (1, 75, 75), (0.3j, 20 - 35j, 50), (0.5 - 0.1j, 0, 50)]
    number = Complex(rel=1e-4, tol=1e-9)
    q.answer(Function(probes, returns={"v": number, "i": number}), _at_load)
    q.slip(
        "no-echo",
        lambda a, z, z0: waves_to_vi(a, 0, z0),
        "This looks like the incident wave alone. What else is at the load?",
    )
    q.slip(
        "currents-add",
        lambda a, z, z0: (v := _at_load(a, z, z0)[0], v / z0),
        r"This looks like $I = V/Z_0$, which holds for one wave alone. The echo's current "
        "runs the other way.",
    )
    q.slip(
        "no-root",
        lambda a, z, z0: _at_load(a, z / z0, 1),
        r"This looks like $a + b$ and $a - b$, still in √W. Where does $\sqrt{Z_0}$ go?",
    )
    q.hint(r"Find $b$ first. The load fixes $b/a$.")
    q.hint(r"Add the definitions of $a$ and $b$ to get $V$; subtract them to get $I$.")
    q.step(r"$b = \Gamma a$, then $V = \sqrt{Z_0}\,(a + b)$ and $I = (a - b)/\sqrt{Z_0}$.")
    q.step("""
        In Python:

        ```python
        def at_load(a, z_load, z0):
            b = a * (z_load - z0) / (z_load + z0)
            return z0**0.5 * (a + b), (a - b) / z0**0.5
        ```
    """)


@problem("up-the-mast", "Up the mast and back")
def up_the_mast(q: Draft) -> None:
    power_dbm = q.between("power_dbm", 20, 47)
    loss_db = q.between("loss_db", 1, 6, step=0.1)
    z_load = complex(q.between("r", 15, 150, step=5), q.between("x", -80, 80, step=5))
    z0 = 50
    gamma = z_to_gamma(z_load, z0)
    size = abs(gamma)
    q.require(0.31 < size < 0.66)
    q.give(power_dbm=power_dbm, loss_db=loss_db, z_load=z_load, z0=z0)
    q.prompt(r"""
        A transmitter sends <<power_dbm:dBm>> into a <<z0:ohm>> cable that loses <<loss_db:dB>>
        from end to end. At the top is an antenna, $Z_L = <<z_load:ohm>>$. What power does the
        antenna keep, and what power arrives back at the transmitter, which absorbs it?
    """)
    arriving = power_dbm - loss_db
    share = 2 * wave_power(1, gamma)
    kept = arriving + 10 * math.log10(share)
    q.answer(Decibels("dBm"), kept, part="kept_dbm")
    q.slip("no-reflection", arriving, "That much reaches the antenna. Does it keep it all?")
    q.slip("no-cable", kept + loss_db, "That is right with no cable. How much reaches the top?")
    q.slip(
        "amplitude-for-power",
        arriving + 10 * math.log10(1 - size),
        r"This looks like $1 - |\Gamma|$. The share of the *power* that comes back is not "
        r"$|\Gamma|$.",
    )
    q.slip("20-log", arriving + 20 * math.log10(share))
    echo = 20 * math.log10(size)
    back = arriving + echo - loss_db
    q.answer(Decibels("dBm"), back, part="back_dbm")
    q.slip(
        "one-way", back + loss_db, "That much leaves the antenna. It still has a cable to go down."
    )
    q.slip("10-log", back - echo / 2)
    q.hint("Follow the wave: up the cable, off the antenna, and down the cable again.")
    q.hint(r"The antenna returns $|\Gamma|^2$ of the power. In decibels, each step is a sum.")
    q.step(r"The antenna receives $<<power_dbm>> - <<loss_db>> = <<arriving:dBm>>$.")
    q.step(r"$|\Gamma| = <<size>>$, so it keeps $1 - |\Gamma|^2 = <<share>>$, or <<kept:.2f dBm>>.")
    q.step(r"""
        The echo starts $20\log_{10}|\Gamma| = <<echo:.2f dB>>$ from the arriving wave, and loses
        <<loss_db:dB>> more on the way down: <<back:.2f dBm>>.
    """)


@problem("design-a-coax", "Design a cable")
def design_a_coax(q: Draft) -> None:
    z0 = q.between("z0", 35, 95)
    widest = q.between("widest", 3e-3, 12e-3, step=5e-4)

    eps_r = q.pick("eps_r", [1.5, 2.1, 2.25])
    per_neper = coax_impedance(1, math.e, eps_r=eps_r)
    inner = 0.98 * widest * math.exp(-z0 / per_neper)
    least = round(0.9 * inner, 5)
    q.give(z0=z0, eps_r=eps_r, most_outer=widest, least_inner=least)
    q.prompt(r"""
        Design a coaxial cable with $Z_0$ within 1% of <<z0:ohm>>, filled with a plastic of
        $\varepsilon_r = <<eps_r>>$. To fit its duct, the plastic's `outer` diameter may be at most
        <<widest:mm>>. To carry the current, the wire's diameter, `inner`, must be at least
        <<least:mm>>. (This uses "Going further".)
    """)

    def judge(design: Any) -> tuple[bool, str]:
        found = coax_impedance(design.inner, design.outer, eps_r=eps_r)
        fault = " It does not fit the duct." * (design.outer > widest * 1.000001)
        fault += " The wire is too thin." * (design.inner < least * 0.999999)
        remark = q.text(r"Your cable has $Z_0 = <<found:ohm>>$.") + fault
        return abs(found / z0 - 1) <= 0.01 and not fault, remark

    def cable(ratio: float) -> dict[str, float]:
        return {"inner": 0.98 * widest / ratio, "outer": 0.98 * widest}

    def has_ratio(ratio: float) -> Any:
        return lambda design: abs(design.outer / design.inner / ratio - 1) < 0.01

    ratio, outer = math.exp(z0 / per_neper), 0.98 * widest
    q.answer(Design(judge, form={"inner": Real("mm"), "outer": Real("mm")}), cable(ratio))
    in_air, common = ratio ** (1 / math.sqrt(eps_r)), 10 ** (z0 / per_neper)
    q.slip(
        "no-plastic",
        cable(in_air),
        "That would be right with air inside. What does the plastic do to $Z_0$?",
        when=has_ratio(in_air),
    )
    q.slip(
        "common-log",
        cable(common),
        r"This looks like $\log_{10}$. The formula has the "
        "natural logarithm.",
        when=has_ratio(common),
    )
    q.hint(r"$Z_0$ fixes only the ratio of the two diameters. Solve for that first.")
    q.hint("Then choose a size that keeps both limits.")
    q.step(r"$Z_0 = <<per_neper:ohm>> \times \ln(D/d)$ in this plastic, so $D/d = <<ratio>>$.")
    q.step(r"Take $D = <<outer:mm>>$, just inside the duct. Then $d = <<inner:mm>>$, thick enough.")


@problem("twice-the-voltage", "Something for nothing?")
def twice_the_voltage(q: Draft) -> None:
    q.prompt("""
        A friend says: "The voltage at an open end is twice that of the incident wave. Power goes
        as voltage squared, so there is four times the power at the end." Explain what is wrong.
    """)
    q.answer(
        Explain(),
        "Power goes as voltage squared over Z0 only for one traveling wave. At the open end there "
        "are two. Their voltages add but their currents cancel, so the power into the end, half "
        "the real part of V times the conjugate of I, is zero. The echo carries it all back.",
    )
