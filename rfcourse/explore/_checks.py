"""What must hold for every explorer, tried without a browser."""

import json
import random
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._errors import InputError
from ..drawing import ROW_WIDTH, STILL_WIDTH, crowded, paint
from ._actions import Button, Menu
from ._base import Explorer
from ._declared import declared
from ._fresh_file import in_scratch_folder
from ._literal import literal
from ._parameters import Choice, Complex, Integer, Parameter, Points, Real, Switch

Keywords = Mapping[str, Any]
#: A handle's panel, name and index.
Target = tuple[str, str, int]
_RANDOM_STATES, _MOST_FAULTS = 25, 12
_WAYS = ((1, 1), (-1, -1), (1, 0), (-1, 0), (0, -1))


def _call(make: type[Explorer], keywords: Keywords) -> str:
    return f"{make.__name__}({', '.join(f'{k}={literal(v)}' for k, v in keywords.items())})"


def _seen(explorer: Explorer) -> dict[str, Any]:
    """What the reader sees, without the code that the copy button holds."""
    return paint(explorer._session.picture())


def extremes(parameter: Parameter[Any]) -> list[Any]:
    """The values at a parameter's limits, and others at which formulas tend to fail."""
    if isinstance(parameter, Real | Integer):
        ends = [parameter.least, parameter.most]
        return [*ends, 0] if parameter.least < 0 < parameter.most else ends
    if isinstance(parameter, Points):
        count = len(parameter.default_value)
        return [[0] * count, (np.linspace(-1, 1, count) * min(parameter.most, 1)).tolist()]
    if isinstance(parameter, Complex):
        points = [0, 1, -1, 1j, -50, 1e-12, parameter.most, -1j * parameter.most]
        finite = [z for z in points if abs(z) <= parameter.most]
        return [*finite, np.inf] if parameter.infinite else finite
    if isinstance(parameter, Choice):
        return list(parameter.options)
    return [True, False] if isinstance(parameter, Switch) else []


def _uses(explorer: Explorer, name: str) -> Iterator[None]:
    """Yield after each of a few things that a reader might do to a control that is on show."""
    control: Any = explorer.extra_controls.get(name)
    control = control or declared(type(explorer)).parameters.get(name)
    if control and control.when and not control.when(explorer):
        return
    if isinstance(control, Button):
        yield getattr(explorer, name)()
    elif isinstance(control, Menu):
        for value in list(control._options(explorer)):
            control._choose(explorer, name, value)
            yield
    else:
        for value in extremes(control) if control else explorer.presets:
            explorer.update(**{name: value})
            yield


