"""Playing the student who would like the marks without doing the work."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from ._data import from_json, numbers_in, same_data, to_json, with_numbers
from ._diagnosis import UNFIT
from ._draft import Part, Variant
from ._judge import judge_part, store
from ._numbers import Real
from ._practice import worked_example
from ._problem import Problem
from ._records import Setting
from ._tasks import Choice, Design, Dragged, Explain, Function, brief, form_of

#: The largest share of a class for which one answer may pass.
MOST_SHARE = 0.2
_CONSTANTS = (0.0, 1e-30, 1.0, -1.0, 9e12, 9e20, -9e20, math.inf)
_HUGE = (9e12, -9e12, 9e20, 1e99)
# Judging a design means simulating it, so guesses are tried on a sample and the best go on.
_GUESSES, _DESIGN_GUESSES, _SAMPLE, _FINALISTS = 100, 30, 24, 3
_EXAMPLES = 5


def _passes(part: Part, raw: Any) -> bool:
    try:
        return part.kind._assess(part.kind._read(raw), part.data)[0]
    except UNFIT:
        return False


def _guesses(parts: Sequence[Part]) -> Iterator[Any]:
    """Constants, the class's middle answer, and other students' answers."""
    first = parts[0]
    size = len(numbers_in(first.data))
    rows = [row for part in parts if len(row := numbers_in(part.data)) == size]
    middle = [sorted(column, key=abs)[len(rows) // 2] for column in zip(*rows, strict=True)]
    for numbers in (*([constant] * size for constant in _CONSTANTS), middle):
        with contextlib.suppress(ValueError):
            yield with_numbers(first.data, numbers)
    if isinstance(first.kind, Real):
        ordered = sorted(part.data for part in parts if math.isfinite(part.data))
        yield from ((a + b) / 2 for a, b in pairwise(ordered[::4]))
    most = _DESIGN_GUESSES if isinstance(first.kind, Design) else _GUESSES
    yield from (part.data for part in parts[:most])


def best_guess(parts: Sequence[Part]) -> tuple[Any, int]:
    """Return the one answer that passes for most of a class, and for how many it does."""
    sample = parts[-_SAMPLE:] if isinstance(parts[0].kind, Design) else parts[-2 * _SAMPLE :]
    ranked = sorted(_guesses(parts), key=lambda guess: -sum(_passes(p, guess) for p in sample))
    tried = [(guess, sum(_passes(p, guess) for p in parts)) for guess in ranked[:_FINALISTS]]
    return max(tried, key=lambda found: found[1])


def _absurd_size(part: Part) -> Any:
    """Return the reference with one number made huge, if that still passes."""
    numbers = numbers_in(part.data)
    for place, number in enumerate(numbers[:8]):
        for huge in _HUGE if abs(number) < 1e9 else ():
            with contextlib.suppress(ValueError):
                guess = with_numbers(part.data, [*numbers[:place], huge, *numbers[place + 1 :]])
                if _passes(part, guess):
                    return guess
    return None


def _presets_on_offer(variant: Variant) -> list[str]:
    explorer = Problem(variant, Setting(), 1).explorer()
    presets = list(getattr(explorer, "presets", ()))
    return (
        presets if presets and "preset" in explorer.arguments().get("controls", ["preset"]) else []
    )


def _preset_passes(variant: Variant, name: str, preset: str) -> bool:
    try:
        explorer = Problem(variant, Setting(), 1).explorer()
        explorer.preset = preset
    except UNFIT:
        return False
    return _passes(variant.parts[name], explorer)


def _preset_faults(variants: Sequence[Variant], name: str) -> Iterator[str]:
    for preset in _presets_on_offer(variants[0]):
        # Opening an explorer is slow, so only a preset that passes for some of a sample goes on.
        if any(_preset_passes(variant, name, preset) for variant in variants[:_SAMPLE]):
            passed = sum(_preset_passes(variant, name, preset) for variant in variants)
            if passed > MOST_SHARE * len(variants):
                yield (
                    f"the preset {preset!r} passes for {passed} of {len(variants)} students; "
                    "give q.explorer controls=[...] without the menu"
                )


def _part_faults(variants: Sequence[Variant], name: str) -> Iterator[str]:
    parts = [variant.parts[name] for variant in variants]
    most, of = MOST_SHARE * len(parts), f"of {len(parts)} students"
    guess, passed = best_guess(parts)
    if passed > most:
        yield f"the one answer {brief(guess, 80)} passes for {passed} {of}"
    if isinstance(form_of(parts[0].kind), Dragged):
        yield from _preset_faults(variants, name)
    absurd = [guess for part in parts[:_EXAMPLES] if (guess := _absurd_size(part)) is not None]
    if len(absurd) > len(parts[:_EXAMPLES]) / 2:
        yield f"the absurd answer {brief(absurd[0], 80)} passes"
    for key in variants[0].given:
        givens = [(p, v.given[key]) for p, v in zip(parts, variants, strict=True) if key in v.given]
        with contextlib.suppress(*UNFIT):
            passed = sum(_passes(p, x) or _passes(p, p.kind._from_value(x)) for p, x in givens)
            if passed > most:
                yield f"the given {key} is itself the answer for {passed} {of}"


def _solution_faults(variant: Variant, names: Sequence[str]) -> Iterator[str]:
    if variant.definition.private or (shown := worked_example(variant)) is None:
        return
    for name in names:
        part = variant.parts[name]
        if name in shown.parts:
            copied = store(part, part.kind._rounded(shown.parts[name].data))
            if judge_part(variant, part, copied).status == "correct":
                yield f"{name}: the solution with other numbers passes for {variant.student}"


def _unstated_givens(variants: Sequence[Variant]) -> list[str]:
    """Return the givens that differ between students, and that the prompt does not state."""

    def plain(value: Any) -> Any:
        with contextlib.suppress(*UNFIT):
            return from_json(to_json(value))

    first = variants[0]
    stated = [plain(value) for text in first.prompt for value in text.values()]
    return [
        key
        for key, value in first.given.items()
        if any(not same_data(plain(v.given.get(key)), plain(value)) for v in variants[:_SAMPLE])
        and not any(same_data(plain(value), shown) for shown in stated)
    ]


def lazy_faults(variants: Sequence[Variant]) -> Iterator[str]:
    """Yield the ways to pass a problem without working it, given a whole class's `variants`."""
    first = variants[0]
    names = [
        name
        for name, part in first.parts.items()
        if part.data is not None and not isinstance(part.kind, Choice | Function | Explain)
    ]
    for name in names:
        asked = [variant for variant in variants if name in variant.parts]
        yield from (f"{name}: {fault}" for fault in _part_faults(asked, name))
    for variant in variants[:_EXAMPLES]:
        if found := list(_solution_faults(variant, [n for n in names if n in variant.parts])):
            yield from found
            break
    if first.figure and (unstated := _unstated_givens(variants)):
        yield f"p.given holds {', '.join(unstated)}, which should be read from the figure"
