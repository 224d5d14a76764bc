# SPDX-License-Identifier: GPL-2.0-only
"""The doctor command: follows the chain of checks, then prints what a bug report needs."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace

from . import VERSION, Error, advice, checks, devices, drawing, entries, read_bytes, read_text
from . import surroundings
from .boot import Boot
from .checks import Broken
from .devices import Device

LOG_LINES = 25


def print_system(boot: Boot | Error) -> None:
    system = re.search(r'(?m)^PRETTY_NAME="?([^"\n]*)', read_text("/etc/os-release"))
    print(f"star-tft {VERSION} on {read_text(f'{devices.TREE}/model') or 'an unknown board'}")
    print(f"Linux {os.uname().release} {os.uname().machine}, "
          f"{system[1] if system else 'unknown system'}, {sys.maxsize.bit_length() + 1}-bit")
    if isinstance(boot, Error):
        print(f"config.txt: {boot}")
    else:
        print(f"{boot.path}: {' and '.join(boot.choices()) or 'no panel'}")
    print()


def show_property(path: str) -> str:
    name, data = os.path.basename(path), read_bytes(path)
    if re.fullmatch(rb"([ -~]+\0)+", data):
        return f"{name}={data[:-1].decode().replace(chr(0), ';')}"
    cells = [str(int.from_bytes(data[at:at + 4], "big")) for at in range(0, len(data), 4)]
    return f"{name}={','.join(cells)}" if cells else name


def print_words(title: str, words: list[str]) -> None:
    line = f"  {title}:"
    for word in words:
        if len(line) + len(word) >= 100:
            print(line)
            line = "   "
        line += f" {word}"
    if words:
        print(line)


def print_details(found: list[Device]) -> None:
    for device in found:
        print(f"\n{device.compatible} {device.name}")
        paths = entries(device.node) + entries(f"{device.node}/panel-timing")
        print_words("settings", [show_property(path) for path in paths if os.path.isfile(path)
                                 and not path.endswith(("/name", "/phandle", "/compatible"))])
        print_words("statistics", [f"{key}={value}" for key, value in device.stats().items()])
    names = ["star-tft", "star_tft", "Undervoltage"]
    names += [f"{device.name}:" for device in found if device.name]
    lines = [line for line in devices.kernel_log() if any(name in line for name in names)]
    if lines:
        print("\nKernel log", *lines[-LOG_LINES:], sep="\n  ")


def check_display(display: Device) -> None:
    checks.module(display)
    checks.probe(display)
    checks.chip(display)
    checks.bus(display)


def check_setup(boot: Boot | Error, displays: list[Device]) -> None:
    for warning in advice.warnings(boot) if isinstance(boot, Boot) else []:
        checks.report("note", "config", warning)
    checks.versions()
    checks.overlay(boot, displays)


def follow_chain(boot: Boot | Error, displays: list[Device], chips: list[Device],
                 wait: float) -> str:
    """Returns the conclusion, unless a link is broken."""
    check_setup(boot, displays)
    for display in displays:
        check_display(display)
    for chip in chips:
        checks.module(chip)
        checks.touch_chip(chip)
    screens = [device for device in displays + chips if device.touchscreen()[0]]
    for device in screens:
        checks.touch(device, wait)
    if not screens:
        checks.report("--", "touch", "none is enabled")
    pictures = [drawing.check(display) for display in displays]
    if False in pictures:
        return "The panel answers, but does not show its picture: see the last remedy."
    if None in pictures:
        return "The panel answers. Whether it has a picture is unknown: run this with sudo."
    if any(device.degraded() for device in displays + chips):
        return "The panel works, but its driver has given something up: see the notes."
    return "No fault was found."


def read_boot(args: Namespace) -> Boot | Error:
    try:
        boot = Boot(args.root, args.boot)
    except Error as error:
        return error
    except OSError as error:
        return Error(f"{error.filename}: {error.strerror}")
    boot.unlock()
    return boot


def run(args: Namespace) -> int:
    boot = read_boot(args)
    print_system(boot)
    for warning in surroundings.warnings(args.root):
        checks.report("note", "system", warning)
    displays = devices.displays()
    chips = devices.touch_chips() if displays else []
    wait = (15 if os.isatty(0) else 0) if args.wait is None else args.wait
    try:
        conclusion = follow_chain(boot, displays, chips, wait)
    except Broken as broken:
        link, cause, remedy = broken.args
        checks.report("FAIL", link, cause)
        checks.report("", "remedy", remedy)
        status = 1
    else:
        print(f"\n{conclusion}\ndoctor cannot see the glass. If that is dark or looks wrong, run "
              "'sudo star-tft selftest'.")
        status = 0
    print_details(displays + chips)
    return status
