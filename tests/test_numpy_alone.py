"""Drawing any explorer and judging any answer need only the packages that a web page has."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


def toured(tour):
    command = [sys.executable, "-X", "utf8", "-m", "tools.numpy_alone", tour]
    return json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[1]))


@pytest.mark.parametrize("tour", ["explorers", "diagrams", "lessons", "files", "problems"])
def test_nothing_else_is_imported(tour):
    found = toured(tour)
    assert found["tried"] > 3
    assert found["faults"] == []


def test_the_tours_would_see_another_import():
    picture, network = toured("still")["faults"]
    assert picture.endswith("imports matplotlib")
    assert network.endswith("imports skrf")
