# SPDX-License-Identifier: GPL-2.0-only
"""Adds touch mappings to labwc's rc.xml and takes them out, leaving every other byte alone.

A file's text has one character for each byte, whatever encoding it declares.
"""

from __future__ import annotations

import html
import re
from xml.parsers import expat

from . import Error

MARK = "<!-- star-tft use desktop -->"
# Raspberry Pi OS's settings programs discard a file with any other outermost element.
EMPTY = ('<?xml version="1.0"?>\n<openbox_config xmlns="http://openbox.org/3.4/rc">\n'
         "</openbox_config>\n")
USER_FILE = ".config/labwc/rc.xml"
# A mark, and the element that it belongs to if that is still there
MARKED = re.compile(rf"""( {{0,2}}){MARK}(\s*<touch\s(?:[^>"']|"[^"]*"|'[^']*')*?"""
                    r"(?:/>|>\s*</touch>))?(\r?\n)?", re.ASCII)

WF57M_TOUCH = "star-tft WF57M touchscreen"
USUAL_OUTPUTS = {
    "star-tft EVE touchscreen": "SPI-1",
    "star-tft ILI2130 touchscreen": "SPI-1",
    "star-tft FT5x06 touchscreen": "DPI-1",
    WF57M_TOUCH: "SPI-1",
}
USUAL = [{"devicename": device, "maptooutput": output}
         for device, output in (*USUAL_OUTPUTS.items(), (WF57M_TOUCH, "Unknown-1"))]


class Document:
    def __init__(self, path: str, text: str) -> None:
        self.text = text
        self.touches: list[dict[str, str]] = []  # with names in lower case, as labwc has them
        self.open: list[str] = []
        self.root, self.end = "", 0
        if "\0" in text:
            raise Error(f"{path} is not in UTF-8, so labwc cannot read it; save it as UTF-8")
        # labwc drops the line ends, so it accepts empty lines before the declaration.
        self.skipped = len(text) - len(text.lstrip("\n"))
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.enter
        self.parser.EndElementHandler = self.leave
        self.parser.CharacterDataHandler = self.content
        try:
            self.parser.Parse(text[self.skipped:].encode("latin-1"), True)
        except (expat.ExpatError, ValueError, LookupError) as error:
            line = self.parser.CurrentLineNumber + self.skipped
            raise Error(f"{path}, line {line}: {str(error).partition(': line')[0]}. Put that "
                        "right, and run this again") from None

    def enter(self, name: str, attributes: dict[str, str]) -> None:
        if not self.open:
            self.root = name
        self.open.append(name.lower())
        if self.open[1:] == ["touch"]:
            self.touches.append({key.lower(): value for key, value in attributes.items()})

    def content(self, text: str) -> None:
        if len(self.open) == 3 and self.open[1] == "touch":
            self.touches[-1][self.open[2]] = self.touches[-1].get(self.open[2], "") + text

    def leave(self, _name: str) -> None:
        self.open.pop()
        self.end = self.parser.CurrentByteIndex + self.skipped

    def output_of(self, device: str) -> str | None:
        """None if the file has no setting for that touch device."""
        return next((touch.get("maptooutput", "") for touch in self.touches
                     if touch.get("devicename", "").lower() == device.lower()), None)

    def mapped(self, outputs: dict[str, str]) -> str:
        """The text, with each of these devices mapped to its output."""
        # No mouseEmulation: with it and no mouse attached, labwc 0.8 delivers no tap at all.
        newline = "\r\n" if "\r\n" in self.text else "\n"
        lines = "".join(f'  {MARK}<touch deviceName="{html.escape(device)}" '
                        f'mapToOutput="{html.escape(output)}"/>{newline}'
                        for device, output in outputs.items())
        lines = lines.encode("ascii", "xmlcharrefreplace").decode()
        head, tail = self.text[:self.end], self.text[self.end:]
        if not tail.startswith("</"):  # the whole document is one tag, as in <labwc_config/>
            head, tail = f"{head.removesuffix('/>')}>{newline}", f"</{self.root}>{tail}"
        return head + lines + tail


def attributes_of(element: str) -> dict[str, str]:
    return {name.lower(): html.unescape(value[1:-1]) for name, value in
            re.findall(r"""([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""", element)}


def marked(text: str) -> list[dict[str, str]]:
    """The attributes of each <touch> that follows a mark."""
    return [attributes_of(match[2]) for match in MARKED.finditer(text) if match[2]]


def unmap(text: str, ours: list[dict[str, str]]) -> str:
    """Takes out every mark, and with it the next element if that is one of ours.

    This also works where a settings program has laid the file out anew, or it is invalid.
    """
    def rest(match: re.Match[str]) -> str:
        indent, element, newline = match.groups("")
        if element and attributes_of(element) not in ours:
            own_line = re.match(r"\r?\n", element)
            return (element[own_line.end():] if own_line else indent + element) + newline
        return "" if element or newline else indent

    return MARKED.sub(rest, text)
