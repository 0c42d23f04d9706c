"""What the two-port explorer can be given: a matrix, a Touchstone file or a Network."""

import os
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from rfcourse import InputError, networks
from rfcourse.explore.authoring import as_complex, as_positive, fmt
from rfcourse.files import load_arrays, unmeasured

from .._06_s_matrix.matrix_entries import Entries, entries
from ..common import ComplexArray, RealArray


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """A two-port at several frequencies. Its `repr` is the argument that gave it."""

    f: RealArray
    s: ComplexArray
    name: str
    remark: str = ""
    #: The file that it was read from, if any.
    path: str = ""

    def __repr__(self) -> str:
        return repr(self.path) if self.path else "network"

    @cached_property
    def mu(self) -> RealArray:
        return np.clip(networks.stability_mu(self.s), -1e3, 1e3)

    def nearest(self, f: float | None) -> int:
        """The index of the point nearest to `f`. With no `f`, that nearest to 1 GHz."""
        if f is not None and not 0.99 * self.f.min() <= f <= 1.01 * self.f.max():
            low, high = (fmt.engineering(end, "Hz") for end in (self.f.min(), self.f.max()))
            raise InputError(
                f"f is {f:g} Hz, but {self.name} was swept from {low} to {high}. "
                "Give an f in that range, in Hz."
            )
        return int(np.argmin(abs(self.f - (1e9 if f is None else f))))


@cache
def transistor() -> Sweep:
    f = np.linspace(0.1e9, 4e9, 79)
    return Sweep(f, networks.simulated_transistor(f), "simulated transistor")


def _two_port(value: Any) -> ComplexArray:
    s = as_complex(value, "s")
    if s.shape[-2:] != (2, 2):
        raise InputError(f"s must be a 2-port, with 2 × 2 matrices, not of shape {s.shape}.")
    return s


def _swept(network: Any, path: str = "") -> Sweep:
    s = _two_port(network.s).copy()
    if not len(s):
        raise InputError("This Network has no frequencies. Give one that holds a sweep.")
    z0, remark = network.z0, ""
    if (z0 != z0[0, 0].real).any():
        s, remark = networks.renormalize(network, z0, 50), "Renormalized to 50 Ω."
    elif z0[0, 0] != 50:
        remark = f"The reference impedance is {z0[0, 0].real:g} Ω."
    if missing := " and ".join(f"S_{{{i + 1}{k + 1}}}" for i, k in unmeasured(network)):
        remark += f" The data have zeros for {missing}. If that means not measured, the gains"
        remark += " and stability shown here are not the device's."
    return Sweep(np.array(network.f), s, str(network.name or "two-port"), remark.strip(), path)


def as_device(value: Any) -> Sweep | Entries | None:
    if value is None or isinstance(value, Sweep):
        return value
    if isinstance(value, str | os.PathLike):
        return _swept(load_arrays(value), Path(value).as_posix())
    if hasattr(value, "s_def"):  # A skrf.Network, told without importing scikit-rf.
        return _swept(value)
    matrix = _two_port(value)
    if matrix.ndim != 2:
        raise InputError("A sweep needs its frequencies. Pass networks.to_network(s, f).")
    if abs(matrix).max() > 1e6:
        raise InputError("s has an entry above 10⁶. Give S as ratios of waves.")
    return entries(matrix)


def as_frequency(value: Any) -> float | None:
    if value is None:
        return None
    f = np.zeros(()) if np.ndim(value) == 0 and value == 0 else as_positive(value, "f")
    if f.ndim:
        raise InputError("f must be one frequency, in Hz.")
    return float(f)
