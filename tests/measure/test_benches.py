import hashlib

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from rfcourse import InputError
from rfcourse.measure import (
    DriveCalibration,
    DualSixPortBench,
    SeededNoise,
    SixPort,
    SixPortBench,
    dual_six_port,
)

KIT = [0, -1, 1, 1j, -1j]


def pinned(value, expected):
    assert_allclose(value, expected, rtol=0, atol=1e-12)


def test_the_generator_is_pinned_to_sha_256():
    digest = hashlib.sha256(b'["s1024",["3","0"]]:0').digest()
    pinned(SeededNoise("s1024", 3).uniform(1), int.from_bytes(digest[:8]) / 2**64)
    pinned(
        SeededNoise("s1024", "gain").uniform(5)[[0, 3, 4]],
        [0.6920072349644, 0.7883540972155, 0.1179905006036],
    )
    pinned(
        SeededNoise("s1024", 0.3 + 0.4j, 2e9).normal(3),
        [-0.5411426652058, -0.8794595951163, -2.2255998175732],
    )


def test_the_generator_has_the_right_distributions():
    draws = SeededNoise("shape").normal(20000)
    assert stats.kstest(draws, "norm").pvalue > 0.01
    assert abs(np.corrcoef(draws[::2], draws[1::2])[0, 1]) < 0.03
    assert stats.kstest(SeededNoise("shape").uniform(20000, 2, 5), "uniform", (2, 3)).pvalue > 0.01


def test_draws_repeat_and_more_of_them_keep_the_first():
    noise = SeededNoise("s1024", "probe")
    for draw in (noise.uniform, noise.normal, noise.complex_normal):
        assert_array_equal(draw(3), draw(11)[:3])
        assert draw(0).shape == (0,)
    assert np.mean(abs(noise.complex_normal(20000)) ** 2) == pytest.approx(2, rel=0.03)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: SeededNoise(["s1024", 1]), "text or a number"),
        (lambda: SeededNoise("a").uniform(-1), "count"),
        (lambda: SeededNoise("a").normal(-1), "count"),
        (lambda: SeededNoise("a").complex_normal(1.5), "count"),
        (lambda: SeededNoise("a").uniform(2, "low"), "low"),
    ],
)
def test_a_bad_draw_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_keys_ignore_type_and_rounding_but_not_meaning():
    same = [-1, -1.0, np.int64(-1), np.exp(1j * np.pi), np.exp(-1j * np.pi)]
    assert len({SeededNoise(part).uniform(1)[0] for part in same}) == 1
    different = [
        ("a", "b"),
        ("ab",),
        ("1",),
        (1,),
        (1j,),
        (1.00001,),
        ("é",),
        (2**70,),
        (2**70 + 1,),
    ]
    assert len({SeededNoise(*key).uniform(1)[0] for key in different}) == len(different)


def test_bench_readings_are_pinned():
    bench = SixPortBench.from_seed("s1024")
    pinned(bench.gamma, 0.1927688083170 + 0.6126415093030j)
    readings = [bench.read(0), bench.read_device(), bench.read_unknown_loads()[7]]
    milliwatts = [
        [0.2649183218506, 1.1399222513249, 0.3684894696617, 0.5016702188918],
        [0.2490665995024, 1.1037861211628, 0.1639989417730, 0.7919351283234],
        [0.1722222839148, 1.0319725898057, 0.6600176008246, 0.3998088711973],
    ]
    pinned(np.multiply(readings, 1e3), milliwatts)


def test_dual_bench_readings_are_pinned():
    bench = DualSixPortBench.from_seed("s1024", reciprocal=False)
    pinned(bench.s[10, 0, 1], 0.4516559219629 - 0.1225975838124j)
    readings = [
        bench.read_standards(2)[3, 2],
        bench.read_lines()[0][20, 1, 2],
        bench.read_device()[1][0, 5],
    ]
    milliwatts = [
        [0.0588198046107, 0.7354474311334, 0.6594085644578, 0.4822551754282],
        [0.0712776563463, 0.8909853326310, 0.5546649996693, 0.5732161577921],
        [0.2395164648358, 0.5671737293419, 0.8323583000573, 0.1462407417372],
    ]
    pinned(np.multiply(readings, 1e3), milliwatts)


