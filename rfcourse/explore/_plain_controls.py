"""An explorer's controls as plain data, for a page that has no ipywidgets."""

import io
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._actions import Button, Menu, Upload
from ._declared import declared
from ._parameters import Choice, Integer, Real, Switch

if TYPE_CHECKING:
    from ._base import Explorer

Control = dict[str, Any]


def _place(values: list[Any], value: Any) -> int:
    return values.index(value) if value in values else -1


class PlainControls:
    """A slider's value is its notch, counted from 0, and a menu's is the place of its option.

    tools/types/figures.d.ts lists what each kind of control says of itself.
    """

    def __init__(self, explorer: "Explorer") -> None:
        self.explorer = explorer
        #: Each `Menu`'s options, values and words. Writing out a long sweep's would slow a drag.
        self._listed: dict[str, tuple[Any, list[Any], list[str]]] = {}

    def _source(self, name: str) -> Any:
        explorer = self.explorer
        return explorer.extra_controls.get(name) or declared(type(explorer)).parameters.get(name)

    def _is_attribute(self, name: str) -> bool:
        return declared(type(self.explorer)).is_attribute(name)

    def _options(self, name: str, menu: Menu) -> tuple[list[Any], list[str]]:
        options = menu._options(self.explorer)
        if name not in self._listed or options != self._listed[name][0]:
            words = options.__getitem__ if isinstance(options, Mapping) else menu.words
            self._listed[name] = (options, list(options), [str(words(v)) for v in options])
        return self._listed[name][1:]

    def _menu(self, name: str, menu: Menu) -> Control:
        values, words = self._options(name, menu)
        if not self._is_attribute(name):
            return {"kind": "actions", "options": words, "value": -1}
        chosen = menu.chosen(self.explorer) if menu.chosen else getattr(self.explorer, name)
        kind = "scale" if menu.slider else "menu"
        return {"kind": kind, "options": words, "value": _place(values, chosen)}

    def _parameter(self, name: str, parameter: Any) -> Control:
        value = getattr(self.explorer, name)
        if isinstance(parameter, Real):
            return {
                "kind": "number",
                "most": math.ceil(parameter._notches(parameter.most / parameter.scale) - 1e-6),
                "value": round(parameter._notches(value / parameter.scale)),
                "text": parameter._to_text(value),
                "play": parameter.play,
            }
        if isinstance(parameter, Integer):
            most, notch = parameter.most - parameter.least, value - parameter.least
            return {"kind": "count", "most": most, "value": notch, "text": str(value)}
        if isinstance(parameter, Switch):
            return {"kind": "switch", "value": int(value)}
        if isinstance(parameter, Choice):
            words = list(map(str, parameter.options.values()))
            return {"kind": "menu", "options": words, "value": _place([*parameter.options], value)}
        return {"kind": "text", "text": parameter._to_widget(value)}

    def _describe(self, name: str) -> Control:
        explorer, source = self.explorer, self._source(name)
        if source is None:
            options = ["your own", *explorer.presets]
            place = _place([None, *explorer.presets], explorer.preset)
            return {"kind": "menu", "label": "Preset", "options": options, "value": place}
        if source.when and not source.when(explorer):
            return {"kind": "hidden"}
        if isinstance(source, Button):
            own: Control = {"kind": "button"}
        elif isinstance(source, Upload):
            own = {"kind": "upload", "megabytes": source.megabytes, "several": bool(source.more)}
        elif isinstance(source, Menu):
            own = self._menu(name, source)
        else:
            own = self._parameter(name, source) | {"help": source.doc}
        return own | {"label": source.label}

    def describe(self) -> dict[str, Control]:
        """The chosen controls by name, in their order, at the explorer's present values."""
        chosen = self.explorer._session.chosen_controls
        names = declared(type(self.explorer)).controls if chosen is None else chosen
        return {name: self._describe(name) for name in names}

    def _wanted(self, parameter: Any, use: Mapping[str, Any]) -> Any:
        if "text" in use:
            is_real = isinstance(parameter, Real)
            return (parameter._from_text if is_real else parameter._from_widget)(use["text"])
        if "part" in use:
            return parameter.least + use["part"] * (parameter.most - parameter.least)
        if isinstance(parameter, Real):
            return parameter._from_widget(parameter._on_notch(use["value"]))
        if isinstance(parameter, Integer):
            return parameter.least + use["value"]
        if isinstance(parameter, Choice):
            return [*parameter.options][use["value"]]
        return bool(use["value"])

    def use(self, name: str, use: Mapping[str, Any]) -> None:
        """Do what the reader did to a control.

        `use` has a `value`, typed `text`, the `part` of its range that has been played, or a
        `file`'s name and `content`. Of several files, `parts` has each one's name and size, and
        `content` all their bytes. A button's has nothing.
        """
        explorer, source = self.explorer, self._source(name)
        if source is None:
            explorer.update(preset=[None, *explorer.presets][use["value"]])
        elif source.when and not source.when(explorer):
            return  # It went while the request was on its way.
        elif isinstance(source, Button):
            getattr(explorer, name)()
        elif isinstance(source, Upload):
            read = io.BytesIO(use["content"]).read
            parts = use.get("parts") or [(use["file"], -1)]
            source._take(explorer, name, [(file, read(size)) for file, size in parts])
        elif isinstance(source, Menu):
            values, _ = self._options(name, source)
            if use["value"] < len(values):
                source._choose(explorer, name, values[use["value"]])
        else:
            explorer.update(**{name: self._wanted(source, use)})
