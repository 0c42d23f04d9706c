"""Marks land where their data says, whatever the view."""

import numpy as np
import pytest
from hypothesis import given, strategies as st
from matplotlib.path import Path as Polygon

from rfcourse.drawing._handles import Area, Disc, Handle, Track, arc, segment
from rfcourse.drawing._marks import Arrow, Curve, Dot, Motion, Region, Rim
from rfcourse.drawing._smith import smith_grid
from rfcourse.drawing._viewport import Box, Viewport
from rfcourse.geometry import Circle

VIEW = Viewport(Box(20, 10, 420, 410), -2 - 2j, 2 + 2j)
points = st.complex_numbers(max_magnitude=3, allow_subnormal=False)
radii = st.sampled_from([0.01, 0.7, 3, 12, 1e3, 1e7])


def data(path, view=VIEW):
    return np.array([view.point(pixel) for piece in path.pieces() for pixel in piece])


@given(points, radii, st.floats(0, 6.3))
def test_a_rim_lies_on_its_circle_and_stays_near_the_view(through, radius, angle):
    circle = Circle(through + radius * np.exp(1j * angle), radius)
    drawn = data(Rim(circle)._layer(VIEW).shapes[0])
    assert np.abs(np.abs(drawn - circle.center) - radius).max(initial=0) < 0.01
    assert np.abs(drawn).max(initial=0) < 3
    if abs(through) < 1.9:
        assert len(drawn)


@given(points, radii, st.floats(0, 6.3), st.booleans(), st.booleans())
def test_a_region_shades_exactly_the_oriented_inside(through, radius, angle, reverse, line):
    way = np.exp(1j * angle)
    circle = Circle.line(through, through + way) if line else Circle(through + radius * way, radius)
    circle = circle.reversed() if reverse else circle
    pieces = Region(circle)._layer(VIEW).shapes[0].pieces()
    for probe in (np.linspace(-1.9, 1.9, 7) + 1j * np.linspace(-1.9, 1.9, 7)[:, None]).ravel():
        sides = {bool(circle.contains(probe + 0.02 * k)) for k in (1, -1, 1j, -1j, 0)}
        if len(sides) == 1:
            pixel = VIEW.pixel(probe)
            rings = [Polygon(np.c_[p.real, p.imag]) for p in pieces]
            assert sum(r.contains_point((pixel.real, pixel.imag)) for r in rings) % 2 == sides.pop()


@given(st.lists(st.complex_numbers(max_magnitude=900), min_size=2, max_size=8))
def test_cutting_keeps_the_length_that_lies_in_the_box(line):
    line = np.array(line)
    cut = VIEW.box.cut(line)
    assert VIEW.box.inset(-1e-6).holds(cut[~np.isnan(cut)]).all()
    middles = line[:-1] + (np.arange(4000)[:, None] + 0.5) / 4000 * np.diff(line)
    length = (VIEW.box.holds(middles).mean(axis=0) * np.abs(np.diff(line))).sum()
    assert np.nansum(np.abs(np.diff(cut))) == pytest.approx(length, abs=4)


def test_a_labeled_point_out_of_view_is_flagged():
    assert Dot(50, label="load")._layer(VIEW).tags[0].text == "load (out of view)"
    assert (
        Handle("load", complex("inf"), "load", spoken="")._layer(VIEW).tags[0].text == "load (at ∞)"
    )


def test_an_oscillation_plays_its_phasor():
    motion = Motion.oscillating(lambda turn: Arrow(0.5, 0.5 + 1j * turn))._layer(VIEW)
    mean, cosine, sine = motion.shapes[1].movement.frames
    tip = (mean + cosine * np.cos(1.0) + sine * np.sin(1.0))[0]
    assert VIEW.point(tip) == pytest.approx(0.5 + 1j * np.exp(1j))


def test_a_long_curve_is_thinned_but_keeps_its_spike():
    x = np.linspace(-1.5, 1.5, 100_001)
    drawn = data(Curve(x + 1j * (x == x[777]))._layer(VIEW).shapes[0])
    assert len(drawn) < 400
    assert drawn.imag.max() == pytest.approx(1)


