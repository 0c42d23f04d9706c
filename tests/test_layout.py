"""Conventions that hold for the whole package."""

import ast
import importlib
import inspect
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import rfcourse

PACKAGE = Path(rfcourse.__file__).parent
MATHEMATICS = ["geometry", "networks", "lines", "junctions", "measure", "files"]
ABOVE = [
    "drawing",
    "explore",
    "homework",
    "_topics",
    "classroom",
    "_lab",
    "_site",
    "cli",
    "__main__",
]
LEVELS = dict.fromkeys(MATHEMATICS, 1) | {name: n for n, name in enumerate(ABOVE, 2)}
PUBLIC = ["rfcourse", *(f"rfcourse.{p.parent.name}" for p in PACKAGE.glob("[a-z]*/__init__.py"))]
SCREEN = {"matplotlib", "ipywidgets", "anywidget", "IPython", "schemdraw", "traitlets"}
HEAVY = SCREEN | {"scipy", "skrf", "pandas", "nbformat", "jupyterlab", "jupyter_server"}


def imports(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    wrong = []
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        assert part in LEVELS or part.startswith("_"), f"give {part} its place in LEVELS"
        level = LEVELS.get(part, 0)
        for name in imports(path):
            top, inner, *_ = [*name.split("."), ""]
            upward = top == "rfcourse" and LEVELS.get(inner, 0) > level
            if upward or (level <= 1 and top in SCREEN):
                wrong.append(f"{path.relative_to(PACKAGE)} imports {name}")
    assert not wrong


def loaded_by(modules):
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_importing_the_package_or_the_command_loads_no_heavy_library():
    assert not loaded_by(["rfcourse", "rfcourse.cli"]) & (HEAVY | {"numpy"})


def test_importing_the_mathematics_loads_only_numpy():
    assert not loaded_by(f"rfcourse.{name}" for name in MATHEMATICS) & HEAVY


def members(cls):
    """The public methods and properties that our own classes give to this one."""
    for base in cls.__mro__:
        if base.__module__.startswith("rfcourse"):
            for name, member in vars(base).items():
                if name[0] != "_" and (inspect.isroutine(member) or isinstance(member, property)):
                    yield name


@pytest.mark.parametrize("package", sorted(PUBLIC))
def test_every_public_name_has_a_docstring(package):
    module = importlib.import_module(package)
    missing = [] if module.__doc__ else [package]
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.isclass(value):
            # A dataclass without a docstring gets its signature for one.
            if not value.__doc__ or value.__doc__.startswith(f"{value.__name__}("):
                missing.append(name)
            missing += [
                f"{name}.{member}"
                for member in members(value)
                if not inspect.getdoc(getattr(value, member))
            ]
        elif callable(value) and not value.__doc__:
            missing.append(name)
    assert not missing
