"""What test_wasm.py runs in the page's Python, and partly here too, to compare."""

import importlib
import json
import sys
import traceback
import warnings
from pathlib import Path

import numpy as np

from rfcourse import explore
from rfcourse._catalog import diagram_files
from rfcourse.drawing._svg import paint
from rfcourse.explore._diagram import diagrams
from rfcourse.homework._draft import draw
from rfcourse.homework._library import load_stock
from rfcourse.homework._lint import _variant_faults
from rfcourse.homework._pins import lint_pins


def marking_faults(name):
    """Pins that have moved, and references or slips that are judged wrongly."""
    found = load_stock(name)
    variants = [draw(definition, "ada") for definition in found.versions]
    return lint_pins(found) + [fault for each in variants for fault in _variant_faults(each)]


def pictures(name):
    """An explorer in each of its example states, or every diagram."""
    make = getattr(explore, name)
    if name == "diagram":
        states = [{"name": each} for topic in diagram_files() for each in diagrams(topic)]
    else:
        states = [{}, *map(dict, make.examples)]
    return [paint(make(**state)._session.picture()) for state in states]


def import_faults(modules):
    faults = {}
    for module in modules:
        try:
            importlib.import_module(module)
        except ImportError as error:
            faults[module] = error.name
    return faults


def everyday_numpy():
    noise = np.random.default_rng(1).normal(size=8)
    return [
        *abs(np.fft.rfft(noise)),
        *np.linalg.svd(noise.reshape(2, 4))[1],
        *np.polynomial.Chebyshev.fit(range(8), noise, 2).coef,
        np.ma.masked_less(noise, 0).mean(),
        np.median(noise),
    ]


def rendered():
    import latex2mathml.converter
    import mistune

    return [mistune.html("**a** | b\n-|-\n1 | 2"), latex2mathml.converter.convert(r"\Gamma^2")]


def surroundings():
    sources = [
        name
        for name in ("asyncio", "numpy", "traitlets", "rfcourse.drawing._svg")
        if sys.modules[name].__file__.endswith(".py")
    ]
    return {"folder": str(Path.cwd()), "platform": sys.platform, "not compiled": sources}


def answer(call, arguments, content):
    """Stands in for `rfcourse._page.answer`."""
    try:
        with warnings.catch_warnings(action="error"):
            return json.dumps({"result": globals()[call](*json.loads(arguments))})
    except Exception:
        return json.dumps({"error": traceback.format_exc()})
