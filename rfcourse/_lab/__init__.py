"""What `rfcourse lab` and `rfcourse present` need: a workspace, a server and slides."""

from ._present import present
from ._server import open_lab, split_flags
from ._workspace import prepare

__all__ = ["open_lab", "prepare", "present", "split_flags"]
