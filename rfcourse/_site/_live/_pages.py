"""Give each page that has something to wake its data and its script."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..._courses import Handout, parse_notebook
from . import _exercises, _questions

FOLDER = "_static/live"
_STATIC = Path(__file__).with_name("static")


def _head(page: str, data: Mapping[str, Any]) -> str:
    folder = "../" * page.count("/") + FOLDER
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    return (
        f'<link rel="stylesheet" href="{folder}/live.css">\n'
        f'<script type="application/json" id="rfcourse-live">{text}</script>\n'
        f'<script type="module" blocking="render" src="{folder}/live.js"></script>\n'
    )


def add_to(site: dict[str, bytes], given: Handout, runtime: Mapping[str, bytes]) -> None:
    """Make a built `site` live. Both it and the `runtime` are files by their paths."""
    for name, content in given.files.items():
        page = f"{name.removesuffix('.ipynb')}.html"
        if not name.endswith(".ipynb") or page not in site:
            continue
        notebook = parse_notebook(content)
        data = {
            "questions": _questions.describe(notebook),
            "exercises": _exercises.describe(name, notebook, given, site),
        }
        site[page] = site[page].replace(b"</head>", f"{_head(page, data)}</head>".encode(), 1)
    files = {path.name: path.read_bytes() for path in _STATIC.glob("*.js")}
    files["live.css"] = b"\n".join(path.read_bytes() for path in sorted(_STATIC.glob("*.css")))
    site |= {f"{FOLDER}/{name}": content for name, content in (files | dict(runtime)).items()}
