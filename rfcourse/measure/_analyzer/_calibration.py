"""What every calibration has: its sweep, its doubts and its file."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, fields
from os import PathLike
from typing import TYPE_CHECKING, Self

import numpy as np

from ..._arrays import ComplexArray, RealArray
from ..._errors import InputError, InputWarning
from ..._format import counted, engineering
from ...files import NetworkArrays
from ...networks import to_network
from .._store import StoredFormat, as_pairs
from ._raw import Raw, read_raw, require_sweep, where

if TYPE_CHECKING:
    from skrf import Network

FILE = StoredFormat("analyzer", version=1, writer="a calibration's save", megabytes=100)
_CORRECTED = "_corrected"


@dataclass(frozen=True, eq=False, repr=False)
class Calibration:
    """An analyzer's error terms at the frequencies `f` (Hz), against `z0` (Ω).

    `doubts` holds the warnings that its standards earned. Loading it gives them again.
    """

    #: Its name in the file, and in messages.
    method = ""

    f: RealArray
    z0: float
    doubts: tuple[str, ...]

    def __repr__(self) -> str:
        start, stop = (engineering(end, "Hz") for end in self.f[[0, -1]])
        return f"<{self.method} calibration: {counted(len(self.f), 'point')}, {start} to {stop}>"

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write it to `path` as JSON, for `load_calibration`.

        Replacing a file that holds something else takes `overwrite=True`.
        """
        head = {"method": self.method, "z0": self.z0, "doubts": self.doubts, "f": self.f.tolist()}
        terms = {name: as_pairs(getattr(self, name)) for name in self._term_names()}
        FILE.write(path, head | terms, overwrite)

    @classmethod
    def _term_names(cls) -> list[str]:
        return [field.name for field in fields(cls)[len(fields(Calibration)) :]]

    def _announced(self) -> Self:
        for doubt in self.doubts:
            warnings.warn(doubt, InputWarning, stacklevel=3)
        return self

    def _read(self, given: object, role: str, *, ports: int = 1) -> Raw:
        raw = read_raw(given, role, ports=ports)
        require_sweep(raw, self.f, self.z0, "the calibration")
        if raw.name.endswith(_CORRECTED):
            warnings.warn(
                f"{raw} is named like a corrected sweep. Correcting it twice makes it wrong, "
                "unless the standards were corrected in the same way.",
                InputWarning,
                stacklevel=4,
            )
        return raw

    def _corrected(self, s: ComplexArray, raw: Raw) -> NetworkArrays:
        if (lost := ~np.isfinite(s.sum(axis=(1, 2)))).any():
            raise InputError(
                f"No device could read as {raw} does {where(self.f, lost)}. Check that it is a raw "
                "sweep from the analyzer that measured the standards."
            )
        z0 = np.full(s.shape[:2], self.z0, dtype=complex)
        return NetworkArrays(self.f.copy(), s, z0, "power", raw.name)


def as_network(arrays: NetworkArrays) -> Network:
    """Hand a corrected sweep to scikit-rf."""
    network = to_network(arrays.s, arrays.f, arrays.z0[0])
    network.name = arrays.name + _CORRECTED if arrays.name else "corrected"
    return network
