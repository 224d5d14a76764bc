# SPDX-License-Identifier: GPL-2.0-only
"""The calibrate command. An EVE chip gets a transform, other panels a range and an orientation."""

from __future__ import annotations

import os
import sys
import time
from argparse import Namespace
from typing import NamedTuple

from . import (HOME, Error, devices, files, read_bytes, services, transform, use_kiosk,
               write_text)
from .board import Board
from .boot import Boot, NoPartition
from .canvas import BLACK, WHITE, YELLOW
from .choice import AXES, name_of
from .screen import Screen
from .touch import Touchscreen
from .transform import Point

TARGETS = ((1, 1), (9, 1), (9, 9), (1, 9), (5, 5))  # in tenths of the picture
PATIENCE = 60  # seconds a target
# A press this near the last, in raw counts or as a share of them, is the pen bouncing.
BOUNCE, BOUNCE_SHARE = 15, 0.05
# The device-tree property that each parameter sets
PROPERTIES = {
    "calibration": "bridgetek,touch-transform",
    "rangex": "winstar,range-x", "rangey": "winstar,range-y",
    "sizex": "touchscreen-size-x", "sizey": "touchscreen-size-y",
    "invx": "touchscreen-inverted-x", "invy": "touchscreen-inverted-y",
    "swapxy": "touchscreen-swapped-x-y",
}


class ByHand(Error):
    """The panel's line in config.txt is the user's own."""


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


def others(boot: Boot, kind: Kind) -> list[str]:
    return [item for item in boot.config.parameters if name_of(item) not in kind.names()]


def save(boot: Boot, kind: Kind, parameters: list[str]) -> bool:
    return boot.enable(boot.config.panel, others(boot, kind) + parameters)


def rehearse_saving(boot: Boot, kind: Kind) -> None:
    """Writes what save() would, but only beside each file, and removes it again."""
    longest = [f"calibration={'f' * 48}"] if not kind.size_name else [
        f"{kind.size_name}{axis}={transform.MAX_SIZE - 1}" for axis in "xy"] + list(AXES)
    planned = {path: data for path, data
               in boot.plan(boot.config.panel, others(boot, kind) + longest).items()
               if data != read_bytes(path)}
    files.tidy(list(planned))
    try:
        for path, data in planned.items():
            files.write_beside(path, data)
    except OSError as error:
        raise files.WriteError(error, path) from None
    finally:
        files.tidy(list(planned))


def is_in_block(display: devices.Device, boot: Boot) -> bool:
    # Two panels of one kind differ by their chip select.
    select = 1 if "cs=1" in boot.config.parameters else 0
    return (boot.config.panel == KINDS[display.compatible].overlay
            and (not display.path.startswith("/sys/bus/spi/")
                 or display.cells("reg") == (select,)))


def touch_device(display: devices.Device) -> devices.Device:
    return next((chip for chip in devices.touch_chips()
                 if chip.compatible == CHIPS.get(display.compatible)), display)


def find_touchscreen(display: devices.Device) -> str:
    path = touch_device(display).touchscreen()[0]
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


