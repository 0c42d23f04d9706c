"""Build a network analyzer."""

from typing import Any

import numpy as np

from rfcourse.homework.authoring import (
    Draft,
    Dragged,
    Explain,
    Function,
    Gamma,
    Matrix,
    Sweep,
    problem,
)
from rfcourse.measure import DualSixPortBench, short_reflection
from rfcourse.networks import SPEED_OF_LIGHT

from ..drafting import wrong_values
from .drive import driven_ratios


def _phasor(q: Draft, name: str, low: float, high: float) -> complex:
    size = q.between(name, low, high, step=0.01)
    return complex(size * np.exp(1j * np.radians(q.between(f"{name} angle", -170, 180, step=10))))


@problem("two-readings", "What the two six-ports read")
def two_readings(q: Draft) -> None:
    s11, s22 = _phasor(q, "s11", 0.1, 0.3), _phasor(q, "s22", 0.1, 0.3)
    s12, s21 = _phasor(q, "s12", 0.2, 0.4), _phasor(q, "s21", 0.5, 0.7)
    loss_db, lag_deg = q.between("loss_db", 2, 8), q.between("lag_deg", 20, 160, step=10)
    q.give(s11=s11, s12=s12, s21=s21, s22=s22, loss_db=loss_db, lag_deg=lag_deg)
    q.prompt(r"""
        A device has $S_{11} = <<s11:polar>>$, $S_{12} = <<s12:polar>>$, $S_{21} = <<s21:polar>>$
        and $S_{22} = <<s22:polar>>$. The wave that enters port 2 is <<loss_db:dB>> weaker than the
        one that enters port 1, and lags it by <<lag_deg:deg>>. Find the two readings,
        $\rho_1 = b_1/a_1$ and $\rho_2 = b_2/a_2$.
    """)
    s = np.array([[s11, s12], [s21, s22]])
    h = 10 ** (-loss_db / 20) * np.exp(-1j * np.radians(lag_deg))

    def ask(k: int) -> None:
        q.answer(Gamma(tol=0.01), driven_ratios(s, h)[k], part=f"rho{k + 1}")
        q.slip(
            "transposed",
            driven_ratios(s.T, h)[k],
            "$S_{12}$ and $S_{21}$ look swapped. Which index says where the wave comes out?",
        )
        q.slip(
            "drive-inverted",
            driven_ratios(s, 1 / h)[k],
            r"This has $h$ and $1/h$ exchanged. Which incident wave did you divide by?",
        )
        q.slip("10-log", driven_ratios(s, h * abs(h))[k], "The drive is a ratio of amplitudes.")
        q.slip("lead-for-lag", driven_ratios(s, h.conjugate())[k], "A lag is a negative angle.")

        def reading(
            transposed: bool = False,
            drive_inverted: bool = False,
            ten_log: bool = False,
            lead_for_lag: bool = False,
            gain_for_loss: bool = False,
            no_loss: bool = False,
            no_lag: bool = False,
            degrees_for_radians: bool = False,
            reflection_only: bool = False,
            transmission_only: bool = False,
            wave_for_ratio: bool = False,
            drive_as_load: bool = False,
        ) -> Any:
            level = 0 if no_loss else loss_db if gain_for_loss else -loss_db
            lag = 0 if no_lag else lag_deg if degrees_for_radians else np.radians(lag_deg)
            drive = 10 ** (level / (10 if ten_log else 20)) * np.exp(
                1j * lag if lead_for_lag else -1j * lag
            )
            rho = driven_ratios(s.T if transposed else s, 1 / drive if drive_inverted else drive)[k]
            rho = s[k, k] if reflection_only else rho - s[k, k] if transmission_only else rho
            load = 1 / drive if k else drive
            rho = (
                s[k, k] + s12 * s21 * load / (1 - s[1 - k, 1 - k] * load) if drive_as_load else rho
            )
            return rho * drive ** (1 if k else -1) if wave_for_ratio else rho

        q.slips(
            reading,
            gain_for_loss="This makes the wave at port 2 the stronger one. Is $|h|$ above 1?",
            no_loss="This has $|h| = 1$. How much weaker is the wave at port 2?",
            no_lag="This has a real $h$. Where does the lag come in?",
            reflection_only="That is read with the other port undriven. What comes through?",
            transmission_only="This is only what comes through. What does the port itself reflect?",
            wave_for_ratio="This divides by the other port's incident wave. Which does it send?",
            drive_as_load="This treats the drive as a load. Which two waves does $h$ compare?",
        )

    ask(0)
    ask(1)
    q.follows(lambda rho1: s22 + s21 * s12 / (rho1 - s11))
    q.hint(r"Write $h = a_2/a_1$ as a complex number. Then divide each row of $b = Sa$ by its $a$.")
    rho1, rho2 = driven_ratios(s, h)
    q.step(r"$h = <<h:polar>>$.")
    q.step(r"$\rho_1 = S_{11} + S_{12}h = <<rho1:polar>>$.")
    q.step(r"$\rho_2 = S_{22} + S_{21}/h = <<rho2:polar>>$.")


