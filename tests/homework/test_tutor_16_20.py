"""Sets 16 to 20: their physics by other routes, and the replies to answers worked by hand."""

import re

import numpy as np
import pytest
from numpy import angle, arccos, arctan, cos, degrees, exp, log10, radians, sin, sqrt, tan

from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._library import load_stock
from rfcourse.measure import SixPort

STUDENTS = [f"s{2000 + k}" for k in range(12)]
THIRDS = exp(2j * np.pi * np.arange(3) / 3)
C = 299_792_458


class Student:
    """One student's problem: its givens as attributes, and the verdicts on any answers."""

    def __init__(self, key, student):
        name, id = key.split("/")
        self.variant = draw(next(d for d in load_stock(name).current if d.id == id), student)
        vars(self).update(self.variant.given, **(self.variant.bench or {}))

    def verdicts(self, **answers):
        parts = self.variant.parts
        return judge(self.variant, {n: store(parts[n], raw) for n, raw in answers.items()})

    def right(self, **answers):
        verdicts = self.verdicts(**answers)
        return all(verdicts[name].status == "correct" for name in answers)


def everybody(key):
    return [Student(key, student) for student in STUDENTS]


def unit(angle_deg):
    return exp(1j * radians(angle_deg))


def least_q(g, per_decade=20):
    ratio = 10 ** (g.range_db / per_decade)
    return (ratio + 1) / (ratio - 1)


def facing(g, size):
    return size * THIRDS * g.gamma / abs(g.gamma)


def board(g):
    """The admittances and lengths of the sides and diagonals, from the figure's description."""
    z_near, near, z_far, far = map(float, re.findall(r"\d+", g.variant.figure[1]))
    return 50 / np.array([z_near, z_far]), radians([near, far])


def row(g, diagonal, mutual):
    y, theta = board(g)
    return sum(mutual * y / sin(theta) - diagonal * y / tan(theta))


def trace(g, turns=2, root=0.5):
    high, low, offset = map(float, re.findall(r"\s(\d+\.?\d*)", g.variant.figure[1]))
    ratio = (high / low) ** root
    return -(ratio + 1) / (ratio - 1) * unit(-360 * turns * offset)


def calibrated(g, turns=2):
    shorts = -unit(-360 * turns * g.offsets * g.f / C)
    return SixPort.calibrate([0, *shorts], g.read_kit())


def circles(g, radii_squared):
    q = g.q_points
    rows = np.column_stack([np.ones(3), -2 * q.real, -2 * q.imag])
    return complex(*np.linalg.solve(rows, radii_squared - abs(q) ** 2)[1:])


def radii_squared(g):
    ratios = g.load_mw / g.match_mw
    return ratios[[0, 2, 3]] / ratios[1] * abs(g.q_points) ** 2


def hoer(g, divisor=4):
    v2, i2 = (g.voltage / g.incident) ** 2, (g.current / g.incident) ** 2
    return (v2 - i2) / divisor, sqrt((v2 + i2) / 2 - 1)


def eigenvalue(g, step):
    return g.s11 + 2 * g.s21 * cos(step) + 2 * g.s31 * cos(2 * step)


def triangle(g, lines=2, to_admittance=sin):
    one, two = -tan(radians([g.s1_deg, g.s2_deg]) / 2)
    theta = radians(g.line_deg)
    y = (one - two) / 3 * to_admittance(theta)
    rest = (one + 2 * two) / 3 + lines * y / tan(theta)
    return {"z_line": 50 / y, "stub_deg": 90 + degrees(arctan(rest))}


def prism(fraction, shares=3):
    h = np.arcsin(1.5 * sqrt((1 - fraction) / 2))
    turned = np.array([-90 - degrees(h), 90 - degrees(h), degrees(h) - 90, degrees(h) + 90])
    b = -tan(radians(turned) / 2)
    d, m = b @ [1, 1, 2, 2] / 6 / shares, np.array([[1, 1, -1, -1], [1, -1, 2, -2]]) @ b / 6
    z, theta = 50 / sqrt(m**2 - d**2), degrees(arccos(-d / m))
    return {"z_edge": z[0], "edge_deg": theta[0], "z_rung": z[1], "rung_deg": theta[1]}


