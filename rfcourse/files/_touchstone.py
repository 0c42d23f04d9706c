"""Read a Touchstone file into arrays, and hand those to scikit-rf."""

import re
import warnings
from dataclasses import dataclass
from os import PathLike
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._arrays import ComplexArray, RealArray, as_complex, as_real
from .._errors import InputError, InputWarning
from ._text import MEGABYTE, Source, read_text
from ._touchstone_points import Records, count_ports, rising_order, split_records
from ._touchstone_syntax import FREQUENCY_UNITS, Scan

if TYPE_CHECKING:
    from skrf import Frequency, Network

SIZE_LIMIT = 250 * MEGABYTE

# Beyond this a device is taken to be active, rather than passive and imperfectly calibrated.
_CALIBRATION_EXCESS = 1.1


@dataclass(frozen=True, eq=False)
class NetworkArrays:
    """What `load_arrays` read, under the names that a `skrf.Network` has for the same things.

    `s[k, i, j]` is S(i+1)(j+1) at `f[k]` Hz, and `z0[k, i]` is that port's reference in Ω.
    `s_def` is the `waves` of `networks.renormalize`. `name` is the file's, without its ending.
    """

    f: RealArray
    s: ComplexArray
    z0: ComplexArray
    s_def: str
    name: str

    @property
    def nports(self) -> int:
        """The number of ports."""
        return int(self.s.shape[-1])


class _Noise(NamedTuple):
    f: RealArray
    figure_db: RealArray
    gamma_opt: ComplexArray
    resistance: RealArray


def load(path: Source) -> "Network":
    """Read a Touchstone file, version 1 or 2, as a `skrf.Network`.

    `path` is a path (`~` is understood) or a file open in binary or text mode. The extension
    of its name gives the port count; without one, the rows do. The limit is 250 MB.

    Z, Y, H and G data become S. `s[k, i, j]` is S(i+1)(j+1) at `f[k]` Hz, against the file's
    own reference impedance `z0`, which need not be 50 Ω. Noise data, the wave definition
    (`s_def`), the comments above the data and the name are kept.

    A fault raises `InputError` with the file and line. Whatever was mended or looks doubtful
    gives an `InputWarning`. Nothing in the file is ever run.

    >>> import io
    >>> network = load(io.StringIO("# MHz S RI R 75\\n100 0.2 -0.1\\n"))
    >>> network.f.item(), network.s.item(), network.z0.item()
    (100000000.0, (0.2-0.1j), (75+0j))
    """
    arrays, noise, scan = read_network(path)

    import skrf

    network = skrf.Network(
        frequency=_frequency(arrays.f, scan),
        s=arrays.s,
        z0=arrays.z0,
        s_def=arrays.s_def,
        name=arrays.name,
        comments="\n".join(scan.comments),
    )
    if noise:
        network.set_noise_a(
            _frequency(noise.f, scan),
            nfmin_db=noise.figure_db,
            gamma_opt=noise.gamma_opt,
            rn=noise.resistance,
        )
    for note in scan.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return network


def load_arrays(path: Source) -> NetworkArrays:
    """Read a Touchstone file as `load` does, but with numpy alone, so that it works in a web page.

    `path`, the errors and the warnings are those of `load`. Noise data and comments are left out.

    >>> import io
    >>> arrays = load_arrays(io.StringIO("# MHz S RI R 75\\n100 0.2 -0.1\\n"))
    >>> arrays.f.item(), arrays.s.item(), arrays.z0.item()
    (100000000.0, (0.2-0.1j), (75+0j))
    """
    arrays, _, scan = read_network(path)
    for note in scan.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return arrays


