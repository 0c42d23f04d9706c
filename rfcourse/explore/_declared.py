"""What an explorer's class declares, gathered once: its keywords, help and signature."""

import difflib
import inspect
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any

from .._catalog import explorer_files, module_name
from .._errors import InputError
from ._literal import literal
from ._parameters import Parameter

if TYPE_CHECKING:
    from ._base import Explorer

#: The parameters that every explorer has.
DISPLAY = ("panels", "handles", "readouts", "explain")


class UnknownName(InputError, TypeError):
    """A keyword or attribute that the explorer does not have."""


def check_known(given: Iterable[str], known: Iterable[str], what: str) -> None:
    known = list(dict.fromkeys(known))
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            guess = f" Did you mean {close[0]!r}?" if close else ""
            raise UnknownName(f"No {what} {name!r}.{guess} Choose from: {', '.join(known)}.")


@dataclass(frozen=True)
class Declared:
    """`course_name` is its name in `rfcourse.explore`, and is empty for an outside explorer."""

    course_name: str
    parameters: dict[str, Parameter[Any]]
    #: The settable properties, which are keywords too.
    properties: dict[str, property]
    controls: tuple[str, ...]

    def is_attribute(self, name: str) -> bool:
        return name in self.parameters or name in self.properties


def _course_name(cls: type) -> str:
    modules = {module_name(path): name for name, path in explorer_files().items()}
    return (modules | {f"{__package__}._diagram": "diagram"}).get(cls.__module__, "")


@cache
def declared(cls: type["Explorer"]) -> Declared:
    members = {name: value for base in reversed(cls.__mro__) for name, value in vars(base).items()}
    ordered = sorted(members.items(), key=lambda item: item[0] in (*DISPLAY, "preset", "controls"))
    parameters = {name: value for name, value in ordered if isinstance(value, Parameter)}
    properties = {
        name: value
        for name, value in ordered
        if isinstance(value, property) and value.fset and (name != "preset" or cls.presets)
    }
    controls = ["preset"] if cls.presets else []
    controls += [name for name, parameter in parameters.items() if parameter.control]
    offered = tuple(dict.fromkeys([*controls, *cls.extra_controls]))
    return Declared(_course_name(cls), parameters, properties, offered)


@cache
def preset_states(cls: type["Explorer"]) -> dict[str, dict[str, Any]]:
    """The presets, with their values in the form that the parameters hold them."""
    parameters = declared(cls).parameters
    return {
        name: {key: parameters[key]._check(value) for key, value in values.items()}
        for name, values in cls.presets.items()
    }


def help_text(cls: type["Explorer"]) -> str:
    """The part of an explorer's docstring that lists its keywords."""
    found = declared(cls)
    docs = {name: parameter.doc for name, parameter in found.parameters.items()}
    docs |= {name: (p.__doc__ or "").split("\n")[0] for name, p in found.properties.items()}
    choices = {"panels": cls.panel_names, "handles": cls.handle_names, "preset": [*cls.presets]}
    for name, names in choices.items():
        if names:
            docs[name] += f" From {literal(names)}."
    lines = "".join(f"\n    {name}: {doc}" for name, doc in docs.items())
    return f"Each of these is a keyword and an attribute that can be set:{lines}"


def _signature(cls: type["Explorer"]) -> inspect.Signature:
    """The signature of its `__init__`, with the real keywords in place of `**parameters`."""
    found, made = declared(cls), inspect.Parameter
    own = inspect.signature(cls.__init__).parameters.values()
    listed = {p.name: p for p in own if p.kind is not made.VAR_KEYWORD}
    keywords = {name: made(name, made.KEYWORD_ONLY, default=None) for name in found.properties}
    for name, parameter in found.parameters.items():
        kind = parameter._annotation()
        annotation = Annotated[kind, parameter.unit] if parameter.unit else kind
        keywords[name] = made(
            name, made.KEYWORD_ONLY, default=parameter.default_value, annotation=annotation
        )
    positional = {name: p for name, p in listed.items() if p.kind is not made.KEYWORD_ONLY}
    last = [*DISPLAY, "controls"]
    rest = [*found.parameters, *found.properties, *listed]
    names = sorted(dict.fromkeys(n for n in rest if n not in positional), key=last.__contains__)
    return inspect.Signature([*positional.values(), *(keywords.get(n) or listed[n] for n in names)])


def show_keywords(cls: type["Explorer"]) -> None:
    """Give the class an `__init__` whose signature Tab and Shift+Tab can read."""
    own = vars(cls).get("__init__")

    def __init__(self: Any, *arguments: Any, **keywords: Any) -> None:
        start = own.__get__(self) if own else super(cls, self).__init__
        start(*arguments, **keywords)

    __init__.__signature__ = _signature(cls)  # type: ignore[attr-defined]
    __init__.__doc__ = own.__doc__ if own else None
    cls.__init__ = __init__  # type: ignore[method-assign]


@cache
def first_argument(cls: type["Explorer"]) -> str:
    first = [*inspect.signature(cls.__init__).parameters.values()][1]
    return first.name if first.kind <= first.POSITIONAL_OR_KEYWORD else ""
