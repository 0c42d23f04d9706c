"""Measuring: the sliding short, the analyzer, steps and resonances, and the six-port.

A six-port's powers are ordered (P3, P4, P5, P6) along the last axis, and P4 is the reference. Over
a band, frequency is the first axis.
"""

from ._analyzer import (
    CalibrationKit,
    OnePathCalibration,
    OnePortCalibration,
    TRLCalibration,
    calibrate_one_path,
    calibrate_one_port,
    calibrate_trl,
    load_calibration,
)
from ._bench import SixPortBench
from ._chart import transformed_chart
from ._criteria import EngenCriteria, engen_criteria
from ._designs import dobrowolski_junction, ring_junction
from ._dual import DriveCalibration, dual_six_port
from ._dual_bench import DualSixPortBench
from ._hoer import hoer
from ._noise import SeededNoise
from ._reduction import Reduction
from ._resonator import ResonatorFit, fit_resonator
from ._six_port import SixPort
from ._sliding_deschamps import Deschamps, deschamps
from ._sliding_short import TwoPortFit, fit_two_port, short_reflection
from ._solve import ErrorEllipse
from ._standards import calibration_matrix, linear_rank
from ._step import Fault, StepResponse, step_response

# isort: split
# For the other packages alone.
from ._analyzer import AnyCalibration as AnyCalibration

__all__ = [
    "CalibrationKit",
    "Deschamps",
    "DriveCalibration",
    "DualSixPortBench",
    "EngenCriteria",
    "ErrorEllipse",
    "Fault",
    "OnePathCalibration",
    "OnePortCalibration",
    "Reduction",
    "ResonatorFit",
    "SeededNoise",
    "SixPort",
    "SixPortBench",
    "StepResponse",
    "TRLCalibration",
    "TwoPortFit",
    "calibrate_one_path",
    "calibrate_one_port",
    "calibrate_trl",
    "calibration_matrix",
    "deschamps",
    "dobrowolski_junction",
    "dual_six_port",
    "engen_criteria",
    "fit_resonator",
    "fit_two_port",
    "hoer",
    "linear_rank",
    "load_calibration",
    "ring_junction",
    "short_reflection",
    "step_response",
    "transformed_chart",
]
