import contextlib
import io
import json
import pickle
import warnings
import zipfile

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st

from rfcourse import InputError, InputWarning, load
from rfcourse.files import load_arrays, unmeasured
from rfcourse.files._touchstone import SIZE_LIMIT

HEAD = "# MHz S RI R 50\n"
TWO_PORT = "1 .1 .2 .3 .4 .05 .06 .7 -.1\n"
V2 = "[Version] 2.0\n" + HEAD + "[Number of Ports] 2\n"
ERRORS = {
    "no_option_line.s2p": "line 1: there is no option line",
    "truncated_row.s2p": "line 4: too few values",
    "truncated_row_1port.s1p": "line 3: too few values",
    "nan.s2p": "line 3: .*non-finite",
    "empty.s2p": "file is empty",
    "header_only.s2p": "no data rows",
    "two_port_named_s1p.s1p": "line 2: 9 columns are two-port data",
    "one_port_named_s2p.s2p": "line 2: 3 columns are one-port data",
    "v2_count_mismatch.ts": "line 4: 5 frequencies declared, 3 found",
    "r04_time_sweep.s1p": "line 1: the first column is time",
}
WARNINGS = {
    "title_line": "line 1 skipped as a title",
    "truncated_number": "no final newline",
    "descending": "sorted",
    "nanovna_firmware_style": "S12 and S22 not measured",
    "decimal_comma": "decimal commas",
    "duplicate_freq": "line 4: a frequency is repeated",
}


