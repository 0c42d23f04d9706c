"""One S-parameter of each measurement on show, and how each is told from the others."""

import cmath
import math
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, Concatenate, Literal, ParamSpec

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Curve,
    Label,
    Mark,
    Panel,
    Readout,
    Rim,
    fmt,
    smith_chart,
)
from rfcourse.files import NetworkArrays
from rfcourse.geometry import Circle
from rfcourse.networks import gamma_to_z, renormalize

from ..common import ComplexArray, RealArray
from .measurement import Measurement, T, indices

P = ParamSpec("P")
#: An exact zero has no level in decibels, so it is drawn here.
_FLOOR_DB = -200.0
_COLORS = (*SERIES, "red", "ink")
_DASHES: dict[Literal["solid", "dashed", "dotted", "dashdot"], str] = {
    "solid": "solid",
    "dashed": "dashed",
    "dotted": "dotted",
    "dashdot": "dash-dot",
}
#: A longer name would crowd the curves, which then get letters.
_LONGEST_TAG = 12
_MOST_KEPT = 128


def decibels(s: ComplexArray) -> RealArray:
    return 20 * np.log10(np.maximum(np.abs(s), 10 ** (_FLOOR_DB / 20)))


def shortened(name: str, most: int = 44) -> str:
    end = most // 2 - 1
    return name if len(name) <= most else f"{name[:end]}…{name[-end:]}"


@dataclass(eq=False)
class Trace:
    """The S-parameter in row `i` and column `j` of the file at `place`, among those given.

    `network` is the whole of it, against `z0`, or its own references if that is None. `tag` is
    what its curves are labeled, and is empty for a file that is shown alone.
    """

    data: Measurement
    network: NetworkArrays
    i: int
    j: int
    z0: float | None
    place: int
    tag: str

    @property
    def f(self) -> RealArray:
        return self.data.f

    @property
    def s(self) -> ComplexArray:
        return self.network.s[:, self.i, self.j]

    @cached_property
    def db(self) -> RealArray:
        return decibels(self.s)

    @cached_property
    def impedance(self) -> ComplexArray:
        """What is behind a reflection, whose reference may be complex."""
        gamma, reference = self.s, self.network.z0[:, self.i]
        if reference.imag.any():
            old, waves = reference[:, None], self.data.waves
            gamma = renormalize(gamma[:, None, None], old, abs(old), waves=waves)[:, 0, 0]
        return np.asarray(gamma_to_z(gamma, abs(reference)))

    @property
    def color(self) -> str:
        if self.tag:
            return _COLORS[self.place]
        return "input" if self.i == self.j else "transmitted"

    @property
    def marker_color(self) -> str:
        return self.color if self.tag else "load"

    def nearest(self, f: float) -> int:
        return int(np.argmin(np.abs(self.f - f)))

    def curve(self, points: ComplexArray, arrows: Sequence[float] = ()) -> Curve:
        """The `points` in this file's color and dash, with its tag."""
        if not self.tag:
            return Curve(points, self.color, arrows=arrows)
        return Curve(
            points,
            self.color,
            dash=list(_DASHES)[self.place % 4],
            width=2 if self.place < 4 else 3.2,
            arrows=arrows,
            label=self.tag,
            label_at=(0.15 + 0.382 * self.place) % 0.9 + 0.05,
        )


class Overlay:
    """The `traces` of one `parameter`, and the `problems` of the files that cannot show it."""

    def __init__(
        self,
        files: tuple[Measurement, ...],
        hidden: tuple[int, ...],
        parameter: str,
        z0: float | None,
    ) -> None:
        self.made_from = files, hidden, parameter, z0
        self.symbol = f"S_{{{parameter[1:]}}}"
        i, j = indices(parameter)
        self.is_reflection = i == j
        self.names = distinct_names(files)
        self.places = [place for place in range(len(files)) if place not in hidden]
        if not self.places:
            raise InputError("At least one file must stay on show.")
        self.tags = _tags(self.names) if len(self.places) > 1 else [""] * len(files)
        self.traces: list[Trace] = []
        self.problems: list[tuple[int, str]] = []
        self.memory: dict[Hashable, Any] = {}
        widest = max((files[place] for place in self.places), key=lambda data: data.s.shape[-1])
        self.parameters = widest.parameters
        if not any(has(data, parameter) for data in files):
            choices = ", ".join(self.parameters[:16])
            raise InputError(f"{widest.name} has no {parameter}. Choose from: {choices}.")
        for place in self.places:
            data = files[place]
            if not has(data, parameter):
                self.problems.append((place, f"The file has no {self.symbol}."))
            elif (i, j) in data.missing:
                self.problems.append((place, f"{self.symbol} is zero throughout: not measured."))
            else:
                network, used = self._referred(data, place, z0)
                self.traces.append(Trace(data, network, i, j, used, place, self.tags[place]))

    def _referred(
        self, data: Measurement, place: int, z0: float | None
    ) -> tuple[NetworkArrays, float | None]:
        if z0 is not None:
            try:
                s, new = data.renormalized(z0), np.full_like(data.z0, z0)
                return NetworkArrays(data.f, s, new, data.waves, data.name), z0
            except InputError as error:
                self.problems.append((place, f"Not renormalized. {error}"))
        return NetworkArrays(data.f, data.s, data.z0, data.waves, data.name), None

    def said(self, remarks: Iterable[tuple[int, str]]) -> list[str]:
        """Each remark once, after the tags of the files that it is about."""
        about: dict[str, list[str]] = {}
        for place, remark in remarks:
            about.setdefault(remark, []).append(self.tags[place])
        return [f"{', '.join(tags)}: {text}" if tags[0] else text for text, tags in about.items()]

    def title(self, main: Trace) -> str:
        name = shortened(self.names[main.place])
        return f"marker on {name}" if main.tag else name

    def key(self, readings: dict[int, tuple[Any, str]]) -> list[Readout]:
        """For each of several files, its tag, dash and name, and its reading's value and text."""
        readouts = []
        for place in self.places if len(self.places) > 1 else ():
            value, text = readings.get(place, (math.nan, "—"))
            tag, name = self.tags[place], shortened(self.names[place])
            dash = ("thick " if place >= 4 else "") + list(_DASHES.values())[place % 4]
            text = text if tag in (name, _stem(name)) else f"{name}: {text}"
            readouts.append(
                Readout(f"file_{place}", f"{tag} ({dash})", value, text, _COLORS[place])
            )
        return readouts

    def chart(self, marks: list[Mark], largest: float, reach: float, title: str) -> Panel:
        """The Smith chart for a reflection, and else a polar one out to `reach`."""
        if self.is_reflection:
            return smith_chart("chart", marks, include=[largest], title=title)
        return _polar_chart(marks, reach, title)


