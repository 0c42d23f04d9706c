"""Drawings for the lesson on reflection."""

from rfcourse.explore.authoring import Arrow, Curve, Label, Panel, Part, Port, Scene


def round_trip() -> Scene:
    """A wave goes down a line, is reflected by the load, and comes back."""
    marks = [
        *(Curve([y, y + 5], width=1.8) for y in (0, 1.2j)),
        *(Port(y, "") for y in (0, 1.2j)),
        Part("impedance", 5, 5 + 1.2j, "Z_{L}", color="load"),
        Arrow(0.7 + 0.85j, 4.3 + 0.85j, "incident", label="there: × e^{−jβℓ}", label_at=0.3),
        Arrow(
            4.3 + 0.35j,
            0.7 + 0.35j,
            "reflected",
            dash="dashed",
            label="back: × e^{−jβℓ}",
            label_at=0.3,
        ),
        Label(4.35 + 0.6j, "× Γ_{L}", "load", side="center"),
        Arrow(-1.1 + 0.6j, -0.2 + 0.6j, "input", label="Γ_{in}"),
        Label(-0.75 + 0.3j, "from the source", "muted"),
        Arrow(-0.25j, 5 - 0.25j, "muted", width=1.2, both=True, label="ℓ", side="s"),
    ]
    return Scene([Panel("line", marks, -1.9 - 0.6j, 6.1 + 1.35j)])
