"""Pins: a record, beside a problem file, of all that decides the marks of each version."""

import cmath
import contextlib
import dataclasses
import hashlib
import json
import math
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._files import replace_file
from ._data import from_json, numbers_in, same_data, to_json, with_numbers
from ._diagnosis import UNFIT
from ._draft import Definition, Part, Route, Variant, draw, too_near
from ._judge import follow
from ._library import ProblemSet
from ._tasks import Design, Explain

FORMAT = 2
_STUDENTS = tuple(f"s{1000 + k}" for k in range(25))
_PROBED, _HALVINGS = 12, 10
_MOVED = {
    "draws": "draws other numbers",
    "given": "draws other numbers",
    "points": "has other points",
    "parts": "has other parts, weights or tolerances",
    "answers": "has other answers",
    "follows": "has other follow-through",
}
RESTORE = "If students have it, restore it, and make the change a new version."
_Pinner = Callable[[Definition, Sequence[str]], dict[str, Any]]


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode("ascii")).hexdigest()[:16]


def _coarse(data: Any, noise: float = 0) -> Any:
    """Return data as JSON with five figures, so that no machine's last digits show in it."""
    if isinstance(data, list | tuple):
        return [_coarse(item, noise) for item in data]
    if isinstance(data, dict):
        return {key: _coarse(item, noise) for key, item in data.items()}
    if not isinstance(data, int | float | complex):
        return _coarse(vars(data), noise) if dataclasses.is_dataclass(data) else data
    if not cmath.isfinite(data):
        return "inf"
    # The odd factor keeps round numbers off the boundaries of rounding.
    parts = (y if abs(y) > max(noise, 1e-7 * abs(data)) else 0 for y in (data.real, data.imag))
    return [format(y * math.pi / 3, ".4e") for y in parts]


def _answer(data: Any) -> Any:
    """What is far smaller than the rest of an answer is taken for the rounding of a zero."""
    if isinstance(data, dict):
        return {name: _answer(item) for name, item in data.items()}
    sizes = [abs(x) for x in numbers_in(data) if cmath.isfinite(x)]
    return _coarse(data, max(1e-7 * max(sizes, default=0), 1e-14))


def _nudged(data: Any, size: float, student: int) -> Any:
    """Return an answer that is out by about the fraction `size`, in this student's direction."""
    numbers = enumerate(numbers_in(data), 1)
    return with_numbers(data, [x * (1 + size * math.sin(k * (student + 1))) for k, x in numbers])


def _leeway(part: Part, student: int) -> float:
    """Find by halving how far a design may stray before its judge fails it, in powers of ten."""
    low, high = -4.0, 0.0
    for _ in range(_HALVINGS):
        middle, passed = (low + high) / 2, False
        with contextlib.suppress(*UNFIT):
            passed = too_near(part, _nudged(part.data, 10**middle, student))
        low, high = (middle, high) if passed else (low, middle)
    return low


def _followed(variant: Variant, part: Part, route: Route, student: int) -> Any:
    with contextlib.suppress(*UNFIT):
        earlier = {name: _nudged(variant.parts[name].data, -0.03, student) for name in route[1]}
        return _answer(follow(variant, part, route, earlier))
    return None


def _pin(definition: Definition, wanted: Sequence[str] = tuple(_MOVED)) -> dict[str, Any]:
    variants = [draw(definition, student) for student in _STUDENTS]
    given = {k: v for k, v in to_json(variants[0].given).items() if len(json.dumps(v)) < 1000}
    terms, answers, follows = [], [], []
    for k, variant in enumerate(variants if "answers" in wanted else ()):
        for name, part in variant.parts.items():
            terms.append([name, part.weight, part.kind._terms()])
            if isinstance(part.kind, Design):
                answers.append(_leeway(part, k) if k < _PROBED else None)
            elif not isinstance(part.kind, Explain):
                answers.append(_answer(part.data))
            follows += [_followed(variant, part, route, k) for route in part.follows]
    return {
        "draws": _digest([variant.drawn for variant in variants]),
        "points": definition.points,
        "parts": _digest(_coarse(terms)),
        "answers": _digest(answers),
        "follows": _digest(follows) if follows else "",
        "given": given,
    }


