# SPDX-License-Identifier: GPL-2.0-only
"""Compares the drivers that are loaded with those that are installed."""

from __future__ import annotations

import os

from . import entries, read_bytes, read_text


def installed(folder: str) -> dict[str, str]:
    """The file that modprobe would load for each of our modules."""
    paths = [line.partition(":")[0] for line in read_text(f"{folder}/modules.dep").splitlines()]
    names = {os.path.basename(path).partition(".ko")[0].replace("-", "_"): path for path in paths}
    return {name: os.path.join(folder, path) for name, path in names.items()
            if name.startswith("star_tft")}


def unpack(path: str) -> bytes:
    """Empty if it cannot be read."""
    program = {".xz": "xz", ".gz": "gzip", ".zst": "zstd"}.get(os.path.splitext(path)[1])
    if not program:
        return read_bytes(path)
    import subprocess  # slow to import

    try:
        return subprocess.run([program, "-dc", path], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return b""


def fingerprints(module: str) -> list[bytes]:
    """Bytes that the loaded module's file must contain.

    Raspberry Pi's kernel gives every module a srcversion, a hash of its sources.
    The build id also covers headers in other folders, and kernels without one.
    """
    source = read_bytes(f"{module}/srcversion").strip()
    build = read_bytes(f"{module}/notes/.note.gnu.build-id")
    return [mark for mark in (source and b"srcversion=" + source + b"\0", build) if mark]


def outdated(loaded: str, folder: str) -> list[str]:
    """The loaded modules whose installed file is another build."""
    files, found = installed(folder), []
    for module in entries(loaded, "star_tft"):
        name = os.path.basename(module)
        data = unpack(files[name]) if name in files else b""
        if data and any(mark not in data for mark in fingerprints(module)):
            found.append(name.replace("_", "-"))
    return found