@problem("silence-port-2", "Make port 2 look matched")
def silence_port_2(q: Draft) -> None:
    s22, s21 = _phasor(q, "s22", 0.3, 0.45), _phasor(q, "s21", 0.4, 0.55)
    drive = -s21 / s22
    q.require(1.201 < abs(drive) < 1.799)
    q.give(s21=s21, s22=s22)
    q.prompt(r"""
        A device has $S_{21} = <<s21:polar>>$ and $S_{22} = <<s22:polar>>$. The display of the
        readings is switched off. Drag the drive $h = a_2/a_1$ to where no wave at all leaves
        port 2.
    """)
    q.explorer(
        "dual_six_port",
        drives=[0.5],
        panels=["drive"],
        readouts=["drive"],
        controls=[],
        explain=False,
    )
    q.answer(Dragged(drives=Matrix(1, Gamma(tol=0.08))), [drive])
    q.slip("drive-inverted", [1 / drive], r"This is $a_1/a_2$. Which way up is $h$?")
    q.slip("sign", [-drive], "Here the two waves are equal in size, but they add.")

    def null(
        drive_inverted: bool = False,
        sign: bool = False,
        angle_reversed: bool = False,
        angles_added: bool = False,
        sizes_only: bool = False,
        phase_only: bool = False,
        product: bool = False,
    ) -> list[complex]:
        h = s21 * s22 if product else s21 / (s22.conjugate() if angles_added else s22)
        h = abs(h) if sizes_only else h / abs(h) if phase_only else h
        h = h.conjugate() if angle_reversed else h
        return [(1 / h if drive_inverted else h) * (1 if sign else -1)]

    q.slips(
        null,
        angle_reversed="The size is right, and the angle reversed. Which angle is subtracted?",
        angles_added="This adds the two angles. What does dividing do to them?",
        sizes_only="The size is right. What phase makes the two waves cancel?",
        phase_only="The two waves are opposed here. Are they equally large?",
        product=r"This multiplies $S_{21}$ by $S_{22}$. Set $b_2 = 0$, and solve for $a_2/a_1$.",
    )
    q.hint(r"The wave that comes through must cancel the one that port 2 reflects.")
    q.step(r"$\rho_2 = S_{22} + S_{21}/h = 0$ gives $h = -S_{21}/S_{22} = <<drive:polar>>$.")


