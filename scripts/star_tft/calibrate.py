# SPDX-License-Identifier: GPL-2.0-only
"""The calibrate command, for the resistive panel of an EVE chip."""

from __future__ import annotations

import os
import time
from argparse import Namespace

from . import Error, devices, transform
from .boot import Boot
from .canvas import BLACK, WHITE, YELLOW
from .screen import Screen
from .touch import Touchscreen
from .transform import Point

TARGETS = ((1, 1), (9, 1), (9, 9), (1, 9), (5, 5))  # in tenths of the picture
PATIENCE = 60  # seconds a target
MIN_SAMPLES = 3
# A press this near the last, in raw counts, is the pen bouncing.
BOUNCE = 15
OVERLAYS = {"raystar,rff500f": "raystar-rff500f", "bridgetek,eve": "eve-generic"}


def save(boot: Boot, calibration: list[str]) -> bool:
    config = boot.config
    others = [item for item in config.parameters if not item.startswith("calibration=")]
    return boot.enable(config.panel, others + calibration)


def is_in_block(display: devices.Device, boot: Boot) -> bool:
    # Two panels of one kind differ by their chip select.
    select = 1 if "cs=1" in boot.config.parameters else 0
    return boot.config.panel == OVERLAYS[display.compatible] and display.cells("reg") == (select,)


def press(touch: Touchscreen, earlier: list[Point]) -> Point:
    deadline = time.monotonic() + PATIENCE
    while (samples := touch.stroke(deadline)) is not None:
        if len(samples) >= MIN_SAMPLES:
            x, y = transform.median(samples)
            if not earlier or max(abs(x - earlier[-1][0]), abs(y - earlier[-1][1])) > BOUNCE:
                return x, y
    raise Error(f"no press came in {PATIENCE} seconds, so nothing was saved. Hold each for half "
                "a second; if that fails, try 'sudo star-tft set touch-threshold=2000'")


def measure(display: devices.Device) -> str:
    screen, touch = Screen(display.card()), Touchscreen(display.touchscreen()[0])
    touch.grab()
    canvas, rotation = screen.canvas, (display.cells("rotation") or (0,))[0]
    raw: list[Point] = []
    glass = []
    for number, (across, down) in enumerate(TARGETS, 1):
        x, y = canvas.width * across // 10, canvas.height * down // 10
        canvas.clear(BLACK)
        canvas.text(canvas.width // 2, canvas.height // 3, "PRESS THE CROSS", WHITE)
        canvas.cross(x, y, YELLOW)
        screen.show()
        print(f"Press cross {number} of {len(TARGETS)}, at {x}, {y}", flush=True)
        raw.append(press(touch, raw))
        glass.append(transform.on_glass((x, y), canvas.width, canvas.height, rotation))
    value, miss = transform.fit(raw, glass, max(canvas.width, canvas.height))
    print(f"The worst miss is {miss:.1f} pixels.")
    return f"calibration={value}"


def run(args: Namespace) -> int:
    if args.reset:
        boot = Boot(args.root, args.boot)
        saved = any(item.startswith("calibration=") for item in boot.config.parameters)
        print("Removed the calibration; reboot." if saved and save(boot, [])
              else "There is no saved calibration.")
        return 0

    display = devices.running_display(args.device)
    if display.compatible not in OVERLAYS or not display.touchscreen()[0]:
        raise Error("this panel has no resistive touch on an EVE chip, or it is off. Capacitive "
                    "touch needs no calibration; 'sudo star-tft set' takes invx, invy and swapxy")
    if os.geteuid() and not args.boot:
        raise Error("saving the result needs root: run this with sudo")
    parameter = measure(display)
    try:
        boot = Boot(args.root, args.boot)
        if not is_in_block(display, boot):
            raise Error("'star-tft enable' did not set this panel up")
        save(boot, [parameter])
    except Error as error:
        raise Error(f"{error}\nTo keep the result, put this line below the panel's dtoverlay "
                    f"line:\ndtparam={parameter}") from None
    print(f"Saved {parameter} in {boot.path}.\nIt acts from the next boot.")
    return 0
