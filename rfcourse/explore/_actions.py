"""The controls that an explorer may declare beyond those of its parameters."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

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
    """

    label: str
    _: KW_ONLY
    act: Act | None = None
    megabytes: int = 10
    when: When | None = None

    def _take(self, explorer: Any, name: str, file_name: str, content: bytes) -> None:
        with kept_copy(file_name, content) as path:
            _act(self.act, explorer, name, str(path))
        explorer.notice(
            f"The working folder cannot be written, so the copy {path} is temporary."
            if path.is_absolute()
            else f"It is kept as {path} in the working folder, usually beside this notebook."
        )
