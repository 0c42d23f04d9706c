"""Predict questions on the site: which calls are found, and that a page judges as Jupyter does."""

import cmath
import json
import math
import random
import shutil
import subprocess
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from rfcourse import _page, _site
from rfcourse._errors import InputWarning
from rfcourse._site._live._questions import describe
from rfcourse._site._questions import asked, question, stored_question
from rfcourse.homework import Quiz, ask, plain, quiz_table
from tools.notebooks import ROOT

SCRIPT = Path(_site.__file__).parent / "_live" / "static" / "guesses.js"
JUDGE_ALL = """
const cases = JSON.parse((await import("node:fs")).readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map(([table, texts]) => texts.map((t) => judge(table, t)))));
"""
OTHER_QUESTIONS = [
    'ask("?", {1 / 3: "Γ.", math.inf: "Open.", 0: "No."}, answer=2, reply="So.")',
    'ask("?", {25 + 10j: "Sign.", 50: "No."}, answer=25 - 10j, unit="ohm")',
    'ask("?", {-0.5j: "Way.", np.inf: "Pole."}, answer=0.3 + 0.4j, tol=0.05)',
    'ask("?", {"λ/2": "Twice."}, answer=0.25, unit="λ", tol=0.01)',
    'ask("?", {2.4e6: "Mega."}, answer=2.4e9, unit="GHz")',
    'ask("?", answer=0.075, unit="mm", tol=0.001)',
    'ask("?", {0.5: "Half."}, answer=0.25, unit="%")',
    'ask("?", answer=-math.pi / 2, unit="rad")',
    'ask("?", answer=-30, unit="dBm", tol=0.1)',
    'ask("?", answer=250e-9, unit="nH/m")',
    'ask("?", answer=1e-9, unit="H or F")',
    'ask("?", {1: "Match."}, answer=float("inf"))',
]


def lesson_cells():
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        yield from (c for c in nbformat.read(path, 4).cells if c.cell_type == "code")


def in_jupyter(source):
    return eval(source, {"ask": ask, "math": math, "np": np})


def sentence(quiz, judgement):
    reply, remark = judgement
    if reply is None:
        return remark
    verdict, text = quiz.replies[reply]
    return plain(f"**{verdict}** {remark} {text}").strip()


def in_script(cases):
    """What guesses.js makes of each (table, guesses)."""
    if not shutil.which("node"):
        pytest.skip("needs node")
    run = subprocess.run(
        ["node", "--input-type=module", "-e", SCRIPT.read_text("utf-8") + JUDGE_ALL],
        input=json.dumps(cases, allow_nan=False),
        capture_output=True,
        encoding="utf-8",
    )
    assert (run.returncode, run.stderr) == (0, "")
    return json.loads(run.stdout)


def test_every_question_of_the_lessons_is_found_as_it_was_stored():
    found = 0
    for cell in lesson_cells():
        texts = [output.get("data", {}).get("text/markdown", "") for output in cell.outputs]
        stored = [text for text in texts if text.startswith("**Predict.**")]
        assert [quiz.markdown() for quiz in asked(cell.source).quizzes] == stored
        assert bool(question(cell.source)) == bool(stored)
        found += len(stored)
    assert found > 60


@pytest.mark.parametrize(
    ("source", "answers"),
    [
        ('homework.ask("?", answer=1/3)', [1 / 3]),
        ('from rfcourse.homework import ask\nq = ask("?", answer=2+1j)\nq', [2 + 1j]),
        ('ask("?", answer=-2**-1);\nask(question="?", answer=np.sqrt(50 * 200))', [-0.5, 100]),
        ('z0 = 50\nwrong = {z0: "No."}\nask(f"{z0:.0f} Ω?", wrong, answer=z0 / 2)', [25]),
        ('ask("?", answer=0.5 * cmath.exp(1j * math.pi))', [0.5 * cmath.exp(1j * math.pi)]),
    ],
)
def test_calls_as_lecturers_write_them(source, answers):
    assert [quiz.values[0] for quiz in asked(source).quizzes] == answers
    assert question(source).count("**Predict.**") == len(answers)


@pytest.mark.parametrize(
    "source",
    [
        'z = 1\nz += 1\nask("?", answer=z)',
        'z = 1\nz = measure()\nask("?", answer=z)',
        'ask("?", answer=1/0)',
        'ask("?", answer=9**9**9)',
        'ask("?", answer=np.sqrt(-1))',
        'ask("?", answer=1, unit="furlong")',
        'ask("?", {"what": "No."}, answer=1)',
        'ask("?", {"a": "", "b": ""}, answer="C")',
        'ask("?", {1: "", 2: ""}, answer="A")',
        'ask("?", **settings)',
        'if hard:\n    ask("?", answer=1)',
    ],
)
def test_an_answer_is_never_guessed(source):
    assert asked(source).quizzes == []
    assert question(source) is None


def test_no_code_is_run(tmp_path):
    assert question(f'ask("?", answer=open({str(tmp_path / "x")!r}, "w"))') is None
    assert not list(tmp_path.iterdir())


def test_a_question_beside_other_code_takes_the_place_of_its_output():
    source = 'print(1)\nask("One?", answer=1)\nask("Two?", answer=2)'
    assert question(source) is None
    assert "question-1" in stored_question(source, "**Predict.** Two?")
    assert stored_question(source, "**Predict.** Three?") is None


def test_the_lecturer_hears_of_a_question_that_stays_still():
    output = new_output("display_data", {"text/markdown": "**Predict.** How far?"})
    cell = new_code_cell('ask("How far?", answer=length)', outputs=[output])
    with pytest.warns(InputWarning, match="How far.*will not answer"):
        assert describe(new_notebook(cells=[cell])) == []


