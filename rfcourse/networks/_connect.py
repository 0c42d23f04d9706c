"""Joining ports to each other and to loads."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, as_complex, stack
from .._errors import InputError
from ._linalg import ROUNDING, refuse, size, try_inverse
from ._parameters import renormalize
from ._references import as_matrix, as_s, check_same_frequencies, common_shape, is_network

if TYPE_CHECKING:
    from skrf import Network

OSCILLATES = (
    "The joined network has no S{where}: a wave comes back unchanged from one round trip between "
    "the joined ports, so the circuit oscillates. Add loss, or change a load or a length."
)


def _port(index: Any, count: int) -> int:
    if isinstance(index, bool) or not isinstance(index, int | np.integer):
        raise InputError(f"A port is a whole number, counted from 0, not {index!r:.40}.")
    if not -count <= index < count:
        raise InputError(
            f"A {count}-port has no port index {index}. Indices run from 0 to {count - 1}."
        )
    return int(index) % count


def _port_count(s: Any, name: str) -> int:
    return as_matrix(s.s if is_network(s) else s, name).shape[-1]


def _close(s: ComplexArray, inner: list[int], feedback: ComplexArray) -> ComplexArray:
    """Return the S left at the other ports when the `inner` ones obey a = feedback·b."""
    if len(set(inner)) < len(inner):
        raise InputError("A port is named twice. Each port can be joined only once.")
    outer = [port for port in range(s.shape[-1]) if port not in inner]
    if not outer:
        raise InputError("Every port is joined or terminated, so no S is left. Keep one free.")
    to_outer, to_inner = s[..., outer, :], feedback @ s[..., inner, :]
    drive, round_trip, leak = to_inner[..., outer], to_inner[..., inner], to_outer[..., inner]
    loop = np.eye(len(inner)) - round_trip
    echoes, singular = try_inverse(loop, 1 + size(round_trip))
    if singular.any():
        # A resonance that no free port can feed or see, such as the node between two series
        # capacitors at 0 Hz, leaves S well defined.
        left, values, right = np.linalg.svd(loop)
        nonzero = values > 10 * ROUNDING * (1 + size(round_trip))[..., None]
        weights = (nonzero / np.where(nonzero, values, 1))[..., None, :]
        echoes = (right.conj().mT * weights) @ left.conj().mT
        coupling = size(drive - loop @ echoes @ drive) + size(leak - leak @ echoes @ loop)
        refuse(singular & (coupling > 1e-6), OSCILLATES)
    return to_outer[..., outer] + leak @ echoes @ drive


def _at_common_reference(s: Any, name: str, joined: list[int]) -> ComplexArray:
    """Return a Network's S with its joined ports referred to 50 Ω, so that their waves agree."""
    if np.all(s.z0 == 50):
        return as_s(s, name)
    z_new = np.array(s.z0)
    z_new[:, joined] = 50
    return renormalize(s, s.z0, z_new)


def _join(a: Any, b: Any, ports_a: list[int], ports_b: list[int]) -> ComplexArray:
    if b is None:
        inner = ports_a + ports_b
        both = _at_common_reference(a, "a", inner) if is_network(a) else as_s(a, "a")
    else:
        if is_network(a) and is_network(b):
            check_same_frequencies(a, b)
            a, b = _at_common_reference(a, "a", ports_a), _at_common_reference(b, "b", ports_b)
        a, b = as_s(a, "a"), as_s(b, "b")
        split, total = a.shape[-1], a.shape[-1] + b.shape[-1]
        both = np.zeros((*common_shape(a=a.shape[:-2], b=b.shape[:-2]), total, total), complex)
        both[..., :split, :split], both[..., split:, split:] = a, b
        inner = ports_a + [split + port for port in ports_b]
    return _close(both, inner, np.roll(np.eye(len(inner), dtype=complex), len(ports_a), axis=0))


def connect(
    a: ArrayLike | Network, b: ArrayLike | Network | None = None, *, ports: ArrayLike
) -> ComplexArray:
    """Return the S of `a` joined to `b`, or of `a` joined to itself if there is no `b`.

    `ports` is a pair (port of `a`, port of `b`), or a list of pairs, counted from 0. The result
    has the free ports of `a` and then those of `b`, in order, each with its own reference.

    `a` and `b` are arrays (..., n, n) or Networks. An array must have the same real reference
    as the port that it meets. Networks may have any references.

    >>> pad = [[0, 0.5], [0.5, 0]]
    >>> connect(pad, pad, ports=(1, 0)).real
    array([[0.  , 0.25],
           [0.25, 0.  ]])
    """
    pairs = np.array(ports, dtype=object, ndmin=2)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise InputError(
            f"ports must be a pair such as (1, 0), or a list of pairs, not {ports!r:.60}."
        )
    count_a = _port_count(a, "a")
    count_b = count_a if b is None else _port_count(b, "b")
    ports_a = [_port(index, count_a) for index in pairs[:, 0]]
    return _join(a, b, ports_a, [_port(index, count_b) for index in pairs[:, 1]])


