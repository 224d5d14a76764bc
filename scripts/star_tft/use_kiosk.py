# SPDX-License-Identifier: GPL-2.0-only
"""use kiosk: systemd services that run one program on the panel, under cage or by itself."""

from __future__ import annotations

import glob
import os
from contextlib import AbstractContextManager

from . import Error, read_text, services
from .services import IDLE, KIOSK, TERMINAL, UNITS
from .system import File, System, User
from .terminal import CARD, FRAMEBUFFER, LOGIN, TAKEN
from .use_plan import Plan
from .use_services import SIGNED, add_unit

NAME = "star-tft-kiosk"
CARD_UNIT = r"dev-star\x2dtft-card.device"
# In a session, the program's output is not the unit's; systemd's and PAM's complaints are.
JOURNAL = f"journalctl -b SYSLOG_IDENTIFIER={NAME} + UNIT={KIOSK} + _SYSTEMD_UNIT={KIOSK}"

# Neither unit waits for the panel, which would hold up the boot and the login on HDMI.
WITH_PANEL = f"""\
Documentation=man:star-tft(1)
ConditionPathExists={CARD}
# A panel that comes up in rescue mode starts nothing.
Requisite=systemd-user-sessions.service
After=systemd-user-sessions.service"""

TERMINAL_UNIT = f"""\
[Unit]
Description=The first console and the star-tft panel, kept for the kiosk
{WITH_PANEL}
Before=plymouth-quit.service {LOGIN}
StopWhenUnneeded=yes

[Service]
Type=oneshot
RemainAfterExit=yes
RuntimeDirectory={os.path.basename(TAKEN)}
ExecStart=star-tft service take-terminal
ExecStopPost=star-tft service leave-terminal
TimeoutSec=30
"""

UNIT = f"""\
# Make changes with "systemctl edit star-tft-kiosk".
[Unit]
Description=Kiosk on the star-tft panel
{WITH_PANEL}
Wants={TERMINAL}{{idle}}
After={TERMINAL} systemd-logind.service display-manager.service
Conflicts=display-manager.service
StartLimitIntervalSec=0

[Service]
{{start}}
Restart=always
RestartSec=2
TimeoutStopSec=10
User={{user}}
WorkingDirectory=-~
{{access}}
TTYPath=/dev/tty1
TTYVHangup=yes
StandardInput=tty-fail
StandardOutput=journal
SyslogIdentifier={NAME}

[Install]
WantedBy=multi-user.target {CARD_UNIT}
"""

UNDER_CAGE = f"""\
# If cage 0.2 fails to start, it waits for any child, and PAM gives the main process
# one that stays. timeout, with no limit, is there only to be that process.
ExecStart=/usr/bin/timeout --foreground 0 /usr/bin/cage -s -- {{command}}
Environment=WLR_DRM_DEVICES={CARD} WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1
Environment=XDG_SESSION_TYPE=wayland"""

DIRECT = """\
ExecStart={command}
Environment=SDL_KMSDRM_DEVICE_INDEX=0"""

BY_SESSION = f"""\
# A session on the active terminal gives the user the card and the input devices.
PAMName={NAME}"""

BY_GROUPS = f"""\
# There is no session, so the program opens the card and the input devices itself.
SupplementaryGroups={{groups}}
# Many open the first card or framebuffer, which may be HDMI's, and libseat follows no link.
BindPaths=-{CARD}:/dev/dri/card0 -{FRAMEBUFFER}:/dev/fb0
Environment=LIBSEAT_BACKEND=noop WLR_DRM_DEVICES=/dev/dri/card0
RuntimeDirectory={NAME}
RuntimeDirectoryMode=0700
Environment=XDG_RUNTIME_DIR=/run/{NAME}"""

PAM = """\
auth required pam_unix.so
account required pam_unix.so
session required pam_unix.so
session required pam_systemd.so
"""