def distinct_ring(count, admittance, length_deg):
    theta, steps = radians(length_deg), 2 * np.pi * np.arange(count) / count
    b = np.unique((2 * admittance * (cos(steps) - cos(theta)) / sin(theta)).round(9))
    return np.mean((1 - 1j * b) / (1 + 1j * b))


def q_for_unit_gain(standards, ratios):
    d, terms = standards[1:] - standards[0], abs(standards) ** 2 - ratios
    return complex(*np.linalg.lstsq(2 * np.c_[d.real, d.imag], terms[1:] - terms[0])[0])


def drive(g, per_decade=-20, lag=1):
    return 10 ** (g.loss_db / per_decade) * unit(-lag * g.lag_deg)


def root_for(g, s11):
    root = sqrt((g.rho1[0] - s11) * (g.rho2[0] - s11))
    return min(root, -root, key=lambda s21: abs(s21 - unit(-360 * g.f * g.delay)))


# fmt: off
WRONG = {
    "six-port/one-detector:power": {
        "plus-q": lambda g: g.power_match_mw * abs(g.gamma / g.q3 + 1) ** 2,
        "sizes-only": lambda g: g.power_match_mw * (1 - abs(g.gamma / g.q3)) ** 2,
        "amplitude-for-power+gain-from-match": lambda g: g.power_match_mw * abs(g.gamma - g.q3),
    },
    "six-port/one-detector:range_db": {
        "this-load": lambda g: 20 * log10(2 / (1 - abs(g.gamma / g.q3)) - 1),
        "not-in-db": lambda g: ((abs(g.q3) + 1) / (abs(g.q3) - 1)) ** 2,
    },
    "six-port/hoer:answer": {
        "size-for-imaginary": lambda g: hoer(g)[0] - 1j * hoer(g)[1],
        "lossless": lambda g: unit(-degrees(arccos(hoer(g)[0]))),
        "resistive": lambda g: (g.voltage / g.current - 1) / (g.voltage / g.current + 1),
    },
    "six-port/three-circles:answer": {
        "radius-unsquared": lambda g: circles(g, sqrt(radii_squared(g))),
        "power-as-radius": lambda g: circles(g, radii_squared(g) ** 2),
    },
    "six-port/mirror-load:answer": {
        "not-turned": lambda g: lambda z, qa, qb: qa + np.conj(z - qa),
        "not-shifted": lambda g: lambda z, qa, qb: np.conj(z) * exp(2j * angle(qb - qa)),
    },
    "six-port/q-from-s:answer": {
        "echo-for-gamma": lambda g: -g.s31 / g.s32,
        "echo-for-gamma+sign": lambda g: g.s31 / g.s32,
        "loop-sign": lambda g: -g.s31 / (g.s32 * g.s21 + g.s31 * g.s22),
    },
    "junctions/one-column:answer": {
        "first-only": lambda g: g.s21,
        "own-reflection": lambda g: g.s11 + g.s21 + 1j * g.s31,
    },
    "junctions/warm-junction:reflection": {
        "in-phase": lambda g: eigenvalue(g, 0),
        "degrees-for-radians": lambda g: eigenvalue(g, g.step_deg),
    },
    "junctions/warm-junction:absorbed": {
        "one-source": lambda g: 1 - abs(g.s11) ** 2 - 2 * abs(g.s21) ** 2 - 2 * abs(g.s31) ** 2,
    },
    "junctions/three-port:s21": {"other-sign": lambda g: (unit(g.s1_deg) + unit(g.s2_deg)) / 3},
    "junctions/three-port:least": {
        "lossless": lambda g: 1 / 3,
        "in-line": lambda g: (1 + 2 * g.s2_size) / 3,
        "not-tuned": lambda g: abs(unit(g.s1_deg) + 2 * g.s2_size * unit(g.s2_deg)) / 3,
    },
    "junctions/unequal-coupler:s51_magnitude": {
        "fraction-as-amplitude": lambda g: sqrt((1 - g.fraction**2) / 2),
    },
    "junctions/any-ring:answer": {
        "cosines": lambda g: lambda s, port: np.mean(
            s * cos(2 * np.pi * np.arange(len(s)) * (port - 1) / len(s))
        ),
    },
    "junctions/moved-device:answer": {"size-only": lambda g: 2},
    "synthesis/line-and-stub:b11": {
        "impedance": lambda g: (
            g.z_stub * tan(radians(g.stub_deg)) - g.z_line / tan(radians(g.line_deg))
        ) / 50,
    },
    "synthesis/line-and-stub:b21": {
        "degrees-for-radians": lambda g: 50 / g.z_line / sin(g.line_deg),
    },
    "synthesis/negative-entry:impedance": {
        "squares-added": lambda g: 50 / np.hypot(g.b21, g.b11 / 2),
    },
    "synthesis/negative-entry:length_deg": {
        "short-line+share-sign": lambda g: degrees(arccos(g.b11 / 2 / g.b21)),
    },
    "synthesis/read-the-board:b11": {"five-of-each": lambda g: row(g, 5, 0)},
    "synthesis/read-the-board:s1_deg": {
        "one-of-each": lambda g: -2 * degrees(arctan(row(g, 2, 1))),
        "two-lines": lambda g: -2 * degrees(arctan(row(g, 1, 1))),
    },
    "synthesis/any-ring:answer": {"distinct-only": lambda g: distinct_ring},
    "synthesis/fixed-length:answer": {
        "share-sign": lambda g: triangle(g, lines=-2),
        "quarter-wave": lambda g: triangle(g, to_admittance=np.ones_like),
    },
    "synthesis/unequal-prism:answer": {
        "share-sign": lambda g: prism(g.fraction, shares=-3),
        "fraction-as-amplitude": lambda g: prism(g.fraction**2),
    },
    "calibration/locate-a-q-point:answer": {
        "match-as-gain": lambda g: complex(
            g.p_short - g.p_open, g.p_short + g.p_open - 2 * g.p_j
        ) / (4 * g.p_match),
        "gain-as-one": lambda g: (g.p_short - g.p_open) / 4 + 0.5j * (g.p_match + 1 - g.p_j),
    },
    "calibration/any-standards:answer": {"gain-as-one": lambda g: q_for_unit_gain},
    "calibration/sliding-trace:answer": {"one-way": lambda g: trace(g, turns=1)},
    "calibration/design-a-kit:answer": {
        "thirds-at-the-bottom": lambda g: np.array([1, 2]) * C / g.f_low / sqrt(g.eps_r) / 6e-3,
    },
    "calibration/your-six-port:gamma": {
        "wrong-way+opens-for-shorts": lambda g: -calibrated(g, -2).measure(g.read_device()),
    },
    "calibration/your-six-port:leak": {
        "sign": lambda g: 1 / calibrated(g).q4,
        "size-only": lambda g: 1 / abs(calibrated(g).q4),
        "wrong-way": lambda g: -1 / calibrated(g, -2).q4,
        "q-for-a": lambda g: calibrated(g).q4,
    },
    "dual-six-port/two-readings:rho2": {
        "gain-for-loss": lambda g: g.s22 + g.s21 / drive(g, 20),
        "10-log+lead-for-lag": lambda g: g.s22 + g.s21 / drive(g, -10, -1),
    },
    "dual-six-port/symmetric-device:s11": {
        "one-setting": lambda g: 1 / (1 / g.rho1[0] + 1 / g.rho2[0]),
    },
    "dual-six-port/symmetric-device:s21": {"reflection-left-in": lambda g: root_for(g, 0)},
    "dual-six-port/known-drives:answer": {
        "h-for-both": lambda g: lambda rho1, rho2, h: [
            np.linalg.solve(np.vander(h, increasing=True), rho1),
            np.linalg.solve(np.vander(h), rho2),
        ],
    },
}
FOLLOWED = {
    "junctions/warm-junction": lambda g: {"reflection": 0.05j, "absorbed": 0.9975},
    "junctions/three-port": lambda g: {"s11": 0.1j, "s21": (unit(g.s1_deg) - 0.1j) / 2},
    "junctions/unequal-coupler": lambda g: {
        "s51_magnitude": sqrt(1 - g.fraction) / 2,
        "angle_deg": degrees(arccos(-sqrt(1 / g.fraction - 1) / 4)),
    },
    "synthesis/negative-entry": lambda g: {
        "impedance": 50 / sqrt(g.b21**2 - g.b11**2 / 9),
        "length_deg": 360 - degrees(arccos(-g.b11 / 3 / g.b21)),
    },
    "synthesis/read-the-board": lambda g: {
        "b11": row(g, 2, 0) + 1, "s1_deg": -2 * degrees(arctan(row(g, 2, 2) + 1)),
    },
    "dual-six-port/two-readings": lambda g: {
        "rho1": g.s11 + g.s12 * drive(g, -10), "rho2": g.s22 + g.s21 / drive(g, -10),
    },
    "dual-six-port/symmetric-device": lambda g: {"s11": 0.4j, "s21": root_for(g, 0.4j)},
}
# fmt: on


