# SPDX-License-Identifier: GPL-2.0-only
"""Draws boxes and capital letters into XRGB8888 memory."""

from __future__ import annotations

import functools

BLACK, WHITE, YELLOW = 0x000000, 0xFFFFFF, 0xFFFF00

# Seven rows of five dots, a digit of base 32 a row
GLYPHS = {
    "A": "ehhvhhh", "B": "uhhuhhu", "C": "ehggghe", "D": "uhhhhhu", "E": "vgguggv", "F": "vgguggg",
    "G": "ehgnhhf", "H": "hhhvhhh", "I": "e44444e", "J": "72222ic", "K": "hikokih", "L": "ggggggv",
    "M": "hrllhhh", "N": "hpljhhh", "O": "ehhhhhe", "P": "uhhuggg", "Q": "ehhhlid", "R": "uhhukih",
    "S": "fgge11u", "T": "v444444", "U": "hhhhhhe", "V": "hhhhha4", "W": "hhhllrh", "X": "hha4ahh",
    "Y": "hha4444", "Z": "v1248gv", "0": "ehjlphe", "1": "4c4444e", "2": "eh1248v", "3": "u11e11u",
    "4": "26aiv22", "5": "vgu11he", "6": "68guhhe", "7": "v124888", "8": "ehhehhe", "9": "ehhf12c",
    ".": "00000cc", ",": "0000c48", ":": "0cc0cc0", "-": "000e000", "=": "00v0v00", "/": "11248gg",
    "(": "2488842", ")": "8422248", "'": "4480000", "?": "eh12404", " ": "0000000",
    "\xa0": "0000000",
}
# With the gap beside it, in dots
LETTER_WIDTH, LETTER_HEIGHT = 6, 7


def pixel(colour: int) -> bytes:
    return colour.to_bytes(4, "little")


@functools.cache
def letter_rows(letter: str, colour: int, paper: int, size: int) -> list[bytes]:
    dots = pixel(paper) * size, pixel(colour) * size
    return [b"".join(dots[int(digit, 32) << 1 >> shift & 1] for shift in range(5, -1, -1))
            for digit in GLYPHS.get(letter, GLYPHS["?"])]


class Canvas:
    def __init__(self, memory: memoryview, width: int, height: int, pitch: int) -> None:
        self.memory, self.width, self.height, self.pitch = memory, width, height, pitch
        self.dot = max(1, min(width, height) // 120)  # the unit of crosses and gaps, in pixels
        self.letter_size = max(1, min(width, height) // 160)  # of a letter's dot

    def blank(self, height: int = 0) -> Canvas:
        """A black canvas with rows like this one's, in ordinary memory."""
        height = height or self.height
        return Canvas(memoryview(bytearray(self.pitch * height)), self.width, height, self.pitch)

    def repeat(self, x: int, y: int, row: bytes, height: int) -> None:
        row = row[4 * max(-x, 0):4 * max(self.width - x, 0)]
        for line in range(max(y, 0), min(y + height, self.height)) if row else ():
            start = line * self.pitch + 4 * max(x, 0)
            self.memory[start:start + len(row)] = row

    def box(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        self.repeat(x, y, pixel(colour) * width, height)

    def clear(self, colour: int) -> None:
        self.box(0, 0, self.width, self.height, colour)

    def frame(self, inset: int, colour: int) -> None:
        width, height = self.width - 2 * inset, self.height - 2 * inset
        for y in (inset, inset + height - 1):
            self.box(inset, y, width, 1, colour)
        for x in (inset, inset + width - 1):
            self.box(x, inset, 1, height, colour)

    def cross(self, x: int, y: int, colour: int) -> None:
        arm = 4 * self.dot
        self.box(x - arm, y, 2 * arm + 1, 1, colour)
        self.box(x, y - arm, 1, 2 * arm + 1, colour)

    def text(self, x: int, y: int, text: str, colour: int, align: float = 0.5, size: int = 0,
             paper: int = BLACK) -> None:
        """y is the top. x is the left end, the middle or the right for align 0, 0.5 or 1."""
        size = size or self.letter_size
        x -= int(align * (LETTER_WIDTH * len(text) - 1) * size)
        letters = [letter_rows(letter, colour, paper, size) for letter in text.upper()]
        for index, parts in enumerate(zip(*letters)):
            self.repeat(x, y + index * size, b"".join(parts)[:-4 * size], size)