RESTART = 'TEST=="/run/systemd/system", \\\n  RUN+="/bin/systemctl --no-block try-restart'
RULES = f"""\
# A remote control, such as HDMI-CEC's, passes for a pointer and puts an arrow on the
# picture. Its keys still work.
SUBSYSTEM=="input", SUBSYSTEMS=="rc", GOTO="star_tft_remote"
SUBSYSTEM=="input", ATTRS{{id/bustype}}=="001e", GOTO="star_tft_remote"
SUBSYSTEM=="input", ATTRS{{name}}=="vc4-hdmi*", GOTO="star_tft_remote"
GOTO="star_tft_panel"
LABEL="star_tft_remote"
ENV{{ID_INPUT_MOUSE}}="", ENV{{ID_INPUT_POINTINGSTICK}}=""
LABEL="star_tft_panel"

# Without the panel, the restart ends at the units' condition, and the login comes back.
ACTION=="remove", ENV{{DEVLINKS}}=="*{CARD}*", {RESTART} {KIOSK} {TERMINAL}"
"""
TOUCH_RULE = f"""
# Some programs look for the touch device only as they start.
ACTION=="add", SYMLINK=="star-tft/touch", {RESTART} {KIOSK}"
"""


def paused() -> AbstractContextManager[None]:
    """Frees the panel and its touches. Close the card before the end, for the kiosk to get it."""
    return services.paused(KIOSK, TERMINAL, IDLE)


def quote(word: str) -> str:
    """One argument of ExecStart=, in which systemd finds no specifier, variable or separator."""
    escapes = {"\\": "\\\\", '"': '\\"', "%": "%%", "$": "$$"}

    def escape(char: str) -> str:
        if char.isprintable():
            return escapes.get(char, char)
        return "".join(f"\\x{byte:02x}" for byte in os.fsencode(char))

    return f'"{"".join(map(escape, word))}"'


def is_masked(system: System, unit: str) -> bool:
    paths = [system.at(f"{folder}/{unit}")
             for folder in (UNITS, "/run/systemd/system", "/lib/systemd/system")]
    return any(os.readlink(path) == "/dev/null" if os.path.islink(path) else
               os.path.isfile(path) and not os.path.getsize(path) for path in paths)


def has_sessions(system: System) -> bool:
    """DietPi, for one, masks logind and leaves out D-Bus."""
    return (bool(glob.glob(glob.escape(system.at("/lib")) + "/*/security/pam_systemd.so"))
            and (system.has_program("dbus-daemon") or system.has_program("dbus-broker"))
            and not any(is_masked(system, unit) for unit
                        in ("systemd-logind.service", "dbus.service", "dbus.socket")))


def device_groups(system: System) -> str:
    """systemd refuses a group that does not exist."""
    has_render = "\nrender:" in "\n" + read_text(system.at("/etc/group"))
    return "video input render" if has_render else "video input"


def prepare(plan: Plan, user: User, command: list[str], direct: bool, idle: bool) -> None:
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
    plan.require(direct or system.has_program("/usr/bin/cage"),
                 "a kiosk needs cage: sudo apt install cage. A program that draws on /dev/fb or "
                 "through DRM needs --direct instead")

    if direct or not has_sessions(system):
        access = BY_GROUPS.format(groups=device_groups(system))
    else:
        access = BY_SESSION
        plan.add(File(f"/etc/pam.d/{NAME}", SIGNED + PAM))
    if direct:
        # env comes first, since systemd reads marks such as "+", for root, from the first word.
        if "=" in program:
            raise Error(f"with --direct, the program's name may not hold '=': {program!r}. For a "
                        "variable, write: env NAME=value app")
        start = DIRECT.format(command=" ".join(
            ["/usr/bin/env --", *map(quote, [program, *arguments])]))
    else:
        start = UNDER_CAGE.format(command=" ".join(map(quote, [program, *arguments])))

    plan.add(File(f"/etc/udev/rules.d/71-{NAME}.rules",
                  SIGNED + RULES + (TOUCH_RULE if direct else "")))
    plan.add(File(f"{UNITS}/{LOGIN}.d/{NAME}.conf",
                  f"{SIGNED}[Unit]\nConditionPathExists=!{TAKEN}\n"))
    add_unit(plan, TERMINAL, TERMINAL_UNIT)
    add_unit(plan, KIOSK, UNIT.format(idle=f" {IDLE}" if idle else "", start=start, access=access,
                                      user=user.name.replace("%", "%%")),
             "multi-user.target", CARD_UNIT)
