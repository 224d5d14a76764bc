# SPDX-License-Identifier: GPL-2.0-only
"""Stages a Raspberry Pi's files in the current folder, and runs star-tft on them."""

import shutil
import subprocess
import sys
from pathlib import Path

from ktap import TOP, equal

COMMAND = [sys.executable, TOP / "scripts/star-tft"]
CONFIG = Path("boot/firmware/config.txt")
CMDLINE = Path("boot/firmware/cmdline.txt")
STOCK = b"# Caf\xc3\xa9 \xc2\x85\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n[cm4]\notg_mode=1\n"
PI4, PI5 = "Raspberry Pi 4 Model B Rev 1.4", "Raspberry Pi 5 Model B Rev 1.0"
# As version 1.0.0 writes them
BEGIN = b'# BEGIN star-tft: "star-tft enable" writes this block, "star-tft disable" removes it\n'
END = b"# END star-tft\n"


def block(*lines):
    return BEGIN + "".join(f"{line}\n" for line in lines).encode() + END


def stage(files):
    for folder in ("boot", "etc", "sys"):
        shutil.rmtree(folder, ignore_errors=True)
    for path, data in files.items():
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(data)


def stage_config(data=STOCK, model="", more=None):
    stage({CONFIG: data, "boot/firmware/overlays/README": b"",
           "sys/firmware/devicetree/base/model": model.encode() + b"\0", **(more or {})})


def snapshot():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def run(*arguments, status=0):
    result = subprocess.run([*COMMAND, "--root", ".", *arguments], capture_output=True, text=True)
    assert result.returncode == status and "Traceback" not in result.stderr, result
    return result.stdout + result.stderr


def refused(*arguments):
    before = snapshot()
    message = run(*arguments, status=1)
    equal(snapshot(), before)
    return message


def firmware_reads(data, board="pi4"):
    """The overlays, each with its parameters, that a board would load."""
    overlays, active = [[""]], True
    for line in data.removeprefix(b"\xef\xbb\xbf").split(b"\n"):
        text = line.decode("latin-1").strip()[:98]
        if text.startswith("["):
            active = text == "[all]" or (active and text == f"[{board}]")
        elif active and text.startswith("dtoverlay="):
            overlays.append(text[10:].split(","))
        elif active and text.startswith("dtparam="):
            overlays[-1] += text[8:].split(",")
    return [",".join(overlay) for overlay in overlays if overlay[0]]
