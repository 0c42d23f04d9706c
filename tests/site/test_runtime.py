"""Getting the page's Python and packing it. Small files and programs stand in for the real ones."""

import gzip
import hashlib
import io
import json
import lzma
import os
import sys
import tarfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from rfcourse import InputError
from rfcourse._site._live import _downloads, _packages, _packs, _runtime
from rfcourse._site._live._archives import zipped
from rfcourse._site._live._downloads import NUMPY, PYODIDE, obtain
from rfcourse.cli import main

CLIENT = """
import os, pathlib, sys
name = pathlib.Path(sys.argv[0]).stem
here = pathlib.Path(sys.argv[0]).parent
with open(here / "log", "a") as log:
    print(name, *sys.argv[1:], file=log)
if os.environ.get("OFFLINE") == name:
    sys.exit("error: the network is unreachable")
for path in (here / f"{name}-registry").iterdir():
    pathlib.Path(path.name).write_bytes(path.read_bytes())
"""


def tarball(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


CONTENT = {
    PYODIDE: tarball(
        dict.fromkeys(["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "console.html"], b"")
        | {"python_stdlib.zip": zipped({"os.py": b"", "pdb.py": b""})}
        | {"pyodide-lock.json": b'{"info": {}, "packages": {"scipy": {}}}'}
    ),
    NUMPY: zipped(
        dict.fromkeys(["numpy/fft/__init__.py", "numpy/fft/tests/a.py", "numpy/a.pyi"], b"")
        | {"numpy-2.dist-info/licenses/numpy/fft/LICENSE.md": b"The license of an FFT"}
    ),
}


class Machine:
    """A machine with an empty cache, and with only an npm and a pip on its PATH."""

    def __init__(self, folder, monkeypatch):
        self.programs, self.cache = folder / "my programs", folder / "cache"
        self.programs.mkdir()
        pins = {}
        for download, content in CONTENT.items():
            self.install(download.client)
            self.published(download).parent.mkdir()
            self.published(download).write_bytes(content)
            pins[download] = replace(download, sha256=hashlib.sha256(content).hexdigest())
        monkeypatch.setenv("PATH", str(self.programs))
        monkeypatch.setattr(_downloads, "find_spec", lambda name: None)
        monkeypatch.setattr(_downloads, "DOWNLOADS", tuple(pins.values()))
        monkeypatch.setattr(_runtime, "PYODIDE", pins[PYODIDE])
        monkeypatch.setattr(_runtime, "NUMPY", pins[NUMPY])
        for module in (_downloads, _packs):
            monkeypatch.setattr(module, "cache_folder", lambda: self.cache)

    def program(self, name):
        return self.programs / (f"{name}.cmd" if os.name == "nt" else name)

    def install(self, name, source=CLIENT):
        script = self.programs / f"{name}.py"
        script.write_text(source)
        start = f'"{sys.executable}" -IS "{script}"'
        self.program(name).write_text(
            f"@{start} %*" if os.name == "nt" else f'#!/bin/sh\nexec {start} "$@"'
        )
        self.program(name).chmod(0o755)

    def published(self, download):
        return self.programs / f"{download.client}-registry" / download.file

    def commands(self):
        log = self.programs / "log"
        return log.read_text().splitlines() if log.exists() else []

    def cached(self):
        return sorted(path.name for path in self.cache.glob("*"))


@pytest.fixture
def machine(tmp_path, monkeypatch):
    return Machine(tmp_path, monkeypatch)


@pytest.fixture
def brought(tmp_path):
    """A folder with the downloads, as from another machine."""
    (tmp_path / "stick").mkdir()
    for download, content in CONTENT.items():
        (tmp_path / "stick" / download.file).write_bytes(content)
    return tmp_path / "stick"


def is_whole(found):
    return {each.file: found[each] for each in found} == {d.file: CONTENT[d] for d in CONTENT}


def refusal(folder=None):
    """The message of a failure, which always says how to do without a network."""
    with pytest.raises(InputError) as caught:
        obtain(folder)
    message = str(caught.value)
    assert "\n  npm pack pyodide@314.0.8\n  python -m pip download --no-deps " in message
    assert message.endswith("--runtime FOLDER")
    return message


def test_each_file_is_fetched_once(machine):
    assert is_whole(obtain(None)) and is_whole(obtain(None))
    assert machine.commands() == [f"npm {PYODIDE.arguments}", f"pip {NUMPY.arguments}"]
    assert is_whole(obtain(machine.cache))


def test_this_environments_own_pip_comes_first():
    pytest.importorskip("pip")
    assert _downloads._program(NUMPY) == [sys.executable, "-m", "pip"]


def test_a_damaged_copy_is_fetched_again(machine):
    obtain(None)
    (machine.cache / PYODIDE.file).write_bytes(CONTENT[PYODIDE][:-1])
    assert is_whole(obtain(None))
    assert [command[:3] for command in machine.commands()] == ["npm", "pip", "npm"]
    assert is_whole(obtain(machine.cache))


def test_two_builds_at_once_leave_a_whole_cache(machine):
    with ThreadPoolExecutor() as pool:
        assert all(map(is_whole, pool.map(obtain, [None, None])))
    assert machine.cached() == [NUMPY.file, PYODIDE.file]


def test_a_cache_that_cannot_be_written_does_not_stop_the_build(machine):
    machine.cache.write_text("a file in the way")
    assert is_whole(obtain(None))


@pytest.mark.parametrize(("client", "cure"), [("npm", "Node.js"), ("pip", "uv pip install pip")])
def test_a_missing_client_is_named_before_anything_is_fetched(machine, client, cure):
    machine.program(client).unlink()
    message = refusal()
    assert f"needs {client}" in message and cure in message
    assert machine.commands() == []


def test_the_command_prints_what_to_run_on_lines_of_its_own(tmp_path, capsys):
    assert main(["site", str(tmp_path / "site"), "--runtime", str(tmp_path / "missing")]) == 2
    assert f"  {PYODIDE.command}" in capsys.readouterr().err.splitlines()


def test_without_a_network_the_client_is_quoted_and_what_came_is_kept(machine, monkeypatch):
    monkeypatch.setenv("OFFLINE", "pip")
    assert f"could not fetch {NUMPY.file}:\n  error: the network is unreachable\n" in refusal()
    assert machine.cached() == [PYODIDE.file]


def test_a_client_that_leaves_no_file_or_cannot_run_is_a_failure(machine):
    machine.published(PYODIDE).unlink()
    assert "npm could not fetch" in refusal()
    machine.program("npm").write_text("not a program")
    assert "npm could not fetch" in refusal()


def test_a_client_that_never_ends_is_stopped(machine, monkeypatch):
    monkeypatch.setattr(_downloads, "_PATIENCE_S", 0)
    assert "in 0 minutes" in refusal()


def test_a_file_with_another_hash_is_neither_used_nor_kept(machine):
    machine.published(PYODIDE).write_bytes(b"something else")
    assert "is not the pinned one" in refusal()
    assert machine.cached() == []


def test_a_folder_stands_in_and_is_checked_too(machine, brought):
    assert is_whole(obtain(brought))
    (brought / NUMPY.file).write_bytes(b"something else")
    assert f"{brought / NUMPY.file} is damaged" in refusal(brought)
    (brought / NUMPY.file).unlink()
    assert f"cannot read {brought / NUMPY.file}" in refusal(brought)
    for wrong in (brought / PYODIDE.file, brought / "absent"):
        assert f"{wrong} is not one" in refusal(wrong)
    assert machine.commands() == []


def unpacked(pack):
    index, _, rest = (gzip if pack[0] == 0x1F else lzma).decompress(pack).partition(b"\n")
    stream = io.BytesIO(rest)
    return {name: stream.read(size) for name, size in json.loads(index)}


@pytest.mark.slow
def test_the_site_gets_what_a_page_can_use_with_its_licenses(machine, brought):
    files = _runtime.runtime(brought)
    manifest = json.loads(files["runtime.json"])
    packs = {role: unpacked(files[pack["path"]]) for role, pack in manifest["packs"].items()}
    assert packs["standard"].keys() == {"os.py"}
    names = {name.removeprefix("site-packages/") for pack in packs.values() for name in pack}
    assert {name for name in names if name.startswith(("numpy", "skrf"))} == {
        "numpy/fft/__init__.py",
        "skrf/__init__.py",
        "skrf/data/ring slot measured.s1p",
        "skrf/data/ring slot.s2p",
    }
    rooms = {name.split("/")[1] for name in names if name.startswith("rfcourse/")}
    assert rooms >= {"_page", "_topics", "homework"}
    assert not rooms & {"_site", "_lab", "_courses", "classroom", "__pycache__"}
    licenses = files["runtime/LICENSES.txt"].decode()
    for name in ("pyodide", "python", "scikit-rf", *_packages.PURE):
        assert f"======== {name}" in licenses
    assert "The license of an FFT" in licenses
    assert f'VERSION = "{manifest["version"]}"'.encode() in files["python.js"]
    assert manifest["lock"]["packages"] == {}


def test_only_what_has_changed_gets_a_new_name(machine, brought, monkeypatch):
    def built(source):
        library = {"os.py": b"", "site-packages/a.py": b"", "site-packages/rfcourse/a.py": source}
        monkeypatch.setattr(_runtime, "library", lambda *_: library)
        return _runtime.runtime(brought)

    first, again, changed = built(b"1"), built(b"1"), built(b"2")
    assert first == again
    assert [name[:16] for name in changed.keys() - first.keys()] == ["runtime/rfcourse"]
    assert changed["python.js"] != first["python.js"]


def test_a_package_brings_what_it_needs_in_the_page(monkeypatch):
    needs = {
        "a": ["b>=1", "numpy", 'old; python_version < "3.14"', 'pytest; extra == "test"'],
        "b": ['c; sys_platform != "win32"', 'd; sys_platform == "linux"'],
    }
    monkeypatch.setattr(_packages.metadata, "requires", needs.get)
    assert list(_packages._with_needs(["a"])) == ["a", "b", "c"]


ENGINE = dict.fromkeys(["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"], b"")


def test_with_a_node_that_fails_the_page_gets_the_sources(machine):
    machine.install("node", "raise SystemExit(1)")
    assert unpacked(_packs.packs(ENGINE, {"os.py": b"source"})["standard"]) == {"os.py": b"source"}
    assert machine.cached() == []


def test_packs_are_compiled_again_only_if_changed_or_damaged(machine, monkeypatch):
    compiled = []

    def standard(source):
        return unpacked(_packs.packs(ENGINE, {"os.py": source})["standard"])

    def bytecode(library, pyodide):
        compiled.append(library["os.py"])
        return {"os.py": library["os.py"].upper()}

    monkeypatch.setattr(_packs, "bytecode", bytecode)
    assert standard(b"a") == standard(b"a") == {"os.pyc": b"A"}
    assert standard(b"b") == {"os.pyc": b"B"}
    (machine.cache / "packs").write_bytes((machine.cache / "packs").read_bytes()[:-1])
    assert standard(b"b") == {"os.pyc": b"B"}
    assert compiled == [b"a", b"b", b"b"]


def test_a_python_without_lzma_packs_with_gzip(monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    assert gzip.decompress(_packs.pack("packages", {"a.py": b"1"})) == b'[["a.py", 1]]\n1'
