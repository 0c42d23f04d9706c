"""Python for a web page, packed for `worker.js`.

A pack is gzip of one line of JSON, which lists its files' paths and sizes, and then their contents.
Its name holds its hash, so a browser may keep it for ever, and ends in .bin, so that no host takes
the compression for its own. `runtime.json` names the present packs.
"""

import gzip
import hashlib
import io
import json
import tarfile
import zipfile
from collections.abc import Mapping
from fnmatch import fnmatchcase
from importlib import metadata
from pathlib import Path

from ._downloads import NUMPY, PYODIDE, obtain

Files = dict[str, bytes]

_PURE = ("traitlets", "schemdraw", "mistune", "latex2mathml")
_SAMPLES = ("skrf/data/ring slot measured.s1p", "skrf/data/ring slot.s2p")
_NO_SKRF = b"""raise ModuleNotFoundError("No module named 'skrf'", name="skrf")\n"""
_UNUSED = (
    *("*/tests/*", "*/__pycache__/*", "*/.*", "*.pyi", "*.pxd", "*.h", "*.a", "*/py.typed"),
    *("numpy/f2py/*", "numpy/_pyinstaller/*", "numpy/conftest.py", "numpy/_core/_*_tests.*"),
    *(f"rfcourse/{name}/*" for name in ("_course", "_courses", "_lab", "_site", "classroom")),
    *("rfcourse/cli.py", "rfcourse/__main__.py"),
)


def _used(files: Mapping[str, bytes]) -> Files:
    return {
        name: content
        for name, content in files.items()
        if not any(fnmatchcase(name, pattern) for pattern in _UNUSED)
    }


def _unzip(content: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}


def _untar(content: bytes) -> Files:
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        files = ((member.name, archive.extractfile(member)) for member in archive)
        return {name.removeprefix("package/"): file.read() for name, file in files if file}


def _folder(folder: Path) -> Files:
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder.parent).as_posix(): path.read_bytes() for path in paths}


def _installed(distribution: str, path: str) -> Path:
    return Path(str(metadata.distribution(distribution).locate_file(path)))


def _pack(files: Mapping[str, bytes]) -> bytes:
    names = sorted(files)
    index = json.dumps([[name, len(files[name])] for name in names]).encode()
    return gzip.compress(b"".join([index, b"\n", *(files[name] for name in names)]), 6, mtime=0)


def runtime(folder: Path | None) -> Files:
    """The files that `python.js` loads, by their paths beside it."""
    downloads = obtain(folder)
    pyodide, wheel = _untar(downloads[PYODIDE]), _unzip(downloads[NUMPY])
    packages = {name: content for name, content in wheel.items() if name.startswith("numpy/")}
    for name in _PURE:
        packages |= _folder(_installed(name, name))
        version = metadata.version(name)
        packages[f"{name}-{version}.dist-info/METADATA"] = (
            f"Name: {name}\nVersion: {version}\n".encode()
        )
    packages |= {name: _installed("scikit-rf", name).read_bytes() for name in _SAMPLES}
    packages["skrf/__init__.py"] = _NO_SKRF
    engine = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
    contents = {
        "engine": {name: pyodide[name] for name in engine},
        "library": {"python_stdlib.zip": pyodide["python_stdlib.zip"]},
        "packages": _used(packages),
        "rfcourse": _used(_folder(Path(__file__).parents[2])),
    }
    site, manifest = {}, {}
    for role, files in contents.items():
        pack = _pack(files)
        name = f"runtime/{role}-{hashlib.sha256(pack).hexdigest()[:16]}.bin"
        site[name], manifest[role] = pack, {"path": name, "size": len(pack)}
    lock = json.loads(pyodide["pyodide-lock.json"]) | {"packages": {}}
    site["runtime.json"] = json.dumps({"packs": manifest, "lock": lock}).encode()
    return site
