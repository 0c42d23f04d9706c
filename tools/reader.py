"""Do a lesson's tasks as a reader can: on its own figures, by whole pixels, keys and controls.

    hand = Hand(figure("00", "Drag the dot marked *plane*"))
    hand.drag("wavelengths", to=-0.25)
    assert hand.explorer.values["wavelengths"] == 0.25

The actions are those that the browser sends, so no browser is needed.
"""

import ast
import contextlib
import io
from typing import Any

from rfcourse import explore
from rfcourse.explore.authoring import Explorer, Handle
from tools.notebooks import ROOT, read, scratch_folder

_KEYS = {"right": (1, 0), "left": (-1, 0), "up": (0, 1), "down": (0, -1)}


def _run(source: str, names: dict[str, Any]) -> Any:
    """Run a cell, and return the value of its last line."""
    body = ast.parse(source).body
    last = body.pop() if body and isinstance(body[-1], ast.Expr) else None
    exec(compile(ast.Module(body, []), "<cell>", "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
    return None


def figure(lesson: str, words: str, *, above: bool = False) -> Any:
    """A fresh copy of the first explorer below the one cell that holds `words`, or the one above.

    Quoting the task ties the test to its sentence: reword the one and the other fails.
    """
    [path] = (ROOT / "notebooks").glob(f"{lesson}_*.ipynb")
    cells = read(path).cells
    found = [k for k, cell in enumerate(cells) if words in " ".join(cell.source.split())]
    assert len(found) == 1, f"{len(found)} cells of lesson {lesson} say {words!r}"
    names: dict[str, Any] = {}
    latest = None
    with (
        scratch_folder(path) as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for k, cell in enumerate(cells):
            if above and k == found[0]:
                return latest
            if cell.cell_type == "code" and not cell.source.startswith("ask("):
                value = _run(cell.source, names)
                if isinstance(value, Explorer) and not isinstance(value, explore.diagram):
                    latest = value
                    if not above and k >= found[0]:
                        return value
    raise AssertionError(f"no explorer follows {words!r}")


class Hand:
    """A reader's hand on one explorer, laid out `width` pixels wide."""

    def __init__(self, explorer: Any, width: float = 860) -> None:
        self.explorer = explorer
        self._session = explorer._session
        self._session.act({"kind": "show", "width": width})

    def handle(self, name: str, panel: str | None = None, index: int = 0) -> tuple[str, Handle]:
        """A handle that is on show, with the name of its panel."""
        for each in self.explorer.scene().panels:
            for handle in each.handles:
                if (handle.name, handle.index) == (name, index) and panel in (None, each.name):
                    return each.name, handle
        raise AssertionError(f"there is no handle {name!r} to take hold of")

    def pixel(self, panel: str, point: complex) -> complex:
        """Where a point of a panel is in the picture."""
        return complex(self._session.picture().views[panel].pixel(complex(point)))

    def drag(
        self,
        name: str,
        *,
        to: complex | None = None,
        by: complex = 0j,
        panel: str | None = None,
        index: int = 0,
    ) -> None:
        """Drag `to` a point of the panel, or stay put, and then `by` pixels right and down.

        As with a mouse, the handle passes through the places between and moves by whole pixels.
        """
        panel, handle = self.handle(name, panel, index)
        start = handle._place(self._session.picture().views[panel])[0]
        way = (0 if to is None else self.pixel(panel, to) - start) + by
        for part in (0.25, 0.5, 0.75, 1):
            at = [start.real + round(part * way.real), start.imag + round(part * way.imag)]
            self._session.act({"kind": "drag", "target": [panel, name, index], "to": at})
            self._session.picture()
        self._session.act({"kind": "release"})

    def press(
        self,
        name: str,
        key: str,
        times: int = 1,
        *,
        shift: bool = False,
        panel: str | None = None,
        index: int = 0,
    ) -> None:
        """Press the arrow `key` ("left", "right", "up" or "down") on a handle."""
        for _ in range(times):
            target = [self.handle(name, panel, index)[0], name, index]
            self._session.picture()
            self._session.act({"kind": "step", "target": target, "by": _KEYS[key], "fine": shift})

    def _control(self, name: str) -> Any:
        widget = self.explorer.controls[name]
        assert widget.layout.display != "none", f"the control {name!r} is hidden"
        return widget

    def set(self, name: str, value: Any) -> None:
        """Put a slider, menu or check box that is on show at `value`, in the control's own unit."""
        self._control(name).value = value

    def type(self, name: str, text: str) -> None:
        """Type into the box beside a slider."""
        self._control(name)
        self.explorer._session.controls()._rows[name].children[-1].value = text

    def click(self, name: str) -> None:
        """Press one of the explorer's own buttons."""
        self._control(name).click()
