"""Make one network of the named traces in a CSV or CITI file, which may hold several sweeps."""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray
from ._comments import MIXED_MODE
from ._points import Points, Records, Report, rereferenced, rising_order, to_s

#: The ports (i, j) of Sij, numbered as on the instrument.
Ports = tuple[int, int]

# About as many as fit in the largest Touchstone file.
_MOST_ENTRIES = 60_000_000
_CURE = "Save S-parameters as real and imaginary parts, or as Touchstone."


@dataclass
class Channel:
    """The traces on one sweep: a channel of a CSV file, or a package of a CITI file.

    `phaseless` names S-parameters that lack a part, and `others` whatever is no S-parameter.
    `fault` says why the sweep is unusable, if it is. Only channels of one `kind` are combined.
    """

    name: str
    line: int
    kind: str = ""
    fault: str = ""
    parameter: str = "s"
    f: RealArray = field(default_factory=lambda: np.empty(0))
    lines: NDArray[np.int_] = field(default_factory=lambda: np.empty(0, dtype=int))
    traces: dict[Ports, ComplexArray] = field(default_factory=dict)
    z0: dict[int, ComplexArray] = field(default_factory=dict)
    phaseless: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)


def trace_name(i: int, j: int) -> str:
    return f"S{i},{j}" if max(i, j) > 9 else f"S{i}{j}"


def assemble(report: Report, channels: list[Channel]) -> Points:
    """Return the first usable sweep, with the traces that other channels add to it."""
    usable = [channel for channel in channels if channel.traces]
    if not usable:
        nearest = next((one for one in channels if one.phaseless), channels[0])
        raise report.error(nearest.line, _why_unusable(nearest))
    first = usable[0]
    skipped = [one.name for one in channels if one is not first and not _merge(first, one)]
    if skipped:
        report.note(
            None,
            f"{first.name} was read, and not {_listed(skipped)}: one network holds one sweep. "
            "To read another, save it in a file of its own.",
        )
    if first.phaseless:
        report.note(
            first.line, f"{_listed(first.phaseless)} skipped as half a complex number. {_CURE}"
        )
    if mixed := [name for name in first.others if MIXED_MODE.search(name)]:
        report.note(first.line, f"{_listed(mixed)} skipped: mixed-mode data is not supported.")
    return _points(report, first)


def _listed(names: list[str]) -> str:
    names = [name[:40] for name in dict.fromkeys(names)]
    return ", ".join([*names[:6], "…"] if len(names) > 6 else names)


def _why_unusable(channel: Channel) -> str:
    if channel.fault:
        return channel.fault
    if channel.phaseless:
        return (
            f"{_listed(channel.phaseless)}: a network needs both magnitude and phase, or both "
            f"real and imaginary parts, and the file has only one of them. {_CURE}"
        )
    if any(map(MIXED_MODE.search, channel.others)):
        return "mixed-mode data is not supported. Export single-ended S-parameters."
    among = f" among {_listed(channel.others)}" if channel.others else ""
    return f"there is no S-parameter{among}. {_CURE}"


def _merge(first: Channel, other: Channel) -> bool:
    """Add the traces of `other` to `first`, unless the two are different measurements."""
    alike = (
        other.traces
        and (other.kind, other.parameter) == (first.kind, first.parameter)
        and other.f.shape == first.f.shape
        and np.allclose(other.f, first.f, rtol=1e-9, atol=0)
        and _agree(first.traces, other.traces)
        and _agree(first.z0, other.z0)
    )
    if alike:
        first.traces |= other.traces
        first.z0 |= other.z0
        first.phaseless += other.phaseless
        first.others += other.others
    return bool(alike)


def _agree(one: dict, other: dict) -> bool:
    return all(np.allclose(one[key], other[key], atol=1e-9) for key in one.keys() & other.keys())


def _points(report: Report, channel: Channel) -> Points:
    ports = sorted({port for pair in channel.traces for port in pair})
    count = len(ports)
    absent = len(channel.traces) < count**2
    if count**2 * len(channel.f) > _MOST_ENTRIES:
        raise report.error(channel.line, f"{count} ports are too many. Save fewer traces.")
    if absent and channel.parameter != "s":
        raise report.error(
            channel.line, f"the {channel.parameter.upper()} matrix lacks entries. {_CURE}"
        )
    if ports[-1] != count or ports[0] != 1:
        old, new = (_listed(list(map(str, each))) for each in (ports, range(1, count + 1)))
        report.note(channel.line, f"the file's port {old} became port {new} of the network.")
    if channel.z0 and (bare := [str(port) for port in ports if port not in channel.z0]):
        report.note(channel.line, f"no impedance is given for port {_listed(bare)}; 50 Ω was used.")
    index = {port: k for k, port in enumerate(ports)}
    s = np.zeros((len(channel.f), count, count), dtype=complex)
    for (i, j), trace in channel.traces.items():
        s[:, index[i], index[j]] = trace
    z0 = np.column_stack([channel.z0.get(port, np.full(len(s), 50 + 0j)) for port in ports])
    if not (np.isfinite(z0) & (z0 != 0)).all():
        raise report.error(channel.line, "a port's impedance is zero or infinite. Correct it.")
    values = np.column_stack([channel.f, s.reshape(len(s), -1).view(float)])
    order = rising_order(report, Records(values, channel.lines))
    points = Points(channel.f[order], s[order], z0[order], "power", channel.lines[order])
    if channel.parameter == "s":
        return points._replace(absent=absent)
    fifty = np.full(count, 50.0)
    return rereferenced(report, points._replace(s=to_s(points.s, channel.parameter, fifty)), fifty)


def ports_of(digits: str) -> Ports | None:
    """Read the ports in '21', '10_2' or '[2,1]'."""
    found = re.fullmatch(r"([0-9])([0-9])|\[?([0-9]{1,3}) ?[,_] ?([0-9]{1,3})\]?", digits)
    if found is None:
        return None
    i, j = (int(port) for port in found.groups() if port)
    return i, j
