"""Lossless matching elements, and chains of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, fields
from typing import TYPE_CHECKING, Any, ClassVar, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_complex,
    as_positive,
    as_real,
    not_negative,
    quotient,
    single,
    unwrap_scalar,
)
from .._errors import InputError
from ._connect import cascade
from ._devices import line_section, series_impedance, shunt_impedance
from ._parameters import renormalize
from ._references import as_matrix, common_shape, is_network
from ._reflection import gamma_to_z, z_to_gamma
from ._two_port import TwoPort

if TYPE_CHECKING:
    from skrf import Network

MAX_PATH_POINTS = 100_000


@dataclass(frozen=True)
class Element(ABC):
    """The base of the immutable matching elements. `dataclasses.replace` makes a changed copy."""

    def __post_init__(self) -> None:
        for field in fields(self):
            check = as_positive if field.name in ("f0", "z0") else not_negative
            value = check(getattr(self, field.name), field.name)
            object.__setattr__(self, field.name, single(value, field.name))

    def s(self, f: ArrayLike, z0: float = 50) -> ComplexArray:
        """Return the two-port S at the frequencies `f` (Hz), in the real reference `z0` (Ω)."""
        return self._s(not_negative(f, "f"), single(as_positive(z0, "z0"), "z0"))

    @abstractmethod
    def _s(self, f: Any, z0: float) -> ComplexArray: ...

    @abstractmethod
    def _path(self, gamma: complex, f: float, z0: float, steps: RealArray) -> ComplexArray:
        """Return the reflections from `gamma` onward, as `steps` goes from 0 to 1."""


class _Reactance(Element):
    """An element that puts one reactance in series with the line or across it."""

    _in_series: ClassVar[bool] = False

    @abstractmethod
    def _reactance(self, f: Any) -> tuple[Any, Any]:
        """Return the reactance in Ω as a numerator and a denominator, which may be zero."""

    def _s(self, f: Any, z0: float) -> ComplexArray:
        top, bottom = self._reactance(f)
        build = series_impedance if self._in_series else shunt_impedance
        return build(quotient(1j * top, bottom), z0)

    def _path(self, gamma: complex, f: float, z0: float, steps: RealArray) -> ComplexArray:
        # A shunt element does to −Γ and y what a series element does to Γ and z.
        top, bottom = self._reactance(f)
        top, bottom = (top, bottom * z0) if self._in_series else (-bottom * z0, top)
        start = gamma_to_z(gamma if self._in_series else -gamma, 1)
        if np.isinf(start):
            return np.full(steps.shape, gamma, complex)
        added = top / bottom if bottom else np.copysign(np.inf, top)
        # Equal steps of atan(x/(1 + r)) are equal steps along the circle of constant r.
        spread = abs(1 + start.real) or 1
        first, last = np.arctan(np.array([start.imag, start.imag + added]) / spread)
        x = spread * np.tan(first + (last - first) * steps)
        path = z_to_gamma(start.real + 1j * x, 1)
        return path if self._in_series else -path


@dataclass(frozen=True)
class SeriesL(_Reactance):
    """An `inductance` (H) in series. It moves Γ clockwise on a circle of constant resistance."""

    inductance: float
    _in_series = True

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        return 2 * np.pi * f * self.inductance, 1.0


@dataclass(frozen=True)
class SeriesC(_Reactance):
    """A `capacitance` (F) in series. It moves Γ counterclockwise, at constant resistance."""

    capacitance: float
    _in_series = True

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        return -1.0, 2 * np.pi * f * self.capacitance


@dataclass(frozen=True)
class ShuntL(_Reactance):
    """An `inductance` (H) across the line. It moves Γ counterclockwise, at constant conductance."""

    inductance: float

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        return 2 * np.pi * f * self.inductance, 1.0


@dataclass(frozen=True)
class ShuntC(_Reactance):
    """A `capacitance` (F) across the line. It moves Γ clockwise, at constant conductance."""

    capacitance: float

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        return -1.0, 2 * np.pi * f * self.capacitance


@dataclass(frozen=True)
class _Length(Element):
    """A piece of TEM line, whose electrical length grows in proportion to frequency."""

    wavelengths: float
    _: KW_ONLY
    f0: float
    z0: float = 50

    def _turns(self, f: Any) -> Any:
        return self.wavelengths * f / self.f0


@dataclass(frozen=True)
class Line(_Length):
    """A TEM line of impedance `z0` (Ω), `wavelengths` long at the frequency `f0` (Hz)."""

    def _s(self, f: Any, z0: float) -> ComplexArray:
        return line_section(self.z0, z0, wavelengths=self._turns(f))

    def _path(self, gamma: complex, f: float, z0: float, steps: RealArray) -> ComplexArray:
        turns = self._turns(f)
        drawn = turns if turns < 1 else 0.5 + turns % 0.5  # more laps would cover the same circle
        return TwoPort.read(line_section(self.z0, z0, wavelengths=drawn * steps)).reflection(gamma)


@dataclass(frozen=True)
class OpenStub(_Length, _Reactance):
    """An open-ended line across the main one: Y = j·tan(βl)/Z0. The arguments are `Line`'s."""

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        angle = 2 * np.pi * self._turns(f)
        return -self.z0 * np.cos(angle), np.sin(angle)


@dataclass(frozen=True)
class ShortedStub(_Length, _Reactance):
    """A shorted line across the main one: Y = −j·cot(βl)/Z0. The arguments are `Line`'s."""

    def _reactance(self, f: Any) -> tuple[Any, Any]:
        angle = 2 * np.pi * self._turns(f)
        return self.z0 * np.sin(angle), np.cos(angle)


