"""What sets 01 to 05 say to wrong answers, worked here without the course's own mathematics."""

import re

import numpy as np
import pytest
from numpy import angle, arccos, arctan, conj, exp, log10, pi, sqrt

from rfcourse import networks as nw
from rfcourse.geometry import Circle
from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._library import load_stock

C = 299_792_458
STUDENTS = [f"t{k}" for k in range(20)]


class Paper:
    """One student's problem: its givens as attributes, and a way to mark answers."""

    def __init__(self, key, student, version=None):
        name, id = key.split("/")
        self.variant = draw(load_stock(name).find(id, version), student)
        self.right = {name: part.data for name, part in self.variant.parts.items()}
        vars(self).update(self.variant.given)

    def mark(self, **answers):
        """The verdict on the last of `answers`."""
        stored = {name: store(self.variant.parts[name], raw) for name, raw in answers.items()}
        return judge(self.variant, stored)[[*answers][-1]]


def papers(key, version=None):
    return [Paper(key, student, version) for student in STUDENTS]


def gamma(z, z0=50):
    return (z - z0) / (z + z0)


def ohms(g, z0=50):
    return z0 * (1 + g) / (1 - g)


def swr(g):
    return (1 + abs(g)) / (1 - abs(g))


def mm(g):
    return 1e3 * C / g.f / sqrt(g.eps_r)


def through(z, z0, wavelengths):
    t = np.tan(2 * pi * wavelengths)
    return z0 * (z + 1j * z0 * t) / (z0 + 1j * z * t)


def pattern(g):
    """The peak, the dip and the dip's place, as the figure's description states them."""
    return map(float, re.findall(r"\d\.\d+", g.variant.figure[1]))


def from_pattern(g, turn):
    peak, dip, place = pattern(g)
    return -(peak - dip) / (peak + dip) * exp(turn * pi * place)


def from_chart(g):
    r, x = map(float, re.findall(r"at (\d(?:\.\d)?)", g.variant.figure[1]))
    return complex(r, x if "upper" in g.variant.figure[1] else -x)


def dip_over_peak(g):
    peak, dip, place = pattern(g)
    return -dip / peak * exp(4j * pi * place)


def one_volt(g):
    peak, _, place = pattern(g)
    return (1 - peak) * exp(4j * pi * place)


def standards_backward(g):
    read, true = np.array(g.readings), -gamma(np.array(g.resistors))
    a, b, c = np.linalg.solve(np.c_[read, np.ones(3), -read * true], true)
    return ohms((a * g.reading + b) / (c * g.reading + 1))


def wave_as_volts(a, z, z0):
    return a * (1 + gamma(z, z0)), a * (1 - gamma(z, z0)) / z0


def one_over_b(z, z0):
    total = sqrt((1 / z).real / z0 - (1 / z).real ** 2)
    return total - (1 / z).imag, 1 / total


def g_from_r(z, z0):
    g = z0 / z.real
    return ((g * (1 - g)) ** 0.5 - (z0 / z).imag) / z0, z0 * (1 / g - 1) ** 0.5


def stub(g, turn=1, sign=1):
    m, phi = abs(gamma(g.z_load)), angle(gamma(g.z_load))
    distance = turn * (phi + arccos(-m)) / (4 * pi) % 0.5
    length = sign * arctan(-2 * m / sqrt(1 - m**2)) / (2 * pi) % 0.5
    return {"distance": distance * mm(g), "length": length * mm(g)}


def quarter_wave(g, line, source):
    echo = gamma(g.z_load, line)
    return {"wavelengths": angle(-echo) / (4 * pi) % 0.5, "z1": sqrt(source * line / swr(echo))}


def series_cut(g, turn, sign):
    echo = gamma(g.z_load, g.z0)
    there = abs(echo) * exp(-1j * arccos(abs(echo)))
    distance = turn * angle(echo / there) / (4 * pi) % 0.5
    return {"wavelengths": distance, "reactance": -sign * ohms(there, g.z0).imag}


def undo_wrongly(z_in, z0, wavelengths, loss_db):
    return ohms(gamma(z_in, z0) * exp(2j * pi * wavelengths) * 10 ** (loss_db / 20), z0)


def blaschke(g, pole):
    return {"a": 2, "b": -2 * g.point, "c": 2, "d": -2 * pole}


