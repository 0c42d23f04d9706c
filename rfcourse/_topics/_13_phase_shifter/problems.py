"""Schiffman's phase shifter."""

import math
from typing import Any

import numpy as np

from rfcourse.homework.authoring import Angle, Design, Draft, Dragged, Function, Real, problem
from rfcourse.lines import (
    CoupledStripline,
    PhaseShifter,
    Schiffman,
    Stripline,
    c_section_delay,
    c_section_phase_deg,
)
from rfcourse.networks import return_loss_db

from .._11_coupled_lines.strip_faults import (
    impedance_fault,
    is_near,
    length_fault,
    likely_cause,
    remarks,
)
from ..drafting import wrong_values


@problem("plain-lines", "How far will a cable get you?")
def plain_lines(q: Draft) -> None:
    shift_deg, tolerance_deg = q.between("shift", 30, 150, step=5), q.between("tolerance", 2, 8)
    f0 = q.between("f0", 1e9, 6e9, step=0.1e9)
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg, f0=f0)
    q.prompt(r"""
        Two plain cables differ in phase by <<shift_deg:deg>> at <<f0:GHz>>. How wide, in
        megahertz, is the band in which that difference is right within ±<<tolerance_deg:deg>>?
    """)
    half = f0 * tolerance_deg / shift_deg
    q.answer(Real("MHz"), 2 * half)
    q.slip("one-side", half, "This is the distance to one edge. The band has two.")
    q.slip(
        "share-of-a-turn",
        2 * f0 * tolerance_deg / 360,
        "This compares the tolerance with a whole turn. Which angle grows with frequency?",
    )

    def width(
        one_side: bool = False, share_of_a_turn: bool = False, share_of_a_half_turn: bool = False,
        always_90: bool = False, whole_line: bool = False, percent: bool = False,
        ratio_inverted: bool = False,
    ) -> float:  # fmt: skip
        angle = (
            360
            if share_of_a_turn
            else 180
            if share_of_a_half_turn
            else 90
            if always_90
            else shift_deg
        )
        share = tolerance_deg / (100 if percent else 180 + shift_deg if whole_line else angle)
        return (1 if one_side else 2) * f0 * (1 / share if ratio_inverted else share)

    grows = "Which angle grows in proportion to frequency?"
    q.slips(
        width,
        share_of_a_half_turn=f"This compares the tolerance with 180°. {grows}",
        always_90=f"This compares the tolerance with 90°. {grows}",
        whole_line="This adds 180° to the shift, as for a C-section. Is there one here?",
        percent="This reads the tolerance as a percentage. What share of the shift is it?",
        ratio_inverted="This has shift over tolerance. Should a tighter limit widen the band?",
    )
    wrong_values(
        q,
        upper_edge=(f0 + half, "This is the band's upper edge. How far is it from the lower?"),
        lower_edge=(f0 - half, "This is the band's lower edge. How far is it from the upper?"),
    )
    q.hint("The difference is proportional to frequency.")
    q.step(
        r"$\Delta\varphi = <<shift_deg:deg>> \times f/f_0$ reaches a limit <<half:MHz>> to each "
        r"side."
    )


