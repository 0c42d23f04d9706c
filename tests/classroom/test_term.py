"""A term of marking, against a model that knows nothing of stamps, stores or batches' files."""

import contextlib
import csv
import io
import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from unittest import mock

from hypothesis import Phase, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from rfcourse.cli import main

ADDRESS, LINKED = "ann@example.edu", "s777"
STUDENTS = ["0042", "202400000011", "202400000012", ADDRESS]
MARKS, HAND = "marks.csv", "hand-marks.csv"
# The student who signs with an address comes up most, so that edits meet.
students = st.sampled_from([ADDRESS, *STUDENTS])


@dataclass
class Copy:
    """A sheet that is open in a spreadsheet, with what was true when it was opened."""

    name: str
    top: list
    rows: dict
    run: int
    points: dict
    files: dict
    hand: dict
    typed: dict = field(default_factory=dict)
    taken: dict = field(default_factory=dict)
    overwritten: dict = field(default_factory=dict)


def visible(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def as_excel_saves(cell):
    if cell.isdecimal():
        return f"{int(cell):.3E}".replace(".", ",") if len(cell) > 11 else str(int(cell))
    return cell.replace(".", ",") if cell.replace(".", "").isdecimal() else cell


class Term(RuleBasedStateMachine):
    def __init__(self, course, notebook):
        super().__init__()
        self.home, self.notebook = Path(tempfile.mkdtemp()), notebook
        self.out = self.home / "marks"
        shutil.copy(course / "own_problems.py", self.home)
        self.points, self.linked = {"pad": 3, "why": 4}, False
        self.sent, self.graded = {"early": {}, "late": {}}, {"early": {}, "late": {}}
        self.hand, self.changed = {}, {}
        self.copies, self.saved, self.runs, self.serial = [], {}, 0, 0

    def teardown(self):
        shutil.rmtree(self.home)

    def most(self):
        return self.points | {"total": sum(self.points.values())}

    def files(self):
        """Each student's latest notebook: its number, and whether it has the slip."""
        both = [*self.graded["early"].items(), *self.graded["late"].items()]
        return dict(sorted(both, key=lambda pair: pair[1]))

    def expected(self, student):
        most = self.most()
        given = {
            label: round(mark / out_of * most[label], 2)
            for (who, label), (mark, out_of, _) in self.hand.items()
            if who == student
        }
        slipped = self.files()[student][1]
        pad = given.get("pad", most["pad"] / 3 if slipped else most["pad"])
        why = given.get("why")
        return {"total": given.get("total", round(pad + (why or 0), 2)), "pad": pad, "why": why}

    def table(self, name):
        text = self.written[name].decode("utf-8-sig")
        rows = csv.reader(text.splitlines(), delimiter=";" if ";" in text else ",")
        return [[cell.replace(",", ".") for cell in row] for row in rows]

    def command(self, batch):
        lines = ['format = 1\nname = "hw2"\n[problems]']
        lines += [f'"own_problems.py/{label}" = {points}' for label, points in self.points.items()]
        (self.home / "hw2.toml").write_text("\n".join(lines), encoding="utf-8")
        words = ["grade", self.home / "hw2.toml", self.home / batch, "--out", self.out]
        if self.linked:
            roster = [f"{LINKED},{ADDRESS}" if id == ADDRESS else f"{id}," for id in STUDENTS]
            (self.home / "roster.csv").write_text("\n".join(["id,email", *roster]), "utf-8")
            words += ["--roster", self.home / "roster.csv"]
        said = io.StringIO()
        with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
            return main(list(map(str, words))), said.getvalue()

    def grade(self, batch="early", before=""):
        """Run, and hold the result against the model. `before` is what a killed run said."""
        old = visible(self.out)
        status, said = self.command(batch)
        plain, disputed = {}, {}
        for copy in self.saved.values():
            for key, value in copy.typed.items():
                if key in plain and plain[key][0] != value:
                    disputed.setdefault(key, []).extend([plain.pop(key), (value, copy)])
                elif self.changed.get(key, 0) <= copy.run and key not in disputed:
                    plain.setdefault(key, (value, copy))
                elif value not in copy.taken.get(key, ()) and value != self.mark(key):
                    disputed.setdefault(key, []).append((value, copy))
                    disputed[key] += [plain.pop(key)] if key in plain else []
        if status:
            assert disputed, said
            assert visible(self.out) == old
            for name in self.saved:
                (self.out / name).write_bytes(self.written[name])
            self.saved = {}
            return self.grade(batch)
        self.runs += 1
        self.written = {name: (self.out / name).read_bytes() for name in (MARKS, HAND)}
        self.graded[batch] = dict(self.sent[batch])
        shown = {
            (self.who(row[0]), row[1]): (float(row[2]), float(row[3]))
            for row in self.table(HAND)[2:]
            if row[2]
        }
        for key, options in disputed.items():
            won = [option for option in options if option[0] == shown.get(key)]
            if len({value for value, _ in options} - {self.mark(key)}) > 1 or any(
                self.changed.get(key, 0) > copy.run and value != self.mark(key)
                for value, copy in options
            ):
                assert f"'s {key[1]}" in before + said
            plain |= {key: won[0]} if won else {}
        for key, (value, copy) in plain.items():
            if value != self.mark(key):
                self.changed[key] = self.runs
                copy.taken.setdefault(key, []).append(value)
                self.hand.pop(key, None)
                # A row of hand marks goes on naming the file that it was first given for.
                stays = copy.name == HAND and key in copy.hand
                file = copy.hand[key][2] if stays else copy.files[key[0]]
                self.hand |= {key: (*value, file)} if value else {}
        assert shown == {key: self.mark(key) for key in self.hand}
        self.check_marks()
        self.saved, self.shown = {}, (self.most(), self.files(), dict(self.hand))

    def mark(self, key):
        return self.hand[key][:2] if key in self.hand else None

    def who(self, id):
        return ADDRESS if id == LINKED else id

    def check_marks(self):
        header, *rows = self.table(MARKS)
        ids = [LINKED if self.linked and id == ADDRESS else id for id in STUDENTS]
        assert [row[0] for row in rows] == sorted(ids)
        for row in rows:
            student, cells = self.who(row[0]), dict(zip(header, row, strict=True))
            found = {label: float(cells[label]) if cells[label] else None for label in self.most()}
            assert found == self.expected(student)
            own = {key[1]: value for key, value in self.hand.items() if key[0] == student}
            outdated = any(file != self.files()[student] for *_, file in own.values())
            twice = student in self.graded["late"] and not ("total" in own or len(own) == 2)
            assert (cells["status"] == "review") == (outdated or twice)

    @initialize()
    def collect(self):
        for student in STUDENTS:
            self.send(student, "early", False)
        self.grade()

    def send(self, student, batch, slipped):
        self.serial += 1
        self.sent[batch][student] = self.serial, slipped
        (self.home / batch).mkdir(exist_ok=True)
        content = self.notebook(student, name="hw2", slips=slipped)
        (self.home / batch / f"work-{'abcd'[STUDENTS.index(student)]}.ipynb").write_bytes(content)

    @rule(student=students, batch=st.sampled_from(["early", "late"]), slipped=st.booleans())
    def submit(self, student, batch, slipped):
        self.send(student, batch, slipped)
        self.grade(batch)

    @rule(label=st.sampled_from(["pad", "why"]))
    def change_points(self, label):
        self.points[label] = {3: 30, 30: 3, 4: 8, 8: 4}[self.points[label]]
        self.grade()

    @rule()
    def change_roster(self):
        self.linked = not self.linked
        self.grade()

    def open(self, name):
        rows, top = self.table(name), 1 if name == MARKS else 2
        keyed = {(self.who(r[0]), r[1] if name == HAND else ""): r for r in rows[top:]}
        self.copies.append(Copy(name, rows[:top], keyed, self.runs, *self.shown))
        return self.copies[-1]

    def save(self, copy, damaged):
        rows = list(copy.rows.values())
        if damaged:
            # A row that was added has no stamp, so its long id is typed as text.
            rows = [[*map(as_excel_saves, row)] if row[-1] else row for row in reversed(rows)]
        text = "".join((";" if damaged else ",").join(row) + "\r\n" for row in [*copy.top, *rows])
        (self.out / copy.name).write_bytes(text.encode("utf-16" if damaged else "ascii"))
        self.saved[copy.name] = Copy(**vars(copy) | {"typed": dict(copy.typed)})

    @rule(
        sheet=st.sampled_from([MARKS, HAND]) | st.integers(0, 9),
        student=students,
        label=st.sampled_from(["pad", "why", "total"]),
        mark=st.sampled_from([0.5, 1.5, 2.25, None]),
        damaged=st.booleans(),
        then_run=st.sampled_from([True, True, False]),
    )
    def type_a_mark(self, sheet, student, label, mark, damaged, then_run):
        """Type into a fresh copy, or into one that was left open. No `mark` deletes a row."""
        if isinstance(sheet, int) and self.copies:
            copy = self.copies[sheet % len(self.copies)]
        else:
            copy = self.open(HAND if sheet == HAND else MARKS)
        key = student, label
        if copy.name == MARKS and mark:
            row, column = copy.rows[student, ""], copy.top[0].index(label)
            written = copy.overwritten.setdefault(key, row[column])
            row[column], copy.typed[key] = str(mark), (mark, copy.points[label])
            if written == str(mark):
                del copy.typed[key]
        elif copy.name == HAND:
            was = copy.hand.get(key, (None, copy.points[label]))[:2]
            if mark:
                blank = [student, label, "", str(was[1]), "", "", ""]
                copy.rows.setdefault(key, blank)[2] = str(mark)
            elif key in copy.rows:
                copy.rows[key][2] = ""
                if damaged:
                    del copy.rows[key]
            copy.typed[key] = (mark, was[1]) if mark else None
            if mark == was[0]:
                del copy.typed[key]
        self.save(copy, damaged)
        if then_run:
            self.grade()

    @rule(name=st.sampled_from([MARKS, HAND]))
    def leave_a_sheet_open(self, name):
        self.open(name)

    @rule(which=st.integers(0, 9), damaged=st.booleans())
    def save_a_stale_sheet(self, which, damaged):
        if self.copies:
            self.save(self.copies[which % len(self.copies)], damaged)
            self.grade()

    @rule(step=st.integers(0, 10), killed=st.booleans(), points=st.sampled_from([3, 30]))
    def fail_a_write(self, step, killed, points):
        """A kill leaves the disk as it was at that step, so a copy made then stands for it."""
        self.points["pad"] = points
        old, steps, replace = visible(self.out), iter(range(1000)), os.replace

        def failing(source, target):
            if next(steps) == step:
                if not killed:
                    raise PermissionError(13, "Permission denied")
                shutil.copytree(self.out, self.home / "at-the-kill")
            replace(source, target)

        with mock.patch("os.replace", failing):
            status, said = self.command("early")
        if (self.home / "at-the-kill").exists():
            shutil.rmtree(self.out)
            (self.home / "at-the-kill").rename(self.out)
        else:
            assert status == 2
            assert visible(self.out) == old
        self.grade(before=said)


def test_no_mark_is_ever_silently_other_than_the_models(course, notebook):
    options = settings(max_examples=20, stateful_step_count=25, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Term(course, notebook), settings=options)