WRONG = {
    "waves/cable-delay": [
        ("round-trip", lambda g: mm(g) * g.lag_deg / 720),
        ("free-space-wavelength+round-trip", lambda g: 1e3 * C / g.f * g.lag_deg / 720),
        ("faster", lambda g: 1e3 * C * sqrt(g.eps_r) / g.f * g.lag_deg / 360),
    ],
    "waves/power-to-volts:a": [
        ("peak-for-rms+milliwatts", lambda g: sqrt(10 ** (g.power_dbm / 10))),
        ("stopped-at-power", lambda g: 10 ** (g.power_dbm / 10 - 3)),
    ],
    "waves/power-to-volts:voltage": [("z0-without-root", lambda g: g.z0 * g.right["a"])],
    "waves/wattmeter": [("gamma-times-z0", lambda g: 50 * sqrt(g.p_reflected / g.p_incident))],
    "waves/load-current": [("in-proportion", lambda g: g.z0 * g.ratio)],
    "waves/back-to-volts": [
        ("a-as-volts", lambda g: wave_as_volts),
        (
            "fails-at-short",
            lambda g: lambda a, z, z0: (v := z0**0.5 * a * (1 + gamma(z, z0)), v / z),
        ),
    ],
    "waves/up-the-mast:back_dbm": [
        ("one-way+10-log", lambda g: g.power_dbm - g.loss_db + 10 * log10(abs(gamma(g.z_load)))),
        ("no-cable", lambda g: g.power_dbm + 20 * log10(abs(gamma(g.z_load)))),
    ],
    "waves/design-a-coax": [("no-root", lambda g: (5 / exp(g.z0 * g.eps_r / 60), 5))],
    "reflection/load-reflection": [
        ("size-of-z", lambda g: gamma(abs(g.z_load), g.z0)),
        ("transmission", lambda g: 2 * g.z_load / (g.z_load + g.z0)),
    ],
    "reflection/along-the-line:gamma_in": [
        ("wrong-way+one-way", lambda g: g.gamma_load * exp(2j * pi * g.wavelengths)),
        ("degrees-for-radians", lambda g: g.gamma_load * exp(-720j * g.wavelengths)),
    ],
    "reflection/along-the-line:return_loss_db": [
        ("10-log+loss-sign", lambda g: 10 * log10(abs(g.gamma_load))),
    ],
    "reflection/cable-as-a-part": [
        ("cot-for-tan", lambda g: mm(g) * arctan(1 / (100 * pi * g.f * g.capacitance)) / (2 * pi)),
        ("static-capacitance", lambda g: g.capacitance * 50 * mm(g) * g.f),
    ],
    "reflection/read-the-pattern": [
        ("one-way", lambda g: from_pattern(g, 2j)),
        ("dip-over-peak", dip_over_peak),
        ("one-volt", one_volt),
        ("wrong-way+one-way", lambda g: from_pattern(g, -2j)),
    ],
    "reflection/find-a-resistance:resistance": [("size-of-z", lambda g: abs(g.z_load))],
    "reflection/flattering-cable": [
        ("loss-on-vswr", lambda g: g.vswr * 10 ** (g.loss_db / 10)),
        ("one-way+wrong-way", lambda g: swr(gamma(g.vswr, 1) * 10 ** (-g.loss_db / 20))),
    ],
    "reflection/remove-the-cable": [("one-way+loss-once", lambda g: undo_wrongly)],
    "mobius/pole-and-back:z": [("one-over", lambda g: (g.c * g.w + g.d) / (g.a * g.w + g.b))],
    "mobius/find-the-center": [
        ("pole-sign", lambda g: g.center + g.radius**2 / conj(g.d - g.center)),
    ],
    "mobius/image-of-a-disc:radius": [
        ("no-root", lambda g: abs((ohms(g.image_center, 1) - g.center) * (1 + g.center))),
    ],
    "mobius/three-resistors": [("gamma-sign", standards_backward)],
    "mobius/endless-ladder": [("smooth-line", lambda g: sqrt(g.z_series / g.y_shunt))],
    "mobius/design-a-map": [
        ("no-conjugate", lambda g: blaschke(g, g.center + g.radius**2 / (g.point - g.center))),
        ("wrong-pole", lambda g: blaschke(g, 1 / conj(g.point))),
    ],
    "smith-chart/read-the-chart:z_load": [("conjugate", lambda g: g.z0 * conj(from_chart(g)))],
    "smith-chart/read-the-chart:vswr": [
        ("one-over-r", lambda g: 1 / from_chart(g).real),
    ],
    "smith-chart/place-an-admittance": [
        ("part-by-part", lambda g: 1 / g.y_load.real + 1 / (1j * g.y_load.imag)),
    ],
    "smith-chart/admittance-circles:susceptance": [
        ("through-the-open", lambda g: (1 - 1j / g.b, 1 / abs(g.b))),
    ],
    "smith-chart/up-the-mast": [
        ("gamma-sign", lambda g: 2500 / through(g.z_in, 50, -1000 * g.length / mm(g))),
        ("wrong-way+one-way", lambda g: through(g.z_in, 50, 500 * g.length / mm(g))),
    ],
    "smith-chart/reactance-budget": [("added-to-r", lambda g: g.vswr * g.z0 - g.r_load)],
    "smith-chart/reach-the-center": [("wrong-way+sign", lambda g: series_cut(g, -1, -1))],
    "smith-chart/unmarked-line:z0": [("mean", lambda g: (g.z_load + g.z_in).real / 2)],
    "matching/one-part:value": [
        ("other-formula", lambda g: 1 / (2 * pi * g.f) ** 2 / g.right["value"]),
    ],
    "matching/shunt-first": [("x-from-b", lambda g: one_over_b), ("g-from-r", lambda g: g_from_r)],
    "matching/transformer": [
        ("fifty-ohm-chart", lambda g: quarter_wave(g, 50, 50)),
        ("matched-to-cable", lambda g: quarter_wave(g, g.z_cable, g.z_cable)),
    ],
    "matching/cut-a-stub": [("wrong-way+stub-sign", lambda g: stub(g, -1, -1))],
    "matching/wide-band": [
        ("narrow", lambda g: nw.match_l_section(g.r_load, g.f)[0]),
        ("not-quarter-waves", lambda g: [nw.Line(0.5, f0=g.f, z0=z) for z in (90, 60)]),
    ],
}


