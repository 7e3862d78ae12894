"""Pixels as a PNG file. Pillow tries five filters on every row, which on line art is slower and no smaller."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB, _IN_METRES = 8, 2, 1
_METRES_AN_INCH = 0.0254
_EFFORT = 3  # the last of zlib's quick levels


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def png_bytes(pixels: NDArray[np.uint8], dpi: int) -> bytes:
    """From rows of red, green and blue. A fourth channel is left out."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 3 * width), dtype=np.uint8)  # the 0 that starts each says that it has no filter
    for channel in range(3):
        rows[:, 1 + channel :: 3] = pixels[:, :, channel]
    dots_a_metre = round(dpi / _METRES_AN_INCH)
    chunks = (
        _chunk(b"IHDR", struct.pack(">IIBB3x", width, height, _BITS, _RGB)),
        _chunk(b"pHYs", struct.pack(">IIB", dots_a_metre, dots_a_metre, _IN_METRES)),
        _chunk(b"IDAT", zlib.compress(rows.data, _EFFORT)),
        _chunk(b"IEND", b""),
    )
    return _SIGNATURE + b"".join(chunks)
