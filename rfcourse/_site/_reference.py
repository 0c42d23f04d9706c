"""The API reference, from the docstrings, which are plain text with `code`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from ..explore.authoring import Explorer
from ._markdown import contents, fence, literal

_ENTRY = re.compile(r"^    (\*?\w+(?:, \w+)*): ", re.MULTILINE)
_SHARED = "See also {py:class}`what every explorer has <rfcourse.explore.authoring.Explorer>`."


def _modules() -> list[str]:
    root = Path(__file__).parents[1]
    folders = sorted(path.parent.relative_to(root).parts for path in root.rglob("__init__.py"))
    names = [".".join(["rfcourse", *parts]) for parts in folders]
    return [name for name in names if "._" not in name and import_module(name).__all__]


def _paragraph(text: str) -> str:
    head, _, rest = text.partition("\n")
    if text.lstrip().startswith(">>>"):
        return fence(textwrap.dedent(text), "pycon")
    if text.startswith("  "):
        return fence(textwrap.dedent(text))
    if head.endswith(":") and _ENTRY.match(rest):
        _, *pieces = _ENTRY.split(rest)
        entries = zip(pieces[::2], pieces[1::2], strict=True)
        items = (f"- `{name}`: {literal(' '.join(words.split()))}" for name, words in entries)
        return "\n".join([literal(head), "", *items])
    prose, found, example = text.partition("\n>>>")
    if found:
        return f"{_paragraph(prose)}\n\n{_paragraph(f'>>>{example}')}"
    items = (literal(" ".join(item.split())) for item in re.split(r"\n(?=- )", text))
    return "\n".join(items)


def docstring(thing: object) -> str:
    """The Markdown of a docstring: prose, lists of arguments, displayed formulas and examples."""
    return "\n\n".join(map(_paragraph, re.split(r"\n\n+", inspect.getdoc(thing) or "")))


def _signature(thing: Any) -> str:
    """The arguments and their defaults. The docstring says what each may be."""
    signature = inspect.signature(thing)
    bare = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return re.sub(r"<[^<>]*>", "...", str(inspect.Signature(bare)))


def _members(cls: type, *, inherited: bool = True) -> Iterator[str]:
    bases = [base for base in cls.__mro__ if base.__module__.startswith("rfcourse")]
    if not inherited:
        bases = [base for base in bases if base is not Explorer]
    found = {name: member for base in reversed(bases) for name, member in vars(base).items()}
    for name, member in sorted(found.items()):
        if name.startswith("_"):
            continue
        value = getattr(cls, name)
        if isinstance(member, property | cached_property):
            yield fence(f"\n{docstring(value)}", f"{{py:property}} {name}")
        elif inspect.isroutine(value):
            kind = ":classmethod:\n" if isinstance(member, classmethod | staticmethod) else ""
            yield fence(f"{kind}\n{docstring(value)}", f"{{py:method}} {name}{_signature(value)}")


def _entry(name: str, thing: Any) -> str:
    if isinstance(thing, ModuleType):
        return "\n\n".join(_entry(f"{name}.{each}", getattr(thing, each)) for each in thing.__all__)
    if inspect.isclass(thing):
        explorer = issubclass(thing, Explorer) and thing is not Explorer
        shared = [_SHARED] if explorer else []
        text = "\n\n".join([docstring(thing), *shared, *_members(thing, inherited=not explorer)])
        if issubclass(thing, Exception):
            return fence(f"\n{text}", f"{{py:exception}} {name}")
        return fence(f"\n{text}", f"{{py:class}} {name}{_signature(thing)}")
    if callable(thing):
        return fence(f"\n{docstring(thing)}", f"{{py:function}} {name}{_signature(thing)}")
    keys = ", ".join(f"`{key}`" for key in thing) if isinstance(thing, dict) else ""
    text = f"A dictionary with the keys {keys}." if keys else f"`{thing!r}`"
    return fence(f"\n{text}", f"{{py:data}} {name}")


def pages() -> dict[str, str]:
    """The text of each page, by its path."""
    made, rows = {}, []
    for name in _modules():
        module = import_module(name)
        blocks = [f"# {name}", fence("", f"{{py:module}} {name}"), docstring(module)]
        blocks += [_entry(each, getattr(module, each)) for each in module.__all__]
        made[f"api/{name}.md"] = "\n\n".join(blocks)
        rows.append(f"| [{name}]({name}.md) | {docstring(module).splitlines()[0]} |")
    table = "\n".join(["| Package | Holds |", "|---|---|", *rows])
    index = ["# API reference", table, "Every name is in the {ref}`index <genindex>`."]
    return made | {"api/index.md": "\n\n".join([*index, contents(_modules())])}
