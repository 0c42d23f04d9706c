"""A lesson's fixed drawing, painted like an explorer so that it follows the theme."""

from dataclasses import replace

from ..._errors import InputError
from .._diagrams import diagrams, topics
from .._kit import Explorer, Scene


class Diagram(Explorer):
    _name = "diagram"
    _panels = ()

    def __init__(self, name: str) -> None:
        topic = str(name).partition("/")[0]
        known = diagrams(topic) if topic in topics() else {}
        if name not in known:
            choices = ", ".join(known or (f"{topic}/…" for topic in topics()))
            raise InputError(f"There is no diagram {name!r}. Choose from: {choices}.")
        self._title, self._draw = name, known[name]
        super().__init__()

    def _build(self) -> Scene:
        scene = self._draw()
        return replace(scene, panels=[replace(panel, zoomable=False) for panel in scene.panels])

    def _arguments(self) -> list[str]:
        return [f'"{self._title}"']


Diagram.__doc__ = 'A fixed drawing from the lessons, by its `name`, such as "mobius/inversion".'
EXPLORER = Diagram
