"""From the scene that an explorer builds to the part of it that a lesson shows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._format import rectangular
from ..drawing import Dot, Handle, Mark, Scene
from ._declared import check_known, declared

if TYPE_CHECKING:
    from ._base import Explorer


def built(explorer: "Explorer") -> Scene:
    """The whole scene. A handle with no words of its own speaks its parameter."""
    scene = explorer.build()
    if not isinstance(scene, Scene):
        raise TypeError(f"{type(explorer).__name__}.build must return a Scene, not {scene!r:.60}.")
    for handle in (h for panel in scene.panels for h in panel.handles if not h.spoken):
        parameter = declared(type(explorer)).parameters.get(handle.name)
        if parameter and isinstance(value := getattr(explorer, handle.name), int | float | complex):
            handle.spoken = parameter._spoken(value)
        else:
            handle.spoken = rectangular(complex(handle.at))
    return scene


def check_display(explorer: "Explorer", changes: Mapping[str, Any], whole: Scene) -> None:
    """Refuse a request for a panel, handle or readout that there is not."""
    if "panels" in changes:
        drawn = [panel.name for panel in whole.panels]
        known = explorer.panel_names or [*drawn, *explorer.optional_panels]
        check_known(explorer.panels or (), known, "panel")
    if "handles" in changes:
        drawn = [handle.name for panel in whole.panels for handle in panel.handles]
        check_known(explorer.handles or (), explorer.handle_names or drawn, "handle")
    if "readouts" in changes:
        check_known(explorer.readouts or (), whole.values, "readout")


def selected(explorer: "Explorer", scene: Scene) -> Scene:
    """The part of a scene that the lesson asked for."""

    def fixed(mark: Mark) -> Mark:
        if isinstance(mark, Handle) and mark.name not in explorer.handles:
            return Dot(mark.at, mark.color, label=mark.label, side=mark.side)
        return mark

    panels = [panel for panel in scene.panels if explorer.shows(panel.name)]
    if explorer.handles is not None:
        panels = [replace(panel, marks=list(map(fixed, panel.marks))) for panel in panels]
    wanted = explorer.readouts
    readouts = [r for r in scene.readouts if (not r._blank if wanted is None else r.name in wanted)]
    return Scene(panels, readouts, scene.note if explorer.explain else "")
