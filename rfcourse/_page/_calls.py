"""A page's call, such as "figures.ask", is the function `ask` in the `CALLS` of `_figures.py`."""

import json
import traceback
from importlib import import_module

from .._errors import InputError

_SERVICES = ("figures", "exercises", "questions")


def trouble(error: Exception) -> str:
    """What to tell the reader of an error. A bug's traceback goes to the browser's console."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, ModuleNotFoundError):
        return f"This needs {error.name}, which a web page does not have. It works in Jupyter."
    traceback.print_exception(error)
    return f"This page has a bug. {type(error).__name__}: {error}"


def answer(call: str, arguments: str, content: bytes | None = None) -> str:
    """Make a `call` with the keywords in the JSON `arguments`, and a file's `content` if any.

    Return JSON: `{"result": ...}`, or `{"error": "a sentence for the reader"}`.
    """
    try:
        service, _, name = call.partition(".")
        if service not in _SERVICES:
            raise LookupError(f"there is no call {call!r}")
        function = import_module(f"._{service}", __package__).CALLS[name]
        keywords = json.loads(arguments) | ({} if content is None else {"content": content})
        return json.dumps({"result": function(**keywords)}, allow_nan=False)
    except Exception as error:
        return json.dumps({"error": trouble(error)})