def as_arrays(given: Any, name: str) -> NetworkArrays:
    """Return a measurement that came as a path, an open file, a `skrf.Network` or arrays.

    Traces that were not measured and an |S| just above 1 get no warning here: both are usual in a
    raw sweep, and the caller knows which traces it needs.
    """
    if isinstance(given, str | PathLike) or (
        hasattr(given, "read") and not hasattr(given, "s_def")
    ):
        arrays, _, scan = read_network(given, raw=True)
        for note in scan.notes:
            warnings.warn(note, InputWarning, stacklevel=3)
        return arrays
    if not hasattr(given, "s_def") or np.ndim(getattr(given, "s", ())) != 3 or not len(given.s):
        raise InputError(
            f"{name} must be the path of a Touchstone file or a skrf.Network, not {given!r:.60}."
        )
    f, s = as_real(given.f, f"{name}.f"), as_complex(given.s, f"{name}.s")
    if f.shape != s.shape[:1] or (np.diff(f) <= 0).any():
        raise InputError(f"{name} must have one frequency for each point, in rising order.")
    z0 = np.broadcast_to(as_complex(given.z0, f"{name}.z0"), s.shape[:2])
    return NetworkArrays(f, s, z0, given.s_def, given.name or "")


def _frequency(f: RealArray, scan: Scan) -> "Frequency":
    import skrf

    frequency = skrf.Frequency.from_f(f, unit="hz")
    frequency.unit = scan.options.unit
    return frequency


def unmeasured(network: "Network | NetworkArrays") -> list[tuple[int, int]]:
    """Return the indices (i, j), from 0, of the S-parameters that were not measured.

    An instrument that measures one way only fills the other traces of `network` with zeros,
    or with -200 dB. Z, Y, a new reference impedance and de-embedding mix all the traces, so
    they mean nothing then. An ideal model's exact zeros look the same and are listed too,
    except in a one-port, where zero is a matched load.

    >>> import skrf
    >>> unmeasured(skrf.Network(f=[1e9], s=[[[0.1, 0], [0.9, 0]]]))
    [(0, 1), (1, 1)]
    """
    if np.ndim(getattr(network, "s", ())) != 3:
        raise InputError("network must be a skrf.Network, such as rfcourse.load returns.")
    magnitude = np.abs(network.s)
    missing = (np.abs(magnitude / 1e-10 - 1) < 1e-3).all(axis=0)
    if magnitude.shape[1] > 1:
        missing |= (magnitude == 0).all(axis=0)
    return [(int(i), int(j)) for i, j in np.argwhere(missing)]


def from_pairs(first: RealArray, second: RealArray, form: str) -> ComplexArray:
    """Join real and imaginary parts ("ri"), or magnitude ("ma") or dB ("db") and degrees."""
    if form == "ri":
        return np.asarray(first + 1j * second, dtype=complex)
    magnitude = 10 ** (first / 20) if form == "db" else first
    return np.asarray(magnitude * np.exp(1j * np.radians(second)), dtype=complex)


def read_network(path: Source, *, raw: bool = False) -> tuple[NetworkArrays, _Noise | None, Scan]:
    """Return the network in a file, its noise data, and the scan, whose `notes` are warnings."""
    scan = Scan(read_text(path, wanted="a Touchstone file (.s1p, .s2p, .ts)", limit=SIZE_LIMIT))
    ports = count_ports(scan)
    records, noise_records = split_records(scan, ports)
    reference = _reference(scan, ports)
    z0 = _port_impedances(scan, len(records.lines), reference)
    order = rising_order(scan, records)
    records = records.take(order)
    with np.errstate(all="ignore"):
        f = records.values[:, 0] * FREQUENCY_UNITS[scan.options.unit]
        s = _to_s(scan, _matrices(scan, records, ports), reference)
    if (bad := ~(np.isfinite(s).all(axis=(1, 2)) & np.isfinite(f))).any():
        raise scan.error(
            records.lines[bad][0],
            "this point has no finite S matrix. Check it against the option line's format.",
        )
    waves = scan.waves or ("traveling" if scan.port_impedances else "power")
    arrays = NetworkArrays(f, np.ascontiguousarray(s), z0[order], waves, PurePath(scan.name).stem)
    noise = _noise(scan, noise_records, reference[0]) if noise_records.lines.size else None
    _note_mixed_mode(scan)
    if not raw:
        _note_doubts(scan, arrays, records)
    return arrays, noise, scan


