"""An explorer's ipywidgets, kept in step with its state."""

import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from .._widgets import close
from ._actions import Button, Menu, Upload
from ._declared import declared
from ._parameters import Real

if TYPE_CHECKING:
    from ._base import Explorer

_PLAY_STEPS, _PLAY_INTERVAL_MS = 160, 60
_ECHO_SECONDS = 1.5


def _show(widget: Any, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


class Controls:
    """The box under a figure. `widgets` holds the controls that were chosen, by name."""

    def __init__(self, explorer: "Explorer") -> None:
        import ipywidgets

        self.explorer = explorer
        self._syncing = False
        self._made: dict[str, Any] = {}
        self._put_lately: deque[tuple[float, str, Any]] = deque(maxlen=200)
        #: A real number's slider stands in a row with a box to type in, and perhaps a player.
        self._rows: dict[str, Any] = {}
        #: The options that each `Menu` has now. Writing out a long sweep's would slow a drag.
        self._listed: dict[str, Any] = {}
        self.widgets: dict[str, Any] = {}
        self.box = ipywidgets.Box().add_class("rfcourse-controls")
        self.sync()

    def _on_change(self, widget: Any, act: Callable[[Any], None]) -> None:
        """Call `act(value)` when the reader changes a widget, and show any complaint."""

        def changed(change: Any) -> None:
            if not self._syncing:
                self.explorer._session.attempt(lambda: act(change.new))

        widget.observe(changed, "value")

    def _make(self, name: str) -> Any:
        import ipywidgets

        explorer = self.explorer
        extra = explorer.extra_controls.get(name)
        if isinstance(extra, Menu):
            return self._menu(name, extra)
        if isinstance(extra, Upload):
            return self._upload(name, extra)
        if isinstance(extra, Button):
            button = ipywidgets.Button(description=extra.label, layout={"width": "auto"})
            button.on_click(lambda _: explorer._session.attempt(getattr(explorer, name)))
            return button
        if name == "preset":
            options = [("your own", ""), *((preset, preset) for preset in explorer.presets)]
            menu = ipywidgets.Dropdown(
                options=options, description="Preset", layout={"width": "max-content"}
            )
            self._on_change(menu, lambda preset: explorer.update(preset=preset or None))
            return menu
        parameter = declared(type(explorer)).parameters[name]
        widget = parameter._widget()
        widget.description, widget.tooltip = parameter.label, parameter.doc
        widget.style.description_width = "initial"
        if isinstance(
            widget, ipywidgets.FloatSlider | ipywidgets.FloatLogSlider | ipywidgets.IntSlider
        ):
            ems = (11.5 if isinstance(parameter, Real) else 16) + 0.55 * len(parameter.label)
            widget.layout.width = f"calc({ems:.1f} * var(--jp-widgets-font-size, 13px))"
        self._on_change(widget, lambda value: self._take(name, value))
        if isinstance(parameter, Real):
            self._rows[name] = self._row(name, parameter, widget)
        return widget

    def _is_attribute(self, name: str) -> bool:
        return declared(type(self.explorer)).is_attribute(name)

    def _menu(self, name: str, menu: Menu) -> Any:
        import ipywidgets

        if menu.slider:
            widget = ipywidgets.SelectionSlider(options=[("", 0.0)], layout={"width": "340px"})
        else:
            widget = ipywidgets.Dropdown(layout={"width": "max-content"})
        widget.description = menu.label if self._is_attribute(name) else ""
        widget.style.description_width = "initial"

        def choose(value: Any) -> None:
            if self._is_attribute(name) or widget.index:
                menu._choose(self.explorer, name, value)

        self._on_change(widget, choose)
        return widget

    def _sync_menu(self, name: str, menu: Menu) -> None:
        widget, options = self._made[name], menu._options(self.explorer)
        if options != self._listed.get(name):
            self._listed[name] = options
            words = options.__getitem__ if isinstance(options, Mapping) else menu.words
            pairs = [(words(value), value) for value in options]
            # The heading's value is not None, which would mean that nothing is chosen.
            widget.options = pairs if self._is_attribute(name) else [(menu.label, ""), *pairs]
        if not self._is_attribute(name):
            widget.index = 0
            return
        chosen = menu.chosen(self.explorer) if menu.chosen else getattr(self.explorer, name)
        if chosen in options:
            widget.value = chosen
        elif not menu.slider:
            widget.index = None

    def _upload(self, name: str, upload: Upload) -> Any:
        from ._upload import UploadButton

        def take(files: Any) -> None:
            upload._take(self.explorer, name, [(f["name"], bytes(f["content"])) for f in files])

        button = UploadButton(upload.label, self.explorer._session.complain, upload.megabytes)
        button.multiple = upload.more is not None
        self._on_change(button, take)
        return button

    def _row(self, name: str, parameter: Real, slider: Any) -> Any:
        """The slider's own readout will not do: the browser moves what is typed onto a notch."""
        import ipywidgets

        update = self.explorer.update
        box = ipywidgets.Text(continuous_update=False, tooltip=f"{parameter.label}: type a value")
        self._on_change(box, lambda text: update(**{name: parameter._from_text(text)}))
        children = [slider, box]
        if parameter.play:
            player = ipywidgets.Play(max=_PLAY_STEPS, interval=_PLAY_INTERVAL_MS, show_repeat=False)
            size = (parameter.most - parameter.least) / _PLAY_STEPS
            self._on_change(player, lambda n: update(**{name: parameter.least + n * size}))
            children.insert(0, player)
        return ipywidgets.HBox(children).add_class("rfcourse-number")

    def _sync_row(self, name: str, parameter: Real, value: float) -> None:
        player, *_, box = self._rows[name].children
        if not _means(parameter._from_text, box.value, value):
            box.value = parameter._to_text(value)
        if parameter.play and not player.playing:
            part = (value - parameter.least) / (parameter.most - parameter.least)
            player.value = round(part * _PLAY_STEPS) % _PLAY_STEPS

    def close(self) -> None:
        """Close every widget that was made, on show or not."""
        for widget in [self.box, *self._rows.values(), *self._made.values()]:
            close(widget)

    def _put(self, name: str, shown: Any) -> None:
        widget = self._made[name]
        if widget.value != shown:
            widget.value = shown
            self._put_lately.append((time.monotonic(), name, shown))

    def _take(self, name: str, shown: Any) -> None:
        """Set a parameter from its widget, unless a slider is only repeating what it was told.

        A slider in the browser sends back each value that it is given, with rounding error.
        Taking that would move the state onto a notch, or back to where a drag was just now.
        """
        parameter, widget = declared(type(self.explorer)).parameters[name], self._made[name]
        if isinstance(parameter, Real) and "value" in widget._property_lock:
            present = parameter._to_widget(getattr(self.explorer, name))
            since = time.monotonic() - _ECHO_SECONDS
            told = [value for at, key, value in self._put_lately if key == name and at > since]
            notch = parameter._notches(shown)
            if abs(notch - parameter._notches(present)) < 0.1:
                return
            if any(abs(notch - parameter._notches(value)) < 0.1 for value in told):
                self.explorer._session.sync_controls()
                return
        self.explorer.update(**{name: parameter._from_widget(shown)})

    def sync(self) -> None:
        """Show the chosen controls that apply now, at the explorer's present values."""
        explorer = self.explorer
        parameters = declared(type(explorer)).parameters
        self._syncing = True
        try:
            self.widgets, children = {}, []
            chosen = explorer._session.chosen_controls
            for name in declared(type(explorer)).controls if chosen is None else chosen:
                if name not in self._made:
                    self._made[name] = self._make(name)
                widget = self.widgets[name] = self._made[name]
                source = explorer.extra_controls.get(name) or parameters.get(name)
                shown = not (source and source.when) or bool(source.when(explorer))
                if isinstance(source, Menu):
                    if shown:
                        self._sync_menu(name, source)
                elif name == "preset":
                    widget.value = explorer.preset or ""
                elif source is parameters.get(name):
                    parameter, value = parameters[name], getattr(explorer, name)
                    if not _means(parameter._from_widget, widget.value, value):
                        self._put(name, parameter._to_widget(value))
                    if name in self._rows and isinstance(parameter, Real):
                        self._sync_row(name, parameter, value)
                children.append(self._rows.get(name, widget))
                _show(widget, shown)
                _show(children[-1], shown)
            self.box.children = children
        finally:
            self._syncing = False


def _means(read: Callable[[Any], Any], shown: Any, value: Any) -> bool:
    """Whether a widget already stands for the value: writing it back would fight the reader."""
    try:
        return bool(read(shown) == value)
    except ValueError:
        return False
