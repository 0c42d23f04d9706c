"""What `rfcourse site --live` adds to the finished pages.

A page keeps all that it has without it, and gains a script and the data that the script needs. So
wherever Python does not start, the still page remains.
"""

from ._exercises import warn_of_moved_pins
from ._pages import add_to
from ._runtime import runtime

__all__ = ["add_to", "runtime", "warn_of_moved_pins"]