@pytest.mark.parametrize(("where", "mistake"), [(w, m) for w in WRONG for m in WRONG[w]])
def test_a_wrong_answer_is_named(where, mistake):
    key, part = where.split(":")
    verdicts = [g.verdicts(**{part: WRONG[where][mistake](g)})[part] for g in everybody(key)]
    named = [verdict.mistake for verdict in verdicts]
    # For a few students' numbers, two slips give the same answer.
    assert named.count(mistake) >= 0.75 * len(STUDENTS), named


@pytest.mark.parametrize("key", FOLLOWED)
def test_a_later_part_follows_from_a_wrong_earlier_one(key):
    for g in everybody(key):
        first, second, *_ = g.verdicts(**FOLLOWED[key](g)).values()
        assert first.status == "wrong"
        assert second.followed


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (lambda g: facing(g, least_q(g, 10)), "twice the decibels"),
        (lambda g: facing(g, 0.5), "can null a detector"),
        (lambda g: facing(g, 3), "farther out"),
        (lambda g: facing(g, -1.01 * least_q(g)), "turning the set"),
        (lambda g: 1.001 * least_q(g) * THIRDS, "turning the set"),
        (lambda g: 1.01 * least_q(g) * unit(np.array([0, 60, 120])), "crowded"),
    ],
)
def test_misplaced_q_points_are_told_why(design, words):
    for g in everybody("six-port/place-q-points"):
        verdict = g.verdicts(answer=design(g))["answer"]
        assert verdict.status == "wrong"
        assert words in verdict.reply


