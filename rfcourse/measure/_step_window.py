"""Windows, and the transform from a windowed spectrum to time."""

import numpy as np

from .._arrays import ComplexArray, RealArray

#: Each window's cosine series, and the 10–90% rise time that it gives, times the top frequency.
WINDOWS = {
    "rectangular": ((1.0,), 0.446),
    "hamming": ((0.54, 0.46), 0.917),
    "hann": ((0.5, 0.5), 0.974),
    "blackman": ((0.42, 0.5, 0.08), 1.19),
}


def weights(window: str, fraction: RealArray) -> RealArray:
    """Return a window at that `fraction` of the top frequency."""
    series = np.array(WINDOWS[window][0])
    return np.cos(np.pi * fraction[:, None] * np.arange(len(series))) @ series


def periodic_part(spectrum: ComplexArray, window: str, samples: int) -> RealArray:
    """Return one period of the integral over time of all the harmonics but DC."""
    k = np.arange(1.0, len(spectrum) + 1)
    terms = spectrum * weights(window, k / k[-1]) / (2j * np.pi * k)
    return samples * np.fft.irfft(np.concatenate([[0], terms]), samples)
