"""Set 22: the physics by other routes, and what a student is told about a wrong answer."""

import numpy as np
import pytest
import skrf
from numpy import exp, pi
from pytest import approx
from skrf.calibration import OnePort

from rfcourse import InputError, measure, networks
from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._library import load_stock
from rfcourse.homework._lint import STUDENTS


def variants(id, count=6):
    [definition] = [d for d in load_stock("analyzer").current if d.id == id]
    return [draw(definition, student) for student in STUDENTS[:count]]


def verdicts(variant, **answers):
    stored = {name: store(variant.parts[name], raw) for name, raw in answers.items()}
    return judge(variant, stored)


def passes(variant, **answers):
    return all(verdicts(variant, **answers)[name].status == "correct" for name in answers)


def told(variant, **answers):
    """The reply to the last of the answers, which must be wrong."""
    verdict = verdicts(variant, **answers)[list(answers)[-1]]
    assert verdict.status != "correct"
    return verdict.reply


def carried(variant, **answers):
    """Whether the last answer is wrong, but right for the earlier ones."""
    return verdicts(variant, **answers)[list(answers)[-1]].followed


def only(variant, value):
    [name] = variant.parts
    return {name: value}


def medium(f):
    """With γ = jω, a meter of it is a second of delay."""
    return skrf.media.DefinedGammaZ0(skrf.Frequency.from_f([f], unit="Hz"), gamma=[2j * pi * f])


def scikit_rf_calibration(short, open, load):
    m = medium(1e9)
    return OnePort([m.load(x) for x in (short, open, load)], [m.short(), m.open(), m.match()])


def test_four_readings():
    for v in variants("four-readings"):
        g = v.given
        calibration = scikit_rf_calibration(g["short"], g["open"], g["load"])
        gamma = calibration.apply_cal(medium(1e9).load(g["antenna"])).s.item()
        e11, t = (
            calibration.coefs[name].item() for name in ("source match", "reflection tracking")
        )
        assert passes(v, source_match=e11, tracking=t, gamma=gamma)
        assert "exchanged" in told(v, source_match=-e11)
        m = g["antenna"] - g["load"]
        assert "leaves out the source match" in told(v, gamma=m / t)
        assert carried(v, source_match=-e11, tracking=t, gamma=m / (t - e11 * m))


def test_the_real_open():
    for v in variants("real-open"):
        g, m = v.given, medium(v.given["f"])
        open = m.line(g["delay"], unit="m") ** m.capacitor(g["capacitance"]) ** m.short()
        short = m.line(v.parts["short_delay"].reference, unit="m") ** m.short()
        assert passes(v, angle_deg=open.s_deg.item())
        assert short.s == approx(-open.s)
        offset_deg = -720 * g["f"] * g["delay"]
        assert "offset alone" in told(v, angle_deg=offset_deg)
        assert "once" in told(v, angle_deg=open.s_deg.item() - offset_deg / 2)
        assert carried(v, angle_deg=offset_deg, short_delay=g["delay"] * 1e12)


def test_the_wrong_load():
    for v in variants("wrong-load"):
        g, z = v.given, v.parts["z"].reference
        calibration = scikit_rf_calibration(-1, 1, (g["r_load"] - 50) / (g["r_load"] + 50))
        antenna = medium(1e9).load((z - 50) / (z + 50))
        assert calibration.apply_cal(antenna).z.item() == approx(g["z_shown"])
        assert passes(v, vswr=antenna.s_vswr.item())
        wrong = g["z_shown"] * 50 / g["r_load"]
        assert "wrong way" in told(v, z=wrong)
        assert carried(v, z=wrong, vswr=networks.vswr(networks.z_to_gamma(wrong, 50)))


def test_the_bare_pads():
    for v in variants("bare-pads"):
        g, m, delay = v.given, medium(v.given["f"]), v.parts["delay"].reference
        part = (m.line(delay, unit="m").inv ** m.load(g["reading"])).s.item()
        assert passes(v, gamma=part)
        for misread in (0.98 * delay, 1.02 * delay):
            turned = g["reading"] * exp(4j * pi * g["f"] * misread)
            assert passes(v, delay=misread * 1e12, gamma=turned)
        assert "twice the delay" in told(v, delay=2e12 * delay)
        assert "second trace" in told(v, gamma=g["reading"] ** 2 / part)
        assert carried(v, delay=2e12 * delay, gamma=part**2 / g["reading"])


def test_the_launch():
    for v in variants("launch"):
        g, m = v.given, medium(v.given["f"])
        shunt, line = m.shunt_capacitor(g["capacitance"]), m.line(g["delay"], unit="m")

        def behind(fixture, m=m, v=v):
            return only(v, (fixture.inv ** m.load(v.given["reading"])).z.item())

        assert passes(v, **behind(shunt**line))
        assert "trace off first" in told(v, **behind(line**shunt))
        assert "hardly takes off" in told(v, **behind(line))