def collect(screen: Screen, touch: Touchscreen, kind: Kind) -> tuple[list[Point], list[Point]]:
    """The readings, and the points of the picture that were pressed for them."""
    canvas = screen.canvas
    targets = [(canvas.width * across // 10, canvas.height * down // 10)
               for across, down in TARGETS]
    raw: list[Point] = []
    for number, (x, y) in enumerate(targets, 1):
        canvas.clear(BLACK)
        canvas.text(canvas.width // 2, canvas.height // 3, "PRESS THE CROSS", WHITE)
        canvas.cross(x, y, YELLOW)
        screen.show()
        print(f"Press cross {number} of {len(TARGETS)}, at {x}, {y}", flush=True)
        raw.append(press(touch, kind, raw))
    return raw, targets


def measure(display: devices.Device, path: str, kind: Kind) -> tuple[list[str], bool]:
    """The parameters, and whether the driver has taken the result."""
    screen, touch = Screen(display.card()), Touchscreen(path)
    touch.grab()
    try:
        raw, targets = collect(screen, touch, kind)
    finally:
        touch.release()
        screen.release()  # a kiosk may start before this process ends
    picture = screen.canvas.width, screen.canvas.height
    rotation = (display.cells("rotation") or (0,))[0]
    size = (picture[1], picture[0]) if rotation % 180 else picture
    glass = [transform.on_glass(target, *picture, rotation) for target in targets]
    parameters, miss = solve(kind, raw, glass, size)
    print(f"The worst miss is {miss:.1f} pixels.")

    if kind.size_name:
        # Touch is to be now as it will be with the parameters, which follow a finger less closely.
        axes = transform.fit_axes(raw, glass, size)
        targets = [transform.on_glass(transform.by_axes(point, *axes, size), *size, -rotation % 360)
                   for point in raw]
    try:
        write_text(f"/sys/class/input/{os.path.basename(path)}/device/calibration",
                   transform.for_driver(raw, targets, picture, touch.ranges))
    except (OSError, Error):  # the loaded driver is an older one, or the user is not root
        return parameters, False
    return parameters, True


def as_properties(parameters: list[str]) -> str:
    lines = []
    for name, _, value in (item.partition("=") for item in parameters):
        if name == "calibration":
            value = " ".join(f"0x{value[at:at + 8]}" for at in range(0, len(value), 8))
        lines.append(f"\t{PROPERTIES[name]}{f' = <{value}>' if value else ''};")
    return "\n".join(lines)


def open_boot(args: Namespace, display: devices.Device) -> Boot:
    boot = Boot(args.root, args.boot)
    if not is_in_block(display, boot):
        boot.unlock()
        raise ByHand("'star-tft enable' did not set this panel up")
    return boot


def check_saving(args: Namespace, display: devices.Device, kind: Kind) -> bool:
    """Raises if saving would fail. False on a board that has no config.txt."""
    try:
        boot = open_boot(args, display)
    except NoPartition:
        if Board.running(args.root).model.startswith("Raspberry Pi"):
            raise
        print("This is no Raspberry Pi, so the result will be printed, for the device tree.")
        return False
    except ByHand as error:
        print(f"{error}, so the result will be printed, and not saved.")
        return True
    if os.geteuid() and not args.boot:
        raise Error("saving the result needs root: run this with sudo")
    rehearse_saving(boot, kind)
    boot.unlock()
    return True


def leave_kiosk() -> None:
    """Stopping the kiosk would end a command that it has started, so that runs as a service."""
    if services.is_running(services.KIOSK) and services.descends_from(services.KIOSK):
        os.execvp("systemd-run", ["systemd-run", "--quiet", "--wait", "--collect", "--same-dir",
                                  "--unit=star-tft-calibrate", "--", sys.executable,
                                  f"{HOME}/star-tft", *sys.argv[1:]])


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
    kind = KINDS[display.compatible]
    has_config = check_saving(args, display, kind)
    leave_kiosk()
    with use_kiosk.paused():
        parameters, applied = measure(display, path, kind)
    if applied:
        print("Touch follows it from now on.")
    if not has_config:
        node = touch_device(display).node.removeprefix(devices.TREE)
        print(f"To keep it, take any {', '.join(PROPERTIES[name] for name in kind.names())} out "
              f"of the node {node}, and add:\n{as_properties(parameters)}")
        return 0

    result = ",".join(parameters)
    try:
        boot = open_boot(args, display)
        save(boot, kind, parameters)
    except Error as error:
        raise Error(f"{error}\nTo keep the result, take out any {', '.join(kind.names())}, and put "
                    f"this line below the panel's dtoverlay line:\ndtparam={result}") from None
    print(f"Saved {result} in {boot.path}.\n"
          f"It {'holds after' if applied else 'acts from'} the next boot.")
    return 0
