import io

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

from rfcourse import _format as fmt, explore
from rfcourse.drawing import smith_axes
from rfcourse.drawing._feed import difference
from rfcourse.drawing._layout import lay_out
from rfcourse.drawing._marks import Curve, Dot, Label, Region
from rfcourse.drawing._scene import Panel, Readout, Scene
from rfcourse.drawing._style import PALETTE
from rfcourse.drawing._svg import paint
from rfcourse.geometry import Circle


def scene(*marks, **rest):
    return Scene([Panel("only", marks, -1 - 1j, 1 + 1j)], **rest)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (fmt.number(-1e-9), "0.00"),
        (fmt.number(-3.011, 2, "dB"), "−3.01 dB"),
        (fmt.number(np.inf), "∞"),
        (fmt.rectangular(25 - 1e-12j, 1, "Ω"), "25.0 + j0.0 Ω"),
        (fmt.polar(-0.5 - 1e-17j), "0.500∠180.0°"),
        (fmt.polar(-1e-17), "0.000"),
        (fmt.engineering(999.96e6, "Hz"), "1.00 GHz"),
        (fmt.engineering(-4.7e-9, "H"), "−4.70 nH"),
    ],
)
def test_numbers(text, expected):
    assert text == expected


def test_text_stays_text_in_both_painters():
    hostile = "<img src=x> $\\bad{$ & _{<b>}"
    shown = scene(Label(0, hostile), readouts=[Readout("r", hostile, 1, hostile)], note=hostile)
    painted = paint(lay_out(shown))
    markup = "".join([*painted["layers"], *painted["readouts"], painted["note"]])
    assert markup.count("&lt;img") == 4
    assert "<img" not in markup
    assert "<b>" not in markup
    assert shown.png().startswith(b"\x89PNG")


def test_a_still_leaves_the_hole_of_an_inside_out_disc_clear():
    image = imread(io.BytesIO(scene(Region(Circle(0, 0.5).reversed(), opacity=1)).png()))
    assert image[len(image) // 2, image.shape[1] // 2, :3].min() == 1
    assert image[10, 10, :3].max() < 0.3


def test_a_still_keeps_both_strokes_of_a_raised_plus():
    for shift in np.linspace(0, 0.005, 6):
        plus, minus = (
            imread(io.BytesIO(scene(Label(shift * (1 + 1j), f"^{{{sign}}}")).png()))[..., 0]
            for sign in "+−"
        )
        assert (1 - plus).sum() > 1.5 * (1 - minus).sum() > 0


@pytest.mark.parametrize(
    ("mark", "clipped"),
    [
        (Curve([-0.5, 0.5j, np.nan, 0.2, 0.9]), False),
        (Dot(0.5), False),
        (Curve([0, 1.5]), True),
        (Curve([-0.5 + 0.999j, 0.5 + 0.999j], width=6), True),
        (Dot(1), True),
    ],
)
def test_only_what_reaches_the_edge_of_its_panel_is_clipped(mark, clipped):
    markup = paint(lay_out(scene(mark)))["layers"][1]
    assert "<path" in markup
    assert markup.startswith("<svg") == clipped


def test_a_patch_holds_only_what_changed():
    patch = difference(
        {"layers": ["grid", "a", "b"], "note": "x"}, {"layers": ["grid", "c"], "note": "x"}
    )
    assert patch == {"set": {}, "lists": {"layers": {"length": 2, "items": {"1": "c"}}}}


def test_colors_are_legible_in_both_themes():
    def luminance(color):
        rgb = np.array(to_rgb(color))
        linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    for name in PALETTE.keys() - {"paper", "grid", "faint"}:
        for ink, paper in zip(PALETTE[name], PALETTE["paper"], strict=True):
            ratio = luminance(ink) / luminance(paper)
            assert max(ratio, 1 / ratio) >= 4.5, name


def test_smith_axes_draw_the_rim_in_place_and_grow_for_active_loads():
    figure = Figure()
    ax = smith_axes(figure.subplots(), admittance=True, wavelengths=True)
    ax.plot([3], [0], "o")
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png")
    assert ax.get_xlim()[0] < -1
    assert ax.get_xlim()[1] > 3
    buffer.seek(0)
    image = imread(buffer)[::-1, :, 0]
    for angle in (0.4, 2, 4):
        x, y = ax.transData.transform((np.cos(angle), np.sin(angle))).astype(int)
        assert image[y - 1 : y + 2, x - 1 : x + 2].min() < 0.45


def test_the_backdrop_keeps_each_panels_order_of_painting():
    picture = lay_out(explore.six_port().scene())
    backdrop, start = paint(picture)["backdrop"], 0
    for stack in picture.stacks:
        under = [start + k in backdrop for k in range(len(stack))]
        assert under == sorted(under, reverse=True) and under[0] and not under[-1]
        start += len(stack)
    assert len(backdrop) > len(picture.stacks)
