"""Calibrating a vector network analyzer from raw sweeps of its standards."""

from ._kit import CalibrationKit
from ._loading import AnyCalibration, load_calibration
from ._one_path import OnePathCalibration, calibrate_one_path
from ._one_port import OnePortCalibration, calibrate_one_port
from ._trl import TRLCalibration, calibrate_trl

__all__ = [
    "AnyCalibration",
    "CalibrationKit",
    "OnePathCalibration",
    "OnePortCalibration",
    "TRLCalibration",
    "calibrate_one_path",
    "calibrate_one_port",
    "calibrate_trl",
    "load_calibration",
]
