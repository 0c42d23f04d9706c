"""Colors and dashes. Each quantity keeps one color through the whole course."""

from typing import Literal

#: name: (light theme, dark theme). The hues stay apart for color-blind readers, and every
#: color but the two grid grays has a contrast of at least 4.5:1 with its paper.
PALETTE = {
    "paper": ("#ffffff", "#111111"),
    "ink": ("#1f2430", "#e8eaf0"),
    "muted": ("#636b78", "#a0a8b6"),
    "grid": ("#b4bbc6", "#59616e"),
    "faint": ("#e0e4ea", "#2f343d"),
    "blue": ("#0b66b2", "#62b4f5"),
    "orange": ("#c24e00", "#ff9a4d"),
    "green": ("#007a5a", "#3fcfa0"),
    "purple": ("#a0448c", "#e59ad2"),
    "gold": ("#8c6d00", "#e9cf4a"),
    "teal": ("#00788c", "#5fd6e6"),
    "red": ("#c01f3a", "#ff8592"),
}

QUANTITIES = {
    "load": "orange",
    "input": "blue",
    "source": "purple",
    "incident": "blue",
    "reflected": "orange",
    "transmitted": "green",
    "resistance": "blue",
    "reactance": "green",
    "admittance": "purple",
    "even": "blue",
    "odd": "orange",
    "good": "green",
    "bad": "red",
}

#: For families with no color of their own, such as modes and ports.
SERIES = ("blue", "orange", "green", "purple", "gold", "teal")

Dash = Literal["solid", "dashed", "dotted", "dashdot"]
DASHES: dict[str, tuple[float, ...]] = {
    "solid": (),
    "dashed": (6, 4.5),
    "dotted": (0.6, 4),
    "dashdot": (8, 4, 0.6, 4),
}


def hue(color: str) -> str:
    """Return the palette name for a quantity or a palette name."""
    name = QUANTITIES.get(color, color)
    if name not in PALETTE:
        raise KeyError(f"No color {color!r}. Choose from {[*QUANTITIES, *PALETTE]}.")
    return name
