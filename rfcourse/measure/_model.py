"""The detector law P = level·|IΓ + J|², its matrix form, and checks on power readings."""

from typing import Any

import numpy as np

from .._arrays import ComplexArray, RealArray, as_complex, as_real
from .._errors import InputError

DETECTORS = (3, 4, 5, 6)
REFERENCE = 1
OTHERS = [0, 2, 3]

# Below this share of the largest singular value, a matrix has lost rank.
NEGLIGIBLE = 1e-9

# The relative noise assumed for readings that are said to have none.
LEAST_NOISE = 1e-6

# The one assumed where none can be stated.
USUAL_NOISE = 0.01

# A χ² that only readings with no noise reach.
EXACT = 1e-12

# Added to a divisor that may be zero. It changes no other.
UNDERFLOW = 1e-300

# A row c of C comes from a real detector only if c·CONE·c = 4·c0·c1 − c2² − c3² is zero.
CONE = np.array([[0, 2, 0, 0], [2, 0, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1.0]])


def squared(z: Any) -> RealArray:
    """Return |z|²."""
    return z.real**2 + z.imag**2


def lift(gamma: ComplexArray) -> RealArray:
    """Return g(Γ) = (1, |Γ|², Re Γ, Im Γ) along a new last axis."""
    return np.stack([np.ones(gamma.shape), squared(gamma), gamma.real, gamma.imag], axis=-1)


def rows(i: ComplexArray, j: ComplexArray) -> RealArray:
    """Return the rows (|J|², |I|², 2·Re IJ*, −2·Im IJ*) for which |IΓ + J|² = row·g(Γ)."""
    cross = 2 * i * j.conj()
    return np.stack([squared(j), squared(i), cross.real, -cross.imag], axis=-1)


def off_quadric(inverse: RealArray, powers: RealArray) -> tuple[RealArray, RealArray]:
    """Return x0·x1 − x2² − x3² for x = C⁻¹P, which is zero for any load, and its slopes in P."""
    x = (inverse * powers[..., None, :]).sum(axis=-1)
    normal = x[..., [1, 0, 2, 3]] * [1, 1, -2, -2]
    return (x * normal).sum(axis=-1) / 2, (normal[..., None] * inverse).sum(axis=-2)


