"""Answer types made of several numbers."""

import math
import os
import warnings
from collections.abc import Mapping
from itertools import permutations
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._errors import InputError
from ._data import MAX_ITEMS
from ._numbers import Complex, Gamma, Kind, Real, is_blank
from ._parse import Blank, Unread
from ._text import number

Form = Kind | Mapping[str, Kind]


def as_kind(form: Form) -> Kind:
    """Return the answer type for `form`: a dict stands for several named values."""
    if isinstance(form, Mapping):
        return Fields(form)
    if not isinstance(form, Kind):
        raise InputError(f"{form!r:.60} is not an answer type. Use one such as Real('mm').")
    return form


def _read_item(kind: Kind, raw: Any, stored: bool, name: str) -> Any:
    try:
        return kind._read(raw, stored)
    except Blank:
        raise Unread(f"{name} is still blank.") from None
    except Unread as reason:
        raise Unread(f"{name}: {reason}") from None


class Fields(Kind):
    """Named values that count together. They come as a dict, or as a tuple in order."""

    def __init__(self, kinds: Mapping[str, Kind]) -> None:
        self._kinds = {name: as_kind(kind) for name, kind in kinds.items()}

    def _named(self, raw: Any) -> Mapping[str, Any]:
        if is_blank(raw):
            raise Blank
        if isinstance(raw, np.ndarray) and raw.ndim:
            raw = list(raw[: len(self._kinds) + 1])
        if isinstance(raw, list | tuple) and len(raw) == len(self._kinds):
            return dict(zip(self._kinds, raw, strict=True))
        if isinstance(raw, Mapping) and raw.keys() == self._kinds.keys():
            return raw
        if not isinstance(raw, str | Mapping) and all(hasattr(raw, key) for key in self._kinds):
            return {name: getattr(raw, name) for name in self._kinds}
        raise Unread(f"Give dict({', '.join(f'{name}=...' for name in self._kinds)}).")

    def _read(self, raw: Any, stored: bool = False) -> Any:
        raw = self._named(raw)
        return {name: _read_item(k, raw[name], stored, name) for name, k in self._kinds.items()}

    def _from_value(self, value: Any) -> Any:
        value = self._named(value)
        return {name: kind._from_value(value[name]) for name, kind in self._kinds.items()}

    def _to_value(self, data: Any) -> Any:
        return SimpleNamespace(**{name: k._to_value(data[name]) for name, k in self._kinds.items()})

    def _distance(self, data: Any, reference: Any) -> float:
        return max(k._distance(data[name], reference[name]) for name, k in self._kinds.items())

    def _assess(self, data: Any, reference: Any) -> tuple[bool, str]:
        right = [
            f"`{n}`" for n, k in self._kinds.items() if k._distance(data[n], reference[n]) <= 1
        ]
        if len(right) == len(self._kinds):
            return True, ""
        return False, f"Right so far: {', '.join(right)}." if right else ""

    def _terms(self) -> list[Any]:
        return [[name, *kind._terms()] for name, kind in self._kinds.items()]

    def _rounded(self, data: Any) -> Any:
        return {name: kind._rounded(data[name]) for name, kind in self._kinds.items()}

    def _show(self, data: Any) -> str:
        return ", ".join(f"`{name}` = {k._show(data[name])}" for name, k in self._kinds.items())

    def _instruction(self) -> str:
        return "; ".join(f"`{name}`, {k._instruction()}" for name, k in self._kinds.items())


class CircleOf(Fields):
    """A circle whose center and radius, in `unit`, are each right within `tol`.

    It is given as a `Circle`, or as `(center, radius)`. Orientation does not count.
    """

    def __init__(self, unit: str = "", *, tol: float = 0.01, figures: int = 4) -> None:
        center, radius = (kind(unit, tol=tol, figures=figures) for kind in (Complex, Real))
        super().__init__({"center": center, "radius": radius})

    def _named(self, raw: Any) -> Mapping[str, Any]:
        if getattr(raw, "is_line", False):
            raise Unread("That is a straight line. Give a circle with a center and a radius.")
        return super()._named(raw)

    def _instruction(self) -> str:
        radius = self._kinds["radius"]._instruction().removeprefix("a number")
        return f"a `Circle(center, radius)` or the pair `(center, radius)`{radius}"


