"""An analyzer's CSV and CITI files. The samples are simulated."""

import contextlib
import io
import subprocess
import sys
import warnings

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from skrf.io import Citi

from rfcourse import InputError, InputWarning, load
from rfcourse.files import as_arrays, load_arrays, load_sweeps, unmeasured

F = np.array([1e9, 1.5e9, 2e9])
S = np.random.default_rng(1).uniform(-0.5, 0.5, (3, 2, 2, 2)) @ [1, 1j]
TRACES = {"21": S[:, 1, 0], "11": S[:, 0, 0], "22": S[:, 1, 1], "12": S[:, 0, 1]}
TOP = "!CSV A.01.01\n!Keysight Technologies,N0000A,0,A.01\n!Date: Monday, May 4\n\n"
HEADER = "Freq(Hz),S11(REAL),S11(IMAG)\n"


def db(s):
    return 20 * np.log10(abs(s))


def deg(s):
    return np.angle(s, deg=True)


RI = {"S{}(REAL)": np.real, "S{}(IMAG)": np.imag}


def read(text):
    return load_arrays(io.StringIO(text))


def block(traces=TRACES, parts=RI, f=F, first="Freq(Hz)", channel=1):
    columns = {first: f}
    for name, trace in traces.items():
        columns |= {heading.format(name): part(trace) for heading, part in parts.items()}
    rows = "".join(",".join(map(str, row)) + "\n" for row in zip(*columns.values(), strict=True))
    return f"BEGIN CH{channel}_DATA\n{','.join(columns)}\n{rows}END\n\n"


def only(*names):
    return {name: TRACES[name] for name in names}


@pytest.mark.parametrize(("first", "scale"), [("Freq(Hz)", 1), ("Frequency [GHz]", 1e9)])
@pytest.mark.parametrize(
    "parts",
    [
        RI,
        {"S{}(MAG)": abs, "S{}(DEG)": deg},
        {"S{}(DB)": db, "S{}(DEG)": deg},
        {"S{} Phase(°)": deg, "S{} SWR(U)": abs, "S{} Log Mag(dB)": db},
        {"S{} Lin Mag(U)": abs, "S{} Unwrapped Phase(rad)": np.angle},
        {"S{} Real(U)": np.real, "S{} Imag(U)": np.imag, "S{} Log Mag(dB)": db},
        {"re:Trc1_S{}": np.real, "im:Trc1_S{}": np.imag},
    ],
)
def test_every_number_format(parts, first, scale):
    network = load(io.StringIO(TOP + block(parts=parts, f=F / scale, first=first)))
    assert network.s == pytest.approx(S)
    assert network.f == pytest.approx(F)
    assert (network.z0 == 50).all()
    assert "Keysight" in network.comments


def by_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


RESAVED = [
    by_line(lambda line: line + "," * (10 - line.count(","))),
    by_line(lambda line: "," + line),
    by_line(lambda line: f'"{line}"'),
    by_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    by_line(lambda line: ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(","))),
    lambda text: text.replace(",", ";").replace(".", ","),
    lambda text: text.replace(",", "\t").replace("-", "−"),
    lambda text: "Lab 3\n" + text.replace("\n", "\r\n\r\n"),
]


@pytest.mark.parametrize(
    "change",
    [
        *RESAVED,
        by_line(lambda line: line and line + ",remark"),
        lambda text: text.partition("DATA\n")[2].replace("END", ""),
        lambda text: text.replace(",", ";").replace(".", ",").replace("000000,0", ".000.000"),
    ],
)
def test_csv_saved_again_by_a_spreadsheet(change):
    text = change(TOP + block()).replace("1000.", "1.000.").replace("1500.", "1.500.")
    network = read(text.replace("2000.", "2.000."))
    assert network.s == pytest.approx(S)
    assert network.f == pytest.approx(F)


def test_headings_in_comments():
    text = "! DATA Freq,S11 Real,S11 Imag\n! FREQ UNIT MHz\nBEGIN\n5,0.1,0.2\nEND\n"
    assert (read(text).f.item(), read(text).s.item()) == (5e6, 0.1 + 0.2j)


def test_receivers_beside_the_traces_are_passed_over():
    text = 'BEGIN CH1_DATA\nFreq(Hz),"A,1"(REAL),"A,1"(IMAG),S11(REAL),S11(IMAG)\n1,7,8,.1,.2\nEND'
    assert read(text).s.item() == 0.1 + 0.2j


def test_channels_on_one_sweep_are_combined():
    assert read(block(only("11", "21")) + block(only("11", "12", "22"))).s == pytest.approx(S)


@pytest.mark.parametrize(
    "second", [block(f=2 * F, channel=2), block({"11": S[:, 1, 1]}, channel=2)]
)
def test_another_measurement_is_never_mixed_in(second):
    with pytest.warns(InputWarning, match="CH1_DATA was read, and not CH2_DATA"):
        assert read(block(only("11")) + second).s == pytest.approx(S[:, :1, :1])


