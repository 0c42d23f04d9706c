"""What several sets use."""

from typing import Any

import numpy as np

from rfcourse._arrays import unwrap_scalar


def polar(size: Any, angle_deg: Any) -> Any:
    """The complex number, or array, of this size and angle."""
    return unwrap_scalar(size * np.exp(1j * np.radians(angle_deg)))
