# SPDX-License-Identifier: GPL-2.0-only
"""Which desktop session the display manager starts for a user."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from . import entries, read_text
from .system import System, User

MANAGER = "/etc/systemd/system/display-manager.service"
# In LightDM's order: the last setting counts.
LIGHTDM_FOLDERS = ("/usr/share", "/usr/local/share", "/etc/xdg", "/etc")
SEATS = ("SeatDefaults", "Seat:*", "Seat:seat0")


class Setting(NamedTuple):
    value: str
    path: str


def settings(paths: list[str], sections: tuple[str, ...]) -> dict[str, Setting]:
    """Of files in the desktops' key-file format. A later section or file overrules."""
    found: dict[str, dict[str, Setting]] = {}
    for path in paths:
        section = ""
        for line in read_text(path).removeprefix("\ufeff").splitlines():
            if match := re.match(r"\s*\[(.*)\]", line):
                section = match[1]
            elif match := re.match(r"\s*([\w-]+)\s*=(.*)", line):
                found.setdefault(section, {})[match[1]] = Setting(match[2].strip(), path)
    return {key: setting for section in sections
            for key, setting in found.get(section, {}).items() if setting.value}


def chosen(system: System, user: User) -> Setting | None:
    manager, seat = system.at(MANAGER), {}
    if not os.path.islink(manager) or "lightdm" in os.readlink(manager):
        paths = [path for folder in LIGHTDM_FOLDERS
                 for path in entries(system.at(f"{folder}/lightdm/lightdm.conf.d"))
                 if path.endswith(".conf")]
        seat = settings([*paths, system.at("/etc/lightdm/lightdm.conf")], SEATS)
    # The login screen remembers each user's last choice.
    last = settings([system.at(f"/var/lib/AccountsService/users/{user.name}")], ("User",))
    automatic = seat.get("autologin-session") if "autologin-user" in seat else None
    return automatic or last.get("XSession") or last.get("Session") or seat.get("user-session")


def problem(system: System, user: User) -> str:
    """Empty if the session is labwc's, or is not known."""
    session = chosen(system, user)
    if not session or session.value == "default" or "labwc" in session.value.lower():
        return ""
    entry = settings([system.at(f"/usr/share/wayland-sessions/{session.value}.desktop")],
                     ("Desktop Entry",))
    if "Exec" in entry:
        command = entry["Exec"].value
        program = command.split()[0]
        script = read_text(system.at(program if "/" in program else f"/usr/bin/{program}"))
        if "labwc" in command or script.startswith("#!") and "labwc" in script:
            return ""
    return (f"{user.name}'s desktop is the session {session.value!a} ({session.path}), which is "
            "not labwc and does not read its settings. Choose labwc in raspi-config (Advanced "
            "Options, Wayland) or at the login screen. To stay with X11, follow 'X11' in "
            "Documentation/desktop.md instead")
