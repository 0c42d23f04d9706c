"""What `rfcourse lab` and `rfcourse present` need: a workspace, a server and slides."""

from ._present import present
from ._server import open_course, split_flags

__all__ = ["open_course", "present", "split_flags"]
