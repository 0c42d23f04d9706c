"""Sets 06 to 10: the physics by other routes, and what a student is told about a wrong answer."""

import re

import numpy as np
import pytest
import skrf
from numpy import conj, exp, log10, pi, sqrt

from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._lazy import best_guess
from rfcourse.homework._library import load_stock
from rfcourse.homework._lint import STUDENTS

SETS = ("s-matrix", "connecting", "two-port-map", "sliding-short", "image-parameters")
C0 = 299_792_458


def variants(id, count=12, seed=""):
    [definition] = [d for name in SETS for d in load_stock(name).current if d.id == id]
    return [draw(definition, student, seed=seed) for student in STUDENTS[:count]]


def verdicts(variant, follow_through=False, **answers):
    stored = {name: store(variant.parts[name], raw) for name, raw in answers.items()}
    return judge(variant, stored, follow_through=follow_through)


def passes(variant, **answers):
    return all(verdicts(variant, **answers)[name].status == "correct" for name in answers)


def numbers_in(text):
    return [float(x) for x in re.findall(r"-?\d+\.?\d*", re.sub(r"− ?j?", "-", text))]


def seen(s, load):
    return s[0][0] + s[0][1] * s[1][0] * load / (1 - s[1][1] * load)


def by_chords(center, radius, crossing):
    """The lesson's ruler construction: join the ends of two opposite perpendiculars."""
    out = abs(crossing - center) / radius
    size = np.interp(0, [-1, sqrt(1 - out**2)], [0, out])
    return {"s11": center + (crossing - center) * size / out, "s22_magnitude": size}


def test_the_impedance_across_the_line_gives_the_measured_transmission():
    for v in variants("across-the-line"):
        z, z0 = v.parts["z"].reference, v.given["z0"]
        s = skrf.network.a2s(np.array([[[1, 0], [1 / z, 1]]]), z0)[0]
        assert s[:, 0] == pytest.approx([v.parts["s11"].reference, v.given["s21"]])


def test_the_passive_filter_renormalizes_to_its_data_sheet():
    for v in variants("new-reference", 50):
        g = v.given
        s = np.array([[v.parts["s11"].reference, g["s21"]], [g["s21"], g["s22"]]])
        new = skrf.network.renormalize_s(s[None], 50, g["z_new"])[0]
        assert new[0, 0] == pytest.approx(g["s11_new"])
        load = (g["z_new"] - 50) / (g["z_new"] + 50)
        assert v.parts["gamma_in"].reference == pytest.approx(seen(s, load))
        assert np.linalg.norm(s, 2) < 1


def test_the_antenna_traces_the_stated_circle():
    for v in variants("load-circle"):
        readings = seen(v.given["s"], v.parts["size"].reference * exp(1j * np.arange(7)))
        assert abs(readings - v.parts["center"].reference) == pytest.approx(v.given["radius"])


def test_the_mount_is_found_by_linear_equations():
    for v in variants("bolometer-mount"):
        loads = np.array([-1, 0, 1])
        read = np.array([v.given[f"gamma_{name}"] for name in ("short", "match", "open")])
        s11, s22, delta = np.linalg.solve(np.c_[np.ones(3), loads * read, -loads], read)
        assert passes(v, s22=s22, s21_size=sqrt(abs(s11 * s22 - delta)))


def test_the_ripple_is_answered_from_the_figures_description():
    for v in variants("ripple", 50):
        _, *peaks, trough = numbers_in(v.figure[1])
        assert v.bench["transmission_db"](np.array(peaks) * 1e6).min() > trough / 50
        size = sqrt(np.tanh(-trough / 20 * np.log(10) / 2))
        length = C0 / sqrt(v.given["eps_r"]) / 2e6 / np.diff(peaks).mean()
        assert passes(v, gamma=size, length=length)


def chords_figure(variant):
    """The center, the radius and the crossing, from the figure's description."""
    center, crossing = (
        complex(re.sub(r"j([\d.]+)", r"\1j", z.replace("−", "-").replace(" ", "")))
        for z in re.findall(r"at (.+?)(?: and|\.$)", variant.figure[1])
    )
    return center, float(re.search(r"radius is (\S+)\.", variant.figure[1])[1]), crossing


