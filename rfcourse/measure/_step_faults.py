"""The edges of a step response, and which of them are only an earlier one's second bounce."""

from itertools import product
from typing import NamedTuple

import numpy as np

from .._arrays import RealArray

_MOST = 40
#: Behind faults that let less than this through, such as an open end, nothing can be seen.
_OPAQUE = 0.05


class Edge(NamedTuple):
    """A change of `size` in Γ at the round-trip `time`, after which the trace reads `level`."""

    time: float
    size: float
    level: float
    kind: str


class Bounce(NamedTuple):
    """An echo to expect. It is a `sharp` step unless a dip or a bump has made a wiggle of it."""

    time: float
    size: float
    sharp: bool


def find_edges(
    time: RealArray, gamma: RealArray, resolution: float, smallest: float
) -> tuple[list[Edge], list[Bounce]]:
    """Return the edges in order of time, and the bounces that they imply."""
    edges: list[Edge] = []
    for edge in _slopes(time, gamma, smallest):
        last = edges[-1] if edges else None
        if (
            last
            and last.kind == "step"
            and edge.time - last.time < 1.5 * resolution
            and abs(edge.size + last.size) < 0.4 * max(abs(edge.size), abs(last.size))
        ):
            kind = "bump" if last.size > 0 else "dip"
            edges[-1] = Edge((last.time + edge.time) / 2, last.size, last.level, kind)
        else:
            edges.append(edge)
    return _with_repeats(edges, resolution)


def _slopes(time: RealArray, gamma: RealArray, smallest: float) -> list[Edge]:
    """Cut the trace wherever it is flattest, and keep the pieces that rise or fall enough."""
    slope = np.diff(gamma)
    steep = abs(slope)
    flattest = (steep[1:-1] <= steep[:-2]) & (steep[1:-1] < steep[2:])
    cuts = np.concatenate([[0], np.flatnonzero(flattest) + 1, [len(slope)]])
    sizes = np.diff(gamma[cuts])
    edges = []
    for piece in sorted(np.argsort(-abs(sizes))[:_MOST]):
        if abs(sizes[piece]) < smallest:
            continue
        start, stop = cuts[piece : piece + 2]
        peak = start + int(steep[start:stop].argmax())
        shift = 0.0
        if start < peak < stop - 1:  # The top of a parabola through three points.
            before, at, after = steep[peak - 1 : peak + 2]
            shift = (before - after) / (before - 2 * at + after) / 2
        when = time[peak] + (0.5 + shift) * (time[1] - time[0])
        edges.append(Edge(float(when), float(sizes[piece]), float(gamma[stop]), "step"))
    return edges


def _with_repeats(edges: list[Edge], resolution: float) -> tuple[list[Edge], list[Bounce]]:
    """An echo on its way back is turned round by a nearer fault, and meets a farther one again."""
    named: list[Edge] = []
    bounces: list[Bounce] = []
    sharp: list[bool] = []
    mirrors: list[tuple[int, float]] = []  # An edge, and the gain of a bounce off its far side.
    passed = 1.0  # What the faults so far let through, there and back.
    for count, edge in enumerate(edges):
        gaps = [(abs(bounce.time - edge.time) / resolution, bounce) for bounce in bounces]
        step = sum(bounce.size for gap, bounce in gaps if bounce.sharp and gap < 0.6)
        wiggle = sum(abs(bounce.size) for gap, bounce in gaps if not bounce.sharp and gap < 1.5)
        stepped = 0.4 < step / edge.size < 2.5
        repeat = stepped or wiggle > 0.25 * abs(edge.size) or passed < _OPAQUE
        named.append(edge._replace(kind="repeat") if repeat else edge)
        sharp.append(edge.kind == "step" and (stepped or not repeat))
        for (mirror, gain), other in product(mirrors, range(count + 1)):
            again = named[other].kind == "repeat"
            if other > mirror and not (repeat and again):
                ways = 1 if other == count or repeat or again else 2
                size = ways * gain * edge.size * edges[other].size
                time = edge.time + edges[other].time - edges[mirror].time
                if abs(size) > 1e-3:
                    bounces.append(Bounce(time, size, sharp[-1] and sharp[other] and sharp[mirror]))
        if not repeat:
            rho = edge.size / passed
            passed *= 1 - rho**2 if sharp[-1] else 1
            if passed >= _OPAQUE:
                mirrors.append((count, -rho / passed))
    return named, bounces
