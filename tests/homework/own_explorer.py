"""Problems on an explorer that is not the course's, written with public names alone."""

from rfcourse import InputError
from rfcourse.explore.authoring import Curve, Explorer, Integer, Real as Slider, Scene, plot
from rfcourse.homework.authoring import Dragged, Real, problem


class Band(Explorer):
    """A band between two edges, which cannot cross."""

    low = Slider(1e9, 1e9, 20e9, "Low (GHz)", scale=1e9)
    high = Slider(2e9, 1e9, 20e9, "High (GHz)", scale=1e9)
    order = Integer(1, 1, 9, "Order")

    def build(self):
        if self.low >= self.high:
            raise InputError("The low edge must be below the high one.")
        edges = [complex(f / 1e9, self.order) for f in (self.low, self.high)]
        return Scene(
            [
                plot(
                    "band",
                    [Curve(edges, "load")],
                    x=(0, 20),
                    y=(0, 10),
                    x_axis="f (GHz)",
                    y_axis="order",
                )
            ]
        )


def _band(q):
    low = q.between("low", 3e9, 9e9, step=1e7)
    order = q.between("order", 2, 8)
    q.give(low=low, order=order)
    q.prompt("Set an octave from <<low:GHz>>, of order <<order>>.")
    q.explorer(Band, low=1e9, high=2e9, order=1)
    kind = Dragged(low=Real("GHz"), high=Real("GHz"), order=Real())
    q.answer(kind, {"low": low, "high": 2 * low, "order": order})
    q.figure(Band, "The band at the start")
    q.picture(lambda answer: Band(**vars(answer)))
    q.slip("narrow", {"low": low, "high": 1.5 * low, "order": order}, "An octave doubles.")
    q.hint("Double it.")
    q.step("The high edge is twice the low one.")


octave = problem("octave", "An octave")(_band)
twin = problem("twin", "The same again")(_band)
