"""The controls that an explorer may declare beyond those of its parameters."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any

from .._errors import InputError
from ._fresh_file import kept_copy
from ._parameters import When

Act = Callable[[Any, Any], object]


def _act(act: Act | None, explorer: Any, name: str, value: Any) -> None:
    if act:
        act(explorer, value)
    elif callable(getattr(type(explorer), name, None)):
        getattr(explorer, name)(value)
    else:
        explorer.update(**{name: value})


@dataclass(frozen=True)
class Button:
    """Calls the explorer's method of the same name. It shows while `when(explorer)` holds."""

    label: str
    when: When | None = None


@dataclass(frozen=True)
class Menu:
    """A menu, or with `slider` a slider, whose `options` may be a function of the explorer.

    The options map each value to its words, or are values that `words` writes. Named after an
    attribute, it shows `chosen(explorer)`, by default that attribute. Otherwise it is a menu of
    actions, and goes back to its label. A choice calls `act(explorer, value)`, which by default
    sets that attribute or calls the method of that name.
    """

    label: str
    options: Iterable[Any] | Callable[[Any], Iterable[Any]]
    _: KW_ONLY
    words: Callable[[Any], str] = str
    chosen: Callable[[Any], Any] | None = None
    act: Act | None = None
    slider: bool = False
    when: When | None = None

    def _options(self, explorer: Any) -> Mapping[Any, str] | tuple[Any, ...]:
        options = self.options(explorer) if callable(self.options) else self.options
        return options if isinstance(options, Mapping) else tuple(options)

    def _choose(self, explorer: Any, name: str, value: Any) -> None:
        _act(self.act, explorer, name, value)


@dataclass(frozen=True)
class Upload:
    """A button that copies a file of up to `megabytes` from the reader's computer.

    It then calls `act(explorer, path)`, which by default sets the attribute or calls the method of
    the button's name. The copy replaces no file, and is not kept if that raises `InputError`.
    With `more`, the reader may choose several, and each after the first goes to `more` instead.
    Files dropped on the figure go to the last such button on show.
    """

    label: str
    _: KW_ONLY
    act: Act | None = None
    more: Act | None = None
    megabytes: int = 10
    when: When | None = None

    def _take(self, explorer: Any, name: str, files: Iterable[tuple[str, bytes]]) -> None:
        kept: list[Path] = []
        refusals = []
        for file_name, content in files:
            try:
                with kept_copy(file_name, content) as path:
                    _act(self.more if kept and self.more else self.act, explorer, name, str(path))
                kept.append(path)
            except InputError as error:
                refusals.append(str(error))
        listed = ", ".join(map(str, kept))
        if refusals:
            raise InputError(" ".join([f"Opened only {listed}.", *refusals] if kept else refusals))
        if kept:
            subject = "It is" if len(kept) == 1 else "They are"
            explorer.notice(
                f"The working folder cannot be written, so what is kept as {listed} is temporary."
                if kept[0].is_absolute()
                else f"{subject} kept as {listed} in the working folder, usually beside this "
                "notebook."
            )
