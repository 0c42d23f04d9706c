"""Read a CITIfile: packages that declare their variables and arrays, and then list them."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._decimals import with_point
from ._points import Points, Records, Report, floats, from_pairs
from ._text import Text, plain_minus
from ._traces import Channel, assemble, ports_of

_PADDING = ' \t\xa0,;"\ufeff\u200b'
_START = re.compile(r'^[ \t,;"]*CITIFILE[ \t,;"]+[A-Z][.,]?[0-9]', re.IGNORECASE | re.MULTILINE)
_AFTER_LIST = re.compile(
    rf"\n[{_PADDING}]*(?=[BCESV])(?:(?:VAR|SEG)_LIST_)?(END|BEGIN|CITIFILE)\b.*", re.IGNORECASE
)
_FORMS = {"RI": "ri", "MAGANGLE": "ma", "MA": "ma", "DBANGLE": "db"}


@dataclass
class _List:
    """The text between a BEGIN, which is on `line`, and its END."""

    keyword: str
    line: int
    body: str


@dataclass
class _Package:
    line: int
    name: str = ""
    variables: list[tuple[str, int]] = field(default_factory=list)
    arrays: list[tuple[str, str]] = field(default_factory=list)
    variable_lists: list[_List] = field(default_factory=list)
    array_lists: list[_List] = field(default_factory=list)


def is_citi(head: str) -> bool:
    """Say whether a file that begins with `head` is a CITIfile."""
    return _START.search(head) is not None


def read_citi(text: Text) -> tuple[Points, Report]:
    report = Report(text.name)
    packages = _packages(report, text.content)
    # An instrument's memory and raw arrays come second to what it measured and corrected.
    packages.sort(key=lambda package: bool(re.search("MEMORY|RAW", package.name.upper())))
    packages = [package for package in packages if package.arrays] or packages
    return assemble(report, [_channel(report, package) for package in packages]), report


def _packages(report: Report, content: str) -> list[_Package]:
    packages: list[_Package] = []
    start, number = 0, 0
    while start < len(content):
        end = content.find("\n", start)
        end = len(content) if end < 0 else end
        line, number = content[start:end].strip(_PADDING), number + 1
        # A spreadsheet parts S[2,1] into two cells.
        joined = re.sub(r'(\[[0-9]+)[\s,;"]+(?=[0-9])', r"\1_", line[:200])
        words = re.sub('[,;"]', " ", joined).split() or [""]
        keyword = words[0].upper()
        if keyword == "CITIFILE":
            packages.append(_Package(number))
        elif line.startswith(("!", "#")) or keyword in ("COMMENT", "CONSTANT"):
            report.comments.append(re.sub("(?i)^(?:[!#]|COMMENT)", "", line))
        elif not (packages and line):
            pass
        elif keyword in ("BEGIN", "VAR_LIST_BEGIN", "SEG_LIST_BEGIN"):
            after = _AFTER_LIST.search(content, end)
            if after is None or after[1].upper() != "END":
                raise report.error(
                    number, f"this {keyword} has no END. Copy the file again if it was cut short."
                )
            last = packages[-1]
            lists = last.array_lists if keyword == "BEGIN" else last.variable_lists
            lists.append(_List(keyword, number, content[end + 1 : after.start()]))
            number += content.count("\n", end, after.end())
            end = after.end()
        else:
            _declare(report, packages[-1], number, words)
        start = end + 1
    if not packages:
        raise report.error(None, "the first line should be 'CITIFILE A.01.00'. Correct it.")
    return packages


def _declare(report: Report, package: _Package, line: int, words: list[str]) -> None:
    keyword = words[0].upper()
    if keyword == "NAME":
        package.name = " ".join(words[1:])
    elif keyword == "VAR" and len(words) > 2 and re.fullmatch("0*[1-9][0-9]{0,8}", words[-1]):
        package.variables.append((words[1], int(words[-1])))
    elif keyword == "DATA" and len(words) > 2:
        package.arrays.append(
            (re.sub(r"(?<=[0-9])_", ",", "".join(words[1:-1])), words[-1].upper())
        )
    else:
        raise report.error(
            line,
            f"{' '.join(words)[:40]!r} is not a CITI line such as 'VAR FREQ MAG 201' or "
            "'DATA S[1,1] RI'. Correct it, or start it with '!' if it is a comment.",
        )


def _channel(report: Report, package: _Package) -> Channel:
    name = f"the package {package.name[:20]} on line {package.line}".replace("  ", " ")
    channel = Channel(name, package.line, kind=re.sub("[0-9]", "", package.name.upper()))
    names = [variable.lower() for variable, _ in package.variables]
    axis = next((k for k, each in enumerate(names) if each in ("freq", "frequency")), None)
    if axis is None or len(package.variable_lists) != len(names):
        channel.fault = (
            "the package does not list its frequencies. Export a frequency sweep, with "
            "'VAR FREQ' and a VAR_LIST or SEG_LIST for each VAR."
        )
        return channel
    if len(package.arrays) != len(package.array_lists):
        raise report.error(
            package.line,
            f"{len(package.arrays)} DATA arrays declared, {len(package.array_lists)} found. "
            "Copy the file again if it was cut short.",
        )
    shape = [count for _, count in package.variables]
    # The last variable runs fastest. Each of the others is held at its first value.
    stride = math.prod(shape[axis + 1 :])
    chosen = slice(0, shape[axis] * stride, stride)
    matrices: dict[str, dict[tuple[int, int], ComplexArray]] = {"S": {}, "Z": {}, "Y": {}}
    for (array, form), listed in zip(package.arrays, package.array_lists, strict=True):
        letter, rest = array[0].upper(), array[1:]
        ports = (ports_of(rest) if rest else (1, 1)) if letter in matrices else None
        port = re.fullmatch(r"PORTZ\[?([0-9]{1,3})\]?", array.upper())
        if not (ports or port):
            channel.others.append(array)
            continue
        values = _array(report, listed, form, math.prod(shape), real=bool(port))
        if port and values is not None:
            channel.z0[int(port[1])] = values[chosen]
        elif port:
            raise report.error(listed.line, f"{array} is in the unknown format {form[:20]}.")
        # What was on the screen is saved as RI even when it is one number, such as decibels.
        elif values is None or (channel.kind == "FORMATTED" and not values.imag.any()):
            channel.phaseless.append(f"{array} {form}")
        elif ports in matrices[letter]:
            raise report.error(listed.line, f"{array} is declared twice. Remove one.")
        elif ports:
            matrices[letter][ports] = values[chosen]
    letter = next((letter for letter, traces in matrices.items() if traces), "S")
    channel.parameter, channel.traces = letter.lower(), matrices[letter]
    if channel.traces:
        sweep = _variable(report, package.variable_lists[axis], shape[axis])
        channel.f, channel.lines = sweep.values[:, 0], sweep.lines
        if held := [each for k, (each, n) in enumerate(package.variables) if k != axis and n > 1]:
            report.note(
                package.line,
                f"there are {math.prod(shape) // shape[axis]} sweeps, and only that for the first "
                f"value of {' and '.join(held):.60} was read. Export the one that you need alone.",
            )
    return channel


def _array(
    report: Report, listed: _List, form: str, count: int, *, real: bool
) -> ComplexArray | None:
    """Return the complex values of an array, or None if its format does not give them."""
    if real and form == "MAG":
        return _numbers(report, listed, 1, count).values[:, 0].astype(complex)
    if form not in _FORMS:
        return None
    records = _numbers(report, listed, 2, count)
    first, second = records.values.T
    if _FORMS[form] == "ma" and (first < 0).any():
        raise report.error(
            records.lines[first < 0][0], "a magnitude is negative. If it is in dB, say DBANGLE."
        )
    values = from_pairs(first, second, _FORMS[form])
    if (bad := ~np.isfinite(values)).any():
        raise report.error(records.lines[bad][0], "this value is not finite. Correct it.")
    return values


def _variable(report: Report, listed: _List, count: int) -> Records:
    if listed.keyword == "VAR_LIST_BEGIN":
        return _numbers(report, listed, 1, count)
    body = re.sub(r"(?i)\bSEG\b", "", listed.body)
    segments = _numbers(report, _List(listed.keyword, listed.line, body), 3, None)
    sizes = segments.values[:, 2]
    if sizes.sum() != count or (sizes < 1).any() or (sizes % 1).any():
        raise report.error(
            listed.line, f"the segments must have the {count} points of VAR. Correct them."
        )
    f = np.concatenate([np.linspace(low, high, int(size)) for low, high, size in segments.values])
    return Records(f[:, None], np.repeat(segments.lines, sizes.astype(int)))


def _numbers(report: Report, listed: _List, width: int, count: int | None) -> Records:
    """Return a list's rows, each of `width` numbers. There must be `count`, if that is given."""
    rows = listed.body.split("\n")
    lines = np.arange(len(rows)) + listed.line + 1
    values = _plain_rows(rows) if listed.body.strip() else None
    if values is None or values.shape != (len(rows), width):
        texts = [row.partition("!")[0].strip(_PADDING) for row in rows]
        kept = [k for k, row in enumerate(texts) if row and not re.match("#( |NA )|COMMENT", row)]
        lines = lines[kept]
        mended = [_row(report, listed.line + 1 + k, texts[k], width) for k in kept]
        values = np.array(mended).reshape(-1, width)
    if count is not None and len(values) != count:
        raise report.error(
            listed.line,
            f"{count} points declared by VAR, {len(values)} found in this list. "
            "Copy the file again if it was cut short, or correct the number.",
        )
    return Records(values, lines)


def _plain_rows(rows: list[str]) -> RealArray | None:
    try:
        return np.loadtxt(rows, delimiter=",", comments=None, ndmin=2)
    except ValueError:
        return None


def _row(report: Report, line: int, row: str, width: int) -> list[float]:
    """Read a row whose commas part its numbers, or else are their decimal marks."""
    text = re.sub(r'"\s*,\s*"?|,\s*"|[;"]|,\s', " ", plain_minus(row))
    for reading in (with_point(text), text.replace(",", " ")):
        if (numbers := floats(reading)) and len(numbers) == width:
            return numbers
    wanted = ("one number", "two numbers, as in 0.1,-0.2", "SEG, a start, a stop and a count")
    raise report.error(line, f"{row[:40]!r} should be {wanted[width - 1]}. Correct it.")
