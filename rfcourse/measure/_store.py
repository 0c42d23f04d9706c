"""The calibration file: JSON with a format name and a version."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import ComplexArray, as_real
from .._errors import InputError
from .._files import replace_file
from ._model import as_frequencies

FORMAT = "rfcourse six-port calibration"
VERSION = 1
LARGEST_FILE = 20_000_000


def _as_path(path: Any) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f'path must be a file name such as "bench.json", not {path!r:.60}.')
    return Path(path).expanduser()


def write(
    path: str | PathLike[str], i: ComplexArray, j: ComplexArray, f: Any, overwrite: bool
) -> None:
    """Write the constants. Saving the same ones again is allowed, so that Run All works."""
    file = _as_path(path)
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "f": None if f is None else np.asarray(f).tolist(),
        "i": np.stack([i.real, i.imag], axis=-1).tolist(),
        "j": np.stack([j.real, j.imag], axis=-1).tolist(),
    }
    lines = ",\n".join(f'  "{name}": {json.dumps(value)}' for name, value in fields.items())
    data = f"{{\n{lines}\n}}\n".encode()
    if len(data) > LARGEST_FILE:
        raise InputError("A calibration file holds at most 20 MB. Save part of the band.")
    try:
        if file.is_dir() or not file.parent.is_dir():
            raise InputError(f"Cannot write {file}. Give a file's name in a folder that exists.")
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


def _fields(file: Path) -> dict[str, Any]:
    try:
        with file.open("rb") as stream:
            data = stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{file.name} is over 20 MB, too large to be a calibration.")
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{file.name} is not JSON ({error}). Give a file written by SixPort.save."
        ) from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError(
            f"{file.name} is not a six-port calibration. Give a file written by SixPort.save."
        )
    if fields.get("version") != VERSION:
        raise InputError(
            f"{file.name} has format version {fields.get('version')!r:.20}, and this rfcourse "
            f"reads version {VERSION}. If the file is newer, upgrade rfcourse."
        )
    return fields


def read(path: str | PathLike[str]) -> tuple[ComplexArray, ComplexArray, Any]:
    """Return the saved I, J and frequencies."""
    file = _as_path(path)
    fields = _fields(file)
    try:
        i, j = (as_real(fields.get(name), f'"{name}"') for name in "ij")
        if i.shape != j.shape or i.shape[-2:] != (4, 2) or i.ndim > 3:
            raise InputError('"i" and "j" must each hold four pairs [re, im] per frequency.')
        f = as_frequencies(fields.get("f"), i.shape[:-2])
    except InputError as error:
        raise InputError(f"{file.name} is damaged: {error}") from None
    return i[..., 0] + 1j * i[..., 1], j[..., 0] + 1j * j[..., 1], f
