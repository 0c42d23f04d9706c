"""What every explorer shares: state in, scene out, and the ways to show and keep it."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import traitlets

from .. import drawing
from .._errors import InputError
from .._widgets import close_when_unseen
from ..drawing import Scene, plain
from ._actions import Button, Menu, Upload
from ._declared import (
    DISPLAY,
    check_known,
    declared,
    first_argument,
    help_text,
    preset_states,
    show_keywords,
)
from ._literal import literal, spelling
from ._parameters import Parameter, Switch, Value, names
from ._session import Session
from ._shown import built, check_display, selected

if TYPE_CHECKING:
    from ipywidgets import Widget
    from matplotlib.figure import Figure

_MARKER = "application/vnd.rfcourse.explorer+json"


class Explorer(traitlets.HasTraits):
    """A few parameters, and `build`, a pure function from them to a scene.

    Subclass it. The subclass may also set these, which "Writing explorers" describes:
        presets: named sets of values, offered as the keyword and menu `preset`.
        extra_controls: a `Button`, `Menu` or `Upload` for each name.
        examples: keywords that bring out every handle and control, for `check_explorer`.
        panel_names, handle_names: all of them, where some states do not show them all.
        optional_panels: those that show only when a lesson asks.
    """

    # A subclass names its own helpers freely, so nothing private lives here but `_session`.
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    extra_controls: ClassVar[Mapping[str, Button | Menu | Upload]] = {}
    examples: ClassVar[tuple[Mapping[str, Any], ...]] = ()
    panel_names: ClassVar[tuple[str, ...]] = ()
    handle_names: ClassVar[tuple[str, ...]] = ()
    optional_panels: ClassVar[tuple[str, ...]] = ()

    panels = Value(None, names, "The panels to show; None for the usual ones.")
    handles = Value(None, names, "The handles that can be dragged; None for all.")
    readouts = Value(None, names, "The numbers to show, by their names in `values`; None for all.")
    explain = Switch(True, "", "Show the sentence that explains the state.", control=False)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        for name, value in vars(cls).items():
            if isinstance(value, Parameter) and hasattr(Explorer, name) and name not in DISPLAY:
                raise InputError(f"Every explorer has {name!r}. Give the parameter another name.")
        for name, values in cls.presets.items():
            if not isinstance(values, Mapping):
                raise InputError(
                    f"The preset {name!r} must map parameters to fixed values. For values that "
                    "follow from the state, put a Button in extra_controls."
                )
            check_known(values, declared(cls).parameters, "parameter")
        cls.__doc__ = f"{inspect.cleandoc(cls.__doc__ or '')}\n\n{help_text(cls)}".lstrip()
        show_keywords(cls)

    def __init__(self, **parameters: Any) -> None:
        super().__init__()
        self._session = Session(self)
        derived = declared(type(self)).properties
        self.update(**{k: v for k, v in parameters.items() if v is not None or k not in derived})
        self._session.opening = self.state()

    # For subclasses

    def build(self) -> Scene:
        """Return the scene for the present parameters. Every subclass defines this."""
        raise NotImplementedError(f"{type(self).__name__} needs a method build(self) -> Scene.")

    def shows(self, panel: str) -> bool:
        """Say whether a panel is wanted. `build` may skip the work for one that is not."""
        return panel not in self.optional_panels if self.panels is None else panel in self.panels

    def notice(self, text: str) -> None:
        """Show `text` under the figure until its next change, as a button's method might."""
        with self._session.lock:
            scene = selected(self, built(self))
            self._session.scene = replace(scene, note=f"{text} {scene.note}".rstrip())
            self._session.complaint = ""
            self._session.redraw()

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes: those that differ from the defaults.

        A subclass with its own `__init__` adds what that needs.
        """
        preset, parameters = self.preset, declared(type(self)).parameters
        given = self.presets[preset] if preset else {}
        changed = {k: v for k, v in self.state().items() if v != parameters[k].default_value}
        if changed.keys() & given.keys():
            changed = {"preset": preset} | {k: v for k, v in changed.items() if k not in given}
        if self._session.chosen_controls is not None:
            changed["controls"] = self._session.chosen_controls
        return changed

    # State

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("_") or name == "notify_change":
            super().__setattr__(name, value)
        else:
            self.update(**{name: value})

    def state(self) -> dict[str, Any]:
        """Return every parameter's value, by name."""
        return {name: getattr(self, name) for name in declared(type(self)).parameters}

    def update(self, **changes: Any) -> None:
        """Set several parameters and redraw once. If any of `changes` is refused, none is made."""
        found, session = declared(type(self)), self._session
        what = f"{found.course_name or type(self).__name__} parameter"
        check_known(changes, [*found.parameters, *found.properties], what)
        with session.lock:
            before, controls = self.state(), session.chosen_controls
            session.depth += 1
            try:
                for name in sorted(changes, key=lambda n: (n != "preset", n in found.properties)):
                    super().__setattr__(name, changes[name])
                if session.depth == 1:
                    whole = built(self)
                    check_display(self, changes, whole)
                    session.scene = selected(self, whole)
            except Exception:
                session.chosen_controls = controls
                for name, value in before.items():
                    super().__setattr__(name, value)
                raise
            finally:
                session.depth -= 1
            if not session.depth:
                session.complaint = ""
                session.redraw()

    @property
    def preset(self) -> str | None:
        """A named set of values, or None once the state has left it."""
        for name, values in preset_states(type(self)).items():
            if all(getattr(self, key) == value for key, value in values.items()):
                return name
        return None

    @preset.setter
    def preset(self, name: str | None) -> None:
        if name is not None:
            check_known([str(name)], self.presets, "preset")
            self.update(**self.presets[name])

    def scene(self) -> Scene:
        """Return what is shown now. Which marks the course's explorers use may change."""
        if self._session.scene is None:
            self._session.scene = selected(self, built(self))
        return self._session.scene

    @property
    def values(self) -> dict[str, Any]:
        """The numbers shown under the figure, by name."""
        return dict(self.scene().values)

    @property
    def controls(self) -> dict[str, "Widget"]:
        """The ipywidgets by name. Set it to a list of names to show only those."""
        return dict(self._session.controls().widgets)

    @controls.setter
    def controls(self, chosen: Any) -> None:
        chosen = None if chosen is None else names(chosen)
        check_known(chosen or (), declared(type(self)).controls, "control")
        self._session.chosen_controls = chosen

    # Showing and keeping

    def code(self) -> str:
        """Return the call that recreates the present state, as Copy as code does."""
        found, arguments = declared(type(self)), self.arguments()
        written = [f"{name}={literal(value)}" for name, value in arguments.items()]
        if (first := first_argument(type(self))) in arguments and first not in found.parameters:
            del written[list(arguments).index(first)]
            written.insert(0, literal(arguments[first]))
        name = f"explore.{found.course_name}" if found.course_name else spelling(type(self))
        return f"{name}({', '.join(written)})"

    def __repr__(self) -> str:
        scene = self.scene()
        lines = [f"{plain(r.label).removesuffix(' =')} = {plain(r.text)}" for r in scene.readouts]
        return "\n  ".join(filter(None, [self.code(), *lines, plain(scene.note)]))

    def figure(self) -> "Figure":
        """Return the present picture as a matplotlib figure."""
        return drawing.figure(self.scene(), windows=self._session.zoomed)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the present picture to `path`, in the format of its ending: .pdf, .svg, .png."""
        figure, path = self.figure(), Path(path).expanduser()
        if path.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
            raise InputError(
                f"Cannot tell a format from {path.name!r}. End it in .pdf, .svg or .png."
            )
        if not path.parent.is_dir():
            raise InputError(f"The folder {path.parent} does not exist. Make it first.")
        figure.savefig(path, dpi=200)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        session = self._session
        with session.lock:
            bundle = session.show()._repr_mimebundle_()
            still = drawing.figure(self.scene(), windows=session.zoomed)._repr_png_()
        close_when_unseen(self, session.close_widgets)
        if not declared(type(self)).course_name:
            # The extension knows the course's own saved figures by their text, and others by this.
            bundle[_MARKER] = {"format": 1}
        return bundle | {"text/plain": repr(self), "image/png": still}
