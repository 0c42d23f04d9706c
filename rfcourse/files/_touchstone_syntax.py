"""Sort the lines of a Touchstone file into options, keywords, comments and numbers."""

import contextlib
import math
import re
from array import array
from dataclasses import dataclass, field

from .._decimals import with_point
from .._errors import InputError
from .._format import prefixed
from ._points import Report, floats
from ._text import Text, plain_minus

FREQUENCIES = prefixed("Hz", ("", "k", "M", "G", "T"))
FREQUENCY_UNITS = {symbol.lower(): factor for symbol, factor in FREQUENCIES.items()}

_OPTION_WORDS = {
    **dict.fromkeys(FREQUENCY_UNITS, "unit"),
    **dict.fromkeys("syzhg", "parameter"),
    **dict.fromkeys(("ri", "ma", "db"), "form"),
}
_EXAMPLE = "'# MHz S RI R 50'"
_NEEDS_RESISTANCE = f"R needs a resistance above zero, as in {_EXAMPLE}."
_OPTION_LINE = re.compile(r'^[ \t\xa0,;"\ufeff\u200b]*(#[^!\n]*)', re.MULTILINE)
_COUNTS = ("number of ports", "number of frequencies", "number of noise frequencies")
_CHOICES = {
    "version": ("2.0", "2.1", "2"),
    "two-port data order": ("12_21", "21_12"),
    "matrix format": ("full", "lower", "upper"),
}
_PORT_IMPEDANCE = re.compile(r"\s*port impedance(.*)", re.IGNORECASE)
_WAVES = re.compile(r"S-parameter uses the (power|pseudo|traveling) definition", re.IGNORECASE)


@dataclass(frozen=True)
class Options:
    """The option line, with the standard's defaults. A bare R leaves `resistance` empty."""

    unit: str = "ghz"
    parameter: str = "s"
    form: str = "ma"
    resistance: tuple[float, ...] = (50.0,)


@dataclass
class Rows:
    """Numbers in file order, with each row's length and line number."""

    values: array = field(default_factory=lambda: array("d"))
    counts: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def add(self, line: int, numbers: list[float]) -> None:
        self.values.fromlist(numbers)
        self.counts.append(len(numbers))
        self.lines.append(line)


