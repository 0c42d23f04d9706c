"""Results as scikit-rf Networks."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import as_real
from .._errors import InputError
from ._references import as_matrix, s_with_basis

if TYPE_CHECKING:
    from skrf import Network


def to_network(s: ArrayLike, f: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power") -> Network:
    """Return a `skrf.Network`, whose `write_touchstone(path)` saves it.

    `s` has shape (frequencies, n, n), or (n, n) if it is the same at every frequency. `f` is in
    Hz, in rising order. `z0` (Ω) and `waves` are those of `s`, as in `renormalize`.

    Plain Touchstone has one real reference. For any other `z0`, pass `write_z0=True`, which keeps
    it in comments that `rfcourse.load` reads, or `r_ref=50`, which renormalizes.

    >>> to_network([[0, 1], [1, 0]], [1e9, 2e9]).s.shape
    (2, 2, 2)
    """
    import skrf

    matrix, basis = s_with_basis(as_matrix(s, "s"), z0, waves)
    f = np.atleast_1d(as_real(f, "f"))
    if f.ndim != 1 or not f.size or f[0] < 0 or (np.diff(f) <= 0).any():
        raise InputError("f must be a list of frequencies in Hz that rise from zero or above.")
    for name, sweep in (("s", matrix.shape[:-2]), ("z0", basis.z.shape[:-1])):
        if sweep not in ((), (1,), f.shape):
            raise InputError(
                f"f has {f.size} frequencies, but {name} is a sweep of shape {sweep}. Give one "
                "entry for each frequency. For a one-port, pass gamma[:, None, None] as s."
            )
    ports = matrix.shape[-1]
    return skrf.Network(
        frequency=skrf.Frequency.from_f(f, unit="Hz"),
        s=np.broadcast_to(matrix, (f.size, ports, ports)).copy(),
        z0=np.broadcast_to(basis.z, (f.size, ports)).copy(),
        s_def=waves,
    )
