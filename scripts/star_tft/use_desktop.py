# SPDX-License-Identifier: GPL-2.0-only
"""use desktop: maps the panel's touch device to its output in the user's labwc settings."""

from __future__ import annotations

import re

from . import Error, devices, entries, rcxml, read_text, session
from .rcxml import USUAL_OUTPUTS, WF57M_TOUCH
from .system import File, System, User
from .use_plan import Plan

SHARED = "/etc/xdg/labwc"
# Raspberry Pi OS's login screen is a labwc of its own, which reads only this folder.
GREETER = "/etc/xdg/labwc-greeter"
# Raspberry Pi OS's session, which has labwc read the shared files as well as the user's
MERGING_SESSION = "/usr/bin/labwc-pi"


def output_name(display: devices.Device) -> str:
    return display.child(f"drm/{display.card()}", "card").partition("-")[2]


def running_outputs() -> dict[str, str]:
    """A second panel changes an output's number, and a stock driver its device's name."""
    displays = [display for display in devices.displays() if display.card()]
    pairs = [(display, display) for display in displays]
    for chip in devices.touch_chips():
        own = [display for display in displays if chip.compatible.startswith(display.compatible)]
        own += [display for display in displays if not display.touchscreen()[0]]
        pairs += [(chip, display) for display in own[:1]]
    return {touch.touchscreen()[1]: output_name(display) for touch, display in pairs
            if touch.touchscreen()[0]}


def outputs(system: System, choices: list[str]) -> dict[str, str]:
    """Every module's touch device is mapped, so that changing the panel needs no new "use"."""
    found = USUAL_OUTPUTS | (running_outputs() if system.running else {})
    for choice in choices:
        if choice.startswith("winstar-wf57m"):
            bus = "Unknown" if re.search(r",uart(=(on|yes|true|1))?(,|$)", choice) else "SPI"
            if not found[WF57M_TOUCH].startswith(bus):
                found[WF57M_TOUCH] = f"{bus}-1"
    return found


def map_touch(plan: Plan, user: User | None, folder: str, wanted: dict[str, str]) -> None:
    path = source = f"{folder}/rc.xml"
    text = plan.read(path, owner=user)
    if text is None and user and not plan.system.has(MERGING_SESSION):
        # The new file will hide the shared one, so it starts as a copy of it.
        source = f"{SHARED}/rc.xml"
        text = plan.read(source)
    text = plan.unmap(source, text) if text and text.strip() else rcxml.EMPTY
    document = rcxml.Document(plan.system.at(source), text)
    missing = {}
    for device, output in wanted.items():
        own = document.output_of(device)
        if own is None:
            missing[device] = output
        elif own.lower() != output.lower():
            plan.notes.append(f"{source} has a setting of its own for '{device}', which stays. "
                              f'For touch to follow the panel, give it mapToOutput="{output}"')
    plan.add(File(path, document.mapped(missing), owner=user))


def check_environment(plan: Plan, folder: str) -> None:
    """labwc takes every card by itself, unless these variables keep it from doing so."""
    first = plan.system.at(f"{folder}/environment")
    for path in [first, *(path for path in entries(f"{first}.d") if path.endswith(".env"))]:
        for line in re.findall(r"(?m)^[ \t]*(WLR_(?:RENDERER|DRM_DEVICES)[ \t]*=[ -~]*)",
                               read_text(path)):
            plan.notes.append(f"{path} has {line}, which stays. If labwc leaves out the panel or "
                              "HDMI, remove that line")


def prepare(plan: Plan, user: User, choices: list[str]) -> None:
    plan.require(plan.system.has_program("labwc"), "labwc is not installed. It is the desktop of "
                 "Raspberry Pi OS; elsewhere: sudo apt install labwc")
    if not plan.system.has(user.home):
        raise Error(f"{user.name}'s home, {plan.system.at(user.home)}, does not exist")
    problem = session.problem(plan.system, user)
    if plan.system.has(session.MANAGER):
        plan.require(not problem, problem)
    elif problem:  # labwc may be started by hand
        plan.notes.append(problem)
    folder = f"{user.home}/.config/labwc"
    wanted = outputs(plan.system, choices)
    map_touch(plan, user, folder, wanted)
    if plan.system.has(GREETER):
        try:
            map_touch(plan, None, GREETER, wanted)
        except Error as error:
            plan.notes.append(f"touch is not mapped on the login screen: {error}")
    check_environment(plan, folder)