def test_a_reading_depends_only_on_seed_load_and_repeat():
    bench = SixPortBench.from_seed("s1")
    assert_array_equal(bench.read(KIT)[3], SixPortBench.from_seed("s1").read(1j))
    assert (bench.read(1j) != bench.read(1j, repeat=1)).all()
    assert (bench.read(1j) != SixPortBench(bench.six_port, seed="s2").read(1j)).all()


def test_bench_noise_is_as_stated():
    bench = SixPortBench(SixPort.from_q_points([2j, 2, -1 - 1j]), gamma=0.5, noise=0.004)
    found = bench.six_port.measure([bench.read_device(repeat=k) for k in range(1500)])
    predicted = bench.six_port.error_ellipse(0.5, noise=0.004).rms
    assert np.sqrt(np.mean(abs(found - 0.5) ** 2)) == pytest.approx(predicted, rel=0.05)


@pytest.mark.parametrize("f", [None, [1e9, 2e9]])
@pytest.mark.parametrize("student", range(5))
def test_each_bench_needs_calibrating_and_rewards_it(student, f):
    bench = SixPortBench.from_seed(f"s{student}", f=f)
    powers, device = bench.read(KIT if f is None else [KIT]), bench.read_device()
    for found in (
        SixPort.calibrate(KIT, powers),
        SixPort.calibrate_unknown_loads(bench.read_unknown_loads(), KIT, powers),
    ):
        assert np.max(abs(found.measure(device) - bench.gamma)) < 0.01
    nominal = SixPort.from_q_points(bench.six_port.q_points)
    assert np.min(abs(nominal.measure(device, warn=False) - bench.gamma)) > 0.03


def analyze(bench):
    pair = [
        SixPort.calibrate(bench.standards, bench.read_standards(port), noise=bench.noise)
        for port in (1, 2)
    ]

    def ratios(readings):
        return [one.measure(powers) for one, powers in zip(pair, readings, strict=True)]

    device = ratios(bench.read_device())
    drive = DriveCalibration.fit(bench.lines, *ratios(bench.read_lines()))
    return dual_six_port(*device), drive.s(*device)


@pytest.mark.parametrize(("noise", "tolerance"), [(0, 1e-9), (0.001, 0.02)])
@pytest.mark.parametrize("reciprocal", [True, False])
def test_the_whole_analyzer_recovers_the_hidden_two_port(reciprocal, noise, tolerance):
    f = np.linspace(2e9, 3e9, 5)
    bench = DualSixPortBench.from_seed("s7", f=f, noise=noise, reciprocal=reciprocal)
    fit, s = analyze(bench)
    assert_allclose(s, bench.s, atol=tolerance, rtol=0)
    assert_allclose(fit.s12s21, bench.s[:, 0, 1] * bench.s[:, 1, 0], atol=tolerance, rtol=0)
    assert np.allclose(bench.s, bench.s.swapaxes(1, 2)) == reciprocal
    assert np.linalg.norm(bench.s, 2, axis=(1, 2)).max() <= 1 + 1e-12


def test_a_dual_bench_from_explicit_numbers():
    six_port, s = SixPort.from_q_points([2j, 2, -1.5 - 1j], q4=12), [[0.1, 0.02], [2j, -0.3]]
    bench = DualSixPortBench([six_port, six_port], s, 1e9, standards=KIT, noise=0)
    assert_allclose(analyze(bench)[1], [s], atol=1e-9)
    with pytest.raises(InputError, match="1 or 2"):
        bench.read_standards(0)
    with pytest.raises(InputError, match="2×2"):
        DualSixPortBench([six_port, six_port], [1, 2], 1e9)
    with pytest.raises(InputError, match="seed"):
        DualSixPortBench.from_seed(None)