def test_turning_round_agrees_with_the_calibration():
    for v in variants("turned-round"):
        g = v.given

        def sweep(s11, s21=0):
            return networks.to_network([[s11, 0], [s21, 0]], [1e9])

        calibration = measure.calibrate_one_path(
            short=sweep(-1), open=sweep(1), load=sweep(0), thru=sweep(g["load_match"], 1)
        )
        s = calibration.correct(sweep(g["gamma_f"], g["t_f"]), sweep(g["gamma_r"], g["t_r"])).s[0]
        assert passes(v, s11=s[0, 0], s21=s[1, 0])
        assert networks.input_reflection(s, g["load_match"]) == approx(g["gamma_f"])
        assert np.linalg.norm(s, 2) < 1
        assert "forward reading" in told(v, s11=g["gamma_f"])
        echo = g["load_match"] * g["t_f"] * g["t_r"]
        assert "denominator" in told(v, s11=g["gamma_f"] - echo)


def test_the_trl_lines_judge_agrees_with_a_sweep():
    for v in variants("trl-line", 4):
        g, seen = v.given, set()
        f = np.linspace(g["f_low"], g["f_high"], 2001)
        [best] = [part.reference - g["thru"] for part in v.parts.values()]
        for extra in best * np.array([0.5, 0.9, 0.99, 1, 1.002, 1.05, 2, 3, 5]):
            sines = abs(np.sin(2 * pi * f * extra * np.sqrt(g["eps_eff"]) / 299_792_458))
            good = sines.min() >= np.sin(np.radians(g["margin_deg"]))
            assert passes(v, **only(v, 1e3 * (g["thru"] + extra))) == good
            seen.add(good)
        assert seen == {True, False}
        assert "thru had no length" in told(v, **only(v, 1e3 * best))
        assert "meters" in told(v, **only(v, g["thru"] + best))


def test_port_2s_directivity_is_the_planted_one():
    [v] = variants("other-port", 1)

    def by_eigenvectors(thru, line, way=-1):
        thru, line = (skrf.network.s2t(np.array(s)[None, ::way, ::way])[0] for s in (thru, line))
        top, bottom = np.linalg.eig(line @ np.linalg.inv(thru))[1]
        return min(top / bottom, key=abs)

    x, y = [[0.1, 0.9], [0.9, 0.2j]], [[0.05, 0.8j], [0.8j, -0.07 + 0.02j]]
    line = networks.cascade(x, networks.line_section(50, wavelengths=0.3), y)
    assert by_eigenvectors(networks.cascade(x, y), line) == approx(y[1][1])
    assert passes(v, **only(v, by_eigenvectors))
    assert "port 1's" in told(v, **only(v, lambda thru, line: by_eigenvectors(thru, line, 1)))


def at_the_bench(v, **changes):
    described = {name: value for name, value in v.given.items() if name != "z0"} | changes
    read = v.bench["read"]
    calibration = measure.calibrate_one_port(
        **{name: read(name) for name in ("short", "open", "load")},
        kit=measure.CalibrationKit(**described),
    )
    bare, board = (calibration.correct_arrays(read(name)) for name in ("bare board", "board"))
    omega, gamma = 2 * pi * bare.f, (board.s / bare.s)[:, 0, 0]
    delay = np.median(-np.unwrap(np.angle(bare.s[:, 0, 0])) / omega) / 2
    z = 50 * (1 + gamma) / (1 - gamma)
    return {
        "delay": 1e12 * delay,
        "resistance": z.real[:3].mean(),
        "inductance": 1e9 * np.median(z.imag / omega),
    }


@pytest.mark.slow
def test_the_bench_needs_the_kit_and_forgives_the_noise():
    for v in variants("own-analyzer", 60):
        assert passes(v, **at_the_bench(v))
        ideal = at_the_bench(v, short_delay=0, open_delay=0, open_capacitance=0, load_resistance=50)
        assert "both delays" in told(v, delay=ideal["delay"])
        assert "50 Ω" in told(v, resistance=at_the_bench(v, load_resistance=50)["resistance"])


def test_the_bench_repeats_itself_and_names_what_can_be_connected():
    [v] = variants("own-analyzer", 1)
    read = v.bench["read"]
    first = read("board")
    readings = first.s.copy()
    first.f[:], first.s[:] = 0, 0
    assert read("board").s == approx(readings) and read("board").f[-1] == 2e9
    with pytest.raises(InputError, match="'bare board'"):
        read("thru")
