"""What a problem's function is handed, and how one student's variant is drawn with it."""

import hashlib
import inspect
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, overload

from .._errors import InputError
from ._collections import Form, as_kind
from ._data import to_json
from ._numbers import Kind
from ._output import as_picture, at_width
from ._parse import Blank, Unread
from ._slips import USUAL_SLIPS
from ._tasks import Design, Dragged, form_of
from ._text import Template, callers_variables

if TYPE_CHECKING:
    from ..explore.authoring import Explorer, Scene

T = TypeVar("T")
#: What can be shown as a picture. Bytes are a PNG file's.
Drawable: TypeAlias = "Scene | Explorer | bytes"
#: A way to work one part from earlier ones, and their names.
Route = tuple[Callable[..., Any], tuple[str, ...]]
ONLY_PART = "answer"
MAX_ROUNDS = 1000
# A shade over two tolerances, so that round numbers never land on the boundary itself.
_CLEARANCE = 2.000001
# The usual slips whose names cannot be keywords.
_DIGITS = {"ten_log": "10-log", "twenty_log": "20-log"}


class _Rejected(Exception):
    """These numbers will not do: draw again."""


@dataclass
class Slip:
    name: str
    value: Any
    data: Any
    reply: Template
    when: Callable[[Any], Any] | None = None
    redraw: bool = True


@dataclass
class Part:
    """One thing asked for. `data` is the reference as it would be stored; None if private.

    `workings` pairs each function given to `q.slips` with its slips, by keyword. `follows` has
    those given to `q.follows`.
    """

    name: str
    kind: Kind
    reference: Any
    data: Any
    weight: float
    scope: dict[str, Any]
    slips: list[Slip] = field(default_factory=list)
    picture: Callable[[Any], Any] | None = None
    workings: list[tuple[Callable[..., Any], dict[str, Slip]]] = field(default_factory=list)
    follows: list[Route] = field(default_factory=list)


@dataclass(frozen=True)
class Definition:
    """One version of a problem. `set` is filled in when its file is loaded."""

    id: str
    title: str
    version: int
    points: float
    private: bool
    build: Callable[["Draft"], None]
    set: str = ""

    @property
    def key(self) -> str:
        return f"{self.set}/{self.id}"


@dataclass(repr=False)
class Variant:
    """A problem with one student's numbers. Only `given` is ever shown or recorded."""

    definition: Definition
    seed: str
    student: str
    attempt: int
    drawn: dict[str, Any] = field(default_factory=dict)
    given: dict[str, Any] = field(default_factory=dict)
    prompt: list[Template] = field(default_factory=list)
    paper_prompt: list[Template] = field(default_factory=list)
    parts: dict[str, Part] = field(default_factory=dict)
    hints: list[Template] = field(default_factory=list)
    steps: list[Template] = field(default_factory=list)
    figure: tuple[Callable[[], Any], str] | None = None
    explorer: tuple[Any, dict[str, Any]] | None = None
    bench: dict[str, Any] | None = None


def problem(
    id: str, title: str, *, version: int = 1, points: float = 1, private: bool = False
) -> Callable[[Callable[["Draft"], None]], Definition]:
    """Mark a function of one `Draft` as a problem.

    `id` is what students type, in lowercase with hyphens, and `title` heads the prompt. A
    released problem that changes gets a new function with a higher `version`. `points` is its
    worth. A `private` problem is handed out without its solution block.
    """
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", id):
        raise InputError(f"The id {id!r} must be lowercase words joined by hyphens.")
    return lambda build: Definition(id, title, version, points, private, build)


