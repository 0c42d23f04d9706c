"""Setting and marking homework, behind `rfcourse release`, `rfcourse grade` and `rfcourse lint`.

The commands and their file formats are supported. Nothing here is meant to be imported.
"""

# For the other packages alone.
from ._grade import grade as grade
from ._release import lint as lint, release as release

__all__: list[str] = []
