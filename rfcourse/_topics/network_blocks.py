"""Boxes, planes and wave arrows for block diagrams of networks."""

from rfcourse.explore.authoring import Arrow, Curve, Label, Mark, Panel, Rectangle, Scene


def block(left: float, right: float, name: str, color: str = "muted") -> Mark:
    return Rectangle(left - 0.7j, right + 0.7j, color, opacity=0.12, label=name)


def plane(x: float, name: str, half: float = 1.0) -> list[Mark]:
    """A dashed reference plane, named underneath."""
    return [
        Curve([complex(x, -half), complex(x, half)], "muted", width=1.2, dash="dashed"),
        Label(complex(x, -half), name, side="s"),
    ]


def waves(left: float, right: float, rightward: str, leftward: str) -> list[Mark]:
    """An arrow above a wire and one below it. Names that start with "a" are incident waves."""
    arrows = (
        (left + 0.3j, right + 0.3j, rightward, "n"),
        (right - 0.3j, left - 0.3j, leftward, "s"),
    )
    return [
        Arrow(start, end, "incident" if name[0] == "a" else "reflected", label=name, side=side)
        for start, end, name, side in arrows
        if name
    ]


def drawing(marks: list[Mark], half: float = 7.0, low: float = -1.6, high: float = 1.3) -> Scene:
    return Scene([Panel("diagram", marks, complex(-half, low), complex(half, high))])