@pytest.mark.parametrize(
    ("names", "missing"), [(("11", "21"), [(0, 1), (1, 1)]), (("11", "22"), [(0, 1), (1, 0)])]
)
def test_missing_traces_warn_except_in_a_raw_sweep(names, missing):
    with pytest.warns(InputWarning, match=r"not measured \(absent"):
        assert unmeasured(read(block(only(*names)))) == missing
    assert unmeasured(as_arrays(io.StringIO(block(only(*names))), "thru")) == missing


def test_ports_are_numbered_from_one():
    traces = {"33": S[:, 0, 0], "10_3": S[:, 1, 0], "3_10": S[:, 0, 1], "10_10": S[:, 1, 1]}
    with pytest.warns(InputWarning, match="port 3, 10 became port 1, 2"):
        assert read(block(traces)).s == pytest.approx(S)


def package(form="RI", parts=(np.real, np.imag), name="DATA", arrays=None, sweep=None):
    arrays = arrays or {f"S[{i},{j}]": TRACES[i + j] for i in "12" for j in "12"}
    text = f"CITIFILE A.01.00\n#NA VERSION 1\nNAME {name}\nVAR freq MAG 3\n"
    text += "".join(f"DATA {array} {form}\n" for array in arrays)
    text += sweep or "VAR_LIST_BEGIN\n1e9\n1.5e9\n2e9\nVAR_LIST_END\n"
    for trace in arrays.values():
        text += "BEGIN\n" + "".join(f"{parts[0](z)},{parts[1](z)}\n" for z in trace) + "END\n"
    return text


@pytest.mark.parametrize(
    ("form", "parts"),
    [("RI", (np.real, np.imag)), ("MAGANGLE", (abs, deg)), ("DBANGLE", (db, deg))],
)
def test_citi_agrees_with_scikit_rf(form, parts, tmp_path):
    arrays = {f"S[{name[0]},{name[1]}]": trace for name, trace in TRACES.items()}
    arrays |= {"PORTZ[1]": np.array([40, 45, 50 + 5j]), "PORTZ[2]": np.full(3, 75)}
    (tmp_path / "dut.d1").write_text(package(form, parts, arrays=arrays), encoding="utf-8")
    ours, theirs = load(tmp_path / "dut.d1"), Citi(str(tmp_path / "dut.d1")).networks[0]
    assert ours.s == pytest.approx(S)
    assert ours.z == pytest.approx(theirs.z)
    assert ours.f == pytest.approx(theirs.f)


@pytest.mark.parametrize("change", RESAVED)
def test_citi_saved_again_by_a_spreadsheet(change):
    assert read(change(package())).s == pytest.approx(S)


@pytest.mark.parametrize("segments", ["SEG 1e9 2e9 3", "SEG 1e9 1.5e9 2\nSEG 2e9 2e9 1"])
def test_segments(segments):
    sweep = f"SEG_LIST_BEGIN\n{segments}\nSEG_LIST_END\nCOMMENT YEAR\nCONSTANT TIME 2001\n"
    assert read(package(sweep=sweep, arrays={"S": S[:, 0, 0]})).f.tolist() == F.tolist()


@pytest.mark.parametrize("letter", "zy")
def test_citi_impedances_and_admittances(letter):
    matrix = getattr(load(io.StringIO(package())), letter)
    arrays = {f"{letter}[{i + 1},{j + 1}]": matrix[:, i, j] for i in (0, 1) for j in (0, 1)}
    network = load(io.StringIO(package(arrays=arrays | {"PortZ[1]": F / 2e7, "PortZ[2]": F / 1e7})))
    assert getattr(network, letter) == pytest.approx(matrix)


def test_several_packages():
    each = [package(arrays={f"S[{name[0]},{name[1]}]": trace}) for name, trace in TRACES.items()]
    assert read("".join(each)).s == pytest.approx(S)
    memory = package(name="MEMORY", arrays={"S[2,1]": S[:, 0, 0]})
    with pytest.warns(InputWarning, match="DATA on line 16 was read, and not the package MEMORY"):
        assert read(memory + each[1]).s == pytest.approx(S[:, :1, :1])


