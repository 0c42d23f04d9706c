"""Drawings for the lesson on crosstalk."""

from rfcourse.explore.authoring import Arrow, Curve, Dot, Label, Panel, Part, Scene

from .ended_wires import HIGH, LOW, ended_wires


def currents() -> Scene:
    """The two ways in which a rising edge disturbs a short piece of the victim."""
    marks = [
        Curve([3j, 12 + 3j], "incident", width=3),
        Label(3j, "aggressor", "incident", side="w"),
        Arrow(4.5 + 3.5j, 7.5 + 3.5j, "incident", label="rising edge"),
        Curve([0, 12], "orange", width=3),
        Label(0, "victim: near end", "orange", side="w"),
        Label(12, "far end", "orange", side="e"),
        Part("capacitor", 6 + 3j, 6, "C_{m} Δz"),
        Dot([6, 6 + 3j], size=3.5),
        Arrow(5.5 + 0.5j, 2.5 + 0.5j, "green", label="from C_{m}"),
        Arrow(6.5 + 0.5j, 9.5 + 0.5j, "green", label="from C_{m}"),
        Arrow(5.5 - 0.5j, 2.5 - 0.5j, "purple", dash="dashed", label="from L_{m}", side="s"),
        Arrow(9.5 - 0.5j, 6.5 - 0.5j, "purple", dash="dashed", label="from L_{m}", side="s"),
        Label(4 - 2j, "the currents add", bold=True),
        Label(8.3 - 2j, "they oppose", bold=True),
    ]
    return Scene([Panel("currents", marks, -4.4 - 2.6j, 14.6 + 4.6j)])


def network() -> Scene:
    """A pair whose far end is matched for both modes."""
    marks = ended_wires(["R", "R"], ["Z_{e}", "Z_{e}", "R_{b}"])
    return Scene([Panel("circuit", marks, LOW - 3, HIGH + 3)])
