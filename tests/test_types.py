"""The public mathematics says what it returns, and says it truly."""

import importlib
import inspect
import sys
import types
import typing
from functools import cached_property

import numpy as np
import pytest
import skrf
from numpy.typing import ArrayLike, NDArray

from rfcourse import networks
from rfcourse._arrays import RealArray

MATHEMATICS = ["geometry", "networks", "lines", "junctions", "measure", "files"]


def hides_any(hint):
    if hint in (ArrayLike, ArrayLike | None):  # A field that holds an argument as it was given.
        return False
    if typing.get_origin(hint) is np.ndarray:  # numpy writes "any shape" with Any.
        return hides_any(typing.get_args(hint)[1])
    return hint in (typing.Any, np.ndarray) or any(map(hides_any, typing.get_args(hint)))


def resolved(hint, owner):
    names = vars(sys.modules[owner.__module__]) | {"Network": skrf.Network, "skrf": skrf}
    return typing.get_type_hints(types.SimpleNamespace(__annotations__={"x": hint}), names)["x"]


def results(value):
    """The name and type of all that a function, or a class's members and fields, give."""
    if inspect.isfunction(value):
        for form in (value, *typing.get_overloads(value)):
            yield value.__qualname__, resolved(form.__annotations__.get("return", typing.Any), form)
    elif inspect.isclass(value):
        for base in (base for base in value.__mro__ if base.__module__.startswith("rfcourse")):
            for name, hint in inspect.get_annotations(base).items():
                if name[0] != "_":
                    yield f"{base.__name__}.{name}", resolved(hint, base)
            for name, member in vars(base).items():
                if name[0] != "_" or name in ("__call__", "__getitem__", "__iter__", "__matmul__"):
                    if isinstance(member, property | cached_property):
                        member = member.fget if isinstance(member, property) else member.func
                    yield from results(getattr(member, "__func__", member))


def test_any_is_found_inside_other_types():
    assert hides_any(tuple[float, NDArray[typing.Any] | None])
    assert not hides_any(float | RealArray)


@pytest.mark.parametrize("package", MATHEMATICS)
def test_nothing_public_returns_any(package):
    module = importlib.import_module(f"rfcourse.{package}")
    found = [result for name in module.__all__ for result in results(getattr(module, name))]
    assert found
    assert not [name for name, hint in found if hides_any(hint)]


#: A valid value for each argument of the functions that work entry by entry.
NUMBERS = {"inner": 1, "outer": 3, "vswr": 2, "f": 1e9}
ELEMENTWISE = [
    function
    for function in (getattr(networks, name) for name in networks.__all__)
    if inspect.isfunction(function)
    and typing.get_overloads(function)
    and "s" not in inspect.signature(function).parameters
]


def is_of(value, hint):
    if typing.get_origin(hint) is tuple:
        return all(map(is_of, value, typing.get_args(hint)))
    if isinstance(value, np.ndarray):
        return hint == NDArray[value.dtype.type]
    return type(value) is hint


@pytest.mark.parametrize("function", ELEMENTWISE)
def test_numbers_and_arrays_give_what_the_overloads_promise(function):
    needed = [
        p.name for p in inspect.signature(function).parameters.values() if p.default is p.empty
    ]
    for shape, form in zip([(), (2,)], typing.get_overloads(function), strict=True):
        result = function(
            **{name: np.full(shape, NUMBERS.get(name, 0.5)).tolist() for name in needed}
        )
        assert is_of(result, resolved(form.__annotations__["return"], form))