@problem("c-section", "Lag and delay of a C-section")
def c_section(q: Draft) -> None:
    rho, f0 = q.between("rho", 2, 5, step=0.1), q.between("f0", 1e9, 4e9, step=0.5e9)
    f = round(f0 * q.between("part", 1.15, 1.6, step=0.01), -6)
    q.give(rho=rho, f0=f0, f=f)
    q.prompt(r"""
        A matched C-section with $\rho = Z_e/Z_o = <<rho>>$ is a quarter wave long at <<f0:GHz>>.
        Find its phase lag, between 0° and 360°, and its group delay at <<f:GHz>>.
    """)
    theta = 90 * f / f0
    lag, delay = c_section_phase_deg(theta, rho), c_section_delay(theta, rho, f0)
    q.answer(Angle(period=None), lag, part="lag_deg")
    q.slip(
        "a-turn-short",
        lag - 360,
        "A lag keeps growing with frequency, but `arctan` jumps back at θ = 90°. Add a turn.",
    )
    q.slip(
        "folded-back",
        360 - lag,
        "Above $f_0$ the lag is past 180°. Has an inverse function folded it back, or is this "
        "the angle of $S_{21}$?",
    )
    q.slip(
        "no-root", c_section_phase_deg(theta, rho**2), r"This divides by $\rho$, not by its root."
    )
    q.slip("no-coupling", 2 * theta, "This is the lag of an uncoupled fold.")

    def angle(ratio_inverted: bool, half_wave: bool, degrees_for_radians: bool) -> float:
        degrees = 90 * f0 / f if ratio_inverted else 2 * theta if half_wave else theta
        return degrees if degrees_for_radians else math.radians(degrees)

    def lags(
        a_turn_short: bool = False, folded_back: bool = False, no_root: bool = False,
        root_multiplied: bool = False, half_angle: bool = False, half_turn_added: bool = False,
        ratio_inverted: bool = False, half_wave: bool = False, degrees_for_radians: bool = False,
    ) -> float:  # fmt: skip
        x = angle(ratio_inverted, half_wave, degrees_for_radians)
        scale = rho if no_root else math.sqrt(rho)
        tangent = math.tan(x) * scale if root_multiplied else math.tan(x) / scale
        whole = 2 * math.degrees(math.atan(tangent)) % 360
        whole -= 360 if a_turn_short else 180 if half_turn_added else 0
        whole = 360 - whole if folded_back else whole
        return whole / 2 if half_angle else whole

    angles = {
        "ratio_inverted": r"This has $f_0/f$ in $\theta$. Does $\theta$ fall as $f$ rises?",
        "half_wave": r"This takes $\theta$ as 180° at $f_0$. It is the length of *one* strip.",
    }
    q.slips(
        lags,
        **angles,
        root_multiplied=r"This multiplies $\tan\theta$ by $\sqrt\rho$. Should it not divide?",
        half_angle=r"This is $\varphi/2$, the angle whose tangent you found. What is left to do?",
        half_turn_added=r"This is 180° short. Does `arctan` jump in $\varphi$, or in $\varphi/2$?",
    )
    wrong_values(
        q,
        at_center=(180, r"This is the lag at $f_0$. What is $\theta$ at this frequency?"),
        one_strip=(theta, r"This is $\theta$, the length of one strip. What lag does it give?"),
    )
    q.answer(Real("ps"), delay, part="delay")
    q.slip("at-center", c_section_delay(90, rho, f0), "This is the delay at $f_0$, its peak.")
    q.slip(
        "phase-delay",
        lag / (360 * f),
        r"This is $\varphi/\omega$. Group delay is the slope, $d\varphi/d\omega$.",
    )

    def delays(
        no_root: bool = False, no_root_above: bool = False, root_below: bool = False,
        sine_for_cosine: bool = False, f_for_center: bool = False, over_omega: bool = False,
        whole_period: bool = False, ratio_inverted: bool = False, half_wave: bool = False,
        degrees_for_radians: bool = False,
    ) -> float:  # fmt: skip
        x = angle(ratio_inverted, half_wave, degrees_for_radians)
        cosine = math.sin(x) if sine_for_cosine else math.cos(x)
        above = rho if no_root or no_root_above else math.sqrt(rho)
        below = rho**2 if no_root else math.sqrt(rho) if root_below else rho
        slope = 2 * above / (1 + (below - 1) * cosine**2)
        return (
            slope
            / (2 * math.pi if over_omega else 1 if whole_period else 4)
            / (f if f_for_center else f0)
        )

    chain = r"What is $d\theta/d\omega$, if $\theta = \pi/2$ at $f_0$?"
    q.slips(
        delays,
        **angles,
        no_root=r"This has $\rho$ in place of $\sqrt\rho$ throughout. What divides $\tan\theta$?",
        no_root_above=r"This has $2\rho$ on top of the slope. What is the slope at $f_0$?",
        root_below=r"This has $\sqrt\rho$ beside $\cos^2\theta$. Is it not squared there?",
        sine_for_cosine="This has sine and cosine changing places. Where should the delay peak?",
        f_for_center=f"This divides the slope by $4f$. {chain}",
        over_omega=rf"This divides the slope by $\omega_0$. {chain}",
        whole_period=f"This divides the slope by $f_0$ alone. {chain}",
    )
    wrong_values(
        q,
        no_coupling=(
            0.5 / f0,
            r"This is the delay of an uncoupled fold. What does $\rho$ do to the slope?",
        ),
    )
    q.hint(r"Find $\theta$ first. It is past 90°, so mind the quadrant.")
    slope = 4 * f0 * delay
    q.step(
        r"$\theta = <<theta:deg>>$, and $\tan(\varphi/2) = \tan\theta/\sqrt\rho$ gives <<lag:deg>>."
    )
    q.step(r"$d\varphi/d\theta = <<slope>>$. Divide by $4f_0$ for $\tau = <<delay:ps>>$.")


