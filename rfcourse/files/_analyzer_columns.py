"""What the columns of an analyzer's CSV file mean, and how they pair into complex traces."""

import re
from dataclasses import dataclass

import numpy as np

from .._arrays import ComplexArray, RealArray
from ._comments import MIXED_MODE
from ._headings import UNITS, read_heading, unit_name
from ._phases import doubt_about_degrees, exceeds_a_turn
from ._points import Report, from_pairs
from ._traces import Channel, Ports, ports_of, trace_name

_TRACE = re.compile(
    r"S([0-9]{1,3}[_,][0-9]{1,3}|[0-9]{2}|\[[0-9, ]{3,8}\])(?![0-9])", re.IGNORECASE
)
_ASIDES = re.compile(r"(?i)tr(?:c|ace)? ?[0-9]+|ch ?[0-9]+|unwrapped|positive|expanded")
_PAIRS = (("real part", "imaginary part"), ("magnitude", "phase"))
_EXAMPLE = "'Freq(Hz),S11(REAL),S11(IMAG)'"


@dataclass(frozen=True)
class Heading:
    """A column. `ports` is None for the frequency; `quantity` is empty if it is not known."""

    index: int
    text: str
    ports: Ports | None
    quantity: str
    unit: str


def read_trace_heading(text: str) -> tuple[Ports, str, str] | None:
    """Return the ports, quantity and unit in a heading that names an S-parameter.

    >>> read_trace_heading("S21 Log Mag(dB)")
    ((2, 1), 'magnitude', 'db')
    """
    found = _TRACE.search(text[:100])
    if not found or MIXED_MODE.search(text) or not (ports := ports_of(found[1])):
        return None
    rest = _ASIDES.sub("", f"{text[: found.start()]}S11{text[found.end() : 100]}")
    quantity, unit = read_heading(rest) or ("", "")
    known = any(quantity in pair for pair in _PAIRS) and unit in UNITS[quantity] | {"": 1.0}
    return (ports, quantity, unit) if known else (ports, "", "")


def read_headings(channel: Channel, names: list[str], settings: dict[str, str]) -> list[Heading]:
    """Return the frequency's column and those that pair up, and tell `channel` of the others."""
    frequency, parts = None, []
    for index, text in enumerate(names):
        if trace := read_trace_heading(text):
            ports, quantity, unit = trace
            common = unit_name(settings.get("DATA UNIT", ""))
            if quantity and not unit and common in UNITS[quantity]:
                unit = common
            parts.append(Heading(index, text, ports, quantity, unit))
        elif not frequency and (meaning := read_heading(text[:100])) and meaning[0] == "frequency":
            unit = meaning[1] or unit_name(settings.get("FREQ UNIT", ""))
            frequency = Heading(index, text, None, "frequency", unit)
        elif text:
            channel.others.append(text)
    present = {(part.ports, part.quantity) for part in parts}
    whole = {
        (part.ports, quantity)
        for part in parts
        for pair in _PAIRS
        for quantity in pair
        if all((part.ports, each) in present for each in pair)
    }
    traces = {ports for ports, _ in whole}
    channel.phaseless += [part.text for part in parts if part.ports not in traces]
    channel.fault = _fault(frequency, names)
    if channel.fault or not (frequency and whole):
        return []
    return [frequency, *(part for part in parts if (part.ports, part.quantity) in whole)]


def _fault(frequency: Heading | None, names: list[str]) -> str:
    if any(name.startswith("Formatted Data") for name in names):
        return (
            "'Formatted Data' says neither which S-parameter this is nor what was on the screen. "
            f"Save the sweep as Touchstone, or write true headings such as {_EXAMPLE}."
        )
    if frequency is None:
        first = next(filter(None, names), "")
        return (
            f"the first column is {first[:40]!r}, and none is the frequency. Export a frequency "
            f"sweep, with headings such as {_EXAMPLE}."
        )
    if frequency.unit not in UNITS["frequency"]:
        return f"{frequency.text[:40]!r} needs a unit of frequency, as in {_EXAMPLE}."
    return ""


def fill_channel(
    report: Report, channel: Channel, headings: list[Heading], values: RealArray
) -> None:
    """Give `channel` its frequencies and traces. `values` has a column for each of `headings`."""
    parts: dict[Ports, dict[str, RealArray]] = {}
    repeated = []
    for heading, column in zip(headings, values.T, strict=True):
        column = _plain(report, channel, heading, column)
        if heading.ports is None:
            channel.f = column
            continue
        kept = parts.setdefault(heading.ports, {}).setdefault(heading.quantity, column)
        if kept is not column and not np.allclose(kept, column):
            repeated.append(heading.ports)
    channel.traces = {ports: _joined(found) for ports, found in parts.items()}
    if repeated:
        report.note(
            channel.line,
            f"{trace_name(*repeated[0])} has several columns of one kind that differ, and the "
            "first was read. Remove those that you do not mean.",
        )


def _plain(report: Report, channel: Channel, heading: Heading, column: RealArray) -> RealArray:
    """Return a column in Hz, in degrees or as a ratio."""

    def refuse(bad: np.ndarray, why: str) -> None:
        if bad.any():
            raise report.error(channel.lines[bad][0], f"the value under {heading.text!r} {why}.")

    unit = heading.unit
    if unit == "db":
        column = 10 ** (column / 20)
    refuse(~np.isfinite(column), "is not finite. Remove that point")
    if heading.quantity == "magnitude":
        refuse(column < 0, "is negative. If it is in dB, add '(dB)' to the heading")
    if heading.quantity == "phase" and not unit:
        if not exceeds_a_turn(column):
            raise report.error(
                channel.line, f"{heading.text!r} has no unit. Add '(deg)' or '(rad)' to it."
            )
        if doubt := doubt_about_degrees(column, heading.text):
            report.note(channel.line, doubt)
        unit = "deg"
    return column * UNITS[heading.quantity][unit]


def _joined(parts: dict[str, RealArray]) -> ComplexArray:
    if "real part" in parts:
        return from_pairs(parts["real part"], parts["imaginary part"], "ri")
    return from_pairs(parts["magnitude"], parts["phase"], "ma")
