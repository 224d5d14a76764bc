# SPDX-License-Identifier: GPL-2.0-only
"""Stages a root file system with a user and a desktop, and runs star-tft on it with mishaps."""

import builtins
import errno
import itertools
import os
import shutil
import signal
import sys
import traceback
from pathlib import Path

from staging import STOCK, stage_config
from star_tft import cli, setup, use  # noqa: F401 (imported once, and not in each child)

UNITS = Path("etc/systemd/system")
UNIT, TARGET = UNITS / "star-tft-kiosk.service", UNITS / "default.target"
RC = Path("home/pi/.config/labwc/rc.xml")
RECORD, SAVED = Path("var/lib/star-tft/undo.json"), Path("var/lib/star-tft/saved")
OWN_RC = b'<?xml version="1.0"?>\n<labwc_config>\n  <core/>\n</labwc_config>\n'
UID, GID = (os.getuid(), os.getgid()) if os.getuid() else (1000, 1000)
# Besides open(), the calls that change a file system
STEPS = "fsync replace symlink unlink mkdir rmdir chmod pwrite ftruncate".split()
KILLED = -signal.SIGKILL


def put(path, data=b""):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(data)
    for item in [Path("home/pi"), *Path("home/pi").rglob("*")]:
        os.chown(item, UID, GID, follow_symlinks=False)


def stage_root(config=STOCK, model="", more=None):
    for folder in Path().iterdir():
        shutil.rmtree(folder)
    os.chmod(".", 0o755)
    stage_config(config, model, {"etc/passwd": f"pi:x:{UID}:{GID}::/home/pi:/bin/sh\n".encode(),
                                 **(more or {})})
    for folder in ("home/pi", "var/lib", UNITS):
        Path(folder).mkdir(parents=True, exist_ok=True)
    for path in ("usr/bin/app", "usr/bin/cage", "usr/bin/labwc", "usr/bin/star-tft",
                 "usr/bin/dbus-daemon",
                 "lib/aarch64-linux-gnu/security/pam_systemd.so"):
        put(path)
    (UNITS / "display-manager.service").symlink_to("/lib/systemd/system/lightdm.service")
    TARGET.symlink_to("/lib/systemd/system/graphical.target")


def files():
    """The content of each file, and the target of each link."""
    paths = [os.path.join(folder, name)[2:] for folder, _, names in os.walk(".") for name in names]
    return {path: os.readlink(path) if os.path.islink(path) else Path(path).read_bytes()
            for path in paths}


def kill_at(wanted):
    def mishap(step, _name, _arguments):
        if step == wanted:
            os.kill(os.getpid(), signal.SIGKILL)
    return mishap


def fail_at(first, count=1, code=errno.EIO):
    def mishap(step, _name, _arguments):
        if first <= step < first + count:
            raise OSError(code, os.strerror(code))
    return mishap


def fail_in(folder, code):
    """Nothing in that folder can be written."""
    def mishap(_step, name, arguments):
        path = arguments[1 if name == "symlink" else 0]
        path = os.readlink(f"/proc/self/fd/{path}") if isinstance(path, int) else path
        if f"/{folder}/" in os.path.abspath(path):
            raise OSError(code, os.strerror(code))
    return mishap


def start(*words, mishap=None):
    """Forks, which is far quicker than a new Python. The mishap is called before each step."""
    def watch(name, call):
        def step(*arguments, **options):
            if mishap:
                mishap(next(steps), name, arguments)
            return None if name == "fsync" else call(*arguments, **options)
        setattr(os, name, step)

    def open_file(path, mode="r", *arguments, call=open, **options):
        if mishap and mode[:2] not in ("r", "rb"):
            mishap(next(steps), "open", [path])
        file = call(path, mode, *arguments, **options)
        if mishap and mode[0] != "r":
            mishap(next(steps), "write", [path])
        return file

    reader, writer = os.pipe()
    if child := os.fork():
        os.close(writer)
        return child, open(reader, errors="replace")
    status, steps = 99, itertools.count()
    try:
        sys.stdout = sys.stderr = open(writer, "w", buffering=1)
        sys.argv = ["star-tft", "--root", ".", *words]
        for name in STEPS:
            watch(name, getattr(os, name))
        builtins.open = open_file
        status = cli.main()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def finish(child, stream):
    with stream:
        output = stream.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, 1, KILLED), output
    return status, output


def attempt(*words, mishap=None):
    return finish(*start(*words, mishap=mishap))


def command(*words, status=0, mishap=None):
    got, output = attempt(*words, mishap=mishap)
    assert got == status, f"{words} ended with {got}: {output}"
    return output
