#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""boot.py IMAGE FOLDER: boot that kernel on FOLDER's board and initramfs, once a module."""

import subprocess
import sys
from pathlib import Path

from machine import KERNEL_MB, KERNEL_TROUBLE, merge_overlays, qemu_machine

PANELS = ("raystar-rff500f", "winstar-wf50f", "raystar-rff500q", "winstar-wf57m")


def boot(image: str, folder: Path, panel: str) -> str:
    return subprocess.run(
        ["timeout", "--foreground", "1800", *qemu_machine("", KERNEL_MB), "-no-reboot",
         "-icount", "shift=0,sleep=off", "-serial", "stdio", "-kernel", image,
         "-append", f"console=ttyAMA0 panic=-1 kunit.enable=0 panel={panel}",
         "-dtb", merge_overlays(folder, [panel], folder), "-initrd", folder / "initramfs.cpio"],
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        errors="replace").stdout


def main(image: str, folder: Path) -> None:
    print(f"KTAP version 1\n1..{len(PANELS)}")
    for number, panel in enumerate(PANELS, 1):
        console = boot(image, folder, panel)
        (folder / f"{panel}.log").write_text(console)
        works = "the panel works" in console and not KERNEL_TROUBLE.search(console)
        for line in [] if works else console.splitlines()[-30:]:
            print(f"# {line}")
        print(f"{'ok' if works else 'not ok'} {number} {panel} shows a picture and takes touches",
              flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
