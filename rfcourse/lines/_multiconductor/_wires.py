"""L and C of round wires, bare or insulated, over a ground plane."""

import math
import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import RealArray, as_positive, as_real, not_negative
from ..._errors import InputError, InputWarning
from ...networks import SPEED_OF_LIGHT
from ._matrices import MAX_CONDUCTORS, whole_number

MU_0 = 4e-7 * np.pi
EPS_0 = 1 / (MU_0 * SPEED_OF_LIGHT**2)
MAX_HARMONICS = 32
MAX_TERMS = 1024
#: The error in a capacitance that brings a warning; thin-wire formulas are known to be rougher.
_ROUGH, _ROUGH_IF_THIN = 0.01, 0.05
#: How many wires round the narrowest gap are solved again, to see whether the series has settled.
_CLUSTER = 7


def wire_matrices(
    x: ArrayLike,
    height: ArrayLike,
    radius: ArrayLike,
    eps_r: float,
    insulation: ArrayLike,
    eps_r_insulation: ArrayLike | None,
    harmonics: int,
    warn: bool,
) -> tuple[RealArray, RealArray]:
    """Return L and C; the arguments are those of `Multiconductor.from_wires`."""
    sleeve = not_negative(insulation, "insulation")
    if eps_r_insulation is None and sleeve.any():
        raise InputError("Insulated wires need eps_r_insulation, such as 2.25 for polyethylene.")
    eps_sleeve = as_real(
        eps_r if eps_r_insulation is None else eps_r_insulation, "eps_r_insulation"
    )
    if eps_r < 1 or (eps_sleeve < 1).any():
        raise InputError("eps_r and eps_r_insulation are relative permittivities: give 1 or more.")
    given = [as_real(x, "x"), as_positive(height, "height"), as_positive(radius, "radius")]
    given += [sleeve, eps_sleeve]
    count = max(array.size for array in given)
    if any(array.shape not in ((), (count,)) for array in given):
        raise InputError(
            "x, height, radius, insulation and eps_r_insulation must each be one number, or a "
            f"list with one per wire, but their shapes are {[array.shape for array in given]}."
        )
    harmonics = whole_number(harmonics, "harmonics", MAX_HARMONICS)
    if count > MAX_CONDUCTORS or count * harmonics > MAX_TERMS:
        raise InputError(
            f"Use at most {MAX_CONDUCTORS} wires, and keep wires × harmonics within {MAX_TERMS}."
        )
    across, up, core, sleeve, eps_sleeve = (np.full(count, array) for array in given)
    center, outer = across + 1j * up, core + sleeve
    room = _clearance(center, core, outer)
    if warn:
        _check_series(center, core, outer, eps_sleeve / eps_r, harmonics, room)

    bare = _potentials(center, core, core, np.ones(count), harmonics)
    clad = _potentials(center, core, outer, eps_sleeve / eps_r, harmonics) if sleeve.any() else bare
    L, C = MU_0 / (2 * np.pi) * bare, 2 * np.pi * EPS_0 * eps_r * np.linalg.inv(clad)
    return (L + L.T) / 2, (C + C.T) / 2


def _clearance(center: Any, core: RealArray, outer: RealArray) -> float:
    """Return the least distance between centers, over the one at which they would touch.

    Refuse overlaps. Sleeves may touch; metal may not.
    """
    # On the diagonal a wire faces its image, which it meets when it meets the ground plane.
    distance = np.abs(center[:, None] - center) + np.diag(2 * center.imag)
    room = distance / (outer[:, None] + outer)
    clash = (room < 1 - 1e-9) | (distance <= (core[:, None] + core) * (1 + 1e-9))
    if clash.any():
        i, j = np.argwhere(clash)[0]
        if i == j:
            raise InputError(
                f"Wire {i} touches or overlaps the ground plane. Raise the height of its center "
                f"above its outer radius, {outer[i]:g} m."
            )
        raise InputError(
            f"Wires {i} and {j} touch or overlap: their centers are {distance[i, j]:g} m apart. "
            f"Move them more than {outer[i] + outer[j]:g} m apart."
        )
    return float(room.min())


