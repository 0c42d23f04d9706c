"""Finding the course's own content by the names of its files. Listing it imports nothing.

A topic is a folder `_topics/_NN_topic_name`. It may hold `problems.py`, `diagrams.py`, and an
`explore_NAME.py` for each explorer.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

_TOPICS = Path(__file__).resolve().with_name("_topics")


def _by_topic(file: str) -> dict[str, Path]:
    paths = sorted(_TOPICS.glob(f"_[0-9][0-9]_*/{file}"))
    return {path.parent.name[4:].replace("_", "-"): path for path in paths}


@cache
def problem_files() -> dict[str, Path]:
    """The file of each problem set, by its name, by their lessons' numbers."""
    return _by_topic("problems.py")


@cache
def diagram_files() -> dict[str, Path]:
    """The file of each topic's diagrams, by the topic's name."""
    return _by_topic("diagrams.py")


@cache
def explorer_files() -> dict[str, Path]:
    """The file of each explorer, by its name in `rfcourse.explore`."""
    return {path.stem.removeprefix("explore_"): path for path in _TOPICS.glob("*/explore_*.py")}


def module_name(path: Path) -> str:
    """The name under which one of these files is imported."""
    return f"rfcourse._topics.{path.parent.name}.{path.stem}"


def load(path: Path) -> ModuleType:
    """Import one of these files."""
    return import_module(module_name(path))
