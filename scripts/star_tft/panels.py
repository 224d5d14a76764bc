# SPDX-License-Identifier: GPL-2.0-only
"""The overlays that ship: their names, descriptions and files."""

from __future__ import annotations

import os
import re
import textwrap

from . import HOME, Error, panel_eve, panel_ssd1963, panel_wf57m, read_bytes

PANELS = {panel.name: panel
          for panel in panel_eve.PANELS + panel_ssd1963.PANELS + panel_wf57m.PANELS}

BLOBS = f"{HOME}/overlays"
if not os.path.isdir(BLOBS):
    BLOBS = f"{os.path.dirname(HOME)}/build/overlays"


def names() -> list[str]:
    return sorted(PANELS)


def description(panel: str) -> str:
    """In the form of the README in Raspberry Pi's overlay folder."""
    def field(head: str, text: str) -> str:
        return textwrap.fill(text, 80, initial_indent=head, subsequent_indent=" " * len(head),
                             break_on_hyphens=False)

    lines = [f"Name:   {panel}", field("Info:   ", PANELS[panel].info),
             f"Load:   dtoverlay={panel},<param>=<val>"]
    for index, parameter in enumerate(PANELS[panel].parameters):
        lines.append(field(f"{'' if index else 'Params:':8}{parameter.name:24}",
                           parameter.describe()))
    return "\n".join(lines)


def summary(panel: str) -> str:
    return PANELS[panel].info.partition(". ")[0].rstrip(".")


def blob(panel: str) -> bytes:
    data = read_bytes(f"{BLOBS}/{panel}.dtbo")
    if not data:
        raise Error(f"{BLOBS}/{panel}.dtbo is missing; in a checkout, run 'make dtbs' first")
    return data


def plain(name: str) -> str:
    # Labels carry a "#" and a revision after the part number.
    return re.sub(r"[\W_]", "", re.sub(r"#\S*\s*$", "", name)).lower()


def match(name: str) -> str:
    """The overlay for a name, a part number, or the name without its vendor; else empty."""
    for panel in PANELS.values():
        spellings = [panel.name]
        if panel.part_number:
            vendor, _, short = panel.name.partition("-")
            spellings += [panel.part_number, short, vendor + panel.part_number]
        if plain(name) in map(plain, spellings):
            return panel.name
    return ""


def find(name: str) -> str:
    if panel := match(name):
        return panel
    known = "".join(f"\n  {panel:18}{PANELS[panel].part_number}".rstrip() for panel in names())
    raise Error(f"unknown panel {name!r}; these are known:{known}")