@problem("spare-section", "A C-section from the drawer")
def spare_section(q: Draft) -> None:
    z_even = q.between("even", 60, 95, step=0.5)
    z_odd = round(2500 / z_even, 2)
    length = q.between("length", 8e-3, 40e-3, step=0.5e-3)
    q.give(z_even=z_even, z_odd=z_odd, length=length)
    q.prompt(r"""
        You find a stripline C-section with $Z_e = <<z_even:ohm>>$, $Z_o = <<z_odd:ohm>>$ and
        strips <<length:mm>> long. For which phase shift is it the maximally flat design? How
        long must the reference line be, in the same dielectric?
    """)
    rho = z_even / z_odd
    shift = 180 * (math.sqrt(rho) - 1)
    reference = length * (2 + shift / 90)
    q.answer(Angle(period=None), shift, part="shift_deg")
    q.slip("no-root", 180 * (rho - 1), r"This uses $\rho$ where the slope has $\sqrt\rho$.")
    q.slip(
        "whole-line",
        180 + shift,
        "This is the reference line's whole lag. What does the C-section take off it?",
    )

    def flat_for(
        no_root: bool = False, whole_line: bool = False, ratio_inverted: bool = False,
        quarter_turn: bool = False, slope_for_root: bool = False, one_way: bool = False,
    ) -> float:  # fmt: skip
        root = rho if no_root else math.sqrt(rho)
        root = 1 / root if ratio_inverted else 2 * root if slope_for_root else root
        return (90 if quarter_turn else 180) * (root - (0 if whole_line else 0.5 if one_way else 1))

    q.slips(
        flat_for,
        ratio_inverted=r"This has $\rho = Z_o/Z_e$. Which mode's impedance goes on top?",
        quarter_turn=r"This is half the shift, as if $K$ were $\sqrt\rho + 1$. What is the slope?",
        slope_for_root=r"This has $2\sqrt\rho$ for $\sqrt\rho$. What shift would $\rho = 1$ give?",
        one_way="This takes only 90° off the reference line's lag. How much does the fold lag?",
    )
    wrong_values(
        q,
        always_90=(90, r"This is the lesson's example, which has $\rho = 2.25$. What is yours?"),
        k_for_root=(
            180 * (rho - 1) / (rho + 1),
            r"This is $180^\circ k$. What does the flat design ask of $\sqrt\rho$?",
        ),
    )
    q.answer(Real("mm"), reference, part="line_length")
    q.slip(
        "shift-only",
        reference - 2 * length,
        "This gives just the shift. The line must make up the C-section's own lag too.",
    )
    q.slip(
        "one-way",
        reference - length,
        "This allows 90° for the C-section. The wave goes out and back.",
    )
    measure = "How many degrees is the line at $f_0$, and how many are the strips?"
    wrong_values(
        q,
        no_root=(
            2 * rho * length,
            r"This has $K = 2\rho$. What is the C-section's slope at $f_0$?",
        ),
        strips_as_half_wave=(reference / 2, f"This counts the strips' length as 180°. {measure}"),
        fold_as_quarter_wave=(2 * reference, f"This counts both strips as the 90°. {measure}"),
        no_shift=(2 * length, f"This only makes up the C-section's own lag. {measure}"),
        always_90=(3 * length, f"This has $K = 3$, which is for a shift of 90°. {measure}"),
        line_leads=(4 * length - reference, "This takes the shift off the line. Which path lags?"),
    )
    q.follows(lambda shift_deg: length * (2 + shift_deg / 90))
    q.hint(r"Flat means equal slopes at $f_0$. The strips' length is what 90° measures there.")
    q.step(r"$\rho = <<rho>>$, so $\Delta\varphi_0 = 180^\circ(\sqrt\rho - 1) = <<shift:deg>>$.")
    q.step(r"The line is $K = 2\sqrt\rho$ times as long as the strips: <<reference:mm>>.")


