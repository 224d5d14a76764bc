# SPDX-License-Identifier: GPL-2.0-only
"""The text of config.txt and our block in it.

Other programs add lines to the block, since its [all] is the last in the file.
No such line is lost or changes its meaning. That meaning depends on the filter
above the line and, for a dtparam, on the overlay above it. So our [all] and our
empty dtoverlay= stay behind wherever another line relies on them. So does a
comment that was added to one of our lines.
"""

from __future__ import annotations

import re
from itertools import takewhile
from typing import NamedTuple

from . import Error
from .panels import PANELS

BEGIN = '# BEGIN star-tft: "star-tft enable" writes this block, "star-tft disable" removes it'
END = "# END star-tft"
NEWLINE_NOTE = " (the file had no final newline)"
UART_ON = ["# star-tft added the next line, for the panel's UART", "enable_uart=1"]
SPACE = r"(?:\s|\xc2?\xa0)"  # text that is pasted from a web page may have no-break spaces
MARK = rf"{SPACE}*#{SPACE}*(BEGIN|END){SPACE}star-tft\b"
TAKEN = r"\s*# star-tft took (\S+) from (\S+?)(?:, before (\S+))?(?!\S)"
LINE_LIMIT = 98  # the firmware ignores the rest
BOM = "\xef\xbb\xbf"
LONG_NAMES = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam"}
ALL, CLOSE = ("[all]", ""), ("dtoverlay", "")


class Taken(NamedTuple):
    """A word that we took out of the kernel's command line. A comment in the block records it."""

    word: str
    file: str
    following: str  # the next word; empty at the end

    def comment(self) -> str:
        place = f", before {self.following}" if self.following else ""
        return f"# star-tft took {self.word} from {self.file}{place}"

    @classmethod
    def read(cls, line: str) -> Taken | None:
        match = re.match(TAKEN, line, re.ASCII)
        return cls(match[1], match[2], match[3] or "") if match else None


def decode(path: str, data: bytes) -> str:
    """Byte for byte, so that any encoding of the comments survives."""
    if b"\0" in data or data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise Error(f"{path} is UTF-16 or has NUL bytes; save it as plain UTF-8 text")
    if re.search(rb"\r[^\r\n]", data):
        raise Error(f"{path} has lines that end in CR alone; save it with LF or CRLF")
    return data.decode("latin-1")


def setting(line: str) -> tuple[str, str]:
    """A line's name and value. A filter is a name alone, and a comment is neither."""
    match = re.match(r"\s*(\[[^]]*\]|\w+)\s*=?\s*([^#]*)", line.removeprefix(BOM), re.ASCII)
    if not match:
        return "", ""
    name = match[1].lower()
    return LONG_NAMES.get(name, name), "" if name[0] == "[" else match[2].strip(" \t\r\n")


def items(value: str) -> list[str]:
    return [item.strip() for item in value.split(",") if item.strip()]


def split_overlay(value: str) -> tuple[str, list[str]]:
    """The name and the parameters of a dtoverlay line. A colon may end the name."""
    name, *rest = re.split("[,:]", value, maxsplit=1)
    return name.strip(), items("".join(rest))


def split_lines(text: str) -> list[str]:
    # str.splitlines() would also split at bytes of UTF-8 letters.
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def remark(line: str) -> str:
    """What the user has added to a line of ours, as a comment; else empty."""
    begin, note, uart = (SPACE.join(map(re.escape, text.split(" ")))
                         for text in (BEGIN, NEWLINE_NOTE, UART_ON[0]))
    own = (begin, f"{MARK}(?:{note})?", TAKEN, uart, r"\[all\]", "[^#]*")
    rest = re.sub(rf"(?ai)^\s*(?:{'|'.join(own)})", "", line).strip(" \t\r\n")
    return rest if rest[:1] in ("", "#") else f"# {rest}"


def panel_of(line: str) -> str:
    """The panel that the line loads; else empty."""
    name, value = setting(line)
    panel = split_overlay(value)[0]
    return panel if name == "dtoverlay" and panel in PANELS else ""


