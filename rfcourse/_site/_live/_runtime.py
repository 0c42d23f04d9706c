"""The files from which a page starts Python, named so that a browser never mixes old and new.

A pack's name holds its hash, so it may be kept for ever, and ends in .bin, so that no host takes
the compression for its own. `runtime.json` names the present packs, and is fetched every time. It
shares a version with `python.js`, by which a page finds that its scripts are old copies.
"""

import hashlib
import json
from pathlib import Path

from ._archives import Files, untar
from ._downloads import NUMPY, PYODIDE, obtain
from ._packages import library, licenses
from ._packs import packs

_STATIC = Path(__file__).with_name("static")
_CANVAS = Path(__file__).parents[2] / "drawing" / "canvas.js"


def _digest(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def runtime(folder: Path | None) -> Files:
    """`python.js` and the files that it loads, by their paths beside it."""
    downloads = obtain(folder)
    pyodide, wheel = untar(downloads[PYODIDE]), downloads[NUMPY]
    files, listed = {"runtime/LICENSES.txt": licenses(wheel)}, {}
    for role, pack in sorted(packs(pyodide, library(pyodide["python_stdlib.zip"], wheel)).items()):
        path = f"runtime/{role}-{_digest(pack)}.bin"
        files[path], listed[role] = pack, {"path": path, "size": len(pack)}
    scripts = (path.read_bytes() for path in (*sorted(_STATIC.glob("*.js")), _CANVAS))
    version = _digest(json.dumps(listed).encode(), *scripts)
    lock = json.loads(pyodide["pyodide-lock.json"]) | {"packages": {}}
    files["runtime.json"] = json.dumps({"version": version, "packs": listed, "lock": lock}).encode()
    script = (_STATIC / "python.js").read_bytes()
    return files | {"python.js": script.replace(b'VERSION = ""', f'VERSION = "{version}"'.encode())}
