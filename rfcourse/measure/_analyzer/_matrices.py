"""Sweeps of 2 × 2 matrices. Written out, these are many times quicker than numpy's general ones."""

from ..._arrays import ComplexArray, stack


def determinant(m: ComplexArray) -> ComplexArray:
    """Return ad − bc."""
    return m[:, 0, 0] * m[:, 1, 1] - m[:, 0, 1] * m[:, 1, 0]


def inverse(m: ComplexArray) -> ComplexArray:
    """Return each inverse, which is not finite where there is none."""
    adjugate = stack([[m[:, 1, 1], -m[:, 0, 1]], [-m[:, 1, 0], m[:, 0, 0]]])
    return adjugate / determinant(m)[:, None, None]


def product(m: ComplexArray, n: ComplexArray) -> ComplexArray:
    """Return m·n."""
    return m[:, :, :1] * n[:, :1, :] + m[:, :, 1:] * n[:, 1:, :]
