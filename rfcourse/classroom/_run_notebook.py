"""Run a notebook that holds no answers, in a fresh process and folder. This is not a sandbox."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

import psutil

from ..homework import MAX_BYTES, MIME, Submission, read_notebook
from ._marking import WAS_RUN
from ._trial import write_files

MAX_MEMORY = 2 * 10**9
CELL_LIMITS_PER_NOTEBOOK = 5
_START_SECONDS = 60


def _code_cells(content: bytes) -> list[str]:
    sources = []
    for cell in json.loads(content)["cells"]:
        if isinstance(cell, dict) and cell.get("cell_type") == "code":
            source = cell.get("source")
            sources.append("".join(map(str, source)) if isinstance(source, list) else str(source))
    return sources


def _watch(process: subprocess.Popen[bytes], seconds: float) -> str:
    """Wait for the process, then end it and its children. Return the limit that it hit, if any."""
    deadline = time.monotonic() + seconds
    family: set[psutil.Process] = set()
    try:
        while process.poll() is None:
            if time.monotonic() > deadline:
                return "it ran out of time"
            with contextlib.suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                now = [parent, *parent.children(recursive=True)]
                family.update(now)
                if sum(member.memory_info().rss for member in now) > MAX_MEMORY:
                    return "it ran out of memory"
            time.sleep(0.05)
        return "its process died" if process.returncode else ""
    finally:
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        for member in family:
            with contextlib.suppress(psutil.Error):
                member.kill()
        process.kill()
        process.wait()


def run_notebook(content: bytes, files: Mapping[str, bytes], seconds: float) -> Submission:
    """Run each cell beside the `files` for at most `seconds`, and return the records made."""
    # The hub's login would sign the instructor's name, and nbgrader's flag makes checks raise.
    unset = ("JUPYTERHUB_", "NBGRADER_")
    environment = {name: v for name, v in os.environ.items() if not name.startswith(unset)}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        home = Path(folder)
        work, cells, log = home / "work", home / "cells.json", home / "records.jsonl"
        work.mkdir()
        write_files(work, files)
        cells.write_text(json.dumps(_code_cells(content)), encoding="utf-8")
        log.touch()
        arguments = map(str, (cells, log, seconds, MAX_MEMORY))
        process = subprocess.Popen(
            [sys.executable, "-m", "rfcourse.classroom._notebook_process", *arguments],
            cwd=work,
            env=environment
            | {"IPYTHONDIR": str(home / "ipython"), "MPLBACKEND": "agg", "OMP_NUM_THREADS": "1"}
            | {"OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        stopped = _watch(process, _START_SECONDS + CELL_LIMITS_PER_NOTEBOOK * seconds)
        with log.open("rb") as file:
            *lines, _ = file.read(MAX_BYTES // 2).split(b"\n")
    outputs, failed = [], []
    for line in lines:
        with contextlib.suppress(ValueError, RecursionError):
            if isinstance(entry := json.loads(line), str):
                failed.append(entry[:60])
            else:
                outputs.append({"data": {MIME: entry}})
    submission = read_notebook(json.dumps({"cells": [{"outputs": outputs}]}).encode("ascii"))
    clauses = [WAS_RUN, ", ".join(failed[:5]), stopped]
    submission.remarks.insert(0, "; ".join(filter(None, clauses)) + ".")
    return submission
