"""Numbers and templates as Markdown with LaTeX, and the plain form of that Markdown."""

import cmath
import html
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Number
from typing import Any

import numpy as np

from .._errors import InputError
from .._format import quantity
from ._units import Unit, find_unit

MATH = re.compile(r"(\$\$.+?\$\$|\$.+?\$)", re.DOTALL)
_FIELD = re.compile(r"<<([A-Za-z_]\w*)((?:\.\w+|\[-?\d+(?:, ?-?\d+)*\])*)(?::([^<>]*))?>>")
_SPEC = re.compile(r"\+?\.\d+[fg]")


def literal(text: str) -> str:
    """Return Markdown that shows `text` as it is: no markup, mathematics or links get through."""
    shown = (c if c.isprintable() else " " for c in text)
    return "<code>" + "".join(c if c.isalnum() else f"&#{ord(c)};" for c in shown) + "</code>"


def number(
    value: Any,
    unit: Unit | None = None,
    spec: str = ".4g",
    *,
    tex: bool = False,
    polar: bool = False,
) -> str:
    """Write a real or complex number that is already in `unit`."""
    z = complex(value)
    if cmath.isnan(z) and not cmath.isinf(z):
        raise InputError("A number to be shown is NaN. Reject such variants with q.require.")
    return quantity(z, unit.symbol if unit else "", spec, tex=tex, polar=polar)


def _field(value: Any, options: str, tex: bool) -> str:
    if isinstance(value, str):
        return value
    spec, unit, polar = ".4g", None, False
    for word in options.split():
        if _SPEC.fullmatch(word):
            spec = word
        elif word == "polar":
            polar = True
        elif (unit := find_unit(word)) is None:
            raise InputError(f"{word!r} is not a unit, 'polar' or a format such as .2f or .3g.")
    scale = unit.prefix if unit else 1
    if isinstance(value, Number):
        scaled: Any = value
        return number(scaled / scale if scale != 1 else scaled, unit, spec, tex=tex, polar=polar)
    array = np.asarray(value)
    if array.dtype.kind not in "iufc" or array.ndim > 2:
        raise InputError(f"A field shows text, a number, a list or a matrix, not {value!r:.60}.")
    if array.ndim < 2:
        return ", ".join(_field(x, options, tex) for x in np.atleast_1d(array).tolist())
    array = np.where(abs(array) < 1e-11 * abs(array).max(), 0, array) / scale
    rows = (" & ".join(number(x, None, spec, tex=True, polar=polar) for x in row) for row in array)
    matrix = r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"
    matrix += number(1, unit, tex=True)[1:]
    return matrix if tex else f"${matrix}$"


@dataclass(frozen=True)
class Template:
    """Markdown with `<<name>>` fields, and the values that they stand for."""

    source: str
    scope: Mapping[str, Any]

    def __str__(self) -> str:
        first, *rest = self.source.strip("\n").split("\n")
        indented = [first, *rest] if first.startswith(" ") else rest
        lines = [line for line in indented if line.strip()]
        margin = min((len(line) - len(line.lstrip()) for line in lines), default=0)
        source = "\n".join([first.lstrip(), *(line[margin:] for line in rest)]).strip()
        return "".join(
            _FIELD.sub(lambda field, tex=bool(k % 2): self._fill(field, tex), piece)
            for k, piece in enumerate(MATH.split(source))
        )

    def values(self) -> list[Any]:
        """Return what the fields show, and the variables that they take it from."""
        fields = list(_FIELD.finditer(self.source))
        return [*map(self._value, fields), *(self.scope[field[1]] for field in fields)]

    def _fill(self, field: re.Match[str], tex: bool) -> str:
        return _field(self._value(field), field[3] or "", tex)

    def _value(self, field: re.Match[str]) -> Any:
        if field[1] not in self.scope:
            raise InputError(f"{field[0]} names no variable. Assign {field[1]} before this text.")
        value = self.scope[field[1]]
        for attribute, indices in re.findall(r"\.(\w+)|\[(.*?)\]", field[2]):
            if attribute:
                value = getattr(value, attribute)
            else:
                for index in indices.split(","):
                    value = value[int(index)]
        return value


def callers_variables() -> dict[str, Any]:
    """Return the local variables of the function that called the caller, as they are now."""
    return dict(sys._getframe(2).f_locals)


_SYMBOLS: dict[str, str] = dict(
    re.findall(
        r"(\w+):(\S*)",
        "Gamma:Γ Omega:Ω Delta:Δ alpha:α beta:β gamma:γ delta:δ varepsilon:ε epsilon:ε theta:θ "
        "lambda:λ mu:µ pi:π rho:ρ sigma:σ tau:τ phi:φ varphi:φ psi:ψ omega:ω ell:ℓ infty:∞ "
        "angle:∠ times:× cdot:· approx:≈ le:≤ leq:≤ ge:≥ geq:≥ ne:≠ pm:± to:→ sqrt:√ dagger:† "
        "xi:ξ mp:∓ dots:… mathsf: "
        "lvert:| rvert:| left: right: mathrm: text: mathbf: operatorname: quad: qquad:",
    )
)


def _plain_math(tex: str) -> str:
    tex = tex.strip("$").replace(r"^\circ", "°").replace(r"\\", ";")
    tex = re.sub(r"\\end\{.matrix\}", "]", re.sub(r"\\begin\{.matrix\}", "[", tex))
    group = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
    tex = re.sub(r"\\[dt]?frac(\d)(\d)", r"\1/\2 ", tex)
    tex = re.sub(rf"\\[dt]?frac{group}{group}", r"(\1)/(\2)", tex)
    tex = re.sub(rf"(\^|\\sqrt){group}", r"\1(\2)", tex)
    tex = re.sub(r"\\([A-Za-z]+)", lambda m: _SYMBOLS.get(m[1], str(m[1])), tex)
    tex = re.sub(r"\\[ ,;:!]", " ", tex).replace(" &", ",")
    return re.sub(r"[{}\\]", "", tex).strip()


def plain(markdown: str) -> str:
    """Return the text of `markdown` for a terminal or a screen without typesetting."""
    pieces = MATH.split(re.sub(r"(?m)^(> ?|#+ )", "", markdown))
    text = "".join(
        _plain_math(piece) if k % 2 else piece.replace("**", "").replace("`", "")
        for k, piece in enumerate(pieces)
    )
    text = re.sub(r"\n{2,}", "\n", text)
    return re.sub(r"<code>(.*?)</code>", lambda m: html.unescape(m[1]), text)
