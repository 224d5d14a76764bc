# SPDX-License-Identifier: GPL-2.0-only
"""Finds a root file system that forgets every change, as raspi-config's overlay makes it."""

from __future__ import annotations

import re

from . import Error, read_text
from .boot import Boot
from .system import System

# raspi-config wrote boot=overlay before bookworm.
WORD = r"""(?<![^\s\ufeff])(overlayroot=["']?[^\s"']+["']?|boot=overlay(?!\S))"""
REMEDY = ("Switch that off ('sudo raspi-config nonint disable_overlayfs'), reboot, make the "
          "change, and switch it on again")


def setting(system: System) -> str:
    """The word that asks for it and the file that has the word; else empty."""
    try:
        boot = Boot(system.root, None)
        boot.unlock()
        paths = [f"{boot.folder}/{name}" for name in boot.cmdline_names()]
    except (Error, OSError):
        paths = []
    paths += [system.at(path) for path in (
        "/proc/cmdline", "/etc/overlayroot.local.conf", "/etc/overlayroot.conf")]
    for path in paths:
        for word in re.findall(WORD, re.sub(r"(?m)^\s*#.*", "", read_text(path)))[-1:]:
            if "disabled" not in word:
                return f"{path} has {word!a}"
            if not is_active(system):
                return ""
    return ""


def is_active(system: System) -> bool:
    """Not so in overlayroot-chroot, on a card that is only mounted, or before the reboot."""
    mounts = re.findall(r"(?m)^\S+ / (\S+)", read_text(system.at("/proc/mounts")))
    return mounts[-1:] in (["overlay"], ["aufs"])


def warning(system: System) -> str:
    if not (cause := setting(system)):
        return ""
    if is_active(system):
        return f"{cause}, so the next boot forgets all changes but the boot partition's. {REMEDY}"
    return (f"{cause}, so the system forgets at each boot what was changed while it ran. A change "
            "lasts only if it is made without that overlay, as now")


def check(system: System) -> None:
    """Before writing what is meant for the next boot."""
    text = warning(system)
    if text and is_active(system):
        raise Error(text)
    if text:
        print(f"Warning: {text}.")
