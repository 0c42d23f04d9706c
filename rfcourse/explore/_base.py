"""What every explorer shares: state in, scene out, and the ways to show and keep it."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from threading import RLock
from typing import TYPE_CHECKING, Any, ClassVar

import traitlets

from .._errors import InputError
from .._widgets import close, close_when_unseen
from ..drawing._handles import Handle
from ..drawing._marks import Dot, Mark
from ..drawing._scene import Scene
from ..drawing._text import plain
from ._controls import Button, Controls, Custom
from ._parameters import Parameter, Switch, Value, literal, names
from ._session import Session

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DISPLAY = ("panels", "handles", "readouts", "explain")


class UnknownName(InputError, TypeError):
    """A keyword or attribute that the explorer does not have."""


def _check_known(given: Iterable[str], known: Iterable[str], what: str) -> None:
    known = list(dict.fromkeys(known))
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            guess = f" Did you mean {close[0]!r}?" if close else ""
            raise UnknownName(f"No {what} {name!r}.{guess} Choose from: {', '.join(known)}.")


class Explorer(traitlets.HasTraits):
    """A few parameters, and `_build`, a pure function from them to a scene.

    docs/writing-explorers.md tells how to make one.
    """

    #: Its name in `rfcourse.explore`, and the names of all its panels and handles.
    _name: ClassVar[str]
    _panels: ClassVar[tuple[str, ...]]
    _handles: ClassVar[tuple[str, ...]] = ()
    #: Panels that show only when asked for.
    _optional_panels: ClassVar[tuple[str, ...]] = ()
    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    _extra_controls: ClassVar[Mapping[str, Button | Custom]] = {}
    #: Keywords that, with the defaults, bring out every handle and control. Tests visit each.
    _examples: ClassVar[tuple[Mapping[str, Any], ...]] = ()

    panels = Value(None, names, "The panels to show; None for the usual ones.")
    handles = Value(None, names, "The handles that can be dragged; None for all.")
    readouts = Value(None, names, "The numbers to show, by their names in `values`; None for all.")
    explain = Switch(True, "", "Show the sentence that explains the state.", control=False)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if cls.__doc__:
            cls.__doc__ = f"{inspect.cleandoc(cls.__doc__)}\n\n{cls._help()}"

    def __init__(self, **parameters: Any) -> None:
        super().__init__()
        self._lock = RLock()
        self._depth = 0
        self._scene: Scene | None = None
        self._chosen_controls: tuple[str, ...] | None = None
        self._control_box: Controls | None = None
        self._session = Session(self)
        self._widget: Any = None
        self.update(**parameters)
        self._opening = self.state()

    def _build(self) -> Scene:
        raise NotImplementedError

    # State

    @classmethod
    @cache
    def _parameters(cls) -> dict[str, Parameter[Any]]:
        """The parameters in the order of their declaration, those of the display last."""
        found = {
            name: value
            for base in reversed(cls.__mro__)
            for name, value in vars(base).items()
            if isinstance(value, Parameter)
        }
        return dict(sorted(found.items(), key=lambda item: item[0] in _DISPLAY))

    @classmethod
    @cache
    def _properties(cls) -> dict[str, property]:
        """The settable properties, which are keywords too."""
        return {
            name: value
            for base in cls.__mro__[: cls.__mro__.index(Explorer) + 1]
            for name, value in vars(base).items()
            if isinstance(value, property) and value.fset and (name != "preset" or cls._presets)
        }

    @classmethod
    @cache
    def _preset_states(cls) -> dict[str, dict[str, Any]]:
        """The presets, with their values in the form that the parameters hold them."""
        return {
            name: {key: cls._parameters()[key].check(value) for key, value in values.items()}
            for name, values in cls._presets.items()
        }

    @classmethod
    def _help(cls) -> str:
        docs = {name: parameter.doc for name, parameter in cls._parameters().items()}
        docs |= {name: (p.__doc__ or "").split("\n")[0] for name, p in cls._properties().items()}
        docs["panels"] += f" From {literal(cls._panels)}."
        docs["handles"] += f" From {literal(cls._handles)}."
        if cls._presets:
            docs["preset"] += f" One of {literal(list(cls._presets))}."
        lines = "".join(f"\n    {name}: {doc}" for name, doc in docs.items())
        return f"Each of these is a keyword and an attribute that can be set:{lines}"

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("_") or name == "notify_change":
            super().__setattr__(name, value)
        else:
            self.update(**{name: value})

    def state(self) -> dict[str, Any]:
        """Return every parameter's value, by name."""
        return {name: getattr(self, name) for name in self._parameters()}

    def update(self, **changes: Any) -> None:
        """Set several parameters and redraw once. If any of `changes` is refused, none is made."""
        parameters = self._parameters()
        _check_known(changes, [*parameters, *self._properties()], f"{self._name} parameter")
        with self._lock:
            before, controls = self.state(), self._chosen_controls
            self._depth += 1
            try:
                for name in sorted(changes, key=lambda n: (n != "preset", n not in parameters)):
                    super().__setattr__(name, changes[name])
                if self._depth == 1:
                    whole = self._build()
                    self._check_display(changes, whole)
                    self._scene = self._selected(whole)
            except Exception:
                self._chosen_controls = controls
                for name, value in before.items():
                    super().__setattr__(name, value)
                raise
            finally:
                self._depth -= 1
            if not self._depth:
                self._session.complaint = ""
                self._session.redraw()

    def _check_display(self, changes: Mapping[str, Any], whole: Scene) -> None:
        _check_known(self.panels or (), self._panels, "panel")
        _check_known(self.handles or (), self._handles, "handle")
        if "readouts" in changes:
            _check_known(self.readouts or (), whole.values, "readout")

    def _attempt(self, change: Callable[[], object]) -> None:
        """Make a change for the reader. A refusal shows under the figure, not as a traceback."""
        with self._lock:
            try:
                change()
            except InputError as error:
                self._session.complaint = str(error)
                self._session.redraw()

    @property
    def preset(self) -> str | None:
        """A named set of values, or None once the state has left it."""
        for name, values in self._preset_states().items():
            if all(getattr(self, key) == value for key, value in values.items()):
                return name
        return None

    @preset.setter
    def preset(self, name: str | None) -> None:
        if name is not None:
            _check_known([str(name)], self._presets, "preset")
            self.update(**self._presets[name])

    # The scene

    def _shows(self, panel: str) -> bool:
        """Whether a panel is wanted. `_build` may skip the work for one that is not."""
        return panel not in self._optional_panels if self.panels is None else panel in self.panels

    def _selected(self, scene: Scene) -> Scene:
        def fixed(mark: Mark) -> Mark:
            if isinstance(mark, Handle) and mark.name not in self.handles:
                return Dot(mark.at, mark.color, label=mark.label, side=mark.side)
            return mark

        panels = [panel for panel in scene.panels if self._shows(panel.name)]
        if self.handles is not None:
            panels = [replace(panel, marks=list(map(fixed, panel.marks))) for panel in panels]
        readouts = [r for r in scene.readouts if self.readouts is None or r.name in self.readouts]
        return Scene(panels, readouts, scene.note if self.explain else "")

    def scene(self) -> Scene:
        """Return what is shown now. The scene's own classes are internal and may change."""
        if self._scene is None:
            self._scene = self._selected(self._build())
        return self._scene

    @property
    def values(self) -> dict[str, Any]:
        """The numbers shown under the figure, by name."""
        return dict(self.scene().values)

    # Controls

    def _offered_controls(self) -> list[str]:
        own = [name for name, parameter in self._parameters().items() if parameter.control]
        return list(dict.fromkeys(["preset"] * bool(self._presets) + own + [*self._extra_controls]))

    def _control_names(self) -> Iterable[str]:
        return self._offered_controls() if self._chosen_controls is None else self._chosen_controls

    def _controls(self) -> Controls:
        self._control_box = self._control_box or Controls(self)
        return self._control_box

    @property
    def controls(self) -> dict[str, Any]:
        """The ipywidgets by name. Set it to a list of names to show only those."""
        return dict(self._controls().widgets)

    @controls.setter
    def controls(self, chosen: Any) -> None:
        chosen = None if chosen is None else names(chosen)
        _check_known(chosen or (), self._offered_controls(), "control")
        self._chosen_controls = chosen

    # Showing and keeping

    def _arguments(self) -> list[str]:
        """The arguments, as source, that differ from the defaults."""
        preset = self.preset
        given = self._presets[preset] if preset else {}
        changed = {
            name: value
            for name, value in self.state().items()
            if value != self._parameters()[name].default_value
        }
        if changed.keys() & given.keys():
            changed = {"preset": preset} | {k: v for k, v in changed.items() if k not in given}
        if self._chosen_controls is not None:
            changed["controls"] = self._chosen_controls
        return [f"{name}={literal(value)}" for name, value in changed.items()]

    def code(self) -> str:
        """Return the call that recreates the present state, as Copy as code does."""
        return f"explore.{self._name}({', '.join(self._arguments())})"

    def __repr__(self) -> str:
        scene = self.scene()
        lines = [f"  {plain(r.label).removesuffix(' =')} = {plain(r.text)}" for r in scene.readouts]
        return "\n".join([self.code(), *lines, *[f"  {plain(scene.note)}"] * bool(scene.note)])

    def figure(self) -> "Figure":
        """Return the present picture as a matplotlib figure."""
        from ..drawing._still import figure

        return figure(self.scene(), windows=self._session.zoomed)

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
        import ipywidgets

        from ..drawing._still import figure

        with self._lock:
            if self._widget is None:
                self._widget = ipywidgets.VBox([self._session.canvas(), self._controls().box])
            still = figure(self.scene(), windows=self._session.zoomed)._repr_png_()
        close_when_unseen(self, self._close_widgets)
        return self._widget._repr_mimebundle_() | {"text/plain": repr(self), "image/png": still}

    def _close_widgets(self) -> None:
        """Keep the state alone, since IPython's `Out` holds on to every explorer that it showed."""
        with self._lock:
            close(self._widget)
            if self._control_box:
                self._control_box.close()
            self._widget = self._control_box = self._scene = None
            self._session = Session(self)
