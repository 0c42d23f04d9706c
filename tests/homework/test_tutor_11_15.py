"""Sets 11 to 15 name what students really do, and cannot be passed by guessing."""

import re

import numpy as np
import pytest
from numpy import arccos, arcsin, arctan, cos, degrees, exp, log, log10, pi, radians, sin, sqrt, tan
from numpy.linalg import eig, eigvals, inv, solve
from scipy.linalg import sqrtm

from rfcourse.homework import start
from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._library import load_stock
from rfcourse.lines import CoupledStripline, Multiconductor, Schiffman, Stripline, Thevenin

C0 = 299_792_458
SETS = ("coupled-lines", "filter-sections", "phase-shifter", "multiconductor", "crosstalk")
HOME = {p.id: name for name in SETS for p in start(name, student="s1")}


def variants(id, count=8):
    id, _, version = id.partition("@")
    definition = load_stock(HOME[id]).find(id, int(version) if version else None)
    return [draw(definition, f"s{k}") for k in range(count)]


def verdicts(variant, **answers):
    return judge(variant, {name: store(variant.parts[name], x) for name, x in answers.items()})


def numbers(variant):
    """The givens, with the hidden draws that a figure shows."""
    return type("Numbers", (), variant.drawn | variant.given)


def k(g):
    return (g.z_even - g.z_odd) / (g.z_even + g.z_odd)


def theta(g):
    return pi / 2 * g.f / g.f0


def tapped(k):
    return 50 * sqrt((1 + k) / (1 - k))


def lag(angle, scale):
    return 2 * degrees(arctan(tan(angle) / scale))


def first_ratio(product):
    values, vectors = eig(product)
    return vectors[1, values.argmin()] / vectors[0, values.argmin()]


def distance(g, scale=1e-7):
    return sqrt(4 * g.h1 * g.h2 / (exp(g.l12 / scale) - 1))


def third_wire(g, launch):
    patterns = np.column_stack([g.fast, g.medium, g.slow])
    return patterns[2] * solve(patterns, launch)


def echo(g, scale=0.5):
    own, shared = scale * (g.z_even + g.z_odd), scale * (g.z_even - g.z_odd)
    zc, load = np.array([[own, shared], [shared, own]]), np.diag([g.z_odd, g.r2])
    return 1e3 * (load - zc) @ solve(load + zc, [g.volts, -g.volts])


def chain(t, stub, unit, load):
    z = load + stub
    return stub + unit * (z + 1j * unit * t) / (unit + 1j * z * t)


def ripple_with_no_guard(shift, rho):
    slope = 2 + shift / 90
    x = arcsin(sqrt((2 * sqrt(rho) / slope - 1) / (rho - 1)))
    return degrees(2 * arctan(sqrt(rho) * tan(x)) - slope * x)


def arrival_with_no_diagonal(zc, near, far, emf):
    wave = zc @ solve(zc + near, emf)
    return wave + (far - zc) @ solve(far + zc, wave)


def directivity_of_steps(z_even, z_odd, *angles):
    z, x = np.array([z_even, z_odd]) / 50, radians(angles)
    t = 1 / (cos(x) + 0.5j * (z + 1 / z) * sin(x))
    return 20 * log10(abs(np.diff((z - 1) / (z + 1)) / np.diff(t))[0])


def directivity_of_sums(z_even, z_odd, *angles):
    z, x = np.array([z_even, z_odd]) / 50, radians(angles)
    d = 2 * cos(x) + 1j * (z + 1 / z) * sin(x)
    return 20 * log10(abs(np.diff(1j * (z - 1 / z) * sin(x) / d)[0] / sum(2 / d)))


