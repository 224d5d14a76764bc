# SPDX-License-Identifier: GPL-2.0-only
"""Takes a panel over through DRM. The console gets it back when the process ends."""

from __future__ import annotations

import array
import errno
import fcntl
import mmap
import os
import struct
from collections.abc import Callable
from contextlib import suppress

from . import Error, ioctl
from .canvas import Canvas

DROP_MASTER, GET_RESOURCES, SET_CRTC, GET_CONNECTOR = 0x1F, 0xA0, 0xA2, 0xA7
ADD_FB, PAGE_FLIP, DIRTY_FB, CREATE_DUMB, MAP_DUMB = 0xAE, 0xB0, 0xB1, 0xB2, 0xB3
FLIP_EVENT, EVENT_SIZE = 1, 32
MODE_SIZE, MAX_MODES = 68, 8


class Screen:
    def __init__(self, card: str) -> None:
        self.fd = os.open(f"/dev/dri/{card}", os.O_RDWR)
        # Each of our devices has one CRTC and one connector.
        self.crtc, self.connector = array.array("I", [0]), array.array("I", [0])
        self.call(GET_RESOURCES, "8xQQ8x4xII12x", self.crtc.buffer_info()[0],
                  self.connector.buffer_info()[0], 1, 1)
        self.mode = self.first_mode()
        self.fb, self.canvas = self.make_page()
        self.spare: tuple[int, Canvas] | None = None
        self.shown = self.flipping = False

    def call(self, number: int, layout: str, *values: int | bytes) -> tuple[int, ...]:
        return ioctl.call(self.fd, ord("d"), number, layout, *values)

    def first_mode(self) -> bytes:
        modes = array.array("B", bytes(MODE_SIZE * MAX_MODES))
        for room in (0, MAX_MODES):  # asking for none makes the kernel list them
            count = self.call(GET_CONNECTOR, "8xQ16xI12xI28x", modes.buffer_info()[0], room,
                              self.connector[0])[1]
        if not count:
            raise Error("the panel offers no mode; run 'sudo star-tft doctor'")
        return modes[:MODE_SIZE].tobytes()

    def make_page(self) -> tuple[int, Canvas]:
        width, height = struct.unpack_from("=4xH8xH", self.mode)
        handle, pitch, size = self.call(CREATE_DUMB, "3I4x2IQ", height, width, 32, 0, 0, 0)[3:]
        fb = self.call(ADD_FB, "7I", 0, width, height, pitch, 32, 24, handle)[0]
        return fb, Canvas(self.map(handle, size), width, height, pitch)

    def map(self, handle: int, size: int) -> memoryview:
        offset = self.call(MAP_DUMB, "I4xQ", handle, 0)[1]
        return memoryview(mmap.mmap(self.fd, size, offset=offset))

    def show(self) -> None:
        if self.shown:
            self.call(DIRTY_FB, "I20x", self.fb)
            return
        try:
            self.call(SET_CRTC, f"Q3I12xI{MODE_SIZE}s", self.connector.buffer_info()[0], 1,
                      self.crtc[0], self.fb, 1, self.mode)
        except OSError as error:
            if error.errno != errno.EACCES:
                raise
            raise Error("a desktop or another program has the panel. Stop it, as with 'sudo "
                        "systemctl stop display-manager', or change to a text console") from None
        self.shown = True

    def release(self) -> None:
        """Lets another program take the panel before this one has ended."""
        with suppress(OSError):  # the device has gone
            fcntl.ioctl(self.fd, ioctl.code(0, ord("d"), DROP_MASTER, 0))

    def flip(self, draw: Callable[[Canvas], None]) -> None:
        """Has the hidden page drawn, and shows it, at the pace that the driver sets."""
        if not self.shown:
            self.show()
        if self.flipping:
            os.read(self.fd, EVENT_SIZE)
            self.flipping = False
        hidden = self.spare or self.make_page()
        draw(hidden[1])
        self.call(PAGE_FLIP, "3I12x", self.crtc[0], hidden[0], FLIP_EVENT)
        self.spare, (self.fb, self.canvas), self.flipping = (self.fb, self.canvas), hidden, True
