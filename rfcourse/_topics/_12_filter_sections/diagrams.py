"""Drawings for the lesson on filter sections: each pair beside its stubs and unit element."""

from rfcourse.explore.authoring import (
    SMALL,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    schematic,
)

from .._10_image_parameters.strips import ended_pair


def _beside(ends: str, equivalent: list[Mark], last: str) -> Scene:
    strips = ended_pair(ends.split(), half=0.22)
    marks = [*equivalent, Port(0, "1"), Port(6, last, side="e")]
    return Scene(
        [
            Panel("strips", strips, -1.8 - 1.5j, 4.8 + 1.5j, title="The strips"),
            Panel("circuit", marks, -0.9 - 1.9j, 6.9 + 1.1j, title="The same, in single lines"),
        ]
    )


def _named(at: complex, words: str) -> Label:
    return Label(at, words, "muted", side="s", size=SMALL)


def band_pass_open() -> Scene:
    """Series open stubs at both ends of a unit element."""
    parts: list[Mark] = [
        Part("capacitor", 0, 1.6, "Z_{o}"),
        Part("line", 1.6, 4.4, "(Z_{e} − Z_{o})/2"),
        Part("capacitor", 4.4, 6, "Z_{o}"),
        *(_named(x - 0.4j, "open stub") for x in (0.8, 5.2)),
        _named(3 - 0.4j, "line"),
    ]
    return _beside("port open port open", parts, "3")


def band_pass_shorted() -> Scene:
    """Shunt shorted stubs at both ends of a unit element, with the sign reversed."""
    parts: list[Mark] = [
        Part("wire", 0, 1.2),
        Part("wire", 4.8, 6),
        Part("line", 1.2, 4.8, "2Z_{e}Z_{o}/(Z_{e} − Z_{o})"),
        _named(3 - 0.15j, "line, sign reversed"),
        _named(3 - 1.2j, "shorted stubs"),
    ]
    for x, side in ((0.7, "w"), (5.3, "e")):
        parts += [Part("inductor", x, x - 1.3j, "Z_{e}", side=side), Ground(x - 1.3j)]
    return _beside("port short port short", parts, "3")


def low_pass() -> Scene:
    """A unit element and a series shorted stub."""
    parts: list[Mark] = [
        Part("line", 0, 3.4, "Z_{u}"),
        Part("inductor", 3.4, 6, "Z_{s}"),
        _named(1.7 - 0.4j, "line"),
        _named(4.7 - 0.4j, "shorted stub"),
    ]
    return _beside("port short open port", parts, "4")


def dc_block() -> Scene:
    """The open section between two resistances."""
    marks = [
        *ended_pair(["port", "open", "port", "open"], length=4, half=0.22),
        schematic.wire(-0.35 + 0.48j, -0.35 + 0.9j, -2.4 + 0.9j),
        Part("resistor", -2.4 + 0.9j, -2.4 - 0.2j, "R_{1} = 11.7 Ω", color="source", side="w"),
        Part("source", -2.4 - 0.2j, -2.4 - 1.2j, color="source"),
        Ground(-2.4 - 1.2j),
        schematic.wire(4.35 - 0.48j, 4.35 - 0.9j, 5.4 - 0.9j),
        Part("resistor", 5.4 - 0.9j, 7 - 0.9j, "R_{3} = 148.64 Ω", color="load"),
        Ground(7 - 0.9j),
        _named(2 - 0.5j, "a quarter wave at f_{0}"),
    ]
    return Scene([Panel("dc-block", marks, -4.6 - 1.7j, 7.9 + 1.2j)])