def upload(content, name="bench.txt"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def load_noting(source):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        return load(source), "\n".join(str(one.message) for one in caught)


@pytest.mark.parametrize("kind", ["real", "cases", "offset_shorts"])
def test_collected_files(shared, kind):
    folder = shared / "files" / kind
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    for name, case in cases.items():
        if name.endswith(".json"):
            continue
        if "error" in case and "or_warn" not in case:
            with pytest.raises(InputError, match=f"^{name}.*{ERRORS[name]}"):
                load(folder / name)
            continue
        network, notes = load_noting(folder / name)
        due = [text for start, text in WARNINGS.items() if name.startswith(start)]
        if kind == "cases":
            assert due[0] in notes if due else not (notes or "warn" in case), name
        case = cases["tabs.s2p"] if "or_warn" in case else case
        assert network.s.shape == (case["points"], case["ports"], case["ports"]), name
        assert network.f[[0, -1]] == pytest.approx([case["f_first_hz"], case["f_last_hz"]]), name
        assert network.z0[0] == pytest.approx(np.dot(case["z0"], [1, 1j])), name
        assert network.s[0] == pytest.approx(np.dot(case["s_first"], [1, 1j]), abs=1e-10), name
        assert (len(network.noise_freq) if network.noisy else 0) == case.get("noise_points", 0)
        with warnings.catch_warnings(record=True, action="always") as caught:
            arrays = load_arrays(folder / name)
        assert "\n".join(str(one.message) for one in caught) == notes
        for key in ("f", "s", "z0", "s_def", "name", "nports"):
            assert np.array_equal(getattr(arrays, key), getattr(network, key)), (name, key)


@pytest.mark.parametrize(
    "name", ["agilent_e5071b.s4p", "hfss_port_impedance.s3p", "nxp_bfu520_noise.s2p"]
)
def test_whole_sweeps_agree_with_scikit_rf(shared, name):
    path = shared / "files" / "real" / name
    text = io.StringIO(path.read_text(encoding="latin-1"))
    text.name = name
    ours, theirs = load(path), skrf.Network(text)
    assert ours.s == pytest.approx(theirs.s)
    assert ours.z0 == pytest.approx(theirs.z0)
    assert ours.s_def == theirs.s_def
    if theirs.noisy:
        assert ours.noise / theirs.noise == pytest.approx(1)


def random_network(ports, z0=75):
    s = np.random.default_rng(ports).uniform(-0.2, 0.2, (3, ports, ports, 2)) @ [1, 1j]
    return skrf.Network(f=[1e6, 2e6, 3e6], s=s, z0=z0, name="dut")


@pytest.mark.parametrize("form", ["ri", "ma", "db"])
@pytest.mark.parametrize("ports", [1, 2, 3, 4, 5, 12])
def test_reads_what_scikit_rf_writes(ports, form):
    network = random_network(ports)
    text = network.write_touchstone(return_string=True, form=form)
    for name in (f"dut.s{ports}p", "dut.txt"):
        assert load(upload(text, name)) == network


@pytest.mark.parametrize("parameter", "zyhg")
def test_version_2_parameters_are_in_ohms_and_siemens(parameter):
    network = random_network(2, z0=np.tile([50, 20], (3, 1)))
    matrix = np.linalg.inv(network.h[0]) if parameter == "g" else getattr(network, parameter)[0]
    row = " ".join(f"{x.real} {x.imag}" for x in matrix.ravel())
    text = V2.replace(" S ", f" {parameter} ") + "[Two-Port Data Order] 12_21\n[Reference] 50 20\n"
    assert load(upload(f"{text}[Network Data]\n1 {row}\n")).s[0] == pytest.approx(network.s[0])


def test_noise_resistance_is_normalized_only_in_version_1():
    old = load(upload(HEAD + TWO_PORT + "1 1.5 .3 40 .2\n"))
    keywords = "[Two-Port Data Order] 21_12\n[Network Data]\n"
    new = load(upload(V2 + keywords + TWO_PORT + "[Noise Data]\n1 1.5 .3 40 10\n[End]\n"))
    for network in (old, new):
        assert network.rn == pytest.approx([10])
        assert network.nfmin_db == pytest.approx([1.5])


@pytest.mark.parametrize("second", ["# GHz S MA R 75", "# Lab 3", "# MHz S RJ", "#"])
@pytest.mark.parametrize("before", ["", "1 .1 .2\n"])
def test_a_second_option_line_is_ignored(second, before):
    with pytest.warns(InputWarning, match="differs from line 1, and was ignored"):
        network = load(upload(f"{HEAD}{before}{second}\n2 .3 .4\n"))
    assert (network.f[-1], network.s[-1].item(), network.z0[-1].item()) == (2e6, 0.3 + 0.4j, 50)


def test_the_same_options_again_are_no_matter():
    assert load(upload(HEAD + "1 .1 .2\n# ri R (50+0j) mhz\n2 .3 .4\n")).f.tolist() == [1e6, 2e6]


@pytest.mark.parametrize(
    "comment",
    [
        "1 -> D1,2",
        "  2 -> C3, 4",
        "freq[Hz] re:Sdd11 im:Sdd11",
        "freq ReSdd11 ImSdd11",
        "S2P File: Measurements: Sss11, Sds21, Ssd12, Sdd22:",
        "S11 -> Scs21",
        "Trc1_Sdc21",
        "PARAMETER: SD1D1",
        "[Mixed-Mode Order] S3 D1,2 C1,2",
        "Port[1] = Diff1",
    ],
)
def test_balanced_ports_in_comments(comment):
    for text in (f"! {comment}\n{HEAD}", f"{HEAD}!{comment}\n"):
        with pytest.warns(InputWarning, match="balanced ports.*read as single-ended"):
            load(upload(text + TWO_PORT))


@pytest.mark.parametrize(
    "comment",
    [
        "Nominal Port -> Actual Test Port\n! 1 -> 2\n! 2 -> 1",
        "S11 -> S21",
        "Balanced amplifier, differential pair, common source",
        "pin 1 -> D1, 2 -> C1",
        "Serial SCD11042, model ESD21, SDS1104",
        "Port[1] = Diff1_P",
        "[Mixed-Mode Order] S1 S2",
        "PortZ  Port1:50+j0    Port2:50+j0",
    ],
)
def test_single_ended_comments_raise_no_alarm(comment):
    assert load_noting(upload(f"! {comment}\n{HEAD}{TWO_PORT}"))[1] == ""


@pytest.mark.parametrize("second", ["70+j0", "50-j10"])
def test_port_impedances_in_a_header_comment(second):
    with pytest.warns(InputWarning, match="other port impedances"):
        load(upload(f"! PortZ Port1:50+j0 Port2:{second}\n{HEAD}{TWO_PORT}"))


def test_name_comments_and_waves_are_kept(tmp_path, monkeypatch):
    text = "! 23 °C\n! S-parameter uses the pseudo definition\n" + HEAD + "1 .1 .2\n"
    (tmp_path / "probe.s1p").write_text(text, encoding="cp1252")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    with open(tmp_path / "probe.s1p", encoding="cp1252") as file:
        for network in (load("~/probe.s1p"), load(file)):
            assert (network.name, network.comments, network.s_def) == ("probe", " 23 °C", "pseudo")


def test_port_impedances_follow_their_points_when_sorted():
    text = HEAD + "2 .2 0\n! Port Impedance 60 1\n1 .1 0\n! Port Impedance 40 -1\n"
    with pytest.warns(InputWarning, match="sorted"):
        assert load(upload(text)).z0.ravel().tolist() == [40 - 1j, 60 + 1j]


@pytest.mark.parametrize(
    "row", ["1 0.1 −0.2", "1,0.1,-0.2", "1; 0.1; -0.2;", "1\xa00.1 -2.0D-1", "1 .1 -.2\n\x1a"]
)
def test_rows_as_people_save_them(row):
    assert load(upload(HEAD + row + "\n" * (row[-1] != "\x1a"))).s.item() == 0.1 - 0.2j


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32"])
def test_wide_encodings(encoding):
    assert load(upload((HEAD + "1 .1 .2\n").encode(encoding))).s.item() == 0.1 + 0.2j


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "1 .1 .2\n1 .3 .2\n", "line 3: the frequency of line 2 is repeated"),
        (HEAD + "1 .1 .2\nend of sweep\n", "line 3: 'end' is not a number"),
        (HEAD + "1 .1 .2\n2 .1 .2 .3\n", "line 3: too many"),
        (HEAD + "1,000 .1 .2\n", "line 2: a number has a comma"),
        (HEAD + "1_0 .1 .2\n", "line 2: '1_0' is not a number"),
        (HEAD + "-1 .1 .2\n", "line 2: the frequency is negative"),
        (HEAD + TWO_PORT + "2 .1 .2 .3 .4\n", "line 3: too few"),
        ("# MHz S RI R\n1 .1 .2\n", "line 1: R needs"),
        (HEAD + "1 .1 .2\n! Port Impedance 9 0\n2 .1 .2\n", "1 'Port Impedance' comments for 2"),
        ("# MHz S RJ R 50\n1 .1 .2\n", "line 1: the option 'rj'"),
        ("# MHz S RI R -50\n1 .1 .2\n", "line 1: R needs"),
        ("# MHz Z RI\n1 -1 0\n", "line 2: this point has no finite S"),
        (V2 + "[Mixed-Mode Order] D1,2 C1,2\n", "line 4: mixed-mode"),
        (V2 + "[Color] red\n", r"line 4: \[Color\] is not a Touchstone keyword"),
        (V2.replace("s] 2", "s] 99999999") + TWO_PORT, "line 4: too few"),
        (b"%PDF-1.7", "PDF"),
        (pickle.dumps([1]), "pickle"),
        (b"<!DOCTYPE html>", "web page"),
        (bytes(range(9)) * 9, "binary"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=f"^bench.txt.*{message}"):
        load(upload(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Lab 3\n" + HEAD + "1 .1 .2\n", "line 1 skipped as a title"),
        (HEAD + "1 1.02 0\n", "reaches 1.0200"),
        ("# MHz S MA\n1 -20 90\n", "magnitude is negative"),
        ("! SDD11 SDD21\n" + HEAD + TWO_PORT, "mixed-mode"),
        ("# S RI R 50\n1e9 .1 .2\n", "line 1: the option line has no unit"),
        (V2 + TWO_PORT, "Data Order. is missing"),
    ],
)
def test_doubts_are_voiced(text, message):
    with pytest.warns(InputWarning, match=message):
        load(upload(text))


