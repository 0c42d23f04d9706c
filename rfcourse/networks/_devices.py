"""The S matrices of ideal devices and single elements."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, as_complex, as_positive, as_real, stack
from .._errors import InputError
from ._linalg import refuse
from ._parameters import NO_S, z_to_s
from ._references import common_shape
from ._reflection import line_factor, z_to_gamma


def _transmission(loss_db: ArrayLike, name: str, phase_deg: ArrayLike = 0) -> Any:
    loss, phase = as_real(loss_db, name), as_real(phase_deg, "phase_deg")
    if (loss < 0).any():
        raise InputError(f"{name} counts dB down, so give {-loss.min():g}, not {loss.min():g}.")
    common_shape(**{name: loss.shape, "phase_deg": phase.shape})
    return line_factor(phase / 360, loss)


def attenuator(loss_db: ArrayLike, *, phase_deg: ArrayLike = 0) -> ComplexArray:
    """Return the S of a matched attenuator: S21 = S12 = 10^(−`loss_db`/20)·exp(−jφ).

    `phase_deg` is the lag φ. With no loss this is a matched line.

    >>> attenuator(20).real.round(9)
    array([[0. , 0.1],
           [0.1, 0. ]])
    """
    through = _transmission(loss_db, "loss_db", phase_deg)
    return stack([[0, through], [through, 0]])


def isolator(*, phase_deg: ArrayLike = 0) -> ComplexArray:
    """Return the S of an isolator that passes 1 → 2 with the lag `phase_deg` and absorbs 2 → 1."""
    return stack([[0, 0], [_transmission(0, "loss_db", phase_deg), 0]])


def circulator(*, phase_deg: ArrayLike = 0) -> ComplexArray:
    """Return the S of a circulator that passes 1 → 2 → 3 → 1, each with the lag `phase_deg`."""
    u = _transmission(0, "loss_db", phase_deg)
    return stack([[0, 0, u], [u, 0, 0], [0, u, 0]])


def coupler(coupling_db: ArrayLike) -> ComplexArray:
    """Return the S of a lossless coupler. Fed at port 1: 2 is through, 3 coupled, 4 isolated.

    S31 = jk with k = 10^(−`coupling_db`/20), and S21 = √(1 − k²). `lines.CoupledPair` numbers
    its ports differently.

    >>> abs(coupler(20)[:, 0]).round(3)
    array([0.   , 0.995, 0.1  , 0.   ])
    """
    k = _transmission(coupling_db, "coupling_db").real
    t, c = np.sqrt(1 - k**2), 1j * k
    return stack([[0, t, c, 0], [t, 0, 0, c], [c, 0, 0, t], [0, c, t, 0]])


def _reflection(z: ArrayLike, z0: ArrayLike, multiple: float) -> ComplexArray:
    gamma = np.asarray(z_to_gamma(z, multiple * as_positive(z0, "z0")))
    refuse(np.isinf(gamma), NO_S)
    return gamma


def series_impedance(z: ArrayLike, z0: ArrayLike = 50) -> ComplexArray:
    """Return the S of `z` (Ω) in series: S11 = Z/(Z + 2·Z0), S21 = 1 − S11.

    `z0` is the real reference of both ports, in Ω.

    >>> series_impedance(100).real
    array([[0.5, 0.5],
           [0.5, 0.5]])
    """
    s11 = (1 + _reflection(z, z0, 2)) / 2
    return stack([[s11, 1 - s11], [1 - s11, s11]])


def shunt_impedance(z: ArrayLike, z0: ArrayLike = 50) -> ComplexArray:
    """Return the S of `z` (Ω) across the line: S11 = −Z0/(2·Z + Z0), S21 = 1 + S11.

    `z0` is the real reference of both ports, in Ω.
    """
    s11 = (_reflection(z, z0, 0.5) - 1) / 2
    return stack([[s11, 1 + s11], [1 + s11, s11]])


def line_section(
    z_line: ArrayLike, z0: ArrayLike = 50, *, wavelengths: ArrayLike, loss_db: ArrayLike = 0
) -> ComplexArray:
    """Return the S of a line of impedance `z_line` between ports of the real reference `z0` (Ω).

    With ρ = (Z_line − Z0)/(Z_line + Z0) and u = exp(−γl), S11 = ρ(1 − u²)/(1 − ρ²u²) and
    S21 = u(1 − ρ²)/(1 − ρ²u²). `wavelengths` is l/λ, and `loss_db` the one-way loss.
    """
    impedance, reference = as_complex(z_line, "z_line"), as_positive(z0, "z0")
    as_positive(impedance.real, "The real part of z_line")
    u = line_factor(wavelengths, loss_db)
    common_shape(z_line=impedance.shape, z0=reference.shape, wavelengths=u.shape)
    step = (impedance - reference) / (impedance + reference)
    echoes = 1 - (step * u) ** 2
    refuse(echoes == 0, NO_S)
    s11, s21 = step * (1 - u**2) / echoes, u * (1 - step**2) / echoes
    return stack([[s11, s21], [s21, s11]])


def simulated_transistor(f: ArrayLike) -> ComplexArray:
    """Return the S, in 50 Ω, of a made-up common-emitter transistor at the frequencies `f` (Hz).

    Port 1 is the base and port 2 the collector. It is a hybrid-π model, and no real part:
    gm = 0.2 S, rπ = 500 Ω, Cπ = 5 pF, Cμ = 0.4 pF, and 1 kΩ beside 0.3 pF at the collector,
    with 6 Ω and 0.5 nH in the base lead and 0.5 Ω and 0.15 nH in the emitter lead.

    >>> round(float(abs(simulated_transistor(1e9)[1, 0])), 1)
    5.1
    """
    jw = 2j * np.pi * as_positive(f, "f")
    feedback = jw * 0.4e-12
    base, collector = 1 / 500 + jw * 5e-12, 1 / 1000 + jw * 0.3e-12
    y = stack([[base + feedback, -feedback], [0.2 - feedback, collector + feedback]])
    emitter = 0.5 + jw * 0.15e-9
    leads = stack([[6 + jw * 0.5e-9 + emitter, emitter], [emitter, emitter]])
    return z_to_s(np.linalg.inv(y) + leads)
