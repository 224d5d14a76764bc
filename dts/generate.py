#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Writes dts/PANEL.txt and the manual's wiring pictures from scripts/star_tft/panel_*.py."""

import sys
import textwrap
from html import escape
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TOP / "scripts"))

from star_tft import header, panels, wiring  # noqa: E402
from star_tft.choice import Choice  # noqa: E402

PICTURES = ("raystar-rff500f", "winstar-wf50f", "raystar-rff500q", "winstar-wf57m",
            "winstar-wf57m,uart")
WIDTH, TOP_ROW, PITCH, NOTE_PITCH = 640, 84, 26, 18
MIDDLE = WIDTH // 2
COLOURS = {"5V": "#c62828", "3.3V": "#b45f06", "GND": "#212121"}
SIGNAL, UNUSED = "#1565c0", "#757575"


def text(x: int, y: int, words: str, anchor: str, colour: str = "#212121", more: str = "") -> str:
    return (f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}"{more}>'
            f"{escape(words, quote=False)}</text>")


def draw_pin(pin: int, wire: header.Wire | None) -> list[str]:
    side, anchor = (-1, "end") if pin % 2 else (1, "start")
    x, y = MIDDLE + 14 * side, TOP_ROW + (pin - 1) // 2 * PITCH
    colour = COLOURS.get(header.NAMES[pin], SIGNAL) if wire else UNUSED
    shapes = [f'<rect x="{x - 11}" y="{y - 11}" width="22" height="22" rx="{0 if pin == 1 else 11}"'
              f' fill="{colour if wire else "white"}" stroke="{colour}"/>',
              text(x, y + 4, str(pin), "middle", "white" if wire else UNUSED, ' font-size="11"'),
              text(x + 24 * side, y + 5, header.NAMES[pin], anchor, colour)]
    if wire:
        shapes += [f'<path d="M{x + 84 * side} {y}h{44 * side}" stroke="{colour}" '
                   'stroke-width="3"/>',
                   text(x + 136 * side, y + 5, wiring.label(wire), anchor, colour)]
    return shapes


def picture(chosen: Choice) -> str:
    wires, bold = wiring.on_header(chosen), ' font-weight="bold"'
    notes = [line for note in wiring.notes(chosen) for line in textwrap.wrap(note, 76)]
    bottom = TOP_ROW + 20 * PITCH
    height = bottom + NOTE_PITCH * len(notes) + 16
    shapes = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
              f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">',
              "<!-- Written by dts/generate.py -->",
              f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
              text(MIDDLE, 28, str(chosen), "middle", more=f' font-size="17"{bold}'),
              text(MIDDLE - 150, 58, "Module", "end", more=bold),
              text(MIDDLE, 58, "Raspberry Pi", "middle", more=bold),
              text(MIDDLE + 150, 58, "Module", "start", more=bold),
              f'<rect x="{MIDDLE - 31}" y="{TOP_ROW - 17}" width="62" height="{20 * PITCH + 8}" '
              'rx="4" fill="#eceff1"/>']
    for pin in header.NAMES:
        shapes += draw_pin(pin, wires.get(pin))
    shapes += [text(24, bottom + 16 + NOTE_PITCH * index, line, "start")
               for index, line in enumerate(notes)]
    return "\n".join([*shapes, "</svg>\n"])


def files() -> dict[Path, str]:
    found = {TOP / f"dts/{panel}.txt": panels.description(panel) + "\n" for panel in panels.names()}
    for name in PICTURES:
        panel, *items = name.split(",")
        path = TOP / f"Documentation/images/wiring-{name.replace(',', '-')}.svg"
        found[path] = picture(Choice(panel, items))
    return found


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content)
