"""The multiconductor line as its users see it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray, RealArray, as_positive, not_negative
from ..._errors import InputError
from ...networks import renormalize
from ._ends import End, Rows, bounce, rows
from ._matrices import (
    PerMeter,
    loss_matrix,
    one_number,
    require_maxwell,
    swap_form,
    symmetric,
)
from ._modes import Modes, characteristic_impedance, find_modes
from ._section import section, whole
from ._steady import SteadyState, end_waves
from ._transient import Edge, Transient
from ._weak import WeakCoupling
from ._wires import wire_matrices


class Multiconductor:
    """A uniform line of n conductors and a reference: −dV/dz = ZI and −dI/dz = YV.

    Z = R + jωL and Y = G + jωC, with time factor exp(+jωt). `L` (H/m) and `C` (F/m) are
    symmetric and positive definite. `C` and `G` (S/m) are Maxwell matrices, with off-diagonals
    of zero or less; see `mutual_to_maxwell`. `R` (Ω/m) and `G` may also be one number, or
    one per conductor, for the diagonal. A resistive common return adds to every entry of `R`.
    `loss_tangent` adds ω·tanδ·C to G.

    >>> line = Multiconductor(
    ...     [[350e-9, 70e-9], [70e-9, 350e-9]], [[120e-12, -12e-12], [-12e-12, 120e-12]]
    ... )
    >>> line.modes(1e9).impedance.real.round(2).tolist()  # odd, then even
    [46.06, 62.36]
    >>> abs(line.s(1e9, 0.1, 50)[:, 0]).round(3).tolist()
    [0.074, 0.121, 0.968, 0.207]
    """

    def __init__(
        self,
        L: ArrayLike,
        C: ArrayLike,
        R: ArrayLike | None = None,
        G: ArrayLike | None = None,
        *,
        loss_tangent: float = 0.0,
    ) -> None:
        inductance = symmetric(L, "L")
        n = len(inductance)
        capacitance, conductance = symmetric(C, "C", n), loss_matrix(G, "G", n)
        require_maxwell(capacitance, "C")
        require_maxwell(conductance, "G")
        tangent = one_number(loss_tangent, "loss_tangent", zero=True)
        self._line = PerMeter(inductance, capacitance, loss_matrix(R, "R", n), conductance, tangent)

    @classmethod
    def from_wires(
        cls,
        x: ArrayLike,
        height: ArrayLike,
        radius: ArrayLike,
        *,
        eps_r: float = 1.0,
        insulation: ArrayLike = 0.0,
        eps_r_insulation: ArrayLike | None = None,
        harmonics: int = 0,
        R: ArrayLike | None = None,
        loss_tangent: float = 0.0,
        warn: bool = True,
    ) -> Multiconductor:
        """Round wires over a ground plane, in a medium of relative permittivity `eps_r`.

        `x` and `height` place the centers and `radius` is the metal's, all in meters, each one
        number or one per wire. With `harmonics=0` these thin-wire formulas apply:

            Lᵢᵢ = (μ/2π) ln(2hᵢ/rᵢ)      Lᵢⱼ = (μ/4π) ln(1 + 4hᵢhⱼ/dᵢⱼ²)      C = με·L⁻¹

        Close wires crowd each other's charge. `harmonics` is the number of Fourier terms that
        describe this; 8 gives 0.1 % down to gaps of a quarter of a radius. Unless `warn` is
        false, it warns when more of them would change L or C by 1 %, or by 5 % if there are none.

        Bare wires have equally fast modes. A sleeve of thickness `insulation` (m) and
        permittivity `eps_r_insulation` raises C and leaves L alone, so that the speeds differ.
        `R` and `loss_tangent` are as in the constructor. There is no internal inductance.

        >>> from rfcourse.networks import SPEED_OF_LIGHT
        >>> pair = Multiconductor.from_wires(
        ...     [0, 3e-3], 3e-3, 0.5e-3, insulation=0.7e-3, eps_r_insulation=4, harmonics=8
        ... )
        >>> (pair.modes(1e9).speed / SPEED_OF_LIGHT).round(2).tolist()
        [0.87, 0.75]
        """
        eps_r = one_number(eps_r, "eps_r")
        L, C = wire_matrices(
            x, height, radius, eps_r, insulation, eps_r_insulation, harmonics, warn
        )
        tangent = one_number(loss_tangent, "loss_tangent", zero=True)
        # The sign check on C is for typed input: between two well-screened wires, an
        # approximate C can be slightly positive.
        line = cls.__new__(cls)
        line._line = PerMeter(L, C, loss_matrix(R, "R", len(L)), np.zeros_like(L), tangent)
        return line

    def __repr__(self) -> str:
        kind = "lossless" if self._line.lossless else "lossy"
        return f"<Multiconductor, {kind}, n={self.count}>"

    @property
    def count(self) -> int:
        """The number of conductors, not counting the reference."""
        return self._line.count

    @property
    def L(self) -> RealArray:
        """The inductance matrix (H/m)."""
        return self._line.L

    @property
    def C(self) -> RealArray:
        """The Maxwell capacitance matrix (F/m): charge = C·V."""
        return self._line.C

    @property
    def R(self) -> RealArray:
        """The resistance matrix (Ω/m)."""
        return self._line.R

    @property
    def G(self) -> RealArray:
        """The Maxwell conductance matrix (S/m), without the part due to `loss_tangent`."""
        return self._line.G

    @property
    def mutual_capacitance(self) -> RealArray:
        """The capacitors of a schematic (F/m), with those to the reference on the diagonal."""
        return swap_form(self.C)

    def modes(
        self, f: ArrayLike, *, normalization: str = "equimodulus", follow: Modes | None = None
    ) -> Modes:
        """The modes at `f` (Hz): ZY·u = γ²u for voltages and YZ·w = γ²w for currents.

        Modes are ordered by rising β at the first frequency. Along a sweep each keeps its
        place and its sign, even where the β curves cross. `follow` takes earlier modes, at one
        frequency, whose order and signs are to be kept instead: use it as a line changes shape.

        The patterns always have wᵀu = 1. `normalization` fixes the scale that remains:
        "equimodulus" makes uᵀu = wᵀw, and "biorthonormal" gives u unit length.
        A defective ZY has no full set of modes, and is refused.
        """
        return find_modes(self._line, not_negative(f, "f"), normalization, follow)

    def characteristic_impedance(self, f: ArrayLike) -> ComplexArray:
        """Zc = (ZY)^(−1/2)·Z in ohms at `f` (Hz), shape (..., n, n): V = Zc·I in a forward wave."""
        return characteristic_impedance(self._line, not_negative(f, "f"))

    def matching_network(self, f: ArrayLike | None = None) -> RealArray | ComplexArray:
        """The branches (Ω) of the network whose impedance matrix is Zc, so that no mode reflects.

        Entry [i, i] goes from conductor i to the reference and [i, j] between two conductors;
        `inf` means none. Without `f` these are the resistors that match L and C alone. With `f`
        (Hz) they are the complex impedances that match the lossy line there.
        `Norton.from_network` turns either into an end.
        """
        zc = self._line.lossless_impedance() if f is None else self.characteristic_impedance(f)
        admittance = np.linalg.inv(zc)
        branch = swap_form((admittance + admittance.mT) / 2)
        present = np.abs(branch) > 1e-13 * np.abs(branch).max(axis=(-2, -1), keepdims=True)
        return np.divide(1, branch, out=np.full_like(branch, np.inf), where=present)

    def s(self, f: ArrayLike, length: float, z0: ArrayLike = 50.0) -> ComplexArray:
        """The scattering matrix of `length` meters at `f` (Hz), with shape (..., 2n, 2n).

        Ports 0 to n − 1 are the near ends, and n to 2n − 1 the far ends in the same order.
        `z0` (Ω) is real: one value, or one per port. With port 0 driven, entry [k, 0] is the
        near-end crosstalk on conductor k, and [n + k, 0] the far-end crosstalk.
        """
        s, length = _laplace(f), one_number(length, "length", zero=True)
        reference = as_positive(z0, "z0")
        if reference.ndim == 0:
            return whole(*section(self._line, s, length, float(reference)))
        if reference.shape != (2 * self.count,):
            raise InputError(
                f"z0 must be one number or one for each of the {2 * self.count} ports, "
                f"but its shape is {reference.shape}."
            )
        own = self._line.typical_impedance
        return renormalize(whole(*section(self._line, s, length, own)), own, reference)

    def reflection(self, f: ArrayLike, end: End) -> ComplexArray:
        """The matrix ρ with which `end` reflects conductor voltages at `f` (Hz): V⁻ = ρ·V⁺.

        `end` is an impedance, a `Thevenin` or a `Norton`. For a load Z, ρ = (Z − Zc)(Z + Zc)⁻¹.
        `Modes.reflection` tells the same by mode.
        """
        zc = self.characteristic_impedance(f)
        equations = rows(end, "end", self.count, zc.shape[:-2])
        return bounce(equations, np.eye(self.count), np.linalg.inv(zc))[0]

    def input_impedance(self, f: ArrayLike, length: float, far: End) -> ComplexArray:
        """The impedance matrix (Ω) into `length` meters ended in `far`, at `f` (Hz).

        `far` is an impedance, a `Thevenin` or a `Norton`; its sources are turned off.
        """
        s, n = _laplace(f), self.count
        eye = np.eye(n, dtype=complex)
        load = rows(far, "far", n, s.shape)._replace(source=0 * eye[0])
        probes = Rows(0 * eye, eye, eye.reshape(n, *(1,) * s.ndim, n))
        trouble = (
            "the input is an open circuit for some pattern, so its impedance matrix is "
            "infinite. Move the frequency, or use solve()."
        )
        length = one_number(length, "length", zero=True)
        into, out = end_waves(self._line, s, length, probes, load, trouble=trouble)
        return np.moveaxis((into + out)[..., :n], 0, -1)

    def solve(self, f: ArrayLike, length: float, near: End, far: End) -> SteadyState:
        """Voltages and currents at `f` (Hz) on `length` meters between the ends `near` and `far`.

        Each end is a `Thevenin`, a `Norton`, or a bare impedance as `Thevenin` takes it.

        >>> from rfcourse.lines import Thevenin
        >>> pair = Multiconductor.from_wires([0, 0.01], 0.01, 0.0005)
        >>> state = pair.solve(1e8, 1.0, Thevenin(50, emf=[1, 0]), [50, float("inf")])
        >>> abs(state.i_far * 1e3).round(2).tolist()
        [4.8, 0.0]
        """
        s, length = _laplace(f), one_number(length, "length", zero=True)
        return SteadyState(self._line, s, length, *self._ends(near, far, s.shape))

    def transient(
        self,
        duration: float,
        length: float,
        near: End,
        far: End,
        *,
        rise_time: float,
        width: float | None = None,
    ) -> Transient:
        """The first `duration` seconds on `length` meters after the sources switch on.

        `near` and `far` are resistive ends, given as in `solve`. From t = 0 their sources rise
        linearly to full value in `rise_time` (s). With `width` (s) they start to fall that long
        after they started to rise, which makes a pulse of that width at half height.

        >>> from rfcourse.lines import Thevenin
        >>> line = Multiconductor(
        ...     [[350e-9, 70e-9], [70e-9, 350e-9]], [[120e-12, -12e-12], [-12e-12, 120e-12]]
        ... )
        >>> edge = line.transient(4e-9, 0.2, Thevenin(50, emf=[1, 0]), 50, rise_time=0.3e-9)
        >>> edge.v_near(1e-9).round(3).tolist(), edge.v_far(1.43e-9).round(3).tolist()
        ([0.517, 0.038], [0.246, -0.11])
        """
        return Transient(
            self._line,
            one_number(duration, "duration"),
            one_number(length, "length"),
            *self._ends(near, far, ()),
            Edge.checked(rise_time, width),
        )

    def weak_coupling(self, length: float, *, aggressor: int = 0, victim: int = 1) -> WeakCoupling:
        """First-order crosstalk over `length` meters from conductor `aggressor` to `victim`."""
        return WeakCoupling(self._line, one_number(length, "length"), aggressor, victim)

    def _ends(self, near: End, far: End, sweep: tuple[int, ...]) -> tuple[Rows, Rows]:
        ends = rows(near, "near", self.count, sweep), rows(far, "far", self.count, sweep)
        if all(_has_no_source(end) for end in (near, far)):
            raise InputError(
                "Neither end has a source. Give one, such as near=Thevenin(50, emf=[1, 0])."
            )
        return ends


def _has_no_source(end: End) -> bool:
    return getattr(end, "emf", None) is None and getattr(end, "current", None) is None


def _laplace(f: ArrayLike) -> ComplexArray:
    return np.asarray(2j * np.pi * not_negative(f, "f"))
