# SPDX-License-Identifier: GPL-2.0-only
"""config.txt as the firmware reads it: with its included files, filters and limit on a line."""

from __future__ import annotations

import os
from typing import NamedTuple

from . import Error, config, read_bytes
from .config import Config
from .panels import PANELS

MAX_INCLUDES = 64


class Line(NamedTuple):
    order: int
    file: str
    number: int
    name: str
    value: str
    filters: tuple[str, ...]  # since the last [all]
    ours: bool

    def __str__(self) -> str:
        # Control characters from a file must not reach a terminal.
        text = "".join(letter if " " <= letter <= "~" else "?" for letter in self.value)
        under = f", under [{self.filters[-1]}]" if self.filters else ""
        return f"'{self.name}={text}' ({self.file} line {self.number}{under})"


class Load(NamedTuple):
    """A dtoverlay line of one of our panels, with the parameters of the dtparam lines below it."""

    line: Line
    panel: str
    parameters: list[str]

    def __str__(self) -> str:
        return ",".join([self.panel, *self.parameters])


class Reader:
    """lines has every setting, under whichever filter; skipped says which files were left out."""

    def __init__(self, folder: str, main: Config) -> None:
        self.folder, self.main = folder, main
        self.lines: list[Line] = []
        self.skipped: list[str] = []
        self.filters: tuple[str, ...] = ()
        self.includes = 0
        self.read(["config.txt"], main.lines)

    def read(self, files: list[str], texts: list[str]) -> None:
        for at, text in enumerate(texts):
            name, value = config.setting(text[:config.LINE_LIMIT])
            if name.startswith("["):
                self.filters = () if name == "[all]" else (*self.filters, name[1:-1])
            elif name == "include":
                self.include(files, value)
            elif name:
                ours = len(files) == 1 and (at in self.main.ours or at == self.main.panel_at)
                self.lines.append(Line(len(self.lines), files[-1], at + 1, name, value,
                                       self.filters, ours))

    def include(self, files: list[str], value: str) -> None:
        file = os.fsdecode(value.encode("latin-1"))
        if file in files or self.includes == MAX_INCLUDES:
            return
        self.includes += 1
        path = f"{self.folder}/{file}"
        try:
            text = config.decode(path, read_bytes(path))
        except Error as error:
            self.skipped.append(f"{error}. It was not checked.")
        else:
            self.read([*files, file], config.split_lines(text.removeprefix(config.BOM)))


def panel_loads(lines: list[Line]) -> list[Load]:
    loads: list[Load] = []
    current = None
    for line in lines:
        if line.name == "dtoverlay":
            name, parameters = config.split_overlay(line.value)
            current = Load(line, name, parameters) if name in PANELS else None
            loads += [current] if current else []
        elif line.name == "dtparam" and current:
            current.parameters.extend(item for item in config.items(line.value)
                                      if item.partition("=")[0] in PANELS[current.panel].table())
    return loads