def _reference(scan: Scan, ports: int) -> RealArray:
    line = scan.keyword_lines.get("reference")
    given = np.array(scan.reference.values if line else scan.options.resistance)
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


def _to_s(scan: Scan, matrices: ComplexArray, reference: RealArray) -> ComplexArray:
    """Convert normalized Z, Y, H or G, called M, by S = D (M + 1)⁻¹ (M − 1).

    D is +1 at a port where M gives the voltage, and −1 where it gives the current.
    """
    parameter, ports = scan.options.parameter, len(reference)
    if parameter == "s":
        return matrices
    if parameter in "hg" and ports != 2:
        raise scan.error(
            scan.option_line, "H and G describe two-ports only. Correct the option line."
        )
    signs = np.array({"z": [1] * ports, "y": [-1] * ports, "h": [1, -1], "g": [-1, 1]}[parameter])
    if "version" in scan.keywords:  # in ohms and siemens; version 1 is normalized already
        scale = reference ** (-signs / 2)
        matrices = matrices * np.outer(scale, scale)
    identity = np.eye(ports)
    exists = np.abs(np.linalg.det(matrices + identity)) > 0
    s = np.full_like(matrices, np.nan)
    s[exists] = np.linalg.solve(matrices[exists] + identity, matrices[exists] - identity)
    return signs[:, None] * s


def _noise(scan: Scan, records: Records, resistance: float) -> _Noise:
    noise = records.take(rising_order(scan, records))
    f, figure_db, magnitude, angle_deg, rn = noise.values.T
    if (bad := (np.abs(figure_db) > 300) | (np.abs(magnitude) >= 1) | (rn < 0)).any():
        raise scan.error(
            noise.lines[bad][0],
            "these five values are too few for a two-port, and are not noise data (frequency, "
            "NFmin in dB, |Γopt| below 1, its angle, Rn). Correct or remove the row.",
        )
    return _Noise(
        f * FREQUENCY_UNITS[scan.options.unit],
        figure_db,
        from_pairs(magnitude, angle_deg, "ma"),
        rn if "version" in scan.keywords else rn * resistance,
    )


def _note_mixed_mode(scan: Scan) -> None:
    if re.search(r"\bS(dd|dc|cd|cc)[0-9]{2}\b", "\n".join(scan.comments), re.IGNORECASE):
        scan.note(
            None,
            "the comments name mixed-mode parameters, such as Sdd21, but the data was read as "
            "single-ended. If it is mixed-mode, export single-ended S-parameters instead.",
        )


def _note_doubts(scan: Scan, network: NetworkArrays, records: Records) -> None:
    missing = unmeasured(network)
    # Exact zeros in a symmetric pattern are an ideal model's, as in a matched line.
    one_way = any((j, i) not in missing for i, j in missing) if network.nports <= 2 else False
    if one_way or any(network.s[0, i, j] for i, j in missing):
        comma = "," if network.nports > 9 else ""
        names = " and ".join(f"S{i + 1}{comma}{j + 1}" for i, j in missing)
        scan.note(
            None,
            f"{names} not measured (zero or -200 dB throughout). Unless this is an ideal model, "
            "do not convert it to Z or Y, renormalize it or de-embed with it.",
        )
    peaks = np.abs(network.s).max(axis=(1, 2))
    if 1.0001 < peaks.max() <= _CALIBRATION_EXCESS:
        scan.note(
            records.lines[peaks.argmax()],
            f"|S| reaches {peaks.max():.4f}. In a passive device the excess over 1 is "
            "measurement error; the values were kept.",
        )
