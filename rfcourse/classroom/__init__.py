"""Setting and marking homework, behind `rfcourse release`, `rfcourse grade` and `rfcourse lint`.

The commands and their file formats are supported. Nothing here is meant to be imported.
"""

__all__: list[str] = []
