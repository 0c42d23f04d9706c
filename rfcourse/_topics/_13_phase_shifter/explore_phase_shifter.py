"""Schiffman's phase shifter: a C-section beside a plain line."""

import math
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Axis,
    Button,
    Caption,
    Choice,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Label,
    Mark,
    Panel,
    Readout,
    Real,
    Rectangle,
    Scene,
    Track,
    fmt,
    plot,
    write_fresh,
)
from rfcourse.lines import Band, Schiffman, c_section_phase_deg
from rfcourse.networks import return_loss_db, to_network

from .._10_image_parameters.strips import in_two_rows
from .board import (
    MOST_RHO,
    MOST_TRIM_DEG,
    Board,
    board,
    kept,
    paths,
    remark,
    section_view,
    size,
)

_SWEEP = np.linspace(0, 2, 81)
_VIEW = (0.3, 1.7)
_CLOSE = np.linspace(*_VIEW, 101)
_FREQUENCY = "frequency f/f_{0}"
#: Where the coupling's handle sits on the curve of Δφ, and the C-section's lag there for each ρ.
_GRIP = 0.8
#: The axis of Δφ always holds the curve at these frequencies.
_HELD = np.array([_GRIP, 1, 2 - _GRIP])
_HELD_AND_CLOSE = np.append(_HELD, _CLOSE)
#: These handles move by notches, since a step of one pixel would be lost in rounding.
_RHOS = np.arange(100, 100 * MOST_RHO + 1) / 100
_CURSORS, _TOLERANCES = np.arange(30, 171) / 100, np.arange(1, 151) / 10
_GRIP_LAGS = c_section_phase_deg(90 * _GRIP, _RHOS)
_UNIT_CIRCLE = Curve(np.exp(2j * np.pi * np.linspace(0, 1, 49)), "grid", width=1)


def _designs() -> dict[str, dict[str, float]]:
    found = {}
    for shift in (45, 90, 180):
        rhos = {
            "plain lines": 1.0,
            "flat": Schiffman.flat(shift).rho,
            # Rounded down, so that the peaks stay inside the tolerance.
            "equal ripple": math.floor(100 * Schiffman.equal_ripple(shift, 2).rho) / 100,
        }
        for name, rho in rhos.items():
            values = {"shift_deg": shift, "rho": rho, "trim_deg": 0, "tolerance_deg": 2}
            found[f"{name} {shift}"] = values
    return found


