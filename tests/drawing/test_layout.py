import pytest

from rfcourse.drawing._layout import ROW_WIDTH, lay_out
from rfcourse.drawing._marks import Curve, Label
from rfcourse.drawing._scene import Panel, Scene, plot
from rfcourse.drawing._shapes import Path, Text
from rfcourse.drawing._text import FONT


def square(name):
    return Panel(name, [Label(0, name)], -1 - 1j, 1 + 1j)


def shapes(picture, kind):
    return [shape for layer in picture.layers for shape in layer.shapes if isinstance(shape, kind)]


@pytest.mark.parametrize("width", [320, 420, ROW_WIDTH - 1])
def test_narrow_panels_stack_in_order_and_keep_their_type(width):
    graph = plot("graph", [Label(0.5 + 0.5j, "graph")], x=(0, 1), y=(0, 1), x_axis="x", y_axis="y")
    picture = lay_out(Scene([square("chart"), graph]), width)
    assert picture.width <= width
    assert picture.views["chart"].box.bottom < picture.views["graph"].box.top
    assert picture.views["chart"].box.width >= 320
    assert {text.size for text in shapes(picture, Text) if text.text in picture.views} == {FONT}


def test_a_row_stays_whole_from_the_row_width_up():
    picture = lay_out(Scene([square(name) for name in "abc"]), ROW_WIDTH)
    assert len({view.box.top for view in picture.views.values()}) == 1


def test_small_panels_share_a_line_while_they_fit():
    a, b, c = (view.box for view in lay_out(Scene([square(n) for n in "abc"]), 500).views.values())
    assert a.top == b.top < c.top


def test_a_wide_drawing_shrinks_whole_and_stays_under_its_handles():
    marks = [Curve([1 + 0.2j, 3 + 0.8j]), Label(2 + 0.5j, "wire")]
    picture = lay_out(Scene([Panel("circuit", marks, 0, 4 + 1j)]), 360)
    [wire], [label] = shapes(picture, Path), shapes(picture, Text)
    assert wire.points == pytest.approx(picture.views["circuit"].pixels([1 + 0.2j, 3 + 0.8j]))
    assert label.size == pytest.approx(0.75 * FONT)