class Matrix(Kind):
    """An array of the given `shape`, each entry right as an `entry` (by default a `Gamma()`).

    A whole number for `shape` means an ordered list of that length.
    """

    def __init__(self, shape: int | tuple[int, ...], entry: Kind | None = None) -> None:
        self._shape = (shape,) if isinstance(shape, int) else tuple(shape)
        self._entry = entry or Gamma()

    def _map(self, function: Any, raw: Any, shape: tuple[int, ...] | None = None) -> Any:
        shape = self._shape if shape is None else shape
        if not shape:
            return function(raw)
        if isinstance(raw, np.ndarray) and raw.size == math.prod(shape):
            raw = np.asarray(raw)
            raw = (raw if raw.shape == shape else raw.squeeze()).tolist()
        if not isinstance(raw, list | tuple) or len(raw) != shape[0]:
            raise Unread(f"It has the wrong shape. Give {self._noun()}.")
        return [self._map(function, item, shape[1:]) for item in raw]

    def _flat(self, data: Any) -> list[Any]:
        entries: list[Any] = []
        self._map(entries.append, data)
        return entries

    def _noun(self) -> str:
        if len(self._shape) == 1:
            return f"a list of {self._shape[0]} values in order"
        return f"a {'×'.join(map(str, self._shape))} matrix (an array or a list of rows)"

    def _read(self, raw: Any, stored: bool = False) -> Any:
        if is_blank(raw) or all(map(is_blank, self._flat(raw))):
            raise Blank
        return self._map(lambda item: _read_item(self._entry, item, stored, "An entry"), raw)

    def _from_value(self, value: Any) -> Any:
        return self._map(self._entry._from_value, value)

    def _to_value(self, data: Any) -> Any:
        return np.array(self._map(self._entry._to_value, data))

    def _distances(self, data: Any, reference: Any) -> list[float]:
        return list(map(self._entry._distance, self._flat(data), self._flat(reference)))

    def _distance(self, data: Any, reference: Any) -> float:
        return max(self._distances(data, reference))

    def _assess(self, data: Any, reference: Any) -> tuple[bool, str]:
        right = [distance <= 1 for distance in self._distances(data, reference)]
        return all(right), "" if all(right) else f"Entries right: {sum(right)} of {len(right)}."

    def _terms(self) -> list[Any]:
        return ["in order", *self._entry._terms()]

    def _rounded(self, data: Any) -> Any:
        return self._map(self._entry._rounded, data)

    def _show(self, data: Any) -> str:
        if math.prod(self._shape) > 36:
            return self._noun()
        brief = number if isinstance(self._entry, Gamma) else self._entry._show
        return str(self._map(brief, data)).replace("'", "")

    def _instruction(self) -> str:
        return f"{self._noun()}, each entry {self._entry._instruction()}"


class SetOf(Kind):
    """Up to six values in any order, each right as an `entry`. Their number is not told."""

    def __init__(self, entry: Form) -> None:
        self._entry = as_kind(entry)

    def _read(self, raw: Any, stored: bool = False) -> Any:
        if is_blank(raw):
            raise Blank
        if isinstance(raw, str) and len(raw) < 1000:
            raw = raw.strip("[]{} ").replace(", ", ";").split(";")
        if isinstance(raw, np.ndarray):
            raw = raw.ravel()[:13].tolist()
        if not isinstance(raw, list | tuple | set | frozenset):
            raw = [raw]
        if len(raw) > 12:
            raise Unread("It has more than 12 values. List each solution once.")
        items = [_read_item(self._entry, item, stored, "A value") for item in raw]
        return sorted(items, key=repr) if isinstance(raw, set | frozenset) else items

    def _from_value(self, value: Any) -> Any:
        if len(value) > 6:
            raise InputError("SetOf holds at most six values. Use Matrix for a longer list.")
        return [self._entry._from_value(item) for item in value]

    def _to_value(self, data: Any) -> Any:
        return [self._entry._to_value(item) for item in data]

    def _distance(self, data: Any, reference: Any) -> float:
        if len(data) != len(reference):
            return math.inf
        table = [[self._entry._distance(a, b) for b in reference] for a in data]
        orders = permutations(range(len(data)))
        return min(max((table[i][j] for i, j in enumerate(o)), default=0) for o in orders)

    def _assess(self, data: Any, reference: Any) -> tuple[bool, str]:
        if self._distance(data, reference) <= 1:
            return True, ""
        right = sum(any(self._entry._distance(a, b) <= 1 for a in data) for b in reference)
        if right == len(data) < len(reference):
            return False, "Nothing that you list is wrong, but the list is not complete."
        return False, f"Values right: {right} of your {len(data)}." if right else ""

    def _terms(self) -> list[Any]:
        return ["in any order", *self._entry._terms()]

    def _rounded(self, data: Any) -> Any:
        return [self._entry._rounded(item) for item in data]

    def _show(self, data: Any) -> str:
        return "{" + "; ".join(map(self._entry._show, data)) + "}"

    def _instruction(self) -> str:
        return f"a list of all the values in any order, each {self._entry._instruction()}"


