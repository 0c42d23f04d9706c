"""Trying problems for a whole class before anybody meets them."""

import json
import re
import traceback
from collections.abc import Iterator, Sequence
from typing import Any

from .._errors import InputError
from ._data import to_json
from ._diagnosis import worked_slips
from ._draft import Definition, Part, Variant, draw
from ._judge import Verdict, follow, judge, judge_part, store
from ._lazy import lazy_faults
from ._library import ProblemSet, load_afresh
from ._output import paint
from ._pins import lint_pins, pin_path
from ._records import Setting, make_record, parse_record
from ._sheet import Problem
from ._tasks import Choice, Design, Dragged, Explain, Function, form_of
from ._text import MATH, Template
from ._wording import prompt_text, solution_text

STUDENTS = tuple(f"s{1000 + k}" for k in range(200))
MIN_DISTINCT = 0.75


def _text_faults(text: str, where: str) -> Iterator[str]:
    if field := re.search(r"<<\S.{0,30}", text):
        yield f"{where} has an unfilled field, {field[0]!r}; a field holds a variable's name"
    if re.search(r"[\x00-\x09\x0b-\x1f]", text):
        yield f'{where} has a control character; write LaTeX in a raw string, r"..."'
    if text.count("$") % 2:
        yield f"{where} has an unmatched $"
    elif any(
        len(re.findall(r"(?<!\\)\{", m)) != len(re.findall(r"(?<!\\)\}", m))
        for m in MATH.findall(text)
    ):
        yield f"{where} has unmatched braces in its mathematics"


def _submit(variant: Variant, part: Part, raw: Any) -> Verdict:
    return judge_part(variant, part, store(part, raw))


def _typed(value: Any, data: Any) -> Any:
    return value if callable(value) else data


def _part_faults(variant: Variant, part: Part) -> Iterator[str]:
    kind = part.kind
    if _submit(variant, part, ...).status != "blank":
        yield "a blank is not seen as blank"
    if part.data is None or isinstance(kind, Explain):
        return
    rounded = kind._rounded(part.data)
    if rounded != part.data and (verdict := _submit(variant, part, rounded)).status != "correct":
        yield f"the reference, rounded as asked, is {verdict.status}; ask for more figures"
    expected = [(slip.name, _typed(slip.value, slip.data)) for slip in part.slips]
    if isinstance(kind, Choice):
        expected = [(option, option) for option in kind._options if option != part.data]
    for name, raw in expected:
        verdict = _submit(variant, part, raw)
        if (verdict.status, verdict.mistake) != ("wrong", name):
            yield f"the slip {name!r} is {verdict.status}, named {verdict.mistake} {verdict.reply}"
        elif not verdict.reply:
            yield f"{name!r} has no reply"
        yield from _text_faults(verdict.reply, f"the reply to {name!r}")
    for work, flags in part.workings:
        if _submit(variant, part, _typed(work(), kind._from_value(work()))).status != "correct":
            yield "the function in q.slips, making no slip, does not give the answer"
        for slip in flags.values():
            yield from _text_faults(str(slip.reply), f"the reply to {slip.name!r}")
    for route in part.follows:
        if _submit(variant, part, follow(variant, part, route)).status != "correct":
            yield "the function in q.follows, given the right earlier parts, is not right"


def _variant_faults(variant: Variant) -> Iterator[str]:
    if not variant.prompt:
        yield "it has no prompt"
    yield from _text_faults(prompt_text(variant), "the prompt")
    yield from _text_faults(solution_text(variant), "the solution")
    for hint in variant.hints:
        yield from _text_faults(str(hint), "a hint")
    solved = {name: part for name, part in variant.parts.items() if part.data is not None}
    answers = {name: store(p, _typed(p.reference, p.data)) for name, p in solved.items()}
    saved = json.dumps(make_record(variant, Setting(), answers), allow_nan=False)
    verdicts = judge(variant, parse_record(json.loads(saved)).answers)
    for name, part in solved.items():
        verdict = verdicts[name]
        if verdict.status != ("recorded" if isinstance(part.kind, Explain) else "correct"):
            yield f"{name}: the reference, from its record, is {verdict.status} {verdict.reply}"
        yield from _text_faults(verdict.reply, "the judge's remark")
    for name, part in variant.parts.items():
        yield from (f"{name}: {fault}" for fault in _part_faults(variant, part))