def test_the_chords_are_answered_from_the_figure_alone_even_if_read_a_little_off():
    for k, v in enumerate(variants("ruler-and-compass", 200)):
        assert not v.given
        center, radius, crossing = chords_figure(v)
        assert passes(v, **by_chords(center, radius, crossing + 0.01 * exp(1j * k)))


def test_the_midpoint_of_center_and_crossing_does_not_pass_even_with_follow_through():
    named = 0
    for v in variants("ruler-and-compass", 200):
        center, radius, crossing = chords_figure(v)
        half = (crossing - center) / 2
        told = verdicts(v, True, s11=center + half, s22_magnitude=abs(half) / radius)
        mistakes = [part.mistake for part in told.values() if part.status == "wrong"]
        assert mistakes
        named += "halfway" in mistakes
    assert named > 190


def test_the_kit_keeps_its_shorts_apart():
    for v in variants("offset-kit", 40):
        g, kit = v.given, v.parts["answer"].reference
        f = np.linspace(g["f_low"], g["f_high"], 50)
        beta = sqrt((2 * pi * f / C0) ** 2 - (pi / g["width"]) ** 2)
        for gap in (kit["x1"], kit["x2"], kit["x2"] - kit["x1"]):
            assert abs(np.angle(exp(2j * beta * gap), deg=True)).min() > g["apart_deg"]


def test_the_cell_is_matched_at_the_reference_angle():
    for v in variants("always-matched", 40):
        state, theta = v.explorer[1], np.radians(v.parts["answer"].reference)
        own = (state["z_even"] + state["z_odd"]) / 2j / np.tan(theta)
        mutual = (state["z_even"] - state["z_odd"]) / 2j / np.sin(theta)
        load = v.given["resistance"]
        assert own - mutual**2 / (own + load) == pytest.approx(load)


@pytest.mark.parametrize(
    ("id", "part"),
    [
        ("ruler-and-compass", "s22_magnitude"),
        ("always-matched", "answer"),
        ("ripple", "gamma"),
        ("bolometer-mount", "s21_size"),
    ],
)
def test_no_one_answer_serves_a_class_under_another_seed(id, part):
    assert best_guess([v.parts[part] for v in variants(id, 200, seed="fall")])[1] < 30


def test_a_hollow_guide_is_not_said_to_hold_a_dielectric():
    for v in variants("short-in-a-guide"):
        in_air = C0 / v.given["f"]
        load = -exp(-4j * pi * v.given["position"] / in_air)
        reply = verdicts(v, guide_wavelength=1e3 * in_air)["guide_wavelength"].reply
        assert "longer" in reply
        assert "dielectric" not in reply + verdicts(v, gamma_load=load)["gamma_load"].reply


def test_the_reply_offers_both_slips_that_give_the_same_image_impedance():
    for v in variants("lopsided-pad"):
        opened, shorted = v.given["r_shunt"], v.given["r_series"]
        reply = verdicts(v, z_image2=sqrt(opened * shorted))["z_image2"].reply
        assert "series resistor alone" in reply
        assert "B/C" in reply


def turn(deg):
    return exp(1j * np.radians(deg))


def tee(z0, a):
    return {"r_series": z0 * (1 - a) / (1 + a), "r_shunt": 2 * z0 * a / (1 - a * a)}


def guided(f, width):
    return 1e3 / sqrt((f / C0) ** 2 - (0.5 / width) ** 2)


def stability(s, delta):
    d = abs(s[1, 1]) ** 2 - abs(delta) ** 2
    return conj(s[1, 1] - delta * conj(s[0, 0])) / d, abs(s[0, 1] * s[1, 0] / d)


def high_pass_a(f, inductance, capacitance):
    return 1 / (2 * pi * f) ** 2 / inductance / capacitance - 1


