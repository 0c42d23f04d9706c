"""Try a problem file as students and markers use it: here, and in a fresh process and folder."""

import contextlib
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

from ..homework import Problem, ProblemSet, Setting, Variant, draw, load_set, prompt_text, to_json
from ..homework.authoring import Design

# A draw with no more options than this may choose a file, so each option's figure is tried.
_FEW_OPTIONS = 20


@dataclass(frozen=True)
class Trial:
    """The `problems`, each an id and a version, to try in the `file` of that name."""

    file: str
    problems: Sequence[tuple[str, int]]
    students: Sequence[str]
    seed: str

    def run(self, found: ProblemSet) -> str:
        """Do all that may need a file or a module. Return a digest of the questions and answers."""
        digest = hashlib.sha256()
        for id, version in self.problems:
            definition = found.find(id, version)
            variants = [draw(definition, student, seed=self.seed) for student in self.students]
            for variant in variants:
                values = [variant.given, *(part.data for part in variant.parts.values())]
                said = [prompt_text(variant), *map(to_json, values)]
                digest.update(json.dumps(said, sort_keys=True).encode("ascii"))
            for variant in _one_of_each(variants):
                _use(variant)
        return digest.hexdigest()


def _one_of_each(variants: list[Variant]) -> list[Variant]:
    firsts: dict[str, dict[object, int]] = defaultdict(dict)
    for k, variant in enumerate(variants):
        for name, value in variant.drawn.items():
            firsts[name].setdefault(value, k)
    few = (places.values() for places in firsts.values() if len(places) <= _FEW_OPTIONS)
    return [variants[k] for k in sorted({0}.union(*few))]


def _use(variant: Variant) -> None:
    if variant.figure:
        variant.figure[0]()
    if variant.explorer:
        Problem(variant, Setting(), 1).explorer().scene()
    for part in (part for part in variant.parts.values() if part.data is not None):
        # A fault in these costs no marks, and is for lint to find.
        with contextlib.suppress(Exception):
            if isinstance(part.kind, Design):
                part.kind._assess(part.data, part.data)
            if part.picture:
                part.picture(part.kind._to_value(part.data))


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Fill a temporary folder."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def faults_alone(
    files: Mapping[str, bytes], expected: Sequence[tuple[Trial, str]], *, from_inside: bool
) -> Iterator[str]:
    """Say what goes otherwise than `expected`, with only the `files` to hand.

    Their folder is the working folder only `from_inside`.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        home = Path(name).resolve()
        folder, job = home / "files", home / "job.json"
        write_files(folder, files)
        job.write_text(json.dumps([astuple(trial) for trial, _ in expected]), encoding="ascii")
        done = subprocess.run(
            [sys.executable, "-P", "-m", __name__, folder, job],
            cwd=folder if from_inside else home,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
        if done.returncode:
            last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            yield last.replace(f"{folder}{os.sep}", "").rstrip(".") or "its process died"
            return
        for (trial, digest), found in zip(expected, json.loads(job.read_bytes()), strict=True):
            if found != digest:
                yield f"{trial.file} gives other questions or answers"


def _main(folder: Path, job: Path) -> None:
    """Replace the trials in `job` with their digests."""
    trials = [Trial(*fields) for fields in json.loads(job.read_bytes())]
    try:
        digests = [trial.run(load_set(folder / trial.file)) for trial in trials]
    except Exception as error:
        sys.exit(" ".join(f"{type(error).__name__}: {error}".split()))
    job.write_text(json.dumps(digests), encoding="ascii")


if __name__ == "__main__":
    _main(Path(sys.argv[1]), Path(sys.argv[2]))
