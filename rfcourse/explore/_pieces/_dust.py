"""Complex parameters that take a vanishing part as zero, since its square would underflow."""

from typing import Any

from .._kit import Complex, Points

_DUST = 1e-30


def _swept(z: complex) -> complex:
    return complex(*(part if abs(part) >= _DUST else 0.0 for part in (z.real, z.imag)))


class SweptComplex(Complex):
    """A `Complex` whose real or imaginary part is 0 if it is smaller than 1e-30."""

    def check(self, value: Any) -> complex:
        return _swept(super().check(value))


class SweptPoints(Points):
    """The same for `Points`."""

    def check(self, value: Any) -> Any:
        return tuple(map(_swept, super().check(value)))
