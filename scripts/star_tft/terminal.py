# SPDX-License-Identifier: GPL-2.0-only
"""The terminal service: takes the first console and the panel for a kiosk, and gives them back.

It is apart from the kiosk's own service, so that no login shows while that restarts.
"""

from __future__ import annotations

import array
import fcntl
import mmap
import os
import shutil
import struct
import subprocess
import time
from argparse import Namespace
from contextlib import suppress

from . import ioctl, read_text, services
from .screen import GET_RESOURCES, MAP_DUMB

CARD, FRAMEBUFFER, TERMINAL = "/dev/star-tft/card", "/dev/star-tft/fb", "/dev/tty1"
LOGIN = "getty@tty1.service"
# systemd makes this folder for the service, and starts no login while it is there.
TAKEN = "/run/star-tft-terminal"

KDSETMODE, KD_TEXT, KD_GRAPHICS, VT_ACTIVATE = 0x4B3A, 0, 1, 0x5606
CLEAR, HIDE_CURSOR, SHOW_CURSOR = b"\033[H\033[J", b"\033[?25l", b"\033[?25h"
FBIOGET_VSCREENINFO, FBIOPUT_VSCREENINFO, FBIOBLANK = 0x4600, 0x4601, 0x4611
# Words of struct fb_var_screeninfo
WIDTH, HEIGHT, Y_OFFSET, DEPTH, ACTIVATE, WORDS = 0, 1, 5, 6, 21, 40
FB_ACTIVATE_FORCE = 128
GET_CRTC, GET_FB = 0xA1, 0xAD
FRAMEBUFFER_SECONDS = 2  # it comes a moment after the card, if the kernel has fbdev


def plymouth(*arguments: str) -> bool:
    return bool(shutil.which("plymouth")) and not subprocess.run(
        ["plymouth", *arguments], check=False).returncode


def set_terminal(mode: int, text: bytes) -> None:
    with open(os.open(TERMINAL, os.O_WRONLY | os.O_NOCTTY), "wb", buffering=0) as terminal:
        terminal.write(text)
        fcntl.ioctl(terminal, KDSETMODE, mode)
        if mode == KD_GRAPHICS:
            fcntl.ioctl(terminal, VT_ACTIVATE, 1)


def picture_on_panel() -> list[bytes]:
    """The rows of the buffer that the panel shows, whichever program's it is."""
    with open(CARD, "r+b", buffering=0) as card:
        def call(number: int, layout: str, *values: int) -> tuple[int, ...]:
            return ioctl.call(card.fileno(), ord("d"), number, layout, *values)

        crtc = array.array("I", [0])
        call(GET_RESOURCES, "8xQ20xI24x", crtc.buffer_info()[0], 1)
        buffer = call(GET_CRTC, "12x2I84x", crtc[0], 0)[1]
        _, width, height, pitch, bits, _, handle = call(GET_FB, "7I", buffer, *[0] * 6)
        offset = call(MAP_DUMB, "I4xQ", handle, 0)[1]
        with mmap.mmap(card.fileno(), pitch * height, offset=offset) as pixels:
            return [pixels[y * pitch:y * pitch + width * bits // 8] for y in range(height)]


def show_framebuffer(picture: list[bytes]) -> None:
    """Fills it with these rows if they fit, else with black, and puts it on the panel."""
    with open(FRAMEBUFFER, "r+b", buffering=0) as file:
        layout = struct.Struct(f"{WORDS}I")
        info = list(layout.unpack(fcntl.ioctl(file, FBIOGET_VSCREENINFO, bytes(layout.size))))
        name = os.path.basename(os.path.realpath(FRAMEBUFFER))
        stride = int(read_text(f"/sys/class/graphics/{name}/stride"))
        data = b"".join(row.ljust(stride, b"\0") for row in picture)
        fits = info[DEPTH] == 32 and list(map(len, picture)) == [4 * info[WIDTH]] * info[HEIGHT]
        # A picture that the framebuffer holds already is the console's text, not a splash.
        if not fits or data == os.pread(file.fileno(), len(data), 0):
            data = bytes(stride * info[HEIGHT])
        file.write(data)
        info[Y_OFFSET], info[ACTIVATE] = 0, FB_ACTIVATE_FORCE
        fcntl.ioctl(file, FBIOPUT_VSCREENINFO, layout.pack(*info))
        fcntl.ioctl(file, FBIOBLANK, 0)


def take(_args: Namespace) -> int:
    """A splash is copied to the framebuffer, where it stays until the program draws."""
    services.systemctl("stop", LOGIN)
    splash = plymouth("--ping") and plymouth("deactivate")
    picture: list[bytes] = []
    try:
        set_terminal(KD_GRAPHICS, HIDE_CURSOR + CLEAR)
        if splash:
            with suppress(OSError):  # it has drawn nothing there
                picture = picture_on_panel()
        end = time.monotonic() + FRAMEBUFFER_SECONDS
        while not os.path.exists(FRAMEBUFFER) and time.monotonic() < end:
            time.sleep(0.05)
        with suppress(FileNotFoundError):
            show_framebuffer(picture)
    finally:
        if splash:
            plymouth("quit", "--retain-splash")
    return 0


def leave(_args: Namespace) -> int:
    """The program's last picture goes, or the panel would seem to have hung."""
    with suppress(OSError):  # the panel has gone
        show_framebuffer([])
    set_terminal(KD_TEXT, CLEAR + SHOW_CURSOR)
    with suppress(FileNotFoundError):
        os.rmdir(TAKEN)
    if services.systemctl("--quiet", "is-enabled", LOGIN) is not None:
        # In this mode, the start gives way to a shutdown or to the rescue target.
        services.systemctl("--no-block", "--job-mode=fail", "start", LOGIN)
    return 0