def series_reactance(reactance: float, f: float) -> SeriesL | SeriesC:
    """Return the series L or C that has this `reactance` (Ω) at the frequency `f` (Hz)."""
    x = single(as_real(reactance, "reactance"), "reactance")
    omega = 2 * np.pi * single(as_positive(f, "f"), "f")
    return SeriesL(x / omega) if x >= 0 else SeriesC(-1 / (omega * x))


def shunt_susceptance(susceptance: float, f: float) -> ShuntC | ShuntL:
    """Return the shunt C or L that has this `susceptance` (siemens) at the frequency `f` (Hz)."""
    b = single(as_real(susceptance, "susceptance"), "susceptance")
    omega = 2 * np.pi * single(as_positive(f, "f"), "f")
    return ShuntC(b / omega) if b >= 0 else ShuntL(-1 / (omega * b))


def stub_wavelengths(b: float, *, shorted: bool) -> float:
    """Return the length, under λ/2, of the stub whose normalized susceptance is `b`."""
    return float((np.arctan(b) / (2 * np.pi) + (0.25 if shorted else 0)) % 0.5)


def load_gamma(z_load: Any, f: RealArray, z0: float) -> ComplexArray:
    """Return the reflection of impedances, or of a one-port Network read at `f`."""
    if not is_network(z_load):
        return np.asarray(z_to_gamma(as_complex(z_load, "z_load", infinite=True), z0))
    as_matrix(z_load.s, "z_load", ports=1)
    low, high = z_load.f.min(), z_load.f.max()
    if ((f < low * (1 - 1e-9)) | (f > high * (1 + 1e-9))).any():
        raise InputError(
            f"The load is known only from {low:.6g} to {high:.6g} Hz. Keep f within that range."
        )
    order = np.argsort(z_load.f)
    gamma = renormalize(z_load, z_load.z0, z0)[order, 0, 0]
    return np.asarray(np.interp(f, z_load.f[order], gamma))


@dataclass(frozen=True, init=False)
class Chain:
    """A matching network: its `elements`, listed from the load toward the source.

    In the methods, `f` is in Hz and `z0` is the real impedance of the source, in Ω. `z_load` is
    an impedance in Ω, an array of them over `f`, or a one-port Network, whose reflection is
    interpolated linearly.

    >>> chain = Chain([Line(0.25, f0=1e9, z0=100)])
    >>> round(chain.z_in(200, 1e9).real, 6)
    50.0
    """

    elements: tuple[Element, ...]

    def __init__(self, elements: Iterable[Element] = ()) -> None:
        listed = tuple(elements) if isinstance(elements, Iterable) else None
        if listed is None or not all(isinstance(element, Element) for element in listed):
            raise InputError(
                "A Chain takes a list of elements, such as [SeriesL(2e-9), ShuntC(1e-12)], "
                f"not {elements!r:.60}."
            )
        object.__setattr__(self, "elements", listed)

    def __iter__(self) -> Iterator[Element]:
        return iter(self.elements)

    def __len__(self) -> int:
        return len(self.elements)

    def __getitem__(self, index: int) -> Element:
        return self.elements[index]

    @overload
    def gamma_in(self, z_load: Scalar, f: Scalar, z0: float = 50) -> complex: ...
    @overload
    def gamma_in(
        self, z_load: ArrayLike | Network, f: ArrayLike, z0: float = 50
    ) -> complex | ComplexArray: ...
    def gamma_in(
        self, z_load: ArrayLike | Network, f: ArrayLike, z0: float = 50
    ) -> complex | ComplexArray:
        """Return the reflection that a source of `z0` sees, for `z_load` at `f`."""
        f, z0 = not_negative(f, "f"), single(as_positive(z0, "z0"), "z0")
        gamma = load_gamma(z_load, f, z0)
        gamma = gamma + np.zeros(common_shape(z_load=gamma.shape, f=f.shape))
        for element in self:
            gamma = TwoPort.read(element._s(f, z0)).reflection(gamma)
        return unwrap_scalar(gamma)

    @overload
    def z_in(self, z_load: Scalar, f: Scalar) -> complex: ...
    @overload
    def z_in(self, z_load: ArrayLike | Network, f: ArrayLike) -> complex | ComplexArray: ...
    def z_in(self, z_load: ArrayLike | Network, f: ArrayLike) -> complex | ComplexArray:
        """Return the impedance that the source sees, in Ω, for `z_load` at `f`."""
        return gamma_to_z(self.gamma_in(z_load, f))

    def s(self, f: ArrayLike, z0: float = 50) -> ComplexArray:
        """Return the S at `f`, in the reference `z0`. Port 1 faces the source, port 2 the load."""
        result = SeriesL(0).s(f, z0)
        for element in self:
            result = cascade(element.s(f, z0), result)
        return result

    def paths(
        self, z_load: ArrayLike | Network, f: float, z0: float = 50, *, points: int = 65
    ) -> list[ComplexArray]:
        """Return each element's path on the chart of `z0`, for `z_load` at one frequency `f`.

        A path holds `points` reflections and starts where the one before ends. A stub's path is
        that of its net susceptance.
        """
        f, z0 = single(not_negative(f, "f"), "f"), single(as_positive(z0, "z0"), "z0")
        if not isinstance(points, int | np.integer) or not 2 <= points <= MAX_PATH_POINTS:
            raise InputError(f"points must be a whole number from 2 to {MAX_PATH_POINTS:,}.")
        gamma = single(load_gamma(z_load, np.asarray(f), z0), "z_load")
        steps, paths = np.linspace(0, 1, points), []
        for element in self:
            paths.append(element._path(gamma, f, z0, steps))
            gamma = complex(paths[-1][-1])
        return paths
