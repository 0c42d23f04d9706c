"""The lessons' fixed drawings. "smith-chart/regions" is `regions()` in `_smith_chart.py`."""

import inspect
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from ...drawing._scene import Scene


def topics() -> list[str]:
    """The topics that have diagrams."""
    files = Path(__file__).parent.glob("_[a-z]*.py")
    return sorted(path.stem[1:].replace("_", "-") for path in files)


def diagrams(topic: str) -> dict[str, Callable[[], Scene]]:
    """The diagrams of a topic by their full names: its module's public functions."""
    module = import_module(f"._{topic.replace('-', '_')}", __name__)
    return {
        f"{topic}/{name.replace('_', '-')}": function
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }
