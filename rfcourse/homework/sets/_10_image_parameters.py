"""Image parameters."""

import math
from typing import Any

import numpy as np

from ..._errors import InputError
from ...lines import CoupledPair
from ...networks import ImageParameters
from ..authoring import Decibels, Design, Draft, Dragged, Function, Real, problem

_DB_PER_NEPER = 20 / math.log(10)


def _series(z: complex) -> Any:
    return np.array([[1, z], [0, 1]])


def _shunt(y: complex) -> Any:
    return np.array([[1, 0], [y, 1]])


@problem("open-and-short", "A sealed box")
def open_and_short(q: Draft) -> None:
    z_open = -1j * q.between("open", 60, 250, step=2)
    z_short = 1j * q.between("short", 8, 40)
    q.give(z_open=z_open, z_short=z_short)
    q.prompt(r"""
        A sealed box holds a symmetric, lossless two-port. With port 2 open, port 1 shows
        $<<z_open:ohm>>$. With port 2 shorted, it shows $<<z_short:ohm>>$. Which resistance on
        port 2 would appear unchanged at port 1?
    """)
    z_image = math.sqrt((z_open * z_short).real)
    q.answer(Real("ohm"), z_image)
    q.slip(
        "arithmetic-mean",
        (abs(z_open) + abs(z_short)) / 2,
        "This looks like the average of the two sizes. Which kind of mean is $Z_I$?",
    )
    q.slip("no-root", z_image**2, "This looks like the product. Check its unit.")
    q.hint(r"Write both readings in terms of $A$, $B$, $C$ and $D$, with $A = D$.")
    q.step(r"$Z_\mathrm{open} = A/C$ and $Z_\mathrm{short} = B/A$, so their product is $B/C$.")
    q.step(r"$Z_I = \sqrt{Z_\mathrm{open} Z_\mathrm{short}} = <<z_image:ohm>>$, which is real.")


@problem("pi-cell", "A Π cell")
def pi_cell(q: Draft) -> None:
    inductance = q.between("l", 6e-9, 24e-9, step=0.5e-9)
    capacitance = q.between("c", 1e-12, 5e-12, step=0.1e-12)
    cutoff = math.sqrt(2 / (inductance * capacitance)) / (2 * math.pi)
    f = round(cutoff * q.between("part", 0.5, 0.75, step=0.05), -7)
    q.give(inductance=inductance, capacitance=capacitance, f=f)
    q.prompt(r"""
        A cell is a shunt capacitor of <<capacitance:pF>>, a series inductor of
        <<inductance:nH>>, and a second shunt capacitor like the first. Find its cutoff
        frequency, and its image impedance at <<f:GHz>>.
    """)
    z, y = 2j * math.pi * f * inductance, 2j * math.pi * f * capacitance
    z_image = ImageParameters.from_abcd(_shunt(y) @ _series(z) @ _shunt(y)).z_image1.real
    at_dc = math.sqrt(inductance / (2 * capacitance))
    q.answer(Real("GHz"), cutoff, part="cutoff")
    q.slip(
        "a-is-zero", cutoff / math.sqrt(2), "Here $A = 0$, well inside the band. Where is $A = -1$?"
    )
    q.slip("omega-for-f", 2 * math.pi * cutoff, r"This looks like $\omega$. Divide by $2\pi$.")
    q.answer(Real("ohm"), z_image, part="z_image")
    q.slip("at-dc", at_dc, "This is the value at DC. $Z_I$ changes with frequency.")
    q.slip(
        "tee-formula",
        at_dc**2 / z_image,
        "This falls toward cutoff, like a T cell's. Work out $B/C$ for the Π.",
    )
    q.hint("Multiply three matrices: shunt, series, shunt.")
    q.hint("The pass band ends where $|A| = 1$.")
    q.step(r"With series $Z$ and shunt $Y$: $A = 1 + ZY$, $B = Z$ and $C = Y(2 + ZY)$.")
    q.step(r"$A = -1$ where $\omega^2 L_s C_p = 2$, which is at <<cutoff:GHz>>.")
    q.step(r"At <<f:GHz>>, $Z = <<z:ohm>>$ and $Y = <<y:mS>>$: $\sqrt{B/C} = <<z_image:ohm>>$.")


