"""The picture of a sweep before and after its correction."""

import io
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from .._format import prefix
from ..drawing import smith_axes
from ..files import NetworkArrays

_STYLES = {"S11": "-", "S21": "--", "S12": ":", "S22": "-."}
_DEEPEST_DB = -120


def plot(raws: Sequence[NetworkArrays], corrected: NetworkArrays) -> bytes:
    """Return a PNG: the corrected reflections on the chart, and each magnitude with its raw one."""
    figure = Figure(figsize=(12, 5.4), layout="constrained")
    chart, levels = figure.subplots(1, 2, width_ratios=(1, 1.3))
    smith_axes(chart)
    factor, letter = prefix(corrected.f[-1])
    f, marker = corrected.f / factor, "o" if len(corrected.f) == 1 else ""
    for number, (name, style) in enumerate(list(_STYLES.items())[: corrected.nports**2]):
        i, j = int(name[1]) - 1, int(name[2]) - 1
        s, color = corrected.s[:, i, j], f"C{number}"
        # A second sweep is of the device turned round.
        raw = raws[1].s[:, 1 - i, 0] if j and len(raws) == 2 else raws[0].s[:, i, j]
        levels.plot(f, _db(raw), style + marker, color=color, alpha=0.35, linewidth=0.9)
        levels.plot(f, _db(s), style + marker, color=color, linewidth=1.7, label=name)
        if i == j:
            chart.plot(s.real, s.imag, style, color=color, marker="o", markevery=[0], label=name)
    chart.set_title(f"Corrected, against {corrected.z0[0, 0].real:g} Ω. A dot marks the start.")
    levels.set_title("Corrected (bold) and raw (faint)")
    levels.set(xlabel=f"Frequency ({letter}Hz)", ylabel="Magnitude (dB)")
    levels.grid(alpha=0.3)
    figure.legend(*levels.get_legend_handles_labels(), loc="outside right center")
    figure.suptitle(corrected.name, parse_math=False)
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=120)
    return picture.getvalue()


def _db(s: np.ndarray) -> np.ndarray:
    return 20 * np.log10(np.maximum(abs(s), 10 ** (_DEEPEST_DB / 20)))