@problem("symmetric-device", "Two settings are enough")
def symmetric_device(q: Draft) -> None:
    reflection, through = _phasor(q, "s11", 0.15, 0.3), _phasor(q, "s21", 0.5, 0.7)
    drives = np.array([_phasor(q, "first", 0.7, 0.9), _phasor(q, "second", 1.1, 1.4)])
    rho1, rho2 = np.round(driven_ratios(np.where(np.eye(2), reflection, through), drives), 4)
    sums, products = rho1 + rho2, rho1 * rho2
    q.require(abs(sums[0] - sums[1]) > 0.6)
    f = q.between("f", 2e9, 4e9, step=1e8)
    phase_deg = np.angle(through, deg=True) % 360 - 360 * q.between("turns", 2, 4)
    delay = round(-(phase_deg + q.between("miss", -30, 30, step=5)) / (360 * f), 11)
    q.give(rho1=rho1, rho2=rho2, f=f, delay=delay)
    q.prompt(r"""
        A filter is reciprocal and symmetric: $S_{12} = S_{21}$ and $S_{22} = S_{11}$. At one
        unknown drive setting, $\rho_1 = <<rho1[0]>>$ and $\rho_2 = <<rho2[0]>>$. At another,
        $\rho_1 = <<rho1[1]>>$ and $\rho_2 = <<rho2[1]>>$. The frequency is
        <<f:GHz>>, where the phase of $S_{21}$ is roughly that of a delay of <<delay:ns>>.
        Find $S_{11}$ and $S_{21}$.
    """)
    s11 = (products[0] - products[1]) / (sums[0] - sums[1])
    square = (rho1[0] - s11) * (rho2[0] - s11)
    estimate = -360 * f * delay

    def nearer_root(square: complex) -> complex:
        root = np.sqrt(square)
        return root if np.cos(np.angle(root) - np.radians(estimate)) > 0 else -root

    s21 = nearer_root(square)
    q.answer(Gamma(), s11, part="s11")
    q.slip("sign", -s11)
    q.slip("average", sums.mean() / 2, "Averaging does not remove the transmitted waves.")

    def solved(
        one_reading: bool = False,
        sum_halved: bool = False,
        sums_subtracted: bool = False,
        one_setting: bool = False,
        one_port_average: bool = False,
        settings_mixed: bool = False,
        determinant: bool = False,
    ) -> complex:
        one, two = np.array([rho1, rho2]).T if settings_mixed else (rho1, rho2)
        factor = one if one_reading else one - two if sums_subtracted else one + two
        found = np.diff(one * two)[0] / np.diff(factor)[0] * (2 if sum_halved else 1)
        found = products[0] / sums[0] if one_setting else rho1.mean() if one_port_average else found
        return found * sums[0] - products[0] if determinant else found

    q.slips(
        solved,
        one_reading=r"Only $\rho_1$ multiplies $S_{11}$ here. What became of the other term?",
        sum_halved=r"This is twice too large. Collect the two terms in $S_{11}$ again.",
        sums_subtracted=r"This has $\rho_1 - \rho_2$. What sign has each in the linear equation?",
        one_setting=r"This drops $\Delta$. How can the second setting remove it?",
        one_port_average="Averaging does not remove the transmitted waves.",
        settings_mixed=r"This pairs readings of different settings. Which two share one $h$?",
        determinant=r"This looks like $\Delta$, the other unknown.",
    )
    q.slip(
        "first-setting",
        sums[0] / 2,
        "This averages one setting's readings. Do their transmitted waves cancel?",
        redraw=False,
    )
    q.answer(Gamma(), s21, part="s21")
    q.follows(lambda s11: nearer_root((rho1[0] - s11) * (rho2[0] - s11)))
    q.follows(lambda s11: nearer_root((rho1[1] - s11) * (rho2[1] - s11)))
    delta = s11**2 - square
    q.follows(lambda s11: nearer_root(s11**2 - delta))
    q.slip("other-root", -s21, "This is the other root. What phase does the delay give?")
    q.slip("product", square, r"This looks like $S_{12}S_{21}$. One step is left.")
    wrong_values(
        q,
        root_of_delta=(nearer_root(delta), r"This is a root of $\Delta$. Is that $S_{21}^2$?"),
        half_difference=((rho1[0] - rho2[0]) / 2, "This halves a difference. Is $h$ gone from it?"),
    )

    def transmission(
        other_root: bool = False,
        product: bool = False,
        determinant_sign: bool = False,
        determinant_only: bool = False,
        square_sign: bool = False,
        reflection_left_in: bool = False,
        unit_drive: bool = False,
        delay_phase: bool = False,
    ) -> complex:
        found = (0 if determinant_only else s11**2) + (delta if determinant_sign else -delta)
        found = products[0] if reflection_left_in else -found if square_sign else found
        found = rho2[0] - s11 if unit_drive else found if product else nearer_root(found)
        found = abs(found) * np.exp(1j * np.radians(estimate)) if delay_phase else found
        return -found if other_root else found

    q.slips(
        transmission,
        determinant_sign=r"This adds $\Delta$. Solve $\Delta = S_{11}^2 - S_{21}^2$ again.",
        determinant_only=r"This leaves $S_{11}^2$ out of $\Delta$.",
        square_sign=r"$S_{21}^2$ has the wrong sign. Solve $\Delta = S_{11}^2 - S_{21}^2$ again.",
        reflection_left_in=r"This is a root of $\rho_1\rho_2$. What else is in each reading?",
        unit_drive="This takes $h$ as 1. Which combination of the readings is free of $h$?",
        delay_phase="This has the delay's own phase, which is rough. What is it good for?",
    )
    q.hint(r"Put $S_{22} = S_{11}$ in the lesson's linear equation. How many unknowns remain?")
    q.step(r"Each setting gives $(\rho_1 + \rho_2)S_{11} - \Delta = \rho_1\rho_2$.")
    q.step(r"Subtract one from the other: $S_{11} = <<s11:polar>>$.")
    q.step(r"$S_{21}^2 = (\rho_1 - S_{11})(\rho_2 - S_{11}) = <<square:polar>>$.")
    q.step(
        r"The delay gives $-360^\circ f\tau = <<estimate:.0f deg>>$. Take the root nearer to it."
    )


