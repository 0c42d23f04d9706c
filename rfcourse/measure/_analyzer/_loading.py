"""Reading a calibration's file."""

from os import PathLike
from typing import Any, get_args

import numpy as np

from ..._arrays import as_positive, as_real, not_negative, single
from ..._errors import InputError
from ._calibration import FILE
from ._one_path import OnePathCalibration
from ._one_port import OnePortCalibration
from ._trl import TRLCalibration

AnyCalibration = OnePortCalibration | OnePathCalibration | TRLCalibration


def load_calibration(path: str | PathLike[str]) -> AnyCalibration:
    """Read the one-port, one-path or TRL calibration that its `save` wrote to `path`."""
    return FILE.read(path, _from_fields)._announced()


def _from_fields(fields: dict[str, Any]) -> AnyCalibration:
    kinds: tuple[type[AnyCalibration], ...] = get_args(AnyCalibration)
    kind = next((kind for kind in kinds if kind.method == fields.get("method")), None)
    if kind is None:
        raise InputError('"method" must be one-port, one-path or TRL.')
    f, doubts = not_negative(fields.get("f"), '"f"'), fields.get("doubts")
    if f.ndim != 1 or not f.size or (np.diff(f) <= 0).any():
        raise InputError('"f" must be a list of rising frequencies.')
    if not isinstance(doubts, list) or not all(isinstance(doubt, str) for doubt in doubts):
        raise InputError('"doubts" must be a list of texts.')
    terms = []
    for name in kind._term_names():
        pairs = as_real(fields.get(name), f'"{name}"')
        if pairs.shape != (len(f), 2):
            raise InputError(f'"{name}" must hold one pair [re, im] for each frequency.')
        terms.append(pairs[:, 0] + 1j * pairs[:, 1])
    return kind(f, single(as_positive(fields.get("z0"), '"z0"'), '"z0"'), tuple(doubts), *terms)
