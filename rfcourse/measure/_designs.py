"""Two published six-port junctions, built by connecting their parts."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from .. import junctions, networks
from .._arrays import ComplexArray, as_complex
from .._errors import InputError


def _part(s: Any, name: str, ports: int, example: str) -> ComplexArray:
    if isinstance(s, junctions.Circuit):
        raise InputError(f"{name} must be an S matrix. Give the circuit's, as in {example}.")
    matrix = as_complex(s, name)
    if matrix.shape[-2:] != (ports, ports):
        raise InputError(
            f"{name} must be {ports}×{ports}, such as {example}, not of shape {matrix.shape}."
        )
    return matrix


def _keep(s: ComplexArray, ports: list[int]) -> ComplexArray:
    """Return S among `ports`, in that order, with every other port in a matched load."""
    return s[..., ports, :][..., ports]


def dobrowolski_junction(coupler: ArrayLike | None = None) -> ComplexArray:
    """Return the 6×6 S of Dobrowolski's reflectometer (1982), for `SixPort.from_junction`.

    Two six-port couplers X and Y have the matrix `coupler`: the ideal `junctions.coupler_s()`
    unless given, or a circuit's at any frequencies, such as `junctions.prism("long").s(0.99)`.
    The source is on Y1, the device on Y5 and the reference on Y6. Y2 joins X1 and Y4 joins X3;
    P3, P5 and P6 are on X4, X5 and X6; Y3 and X2 are matched.

    The ideal q-points are √3∠120°, √3 and √3∠−120°. Short-line couplers conjugate them.

    >>> from rfcourse.measure import SixPort
    >>> SixPort.from_junction(dobrowolski_junction())
    <SixPort q3 = 1.732∠120°, q4 = ∞, q5 = 1.732∠0°, q6 = 1.732∠-120°>
    """
    s = junctions.coupler_s() if coupler is None else coupler
    s = _part(s, "coupler", 6, "junctions.prism().s(1.0)")
    # Left free: Y1, Y3, Y5, Y6, X2, X4, X5, X6.
    return _keep(networks.connect(s, s, ports=[(1, 0), (3, 2)]), [0, 2, 5, 3, 6, 7])


def ring_junction(five_port: ArrayLike | None = None, *, coupling_db: float = 10.0) -> ComplexArray:
    """Return the 6×6 S of Hansson and Riblet's reflectometer (1983), for `SixPort.from_junction`.

    The source feeds port 1 of a ring through an ideal directional coupler of `coupling_db`,
    whose forward sample is the reference. The device is on ring port 2, and P3, P5 and P6 on
    ring ports 3, 4 and 5. The ring has the matrix `five_port`: the ideal
    `junctions.five_port_s()` unless given, or a circuit's, such as `junctions.ring().s(0.95)`.

    >>> from rfcourse.measure import SixPort
    >>> SixPort.from_junction(ring_junction())
    <SixPort q3 = 2∠120°, q4 = ∞, q5 = 2∠-120°, q6 = 2∠0°>
    """
    s = junctions.five_port_s() if five_port is None else five_port
    s = _part(s, "five_port", 5, "junctions.ring().s(1.0)")
    # Left free: the coupler's input, coupled and isolated ports, then ring ports 2 to 5.
    joined = networks.connect(networks.coupler(coupling_db), s, ports=(1, 0))
    return _keep(joined, [0, 3, 4, 1, 5, 6])