# Each working takes the givens that it names.
WRONG = [
    ("data-sheet:reflected", "loss-sign", lambda power, s22_db: 1e3 * power / 10 ** (s22_db / 10)),
    ("data-sheet:reflected", "in-dbm", lambda power, s22_db: 10 * log10(1e3 * power) + s22_db),
    ("data-sheet:through", "amplitude-for-power+first-column",
     lambda power, s21_db: 1e3 * power * 10 ** (s21_db / 20)),
    ("across-the-line:s11", "lossless", lambda s21: sqrt(1 - abs(s21) ** 2)),
    ("across-the-line:z", "one-z0", lambda s21, z0: z0 * s21 / (1 - s21)),
    ("radar:absorbed", "antenna-skipped",
     lambda power, gamma_receiver: power * (1 - gamma_receiver**2)),
    ("missing-entries:s22", "phase-once", lambda s11, phase_deg: -conj(s11) * turn(phase_deg)),
    ("power-meter", "no-half+sign",
     lambda: lambda s, a: np.sum(abs(s @ a) ** 2) - np.sum(abs(a) ** 2)),
    ("expose-the-amplifier:ratio", "smallest", lambda s: np.linalg.svd(s)[1][1] ** 2),
    ("expose-the-amplifier:drive", "smallest", lambda s: conj(np.linalg.svd(s)[2][1]) * 0.7j),
    ("t-attenuator", "decibels-as-ratio", lambda z0, loss_db: tee(z0, 1 / loss_db)),
    ("t-attenuator", "loss-sign", lambda z0, loss_db: tee(z0, 10 ** (loss_db / 20))),
    ("t-attenuator", "10-log+loss-sign", lambda z0, loss_db: tee(z0, 10 ** (loss_db / 10))),
    ("t-attenuator", "matched-only", lambda z0: tee(z0, 0.95)),
    ("de-embed:s11", "lines-added+one-way",
     lambda s11, wavelengths_1: s11 * turn(-360 * wavelengths_1)),
    ("de-embed:s21", "no-two-pi",
     lambda s21, wavelengths_1, wavelengths_2: s21 * exp(1j * (wavelengths_1 + wavelengths_2))),
    ("filter-and-amplifier:s21", "both-inputs",
     lambda a, b: a[1, 0] * b[1, 0] / (1 - a[0, 0] * b[0, 0])),
    ("filter-and-amplifier:s21", "matrix-product", lambda a, b: (b @ a)[1, 0]),
    ("source-power:delivered", "apparent-power",
     lambda v_source, z_source, gamma_load:
     500 * abs((z := 50 * (1 + gamma_load) / (1 - gamma_load)) * (v_source / (z + z_source)) ** 2)),
    ("source-power:available", "size-of-z",
     lambda v_source, z_source: 1e3 * v_source**2 / 8 / abs(z_source)),
    ("new-reference:gamma_in", "backward",
     lambda s11_new, z_new: (50 * (1 + s11_new) - z_new * (1 - s11_new))
     / (50 * (1 + s11_new) + z_new * (1 - s11_new))),
    ("tame-the-ripple", "one-way+10-log",
     lambda gamma_source, gamma_load, ripple_db:
     20 * log10(gamma_source * gamma_load / np.tanh(ripple_db * np.log(10) / 20))),
    ("find-the-load", "direct-kept",
     lambda s, gamma_in: gamma_in / (s[1, 0] ** 2 + s[1, 1] * gamma_in)),
    ("load-circle:size", "no-echoes", lambda s, radius: radius / abs(s[0, 1] * s[1, 0])),
    ("bolometer-mount:s22", "direct-kept",
     lambda gamma_open, gamma_short: (gamma_open + gamma_short) / (gamma_open - gamma_short)),
    ("safe-side:circle", "determinant-sign",
     lambda s: stability(s, s[0, 0] * s[1, 1] + s[0, 1] * s[1, 0])),
    ("worst-case", "real-load", lambda: lambda s, m: abs(seen(s, m))),
    ("worst-case", "no-echoes", lambda: lambda s, m: abs(s[0, 0]) + m * abs(s[0, 1] * s[1, 0])),
    ("two-adapters", "outer-ends",
     lambda: lambda reading, cable, probe:
     1 / (probe[1] + cable[2] * probe[2] / (reading - cable[0] + 1e-30))),
    ("short-in-a-guide:gamma_load", "one-way+wrong-way",
     lambda f, width, position: -turn(360e3 * position / guided(f, width))),
    ("directivity", "antenna-left-out", lambda error_db: -20 * log10(1 - 10 ** (-error_db / 20))),
    ("offset-kit", "middle-only",
     lambda f_low, f_high, width: [guided((f_low + f_high) / 2, width) / n for n in (6, 3)]),
    ("open-and-short", "parallel",
     lambda z_open, z_short: 1 / (1 / abs(z_open) + 1 / abs(z_short))),
    ("pi-cell:z_image", "at-dc+one-capacitor",
     lambda inductance, capacitance: sqrt(inductance / capacitance)),
    ("stop-band", "nepers+one-cell",
     lambda f, inductance, capacitance: np.arccosh(high_pass_a(f, inductance, capacitance))),
    ("always-matched", "stop-band", lambda: 5),
    ("lopsided-pad:z_image2", "short-only",
     lambda r_series, r_shunt: 1 / (1 / r_series + 1 / r_shunt)),
    ("decay", "in-decibels",
     lambda: lambda a, d: 20 * log10(np.e) * np.arccosh(sqrt(a * d + 0j)).real),
    ("artificial-line", "whole-angle",
     lambda z_image, beta_deg, f: [1e9 * z_image * np.tan(beta_deg * pi / 180) / (2 * pi * f),
                                   1e12 * turn(beta_deg).imag / z_image / (2 * pi * f)]),
    ("artificial-line", "pi-cell",
     lambda z_image, beta_deg, f: [1e9 * z_image * turn(beta_deg).imag / (2 * pi * f),
                                   1e12 * np.tan(beta_deg * pi / 360) / z_image / (2 * pi * f)]),
]  # fmt: skip