# fmt: off
WRONG = [
    ("capacitances", "z_even", "no-root", lambda g: g.eps_r / C0 / g.c_ground),
    ("capacitances", "z_odd", "speed-in-air+mutual-once",
     lambda g: 1 / C0 / (g.c_ground + g.c_mutual)),
    ("quiet-strip", "answer", "odd-only", lambda g: -500 * g.v1 / g.z_odd),
    ("quiet-strip", "answer", "not-halved+driven-strip",
     lambda g: 1e3 * g.v1 * (1 / g.z_even + 1 / g.z_odd)),
    ("found-coupler", "z0", "in-parallel", lambda g: 1 / (1 / g.z_even + 1 / g.z_odd)),
    ("found-coupler", "coupling_db", "through-port",
     lambda g: -10 * log10((1 - k(g) ** 2) / (1 - (k(g) * cos(theta(g))) ** 2))),
    ("found-coupler", "coupling_db", "at-center+loss-sign", lambda g: 20 * log10(k(g))),
    ("power-tap", "answer", "through-port", lambda g: tapped(sqrt(1 - g.tapped / g.power))),
    ("directivity", "answer", "transmissions-added", lambda g: directivity_of_sums),
    ("directivity", "answer", "single-step", lambda g: directivity_of_steps),
    ("power-tap", "answer", "near-miss", lambda g: 0.975 * tapped(sqrt(g.tapped / g.power))),
    ("capacitances", "z_even", "microstrip", lambda g: sqrt((g.eps_r + 1) / 2) / C0 / g.c_ground),
    ("read-the-section", "z_even", "sine-for-cosine",
     lambda g: g.z_unit * (1 + 1 / sin(radians(g.cutoff)))),
    ("fold-the-stub", "z_even", "band-pass+no-kuroda", lambda g: g.z_shunt + 2 * g.z_line),
    ("impedance-matrix", "answer", "inductance",
     lambda g: lambda m, v, c: m @ np.diag(v**-2.0) @ inv(c @ m)),
    ("band-edges", "first", "k-squared", lambda g: g.f0 * arccos(k(g) ** 2) / (pi / 2) / 1e9),
    ("band-edges", "second", "center", lambda g: 3 * g.f0 / 1e9),
    ("read-the-section", "z_even", "peak-is-mean",
     lambda g: g.z_unit * (1 + cos(radians(g.cutoff)))),
    ("shorted-section", "z_even", "coupler-rule",
     lambda g: g.z_image / tan(pi / 2 * g.f_low / (g.f_low + g.f_high))),
    ("fold-the-stub", "z_odd", "unit-element", lambda g: 1 / (1 / g.z_shunt + 1 / g.z_line)),
    ("input-impedance", "answer", "shorted-stubs+whole-difference",
     lambda g: lambda e, o, x, z: chain(tan(radians(x)), 1j * o * tan(radians(x)), e - o, z)),
    ("plain-lines", "answer", "one-side+percent", lambda g: g.f0 * g.tolerance_deg / 1e8),
    ("c-section", "lag_deg", "a-turn-short+no-root", lambda g: lag(theta(g), g.rho)),
    ("c-section", "lag_deg", "half-turn-added", lambda g: lag(theta(g), sqrt(g.rho)) + 180),
    ("c-section", "delay", "f-for-center",
     lambda g: 5e11 * sqrt(g.rho) / (g.rho * cos(theta(g)) ** 2 + sin(theta(g)) ** 2) / g.f),
    ("spare-section", "shift_deg", "ratio-inverted",
     lambda g: 180 * (sqrt(g.z_odd / g.z_even) - 1)),
    ("spare-section", "line_length", "no-root", lambda g: 2e3 * g.length * g.z_even / g.z_odd),
    ("widest-band", "answer", "too-loose", lambda g: 1.05),
    ("ripple", "answer", "weak-coupling", lambda g: ripple_with_no_guard),
    ("three-readings", "answer", "positive-coupling+third-reading",
     lambda g: 1e12 * np.array([[g.c_first, g.c_both], [g.c_both, g.c_second]])),
    ("wires-in-oil", "across", "center-distance", lambda g: 1e3 * distance(g)),
    ("wires-in-oil", "across", "center-distance+two-pi", lambda g: 1e3 * distance(g, 2e-7)),
    ("wires-in-oil", "eps_r", "inverted-entry",
     lambda g: C0**2 * g.c11 * 2e-7 * log(2 * g.h1 / g.radius)),
    ("unequal-pair", "delays", "per-meter", lambda g: 1e9 * sqrt(eigvals(g.L @ g.C))),
    ("unequal-pair", "ratio", "current-pattern+reciprocal", lambda g: 1 / first_ratio(g.C @ g.L)),
    ("three-pulses", "answer", "launched-on-1", lambda g: third_wire(g, [g.volts, 0, 0])),
    ("impedance-matrix", "answer", "wrong-order",
     lambda g: lambda m, v, c: inv(c) @ m @ np.diag(1 / v) @ inv(m)),
    ("noise-budget", "plateau", "whole-emf+magnetic-only",
     lambda g: 250 * g.emf * g.l_mutual / g.l_self),
    ("read-the-scope", "magnetic", "sum-only", lambda g: 2 * g.weaker + g.lead),
    ("three-resistors", "r1", "tee", lambda g: g.zc[0, 0] - g.zc[0, 1]),
    ("three-resistors", "bridge", "differential", lambda g: [1, -1] @ g.zc @ [1, -1]),
    ("wrong-resistor", "answer", "odd-part", lambda g: echo(g) @ [0.5, -0.5]),
    ("wrong-resistor", "answer", "not-halved", lambda g: echo(g, 1).mean()),
    ("hum", "near", "f-for-omega+electric-only",
     lambda g: 5e3 * g.f * g.length * g.c_mutual * g.r_victim),
    ("hum", "r_quiet", "no-load", lambda g: g.l_mutual / g.c_mutual),
    ("first-arrival", "answer", "no-diagonal", lambda g: arrival_with_no_diagonal),
]