def is_for(panel: str, line: str) -> bool:
    """Whether the line has parameters of that panel, and nothing else."""
    name, value = setting(line)
    return name == "dtparam" and bool(value) and all(
        item.partition("=")[0].strip() in PANELS[panel].table() for item in items(value))


def extent(lines: list[str], mark: int, step: int) -> int:
    """The far end of a block that has only this mark left, and lies in that direction."""
    way = list(takewhile(lambda at: not re.match(MARK, lines[at]),
                         range(mark + step, len(lines) if step > 0 else -1, step)))
    ends = [at for at in way if setting(lines[at]) == (CLOSE if step > 0 else ALL)]
    if ends and sum(bool(panel_of(lines[at])) for at in range(mark, ends[0], step)) == 1:
        return ends[0]
    last, panel = mark, ""
    for at in way:
        if not (setting(lines[at]) in (ALL, CLOSE, setting(UART_ON[1])) or "# star-tft" in lines[at]
                or (is_for(panel, lines[at]) if panel else panel_of(lines[at]))):
            break
        last, panel = at, panel or panel_of(lines[at])
        if at in ends:
            break
    return last


def overlay_lines(panel: str, parameters: list[str]) -> list[str]:
    lines = [f"dtoverlay={panel}"]
    for parameter in parameters:
        if len(f"{lines[-1]},{parameter}") <= LINE_LIMIT:
            lines[-1] += f",{parameter}"
        elif len(line := f"dtparam={parameter}") <= LINE_LIMIT:
            lines.append(line)
        else:
            raise Error(f"{parameter!r} does not fit a config.txt line of {LINE_LIMIT} characters")
    return lines


def unfiltered(lines: list[str], at: int) -> bool:
    """Whether every board reads this line. An included file may end inside a filter."""
    for name, _ in map(setting, reversed(lines[:at])):
        if name.startswith("[") or name == "include":
            return name == "[all]"
    return True


def all_matters(lines: list[str], at: int) -> bool:
    following = next((name for name, _ in map(setting, lines[at + 1:]) if name), "[all]")
    return following != "[all]" and not unfiltered(lines, at)


def close_matters(lines: list[str], at: int) -> bool:
    """Whether, without this empty dtoverlay=, a dtparam below could reach an overlay above."""
    def meets(indexes: range, wanted: str) -> bool:
        for index in indexes:
            name, value = setting(lines[index])
            if name == "include" or (name == wanted and value):
                return True
            if name == "dtoverlay" and unfiltered(lines, index):
                return False
        return False

    return (meets(range(at - 1, -1, -1), "dtoverlay")
            and meets(range(at + 1, len(lines)), "dtparam"))


