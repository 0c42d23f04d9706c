"""Conversions among S, Z and Y, and changes of reference impedance and reference plane."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray
from .._errors import InputError
from ._linalg import matrix_fraction
from ._references import (
    WaveBasis,
    as_matrix,
    as_s,
    common_shape,
    port_references,
    s_with_basis,
    wave_basis,
)
from ._reflection import line_factor

if TYPE_CHECKING:
    from skrf import Network

# Files round S to about nine figures, so a singular I ± S is seldom exactly singular.
FILE_ROUNDING = 1e-8

NO_S = (
    "S does not exist{where}: this active network oscillates when its ports are ended in the "
    "reference impedances, as Z = −Z0 does. Choose other references."
)


def s_to_z(
    s: ArrayLike | Network, z0: ArrayLike | None = None, waves: str = "power"
) -> ComplexArray:
    """Return the impedance matrix Z = r(I + S)(I − S)⁻¹r, in Ω, where r = diag(√Z0).

    `s` is an array (..., n, n) or a Network. `z0` is its reference in Ω: by default the
    Network's own, or 50. `waves` is as in `renormalize`. Where Z does not exist, as for a
    series element, this raises `InputError`. `z_to_s` is the inverse.

    >>> s_to_z([[0.5]], 50).real.round(9)
    array([[150.]])
    """
    matrix, (k, z, w) = s_with_basis(s, z0, waves)
    message = (
        "Z does not exist{where}: S has an eigenvalue of +1, to about eight figures, so the port "
        "currents cannot be chosen freely, as in a series element, a through or an open circuit. "
        "Stay with S, or try Y or ABCD."
    )
    unit = k * (z + w)
    one = np.ones(matrix.shape[-1])
    ratio = matrix_fraction(matrix, (w / unit, z / unit), (one, -one), message, FILE_ROUNDING)
    ratio *= unit[..., None, :]
    return ratio


def s_to_y(
    s: ArrayLike | Network, z0: ArrayLike | None = None, waves: str = "power"
) -> ComplexArray:
    """Return the admittance matrix Y = r⁻¹(I − S)(I + S)⁻¹r⁻¹, in siemens.

    `s`, `z0` and `waves` are as in `s_to_z`. Where Y does not exist, as for a shunt element,
    this raises `InputError`. `y_to_s` is the inverse.
    """
    matrix, (k, z, w) = s_with_basis(s, z0, waves)
    message = (
        "Y does not exist{where}: S has an eigenvalue of −1, to about eight figures, so the port "
        "voltages cannot be chosen freely, as in a shunt element, a through or a short circuit. "
        "Stay with S, or try Z or ABCD."
    )
    unit = k * (z + w)
    one = np.ones(matrix.shape[-1])
    ratio = matrix_fraction(matrix, (1 / unit, -1 / unit), (w / z, one), message, FILE_ROUNDING)
    ratio *= (unit / z)[..., None, :]
    return ratio


def z_to_s(z: ArrayLike, z0: ArrayLike = 50, waves: str = "power") -> ComplexArray:
    """Return S = (z − I)(z + I)⁻¹, where z is the impedance matrix normalized to the ports.

    `z` has shape (..., n, n), in Ω. `z0` is the reference in Ω, and `waves` is as in
    `renormalize`. `s_to_z` is the inverse.
    """
    matrix = as_matrix(z, "z")
    k, reference, w = wave_basis(port_references(z0, matrix), waves)
    return matrix_fraction(matrix, (-k * w, k), (k * reference, k), NO_S, immittance=True)


def y_to_s(y: ArrayLike, z0: ArrayLike = 50, waves: str = "power") -> ComplexArray:
    """Return S = (I − y)(I + y)⁻¹, where y is the admittance matrix normalized to the ports.

    `y` has shape (..., n, n), in siemens. `z0` is the reference in Ω, and `waves` is as in
    `renormalize`. `s_to_y` is the inverse.
    """
    matrix = as_matrix(y, "y")
    k, z, w = wave_basis(port_references(z0, matrix), waves)
    return matrix_fraction(matrix, (k, -k * w), (k, k * z), NO_S, immittance=True)


def change_basis(matrix: ComplexArray, old: WaveBasis, new: WaveBasis) -> ComplexArray:
    """Return S for new waves, each of which is a sum of the old a and b at its own port."""
    common_shape(z_old=old.z.shape[:-1], z_new=new.z.shape[:-1])
    unit = new.k / (old.k * (old.z + old.w))
    leaving = (unit * (old.w - new.w), unit * (old.z + new.w))
    entering = (unit * (old.w + new.z), unit * (old.z - new.z))
    return matrix_fraction(matrix, leaving, entering, NO_S)


def renormalize(
    s: ArrayLike | Network, z_old: ArrayLike, z_new: ArrayLike, *, waves: str = "power"
) -> ComplexArray:
    """Return the S of the same network for new reference impedances.

    For real references, S' = (N + M·S)(M + N·S)⁻¹ with R = diag √(Z_old/Z_new),
    M = (R + R⁻¹)/2 and N = (R − R⁻¹)/2. This works where Z and Y do not exist.

    `s` is an array (..., n, n) or a Network. `z_old` and `z_new` are in Ω: one value, one per
    port, or shape (frequencies, ports). `waves` matters only for complex references:

    - "power" (Kurokawa): Γ = 0 at the conjugate match.
    - "pseudo" (Marks and Williams): Γ = 0 where the load equals the reference.
    - "traveling": pseudo-waves scaled by 1/√Z0, as HFSS writes them.

    A Network is read by its own definition; the result follows `waves`.

    >>> renormalize([[0.5, 0.5], [0.5, 0.5]], 50, 75).real.round(9)  # 100 Ω in series
    array([[0.4, 0.6],
           [0.6, 0.4]])
    """
    matrix, old = s_with_basis(s, z_old, waves, "z_old")
    return change_basis(matrix, old, wave_basis(port_references(z_new, matrix, "z_new"), waves))


def shift_planes(
    s: ArrayLike | Network, *, wavelengths: ArrayLike, loss_db: ArrayLike = 0
) -> ComplexArray:
    """Return S with its planes moved away from the device: D·S·D, where D = diag(exp(−γl)).

    `s` is an array (..., n, n) or a Network. `wavelengths` is the length of matched line added,
    and `loss_db` its one-way loss: one value, one per port, or shape (frequencies, ports).
    Negative values remove line.

    >>> round(float(shift_planes([[0, 1], [1, 0]], wavelengths=[0.25, 0])[1, 0].imag), 9)
    -1.0
    """
    matrix = as_s(s)
    ports = matrix.shape[-1]
    factor = line_factor(wavelengths, loss_db)
    if factor.ndim == 0 or (ports == 1 and factor.shape[-1] != 1):
        factor = factor[..., None]
    if factor.shape[-1] not in (1, ports):
        raise InputError(
            f"wavelengths and loss_db have shape {factor.shape}, but s has {ports} ports. Give "
            "one value, one per port, or an array of shape (frequencies, ports)."
        )
    common_shape(s=matrix.shape[:-2], wavelengths=factor.shape[:-1])
    return factor[..., :, None] * matrix * factor[..., None, :]