#: An earlier part, a wrong value for it, and the later part as worked from that value.
FOLLOWING = [
    ("capacitances", "z_even", 200, "z_odd", lambda g: 200 / (1 + 2 * g.c_mutual / g.c_ground)),
    ("band-edges", "first", 0.4, "second", lambda g: 0.4 + 2 * g.f0 / 1e9),
    ("read-the-section", "z_even", 700, "z_odd", lambda g: 700 - 2 * g.z_unit),
    ("shorted-section", "z_even", 900, "z_odd",
     lambda g: 900 * tan(pi / 2 * g.f_low / (g.f_low + g.f_high)) ** 2),
    ("fold-the-stub", "z_even", 300, "z_odd",
     lambda g: g.z_line**2 * g.z_shunt / (g.z_line + g.z_shunt) / 300),
    ("fold-the-stub", "z_even", 30, "z_odd", lambda g: 2 * g.z_line - 30),
    ("read-the-section", "z_even", 900, "z_odd", lambda g: 900 * tan(radians(g.cutoff / 2)) ** 2),
    ("spare-section", "shift_deg", 200, "line_length", lambda g: 1e3 * g.length * 380 / 90),
    ("read-the-scope", "magnetic", 0.01, "electric", lambda g: 2 * g.weaker + g.lead - 0.01),
    ("wires-in-oil@1", "l12", 500, "c11", lambda g: 1e12 * g.eps_r / C0**2 * inv(
        [[2e-7 * log(2 * g.h1 / g.radius), 5e-7], [5e-7, 2e-7 * log(2 * g.h2 / g.radius)]])[0, 0]),
    ("unequal-pair", "delays", [0.5, 9], "ratio",
     lambda g: ((0.5e-9 / g.length) ** 2 - g.L[0] @ g.C[:, 0]) / (g.L[0] @ g.C[:, 1])),
]
# fmt: on


@pytest.mark.parametrize(("id", "part", "mistake", "work"), WRONG, ids=[w[2] for w in WRONG])
def test_a_wrong_answer_is_named(id, part, mistake, work):
    found = [verdicts(v, **{part: work(numbers(v))})[part] for v in variants(id)]
    # For some numbers two slips give the same value, or a slip is too small to matter.
    assert [v.mistake for v in found].count(mistake) >= 5, [v.mistake for v in found]
    assert all(v.mistake for v in found if v.status == "wrong")


@pytest.mark.parametrize(("id", "earlier", "value", "later", "work"), FOLLOWING)
def test_a_part_follows_from_the_students_own(id, earlier, value, later, work):
    for v in variants(id):
        answer = work(numbers(v))
        assert verdicts(v, **{earlier: value, later: answer})[later].followed
        assert not verdicts(v, **{earlier: value, later: 1.5 * answer})[later].followed


