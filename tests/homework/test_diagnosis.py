"""Naming slips, following a student's own answers through, and refusing absurd ones."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import rfcourse
from rfcourse.homework import start
from rfcourse.homework._records import parse_record

PROBLEMS = """
import cmath, math
import numpy as np
from rfcourse.homework.authoring import *

@problem("line", "A line")
def line(q):
    size, turn = q.between("size", 0.3, 0.7, 0.01), q.between("turn", 0.4, 0.6, 0.01)
    q.give(size=size, turn=turn)

    def seen(one_way=False, wrong_way=False, lossy=False):
        phase = (1 if one_way else 2) * (turn if wrong_way else -turn)
        return (size**2 if lossy else size) * cmath.exp(1j * (phase + 0.3))

    q.answer(Gamma(), seen(), part="gamma")
    q.slip("one-way", seen(one_way=True), "There and back.")
    q.slips(seen, lossy="The line has no loss.")
    q.answer(Decibels(), loss := -20 * math.log10(size), part="loss")
    q.follows(lambda gamma: -20 * math.log10(abs(gamma)))
    q.slip("10-log", loss / 2)
    q.slip("loss-sign", -loss)
    q.answer(Real(rel=0.002), 10 ** (loss / 10), part="ratio")
    q.follows(lambda loss: 10 ** (loss / 10))
    q.follows(lambda gamma: abs(gamma) ** -2)

@problem("bare", "Nothing declared")
def bare(q):
    q.answer(Real("mm"), 0.0371, part="length")
    q.answer(Real(), 0.37, part="ratio")
    q.answer(Decibels(), 13.4, part="level")
    q.answer(Angle(), 37.0, part="angle")
    q.answer(Real("wavelengths", tol=0.003, period=0.5), 0.11, part="place")
    q.answer(Impedance(50), 30 + 70j, part="z")
    q.answer(Matrix((2, 2)), [[0.1, 0.2j], [0.5, 0.3]], part="s")
    q.answer(Function([1, 2]), lambda x: x + 2j, part="f")
    q.answer(Function([1, 2], {"v": Real(), "i": Real()}), lambda x: (x, 3 * x), part="pair")
    q.answer(CircleOf(), (0.3j, 0.4), part="circle")
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("problems") / "mine.py"
    path.write_text(PROBLEMS, encoding="utf-8")
    return path


def decibels(gamma):
    return -20 * math.log10(abs(gamma))


def test_two_slips_at_once_are_both_named(path):
    p = start(path)["line"]
    size, turn = p.given.size, p.given.turn
    both = p.check(gamma=size * cmath.exp(1j * (turn + 0.3)))
    assert both.mistake == "one-way+wrong-way"
    assert "There and back" in both.feedback and "wrong direction" in both.feedback
    assert p.check(gamma=size**2 * cmath.exp(1j * (0.3 - 2 * turn))).mistake == "lossy"
    assert p.check(gamma=-size * cmath.exp(1j * (0.3 - turn))).mistake == "one-way+sign"
    both = start(path)["line"].check(loss=round(10 * math.log10(size), 1))
    assert set(both.mistake.split("+")) == {"10-log", "loss-sign"}
    assert "A loss is quoted" in both.feedback


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("length", 74.2, "factor-2"),
        ("length", 5.90, "factor-2-pi"),
        ("length", 3.71, "power-of-ten"),
        ("length", 0.0371, "unit"),
        ("length", 36.2, None),
        ("length", 0, None),
        ("length", math.inf, None),
        ("ratio", 0.137, "squared"),
        ("ratio", 0.608, "square-root"),
        ("ratio", 2.70, "reciprocal"),
        ("level", 26.8, "20-log"),
        ("level", -6.7, "sign+10-log"),
        ("angle", 0.646, "radians-for-degrees"),
        ("angle", -143, "half-period"),
        ("place", 0.39, "other-direction"),
        ("z", 0.6 + 1.4j, "still-normalized"),
        ("z", 0.6 - 1.4j, "conjugate+still-normalized"),
        ("s", [[0.1, 0.5], [0.2j, 0.3]], "transposed"),
        ("s", [[0.1, -0.2j], [0.5, 0.3]], "conjugate"),
        ("f", lambda x: -x - 2j, "sign"),
        ("f", lambda x: 1 / 0, None),
        ("circle", (-0.3j, 0.4), "conjugate"),
    ],
)
def test_common_slips_need_no_declaring(path, part, answer, mistake):
    result = start(path)["bare"].check(**{part: answer})
    assert (result.parts[part], result.mistake) == ("wrong", mistake)


