"""Matching."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ... import networks as nw
from ..._errors import InputError
from ..authoring import Choice, Complex, Design, Draft, Dragged, Function, Real, problem

_Z0 = 50


def _path(z_load: complex, f: float, chain: Any, beside: str = "circuit") -> Any:
    """The picture of where a network takes the load."""
    from ... import explore

    shown = {"panels": ["chart", beside], "handles": [], "readouts": ["z_in", "return_loss_db"]}
    return explore.matching(load=z_load, f=f, chain=chain, **shown).scene()


def _verdict(q: Draft, chain: Any, z_load: complex, f: float, least_db: float) -> tuple[bool, str]:
    loss = min(nw.return_loss_db(chain.gamma_in(z_load, f)), 99)
    if loss >= least_db:
        return True, "It ends at the center of the chart."
    z = chain.z_in(z_load, f) / _Z0
    return False, q.text("It ends at $z = <<z:.2f>>$, with a return loss of only <<loss:.1f dB>>.")


def _draw_load(q: Draft, resistances: tuple[int, int]) -> tuple[complex, float]:
    z_load = complex(q.between("r", *resistances), q.between("x", -90, 90, step=5))
    return z_load, q.between("f", 0.4e9, 3e9, step=5e7)


@problem("one-part", "One part is enough")
def one_part(q: Draft) -> None:
    f = q.between("f", 0.2e9, 3e9, step=5e7)
    size = q.between("size", 0.3, 2.5, step=0.1) * q.pick("sign", [1, -1])
    in_series = q.pick("in_series", [True, False])
    z = 1 + 1j * size if in_series else 1 / (1 + 1j * size)
    z_load = complex(round(z.real * _Z0, 2), round(z.imag * _Z0, 2))
    q.give(z_load=z_load, f=f, z0=_Z0)
    q.prompt(r"""
        One inductor or capacitor can match $Z_L = <<z_load:ohm>>$ to 50 Ω at <<f:GHz>>. Which
        `part` is it, and what is its `value`? Give that as a plain number of henries or
        farads, such as `2.2e-9`.
    """)
    omega = 2 * math.pi * f
    right: nw.Element
    if in_series:
        right, name = nw.series_reactance(-size * _Z0, f), "series " + "LC"[size > 0]
    else:
        right, name = nw.shunt_susceptance(-size / _Z0, f), "shunt " + "CL"[size > 0]
    place = (
        "A series part cannot change $r$, and this load's $r$ is not 1. Look at $y = 1/z$."
        if not in_series
        else "A shunt part cannot change $g$, and this load's $g$ is not 1. Look at $z$."
    )
    sign = "The right place, but this part adds to the load's imaginary part. You must cancel it."
    kinds = ("series L", "series C", "shunt L", "shunt C")
    q.answer(Choice({k: sign if k[:-2] == name[:-2] else place for k in kinds}), name, part="part")
    value = next(iter(vars(right).values()))
    q.answer(Real(), value, part="value")
    q.slip("f-for-omega", value * 2 * math.pi)
    q.slip("still-normalized", value * (1 / _Z0 if name[-1] == "L" else _Z0))
    q.slip(
        "prefix",
        value * (1e9 if name[-1] == "L" else 1e12),
        "That looks right in nH or pF. Give it in henries or farads, such as `2.2e-9`.",
    )
    q.hint("Work out both $z$ and $y = 1/z$. One of them has a real part of 1.")
    q.hint(
        r"Cancel the imaginary part. An inductor has $X = \omega L$, and a capacitor "
        r"$X = -1/\omega C$. For either, $B = -1/X$."
    )
    y = 1 / z
    needed, unit = (-size * _Z0, "Ω") if in_series else (-size / _Z0, "S")
    q.step(r"$z = <<z>>$ and $y = <<y>>$. The one with real part 1 needs a <<name>>.")
    q.step(r"It must add <<needed>> <<unit>>, at $\omega = <<omega>>$ rad/s.")


def _low_pass(z_load: complex, f: float, high: bool = False) -> Any:
    wanted = {nw.SeriesC, nw.ShuntL} if high else {nw.SeriesL, nw.ShuntC}
    return next((c for c in nw.match_l_section(z_load, f) if set(map(type, c)) == wanted), None)


def _plain(chain: Any) -> list[list[Any]]:
    """Lumped parts as the explorer holds them."""
    return [
        [f"{type(p).__name__[:-1].lower()} {type(p).__name__[-1]}", *vars(p).values()]
        for p in chain
    ]


@problem("drag-a-match", "Steer to the center")
def drag_a_match(q: Draft) -> None:
    z_load, f = _draw_load(q, (10, 160))
    high, low = _low_pass(z_load, f, high=True), _low_pass(z_load, f)
    q.require(high is not None and low is not None and abs(nw.z_to_gamma(z_load)) > 0.31)
    q.require(
        sum(set(map(type, c)) == set(map(type, high)) for c in nw.match_l_section(z_load, f)) == 1
    )
    q.require(all(abs(path[-1] - path[0]) > 0.15 for path in high.paths(z_load, f)))
    q.give(z_load=z_load, f=f, z0=_Z0)
    q.prompt(r"""
        An antenna has $Z_L = <<z_load:ohm>>$ at <<f:GHz>>. Add one inductor and one capacitor in
        the explorer, and drag them until the return loss is at least 25 dB. The network must also
        block DC: no direct current may pass from the source to the antenna.
    """)
    q.explorer(
        "matching",
        load=z_load,
        f=f,
        elements=[],
        limit_db=25,
        handles=["elements"],
        explain=False,
        controls=["add", "remove", "admittance"],
        readouts=["return_loss_db"],
    )

    def chain_of(elements: Any) -> Any:
        from ...explore._pieces._matching_parts import check_parts, element

        return nw.Chain(element(spec, f, _Z0) for spec in check_parts(elements))

    def judge(elements: Any) -> tuple[bool, str]:
        chain = chain_of(elements)
        kinds = set(map(type, chain))
        if (
            len(chain) != 2
            or not kinds & {nw.SeriesL, nw.ShuntL}
            or not kinds & {nw.SeriesC, nw.ShuntC}
        ):
            return False, "Use exactly two parts: one inductor and one capacitor."
        passed, remark = _verdict(q, chain, z_load, f, 25)
        return passed and nw.SeriesC in kinds, remark

    first, second = (part[0] for part in _plain(high))
    q.answer(Design(judge, form=Dragged(elements=None)), _plain(high))
    q.slip(
        "passes-dc",
        _plain(low),
        "This lets DC through. Which part stops it, and where must that part be?",
        when=lambda parts: all(part[0] != "series C" for part in parts),
    )
    q.slip(
        "wrong-order",
        _plain(high)[::-1],
        "The right two parts, but in this order they "
        "cannot reach the center. Try the other one next to the load.",
        when=lambda parts: [part[0] for part in parts] == [second, first],
    )
    q.picture(lambda elements: _path(z_load, f, chain_of(elements)))
    q.hint("Only a capacitor in series stops DC. So where does the inductor go?")
    q.hint("The first part must land on the circle that the second part follows to the center.")
    circle = "g = 1" if first == "series C" else "r = 1"
    q.step(r"Put a <<first>> next to the load, and drag it to the circle $<<circle>>$.")
    q.step(r"Add a <<second>>, and drag it along that circle to the center.")


def _shunt_first(z_load: complex, z0: float) -> tuple[float, float]:
    """The susceptance (S) and reactance (Ω) of the solution whose series part is an inductor."""
    omega = 2 * math.pi
    chains = nw.match_l_section(z_load, 1, z0)
    shunt, series = next(c for c in chains if len(c) == 2 and isinstance(c[1], nw.SeriesL))
    value = omega * next(iter(vars(shunt).values()))
    return value if isinstance(shunt, nw.ShuntC) else -1 / value, omega * vars(series)["inductance"]


@problem("shunt-first", "The other L-section")
def shunt_first(q: Draft) -> None:
    q.prompt(r"""
        The lesson derived the L-section with its series part next to the load. Derive the other.
        Write `shunt_first(z_load, z0)`, for loads with $g < 1$. It returns `(B, X)`: the
        susceptance in siemens across the load, and then the series reactance in ohms. Of the two
        solutions, return the one with $X > 0$. Use plain arithmetic, not `networks`.
    """)
    probes = [(200, 50), (120 - 80j, 50), (20 + 40j, 50), (300 + 150j, 75)]
    number = Complex(rel=1e-4, tol=1e-9)
    q.answer(Function(probes, returns={"B": number, "X": number}), _shunt_first)

    def changed(change: Callable[..., Any]) -> Callable[..., Any]:
        return lambda z, z0: change(*_shunt_first(z, z0), (1 / z).imag, z0)

    q.slip("still-normalized", changed(lambda b, x, own, z0: (b * z0, x / z0)))
    q.slip(
        "load-forgotten",
        changed(lambda b, x, own, z0: (b + own, x)),
        "That is the total susceptance needed. The load has some of its own already.",
    )
    q.slip(
        "other-solution",
        changed(lambda b, x, own, z0: (-b - 2 * own, -x)),
        "That matches too, but it is the solution with $X < 0$. Take the other root.",
    )
    q.hint("Follow the lesson's derivation with $y = g + jb$ in place of $z = r + jx$.")
    q.hint(r"Bring the total susceptance to a value $t$ at which $1/(g + jt)$ has real part 1.")
    q.step(
        r"$\dfrac{1}{g + jt} = \dfrac{g - jt}{g^2 + t^2}$ has real part 1 if $t = \sqrt{g(1 - g)}$."
    )
    q.step(r"The shunt part adds $t - b$, and the series part adds $t/g$ to cancel what is left.")
    q.step("""
        In Python:

        ```python
        def shunt_first(z_load, z0):
            y = z0 / z_load
            t = (y.real * (1 - y.real)) ** 0.5
            return (t - y.imag) / z0, z0 * t / y.real
        ```
    """)


@problem("transformer", "A quarter wave for a complex load")
def transformer(q: Draft) -> None:
    z_load, f = _draw_load(q, (15, 140))
    gamma = nw.z_to_gamma(z_load)
    q.require(abs(gamma.imag) > 0.21 and abs(gamma) < 0.71)
    q.give(z_load=z_load, z0=_Z0)
    q.prompt(r"""
        Match $Z_L = <<z_load:ohm>>$ to 50 Ω with a quarter-wave transformer. Next to the load
        comes a piece of 50 Ω line, `wavelengths` long; then the quarter wave, of impedance `z1`.
        Your workshop cannot make lines above 50 Ω. The return loss must be at least 30 dB.
    """)

    def chain_of(design: Any) -> Any:
        return nw.Chain([nw.Line(design.wavelengths, f0=f), nw.Line(0.25, f0=f, z0=design.z1)])

    def judge(design: Any) -> tuple[bool, str]:
        passed, remark = _verdict(q, chain_of(design), z_load, f, 30)
        return passed and design.z1 <= _Z0, remark + " But `z1` is above 50 Ω." * (design.z1 > _Z0)

    def near(wavelengths: float, z1: float) -> Callable[[Any], bool]:
        return lambda d: (
            abs((d.wavelengths - wavelengths + 0.25) % 0.5 - 0.25) < 0.005
            and abs(d.z1 / z1 - 1) < 0.02
        )

    distance, ratio = nw.first_minimum(gamma), nw.vswr(gamma)
    r = _Z0 / ratio
    z1 = math.sqrt(_Z0 * r)
    form = {"wavelengths": Real("wavelengths"), "z1": Real("ohm")}
    q.answer(Design(judge, form=form), {"wavelengths": distance, "z1": z1})
    for name, (length, impedance), reply in (
        (
            "at-the-maximum",
            ((distance + 0.25) % 0.5, _Z0**2 / z1),
            "This starts from a voltage maximum. Where else is the impedance real?",
        ),
        (
            "wrong-way",
            (0.5 - distance, z1),
            "This looks like turning counterclockwise. Which way does a line take you?",
        ),
        (
            "no-line",
            (0, math.sqrt(_Z0 * z_load.real)),
            r"$\sqrt{Z_0 R}$ works for a pure resistance. Use the line to make one first.",
        ),
    ):
        q.slip(name, {"wavelengths": length, "z1": impedance}, reply, when=near(length, impedance))
    q.picture(lambda design: _path(z_load, f, chain_of(design)))
    q.hint("A line makes the load real at two places. At which is it below 50 Ω?")
    q.hint(r"At a voltage minimum, $\Gamma = -|\Gamma|$ and $R = Z_0/\text{VSWR}$.")
    q.step(
        r"$\Gamma_L = <<gamma:polar>>$ turns clockwise to $180^\circ$ in <<distance:wavelengths>>."
    )
    q.step(r"There $R = 50\,\Omega/<<ratio>> = <<r:ohm>>$, so $Z_1 = \sqrt{Z_0 R} = <<z1:ohm>>$.")


@problem("cut-a-stub", "Cut a stub")
def cut_a_stub(q: Draft) -> None:
    z_load, f = _draw_load(q, (15, 140))
    eps_r = q.pick("eps_r", [2.1, 2.25, 3.3])
    gamma = nw.z_to_gamma(z_load)
    q.require(abs(gamma.imag) > 0.16 and 0.31 < abs(gamma) < 0.66)
    chains = nw.match_single_stub(z_load, f)
    q.require(all(len(chain) == 2 for chain in chains))
    q.give(z_load=z_load, f=f, eps_r=eps_r, z0=_Z0)
    q.prompt(r"""
        Match $Z_L = <<z_load:ohm>>$ at <<f:GHz>> with an **open** stub across the line. Line and
        stub are 50 Ω cable with $\varepsilon_r = <<eps_r>>$. Give the stub's `distance` from the
        load and its `length`. The return loss must be at least 25 dB.
    """)
    wavelength = nw.guide_wavelength(f, eps_r=eps_r)

    def chain_of(distance: float, length: float, stub: Any = nw.OpenStub) -> Any:
        return nw.Chain([nw.Line(distance / wavelength, f0=f), stub(length / wavelength, f0=f)])

    def would_match(mend: Callable[[float, float], Any]) -> Callable[[Any], bool]:
        return lambda d: abs(mend(d.distance, d.length).gamma_in(z_load, f)) < 0.04

    turns, stub_turns = (vars(part)["wavelengths"] for part in chains[0])
    distance, length = turns * wavelength, stub_turns * wavelength
    half, slower = wavelength / 2, math.sqrt(eps_r)
    q.answer(
        Design(
            lambda d: _verdict(q, chain_of(d.distance, d.length), z_load, f, 25),
            form={"distance": Real("mm", figures=4), "length": Real("mm", figures=4)},
        ),
        {"distance": distance, "length": length},
    )
    slips = (
        (
            "shorted-for-open",
            distance,
            (length + half / 2) % half,
            lambda d, s: chain_of(d, s, nw.ShortedStub),
            "A shorted stub of this length would match. How do the two kinds differ in length?",
        ),
        (
            "stub-sign",
            distance,
            half - length,
            lambda d, s: chain_of(d, -s % half),
            "The place is right, but the stub doubles the susceptance there. It must cancel it.",
        ),
        (
            "free-space-wavelength",
            distance * slower,
            length * slower,
            lambda d, s: chain_of(d / slower, s / slower),
            "These lengths would be right in air. How long is a wavelength in this cable?",
        ),
    )
    for name, at, long, mend, reply in slips:
        q.require(abs(chain_of(at, long).gamma_in(z_load, f)) > 0.11)
        q.require(sum(abs(s[3](at, long).gamma_in(z_load, f)) < 0.06 for s in slips) == 1)
        q.slip(name, {"distance": at, "length": long}, reply, when=would_match(mend))
    q.slip(
        "meters",
        {"distance": distance / 1000, "length": length / 1000},
        "These would be right in meters. A plain number is read in millimeters here.",
        when=would_match(lambda d, s: chain_of(1000 * d, 1000 * s)),
    )
    q.picture(lambda d: _path(z_load, f, chain_of(d.distance, d.length)))
    q.hint(r"Turn $\Gamma_L$ clockwise until it is on the circle $g = 1$. What is $b$ there?")
    q.hint(r"An open stub adds $b = \tan\beta\ell$. Add half a wave to a negative length.")
    y = 1 / nw.gamma_to_z(nw.move_toward_source(gamma, wavelengths=turns), 1)
    q.step(
        r"$\Gamma_L = <<gamma:polar>>$ reaches $g = 1$ after <<turns:wavelengths>>: $y = <<y>>$."
    )
    q.step(r"The stub cancels that susceptance if it is <<stub_turns:wavelengths>> long.")
    q.step(r"With $\lambda = <<wavelength:mm>>$, these are <<distance:mm>> and <<length:mm>>.")


@problem("wide-band", "A match that stays matched", points=2)
def wide_band(q: Draft) -> None:
    r_load = q.between("r_load", 150, 400, step=5)
    f = q.between("f", 1e9, 6e9, step=1e8)
    width = round(2.2 * nw.quarter_wave_bandwidth(r_load, gamma_max=0.1), 2)
    f_low, f_high = f * (1 - width / 2), f * (1 + width / 2)
    q.give(r_load=r_load, f=f, f_low=f_low, f_high=f_high, z0=_Z0)
    q.prompt(r"""
        Match a <<r_load:ohm>> resistor to 50 Ω with a return loss of at least 20 dB at **every**
        frequency from <<f_low:GHz>> to <<f_high:GHz>>. Use at most four parts of any kind. Give a
        list of `networks` elements from the load toward the source, such as
        `[networks.Line(0.1, f0=1e9, z0=70), networks.ShuntC(1e-12)]`, or an explorer's `e.chain`.
        That example's line is 0.1 wavelength long at 1 GHz.
    """)
    band = np.linspace(f_low, f_high, 81)

    def judge(design: Any) -> tuple[bool, str]:
        chain = nw.Chain(design)
        if len(chain) > 4:
            raise InputError("Use at most four parts.")
        losses = nw.return_loss_db(chain.gamma_in(r_load, band))
        worst, where = losses.min(), band[losses.argmin()]
        return worst >= 20, q.text("Its worst return loss is <<worst:.1f dB>>, at <<where:GHz>>.")

    middle = math.sqrt(_Z0 * r_load)
    first, second = math.sqrt(middle * r_load), math.sqrt(middle * _Z0)
    steps = [nw.Line(0.25, f0=f, z0=z) for z in (first, second)]
    q.answer(Design(judge), steps)
    q.slip(
        "one-step",
        [nw.Line(0.25, f0=f, z0=middle)],
        "One part takes too big a step to stay matched over this band.",
        when=lambda design: len(design) == 1,
    )
    q.slip(
        "wrong-order",
        steps[::-1],
        "Your list would work backward. It must start at the load.",
        when=lambda design: judge(design[::-1])[0],
    )
    thirds = [nw.Line(0.25, f0=f, z0=_Z0 * (r_load / _Z0) ** (k / 3)) for k in (2, 1)]
    q.slip(
        "evenly-spaced-lines",
        thirds,
        "Two quarter waves are a good plan, but these miss even in the middle of the band. What "
        "resistance does the first one show to the second?",
        when=lambda design: (
            len(design) == 2
            and all(isinstance(part, nw.Line) for part in design)
            and all(abs(part.wavelengths * f / part.f0 - 0.25) < 0.01 for part in design)
            and design[0].z0 > design[1].z0
            and abs(nw.Chain(design).gamma_in(r_load, f)) > 0.1
        ),
    )
    q.picture(lambda design: _path(r_load, f, design, "return_loss"))
    q.hint("A quarter-wave transformer has a wider band when its step in resistance is smaller.")
    q.hint("Go down in two steps of equal ratio, with a quarter wave for each.")
    q.step(r"Halfway, by ratio, is $\sqrt{50 \times <<r_load>>} = <<middle:ohm>>$.")
    q.step(
        r"A quarter wave of <<first:ohm>> gets there, and one of <<second:ohm>> goes on to 50 Ω."
    )
    q.step(r"Cut both for the middle of the band, <<f:GHz>>.")