def test_html_in_a_question_is_text_as_in_jupyter():
    text = question('ask("Is <b> $a<b$?", {"</details>": "`<i>`", "&lt;": ""}, answer="A")')
    assert all(part in text for part in ("&lt;b> $a<b$", "&lt;/details>", "`<i>`", "&amp;lt;"))


def guesses(table, count):
    """Texts at and around each tolerance's edge, in many forms, and then damaged at random."""
    draw = random.Random(0)
    pick = draw.choice
    fitting = list(table["factors"])
    others = [unit for units in table["refusals"].values() for unit in units]
    targets = [target for target in table["targets"] if target] or [{"re": 1, "im": 0, "radius": 1}]
    yield from table["texts"]
    yield from ("no idea", "I don't know", "i think", "just one", "pie", "a at b", "constructor")
    yield from ("1,250", "1,2500", "0,125", "1.250", "1 000", "1/0", "0/0", "-0", "1e99", "1e999")
    yield from ("1.03125", "1.09375", "100005", "999999", "1e6", "0.0001", "0.000099999", "1e-7")
    for _ in range(count):
        target, unit = pick(targets), pick(["", table["unit"], pick(fitting), pick(others)])
        turn = pick([1, -1, 1, -1, 1j, 0.6 + 0.8j, cmath.rect(1, draw.uniform(0, 7))])
        reach = pick([0, 1, 1, 1, 1 - 1e-15, 1 + 1e-15, draw.uniform(0, 2), draw.uniform(0, 99)])
        z = complex(target["re"], target["im"]) + turn * reach * target["radius"]
        z /= table["factors"].get(unit, 1)
        spec = pick([".3g", ".6g", ".12g", ".17g", ".2f", ".4e"])
        x, y, sign = format(z.real, spec), format(abs(z.imag), spec), "-" if z.imag < 0 else "+"
        a, b, angle = draw.randint(1, 12), draw.randint(1, 12), math.degrees(cmath.phase(z))
        forms = [x] * 8 + [x.replace(".", ","), x.replace("e", "×10^"), f"{x}/{b}", f"{x}:1"]
        forms += [f"{x}{sign}j{y}", f"{x} {sign} {y}j", f"{x}{sign}{y}i", f"{sign}j*{y}", f"{x}-j"]
        forms += [f"{abs(z):{spec}}{pick('∠<@')}{angle:{spec}}{pick(['°', ' deg', ''])}"]
        forms += [f"{a}/{b}", f"{a}λ/{b}", f"lambda/{b}", f"-{a}π/{b}", f"{a}*pi", f"pi/{b}"]
        text = pick(forms) + pick(["", " "]) + unit
        text = (
            pick([""] * 9 + [" ", "+", "~", "about ", "Z = "]) + text + pick([""] * 9 + [".", " "])
        )
        yield pick([text, text.replace("-", "−")])
        place = draw.randrange(len(text) + 1)
        slip = pick([*" .,-+/*ejiJxmM01()%°π=:'_\u00a0\u0663", "", "", "pi", "10^"])
        yield text[:place] + slip + text[place + pick([0, 1]) :]


@pytest.mark.slow
def test_the_page_replies_as_jupyter_does():
    sources = [c.source for c in lesson_cells() if any(q.kind for q in asked(c.source).quizzes)]
    assert len(sources) >= 5
    sources += OTHER_QUESTIONS
    quizzes = [asked(source).quizzes[0] for source in sources]
    cases = [(table, list(guesses(table, 400))) for table in map(quiz_table, quizzes)]
    differences = []
    for source, quiz, (table, texts), judgements in zip(
        sources, quizzes, cases, in_script(cases), strict=True
    ):
        shown = in_jupyter(source)
        assert sum(map(bool, judgements)) > len(texts) / 4
        for text, by_script in zip(texts, judgements, strict=True):
            call = json.dumps({"rules": table["rules"], "guess": text})
            judgement = by_script or json.loads(_page.answer("questions.judge", call))["result"]
            if sentence(quiz, judgement) != shown.respond(text):
                differences.append((source[-50:], text, judgement, shown.respond(text)))
    assert differences == []


@pytest.mark.slow
def test_the_usual_forms_need_no_python():
    usual = [
        (
            Quiz("?", answer=0.0075, unit="mW"),
            ["7.5", "7,5mw", "15/2", "7.5e-3 W", "7500 uW", "~7.5"],
        ),
        (Quiz("?", answer=-20, unit="dB", tol=0.5), ["−20", "-20.5", "- 19.5 db", "-2×10^1 dB."]),
        (Quiz("?", answer=86.6, unit="ohm"), ["87 Ohms", "87Ω", ".087 kohm", "Z0 = 87"]),
        (Quiz("?", answer=120, unit="deg"), ["120°", "120 degrees", "2.1 rad", "2pi/3"]),
        (Quiz("?", answer=25 - 25j, unit="ohm"), ["25-j25", "25 − 25j ohm", "35∠-45°", "25-25i"]),
        (Quiz("?", answer=0.25, unit="λ"), ["λ/4", "1/4", "0.25 wavelengths"]),
        (Quiz("?", answer=2), ["200%", "2:1", "+2."]),
        (Quiz("?", answer=math.inf), ["∞", "inf"]),
    ]
    judged = in_script([(quiz_table(quiz), texts) for quiz, texts in usual])
    for (_, texts), judgements in zip(usual, judged, strict=True):
        assert [t for t, j in zip(texts, judgements, strict=True) if not j or j[0] != 0] == []