@problem("widest-band", "Stretch the band")
def widest_band(q: Draft) -> None:
    shift_deg = q.between("shift", 30, 170, step=2.5)
    tolerance_deg = q.between("tolerance", 1.5, 6, step=0.25)
    q.require(shift_deg != 90)
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg)
    q.explorer(
        "phase_shifter",
        shift_deg=shift_deg,
        tolerance_deg=tolerance_deg,
        rho=1.2,
        panels=["paths", "difference"],
        handles=["rho"],
        controls=["rho"],
        readouts=[],
        explain=False,
    )
    q.prompt(r"""
        Drag the coupling to get the widest unbroken band in which the shift is
        <<shift_deg:deg>> ± <<tolerance_deg:deg>>. Come within 4% of the best band ratio.
    """)
    best, flat = Schiffman.equal_ripple(shift_deg, tolerance_deg), Schiffman.flat(shift_deg)

    def judge(rho: float) -> tuple[bool, str]:
        band = Schiffman(shift_deg, rho).band(tolerance_deg)
        ratio = band.ratio if band else 1.0
        return ratio >= 0.96 * best.band_ratio, q.text("Your band is <<ratio:.2f>>:1.")

    rho = math.floor(100 * best.rho - 0.2) / 100
    q.answer(Design(judge, form=Dragged(rho=Real())), rho)
    q.slip(
        "flat",
        flat.rho,
        "This is the flattest curve, and it leaves the tolerance unused.",
        when=lambda rho: abs(rho / flat.rho - 1) < 0.03,
    )
    q.slip(
        "peaks-outside",
        1.03 * best.rho,
        "The peaks break the tolerance, and cut the band. Ease off.",
        when=lambda rho: rho > best.rho,
    )
    q.slip(
        "too-loose",
        0.9 * flat.rho,
        "No peak reaches the limits yet, so some tolerance is unused. What does more coupling do?",
        when=lambda rho: rho < best.rho,
        redraw=False,
    )
    q.hint("The curve may wander anywhere in the shaded strip.")
    q.step(r"The peaks touch the limits at $\rho = <<best.rho>>$, for <<best.band_ratio:.2f>>:1.")


def _ripple(shift_deg: float, rho: float) -> float:
    return Schiffman(shift_deg, rho).ripple_deg


@problem("ripple", "The ripple of any design")
def ripple(q: Draft) -> None:
    q.prompt(r"""
        Write `ripple_deg(shift_deg, rho)`: the size, in degrees, of the peaks of a Schiffman
        shifter's phase error, where `rho` is $Z_e/Z_o$. Return 0 if the coupling is too weak to
        make any peaks.
    """)
    probes = [(90, 3.0), (90, 2.5), (45, 2.0), (180, 5.0), (90, 2.0), (180, 3.0)]
    q.answer(Function(probes, returns=Real(rel=1e-3, tol=1e-4)), _ripple)
    q.slip("radians-for-degrees", lambda shift, rho: math.radians(_ripple(shift, rho)))
    q.slip(
        "peak-to-peak",
        lambda shift, rho: 2 * _ripple(shift, rho),
        "This is from peak to peak. Measure from the wanted shift.",
    )
    q.slip("always-90", lambda shift, rho: _ripple(90, rho), "This has $K = 3$ for every shift.")
    q.slip(
        "sign",
        lambda shift, rho: -_ripple(shift, rho),
        "The error at $+x_m$ is negative. Return its size.",
    )
    wrong_values(
        q,
        rho_squared=(
            lambda shift, rho: _ripple(shift, rho**2),
            r"This has $\rho$ in place of $\sqrt\rho$ throughout. What divides $\tan\theta$?",
        ),
        whole_range=(
            lambda shift, rho: shift,
            r"This is the whole shift, which is the error at $\theta = 0$. Is that a peak?",
        ),
        shift_included=(
            lambda shift, rho: shift + _ripple(shift, rho),
            "This is the phase difference at the peak. How far is it from the wanted shift?",
        ),
    )

    def written(
        peak_to_peak: bool = False, radians_for_degrees: bool = False, weak_coupling: bool = False,
        no_root: bool = False, sine_squared: bool = False, one_way: bool = False,
        place_for_size: bool = False, mixed_units: bool = False, half_angle: bool = False,
        root_divides: bool = False,
    ) -> Any:  # fmt: skip
        def ripple_deg(shift_deg: float, rho: float) -> Any:
            k, root = (1 if one_way else 2) + shift_deg / 90, rho if no_root else math.sqrt(rho)
            square = (2 * root / k - 1) / (rho - 1)
            if square <= 0 and not weak_coupling:
                return 0
            x = math.asin(square if sine_squared else math.sqrt(square))
            lag = (1 if half_angle else 2) * math.atan(
                math.tan(x) * (1 / root if root_divides else root)
            )
            size = x if place_for_size else k * x - (math.radians(lag) if mixed_units else lag)
            size = 2 * abs(size) if peak_to_peak else abs(size)
            return size if radians_for_degrees else math.degrees(size)

        return ripple_deg

    q.slips(
        written,
        weak_coupling=r"This fails when the coupling is weak. What if $\sin^2x_m$ is negative?",
        no_root=r"This uses $\rho$ where the formulas have $\sqrt\rho$.",
        sine_squared=r"This takes the arcsine of $\sin^2x_m$. What must come first?",
        one_way="This allows 90° for the C-section in $K$. How much does it lag at $f_0$?",
        place_for_size="This is $x_m$, the place of the peak. What is the error there?",
        mixed_units="This takes radians from degrees. Which unit does `arctan` return?",
        half_angle=r"This has the arctangent once. Is that $\varphi$, or $\varphi/2$?",
        root_divides=r"This divides $\tan x$ by $\sqrt\rho$. What changes from $\theta$ to $x$?",
    )
    q.hint("Find $K$, then the place $x_m$ where the two slopes agree, then the error there.")
    q.step("""
        ```python
        def ripple_deg(shift_deg, rho):
            k, root = 2 + shift_deg / 90, np.sqrt(rho)
            if 2 * root <= k:
                return 0.0
            x = np.arcsin(np.sqrt((2 * root / k - 1) / (rho - 1)))
            return np.degrees(2 * np.arctan(root * np.tan(x)) - k * x)
        ```
    """)


