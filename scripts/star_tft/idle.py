# SPDX-License-Identifier: GPL-2.0-only
"""The idle service: dims and darkens the panel, and keeps the waking touch from every program.

Touches are held back by a grab, which the kernel ends if this process dies. What was
done to the backlights is in STATE first, so that "service wake" can then undo it.
"""

from __future__ import annotations

import os
import select
import socket
import time
from argparse import Namespace
from contextlib import AbstractContextManager, suppress

from . import devices, entries, read_text, services, write_text
from .touch import Touchscreen

# "dim" or "off", then a line for each file changed: its path, its value before, and ours
STATE = "/run/star-tft/idle"
DIM_DIVISOR = 5
POWER_ON, POWER_OFF = "0", "4"
# A finger that bounces as it lifts is still the waking touch for this long.
BOUNCE_SECONDS = 0.15
# A moving finger sends hundreds of events a second. These pauses let them gather.
LIT_PAUSE, WAKING_PAUSE = 0.5, 0.05
UEVENTS, KERNEL_GROUP = 15, 1  # netlink's protocol and group
MAX_UEVENTS = 256
EV_KEY, KEY_Q = 1, 16


def state() -> str:
    """"dim" or "off" while the service keeps the panel so, else an empty string."""
    return read_text(STATE).partition("\n")[0]


def paused() -> AbstractContextManager[None]:
    return services.paused(services.IDLE)


def changes() -> list[str]:
    return read_text(STATE).splitlines()[1:]


def darken(stage: str, displays: list[devices.Device]) -> None:
    """A backlight that is as dark already, or can only be switched, is left alone."""
    wanted = []
    for display in displays:
        if stage == "off":
            wanted += [(f"{light}/bl_power", POWER_ON, POWER_OFF) for light in display.backlights()
                       if read_text(f"{light}/bl_power") == POWER_ON]
        elif light := display.backlight():
            level = int(read_text(f"{light}/brightness") or 0)
            if level > 1:
                wanted.append((f"{light}/brightness", str(level), str(level // DIM_DIVISOR or 1)))
    if wanted:
        os.makedirs(os.path.dirname(STATE), exist_ok=True)
        write_text(f"{STATE}.new", "\n".join([stage, *changes(), *map(" ".join, wanted), ""]))
        os.replace(f"{STATE}.new", STATE)
    for path, _, value in wanted:
        with suppress(OSError):  # the panel has gone
            write_text(path, value)


def wake(_args: Namespace | None = None) -> int:
    """A value that a program has set meanwhile stays."""
    made = [line.split() for line in changes()]
    for path, before, ours in made:
        if read_text(path) == ours:
            with suppress(OSError):
                write_text(path, before)
    with suppress(FileNotFoundError):
        os.unlink(STATE)
    for folder in {os.path.dirname(path) for path, _, _ in made}:
        with suppress(OSError):
            write_text(f"{folder}/uevent", "change")  # udev saves no level while STATE is there
    return 0


def has_bit(event: str, capability: str, bit: int) -> bool:
    """For the lowest 32 bits, since the size of the kernel's words is not known."""
    words = read_text(f"{event}/device/capabilities/{capability}").split() or ["0"]
    return bool(int(words[-1], 16) >> bit & 1)


class Inputs:
    """Every device with keys or touch, as they come and go."""

    def __init__(self) -> None:
        self.uevents = socket.socket(socket.AF_NETLINK, socket.SOCK_DGRAM, UEVENTS)
        self.uevents.bind((0, KERNEL_GROUP))
        self.opened: dict[int, str] = {}
        self.touches: dict[int, Touchscreen] = {}  # those of the panels
        self.scan()

    def scan(self) -> None:
        self.displays = devices.displays()
        ours = [device.touchscreen()[0] for device in self.displays + devices.touch_chips()]
        events = entries("/sys/class/input", "event")
        self.has_keyboard = any(has_bit(event, "key", KEY_Q) for event in events)
        for event in events:
            path = f"/dev/input/{os.path.basename(event)}"
            if path not in self.opened.values() and has_bit(event, "ev", EV_KEY):
                with suppress(OSError):  # it has gone again
                    touch = Touchscreen(path) if path in ours else None
                    fd = touch.fd if touch else os.open(path, os.O_RDONLY)
                    self.opened[fd] = path
                    if touch:
                        self.touches[fd] = touch

    def devices_changed(self) -> bool:
        """Takes all that waits: a rebind sends many, and each would start the idle time anew."""
        changed = False
        for _ in range(MAX_UEVENTS):
            try:
                words = self.uevents.recv(8192, socket.MSG_DONTWAIT).split(b"\0")
            except BlockingIOError:
                break
            except OSError:  # some were lost
                return True
            changed |= b"ACTION=change" not in words and any(
                b"SUBSYSTEM=" + name in words for name in (b"input", b"backlight"))
        return changed

    def drain(self, fd: int) -> None:
        try:
            os.read(fd, 65536)
        except OSError:  # it has gone
            os.close(fd)
            del self.opened[fd]
            self.touches.pop(fd, None)

    def wait(self, seconds: float | None) -> bool:
        """True as soon as anything is used, plugged or unplugged; False after that long."""
        end = time.monotonic() + (seconds or 0)
        while True:
            left = None if seconds is None else max(end - time.monotonic(), 0)
            ready = select.select([self.uevents.fileno(), *self.opened], [], [], left)[0]
            if not ready:
                return False
            used = [fd for fd in ready if fd in self.opened]
            for fd in used:
                self.drain(fd)
            if self.uevents.fileno() in ready and self.devices_changed():
                self.scan()
                return True
            if used:
                return True

    def pressed(self) -> bool:
        return any(touch.pressed() for touch in self.touches.values())

    def grab(self) -> bool:
        """False if the panel must stay lit: it is in use, or nothing could wake it."""
        if self.pressed() or not (self.touches or self.has_keyboard):
            return False
        try:
            for touch in self.touches.values():
                touch.grab()
        except OSError as error:
            print(f"staying lit, since a program keeps the touches to itself: {error.strerror}",
                  flush=True)
            self.release()
            return False
        # The programs have seen this finger come, so they must see it go.
        if pressed := self.pressed():
            self.release()
        return not pressed

    def release(self) -> None:
        for touch in self.touches.values():
            touch.release()

    def await_lift(self) -> None:
        """Keys do not count, or a typist would keep touch from working."""
        while self.touches:
            pressed = self.pressed()
            ready = select.select(self.touches, [], [], None if pressed else BOUNCE_SECONDS)[0]
            if not ready:
                return
            if pressed:
                time.sleep(WAKING_PAUSE)
            for fd in ready:
                self.drain(fd)


def rest(inputs: Inputs, stages: list[tuple[float, str]]) -> None:
    """From one activity to the next."""
    passed = 0.0
    for seconds, stage in stages:
        if inputs.wait(seconds - passed):
            return
        passed = seconds
        if not state() and not inputs.grab():
            return
        darken(stage, inputs.displays)
        if not state():
            inputs.release()
    inputs.wait(None)


def run(args: Namespace) -> int:
    stages = [(seconds, stage) for seconds, stage
              in ((args.dim_after, "dim"), (args.off_after, "off")) if seconds]
    services.exit_on_signals()
    inputs = Inputs()
    try:
        while True:
            if state():
                wake()
                inputs.await_lift()
                inputs.release()
            time.sleep(LIT_PAUSE)
            rest(inputs, stages)
    finally:
        wake()
        inputs.release()
