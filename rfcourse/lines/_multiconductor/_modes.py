"""Modes of a line, their normalization, and the characteristic impedance matrix."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import ComplexArray, RealArray
from ..._errors import InputError
from ._ends import End, bounce, rows
from ._matrices import PerMeter, equal_groups

_EIGHTH_TURN = np.exp(0.25j * np.pi)
_MAX_HALVINGS = 8


@dataclass(frozen=True, eq=False)
class Modes:
    """The modes of a line, from `Multiconductor.modes`. Leading axes are those of f.

    `gamma` (..., n) holds the propagation constants α + jβ in 1/m, `speed` the phase
    speeds ω/β in m/s, and `impedance` the modal impedances, which depend on the normalization.
    Column i of `voltage` and of `current` (..., n, n) is the pattern of mode i. They are
    biorthonormal: currentᵀ·voltage = 1, with a plain transpose. So the modal voltages
    of V are currentᵀ·V, and the modal currents of I are voltageᵀ·I.
    """

    gamma: ComplexArray
    speed: RealArray
    impedance: ComplexArray
    voltage: ComplexArray
    current: ComplexArray

    def reflection(self, end: End) -> ComplexArray:
        """Modal reflection matrix (z − 1)(z + 1)⁻¹ of `end`, an impedance, Thevenin or Norton.

        Here z is the end's impedance matrix in the modal basis, normalized by the root of the
        modal impedances on both sides. Entry [i, j] is the wave that comes back in mode i
        when a unit wave arrives in mode j, so the off-diagonals are mode conversion.
        """
        root = np.sqrt(self.impedance)[..., None, :]
        equations = rows(end, "end", self.gamma.shape[-1], self.gamma.shape[:-1])
        return bounce(equations, self.voltage * root, self.current / root)[0]


class _Basis(NamedTuple):
    """Biorthonormal modes at one frequency, in any scale."""

    gamma: Any
    impedance: Any
    u: Any
    w: Any

    def pick(self, order: Any) -> _Basis:
        return _Basis(*(part[..., order] for part in self))


def _require_radio(f: RealArray) -> None:
    """Keep ZY, which grows as f², clear of overflow and underflow."""
    if ((f > 1e18) | ((f > 0) & (f < 1e-18))).any():
        raise InputError("f must be zero or from 1e-18 to 1e18. Check that it is in Hz.")


def characteristic_impedance(line: PerMeter, f: RealArray) -> ComplexArray:
    """Zc = Γ⁻¹Z with Γ = √(ZY), which exists even where the modes do not."""
    _require_radio(f)
    if line.lossless:
        return np.multiply.outer(np.ones(f.shape, complex), line.lossless_impedance())
    from scipy.linalg import sqrtm

    if (f == 0).any() and min(map(np.linalg.matrix_rank, (line.R, line.G))) < line.count:
        if line.R.any() or line.G.any():
            raise InputError(
                "At DC a lossy line has a characteristic impedance only if both R and G are "
                "invertible. Use f above zero; s() and solve() do work at DC."
            )
        f = np.ones(f.shape)  # With a loss tangent alone, Zc is the same at every frequency.
    result = np.empty((*f.shape, line.count, line.count), complex)
    for at in np.ndindex(f.shape):
        z, y = line.series(2j * np.pi * f[at]), line.shunt(2j * np.pi * f[at])
        zy = z @ y
        size = np.abs(zy).max()
        # Turning ZY by −90° moves low-loss eigenvalues off the square root's branch cut.
        result[at] = np.linalg.solve(_EIGHTH_TURN * size**0.5 * sqrtm(-1j * zy / size), z)
    return (result + result.mT) / 2


def find_modes(line: PerMeter, f: RealArray, normalization: str, follow: Modes | None) -> Modes:
    """The arguments are those of `Multiconductor.modes`."""
    if normalization not in ("equimodulus", "biorthonormal"):
        raise InputError(
            f'normalization must be "equimodulus" or "biorthonormal", not {normalization!r:.40}.'
        )
    if f.ndim > 1 or f.size == 0:
        raise InputError("Modes are followed along one sweep: give one frequency or a flat list.")
    if follow is not None and not (
        isinstance(follow, Modes) and follow.gamma.shape == (line.count,)
    ):
        raise InputError(f"follow must be the modes of {line.count} conductors at one frequency.")
    _require_radio(f)
    sweep = np.atleast_1d(f)
    if line.lossless:
        first = _Basis(line.slowness, line.slowness, line.voltage, line.current)
    elif (sweep == 0).any():
        raise InputError(
            "A lossy line has no traveling modes at DC. "
            "Use f above zero; s() and solve() do work at DC."
        )
    else:
        first = _lossy_basis(line, sweep[0])
        first = _match(first, line.voltage, line.current)[0]
        first = first.pick(np.argsort(_rounded(first.gamma.imag), kind="stable"))
    if follow is not None:
        old = (follow.voltage, follow.current)
        first = _match(first, *(part.real if line.lossless else part for part in old))[0]

    found = [first]
    if not line.lossless:
        for start, stop in pairwise(sweep):
            found.append(_step(line, found[-1], start, stop, _lossy_basis(line, stop), 0))
    gamma, impedance, u, w = (np.array(part, complex) for part in zip(*found, strict=True))
    scale = _scale(impedance, u, w, normalization)
    u, w, impedance = u * scale[:, None], w / scale[:, None], impedance / scale**2
    sign = _signs(u, w, follow)[:, None]
    u, w = u * sign, w * sign

    omega = 2 * np.pi * sweep[:, None]
    if line.lossless:
        slowness = gamma.real
        gamma = 1j * omega * slowness
        parts = [np.repeat(part, len(sweep), axis=0) for part in (1 / slowness, impedance, u, w)]
    else:
        parts = [omega / gamma.imag, impedance, u, w]
    return Modes(*(part if f.ndim else part[0] for part in (gamma, *parts)))


def _rounded(values: Any) -> Any:
    """Sort keys in which rounding error does not reorder equal values."""
    return np.round(values / np.abs(values).max(), 12)


def _lossy_basis(line: PerMeter, f: float) -> _Basis:
    """Modes scaled so that uᵀYu = 1. Then w = Yu, and each impedance equals γ."""
    y = line.shunt(2j * np.pi * f)
    zy = line.series(2j * np.pi * f) @ y
    values, u = np.linalg.eig(zy)
    complete = True
    for group in equal_groups(values):
        size, mean = len(group), values[group].mean()
        shifted = zy - mean * np.eye(line.count)
        space, spread, _ = np.linalg.svd(u[:, group], full_matrices=False)
        if spread[-1] < 1e-4:  # eig repeated a vector, so look for the null space directly.
            space = np.linalg.svd(shifted)[2][-size:].conj().T
        complete &= np.abs(shifted @ space).max() < 1e-6 * abs(mean)
        # Takagi's factorization finds the mixes that make Y diagonal too.
        b = space.T @ y @ space
        mix = np.linalg.eigh(np.block([[b.real, b.imag], [b.imag, -b.real]]))[1][:, size:]
        u[:, group], values[group] = space @ (mix[:size] - 1j * mix[size:]), mean
    singular = np.linalg.svd(u, compute_uv=False)
    if not complete or singular[0] > 1e5 * singular[-1]:
        raise InputError(
            f"At {f:g} Hz the matrix ZY is defective, or nearly so: two modes merge into one "
            "pattern, so there is no full set of modes. Move the frequency a little; s(), "
            "solve() and characteristic_impedance() need no modes and still work here."
        )
    u = u / np.sqrt((u * (y @ u)).sum(0))
    gamma = _EIGHTH_TURN * np.sqrt(-1j * values)
    gamma.real = np.maximum(gamma.real, 0)
    return _Basis(gamma, gamma, u, y @ u)


def _match(new: _Basis, u_old: Any, w_old: Any) -> tuple[_Basis, float]:
    """Order `new` like the old patterns; also say how far the worst overlap is from one."""
    overlap = (w_old.T @ new.u) * (u_old.T @ new.w)
    for group in equal_groups(new.gamma):
        overlap[:, group] = overlap[:, group].sum(1, keepdims=True)
    score = np.abs(overlap)
    order = score.argmax(1)
    if len(set(order)) < len(order):
        from scipy.optimize import linear_sum_assignment

        order = linear_sum_assignment(score, maximize=True)[1]
    new = new.pick(order)
    for group in equal_groups(new.gamma):
        # Turn a degenerate space to face the old patterns, by the polar factor O(OᵀO)^(−1/2).
        facing = new.w[:, group].T @ u_old[:, group]
        norms = np.sqrt((facing * facing).sum(0))
        if norms.all() and np.linalg.cond(facing := facing / norms) < 1e3:
            turn = _polar(facing)
            if np.allclose(turn.T @ turn, np.eye(len(group)), rtol=0, atol=1e-10):
                new.u[:, group], new.w[:, group] = new.u[:, group] @ turn, new.w[:, group] @ turn
    return new, float(np.abs(score[np.arange(len(order)), order] - 1).max())


def _polar(matrix: Any) -> Any:
    if np.isrealobj(matrix):
        left, _, right = np.linalg.svd(matrix)
        return left @ right
    from scipy.linalg import sqrtm

    return matrix @ np.linalg.inv(sqrtm(matrix.T @ matrix))


def _step(line: PerMeter, old: _Basis, start: float, stop: float, new: _Basis, depth: int) -> Any:
    """Carry the order of `old` over to `new`, in smaller steps where the patterns turn fast."""
    matched, doubt = _match(new, old.u, old.w)
    if doubt < 0.1 or depth == _MAX_HALVINGS:
        return matched
    middle = (start * stop) ** 0.5
    try:
        between = _lossy_basis(line, middle)
    except InputError:  # Two modes merge on the way, so either order is as good.
        return matched
    between = _step(line, old, start, middle, between, depth + 1)
    return _step(line, between, middle, stop, new, depth + 1)


def _scale(impedance: Any, u: Any, w: Any, normalization: str) -> Any:
    """The factor that multiplies u and divides w."""
    uu, ww = (u * u).sum(-2), (w * w).sum(-2)
    u_norm, w_norm = np.linalg.norm(u, axis=-2), np.linalg.norm(w, axis=-2)
    if normalization == "biorthonormal":
        return np.exp(-0.5j * np.angle(uu)) / u_norm
    if (np.abs(uu) < 1e-9 * u_norm**2).any() or (np.abs(ww) < 1e-9 * w_norm**2).any():
        raise InputError(
            "A mode's pattern has uᵀu = 0 or wᵀw = 0, so it has no equimodulus form. "
            'Pass normalization="biorthonormal".'
        )
    square = np.sqrt(ww / uu)
    return np.sqrt(np.where((impedance / square).real < 0, -square, square))


def _signs(u: Any, w: Any, follow: Modes | None) -> Any:
    """Start each pattern with its first sizable entry positive, and never flip it in a sweep."""
    if follow is None:
        size = np.abs(u[0].real)
        lead = u[0][(size > 1e-3 * size.max(0)).argmax(0), np.arange(len(size))]
    else:
        lead = (follow.current * u[0]).sum(0)
    agreement = np.vstack([lead, (w[:-1] * u[1:]).sum(-2)])
    return np.cumprod(np.where(agreement.real < 0, -1, 1), axis=0)
