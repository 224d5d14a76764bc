# SPDX-License-Identifier: GPL-2.0-only
"""The star-tft command."""

import os

VERSION = "1.2.0"
# scripts/ in a checkout, share/star-tft once installed
HOME = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


class Error(Exception):
    """A problem for the user to put right; the text says how."""


def read_bytes(path: str) -> bytes:
    """A file's content; empty if it is missing or may not be read."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return b""


def read_text(path: str) -> str:
    return read_bytes(path).decode(errors="replace").strip("\0\n")


def entries(folder: str, prefix: str = "") -> list[str]:
    """The paths in a folder whose names start with the prefix."""
    try:
        return [f"{folder}/{name}" for name in sorted(os.listdir(folder))
                if name.startswith(prefix)]
    except OSError:
        return []


def write_text(path: str, text: str) -> None:
    """For the kernel's files, and others that need not outlive a power cut."""
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)