def cascade(
    a: ArrayLike | Network, b: ArrayLike | Network, *more: ArrayLike | Network
) -> ComplexArray:
    """Return the S of `a` followed by `b`, and then by any `more`.

    For two-ports, S21 = B21·A21/(1 − A22·B11). A block of 2n ports has its first n on the left
    and its last n on the right. The last block may instead be an n-port load. Arrays and
    Networks are taken as in `connect`.

    >>> series_100 = [[0.5, 0.5], [0.5, 0.5]]
    >>> round(float(cascade(series_100, series_100)[0, 0].real), 4)  # 200 Ω in series
    0.6667
    """
    blocks = [a, b, *more]
    counts = [_port_count(block, f"Block {place}") for place, block in enumerate(blocks, 1)]
    half, odd = divmod(counts[0], 2)
    if odd or set(counts[:-1]) != {2 * half} or counts[-1] not in (half, 2 * half):
        raise InputError(
            f"cascade needs blocks with the same even number of ports (the last may have half as "
            f"many), but these have {counts}. Use connect to join any other ports."
        )
    left, right = list(range(half)), list(range(half, 2 * half))
    if all(is_network(block) for block in blocks):
        for block in blocks[1:]:
            check_same_frequencies(a, block)
        joined = [right, *[left + right] * len(more), left]
        blocks = [
            _at_common_reference(*item)
            for item in zip(blocks, ["s"] * len(blocks), joined, strict=True)
        ]
    else:
        _check_mixed([block for block in blocks if is_network(block)])
    result: Any = blocks[0]
    for block in blocks[1:]:
        closed_form = _cascade_two_ports(as_s(result, "a"), as_s(block, "b"))
        result = _join(result, block, right, left) if closed_form is None else closed_form
    return result


def _cascade_two_ports(a: ComplexArray, b: ComplexArray) -> ComplexArray | None:
    """Return the cascade in closed form, or None for larger blocks and at a resonance."""
    if a.shape[-1] != 2 or b.shape[-1] != 2:
        return None
    common_shape(a=a.shape[:-2], b=b.shape[:-2])
    (a11, a12, a21, a22), (b11, b12, b21, b22) = (
        [s[..., i, j] for i in (0, 1) for j in (0, 1)] for s in (a, b)
    )
    loop = 1 - a22 * b11
    if (abs(loop) < 1e-9).any():
        return None
    forward, backward = a21 / loop, b12 / loop
    return stack(
        [[a11 + a12 * b11 * forward, a12 * backward], [b21 * forward, b22 + b21 * a22 * backward]]
    )


def _check_mixed(networks: list[Any]) -> None:
    """Arrays carry no reference, so the Networks on either side of them must agree on one."""
    for before, after in pairwise(networks):
        check_same_frequencies(before, after)
        half = before.nports // 2
        if not np.allclose(before.z0[:, half:], after.z0[:, :half]):
            raise InputError(
                "This cascade mixes arrays with Networks of different reference impedances. "
                "Renormalize the Networks to one reference, or convert the arrays with to_network."
            )


def load_reflection(
    gamma: Any, name: str, s: Any, port: int, *, infinite: bool = False
) -> ComplexArray:
    """Return the reflection of a number, an array or a one-port Network at a port of `s`."""
    if not is_network(gamma):
        return as_complex(gamma, name, infinite=infinite)
    as_matrix(gamma.s, name, ports=1)
    if not is_network(s):
        return as_s(gamma, name)[:, 0, 0]
    check_same_frequencies(s, gamma)
    return renormalize(gamma, gamma.z0, s.z0[:, [port]])[:, 0, 0]


def terminate(
    s: ArrayLike | Network, gamma_load: ArrayLike | Network, *, port: int = -1
) -> ComplexArray:
    """Return the S left when one port ends in a load: S_ij + S_ik·Γ·S_kj/(1 − S_kk·Γ).

    `s` is an array (..., n, n) or a Network, and `port` is k, counted from 0: by default the
    last. `gamma_load` is a reflection in that port's reference, a sweep of them, or a one-port
    Network. The result has shape (..., n − 1, n − 1), with the other ports in order.

    >>> terminate([[0, 0.5], [0.5, 0]], -1).real
    array([[-0.25]])
    """
    matrix = as_s(s)
    port = _port(port, matrix.shape[-1])
    gamma = load_reflection(gamma_load, "gamma_load", s, port)
    common_shape(s=matrix.shape[:-2], gamma_load=gamma.shape)
    return _close(matrix, [port], gamma[..., None, None])
