"""Pointer and keys stop on a handle's magnets, and can leave them again."""

import numpy as np
import pytest
from pytest import approx

from rfcourse.drawing._handles import Disc, Free, Handle, Track, arc, segment
from rfcourse.drawing._viewport import Box, Viewport
from rfcourse.explore._parameters import rounded
from rfcourse.geometry import Circle

VIEW = Viewport(Box(20, 10, 420, 410), -2 - 2j, 2 + 2j)  # 100 pixels to a unit
both_steps = pytest.mark.parametrize("fine", [False, True])


def free(snap, on=None):
    return lambda z: Handle("x", z, "", spoken="", snap=snap, on=on or Free())


def level(snap):
    return lambda x: Handle("x", x, "", spoken="", snap=snap, on=segment(-2, 2, (-2, 2), x))


def turning(snap):
    return lambda deg: Handle(
        "x", np.exp(1j * np.radians(deg)), "", spoken="", snap=snap, on=arc(0, 1, deg)
    )


def walk(handle, value, key, presses, fine=False, view=VIEW):
    """The value after each press, rounded as an explorer rounds it."""
    values = []
    for _ in range(presses):
        value = rounded(handle(value)._stepped(complex(key), fine, view)["x"], 4)
        values.append(value)
    return np.array(values)


def pull(handle, to):
    return handle._pulled_to(VIEW.pixel(to), VIEW)["x"]


def test_the_pointer_snaps_to_points_and_circles():
    handle = free([0, Circle(0, 1)])(0)
    assert pull(handle, 0.02) == 0
    assert abs(pull(handle, 0.6 + 0.82j)) == approx(1)
    assert pull(handle, 0.1) == approx(0.1)


def test_the_handle_snaps_though_the_pointer_is_off_its_track_or_disc():
    assert pull(level([0.25])(0), 0.28 + 1j) == approx(0.25)
    assert pull(level([0.25])(0), 0.32 + 1j) == approx(0.32)
    assert pull(level([0])(1), 0.02 - 1j) == 0
    assert pull(turning([Circle(1, 1)])(0), 1.5 * np.exp(1.07j)) == approx(60, abs=0.03)
    assert abs(pull(turning([-1])(0), -1.5 - 0.03j)) == approx(180)
    assert pull(free([1], Disc())(0), 1.5 + 0.04j) == approx(1)


@both_steps
@pytest.mark.parametrize("start", np.linspace(0.1, 0.18, 7))
@pytest.mark.parametrize(
    "handle",
    [
        free([1 / 3]),
        free([1 / 3 + 0.004j]),
        free([Circle(1, 2 / 3)]),
        free([Circle.line(1 / 3, 1 + 1j)]),
        free([Circle(1 / 3 + 1.004j, 1)]),
        level([1 / 3]),
        level([Circle(2 / 3, 1 / 3)]),
        level([Circle(1 / 3 + 1j, 1)]),
    ],
)
def test_keys_stop_once_on_a_magnet_and_go_on(handle, start, fine):
    there = walk(handle, start, 1, 30 if fine else 6, fine).real
    back = walk(handle, there[-1], -1, 30 if fine else 6, fine).real
    assert list(there).count(0.3333) == list(back).count(0.3333) == 1
    assert np.diff(there).min() > 0 > np.diff(back).max()


def test_keys_pass_a_distant_magnet_and_shift_passes_a_nearer_one():
    assert not walk(free([0.3 + 0.06j]), 0, 1, 8).imag.any()
    assert not walk(free([0.1 + 0.02j]), 0, 1, 20, fine=True).imag.any()
    assert 0.3 + 0.04j in walk(free([0.3 + 0.04j]), 0, 1, 8)


def test_a_point_wins_over_the_circle_through_it():
    assert 1 in walk(free([Circle(0, 1), 1]), 0.7 + 0.03j, 1, 6)


def test_keys_slide_round_the_rim_to_a_magnet_and_ignore_one_beyond_it():
    assert walk(free([1, Circle(0, 1)], Disc()), 0.8 + 0.6j, 1, 60)[-1] == 1
    assert walk(free([1.03 + 0.03j], Disc()), 1, 1j, 1)[0].imag == approx(0.08, abs=1e-3)


@both_steps
def test_keys_stop_on_a_closed_track_also_across_its_seam(fine):
    handle = turning([np.exp(1j * np.radians(-179)), Circle.line(0, np.exp(1j * np.radians(10)))])
    angles = walk(handle, 177.3, 1, 30, fine)
    assert list(angles).count(-179) == list(angles).count(-170) == 1


def test_keys_stop_on_every_turn_of_a_track_and_on_a_discrete_one():
    angles = np.linspace(0, 720, 241)
    points = np.exp(1j * np.radians(angles))

    def handle(discrete):
        return lambda now: Handle(
            "x", 1, "", spoken="", snap=[1j], on=Track(points, angles, now, discrete=discrete)
        )

    assert {90, 450} <= set(walk(handle(False), 1, 1, 110))
    assert {90, 450, 720} <= set(walk(handle(True), 3, 1, 70))


@both_steps
@pytest.mark.parametrize("handle", [free([0.125, Circle(0, 0.3)]), level([0.125, Circle(0, 0.3)])])
def test_merged_presses_end_where_single_ones_do(handle, fine):
    for count, value in enumerate(walk(handle, 0.1, 1, 22, fine), 1):
        assert handle(0.1)._stepped(complex(count), fine, VIEW)["x"] == approx(value)


@pytest.mark.parametrize("handle", [free, level])
def test_rounding_does_not_trap_a_handle_in_a_close_up(handle):
    close = Viewport(VIEW.box, 1.2 - 0.04j, 1.28 + 0.04j)  # Rounding moves it by two pixels.
    values = walk(handle([1.2344]), 1.22, 1, 16, view=close).real
    assert 1.234 in values
    assert np.diff(values).min() > 0
