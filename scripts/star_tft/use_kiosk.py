# SPDX-License-Identifier: GPL-2.0-only
"""use kiosk: a systemd service that runs one program on the panel, under cage."""

from __future__ import annotations

import glob
import os

from . import Error
from .system import File, User
from .use_plan import Plan

NAME = "star-tft-kiosk"
# Unlike a name, a pattern is no error to systemctl if the service is not loaded.
PATTERN = f"{NAME}.*"
UNITS = "/etc/systemd/system"
UNIT_FILE = f"{UNITS}/{NAME}.service"

UNIT = r"""# Written by "star-tft use kiosk"; "star-tft use none" removes it.
# Make changes with "systemctl edit star-tft-kiosk".
[Unit]
Description=Kiosk on the star-tft panel
Documentation=man:star-tft(1)
Requires=dev-star\x2dtft-card.device
After=dev-star\x2dtft-card.device systemd-logind.service systemd-user-sessions.service
After=plymouth-quit-wait.service display-manager.service getty@tty1.service
Conflicts=display-manager.service getty@tty1.service
StartLimitIntervalSec=0

[Service]
# If cage 0.2 fails to start, it waits for any child, and PAM gives the main process
# one that stays. timeout, with no limit, is there only to be that process.
ExecStart=/usr/bin/timeout --foreground 0 /usr/bin/cage -s -- {command}
Restart=always
RestartSec=2
TimeoutStopSec=10
User={user}
WorkingDirectory=-~
Environment=WLR_DRM_DEVICES=/dev/star-tft/card WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1
# A session on the active terminal gives the user the card and the input devices.
PAMName=star-tft-kiosk
Environment=XDG_SESSION_TYPE=wayland
TTYPath=/dev/tty1
TTYReset=yes
TTYVHangup=yes
StandardInput=tty-fail
StandardOutput=journal
SyslogIdentifier=star-tft-kiosk

[Install]
WantedBy=multi-user.target
"""

PAM = """\
# Written by "star-tft use kiosk"; "star-tft use none" removes it.
auth required pam_unix.so
account required pam_unix.so
session required pam_unix.so
session required pam_systemd.so
"""


def quote(word: str) -> str:
    """One argument of ExecStart=, in which systemd finds no specifier, variable or separator."""
    escapes = {"\\": "\\\\", '"': '\\"', "%": "%%", "$": "$$"}

    def escape(char: str) -> str:
        if char.isprintable():
            return escapes.get(char, char)
        return "".join(f"\\x{byte:02x}" for byte in os.fsencode(char))

    return f'"{"".join(map(escape, word))}"'


def prepare(plan: Plan, user: User, command: list[str]) -> None:
    system = plan.system
    if not command or not command[0]:
        raise Error("name the program, as in: sudo star-tft use kiosk mpv --loop /home/pi/film.mp4")
    if not user.uid:
        raise Error("a kiosk does not run as root; name an ordinary user with --user")
    program, *arguments = command
    if "/" in program and system.running:
        program = os.path.abspath(program)
    hint = "; give its arguments as separate words" if " " in program else ""
    plan.require(system.has_program(program), f"there is no program {program!r} to run{hint}")
    plan.require(system.has_program("/usr/bin/cage"), "a kiosk needs cage: sudo apt install cage")
    plan.require(bool(glob.glob(glob.escape(system.at("/lib")) + "/*/security/pam_systemd.so")),
                 "a kiosk needs systemd's sessions: sudo apt install libpam-systemd")

    text = UNIT.format(command=" ".join(map(quote, [program, *arguments])),
                       user=user.name.replace("%", "%%"))
    plan.add(File(f"/etc/pam.d/{NAME}", PAM))
    plan.add(File(UNIT_FILE, os.fsencode(text).decode("latin-1")))
    plan.add(File(f"{UNITS}/multi-user.target.wants/{NAME}.service", UNIT_FILE, link=True))