@problem("stop-band", "How deep is the stop band?")
def stop_band(q: Draft) -> None:
    inductance = q.between("l", 3e-9, 12e-9, step=0.5e-9)
    capacitance = q.between("c", 2e-12, 8e-12, step=0.2e-12)
    cutoff = 1 / (2 * math.pi * math.sqrt(2 * inductance * capacitance))
    f = round(cutoff * q.between("part", 0.45, 0.8, step=0.05), -7)
    cells = q.between("cells", 3, 6)
    q.give(inductance=inductance, capacitance=capacitance, f=f, cells=cells)
    q.prompt(r"""
        A high-pass T cell has a series capacitor of <<capacitance:pF>> on each side of a shunt
        inductor of <<inductance:nH>>. By how many decibels does a wave at <<f:MHz>> decay over
        <<cells>> cells of a long chain?
    """)
    a = 1 - 1 / ((2 * math.pi * f) ** 2 * inductance * capacitance)
    alpha = math.acosh(-a)
    loss = _DB_PER_NEPER * alpha * cells
    q.answer(Decibels(tol=0.3), loss)
    q.slip("nepers", alpha * cells, "This looks like nepers. One neper is 8.686 dB.")
    q.slip("one-cell", loss / cells, r"This is one cell's share. Along a chain the $\gamma$'s add.")
    q.slip("10-log", loss / 2)
    q.slip("loss-sign", -loss)
    q.slip(
        "a-as-ratio",
        20 * math.log10(-a) * cells,
        r"This takes $|A|$ for $e^\alpha$. It is $\cosh\alpha$.",
    )
    q.hint("Find $A$ first. Is its size above or below 1?")
    q.step(r"$A = 1 + ZY = 1 - 1/(\omega^2 L_p C_s) = <<a>>$, so this is a stop band.")
    q.step(r"$\cosh\alpha = |A|$ gives $\alpha = <<alpha>>$ Np in each cell.")
    q.step(r"In all, $<<cells>> \times 8.686\,\alpha = <<loss:.1f dB>>$.")


@problem("always-matched", "Matched at any length")
def always_matched(q: Draft) -> None:
    z_odd, z_unit = q.between("z_odd", 20, 50), q.between("z_unit", 85, 125)
    resistance = q.between("resistance", 55, 80)
    pair = CoupledPair(z_odd + 2 * z_unit, z_odd)
    ratio = (resistance / z_unit) ** 2
    theta = math.degrees(math.acos(math.sqrt((1 - ratio) / (pair.coupling**-2 - ratio))))
    q.give(resistance=resistance)
    q.explorer(
        "coupled_section",
        z_even=pair.z_even,
        z_odd=z_odd,
        z_source=resistance,
        z_load=resistance,
        theta_deg=10,
        panels=["image"],
        controls=[],
        readouts=["theta_deg"],
        explain=False,
    )
    q.prompt(r"""
        The explorer shows a symmetric cell's image impedance. A chain of these cells sits
        between a source and a load of <<resistance:ohm>>, but nobody will tell you how many
        cells there are. Drag the cursor to the lowest θ at which you can be sure that all the
        power gets through.
    """)
    q.answer(Dragged(theta_deg=Real("deg", tol=1.5)), theta)
    q.slip("mid-band", 90, "Nothing decays here, but is the chain's impedance that of the ends?")
    q.slip(
        "reactive",
        math.degrees(math.acos(math.sqrt((1 + ratio) / (pair.coupling**-2 + ratio)))),
        "The size is right, but this is a stop band. Can a reactance match a resistance?",
    )
    q.slip("upper-crossing", 180 - theta, "That works, but there is a lower one.")
    q.hint("The chain is a line of impedance $Z_I$. When does a line's length not matter?")
    q.step(r"Only a real $Z_I = <<resistance:ohm>>$ is matched at every length.")
    q.step(r"The solid curve first crosses the load's level at <<theta:.1f deg>>.")


@problem("lopsided-pad", "A lopsided pad")
def lopsided_pad(q: Draft) -> None:
    r_series, r_shunt = q.between("series", 25, 90), q.between("shunt", 40, 150, step=2)
    q.give(r_series=r_series, r_shunt=r_shunt)
    q.prompt(r"""
        A pad is a two-port of resistors. From port 1, this one has a series resistor of
        <<r_series:ohm>> and then a shunt resistor
        of <<r_shunt:ohm>> across port 2. Find the source resistance $Z_{I1}$ and the load
        resistance $Z_{I2}$ for which both ports are matched at once.
    """)
    image = ImageParameters.from_abcd(_series(r_series) @ _shunt(1 / r_shunt))
    z1, z2, a = image.z_image1.real, image.z_image2.real, 1 + r_series / r_shunt
    for part, right, other in (("z_image1", z1, z2), ("z_image2", z2, z1)):
        q.answer(Real("ohm"), right, part=part)
        q.slip(
            "ports-swapped",
            other,
            "This belongs to the other port. Which side has the series resistor?",
        )
        q.slip("symmetric", math.sqrt(z1 * z2), r"This is $\sqrt{B/C}$, which needs $A = D$.")
    q.hint("At each port, find the resistance with the other port open, and with it shorted.")
    q.step(r"$A = <<a>>$, $B = <<r_series:ohm>>$, $C = 1/(<<r_shunt:ohm>>)$ and $D = 1$.")
    q.step(r"$Z_{I1} = \sqrt{AB/(CD)} = <<z1:ohm>>$ and $Z_{I2} = Z_{I1}D/A = <<z2:ohm>>$.")


def _decay(a: float, d: float) -> float:
    """α of the lossless cell with these diagonal entries."""
    return float(ImageParameters.from_abcd([[a, 50j], [1j * (1 - a * d) / 50, d]]).gamma.real)


@problem("decay", "Pass or stop?")
def decay(q: Draft) -> None:
    q.prompt(r"""
        Write `decay(a, d)`. It takes the real entries $A$ and $D$ of any lossless cell,
        symmetric or not, and returns $\alpha$ in nepers: 0 in a pass band.
    """)
    probes = [(0.5, 0.5), (-1.5, -1.5), (3.0, 0.2), (4.0, 0.5), (-0.5, 1.0), (2.0, -3.0)]
    q.answer(Function(probes, returns=Real(rel=1e-4, tol=1e-7)), _decay)
    q.slip(
        "size-of-ad",
        lambda a, d: math.acosh(math.sqrt(max(abs(a * d), 1))),
        r"This tests $|AD|$. Can $\cos^2\beta$ be negative?",
    )
    q.slip(
        "negative-passes",
        lambda a, d: math.acosh(math.sqrt(max(a * d, 1))),
        r"This passes every $AD < 1$. Can $\cos^2\beta$ be negative?",
    )
    q.slip(
        "symmetric",
        lambda a, d: math.acosh(max(abs(a), 1)),
        "This looks at $A$ alone, which is enough only if $A = D$.",
    )
    q.hint(r"$\cosh^2\gamma = AD$. There are three ranges of $AD$ to treat.")
    q.step("""
        ```python
        def decay(a, d):
            if a * d < 0:
                return np.arcsinh(np.sqrt(-a * d))
            return np.arccosh(np.sqrt(max(a * d, 1)))
        ```
    """)


@problem("artificial-line", "A line with no line in it")
def artificial_line(q: Draft) -> None:
    z_image, beta_deg = q.between("z", 30, 100, step=5), q.between("beta", 50, 130, step=5)
    f = q.between("f", 50e6, 400e6, step=10e6)
    q.require(beta_deg != 90)
    q.give(z_image=z_image, beta_deg=beta_deg, f=f)
    q.prompt(r"""
        A cable of <<z_image:ohm>> that is <<beta_deg:deg>> long at <<f:MHz>> will not fit in
        your box. Design a T cell that replaces it at that frequency: two equal series inductors
        and a shunt capacitor. Give one inductor's value and the capacitor's. The image
        impedance must be right within 2%, and the lag within 1°.
    """)
    omega, beta = 2 * math.pi * f, math.radians(beta_deg)

    def judge(design: Any) -> tuple[bool, str]:
        if min(design.inductance, design.capacitance) <= 0:
            raise InputError("Both values must be above zero.")
        arm = _series(1j * omega * design.inductance)
        cell = ImageParameters.from_abcd(arm @ _shunt(1j * omega * design.capacitance) @ arm)
        if not cell.passband:
            return False, "This cell is in its stop band. Make the parts smaller."
        z, lag = cell.z_image1.real, math.degrees(cell.gamma.imag)
        passed = abs(z / z_image - 1) <= 0.02 and abs(lag - beta_deg) <= 1
        return passed, q.text(r"Your cell has $Z_I = <<z:ohm>>$ and $\beta = <<lag:.1f deg>>$.")

    inductance = z_image * math.tan(beta / 2) / omega
    capacitance = math.sin(beta) / (z_image * omega)
    form = {"inductance": Real("nH", figures=4), "capacitance": Real("pF", figures=4)}
    q.answer(Design(judge, form=form), {"inductance": inductance, "capacitance": capacitance})
    q.slip(
        "short-line",
        {"inductance": z_image * beta / (2 * omega), "capacitance": beta / (z_image * omega)},
        "These are the cable's own inductance and capacitance, which serve only for a very "
        "short piece. Match the chain matrices instead.",
    )
    q.slip(
        "both-inductors",
        {"inductance": 2 * inductance, "capacitance": capacitance},
        "This is the two inductors together. Give one of them.",
    )
    q.hint(r"The cable has $A = \cos\beta$ and $C = j\sin\beta/Z_I$. What has the T cell?")
    q.step(
        r"The T cell has $C = j\omega C_p$, so $C_p = \sin\beta/(\omega Z_I) = <<capacitance:pF>>$."
    )
    q.step(r"""
        Its $A = 1 - \omega^2 L_s C_p$ must be $\cos\beta$, so
        $L_s = Z_I\tan(\beta/2)/\omega = <<inductance:nH>>$.
    """)