@pytest.mark.parametrize(
    ("where", "mistake", "work"),
    [pytest.param(at, name, work, id=f"{at}-{name}") for at in WRONG for name, work in WRONG[at]],
)
def test_a_wrong_answer_is_named(where, mistake, work):
    key, _, part = where.partition(":")
    named = [g.mark(**{part or "answer": work(g)}).mistake for g in papers(key)]
    # For some numbers one slip gives what another does, or the answer itself.
    assert named.count(mistake) >= 0.7 * len(named), named


def other_extreme(g):
    ratio = swr(gamma(g.z_load))
    plane = (g.right["plane"]["wavelengths"] + 0.25) % 0.5
    return {"plane": plane, "resistance": 50 / ratio if g.larger else 50 * ratio}


def other_part(g):
    if g.right["part"].startswith("series"):
        return {"part": "shunt L", "value": 1 / (2 * pi * g.f * abs((1 / g.z_load).imag))}
    return {"part": "series C", "value": 1 / (2 * pi * g.f * abs(g.z_load.imag))}


def other_side(g):
    inside = g.right["side"] == "inside"
    return {"radius": 5 if inside else 0.1, "side": "outside" if inside else "inside"}


def small_disc(step):
    return lambda g: {
        "radius": abs(step),
        "image_radius": abs(gamma(g.center + step, 1) - g.image_center),
    }


def true_image(g):
    rim = gamma(g.center + 0.1 * exp(2j * pi * np.arange(360) / 360), 1)
    return {"radius": 0.1, "image_radius": np.ptp(rim.real) / 2}


def rest_comes_back(g):
    half = g.power_dbm - g.loss_db - 10 * log10(2)
    return {"kept_dbm": half, "back_dbm": half - g.loss_db}


@pytest.mark.parametrize(
    ("key", "work"),
    [
        ("waves/power-to-volts", lambda g: {"a": 30, "voltage": 30 * sqrt(g.z0)}),
        ("reflection/along-the-line", lambda g: {"gamma_in": 0.1j, "return_loss_db": 20}),
        ("reflection/find-a-resistance", other_extreme),
        ("waves/up-the-mast", rest_comes_back),
        *(("mobius/image-of-a-disc", small_disc(step)) for step in (0.1, -0.1, 0.1j, -0.1j)),
        ("mobius/image-of-a-disc", true_image),
        ("mobius/image-of-a-disc", other_side),
        ("smith-chart/read-the-chart", lambda g: {"z_load": 12 * g.z0, "vswr": 12}),
        ("smith-chart/unmarked-line", lambda g: {"z0": 5, "vswr": swr(gamma(g.z_load, 5))}),
        ("smith-chart/unmarked-line", lambda g: {"z0": 5, "vswr": swr(gamma(g.z_in, 5))}),
        ("matching/one-part", other_part),
    ],
)
def test_a_part_follows_from_a_wrong_one(key, work):
    assert all(g.mark(**work(g)).followed for g in papers(key))


@pytest.mark.parametrize("version", [1, 2])
def test_a_part_s_value_may_carry_its_unit(version):
    for g in papers("matching/one-part", version):
        unit, scale = ("nH", 1e9) if g.right["part"].endswith("L") else ("pF", 1e12)
        assert g.mark(value=f"{g.right['value'] * scale:.4g} {unit}").status == "correct"
        bare = g.mark(value=g.right["value"] * scale).reply
        assert re.findall("nH|pF", bare) == re.findall("nH|pF", str(g.variant.steps[-1])) == [unit]


