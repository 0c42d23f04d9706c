import cmath
import contextlib
import math

import pytest
from hypothesis import given, settings, strategies as st

from rfcourse.homework._numbers import Real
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
        ("0.621e^(j0.534)", "", cmath.rect(0.621, 0.534)),
        ("0.621 * np.exp(-1j*0.534)", "", cmath.rect(0.621, -0.534)),
        (r"$0.3 e^{j\pi/4}$", "", POLAR),
        ("0,3·e**(j45°)", "", POLAR),
        ("0.3e^(j45) deg", "", POLAR),
        ("0.3e^-j(7 rad)", "", cmath.rect(0.3, -7)),
        ("-exp(2πi/4)", "", -1j),
        ("0.3 kΩ e^(jπ/4)", "ohm", 1000 * POLAR),
        ("0.3e^(jπ/4) kΩ", "ohm", 1000 * POLAR),
        ("0.3∠π/4", "", POLAR),
        ("50Ω + j25Ω", "ohm", 50 + 25j),
        ("1 kΩ - j500 Ω", "ohm", 1000 - 500j),
        ("50Ω + j25", "ohm", 50 + 25j),
        ("1 + j2 kΩ", "ohm", 1000 + 2000j),
        ("25+-10j", "ohm", 25 - 10j),
        ("25-10johm", "ohm", 25 - 10j),
        ("25 - -10j", "ohm", 25 + 10j),
        ("25+j-10", "ohm", 25 - 10j),
        ("25 + j(-10)", "ohm", 25 - 10j),
        ("25 - j 10", "ohm", 25 - 10j),
        ("j - 10", "", -10 + 1j),
        ("(1+j1)/2", "", 0.5 + 0.5j),
        ("(3+j4)×10⁻³", "", 0.003 + 0.004j),
        ("(0,5+0,3j)", "", 0.5 + 0.3j),
        ("(0,3∠45°)", "", POLAR),
        ("2400 Mhz", "GHz", 2.4),
        ("2400 MHZ", "GHz", 2.4),
        ("5 mw", "W", 5e-3),
        ("5 MM", "m", 5e-3),
        ("5 nS", "ps", 5000),
        ("20 ms", "S", 0.02),
        ("250 NH/M", "nH/m", 250),
        ("0.062 896", "", 0.062896),
        ("2\u202f400,5 MHz", "GHz", 2.4005),
        ("1'234.5", "", 1234.5),
        ("1_000", "", 1000),
        ("50 + 1 200j", "", 50 + 1200j),
        ("0.125 1/m", "1/m", 0.125),
        ("Z_{in} = 50 ohms.", "ohm", 50),
        ("|Γ| ≈ 0.5.", "", 0.5),
        ("Re(Z)=~50", "ohm", 50),
        ("π/4", "deg", 45),
        ("-3pi/4", "deg", -135),
        ("π/4", "deg/m", 45),
        ("π/4", "rad", math.pi / 4),
        ("π/4", "", math.pi / 4),
        ("2π", "mm", math.tau),
        ("π/40 λ", "wavelengths", math.pi / 40),
        ("12.73 nH", "H or F", 12.73e-9),
        ("2 pf", "H or F", 2e-12),
        ("2e-9", "H or F", 2e-9),
    ],
)
def test_reads_what_people_type(text, unit, value):
    assert parse_quantity(text, find_unit(unit)) == pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("1,000", "", "ambiguous"),
        ("0.3∠45", "", "angle needs a unit"),
        ("3 GHz", "mm", "a frequency, but the question asks for a length"),
        ("3 dBm", "dB", "dBm"),
        ("3 mhz", "MHz", "capitals"),
        ("1+2", "", "sum"),
        ("1 2", "", "two numbers"),
        ("140,-40", "", "two numbers"),
        ("5 1", "", "two numbers"),
        ("25 10", "", "two numbers"),
        ("0.5 100", "", "two numbers"),
        ("0.125 0.250", "", "two numbers"),
        ("1 1/2", "", "two numbers"),
        ("1 100/200", "", "two numbers"),
        ("25 100j", "", "between two numbers"),
        ("(25,10)", "ohm", r"pair.*25\+j10"),
        ("Z = (25, -10) Ω", "ohm", "pair"),
        ("[25 100]", "", "pair"),
        ("(25,10j)", "", "pair"),
        ("(1/2,3)", "", "pair"),
        ("(0,1e-3)", "", "pair"),
        ("(1,π/4)", "", "pair"),
        ("(0.3; 45°)", "", "pair"),
        ("(25+10)j", "", "sum"),
        ("(1+j)2", "", "two numbers"),
        ("2(5∠45°)", "", "calculation"),
        ("1/2*10^3", "", "divisor"),
        ("3/4π", "deg", "divisor"),
        ("j-10", "", "ambiguous"),
        ("+-5", "", "two signs"),
        ("25 ± 10j", "", "more than one value"),
        ("f (MHz) = 2400", "GHz", "more than one value"),
        ("1 kΩ + j500", "ohm", "Only the first term"),
        ("50 Ω + j25 nH", "ohm", "an inductance"),
        ("50 Ω∠45° kΩ", "ohm", "two units"),
        ("0.3e^(j45)", "", "may be in degrees"),
        ("0.3e^-2", "", "j times an angle"),
        ("e^(jπ)/4", "", "calculation"),
        ("π/4°", "deg", "both π and degrees"),
        ("0.3∠π/4°", "", "both π and degrees"),
        ("π/4", "wavelengths", "looks like an angle"),
        ("-3 dB∠180°", "dB", "no angle"),
        ("5 Mw", "mW", "mW or MW"),
        ("5 f", "pF", "not a unit"),
        ("3 mm", "H or F", "a length, but .* an inductance or a capacitance"),
        ("1e308 THz", "Hz", "too large"),
        ("(" * 199 + "1", "", "too many brackets"),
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


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"019.,+-eij∠°/*^() x²π'_=", "10^", "e^", "deg", "mm", "inf"])))
def test_any_text_is_a_number_or_refused(pieces):
    with contextlib.suppress(Unread, Blank):
        assert not cmath.isnan(parse_quantity("".join(pieces), find_unit("mm")))


