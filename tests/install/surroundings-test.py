#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What else on a system gets in the way: touch matrices, another session, a forgetful root."""

import os
import shutil
import subprocess
from pathlib import Path

from ktap import TOP, contains, equal, main
from rootfs import RC, UNITS, command, files, put, stage_root
from staging import CMDLINE, COMMAND
from star_tft import matrices, session
from star_tft.system import System

DESKTOP, KIOSK = (["use", "--user", "pi", *words.split()] for words in ("desktop", "kiosk app"))
TURN = "-1 0 1 0 -1 1"
SET = f'ENV{{LIBINPUT_CALIBRATION_MATRIX}}="{TURN}"'
RULES, XORG = "etc/udev/rules.d/98-old.rules", "etc/X11/xorg.conf.d/99-old.conf"
HWDB, LIGHTDM = "etc/udev/hwdb.d/61-old.hwdb", "etc/lightdm/lightdm.conf"


def section(match, option="CalibrationMatrix"):
    return f'Section "InputClass"\n {match}\n Option "{option}" "{TURN} 0 0 1"\nEndSection\n'


def device(category):
    return (f"<a><libinput><device{category}><calibrationMatrix>{TURN}</calibrationMatrix>"
            "</device></libinput></a>")


def doctor():
    return subprocess.run(["unshare", "--map-root-user", *COMMAND, "--root", ".", "doctor"][
        0 if os.getuid() else 2:], capture_output=True, text=True).stdout


def test_matrices_that_apply_and_that_do_not():
    stage_root()
    for path, text, applies in (
            (RULES, f'ENV{{ID_INPUT_TOUCHSCREEN}}=="1", {SET}', True),
            (RULES, f'ATTRS{{name}}=="Goodix*|*touchscreen", \\\n  {SET}', True),
            ("usr/lib/udev/rules.d/9.rules", f'KERNEL=="event*", {SET.replace("=", ":=")}', True),
            (RULES, f"  # {SET}", False), (f"{RULES}.bak", SET, False),
            (RULES, SET.replace(TURN, "1.0 0 0 0 1 0"), False),
            (RULES, f'ATTRS{{name}}=="ADS7846 Touchscreen", {SET}', False),
            (RULES, f'ATTRS{{idVendor}}=="0eef", {SET}', False),
            (RULES, f'ATTRS{{name}}!="x", GOTO="end"\n{SET}\nLABEL="end"', False),
            (RULES, f'ATTRS{{name}}!="x", GOTO="end"\nLABEL="end"\n{SET}', True),
            (HWDB, f"evdev:name:*touchscreen:* \n LIBINPUT_CALIBRATION_MATRIX={TURN}", True),
            (HWDB, f"evdev:name:Goodix*\n LIBINPUT_CALIBRATION_MATRIX={TURN}", False),
            (XORG, section('MatchIsTouchscreen "on"'), True),
            (XORG, section('MatchIsTouchscreen "on"', "TransformationMatrix"), True),
            (XORG, section('MatchProduct "ADS7846"'), False),
            (XORG, section('MatchProduct "star-tft"', "TransformationMatrix"), False),
            (RC, device(' category="touch"'), True), ("etc/xdg/labwc/rc.xml", device(""), True),
            (RC, device(' category="ft5x06 (79)"'), False), (RC, f"<!-- {device('')} -->", False),
            ("home/pi/.xsessionrc",
             f"xinput set-prop 6 'Coordinate Transformation Matrix' {TURN} 0 0 1", True),
            ("home/pi/.config/autostart/a.desktop",
             f'Exec=xinput set-prop "Goodix" "libinput Calibration Matrix" {TURN} 0 0 1', False)):
        for newline in ("\n", "\r\n"):
            put(path, f"{text}\n".replace("\n", newline).encode())
            found = [warning.split()[0] for warning in matrices.warnings(System("."), "pi")]
            equal((text, found), (text, [os.path.realpath(path)] * applies))
        os.unlink(path)


def test_use_and_doctor_name_a_matrix():
    stage_root(more={RULES: SET.encode()})
    for output in (command(*DESKTOP), command(*KIOSK), doctor()):
        contains(output, f"{RULES} has a touch matrix")


