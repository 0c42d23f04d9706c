"""Every explorer and the states that show it off, for the tests and benchmarks that visit all."""

from typing import Any

from rfcourse import explore

NAMES = [name for name in explore.__all__ if name != "diagram"]


def examples(name: str) -> list[dict[str, Any]]:
    """The keywords of the default state and of each declared example."""
    return [{}, *map(dict, getattr(explore, name)._examples)]


def handle_tour(name: str) -> list[tuple[dict[str, Any], list[tuple[str, str, int]]]]:
    """Examples, each with the handles (panel, name, index) that it is the first to show."""
    seen: set[tuple[str, str, int]] = set()
    tour = []
    for keywords in examples(name):
        panels = getattr(explore, name)(**keywords).scene().panels
        found = [(panel.name, h.name, h.index) for panel in panels for h in panel.handles]
        if fresh := [handle for handle in found if handle not in seen]:
            tour.append((keywords, fresh))
            seen.update(fresh)
    return tour


def upload(button: Any, name: str, content: bytes) -> None:
    """Send a file to an upload button, as the browser does."""
    for start in range(0, len(content) or 1, button.piece):
        piece = memoryview(content)[start : start + button.piece]
        button._handle_custom_msg({"name": name, "size": len(content), "start": start}, [piece])
