"""Schiffman's phase shifter: a C-section beside a plain line."""

import math
import os
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Button,
    Choice,
    Explorer,
    Real,
    Scene,
    replace_file,
    write_fresh,
)
from rfcourse.lines import Schiffman
from rfcourse.networks import to_network

from .._10_image_parameters.strips import in_two_rows
from ..common import ComplexArray, RealArray
from . import plots, summary
from .board import MOST_RHO, MOST_TRIM_DEG, Board, board, paths, remark, section_view
from .difference import difference

if TYPE_CHECKING:
    from skrf import Network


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
    extra_controls: ClassVar = {"export": Button("Export as Touchstone")}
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
    f_over_f0 = Real(
        1.2, *plots.VIEW, "f/f0", "The cursor's frequency, over f0.", control=False, figures=3
    )
    medium = Choice("stripline", ["stripline", "microstrip"], "Medium", "The kind of line.")
    eps_r = Real(9.6, 1, 13, "εr", "The substrate's relative permittivity.", step=0.1)
    height = Real(
        1.27e-3,
        0.1e-3,
        10e-3,
        "Height (mm)",
        "Ground spacing (stripline) or substrate thickness (microstrip).",
        step=1e-5,
        scale=1e-3,
    )
    f0 = Real(2e9, 0.1e9, 20e9, "f0 (GHz)", "The center frequency.", step=1e8, scale=1e9)

    def shows(self, panel: str) -> bool:
        mismatched = panel == "match" and self.panels is None and self.medium == "microstrip"
        return mismatched or super().shows(panel)

    def _design(self) -> tuple[Schiffman, Board]:
        length = 180 + self.shift_deg + self.trim_deg
        design = Schiffman(self.shift_deg, self.rho, reference_deg=length)
        made = board(design.pair.z_even, design.pair.z_odd, self.medium, self.eps_r, self.height)
        if (ratio := made.speed_ratio) != 1:
            design = Schiffman(self.shift_deg, self.rho, reference_deg=length, speed_ratio=ratio)
        return design, made

    def network(self) -> "Network":
        """Return the simulated four-port as a `skrf.Network`, from 0.01 to 2 times f0.

        Ports 1 and 2 are the C-section's, and ports 3 and 4 the reference line's.
        """
        return to_network(*self._sweep())

    def _sweep(self) -> tuple[ComplexArray, RealArray]:
        design, made = self._design()
        if made.unknown:
            raise InputError(remark(design, made))
        sweep = np.arange(1, 201) / 100
        return design.s(sweep), sweep * self.f0

    def save(self, path: str | os.PathLike[str]) -> None:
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
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path} is read-only. Save under another name.")
        try:
            replace_file(path.resolve(), self._touchstone().encode())
        except OSError as error:
            raise InputError(f"Could not write {path}: {error.strerror}.") from None

    def export(self) -> Path:
        """Write the design to the working folder as Touchstone, and return the file's path.

        It takes the first free name of shifter.s4p, shifter-2.s4p, …, and never replaces a file.
        """
        text = self._touchstone()
        try:
            path = write_fresh("shifter.s4p", text)
        except InputError as error:
            raise InputError(f"{error} Call save() with a path in another folder.") from None
        self.notice(f"Wrote {path} in the working folder, usually beside this notebook.")
        return path.resolve()

    def _touchstone(self) -> str:
        s, f = self._sweep()
        about = f"Simulated: {self.code()}\nPorts 1, 2: C-section. Ports 3, 4: reference line."
        text = [*(f"!{line}" for line in about.splitlines()), "# Hz S RI R 50.0"]
        text.append("!Each frequency has four lines, which are the rows of S.")
        for hertz, matrix in zip(f.tolist(), s.tolist(), strict=True):
            rows = (" ".join(f"{entry.real} {entry.imag}" for entry in row) for row in matrix)
            text.append(f"{hertz} " + "\n ".join(rows))
        return "\n".join(text) + "\n"

    def build(self) -> Scene:
        design, made = self._design()
        x, tolerance = self.f_over_f0, self.tolerance_deg
        band, (section, reference) = design.band(tolerance), design.phases_deg(x)
        cursor = complex(x, reference - section)
        coupling = self.handles is None or "rho" in self.handles  # A fixed dot says nothing.
        makers = {
            "paths": lambda: paths(design, made, self.f0),
            "cross-section": lambda: section_view(made),
            "phasors": lambda: plots.phasors(x, section, reference),
            "phase": lambda: plots.phase(design, x, section, reference),
            "delay": lambda: plots.delay(design, self.f0),
            "difference": lambda: difference(
                design, band, tolerance, cursor if self._uses_cursor() else None, coupling=coupling
            ),
            "match": lambda: plots.match(design, made),
        }
        shown = [make() for name, make in makers.items() if self.shows(name)]
        rippled = design.band(design.ripple_deg) if design.ripple_deg else None
        readouts = [
            *summary.bands(design, band, rippled, tolerance, trimmed=bool(self.trim_deg)),
            *summary.at_cursor(design, cursor, self.f0),
            *summary.dimensions(design, made),
        ]
        note = f"{summary.verdict(design, band, rippled, tolerance)} {remark(design, made)}"
        return Scene(in_two_rows(shown, (4.2, 2.8)), readouts, note.strip())

    def _uses_cursor(self) -> bool:
        """Whether the cursor can be dragged, or something on show is taken there."""
        dragged = self.handles is None or "f_over_f0" in self.handles
        read = self.readouts is None or bool({"difference_deg", "delays"} & {*self.readouts})
        return dragged or read or self.shows("phasors")