class Sweep(Kind):
    """S-parameters against frequency, each right within `tol`.

    It is given as a Touchstone file's name, a `skrf.Network`, or `dict(f=..., s=..., z0=50)`
    with `f` in Hz and `s` of shape (points, ports, ports).
    """

    def __init__(self, *, tol: float = 0.01) -> None:
        self._tol = tol

    def _read(self, raw: Any, stored: bool = False) -> Any:
        if is_blank(raw):
            raise Blank
        if isinstance(raw, str | os.PathLike) and not stored:
            from ..files import load

            try:
                with warnings.catch_warnings(action="ignore"):
                    raw = load(raw)
            except (ValueError, OSError) as reason:
                raise Unread(str(reason)[:300]) from None
        try:
            if not isinstance(raw, Mapping):
                raw = {"f": raw.f, "s": raw.s, "z0": raw.z0}
            f, s = np.asarray(raw["f"], dtype=float), np.asarray(raw["s"], dtype=complex)
            z0 = np.unique(np.asarray(raw.get("z0", 50), dtype=complex))
        except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
            raise Unread("Give a Touchstone file's name or a skrf.Network.") from None
        s = s.reshape(-1, 1, 1) if s.ndim == 1 else s
        if f.ndim != 1 or s.ndim != 3 or s.shape != (len(f), s.shape[2], s.shape[2]) or not s.size:
            raise Unread("It needs one square S-matrix for each frequency.")
        if s.size > MAX_ITEMS // 5:
            raise Unread(f"It has more than {MAX_ITEMS // 5} S-parameters. Use fewer points.")
        if not all(np.isfinite(x).all() for x in (f, s, z0)):
            raise Unread("It holds NaN or infinity.")
        if len(z0) != 1 or z0[0].imag:
            raise Unread("Renormalize it to one real reference impedance first.")
        return {"f": f.tolist(), "s": s.tolist(), "z0": float(z0[0].real)}

    def _to_value(self, data: Any) -> Any:
        return SimpleNamespace(f=np.array(data["f"]), s=np.array(data["s"]), z0=data["z0"])

    def _mismatch(self, data: Any, reference: Any) -> str:
        if len(data["s"][0]) != len(reference["s"][0]):
            return "The number of ports is not the one asked for."
        if len(data["f"]) != len(reference["f"]) or not np.allclose(data["f"], reference["f"]):
            return "The frequencies are not the ones asked for. Check their unit."
        if not math.isclose(data["z0"], reference["z0"], rel_tol=1e-6):
            return "The reference impedance is not the one asked for."
        return ""

    def _distance(self, data: Any, reference: Any) -> float:
        if self._mismatch(data, reference):
            return math.inf
        return float(abs(np.subtract(data["s"], reference["s"])).max()) / self._tol

    def _assess(self, data: Any, reference: Any) -> tuple[bool, str]:
        return self._distance(data, reference) <= 1, self._mismatch(data, reference)

    def _terms(self) -> list[Any]:
        return [self._tol]

    def _show(self, data: Any) -> str:
        low, high = (number(data["f"][k] / 1e9) for k in (0, -1))
        return f"a {len(data['s'][0])}-port at {len(data['f'])} points from {low} to {high} GHz"

    def _instruction(self) -> str:
        return "the name of a Touchstone file, or a `skrf.Network`"