def test_one_part_of_any_kind_matches_and_is_held_to_one_percent():
    kinds = set()
    for g in papers("matching/one-part"):
        part, value = g.right["part"], g.right["value"]
        z = (2j * pi * g.f * value) ** (1 if part.endswith("L") else -1)
        whole = g.z_load + z if part.startswith("series") else 1 / (1 / g.z_load + 1 / z)
        assert whole == pytest.approx(50, abs=0.2)
        assert [g.mark(value=value * k).status for k in (1.009, 1.011)] == ["correct", "wrong"]
        kinds.add(part)
    assert len(kinds) == 4


def test_no_tiny_capacitor_follows_under_the_first_version_s_wide_tolerance():
    for g in papers("matching/one-part", 1):
        assert not g.mark(part="series C", value=1e-15).followed


def test_the_figures_are_answered_from_their_descriptions_and_not_from_the_givens():
    for g in papers("reflection/read-the-pattern"):
        assert not g.variant.given
        assert g.mark(answer=from_pattern(g, 4j)).status == "correct"
    for g in papers("smith-chart/read-the-chart"):
        z = from_chart(g)
        assert [*g.variant.given] == ["z0"]
        assert g.right == pytest.approx({"z_load": z * g.z0, "vswr": swr(gamma(z, 1))})


def test_no_shortcut_reads_a_figure():
    for g in papers("reflection/read-the-pattern"):
        assert {g.mark(answer=work(g)).status for work in (dip_over_peak, one_volt)} == {"wrong"}
    for g in papers("smith-chart/read-the-chart"):
        r = from_chart(g).real
        assert g.mark(vswr=max(r, 1 / r)).status == "wrong"


def test_a_load_one_grid_line_off_is_told_to_count_the_lines():
    named = []
    for g in papers("smith-chart/read-the-chart"):
        z = from_chart(g)
        step = 0.2 if max(z.real, abs(z.imag)) > 1 else 0.1
        verdicts = [g.mark(z_load=g.z0 * (z + step * way)) for way in (1, -1, 1j, -1j)]
        named += [verdict.mistake for verdict in verdicts if verdict.status == "wrong"]
    assert all(named)
    assert named.count("grid-line") > 0.8 * len(named)


def test_the_disc_s_rim_goes_to_the_circle_given():
    for g in papers("mobius/image-of-a-disc"):
        rim = gamma(Circle(g.center, g.right["radius"]).points(12), 1)
        assert abs(rim - g.image_center) == pytest.approx(g.right["image_radius"], rel=2e-3)
        inside = abs(gamma(g.center, 1) - g.image_center) < g.right["image_radius"]
        assert g.right["side"] == ("inside" if inside else "outside")


def test_the_transformer_matches_through_its_cable_and_the_library_s_does_not():
    for g in papers("matching/transformer"):
        design = g.right["answer"]
        at_dip = through(g.z_load, g.z_cable, design["wavelengths"])
        assert design["z1"] ** 2 / at_dip == pytest.approx(50)
        for z0 in (50, g.z_cable):
            for line, quarter in nw.match_quarter_wave(g.z_load, 1e9, z0):
                assert g.mark(answer=(line.wavelengths, quarter.z0)).status == "wrong"


def test_two_steps_cover_the_band_from_above_and_from_below():
    class_ = papers("matching/wide-band")
    assert {g.r_load > 50 for g in class_} == {True, False}
    for g in class_:
        z = g.r_load
        for line in g.right["answer"]:
            z = through(z, line.z0, np.linspace(g.f_low, g.f_high, 30) / g.f / 4)
        assert abs(gamma(z)).max() < 0.1


def test_one_broad_taper_serves_few_of_a_class():
    taper = [nw.Line(0.25, f0=4.6e9, z0=z) for z in (274, 166, 91, 58.5)]
    old, new = (
        sum(g.mark(answer=taper).status == "correct" for g in papers("matching/wide-band", version))
        for version in (1, 2)
    )
    assert new <= len(STUDENTS) / 10 < old


@pytest.mark.parametrize("name", ["waves", "reflection", "mobius", "smith-chart", "matching"])
def test_a_printed_question_has_no_python(name):
    for definition in load_stock(name).versions:
        variant = draw(definition, "t0")
        if not (variant.explorer or variant.bench or "Write `" in str(variant.prompt[0])):
            words = " ".join(map(str, variant.paper_prompt))
            assert not re.search(r"p\.given|networks|explorer|`Circle`|e-9", words)