def test_the_coupling_follows_from_the_students_own_ports():
    for v in variants("found-coupler"):
        g = numbers(v)
        z_in = [chain(tan(theta(g)), 0, z, 500) for z in (g.z_even, g.z_odd)]
        even, odd = ((z - 500) / (z + 500) for z in z_in)
        level = -20 * log10(abs(even - odd) / 2)
        assert verdicts(v, z0=500, coupling_db=level)["coupling_db"].followed


def strips(g, z_even, z_odd, scale=1):
    made = CoupledStripline.design(z_even, z_odd, g.eps_r, g.height)
    length = scale * C0 / sqrt(g.eps_r) / (2 * (g.f_low + g.f_high))
    return {"width": 1e3 * made.width, "gap": 1e3 * made.gap, "length": 1e3 * length}


def octave(g, per_decade=20, scale=1):
    z_even = tapped(10 ** ((0.6 - g.coupling_db) / per_decade))
    return strips(g, z_even, 2500 / z_even, scale)


def shifter(g, line_deg, z0=None):
    root = sqrt(Schiffman.for_band(g.shift_deg, g.f_high / g.f_low).rho)
    fold = strips(g, g.z0 * root, g.z0 / root)
    width = 1e3 * Stripline.design(z0 or g.z0, g.eps_r, g.height).width
    return fold | {"line_width": width, "line_length": fold["length"] * line_deg / 90}


@pytest.mark.parametrize(
    ("id", "words", "design"),
    [
        ("octave-coupler", "quarter wave in air", lambda g: octave(g, scale=sqrt(g.eps_r))),
        ("octave-coupler", "edge of the band", lambda g: octave(g, scale=0.75)),
        ("octave-coupler", "share of power", lambda g: octave(g, per_decade=10)),
        ("octave-coupler", "microstrip", lambda g: octave(g, scale=sqrt(2 / (1 + 1 / g.eps_r)))),
        ("octave-coupler", "half as far", lambda g: {n: x / 2 for n, x in octave(g).items()}),
        ("dc-block", "*half* that", lambda g: strips(g, 70 + sqrt(g.r_source * g.r_load), 70)),
        ("dc-block", "average", lambda g: strips(g, 70 + g.r_source + g.r_load, 70)),
        ("dc-block", "widens", lambda g: strips(g, 90 + 2 * sqrt(g.r_source * g.r_load), 90)),
        ("build-it", "out and back", lambda g: shifter(g, 90 + g.shift_deg)),
        ("build-it", "line is 50 Ω", lambda g: shifter(g, 180 + g.shift_deg, z0=50)),
        ("duct", "millimeters", lambda g: np.array([-4, 2, 4.4]) + 2j),
        ("duct", "between the victims", lambda g: np.array([2e-3, -4e-3, 4.1e-3]) + 4e-3j),
    ],
)
def test_a_design_is_told_its_fault(id, words, design):
    for v in variants(id, 3):
        verdict = verdicts(v, answer=design(numbers(v)))["answer"]
        assert verdict.status == "wrong"
        assert words in verdict.reply.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("id", "part", "guess"),
    [
        ("last-to-arrive", "answer", [0.41, 0.41, -1]),
        ("last-to-arrive", "answer", [0.65, -1, 0.15]),
        ("power-tap", "answer", 73),
        ("read-the-scope", "electric", 0.055),
        ("read-the-scope", "magnetic", 0.1325),
    ],
)
def test_a_guess_passes_for_few(id, part, guess):
    found = [verdicts(v, **{part: guess})[part].status for v in variants(id, 100)]
    assert found.count("correct") <= 15
    assert set(found) <= {"correct", "wrong"}


def test_the_first_version_of_the_slowest_mode_marks_as_it_did():
    for v in variants("last-to-arrive@1"):
        assert verdicts(v, answer=[0.41, 0.41, -1])["answer"].status == "correct"


