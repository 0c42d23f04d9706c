"""The two mode impedances on a ruler, where the mouse can set them to half an ohm."""

import numpy as np

from rfcourse.explore.authoring import Axis, Curve, Handle, Mark, Panel, Track, fmt, plot


def ohm_ruler(z_even: float, z_odd: float, least: float, most: float) -> Panel:
    """The panel "ohms". It ends at half of `most`, unless an impedance lies beyond that."""
    reach = most / 2 if max(z_even, z_odd) <= most / 2 else most
    notches = np.arange(2 * least, 2 * reach + 1) / 2
    marks: list[Mark] = []
    for mode, ohms, level in (("even", z_even, 1j), ("odd", z_odd, 0j)):
        handle = Handle(
            f"z_{mode}",
            ohms + level,
            f"Z_{{{mode[0]}}} = {fmt.number(ohms, 1, 'Ω')}",
            spoken=f"{mode} mode, {fmt.number(ohms, 1)} ohms",
            color=mode,
            on=Track(notches + level, notches, ohms, discrete=True),
            side="e",
        )
        marks += [Curve([level, ohms + level], mode, width=4, opacity=0.5), handle]
    return plot(
        "ohms",
        marks,
        x=(0, 1.03 * reach),
        y=(-0.7, 1.7),
        x_axis="mode impedance (Ω)",
        y_axis=Axis("", ((0, "odd"), (1, "even"))),
        aspect=7,
        row=2,
    )
