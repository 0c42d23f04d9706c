import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from scipy.optimize import least_squares

import rfcourse
from rfcourse import InputError, InputWarning
from rfcourse.measure import deschamps, fit_two_port, short_reflection

TRUTH = (0.2 + 0.1j, 0.15 + 0.25j, 0.2 - 0.48j)
EIGHT = -np.exp(-2j * np.pi * np.arange(8) / 8)
NOISY = [
    0.123 + 0.5372j,
    0.3803 + 0.4673j,
    0.562 + 0.3034j,
    0.6562 + 0.0419j,
    0.5758 - 0.3613j,
    -0.0048 - 0.5921j,
    -0.4705 - 0.0367j,
    -0.2101 + 0.4434j,
]
inside = st.complex_numbers(max_magnitude=0.9)
products = st.complex_numbers(min_magnitude=0.01, max_magnitude=1)


def seen(load, truth=TRUTH):
    s11, s22, product = truth
    return s11 + product * load / (1 - s22 * load)


def terms(result):
    return np.stack([result.s11, result.s22, result.s12s21], axis=-1)


def scatter(shape, rms):
    return np.random.default_rng(4).normal(size=(*shape, 2)) @ [1, 1j] * rms / np.sqrt(2)


def test_short_agrees_with_a_lossy_line():
    f = skrf.Frequency(10, 10, 1, "GHz")
    medium = skrf.media.DefinedGammaZ0(f, gamma=3 / 8.685889638 + 2j * np.pi / 0.04)
    expected = (medium.line(0.013, "m") ** medium.load(-0.9)).s.item()
    assert short_reflection(0.013, 0.04, gamma=-0.9, loss_db_per_m=3) == pytest.approx(expected)
    assert short_reflection(np.arange(8) * 0.0025, 0.04) == pytest.approx(EIGHT)


def test_short_over_a_sweep():
    wavelength = np.array([0.04, 0.08])
    assert short_reflection([0, 0.01, 0.02], wavelength[:, None])[1] == pytest.approx([-1, 1j, 1])
    with pytest.raises(InputError, match="For a sweep"):
        short_reflection([0, 0.01, 0.02], wavelength)


def test_linear_fit_of_noisy_readings():
    fit = fit_two_port(EIGHT, NOISY)
    expected = [
        0.20126531948 + 0.10103955792j,
        0.14859591053 + 0.25441319438j,
        0.19959675955 - 0.48107034784j,
    ]
    assert terms(fit) == pytest.approx(expected, abs=1e-9)
    assert type(fit.s11) is complex
    assert fit.residuals == pytest.approx(NOISY - seen(EIGHT, expected), abs=1e-9)


@given(inside, inside, products, st.booleans())
def test_fit_recovers_a_planted_two_port(s11, s22, product, refine):
    load = np.array([-1, 0.9j, 0, 0.3 - 0.5j])
    fit = fit_two_port(load, seen(load, (s11, s22, product)), refine=refine)
    assert terms(fit) == pytest.approx([s11, s22, product], abs=1e-9)


def test_refinement_finds_the_minimum_that_scipy_does():
    readings = seen(EIGHT, (0.1, 0.8j, 0.3)) + scatter((8,), 0.03)
    best = least_squares(
        lambda x: (seen(EIGHT, x.view(complex)) - readings).view(float),
        np.array([0.1, 0.8j, 0.3]).view(float),
        xtol=1e-14,
        ftol=1e-14,
    ).x.view(complex)
    assert terms(fit_two_port(EIGHT, readings, refine=True)) == pytest.approx(best, abs=1e-7)
    assert abs(terms(fit_two_port(EIGHT, readings)) - best).max() > 1e-3


@pytest.mark.parametrize("refine", [False, True])
def test_uncertainties_predict_the_scatter(refine):
    truth = (0.1, 0.8j, 0.55**2)
    fit = fit_two_port(EIGHT, seen(EIGHT, truth) + scatter((3000, 8), 0.003), refine=refine)
    errors = terms(fit) - truth
    actual = errors.T @ errors.conj() / len(errors)
    assert abs(fit.covariance.mean(axis=0) - actual).max() < 0.06 * abs(actual).max()
    assert (fit.uncertainty**2).mean(axis=0) == pytest.approx(actual.diagonal().real, rel=0.08)
    assert np.sqrt((fit.noise**2).mean()) == pytest.approx(0.003, rel=0.02)


def test_three_readings_have_error_bars_only_with_a_given_noise():
    load = np.array([-1, 0, 1])
    assert fit_two_port(load, seen(load)).uncertainty is None
    # The matched load reads S11 directly.
    assert fit_two_port(load, seen(load), noise=0.01).uncertainty[0] == pytest.approx(0.01)


def test_the_sign_of_s21_comes_from_outside():
    fit = fit_two_port(EIGHT, seen(EIGHT))
    s21 = 0.6 - 0.4j
    assert fit.reciprocal_s() == pytest.approx(np.array([[TRUTH[0], s21], [s21, TRUTH[1]]]))
    assert fit.reciprocal_s(s21_phase_deg=120)[1, 0] == pytest.approx(-s21)


