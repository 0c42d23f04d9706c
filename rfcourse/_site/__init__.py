"""The course as static pages, behind `rfcourse site`. Sphinx builds them from stored outputs."""

from ._build import build

__all__ = ["build"]