class Config:
    """A config.txt, and what its block enables."""

    def __init__(self, path: str, data: bytes) -> None:
        self.path, self.data = path, data
        text = decode(path, data)
        self.bom = BOM if text.startswith(BOM) else ""
        self.eol = "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"
        self.lines = split_lines(text.removeprefix(BOM))
        self.panel = ""
        self.parameters: list[str] = []
        self.taken: list[Taken] = []
        self.uart_on = False
        # Indexes into lines
        self.block = range(0)  # with both marks
        self.panel_at: int | None = None
        self.ours: set[int] = set()  # lines that go with the block
        self.shared: set[int] = set()  # lines that go unless another relies on them
        self.strays: list[int] = []  # lines of ours that something has moved out of their place
        # Why the block cannot be changed at all, and why it can only be removed
        self.doubt = self.obstacle = ""
        self.find_block()
        self.has_block = bool(self.block)

    def find_block(self) -> None:
        marks = [(number, match[1]) for number, line in enumerate(self.lines)
                 if (match := re.match(MARK, line))]
        if not marks:
            return
        kinds = [kind for _, kind in marks]
        if kinds != ["BEGIN", "END"]:
            found = ", ".join(f"{kind} on line {number + 1}" for number, kind in marks)
            self.obstacle = (f"{self.path} should have one '# BEGIN star-tft' line and then one "
                             f"'{END}' line, but has {found}; mend the block, or remove it with "
                             "'sudo star-tft disable'")
        self.ours = {number for number, _ in marks[:2 if kinds[:2] == ["BEGIN", "END"] else 1]}
        ends = [*self.ours]
        if len(ends) == 1:
            ends.append(extent(self.lines, ends[0], 1 if kinds[0] == "BEGIN" else -1))
        self.block = range(min(ends), max(ends) + 1)
        self.shared = set(self.where(ALL)[:1] + self.where(CLOSE)[-1:])
        self.find_panel()
        self.find_uart()

    def where(self, wanted: tuple[str, str]) -> list[int]:
        return [at for at in self.block if setting(self.lines[at]) == wanted]

    def find_panel(self) -> None:
        # We write nothing below our empty dtoverlay=.
        end = (self.where(CLOSE) or [self.block.stop])[-1]
        panels = [at for at, line in enumerate(self.lines) if panel_of(line)]
        found = [at for at in panels if self.block.start <= at < end]
        if len(found) > 1:
            self.doubt = (f"lines {found[0] + 1} and {found[1] + 1} of {self.path} both load a "
                          "panel, and star-tft wrote only one. Move the other below the line "
                          f"'{END}'")
        elif found := found or self.find_moved_panel(panels):
            self.panel_at = found[0]
            self.panel, self.parameters = split_overlay(setting(self.lines[found[0]])[1])
            self.find_parameters(found[0])
            self.find_parted_parameters(alone=len(panels) == 1)

    def left_behind(self, panel: str) -> list[int]:
        """The block's lines with parameters of that panel, and no overlay above them."""
        return [at for at in takewhile(lambda at: setting(self.lines[at])[0] != "dtoverlay",
                                       self.block) if is_for(panel, self.lines[at])]

    def find_moved_panel(self, panels: list[int]) -> list[int]:
        """Some updaters collect every dtoverlay line in one place.

        The user may instead have deleted ours and written another, so it takes a sign:
        our empty dtoverlay= has gone with the line, or its parameters have stayed behind.
        """
        if self.obstacle or any(name in self.lines[at] for at in self.block for name in PANELS):
            return []
        closes = {} if self.where(CLOSE) else {
            at: close for at, stop in zip(panels, [*panels[1:], len(self.lines)])
            for close in reversed(range(at, stop)) if setting(self.lines[close]) == CLOSE}
        found = list(closes)
        if len(found) != 1:
            found = [at for at in found or panels if self.left_behind(panel_of(self.lines[at]))]
        if len(found) != 1:
            return []
        self.shared.update(closes[at] for at in found if at in closes)
        self.strays += found
        return found

    def find_parted_parameters(self, alone: bool) -> None:
        """Wherever a calibration has got to, it can only be that of the only panel."""
        found = self.left_behind(self.panel) if self.strays else []
        for at, line in enumerate(self.lines):
            if (at in found or alone and re.search(r"\bcalibration=\w{48}", setting(line)[1])
                    and is_for(self.panel, line)) and at not in self.ours and not self.obstacle:
                self.parameters += items(setting(line)[1])
                self.ours.add(at)
                self.strays.append(at)

    def find_parameters(self, start: int) -> None:
        """The firmware hands a dtparam to the overlay above it, or else to the base tree."""
        filtered = False
        for at in range(start + 1, len(self.lines)):
            name, value = setting(self.lines[at])
            if name == "dtoverlay":
                return
            if name.startswith("["):
                filtered = name != "[all]" or not unfiltered(self.lines, start)
            own = [item for item in items(value) if name == "dtparam"
                   and item.partition("=")[0].strip() in PANELS[self.panel].table()]
            if own and filtered:
                self.obstacle = (f"line {at + 1} of {self.path} gives the panel a parameter under "
                                 "a filter, which star-tft cannot keep. Delete that line, or move "
                                 "it and the panel's line out of the block")
            elif own:
                self.parameters += own
                if own == items(value):
                    self.ours.add(at)

    def find_uart(self) -> None:
        for at in self.block:
            if taken := Taken.read(self.lines[at]):
                self.taken.append(taken)
                self.ours.add(at)
            elif self.lines[at].strip().startswith(UART_ON[0]):
                below = [index for index in self.where(setting(UART_ON[1])) if index > at]
                self.uart_on = bool(below)
                self.ours.update([at], below[:1])

    def choice(self) -> str:
        return ",".join([self.panel, *self.parameters])

    def guests(self) -> list[str]:
        """The lines that someone else has put into the block, and the comments on ours."""
        own = {*self.ours, *self.shared, self.panel_at}
        return [text for at, line in enumerate(self.lines) if at in own or at in self.block
                if (text := remark(line) if at in own else line.strip())]

    def only_remark(self, line: str) -> list[str]:
        """On a line of its own, the one place where the firmware's manual allows a comment."""
        return [text + self.eol] if (text := remark(line)) else []

    def without_block(self, replacement: str) -> str:
        """The text, with the replacement, or else an empty dtoverlay=, for the panel's line."""
        if self.doubt:
            raise Error(self.doubt)
        lines: list[str] = []
        optional = []
        for at, line in enumerate(self.lines):
            if at == self.panel_at or at in self.ours:
                lines += self.only_remark(line)
            if at == self.panel_at and replacement:
                lines += split_lines(replacement)
            elif at == self.panel_at or at in self.shared:
                optional.append(len(lines))
                lines.append(line if at in self.shared else f"dtoverlay={self.eol}")
            elif at not in self.ours:
                lines.append(line)
        for at in reversed(optional):
            if not (all_matters if setting(lines[at]) == ALL else close_matters)(lines, at):
                lines[at:at + 1] = self.only_remark(lines[at])
        return "".join(lines)

    def newline_note(self) -> str:
        added = self.has_block and NEWLINE_NOTE in self.lines[self.block[-1]]
        return NEWLINE_NOTE if added and not self.guests() and not self.strays else ""

    def encode(self, text: str) -> bytes:
        return (self.bom + text).encode("latin-1")

    def enabled(self, panel: str, parameters: list[str], extra: list[str] | None = None) -> bytes:
        """extra has UART_ON and the comments of what was Taken."""
        def block(note: str) -> str:
            # The empty dtoverlay= keeps later dtparam= lines away from our overlay.
            return self.eol.join([BEGIN, "[all]", *(extra or []), *overlay_lines(panel, parameters),
                                  "dtoverlay=", END + note, ""])

        if self.obstacle:
            raise Error(self.obstacle)
        if self.panel_at is not None and unfiltered(self.lines, self.panel_at):
            return self.encode(self.without_block(block(self.newline_note())))
        # Only at the end can a new [all] do no harm.
        head = self.restored()
        if head and not head.endswith("\n"):
            return self.encode(head + ("\r\n" if head.endswith("\r") else self.eol)
                               + block(NEWLINE_NOTE))
        return self.encode(head + block(""))

    def restored(self) -> str:
        text = self.without_block("")
        if self.newline_note() and self.block.stop == len(self.lines):
            return text.removesuffix("\n").removesuffix("\r")
        return text

    def warnings(self) -> list[str]:
        found = [f"{text}." for text in (self.doubt, self.obstacle) if text]
        if self.strays:
            numbers = " and ".join(f"line {at + 1}" for at in self.strays)
            found.append(f"Something has moved the lines of the star-tft block apart ({self.path}, "
                         f"{numbers}), so the panel may miss parameters. 'sudo star-tft enable "
                         f"{self.choice()}' gathers them again.")
        elif self.has_block and not self.panel and not found:
            found.append(f"The star-tft block in {self.path} has lost its panel's line. If that "
                         "was moved, move it back below the block's [all].")
        return found

    def disabled(self) -> bytes:
        return self.encode(self.restored())
