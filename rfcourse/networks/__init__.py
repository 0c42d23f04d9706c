"""Waves, lines, network matrices, connection, gain and matching.

Phasors are peak values with the time factor exp(+jωt). Matrices have shape (..., n, n), and
ports are counted from 0. A function that takes S also takes a `skrf.Network`; `to_network`
turns a result into one.
"""

from ._connect import cascade, connect, terminate
from ._parameters import renormalize, s_to_y, s_to_z, shift_planes, y_to_s, z_to_s
from ._reflection import (
    gamma_to_z,
    move_toward_source,
    return_loss_db,
    vi_to_waves,
    vswr,
    wave_power,
    waves_to_vi,
    z_to_gamma,
)

__all__ = [
    "cascade",
    "connect",
    "gamma_to_z",
    "move_toward_source",
    "renormalize",
    "return_loss_db",
    "s_to_y",
    "s_to_z",
    "shift_planes",
    "terminate",
    "vi_to_waves",
    "vswr",
    "wave_power",
    "waves_to_vi",
    "y_to_s",
    "z_to_gamma",
    "z_to_s",
]
