"""Showing things exactly once, in a notebook or a terminal, or collecting them for a web page."""

import base64
import contextlib
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from .._errors import InputError
from .._kernel import shell
from ._text import plain

if TYPE_CHECKING:
    from ..drawing import Scene

_SMALL = 400


class Sized(NamedTuple):
    """A scene that is laid out for this many pixels, whatever the room."""

    scene: "Scene"
    width: int


class Drawn(NamedTuple):
    """A scene or the bytes of a PNG file, with its description."""

    picture: "Scene | Sized | bytes"
    alt: str


_collections: list[list[str | Drawn]] = []


@contextlib.contextmanager
def collected() -> Iterator[list[str | Drawn]]:
    """Put the Markdown and the pictures in a list, in place of showing them."""
    _collections.append([])
    try:
        yield _collections[-1]
    finally:
        _collections.pop()


def show(markdown: str, extra: dict[str, Any] | None = None) -> None:
    """Display Markdown with its plain form and any `extra` mime types, or print the plain form."""
    if _collections:
        _collections[-1].append(markdown)
        return
    if shell() is None:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(plain(markdown).encode(encoding, "replace").decode(encoding))
        return
    from IPython.display import display

    display({"text/markdown": markdown, "text/plain": plain(markdown), **(extra or {})}, raw=True)


def as_picture(drawn: object) -> "Scene | Sized | bytes":
    """Return what an author gave to be shown: a scene, an explorer's scene, or a PNG's bytes."""
    from ..drawing import Scene

    if isinstance(drawn, Scene | Sized | bytes):
        return drawn
    from ..explore.authoring import Explorer

    if isinstance(drawn, Explorer):
        return drawn.scene()
    raise InputError(
        "q.figure and q.picture show a Scene (from rfcourse.explore.authoring), an explorer or "
        f"the bytes of a PNG file, not {type(drawn).__name__}."
    )


def at_width(drawn: object, width: int) -> "Sized | bytes":
    """Return the picture with its `width`, unless it is painted already."""
    picture = as_picture(drawn)
    return picture if isinstance(picture, Sized | bytes) else Sized(picture, width)


def paint(drawn: object, small: bool = False) -> bytes:
    """Return a scene or an explorer as PNG. Bytes are taken to be PNG already."""
    picture = as_picture(drawn)
    if isinstance(picture, bytes):
        return picture
    if isinstance(picture, Sized):
        return picture.scene.png(picture.width)
    return picture.png(_SMALL if small and len(picture.panels) == 1 else None)


def show_picture(draw: Any, alt: str, small: bool = False) -> None:
    """Display the picture that `draw()` returns, if there is one and somewhere to show it."""
    if (shell() is None and not _collections) or (picture := draw()) is None:
        return
    if _collections:
        _collections[-1].append(Drawn(as_picture(picture), alt))
        return
    from IPython.display import display

    data = {"image/png": base64.b64encode(paint(picture, small)).decode("ascii"), "text/plain": alt}
    display(data, metadata={"image/png": {"alt": alt}}, raw=True)


class Shown:
    """Something that was displayed when it was made, and so is silent as that cell's value."""

    _cell: Any = None

    def _mark_shown(self) -> None:
        self._cell = getattr(shell(), "execution_count", None)

    def _show_again(self) -> None:
        print(repr(self))

    def _ipython_display_(self) -> None:
        if self._cell != getattr(shell(), "execution_count", None):
            self._show_again()


class Note(Shown, str):
    """The plain text of a hint, a solution or a progress report that has just been displayed."""


def note(markdown: str) -> str:
    """Display `markdown`, and return its plain text."""
    show(markdown)
    text = Note(plain(markdown))
    text._mark_shown()
    return text
