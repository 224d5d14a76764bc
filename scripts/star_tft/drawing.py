# SPDX-License-Identifier: GPL-2.0-only
"""doctor's last checks: whether a panel that works is lit, and shows what is drawn for it."""

from __future__ import annotations

import fcntl
import os
import re
import struct
from contextlib import closing, suppress

from . import console, entries, idle, read_text, use, use_kiosk
from .checks import Broken, report
from .devices import Device
from .peek import Peek

KDGETMODE, KD_TEXT = 0x4B3B, 0
DIM_SHARE = 0.03
# These open the card on a compositor's behalf.
SEAT_MANAGERS = {"systemd-logind", "seatd"}

CHOOSE = ("run one of these, and reboot:\nsudo star-tft use console\nsudo star-tft use desktop\n"
          "sudo star-tft use kiosk COMMAND...")
DIRECT = ("A program for /dev/fb or DRM cannot draw under a compositor. Run it without one:\n"
          "sudo star-tft use kiosk --direct COMMAND...")
IF_IT_STAYS = {
    "console": "a desktop or a splash screen is hiding the console",
    "desktop": "switch the output on with wlr-randr. If that does not list it, put\n"
               "WLR_DRM_DEVICES=/dev/star-tft/card into ~/.config/labwc/environment",
    "kiosk": f"see '{use_kiosk.JOURNAL}'",
}


def screen_users() -> dict[str, set[str]]:
    """The programs that have each card or framebuffer open or mapped. Root sees them all."""
    users: dict[str, set[str]] = {}
    for process in entries("/proc"):
        # systemd only stores descriptors for logind.
        if not process[6:].isdigit() or process == "/proc/1":
            continue
        paths = read_text(f"{process}/maps")
        for link in entries(f"{process}/fd"):
            with suppress(OSError):  # it was closed meanwhile
                paths += f"\n{os.readlink(link)}"
        for device in re.findall(r"/dev/(?:dri/)?((?:card|fb)\d+)", paths):
            users.setdefault(device, set()).add(read_text(f"{process}/comm"))
    return users


def names(programs: set[str]) -> str:
    return "a desktop or kiosk" if programs & SEAT_MANAGERS else " and ".join(sorted(programs))


def has_console(framebuffer: str) -> bool:
    """A desktop on another card stops the console from drawing anywhere."""
    try:
        with open("/dev/tty0", "rb", buffering=0) as terminal:
            mode = struct.unpack("i", fcntl.ioctl(terminal, KDGETMODE, bytes(4)))[0]
        return mode == KD_TEXT and console.shows(
            framebuffer, int(read_text("/sys/class/tty/tty0/active")[3:]))
    except OSError:
        return False


def under_cage(words: str) -> bool:
    return words.startswith("kiosk") and words.split()[3:4] != ["--direct"]


def advice_for(words: str) -> str:
    """For a panel that does not show what it is used for."""
    if not (advice := IF_IT_STAYS.get(words.partition(" ")[0])):
        return CHOOSE
    return (f"reboot, for 'star-tft use {words}' to act. If that does not help, {advice}"
            + (f".\n{DIRECT}" if under_cage(words) else ""))


def no_picture(cause: str, remedy: str) -> bool:
    """Not a broken link: the screen may be asleep, or the user's program simply not running."""
    report("note", "picture", cause)
    report("", "remedy", remedy)
    return False


