import contextlib
import io
import warnings

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from rfcourse import InputError, InputWarning
from rfcourse.files import load_powers, load_reflections, load_sweeps

HEAD = "x (mm),re,im\n"
POWERS = "P3 (mW),P4 (mW),P5 (mW),P6 (mW)"


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "0,-0.1,0\n2.5,0,1\n",
        "Lab 3: position and phase\nFrequency;10 GHz\n\n;X in MM;;RE;IM\n;0;;−0,1;0\n;;\n;2,5;;0;1",
        "sep=;\nPosition [cm];|Γ|;∠Γ (°)\n0;0,1;180\n0,25;1;90\n",
        "Short position/m\tS11 (dB)\tS11 (deg)\n0\t-20\t-180\n2,5E-3\t0\t90\n",
        "d (µm)\tRe S11\tIm S11\n0\t-.1\t0\n2 500\t0\t1\n",
        "distance,mag,angle\nmm,-,rad\n0,0.1,3.14159265359\n2.5,1,1.570796326795\n",
        "pos,magnitude,phase,note\n0 mm,-20 dB,180°,first\n0.25cm,100%,90 deg\n",
        "x_mm,Return Loss (dB),Phase\n0,20,180\n2.5,0,90\n",
        "x_mm,Reflection,Phase\n0,0.1,180\n2.5,1,90\n",
        "x_mm,gamma\n0,(-0.1+0j)\n2.5,0 + j1\n",
        "# x (mm)   |S11|  phase\n0   0.1  180\n# moved\n2.5  1  90\n",
        "x (mm)|re|im\n0|-0.1|0\nx (mm)|re|im\n2.5|0|1\n",
        '"Position\n(mm)","Real part","Imaginary part"\n0,"-0,1",0\n"2,500",0,="1"\n',
    ],
)
def test_every_way_of_saving_gives_the_same_readings(text):
    readings = load_reflections(io.BytesIO(text.encode("utf-16")))
    assert readings.position == pytest.approx([0, 0.0025])
    assert readings.gamma_in == pytest.approx([-0.1, 1j], abs=1e-9)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2\n", "no header"),
        (HEAD, "line 1: there are no readings"),
        ("x,re,im\n1,0,0\n", r"line 2: '1' under 'x' has no unit.*position \(mm\)"),
        ("x (yd),re,im\n1,0,0\n", "unknown unit 'yd'"),
        ("x (mm),mag,phase\n1,0.5,3\n", "'3' under 'phase' has no unit"),
        ("x (mm),mag,phase\n1,-3,30\n", "'-3' under 'mag' is negative.*dB"),
        ("x (mm),return loss,phase\n1,-3,30\n", "'-3' under 'return loss' is negative"),
        ("x (mm),mag\n1,0.5\n", "no phase column"),
        ("x (mm),S11\n1,0.5\n", "no phase column"),
        ("x (mm),d (mm),re,im\n1,1,0,0\n", "both 'x .mm.' and 'd .mm.'"),
        (HEAD + "2,5,0,3,0,4\n", "line 2: '3' has no heading.*semicolons"),
        (HEAD + "1,0,0\n2,,\n", "line 3: under 're', the cell is empty"),
        (HEAD + "#N/A,0,0\n", "line 2: .*'#N/A' is not a number"),
        (HEAD + "1,nan,0\n", "line 2: .*'nan' is not a number"),
        (HEAD + "1,(0.5),0\n", "unclear sign"),
        (HEAD + "10²,0,0\n", "not a number"),
        ("x (um);re;im\n1,250;0;0\n", "line 2: '1,250' could be 1.250 or 1250.*decimal="),
        ("x (um);re;im\n1.250;0,5;0\n", "line 2: '1.250' could be"),
        ("x (um);re;im\n1.234 567;0;0\n", "line 2: .*'1.234 567' is not a number"),
    ],
)
def test_unclear_tables_get_a_message(text, message):
    with pytest.raises(InputError, match=message):
        load_reflections(io.StringIO(text))


@pytest.mark.parametrize("decimal", [None, ","])
@pytest.mark.parametrize("gap", " \u00a0\u202f'’")
def test_a_comma_after_groups_with_gaps_marks_decimals(gap, decimal):
    table = io.StringIO(f"x (m);re;im\n2{gap}400,125;0;0\n")
    assert load_reflections(table, decimal=decimal).position == [2400.125]


@pytest.mark.parametrize(("decimal", "position"), [(",", 1.25), (".", 1250)])
def test_the_decimal_mark_can_be_named(decimal, position):
    table = io.StringIO("x (m);re;im\n1,250;0;0\n")
    assert load_reflections(table, decimal=decimal).position == [position]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "1,0,0\nMean,0,0\n", "line 3: 'Mean'"),
        (HEAD + "1,0,0\nmeasured on bench 2\n", "line 3: .*skipped"),
        ("x (mm),dB,phase\n1,6,30\n", "no passive load"),
        ("x (mm),re,im,f (GHz)\n1,0,0,9\n1,0,0,10\n", "several frequencies"),
    ],
)
def test_doubtful_rows_warn(text, message):
    with pytest.warns(InputWarning, match=message):
        assert load_reflections(io.StringIO(text)).position[0] == 0.001


def phases(angles, heading="phase"):
    rows = "".join(f"{k},1,{angle}\n" for k, angle in enumerate(angles))
    return load_reflections(io.StringIO(f"x (mm),mag,{heading}\n{rows}")).gamma_in