@pytest.mark.slow
def test_a_wild_guess_is_seldom_given_a_cause(path):
    p, guesses = start(path)["bare"], 10 ** np.random.default_rng(1).uniform(-1, 1, 400)
    for part, right in ("length", 37.1), ("ratio", 0.37), ("level", 13.4):
        named = [p.check(**{part: right * guess}).mistake for guess in guesses]
        assert sum(map(bool, named)) < 0.05 * len(guesses)


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ({"z": 30 + 41j}, "The real part is right"),
        ({"z": 11 + 70j}, "The imaginary part is right"),
        ({"z": cmath.rect(abs(30 + 70j), 0.2)}, "The size is right"),
        ({"z": 0.61 * (30 + 70j)}, "The angle is right"),
        ({"pair": lambda x: (x, 7)}, "Right in every trial: v. "),
        ({"circle": (0.1, 0.4)}, "Right so far: radius"),
    ],
)
def test_the_right_half_of_an_answer_is_told(path, answer, said):
    assert said in start(path)["bare"].check(**answer).feedback


@pytest.mark.parametrize(("earns", "credit"), [(False, 0), (True, 2 / 3)])
def test_follow_through_is_told_and_earns_only_where_it_is_on(path, earns, credit):
    p = start(path, follow_through=earns)["line"]
    result = p.check(gamma=0.2j, loss=decibels(0.2), ratio=25)
    assert result.feedback.count("Right method") == 2
    assert ("earns its marks" in result.feedback) == earns
    assert (result.status, result.credit) == ("wrong", pytest.approx(credit))
    assert p.check(ratio=26).parts["ratio"] == "wrong"
    assert "loss followed from the answer that you have changed" in p.check(gamma=0.1).feedback
    assert p.check(gamma=0.1).credit == 0


def test_either_route_follows_through(path):
    said = start(path)["line"].check(gamma=0.2j, loss=3, ratio=25).feedback
    assert "ratio: → Right method" in said
    assert "follows from your gamma" in said


def test_nothing_follows_from_a_blank_or_a_trivial_answer(path):
    p = start(path, follow_through=True)["line"]
    assert p.check(ratio=25).credit == 0
    assert p.check(loss=0, ratio=1).credit == 0


def test_a_right_part_stays_right_after_a_wrong_one_and_rounding_is_named(path):
    p = start(path)["line"]
    loss = decibels(p.given.size)
    assert p.check(gamma=0.2j, loss=loss).parts["loss"] == "correct"
    assert "more digits" in p.check(loss=loss + 0.05, ratio=10 ** (loss / 10 + 0.005)).feedback


@pytest.mark.parametrize(
    ("feedback", "earns", "said"),
    [
        ("verdict", False, "Not yet"),
        ("verdict", True, "Right method"),
        ("receipt", True, "Recorded"),
    ],
)
def test_follow_through_tells_no_more_than_the_feedback_allows(path, feedback, earns, said):
    p = start(path, feedback=feedback, follow_through=earns)["line"]
    p.check(gamma=0.2j)
    assert said in p.check(loss=decibels(0.2)).feedback
    assert ("followed" in p.check(gamma=0.1).feedback) == (said == "Right method")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(1e7, 1e99), st.sampled_from([1, -1]), st.integers(-1000, 1000))
def test_a_huge_value_is_never_a_periodic_answer(path, size, sign, turns):
    p = start(path)["bare"]
    assert "correct" not in p.check(angle=sign * size, place=sign * size).parts.values()
    assert p.check(angle=37 + 360 * turns).parts["angle"] == "correct"


@pytest.mark.slow
def test_a_line_too_long_to_have_a_phase_never_matches():
    p = start("matching", student="s1")["cut-a-stub"]
    distance = p._variant.parts["answer"].data["distance"]
    assert not any(p.check(distance=distance, length=k * 1e17) for k in range(1, 200))


def test_the_tuning_screw_is_not_at_9e20():
    assert start("junctions", student="s1")["tuning-screw"].check(9e20).status == "wrong"


def test_a_record_names_the_package_that_made_it(path):
    record = start(path)["bare"].check(ratio=1).record
    assert parse_record(record).package == rfcourse.__version__
    assert parse_record(record | {"package": "<b>"}).package == ""


def test_code_for_an_old_version_is_told_how_to_get_it(samples):
    with pytest.raises(AttributeError, match=r"sample_problems\.py/length@1"):
        _ = start(samples)["length"].given.wavelength


def test_a_parts_value_is_read_with_its_unit_in_a_design():
    p = start("matching", student="s1")["drag-a-match"]
    parts = p._variant.parts["answer"].data["elements"]
    units = {"L": (1e9, "nH"), "C": (1e12, "pF")}
    assert p.check([[k, f"{x * units[k[-1]][0]:.4g} {units[k[-1]][1]}"] for k, x in parts])
    assert "asks for an inductance" in p.check([["series L", "1 pF"]]).feedback
