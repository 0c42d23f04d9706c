"""Choosing the calibration that the command's flags ask for."""

from argparse import Namespace
from collections.abc import Iterable

from .._errors import InputError
from .._format import prefixed
from ..files import read_typed
from ..measure import (
    AnyCalibration,
    CalibrationKit,
    calibrate_one_path,
    calibrate_one_port,
    calibrate_trl,
    load_calibration,
)

_SOL, _TRL = ("short", "open", "load"), ("thru", "reflect", "line")
_SMALL = ("", "m", "µ", "n", "p", "f")
_UNITS = {
    "delay": prefixed("s", _SMALL),
    "capacitance": prefixed("F", _SMALL),
    "inductance": prefixed("H", _SMALL),
    "resistance": {"Ω": 1.0, "ohm": 1.0, "ohms": 1.0},
}
_KIT = tuple(CalibrationKit.__dataclass_fields__)
STANDARDS = (*_SOL, *_TRL)


def _flags(names: Iterable[str]) -> str:
    return ", ".join(f"--{name.replace('_', '-')}" for name in names)


def _given(options: Namespace, *names: str) -> list[str]:
    return [name for name in names if getattr(options, name) is not None]


def _quantity(name: str, text: str) -> float:
    factors = _UNITS[name.partition("_")[2]]
    try:
        value, unit = read_typed(text)
    except ValueError as error:
        raise InputError(f"{_flags([name])}: {error}") from None
    known = {symbol.lower(): factor for symbol, factor in factors.items()} | {"": 1.0}
    if (unit := unit.lower().replace("u", "µ").replace("μ", "µ")) not in known:
        raise InputError(f"{_flags([name])} takes {', '.join(factors)}, not {text!r:.40}.")
    if not unit and abs(value) >= 1e-6 and not name.endswith("resistance"):
        raise InputError(f"{_flags([name])} needs a unit, as in 30ps, 50fF or 20pH.")
    return value * known[unit]


def _require(options: Namespace, method: str, needed: tuple[str, ...], *allowed: str) -> None:
    if missing := [name for name in needed if getattr(options, name) is None]:
        raise InputError(f"{method} needs {_flags(needed)}. Add {_flags(missing)}.")
    others = _given(options, *STANDARDS, *_KIT, "switch_terms", "reflect_is")
    if spare := [name for name in others if name not in (*needed, *allowed)]:
        raise InputError(f"{method} does not use {_flags(spare)}. Leave that out.")


def chosen(options: Namespace) -> AnyCalibration:
    """Load the calibration, or make it from the standards that were given."""
    files = {name: getattr(options, name) for name in _given(options, *STANDARDS)}
    if options.calibration:
        _require(options, "A saved calibration", ())
        return load_calibration(options.calibration)
    if _given(options, "reflect", "line"):
        _require(options, "TRL", _TRL, "switch_terms", "reflect_is")
        near = 1 if options.reflect_is == "open" else -1
        return calibrate_trl(**files, switch_terms=options.switch_terms, reflect_near=near)
    if not files:
        raise InputError(
            f"Give the standards: {_flags(_SOL)} for one port, and --thru too for a two-port that "
            f"you turn round; or {_flags(_TRL)}; or a saved --calibration."
        )
    kit = CalibrationKit(**{n: _quantity(n, getattr(options, n)) for n in _given(options, *_KIT)})
    if options.thru:
        _require(options, "The one-path calibration", (*_SOL, "thru"), *_KIT)
        return calibrate_one_path(**files, kit=kit)
    _require(options, "The one-port calibration", _SOL, *set(_KIT) - {"thru_delay"})
    return calibrate_one_port(**files, kit=kit)