def pin_path(found: ProblemSet) -> Path:
    """Return where the pins of a set are kept: beside its file."""
    return found.path.with_suffix(".pins.json")


def _key(definition: Definition) -> str:
    return f"{definition.id}@{definition.version}"


def _read(path: Path) -> dict[str, dict[str, Any]]:
    """Read a pin file. Format 1 has only "draws" and "given"."""
    try:
        pins = json.loads(path.read_bytes()) if path.is_file() else {}
        if pins.pop("format", FORMAT) not in (1, FORMAT):
            raise InputError(f"{path.name} is in another format. Upgrade rfcourse.")
        return {
            key: {name: pin[name] for name in _MOVED if name in pin} for key, pin in pins.items()
        }
    except (json.JSONDecodeError, UnicodeError, AttributeError, TypeError):
        raise InputError(f"{path.name} is damaged. Restore it, or delete it and pin.") from None


def _write(path: Path, pins: dict[str, dict[str, Any]]) -> None:
    entries = {"format": FORMAT, **pins}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(pin)}" for key, pin in entries.items())
    replace_file(path, f"{{\n{lines}\n}}\n".encode("ascii"))


def _change(definition: Definition | None, pin: dict[str, Any], present_pin: _Pinner) -> str:
    if definition is None:
        return "is pinned but gone, so it can no longer be marked"
    try:
        now = present_pin(definition, list(pin))
    except Exception as error:  # An instructor's own problem can raise anything.
        return f"is pinned, but raises {type(error).__name__}: {error}"
    moved = (_MOVED[n] for n in pin if not same_data(from_json(pin[n]), from_json(now[n])))
    return next((f"{what} than when it was released or pinned" for what in moved), "")


def _is_of(key: str, ids: Collection[str] | None) -> bool:
    return ids is None or key.rpartition("@")[0] in ids


def moved_pins(
    found: ProblemSet, ids: Collection[str] | None = None, present_pin: _Pinner = _pin
) -> list[str]:
    """Say which pinned versions, of the problems `ids` or of all, do not mark as they did."""
    try:
        pins = _read(pin_path(found))
    except InputError:
        return []  # Damage is told by `lint_pins` and `add_pins`.
    present = {_key(definition): definition for definition in found.versions}
    return [
        f"{found.name}/{key} {change}"
        for key, pin in pins.items()
        if _is_of(key, ids) and (change := _change(present.get(key), pin, present_pin))
    ]


def write_pins(found: ProblemSet) -> list[str]:
    """Write down what decides the marks of every version today. Return what that changes."""
    pins = {_key(definition): _pin(definition) for definition in found.versions}
    changes = moved_pins(found, None, lambda definition, _: pins[_key(definition)])
    _write(pin_path(found), pins)
    return changes


def add_pins(found: ProblemSet, wanted: Iterable[Definition], *, anew: Collection[str]) -> bool:
    """Pin those `wanted` that have no pin, and the problems `anew` again. Say if any needed it."""
    before = _read(pin_path(found))
    pins = {key: pin for key, pin in before.items() if not _is_of(key, anew)}
    keys = (before.keys() | map(_key, wanted)) - pins.keys()
    if keys:
        _write(
            pin_path(found), pins | {_key(d): _pin(d) for d in found.versions if _key(d) in keys}
        )
    return bool(keys)


def lint_pins(found: ProblemSet, ids: Collection[str] | None = None) -> list[str]:
    """Return `moved_pins` with what to do. A set of the course must also have every pin."""
    is_own = found.name.endswith(".py")
    target = f'"{found.path}"' if is_own else found.name
    pin = f"python -m rfcourse.homework pin {target}"
    advice = f"{RESTORE} If nobody has it yet, or the change is to count for all, run: {pin}"
    try:
        pins = _read(pin_path(found))
    except InputError as reason:
        return [str(reason)]
    missing = [] if is_own else [key for key in map(_key, found.versions) if key not in pins]
    faults = [f"{moved}. {advice}" for moved in moved_pins(found, ids)]
    return faults + [f"{found.name}/{key} is not pinned; run {pin}" for key in missing]
