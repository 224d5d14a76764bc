# SPDX-License-Identifier: GPL-2.0-only
"""selftest's pictures. Each is made for one question, which is written below it."""

from __future__ import annotations

import math
import textwrap

from . import pattern
from .canvas import BLACK, LETTER_HEIGHT, LETTER_WIDTH, WHITE, YELLOW, Canvas

MARGIN = 12
# For each width of the SSD1963's bus, rows of data lines: the first one, and what each carries
DATA_LINES = {
    16: [(0, [0x08, 0x10, 0x21, 0x42, 0x84]),
         (5, [bit << 8 for bit in (0x04, 0x08, 0x10, 0x20, 0x41, 0x82)]),
         (11, [bit << 16 for bit in (0x08, 0x10, 0x21, 0x42, 0x84)])],
    8: [(0, [0x010101 << bit for bit in range(8)])],
}
WORDS = ("pump valve flow level tank inlet outlet pressure heater mixer alarm ready open closed "
         "filter speed").split()


def stage_height(canvas: Canvas) -> int:
    """The part above the question."""
    return canvas.height * 7 // 10


def caption(canvas: Canvas, text: str, top: int | None = None) -> None:
    """For a user whose only screen is the panel."""
    top = stage_height(canvas) + 2 * canvas.dot if top is None else top
    size = max(1, min(canvas.width, canvas.height) // 240)
    step, columns = (LETTER_HEIGHT + 2) * size, (canvas.width - 2 * MARGIN) // (LETTER_WIDTH * size)
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, max(columns, 1))]
    for index, line in enumerate(lines[:max(canvas.height - MARGIN - top, 0) // step]):
        canvas.text(MARGIN, top + index * step, line, WHITE, align=0, size=size)


def word(canvas: Canvas, text: str, colour: int = WHITE, paper: int = BLACK) -> None:
    height = stage_height(canvas)
    size = max(1, min(canvas.width // (LETTER_WIDTH * (len(text) + 1)), height // 12))
    canvas.text(canvas.width // 2, (height - LETTER_HEIGHT * size) // 2, text, colour, size=size,
                paper=paper)


def lamp(canvas: Canvas, letter: str) -> None:
    canvas.box(0, 0, canvas.width, stage_height(canvas), WHITE)
    word(canvas, letter, BLACK, WHITE)


def arrow(canvas: Canvas) -> None:
    size = min(canvas.width, stage_height(canvas)) // 2
    pattern.draw_arrow(canvas, size // 2, size)
    canvas.box(MARGIN, MARGIN, size // 3, size // 3, YELLOW)


def edges(canvas: Canvas) -> None:
    """The edges are numbered clockwise from the top."""
    pattern.draw_frames(canvas)
    width, height, tall = canvas.width, canvas.height, LETTER_HEIGHT * canvas.letter_size
    places = ((width // 2, MARGIN, 0.5), (width - MARGIN, (height - tall) // 2, 1),
              (width // 2, height - MARGIN - tall, 0.5), (MARGIN, (height - tall) // 2, 0))
    for number, (x, y, align) in enumerate(places, 1):
        canvas.text(x, y, str(number), WHITE, align)


def stripes(canvas: Canvas) -> None:
    size = min(canvas.width // 3, stage_height(canvas) // 2)
    pattern.draw_stripes(canvas, (stage_height(canvas) - size) // 2, size)


def colours(canvas: Canvas) -> None:
    width, height = canvas.width // 3, stage_height(canvas)
    label = (LETTER_HEIGHT + 4) * canvas.letter_size
    for index, (_, colour) in enumerate(pattern.BARS[:3]):
        canvas.text(index * width + width // 2, 2 * canvas.letter_size, str(index + 1), WHITE)
        canvas.box(index * width + 2, label, width - 4, height - label, colour)


def ramps(canvas: Canvas) -> None:
    height = stage_height(canvas) // 5
    pattern.draw_bars(canvas, height // 2, height)


def data_lines(canvas: Canvas, bus_width: int) -> None:
    """Each bar is white less one line. The least bit shows on white, though not on black."""
    rows = DATA_LINES[bus_width]
    width = canvas.width // max(len(bits) for _, bits in rows)
    height, size = stage_height(canvas) // len(rows), canvas.letter_size
    label = (LETTER_HEIGHT + 2) * size
    canvas.box(0, 0, canvas.width, stage_height(canvas), WHITE)
    for row, (first, bits) in enumerate(rows):
        for column, bit in enumerate(bits):
            x, y = column * width, row * height
            canvas.text(x + width // 2, y + size, str(first + column), BLACK, paper=WHITE)
            canvas.box(x + width // 10, y + label, width * 8 // 10, height - label - size,
                       WHITE ^ bit)


class Scroller:
    """A page of text that moves up."""

    def __init__(self, like: Canvas) -> None:
        size = max(1, like.letter_size - 1)
        step = (LETTER_HEIGHT + 3) * size
        self.page, self.top, self.speed = like.blank(2 * like.height // step * step), 0, 2 * size
        self.page.clear(WHITE)
        for line in range(self.page.height // step):
            words = [WORDS[(line * 7 + at * (line % 5 + 1)) % len(WORDS)] for at in range(12)]
            text = f"{line + 1:03} {' '.join(words)}"[:like.width // (LETTER_WIDTH * size) - 2]
            self.page.text(2 * size, line * step, text, BLACK, 0, size, WHITE)

    def draw(self, canvas: Canvas, height: int) -> None:
        self.top = (self.top + self.speed) % self.page.height
        first = self.page.memory[self.top * canvas.pitch:][:height * canvas.pitch]
        rest = height * canvas.pitch - len(first)
        canvas.memory[:len(first)] = first
        canvas.memory[len(first):len(first) + rest] = self.page.memory[:rest]


class Waves:
    """Smooth colours that all change in each frame, so that nothing can be scrolled or copied."""

    LEVELS = bytes(round(127.5 + 127.5 * math.sin(at * math.pi / 128)) for at in range(256)) * 2
    COUNT = bytes(range(256)) * 2
    PIECE = 32768

    def __init__(self, like: Canvas) -> None:
        def curve(length: int, turns: float) -> bytes:
            return bytes(int(110 + 110 * math.sin(2 * math.pi * turns * at / length))
                         for at in range(length))

        self.phases, self.time = bytearray(like.pitch * like.height), 0
        for channel, (across, down) in enumerate(((0.7, 1.1), (1.0, 0.6), (1.3, 0.8))):
            row = curve(like.width, across)
            for y, shift in enumerate(curve(like.height, down)):
                start = y * like.pitch + channel
                self.phases[start:start + 4 * like.width:4] = row.translate(
                    self.COUNT[shift:shift + 256])

    def draw(self, canvas: Canvas, height: int) -> None:
        self.time = (self.time + 5) % 256
        levels, end = self.LEVELS[self.time:self.time + 256], height * canvas.pitch
        # In pieces, since a whole frame would be mapped and faulted in anew each time.
        for start in range(0, end, self.PIECE):
            piece = slice(start, min(start + self.PIECE, end))
            canvas.memory[piece] = self.phases[piece].translate(levels)


class Counter:
    """What a module that takes only drawing commands is good for."""

    def __init__(self) -> None:
        self.count = 0

    def draw(self, canvas: Canvas, height: int) -> None:
        self.count += 1
        canvas.box(0, 0, canvas.width, height, BLACK)
        canvas.text(canvas.width // 2, canvas.height // 4, f"{self.count % 10000:04}", WHITE,
                    size=4 * canvas.letter_size)
