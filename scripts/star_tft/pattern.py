# SPDX-License-Identifier: GPL-2.0-only
"""The test-pattern command."""

from __future__ import annotations

import os
import select
import sys
import time
from argparse import Namespace

from . import devices
from .canvas import BLACK, LETTER_HEIGHT, WHITE, YELLOW, Canvas
from .screen import Screen
from .touch import Touchscreen

BARS = (("RED", 0xFF0000), ("GREEN", 0x00FF00), ("BLUE", 0x0000FF), ("GREY", 0xFFFFFF))
STEPS = 32
FRAME_STEP = 4

GUIDE = """\
The panel should show:
  - a white line along all four edges, and two yellow ones inside it, 4 pixels apart;
  - the name of each corner, upright and not mirrored, and an arrow that points up;
  - bars of the colours that they name, each growing evenly brighter to the right;
  - sharp, steady stripes of one pixel;
  - a cross wherever you touch."""


def draw_frames(canvas: Canvas) -> None:
    for index, colour in enumerate((WHITE, YELLOW, YELLOW)):
        canvas.frame(index * FRAME_STEP, colour)


def draw_bars(canvas: Canvas, top: int, height: int) -> None:
    left, step = canvas.width // 4, max(1, canvas.width // 48)
    for index, (name, colour) in enumerate(BARS):
        y = top + index * height
        canvas.text(left - 2 * canvas.dot, y + height // 2 - 3 * canvas.dot, name, colour, align=1)
        for level in range(STEPS):
            shade = colour // 0xFF * (level * 0xFF // (STEPS - 1))
            canvas.box(left + level * step, y, step, height - 2, shade)


def draw_stripes(canvas: Canvas, top: int, size: int) -> None:
    middle = canvas.width // 2
    for offset in range(0, size, 2):
        canvas.box(middle - size - 4 + offset, top, 1, size, WHITE)
        canvas.box(middle + 4, top + offset, size, 1, WHITE)


def draw_arrow(canvas: Canvas, top: int, size: int) -> None:
    middle = canvas.width // 2
    for row in range(size):
        half = row if row < size // 2 else size // 6
        canvas.box(middle - half, top + row, 2 * half + 1, 1, WHITE)


def draw(canvas: Canvas) -> None:
    width, height, margin = canvas.width, canvas.height, 4 * FRAME_STEP
    canvas.clear(BLACK)
    draw_frames(canvas)
    bottom = height - margin - LETTER_HEIGHT * canvas.letter_size
    for y, side in ((margin, "TOP"), (bottom, "BOTTOM")):
        canvas.text(margin, y, f"{side} LEFT", WHITE, align=0)
        canvas.text(width - margin, y, f"{side} RIGHT", WHITE, align=1)
    draw_arrow(canvas, margin, height // 10)
    canvas.text(width // 2, height * 11 // 50, f"{width} X {height}", WHITE)
    draw_bars(canvas, height * 3 // 10, height // 10)
    draw_stripes(canvas, height * 3 // 4, min(width, height) // 10)


def open_touchscreen(display: devices.Device) -> Touchscreen | None:
    path = devices.touch_of(display).touchscreen()[0]
    return Touchscreen(path) if path and os.access(path, os.R_OK) else None


def mark_touch(screen: Screen, touch: Touchscreen) -> None:
    was_down = touch.down()
    touch.read_report()
    if touch.down() and not was_down:
        x, y = touch.position(screen.canvas.width, screen.canvas.height)
        screen.canvas.cross(x, y, YELLOW)
        screen.show()
        print(f"touch at {x}, {y}", flush=True)


def run(args: Namespace) -> int:
    display = devices.running_display(args.device)
    screen = Screen(display.card())
    touch = open_touchscreen(display)
    draw(screen.canvas)
    screen.show()
    keyboard = [sys.stdin.fileno()] if sys.stdin and sys.stdin.isatty() else []
    print(GUIDE, "Enter ends it." if keyboard else "Ctrl-C ends it.", sep="\n", flush=True)

    deadline = time.monotonic() + (float("inf") if args.seconds is None else args.seconds)
    while (left := deadline - time.monotonic()) > 0:
        ready = select.select(keyboard + ([touch.fd] if touch else []), [], [], min(left, 60))[0]
        if touch and touch.fd in ready:
            mark_touch(screen, touch)
        elif ready:
            sys.stdin.readline()
            break
    return 0
