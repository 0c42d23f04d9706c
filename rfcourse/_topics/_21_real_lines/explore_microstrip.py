"""A trace on a circuit board: its impedance, its speed, and where its loss goes."""

import math
from dataclasses import replace

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Axis,
    Curve,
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
    fmt,
    plot,
    segment,
)
from rfcourse.lines import LossyLine, Microstrip
from rfcourse.networks import SPEED_OF_LIGHT

#: The drawing is in millimeters, with the copper far thicker than life.
_EDGE, _COPPER = 6.0, 0.14
_NARROWEST, _WIDEST = 0.1e-3, 8e-3
_F = np.logspace(6, 10, 41)
_F_AXIS = Axis("frequency", tuple((k, fmt.engineering(10.0**k, "Hz", 1)) for k in range(6, 11)))
_LOSS_AXIS = Axis("loss (dB/m)", tuple((k, f"{10.0**k:g}") for k in range(-2, 3)))


def _per_meter(loss_db: float) -> str:
    return fmt.number(loss_db, 2 if loss_db >= 0.1 else 3, "dB/m")


def _field(half: float, height: float) -> list[Mark]:
    """A sketch of the electric field: straight under the strip, and fringing through the air."""
    under = np.linspace(-half, half, 2 + int(2 * half / 0.6))
    paths = [np.array([x + 1j * height, x]) for x in under]
    t = np.linspace(0, 1, 25)
    for start, reach, lift in ((1, 0.5, 0), (0.9, 1.1, 0.9), (0.5, 1.7, 2.1)):
        x = start * half + ((1 - start) * half + reach * height) * np.sin(np.pi * t / 2)
        y = height * (1 - t**2 + lift * t * (1 - t) * 1.4)
        paths += [x + 1j * y, -x + 1j * y]
    return [Curve(np.concatenate([[*path, np.nan] for path in paths]), "blue", width=1)]


class MicrostripTrace(Explorer):
    """A copper strip on a board with a ground plane, as `lines.LossyLine.microstrip` models it.

    Drag the strip's edge, and the frequency. It opens on FR-4. The field lines are a sketch.
    """

    width = Real(1e-3, _NARROWEST, _WIDEST, "Width (mm)", step=1e-5, scale=1e-3, figures=3)
    height = Real(1.6e-3, 0.1e-3, 3.2e-3, "Board height (mm)", step=1e-4, scale=1e-3)
    eps_r = Real(4.4, 1, 12, "Board's εr", "The board's permittivity at 1 GHz.", step=0.1)
    tan_delta = Real(0.02, 0, 0.03, "Board's tan δ", "Its loss tangent.", step=0.001)
    f = Real(1e9, 1e6, 1e10, "", "The frequency.", control=False, unit="Hz", figures=3)

    def _board(self, z0: float) -> Panel:
        half, height = 500 * self.width, 1e3 * self.height
        top = 1j * (height + _COPPER / 2)
        limits = (_NARROWEST, _WIDEST)
        edge = Handle(
            "width",
            half + top,
            "edge",
            spoken=f"{2 * half:.2f} mm wide, {z0:.1f} Ω",
            on=segment(500 * _NARROWEST + top, 500 * _WIDEST + top, limits, self.width),
            snap=[500 * Microstrip.design(50, self.eps_r, self.height).width + top],
        )
        marks = [
            Rectangle(-_EDGE, _EDGE + 1j * height, "green", opacity=0.15, edge=False),
            *_field(half, height),
            Rectangle(-_EDGE - 1j * _COPPER, _EDGE, "gold", opacity=0.9),
            Rectangle(-half + 1j * height, half + 1j * (height + _COPPER), "gold", opacity=0.9),
            Label(-1j * _COPPER, "ground plane", "muted", side="s", size=SMALL),
            Label(-_EDGE + 0.5j * height, "board", "green", side="e", size=SMALL),
            Label(-_EDGE + 1j * (height + 1), "air", "muted", side="e", size=SMALL),
            edge,
        ]
        low, high = -_EDGE - 0.2 - 2j, _EDGE + 0.2 + 5.5j
        return Panel("board", marks, low, high, title="Cross section", aspect=1.25, zoomable=False)

    def build(self) -> Scene:
        line = LossyLine.microstrip(self.width, self.eps_r, self.height, tan_delta=self.tan_delta)
        copper, board = replace(line, tan_delta=0), replace(line, resistance=0, skin_resistance=0)
        z0, speed, loss = line.z0(self.f).real, line.speed(self.f), line.loss_db_per_m(self.f)
        by_copper, by_board = copper.loss_db_per_m(self.f), board.loss_db_per_m(self.f)

        def curve(part: LossyLine) -> np.ndarray:
            return np.log10(_F) + 1j * np.log10(np.maximum(part.loss_db_per_m(_F), 1e-9))

        decade, at = math.log10(self.f), 1j * math.log10(loss)
        marks: list[Mark] = [
            Guide(x=decade, color="input", width=1),
            Curve(curve(copper), "gold", dash="dashed", label="copper", label_at=0.85, side="se"),
            Curve(curve(board), "green", dash="dotted", label="board", label_at=0.1, side="se"),
            Curve(curve(line), label="total", label_at=0.4, side="nw"),
            Handle(
                "f",
                decade + at,
                "f",
                spoken=f"{fmt.engineering(self.f, 'Hz')}, {loss:.2f} dB per meter",
                color="input",
                on=segment(6 + at, 10 + at, (6, 10), decade),
                move=lambda power: {"f": 10**power},
                snap=[k + at for k in (7, 8, 9)],
                side="nw",
            ),
        ]
        losses = plot(
            "loss",
            marks,
            x=(5.8, 10.2),
            y=(-2.6, 2.2),
            x_axis=_F_AXIS,
            y_axis=_LOSS_AXIS,
            aspect=1.25,
        )
        eps_eff = (SPEED_OF_LIGHT / speed) ** 2
        readouts = [
            Readout("width", "width", self.width, fmt.number(1e3 * self.width, 2, "mm")),
            Readout("z0", "Z_{0}", z0, fmt.number(z0, 1, "Ω")),
            Readout("eps_eff", "ε_{eff}", eps_eff, fmt.number(eps_eff, 2)),
            Readout("f", "f", self.f, fmt.engineering(self.f, "Hz"), "input"),
            Readout("copper_db_per_m", "copper", by_copper, _per_meter),
            Readout("board_db_per_m", "board", by_board, _per_meter),
            Readout("loss_db_per_m", "total", loss, _per_meter),
        ]
        note = f"Here the {'copper' if by_copper > by_board else 'board'} takes more of the power."
        return Scene([self._board(z0), losses], readouts, note)