@problem("known-drives", "When the drives are known")
def known_drives(q: Draft) -> None:
    q.prompt(r"""
        A two-port is driven from both ends, with the drive $h = a_2/a_1$. The six-ports read
        $\rho_1 = b_1/a_1$ and $\rho_2 = b_2/a_2$.

        Write `s_matrix(rho1, rho2, h)`. Each argument is an array of two complex numbers: the
        values of $\rho_1$, $\rho_2$ or $h$ at two different, known drive settings. Return the 2×2
        S-matrix. It must work for any device, an ideal isolator included.
    """)

    def s_matrix(rho1: Any, rho2: Any, h: Any) -> Any:
        a = np.array([np.ones(2), h])
        return (np.array([rho1, rho2]) * a) @ np.linalg.inv(a)

    amplifier = [[_phasor(q, "s11", 0.1, 0.6), 0.05j], [_phasor(q, "s21", 2, 4), 0.3 - 0.2j]]
    probes = [
        (*driven_ratios(np.array(s), np.array(h)), np.array(h))
        for s, h in ((amplifier, [0.8j, -1.2 + 0.3j]), ([[0, 0], [1j, 0]], [1 + 0j, -1]))
    ]
    q.answer(Function(probes, returns=Matrix((2, 2))), s_matrix)
    q.slip("transposed", lambda rho1, rho2, h: s_matrix(rho1, rho2, h).T)

    def fitted(
        transposed: bool = False,
        h_for_both: bool = False,
        drive_inverted: bool = False,
        reflections_swapped: bool = False,
        intercept_sign: bool = False,
        row_reversed: bool = False,
        difference_inverted: bool = False,
        assumed_reciprocal: bool = False,
        real_array: bool = False,
    ) -> Any:
        def attempt(rho1: Any, rho2: Any, h: Any) -> Any:
            h = 1 / h if drive_inverted else h
            x = h if h_for_both else 1 / h
            s12 = (rho1[0] - rho1[1]) / (h[0] - h[1])
            s21 = (rho2[0] - rho2[1]) / (1 / (h[0] - h[1]) if difference_inverted else x[0] - x[1])
            sign = 1 if intercept_sign else -1
            ends = rho1[0] + sign * s12 * h[0], rho2[0] + sign * s21 * x[0]
            s11, s22 = ends[::-1] if reflections_swapped else ends
            s21 = s12 if assumed_reciprocal else s21
            s = np.array([[s11, s12], [s22, s21] if row_reversed else [s21, s22]])
            s = s.real if real_array else s
            return s.T if transposed else s

        return attempt

    q.slips(
        fitted,
        h_for_both=r"This has $\rho_2$ linear in $h$. Which wave is $b_2$ divided by?",
        drive_inverted="This has $h$ and $1/h$ exchanged. Which way up is $h$?",
        reflections_swapped="$S_{11}$ and $S_{22}$ are swapped. Which port reads which?",
        intercept_sign="The transmissions are right. Add or subtract them, to leave a reflection?",
        row_reversed="The second row is back to front. Which comes first, slope or intercept?",
        difference_inverted="This has $1/(h_1 - h_2)$. Is that $1/h_1 - 1/h_2$?",
        assumed_reciprocal="This has $S_{21} = S_{12}$. Is that so for an isolator?",
        real_array="The imaginary parts are lost. Did you fill an array that holds real numbers?",
    )
    q.hint(r"$\rho_1$ is a straight line in $h$, and $\rho_2$ is one in $1/h$. Find their slopes.")
    q.step("""
        Each slope is a transmission, and each intercept a reflection:

        ```python
        def s_matrix(rho1, rho2, h):
            s12 = (rho1[0] - rho1[1]) / (h[0] - h[1])
            s21 = (rho2[0] - rho2[1]) / (1 / h[0] - 1 / h[1])
            return np.array([[rho1[0] - s12 * h[0], s12], [s21, rho2[0] - s21 / h[0]]])
        ```
    """)


