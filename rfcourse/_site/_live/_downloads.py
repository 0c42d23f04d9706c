"""The two files of the page's Python that others build: pinned, fetched once, and checked.

npm and pip do the fetching, so whatever mirror or proxy they are set up for is used.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

from ..._errors import InputError
from ..._files import replace_file

_PATIENCE_S = 900
# Left to themselves, both clients keep trying a dead network for minutes.
_BRIEF_RETRIES = {"npm_config_fetch_retries": "0", "PIP_RETRIES": "1"}


@dataclass(frozen=True)
class Download:
    """A file, which `client` saves in the current folder when it is run with `arguments`."""

    file: str
    sha256: str
    client: str
    arguments: str

    @property
    def command(self) -> str:
        """What a person types to get it."""
        return f"{'python -m pip' if self.client == 'pip' else self.client} {self.arguments}"

    def matches(self, content: bytes) -> bool:
        """Whether this is the pinned file."""
        return hashlib.sha256(content).hexdigest() == self.sha256


PYODIDE = Download(
    "pyodide-314.0.8.tgz",
    "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
    "npm",
    "pack pyodide@314.0.8",
)
# A release candidate, since no final release has a wheel for the browser.
NUMPY = Download(
    "numpy-2.6.0rc1-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    "pip",
    "download --no-deps --only-binary :all: --platform pyemscripten_2026_0_wasm32 "
    "--python-version 3.14 numpy==2.6.0rc1",
)
DOWNLOADS = (PYODIDE, NUMPY)


def _refusal(cause: str, cure: str = "") -> InputError:
    commands = "".join(f"  {download.command}\n" for download in DOWNLOADS)
    lead = f"{cure} Or, on" if cure else "On"
    return InputError(
        f"{cause}\n{lead} any machine with npm, pip and a network, run these in an empty folder:\n"
        f"{commands}Then bring that folder here, and add: --runtime FOLDER"
    )


def _program(download: Download) -> list[str]:
    """How to start the client. The whole path is needed on Windows, where npm is npm.cmd."""
    if download.client == "pip" and find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    if path := shutil.which(download.client):
        return [os.path.abspath(path)]
    cures = {
        "npm": "Install Node.js, which includes npm.",
        "pip": "Install it with `uv pip install pip` or `python -m ensurepip`.",
    }
    cause = f"a live site needs {download.client} to fetch {download.file}, and it is not installed"
    raise _refusal(cause, cures[download.client])


def _fetch(download: Download, program: list[str]) -> bytes:
    failed = f"{download.client} could not fetch {download.file}"
    cure = f"Check the network and {download.client}'s proxy or mirror, and try again."
    with tempfile.TemporaryDirectory(prefix="rfcourse-", ignore_cleanup_errors=True) as scratch:
        try:
            run = subprocess.run(
                [*program, *download.arguments.split()],
                cwd=scratch,
                env=_BRIEF_RETRIES | os.environ,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_PATIENCE_S,
            )
        except subprocess.TimeoutExpired:
            raise _refusal(f"{failed} in {_PATIENCE_S // 60} minutes", cure) from None
        except OSError as error:
            raise _refusal(f"{failed}: {error}", f"Install {download.client} again.") from None
        path = Path(scratch, download.file)
        if run.returncode or not path.is_file():
            said = [f"  {line[:200]}" for line in run.stderr.splitlines() if line.strip()][:4]
            raise _refusal("\n".join([f"{failed}:" if said else failed, *said]), cure)
        content = path.read_bytes()
    if not download.matches(content):
        cause = f"the {download.file} that {download.client} fetched is not the pinned one"
        raise _refusal(f"{cause}: its SHA-256 differs", cure)
    return content


def _from_folder(download: Download, folder: Path) -> bytes:
    path = folder / download.file
    try:
        content = path.read_bytes()
    except OSError as error:
        if not folder.is_dir():
            raise _refusal(f"--runtime needs a folder, and {folder} is not one") from None
        raise _refusal(f"cannot read {path}: {error.strerror}") from None
    if not download.matches(content):
        raise _refusal(f"{path} is damaged, or is not the pinned file: its SHA-256 differs")
    return content


def cache_folder() -> Path:
    """Where the downloads are kept. It will do as a `--runtime` folder."""
    return user_cache_path("rfcourse", appauthor=False) / "runtime"


def _cached(download: Download) -> bytes | None:
    try:
        content = (cache_folder() / download.file).read_bytes()
    except OSError:
        return None
    return content if download.matches(content) else None


def obtain(folder: Path | None) -> dict[Download, bytes]:
    """The content of each download: from `folder` if given, or else the cache or the network."""
    if folder is not None:
        return {each: _from_folder(each, folder.expanduser()) for each in DOWNLOADS}
    found = {each: content for each in DOWNLOADS if (content := _cached(each))}
    programs = {each: _program(each) for each in DOWNLOADS if each not in found}
    for download, program in programs.items():
        found[download] = _fetch(download, program)
        with suppress(OSError):  # With a cache that cannot be written, the next build fetches too.
            replace_file(cache_folder() / download.file, found[download])
    return found
