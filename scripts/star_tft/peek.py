# SPDX-License-Identifier: GPL-2.0-only
"""Looks at a card that another program has open, and changes nothing on it."""

from __future__ import annotations

import array
import errno
import mmap
import os

from . import ioctl
from .screen import GET_RESOURCES, MAP_DUMB

AUTH_MAGIC, GET_CRTC, GET_FB = 0x11, 0xA1, 0xAD
# A picture with fewer lit pixels may hold a mouse pointer, but no program's window.
POINTER_PIXELS = 400


def is_black(data: bytes, bits: int) -> bool:
    step = bits // 8
    channels = (data[at::step] for at in range(min(step, 3)))
    return all(len(channel) - channel.count(0) < POINTER_PIXELS for channel in channels)


class Peek:
    """Open it only while another program has the card: the last close restores the console."""

    def __init__(self, card: str) -> None:
        self.fd = os.open(f"/dev/dri/{card}", os.O_RDWR)

    def close(self) -> None:
        os.close(self.fd)

    def call(self, number: int, layout: str, *values: int) -> tuple[int, ...]:
        return ioctl.call(self.fd, ord("d"), number, layout, *values)

    def has_master(self) -> bool:
        """Whoever opens a card without a master becomes that, and may make this call."""
        try:
            ioctl.call(self.fd, ord("d"), AUTH_MAGIC, "I", 0, direction=ioctl.WRITE)
        except OSError as error:
            return error.errno == errno.EACCES
        return False

    def shows_black(self) -> bool | None:
        """None if the picture cannot be read: that needs root, and a buffer of this card's."""
        crtc = array.array("I", [0])
        try:
            self.call(GET_RESOURCES, "8xQ20xI24x", crtc.buffer_info()[0], 1)
            if not (fb := self.call(GET_CRTC, "12x2I84x", crtc[0], 0)[1]):
                return True
            height, pitch, bits, _, handle = self.call(GET_FB, "7I", fb, *[0] * 6)[2:]
            offset = self.call(MAP_DUMB, "I4xQ", handle, 0)[1]
            with mmap.mmap(self.fd, height * pitch, prot=mmap.PROT_READ, offset=offset) as memory:
                return is_black(memory.read(), bits)
        except OSError:
            return None