def test_which_session_counts():
    seat, account = "[Seat:*]\n", "var/lib/AccountsService/users/pi"
    for texts, other in (
            ({}, ""), ({LIGHTDM: f"{seat}#user-session=rpd-x\nuser-session=rpd-labwc"}, ""),
            ({LIGHTDM: f"{seat}user-session = LXDE-pi-wayfire\r\n"}, "LXDE-pi-wayfire"),
            ({LIGHTDM: f"{seat}user-session=labwc\nautologin-user=pi\nautologin-session=x"}, "x"),
            ({LIGHTDM: f"{seat}user-session=labwc\nautologin-session=x"}, ""),
            ({f"{LIGHTDM}.d/9.conf": f"{seat}user-session=x"}, "x"),
            ({f"{LIGHTDM}.d/9.conf": f"{seat}user-session=x",
              LIGHTDM: f"{seat}user-session=labwc"}, ""),
            ({LIGHTDM: f"{seat}user-session=labwc", account: "[User]\nXSession=x"}, "x"),
            ({LIGHTDM: f"{seat}user-session=own", "usr/bin/own": "#!/bin/sh\nexec labwc",
              "usr/share/wayland-sessions/own.desktop": "[Desktop Entry]\nExec=own -a"}, "")):
        stage_root(more={path: text.encode() for path, text in texts.items()})
        problem = session.problem(System("."), System(".").user("pi"))
        equal((texts, problem.partition("session '")[2].partition("'")[0]), (texts, other))


def test_use_and_doctor_name_another_session():
    stage_root(more={LIGHTDM: b"[Seat:*]\nuser-session=rpd-x\n"})
    for output in (command(*DESKTOP), doctor()):
        contains(output, "the session 'rpd-x'", LIGHTDM, "raspi-config")
    (UNITS / "display-manager.service").unlink()
    (UNITS / "display-manager.service").symlink_to("/lib/systemd/system/gdm3.service")
    assert "rpd-x" not in command(*DESKTOP)


# A file, its text, and whether that asks for an overlay
SETTINGS = ((CMDLINE, "ro overlayroot=tmpfs quiet", True), ("proc/cmdline", "boot=overlay", True),
            ("etc/overlayroot.conf", 'overlayroot="tmpfs:recurse=0"', True),
            ("etc/overlayroot.conf", '# overlayroot=tmpfs\noverlayroot=""', False),
            (CMDLINE, "overlayroot=disabled", False))


def stage_setting(path, text, kind):
    stage_root(more={"proc/cmdline": b"quiet\n", path: f"{text}\n".encode(),
                     "proc/mounts": f"x / rootfs rw 0 0\nx / {kind} rw 0 0\n".encode()})


def test_use_on_a_root_that_forgets():
    for path, text, asks in SETTINGS:
        stage_setting(path, text, "ext4")
        equal(command(*KIOSK).startswith(f"Warning: {Path(path).resolve()} has"), asks)
        stage_setting(path, text, "overlay")
        before = files()
        equal("the next boot forgets" in command(*KIOSK, status=int(asks)), asks)
        equal(files() == before, asks)
    stage_setting(*SETTINGS[0][:2], "ext4")
    command(*KIOSK)
    put("proc/mounts", b"overlayroot / overlay rw 0 0\n")
    for output in (doctor(), command("use", "none")):
        contains(output, "the next boot forgets")


def test_make_install_on_a_root_that_forgets():
    """The installer's first step after this check is a stub that ends it."""
    for (path, text, asks), kind in ((row, kind) for row in SETTINGS
                                     for kind in ("overlay", "ext4")):
        stage_setting(path, text, kind)
        put("scripts/kernels.sh", b"echo went on; exit 1")
        for name in ("install.sh", "lib.sh", "files.sh"):
            shutil.copy(TOP / "scripts" / name, "scripts")
        shutil.copytree("/etc/alternatives", "etc/alternatives", symlinks=True)  # for awk
        output = subprocess.run(
            ["unshare", "--map-root-user", "--mount", "sh", "-ec",
             "for f in boot etc proc; do mount --bind $f /$f; done; sh scripts/install.sh install"],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
        stops = asks and kind == "overlay"
        equal((text, kind, "overlay" in output, "forgets" in output, "went on" in output),
              (text, kind, asks, stops, not stops))


main(globals())
