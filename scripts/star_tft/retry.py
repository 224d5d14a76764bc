# SPDX-License-Identifier: GPL-2.0-only
"""The retry service. The kernel never repeats a probe that found no chip, so this does."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from . import devices, read_text, services, write_text

# In seconds. A probe that finds no chip may itself take five.
INTERVAL, MIN_PAUSE = 3, 1
PRINTK = "/proc/sys/kernel/printk"
ERROR_LEVEL = 3  # the console shows only messages below its level


def console_level() -> int:
    return int(read_text(PRINTK).split()[0])


@contextmanager
def quiet_console() -> Iterator[None]:
    """A probe's errors would bury the login prompt. The log still gets them."""
    level = console_level()
    try:
        write_text(PRINTK, str(min(level, ERROR_LEVEL)))
        yield
    finally:
        if console_level() == ERROR_LEVEL:  # else the user has set it meanwhile
            write_text(PRINTK, str(level))


def probe(display: devices.Device) -> None:
    request = f"{os.path.dirname(os.path.dirname(display.path))}/drivers_probe"
    write_text(request, display.name)
    # An EVE chip that came in the midst of the probe has missed the tries with its crystal.
    if display.card() and display.stats().get("clock_source") == "internal":
        write_text(f"{display.path}/driver/unbind", display.name)
        write_text(request, display.name)


def run(_args: Namespace) -> int:
    """Ends when each panel has come up once, so that one which the user unbinds stays so."""
    services.exit_on_signals()
    missing = devices.displays()
    started = time.monotonic()
    while missing := [display for display in missing if not display.card()]:
        time.sleep(max(started + INTERVAL - time.monotonic(), MIN_PAUSE))
        started = time.monotonic()
        # A panel has no device until its bus's driver has loaded.
        missing = [display if display.path else
                   devices.Device(display.node, display.compatible, display.module)
                   for display in missing]
        for display in missing:
            if display.path and not display.bound():
                with quiet_console(), suppress(OSError):  # the log has the probe's reason
                    probe(display)
    return 0
