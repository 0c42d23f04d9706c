"""Drawings for the lesson on Schiffman's phase shifter."""

from rfcourse.explore.authoring import SMALL, Ground, Label, Panel, Part, Port, Scene

from .._10_image_parameters.strips import ended_pair


def c_section() -> Scene:
    """The C-section, and the stub that each mode finds it to be."""
    strips = ended_pair(["port", "port", "joined", "joined"], half=0.22)
    stubs = [
        Part("line", 0.7j, 3 + 0.7j, "even: Z_{e}, θ", color="even"),
        Label(3.1 + 0.7j, "open", "muted", side="e", size=SMALL),
        Part("line", -0.6j, 3 - 0.6j, "odd: Z_{o}, θ", color="odd"),
        Part("wire", 3 - 0.6j, 3.3 - 0.6j),
        Part("wire", 3.3 - 0.6j, 3.3 - 0.85j),
        Ground(3.3 - 0.85j),
        Label(3.4 - 0.6j, "short", "muted", side="e", size=SMALL),
        Port(0.7j, ""),
        Port(-0.6j, ""),
    ]
    return Scene(
        [
            Panel("strips", strips, -1.4 - 1.4j, 5 + 1.4j, title="The C-section"),
            Panel("stubs", stubs, -1.4 - 1.4j, 5 + 1.4j, title="What each mode sees"),
        ]
    )
