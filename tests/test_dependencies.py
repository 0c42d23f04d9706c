"""Whatever is imported is declared in pyproject.toml, with a lowest version."""

import ast
import json
import re
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
OURS = {"rfcourse", "tools", "benchmarks", "tests"}
DISTRIBUTIONS = {"PIL": "pillow", "bs4": "beautifulsoup4", "skrf": "scikit-rf", "yaml": "pyyaml"}


def declared(extra):
    """The distributions that this extra installs by name, the package's own needs included."""
    names = set()
    for requirement in [*PROJECT["dependencies"], *EXTRAS.get(extra, [])]:
        name, inner = re.match(r"([\w-]+)(?:\[(\w+)\])?", requirement).groups()
        names |= declared(inner) if name == "rfcourse" else {name}
    return names


def sources(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return [text]
    cells = json.loads(text)["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def imported(path):
    """The distributions that a module or a notebook imports, at its top or in a function."""
    modules = []
    for source in sources(path):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                modules += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.append(node.module)
    tops = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - OURS
    return {DISTRIBUTIONS.get(top, top.lower().replace("_", "-")) for top in tops}


def code_in(place):
    paths = [ROOT / place, *(ROOT / place).rglob("*")]
    kept = [path for path in paths if ".ipynb_checkpoints" not in path.parts]
    return [path for path in kept if path.suffix in (".py", ".ipynb")]


@pytest.mark.parametrize(
    ("places", "extra"),
    [
        (["rfcourse", "notebooks", "solutions", "examples"], None),
        (["tests", "tools", "conftest.py"], "test"),
        (["benchmarks"], "bench"),
    ],
    ids=["package", "tests", "benchmarks"],
)
def test_what_is_imported_is_declared(places, extra):
    paths = [path for place in places for path in code_in(place)]
    site = ROOT / "rfcourse" / "_site"
    undeclared = {
        str(path.relative_to(ROOT)): imported(path)
        - declared("site" if path.is_relative_to(site) else extra)
        for path in paths
    }
    assert paths
    assert not {path: names for path, names in undeclared.items() if names}


def test_every_requirement_has_a_lowest_version():
    requirements = [*PROJECT["dependencies"], *(r for extra in EXTRAS.values() for r in extra)]
    assert not [r for r in requirements if ">=" not in r and not r.startswith("rfcourse[")]