def check_light(display: Device, output_on: bool) -> bool:
    if stage := idle.state():
        report("note", "light", f"the backlight is {stage}, since nothing was touched for a while")
        report("", "remedy", "touch the screen")
        return False
    lit = True
    for path in display.backlights():
        level, most, power = (int(read_text(f"{path}/{name}") or 0)
                              for name in ("brightness", "max_brightness", "bl_power"))
        folder = f"/sys/class/backlight/{os.path.basename(path)}"
        brighten = f"echo {most} | sudo tee {folder}/brightness"
        # Blanking sets bl_power on a backlight that is a device of its own.
        if power and (output_on or path.startswith(display.path)):
            raise Broken("light", f"the backlight is off: bl_power is {power}",
                         f"echo 0 | sudo tee {folder}/bl_power" + f"\n{brighten}" * (not level))
        if not level:
            raise Broken("light", "the backlight is off: its brightness is 0", brighten)
        if level < DIM_SHARE * most:
            report("note", "light", f"the brightness is {level} of {most}, which may look dark")
            report("", "remedy", brighten)
            lit = False
        elif output_on:
            report("ok", "light", f"the brightness is {level} of {most}")
    return lit


def check_master(display: Device, users: dict[str, set[str]], black: bool | None,
                 words: str) -> bool:
    """Whoever has the card hides the framebuffer."""
    masters, framebuffer = users[display.card()], display.child("graphics", "fb")
    has = f"{names(masters)} has {display.output()}"
    if hidden := users.get(framebuffer, set()) - masters:
        cause = f"{names(hidden)} draws on /dev/{framebuffer}, which is hidden while {has}"
        if black is not False:
            raise Broken("picture", cause, DIRECT)
        return no_picture(cause, DIRECT)
    if black:
        return no_picture(f"{has}, but its picture is black" + elsewhere(display, users),
                          DIRECT if under_cage(words) else "see that program's own log")
    report("ok", "picture", has)
    return True


def elsewhere(display: Device, users: dict[str, set[str]]) -> str:
    """Many programs take /dev/fb0 unless told otherwise."""
    return "".join(f". {names(programs)} draws on /dev/{device}, which is another screen; the "
                   "panel is /dev/star-tft/fb" for device, programs in sorted(users.items())
                   if device.startswith("fb") and device != display.child("graphics", "fb"))


def look(card: str) -> tuple[bool, bool | None]:
    """Whether the card has a master, and whether its picture is black."""
    try:
        with closing(Peek(card)) as peek:
            return (True, peek.shows_black()) if peek.has_master() else (False, None)
    except OSError:
        return True, None


def check_picture(display: Device, output_on: bool, words: str) -> bool | None:
    users, output = screen_users(), display.output()
    framebuffer = display.child("graphics", "fb")
    taken, black = look(display.card()) if display.card() in users else (False, None)
    unblank = f"echo 0 | sudo tee /sys/class/graphics/{framebuffer}/blank"
    if display.output_file("enabled") != "enabled":
        # Only the console, or a call such as this one, gives a framebuffer its output.
        if framebuffer in users and not taken:
            return no_picture(f"{names(users[framebuffer])} draws on /dev/{framebuffer}, but "
                              f"{output} is disabled", unblank)
        return no_picture(f"{output} is disabled, so nothing draws on it", advice_for(words))
    if not output_on:
        return no_picture(f"{output} is blanked", "touch the screen or press a key"
                          + ("" if taken else f", or run: {unblank}"))
    if taken:
        return check_master(display, users, black, words)
    if framebuffer in users:
        report("ok", "picture", f"{names(users[framebuffer])} has {output}")
        return True
    if os.geteuid():
        report("--", "picture", f"{output} is on; only root can see whether anything draws on it")
        return None
    if not framebuffer or not has_console(framebuffer):
        return no_picture(f"the panel works, but nothing draws on {output}"
                          + elsewhere(display, users), advice_for(words))
    if words.startswith(("kiosk", "desktop")):
        return no_picture(f"the console has {output}, not the {words.split()[0]}"
                          + elsewhere(display, users), advice_for(words))
    report("ok", "picture", f"the console has {output}")
    return True


def check(display: Device) -> bool | None:
    """Whether the screen should be showing its picture; None if that cannot be told."""
    output_on = (display.output_file("enabled"), display.output_file("dpms")) == ("enabled", "On")
    lit = check_light(display, output_on)
    drawn = check_picture(display, output_on, use.current("/"))
    return lit and drawn