class Scan(Report):
    """All that a file says, line by line, before its rows are matched to ports."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.name)
        self.options = Options()
        self.option_line: int | None = None
        self.states_unit = False
        self.keywords: dict[str, str] = {}
        self.keyword_lines: dict[str, int] = {}
        self.data, self.noise, self.reference = Rows(), Rows(), Rows()
        self.port_impedances: list[tuple[int, list[float]]] = []
        self.waves: str | None = None
        self._section = "network data"
        self._impedance_ends = -1
        self._decimal_comma: int | None = None
        self._decimal_point: int | None = None
        self._titles: list[int] = []
        self._read(text.content.split("\n"))

    def _read(self, lines: list[str]) -> None:
        early_data = None
        for number, line in enumerate(lines, 1):
            body, mark, comment = line.partition("!")
            body = body.strip().strip(',;"\ufeff\u200b').strip()
            if not body:
                pass
            elif self._section == "begin information":
                if body.lower().startswith("[end information"):
                    self._section = "network data"
            elif body[0] == "[":
                self._keyword(number, body)
            elif body[0] == "#":
                self._option(number, body)
            elif self.option_line is not None or self._section == "reference":
                self._row(number, body)
            elif len(floats(with_point(body)) or ()) >= 3:
                early_data = early_data or number
            else:
                self._titles.append(number)
            if mark:
                self._comment(number, comment)
        self._finish(early_data)
        last = lines[-1]
        if len(lines) in self.data.lines[-1:] + self.noise.lines[-1:] and not (
            "!" in last or last[-1].isspace()
        ):
            self.note(len(lines), "there is no final newline, so the last number may be cut.")

    def _finish(self, early_data: int | None) -> None:
        if self.option_line is None:
            raise self.error(
                early_data,
                "there is no option line, so the frequency unit and number format are unknown. "
                f"If this is Touchstone data, put a line such as {_EXAMPLE} above it.",
            )
        if early_data:
            raise self.error(early_data, "data comes before the option line. Move that line up.")
        if self._section == "begin information":
            raise self.error(
                self.keyword_lines[self._section], "add the missing [End Information]."
            )
        if not self.data.lines:
            raise self.error(None, "there are no data rows. Export the sweep again.")
        if not (self.options.resistance or self.port_impedances):
            raise self.error(self.option_line, _NEEDS_RESISTANCE)
        if self._titles:
            first, last = self._titles[0], self._titles[-1]
            where = f"line {first}" if first == last else f"lines {first} to {last}"
            self.note(None, f"{where} skipped as a title. Start a comment with '!'.")
        if self._decimal_comma and self._decimal_point:
            raise self.error(
                self._decimal_comma,
                f"a number has a comma, but line {self._decimal_point} has a decimal point. "
                "Use points throughout, and no thousands separators.",
            )
        if self._decimal_comma:
            self.note(self._decimal_comma, "decimal commas were read as points.")

    def _row(self, number: int, body: str) -> None:
        numbers = floats(body)
        if numbers is None:
            numbers = self._mend(number, body)
        if self._decimal_point is None and "." in body and self._section != "reference":
            self._decimal_point = number
        if self._section == "network data":
            self.data.add(number, numbers)
        elif self._section == "noise data":
            self.noise.add(number, numbers)
        elif self._section == "reference":
            self.reference.add(number, numbers)
            ports = int(self.keywords.get("number of ports", 0))
            if len(self.reference.values) == ports:
                self._section = "network data"
        else:
            raise self.error(number, "there is data after [End]. Keep one sweep in each file.")

    def _mend(self, number: int, body: str) -> list[float]:
        """Read a row that has commas, semicolons, typeset minus signs or Fortran exponents."""
        text = plain_minus(body).replace(";", " ").replace('"', "")
        pieces = text.split(",")
        if len(pieces) > 2 and all(len(piece.split()) == 1 for piece in pieces):
            text = " ".join(pieces)
        elif len(pieces) > 1:
            self._decimal_comma = self._decimal_comma or number
        numbers = []
        for word in text.split():
            value = floats(with_point(word).lower().replace("d", "e"))
            if value is None:
                raise self.error(
                    number,
                    f"{word[:40]!r} is not a number. Correct it, "
                    "or start the line with '!' if it is a comment.",
                )
            numbers += value
        return numbers

    def _option(self, number: int, body: str) -> None:
        words = _option_words(body)
        if self.option_line is not None:
            with contextlib.suppress(InputError):
                if self._options(number, words) == self.options:
                    return
            self.note(
                number,
                f"this option line differs from line {self.option_line}, and was ignored as the "
                "standard says. If it is the true one, or starts another sweep, keep only one.",
            )
        elif _is_prose(words):
            self._titles.append(number)
        else:
            self.options, self.option_line = self._options(number, words), number
            self.unit, self.states_unit = self.options.unit, self.options.unit in words

    def _options(self, number: int, words: list[str]) -> Options:
        if words[:2] == ["s", "s"] or {"sec", "ms", "us", "µs", "ns", "ps"} & set(words):
            raise self.error(
                number, "the first column is time, not frequency. Export a frequency sweep."
            )
        found: dict[str, str] = {}
        resistance: list[float] = []
        for index, word in enumerate(words):
            kind, value = _OPTION_WORDS.get(word), floats(word)
            if kind and kind not in found:
                found[kind] = word
            elif value and "r" in words[:index]:
                resistance += value
            elif word != "r":
                raise self.error(
                    number,
                    f"the option {word[:40]!r} is unknown or conflicts with another. "
                    f"An option line looks like {_EXAMPLE}; a comment starts with '!'.",
                )
        if not all(0 < r < math.inf for r in resistance):
            raise self.error(number, _NEEDS_RESISTANCE)
        return Options(**found, resistance=tuple(resistance) if "r" in words else (50.0,))

    def _keyword(self, number: int, body: str) -> None:
        given, _, value = body[1:].partition("]")
        key, value = " ".join(given.lower().replace("_", " ").split()), value.strip().lower()
        if key == "mixed-mode order":
            raise self.error(
                number, "mixed-mode data is not supported. Export single-ended S-parameters."
            )
        if key in self.keywords:
            raise self.error(number, f"[{given}] appears twice. Keep one sweep in each file.")
        if key in _COUNTS:
            if not re.fullmatch(r"0*[1-9][0-9]{0,8}", value):
                raise self.error(number, f"[{given}] needs a whole number above zero.")
        elif key in _CHOICES:
            if value not in _CHOICES[key]:
                raise self.error(number, f"[{given}] must be {' or '.join(_CHOICES[key])}.")
        elif key in ("reference", "network data", "noise data", "begin information", "end"):
            self._section = key
            if value and key in ("reference", "network data", "noise data"):
                self._row(number, value)
        elif self.option_line is None and not self.keywords:
            self._titles.append(number)
            return
        else:
            raise self.error(
                number, f"[{given[:40]}] is not a Touchstone keyword. Correct or remove it."
            )
        self.keywords[key], self.keyword_lines[key] = value, number

    def _comment(self, number: int, comment: str) -> None:
        if waves := _WAVES.search(comment):
            self.waves = waves[1].lower()
        elif not self.data.lines:
            self.comments.append(comment.rstrip())
        elif block := _PORT_IMPEDANCE.match(comment):
            # HFSS writes the true z0 under each point, and wraps it onto further comments.
            numbers = floats(with_point(block[1]))
            if numbers and len(numbers) > 1:
                self.port_impedances.append((number, numbers))
                self._impedance_ends = number
        elif number == self._impedance_ends + 1 and (more := floats(with_point(comment))):
            self.port_impedances[-1][1].extend(more)
            self._impedance_ends = number


def has_option_line(head: str) -> bool:
    """Say whether `head`, the start of a file, has an option line that is more than a bare #."""
    lines = (_option_words(line[1]) for line in _OPTION_LINE.finditer(head))
    return any(_OPTION_WORDS.keys() & words and not _is_prose(words) for words in lines)


def _option_words(body: str) -> list[str]:
    text = re.sub(r"(?<=\d),(?=\d)", ".", body[1:].lower())
    text = re.sub(r"\(([\d.]+)[+-]0j\)", r"\1", text)  # as scikit-rf once wrote R
    text = re.sub(r"\br\s*=?\s*(?=[\d.+-])", "r ", text)
    return re.sub(r'[,;"]|ohms?\b|ω', " ", text).split()


def _is_prose(words: list[str]) -> bool:
    """Tell a title such as '# Lab 3' from an option line, even a misspelled one."""
    known = sum(word in _OPTION_WORDS or word == "r" for word in words)
    unknown = sum(not floats(word) for word in words) - known
    return unknown > known