@given(st.complex_numbers(min_magnitude=1e-20, max_magnitude=1e20), st.booleans())
def test_reads_its_own_echo(z, polar):
    ohm = find_unit("ohm")
    assert parse_quantity(number(z, ohm, polar=polar), ohm) == pytest.approx(z, rel=2e-3)


THOUSANDTHS = st.integers(-(10**8), 10**8).map(lambda n: n / 1000)
NAMES = st.sampled_from(["", "Z = ", "Z_L=", "≈ "])
STOPS = st.sampled_from(["", "."])
OHMS = st.sampled_from([("Ω", 1), (" ohm", 1), (" kΩ", 1e3), (" KOHM", 1e3), (" mΩ", 1e-3)])


@settings(max_examples=300)
@given(
    st.tuples(THOUSANDTHS, THOUSANDTHS),
    st.sampled_from(["+{}j", " + j({})", "+j*{}", " + {} i", " + ({}j)", "+1j*{}", "+j{}"]),
    st.tuples(OHMS, OHMS),
    NAMES,
    STOPS,
)
def test_round_trip_of_the_rectangular_form(parts, form, units, name, stop):
    (r, x), ((r_unit, r_scale), (x_unit, x_scale)) = parts, units
    text = f"{name}{r}{r_unit}{form.format(x)}{x_unit}{stop}"
    expected = complex(r * r_scale, x * x_scale)
    assert parse_quantity(text, find_unit("ohm")) == pytest.approx(expected, rel=1e-12)


@settings(max_examples=300)
@given(
    THOUSANDTHS,
    st.integers(-359, 359),
    st.sampled_from(["e^({})", " e^{{{}}}", "*exp({})", "·e**({})", " × exp[{}]"]),
    st.sampled_from(
        ["j{rad}", "{rad}j", "j({rad} rad)", "j*{deg}°", "{deg}πi/180", "i({deg} deg)"]
    ),
    OHMS,
)
def test_round_trip_of_the_exponential_form(size, degrees, form, exponent, unit):
    radians = math.radians(degrees)
    typed = exponent.format(rad=radians, deg=degrees).replace("j-", "-j")
    read = parse_quantity(f"{size}{form.format(typed)}{unit[0]}", find_unit("ohm"))
    assert read == pytest.approx(size * unit[1] * cmath.exp(1j * radians), rel=1e-12)


@settings(max_examples=300)
@given(
    st.integers(0, 10**10),
    st.text("0123456789", min_size=4, max_size=10),
    st.sampled_from(" \u2009\u202f\u00a0'’_"),
    st.sampled_from(".,"),
)
def test_round_trip_of_digit_groups(whole, fraction, gap, mark):
    groups = gap.join(fraction[k : k + 3] for k in range(0, len(fraction), 3))
    text = f"{whole:,}".replace(",", gap) + mark + groups
    assert parse_quantity(text, find_unit("")) == float(f"{whole}.{fraction}")


@given(st.integers(0, 9999), st.integers(0, 9999), st.sampled_from([",", ", ", " ", ";"]))
def test_a_bracketed_pair_is_never_one_number(a, b, separator):
    with pytest.raises(Unread, match="pair"):
        parse_quantity(f"({a}{separator}{b})", find_unit(""))


def test_alternative_units_are_in_si_and_name_both():
    kind = Real("H or F")
    assert kind._to_value(kind._read("12.73 nH")) == pytest.approx(12.73e-9, rel=1e-9, abs=0)
    assert kind._read(kind._show(2e-12)) == kind._from_value(2e-12) == 2e-12
    assert "in H or F" in kind._instruction()
    assert find_unit("ohm or S or m").symbol == "Ω or S or m"
    assert [find_unit(text) for text in ("nH or pF", "H or ", "H or x", "deg or m")] == [None] * 4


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


@pytest.mark.parametrize("asked", [{"decimals": 2}, {"figures": 6}])
def test_an_answer_is_shown_to_the_precision_that_was_asked_for(asked):
    assert Real("MHz", rel=0, tol=20e3, **asked)._show(4467.934) == "4467.93 MHz"
