import cmath
import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfcourse.homework._parse import Blank, Unread, parse_quantity
from rfcourse.homework._text import Template, number, plain
from rfcourse.homework._units import find_unit

POLAR = cmath.rect(0.3, math.pi / 4)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0,5", "", 0.5),
        ("0,125", "", 0.125),
        ("1,234.5", "", 1234.5),
        ("1.234,5", "", 1234.5),
        ("0,3∠45°", "", POLAR),
        ("0.3<45 deg", "", POLAR),
        ("0.3 ∠ π/4 rad", "", POLAR),
        ("(0.3∠45º)", "", POLAR),
        ("300 mohm ∠ 45°", "ohm", POLAR),
        ("0.3∠45° kΩ", "ohm", 1000 * POLAR),
        ("25-j10 ohm", "ohm", 25 - 10j),
        ("25 − 10i \u2126", "ohm", 25 - 10j),
        ("(25 + j*10) Ohms", "ohm", 25 + 10j),
        ("-j10+25", "ohm", 25 - 10j),
        ("-j", "", -1j),
        ("3.03\u00a0mm", "m", 3.03e-3),
        ("2.4GHz", "MHz", 2400),
        ("2.4 ghz", "GHz", 2.4),
        ("1 mW", "W", 1e-3),
        ("1 MW", "W", 1e6),
        ("5 um", "mm", 5e-3),
        ("-3 dB", "dB", -3),
        ("10²", "", 100),
        ("1.2×10⁻³", "", 1.2e-3),
        ("1,2e-3", "", 1.2e-3),
        ("１２", "", 12),
        ("25%", "", 0.25),
        ("3λ/8", "wavelengths", 0.375),
        ("pi/2 rad", "deg", 90),
        ("2.5:1", "", 2.5),
        ("2 dB/cm", "dB/m", 200),
        ("∞", "", math.inf),
    ],
)
def test_reads_what_people_type(text, unit, value):
    assert parse_quantity(text, find_unit(unit)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("1,000", "", "ambiguous"),
        ("0.3∠45", "", "angle needs a unit"),
        ("3 GHz", "mm", "a frequency, but the question asks for a length"),
        ("3 dBm", "dB", "dBm"),
        ("3 mhz", "MHz", "capitals"),
        ("1+2", "", "sum"),
        ("1 2", "", "not a unit"),
        ("5 1", "", "not a unit"),
        ("1/0", "", "zero"),
        ("1.2.3", "", "one number"),
        ("1e999", "", "too large"),
        ("nan", "", "start with a number"),
        ("__import__('os')", "", "start with a number"),
        ("9" * 10**6, "", "longer than"),
    ],
    ids=lambda x: x[:20],
)
def test_refuses_with_the_cause(text, unit, cause):
    with pytest.raises(Unread, match=cause):
        parse_quantity(text, find_unit(unit))


@given(st.lists(st.sampled_from([*"019.,+-eij∠°/*^() x²π", "10^", "deg", "mm", "inf"])))
def test_any_text_is_a_number_or_refused(pieces):
    with contextlib.suppress(Unread, Blank):
        assert not cmath.isnan(parse_quantity("".join(pieces), find_unit("mm")))


@given(st.complex_numbers(min_magnitude=1e-20, max_magnitude=1e20), st.booleans())
def test_reads_its_own_echo(z, polar):
    ohm = find_unit("ohm")
    assert parse_quantity(number(z, ohm, polar=polar), ohm) == pytest.approx(z, rel=2e-3)


def test_fields_are_latex_only_inside_dollars():
    scope = {"f": 2.4e9, "z": 25 - 10j, "x": -1e-17, "c": 1.5e-12}
    text = str(Template(r"<<f:GHz>>, <<x:.2f>>, $\frac{<<z:ohm>>}{<<c>>}$", scope))
    assert text == r"2.4 GHz, 0.00, $\frac{(25 - j10)\ \mathrm{\Omega}}{1.5\times10^{-12}}$"
    assert plain(r"**A** $\Gamma = \frac{a}{b}$") == "A Γ = (a)/(b)"


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("0.5 at -90 deg", "", -0.5j),
        ("0.5 angle 90°", "", 0.5j),
        ("0.795 sqrt(W)", "√W", 0.795),
        ("795 mW^(1/2)", "√W", None),
        ("0.795 W^0.5", "√W", 0.795),
    ],
)
def test_spoken_angles_and_roots_of_watts(text, unit, expected):
    if expected is None:  # Is the milli inside the root?
        with pytest.raises(Unread):
            parse_quantity(text, find_unit(unit))
    else:
        assert parse_quantity(text, find_unit(unit)) == pytest.approx(expected)