def worked(work, values):
    return work(*(values[name] for name in work.__code__.co_varnames[: work.__code__.co_argcount]))


@pytest.mark.parametrize(("where", "mistake", "work"), WRONG, ids=[f"{w[0]}-{w[1]}" for w in WRONG])
def test_a_wrong_answer_is_named(where, mistake, work):
    id, _, part = where.partition(":")
    part = part or "answer"
    named = [verdicts(v, **{part: worked(work, v.given)})[part].mistake for v in variants(id)]
    # For some students' numbers, two slips give the same value.
    assert named.count(mistake) >= 8, named


# A wrong earlier part, and what a student would work from it.
FOLLOWED = [
    ("across-the-line", "s11", 0.3 - 0.2j, "z",
     lambda s11, z0: 1 / ((1 - s11) / (1 + s11) - 1) * z0),
    ("radar", "absorbed", 500, "returned",
     lambda absorbed, gamma_receiver: absorbed / (1 - gamma_receiver**2) - absorbed),
    ("radar", "absorbed", 0.01, "returned",
     lambda absorbed, power, gamma_antenna: power * gamma_antenna**2 - absorbed),
    ("bolometer-mount", "s22", 0.8j, "s21_size",
     lambda s22, gamma_short, gamma_match: abs((gamma_match - gamma_short) * (1 + s22)) ** 0.5),
    ("lopsided-pad", "z_image1", 300, "z_image2",
     lambda z_image1, r_series, r_shunt:
     r_shunt * (r_series + z_image1) / (r_shunt + r_series + z_image1)),
    ("missing-entries", "s21", 0.5 * turn(45), "s22", lambda s11: -conj(s11) * 1j),
    ("new-reference", "gamma_in", 0.7j, "s11",
     lambda gamma_in, z_new, s21, s22: gamma_in - s21**2 / ((z_new + 50) / (z_new - 50) - s22)),
    ("load-circle", "size", 0.2, "center",
     lambda size, s: seen(s, size**2 * conj(s[1, 1]))),
    ("short-in-a-guide", "guide_wavelength", 7, "gamma_load",
     lambda guide_wavelength, position: -turn(-720e3 * position / guide_wavelength)),
    ("pi-cell", "cutoff", 40, "z_image",
     lambda cutoff, f, inductance, capacitance:
     sqrt(inductance / 2 / capacitance / (1 - (f / 1e9 / cutoff) ** 2))),
    ("lopsided-pad", "z_image1", 300, "z_image2",
     lambda z_image1, r_series, r_shunt: z_image1 * r_shunt / (r_series + r_shunt)),
]  # fmt: skip


@pytest.mark.parametrize(
    ("id", "first", "wrong", "then", "work"),
    FOLLOWED,
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_a_part_follows_from_the_students_own_earlier_one(id, first, wrong, then, work):
    for v in variants(id, 5):
        answers = {first: wrong, then: worked(work, v.given | {first: wrong})}
        told, credited = verdicts(v, **answers), verdicts(v, True, **answers)
        assert (told[then].status, told[then].mistake) == ("wrong", "follow-through")
        assert (credited[first].status, credited[then].status) == ("wrong", "correct")
