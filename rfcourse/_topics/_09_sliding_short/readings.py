"""A reader's own sliding-short readings, as an explorer's state."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import Value, as_complex, as_positive, as_real, fmt

from ..common import ComplexArray, RealArray

MOST_POSITIONS = 2000


@dataclass(frozen=True, eq=False)
class Table:
    """One row for each reading. Files of one position each leave `position` as their numbers."""

    position: RealArray
    gamma_in: ComplexArray
    f: RealArray | None
    files: int = 0

    @cached_property
    def frequencies(self) -> RealArray:
        return np.unique([] if self.f is None else self.f)

    def nearest(self, f: float | None) -> float | None:
        """The frequency nearest to `f`, or with no `f` the middle one. With no frequencies, `f`."""
        if not len(sweep := self.frequencies):
            return f
        if f is None:
            return float(sweep[len(sweep) // 2])
        if not 0.99 * sweep[0] <= f <= 1.01 * sweep[-1]:
            low, high = (fmt.engineering(end, "Hz", 5) for end in (sweep[0], sweep[-1]))
            raise InputError(f"The readings run from {low} to {high}. Give an f there, in Hz.")
        return float(sweep[abs(sweep - f).argmin()])

    def at(self, f: float | None, positions: tuple[float, ...]) -> tuple[RealArray, ComplexArray]:
        """The positions and reflections at one of the `frequencies`."""
        rows = slice(None) if self.f is None else self.f == f
        position = self.position[rows]
        if self.files:
            if len(positions) != self.files:
                raise InputError(
                    f"There are {self.files} files but {len(positions)} positions. Give "
                    "positions=[...], in m, one for each file in order."
                )
            position = np.array(positions)
        if len(position) > MOST_POSITIONS:
            raise InputError(
                f"The figure holds {MOST_POSITIONS} readings at one frequency, not "
                f"{len(position)}. Use measure.fit_two_port."
            )
        return position, self.gamma_in[rows]


class _Name(str):
    """A file name or pattern that keeps what was read from it."""

    table: Table


class _Items(tuple[Any, ...]):
    """File names or rows that keep what was read from them."""

    table: Table


def check_readings(value: Any) -> Any:
    """Read files once. The result is written as it was given, and has a `table`."""
    from rfcourse import files

    if value is None or isinstance(value, _Name | _Items):
        return value
    given: _Name | _Items
    if isinstance(value, str | os.PathLike):
        given = _Name(os.fspath(value))
        path = Path(given).expanduser()
        pattern = any(sign in given for sign in "*?[") and not os.path.isfile(path)
        if pattern or os.path.isdir(path) or path.suffix.lower() == ".s1p":
            given.table = _from_sweeps(files.load_sweeps(given))
        else:
            read = files.load_reflections(given)
            given.table = Table(read.position, read.gamma_in, read.f)
        return given
    if isinstance(value, files.ReflectionReadings):
        columns = [value.position, value.gamma_in, *([] if value.f is None else [value.f])]
        value = np.column_stack(columns)
    elif isinstance(value, list | tuple) and all(isinstance(v, str | os.PathLike) for v in value):
        given = _Items(map(os.fspath, value))
        given.table = _from_sweeps(files.load_sweeps(given))
        return given
    rows = as_complex(value, "readings") if isinstance(value, list | tuple | np.ndarray) else None
    if rows is None or rows.ndim != 2 or rows.shape[1] not in (2, 3) or not rows.size:
        raise InputError(
            "readings must be the name of a table, the names of .s1p files, or rows of "
            "(position, gamma_in) or (position, gamma_in, f)."
        )
    f = as_positive(rows[:, 2], "A reading's frequency") if rows.shape[1] == 3 else None
    given = _Items(map(tuple, rows.tolist()))
    given.table = Table(as_real(rows[:, 0], "A reading's position"), rows[:, 1].copy(), f)
    return given


def _from_sweeps(sweeps: Any) -> Table:
    points, count = sweeps.gamma.shape
    numbers = np.tile(np.arange(count, dtype=float), points)
    return Table(numbers, sweeps.gamma.ravel(), np.repeat(sweeps.f, count), count)


def check_positions(value: Any) -> tuple[float, ...]:
    positions = as_real(value, "positions")
    if positions.ndim != 1 or len(positions) > MOST_POSITIONS or (abs(positions) > 100).any():
        raise InputError(
            f"positions must be a list of up to {MOST_POSITIONS} distances in m, none over 100."
        )
    return tuple(positions.tolist())


def optional_number(name: str, least: float, most: float, unit: str, doc: str) -> Value:
    """A parameter that is one number within limits, or None."""

    def check(value: Any) -> float | None:
        if value is None:
            return None
        number = as_real(value, name)
        if number.ndim or not least <= number <= most:
            raise InputError(
                f"{name} must be one number in {unit}, from {least:g} to {most:g}, "
                f"not {value!r:.40}."
            )
        return float(number)

    return Value(None, check, doc, unit=unit)
