"""Calibration files: JSON with a format name and a version."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from .._arrays import ComplexArray, as_real
from .._errors import InputError
from .._files import replace_file
from ._model import as_frequencies

_Result = TypeVar("_Result")


def _as_path(path: Any) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f'path must be a file name such as "bench.json", not {path!r:.60}.')
    return Path(path).expanduser()


def as_pairs(values: ComplexArray) -> Any:
    """Return complex numbers as lists [re, im]."""
    return np.stack([values.real, values.imag], axis=-1).tolist()


@dataclass(frozen=True)
class StoredFormat:
    """The calibration file of one `instrument`. Messages name the `writer` of such files."""

    instrument: str
    version: int
    writer: str
    megabytes: int

    @property
    def _name(self) -> str:
        return f"rfcourse {self.instrument} calibration"

    def write(self, path: str | PathLike[str], fields: Mapping[str, Any], overwrite: bool) -> None:
        """Write the `fields`. Saving the same ones again is allowed, so that Run All works."""
        file = _as_path(path)
        fields = {"format": self._name, "version": self.version, **fields}
        lines = ",\n".join(f'  "{name}": {json.dumps(value)}' for name, value in fields.items())
        data = f"{{\n{lines}\n}}\n".encode()
        if len(data) > self.megabytes * 10**6:
            raise InputError(
                f"A calibration file holds at most {self.megabytes} MB. Save part of the band."
            )
        try:
            if file.is_dir() or not file.parent.is_dir():
                raise InputError(
                    f"Cannot write {file}. Give a file's name in a folder that exists."
                )
            if not overwrite and file.exists():
                if file.stat().st_size == len(data) and file.read_bytes() == data:
                    return
                raise InputError(
                    f"{file.name} exists and holds something else. Choose another name, "
                    "or save with overwrite=True."
                )
            replace_file(file.resolve(), data)
        except OSError as error:
            raise InputError(f"Cannot write {file}: {error.strerror}.") from None

    def read(
        self, path: str | PathLike[str], parse: Callable[[dict[str, Any]], _Result]
    ) -> _Result:
        """Return what `parse` makes of the fields. An `InputError` of its own means damage."""
        file = _as_path(path)
        fields = self._fields(file)
        try:
            return parse(fields)
        except InputError as error:
            raise InputError(f"{file.name} is damaged: {error}") from None

    def _fields(self, file: Path) -> dict[str, Any]:
        cure = f"Give a file written by {self.writer}."
        try:
            with file.open("rb") as stream:
                data = stream.read(self.megabytes * 10**6 + 1)
        except OSError as error:
            raise InputError(f"Cannot read {file}: {error.strerror}.") from None
        if len(data) > self.megabytes * 10**6:
            raise InputError(
                f"{file.name} is over {self.megabytes} MB, too large to be a calibration."
            )
        try:
            fields = json.loads(data)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{file.name} is not JSON ({error}). {cure}") from None
        if not isinstance(fields, dict) or fields.get("format") != self._name:
            article = "an" if self.instrument[0] in "aeiou" else "a"
            raise InputError(f"{file.name} is not {article} {self.instrument} calibration. {cure}")
        if fields.get("version") != self.version:
            raise InputError(
                f"{file.name} has format version {fields.get('version')!r:.20}, and this rfcourse "
                f"reads version {self.version}. If the file is newer, upgrade rfcourse."
            )
        return fields


_SIX_PORT = StoredFormat("six-port", version=1, writer="SixPort.save", megabytes=20)


def write(
    path: str | PathLike[str], i: ComplexArray, j: ComplexArray, f: Any, overwrite: bool
) -> None:
    """Write a six-port's constants."""
    sweep = None if f is None else np.asarray(f).tolist()
    _SIX_PORT.write(path, {"f": sweep, "i": as_pairs(i), "j": as_pairs(j)}, overwrite)


def read(path: str | PathLike[str]) -> tuple[ComplexArray, ComplexArray, Any]:
    """Return a six-port's saved I, J and frequencies."""
    return _SIX_PORT.read(path, _six_port_constants)


def _six_port_constants(fields: dict[str, Any]) -> tuple[ComplexArray, ComplexArray, Any]:
    i, j = (as_real(fields.get(name), f'"{name}"') for name in "ij")
    if i.shape != j.shape or i.shape[-2:] != (4, 2) or i.ndim > 3:
        raise InputError('"i" and "j" must each hold four pairs [re, im] per frequency.')
    f = as_frequencies(fields.get("f"), i.shape[:-2])
    return i[..., 0] + 1j * i[..., 1], j[..., 0] + 1j * j[..., 1], f
