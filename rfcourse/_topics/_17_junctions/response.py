"""A junction's circuit swept in frequency, and the band in which it is matched."""

import math

import numpy as np

from rfcourse.explore.authoring import SERIES, Curve, Guide, Mark, Panel, Readout, Rectangle, plot
from rfcourse.junctions import Circuit

from ..common import RealArray
from .circuit import NO_CIRCUIT
from .symmetries import DASHES, entry_label

_FLOOR_DB = -40
#: Frequencies crowd toward f0, where the match is sharp.
_SWEEP = 1 + 0.25 * np.sinh(np.linspace(-2, 2, 201)) / math.sinh(2)


def _bands(reflection: RealArray) -> list[tuple[float, float]]:
    """The stretches of the sweep with 20 dB of return loss or more."""
    matched = reflection <= 0.1
    k = np.flatnonzero(matched[1:] != matched[:-1])
    part = (0.1 - reflection[k]) / (reflection[k + 1] - reflection[k])
    crossings = np.interp(k + part, np.arange(len(_SWEEP)), _SWEEP)
    edges = np.concatenate([_SWEEP[:1][matched[:1]], crossings, _SWEEP[-1:][matched[-1:]]]).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _band_readout(circuit: Circuit | None, bands: list[tuple[float, float]]) -> Readout:
    """The band round f0, or else the widest one in the sweep."""
    band = max(bands, key=lambda b: (b[0] <= 1 <= b[1], b[1] - b[0]), default=None)
    text = "not at f_{0}" if circuit else "—"
    if circuit and band:
        cut = band[0] == _SWEEP[0] or band[1] == _SWEEP[-1]
        if band[0] <= 1 <= band[1]:
            band = (circuit.band() or band) if cut else band
            text = "{:.3f} to {:.3f} f_{{0}}".format(*band)
        else:
            elsewhere = "{:.3f} to {:.3f} f_{{0}}, but not at f_{{0}}".format(*band)
            text = f"at least {elsewhere}" if cut else elsewhere
    return Readout("band", "20 dB return loss", band, text)


def response(circuit: Circuit | None, rows: list[int]) -> tuple[Panel, Readout]:
    """The panel "response" of these `rows` of the first column of S, and the readout "band"."""
    marks: list[Mark] = [NO_CIRCUIT]
    bands = []
    if circuit:
        sizes = np.abs(circuit.s(_SWEEP)[:, rows, 0])
        bands, levels = _bands(sizes[:, 0]), 20 * np.log10(np.maximum(sizes, 1e-4))
        marks = [
            Rectangle(low + 1j * _FLOOR_DB, high - 20j, SERIES[0], opacity=0.15, edge=False)
            for low, high in bands
        ]
        marks.append(Guide(y=-20))
        for kind, row in enumerate(rows):
            points, label = _SWEEP + 1j * levels[:, kind], entry_label(row)
            place = (0.3, 0.93, 0.07, 0.55)[kind]
            marks.append(
                Curve(points, SERIES[kind], dash=DASHES[kind], label=label, label_at=place)
            )
    panel = plot(
        "response",
        marks,
        x=(0.75, 1.25),
        y=(_FLOOR_DB, 4),
        x_axis="frequency f/f_{0}",
        y_axis="level (dB)",
        title="Its response",
        aspect=1.5,
    )
    return panel, _band_readout(circuit, bands)
