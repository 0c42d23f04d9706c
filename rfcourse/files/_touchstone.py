"""Turn the records of a Touchstone file into S and its reference impedances."""

import numpy as np

from .._arrays import ComplexArray, RealArray
from ._points import Points, Records, from_pairs, rereferenced, rising_order, to_s
from ._text import MEGABYTE, Text
from ._touchstone_noise import read_noise
from ._touchstone_points import count_ports, split_records
from ._touchstone_syntax import FREQUENCY_UNITS, Scan

SIZE_LIMIT = 250 * MEGABYTE

# No network analyzer reaches this, so a sweep that does by default has lost its unit.
_HIGHEST_GHZ = 2000


def read_touchstone(text: Text) -> tuple[Points, Scan]:
    scan = Scan(text)
    ports = count_ports(scan)
    records, noise_records = split_records(scan, ports)
    reference = _reference(scan, ports)
    z0 = _port_impedances(scan, len(records.lines), reference)
    order = rising_order(scan, records)
    records = records.take(order)
    f = records.values[:, 0]
    if not scan.states_unit and f[-1] > _HIGHEST_GHZ:
        scan.note(
            scan.option_line,
            f"the option line has no unit, so the sweep was taken to end at {f[-1]:g} GHz. "
            "If it does not, add Hz, kHz or MHz to that line.",
        )
    waves = scan.waves or ("traveling" if scan.port_impedances else "power")
    matrices = _matrices(scan, records, ports)
    points = Points(f * FREQUENCY_UNITS[scan.unit], matrices, z0[order], waves, records.lines)
    if scan.options.parameter != "s":
        points = _converted(scan, points, reference)
    if noise_records.lines.size:
        points = points._replace(noise=read_noise(scan, noise_records, points))
    return points, scan


def _reference(scan: Scan, ports: int) -> RealArray:
    line = scan.keyword_lines.get("reference")
    given = np.array(scan.reference.values if line else scan.options.resistance or [50.0])
    if given.size not in (1, ports) or not (np.isfinite(given) & (given > 0)).all():
        raise scan.error(
            line or scan.option_line,
            f"give one reference resistance above zero for each of the {ports} ports.",
        )
    return np.broadcast_to(given, ports)


def _port_impedances(scan: Scan, points: int, reference: RealArray) -> ComplexArray:
    """Return z0 by frequency and port, from a simulator's comments where it wrote them."""
    blocks, ports = scan.port_impedances, len(reference)
    z0 = np.tile(reference.astype(complex), (points, 1))
    if blocks and len(blocks) != points:
        raise scan.error(
            blocks[-1][0],
            f"there are {len(blocks)} 'Port Impedance' comments for {points} points. "
            "Export the file again, renormalized to 50 ohms.",
        )
    for row, (line, numbers) in zip(z0, blocks, strict=False):
        fits = len(numbers) in (2 * ports, 2 * ports**2) and np.isfinite(numbers).all()
        if fits:
            values = np.array(numbers).view(complex)
            row[:] = values if len(values) == ports else values[:: ports + 1]
        if not fits or not row.all():
            raise scan.error(
                line,
                f"'Port Impedance' needs a nonzero complex value for each of the {ports} ports. "
                "Export the file again, renormalized to 50 ohms.",
            )
    return z0


def _matrices(scan: Scan, records: Records, ports: int) -> ComplexArray:
    first, second = records.values[:, 1::2], records.values[:, 2::2]
    if scan.options.form == "ma" and (negative := (first < 0).any(axis=1)).any():
        scan.note(
            records.lines[negative][0],
            "a magnitude is negative. If the data is in dB or real and imaginary parts, "
            "put DB or RI in the option line.",
        )
    entries = from_pairs(first, second, scan.options.form)
    shape = scan.keywords.get("matrix format", "full")
    if shape != "full":
        i, j = np.triu_indices(ports) if shape == "upper" else np.tril_indices(ports)
        matrices = np.empty((len(entries), ports, ports), dtype=complex)
        matrices[:, i, j] = matrices[:, j, i] = entries
        return matrices
    matrices = entries.reshape(-1, ports, ports)
    order = scan.keywords.get("two-port data order")
    if ports == 2 and order is None and "version" in scan.keywords:
        scan.note(None, "[Two-Port Data Order] is missing, so S21 was taken to precede S12.")
    return matrices.transpose(0, 2, 1) if ports == 2 and order != "12_21" else matrices


def _converted(scan: Scan, points: Points, reference: RealArray) -> Points:
    """Return `points`, which hold Z, Y, H or G so far, with S."""
    parameter = scan.options.parameter
    if parameter in "hg" and len(reference) != 2:
        raise scan.error(
            scan.option_line, "H and G describe two-ports only. Correct the option line."
        )
    if "version" not in scan.keywords:  # normalized already; version 2 is in ohms and siemens
        return points._replace(s=to_s(points.s, parameter, None))
    return rereferenced(scan, points._replace(s=to_s(points.s, parameter, reference)), reference)
