# SPDX-License-Identifier: GPL-2.0-only
"""Finds settings, often from an earlier screen, that turn or scale the panel's touches again."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase

from . import Error, entries, rcxml, read_text
from .system import File, System, User

NAMES = list(rcxml.USUAL_OUTPUTS)
VARIABLE = "LIBINPUT_CALIBRATION_MATRIX"
# A file in an earlier folder hides one of the same name in a later one.
UDEV = ("/etc/udev", "/run/udev", "/usr/local/lib/udev", "/usr/lib/udev", "/lib/udev")
XORG = ("/etc/X11/xorg.conf.d", "/usr/share/X11/xorg.conf.d")
SCRIPTS = ("/etc/X11/Xsession.d/", "/etc/xdg/autostart/", "/etc/xdg/lxsession/LXDE-pi/autostart",
           "/etc/xdg/lxsession/rpd-x/autostart", "/etc/lightdm/lightdm.conf",
           "/usr/share/dispsetup.sh", "/usr/share/tssetup.sh", "~/.xsessionrc", "~/.xinitrc",
           "~/.xprofile", "~/.config/autostart/", "~/.config/lxsession/LXDE-pi/autostart",
           "~/.config/lxsession/rpd-x/autostart", "~/.config/sway/config")
RC_FILES = (f"~/{rcxml.USER_FILE}", "/etc/xdg/labwc/rc.xml", "/etc/xdg/labwc-greeter/rc.xml")


def moves(matrix: str) -> bool:
    numbers = [float(text) for text in re.findall(r"-?\d*\.?\d+", matrix)]
    return len(numbers) >= 6 and numbers[:6] != [1, 0, 0, 0, 1, 0]


def lines_of(text: str) -> list[str]:
    """Without comments, and with continued lines joined."""
    lines = [line.rstrip() for line in text.removeprefix("\ufeff").splitlines()
             if not line.lstrip().startswith("#")]
    return "\n".join(lines).replace("\\\n", "").split("\n")


def in_force(system: System, folders: list[str], suffix: str) -> list[str]:
    paths = {os.path.basename(path): path for folder in reversed(folders)
             for path in entries(system.at(folder)) if path.endswith(suffix)}
    return [path for _, path in sorted(paths.items())]


def holds(key: str, operator: str, patterns: str, name: str) -> bool | None:
    """A udev rule's condition, for the touch device of that name. None if it is not known."""
    if re.search(r"idVendor|idProduct|ID_(VENDOR|MODEL|USB|SERIAL)", key) or (
            key in ("SUBSYSTEMS", "ENV{ID_BUS}") and patterns == "usb"):
        return operator == "!="
    value = {"ATTRS{name}": name, "ATTR{name}": name, "ATTRS{device/name}": name,
             "ENV{ID_INPUT_TOUCHSCREEN}": "1", "SUBSYSTEM": "input"}.get(key)
    if value is None:
        return None
    return any(fnmatchcase(value, pattern) for pattern in patterns.split("|")) == (operator == "==")


def udev_rules(text: str) -> bool:
    for name in NAMES if VARIABLE in text else []:
        label = None
        for line in lines_of(text):
            pairs = re.findall(r'([A-Z]+(?:\{[^}]*\})?)\s*([=!:+]?=)\s*"([^"]*)"', line)
            tests = [holds(key, operator, value, name)
                     for key, operator, value in pairs if operator in ("==", "!=")]
            sets = {key: value for key, operator, value in pairs if operator not in ("==", "!=")}
            if label not in (None, sets.get("LABEL")):
                continue
            if False not in tests and moves(sets.get(f"ENV{{{VARIABLE}}}", "")):
                return True
            label = sets.get("GOTO") if all(tests) else None
    return False


