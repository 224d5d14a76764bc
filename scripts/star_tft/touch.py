# SPDX-License-Identifier: GPL-2.0-only
"""Reads a touchscreen's events."""

from __future__ import annotations

import fcntl
import os
import select
import struct
import time

from . import ioctl

EVENT = struct.Struct("@llHHi")
SYN_REPORT, BTN_TOUCH, MSC_RAW = (0, 0), (1, 0x14A), (4, 3)
ABS_X, ABS_Y = (3, 0), (3, 1)
GROUP, GET_ABS, GRAB = ord("E"), 0x40, 0x90
# A press beyond the range has raw samples but no lift. It ends when they stop for this long.
QUIET_SECONDS = 0.3


class Touchscreen:
    def __init__(self, path: str) -> None:
        self.fd = os.open(path, os.O_RDONLY)
        # The kernel sends only what changes, so start from what it holds.
        axes = [ioctl.call(self.fd, GROUP, GET_ABS + axis, "6i", *[0] * 6, direction=ioctl.READ)
                for axis in (0, 1)]
        self.ranges = [(low, high) for _, low, high, *_ in axes]
        self.state = {ABS_X: axes[0][0], ABS_Y: axes[1][0], BTN_TOUCH: 0}
        self.time = 0.0  # of the last report

    def close(self) -> None:
        os.close(self.fd)

    def grab(self) -> None:
        fcntl.ioctl(self.fd, ioctl.code(ioctl.WRITE, GROUP, GRAB, 4), 1)

    def read_report(self) -> None:
        self.state.pop(MSC_RAW, None)
        while True:
            seconds, micros, kind, code, value = EVENT.unpack(os.read(self.fd, EVENT.size))
            if (kind, code) == SYN_REPORT:
                self.time = seconds + micros / 1e6
                return
            self.state[kind, code] = value

    def down(self) -> bool:
        return bool(self.state[BTN_TOUCH])

    def position(self, width: int, height: int) -> tuple[int, int]:
        x, y = ((self.state[axis] - low) * size // (high - low + 1) for axis, (low, high), size
                in zip((ABS_X, ABS_Y), self.ranges, (width, height)))
        return x, y

    def stroke(self, deadline: float) -> list[tuple[int, int]] | None:
        """Waits for a press and its lift, and returns the raw samples. None if time runs out."""
        samples: list[tuple[int, int]] = []
        pressed = False
        while (left := deadline - time.monotonic()) > 0:
            beyond = bool(samples) and not pressed
            if not select.select([self.fd], [], [], QUIET_SECONDS if beyond else left)[0]:
                return samples if beyond else None
            self.read_report()
            if MSC_RAW in self.state:
                samples.append(divmod(self.state[MSC_RAW] % (1 << 32), 1 << 16))
            if pressed and not self.down():
                return samples
            pressed = self.down()
        return None
