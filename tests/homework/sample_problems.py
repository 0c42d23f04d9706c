"""Samples of every answer type."""

import numpy as np

from rfcourse.geometry import Circle
from rfcourse.homework.authoring import (
    Angle,
    Choice,
    CircleOf,
    Complex,
    Decibels,
    Design,
    Dragged,
    Explain,
    Function,
    Gamma,
    Impedance,
    Matrix,
    Real,
    SetOf,
    Sweep,
    problem,
)
from rfcourse.networks import Chain, Line, match_l_section, return_loss_db, z_to_gamma


def load(q):
    z_load = complex(q.between("r", 10, 200), q.between("x", -150, 150, step=5))
    q.give(z_load=z_load)
    q.prompt(r"The load is $Z_L = <<z_load:ohm>>$, or <<z_load:kohm>>.")
    q.hint("Think of the chart.")
    q.step(r"Its resistance is <<z_load.real:ohm>>.")
    return z_load


@problem("length", "A length")
def length_v1(q):
    f = q.between("f", 1e9, 20e9, step=1e7)
    q.give(f=f)
    q.prompt("Find a quarter wavelength in air at <<f:GHz>>.")
    q.answer(Real("mm"), 3e8 / f / 4)


@problem("length", "A length", version=2)
def length(q):
    f = q.between("f", 1e9, 20e9, step=1e7)
    q.give(f=f)
    q.prompt(r"Find a quarter wavelength at <<f:GHz>> where $\varepsilon_r = 9$.")
    length = 3e8 / f / 12
    q.answer(Real("mm"), length)
    q.slip("free-space-wavelength", 3 * length)
    q.slip("whole", 4 * length, "That is a whole wavelength at <<f:GHz>>.")
    q.hint("Waves slow down.")
    q.step(r"$\ell = <<length:mm>>$")


@problem("parts", "Several parts", points=4)
def parts(q):
    gamma = z_to_gamma(load(q))
    q.answer(Angle(), np.angle(gamma, deg=True), part="angle")
    q.slip("radians-for-degrees", np.angle(gamma))
    q.slip("conjugate", -np.angle(gamma, deg=True))
    q.answer(Decibels(), return_loss_db(gamma), part="loss", weight=2)
    q.slip("10-log", return_loss_db(gamma) / 2)
    q.slip("loss-sign", -return_loss_db(gamma))
    q.answer(Explain(), "Because it is passive.", part="why")


@problem("shapes", "Collections")
def shapes(q):
    z = load(q)
    gamma = z_to_gamma(z)
    s = np.array([[gamma, 0], [0.5, -gamma]])
    q.answer(Matrix((2, 2)), s, part="s")
    q.slip("transposed", s.T)
    q.slip("conjugate", s.conj())
    q.answer(CircleOf(), Circle(gamma, 0.5), part="circle")
    q.slip("conjugate", (gamma.conjugate(), 0.5))
    q.slip("diameter", (gamma, 1), "That is the diameter.")
    q.answer(SetOf(Complex("ohm")), [z, -z], part="roots")
    q.slip("one-root", [z], "There is another.")
    q.slip("conjugate", [z.conjugate(), -z.conjugate()])
    q.step("$S = <<s>>$ and $S_{21} = <<s[1, 0]>>$")


@problem("choice", "A choice")
def choice(q):
    z = load(q)
    q.require(z.imag)
    options = {"inductive": "Look at <<z.imag>>.", "capacitive": ("It stores charge.", "Look.")}
    q.answer(Choice(options), "inductive" if z.imag > 0 else "capacitive")


@problem("function", "A function")
def function(q):
    z = load(q)
    q.answer(Function([(z, 50), (0, 75), (50, 50)]), z_to_gamma)
    q.slip("sign", lambda z, z0: -z_to_gamma(z, z0))


@problem("match", "A matching network")
def match(q):
    z = load(q)
    q.require(abs(z_to_gamma(z)) > 0.3)

    def judge(elements):
        size = abs(Chain(elements).gamma_in(z, 1e9))
        return size < 0.05, q.text(r"It gives $|\Gamma| = <<size:.3f>>$.")

    q.answer(Design(judge), match_l_section(z, 1e9)[0])
    q.slip(
        "lines-only",
        [Line(0.1, f0=1e9)],
        "A line only turns.",
        when=lambda elements: all(isinstance(element, Line) for element in elements),
    )


@problem("form", "A design with fields")
def form(q):
    r = load(q).real

    def judge(design):
        return abs(design.z1 * design.length / r - 1) < 0.02, ""

    fields = {"z1": Real("ohm"), "length": Real("mm")}
    q.answer(Design(judge, form=fields), {"z1": 10 * r, "length": 0.1})
    q.slip("millimeters", {"z1": 10 * r, "length": 100}, "Mind the unit.")


class Board:
    """The least that an explorer offers."""

    def __init__(self, load):
        self.load = load

    def state(self):
        return {"load": self.load}

    def code(self):
        return f"Board(load={self.load})"


@problem("drag", "A drag")
def drag(q):
    z = load(q)
    q.explorer(Board, load=50 + 0j)
    q.answer(Dragged(load=Impedance(50, tol=0.02)), z.conjugate())
    q.slip("conjugate", z)


@problem("real-explorer", "A drag to anywhere that works")
def real_explorer(q):
    size = abs(z_to_gamma(load(q))) / 2
    q.explorer("smith_construction", load=50 + 0j)

    def judge(z_load):
        return abs(abs(z_to_gamma(z_load)) - size) < 0.01, ""

    q.answer(Design(judge, form=Dragged(load=Impedance(50))), 50 * (1 + size) / (1 - size))
    q.slip("short", 0, "A short reflects everything.")


@problem("bench", "A bench and a file")
def bench(q):
    secret = q.between("secret", 0.1001, 0.8999, step=0.0002)
    noise = np.random.default_rng(q.seed("noise"))
    f = np.linspace(1e9, 2e9, 5)
    q.bench(f=f, read=lambda: secret + noise.normal(0, 1e-4))
    q.prompt("Measure the simulated load.")
    s = np.full(5, secret + 0j)
    q.answer(Sweep(), {"f": f, "s": s})
    q.slip("power-for-amplitude", {"f": f, "s": s**2})
    q.slip("sign", {"f": f, "s": -s})
    q.hint("Read it.")
    q.step("It reads <<secret>>.")


@problem("secret", "A private problem", private=True)
def secret(q):
    r = q.between("r", 10, 400, step=0.1)
    q.give(r=r)
    q.prompt("Find the reflection of <<r:ohm>>.")
    q.answer(Gamma())
    ### BEGIN SOLUTION
    q.answer(Gamma(), z_to_gamma(r))
    q.slip("sign", -z_to_gamma(r))
    q.slip("power-for-amplitude", z_to_gamma(r) ** 2)
    ### END SOLUTION