def _own_bench(q: Draft, *, reciprocal: bool) -> tuple[DualSixPortBench, Any]:
    """Return a student's analyzer, with a cable on its device's port 2, and the shorts' offsets."""
    f = q.between("f_low", 2e9, 6e9, step=1e8) * np.linspace(1, 1.5, 21)
    seed = q.seed("bench")
    plain = DualSixPortBench.from_seed(seed, f=f, reciprocal=reciprocal)
    cable = np.exp(-2j * np.pi * q.between("cable", 1, 2, step=0.01) * f / f[0])
    ends = np.stack([np.ones(len(f)), cable], axis=-1)
    offsets = np.round(SPEED_OF_LIGHT / f[-1] * np.arange(5) / 11, 5)
    bench = DualSixPortBench(
        plain.six_ports,
        plain.s * ends[:, :, None] * ends[:, None, :],
        f,
        drives=plain.drives,
        gamma_source=plain.gamma_source,
        standards=np.insert(short_reflection(offsets, SPEED_OF_LIGHT / f[:, None]), 0, 0, axis=1),
        noise=0.0005,
        seed=seed,
    )
    return bench, offsets


def _only_transmission_differs(sweep: Any, s: Any, tol: float) -> bool:
    if sweep.s.shape != s.shape:
        return False
    error = abs(sweep.s - s)
    return bool(error.diagonal(axis1=1, axis2=2).max() < tol < error.max())


@problem("capstone", "Capstone: the sealed box", points=4)
def capstone(q: Draft) -> None:
    bench, offsets = _own_bench(q, reciprocal=True)
    f, s = bench.f, bench.s
    phase_deg = int(45 * round(np.angle(s[0, 1, 0], deg=True) / 45))
    f_low, f_high, offsets_mm = f[0], f[-1], offsets * 1e3
    q.give(f=f, offsets=offsets, phase_deg=phase_deg)
    q.prompt(r"""
        This simulated analyzer is yours alone: two imperfect six-ports with 0.05% noise, six
        unknown drive settings, and 21 frequencies from <<f_low:GHz>> to <<f_high:GHz>>.

        - `p.bench.read_standards(port)`, for port 1 or 2, gives that six-port's powers for a match
          and then five shorts in air line, offset by <<offsets_mm>> mm. The axes are frequency,
          standard and detector.
        - `p.bench.read_device()` gives both six-ports' powers for a sealed, reciprocal box. The
          axes of each are frequency, setting and detector.

        At the lowest frequency, the phase of $S_{21}$ is within 45° of <<phase_deg:deg>>. Measure
        the box, save it as an `.s2p` file for 50 Ω, and check that file. Every S-parameter must be
        within 0.02 of the truth. (`p.given.offsets` is in meters.)
    """)
    q.bench(read_standards=bench.read_standards, read_device=bench.read_device)
    q.answer(Sweep(tol=0.02), {"f": f, "s": s})
    through = np.array([[False, True], [True, False]])
    product = (s[:, 0, 1] * s[:, 1, 0])[:, None, None]

    def near(sweep: Any, wanted: Any) -> bool:
        """Whether the sweep is `wanted`, but for the sign of its transmission."""
        if sweep.s.shape != s.shape:
            return False
        flipped = np.where(through, -sweep.s, sweep.s)
        return bool(np.minimum(abs(sweep.s - wanted), abs(flipped - wanted)).max() < 0.02)

    q.slip(
        "root-sign",
        {"f": f, "s": np.where(through, np.sqrt(product), s)},
        r"All is right but the sign of $S_{21}$, at some or all frequencies. Plot its phase. Does "
        "it start where it should, and does it jump?",
        when=lambda sweep: near(sweep, s),
    )
    q.slip(
        "product",
        {"f": f, "s": np.where(through, product, s)},
        r"The reflections are right, but the transmission looks like $S_{12}S_{21}$.",
    )
    q.slip(
        "wrong-way",
        {"f": f, "s": s.conj()},
        "This is the mirror image of the box. Which way does an offset turn a short?",
        when=lambda sweep: near(sweep, s.conj()),
    )
    q.slip(
        "ports-swapped",
        {"f": f, "s": s[:, ::-1, ::-1]},
        r"The box is back to front. In the linear equation, which reading multiplies $S_{11}$?",
        when=lambda sweep: near(sweep, s[:, ::-1, ::-1]),
    )
    q.slip(
        "opens-for-shorts",
        {"f": f, "s": -s},
        r"The reflections have the wrong sign. What is a short's $\Gamma$?",
        when=lambda sweep: near(sweep, -s),
        redraw=False,
    )
    q.slip(
        "transmission",
        {"f": f, "s": np.where(through, abs(s), s)},
        r"The reflections are right, so the six-ports are sound. Check the root of $S_{12}S_{21}$.",
        when=lambda sweep: _only_transmission_differs(sweep, s, 0.02),
        redraw=False,
    )
    q.hint("Make the standards an array of 21 frequencies by 6 loads, and calibrate each six-port.")
    q.hint(r"Measure $\rho_1$ and $\rho_2$, each with its own six-port, and fit them.")
    q.hint(
        r"Unwrap the phase of $S_{12}S_{21}$, halve it, and compare its start with the estimate."
    )
    q.step(r"The standards are $0$ and $-e^{-j4\pi f\ell/c}$. Calibrate both six-ports with them.")
    q.step(r"Turn the box's powers into $\rho_1$ and $\rho_2$, and call `measure.dual_six_port`.")
    q.step(
        r"Halve the unwrapped phase of the product. Add 180° if it starts far from "
        r"<<phase_deg:deg>>."
    )
    q.step("Pass that phase to `reciprocal_s`, make a `skrf.Network`, and save it.")


