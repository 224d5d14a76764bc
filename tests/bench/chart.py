#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Turn the benchmark's lines, on standard input, into the manual's SVG chart."""

import html
import math
import sys

SERIES = (
    ("box_bytes", "bounding box", "#b4bac4"),
    ("spans_bytes", "changed runs", "#e69f00"),
    ("bytes_per_frame", "this driver", "#0072b2"),
)
TICKS = ("100", "1,000", "10,000", "100,000", "1,000,000")
WIDTH, LEFT, TOP, DECADE, BAR, GROUP = 760, 120, 64, 140, 11, 44
BYTES_AT_60_FPS = 25_000_000 // 8 // 60


def position(count: float) -> float:
    return LEFT + DECADE * math.log10(max(count, 100) / 100)


def text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-size="{size}">'
            f"{html.escape(words)}</text>")


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" '
            f'fill="{colour}"/>')


def chart(rows: list[dict[str, str]]) -> list[str]:
    bottom = TOP + GROUP * len(rows)
    out = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 44}" '
           'font-family="sans-serif">',
           box(0, 0, WIDTH, bottom + 44, "#fff"),
           text(LEFT, 22, "Bytes on the wire for each frame (logarithmic)", size=15)]
    for i, (_, label, colour) in enumerate(SERIES):
        out += [box(LEFT + 130 * i, 36, BAR, BAR, colour), text(LEFT + 130 * i + 16, 46, label)]
    for i, label in enumerate(TICKS):
        x = LEFT + DECADE * i
        out += [box(x, TOP - 4, 1, bottom - TOP + 4, "#e4e4e4"),
                text(x, bottom + 14, label, "middle")]
    out += [box(position(BYTES_AT_60_FPS), TOP - 4, 1, bottom - TOP + 22, "#c00"),
            text(position(BYTES_AT_60_FPS), bottom + 32, "60 frames a second at 25 MHz", "middle")]
    for n, row in enumerate(rows):
        y = TOP + GROUP * n
        out.append(text(LEFT - 8, y + 21, row["trace"], "end"))
        for i, (key, _, colour) in enumerate(SERIES):
            out.append(box(LEFT, y + BAR * i, position(int(row[key])) - LEFT, BAR - 1, colour))
    return out + ["</svg>"]


def main() -> None:
    rows = [dict(pair.split("=", 1) for pair in line.split())
            for line in sys.stdin if line.startswith("trace=")]
    if not rows:
        sys.exit("chart.py: no benchmark lines on standard input")
    print("\n".join(chart(rows)))


if __name__ == "__main__":
    main()
