# SPDX-License-Identifier: GPL-2.0-only
"""The wiring command: the header, drawn with the module's pin for each wire."""

from __future__ import annotations

import textwrap
from argparse import Namespace
from contextlib import suppress

from . import Error, advice, choice, header
from .board import Board
from .boot import Boot, NoPartition
from .choice import Choice
from .firmware import Line
from .header import Wire

ORIENTATION = ("Seen from above, with the header along the right edge of the Pi. Pin 1 has a "
               "square pad, at the end farthest from the USB ports. Wire with the power off.")


def label(wire: Wire) -> str:
    pin = f"pin {wire.module_pin}" if wire.module_pin.isdigit() else wire.module_pin
    return f"{wire.signal}, {pin}" if pin else wire.signal


def on_header(chosen: Choice) -> dict[int, Wire]:
    return {wire.header_pin(): wire for wire in chosen.wires() if wire.header_pin()}


def notes(chosen: Choice) -> list[str]:
    others = [f"{label(wire)}: "
              + (f"{wire.unwired}." if wire.gpio is None else f"GPIO{wire.gpio}, off the header.")
              for wire in chosen.wires() if not wire.header_pin()]
    return [*others, chosen.panel.wiring_note, ORIENTATION]


def draw(chosen: Choice) -> str:
    wires = on_header(chosen)
    rows = [str(chosen), "", f"{'Module':>20}{'Raspberry Pi':^38}Module"]
    for odd in range(1, 40, 2):
        left = f"{label(wires[odd])} ---" if odd in wires else ""
        right = f"--- {label(wires[odd + 1])}" if odd + 1 in wires else ""
        marks = " ".join("#" if pin in wires else "." for pin in (odd, odd + 1))
        rows.append(f"{left:>24} {header.NAMES[odd]:>6} {odd:2} | {marks} | {odd + 1:<2} "
                    f"{header.NAMES[odd + 1]:6}  {right}".rstrip())
    return "\n".join([*rows, "", *(textwrap.fill(note, 79) for note in notes(chosen))])


def clashes(boot: Boot, chosen: Choice, own: Line | None) -> list[str]:
    """A panel that is only named is taken as "enable" would add it."""
    if own:
        lines = [line._replace(ours=line == own) for line in boot.lines()]
    else:
        lines = [line for line in boot.lines() if not line.ours]
        own = Line(len(boot.reader.lines), "config.txt", 0, "dtoverlay", str(chosen), (), True)
    return advice.clashes(boot, lines, own, chosen)


def run(args: Namespace) -> int:
    boot = None
    # A named panel needs no config.txt.
    with suppress(*((Error, OSError) if args.panel else (NoPartition,))):
        boot = Boot(args.root, args.boot)
    loads = boot.loads() if boot else []
    if args.panel:
        named = choice.parse(args.panel, Board())
        chosen = [(named, next((load.line for load in loads if load.panel == named.panel.name
                                and not load.line.ours), None))]
    else:
        chosen = [(Choice(load.panel, load.parameters), load.line) for load in loads]
    if not chosen:
        raise Error("no panel is enabled, so name one: star-tft wiring PANEL. "
                    "'star-tft list' shows the panels")
    for panel, line in chosen:
        print(draw(panel))
        for warning in panel.warnings() + (clashes(boot, panel, line) if boot else []):
            print(f"Warning: {warning}")
    return 0
