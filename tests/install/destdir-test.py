#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Staging with DESTDIR, by a user who may write nowhere else."""

import os
import shutil
import subprocess
from pathlib import Path

from ktap import TOP, contains, equal, main
from staging import STOCK, firmware_reads

DEST = "an image's $root"
NOBODY = 65534 if os.getuid() == 0 else None


def files(folder):
    return {str(path.relative_to(folder)) for path in Path(folder).rglob("*") if not path.is_dir()}


def prepare():
    for name in ("drivers", "dts", "scripts"):
        shutil.copytree(TOP / name, f"src/{name}")
    for name in ("Makefile", "Kbuild", "dkms.conf"):
        shutil.copy(TOP / name, "src")
    for name in ("home", "tmp", "bin", DEST):
        os.mkdir(name)
    for tool in ("sudo", "apt-get", "dkms", "depmod", "systemctl", "udevadm", "update-initramfs"):
        Path("bin", tool).write_text(f'#!/bin/sh\ntouch "$HOME/{tool} ran"\nexit 1\n')
        Path("bin", tool).chmod(0o755)


def make(*arguments, status=0, path="/usr/bin:/bin"):
    here = Path.cwd()
    if NOBODY:
        subprocess.run(["chown", "-R", str(NOBODY), "."], check=True)
    before = files(".")
    result = subprocess.run(
        [shutil.which("make"), "-C", "src", f"DESTDIR={here / DEST}", *arguments], user=NOBODY,
        env={"PATH": f"{here}/bin:{path}", "HOME": f"{here}/home", "TMPDIR": f"{here}/tmp"},
        capture_output=True, text=True)
    assert result.returncode == status, result
    equal({name for name in files(".") ^ before if not name.startswith(DEST)}, set())
    return result.stdout + result.stderr


def test_files_are_staged_and_removed():
    prepare()
    make("install")
    staged = files(DEST)
    contains(staged, "usr/local/bin/star-tft", "usr/local/lib/udev/rules.d/70-star-tft.rules",
             "usr/local/share/star-tft/overlays/winstar-wf50f.dtbo")
    source, = Path(DEST, "usr/src").iterdir()
    contains(files(source), "dkms.conf", "Kbuild", "drivers/compat/external.mk")
    contains(subprocess.check_output([f"{DEST}/usr/local/bin/star-tft", "list"], text=True),
             "winstar-wf57m")
    make("install")
    equal(files(DEST), staged)
    make("uninstall")
    equal(files(DEST), set())


def test_a_recipe_passes_its_prefix_and_its_own_variables():
    prepare()
    make("install", "PREFIX=/usr", "KERNEL_SRC=/k", "O=/o", "KRUSTFLAGS=--a --b")
    contains(files(DEST), "usr/bin/star-tft", "usr/lib/udev/rules.d/70-star-tft.rules")


def test_a_panel_is_enabled_in_the_config_txt_there():
    prepare()
    config = Path(DEST, "boot/firmware/config.txt")
    (config.parent / "overlays").mkdir(parents=True)
    config.write_bytes(STOCK)
    make("install", "PANEL=wf50f", "rotate=90")
    contains(firmware_reads(config.read_bytes()), "winstar-wf50f,rotate=90")
    contains(files(DEST), "boot/firmware/overlays/winstar-wf50f.dtbo")
    make("uninstall")
    equal(config.read_bytes(), STOCK)


def test_without_a_config_txt_it_says_that_no_panel_is_enabled():
    prepare()
    contains(make("install", "PANEL=wf50f"), "no panel was enabled")
    contains(files(DEST), "usr/local/bin/star-tft")


def test_refusals_stage_nothing():
    prepare()
    contains(make("install", "PANEL=wf50f", "rotate=45", status=2), "0, 90, 180, 270")
    contains(make("install", "USE=console", status=2), "on the target")
    for prefix in ("usr", "/../home"):
        contains(make("install", f"PREFIX={prefix}", status=2), "PREFIX is a path from the root")
    for tool in ("sh", "sed", "realpath", "uname", "nproc", "cpp"):
        os.symlink(shutil.which(tool), f"bin/{tool}")
    contains(make("install", status=2, path="/none"), "dtc is missing")
    equal(files(DEST), set())


main(globals())
