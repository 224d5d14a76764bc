# SPDX-License-Identifier: GPL-2.0-only
"""Frees the UART on GPIO14 and 15 for a panel, and gives it back.

Up to the Pi 4 the port needs enable_uart=1, and is serial0 on the kernel's
command line. On a Pi 5 it is ttyAMA0, and serial0 is the debug connector unless
enable_uart=1 or dtparam=uart0_console brings that name to the header.
"""

from __future__ import annotations

import re

from . import config
from .board import Board
from .config import Taken
from .firmware import Line
from .parameters import OFF

WORD = re.compile(r"\S+", re.ASCII)
BY_HAND = """\
The panel needs the UART on GPIO14 and 15 switched on and free of the console.
This board is not known, so run the same command on the Pi, or edit the files:
  Up to the Pi 4: add enable_uart=1 to config.txt, and remove
    console=serial0,115200 from cmdline.txt.
  Pi 5: remove enable_uart=1 and dtparam=uart0_console from config.txt, and any
    console=ttyAMA0 from cmdline.txt."""


def is_pi5(board: Board) -> bool:
    return "pi5" in board.filters


def last_switch(lines: list[Line]) -> Line | None:
    return next((line for line in reversed(lines) if line.name == "enable_uart"), None)


def is_on(lines: list[Line]) -> bool:
    line = last_switch(lines)
    return line is not None and line.value != "0"


def console_lines(lines: list[Line]) -> list[Line]:
    """Those that bring a Pi 5's console to the header."""
    found = [line for line in lines if line.name == "dtparam" and any(
        name == "uart0_console" and value not in OFF
        for name, _, value in (item.partition("=") for item in config.items(line.value)))]
    return found + [line for line in [last_switch(lines)] if line and is_on(lines)]


def consoles(text: str, board: Board, lines: list[Line]) -> list[str]:
    """The words of a command line that use the header's UART."""
    ports = "serial0|ttyS0|ttyAMA0"
    if is_pi5(board):
        ports = "serial0|ttyAMA0" if console_lines(lines) else "ttyAMA0"
    return [word for word in WORD.findall(text, start(text))
            if re.fullmatch(rf"(console|kgdboc)=({ports})(,.*)?", word)]


def start(text: str) -> int:
    return len(config.BOM) if text.startswith(config.BOM) else 0


def find(text: str, word: str) -> re.Match[str] | None:
    return next((match for match in WORD.finditer(text, start(text)) if match[0] == word), None)


def take(text: str, word: str, file: str) -> tuple[str, Taken]:
    match = find(text, word)
    assert match
    if following := re.compile(r"[ \t]+(\S+)", re.ASCII).match(text, match.end()):
        return text[:match.start()] + text[match.end() + 1:], Taken(word, file, following[1])
    return text[:match.start()].removesuffix(" ") + text[match.end():], Taken(word, file, "")


def put_back(text: str, taken: Taken) -> str:
    """Its place matters: the last console on the line becomes /dev/console."""
    if find(text, taken.word):
        return text
    words = list(WORD.finditer(text, start(text)))
    if not words:
        return text[:start(text)] + taken.word + text[start(text):]
    if not taken.following:
        at = len(re.split("[\r\n]", text[words[0].start():])[0].rstrip(" \t")) + words[0].start()
        return f"{text[:at]} {taken.word}{text[at:]}"
    at = (find(text, taken.following) or words[0]).start()
    return f"{text[:at]}{taken.word} {text[at:]}"


def warnings(board: Board, lines: list[Line], panel: Line, file: str, text: str) -> list[str]:
    """What still stands between a panel and its UART."""
    if not board.known:
        return [BY_HAND]
    found = [f"{word} in {file} puts the console on the panel's UART. 'sudo star-tft set uart' "
             "takes it out, or delete it yourself." for word in consoles(text, board, lines)]
    switch = last_switch(lines)
    if is_pi5(board):
        found += [f"{line} brings the console of a Pi 5 to the panel's UART; delete it."
                  for line in console_lines(lines)]
        return found
    if not is_on(lines):
        found.append(f"{switch} switches the panel's UART off; delete it." if switch else
                     "The panel's UART is off. 'sudo star-tft set uart' adds enable_uart=1 to "
                     "config.txt, or add it yourself.")
    if text.strip() and "console=" not in text:
        found.append(f"{file} names no console, so Linux may pick the panel's UART; add "
                     "console=tty1 to its line.")
    return found + [f"{line} changes which UART is on the header; move it above the panel's line."
                    for line in lines if line.order > panel.order and line.name == "dtoverlay"
                    and re.match(r"(pi3-)?(disable|miniuart)-bt\b", line.value)]
