#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The pictures of window.sh. A GLASS is a copy of the rig's file of that name.

window.py film FILE            write the film
window.py text GLASS           succeed if it shows text, and only colours of RGB565
window.py lossy GLASS          succeed if most of the film has other colours
window.py same GLASS GLASS     succeed if they are equal, but for the film's window
window.py png GLASS FILE       save it
"""

import math
import struct
import sys
import zlib
from pathlib import Path

WIDTH, HEIGHT, HEADER = 800, 480, 12
# Where window.sh puts the film, and how far beyond it the driver's tiles may reach
LEFT, TOP, FILM_WIDTH, FILM_HEIGHT, MARGIN = 21, 93, 376, 282, 16
FRAMES = 32


def film(path: str) -> bool:
    """Colours flow through fixed contours, so all pixels change and none can be copied."""
    across = [40 * math.sin(x / 53) + x / 3 for x in range(FILM_WIDTH)]
    rows = [bytes(int(wave + 50 * math.sin(y / 41 + x / 97) + y / 2) % 256
                  for x, wave in enumerate(across)) for y in range(FILM_HEIGHT)]
    full, half = b"".join(rows), b"".join(row[::2] for row in rows[::2])

    def shades(frame: int, middle: int, swing: int, phase: float) -> bytes:
        return bytes(int(middle + swing * math.sin((i / 128 + frame / FRAMES) * math.tau + phase))
                     for i in range(256))

    Path(path).write_bytes(
        f"YUV4MPEG2 W{FILM_WIDTH} H{FILM_HEIGHT} F30:1 Ip A1:1 C420\n".encode() + b"".join(
            b"FRAME\n" + full.translate(shades(n, 125, 75, 0))
            + half.translate(shades(n, 115, 45, 3)) + half.translate(shades(n, 155, 35, 1.2))
            for n in range(FRAMES)))
    return True


def cut(path: str, left: int, top: int, right: int, bottom: int) -> bytes:
    glass = Path(path).read_bytes()[HEADER:]
    return b"".join(glass[(y * WIDTH + left) * 4:(y * WIDTH + right) * 4]
                    for y in range(top, bottom))


def beyond_rgb565(pixels: bytes) -> float:
    """The share of pixels whose red is no 5-bit value, widened as the chip does it."""
    reds = pixels[2::4]
    return len(reds.translate(None, bytes(i << 3 | i >> 2 for i in range(32)))) / len(reds)


def text(path: str) -> bool:
    pixels = cut(path, 0, 0, WIDTH, HEIGHT)
    return pixels.count(b"\xff\xff\xff") > 2000 and len(set(pixels[1::4])) > 32 \
        and not beyond_rgb565(pixels)


def lossy(path: str) -> bool:
    return beyond_rgb565(cut(path, LEFT, TOP, LEFT + FILM_WIDTH, TOP + FILM_HEIGHT)) > 0.5


def same(one: str, other: str) -> bool:
    right, bottom = LEFT + FILM_WIDTH + MARGIN, TOP + FILM_HEIGHT + MARGIN
    parts = ((0, 0, WIDTH, TOP - MARGIN), (right, 0, WIDTH, HEIGHT), (0, bottom, WIDTH, HEIGHT))
    return all(cut(one, *part) == cut(other, *part) for part in parts)


def png(path: str, target: str) -> bool:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    pixels, rgb = cut(path, 0, 0, WIDTH, HEIGHT), bytearray(WIDTH * HEIGHT * 3)
    for channel in range(3):
        rgb[channel::3] = pixels[2 - channel::4]
    rows = b"".join(b"\0" + rgb[at:at + WIDTH * 3] for at in range(0, len(rgb), WIDTH * 3))
    Path(target).write_bytes(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">2I5B", WIDTH, HEIGHT, 8, 2, 0, 0, 0))
        + chunk(b"IDAT" + zlib.compress(rows)) + chunk(b"IEND"))
    return True


if __name__ == "__main__":
    if sys.argv[1:2] not in (["film"], ["text"], ["lossy"], ["same"], ["png"]):
        sys.exit(__doc__)
    sys.exit(not globals()[sys.argv[1]](*sys.argv[2:]))
