"""The Smith grid on ordinary matplotlib axes."""

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.transforms import Affine2D

from ._smith import smith_grid
from ._still import PIXELS_PER_INCH, artists
from ._viewport import Box, Viewport


class _Grid(Artist):
    """Draws the grid afresh for the axes' present limits, so that it refines on zooming."""

    zorder = 0.5

    def __init__(self, impedance: bool, admittance: bool, wavelengths: bool) -> None:
        super().__init__()
        self._families = {"impedance": impedance, "admittance": admittance}
        self._wavelengths = wavelengths

    def draw(self, renderer: RendererBase) -> None:
        axes = self.axes
        if not isinstance(axes, Axes) or not self.get_visible():
            return
        (x0, x1), (y0, y1) = sorted(axes.get_xlim()), sorted(axes.get_ylim())
        zoom, frame = axes.figure.dpi / PIXELS_PER_INCH, axes.bbox
        box = Box(0, 0, frame.width / zoom, frame.height / zoom)
        view = Viewport(box, complex(x0, y0), complex(x1, y1))
        active = max(-x0, x1, -y0, y1) > (1.7 if self._wavelengths else 1.4)
        grid = smith_grid(**self._families, wavelengths=self._wavelengths, active=active)
        to_display = Affine2D().scale(zoom, -zoom).translate(frame.x0, frame.y1)
        for artist in artists(grid._layer(view), to_display):
            artist.set_figure(axes.figure)
            artist.draw(renderer)


def smith_axes(
    ax: Axes | None = None,
    *,
    impedance: bool = True,
    admittance: bool = False,
    wavelengths: bool = False,
) -> Axes:
    """Return matplotlib axes of the Γ plane with a labeled Smith grid.

    Plot on them as usual, with `ax.plot(gamma.real, gamma.imag)`. The axes grow to hold
    points beyond |Γ| = 1, and the grid refines when you narrow the limits.

    Args:
        ax: The axes to turn into a chart. By default, those of a new pyplot figure.
        impedance: Draw the curves of constant resistance and reactance.
        admittance: Draw the curves of constant conductance and susceptance.
        wavelengths: Add the outer scale of wavelengths toward the source.
    """
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(5.2, 5.2)).add_axes((0.02, 0.02, 0.96, 0.9))
    half = 1.36 if wavelengths else 1.1
    ax.add_artist(_Grid(bool(impedance), bool(admittance), bool(wavelengths)))
    ax.update_datalim([(-half, -half), (half, half)])
    ax.autoscale()
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax
