"""Raw sweeps: reading several that must agree, and naming them and their frequencies."""

from os import PathLike
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from ..._arrays import BoolArray, ComplexArray, RealArray
from ..._errors import InputError
from ..._format import counted, engineering, swept
from ...files import NetworkArrays, as_arrays

if TYPE_CHECKING:
    from skrf import Network

Measurement: TypeAlias = "str | PathLike[str] | Network | NetworkArrays"


class Raw(NamedTuple):
    """A sweep, and the argument that it came as. As text it names both."""

    role: str
    name: str
    f: RealArray
    s: ComplexArray
    z0: float

    def __str__(self) -> str:
        return f"{self.role} ({self.name})" if self.name not in ("", self.role) else self.role


def read_raw(given: object, role: str, *, ports: int = 1) -> Raw:
    """Read one sweep of at least that many `ports`."""
    arrays = as_arrays(given, role)
    z0 = arrays.z0.flat[0]
    raw = Raw(role, arrays.name, arrays.f, arrays.s, float(z0.real))
    if not ports <= arrays.nports <= 2:
        raise InputError(
            f"{raw} has {counted(arrays.nports, 'port')}. Save it as a two-port (.s2p)"
            + (", which holds S21." if ports == 2 else " or a one-port (.s1p).")
        )
    if z0.real <= 0 or (arrays.z0 != z0.real).any():
        raise InputError(
            f"{raw} does not have one real reference impedance, as an analyzer's raw sweep does. "
            "Save it again with no renormalization."
        )
    return raw


def require_sweep(raw: Raw, f: RealArray, z0: float, owner: object) -> None:
    """Refuse `raw` unless it has the frequencies and the reference of `owner`."""
    cure = "Measure the standards and the device with the same start, stop and number of points."
    if len(raw.f) != len(f):
        found, wanted = (swept(len(each), each[0], each[-1], 6) for each in (raw.f, f))
        raise InputError(
            f"The sweeps differ in frequency: {raw} has {found}, but {owner} has {wanted}. {cure}"
        )
    # A file may round to six figures or to a hertz, but not by a real part of a step.
    step = np.gradient(f) if len(f) > 1 else np.inf
    if (off := abs(raw.f - f) > np.minimum(np.maximum(1e-5 * f, 1), step / 20)).any():
        k = int(off.argmax())
        raise InputError(
            f"The sweeps differ in frequency: point {k + 1} of {raw} is at {raw.f[k]:,.0f} Hz, but "
            f"that of {owner} is at {f[k]:,.0f} Hz. {cure}"
        )
    if not np.isclose(raw.z0, z0):
        raise InputError(
            f"The reference impedance of {raw} is {raw.z0:g} Ω, but that of {owner} is {z0:g} Ω. "
            "Save every sweep with the same one."
        )


def require_alike(*sweeps: Raw) -> None:
    """Refuse sweeps that differ, and blame the one that is unlike most."""
    shapes = [(len(raw.f), f"{raw.f[0]:.4g} {raw.f[-1]:.4g}", raw.z0) for raw in sweeps]
    usual = sweeps[shapes.index(max(shapes, key=shapes.count))]
    for raw in sweeps:
        require_sweep(raw, usual.f, usual.z0, usual)


def where(f: RealArray, chosen: BoolArray) -> str:
    """Say at which frequencies something is so."""
    if chosen.all():
        return "at every frequency"
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    bands = [
        " to ".join(dict.fromkeys(engineering(f[k], "Hz", 4) for k in (start, stop - 1)))
        for start, stop in edges[:3]
    ]
    more = " and elsewhere" if len(edges) > 3 else ""
    return f"at {chosen.sum():,} of {len(f):,} frequencies ({', '.join(bands)}{more})"


def mostly(chosen: BoolArray) -> bool:
    """Whether something is so at more than half of the frequencies."""
    return bool(2 * chosen.sum() > chosen.size)
