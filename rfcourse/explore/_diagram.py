"""A lesson's fixed drawing, painted like an explorer so that it follows the theme."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .._catalog import diagram_files, load
from .._errors import InputError
from ..drawing import Scene
from ._base import Explorer


def diagrams(topic: str) -> dict[str, Callable[[], Scene]]:
    """The diagrams of a topic by their full names: the public functions of its `diagrams.py`."""
    module = load(diagram_files()[topic])
    return {
        f"{topic}/{name.replace('_', '-')}": function
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


class Diagram(Explorer):
    """A fixed drawing from the lessons, by its `name`, such as "mobius/reciprocal"."""

    def __init__(self, name: str, **parameters: Any) -> None:
        topic = str(name).partition("/")[0]
        known = diagrams(topic) if topic in diagram_files() else {}
        if name not in known:
            choices = ", ".join(known or (f"{topic}/…" for topic in diagram_files()))
            raise InputError(f"There is no diagram {name!r}. Choose from: {choices}.")
        self._title, self._draw = name, known[name]
        super().__init__(**parameters)

    def build(self) -> Scene:
        scene = self._draw()
        return replace(scene, panels=[replace(panel, zoomable=False) for panel in scene.panels])

    def arguments(self) -> dict[str, Any]:
        return {"name": self._title} | super().arguments()
