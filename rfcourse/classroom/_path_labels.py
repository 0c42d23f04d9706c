"""What a file's path says of its sender: a platform's label, or words that may be an id."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from ._roster import match_key

_BLACKBOARD = re.compile(r"(.+?)_[^\W\d_]+_(\d{4}(?:-\d\d){5})(?:_.*|\.txt)")
_MOODLE = re.compile(r"(.*?)(?:_(\d+))?_assignsubmission_.*")
_CANVAS = re.compile(r"(.*?)_(?:LATE_)?(\d+)_(?:\d+_.+|(?:text|link)\.html)")
_ANONYMOUS = re.compile(r"(?:LATE_)?(anon_[^_]+)_\d+_.+")
_WORD = re.compile(r"[^\W_]+")
_ENDINGS = re.compile(r"(\.(ipynb|zip|pdf|html?|txt|py|json|docx?|png|jpe?g|s\d+p))+$", re.I)
_LATER = r"late|later|resubmi\w+|resits?|extensions?|batch"
_ROUTINE = re.compile(
    r"(hw|ha|homework|assignments?|exercises?|ex|lab|ps|pset|problems?|set|sheet|quiz|week|lesson"
    r"|solutions?|answers?|submissions?|notebook|untitled|notes|report|work|final|copy|new|fixed"
    rf"|v|version|of|from|by|section|group|team|spring|summer|fall|autumn|winter|{_LATER})\d{{0,2}}"
)
_COURSE_CODE = re.compile(r"(?<![^\W_])([A-Z]{2,5})[ _-](\d{3,5})(?![^\W_])")
_DATE = re.compile(
    r"(?<![^\W_])(?:20\d\d[-_. ]\d\d?[-_. ]\d\d?|\d\d?[-_. ]\d\d?[-_. ]20\d\d)"
    r"(?:[-_ T]\d\d[-_.:]?\d\d(?:[-_.:]?\d\d)?)?(?![^\W_])"
)
_DATE_FORMS = {4: ("%Y",), 6: ("%y%m%d", "%d%m%y", "%m%d%y"), 8: ("%Y%m%d", "%d%m%Y", "%m%d%Y")}


@dataclass(frozen=True)
class Origin:
    """A platform's `label` for a sender, its `number` for them, and the `words` that name them."""

    label: str = ""
    number: str = ""
    words: tuple[str, ...] = ()
    attempt: str = ""
    is_moodle: bool = False


@dataclass(frozen=True)
class Phrase:
    """Words of a file's or folder's name that could be an id, and the words that touch them.

    It `is_whole` if the name has no more, and `is_code` if it is in a date or a course's code.
    """

    text: str
    neighbors: tuple[str, ...]
    is_whole: bool
    is_code: bool


def is_routine(word: str) -> bool:
    """Say whether a word is one that anybody may put in a file's name, such as hw1 or final."""
    return bool(_ROUTINE.fullmatch(word.casefold()))


def days(word: str) -> list[date]:
    """Return the days that digits could stand for, as in 20261225, 251226 or 202612251430."""
    digits = word[:8] if len(word) in (12, 14) else word
    found = []
    for form in _DATE_FORMS.get(len(digits), ()) if word.isdecimal() else ():
        with contextlib.suppress(ValueError):
            found.append(datetime.strptime(digits, form).date())
    return [day for day in found if 2000 <= day.year < 2100]


def is_batch(folder: str) -> bool:
    """Say whether a folder is named for when its files came, as are late and 2026-12-25."""
    words = _WORD.findall(_DATE.sub("late", folder).casefold())
    timely = [w for w in words if re.fullmatch(rf"({_LATER})\d*", w) or (len(w) > 4 and days(w))]
    return bool(timely) and all(w in timely or is_routine(w) or len(w) < 2 for w in words)


def phrases(name: str) -> Iterator[Phrase]:
    """Yield each run of words in a name that could be an id, the longest first."""
    stem = _ENDINGS.sub("", name)
    words = list(_WORD.finditer(stem))[:30]
    codes = [found.span() for found in _DATE.finditer(stem)]
    codes += [found.span(2) for found in _COURSE_CODE.finditer(stem) if not is_routine(found[1])]
    runs = [(i, j) for i in range(len(words)) for j in range(i, min(i + 8, len(words)))]
    for i, j in sorted(runs, key=lambda run: words[run[0]].start() - words[run[1]].end()):
        start, end = words[i].start(), words[j].end()
        text, is_whole = stem[start:end], j - i + 1 == len(words)
        if is_whole or (len(text) > 2 and not is_routine(text)):
            beside = [words[k] for k in (i - 1, j + 1) if 0 <= k < len(words)]
            neighbors = tuple(w[0] for w in beside if w[0].isalpha() and not is_routine(w[0]))
            is_code = not is_whole and any(a <= start and end <= b for a, b in codes)
            yield Phrase(text, neighbors, is_whole, is_code)


def _is_canvas(name: str, found: re.Match[str]) -> bool:
    """Names such as hw_1_2_final and ann_2026_12_25_hw only look like Canvas's."""
    is_dated = re.search(r"_20\d\d_\d\d?_\d\d?(?!\d)|_\d\d?_\d\d?_20\d\d(?!\d)", name)
    is_stamped = re.match(r"_20\d\d[01]\d[0-3]\d_\d{4}(\d\d)?_", name[found.end(1) :])
    has_date = is_dated and is_dated.start() == found.end(1)
    return not (has_date or is_stamped or is_routine(found[1]))


def origin(path: str) -> Origin:
    """Read a path of Blackboard, Moodle or Canvas. Any other has no label."""
    for name in path.split("/"):
        if found := _MOODLE.fullmatch(name):
            # Only the team of those who are in no other has no number.
            label = " ".join(filter(None, found.groups()))
            return Origin(label, f"moodle {found[2]}", (found[1],), is_moodle=True)
        if found := _BLACKBOARD.fullmatch(name):
            # The title and the user name can both hold underscores.
            pieces = found[1].split("_")
            endings = tuple("_".join(pieces[k:]) for k in range(len(pieces)))
            return Origin(endings[min(1, len(endings) - 1)], "", endings, found[2])
        if found := _ANONYMOUS.fullmatch(name):
            return Origin(found[1])
        if (found := _CANVAS.fullmatch(name)) and _is_canvas(name, found):
            return Origin(f"{found[1]} {found[2]}", f"canvas {match_key(found[2])}", (found[1],))
    return Origin()
