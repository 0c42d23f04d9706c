"""What the text of an instructor's code shows: imports that leak, and needs that cannot be met."""

import ast
import os
import sys
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from ..homework import imported_names, module_files

_INSTALLED = sys.stdlib_module_names | {
    "IPython", "PIL", "anywidget", "ipywidgets", "matplotlib", "numpy", "rfcourse", "schemdraw",
    "scipy", "skrf", "traitlets",
}  # fmt: skip
_LOADERS = {"__import__", "import_module", "run_module", "run_path", "spec_from_file_location"}


def _names(source: str) -> set[str]:
    """Return every name that the code uses, and every dotted one."""
    nodes = ast.walk(ast.parse(source))
    return {ast.unparse(node) for node in nodes if isinstance(node, ast.Name | ast.Attribute)}


def leaking_imports(
    full: Mapping[str, str], public: Mapping[str, str], folder: Path
) -> Iterator[str]:
    """Find the modules that students would get, though only solution blocks use them."""
    for file, source in public.items():
        only_in_blocks = _names(full[file]) - (used := _names(source))
        reasons: dict[str, set[str]] = {}
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias, parts in zip(node.names, imported_names(node, file), strict=True):
                    for module in module_files(parts, folder)[-1:]:
                        name = alias.asname or alias.name
                        offered = _defined(public[module]) if name == "*" else {name}
                        reasons.setdefault(module, set()).update(offered)
        for module, names in reasons.items():
            if names & only_in_blocks and not names & used:
                yield (
                    f"{file} uses {module} only in solution blocks, but imports it outside them, "
                    "so students would get it. Move that import into a block"
                )


def _defined(source: str) -> set[str]:
    named = (getattr(node, "name", "") for node in ast.parse(source).body)
    stored = (n for n in ast.parse(source).body if isinstance(n, ast.Assign))
    return {*named, *(ast.unparse(target) for node in stored for target in node.targets)}


def unmet_needs(sources: Mapping[str, str], folder: Path, known: Collection[str]) -> Iterator[str]:
    """Name what the code may need and does not get. The `known` data files are accounted for."""
    known_names = {Path(name).name for name in known}
    for file, source in sources.items():
        for node in ast.walk(ast.parse(source)):
            for parts in imported_names(node, file):
                is_local = getattr(node, "level", 0) or module_files(parts, folder)
                if not is_local and parts[0] not in _INSTALLED:
                    yield (
                        f"{file} imports {parts[0]}, which is not released with it. Have it "
                        "installed wherever the file is used, or put it beside the problem file."
                    )
            if isinstance(node, ast.Call):
                if (called := ast.unparse(node.func).rpartition(".")[2]) in _LOADERS:
                    yield (
                        f"{file} calls {called}, and what that loads is not released with it. "
                        "Use an import statement for a module of your own."
                    )
            elif isinstance(node, ast.Constant) and isinstance(name := node.value, str):
                places = (folder / name, (folder / file).parent / name)
                is_data = any(map(os.path.isfile, places)) and not name.endswith(".py")
                if is_data and Path(name).name not in known_names:
                    yield (
                        f"{file} names {name}, which it did not open when tried, so that is not "
                        "released with it. If it is needed, read it as the file loads."
                    )