@pytest.mark.parametrize(("order", "expected"), [(1, [0.1, 0.2]), (-1, [0.1, 0.3])])
def test_the_first_of_a_parameter_sweep(order, expected):
    variables = "".join(["VAR bias MAG 2\n", "VAR freq MAG 2\n"][::order])
    lists = "VAR_LIST_BEGIN\n1\n2\nVAR_LIST_END\n" * 2
    text = f"CITIFILE A.01.00\n{variables}DATA S RI\n{lists}BEGIN\n.1,0\n.2,0\n.3,0\n.4,0\nEND\n"
    with pytest.warns(InputWarning, match="2 sweeps.*first value of bias"):
        assert read(text).s.ravel().tolist() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (block(parts={"S{} Log Mag(dB)": db}), "line 2: S21 Log Mag.*both magnitude and phase"),
        ("! DATA Freq,S11\n! FREQ UNIT Hz\n! DATA UNIT dB\nBEGIN\n1,-3\nEND", "both magnitude"),
        (block({"dd11": F}), "mixed-mode"),
        (block({"ds21": F}), "mixed-mode"),
        (block(first="Time(s)"), "'Time.s.', and none is the frequency"),
        (block(first="Freq"), "needs a unit of frequency"),
        (block(parts={"S{}(MAG)": db, "S{}(DEG)": deg}), "line 3: .*negative.*dB"),
        (block(parts={"S{}(MAG)": abs, "S{} Phase": np.angle}), "'S21 Phase' has no unit"),
        ('"# Channel 1"\nFrequency, Formatted Data, Formatted Data\n1,2,0\n', "says neither"),
        ("BEGIN CH1_DATA\nEND\n", "no data rows"),
        (HEADER + "1,0,1,0,2\n", "line 2: there are 5 cells for 3 headings"),
        (HEADER + "1,0.1\n", "line 2: .*the cell is empty"),
        (HEADER + "1,#N/A,0\n", "line 2: .*not a number"),
        (HEADER + "1,nan,0\n", "line 2: .*not finite"),
        (HEADER + "1 GHz,0,0\n", "line 2: .*a unit that its heading does not"),
        (HEADER + "1,0,0\n1,0.1,0\n", "line 3: the frequency of line 2 is repeated"),
        (HEADER + "1,0,0\nEND\n2,0,0\n", "line 4: there is data after END"),
        (HEADER.replace(",", ";") + "300.000;0,1;0\n", "line 2: '300.000' could be.*Save the"),
        (package()[:-5], "line 29: this BEGIN has no END"),
        (package().rpartition("BEGIN")[0], "4 DATA arrays declared, 3 found"),
        (package().replace("MAG 3", "MAG 4"), "line 14: 4 points declared by VAR, 3 found"),
        (package().replace("VAR freq", "VAR time"), "does not list its frequencies"),
        (package().replace("1.5e9", "1.5 GHz"), "line 11: '1.5 GHz' should be one number"),
        (package(sweep="SEG_LIST_BEGIN\nSEG 1 2 1e12\nSEG_LIST_END\n"), "the 3 points of VAR"),
        (package("MAG"), "both magnitude and phase"),
        (package(name="FORMATTED", parts=(db, lambda _: 0)), "both magnitude and phase"),
        (package(arrays={"E[1]": F}), r"no S-parameter among E\[1\]"),
        (package(arrays={"Z[2,1]": F}), "the Z matrix lacks entries"),
    ],
    ids=lambda value: value[-30:],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (block().replace("END", ""), "CH1_DATA has no END"),
        (HEADER + "1,0,0.1", "no final newline"),
        (block(f=F[::-1]), "sorted"),
        (HEADER.strip() + ",S21 Log Mag(dB)\n1,0,0,-3\n", "S21 Log Mag.dB. skipped"),
        (HEADER.strip() + ",Sdd11(DB)\n1,0,0,-3\n", "Sdd11.DB. skipped"),
        (HEADER.strip() + ",S11(REAL)\n1,0,0,1\n", "S11 has several columns"),
        ("Freq(Hz),S11(MAG),S11 Phase\n1,1,4.1\n2,1,7.3\n", "unwrapped radians"),
    ],
    ids=lambda value: value[-30:],
)
def test_doubts_are_voiced(text, message):
    with pytest.warns(InputWarning, match=message):
        read(text)


def test_a_touchstone_file_may_have_a_header_for_a_title():
    with pytest.warns(InputWarning, match="skipped as a title"):
        assert read(HEADER + "# MHz S MA R 75\n1 1 90\n").s.item() == pytest.approx(1j)


@pytest.mark.parametrize(
    ("ending", "text"), [("CSV", block(only("11"))), ("cti", package(arrays={"S": S[:, 0, 0]}))]
)
def test_a_folder_of_sweeps(ending, text, tmp_path):
    for name in ("short_10", "short_2"):
        (tmp_path / f"{name}.{ending}").write_text(text, encoding="utf-8")
    sweeps = load_sweeps(tmp_path)
    assert sweeps.names == ("short_2", "short_10")
    assert sweeps.gamma[:, 1] == pytest.approx(S[:, 0, 0])


@pytest.mark.slow
def test_numpy_is_enough():
    code = (
        "import io, sys; sys.modules.update(skrf=None, scipy=None, pandas=None)\n"
        "from rfcourse.files import load_arrays\n"
        "for text in sys.argv[1:]: print(load_arrays(io.StringIO(text)).nports)"
    )
    shown = subprocess.check_output([sys.executable, "-c", code, block(), package()], text=True)
    assert shown.split() == ["2", "2"]


ODD = ["", "END", "BEGIN", "nan,1", "1e999", '"', "1,2,3", "SEG 1 2 3", "DATA PORTZ[1] RI", "0,0"]


@settings(max_examples=150)
@given(st.sampled_from([block(), package()]), st.data())
def test_any_damage_gives_finite_values_or_a_message(text, data):
    lines = text.splitlines()
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(lines) - 1))
        other = data.draw(st.sampled_from(ODD + lines) | st.text(max_size=4))
        lines[at : at + data.draw(st.integers(0, 1))] = [other]
    with contextlib.suppress(InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        network = read("\n".join(lines))
        assert np.isfinite(network.s).all()
        assert (np.diff(network.f) > 0).all()
