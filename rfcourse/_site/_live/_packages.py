"""What the page's Python can import, as files by their paths in its library, and their licenses."""

from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from packaging.requirements import Requirement

from ..._errors import InputError
from ._archives import Files, unzip

SITE_PACKAGES = "site-packages/"
PURE = ("traitlets", "schemdraw", "mistune", "latex2mathml")
_PAGE = {
    "python_version": "3.14",
    "python_full_version": "3.14.0",
    "sys_platform": "emscripten",
    "platform_system": "Emscripten",
    "os_name": "posix",
    "extra": "",
}
_SAMPLES = ("ring slot measured.s1p", "ring slot.s2p")
_NO_SKRF = b"""raise ModuleNotFoundError("No module named 'skrf'", name="skrf")\n"""
_UNUSED_STANDARD = (
    *("_pyrepl/*", "multiprocessing/*", "wsgiref/*", "xmlrpc/*", "site-packages/*"),
    *(f"{name}.py" for name in ("_pydatetime", "_pyio", "bdb", "pdb", "doctest", "pickletools")),
    *(f"{name}.py" for name in ("ftplib", "imaplib", "mailbox", "poplib", "smtplib")),
)
_UNUSED = (
    *("*/tests/*", "*/__pycache__/*", "*/.*", "*/py.typed", "*.pyi", "*.pxd", "*.a"),
    *(f"numpy/{name}/*" for name in ("f2py", "_pyinstaller", "_core/include", "random/_examples")),
    *("numpy/conftest.py", "numpy/_core/_*_tests.*", "traitlets/config/*"),
    *(f"rfcourse/{name}/*" for name in ("_course", "_courses", "_lab", "_site", "classroom")),
    *("rfcourse/cli.py", "rfcourse/__main__.py", "rfcourse/*.js", "rfcourse/*.css"),
)
# These packages are published without the text of their licenses.
_LICENSES = Path(__file__).with_name("licenses")
_NOTICE = """\
The .bin files hold other people's software, whose licenses follow.

Pyodide is unchanged. Its source, with that of the libraries built into it, is at
https://github.com/pyodide/pyodide. Python's library and the packages are unchanged, but unused
files are left out and some are compiled. Of scikit-rf there are only two sample files.
"""


def _without(unused: Iterable[str], files: Mapping[str, bytes]) -> Files:
    return {
        name: content
        for name, content in files.items()
        if not any(fnmatchcase(name, pattern) for pattern in unused)
    }


def _location(module: str) -> Path:
    """The folder of an installed package, or the file of a module. Neither is imported."""
    spec = find_spec(module)
    if not spec or not spec.origin:
        raise InputError(f"a live site needs {module}, which is missing; install rfcourse again")
    return Path(spec.origin).parent if spec.submodule_search_locations else Path(spec.origin)


def _installed(module: str) -> Files:
    top = _location(module)
    paths = (path for path in (top, *top.rglob("*")) if path.is_file())
    return {path.relative_to(top.parent).as_posix(): path.read_bytes() for path in paths}


def _with_needs(names: Iterable[str]) -> Iterator[str]:
    for name in names:
        yield name
        needs = map(Requirement, metadata.requires(name) or ())
        wanted = (need.name for need in needs if not need.marker or need.marker.evaluate(_PAGE))
        yield from _with_needs(name for name in wanted if name != "numpy")


def _is_license(path: str) -> bool:
    return any(word in path.upper() for word in ("LICENSE", "LICENCE", "COPYING"))


def library(standard: bytes, wheel: bytes) -> Files:
    """Python's `standard` library from its zip, numpy from its `wheel`, and the rest from here."""
    files = {name: content for name, content in unzip(wheel).items() if name.startswith("numpy/")}
    files |= _installed("rfcourse")
    for name in _with_needs(PURE):
        module, version = name.replace("-", "_"), metadata.version(name)
        files |= _installed(module)
        about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        files[f"{module}-{version}.dist-info/METADATA"] = about.encode()
    files["skrf/__init__.py"] = _NO_SKRF
    for name in _SAMPLES:
        files[f"skrf/data/{name}"] = (_location("skrf") / "data" / name).read_bytes()
    packages = {SITE_PACKAGES + name: data for name, data in _without(_UNUSED, files).items()}
    return _without(_UNUSED_STANDARD, unzip(standard)) | packages


def licenses(wheel: bytes) -> bytes:
    """One text with the licenses of Pyodide and of all that is in the `library`."""
    texts = {path.stem: path.read_bytes() for path in _LICENSES.glob("*.txt")}
    for path, content in unzip(wheel).items():
        if inner := path.partition(".dist-info/licenses/")[2]:
            texts[f"numpy: {inner}"] = content
    for name in _with_needs(PURE):
        for file in metadata.files(name) or ():
            if file.parts[0].endswith("-info") and _is_license(str(file)):
                texts[f"{name}: {file.name}"] = file.read_binary()
    parts = (f"\n\n======== {name} ========\n\n".encode() + texts[name] for name in sorted(texts))
    return b"".join([_NOTICE.encode("utf-8-sig"), *parts])