def hwdb(text: str) -> bool:
    for entry in "\n".join(lines_of(text)).split("\n\n") if VARIABLE in text else []:
        matrix = re.search(f"{VARIABLE}=(.*)", entry)
        patterns = re.findall(r"(?m)^\S.*", entry)
        if matrix and moves(matrix[1]) and any(
                fnmatchcase(f"{prefix}:name:{name}:", pattern.partition(f"{name}:")[0] + "*")
                for pattern in patterns for name in NAMES for prefix in ("evdev", "libinput")):
            return True
    return False


def xorg(text: str) -> bool:
    for section in re.split(r"(?im)^\s*EndSection", "\n".join(lines_of(text))):
        match = {key.lower(): value
                 for key, value in re.findall(r'(?im)^\s*Match(\w+)\s+"([^"]*)"', section)}
        products = match.get("product", "").split("|")
        if ("usbid" in match or "vendor" in match
                or not any(product in name for product in products for name in NAMES)):
            continue
        for option, value in re.findall(r'(?im)^\s*Option\s+"([^"]*)"\s+"([^"]*)"', section):
            option = re.sub("[ _]", "", option.lower())
            # The manual has one that places the panel beside HDMI.
            if moves(value) and (option == "calibrationmatrix" or option == "transformationmatrix"
                                 and "star-tft" not in products[0]):
                return True
    return False


def labwc(text: str) -> bool:
    text = re.sub(r"(?s)<!--.*?-->", "", text)
    for device in re.findall(r"(?is)<device\b(?:[^>]*/>|.*?</device\s*>)", text):
        category = re.search(r"""(?i)category\s*(?:=\s*["']|>)([^"'<]*)""", device)
        matrix = re.search(r"""(?i)calibrationMatrix\s*(?:=\s*["']|>)([^"'<]*)""", device)
        if matrix and moves(matrix[1]) and (not category or category[1].lower() in (
                "default", "touch", *map(str.lower, NAMES))):
            return True
    return False


def script(text: str) -> bool:
    """xinput, or sway's input command, unless it names another device."""
    pattern = (r"""(?:set-(?:float-)?prop|\binput)\s+(?:--\S+\s+)*("[^"]*"|'[^']*'|\S+)\s+"""
               r"""(?:--\S+\s+)*["']?(?:(?:Coordinate Transformation|libinput Calibration) """
               r"Matrix|calibration_matrix)(.*)")
    ours = r"""star-tft|\$|type:touch|^["']?(\d+|\*)["']?$"""
    return any(moves(matrix) and re.search(ours, device)
               for line in lines_of(text) for device, matrix in re.findall(pattern, line))


def texts(system: System, user: User | None, places: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """A place that ends in a slash stands for the files in it."""
    for place in places:
        owner = user if place.startswith("~") else None
        if not owner and place.startswith("~"):
            continue
        place = owner.home + place[1:] if owner else place
        names = [os.path.basename(path) for path in entries(system.at(place))]
        for name in names if place.endswith("/") else [""]:
            with suppress(Error, OSError):
                text = system.read(File(place + name, None, owner=owner)).text or ""
                yield system.at(place + name), text.removeprefix("\xef\xbb\xbf")


def warnings(system: System, name: str | None) -> list[str]:
    """name is the user's, if not the usual one."""
    user = None
    with suppress(Error):
        user = system.user(name)
    rules = in_force(system, [f"{folder}/rules.d" for folder in UDEV], ".rules")
    # Only the administrator's, since the system's are megabytes about other devices.
    databases = in_force(system, [f"{UDEV[0]}/hwdb.d"], ".hwdb")
    sections = [system.at("/etc/X11/xorg.conf"), *in_force(system, list(XORG), ".conf")]
    found = [path for paths, finder in ((rules, udev_rules), (databases, hwdb), (sections, xorg))
             for path in paths if finder(read_text(path))]
    found += [path for places, finder in ((RC_FILES, labwc), (SCRIPTS, script))
              for path, text in texts(system, user, places) if finder(text)]
    return [f"{path} has a touch matrix that applies to the panel, so taps may land in the wrong "
            "place. Unless it is meant for this panel, remove it: 'sudo star-tft set rotate=N' and "
            "'sudo star-tft calibrate' need none" for path in found]
