# SPDX-License-Identifier: GPL-2.0-only
"""The calibrate command. An EVE chip gets a transform, other panels a range and an orientation."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from typing import NamedTuple

from . import Error, devices, transform
from .boot import Boot
from .canvas import BLACK, WHITE, YELLOW
from .choice import AXES, name_of
from .screen import Screen
from .touch import Touchscreen
from .transform import Point

TARGETS = ((1, 1), (9, 1), (9, 9), (1, 9), (5, 5))  # in tenths of the picture
PATIENCE = 60  # seconds a target
# A press this near the last, in raw counts or as a share of them, is the pen bouncing.
BOUNCE, BOUNCE_SHARE = 15, 0.05


class Kind(NamedTuple):
    overlay: str
    size_name: str = ""  # the range's parameters, less "x" and "y"; empty for a transform

    def names(self) -> tuple[str, ...]:
        """The parameters that a calibration replaces."""
        if not self.size_name:
            return ("calibration",)
        return (f"{self.size_name}x", f"{self.size_name}y", *AXES)


# By the display's compatible
KINDS = {
    "raystar,rff500f": Kind("raystar-rff500f"),
    "bridgetek,eve": Kind("eve-generic"),
    "winstar,wf50f": Kind("winstar-wf50f", "range"),
    "raystar,rff500q": Kind("raystar-rff500q", "size"),
    "winstar,wf57m": Kind("winstar-wf57m", "size"),
}
# The compatible of the touch chip, where that is a device of its own
CHIPS = {"winstar,wf50f": "winstar,wf50f-touch", "raystar,rff500q": "raystar,rff500q-touch"}


def save(boot: Boot, kind: Kind, parameters: list[str]) -> bool:
    config = boot.config
    others = [item for item in config.parameters if name_of(item) not in kind.names()]
    return boot.enable(config.panel, others + parameters)


def is_in_block(display: devices.Device, boot: Boot) -> bool:
    # Two panels of one kind differ by their chip select.
    select = 1 if "cs=1" in boot.config.parameters else 0
    return (boot.config.panel == KINDS[display.compatible].overlay
            and (not display.path.startswith("/sys/bus/spi/")
                 or display.cells("reg") == (select,)))


def find_touchscreen(display: devices.Device) -> str:
    chips = [chip for chip in devices.touch_chips()
             if chip.compatible == CHIPS.get(display.compatible)]
    path = (chips[0] if chips else display).touchscreen()[0]
    if not path or display.compatible not in KINDS:
        raise Error("this panel has no touch, or star-tft's driver does not run it. It needs "
                    "touch=on; 'sudo star-tft doctor' finds other causes")
    return path


def is_bounce(point: Point, last: Point) -> bool:
    distance = max(abs(now - before) for now, before in zip(point, last))
    return distance <= max(BOUNCE, BOUNCE_SHARE * max(last))


def press(touch: Touchscreen, kind: Kind, earlier: list[Point]) -> Point:
    # The first readings of a resistive panel are poor. A touch chip may send only one.
    min_samples = 1 if kind.size_name else 3
    deadline = time.monotonic() + PATIENCE
    while (samples := touch.stroke(deadline)) is not None:
        if len(samples) >= min_samples:
            point = transform.median(samples)
            if not earlier or not is_bounce(point, earlier[-1]):
                return point
    remedy = "doctor" if kind.size_name else "set touch-threshold=2000"
    raise Error(f"no press came in {PATIENCE} seconds, so nothing was saved. Hold each for half "
                f"a second; if that fails, try 'sudo star-tft {remedy}'")


def solve(kind: Kind, raw: list[Point], glass: list[Point], size: Point) -> tuple[list[str], float]:
    """The parameters, and the worst miss in pixels."""
    if not kind.size_name:
        value, miss = transform.fit(raw, glass, max(size))
        return [f"calibration={value}"], miss
    x, y, swapped = transform.fit_axes(raw, glass, size)
    return transform.axes_parameters(x, y, swapped, kind.size_name), max(x.miss, y.miss)


def measure(display: devices.Device, path: str, kind: Kind) -> list[str]:
    screen, touch = Screen(display.card()), Touchscreen(path)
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
        raw.append(press(touch, kind, raw))
        glass.append(transform.on_glass((x, y), canvas.width, canvas.height, rotation))
    size = (canvas.height, canvas.width) if rotation % 180 else (canvas.width, canvas.height)
    parameters, miss = solve(kind, raw, glass, size)
    print(f"The worst miss is {miss:.1f} pixels.")
    return parameters


def reset(boot: Boot) -> None:
    kind = next((kind for kind in KINDS.values() if kind.overlay == boot.config.panel), Kind(""))
    saved = [item for item in boot.config.parameters if name_of(item) in kind.names()]
    print("Removed the calibration; reboot." if saved and save(boot, kind, [])
          else "There is no saved calibration.")


def run(args: Namespace) -> int:
    if args.reset:
        reset(Boot(args.root, args.boot))
        return 0

    display = devices.running_display(args.device)
    path = find_touchscreen(display)
    if os.geteuid() and not args.boot:
        raise Error("saving the result needs root: run this with sudo")
    kind = KINDS[display.compatible]
    parameters = measure(display, path, kind)
    result = ",".join(parameters)
    try:
        boot = Boot(args.root, args.boot)
        if not is_in_block(display, boot):
            raise Error("'star-tft enable' did not set this panel up")
        save(boot, kind, parameters)
    except Error as error:
        raise Error(f"{error}\nTo keep the result, take out any {', '.join(kind.names())}, and put "
                    f"this line below the panel's dtoverlay line:\ndtparam={result}") from None
    print(f"Saved {result} in {boot.path}.\nIt acts from the next boot.")
    return 0