@problem("build-it", "A shifter to order", points=3)
def build_it(q: Draft) -> None:
    shift_deg = q.pick("shift", [30, 45, 60, 67.5, 75, 90])
    f_low = q.between("f_low", 0.8e9, 4e9, step=0.1e9)
    f_high = round(f_low * q.between("ratio", 1.7, 2.2, step=0.05), -7)
    eps_r, height = q.pick("eps_r", [3.0, 3.5, 4.4, 6.15]), q.pick("height", [3.2e-3, 5e-3])
    f0, z0 = (f_low + f_high) / 2, q.pick("z0", [60, 70, 75])
    best = Schiffman.for_band(shift_deg, f_high / f_low, z0=z0)
    tolerance_deg = math.ceil(12 * best.ripple_deg + 2) / 10
    q.give(shift_deg=shift_deg, tolerance_deg=tolerance_deg, f_low=f_low, f_high=f_high)
    q.give(eps_r=eps_r, height=height, z0=z0)
    q.prompt(r"""
        A customer wants <<shift_deg:deg>> ± <<tolerance_deg:deg>> from <<f_low:GHz>> to
        <<f_high:GHz>>, with a return loss of at least 25 dB on both paths. All four ports are
        <<z0:ohm>>. The board is stripline with $\varepsilon_r = <<eps_r>>$ and <<height:mm>>
        between the grounds. Give the C-section's `width`, `gap` and `length`, and the reference
        line's `line_width` and `line_length`. The reference must be the path that lags. Your
        dimensions will be simulated.
    """)

    def judge(design: Any) -> tuple[bool, str]:
        if design.length < 1e-4:
            return False, "These strips are far too short."
        strips = CoupledStripline(design.width, design.gap, eps_r, height)
        line = Stripline(design.line_width, eps_r, height)
        pair, angle = strips.pair(f0, design.length), line.theta_deg(f0, design.line_length)
        built = PhaseShifter(shift_deg, pair, angle, z0=z0, z_reference=line.z0)
        error = built.worst_error_deg(f_low / f0, f_high / f0)
        s = built.s(np.linspace(f_low, f_high, 21) / f0)
        match = min(return_loss_db(s[:, [0, 2], [0, 2]]).min(), 99)
        low, middle, high = built.difference_deg(np.array([f_low, f0, f_high]) / f0)
        remark = q.text(
            "The shift is <<low:.1f deg>>, <<middle:.1f deg>> and <<high:.1f deg>> at the bottom, "
            "middle and top of the band. The worst error is <<error:.2f deg>>, and the return "
            "loss is at least <<match:.1f dB>>."
        )
        if error <= tolerance_deg and match >= 25:
            return True, remark
        long = length_fault(strips, design.length, f_low, f_high)
        faults = [long, impedance_fault(strips, z0)]
        if not is_near(line.z0, z0):
            faults.append(q.text("The reference line is <<line.z0:ohm>>. What do its ports need?"))
        if abs(angle - line_deg) > 0.5:
            causes = {
                180 - shift_deg: "That makes it the path that leads.",
                180: "That only makes up the C-section's own lag.",
                270: "That is the line for a shift of 90°.",
                90 + shift_deg: "That allows 90° for the fold, whose wave goes out and back.",
            }
            faults += [
                q.text("At the band's center the line is <<angle:deg>> long."),
                likely_cause(angle, causes),
            ]
        if not any(faults) and not is_near(pair.rho, best.rho):
            causes = {
                best.rho**2: r"That looks like $Z_e = \rho Z_0$, with no root.",
                math.sqrt(best.rho): r"That looks like a root of $\rho$ taken twice.",
            }
            than = "tighter" if pair.rho > best.rho else "looser"
            faults += [
                q.text(r"With $\rho = <<pair.rho>>$ the coupling is <<than>> than the band wants."),
                likely_cause(pair.rho, causes),
            ]
        return False, remarks(remark, *faults)

    def built_rho(design: Any) -> float:
        return CoupledStripline(design.width, design.gap, eps_r, height).pair(f0, design.length).rho

    def sizes(design: Schiffman, center: float, line_deg: float) -> dict[str, float]:
        strips = CoupledStripline.design(design.pair.z_even, design.pair.z_odd, eps_r, height)
        line = Stripline.design(design.z0, eps_r, height)
        fold = {"width": strips.width, "gap": strips.gap, "length": strips.length(center)}
        return fold | {"line_width": line.width, "line_length": line.length(center, line_deg)}

    line_deg = 180 + shift_deg
    right = sizes(best, f0, line_deg)
    q.answer(Design(judge, form=dict.fromkeys(right, Real("mm", figures=4))), right)
    q.slip(
        "in-meters",
        {name: size / 1000 for name, size in right.items()},
        "These look like meters, which the library gives. A bare number here is in millimeters.",
        when=lambda design: design.length < 1e-4,
    )
    q.slip(
        "fifty-ohms",
        sizes(Schiffman(shift_deg, best.rho), f0, line_deg),
        r"This is a design for 50 Ω ports. Keep its $\rho$, but what must $Z_eZ_o$ be?",
        when=lambda design: (
            not impedance_fault(CoupledStripline(design.width, design.gap, eps_r, height), 50)
        ),
    )
    q.slip(
        "flat",
        sizes(Schiffman.flat(shift_deg, z0=z0), f0, line_deg),
        "This is the maximally flat design. Which one is wider?",
        when=lambda design: is_near(built_rho(design), (1 + shift_deg / 180) ** 2),
    )
    q.slip(
        "geometric-center",
        sizes(best, math.sqrt(f_low * f_high), line_deg),
        "This centers on the geometric mean. The error is antisymmetric in frequency itself.",
        when=lambda design: is_near(
            design.length * math.sqrt(f_low * f_high), right["length"] * f0
        ),
    )
    q.slip(
        "shift-only",
        sizes(best, f0, shift_deg),
        "The reference line must make up the C-section's 180° too.",
        when=lambda design: is_near(design.line_length / design.length, shift_deg / 90),
    )
    q.slip(
        "free-space-wavelength",
        sizes(best, f0 / math.sqrt(eps_r), line_deg),
        "Both lengths look worked from the wavelength in free space.",
    )
    q.hint(r"Find $f_0$ and the band ratio. Then choose $\rho$, which gives $Z_e$ and $Z_o$.")
    q.hint("`lines.CoupledStripline.design` and `lines.Stripline.design` give sizes in meters.")
    q.step(r"$f_0$ is the middle of the band, <<f0:GHz>>.")
    q.step(r"""
        The equal-ripple design has $\rho = <<best.rho>>$ and errs by <<best.ripple_deg:.2f deg>>.
        It needs $Z_e = <<best.pair.z_even:ohm>>$ and $Z_o = <<best.pair.z_odd:ohm>>$.
    """)
    q.step(r"At $f_0$ the strips are 90° long, and the <<z0:ohm>> line is <<line_deg:deg>> long.")
