"""Two identical coupled lines, and the circuits made by ending their four ports."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    as_positive,
    as_real,
    not_negative,
    unwrap_scalar,
)
from .._errors import InputError
from ..networks import ImageParameters
from ._checks import mode_impedances

_ENDS = ("port", "open", "short", "joined")
_KINDS = {
    "coupler": ("port", "port", "port", "port"),
    "c-section": ("port", "port", "joined", "joined"),
    "low-pass": ("port", "short", "open", "port"),
    "band-pass-open": ("port", "open", "port", "open"),
    "band-pass-shorted": ("port", "short", "port", "short"),
}
# The pair looks the same with its strips swapped, its ends swapped, or both.
_MIRRORS = ((0, 1, 2, 3), (1, 0, 3, 2), (3, 2, 1, 0), (2, 3, 0, 1))
_KIND_OF = {
    tuple(ends[i] for i in order): kind for kind, ends in _KINDS.items() for order in _MIRRORS
}
_MAX_CELLS = 100


class CoupledPair:
    """Two identical lossless lines side by side, described by their even and odd modes.

        1 ───────── 4
        2 ───────── 3

    Args:
        z_even: Impedance of one strip when both carry the same voltage, in ohms.
        z_odd: The same for opposite voltages; at most `z_even`.
        theta_even_deg: Electrical length for the even mode. An array makes a sweep.
        theta_odd_deg: Electrical length for the odd mode. By default it equals the even one,
            as in stripline; in microstrip it is shorter.

    The arguments are also attributes.

    >>> pair = CoupledPair(69.371, 36.038, 90, 90)
    >>> abs(pair.s(50)[:, 0]).round(3).tolist()  # input, coupled, isolated, through
    [0.0, 0.316, 0.0, 0.949]
    """

    def __init__(
        self,
        z_even: float,
        z_odd: float,
        theta_even_deg: ArrayLike = 90.0,
        theta_odd_deg: ArrayLike | None = None,
    ) -> None:
        self.z_even, self.z_odd = mode_impedances(z_even, z_odd)
        even = not_negative(theta_even_deg, "theta_even_deg")
        odd = even if theta_odd_deg is None else not_negative(theta_odd_deg, "theta_odd_deg")
        try:
            even, odd = np.broadcast_arrays(even, odd)
        except ValueError:
            raise InputError(
                f"theta_even_deg has shape {even.shape} and theta_odd_deg {odd.shape}. "
                "Give one value of each per frequency."
            ) from None
        self.theta_even_deg = unwrap_scalar(even.copy())
        self.theta_odd_deg = unwrap_scalar(odd.copy())

    def __repr__(self) -> str:
        angles = ", ".join(
            f"<{np.size(theta)} angles>" if np.ndim(theta) else f"{theta:.6g}"
            for theta in (self.theta_even_deg, self.theta_odd_deg)
        )
        return f"CoupledPair({self.z_even:.6g}, {self.z_odd:.6g}, {angles})"

    @property
    def rho(self) -> float:
        """The impedance ratio ρ = Ze/Zo; 1 for uncoupled lines."""
        return self.z_even / self.z_odd

    @property
    def coupling(self) -> float:
        """The voltage coupling factor k = (Ze − Zo)/(Ze + Zo)."""
        return (self.z_even - self.z_odd) / (self.z_even + self.z_odd)

    @property
    def cutoff_deg(self) -> float:
        """θc = arccos k. With equal mode speeds, the filter sections' bands meet at θc and
        180° − θc."""
        return math.degrees(math.acos(self.coupling))

    def at(self, f_over_f0: ArrayLike) -> CoupledPair:
        """The same pair at `f_over_f0` times the frequency: both angles scale with it."""
        scale = not_negative(f_over_f0, "f_over_f0")
        even = np.multiply.outer(self.theta_even_deg, scale)
        odd = np.multiply.outer(self.theta_odd_deg, scale)
        return CoupledPair(self.z_even, self.z_odd, even, odd)

    def s(self, z0: ArrayLike = 50.0) -> ComplexArray:
        """The four-port's S, shape (..., 4, 4), for a real `z0` in ohms (one, or one per port).

        With one `z0`, each mode is a plain line with reflection Γ and transmission T, and
        S11, S21 = (Γe ± Γo)/2 and S41, S31 = (Te ± To)/2.
        """
        return self.terminate("coupler", z0).s

    def section(self, kind: str, z0: ArrayLike = 50.0) -> ComplexArray:
        """The S of a named two-port, shape (..., 2, 2), for a real `z0` (one, or a pair).

        `kind` is one of:

        - "c-section": ports 1 and 2, with 3 joined to 4;
        - "low-pass": ports 1 and 4, with 2 shorted and 3 open;
        - "band-pass-open": ports 1 and 3, with 2 and 4 open;
        - "band-pass-shorted": ports 1 and 3, with 2 and 4 shorted.
        """
        kinds = [name for name in _KINDS if name != "coupler"]
        if not isinstance(kind, str) or kind not in kinds:
            raise InputError(f"kind must be one of {_listed(kinds)}, not {kind!r:.40}.")
        return self.terminate(kind, z0).s

    def terminate(self, ends: str | Sequence[str], z0: ArrayLike = 50.0) -> CoupledSection:
        """The circuit left when terminals 1 to 4 are ended as `ends` says.

        `ends` is four words, each "port", "open", "short" or "joined", or the name of a
        circuit: "coupler" or a kind of `section`. All "joined" terminals are tied together by
        a wire of no length, so one alone is an open. `z0` is the real reference impedance in
        ohms: one, or one for each port.

        >>> CoupledPair(100, 40).terminate(["open", "port", "open", "port"]).kind
        'band-pass-open'
        """
        return CoupledSection(self, ends, z0)


class CoupledSection:
    """A coupled pair with its four terminals ended; see `CoupledPair.terminate`.

    Attributes:
        pair: The `CoupledPair`.
        ends: The four words.
        ports: The numbers (1 to 4) of the terminals that are ports, in rising order.
        z0: The reference impedance of each port, in ohms.
        kind: The circuit's name if it, or a mirror image of it, has one; otherwise None.
        s: The scattering matrix between those ports, shape (..., n, n). It is finite at every
            angle: where a strip floats or resonates unseen, it is the limit.
    """

    def __init__(self, pair: CoupledPair, ends: str | Sequence[str], z0: ArrayLike = 50.0) -> None:
        self.pair = pair
        self.ends = _read_ends(ends)
        self.ports = tuple(i + 1 for i, end in enumerate(self.ends) if end == "port")
        lone = self.ends.count("joined") == 1
        self.kind = _KIND_OF.get(tuple("open" if lone and e == "joined" else e for e in self.ends))
        reference = as_positive(z0, "z0")
        if reference.shape not in ((), (len(self.ports),)):
            raise InputError(
                f"z0 must be one impedance, or one for each of the {len(self.ports)} ports."
            )
        self.z0 = np.broadcast_to(reference, len(self.ports)).copy()
        self._theta = np.radians(np.stack([pair.theta_even_deg, pair.theta_odd_deg], axis=-1))
        self._state, voltage = self._solve()
        root = np.sqrt(self.z0)
        self.s: ComplexArray = (voltage - np.eye(len(root))) * root / root[:, None]

    def __repr__(self) -> str:
        return f"{self.pair!r}.terminate({self.ends}, z0={self.z0.tolist()})"

    def voltages(
        self, position: ArrayLike, *, port: int | None = None
    ) -> tuple[complex | ComplexArray, complex | ComplexArray]:
        """The even and odd mode voltages along the strips, for a 1 V wave arriving at `port`.

        Strip 1–4 carries even + odd, and strip 2–3 even − odd. `position` runs from 0 at
        terminals 1 and 2 to 1 at terminals 3 and 4. `port` is a terminal number, by default
        the first port; the other ports are matched. Each result has the shape of the angles
        followed by the shape of `position`.
        """
        if not self.ports:
            raise InputError('No terminal is a port, so nothing drives the lines. Make one "port".')
        if port is not None and port not in self.ports:
            raise InputError(f"port must be one of this circuit's ports, {self.ports}.")
        along = as_real(position, "position")
        if ((along < 0) | (along > 1)).any():
            raise InputError("position is a fraction of the length. Keep it from 0 to 1.")
        state = self._state[..., 0 if port is None else self.ports.index(port)]
        shape = state.shape[:-1] + (1,) * along.ndim
        modes = []
        for mode in range(2):
            angle = np.multiply.outer(self._theta[..., mode], along)
            v, zi = state[..., mode].reshape(shape), state[..., mode + 2].reshape(shape)
            modes.append(unwrap_scalar(v * np.cos(angle) - 1j * zi * np.sin(angle)))
        return modes[0], modes[1]

    def image(self) -> ImageParameters:
        """The image impedances and propagation constant of a two-port, with their limits at
        the multiples of 90°."""
        self._need_two_ports("Image parameters")
        degrees = np.degrees(self._theta).reshape(-1, 2)
        # One matrix cannot fix Z_I at a multiple of 90°, so give each such point close neighbors.
        count = np.where((abs(np.sin(2 * self._theta)) < 1e-9).all(axis=-1), 3, 1).ravel()
        middle = np.cumsum(count) - 1 - count // 2
        s = np.repeat(self.s.reshape(-1, 2, 2), count, axis=0)
        if (count == 3).any():
            center = degrees[count == 3]
            top = center.max(axis=-1, keepdims=True)
            step = 1e-3 * np.where(top > 0, center / np.where(top > 0, top, 1), self._speeds())
            near = abs(np.stack([center - step, center + step]))
            pair = CoupledPair(self.pair.z_even, self.pair.z_odd, near[..., 0], near[..., 1])
            s[middle[count == 3] + [[-1], [1]]] = pair.terminate(self.ends, self.z0).s
        found = ImageParameters.from_s(s, self.z0)
        fields = (found.z_image1, found.z_image2, found.gamma, found.passband)
        shape = self._theta.shape[:-1]
        return ImageParameters(
            *(unwrap_scalar(np.take(field, middle).reshape(shape)) for field in fields)
        )

    def chain(self, cells: int, *, alternate: bool = True) -> ComplexArray:
        """The S of `cells` copies (1 to 100) of this two-port in a row, shape (..., 2, 2).

        With `alternate`, every second cell is turned round, so that equal image impedances
        touch. That changes nothing for a symmetric cell. Both ports must share one `z0`.
        """
        self._need_two_ports("Chains")
        if np.ndim(cells) or cells not in range(1, _MAX_CELLS + 1):
            raise InputError(f"cells must be a whole number from 1 to {_MAX_CELLS}.")
        if self.z0[0] != self.z0[1]:
            raise InputError("A chain needs the same z0 at both ports. Renormalize it afterward.")
        # The reciprocal two-port case of `networks.cascade`, on scalars, is quick enough to drag.
        near, through, far = self.s[..., 0, 0], self.s[..., 1, 0], self.s[..., 1, 1]
        s11, s21, s22 = near, through, far
        for _ in range(int(cells) - 1):
            if alternate:
                near, far = far, near
            loop = 1 - s22 * near
            # Two total reflections face each other only where nothing gets in between them.
            echoes = 1 / np.where(abs(loop) < 1e-12, 1, loop)
            s11, s21, s22 = (
                s11 + s21**2 * near * echoes,
                s21 * through * echoes,
                far + through**2 * s22 * echoes,
            )
        return np.stack([s11, s21, s21, s22], axis=-1).reshape(self.s.shape)

    def _need_two_ports(self, what: str) -> None:
        if len(self.ports) != 2:
            raise InputError(
                f"{what} need a two-port, but this circuit has {len(self.ports)} ports. "
                'Make exactly two terminals "port".'
            )

    def _speeds(self) -> Any:
        """The proportion θe : θo in which the sweep leaves zero frequency."""
        total = self._theta.reshape(-1, 2).sum(axis=0)
        return total / total.max() if total.all() else np.ones(2)

    def _solve(self) -> tuple[ComplexArray, ComplexArray]:
        """The state and the port voltages, with one column for a 1 V wave into each port."""
        rows = [port - 1 for port in self.ports]
        drive = 2 * np.eye(4)[None, :, rows]
        theta = self._theta.reshape(-1, 2)
        system, voltage = self._equations(theta)
        # A resonance that no port can see makes the system singular. A little loss removes it,
        # and two amounts of loss extrapolate to none.
        size = np.maximum(np.linalg.norm(system, axis=-1), 1).prod(axis=-1)
        hidden = abs(np.linalg.det(system)) <= 1e-10 * size
        system[hidden] = np.eye(4)
        state: Any = np.linalg.solve(system, drive)
        if hidden.any():
            loss = 1e-7j * self._speeds()
            once, twice = (
                np.linalg.solve(self._equations(theta[hidden] - n * loss)[0], drive) for n in (1, 2)
            )
            state[hidden] = 2 * once - twice
        shape, n = self._theta.shape[:-1], len(rows)
        return state.reshape(*shape, 4, n), (voltage[:, rows] @ state).reshape(*shape, n, n)

    def _equations(self, theta: Any) -> tuple[ComplexArray, ComplexArray]:
        """The end conditions and the terminal voltages, as matrices that act on the state
        (Ve, Vo, Ze·Ie, Zo·Io) at position 0."""
        cos, jsin = np.cos(theta), 1j * np.sin(theta)
        z_mode = np.array([self.pair.z_even, self.pair.z_odd])
        voltage = np.zeros((len(theta), 4, 4), complex)
        current = np.zeros_like(voltage)  # flowing into the lines
        for near, far, sign in ((0, 3, np.array([1, 1])), (1, 2, np.array([1, -1]))):
            voltage[:, near, :2] = sign
            voltage[:, far, :2], voltage[:, far, 2:] = sign * cos, -sign * jsin
            y = sign / z_mode
            current[:, near, 2:] = y
            current[:, far, :2], current[:, far, 2:] = y * jsin, -y * cos

        system = np.empty_like(voltage)
        joined = [i for i, end in enumerate(self.ends) if end == "joined"]
        for i, end in enumerate(self.ends):
            if end == "port":
                system[:, i] = voltage[:, i] + self.z0[self.ports.index(i + 1)] * current[:, i]
            elif end == "short":
                system[:, i] = voltage[:, i]
            elif end == "open":
                system[:, i] = z_mode[0] * current[:, i]
            elif i == joined[0]:
                system[:, i] = z_mode[0] * current[:, joined].sum(axis=1)
            else:
                system[:, i] = voltage[:, i] - voltage[:, joined[0]]
        return system, voltage


def _listed(words: Any) -> str:
    return ", ".join(f'"{word}"' for word in words)


def _read_ends(ends: Any) -> tuple[str, ...]:
    if isinstance(ends, str):
        words = _KINDS.get(ends, ())
    else:
        words = tuple(ends) if isinstance(ends, Sequence | np.ndarray) else ()
    if len(words) != 4 or not all(isinstance(word, str) and word in _ENDS for word in words):
        raise InputError(
            f"ends must be four words from {_listed(_ENDS)}, or one of the names "
            f"{_listed(_KINDS)}, not {ends!r:.60}."
        )
    return tuple(map(str, words))
