"""The load of a matching network: one impedance, or a measured sweep."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike, fspath
from typing import Any

import numpy as np

from rfcourse import InputError, InputWarning, files
from rfcourse.explore.authoring import as_complex, as_real, rounded
from rfcourse.networks import gamma_to_z, renormalize

#: A Network's points are written out by Copy as code, so only this many are kept.
MOST_POINTS = 401
_HUGE = 1e30


@dataclass(frozen=True)
class MeasuredLoad:
    """Reflections in 50 Ω at rising frequencies. The `repr` is the plain data that remakes it."""

    source: str
    f: Any = field(compare=False)
    gamma: Any = field(compare=False)
    path: str = ""

    def __repr__(self) -> str:
        return self.source

    def z(self, f: Any) -> Any:
        """The impedance in ohms, with the reflection interpolated linearly."""
        return gamma_to_z(np.interp(f, self.f, self.gamma))


def _one_port(network: Any) -> tuple[Any, Any]:
    if network.nports != 1:
        raise InputError(
            f"The load must be a one-port, but this has {network.nports} ports. To match port 1 "
            "with the others terminated, pass network.s11, where network = rfcourse.load(path)."
        )
    order = np.argsort(network.f)
    return network.f[order], renormalize(network, network.z0, 50)[order, 0, 0]


def _thinned(f: Any, gamma: Any) -> tuple[Any, Any]:
    """Keep the points that interpolation would miss most, so that a sharp resonance survives."""
    chosen = [0, len(f) - 1]
    while True:
        miss = abs(np.interp(f, f[chosen], gamma[chosen]) - gamma)
        if len(chosen) == MOST_POINTS or miss.max() < 1e-4:
            break
        chosen = sorted([*chosen, int(miss.argmax())])
    if miss.max() > 0.002:
        warnings.warn(
            f"Keeping {MOST_POINTS} of this load's {len(f)} points changes Γ by up to "
            f"{miss.max():.2g}. Pass the file's path to use them all, or a narrower band.",
            InputWarning,
            stacklevel=2,
        )
    return f[chosen], gamma[chosen]


def _is_huge(numbers: Any) -> bool:
    return bool(np.maximum(abs(numbers.real), abs(numbers.imag)).max() > _HUGE)


def _checked(f: Any, gamma: Any) -> tuple[Any, Any]:
    f, gamma = as_real(f, "The load's f"), as_complex(gamma, "The load's gamma")
    if f.ndim != 1 or f.shape != gamma.shape or not f.size or (np.diff(f) < 0).any():
        raise InputError("A measured load needs rising frequencies, and one reflection for each.")
    if not 1e-3 <= f[-1] <= _HUGE:
        raise InputError("A measured load needs a frequency above zero, in hertz.")
    if _is_huge(gamma):
        raise InputError("The load's gamma must hold reflection coefficients, below 1e30.")
    return f, gamma


def _listed(numbers: Any) -> str:
    """Write numbers as Python source: once for a load, where Copy as code would on every frame."""
    return ", ".join(
        f"{z.imag:.10g}j" if z.imag and not z.real else f"{z if z.imag else z.real:z.10g}"
        for z in numbers.tolist()
    )


def check_load(value: Any) -> complex | MeasuredLoad:
    """Read an impedance, a path, a one-port Network or {"f": ..., "gamma": ...}."""
    if isinstance(value, MeasuredLoad):
        return value
    if isinstance(value, str | PathLike):
        path = fspath(value)
        return MeasuredLoad(repr(path), *_checked(*_one_port(files.load_arrays(value))), path)
    if hasattr(value, "s_def"):  # A skrf.Network, told without importing scikit-rf.
        f, gamma = _checked(*_one_port(value))
    elif isinstance(value, Mapping) and set(value) == {"f", "gamma"}:
        f, gamma = _checked(value["f"], value["gamma"])
    else:
        impedance = as_complex(value, "load", infinite=True)
        if impedance.ndim:
            raise InputError("load must be one impedance, a Touchstone file's path or a Network.")
        return complex("inf") if _is_huge(impedance) else complex(impedance) + 0j
    if len(f) > MOST_POINTS:
        f, gamma = _thinned(f, gamma)
    f, gamma = np.array([rounded(hertz, 10) for hertz in f.tolist()]), gamma.round(5) + 0j
    return MeasuredLoad(f'{{"f": [{_listed(f)}], "gamma": [{_listed(gamma)}]}}', f, gamma)
