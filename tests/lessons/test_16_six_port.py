"""Lesson 16's tasks, and the errors that its text states."""

import numpy as np
import pytest

from rfcourse.explore.authoring import Dot, Raster, Rim
from rfcourse.measure import SixPort
from tools.reader import Hand, figure

THIRDS = np.exp(1j * np.radians([120, 0, -120]))


def marks(e, kind):
    return [mark for mark in e.scene().panel("chart").marks if isinstance(mark, kind)]


def simulated_rms(radius, load):
    six_port = SixPort.from_q_points(radius * THIRDS)
    noise = 0.01 * np.random.default_rng(0).standard_normal((8000, 4))
    errors = six_port.measure(six_port.powers(load) * (1 + noise)) - load
    return np.sqrt(np.mean(abs(errors) ** 2))


def test_the_second_load_is_as_far_from_both_q_points():
    hand = Hand(figure("16", "Move the load without changing"))
    e, q = hand.explorer, 1.5 * THIRDS[:2]
    hand.set("p5", True)
    [mirror] = [dot.at for dot in marks(e, Dot) if dot.label == "mirror load"]
    assert abs(mirror - q) == pytest.approx(abs(e.load - q))
    assert abs(mirror - e.load) > 0.3
    hand.set("p6", True)
    assert "one common point" in e.scene().note


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_q5_reaches_the_line_of_the_others(by):
    hand = Hand(figure("16", "until it lies on the line through"))
    e = hand.explorer
    if by == "mouse":
        hand.drag("q_points", to=-0.75, by=2, index=1)
    for _ in range(40):
        if by == "keys" and np.isnan(e.values["mirror"]):
            hand.press("q_points", "left", index=1)
    assert e.values["mirror"] == pytest.approx(-1.5 - e.load.conjugate())
    hand.set("preset", "hoer")
    hand.drag("load", to=0.3 + 0.6j)
    assert e.values["mirror"] == pytest.approx(e.load.conjugate())


def test_least_squares_is_usually_nearer():
    hand = Hand(figure("16", "Which is usually nearer the load?"))
    e, wins = hand.explorer, 0
    for _ in range(8):
        wins += abs(e.values["measured"] - e.load) < abs(e.values["radical_center"] - e.load)
        hand.click("another")
    assert wins >= 6


def test_near_the_line_the_shading_spreads_and_answers_stray():
    hand = Hand(figure("16", "Where do the stray answers land?"))
    e = hand.explorer
    assert marks(e, Raster)[0].values[14, 14] < 1
    [line] = [rim.points for rim in marks(e, Rim) if rim.label.endswith("line")]
    assert line.reflect(0) == pytest.approx(-1.5)
    hand.drag("q_points", to=-0.62, index=1)
    assert "too rare to plot" in e.scene().note
    assert "strays" not in [dot.label for dot in marks(e, Dot)]
    hand.drag("load", to=-0.2 + 0.5j)
    assert marks(e, Raster)[0].values[14, 14] > 3
    assert "land far off" in e.scene().note
    assert "strays" in [dot.label for dot in marks(e, Dot)]
    [answers] = [dot.at for dot in marks(e, Dot) if np.ndim(dot.at)]
    strays = answers[abs(answers - e.load) > 0.3]
    assert strays.mean() == pytest.approx(-1.5 - e.load.conjugate(), abs=0.3)


def test_the_ring_keeps_its_error_low_over_more_of_the_chart():
    hand = Hand(figure("16", "Judge by the shading"))
    hand.set("f_over_f0", 0.9)
    steps = np.linspace(-1, 1, 57)[1::2]
    passive = abs(steps + 1j * steps[:, None]) <= 1
    assert np.mean(marks(hand.explorer, Raster)[0].values[passive] > 3) > 0.75
    hand.set("preset", "ring")
    errors = marks(hand.explorer, Raster)[0].values[passive]
    assert np.median(errors) == pytest.approx(1.5, abs=0.05)


def test_the_ring_holds_its_reference_better():
    hand = Hand(figure("16", "come in from infinity"))
    hand.set("f_over_f0", 0.9)
    assert abs(hand.explorer.values["q4"]) == pytest.approx(1.45, abs=0.005)
    hand.set("preset", "ring")
    assert abs(hand.explorer.values["q4"]) == pytest.approx(5.27, abs=0.005)


@pytest.mark.parametrize(
    ("radius", "load", "stated"),
    [(1.1, 0, 0.0064), (1.5, 0, 0.0087), (2, 0, 0.0115), (3, 0, 0.0173), (1.5, 0.9, 0.012)],
)
def test_the_printed_errors_are_those_of_a_simulation(radius, load, stated):
    assert simulated_rms(radius, load) == pytest.approx(stated, rel=0.05)


def test_with_q_on_the_rim_the_error_is_at_most_1_29_times_the_noise():
    loads = np.outer(np.linspace(0, 1, 21), np.exp(1j * np.linspace(0.05, 1.04, 21))).ravel()
    worst = loads[SixPort.from_q_points(THIRDS).error_ellipse(loads, noise=0.01).rms.argmax()]
    assert simulated_rms(1, worst) == pytest.approx(0.0129, rel=0.02)