def test_measured_offset_shorts_agree_with_scikit_rf(shared):
    folder = shared / "files" / "offset_shorts"
    ideals, measured = (
        [rfcourse.load(folder / f"tier2_{kind}_ds{n}.s1p") for n in range(1, 6)]
        for kind in ("ideal", "measured")
    )
    coefs = skrf.calibration.OnePort(measured=measured, ideals=ideals).coefs
    expected = [coefs[name] for name in ("directivity", "source match", "reflection tracking")]
    fit = fit_two_port(ideals, measured)
    assert fit.s11.shape == (401,)
    assert abs(terms(fit) - np.transpose(expected)).max() < 1e-9
    refined = fit_two_port(ideals, measured, refine=True)
    assert (np.linalg.norm(refined.residuals, axis=1) < np.linalg.norm(fit.residuals, axis=1)).all()
    with pytest.raises(InputError, match="different sweeps"):
        fit_two_port([one[1:] for one in ideals], [one[:-1] for one in measured])


@pytest.mark.parametrize("method", [fit_two_port, deschamps])
@pytest.mark.parametrize("positions", [[0, 0.01], [0, 0.02, 0.04, 0.06], [0, 0.01, 0.02, 0.03]])
def test_fewer_than_three_distinct_loads_are_refused(method, positions):
    load = short_reflection(positions, 0.04)
    with pytest.raises(InputError, match="three distinct loads"):
        method(load, seen(load) + scatter(load.shape, 0.01))


@pytest.mark.parametrize(
    ("load", "readings", "cause"),
    [
        (EIGHT, np.full(8, 0.3), "port 2 cannot be seen"),
        (EIGHT, NOISY[:7], "one reading for each load"),
        (EIGHT, [np.nan, *NOISY[1:]], "NaN"),
        (EIGHT, 1 / EIGHT, "do not fix a two-port"),
        ([[-1, 0, 1], [-1, 1, 1]], NOISY[:3], "index 1 of the sweep"),
    ],
)
def test_useless_readings_are_refused(load, readings, cause):
    with pytest.raises(InputError, match=cause):
        fit_two_port(load, readings)


def test_nearly_equal_loads_warn():
    load = short_reflection([0, 0.01, 0.020001], 0.04)
    with pytest.warns(InputWarning, match="nearly coincide"):
        fit_two_port(load, seen(load))


@given(inside, inside, products, st.floats(0.3, 1), st.permutations(range(8)))
def test_deschamps_recovers_a_planted_two_port(s11, s22, product, magnitude, order):
    load = magnitude * np.exp(0.3j) * EIGHT[order]
    result = deschamps(load, seen(load, (s11, s22, product)))
    assert terms(result) == pytest.approx([s11, s22, product], abs=1e-8)


def test_the_drawing_constructs_s11():
    def off_line(point, segment):
        return abs(((point - segment[0]) / (segment[1] - segment[0])).imag)

    result = deschamps(EIGHT, seen(EIGHT))
    center, radius = result.circle.center, result.circle.radius
    assert result.chords.shape == (4, 2)
    assert max(off_line(result.crossing, chord) for chord in result.chords) < 1e-12
    assert abs(result.crossing - TRUTH[0]) > 0.1
    assert abs(result.guides[:, 1] - center) == pytest.approx([radius] * 3)
    sides = np.diff(result.guides[:2]).ravel() / (result.crossing - center)
    assert sides.real == pytest.approx([0, 0])
    assert off_line(TRUTH[0], result.guides[2]) < 1e-12
    assert off_line(TRUTH[0], [center, result.crossing]) < 1e-12


def test_deschamps_tolerates_noise():
    assert terms(deschamps(EIGHT, NOISY)) == pytest.approx(TRUTH, abs=0.01)


@pytest.mark.parametrize(
    ("load", "readings", "cause"),
    [
        (EIGHT[:5], seen(EIGHT[:5]), "two different pairs"),
        (EIGHT * np.linspace(1, 0.8, 8), NOISY, "one magnitude"),
        (EIGHT.conj(), NOISY, "opposite way"),
        (EIGHT, seen(EIGHT, (0, 1.5, 1)), "opposite way"),
        (EIGHT, np.full(8, 0.3), "do not cross"),
        (EIGHT, [NOISY, NOISY], "one frequency"),
    ],
)
def test_deschamps_says_why_it_cannot_draw(load, readings, cause):
    with pytest.raises(InputError, match=cause):
        deschamps(load, readings)


@pytest.mark.parametrize("count", [4, 8])
def test_deschamps_takes_shorts_set_by_hand_to_a_tenth_of_a_millimeter(count):
    random = np.random.default_rng(count)
    for start in random.uniform(0, 20, 50):
        x = (
            start + np.arange(count) * 39.7 / 2 / count + random.uniform(-0.05, 0.05, count)
        ).round(1)
        load = short_reflection(x, 39.7)
        found = deschamps(load, seen(load))
        assert len(found.chords) == count // 2
        assert terms(found) == pytest.approx(TRUTH, abs=0.02)


def test_a_rough_pair_hardly_moves_the_crossing_of_two_exact_ones():
    load = np.array([1, -1, 1j, -1j, np.exp(0.8j), -np.exp(0.865j)])
    found = deschamps(load, seen(load))
    assert len(found.chords) == 3
    assert terms(found) == pytest.approx(TRUTH, abs=3e-4)


def test_rough_pairs_whose_chords_are_nearly_parallel_are_refused():
    load = np.array([1, -np.exp(0.06j), np.exp(0.2j), -np.exp(0.14j)])
    with pytest.raises(InputError, match="two different pairs"):
        deschamps(load, seen(load))
