"""What a reader does to a live figure: dragging, keys, zooming and resizing."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from threading import RLock
from typing import TYPE_CHECKING, Any

from .. import drawing
from .._errors import InputError
from .._widgets import close
from ..drawing import (
    LEAST_WIDTH,
    MOST_WIDTH,
    STILL_WIDTH,
    Handle,
    Picture,
    Scene,
    Viewport,
    Window,
    lay_out,
    paint,
)
from ._controls import Controls
from ._declared import declared

if TYPE_CHECKING:
    from ._base import Explorer

#: How far a panel zooms out and in.
_ZOOM_RANGE = (0.02, 300.0)


class Session:
    """Joins an explorer to its widgets. Nothing here needs a browser, so checks drive it too."""

    def __init__(self, explorer: "Explorer") -> None:
        self.explorer = explorer
        self.lock = RLock()
        #: How many calls of `update` are under way. A property's setter makes an inner one.
        self.depth = 0
        self.opening: dict[str, Any] = {}
        self.chosen_controls: tuple[str, ...] | None = None
        self._start_unshown()

    def _start_unshown(self) -> None:
        self.scene: Scene | None = None
        self.widget: Any = None
        self.width = STILL_WIDTH
        self.zoomed: dict[str, Window] = {}
        #: Why the reader's last change was refused.
        self.complaint = ""
        # A panel keeps its limits during a drag in it, or it would slide under the pointer.
        self._held: dict[str, Window] = {}
        self._picture: Picture | None = None
        self._canvas: drawing.Canvas | None = None
        self._controls: Controls | None = None
        # Each control that follows a drag costs messages and a layout, so they follow at intervals.
        self._controls_wait = False

    def canvas(self) -> "drawing.Canvas":
        self._canvas = self._canvas or drawing.Canvas(
            self.describe, self.act, self._replace_canvas, self.lock
        )
        return self._canvas

    def controls(self) -> Controls:
        self._controls = self._controls or Controls(self.explorer)
        return self._controls

    def show(self) -> Any:
        """Return the one widget that holds the picture and the controls."""
        import ipywidgets

        self.widget = self.widget or ipywidgets.VBox([self.canvas(), self.controls().box])
        return self.widget

    def close_widgets(self) -> None:
        """Keep the state alone, since IPython's `Out` holds on to every explorer that it showed."""
        with self.lock:
            close(self.widget)
            if self._controls:
                self._controls.close()
            self._start_unshown()

    def _replace_canvas(self) -> None:
        old, self._canvas = self._canvas, None
        box = self.widget
        box.children = [self.canvas() if child is old else child for child in box.children]
        close(old)

    def complain(self, reason: str) -> None:
        """Say under the figure why nothing changed."""
        with self.lock:
            self.complaint = reason
            self.redraw()

    def attempt(self, change: Callable[[], object]) -> None:
        """Make a change for the reader. A refusal shows under the figure, not as a traceback."""
        with self.lock:
            try:
                change()
            except InputError as error:
                self.complain(str(error))
            except Exception as error:
                # Jupyter puts the traceback in its log, where the explorer's author would miss it.
                self.complain(f"This figure has a bug. {type(error).__name__}: {error}")
                raise

    def redraw(self) -> None:
        """Update the picture first, and then the controls."""
        if self._canvas:
            self._canvas.redraw(self.sync_controls)
        else:
            self.sync_controls()

    def sync_controls(self) -> None:
        """Bring the controls up to date, unless a drag has promised to ask for that shortly."""
        if self._controls and not self._controls_wait:
            self._controls.sync()

    def picture(self) -> Picture:
        scene = self.explorer.scene()
        if self.complaint:
            scene = replace(scene, note=self.complaint)
        self._picture = lay_out(scene, self.width, self.zoomed | self._held)
        return self._picture

    def describe(self) -> dict[str, Any]:
        explorer = self.explorer
        painted = paint(self.picture())
        has_tools = explorer.handle_names or painted["handles"] or declared(type(explorer)).controls
        code = explorer.code() if has_tools else ""
        return painted | {"code": code, "zoomed": list(self.zoomed)}

    def act(self, action: dict[str, Any]) -> None:
        """Carry out one of the actions that `canvas.js` sends. Places are in pixels."""
        explorer, kind = self.explorer, action["kind"]
        waited, self._controls_wait = self._controls_wait, action.get("passing", False)
        if waited:
            self.sync_controls()
        if kind in ("drag", "step"):
            self._move(action)
        elif kind in ("zoom", "pan"):
            self._reframe(action)
        elif kind == "release":
            self._held = {}
        elif kind == "show":
            self.width = round(min(max(action.get("width", self.width), LEAST_WIDTH), MOST_WIDTH))
        elif kind in ("fit", "reset"):
            self.zoomed, self._held = {}, {}
            if kind == "reset":
                self.attempt(lambda: explorer.update(**self.opening))

    def _view(self, panel: str) -> Viewport | None:
        return (self._picture or self.picture()).views.get(panel)

    def _handle(self, target: list[Any]) -> Handle | None:
        for panel in self.explorer.scene().panels:
            for handle in panel.handles:
                if [panel.name, handle.name, handle.index] == list(target):
                    return handle
        return None

    def _move(self, action: dict[str, Any]) -> None:
        panel = action["target"][0]
        handle, view = self._handle(action["target"]), self._view(panel)
        if handle is None or view is None:  # It went while the request was on its way.
            return
        parameters, state = declared(type(self.explorer)).parameters, self.explorer.state()

        def tidied(changes: Mapping[str, Any]) -> dict[str, Any]:
            return {k: parameters[k]._tidy(v) if k in parameters else v for k, v in changes.items()}

        def move() -> None:
            if action["kind"] == "drag":
                self._held = {panel: (view.low, view.high)}
                changes = tidied(handle._pulled_to(complex(*action["to"]), view))
            else:
                # A step that rounding would swallow, as in a zoomed panel, is made longer.
                for times in (1, 4, 16, 64):
                    keys = times * complex(*action["by"])
                    changes = tidied(handle._stepped(keys, action["fine"], view))
                    if any(k not in state or state[k] != v for k, v in changes.items()):
                        break
            self.explorer.update(**changes)

        self.attempt(move)

    def _reframe(self, action: dict[str, Any]) -> None:
        name = action["target"]
        view = self._view(name)
        panel = next((p for p in self.explorer.scene().panels if p.name == name), None)
        if view is None or panel is None:
            return
        if action["kind"] == "pan":
            shift = view.point(0j) - view.point(complex(*action["by"]))
            self.zoomed[name] = (view.low + shift, view.high + shift)
        else:
            zoom = abs(panel.high - panel.low) / abs(view.high - view.low)
            factor = min(max(action["factor"], _ZOOM_RANGE[0] / zoom), _ZOOM_RANGE[1] / zoom)
            places = [handle._place(view)[0] for handle in panel.handles] or [view.box.center]
            pivot = view.point(complex(*action["at"]) if action.get("at") else places[0])
            low, high = (pivot + (corner - pivot) / factor for corner in (view.low, view.high))
            self.zoomed[name] = (low, high)
        self._picture = None
