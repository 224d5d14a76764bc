# SPDX-License-Identifier: GPL-2.0-only
"""The warnings about a boot partition that enable, set, status and doctor print."""

from __future__ import annotations

import contextlib
import re

from . import Error, config, entries, panels, read_bytes, uart
from .boot import Boot
from .choice import Choice
from .clashes import Finder
from .firmware import Line, Load
from .tree import UNREADABLE, Tree, common_base

MANAGED = (r"(?i)\s*#.*(do not|don't) (edit|modify|change)( this| the file|\W*$|\s*[:.!,;-])"
           r"|\s*#.*(auto(matically)?.?generated|(will|may) be (overwritten|lost)|managed by)")


def base_trees(boot: Boot) -> list[str]:
    """Where the board's tree may be, and then those of boards with the same chip."""
    systems = [f"{boot.folder}/{system}" for system in boot.in_force("os_prefix")[-1:] + [""]]
    names = boot.in_force("device_tree")[-1:] + [f"{boot.board.tree}.dtb"]
    return ([system + name for system in systems for name in names]
            + entries(boot.folder, f"{boot.board.tree[:7]}-rpi"))


def clashes(boot: Boot, lines: list[Line], own: Line, choice: Choice) -> list[str]:
    def search(base: bytes) -> list[str]:
        tree = Tree(base, boot.board, boot.overlay_prefixes())
        tree.load(lines)
        return Finder(tree, lines, own, choice).find()

    for path in base_trees(boot):
        with contextlib.suppress(*UNREADABLE):
            return search(read_bytes(path))
    try:
        return search(common_base())
    except UNREADABLE:
        return ["An overlay on the boot partition is damaged, so no pins were checked."]


def about_panel(boot: Boot, load: Load) -> list[str]:
    choice = Choice(load.panel, load.parameters)
    lines = [line._replace(ours=line == load.line) for line in boot.lines()]
    found = choice.warnings() + clashes(boot, lines, load.line, choice)
    switches_off = "serial0" in choice.panel.switches_off
    if not switches_off and not choice.uses("serial0"):
        return found
    for file in boot.cmdline_names():
        try:
            text = boot.read_cmdline(file)
        except Error as error:
            found.append(f"{error}. It was not checked for a serial console.")
            continue
        if switches_off:
            found += [f"{word} in {file} is a console on GPIO14 and 15, which the panel takes. "
                      "Remove that word." for word in uart.consoles(text, boot.board, lines)]
        else:
            found += uart.warnings(boot.board, lines, load.line, file, text)
    return found


def about_file(boot: Boot) -> list[str]:
    found = list(boot.reader.skipped)
    for number, text in enumerate(boot.config.lines, 1):
        if re.match(MANAGED, text):
            found.append(f"Line {number} of {boot.path} says that another program manages the file "
                         f"({text.strip()!a}), so an update may drop the star-tft block. Copy the "
                         "block's lines to the file that is meant for your own settings, then run "
                         "'sudo star-tft disable'.")
            break
    found += boot.config.warnings()
    found += [f"{load.line} is not loaded: its filter hides it from this board."
              for load in boot.hidden()]
    for line in boot.lines():
        name = config.split_overlay(line.value)[0] if line.name == "dtoverlay" else ""
        if (panel := panels.match(name)) and name.lower() != panel:
            found.append(f"{line} loads nothing: the overlay is called {panel}.")
    return found


def warnings(boot: Boot) -> list[str]:
    found = about_file(boot)
    for load in boot.loads():
        found += about_panel(boot, load)
    return list(dict.fromkeys(found))