def _showpiece_faults(variant: Variant) -> Iterator[str]:
    """Try the slow things, which are pictures and explorers, and that the draw repeats."""
    again = draw(variant.definition, variant.student, seed=variant.seed)
    if any(part.data != again.parts[name].data for name, part in variant.parts.items()):
        yield "its answer changes from one run to the next; draw only with q"
    if variant.figure:
        paint(variant.figure[0]())
    explorer = Problem(variant, Setting(), 1).explorer() if variant.explorer else None
    for name, part in variant.parts.items():
        if part.picture:
            example = part.slips[0].data if part.slips else part.data
            picture = part.picture(part.kind._to_value(example))
            if picture is not None:
                paint(picture)
        if isinstance(form_of(part.kind), Dragged):
            if _submit(variant, part, explorer).status != "blank":
                yield f"{name}: the untouched explorer is not blank; does it change its start?"
            yield from _drag_faults(variant, part, explorer)


def _drag_faults(variant: Variant, part: Part, explorer: Any) -> Iterator[str]:
    form = form_of(part.kind)
    if part.data is not None and isinstance(form, Dragged):
        form._put(explorer, part.data)
        if _submit(variant, part, explorer).status != "correct":
            yield f"{part.name}: the explorer, set to the reference, does not pass"


def _describe(error: Exception, definition: Definition) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f.lineno for f in frames if f.filename == definition.build.__code__.co_filename]
    return f"{type(error).__name__}{f' at line {lines[-1]}' if lines else ''}: {error}"


def _switches(part: Part) -> set[str]:
    return {slip.name for _, flags in part.workings for slip in flags.values()}


def _idle_switches(variants: list[Variant]) -> Iterator[str]:
    """Find the slips in `q.slips` that lead to a wrong answer for nobody."""
    for name, part in variants[0].parts.items():
        idle = _switches(part)
        for variant in (v for v in variants if idle and name in v.parts):
            idle -= {slip.name for (slip,), _ in worked_slips(variant.parts[name], 1)}
        for slip in sorted(idle):
            yield f"{name}: the slip {slip!r} in q.slips raises, or changes nothing"


def _teaching_faults(variants: list[Variant]) -> Iterator[str]:
    first = variants[0]
    kinds = [form_of(part.kind) for part in first.parts.values()]
    if not first.definition.private and not all(isinstance(kind, Explain) for kind in kinds):
        if not all(variant.hints for variant in variants):
            yield "it has no hint"
        if not all(variant.steps for variant in variants):
            yield "it has no worked steps"
        for name, part in first.parts.items():
            slips = {s.name for v in variants if name in v.parts for s in v.parts[name].slips}
            slips |= _switches(part)
            if part.kind._numeric and len(slips) < 2:
                yield f"{name}: a numeric answer needs at least two slips"
            elif isinstance(part.kind, Design | Function) and not slips:
                yield f"{name}: a design or a function needs a slip, to show that it can fail"
    distinct = len({repr(variant.drawn) for variant in variants})
    needed = int(MIN_DISTINCT * min(len(variants), len(STUDENTS)))
    if distinct < needed and not all(isinstance(k, Choice | Explain | Function) for k in kinds):
        yield f"only {distinct} of {len(variants)} students get distinct numbers; widen the draws"


def lint_problem(
    definition: Definition, students: Sequence[str] = STUDENTS, *, seed: str = "", lazy: bool = True
) -> list[str]:
    """Try one problem for all `students`. Return its faults, each once, as sentences.

    With `lazy`, a sound problem is then tried by a student who would rather not work it.
    """
    faults: dict[str, str] = {}
    variants: list[Variant] = []
    for student in students:
        try:
            variants.append(draw(definition, student, seed=seed))
            found = list(_variant_faults(variants[-1]))
            if len(variants) == 1:
                found += _showpiece_faults(variants[0])
        except Exception as error:
            faults["raised"] = f"{_describe(error, definition)} (student {student})"
            break
        for fault in found:
            faults.setdefault(re.sub(r"[-−\d.]+", "", fault), f"{fault} (student {student})")
    else:
        faults |= {fault: fault for fault in (_teaching_faults(variants) if variants else ())}
    found = list(faults.values())
    if lazy and not found:
        try:
            # A small class would meet or miss the limit by chance.
            others = [id for id in STUDENTS if id not in students]
            missing = max(len(STUDENTS) - len(students), 0)
            variants += [draw(definition, id, seed=seed) for id in others[:missing]]
            found += [*_idle_switches(variants), *lazy_faults(variants)]
        except Exception as error:
            found.append(_describe(error, definition))
    return [f"{definition.key}: {fault}" for fault in found]