def kept(make: Callable[Concatenate[Overlay, P], T]) -> Callable[Concatenate[Overlay, P], T]:
    """Have an overlay remember what `make` returns, so that a drag does not make it again."""

    @wraps(make)
    def remembered(overlay: Overlay, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key, memory = (make, arguments, *keywords.items()), overlay.memory
        made: T = memory.pop(key) if key in memory else make(overlay, *arguments, **keywords)
        memory[key] = made
        if len(memory) > _MOST_KEPT:
            del memory[next(iter(memory))]
        return made

    return remembered


def marked(traces: Sequence[Trace], place: int) -> Trace:
    """The trace that carries the marker: the one asked for, or else the first."""
    return next((trace for trace in traces if trace.place == place), traces[0])


def has(data: Measurement, parameter: str) -> bool:
    return all(0 <= index < data.s.shape[-1] for index in indices(parameter))


def distinct_names(files: Sequence[Measurement]) -> list[str]:
    """The files' names. Those that are alike get their folders, or failing that a number."""
    names = [data.name for data in files]
    names = [
        Path(*Path(data.source).parts[-2:]).as_posix()
        if names.count(data.name) > 1 and isinstance(data.source, str) and data.source
        else data.name or "unnamed"
        for data in files
    ]
    return [f"{name} ({k + 1})" if names.count(name) > 1 else name for k, name in enumerate(names)]


def _stem(name: str) -> str:
    return re.sub(r"(?<=.)\.(s\d+p|ts|csv|cti|citi)$", "", name, flags=re.IGNORECASE)


def _tags(names: list[str]) -> list[str]:
    for tags in [_stem(name) for name in names], names:
        if len(set(tags)) == len(tags) and max(map(len, tags)) <= _LONGEST_TAG:
            return tags
    return list("ABCDEFGH"[: len(names)])


def padded(low: float, high: float, least: float) -> tuple[float, float]:
    """An axis's limits, with a margin of at least `least`."""
    margin = max(0.08 * (high - low), least)
    return low - margin, high + margin


def in_view(height: float, limits: tuple[float, float]) -> float:
    """Where a marker goes. Off the scale, or with no value, it waits just inside the edge."""
    low, high = limits
    if low <= height <= high:
        return height
    return low + 0.07 * (high - low) if height < low else high - 0.07 * (high - low)


def _polar_chart(marks: list[Mark], reach: float, title: str) -> Panel:
    """A transmission is no reflection, so it gets rings and spokes, not the Smith grid."""
    rings = 5 if reach >= 1 else 2  # Small radii have long labels.
    radii = [reach * k / rings for k in range(1, rings + 1)]
    ways = {angle: cmath.rect(reach, math.radians(angle)) for angle in range(-150, 181, 30)}
    grid = (
        Curve([point for way in ways.values() for point in (0, way, np.nan)], "faint", width=0.8),
        Rim([Circle(0, radius) for radius in radii], "grid", width=0.8),
        *([Rim(Circle(0, 1), "ink", width=1.3)] if reach >= 1 else []),
        *(Label(r, fmt.short(r), "muted", side="nw", size=SMALL, optional=True) for r in radii),
        *(
            Label(1.11 * way, f"{fmt.short(angle)}°", "muted", size=SMALL, optional=True)
            for angle, way in ways.items()
        ),
    )
    corner = 1.23 * reach * (1 + 1j)
    return Panel("chart", [*grid, *marks], -corner, corner, title=title)
