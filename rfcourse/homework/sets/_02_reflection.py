"""Reflection on a line."""

from typing import Any

import numpy as np

from ...networks import move_toward_source, return_loss_db, z_to_gamma
from ..authoring import Decibels, Draft, Gamma, problem


@problem("load-reflection", "The reflection of a load")
def load_reflection(q: Draft) -> None:
    z0 = q.pick("z0", [50, 75])
    z_load = complex(q.between("r", 10, 200), q.between("x", -150, 150, step=5))
    q.require(z_load.imag != 0)
    q.give(z_load=z_load, z0=z0)
    q.prompt(r"""
        A line with $Z_0 = <<z0:ohm>>$ ends in a load $Z_L = <<z_load:ohm>>$.
        Find the reflection coefficient $\Gamma$ at the load.
    """)
    gamma = z_to_gamma(z_load, z0)
    q.answer(Gamma(), gamma)
    q.slip("conjugate", gamma.conjugate())
    q.slip("y-for-z", -gamma)
    q.slip("not-normalized", z_to_gamma(z_load, 1))
    q.slip("magnitude-only", abs(gamma), r"This looks like $|\Gamma|$. Give its phase too.")
    q.hint(r"Which load would reflect nothing? $\Gamma$ measures how far $Z_L$ is from that one.")
    q.hint(r"Divide the difference of $Z_L$ and $Z_0$ by their sum, as complex numbers.")
    z = z_load / z0
    above, below = z - 1, z + 1
    q.step(r"Normalize the load: $z = Z_L/Z_0 = <<z>>$.")
    q.step(r"$\Gamma = \dfrac{z - 1}{z + 1} = \dfrac{<<above>>}{<<below>>} = <<gamma:polar>>$.")


def _turn_picture(gamma_load: complex, answer: complex) -> Any:
    from ...drawing._marks import Curve, Dot
    from ...drawing._scene import Scene
    from ...drawing._smith import smith_chart

    circle = gamma_load * np.exp(2j * np.pi * np.linspace(0, 1, 121))
    marks = [
        Curve(circle, "muted", dash="dashed"),
        Dot(gamma_load, label="load"),
        Dot(answer, label="your answer", hollow=True),
    ]
    chart = smith_chart("chart", marks, include=[answer], wavelengths=True)
    return Scene([chart], note="A lossless line keeps Γ on the dashed circle.")


@problem("along-the-line", "Turning along a line")
def along_the_line(q: Draft) -> None:
    size = q.between("size", 0.2, 0.8, step=0.01)
    gamma_load = size * np.exp(1j * np.radians(q.between("angle", -175, 180, step=5)))
    wavelengths = q.between("wavelengths", 0.03, 0.47, step=0.01)
    q.give(gamma_load=gamma_load, wavelengths=wavelengths)
    q.prompt(r"""
        A load has $\Gamma_L = <<gamma_load:polar>>$. You look at it through a lossless line
        of length $\ell = <<wavelengths:wavelengths>>$. Find the reflection coefficient
        $\Gamma_\mathrm{in}$ that you see, and the return loss there.
    """)
    gamma = move_toward_source(gamma_load, wavelengths=wavelengths)
    q.answer(Gamma(), gamma, part="gamma_in", weight=2)
    q.slip("wrong-way", gamma_load * np.exp(4j * np.pi * wavelengths))
    q.slip("one-way", move_toward_source(gamma_load, wavelengths=wavelengths / 2))
    q.picture(lambda answer: _turn_picture(gamma_load, answer))
    loss = return_loss_db(gamma)
    q.answer(Decibels(), loss, part="return_loss_db")
    q.slip("10-log", loss / 2)
    q.slip("loss-sign", -loss)
    q.slip("natural-log", -20 * np.log(size))
    q.hint(r"A lossless line cannot change $|\Gamma|$. It only delays the reflection.")
    q.hint(r"The wave goes to the load and back, and loses $360^\circ$ in each wavelength.")
    turn = 720 * wavelengths
    q.step(r"The round trip delays the reflection by $2\beta\ell = <<turn:deg>>$.")
    q.step(r"Turn clockwise: $\Gamma_\mathrm{in} = \Gamma_L e^{-j2\beta\ell} = <<gamma:polar>>$.")
    q.step(r"The return loss is $-20\log_{10} <<size>> = <<loss:.2f dB>>$, as at the load.")
