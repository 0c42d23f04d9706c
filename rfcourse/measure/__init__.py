"""Measuring reflections and two-ports: the sliding short, the six-port and their calibration.

Powers are ordered (P3, P4, P5, P6) along the last axis, and P4 is the reference. Over a band,
frequency is the first axis.
"""

from ._bench import SixPortBench
from ._chart import transformed_chart
from ._criteria import EngenCriteria, engen_criteria
from ._designs import dobrowolski_junction, ring_junction
from ._dual import DriveCalibration, dual_six_port
from ._dual_bench import DualSixPortBench
from ._hoer import hoer
from ._noise import SeededNoise
from ._reduction import Reduction
from ._six_port import SixPort
from ._sliding_deschamps import Deschamps, deschamps
from ._sliding_short import TwoPortFit, fit_two_port, short_reflection
from ._solve import ErrorEllipse
from ._standards import calibration_matrix, linear_rank

__all__ = [
    "Deschamps",
    "DriveCalibration",
    "DualSixPortBench",
    "EngenCriteria",
    "ErrorEllipse",
    "Reduction",
    "SeededNoise",
    "SixPort",
    "SixPortBench",
    "TwoPortFit",
    "calibration_matrix",
    "deschamps",
    "dobrowolski_junction",
    "dual_six_port",
    "engen_criteria",
    "fit_two_port",
    "hoer",
    "linear_rank",
    "ring_junction",
    "short_reflection",
    "transformed_chart",
]