def idle_controls(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[str]:
    def works(name: str, keywords: Keywords) -> bool:
        explorer = make(**keywords)
        before = _seen(explorer)
        try:
            return any(_seen(explorer) != before for _ in _uses(explorer, name))
        except InputError:
            return False

    for name in declared(make).controls:
        # Nobody can guess what file an upload wants.
        operable = isinstance(make.extra_controls.get(name), Button | Menu | None)
        if operable and not any(works(name, keywords) for keywords in examples):
            yield f"The control {name!r} changes nothing in any of the examples."


def handle_tour(
    make: type[Explorer], examples: Iterable[Keywords]
) -> list[tuple[Keywords, list[Target]]]:
    """Examples, each with the handles that it is the first to show."""
    seen: set[Target] = set()
    tour = []
    for keywords in examples:
        panels = make(**keywords).scene().panels
        found = [(panel.name, h.name, h.index) for panel in panels for h in panel.handles]
        if fresh := [handle for handle in found if handle not in seen]:
            tour.append((keywords, fresh))
            seen.update(fresh)
    return tour


def _handle_fault(explorer: Callable[[], Explorer], target: Target, kind: str) -> str:
    name, complaint = target[1], ""
    for way in _WAYS:
        tried = explorer()
        if not hasattr(tried, name):
            return "is not named after a parameter or a property"
        before, value = _seen(tried), repr(getattr(tried, name))
        x, y = next(h["at"] for h in before["handles"] if tuple(h["id"]) == target)
        to = [x + 20 * way[0], y - 20 * way[1]]
        tried._session.act({"kind": kind, "target": target, "to": to, "by": way, "fine": False})
        complaint = complaint or tried._session.complaint
        if repr(getattr(tried, name)) != value:
            moved = _seen(tried)["layers"] != before["layers"]
            return "" if moved else "changes its attribute, but not the picture"
    by = "the pointer" if kind == "drag" else "the arrow keys"
    return f"does not change its attribute under {by}" + (f" ({complaint})" if complaint else "")


def idle_handles(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[str]:
    tour = handle_tour(make, examples)
    shown = {target[1] for _, targets in tour for target in targets}
    if make.handle_names and shown != set(make.handle_names):
        yield f"handle_names is {sorted(make.handle_names)}, but the examples show {sorted(shown)}."
    for keywords, targets in tour:
        for target in targets:
            for kind in ("drag", "step"):
                if fault := _handle_fault(lambda: make(**keywords), target, kind):  # noqa: B023
                    yield f"The handle {target[1]!r} in {target[0]!r} {fault}."
                    break


def extreme_states(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[Keywords]:
    """Each example with each parameter at each of its extremes, and with several at once."""
    parameters = declared(make).parameters
    choices = {name: found for name, p in parameters.items() if (found := extremes(p))}
    rng = random.Random(make.__name__)
    for keywords in examples:
        yield from ({**keywords, name: x} for name, values in choices.items() for x in values)
        for _ in range(_RANDOM_STATES):
            names = rng.sample(sorted(choices), rng.randint(1, len(choices)))
            yield {**keywords, **{name: rng.choice(choices[name]) for name in names}}


def drawing_fault(explorer: Explorer) -> str:
    """Say what keeps the present picture from being shown, if anything does."""
    try:
        sent = json.dumps(explorer._session.describe(), allow_nan=False)
    except ValueError:
        return "puts a handle or a panel's limit at NaN"
    if re.search(r"\bnan\b", re.sub(r'base64,[^"]*', "", sent)):
        return "shows nan; fmt writes a dash for it"
    return "" if explorer.scene().panels else "has no panel"


def undrawn_states(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[str]:
    told = set()
    for keywords in extreme_states(make, examples):
        try:
            fault = drawing_fault(make(**keywords))
        except Exception as error:
            fault = f"raises {type(error).__name__}: {str(error).rstrip('.')}"
        if fault and fault not in told:
            told.add(fault)
            yield f"{_call(make, keywords)} {fault}."


def wrong_code(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[str]:
    for keywords in [*examples, *({"preset": preset} for preset in make.presets)]:
        explorer = make(**keywords)
        code = explorer.code()
        try:
            copy = eval(f"make({code.partition('(')[2]}", {"make": make})
        except Exception as error:
            yield f"Copy as code gives {code}, which raises {type(error).__name__}: {error}"
        else:
            if literal(copy.state()) != literal(explorer.state()):
                yield f"Copy as code gives {code}, which opens another state."


def crowded_labels(make: type[Explorer], examples: Sequence[Keywords]) -> Iterator[str]:
    views = [(keywords, STILL_WIDTH) for keywords in examples]
    for keywords, width in [*views, *((examples[0], w) for w in (ROW_WIDTH + 40, 500, 340))]:
        for fault in crowded(make(**keywords).scene(), width):
            yield f"In {_call(make, keywords)}, {width:g} pixels wide, {fault}."


def check_explorer(explorer: type[Explorer]) -> str:
    """Try an explorer's class as a reader would, and raise `InputError` with its faults.

    From its opening state and each of its `examples`: extreme states must draw, each control and
    handle must change the picture, Copy as code must recreate the state, and labels must be clear
    in wide and narrow windows. Whether its physics is right is for you to test.
    """
    if not (isinstance(explorer, type) and issubclass(explorer, Explorer)):
        raise InputError("Give check_explorer the class itself, with no brackets after its name.")
    examples = [{}, *explorer.examples]
    with in_scratch_folder():
        for keywords in examples:  # An error here is best shown with its traceback.
            _seen(explorer(**keywords))
        faults = list(undrawn_states(explorer, examples))
        for check in (idle_controls, idle_handles, wrong_code, crowded_labels):
            try:
                faults += check(explorer, examples)
            except Exception:
                if not faults:  # Else it is most likely a state that was just reported.
                    raise
    if faults:
        listed = "".join(f"\n- {fault}" for fault in faults[:_MOST_FAULTS])
        raise InputError(f"{explorer.__name__} has faults:{listed}")
    return f"No faults found in {explorer.__name__}."
