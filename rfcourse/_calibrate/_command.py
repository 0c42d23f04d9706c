"""Correcting the device's files, and writing the results where they harm nothing."""

import tempfile
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path

from .._errors import InputError
from .._files import replace_file
from .._format import counted, swept
from ..files import NetworkArrays, as_arrays
from ..measure import AnyCalibration, OnePathCalibration
from ..networks import to_network
from ._method import STANDARDS, chosen
from ._plot import plot

_IN_ASCII = str.maketrans({"°": " deg", "Γ": "Gamma", "−": "-", "\n": " ", "\r": " "})


def calibrate(options: Namespace) -> str:
    """Do what the flags say, and return the report."""
    if not (options.raw or options.save):
        raise InputError("Name the device's raw sweep, or keep the calibration with --save.")
    if options.out and not options.raw:
        raise InputError("--out is for the corrected sweep. Name the device's raw sweep too.")
    calibration = chosen(options)
    sweep = swept(len(calibration.f), calibration.f[0], calibration.f[-1])
    results = []
    if options.raw:
        raws = [as_arrays(path, "the device") for path in options.raw]
        corrected = _correct(calibration, raws)
        out = _out(options.out, options.raw[0], corrected.nports)
        results.append((out, _touchstone(corrected, calibration, options.raw)))
        results.append((out.with_suffix(".png"), plot(raws, corrected)))
    if options.save:
        with tempfile.TemporaryDirectory() as folder:
            calibration.save(aside := Path(folder, "calibration.json"))
            results.append((options.save, aside.read_bytes()))
    inputs = [getattr(options, name) for name in (*STANDARDS, "calibration")]
    inputs += [*options.raw, *(options.switch_terms or ())]
    if len({path.resolve() for path, _ in results}) < len(results):
        raise InputError("--save names the corrected file or its plot. Choose another name.")
    _write(dict(results), [path for path in inputs if path], options.force)
    written = (f"Wrote {path}" for path, _ in results)
    return "\n".join([f"Calibrated by the {calibration.method} method: {sweep}.", *written])


def _correct(calibration: AnyCalibration, raws: Sequence[NetworkArrays]) -> NetworkArrays:
    if isinstance(calibration, OnePathCalibration):
        if len(raws) == 2:
            return calibration.correct_arrays(*raws)
        if len(raws) == raws[0].nports == 1:
            return calibration.one_port.correct_arrays(raws[0])
        raise InputError(
            "The one-path method needs two sweeps of the device: forward, then turned round. "
            "For S11 alone, leave out --thru, or give a one-port file."
        )
    if len(raws) > 1:
        raise InputError(
            f"The {calibration.method} method corrects one sweep at a time. Two sweeps of one "
            "device, forward and turned round, need --short, --open, --load and --thru."
        )
    return calibration.correct_arrays(raws[0])


def _out(asked: Path | None, raw: Path, ports: int) -> Path:
    ending = f".s{ports}p"
    if asked is None or asked.is_dir():
        return (asked or raw.parent) / f"{raw.stem}_corrected{ending}"
    if not asked.suffix:
        return asked.with_suffix(ending)
    if asked.suffix.lower() != ending:
        raise InputError(
            f"The result has {counted(ports, 'port')}, so --out must end in {ending}, not "
            f"{asked.suffix}."
        )
    return asked


def _touchstone(
    corrected: NetworkArrays, calibration: AnyCalibration, raws: Sequence[Path]
) -> bytes:
    names = " and ".join(path.name for path in raws)
    notes = [f"Corrected by rfcourse's {calibration.method} calibration, from {names}"]
    notes += [f"Warning: {doubt}" for doubt in calibration.doubts]
    network = to_network(corrected.s, corrected.f, calibration.z0)
    data = network.write_touchstone("corrected", return_string=True, skrf_comment=False)
    comments = "".join(f"! {note.translate(_IN_ASCII)}\n" for note in notes)
    return f"{comments}{data}".encode("ascii", "replace")


def _write(results: Mapping[Path, bytes], inputs: Sequence[Path], force: bool) -> None:
    """Write all the results, once each is known to replace nothing that matters."""
    try:
        for path, content in results.items():
            if path.is_dir() or not path.parent.is_dir():
                raise InputError(
                    f"Cannot write {path}. Give a file's name in a folder that exists."
                )
            if path.exists() and any(map(path.samefile, inputs)):
                raise InputError(
                    f"{path} is an input, which is never overwritten. Choose another name."
                )
            if path.exists() and not force and path.read_bytes() != content:
                raise InputError(
                    f"{path} exists and holds something else. Choose another name, or add --force."
                )
        for path, content in results.items():
            replace_file(path, content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