def test_q_points_that_pass_meet_the_limits_in_simulated_noise():
    noise = 1 + 0.01 * np.random.default_rng(0).standard_normal((20_000, 4))
    for g in everybody("six-port/place-q-points")[:3]:
        points = facing(g, 1.01 * least_q(g))
        assert g.right(answer=points)
        for load, limit in ((g.gamma, g.limit), (0, g.limit_match)):
            powers = np.insert(abs(load - points) ** 2, 1, 1) * noise
            errors = abs(SixPort.from_q_points(points).measure(powers) - load)
            assert 0.88 * limit < sqrt(np.mean(errors**2)) < limit


def test_least_reflection_of_a_three_port_is_found_by_search():
    drives = np.array([THIRDS**k for k in range(3)]).T
    for g in everybody("junctions/three-port"):
        matrices = (
            drives @ np.diag([1, s2, s2]) @ np.linalg.inv(drives)
            for s2 in g.s2_size * unit(np.arange(0, 360, 10))
        )
        assert g.right(least=min(abs(s[0, 0]) for s in matrices))


def test_figures_can_be_answered_from_their_descriptions_alone():
    for g in everybody("synthesis/read-the-board"):
        y, theta = board(g)
        # Driven in phase, each line is two open stubs of half its length.
        seen = 2j * y @ tan(theta / 2)
        assert g.right(b11=row(g, 2, 0), s1_deg=angle((1 - seen) / (1 + seen), deg=True))
        assert g.variant.given == {"z0": 50}
    assert all(g.right(answer=trace(g)) for g in everybody("calibration/sliding-trace"))


def test_the_leak_is_the_a4_of_the_lessons_model():
    from scipy.optimize import least_squares

    def misfits(parts, shorts, ratios):
        rows = np.column_stack([np.ones(5), 2 * shorts.real, -2 * shorts.imag])
        right = ratios[1:] / ratios[0] * abs(1 + complex(*parts) * shorts[:, None]) ** 2
        t, x, y = np.linalg.lstsq(rows, right)[0]
        return np.append(t - 1 - x**2 - y**2, rows @ [t, x, y] - right)

    for g in everybody("calibration/your-six-port"):
        powers, shorts = g.read_kit(), -unit(-720 * g.offsets * g.f / C)
        fit = least_squares(misfits, [0, 0], args=(shorts, powers[:, [0, 2, 3]] / powers[:, [1]]))
        assert g.right(leak=complex(*fit.x))
