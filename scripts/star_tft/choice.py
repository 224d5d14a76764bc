# SPDX-License-Identifier: GPL-2.0-only
"""A panel with its parameters: read as a user typed them, checked, and put in plain form."""

from __future__ import annotations

import re

from . import Error, fdt, header, panels
from .board import Board
from .header import Wire
from .overlay import Overlay
from .parameters import SUFFIXES, Pin, header_pin_hint

UNITS = "|".join({suffix for sizes in SUFFIXES.values() for suffix in sizes})
# These act on the raw readings, so a calibration holds only while they stay the same.
AXES = ("invx", "invy", "swapxy")


def split(words: list[str]) -> list[str]:
    """Commas and spaces part the items, but not the spaces in "speed = 30 MHz" or "GPIO 22"."""
    text = " ".join(words).lower()
    # Both micro signs, the degree sign and the typeset minus
    for sign, letters in (("\u00b5", "u"), ("\u03bc", "u"), ("\u00b0", "deg"), ("\u2212", "-")):
        text = text.replace(sign, letters)
    text = re.sub(r"\s+=\s*|=\s+(?![\w-]+\s*=)", "=", text)
    text = re.sub(rf"(?<=\d) +(?=({UNITS})(?![\w=-]))", "", text)
    text = re.sub(r"(=gpio|=bcm|=pin) +(?=\d)", r"\1", text)
    return re.findall(r"[^\s,]+", text)


def name_of(item: str) -> str:
    return item.partition("=")[0].strip()


class Choice:
    """items are the parameters as config.txt has them, whether or not they are valid."""

    def __init__(self, panel: str, items: list[str]) -> None:
        self.panel, self.items = panels.PANELS[panel], items
        self.table = self.panel.table()

    def __str__(self) -> str:
        return ",".join([self.panel.name, *self.items])

    def refusal(self, text: str) -> Error:
        return Error(f"{self.panel.name}: {text}\n"
                     f"'star-tft list {self.panel.name}' describes the parameters.")

    def read(self, item: str) -> tuple[str, str]:
        """A parameter's name, and its value in plain form."""
        name, equals, value = item.partition("=")
        if name not in self.table:
            raise Error(f"no such parameter; there are: {', '.join(sorted(self.table))}")
        if equals and not re.fullmatch(r"[\w.:+-]+", value, re.ASCII):
            raise Error("a value is made of letters, digits and . : + - _")
        return name, self.table[name].read(value if equals else "on")

    def given(self) -> dict[str, str]:
        """The value of each valid item."""
        values = {}
        for item in self.items:
            try:
                name, value = self.read(item)
            except Error:
                continue  # warnings() names it
            values[name] = value
        return values

    def values(self) -> dict[str, str]:
        return {name: row.default for name, row in self.table.items()} | self.given()

    def wires(self) -> list[Wire]:
        return self.panel.wires(self.values())

    def uses(self, bus: str) -> bool:
        return any(wire.bus == bus for wire in self.wires())

    def changed(self, typed: list[str], board: Board) -> Choice:
        """With these parameters, checked. "name=default" removes one."""
        changes: dict[str, str] = {}
        for item in typed:
            name, *rest = re.split("[=:]", item, maxsplit=1)
            name = name.replace("_", "-")
            try:
                if name in changes:
                    raise Error(f"{name} is given twice")
                if rest == ["default"] and (name in self.table or name in self.names()):
                    changes[name] = ""
                    continue
                _, value = self.read("=".join([name, *rest]))
                if (gpio := self.gpio(name, value)) is not None and board.lacks(gpio):
                    raise Error(f"the {board.model} has no pin for GPIO{gpio}; its header has "
                                f"GPIO0 to {header.LAST_GPIO}.{header_pin_hint(gpio)}")
            except Error as error:
                raise self.refusal(f"{item!r}: {error}") from None
            changes[name] = self.table[name].spell(value)
        items = dict(zip(self.names(), self.items)) | changes
        result = Choice(self.panel.name, [item for item in items.values() if item])
        if conflict := result.pin_conflict() or result.timing_conflict():
            raise self.refusal(conflict)
        return result

    def names(self) -> list[str]:
        return [name_of(item) for item in self.items]

    def gpio(self, name: str, value: str) -> int | None:
        return int(value) if isinstance(self.table[name], Pin) and value != "none" else None

    def pin_conflict(self) -> str:
        def named(wire: Wire) -> str:
            return f"{wire.signal} ({wire.parameter})" if wire.parameter else wire.signal

        users: dict[int, Wire] = {}
        for wire in self.wires():
            if wire.gpio is not None and (other := users.setdefault(wire.gpio, wire)) is not wire:
                return f"GPIO{wire.gpio} is used twice: for {named(other)} and for {named(wire)}"
        return ""

    def timing(self) -> dict[str, int]:
        """The panel-timing node that the driver would get; empty if there is none."""
        overlay = Overlay(panels.blob(self.panel.name))
        for name, value in self.given().items():
            overlay.apply(self.table[name].spell(value))
        overlay.merge_inner_fragments()
        return {name: fdt.cell(value) for _, body in overlay.fragments()
                for _, node in body.walk() if node.name == "panel-timing"
                for name, value in node.props.items()}

    def timing_conflict(self) -> str:
        limits = self.panel.timing
        if not limits or not (timing := self.timing()):
            return ""
        frame = 1
        for axis in "hv":
            total = sum(timing[axis + part]
                        for part in ("active", "front-porch", "sync-len", "back-porch"))
            if total > limits.total:
                return (f"{axis}active, {axis}fp, {axis}sync and {axis}bp add up to {total}; "
                        f"the most is {limits.total}")
            frame *= total
        if (pixels := timing["hactive"] * timing["vactive"]) > limits.pixels:
            return f"hactive by vactive is {pixels} pixels; the chip holds {limits.pixels}"
        clock = timing["clock-frequency"]
        if not limits.least_refresh <= (refresh := clock // 1000 * 1000 // frame) \
                <= limits.most_refresh:
            return (f"clock-frequency={clock} gives {refresh} frames a second; it must be from "
                    f"{frame * limits.least_refresh} to {frame * limits.most_refresh} Hz, for "
                    f"{limits.least_refresh} to {limits.most_refresh} frames")
        return ""

    def same_axes(self, other: Choice) -> bool:
        return all(self.values().get(axis) == other.values().get(axis) for axis in AXES)

    def warnings(self) -> list[str]:
        found = []
        for item in self.items:
            try:
                name, value = self.read(item)
            except Error as error:
                found.append(f"{item}: {error}")
                continue
            if caution := self.table[name].caution(value):
                found.append(f"{item}: {caution}.")
            elif (gpio := self.gpio(name, value) or 0) > header.LAST_GPIO:
                found.append(f"{item}: GPIO{gpio} is not on the 40-pin header, and most boards use "
                             f"it themselves.{header_pin_hint(gpio)}")
        if conflict := self.pin_conflict():
            found.append(f"{conflict}.")
        return found


def parse(words: list[str], board: Board) -> Choice:
    """Reads "panel,name=value,...". The panel's name may have spaces, and a colon may end it."""
    text = re.sub(r"(?i)^\s*dtoverlay\s*=", "", " ".join(words))
    name, _, rest = text.partition(":")
    items = split([name, rest] if panels.match(name) and "," not in name else [text]) or [""]
    count = next((count for count in range(len(items), 0, -1)
                  if panels.match(" ".join(items[:count]))), 1)
    return Choice(panels.find(" ".join(items[:count])), []).changed(items[count:], board)