@pytest.mark.parametrize(("member", "message"), [("a.s1p", "zip"), ("xl/a.xml", "spreadsheet")])
def test_archives_are_named(tmp_path, member, message):
    with zipfile.ZipFile(tmp_path / "a.s2p", "w") as archive:
        archive.writestr(member, HEAD)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "a.s2p")


def test_wrong_paths(tmp_path):
    with open(tmp_path / "filter.s2p", "wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    for source, message in [
        (tmp_path / "filter.s2p", "limit of 250 MB"),
        (tmp_path / "filtre.s2p", "Did you mean filter.s2p"),
        (tmp_path / "lab" / "a.s2p", "does not exist"),
        (tmp_path, "folder"),
        (HEAD, "StringIO"),
        (b"a.s2p", "not bytes"),
    ]:
        with pytest.raises(InputError, match=message):
            load(source)


def test_unmeasured_traces():
    with pytest.warns(InputWarning, match="S12 and S22 not measured"):
        network = load(upload("# MHz S DB\n1 -3 0 -9 0 -200 0 -200 0\n"))
    assert unmeasured(network) == [(0, 1), (1, 1)]
    assert unmeasured(load(upload(HEAD + TWO_PORT))) == []
    assert unmeasured(load(upload(HEAD + "1 0 0\n"))) == []


PIECES = [
    *(V2 + TWO_PORT).splitlines(),
    *["1 .1 .2", "1 1 .3 4 .2", "0 0", "1e308 1e308 inf", "# y db", "# H MA R 1 2", "[End]"],
    *["[Reference] 50", "[Noise Data]", "[Matrix Format] Lower", "! Port Impedance 1 0", "! 2 0"],
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=5), max_size=7), st.booleans())
def test_any_text_gives_finite_values_or_a_message(lines, named):
    with contextlib.suppress(InputError):
        network, _ = load_noting(upload("\n".join(lines), "a.s2p" if named else "a"))
        assert np.isfinite(network.s).all()
        assert (np.diff(network.f) > 0).all()
