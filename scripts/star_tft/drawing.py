# SPDX-License-Identifier: GPL-2.0-only
"""doctor's last check: whether anything draws on a panel that works."""

from __future__ import annotations

import fcntl
import glob
import os
import struct
from contextlib import suppress

from . import console, read_text, use
from .checks import report
from .devices import DEBUG, Device
from .use_desktop import output_name

KDGETMODE, KD_TEXT = 0x4B3B, 0

CHOOSE = ("run one of these, and reboot:\nsudo star-tft use console\nsudo star-tft use desktop\n"
          "sudo star-tft use kiosk COMMAND...")
IF_IT_STAYS = {
    "console": "a desktop or a splash screen is hiding the console",
    "desktop": "switch the output on with wlr-randr. If that does not list it, put\n"
               "WLR_DRM_DEVICES=/dev/star-tft/card into ~/.config/labwc/environment",
    "kiosk": "see 'journalctl -b -t star-tft-kiosk'",
}


def master(display: Device) -> str:
    """The program that has the card. The kernel's own client has no such row."""
    rows = read_text(f"{DEBUG}/dri/{display.card()[4:]}/clients").splitlines()
    names = rows[0].split() if rows else []
    for row in rows[1:]:
        # The name is 20 wide, and may have spaces.
        if dict(zip(names[1:], row[20:].split())).get("master") == "y":
            return row[:20].strip()
    return ""


def framebuffer_user(framebuffer: str) -> str:
    device = f"/dev/{framebuffer}"
    for process in glob.glob("/proc/[0-9]*"):
        with suppress(OSError):  # the process has ended
            if f" {device}\n" in read_text(f"{process}/maps") + "\n" or any(
                    os.path.realpath(link) == device for link in glob.glob(f"{process}/fd/*")):
                return read_text(f"{process}/comm")
    return ""


def has_console(framebuffer: str) -> bool:
    """A desktop on another card stops the console from drawing anywhere."""
    try:
        with open("/dev/tty0", "rb", buffering=0) as terminal:
            mode = struct.unpack("i", fcntl.ioctl(terminal, KDGETMODE, bytes(4)))[0]
        return mode == KD_TEXT and console.shows(
            framebuffer, int(read_text("/sys/class/tty/tty0/active")[3:]))
    except OSError:
        return False


def painter(display: Device) -> str:
    if program := master(display):
        state = read_text(f"/sys/class/drm/{display.card()}-{output_name(display)}/enabled")
        if state != "enabled":
            return ""
        # These two open the card on a compositor's behalf.
        return "a desktop or kiosk" if program in ("systemd-logind", "seatd") else program
    framebuffer = display.child("graphics", "fb")
    if not framebuffer:
        return ""
    return framebuffer_user(framebuffer) or ("the console" if has_console(framebuffer) else "")


def check(display: Device) -> None:
    """Not a failure: the user's own program may simply not be running."""
    if name := painter(display):
        report("ok", "picture", f"{name} has {output_name(display)}")
        return
    report("note", "picture", f"the panel works, but nothing draws on {output_name(display)}")
    words = use.current("/")
    advice = IF_IT_STAYS.get(words.partition(" ")[0])
    report("", "remedy", f"reboot, for 'star-tft use {words}' to act. If that does not help, "
           f"{advice}" if advice else CHOOSE)
