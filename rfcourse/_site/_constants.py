"""The value of a constant expression in a notebook's cell, found without running the cell."""

import ast
import cmath
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_MATHEMATICS = "pi e inf sqrt exp log log10 sin cos tan atan arctan degrees radians rad2deg deg2rad"
_KNOWN: dict[str, Any] = {
    f"{prefix}.{name}": getattr(module, name)
    for prefix, module in (("np", np), ("numpy", np), ("math", math), ("cmath", cmath))
    for name in _MATHEMATICS.split()
    if hasattr(module, name)
} | {function.__name__: function for function in (abs, complex, float, round)}
_LARGEST_EXPONENT = 100


def constant(node: ast.expr, names: Mapping[str, Any]) -> Any:
    """Work out literals, arithmetic, common functions and f-strings, of these `names` too.

    Raise ValueError for anything else, and what Python would for a mistake such as 1/0.
    """

    def value(node: ast.expr | None) -> Any:
        match node:
            case ast.Constant(literal):
                return literal
            case ast.Name(name) if name in names:
                return names[name]
            case ast.Name() | ast.Attribute() if ast.unparse(node) in _KNOWN:
                return _KNOWN[ast.unparse(node)]
            case ast.Dict(keys, values):
                return dict(zip(map(value, keys), map(value, values), strict=True))
            case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](value(operand))
            case ast.BinOp(_, ast.Pow(), exponent) if abs(value(exponent)) > _LARGEST_EXPONENT:
                pass
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(function, arguments, []):
                with np.errstate(all="raise"):
                    return value(function)(*map(value, arguments))
            case ast.JoinedStr(parts):
                return "".join(map(value, parts))
            case ast.FormattedValue(inner, -1, spec):
                return format(value(inner), value(spec) if spec else "")
        raise ValueError("this is not a constant")

    return value(node)
