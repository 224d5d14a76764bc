# SPDX-License-Identifier: GPL-2.0-only
"""Which framebuffer has the text consoles, and the move-console command."""

from __future__ import annotations

import fcntl
import struct
from argparse import Namespace

from . import Error, devices

FBIOGET_CON2FBMAP, FBIOPUT_CON2FBMAP = 0x460F, 0x4610
CONSOLES = range(1, 64)


def shows(framebuffer: str, console: int) -> bool:
    """Whether that console is on the framebuffer, which is named as in "fb1"."""
    with open(f"/dev/{framebuffer}", "rb", buffering=0) as file:
        answer = fcntl.ioctl(file, FBIOGET_CON2FBMAP, struct.pack("II", console, 0))
    return answer == struct.pack("II", console, int(framebuffer[2:]))


def move() -> bool:
    """Puts every console on the first panel. False if none is running."""
    framebuffer = next(filter(None, (display.child("graphics", "fb")
                                     for display in devices.displays())), "")
    if framebuffer:
        with open(f"/dev/{framebuffer}", "rb", buffering=0) as file:
            for console in CONSOLES:
                fcntl.ioctl(file, FBIOPUT_CON2FBMAP,
                            struct.pack("II", console, int(framebuffer[2:])))
    return bool(framebuffer)


def run(_args: Namespace) -> int:
    if not move():
        raise Error("no panel is running; 'sudo star-tft doctor' says why")
    return 0