@problem("one-way-box", "A box that is not reciprocal", points=2)
def one_way_box(q: Draft) -> None:
    bench, _ = _own_bench(q, reciprocal=False)
    f, s = bench.f, bench.s
    q.give(f=f, standards=bench.standards, lines=bench.lines)
    q.prompt(r"""
        Here is a second analyzer, with repeatable settings, and a box with a ferrite in it.
        `read_standards(port)` and `read_device()` work as before, and this time the standards'
        reflections are given. `p.bench.read_lines()` gives both six-ports' powers for four matched
        lines, whose transmissions are `lines`. Find the whole S-matrix within 0.03, and check a
        file or a `skrf.Network`. (This uses the lesson's "Going further".)
    """)
    q.bench(
        read_standards=bench.read_standards,
        read_lines=bench.read_lines,
        read_device=bench.read_device,
    )
    q.answer(Sweep(tol=0.03), {"f": f, "s": s})
    q.slip("transposed", {"f": f, "s": s.swapaxes(1, 2)})
    root = np.sqrt(s[:, 0, 1] * s[:, 1, 0])[:, None, None]
    q.slip(
        "assumed-reciprocal",
        {"f": f, "s": np.where(np.eye(2), s, root)},
        r"This has $S_{12} = S_{21}$. What must you know to tell them apart?",
        when=lambda sweep: (
            sweep.s.shape == s.shape and np.allclose(sweep.s, sweep.s.swapaxes(1, 2))
        ),
    )
    q.slip(
        "ports-swapped",
        {"f": f, "s": s[:, ::-1, ::-1]},
        "The box is back to front. Which six-port's powers come first?",
        redraw=False,
    )
    q.slip(
        "transmission",
        {"f": f, "s": np.where(np.eye(2), s, abs(s))},
        "The reflections are right, so the six-ports are sound. How do the lines give each $h$?",
        when=lambda sweep: _only_transmission_differs(sweep, s, 0.03),
        redraw=False,
    )
    q.hint("This analyzer has flaws of its own, so calibrate its six-ports afresh.")
    q.hint("The lines calibrate the drive: see `measure.DriveCalibration`.")
    q.step(r"Calibrate both six-ports, and measure $\rho_1$ and $\rho_2$ for the lines.")
    q.step("`measure.DriveCalibration.fit` finds each setting's constants; its `s` gives S.")


@problem("why-only-the-product", "Why only the product?")
def why_only_the_product(q: Draft) -> None:
    q.prompt(r"""
        A classmate hopes to separate $S_{12}$ from $S_{21}$ by using a hundred unknown drive
        settings in place of three. Show that this cannot work. What do the extra settings buy?
    """)
    q.answer(
        Explain(),
        "Multiply S12 by any constant, and divide S21 and every drive by it. No reading changes, "
        "so with unknown drives only the product can be found. Extra settings average the noise, "
        "and their misfit shows whether the two calibrations are sound.",
    )
    q.hint("Find a different device and different drives that give the very same readings.")
    q.step(r"The readings contain only the combinations $S_{12}h$ and $S_{21}/h$.")
