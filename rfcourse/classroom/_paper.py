"""A quiz on paper: a sheet for each student, and the answer key."""

import base64
import re
from collections.abc import Iterator
from html import escape

from .._errors import InputError
from ..homework import (
    ONLY_PART,
    Template,
    Variant,
    count_values,
    draw,
    form_of,
    markdown,
    paint,
    wanted_by_hand,
)
from ..homework.authoring import (
    Design,
    Dragged,
    Explain,
    Function,
    Sweep,
)
from ._assignment import Assignment, Item
from ._cells import show_number, warn
from ._html import page, table
from ._progress import progress

_AT_A_COMPUTER = re.compile(r"\bp\.(?:given|bench|check)\b|\b[Ee]xplorer\b|(?<=`)e\d*\.\w+")
# More numbers than this in one given are data, which no question spells out.
_MOST_PRINTED = 16


def _needs_computer(variant: Variant) -> bool:
    forms = [form_of(part.kind) for part in variant.parts.values()]
    has_data = any(count_values(given) > _MOST_PRINTED for given in variant.given.values())
    return (
        variant.bench is not None
        or not variant.paper_prompt
        or any(isinstance(form, Function | Dragged | Sweep) for form in forms)
        or (has_data and _points_at_givens(variant, variant.prompt))
    )


def _points_at_givens(variant: Variant, words: list[Template]) -> bool:
    """Say whether the words send the reader to `p.given`, with no figure to read instead."""
    return not variant.figure and any("p.given" in str(text) for text in words)


def _printable(assignment: Assignment) -> list[Item]:
    """Return the problems that can be done on paper, and warn of the others."""
    own = {found.name for found in assignment.own}
    items = []
    for item in (item for item in assignment.items if not _needs_computer(item.sample)):
        if not _points_at_givens(item.sample, item.sample.paper_prompt):
            items.append(item)
        if item in items or item.definition.set in own:
            _warn_of_computer_words(item)
    if not items:
        raise InputError("every problem here needs a computer, so there is nothing to print.")
    if left_out := [item.label for item in assignment.items if item not in items]:
        message = f"left off the paper, since they need a computer: {', '.join(left_out)}."
        warn(message)
    return items


def _warn_of_computer_words(item: Item) -> None:
    text = " ".join(map(str, item.sample.paper_prompt))
    if words := sorted(set(_AT_A_COMPUTER.findall(text))):
        message = (
            f"the printed text of {item.label} mentions {', '.join(words)}. If paper can do "
            "without that, give it a q.prompt(..., paper=False) of its own."
        )
        warn(message)


def _question(number: int, item: Item, variant: Variant) -> Iterator[str]:
    worth = f"{show_number(item.points)} {'point' if item.points == 1 else 'points'}"
    yield f"<section><h2>{number}. {escape(item.definition.title)} <small>{worth}</small></h2>"
    yield markdown("\n\n".join(map(str, variant.paper_prompt)))
    if variant.figure and (picture := variant.figure[0]()) is not None:
        data = base64.b64encode(paint(picture)).decode("ascii")
        yield f'<img src="data:image/png;base64,{data}" alt="{escape(variant.figure[1])}">'
    for name, part in variant.parts.items():
        lead = "Answer with" if name == ONLY_PART else f"For `{name}`, give"
        wanted = str(Template(wanted_by_hand(part.kind), part.scope))
        yield markdown(f"{lead} {wanted}" if "\n" in wanted else f"{lead} {wanted}.")
    yield '<div class="room"></div>'
    for name, part in variant.parts.items():
        if not isinstance(part.kind, Explain):
            yield f'<div class="line">{escape(name)}:</div>'
    yield "</section>"


def _key_rows(number: int, item: Item, variant: Variant) -> Iterator[list[str]]:
    for name, points in item.shares(variant).items():
        part = variant.parts[name]
        if isinstance(part.kind, Explain):
            answer = str(Template(part.data, part.scope))
        elif isinstance(part.kind, Design):
            answer = f"For example, {part.kind._show(part.data)}"
        else:
            answer = part.kind._show(part.data)
        slips = "\n\n".join(f"{slip.name}: {part.kind._show(slip.data)}" for slip in part.slips)
        label = escape(f"{number}. {item.part_label(name)}")
        yield [label, show_number(points), markdown(answer), f"<small>{markdown(slips)}</small>"]


def paper(assignment: Assignment, students: list[str]) -> tuple[bytes, bytes]:
    """Return the sheets and the key, as pages to print. Each sheet starts on new paper."""
    items = _printable(assignment)
    title = escape(assignment.title)
    worth = show_number(sum(item.points for item in items))
    sheets, key = [], [f"<h1>{title}: answer key</h1>"]
    for student in progress(students, "Drawing sheets"):
        sheets.append(f'<div class="sheet"><h1>{title}</h1>')
        sheets.append(f"<p>For <b>{escape(student)}</b>. {worth} points.</p>")
        sheets.append(markdown(assignment.instructions))
        rows: list[list[str]] = []
        for number, item in enumerate(items, 1):
            variant = draw(item.definition, student, seed=assignment.setting.seed)
            sheets += _question(number, item, variant)
            rows += _key_rows(number, item, variant)
        sheets.append("</div>")
        key += [
            f"<h2>{escape(student)}</h2>",
            table(["Problem", "Points", "Answer", "Slips"], rows),
        ]
    return (
        "".join(page(assignment.title, sheets)).encode("utf-8"),
        "".join(page(f"{assignment.title}: answer key", key)).encode("utf-8"),
    )
