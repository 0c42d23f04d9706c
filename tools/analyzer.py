"""A simulated network analyzer. It solves for every wave, and shares no code with a calibration."""

import numpy as np

from rfcourse.files import NetworkArrays


def two_port(s11, s12, s21, s22):
    entries = np.broadcast_arrays(s11, s12, s21, s22)
    return np.stack(entries, axis=-1).reshape(*entries[0].shape, 2, 2).astype(complex)


class Analyzer:
    """Random error boxes, whose reflections reach `mismatch`, behind cables of up to `delay`."""

    def __init__(self, seed, f=None, *, mismatch=0.3, delay=3e-9, noise=0.0, switch=0.0):
        self.rng, self.noise = np.random.default_rng(seed), noise
        self.f = np.linspace(20e6, 3e9, 101) if f is None else np.asarray(f, float)

        def path(low, high, longest):
            size, time = self.rng.uniform(low, high), self.rng.uniform(0, longest)
            return size * np.exp(-2j * np.pi * self.f * time - 0.1 * self.f / self.f[-1])

        def echo(size):
            return path(size / 10, size, 2 * delay) * np.exp(2j * np.pi * self.rng.random())

        # Port 1 of each box faces the receivers, and port 2 the device.
        self.boxes = [
            two_port(echo(mismatch), path(0.4, 0.9, delay), path(0.4, 0.9, delay), echo(mismatch))
            for _ in range(2)
        ]
        self.switches = [echo(switch), echo(switch)]

    def sweep(self, s, name=""):
        """Plain arrays as a measurement."""
        s = np.broadcast_to(s, (len(self.f), *np.shape(s)[-2:])).astype(complex)
        return NetworkArrays(self.f, s, np.full(s.shape[:2], 50 + 0j), "power", name)

    def read(self, s, *, one_path=False):
        """The raw sweep of a two-port. Waves 0 to 5 leave box 1, the device and box 2."""
        whole = np.zeros((len(self.f), 6, 6), complex)
        whole[:, :2, :2], whole[:, 2:4, 2:4], whole[:, 4:, 4:] = self.boxes[0], s, self.boxes[1]
        raw = np.zeros((len(self.f), 2, 2), complex)
        for column, (driven, idle) in enumerate([(0, 4), (4, 0)][: 2 - one_path]):
            joins = np.zeros_like(whole)
            joins[:, [1, 2, 3, 5], [2, 1, 5, 3]] = 1
            joins[:, idle, idle] = self.switches[column]
            waves = np.linalg.solve(np.eye(6) - whole @ joins, whole[:, :, [driven]])
            noise = self.rng.normal(size=(len(self.f), 2, 2)) @ [1, 1j] * self.noise / 2**0.5
            raw[:, :, column] = waves[:, [0, 4], 0] + noise
        return self.sweep(raw)

    def read_load(self, gamma):
        return self.read(two_port(gamma, 0, 0, 0), one_path=True)

    def line(self, degrees):
        """A matched line that is this long in the middle of the band, with a little loss."""
        return np.exp(-1j * np.radians(degrees) * (1 - 0.01j) * self.f / self.f.mean())

    def one_port(self, gammas=(-1, 1, 0)):
        return dict(zip(("short", "open", "load"), map(self.read_load, gammas), strict=True))

    def one_path(self, gammas=(-1, 1, 0), thru=1):
        return self.one_port(gammas) | {
            "thru": self.read(two_port(0, thru, thru, 0), one_path=True)
        }

    def trl(self, line, reflect=-1):
        return {
            "thru": self.read(two_port(0, 1, 1, 0)),
            "reflect": self.read(two_port(reflect, 0, 0, reflect)),
            "line": self.read(two_port(0, line, line, 0)),
            "switch_terms": [self.sweep(term[:, None, None]) for term in self.switches],
        }

    def both_ways(self, s):
        return self.read(s, one_path=True), self.read(s[..., ::-1, ::-1], one_path=True)

    def device(self):
        """A random two-port: neither reciprocal nor symmetric, and sometimes active."""
        return 0.4 * self.rng.normal(size=(len(self.f), 2, 2, 2)) @ [1, 1j]