@pytest.mark.parametrize(
    ("on", "to", "expected"),
    [
        (Disc(0, 1), 2j, 1j),
        (Area(0, 1 + 1j), -1 + 0.5j, 0.5j),
        (segment(0, 2, (10, 20), 10), 1 + 1j, 15),
        (arc(0, 1, 0), 1.5j, 90),
        (Track([0, 1, 1 + 1j], [1, 2, 3], 1, discrete=True), 1.1 + 0.7j, 3),
    ],
)
def test_constraints(on, to, expected):
    changes = Handle("x", 0, "", spoken="", on=on)._pulled_to(VIEW.pixel(to), VIEW)
    assert changes["x"] == pytest.approx(expected, rel=0.02)


def test_a_track_of_several_turns_keeps_its_turn():
    angles = np.linspace(0, 720, 241)
    track = Track(np.exp(1j * np.radians(angles)), angles, 440)
    assert track._at(VIEW.pixel(1j), VIEW) == pytest.approx(450, abs=0.1)


@pytest.mark.parametrize("way", [1, 1j])
def test_the_browser_gets_only_the_ends_of_a_straight_track(way):
    values = np.linspace(0, 4, 500)
    ends = VIEW.pixels([0.5 + 0.5j - way, 0.5 + 0.5j + way]).view(float)
    track = Track(0.5 + 0.5j + way * np.sin(np.pi / 2 * values), values, 0)
    assert track._outline(VIEW)["track"] == pytest.approx(ends, abs=0.1)
    bent = Track(way * (values + 1j * values**2), values, 0)
    assert len(bent._outline(VIEW)["track"]) == 480


def test_keys_go_round_a_closed_track_and_shift_is_finer():
    handle = Handle("x", -1, "", spoken="", on=arc(0, 1, 180))
    coarse, fine = (handle._stepped(1 + 0j, shift, VIEW)["x"] + 180 for shift in (False, True))
    assert coarse == pytest.approx(8 * fine, rel=0.01)
    assert 0 < fine < 1


ZOOMS = [(0, 1.23), (0.3 + 0.3j, 0.2), (0.9 - 0.2j, 0.05), (-0.95, 0.1), (1, 0.02), (0.1j, 0.005)]


@pytest.mark.slow
@pytest.mark.parametrize("admittance", [False, True])
@pytest.mark.parametrize(("center", "half"), ZOOMS)
def test_grid_lines_keep_a_round_r_or_x_and_refine_with_zoom(center, half, admittance):
    sign = -1 if admittance else 1
    view = Viewport(VIEW.box, sign * center - half * (1 + 1j), sign * center + half * (1 + 1j))
    grid = smith_grid(impedance=not admittance, admittance=admittance)._draw(view)
    lines = [line for path in grid.shapes[:2] for line in path.pieces()]
    assert sum(view.box.holds(line).any() for line in lines) >= 10
    for line in lines:
        gamma = sign * np.array([view.point(pixel) for pixel in line])
        gamma = gamma[np.abs(gamma - 1) > 1e-4]
        z = (1 + gamma) / (1 - gamma)
        constant = min(z.real, z.imag, key=np.ptp)
        assert constant == pytest.approx(np.round(constant[0], 5), abs=1e-6, rel=1e-6)
        assert z.real.min() > -1e-6


def test_grid_labels_stand_by_their_values():
    view = Viewport(VIEW.box, -1.48 - 1.48j, 1.48 + 1.48j)
    shapes = smith_grid(wavelengths=True)._draw(view).shapes
    places = {s.text: view.point(s.at) for s in shapes if hasattr(s, "text")}
    for text, gamma in {"2": 1 / 3, "+j1": 1j, "−j0.5": -0.6 - 0.8j}.items():
        assert abs(places[text] - gamma) < 0.15
    # A tenth of a wavelength is 72° clockwise from the short.
    assert np.angle(places["0.1"], deg=True) == pytest.approx(108, abs=2)