def test_the_tap_takes_the_power_asked_for():
    for v in variants("power-tap"):
        z_even, g = v.parts["answer"].reference, numbers(v)
        even, odd = ((z**2 / 50 - 50) / (z**2 / 50 + 50) for z in (z_even, 2500 / z_even))
        assert g.power * ((even - odd) / 2) ** 2 == pytest.approx(g.tapped)


def test_the_described_arch_gives_the_strips():
    for v in variants("read-the-section", 30):
        foot, peak, *_ = map(float, re.findall(r"\d+", v.figure[1]))
        mean = peak / cos(radians(foot))
        found = verdicts(v, z_even=mean + peak, z_odd=mean - peak)
        assert {verdict.status for verdict in found.values()} == {"correct"}


def test_a_sine_never_passes_for_the_cosine_of_the_band_edge():
    for v in variants("read-the-section", 100):
        g = numbers(v)
        z_even = g.z_unit * (1 + 1 / sin(radians(g.cutoff)))
        assert verdicts(v, z_even=z_even)["z_even"].status == "wrong"


def test_the_scope_keeps_its_traces_clear_of_the_frame():
    for v in variants("read-the-scope", 40):
        traces = v.bench["cursor"](np.linspace(0, 5e-9, 501))
        for panel, volts in zip(v.figure[0]().panels, traces, strict=True):
            low, high = panel.low.imag, panel.high.imag
            assert min(1e3 * volts.min() - low, high - 1e3 * volts.max()) > 0.025 * (high - low)


def test_the_described_scope_agrees_with_an_exact_transient():
    for v in variants("read-the-scope"):
        magnetic, electric = (part.reference for part in v.parts.values())
        plateau, _, pulse, delay, _ = map(float, re.findall(r"-?\d[\d.]*", described(v)))
        g, delay = numbers(v), 1e-9 * delay
        L, C = np.array([[1, magnetic], [magnetic, 1]]), np.array([[1, -electric], [-electric, 1]])
        line = Multiconductor(50 * delay * L, delay / 50 * C)
        source = Thevenin([50, 50], emf=[2 * g.volts, 0])
        edge = line.transient(5e-9, 1, source, [50, 50], rise_time=g.rise_time)
        near, far = (1e3 * edge.voltage(delay + g.rise_time / 2, z)[1] for z in (0, 1))
        assert (near, far) == pytest.approx((plateau, pulse), rel=0.08)


def described(variant):
    return variant.figure[1].replace("−", "-")


def test_the_wires_in_oil_agree_with_their_images():
    for v in variants("wires-in-oil"):
        g, (across, eps_r) = numbers(v), (part.reference for part in v.parts.values())
        at = np.array([1j * g.h1, across + 1j * g.h2])
        logs = log(abs(at[:, None] - at.conj()) / (abs(at[:, None] - at) + g.radius * np.eye(2)))
        assert 2e-7 * logs[0, 1] == pytest.approx(g.l12, rel=1e-3)
        assert 2e12 * pi * 8.8542e-12 * eps_r * inv(logs)[0, 0] == pytest.approx(1e12 * g.c11, 1e-3)


def test_the_slowest_pattern_can_be_dragged_to_and_its_near_misses_are_named():
    for v in variants("last-to-arrive", 30):
        values, vectors = eig(v.given["L"] @ v.given["C"])
        slowest = vectors[:, values.argmax()]
        slowest = slowest / -slowest[abs(slowest).argmax()]
        assert verdicts(v, answer=slowest.round(2))["answer"].status == "correct"
        assert verdicts(v, answer=np.where(slowest < -0.9, 0, 1))["answer"].status == "wrong"
        for mistake, launch in {
            "too-faint": 0.4 * slowest,
            "mirror-image": np.where(slowest < -0.9, -1, 0.5),
            "same-signs": abs(slowest),
        }.items():
            assert verdicts(v, answer=launch)["answer"].mistake == mistake


def test_the_impedance_matrix_solves_the_line_equations():
    def from_roots(patterns, speeds, C):
        L = patterns @ np.diag(speeds**-2.0) @ inv(patterns) @ inv(C)
        return inv(sqrtm(1e18 * L @ C)).real @ L * 1e9

    assert (
        verdicts(*variants("impedance-matrix", 1), answer=from_roots)["answer"].status == "correct"
    )
