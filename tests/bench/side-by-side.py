#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Turn the 800x480 frames in a BENCH_GLASS folder into the manual's PNG, on standard output."""

import struct
import sys
import zlib
from pathlib import Path

# The workload, and the corner of the part to show.
PARTS = (("translucent-list", 60, 100), ("dialog", 130, 100))
STRIDE, WIDTH, HEIGHT, ZOOM, GAP = 800 * 4, 190, 80, 2, 8


def rows(path: Path, left: int, top: int) -> list[bytes]:
    frame = path.read_bytes()
    starts = (y * STRIDE + left * 4 for y in range(top, top + HEIGHT) for _ in range(ZOOM))
    return [b"".join(frame[at:at + 3][::-1] * ZOOM for at in range(start, start + WIDTH * 4, 4))
            for start in starts]


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: side-by-side.py FOLDER >FILE.png")
    lines = []
    for name, left, top in PARTS:
        lossy, exact = (rows(Path(sys.argv[1], f"{name}-{stage}.xrgb"), left, top)
                        for stage in ("last", "settled"))
        lines += [b"\0" + a + b"\xff" * 3 * GAP + b for a, b in zip(lossy, exact)]
    header = struct.pack(">2I5B", 2 * WIDTH * ZOOM + GAP, len(lines), 8, 2, 0, 0, 0)
    sys.stdout.buffer.write(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header)
                            + chunk(b"IDAT", zlib.compress(b"".join(lines), 9))
                            + chunk(b"IEND", b""))


if __name__ == "__main__":
    main()
