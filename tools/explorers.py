"""Every explorer and the states that show it off, for the tests and benchmarks that visit all."""

from typing import Any

from rfcourse import explore
from rfcourse.explore import _checks
from rfcourse.explore._checks import Keywords, Target

NAMES = [name for name in explore.__all__ if name != "diagram"]


def examples(name: str) -> list[dict[str, Any]]:
    """The keywords of the default state and of each declared example."""
    return [{}, *map(dict, getattr(explore, name).examples)]


def handle_tour(name: str) -> list[tuple[Keywords, list[Target]]]:
    """Examples, each with the handles (panel, name, index) that it is the first to show."""
    return _checks.handle_tour(getattr(explore, name), examples(name))


def upload(button: Any, name: str, content: bytes) -> None:
    """Send a file to an upload button, as the browser does."""
    for start in range(0, len(content) or 1, button.piece):
        piece = memoryview(content)[start : start + button.piece]
        button._handle_custom_msg({"name": name, "size": len(content), "start": start}, [piece])
