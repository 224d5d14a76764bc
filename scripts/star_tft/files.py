# SPDX-License-Identifier: GPL-2.0-only
"""Changes files so that a kill or a failed write leaves each one whole, and says what failed."""

from __future__ import annotations

import errno
import fcntl
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from . import Error, read_bytes

NEW = ".star-tft.new"  # ends the name of a file until it is complete
LOCKS: dict[tuple[int, int], int] = {}  # one for each folder, so that no run waits for itself


class WriteError(Error):
    """Whoever has changed anything before the failure corrects the outcome."""

    def __init__(self, error: OSError, path: str) -> None:
        super().__init__()
        self.problem = f"cannot write {path}: {error.strerror}"
        self.outcome = "Nothing was changed"
        self.remedy = remedy(error, path)

    def __str__(self) -> str:
        return f"{self.problem}. {self.outcome}; {self.remedy}"


def remedy(error: OSError, path: str) -> str:
    folder = os.path.dirname(path)
    while not os.path.isdir(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    if isinstance(error, PermissionError):
        if os.getuid():
            return "run this with sudo"
        if os.geteuid():  # root, acting as the user whose file this is
            return f"give the folder to its user: sudo chown -R {os.geteuid()}: {folder}"
        return f"see whether 'lsattr -a {folder}' shows it as immutable"
    if error.errno == errno.EROFS:
        while not os.path.ismount(folder) and folder:
            folder = os.path.dirname(folder)
        return f"make it writable first: sudo mount -o remount,rw {folder}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"free some space in {folder}"
    return "check the card"


def lock(folder: str) -> int:
    """Waits for any other run that works there. The lock lasts until unlock(), or the exit."""
    status = os.stat(folder)
    key = status.st_dev, status.st_ino
    if key not in LOCKS:
        LOCKS[key] = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(LOCKS[key], fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print(f"star-tft: waiting for another run to finish with {folder}", file=sys.stderr)
        fcntl.flock(LOCKS[key], fcntl.LOCK_EX)
    return LOCKS[key]


def unlock(held: int) -> None:
    fcntl.flock(held, fcntl.LOCK_UN)


def sync_folder(path: str) -> None:
    folder = os.open(os.path.dirname(path), os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def remove(paths: list[str]) -> None:
    for path in paths:
        if os.path.isfile(path) or os.path.islink(path):
            os.unlink(path)


def tidy(paths: list[str]) -> None:
    """Removes the unfinished files that a failed or killed run has left beside these."""
    for path in paths:
        with suppress(OSError):
            remove([path + NEW])


def write_beside(path: str, data: bytes) -> None:
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path + NEW, "xb") as file:
        if os.path.exists(path) and os.stat(path).st_mode != os.stat(path + NEW).st_mode:
            os.chmod(path + NEW, os.stat(path).st_mode)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def overwrite(path: str, data: bytes) -> None:
    """For a text file on a full partition. Empty lines fill whatever a kill leaves over."""
    with open(path, "r+b", buffering=0) as file:
        old = file.read()
        # Only growing can run out of space, so it comes before any text is touched.
        for at in range(len(old), len(data)):
            os.pwrite(file.fileno(), b"\n", at)
        if not old.startswith(data):
            os.pwrite(file.fileno(), data.ljust(len(old), b"\n"), 0)
        os.ftruncate(file.fileno(), len(data))
        os.fsync(file.fileno())


def replace(files: dict[str, bytes], vital: Sequence[str] = ()) -> bool:
    """Writes every file beside its place before any moves there. False if none differs.

    Where there is no room for that, only the vital files are written, in their places.
    """
    files = {os.path.realpath(path): data for path, data in files.items()}
    tidy(list(files))
    before = {path: read_bytes(path) for path in files}
    files = {path: data for path, data in files.items()
             if before[path] != data or not os.path.exists(path)}
    try:
        try:
            for path, data in files.items():
                write_beside(path, data)
            for path in files:
                os.replace(path + NEW, path)
                sync_folder(path)
        except OSError as error:
            tidy(list(files))
            if error.errno != errno.ENOSPC or not vital:
                raise
            for path in [real for name in vital if (real := os.path.realpath(name)) in files]:
                overwrite(path, files[path])
    except OSError as error:
        failure = WriteError(error, path)
        if changed := [other for other in files if read_bytes(other) != before[other]]:
            failure.outcome = f"Run this again, since it has changed {' and '.join(changed)}"
        raise failure from None
    return bool(files)


def link(path: str, target: str) -> None:
    os.makedirs(os.path.dirname(path), exist_ok=True)
    os.symlink(target, path + NEW)
    os.replace(path + NEW, path)
    sync_folder(path)