def asks_the_same(a: Variant, b: Variant) -> bool:
    """Say whether two variants have the same question, and the same numbers, hidden ones too."""
    shared = a.drawn.keys() & b.drawn.keys()
    return (
        prompt_text(a) == prompt_text(b)
        and to_json(a.given) == to_json(b.given)
        and all(a.drawn[name] == b.drawn[name] for name in shared)
    )


def lint_private(
    found: ProblemSet, students: Sequence[str] = STUDENTS, *, seed: str = ""
) -> list[str]:
    """Check that the students' copy of each private problem asks the same, and holds no answer."""
    faults = []
    for definition in (d for d in found.current if d.private):
        try:
            handed_out = load_afresh(found.path, public=True).find(
                definition.id, definition.version
            )
            for student in students:
                full, public = (draw(d, student, seed=seed) for d in (definition, handed_out))
                if any(part.data is None for part in full.parts.values()):
                    raise InputError("it has no reference answer to mark against")
                if public.steps or any(part.data is not None for part in public.parts.values()):
                    raise InputError("its answer or steps lie outside the solution block")
                if not asks_the_same(full, public):
                    raise InputError(
                        f"its solution block changes the question or the numbers of {student}. "
                        "Move every draw and q.require above it"
                    )
        except Exception as error:
            faults.append(f"{definition.key}: {_describe(error, definition)}")
    return faults


def lint_makeup(found: ProblemSet) -> list[str]:
    """Check that a set has the number and the kinds of problems that the course promises."""
    variants = [draw(definition, STUDENTS[0]) for definition in found.current]
    kinds = [[part.kind for part in variant.parts.values()] for variant in variants]
    marked = sum(not all(isinstance(kind, Explain) for kind in own) for own in kinds)
    faults = []
    if marked < 6:
        faults.append(f"it has {marked} problems that mark themselves, and needs six")
    if not any(isinstance(kind, Design | Function) for own in kinds for kind in own):
        faults.append("it needs a design or a function to write")
    if not any(variant.figure or variant.explorer for variant in variants):
        faults.append("it needs a problem answered by dragging or by reading a figure")
    return [f"{found.name}: {fault}" for fault in faults]


def lint(found: ProblemSet, students: Sequence[str] = STUDENTS, *, seed: str = "") -> list[str]:
    """Return the faults of a file's current problems, and of its pins if it has any."""
    faults = [f for d in found.current for f in lint_problem(d, students, seed=seed)]
    faults = faults or lint_private(found, students, seed=seed)
    return faults or (lint_pins(found) if pin_path(found).is_file() else [])


def preview(definition: Definition, student: str) -> str:
    """Return all the text of one variant as Markdown, for its author to proofread."""
    variant = draw(definition, student)
    blocks = [f"## {definition.title} ({definition.id})", prompt_text(variant)]
    blocks += [f"Hint: {hint}" for hint in variant.hints]
    for part in variant.parts.values():
        blocks += [f"Slip {s.name}, {part.kind._show(s.data)}: {s.reply}" for s in part.slips]
        blocks += [
            f"Slip {slip.name}, {part.kind._show(data)}: {slip.reply}"
            for (slip,), data in worked_slips(part, 1)
            if slip.name not in {declared.name for declared in part.slips}
        ]
        if isinstance(part.kind, Choice):
            options = part.kind._options.items()
            blocks += [
                f"Reply to {key}: {Template(text, part.scope)}" for key, (_, text) in options
            ]
    return "\n\n".join([*blocks, solution_text(variant)])
