"""Waves and power."""

import math
from typing import Any

from rfcourse.homework.authoring import (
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
from rfcourse.networks import (
    coax_impedance,
    gamma_to_z,
    guide_wavelength,
    wave_power,
    waves_to_vi,
    z_to_gamma,
)

from ..drafting import wrong_values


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

    def extra(free_space_wavelength: bool = False, no_root: bool = False, faster: bool = False,
              round_trip: bool = False, lead_for_lag: bool = False,
              degrees_for_radians: bool = False) -> float:  # fmt: skip
        slowing = 1 if free_space_wavelength else eps_r if no_root else math.sqrt(eps_r)
        inside = guide_wavelength(f) * (slowing if faster else 1 / slowing)
        angle = (360 - lag_deg if lead_for_lag else lag_deg) / (2 if round_trip else 1)
        return inside * angle / (2 * math.pi if degrees_for_radians else 360)

    q.slips(
        extra,
        faster="This looks like a wavelength that the plastic makes longer. Is a wave faster in "
        "there, or slower?",
        round_trip=r"This looks like $2\beta\ell$, which is for an echo. How often does this "
        "signal pass along the cable?",
        lead_for_lag=r"This is the length for $360^\circ$ less the lag. Does more cable make a "
        "signal earlier, or later?",
    )
    wrong_values(
        q,
        whole_wavelength=(wavelength, "This is one whole wavelength. What share do you need?"),
        f_for_omega=(length * 2 * math.pi, r"This looks like $\beta = f/v$, or radians taken "
         "for whole turns. How many radians is one wavelength?"),
        omega_for_f=(length / (2 * math.pi), r"This looks like $\lambda = v/\omega$. How far "
         "does a wave go in one period?"),
        half_turn=(2 * length, r"This counts $180^\circ$ to a wavelength. How much phase does "
         "a whole one hold?"),
        in_wavelengths=(lag_deg / 360e3, "This is the length in wavelengths. How long is one?"),
    )  # fmt: skip
    q.hint("Find the wavelength inside the cable first.")
    q.hint(r"One whole wavelength delays a wave by $360^\circ$. What fraction do you need?")
    q.step(r"$\lambda = \dfrac{c}{f\sqrt{\varepsilon_r}} = <<wavelength:mm>>$.")
    q.step(r"$\ell = \lambda \times <<lag_deg>>/360 = <<length:mm>>$.")


def _power_slips(q: Draft, power_dbm: float, z0: float) -> None:
    """Slips on the way from dBm to a peak voltage on `z0`. With `z0` = 1, that is the wave."""

    def peak(peak_for_rms: bool = False, twenty_log: bool = False, milliwatts: bool = False,
             dbm_as_power: bool = False, half_for_two: bool = False, no_root: bool = False,
             ) -> float:  # fmt: skip
        power = power_dbm if dbm_as_power else 10 ** (power_dbm / (20 if twenty_log else 10))
        factor = 1 if peak_for_rms else 0.5 if half_for_two else 2
        square = factor * z0 * power * (1 if milliwatts else 1e-3)
        return square if no_root else math.sqrt(square)

    q.slip(
        "peak-for-rms",
        peak(peak_for_rms=True),
        r"This looks like an rms value. With peak phasors the power is $|a|^2/2$.",
    )
    q.slip(
        "20-log",
        peak(twenty_log=True),
        r"This looks like $10^{\text{dBm}/20}$ used as the power. How many decibels make ten "
        "times the power?",
    )
    q.slip(
        "milliwatts",
        peak(milliwatts=True),
        "This looks like milliwatts where watts belong. What does the m in dBm stand for?",
    )
    q.slips(
        peak,
        dbm_as_power="This uses the number of dBm as if it were the power. How do you undo a "
        "logarithm?",
        half_for_two=r"This looks like $P/2$ under the root. Solve $P = |a|^2/2$ again.",
        no_root="This looks like the square of what is asked. Is a root still to be taken?",
    )


@problem("power-to-volts", "From dBm to volts")
def power_to_volts(q: Draft) -> None:
    power_dbm = q.between("power_dbm", 5, 50, step=0.1)
    z0 = q.pick("z0", [50, 75, 93, 300])
    q.give(power_dbm=power_dbm, z0=z0)
    q.prompt(r"""
        A transmitter sends <<power_dbm:dBm>> along a <<z0:ohm>> line to a matched load. Find the
        size of the wave, $|a|$, and the voltage on the line. Give both as peak values, not rms.
    """)
    power = 1e-3 * 10 ** (power_dbm / 10)
    a = math.sqrt(2 * power)
    voltage = abs(waves_to_vi(a, 0, z0)[0])
    q.answer(Real("√W"), a, part="a")
    _power_slips(q, power_dbm, 1)
    q.slip("voltage-for-wave", voltage, r"This looks like a voltage. Does $|a|$ depend on $Z_0$, "
           "if the power is given?", redraw=False)  # fmt: skip
    q.slip("stopped-at-power", power, "This is the power in watts. How does it depend on $|a|$?",
           redraw=False)  # fmt: skip
    q.answer(Real("V"), voltage, part="voltage")
    q.follows(lambda a: a * math.sqrt(z0))
    _power_slips(q, power_dbm, z0)
    wrong_values(
        q,
        z0_without_root=(a * z0, r"This looks like $Z_0|a|$. The wave is in √W: what turns "
         "that into volts?"),
        current_for_voltage=(voltage / z0, r"This is the current, $|a|/\sqrt{Z_0}$. On which "
         r"side of the fraction does $\sqrt{Z_0}$ go for a voltage?"),
        fifty_ohms=(a * math.sqrt(50), "This is right on a 50 Ω line. Is this one 50 Ω?"),
        doubled=(2 * voltage, "This is twice too large, as if from peak to peak, or with a "
         "full echo on top. What does a matched load send back?"),
        wave_for_voltage=(a, r"This is $|a|$ again, in √W. Where does $Z_0$ come in?"),
    )  # fmt: skip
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

    def resistance(power_for_amplitude: bool = False, other_sign: bool = False,
                   net_power: bool = False, share_kept: bool = False, voltage_only: bool = False,
                   still_normalized: bool = False) -> float:  # fmt: skip
        share = back / (forward - back if net_power else forward)
        echo = (1 - share if share_kept else share) ** (1 if power_for_amplitude else 0.5)
        echo *= -1 if below != other_sign else 1
        return (1 if still_normalized else z0) * (1 + echo) / (1 if voltage_only else 1 - echo)

    q.slips(
        resistance,
        net_power="This compares the echo with the power that the antenna keeps. Which wave "
        r"does $\Gamma$ compare it with?",
        share_kept=r"This takes $|\Gamma|^2$ as the share that is kept. Which share is it?",
        voltage_only=r"This looks like $Z_0(1 + \Gamma)$. The echo changes the voltage: what "
        "does it do to the current?",
    )
    wrong_values(
        q,
        stopped_at_gamma=(gamma, r"This is $\Gamma$. Which resistance reflects that much?"),
        gamma_times_z0=(abs(gamma) * z0, r"This looks like $Z_0|\Gamma|$. Try it on a load "
         "with no echo: what should it give?"),
        in_proportion=(z0 * (back / forward) ** (1 if below else -1), r"This scales $Z_0$ by "
         r"the ratio of the powers. What does that ratio tell you about $\Gamma$?"),
    )  # fmt: skip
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

    def resistor(fixed_voltage: bool = False, in_proportion: bool = False,
                 ratio_for_gamma: bool = False, whole_loop: bool = False,
                 still_normalized: bool = False) -> float:  # fmt: skip
        if fixed_voltage or in_proportion:
            return z0 / ratio if fixed_voltage else z0 * ratio
        if ratio_for_gamma:
            return z0 * abs((1 + ratio) / (1 - ratio))
        return 2 * z0 / ratio if whole_loop else r / (z0 if still_normalized else 1)

    q.slips(
        resistor,
        fixed_voltage="This is Ohm's law with the incident voltage alone. What does the echo do "
        "to the voltage at the load?",
        in_proportion="This scales $Z_0$ by the ratio. Does a larger resistor carry more current?",
        ratio_for_gamma=r"This uses the ratio as $\Gamma$. That describes the echo alone: what "
        "is the total current?",
        whole_loop="This looks like $Z_L + Z_0$. Is one step left?",
        still_normalized="This is close to a short, as if it were $Z_L/Z_0$. Is it in ohms?",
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
        Write `at_load(a, z_load, z0)`. A wave of peak phasor `a`, in √W, arrives on a line of
        impedance `z0` at a load `z_load`, both in ohms. Return the load's voltage and current,
        `(v, i)`, as peak phasors. It must work for a short circuit too. Use plain arithmetic, not
        `networks`.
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

    def written(currents_add: bool = False, gamma_sign: bool = False, gamma_for_b: bool = False,
                roots_swapped: bool = False, z0_without_root: bool = False,
                peak_for_rms: bool = False, halved: bool = False, swapped: bool = False,
                sizes_only: bool = False, fails_at_short: bool = False, a_as_rms: bool = False,
                a_as_volts: bool = False, size_of_gamma: bool = False,
                current_over_z0: bool = False) -> Any:  # fmt: skip
        def at_load(a: complex, z_load: complex, z0: float) -> Any:
            b = (z_load - z0) / (z_load + z0) * (-1 if gamma_sign else 1)
            b = (abs(b) if size_of_gamma else b) * (1 if gamma_for_b else a)
            root = z0 ** ((1 if z0_without_root else 0.5) * (-1 if roots_swapped else 1))
            scale = (0.5 if halved else 1) / (math.sqrt(2) if peak_for_rms else 1)
            scale *= (math.sqrt(2) if a_as_rms else 1) / (math.sqrt(z0) if a_as_volts else 1)
            v, i = scale * (a + b) * root, scale * (a + b if currents_add else a - b) / root
            i = i / root if current_over_z0 else i
            i = v / z_load if fails_at_short else i
            v, i = (abs(v), abs(i)) if sizes_only else (v, i)
            return (i, v) if swapped else (v, i)

        return at_load

    q.slips(
        written,
        gamma_sign=r"This looks like $-\Gamma$. What voltage must a short circuit have?",
        gamma_for_b=r"This adds $\Gamma$ itself to $a$. It is only a ratio: what is $b$?",
        roots_swapped=r"This has $\sqrt{Z_0}$ on the wrong side in both. Is $V/I = Z_L$?",
        z0_without_root=r"This looks like $Z_0$ where $\sqrt{Z_0}$ belongs. Is $V/I = Z_L$?",
        peak_for_rms=r"These are too small by $\sqrt2$. Is $a$ not a peak phasor already?",
        a_as_rms=r"These are too large by $\sqrt2$. Is $a$ not a peak phasor already?",
        a_as_volts="This takes $a$ for the incident voltage. It is in √W: what makes volts of it?",
        size_of_gamma=r"This uses $|\Gamma|$. Is the echo always in phase with the incident wave?",
        current_over_z0=r"The current looks divided by $Z_0$, not by its root. Is $V/I = Z_L$?",
        halved="These are half the size. What becomes of the halves when you add $a$ and $b$?",
        swapped="These are the right two values. In which order are they asked for?",
        sizes_only="These are the right sizes. A phasor has a phase too: is there an `abs`?",
        fails_at_short="This fails only for the short, as $I = V/Z_L$ would. Can you get the "
        "current from the waves?",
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


def _other_units(dbm: float) -> list[tuple[str, float, str]]:
    return [
        ("dbw", dbm - 30, "This looks like decibels above a watt. What is 0 dBm?"),
        ("milliwatts", 10 ** (dbm / 10), "This looks like milliwatts. What is that in dBm?"),
        ("watts", 10 ** (dbm / 10 - 3), "This looks like watts. What is that in dBm?"),
    ]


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
    no_reactance = r"This takes $\Gamma$ from the resistance alone. Does a reactance reflect too?"
    no_phase = r"This takes $\Gamma$ from $|Z_L|$. Do you take the size before dividing, or after?"

    def reflected(real_part: bool, size_of_z: bool) -> float:
        z = z_load.real if real_part else abs(z_load) if size_of_z else z_load
        return float(abs(z_to_gamma(z, z0)))

    def keeps(no_cable: bool = False, amplitude_for_power: bool = False, twenty_log: bool = False,
              real_part: bool = False, size_of_z: bool = False) -> float:  # fmt: skip
        left = 1 - reflected(real_part, size_of_z) ** (1 if amplitude_for_power else 2)
        return (power_dbm if no_cable else arriving) + (20 if twenty_log else 10) * math.log10(left)

    q.slips(keeps, real_part=no_reactance, size_of_z=no_phase)
    for name, value, reply in (
        ("loss-twice", kept - loss_db, "This pays the cable twice. Does this power go back down?"),
        ("loss-added", kept + 2 * loss_db, "This adds the cable's loss. Can a cable amplify?"),
        ("share-reflected", arriving + 20 * math.log10(size), "This is the power that the antenna "
         "reflects. What is left for it to keep?"),
        ("mismatch-added", 2 * arriving - kept, "This is more than reaches the antenna. Which "
         "sign has the logarithm of a share?"),
        ("share-of-dbm", arriving * share, "This multiplies a number of dBm by the share kept. "
         "What does multiplying become, in decibels?"),
        ("natural-log", arriving + 10 * math.log(share), None),
        *_other_units(kept),
    ):  # fmt: skip
        q.slip(name, value, reply, redraw=False)
    echo = 20 * math.log10(size)
    back = arriving + echo - loss_db
    q.answer(Decibels("dBm"), back, part="back_dbm")
    q.follows(lambda kept_dbm: 10 * math.log10(10 ** (arriving / 10) - 10 ** (kept_dbm / 10))
              - loss_db)  # fmt: skip
    q.slip(
        "one-way", back + loss_db, "That much leaves the antenna. It still has a cable to go down."
    )
    q.slip("10-log", back - echo / 2)

    def returns(one_way: bool = False, ten_log: bool = False, real_part: bool = False,
                return_loss_added: bool = False, size_of_z: bool = False) -> float:  # fmt: skip
        level = (10 if ten_log else 20) * math.log10(reflected(real_part, size_of_z))
        return arriving + (-level if return_loss_added else level) - (0 if one_way else loss_db)

    q.slips(
        returns,
        real_part=no_reactance,
        size_of_z=no_phase,
        return_loss_added="This makes the echo stronger than the wave that arrives. Is a return "
        "loss added, or taken away?",
    )
    for name, value, reply in (
        ("no-cable", power_dbm + echo, "This is right with no cable. What does each trip cost?"),
        ("no-reflection", arriving - loss_db, "This is the cable twice. Does the antenna send "
         "everything back?"),
        ("share-kept", kept - loss_db, "This sends down the power that the antenna keeps. Which "
         "share comes back?"),
        ("echo-of-kept", kept + echo - loss_db, "This takes the echo from the power that is kept. "
         r"Of which wave is $|\Gamma|^2$ a share?"),
        ("share-of-dbm", arriving * size**2 - loss_db, r"This multiplies a number of dBm by "
         r"$|\Gamma|^2$. What does multiplying become, in decibels?"),
        ("dbm-subtracted", arriving - kept - loss_db, "This subtracts one level in dBm from "
         "another, which divides the powers. Which share of the power is reflected?"),
        *_other_units(back),
    ):  # fmt: skip
        q.slip(name, value, reply, redraw=False)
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
        faults = []
        if design.outer > widest * 1.000001:
            faults.append("It does not fit the duct.")
        if design.inner < least * 0.999999:
            faults.append("The wire is too thin.")
        remark = " ".join([q.text(r"Your cable has $Z_0 = <<found:ohm>>$."), *faults])
        return abs(found / z0 - 1) <= 0.01 and not faults, remark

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
    for name, wrong, reply in (
        ("no-root", ratio ** math.sqrt(eps_r), r"This looks like $\varepsilon_r$ where its square "
         "root belongs. How does $Z_0$ depend on it?"),
        ("plastic-raises", ratio ** (1 / eps_r), r"This has $\sqrt{\varepsilon_r}$ on the wrong "
         "side. Plastic adds capacitance: does that raise $Z_0$, or lower it?"),
        ("no-two-pi", ratio ** (0.5 / math.pi), r"This looks like 377 Ω in front of the "
         r"logarithm. Where is the $2\pi$?"),
        *(("radius-for-diameter", factor * ratio, "This ratio is out by a factor of two. Is one "
           "of your sizes a radius, and the other a diameter?") for factor in (2, 0.5)),
        ("both-limits", widest / least, "This ratio is that of the two limits. They only bound "
         "the sizes: what fixes the ratio?"),
    ):  # fmt: skip
        q.slip(name, cable(wrong), reply, when=has_ratio(wrong), redraw=False)
    q.slip(
        "meters",
        {"inner": inner / 1000, "outer": outer / 1000},
        "These look like meters. A plain number is read in millimeters here.",
        when=lambda design: design.outer < widest / 500,
        redraw=False,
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
