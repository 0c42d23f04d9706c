"""Pixels as a PNG file. Pillow would do, but it has no build for a web page."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGBA, _FROM_ROW_ABOVE = 8, 6, 2


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(rgba: NDArray[np.uint8]) -> bytes:
    """Encode an array of rows, columns and four channels."""
    height, width, _ = rgba.shape
    steps = np.diff(rgba.reshape(height, -1), axis=0, prepend=np.uint8(0))
    rows = np.insert(steps, 0, _FROM_ROW_ABOVE, axis=1)
    return b"".join(
        [
            _SIGNATURE,
            _chunk(b"IHDR", struct.pack(">IIBBxxx", width, height, _BITS, _RGBA)),
            _chunk(b"IDAT", zlib.compress(rows.tobytes(), 1)),
            _chunk(b"IEND", b""),
        ]
    )
