"""Readings from the bench: a sliding short's reflections, and a six-port's powers."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray
from .._errors import InputWarning
from ._columns import Columns
from ._headings import POWERS
from ._text import Source


@dataclass(frozen=True, eq=False)
class ReflectionReadings:
    """What `load_reflections` read, one entry for each row.

    `position` is in m and `gamma_in` is complex. `f` is in Hz, or None without such a column.
    """

    position: RealArray
    gamma_in: ComplexArray
    f: RealArray | None


@dataclass(frozen=True, eq=False)
class PowerReadings:
    """What `load_powers` read.

    `powers` has a row (P3, P4, P5, P6) for each reading, in W. `f`, in Hz, and `labels` have an
    entry for each row, or are None without such a column. `known` marks the rows that state
    their load's reflection, and `standards` holds those reflections, to go with `powers[known]`.
    """

    powers: RealArray
    f: RealArray | None
    labels: tuple[str, ...] | None
    known: NDArray[np.bool_]
    standards: ComplexArray


def load_reflections(path: Source, *, decimal: str | None = None) -> ReflectionReadings:
    """Read a table of a sliding short's positions and the reflection measured at each.

    `path` is a path or an open file: a spreadsheet's text export, of up to 20 MB. It needs a
    `position` column with a unit, and the reflection as `re` and `im`, as `magnitude`, `dB` or
    `return loss` with `phase`, or as a complex `gamma`. A `frequency` column is optional, and
    others are ignored. A unit goes in the heading, in a row below it, or in each cell.

    `decimal` is "." or ",". It is needed only when the table does not show what 1,234 means.

    >>> import io
    >>> table = io.StringIO("Position (mm);Re;Im\\n0;-0,5;0\\n2,5;0;0,5\\n")
    >>> readings = load_reflections(table)
    >>> readings.position.tolist(), readings.gamma_in.tolist()
    ([0.0, 0.0025], [(-0.5+0j), 0.5j])
    """
    columns = Columns(path, example="position (mm), re, im", decimal=decimal)
    position = columns.values("position", columns.rows)
    if not columns.reflection_columns():
        raise columns.missing("reflection")
    readings = ReflectionReadings(position, columns.reflections(columns.rows), _sweep(columns))
    if readings.f is not None and np.ptp(readings.f) > 1e-6 * readings.f.max():
        columns.note(None, "the rows are at several frequencies. Use .f to fit each by itself.")
    _warn(columns)
    return readings


def load_powers(path: Source, *, decimal: str | None = None) -> PowerReadings:
    """Read a table of a six-port's detector powers.

    `path` is a path or an open file: a spreadsheet's text export, of up to 20 MB. It needs the
    columns `P3` to `P6`, in W, mW, µW, nW or dBm. Optional columns give the `frequency`, a
    `label`, and a standard's known reflection, which is left empty for an unknown load. Units,
    reflections and `decimal` are as in `load_reflections`.

    >>> import io
    >>> table = io.StringIO("load,P3 (mW),P4 (dBm),P5 (mW),P6 (mW),re,im\\nshort,2,0,1,4,-1,0\\n")
    >>> readings = load_powers(table)
    >>> readings.labels, readings.powers.tolist(), readings.standards.tolist()
    (('short',), [[0.002, 0.001, 0.001, 0.004]], [(-1+0j)])
    """
    columns = Columns(path, example="P3 (mW), P4 (mW), P5 (mW), P6 (mW)", decimal=decimal)
    rows = columns.rows
    powers = np.column_stack([columns.values(name, rows) for name in POWERS])
    for name, power in zip(POWERS, powers.T, strict=True):
        why = "is a negative power. If it is in dBm, say so; if it is a detector's offset, enter 0"
        columns.refuse(columns.column(name), rows, power < 0, why)
    labels = None
    if columns.has("label"):
        index = columns.column("label").index
        labels = tuple(row.cell(index) for row in rows)
    parts = columns.reflection_columns()
    known = np.array([any(row.cell(part.index).strip("-–—?") for part in parts) for row in rows])
    stated = [row for row, is_known in zip(rows, known, strict=True) if is_known]
    standards = columns.reflections(stated) if stated else np.empty(0, dtype=complex)
    readings = PowerReadings(powers, _sweep(columns), labels, known, standards)
    _warn(columns)
    return readings


def _sweep(columns: Columns) -> RealArray | None:
    if not columns.has("frequency"):
        return None
    f = columns.values("frequency", columns.rows)
    columns.refuse(columns.column("frequency"), columns.rows, f < 0, "is negative. Correct it")
    return f


def _warn(columns: Columns) -> None:
    notes = columns.notes
    for note in notes if len(notes) <= 5 else [*notes[:4], f"{notes[-1]} More are not shown."]:
        warnings.warn(note, InputWarning, stacklevel=3)
