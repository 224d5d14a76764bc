# SPDX-License-Identifier: GPL-2.0-only
"""What selftest's steps share: the panel, the questions, and what has been found."""

from __future__ import annotations

import os
import re
import select
import termios
import textwrap
import time
from collections.abc import Callable
from typing import NamedTuple

from . import checks, panels, read_text
from . import selftest_cards as cards
from .canvas import Canvas
from .devices import Device
from .screen import Screen

Draw = Callable[[Canvas], None]

OVERLAYS = {
    "bridgetek,eve": "eve-generic", "raystar,rff500f": "raystar-rff500f",
    "winstar,wf50f": "winstar-wf50f", "raystar,rff500q": "raystar-rff500q",
    "solomon,ssd1963": "ssd1963-generic", "winstar,wf57m": "winstar-wf57m",
}
# The property behind each parameter that a remedy depends on. config.txt may have changed.
SWITCHES = {
    "bgr": "solomon,bgr", "flip-x": "flip-horizontal", "flip-y": "flip-vertical",
    "fill": "winstar,filled-rectangles", "lines": "winstar,axis-aligned-lines",
    "pixels-only": "winstar,pixels-only",
}
NUMBERS = {
    "rotate": "rotation", "speed": "spi-max-frequency", "swizzle": "bridgetek,swizzle",
    "backlight-hz": "bridgetek,backlight-hz", "backlight-pwm-hz": "solomon,backlight-pwm-hz",
    "bus-width": "bus-width", "cycle-ns": "solomon,cycle-ns", "panel-bits": "solomon,panel-bits",
    "hbp": "panel-timing/hback-porch", "vbp": "panel-timing/vback-porch",
    "pixelclk-active": "panel-timing/pixelclk-active", "byte-gap-us": "winstar,byte-gap-us",
    "ack-pause-ms": "winstar,ack-pause-ms",
}
WORDS = {"backlight-active": "bridgetek,backlight-active", "ends": "winstar,end-coordinates"}
YES_NO = {"y": "yes", "n": "no"}
SETTLE_SECONDS = 120


class Skipped(Exception):
    """The user has passed over a question."""


class Result(NamedTuple):
    verdict: str  # ok, note, FAIL, or -- for not tested
    step: str
    text: str
    remedy: str = ""

    def print(self) -> None:
        def wrapped(text: str) -> str:
            return "\n".join(line if line.startswith("sudo") else textwrap.fill(
                line, 65, break_long_words=False, break_on_hyphens=False)
                for line in text.splitlines())

        checks.report(self.verdict, self.step, wrapped(self.text))
        if self.remedy:
            checks.report("", "remedy", wrapped(self.remedy))


def settings(display: Device) -> dict[str, str]:
    """Each parameter of the display's overlay, as far as the running device tree tells."""
    values = {name: row.default
              for name, row in panels.PANELS[OVERLAYS[display.compatible]].table().items()}
    found = {name: "on" for name, key in SWITCHES.items() if display.has(key)}
    found |= {name: str(cells[0]) for name, key in NUMBERS.items() if (cells := display.cells(key))}
    found |= {name: text for name, key in WORDS.items()
              if (text := read_text(f"{display.node}/{key}"))}
    found["uart"] = "on" if "/serial/" in display.path else "off"
    return {name: found.get(name, value) for name, value in values.items()}


def set_lines(*choices: str) -> str:
    lines = [f"sudo star-tft set {choice}" for choice in choices]
    return "\n".join(lines if len(lines) < 2 else ["Try these in turn:", *lines])


def read_line(idle: Callable[[], None] | None) -> str:
    """Calls idle until a line has been typed. Unbuffered, so that select() stays true."""
    line = b""
    while not line.endswith(b"\n"):
        while idle and not select.select([0], [], [], 0)[0]:
            idle()
        if not (byte := os.read(0, 1)):
            if not line:
                raise EOFError
            break
        line += byte
    return line.decode(errors="replace").strip().lower()


def choose(typed: str, choices: dict[str, str]) -> str | None:
    return next((key for key, text in choices.items() if typed in (key, text.lower())), None)


