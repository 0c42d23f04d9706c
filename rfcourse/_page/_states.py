"""What a reader has changed in a figure, as JSON data that a link or the browser can keep."""

from typing import Any

from .._errors import InputError
from ..explore.authoring import Explorer
from ..homework import Unread, from_json, to_json


def changes(explorer: Explorer) -> dict[str, Any]:
    """The parameters that differ from those that it opened with."""
    opening = explorer._session.opening
    try:
        return {k: to_json(v) for k, v in explorer.state().items() if v != opening[k]}
    except Unread:
        raise InputError("This state is more than plain numbers and words can hold.") from None


def restore(explorer: Explorer, data: Any) -> None:
    """Go to the opening state with these `changes`, or raise `InputError` and change nothing.

    Anybody may have written `data`. It can name only parameters, which check their values.
    """
    opening = explorer._session.opening
    if not isinstance(data, dict):
        raise InputError("It is not a figure's state.")
    if unknown := [name for name in data if name not in opening]:
        raise InputError(f"This figure has no parameter {unknown[0]!r:.40}.")
    try:
        explorer.update(**opening | {name: from_json(value) for name, value in data.items()})
    except InputError:
        raise
    except Exception:
        raise InputError("It holds a value that this figure cannot take.") from None
