"""What `rfcourse lab` and `rfcourse present` need: a workspace, a server and slides."""

__all__: list[str] = []