def nearest_detectors(c: RealArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the (I, J) whose `rows` are nearest to `c`: the best Hermitian form of rank one."""
    cross = (c[..., 2] - 1j * c[..., 3]) / 2
    form = np.stack([c[..., 1], cross, cross.conj(), c[..., 0]], axis=-1)
    values, vectors = np.linalg.eigh(form.reshape(*c.shape[:-1], 2, 2))
    pair = vectors[..., 1] * np.sqrt(np.maximum(values[..., 1:], 0))
    return pair[..., 0], pair[..., 1]


def normalized(i: ComplexArray, j: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Remove what powers cannot show: make each J real, and J4 = 1 unless q4 is near zero."""
    size = np.sqrt(squared(i) + squared(j))[..., REFERENCE, None]
    j4 = abs(j[..., REFERENCE, None])
    scale = np.where(j4 > 1e-6 * size, j4, size)
    return i * np.exp(-1j * np.angle(j)) / scale, (abs(j) / scale).astype(complex)


def off_circle(points: ComplexArray) -> float:
    """Return how far the points are from sharing a circle or line: 0 if they do, at most 1."""
    if len(points) < 4:
        return 0.0
    lifted = lift(points)
    values = np.linalg.svd(lifted / (1 + lifted[:, 1:2]), compute_uv=False)
    return float(values[3] / values[0])


def as_powers(value: Any, name: str = "powers") -> RealArray:
    """Return readings (P3, P4, P5, P6) along the last axis; refuse what no detector could read."""
    powers = as_real(value, name)
    if powers.shape[-1:] != (4,) or not powers.size:
        raise InputError(
            f"{name} must hold (P3, P4, P5, P6) along its last axis, one row per reading, "
            f"but its shape is {powers.shape}."
        )
    if powers.min() <= 0:
        if powers.min() < 0:
            raise InputError(
                f"{name} holds a negative power, {powers.min():g}. If the readings are in dBm, "
                "convert them with 10**(dBm/10); if this is a detector's offset, set it to zero."
            )
        if not powers.any(axis=-1).all():
            raise InputError(f"All four powers of a reading in {name} are zero. Is the source on?")
    return powers


def as_noise(noise: Any, floor: Any = 0.0) -> tuple[float, float]:
    """Return the relative noise and the noise floor as two numbers, neither negative."""
    pair = as_real(noise, "noise"), as_real(floor, "floor")
    if any(value.ndim or value < 0 for value in pair):
        raise InputError("noise and floor must each be one number, zero or more.")
    if pair[0] >= 1:
        raise InputError("noise is a fraction of each reading, below 1: for 2% give 0.02.")
    return float(pair[0]), float(pair[1])


def deviation(powers: RealArray, noise: float, floor: float) -> RealArray:
    """Return σ = √((noise·P)² + floor²), which is kept above zero at a detector's null."""
    if not (noise or floor):
        noise = LEAST_NOISE
    least = 1e-6 * powers.max(axis=-1, keepdims=True)
    return np.hypot(noise * np.hypot(powers, least), floor)


def along_band(name: str, shape: tuple[int, ...], band: tuple[int, ...]) -> Any:
    """Return the index that lines an instrument's arrays up with loads of the given shape."""
    if not (band and shape):
        return ...
    if shape[0] not in (1, band[0]):
        raise InputError(
            f"{name} has {shape[0]} entries along its first axis, but the instrument has "
            f"{band[0]} frequencies. Put frequency first and the loads after it."
        )
    return (slice(None), *[None] * (len(shape) - 1))


def frozen(array: Any) -> Any:
    """Return a read-only copy."""
    copy = np.array(array)
    copy.flags.writeable = False
    return copy


def as_frequencies(f: Any, shape: tuple[int, ...]) -> RealArray | None:
    """Return the frequencies that label an instrument, which must have the given shape."""
    if f is None:
        return None
    frequencies = as_real(f, "f")
    if frequencies.shape != shape or (frequencies < 0).any():
        raise InputError(
            f"f must be {f'{shape[0]} frequencies' if shape else 'one frequency'} in Hz, to match "
            f"the other arguments, and not negative; it has shape {frequencies.shape}."
        )
    return frozen(frequencies)


def require_one_frequency(i: ComplexArray, what: str) -> None:
    """Refuse an instrument that spans a band."""
    if i.ndim > 1:
        raise InputError(f"{what} works at one frequency. Choose one with six_port[k].")


def describe(i: complex, j: complex, live: bool) -> str:
    """Return a detector's q-point in polar form, rounded so that it prints alike everywhere."""
    if not live:
        return "none"
    if abs(i) <= 1e-7 * abs(j):
        return "∞"
    size, angle = round(abs(j / i), 3), round(float(np.angle(-j / i, deg=True)), 1)
    return f"{size:g}∠{180 - (180 - angle) % 360:g}°" if size else "0"


def detector_waves(s: Any, gamma_detectors: Any) -> tuple[ComplexArray, ComplexArray]:
    """Return a junction's (I, J), each scaled by the share of the wave its detector absorbs."""
    matrix = as_complex(getattr(s, "s", s), "s")
    if matrix.shape[-2:] != (6, 6) or matrix.ndim > 3:
        raise InputError(
            "s must be 6×6 (source, device, detectors 3 to 6) or a sweep of such matrices, "
            f"not of shape {matrix.shape}."
        )
    gamma = as_complex(gamma_detectors, "gamma_detectors")
    if gamma.shape not in ((), (4,), (*matrix.shape[:-2], 4)) or (abs(gamma) >= 1).any():
        raise InputError("gamma_detectors must be one reflection or four, each of size below 1.")
    gamma = np.broadcast_to(gamma, (*matrix.shape[:-2], 4))
    try:
        # The waves toward the detectors for a unit wave into port 1, and into port 2.
        bounces = np.eye(4) - matrix[..., 2:, 2:] * gamma[..., None, :]
        waves = np.linalg.solve(bounces, matrix[..., 2:, :2])
    except np.linalg.LinAlgError:
        raise InputError("The junction oscillates with these detectors: s is active.") from None
    to_device = matrix[..., 1:2, :2] + (matrix[..., 1:2, 2:] * gamma[..., None, :]) @ waves
    s21, s22 = to_device[..., 0], to_device[..., 1]
    if (abs(s21) < 1e-11).any():
        raise InputError(
            "No wave gets from the source (port 1) to the device (port 2), since S21 is zero. "
            "Check the junction's port numbers."
        )
    j = waves[..., 0] / s21
    absorbed = np.sqrt(1 - squared(gamma))
    return (waves[..., 1] - j * s22) * absorbed, j * absorbed
