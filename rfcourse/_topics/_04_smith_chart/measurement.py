"""A measurement ready to be looked at: where it came from, and its traces."""

import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.util import find_spec
from os import PathLike, fspath
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from rfcourse import InputError, InputWarning
from rfcourse.explore.authoring import as_complex, fmt
from rfcourse.files import load_arrays, unmeasured
from rfcourse.networks import renormalize

from ..common import ComplexArray, RealArray

T = TypeVar("T")
MOST_FILES = 8


@dataclass(frozen=True)
class Variable:
    """Stands in Copy as code for something that only the reader's notebook has a name for."""

    name: str

    def __repr__(self) -> str:
        return self.name


@dataclass(eq=False)
class Measurement:
    """A sweep, with its `name`, the `source` that opens it, and what reading it turned up."""

    name: str
    source: str | Variable
    f: RealArray
    s: ComplexArray
    z0: ComplexArray
    waves: str
    missing: list[tuple[int, int]]
    notes: list[str] = field(default_factory=list)

    @property
    def parameters(self) -> list[str]:
        ports = range(1, self.s.shape[-1] + 1)
        comma = "," if len(ports) > 9 else ""
        return [f"S{i}{comma}{j}" for j in ports for i in ports]

    def renormalized(self, z0: float) -> ComplexArray:
        if self.missing:
            raise InputError("A new reference needs every S-parameter, and some were not measured.")
        return renormalize(self.s, self.z0, z0, waves=self.waves)

    def reference_text(self, index: int) -> str:
        """The ports' reference impedances at one frequency."""
        texts = [
            fmt.rectangular(z, 2) if z.imag else fmt.short(round(z.real, 3))
            for z in self.z0[index].tolist()
        ]
        if len(set(texts)) == 1:
            texts = texts[:1]
        listed = ", ".join([*texts[:4], "…"] if len(texts) > 4 else texts)
        return f"{listed} Ω (varies with f)" if (self.z0[-1] != self.z0[0]).any() else f"{listed} Ω"


def parameter_name(value: Any) -> str:
    """Check the name of an S-parameter, and return it in capitals."""
    if not isinstance(value, str) or not re.fullmatch(r"[sS](\d\d|\d+,\d+)", value.strip()):
        raise InputError(f'parameter must be a name such as "S21", not {value!r:.60}.')
    return value.strip().upper()


def indices(parameter: str) -> tuple[int, int]:
    """The row and column, from 0, of a name such as "S21" or "S10,2"."""
    digits = parameter[1:]
    row, column = digits.split(",") if "," in digits else (digits[0], digits[1:])
    return int(row) - 1, int(column) - 1


def _from_network(network: Any, name: str, source: str | Variable, notes: list[str]) -> Measurement:
    s = as_complex(network.s, "The network's S").copy()
    f = np.array(network.f, dtype=float)
    if not len(f) or (np.diff(f) <= 0).any():
        raise InputError("The network needs at least one frequency, in rising order.")
    z0 = as_complex(network.z0, "The network's z0").copy()
    return Measurement(name, source, f, s, z0, network.s_def, unmeasured(network), notes)


def with_remarks(make: Callable[[], T]) -> tuple[T, list[str]]:
    """Call `make`, and keep its `InputWarning`s to go under the figure."""
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        made = make()
    for other in caught:
        if other.category is not InputWarning:
            warnings.warn(other.message, stacklevel=2)
    return made, [str(remark.message) for remark in caught if remark.category is InputWarning]


def sample_path(name: str) -> str:
    """Where scikit-rf installs one of its sample files, found without importing it."""
    package = find_spec("skrf")
    return str(Path((package and package.origin) or "").parent / "data" / name)


@cache
def _antenna() -> Measurement:
    network, _ = with_remarks(lambda: load_arrays(sample_path("ring slot measured.s1p")))
    return _from_network(network, "Ring-slot antenna (measured; scikit-rf)", "", [])


def open_measurement(given: Any) -> Measurement:
    """Open a Touchstone path, an open file or a Network; None is scikit-rf's measured antenna."""
    if given is None:
        return _antenna()
    if hasattr(given, "s_def"):
        return _from_network(given, str(given.name or "Network"), Variable("network"), [])
    if not isinstance(given, str | PathLike) and not hasattr(given, "read"):
        raise InputError(f"Give a Touchstone file's path or a skrf.Network, not {given!r:.60}.")
    network, notes = with_remarks(lambda: load_arrays(given))
    path = fspath(given) if isinstance(given, str | PathLike) else str(getattr(given, "name", ""))
    on_disk = isinstance(given, str | PathLike) or os.path.isfile(path)
    return _from_network(network, Path(path).name, path if on_disk else Variable("file"), notes)


def is_several(given: Any) -> bool:
    """Whether this is a list or a dict of measurements. A path and an open file iterate too."""
    one = isinstance(given, str | bytes) or hasattr(given, "read") or hasattr(given, "s_def")
    return isinstance(given, Iterable) and not one


def open_measurements(given: Any) -> tuple[Measurement, ...]:
    """Open one measurement, a list of them, or a dict of them by the names to show."""
    if not is_several(given):
        return (open_measurement(given),)
    if not 1 <= len(given) <= MOST_FILES:
        raise InputError(f"One figure shows from 1 to {MOST_FILES} files, not {len(given)}.")
    named = given.items() if isinstance(given, Mapping) else ((None, each) for each in given)
    opened = []
    for number, (name, each) in enumerate(named, 1):
        data = open_measurement(each)
        if isinstance(data.source, Variable):
            data = replace(data, source=Variable(f"{data.source}_{number}"))
        opened.append(data if name is None else replace(data, name=str(name)))
    return tuple(opened)
