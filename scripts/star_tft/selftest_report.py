# SPDX-License-Identifier: GPL-2.0-only
"""selftest's verdict and its report, which is meant to be sent to strangers."""

from __future__ import annotations

import io
import itertools
import os
import re
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from typing import TextIO

from . import devices, doctor, read_text
from .devices import Device
from .selftest_facts import FACTS, judge
from .selftest_session import Findings

NAME = "star-tft-report"
PRIVATE = (
    r"(?i)\b([0-9a-f]{2}[:-]){5}[0-9a-f]{2}\b",  # a MAC address
    r"(?<![\w.])(\d{1,3}\.){3}\d{1,3}(?!\w|\.\d)",
    r"(?i)(?<![\w:])(([0-9a-f]{1,4}:){7}[0-9a-f]{1,4}|[0-9a-f:]*::[0-9a-f:]*[0-9a-f])(?![\w:])",
    r"[\w.+-]+@[\w-]+(\.[\w-]+)+|\b\w+://\S+",
    r"(?<=/home/)[^/\s]+|(?<=/media/)[^/\s]+",
    r"(?i)(?<=\[)0x[0-9a-f]{8}(?=\])",  # config.txt's filter for a serial number
)


def identifiers() -> list[str]:
    host, serial = os.uname().nodename, read_text(f"{devices.TREE}/serial-number")
    return [host, host.partition(".")[0], serial, serial[-8:], read_text("/etc/machine-id")]


def scrub(text: str) -> str:
    """For what others wrote: the kernel's log, config.txt, the system's name."""
    words = [rf"(?<![^\W_]){re.escape(word)}(?![^\W_])" for word in identifiers() if word]
    for pattern in (*PRIVATE, *words):
        text = re.sub(pattern, "[removed]", text)
    return text


def printed(function: Callable[[], None]) -> str:
    with redirect_stdout(io.StringIO()) as output:
        function()
    return output.getvalue()


def create(path: str | None) -> TextIO:
    """The default name never replaces a file, and the file belongs to whoever ran sudo."""
    if path and os.path.exists(path):
        return open(path, "w", encoding="utf-8")
    names = (f"{NAME}{f'-{number}' * (number > 1)}.txt" for number in itertools.count(1))
    file = open(path or next(name for name in names if not os.path.lexists(name)), "x",
                encoding="utf-8")
    with suppress(KeyError, ValueError, OSError):  # no sudo, or a file system without owners
        os.fchown(file.fileno(), int(os.environ["SUDO_UID"]), int(os.environ["SUDO_GID"]))
    return file


def verdict(found: Findings) -> str:
    if failed := list(dict.fromkeys(one.step for one in found.results if one.verdict == "FAIL")):
        return f"FAIL ({', '.join(failed)})"
    return "PASS" if found.complete else "INCOMPLETE"


def print_facts(found: Findings, display: Device, touch: Device) -> None:
    groups = [(display.module.removeprefix("star-tft-"), display)]
    if touch is not display:
        groups.append(("touch", touch))
    elif groups[0][0] == "eve" and display.touchscreen()[0]:
        groups.append(("resistive", display))
    for group, device in groups:
        degraded, stats = device.degraded(), device.stats()
        for fact in FACTS[group]:
            state, evidence = judge(fact, found.verdicts, degraded, stats)
            print(f"{state:8}{fact.title}" + (f" ({evidence})" if evidence else ""))


def compose(found: Findings, checked: str, panel: list[Device]) -> str:
    """checked is what doctor's checks printed. panel is the display and its touch device."""
    def print_results() -> None:
        for result in found.results:
            result.print()

    def section(title: str, text: str) -> str:
        return f"\n== {title}\n{text.strip(chr(10))}\n" if text.strip() else ""

    def table(rows: dict[str, str]) -> str:
        return "\n".join(f"{name + ':':34}{value}" for name, value in rows.items())

    found_devices = list(dict.fromkeys(panel))
    versions = {f"Firmware of {device.compatible}": version for device in found_devices
                if device.path and (version := read_text(f"{device.path}/firmware_version"))}
    return "".join((
        f"star-tft selftest, report format 1\nVerdict: {verdict(found)}\n",
        section("System", scrub(checked)),
        section("Results", printed(print_results)),
        section("Measured", table(found.figures | versions)),
        section("Answers", "\n".join(found.answers)),
        section("Assumptions", printed(lambda: print_facts(found, *panel)) if panel else ""),
        section("Drivers", scrub(printed(lambda: doctor.print_details(found_devices))))))