@pytest.mark.parametrize(
    "angles", [[1.0, 4.1, 7.3, 10.4], [-0.5, -4, -7.5], [8], np.arange(0, -500, -2.5)]
)
def test_a_bare_phase_that_could_be_unwrapped_radians(angles):
    with pytest.warns(InputWarning, match="read as degrees, but it could be unwrapped radians"):
        assert phases(angles) == pytest.approx(np.exp(1j * np.radians(angles)))
    assert phases(angles, "phase (rad)") == pytest.approx(np.exp(1j * np.array(angles)))


@pytest.mark.parametrize(
    "angles", [[77.3, 51.2, 28.4, 3.3], [-170, -175, 180, 175], [0, -200, -400], [180], [0, 0, 90]]
)
def test_a_bare_phase_that_can_only_be_degrees(angles):
    assert phases(angles) == pytest.approx(np.exp(1j * np.radians(angles)))


def test_bare_phases_among_radians_and_among_standards():
    with pytest.warns(InputWarning, match="some cells under 'phase' are in radians"):
        phases(["30 rad", 60])
    with pytest.warns(InputWarning, match="unwrapped radians"):
        load_powers(io.StringIO(f"{POWERS},mag,angle\n1,1,1,1,1,4.1\n1,1,1,1,1,7.3\n"))


@pytest.mark.parametrize(("heading", "sign"), [("return loss", "-"), ("S11 (dB)", "")])
def test_a_small_loss_with_the_wrong_sign(heading, sign):
    with pytest.warns(InputWarning, match="above 1 in most rows"):
        load_reflections(io.StringIO(f"x (mm),{heading},deg\n0,{sign}0.5,0\n1,{sign}0.3,9\n"))


def test_powers_with_standards():
    text = (
        "Load;Freq (GHz);p6 [W];P5 (dBm);P4 ref (µW);P3 mW;Γ mag;Γ phase (deg)\n"
        "#1 short;2,45;0,004;-10;1.000,5;2;1;180\n"
        "=dut;2,45;0,001;0;500;3 µW;;\n"
    )
    readings = load_powers(io.BytesIO(text.encode("utf-8-sig")))
    assert readings.powers * 1e3 == pytest.approx(
        np.array([[2, 1.0005, 0.1, 4], [3e-3, 0.5, 1, 1]])
    )
    assert readings.f == pytest.approx([2.45e9] * 2)
    assert readings.labels == ("#1 short", "=dut")
    assert readings.known.tolist() == [True, False]
    assert readings.standards == pytest.approx([-1])


def test_powers_alone():
    readings = load_powers(io.StringIO(POWERS + "\n1.125,2.250,3.375,4.500\n"))
    assert readings.powers[0] == pytest.approx([1.125e-3, 2.25e-3, 3.375e-3, 4.5e-3])
    assert (readings.f, readings.labels, readings.standards.size) == (None, None, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POWERS + "\n1,2,-3,4\n", "line 2: '-3' under 'P5 .mW.' is a negative power"),
        ("P3,P4,P5,P6\n1,2,3,4\n", "no unit.*dBm"),
        (POWERS.replace("mW", "dB") + "\n1,2,3,4\n", "unknown unit 'db'"),
        (POWERS.replace("P6", "P7") + "\n1,2,3,4\n", "no P6 column"),
        (POWERS + ",re,im\n1,2,3,4,-1,\n", "under 'im', the cell is empty"),
    ],
)
def test_unusable_powers(text, message):
    with pytest.raises(InputError, match=message):
        load_powers(io.StringIO(text))


CELLS = ["1", "-2.5", "1,250", "9e307", "", "dB", "3 dB", '"', "#", "1j", ".", "1.2.3"]


@settings(max_examples=300)
@given(
    st.sampled_from(["x_m;re;im", "x_m;dB;phase", "x_m;gamma", "x_m re im"]),
    st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=3), max_size=4), max_size=3),
)
def test_any_table_gives_finite_values_or_a_message(header, rows):
    with contextlib.suppress(InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        readings = load_reflections(io.StringIO("\n".join([header, *map(header[3].join, rows)])))
        assert np.isfinite([readings.position, readings.gamma_in]).all()


@pytest.fixture
def bench(tmp_path):
    for x in (10, 2.5, 2.25, 2):
        text = f"# GHz S RI R 50\n1 {x / 100} 0\n2 0 {x / 100}\n"
        (tmp_path / f"short_{x}.s1p").write_text(text, encoding="utf-8")
    return tmp_path


def test_sweeps_come_in_numerical_order_unless_listed(bench):
    for source in (bench, str(bench / "short_*.s1p")):
        sweeps = load_sweeps(source)
        assert sweeps.names == ("short_2", "short_2.25", "short_2.5", "short_10")
        assert sweeps.gamma == pytest.approx(np.outer([1, 1j], [0.02, 0.0225, 0.025, 0.1]))
        assert sweeps.f.tolist() == [1e9, 2e9]
    listed = load_sweeps([bench / "short_10.s1p", bench / "short_2.s1p"])
    assert listed.gamma[0].tolist() == [0.1, 0.02]
    with pytest.raises(InputError, match=r"no \.s1p file"):
        load_sweeps(bench / "open*")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# GHz S RI\n1 0 0\n3 0 0\n", "same sweep"),
        ("# GHz S RI R 75\n1 0 0\n2 0 0\n", "reference impedance"),
        ("# GHz S RI\n1 0 0 1 0 1 0 0 0\n", "2 ports"),
    ],
)
def test_sweeps_must_be_alike(bench, text, message):
    with pytest.raises(InputError, match=message):
        load_sweeps([bench / "short_2.s1p", io.StringIO(text)])