def _check_series(
    center: Any, core: RealArray, outer: RealArray, contrast: RealArray, harmonics: int, room: float
) -> None:
    """Warn if the harmonics that were left out matter."""
    if harmonics == 0 and room < 2 - 1e-9:
        error = math.inf
    else:
        error = _truncation_error(center, core, core, np.ones(len(core)), harmonics)
        if (outer > core).any():
            error = max(error, _truncation_error(center, core, outer, contrast, harmonics))
    if harmonics == 0 and error > _ROUGH_IF_THIN:
        message = (
            "A wire is so near another, or the ground plane, that the thin-wire formulas can be "
            "off by several percent or more. Pass harmonics=8 to include the proximity effect."
        )
    elif harmonics and error > _ROUGH:
        cure = (
            f"Raise harmonics, up to {MAX_HARMONICS}, or widen"
            if harmonics < MAX_HARMONICS
            else "Widen"
        )
        message = (
            f"A wire is so near another, or the ground plane, that harmonics={harmonics} leaves L "
            f"or C off by at least {error:.0%}. {cure} the gap."
        )
    else:
        return
    warnings.warn(message, InputWarning, stacklevel=4)


def _truncation_error(
    center: Any, core: RealArray, outer: RealArray, contrast: RealArray, harmonics: int
) -> float:
    """Return the most that further harmonics change the energy of any set of charges, as a share.

    Two cylinders' field is that of a line charge inside each, at q times its radius from the
    center. So harmonic n holds energy as q²ⁿ/n. Where the sum of those left out is not
    negligible, the wires round the largest q are solved again with over twice the harmonics.
    """
    distance = np.abs(center[:, None] - center) + np.diag(2 * center.imag)
    own = outer[:, None]
    depth = np.arccosh(
        np.maximum((distance**2 + own**2 - outer**2) / (2 * distance * own), 1 + 1e-12)
    )
    q2 = np.exp(-2 * depth)
    left_out = (q2 ** (harmonics + 1) / ((harmonics + 1) * (1 - q2) * depth)).sum(axis=1)
    if left_out.max() < _ROUGH / 10:
        return 0.0
    near = np.argsort(np.abs(center - center[left_out.argmax()]) - outer)[:_CLUSTER]
    rough, fine = (
        _potentials(center[near], core[near], outer[near], contrast[near], count)
        for count in (harmonics, 2 * harmonics + 8)
    )
    return float(np.abs(np.linalg.eigvals(np.linalg.solve(rough, fine)) - 1).max())


@cache
def _binomials(harmonics: int) -> RealArray:
    """Entry [n, m] is the coefficient of wⁿ in (1 − w)⁻ᵐ, or in −ln(1 − w) for m = 0."""
    orders = range(harmonics + 1)
    return np.array(
        [[math.comb(m + n - 1, n) if m else 1 / max(n, 1) for m in orders] for n in orders], float
    )


def _potentials(
    center: Any, core: RealArray, outer: RealArray, contrast: RealArray, harmonics: int
) -> RealArray:
    """Potential of each wire per charge on each wire, times 2πε.

    Each wire is a line charge plus multipoles Re aₘ(b/(w − center))ᵐ, where b is its outer
    radius, with their images below the plane. Harmonic n of the field that reaches a wire
    raises the multipole aₙ = −κₙ·conj(field), with κₙ = 1 for bare metal.
    """
    count, own = len(center), np.eye(len(center), dtype=bool)
    direct = center[:, None] - center + np.diag(outer)
    image = center[:, None] - center.conj()
    thin = np.log(np.abs(image / direct)) + np.diag(np.log(outer / core) / contrast)
    if harmonics == 0:
        return thin

    order = np.arange(harmonics + 1)

    def expansion(offset: Any) -> Any:
        """Entry [n, i, m, j] is harmonic n at wire i of multipole m at wire j."""
        at = (-outer[:, None] / offset) ** order[:, None, None]
        of = (outer / offset)[:, None, :] ** order[:, None]
        return at[:, :, None, :] * of * _binomials(harmonics)[:, None, :, None]

    size = count * (harmonics + 1)
    real = (expansion(direct) * ~own[:, None, :]).reshape(size, size)
    mirrored = expansion(image).reshape(size, size)
    by_re, by_im = real - mirrored, 1j * (real + mirrored)
    field = np.hstack([by_re, by_im[:, count:]])
    reach = (core / outer) ** (2 * order[1:, None])
    inside, outside = contrast * (1 + reach), 1 - reach
    raised = -((inside - outside) / (inside + outside)).reshape(-1, 1) * field[count:].conj()
    raised = np.vstack([raised.real, raised.imag])
    multipoles = np.linalg.solve(np.eye(len(raised)) - raised[:, count:], raised[:, :count])
    return thin + field[:count, count:].real @ multipoles
