"""What a coupled section does at the cursor, in numbers and in words."""

import numpy as np

from rfcourse.explore.authoring import Readout, fmt
from rfcourse.lines import CoupledSection
from rfcourse.networks import ImageParameters

from .section_plots import Circuit, decibels

#: Levels under this are too small to tell from the rounding of the impedances.
_FAINT_DB = -80
#: Each named circuit's title, and what it does.
_KINDS = {
    "coupler": ("Coupler", "The coupled wave leaves backward, by port 2."),
    "c-section": ("C-section", "The wave goes out along one strip and back along the other."),
    "low-pass": ("Low-pass section", "Direct current passes, and nothing at θ = 90°."),
    "band-pass-open": ("Band-pass, open ends", "No metal joins the ports, so it blocks DC."),
    "band-pass-shorted": ("Band-pass, shorted ends", "At DC each port is shorted to ground."),
}


def title(cell: CoupledSection) -> str:
    return _KINDS[cell.kind][0] if cell.kind else "Coupled pair"


def readouts(
    circuit: Circuit, theta_deg: float, cell: CoupledSection, image: ImageParameters | None
) -> list[Readout]:
    k = cell.pair.coupling
    found = [
        Readout("theta_deg", "θ", theta_deg, fmt.number(theta_deg, 1, "°")),
        Readout("coupling", "k", k, fmt.number(k, 3)),
    ]
    if image is not None:
        ohms = (complex(image.z_image1), complex(image.z_image2))
        texts = dict.fromkeys(_ohms(z) for z in ohms)
        alpha = float(image.gamma.real)
        found += [
            Readout("z_image", "Z_{I}", ohms, " and ".join(texts), "input"),
            Readout("alpha", "α", alpha, fmt.number(alpha, 2, "Np")),
        ]
    if cell.ports:
        levels = decibels(circuit.outputs(cell))
        levels = np.where(levels < _FAINT_DB, -np.inf, levels)
        words = [f"{circuit.name(i)} {_level(level)}" for i, level in enumerate(levels)]
        found.append(Readout("levels_db", "at θ", tuple(levels.tolist()), ", ".join(words)))
    return found


def note(circuit: Circuit, cell: CoupledSection, image: ImageParameters | None) -> str:
    if not cell.ports:
        return 'Make at least one end a "port".'
    if len(cell.ports) == 1:
        return "One port and no loss: all the power comes back."
    if circuit.z_odd == circuit.z_even:
        if circuit.speed_ratio > 1:
            return "The impedances are equal, but unequal speeds still couple the strips."
        return "No coupling: each strip is a plain line."
    words = _KINDS[cell.kind][1] if cell.kind else ""
    if circuit.speed_ratio > 1 and cell.kind == "coupler":
        words = "The modes arrive out of step, so a wave also leaves forward, by port 3."
    if cell.ends.count("joined") == 1:
        words = 'One "joined" end has nothing to join, so it is open.'
    if image is not None:
        words += (
            " The cursor is in a pass band: Z_{I} is real."
            if image.passband
            else " The cursor is in a stop band (shaded): Z_{I} is reactive (dotted)."
        )
    return words.strip()


def _level(level: float) -> str:
    if level < _FAINT_DB:
        return f"under {fmt.number(_FAINT_DB, 0, 'dB')}"
    return fmt.number(level, 1, "dB")


def _ohms(z: complex) -> str:
    if abs(z) > 1e5:
        return "∞"
    if abs(z.real) >= abs(z.imag):
        return fmt.number(z.real, 1, "Ω")
    return f"{'−' if z.imag < 0 else ''}j{fmt.number(abs(z.imag), 1, 'Ω')}"
