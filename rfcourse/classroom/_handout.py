"""The instructor's own files that go with an assignment: problems, their modules and their data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..homework import ProblemSet, load_afresh
from ._assignment import Assignment
from ._opened_files import opened_files
from ._source_checks import leaking_imports, unmet_needs
from ._trial import Trial, faults_alone

_CURE = (
    "Keep what it needs beside it, load modules with import statements, and open data as "
    "Path(__file__).parent / name"
)


@dataclass
class Handout:
    """The students' copy of those files if `public`, and otherwise the marker's, which is whole.

    `files` go by their paths in the released folder. `faults` say why they cannot be released, and
    `remarks` what else they may need.
    """

    public: bool
    files: dict[str, bytes] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    _tried: list[tuple[Trial, str]] = field(default_factory=list)

    @property
    def _whose(self) -> str:
        return "the students' copy" if self.public else "the autograder's copy"

    def _put(self, name: str, content: bytes) -> None:
        if self.files.setdefault(name, content) != content:
            self.faults.append(f"two different files would be released as {name}. Rename one")

    def add(self, own: ProblemSet, trial: Trial) -> None:
        """Add a problem file, with all that it imports and opens from its folder in the `trial`."""
        folder, sources = own.path.parent, {}
        with opened_files() as opened:
            try:
                found = load_afresh(own.path, public=self.public)
                sources = found.sources
                self._tried.append((trial, trial.run(found)))
            except Exception as error:  # An instructor's own problem can raise anything.
                self.faults.append(
                    f"{own.name}: {self._whose} fails: {type(error).__name__}: {error}"
                )
        for name, source in sources.items():
            self._put(name, source.encode() if self.public else (folder / name).read_bytes())
        # Code is never taken for data, since its solution blocks would go with it.
        code = {folder / name for name in own.sources}
        for path in (path for path in opened if path not in code):
            if path.is_relative_to(folder) and path.suffix not in (".py", ".pyc", ".ipynb"):
                self._put(path.relative_to(folder).as_posix(), path.read_bytes())
            else:
                self.remarks.append(f"{own.name} opens {path}, which is not released with it.")
        self.remarks += unmet_needs(sources, folder, [path.name for path in opened])
        if self.public:
            self.faults += leaking_imports(own.sources, sources, folder)

    def faults_alone(self) -> Iterator[str]:
        """Try the files with nothing else to hand. An autograder works from another folder."""
        if self._tried:
            for fault in faults_alone(self.files, self._tried, from_inside=self.public):
                yield f"{self._whose} fails in a folder of its own: {fault}. {_CURE}"


def gather(assignment: Assignment, students: Sequence[str], *, public: bool) -> Handout:
    """Return the files that the problems need for these `students`."""
    handout = Handout(public)
    for own in assignment.own:
        chosen = (item.definition for item in assignment.items)
        problems = [(d.id, d.version) for d in chosen if d.set == own.name]
        handout.add(own, Trial(own.name, problems, students, assignment.setting.seed))
    return handout