class Findings:
    def __init__(self) -> None:
        self.results: list[Result] = []
        self.verdicts: dict[str, str] = {}  # by step, and by what a step shows on its way
        self.figures: dict[str, str] = {}
        self.answers: list[str] = []
        self.complete = True

    def record(self, verdict: str, step: str, text: str, remedy: str = "") -> None:
        self.results.append(Result(verdict, step, text, remedy))
        if self.verdicts.get(step) != "FAIL":
            self.verdicts[step] = verdict
        self.results[-1].print()

    def failed(self, *steps: str) -> bool:
        return any(self.verdicts.get(step) == "FAIL" for step in steps)


class Session:
    def __init__(self, display: Device, screen: Screen, found: Findings, seconds: float) -> None:
        self.display, self.screen, self.found, self.seconds = display, screen, found, seconds
        self.family = display.module.removeprefix("star-tft-")
        self.values = settings(display)
        self.rotation = int(self.values["rotate"])
        # At 50 commands a second, a written question would take half a minute.
        self.captions = self.values.get("uart") != "on"
        self.flips: set[str] = set()  # the glass's axes that were seen to be mirrored

    def toggle(self, name: str) -> str:
        return f"{name}=off" if self.values[name] == "on" else name

    def wire(self, *signals: str) -> str:
        """Where those wires should run."""
        panel, places = panels.PANELS[OVERLAYS[self.display.compatible]], []
        for wire in panel.wires(self.values):
            if wire.signal not in signals:
                continue
            start = f"module pin {wire.module_pin}" if wire.module_pin else "the module"
            end = (f"its GPIO ({wire.parameter})" if wire.parameter
                   else f"pin {wire.header_pin()} of the Pi")
            places.append(f"{wire.signal} from {start} to {end}")
        return "Switch the Pi off, and check: " + "; ".join(places)

    def settle(self) -> None:
        """Waits until the driver has sent the picture."""
        start = time.monotonic()
        time.sleep(0.02)  # for the commit, which follows a flip
        while (self.display.stats().get("pending") == "1"
               and (waited := time.monotonic() - start) < SETTLE_SECONDS):
            time.sleep(0.01 + waited / 8)

    def card(self, draw: Draw | None, text: str = "") -> Canvas:
        canvas = self.screen.canvas.blank()
        if self.captions:
            cards.caption(canvas, text)
        if draw:
            draw(canvas)
        return canvas

    def show(self, card: Canvas) -> None:
        def copy(page: Canvas) -> None:
            page.memory[:len(card.memory)] = card.memory

        self.screen.flip(copy)
        self.settle()

    def prompt(self, step: str, text: str, read: Callable[[str], str | None],
               idle: Callable[[], None] | None = None) -> str:
        """Asks until read() makes sense of the line."""
        if os.isatty(0):
            termios.tcflush(0, termios.TCIFLUSH)
        print(f"\n{text}", flush=True)
        while True:
            print("> ", end="" if os.isatty(0) else "\n", flush=True)
            typed = read_line(idle)
            if typed in ("q", "quit"):
                raise EOFError
            if typed in ("s", "skip"):
                raise Skipped
            if (answer := read(typed)) is not None:
                self.found.answers.append(f"{step}: {text.splitlines()[0]} {answer}")
                return answer
            print("That is none of the answers. s skips the question, and q ends the test.")

    def ask(self, step: str, draw: Draw | None, question: str, choices: dict[str, str] = YES_NO,
            animate: Callable[[str], Callable[[], None]] | None = None) -> str:
        """Returns the key of the answer. animate gets the caption, and gives the next frame."""
        def read(typed: str) -> str | None:
            return choices.get(choose(typed, choices) or "")

        keys = [f"{key}={text}".replace(" ", "\xa0") for key, text in choices.items()]
        written = f"{question}\n{'   '.join(keys)}"
        if idle := animate(written) if animate else None:
            idle()
        elif draw:
            self.show(self.card(draw, written))
        listed = "".join(f"\n  {key}  {text}" for key, text in choices.items())
        answer = self.prompt(step, question + listed, read, idle)
        return next(key for key, text in choices.items() if text == answer)


def numbers_below(limit: int) -> Callable[[str], str | None]:
    """A reader for a list such as "DB9, 12", or for "none"."""
    def read(typed: str) -> str | None:
        words = re.findall(r"[^\s,;]+", typed.replace("db", " ").replace("and", " "))
        if typed in ("n", "no", "none"):
            return "none"
        if not words or not all(re.fullmatch("[0-9]{1,2}", word) and int(word) < limit
                                for word in words):
            return None
        return " ".join(map(str, sorted(set(map(int, words)))))

    return read
