# SPDX-License-Identifier: GPL-2.0-only
"""The systemd services that "use" writes: their names, and how to stop one for a while."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from . import read_text

UNITS = "/etc/systemd/system"
KIOSK, TERMINAL, IDLE, RETRY = (f"star-tft-{name}.service"
                                for name in ("kiosk", "terminal", "idle", "retry"))


def systemctl(*arguments: str) -> str | None:
    """What it prints. None if it fails, or systemd is not running."""
    if not os.path.isdir("/run/systemd/system"):
        return None
    # It prints its own errors. Its warnings are of files that "use" is in the midst of changing.
    done = subprocess.run(["systemctl", *arguments], stdout=subprocess.PIPE, text=True, check=False,
                          env=os.environ | {"SYSTEMD_LOG_LEVEL": "err"})
    return None if done.returncode else done.stdout.strip()


def is_running(unit: str) -> bool:
    """Also while it waits to be restarted. "show" fails if the unit's command is not UTF-8."""
    return bool(systemctl("list-units", "--no-legend", "--state=active,activating", unit))


def descends_from(unit: str) -> bool:
    """Whether that service's main process has started this one."""
    main = systemctl("show", "--value", "--property=MainPID", unit) or "0"
    process = str(os.getpid())
    while process not in ("0", main):
        process = (read_text(f"/proc/{process}/stat").rpartition(")")[2] or "? 0").split()[1]
    return process != "0"


def exit_on_signals() -> None:
    """So that "finally" clauses run."""
    for number in (signal.SIGHUP, signal.SIGPIPE, signal.SIGTERM):
        signal.signal(number, lambda number, _frame: sys.exit(128 + number))


@contextmanager
def paused(*units: str) -> Iterator[None]:
    """Stops those of the units that run, and starts them again however this process ends."""
    running = [unit for unit in units if is_running(unit)]
    if not running:
        yield
        return
    exit_on_signals()
    try:
        systemctl("stop", *running)
        yield
    finally:
        systemctl("--no-block", "start", *running)