class PhaseShifter(Explorer):
    """Two paths whose outputs keep one phase difference over a wide band, all in 50 Ω.

    Drag the coupling, the reference line's end, the tolerance and the frequency. The panel
    "delay" shows when asked for, and "match" in microstrip too. `save("name.s4p")` writes the
    design as a Touchstone file, `export()` does so under a fresh name, and `network()` returns it.
    """

    panel_names = ("paths", "cross-section", "phasors", "phase", "difference", "delay", "match")
    optional_panels = ("delay", "match")
    handle_names = ("rho", "trim_deg", "tolerance_deg", "f_over_f0")
    presets = _designs()
    extra_controls = {"export": Button("Export as Touchstone")}  # noqa: RUF012 (a ClassVar)
    #: What the last press of the button did. It shows until the next change.
    examples = (
        {"medium": "microstrip", "rho": 2.25},
        {"panels": ["delay", "difference"], "preset": "equal ripple 90"},
    )

    shift_deg = Real(90, 10, 180, "Shift (°)", "The phase difference wanted.", step=2.5)
    rho = Real(3, 1, MOST_RHO, "Coupling ρ", "The C-section's Ze/Zo.", step=0.01, figures=3)
    trim_deg = Real(
        0,
        -MOST_TRIM_DEG,
        MOST_TRIM_DEG,
        "Trim (°)",
        "The reference line's length at f0, less its design value of 180° plus the shift.",
        control=False,
        figures=3,
    )
    tolerance_deg = Real(
        5, 0.1, 15, "Tolerance (°)", "The error allowed each way.", control=False, figures=3
    )
    f_over_f0 = Real(1.2, *_VIEW, "f/f0", "The cursor's frequency.", control=False, figures=3)
    medium = Choice("stripline", ["stripline", "microstrip"], "Medium", "The kind of line.")
    eps_r = Real(9.6, 1, 13, "εr", "The substrate's relative permittivity.", step=0.1)
    height = Real(
        1.27e-3,
        0.1e-3,
        10e-3,
        "Height (mm)",
        "Ground spacing (stripline) or substrate thickness (microstrip), in meters.",
        step=1e-5,
        scale=1e-3,
    )
    f0 = Real(2e9, 0.1e9, 20e9, "f0 (GHz)", "The center frequency in Hz.", step=1e8, scale=1e9)

    def shows(self, panel: str) -> bool:
        mismatched = panel == "match" and self.panels is None and self.medium == "microstrip"
        return mismatched or super().shows(panel)

    def _offers(self, handle: str) -> bool:
        return self.handles is None or handle in self.handles

    def _design(self) -> tuple[Schiffman, Board]:
        length = 180 + self.shift_deg + self.trim_deg
        design = Schiffman(self.shift_deg, self.rho, reference_deg=length)
        made = board(design.pair.z_even, design.pair.z_odd, self.medium, self.eps_r, self.height)
        if (ratio := made.speed_ratio) != 1:
            design = Schiffman(self.shift_deg, self.rho, reference_deg=length, speed_ratio=ratio)
        return design, made

    def network(self) -> Any:
        """Return the simulated four-port as a `skrf.Network`, from 0.01 to 2 times f0.

        Ports 1 and 2 are the C-section's, and ports 3 and 4 the reference line's.
        """
        design, made = self._design()
        if made.unknown:
            raise InputError(remark(design, made))
        sweep = np.arange(1, 201) / 100
        return to_network(design.s(sweep), sweep * self.f0)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture to `path` (.pdf, .svg, .png), or the design as Touchstone (.s4p)."""
        path = Path(path).expanduser()
        ending = path.suffix.lower()
        if not (ending.startswith(".s") and ending.endswith("p")):
            super().save(path)
            return
        if ending != ".s4p":
            raise InputError(f"The shifter has four ports. End {path.name!r} in .s4p.")
        if not path.parent.is_dir():
            raise InputError(f"The folder {path.parent} does not exist. Make it first.")
        path.write_text(self._touchstone(), encoding="utf-8")

    def export(self) -> Path:
        """Write the design to the working folder as Touchstone, and return the file's path.

        It takes the first free name of shifter.s4p, shifter-2.s4p, …, and never replaces a file.
        """
        path = write_fresh("shifter.s4p", self._touchstone())
        self.notice(f"Wrote {path} in the working folder, usually beside this notebook.")
        return path.resolve()

    def _touchstone(self) -> str:
        network = self.network()
        network.comments = (
            f"Simulated: {self.code()}\nPorts 1, 2: C-section. Ports 3, 4: reference line."
        )
        return str(network.write_touchstone("shifter", return_string=True, skrf_comment=False))

    def build(self) -> Scene:
        design, made = self._design()
        band, lags = design.band(self.tolerance_deg), design.phases_deg(self.f_over_f0)
        makers = {
            "paths": lambda: paths(design, made, self.f0),
            "cross-section": lambda: section_view(made),
            "phasors": lambda: self._phasors(*lags),
            "phase": lambda: self._phase(design, *lags),
            "delay": lambda: self._delay(design),
            "difference": lambda: self._difference(design, band, lags[1] - lags[0]),
            "match": lambda: _match(design, made),
        }
        shown = [make() for name, make in makers.items() if self.shows(name)]
        panels = in_two_rows(shown, (4.2, 2.8))
        rippled = design.band(design.ripple_deg) if design.ripple_deg else None
        note = f"{self._verdict(design, band, rippled)} {remark(design, made)}".strip()
        return Scene(panels, self._readouts(design, made, band, rippled, lags[1] - lags[0]), note)

    def _phasors(self, section: float, reference: float) -> Panel:
        turns = np.exp(-1j * np.radians(np.linspace(section, reference, 25)))
        marks: list[Mark] = [
            _UNIT_CIRCLE,
            Curve(0.35 * turns, "green", width=1.6),
            Arrow(0, turns[0], "blue"),
            kept(Arrow, 0, turns[-1], "orange", dash="dashed"),
            Label(1.2 * turns[0], "2", "blue", bold=True),
            kept(Label, 1.2 * turns[-1], "4", "orange", bold=True),
            Label(-0.45 * turns[12], fmt.number(reference - section, 1, "°"), "green"),
        ]
        title = f"Outputs, {fmt.number(self.f_over_f0)} f_{{0}}"
        return Panel("phasors", marks, -1.4 - 1.4j, 1.4 + 1.4j, title=title, zoomable=False)

    def _phase(self, design: Schiffman, *at_cursor: float) -> Panel:
        section, reference = design.phases_deg(_SWEEP)
        x, top = self.f_over_f0, 2 * (180 + self.shift_deg + MOST_TRIM_DEG)
        marks = [
            Curve(_SWEEP + 1j * section, "blue", label="C-section", label_at=0.72, side="se"),
            kept(
                Curve,
                (0j, 2 + 1j * reference[-1]),
                "orange",
                dash="dashed",
                label="reference",
                label_at=0.8,
                side="nw",
            ),
            Arrow(x + 1j * at_cursor[0], x + 1j * at_cursor[1], "green", both=True, width=1.5),
            kept(Label, x + 1j * at_cursor[1], "Δφ", "green", side="nw"),
        ]
        lag_axis = Axis("phase lag (°)", tuple(range(0, 811, 90 if top < 650 else 180)))
        return plot(
            "phase",
            marks,
            x=(0, 2),
            y=(0, top),
            x_axis=_FREQUENCY,
            y_axis=lag_axis,
            title="Lag of each path",
            aspect=1.15,
            row=1,
        )

    def _delay(self, design: Schiffman) -> Panel:
        section, reference = (1e9 * delay for delay in design.delays(_SWEEP, self.f0))
        marks = [
            Curve(_SWEEP + 1j * section, "blue", label="C-section", label_at=0.2, side="se"),
            Curve(
                _SWEEP + 1j * reference, "orange", dash="dashed", label="reference", label_at=0.15
            ),
        ]
        return plot(
            "delay",
            marks,
            x=(0, 2),
            y=(0, 1.3e9 / self.f0),
            x_axis=_FREQUENCY,
            y_axis="group delay (ns)",
            title="Delay of each path",
            aspect=1.15,
            row=1,
        )

    def _difference(self, design: Schiffman, band: Band | None, at_cursor: float) -> Panel:
        shift, tolerance, x = self.shift_deg, self.tolerance_deg, self.f_over_f0
        low, high = 1j * (shift - tolerance), 1j * (shift + tolerance)
        held, differences = np.split(design.difference_deg(_HELD_AND_CLOSE), [len(_HELD)])
        grip = held[0]
        grips = grip + c_section_phase_deg(90 * _GRIP, self.rho) - _GRIP_LAGS
        curve = _CLOSE + 1j * differences
        bottom, top = _limits(differences, held, shift, tolerance)
        marks: list[Mark] = [
            kept(Rectangle, low, 2 + high, "good", opacity=0.13, edge=False),
            Curve(curve, "green", width=2.4),
            *_tails(curve, bottom, top),
        ]
        if band:
            level = 1j * (bottom + 0.19 * (top - bottom))
            edges = [band.low + high, band.low + level, np.nan, band.high + high, band.high + level]
            marks += [
                Curve(edges, "muted", width=1),
                Arrow(band.low + level, band.high + level, width=1.2, both=True),
                Label(1 + level, f"usable {_extent(band)}", side="s", size=SMALL),
            ]
        marks.append(_tolerance_handle(shift, tolerance))
        if self._offers("rho"):  # A fixed dot would say nothing.
            handle = Handle(
                "rho",
                _GRIP + 1j * grip,
                "ρ",
                spoken=f"rho {fmt.number(self.rho)}, ripple {design.ripple_deg:.2f} degrees",
                color="blue",
                on=Track(_GRIP + 1j * grips, _RHOS, self.rho, discrete=True),
                side="n",
            )
            marks.append(handle)
        read = self.readouts is None or {"difference_deg", "delays"} & {*self.readouts}
        if self._offers("f_over_f0") or self.shows("phasors") or read:
            floor, away = 1j * (bottom + 0.06 * (top - bottom)), not bottom <= at_cursor <= top
            handle = Handle(
                "f_over_f0",
                x + floor,
                f"f (Δφ = {fmt.number(at_cursor, 0, '°')})" if away else "f",
                spoken=f"{fmt.number(x)} times f0, difference {at_cursor:.1f} degrees",
                color="ink",
                on=Track(_CURSORS + floor, _CURSORS, x, discrete=True),
                side="w" if away and x > 1.35 else "e",
            )
            marks += [kept(Guide, x=x, dash="dotted"), Dot(x + 1j * at_cursor, "green"), handle]
        return plot(
            "difference",
            marks,
            x=_VIEW,
            y=(bottom, top),
            x_axis=_FREQUENCY,
            y_axis="difference Δφ (°)",
            title="Reference less C-section",
            aspect=1.7,
            row=1,
        )

    def _readouts(
        self,
        design: Schiffman,
        made: Board,
        band: Band | None,
        rippled: Band | None,
        difference: float,
    ) -> list[Readout]:
        pair, ripple = design.pair, design.ripple_deg
        usable = "none"
        if band:
            usable = _extent(band)
            if _bounded(band):
                usable = f"{band.low:.3f} to {band.high:.3f} f_{{0}}, {usable}"
        ratio, held = (rippled.ratio, _extent(rippled, 3)) if rippled else (1.0, "—")
        delays = design.delays(self.f_over_f0, self.f0)
        both = "{} (C-section), {} (line)".format(*(fmt.engineering(t, "s") for t in delays))
        loss = math.nan if made.unknown else math.inf
        if design.speed_ratio != 1:
            loss = return_loss_db(pair.section("c-section")[0, 0])
        width, gap = (made.strips.width, made.strips.gap) if made.strips else (math.nan, math.nan)
        line, error = made.line.width, "ripple and offset" if self.trim_deg else "ripple"
        return [
            Readout("ripple_deg", error, ripple, "±" + fmt.number(ripple, 2, "°"), "green"),
            Readout("band_ratio", "ripple band", ratio, held),
            Readout("band", f"within ±{fmt.short(self.tolerance_deg)}°", band, usable),
            Readout("difference_deg", "Δφ at f", difference, fmt.number(difference, 1, "°")),
            Readout("delays", "delays at f", delays, both),
            Readout("z_even", "Z_{e}", pair.z_even, fmt.number(pair.z_even, 1, "Ω"), "even"),
            Readout("z_odd", "Z_{o}", pair.z_odd, fmt.number(pair.z_odd, 1, "Ω"), "odd"),
            Readout("width", "width", width, size(width)),
            Readout("gap", "gap", gap, size(gap)),
            Readout("reference_width", "reference's width", line, size(line)),
            Readout("return_loss_db", "return loss at f_{0}", loss, fmt.number(loss, 1, "dB")),
        ]

    def _verdict(self, design: Schiffman, band: Band | None, rippled: Band | None) -> str:
        if band is None:
            return "Δφ misses the tolerance even at f_{0}: the reference line's length is wrong."
        if self.rho == 1:
            return "No coupling: two plain lines, whose difference grows in step with frequency."
        if rippled is None:
            if math.isclose(*design.delays(1, self.f0), rel_tol=0.003):
                return "Maximally flat: at f_{0} the two paths have the same delay."
            return "Too little coupling: the C-section's lag never rises as fast as the line's."
        shift = f"{fmt.short(self.shift_deg)}°"
        if design.ripple_deg >= self.shift_deg:
            return f"Δφ strays by {design.ripple_deg:.1f}°, more than the whole shift of {shift}."
        held = (
            f"{shift} ± {design.ripple_deg:.2f}° {'over ' * _bounded(rippled)}{_extent(rippled, 3)}"
        )
        if design.ripple_deg > self.tolerance_deg + 1e-9:
            return f"Δφ is {held}, but its peaks break the tolerance and cut the usable band."
        return f"Δφ is {held}."


@lru_cache(maxsize=4)
def _tolerance_handle(shift: float, tolerance: float) -> Handle:
    edge = 0.4 + 1j * shift
    return Handle(
        "tolerance_deg",
        edge + 1j * tolerance,
        f"±{fmt.short(tolerance)}°",
        spoken=f"tolerance {fmt.short(tolerance)} degrees",
        color="good",
        on=Track(edge + 1j * _TOLERANCES, _TOLERANCES, tolerance, discrete=True),
        side="n",
    )


def _bounded(band: Band) -> bool:
    """Whether both edges were found. The search runs from DC to 2·f0."""
    return band.low > 0 and band.high < 2


def _extent(band: Band, decimals: int = 2) -> str:
    if _bounded(band):
        return f"{fmt.number(band.ratio, decimals)}:1"
    low = fmt.number(band.low) if band.low else "DC"
    return f"from {low} to {fmt.number(band.high) if band.high < 2 else 'beyond 2'} f_{{0}}"


def _limits(differences: Any, held: Any, shift: float, tolerance: float) -> tuple[float, float]:
    """The axis of Δφ. It widens by steps to hold the peaks and the values `held`."""
    step = (10 if tolerance > 2.5 else 5) * max(1, shift / 120)
    peaks = differences[1:-1][np.diff(np.diff(differences) > 0)]
    steps = (np.r_[peaks, held] - shift) / step
    below, above = min(math.floor(steps.min()), -2), max(math.ceil(steps.max()), 2)
    return shift + below * step, shift + above * step


def _tails(curve: Any, bottom: float, top: float) -> list[Mark]:
    """Say how far Δφ goes where its ends leave the axis."""
    seen = curve[(curve.imag >= bottom) & (curve.imag <= top)]
    marks: list[Mark] = []
    for end, last in ((curve[0], seen[0]), (curve[-1], seen[-1])):
        if end != last:
            arrow, edge, side = ("↑", top, "se") if end.imag > top else ("↓", bottom, "nw")
            words = f"{arrow} to {fmt.number(end.imag, 0, '°')}"
            marks.append(Label(last.real + 1j * edge, words, "green", side=side, size=SMALL))
    return marks


def _match(design: Schiffman, made: Board) -> Panel:
    reflection = abs(design.pair.at(_CLOSE).section("c-section")[:, 0, 0])
    marks: list[Mark] = [Curve(_CLOSE + 1j * reflection, "bad")]
    if made.unknown:
        marks = [Caption("Unknown, since no strips give this ρ.", "muted")]
    elif design.speed_ratio == 1:
        cause = "Equal speeds" if made.coupled else "No coupling"
        marks.append(Caption(f"{cause}: no reflection.", "muted"))
    return plot(
        "match",
        marks,
        x=_VIEW,
        y=(-0.01, max(0.4, 1.05 * reflection.max())),
        x_axis=_FREQUENCY,
        y_axis="|S_{11}|",
        title="C-section's reflection",
        aspect=1.15,
        row=1,
    )
