# SPDX-License-Identifier: GPL-2.0-only
"""Reads a touchscreen's events, and keeps them from other programs."""

from __future__ import annotations

import fcntl
import os
import select
import struct
import time
from contextlib import suppress

from . import ioctl

EVENT = struct.Struct("@llHHi")
SYN_REPORT, BTN_TOUCH, MSC_RAW = (0, 0), (1, 0x14A), (4, 3)
ABS_X, ABS_Y = (3, 0), (3, 1)
EV_ABS, ABS_MT_SLOT, MT_POSITION = 3, 0x2F, (0x35, 0x36)
GROUP, GET_SLOTS, GET_KEYS, GET_ABS, GRAB = ord("E"), 0x0A, 0x18, 0x40, 0x90
# A press beyond the range has raw samples but no lift. It ends when they stop for this long.
QUIET_SECONDS = 0.3


class Touchscreen:
    def __init__(self, path: str) -> None:
        self.fd = os.open(path, os.O_RDWR)
        self.before_grab: list[tuple[int, int]] | None = None
        # The kernel sends only what changes, so start from what it holds.
        axes = [self.axis(code) for code in (0, 1)]
        self.ranges = [(low, high) for _, low, high, *_ in axes]
        self.state = {ABS_X: axes[0][0], ABS_Y: axes[1][0], BTN_TOUCH: 0}
        self.time = 0.0  # of the last report

    def close(self) -> None:
        os.close(self.fd)

    def axis(self, code: int) -> tuple[int, ...]:
        """Its value, minimum and maximum come first. All are 0 if there is no such axis."""
        return ioctl.call(self.fd, GROUP, GET_ABS + code, "6i", *[0] * 6, direction=ioctl.READ)

    def pressed(self) -> bool:
        """At this moment, whatever has been read so far. False if the device has gone."""
        try:
            keys = ioctl.call(self.fd, GROUP, GET_KEYS, "64B", *[0] * 64, direction=ioctl.READ)
        except OSError:
            return False
        return bool(keys[BTN_TOUCH[1] // 8] >> BTN_TOUCH[1] % 8 & 1)

    def positions(self) -> list[tuple[int, int]]:
        """The axes and values that, sent in this order, put every position where it is now."""
        found = [(code, self.axis(code)[0]) for code in (0, 1)]
        current, _, last, *_ = self.axis(ABS_MT_SLOT)
        if self.axis(MT_POSITION[0])[2]:
            rows = {code: ioctl.call(self.fd, GROUP, GET_SLOTS, f"{last + 2}i", code,
                                     *[0] * (last + 1), direction=ioctl.READ)[1:]
                    for code in MT_POSITION}
            # The kernel names a slot only when a value in it changes, hence the detour.
            for slot in sorted(range(last + 1), key=lambda slot: slot == current):
                found.append((ABS_MT_SLOT, slot))
                found += [(code, row[slot] + detour) for code, row in rows.items()
                          for detour in (1, 0)]
        return found

    def grab(self) -> None:
        fcntl.ioctl(self.fd, ioctl.code(ioctl.WRITE, GROUP, GRAB, 4), 1)
        self.before_grab = self.positions()

    def release(self) -> None:
        """First puts the positions back to those that the other programs saw last.

        Otherwise a tap where the last hidden one was would come with no position, and
        press whatever lies where the last visible one was.
        """
        if self.before_grab is None:
            return
        events = [(EV_ABS, *position) for position in self.before_grab] + [(*SYN_REPORT, 0)]
        self.before_grab = None
        with suppress(OSError):  # the device has gone
            os.write(self.fd, b"".join(EVENT.pack(0, 0, *event) for event in events))
            fcntl.ioctl(self.fd, ioctl.code(ioctl.WRITE, GROUP, GRAB, 4), 0)
            while select.select([self.fd], [], [], 0)[0]:
                os.read(self.fd, 4096)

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