class Draft:
    """The `q` that a problem's function fills in. Every value is in SI units, or degrees or dB.

    In all text, `<<name>>` shows the function's variable `name`, as it is when the text is given.
    """

    def __init__(self, variant: Variant, redraws: int) -> None:
        self._variant, self._redraws = variant, redraws
        self._part: Part | None = None

    def _index(self, name: str, count: int) -> int:
        v = self._variant
        if name in v.drawn:
            raise InputError(f"{name!r} is drawn twice. Give each draw its own name.")
        if count < 1:
            raise InputError(f"There is nothing to draw {name!r} from.")
        key = [v.seed, v.definition.set, v.definition.id, name, v.student, v.attempt, self._redraws]
        digest = hashlib.sha256(json.dumps(key).encode("ascii")).digest()
        v.drawn[name] = int.from_bytes(digest, "big") % count
        return v.drawn[name]

    def pick(self, name: str, options: Sequence[T]) -> T:
        """Draw one of `options`. `name` tells this draw from the others."""
        choice = options[self._index(name, len(options))]
        if isinstance(choice, int | str):
            self._variant.drawn[name] = choice
        return choice

    @overload
    def between(self, name: str, low: int, high: float, step: int = 1) -> int: ...
    @overload
    def between(self, name: str, low: float, high: float, step: float = 1) -> float: ...
    def between(self, name: str, low: float, high: float, step: float = 1) -> float:
        """Draw one of `low`, `low + step`, ... up to `high` inclusive. Integers stay integers."""
        first, last, stride = (Decimal(f"{x:.12g}") for x in (low, high, step))
        if stride <= 0:
            raise InputError(f"The step of {name!r} must be greater than zero.")
        value = first + stride * self._index(name, int((last - first) // stride) + 1)
        whole = isinstance(low, int) and isinstance(step, int)
        self._variant.drawn[name] = int(value) if whole else float(value)
        return self._variant.drawn[name]

    def seed(self, name: str) -> int:
        """Draw a whole number below 2**32 called `name`, to seed a simulated bench's noise."""
        return self._index(name, 2**32)

    def require(self, condition: Any) -> None:
        """Draw everything again unless `condition` holds."""
        if not condition:
            raise _Rejected("q.require failed")

    def give(self, **givens: Any) -> None:
        """Publish `givens`, which are plain data, as `p.given`. All else stays hidden."""
        try:
            to_json(givens)
        except Unread as reason:
            raise InputError(f"q.give takes plain data. {reason}") from None
        self._variant.given.update(givens)

    def prompt(self, text: str, *, paper: bool = True) -> None:
        """Add the Markdown `text` to the question. The unit and figures are stated for you.

        With `paper=False` it is left off a printed quiz, as a remark about Python should be.
        """
        self._variant.prompt.append(Template(text, callers_variables()))
        if paper:
            self._variant.paper_prompt.append(self._variant.prompt[-1])

    def answer(
        self, kind: Form, reference: Any = None, *, part: str = ONLY_PART, weight: float = 1
    ) -> None:
        """Ask for an answer of type `kind`, whose right value is `reference`.

        Call it once for each `part`; the parts share the points in proportion to `weight`.
        """
        parts = self._variant.parts
        if not part.isidentifier() or (part in parts and parts[part].data is not None):
            raise InputError(f"Each part needs its own name, valid in Python; {part!r} is not.")
        kind = as_kind(kind)
        data = None if reference is None else self._convert(kind, reference, "The reference")
        self._part = parts[part] = Part(part, kind, reference, data, weight, callers_variables())

    def slip(
        self,
        name: str,
        value: Any,
        reply: str | None = None,
        *,
        when: Callable[[Any], Any] | None = None,
        redraw: bool = True,
    ) -> None:
        """Declare that the mistake `name` gives `value` for the latest answer, and earns `reply`.

        The usual slips have a stock reply. `when(answer)` recognizes a whole family of wrong
        answers, of which `value` is an example. A slip that lands on the answer or on another has
        the numbers drawn again; with `redraw=False` it is dropped, and nobody's numbers move.
        """
        part = self._latest("slip")
        if reply is None and name not in USUAL_SLIPS:
            raise InputError(f"The slip {name!r} needs a reply, or a name from USUAL_SLIPS.")
        text = Template(reply or USUAL_SLIPS[name], callers_variables())
        data = self._convert(part.kind, value, f"The slip {name!r}")
        part.slips.append(Slip(name, value, data, text, when, redraw))

    def slips(self, work: Callable[..., Any], /, **replies: str) -> None:
        """Declare slips that may come together. Nobody's numbers move.

        `work()` returns the latest answer, and makes the slip of that name for each keyword that
        is True. A slip's reply is in `replies`, or that of an earlier `q.slip`, or the stock one.
        """
        part, scope = self._latest("slips"), callers_variables()
        earlier = {slip.name: slip.reply for slip in part.slips}
        flags = {}
        for flag in inspect.signature(work).parameters:
            name = _DIGITS.get(flag, flag.replace("_", "-"))
            if flag in replies:
                reply = Template(replies.pop(flag), scope)
            elif name in earlier or name in USUAL_SLIPS:
                reply = earlier.get(name) or Template(USUAL_SLIPS[name], scope)
            else:
                raise InputError(f"The slip {name!r} needs a reply: add {flag}=... to q.slips.")
            flags[flag] = Slip(name, None, None, reply)
        if replies:
            raise InputError(f"The function in q.slips has no keyword {min(replies)!r}.")
        part.workings.append((work, flags))

    def follows(self, work: Callable[..., Any]) -> None:
        """Declare that the latest answer is `work(...)` of the earlier parts that it names.

        A student whose answer is right for their own earlier ones is told so. Call it once for each
        route that a student may take.
        """
        part = self._latest("follows")
        sources = tuple(inspect.signature(work).parameters)
        earlier = list(self._variant.parts)
        earlier = earlier[: earlier.index(part.name)]
        if not sources or set(sources) - set(earlier):
            raise InputError(f"The arguments in q.follows must name earlier parts: {earlier}.")
        part.follows.append((work, sources))

    def picture(self, draw: "Callable[[Any], Drawable | None] | Drawable") -> None:
        """Show the `Scene` or explorer from `draw(answer)` under a wrong answer.

        It belongs to the latest part. If `draw` returns None, that answer gets no picture.
        """
        self._latest("picture").picture = _as_function(draw)

    def hint(self, text: str) -> None:
        """Add the hint `text`. Hints come one at a time, in this order."""
        self._variant.hints.append(Template(text, callers_variables()))

    def step(self, text: str) -> None:
        """Add `text` as the next step of the worked solution."""
        self._variant.steps.append(Template(text, callers_variables()))

    def text(self, text: str) -> str:
        """Return `text` with its fields filled in, for the remark of a design's judge."""
        return str(Template(text, callers_variables()))

    def figure(
        self, draw: "Callable[[], Drawable] | Drawable", alt: str, *, width: int | None = None
    ) -> None:
        """Show the `Scene`, explorer or PNG bytes from `draw()` under the prompt, as a still.

        `alt` describes it. `draw` may be the picture itself, which marking then has to build too.
        A `width` in pixels above the usual 860 suits a figure that must be read closely.
        """
        if width is not None and not (isinstance(width, int) and 280 <= width <= 4000):
            raise InputError(f"width must be a whole number from 280 to 4000, not {width!r}.")
        function = _as_function(draw)
        self._variant.figure = ((lambda: at_width(function(), width)) if width else function, alt)

    def explorer(self, make: str | Callable[..., object], /, **state: Any) -> None:
        """Let `p.explorer()` call `make` with the keywords `state`.

        `make` is a name in `rfcourse.explore`, or your own subclass of `Explorer`.
        """
        if not isinstance(make, str) and not callable(make):
            raise InputError(
                f"q.explorer takes an explorer's class or name, not a {type(make).__name__}. "
                "Put the keywords after it, as in q.explorer(MyExplorer, load=50)."
            )
        self._variant.explorer = (make, state)

    def bench(self, **instruments: Any) -> None:
        """Offer the functions and values `instruments`, and nothing else, as `p.bench`."""
        self._variant.bench = instruments

    def _latest(self, caller: str) -> Part:
        if self._part is None or self._part.data is None:
            raise InputError(f"Call q.answer, with its reference, before q.{caller}.")
        return self._part

    @staticmethod
    def _convert(kind: Kind, value: Any, name: str) -> Any:
        try:
            return kind._from_value(value)
        except (Unread, Blank) as reason:
            raise InputError(f"{name} does not fit its answer type. {reason}") from None


def _as_function(draw: Any) -> Callable[..., Any]:
    if callable(draw):
        return draw
    picture = as_picture(draw)
    return lambda *_: picture


def too_near(part: Part, data: Any) -> bool:
    """Say whether `data` passes as the answer to `part`, or all but does."""
    if not isinstance(part.kind, Design):
        return part.kind._distance(data, part.data) <= _CLEARANCE
    try:
        return part.kind._assess(data, part.data)[0]
    except Unread:
        return False


def _screen(variant: Variant) -> None:
    """Reject numbers for which a slip, or doing nothing, cannot be told from the answer."""
    for part in variant.parts.values():
        clear: list[Slip] = []
        for slip in sorted(part.slips, key=lambda slip: not slip.redraw):
            others = (s for s in clear if s.name != slip.name)
            alike = [s.name for s in others if part.kind._distance(slip.data, s.data) <= _CLEARANCE]
            if too_near(part, slip.data):
                alike = ["the answer"]
            if not alike:
                clear.append(slip)
            elif slip.redraw and not variant.definition.private:
                raise _Rejected(f"the slip {slip.name!r} lands on {alike[0]}")
        # Students draw a private problem without its solver, so the solver cannot reject.
        part.slips = clear
        if isinstance(form := form_of(part.kind), Dragged):
            if variant.explorer is None or form._kinds.keys() - variant.explorer[1].keys():
                raise InputError("Dragged needs q.explorer, with a start for each attribute.")
            start = form._from_value({name: variant.explorer[1][name] for name in form._kinds})
            if not variant.definition.private and part.data and too_near(part, start):
                raise _Rejected("the explorer starts on the answer")


def student_id(student: Any) -> str:
    """Return an id as it is hashed and compared: a string, trimmed and case-folded."""
    if isinstance(student, bool) or not isinstance(student, str | int):
        raise InputError('student must be your id in quotes, such as "s1024".')
    text = unicodedata.normalize("NFC", str(student)).strip().casefold()
    if not 0 < len(text) <= 100 or not text.isprintable():
        raise InputError('student must be an id of 1 to 100 characters, such as "s1024".')
    return text


def draw(definition: Definition, student: str, *, seed: str = "", attempt: int = 0) -> Variant:
    """Return the variant of a problem that belongs to `student`."""
    student = student_id(student)
    reasons: Counter[str] = Counter()
    for redraws in range(MAX_ROUNDS):
        variant = Variant(definition, seed, student, attempt)
        try:
            definition.build(Draft(variant, redraws))
            _screen(variant)
        except _Rejected as reason:
            reasons[str(reason)] += 1
            continue
        if not variant.parts:
            raise InputError(f"{definition.key} never calls q.answer.")
        if not definition.private and any(p.data is None for p in variant.parts.values()):
            raise InputError(f"{definition.key} has no reference answer, and is not private.")
        return variant
    causes = "; ".join(f"{reason} ({n} times)" for reason, n in reasons.most_common(3))
    raise InputError(f"No usable numbers were found for {definition.key}: {causes}.")
