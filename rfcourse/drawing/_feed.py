"""Python's end of the exchange with `canvas.js`, whatever carries the messages.

The browser sends `{"id": ..., "do": [action, ...]}` and always gets one reply, which lets it send
the next. A reply, like a change made from Python, holds only what differs from the picture before.
"""

from collections.abc import Callable
from typing import Any

Description = dict[str, Any]


def difference(old: Description, new: Description) -> Description:
    """The entries of `new` that differ; for a list, its length and the items that differ."""
    patch: Description = {"set": {}, "lists": {}}
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if isinstance(value, list) and isinstance(before, list):
            items = {
                str(k): item
                for k, item in enumerate(value)
                if k >= len(before) or item != before[k]
            }
            patch["lists"][key] = {"length": len(value), "items": items}
        else:
            patch["set"][key] = value
    return patch


class Feed:
    """Keeps `picture` equal to `describe()`, and passes a reader's actions to `act`."""

    def __init__(
        self, describe: Callable[[], Description], act: Callable[[Description], None]
    ) -> None:
        self.picture: Description = describe() | {"version": 0}
        self._describe, self._act = describe, act

    def advance(self) -> Description:
        """Bring the picture up to date in place, and return the message that does so for a view."""
        base = self.picture["version"]
        new = self._describe() | {"version": base + 1}
        patch = difference(self.picture, new)
        self.picture.update(new)
        return {"base": base, **patch}

    def answer(self, request: Description, send: Callable[[Description], None]) -> None:
        """Carry out a request and `send` its one reply, even if an action raises an error."""
        reply: Description = {}
        try:
            try:
                for action in request["do"]:
                    self._act(action)
            finally:  # The picture tells of a failure.
                if request["do"]:
                    reply = self.advance()
            if request.get("have", reply.get("base")) != reply.get("base"):
                reply = {"set": self.picture, "lists": {}}
        finally:
            send(reply | {"answers": request["id"]})
