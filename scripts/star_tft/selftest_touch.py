# SPDX-License-Identifier: GPL-2.0-only
"""selftest's touch steps: aim, a resting finger, coverage and rate."""

from __future__ import annotations

import select
import time
from collections.abc import Callable

from . import Error, calibrate, transform
from . import selftest_cards as cards
from .canvas import YELLOW, Canvas
from .choice import AXES
from .devices import Device
from .selftest_session import Session, set_lines
from .touch import MSC_RAW, Touchscreen
from .transform import Point

PATIENCE = 30  # seconds for a press, and for the grid
TOLERANCE = 0.05  # of the longer side: half a fingertip
HOLD_SECONDS = 2.5
# No finger leaves the glass and returns as fast as this.
BREAK_SECONDS, BREAKS = 0.08, 3
GRID = (8, 5)
GREY, GREEN = 0x424142, 0x00C300
PROPERTIES = dict(zip(AXES, ("touchscreen-inverted-x", "touchscreen-inverted-y",
                             "touchscreen-swapped-x-y")))


def worst_miss(points: list[Point], targets: list[Point]) -> int:
    return max(abs(one - other) for point, target in zip(points, targets)
               for one, other in zip(point, target))


def mirror(point: Point, size: Point, axes: tuple[bool, bool]) -> Point:
    x, y = (length - 1 - at if flipped else at for at, length, flipped in zip(point, size, axes))
    return x, y


class TouchTest:
    def __init__(self, session: Session, device: Device, touch: Touchscreen) -> None:
        self.session, self.found, self.device, self.touch = session, session.found, device, touch
        self.size = session.screen.canvas.width, session.screen.canvas.height
        self.resistive = session.family == "eve" and device is session.display
        # From raw readings to the picture, while the driver's own positions are wrong
        self.corrected: Callable[[Point], Point] | None = None
        self.works = False

    def instruct(self, draw: Callable[[Canvas], None], text: str, line: str = "") -> None:
        card = self.session.card(draw)
        if self.session.captions:
            cards.caption(card, text, card.height // 4)
        self.session.show(card)
        self.drain()
        print(line or f"\n{text}", flush=True)

    def report_by(self, deadline: float) -> bool:
        left = deadline - time.monotonic()
        if left < 0 or not select.select([self.touch.fd], [], [], left)[0]:
            return False
        self.touch.read_report()
        return True

    def drain(self) -> int:
        """Returns the number of presses among the reports that were waiting."""
        presses = 0
        for _ in range(10000):
            if not select.select([self.touch.fd], [], [], 0)[0]:
                break
            was_down = self.touch.down()
            self.touch.read_report()
            presses += self.touch.down() and not was_down
        return presses

    def ghosts(self, presses: int) -> None:
        if not presses or self.session.ask("ghosts", lambda _: None, "Did you touch the screen "
                                           "while the pictures moved?") == "y":
            self.found.record("--" if presses else "ok", "ghosts", "the screen was touched"
                              if presses else "no touch came from nowhere")
            return
        choice = ("touch-threshold=600" if self.resistive else
                  "touch=off" if self.session.family == "wf57m" else "touch-idle-reads=off")
        self.found.record("FAIL", "ghosts", f"{presses} touches came from nowhere",
                          set_lines(choice))

    def press(self, earlier: list[Point]) -> tuple[Point, Point] | None:
        """The position that programs get, and the raw one. A stock driver has no raw one."""
        deadline = time.monotonic() + PATIENCE
        while (samples := self.touch.stroke(deadline)) is not None:
            position = self.touch.position(*self.size)
            raw = transform.median(samples) if samples else position
            if not earlier or not calibrate.is_bounce(raw, earlier[-1]):
                return position, raw
        return None

    def remedy_for_silence(self) -> str:
        if self.resistive:
            return ("Check the touch panel's four-wire cable. Then:\n"
                    + set_lines("touch-threshold=2000"))
        if self.session.values.get("uart") == "on":
            return self.session.wire("TX")
        if self.session.family == "wf57m":
            return "The UART needs no touch poll. Rewire for it, and:\n" + set_lines("uart")
        return self.session.wire("Touch SCL", "Touch SDA", "Touch INT") + ".\nThen:\n" + set_lines(
            "touch-irq-gpio=none touch-poll-ms=8")

    def remedy_for_aim(self, raw: list[Point], glass: list[Point], size: Point,
                       only_mirrored: bool) -> str:
        if not self.device.module.startswith("star"):
            return "Calibration needs star-tft's own touch driver:\n" + set_lines("touch=on")
        kind = calibrate.KINDS.get(self.session.display.compatible)
        try:
            items = calibrate.solve(kind, raw, glass, size)[0] if kind else []
        except Error:
            items = []
        if not items:
            return ("The presses fit no calibration. Run this again, and press the middle of each "
                    "cross. If they still do not, check the touch panel's cable")
        if not self.resistive:
            items += [f"{name}=off" for name, key in PROPERTIES.items()
                      if name not in items and self.device.has(key)]
        # A finger measures the range less well than the datasheet gives it.
        return set_lines(" ".join([item for item in items if item.startswith(AXES)] or items)
                         if only_mirrored else " ".join(items))

    def judge_aim(self, targets: list[Point], seen: list[Point], raw: list[Point]) -> None:
        def on_glass(points: list[Point]) -> list[Point]:
            return [transform.on_glass(point, *self.size, rotation) for point in points]

        rotation = self.session.rotation
        size = self.size[::-1] if rotation % 180 else self.size
        limit = TOLERANCE * max(size)
        # Once the glass is no longer mirrored, the crosses are where these presses were.
        flips = "flip-x" in self.session.flips, "flip-y" in self.session.flips
        glass = [mirror(point, size, flips) for point in on_glass(targets)]
        miss = worst_miss(on_glass(seen), glass)
        self.found.figures["Touch, worst miss"] = f"{miss} pixels"
        if worst_miss(seen, targets) > limit:
            self.correct(raw, targets)
        if miss <= limit:
            self.found.record("ok", "aim", f"touches land within {miss} pixels of the crosses")
            return
        mirrored = any(worst_miss([mirror(point, size, axes) for point in on_glass(seen)], glass)
                       <= limit for axes in ((True, False), (False, True), (True, True)))
        self.found.record("FAIL", "aim", "touch is mirrored" if mirrored else
                          f"touches miss by up to {miss} pixels",
                          self.remedy_for_aim(raw, glass, size, mirrored))

    def correct(self, raw: list[Point], targets: list[Point]) -> None:
        def corrected(point: Point) -> Point:
            x, y = (round(a * point[0] + b * point[1] + c) for a, b, c in axes)
            return x, y

        try:
            axes = [transform.fit_axis(raw, list(wanted)) for wanted in zip(*targets)]
        except Error:
            self.works = False
        else:
            self.corrected = corrected

    def aim(self) -> None:
        targets = [(self.size[0] * across // 10, self.size[1] * down // 10)
                   for across, down in calibrate.TARGETS]
        seen: list[Point] = []
        raw: list[Point] = []
        print()
        for number, target in enumerate(targets, 1):
            self.instruct(lambda canvas: canvas.cross(*target, YELLOW), "Press the cross.",
                          f"Press cross {number} of {len(targets)}, for half a second.")
            if not (press := self.press(raw)):
                self.found.record("FAIL", "aim", f"no press came at cross {number} in {PATIENCE} s",
                                  self.remedy_for_silence())
                return
            seen.append(press[0])
            raw.append(press[1])
        self.works = True
        self.judge_aim(targets, seen, raw)

    def held(self) -> bool | None:
        """None if no press came."""
        deadline = time.monotonic() + PATIENCE
        while not self.touch.down():
            if not self.report_by(deadline):
                return None
        deadline = time.monotonic() + HOLD_SECONDS
        while self.report_by(deadline):
            if not self.touch.down():
                return False
        return True

    def longer_release(self) -> str:
        return set_lines("touch-threshold=2000" if self.resistive else
                         "touch-release-ms=500" if self.session.family == "wf57m" else
                         "touch-release-ms=10s" if "touch-release-ms" in self.session.values else
                         "checks=off")

    def hold(self) -> None:
        while True:
            self.instruct(lambda card: card.cross(card.width // 2, card.height // 2, YELLOW),
                          "Rest a finger on the cross, quite still, until the picture changes.")
            if (held := self.held()) is None:
                self.found.record("--", "hold", "no press came")
                self.found.complete = False
            elif held:
                self.found.record("ok", "hold", "a finger that rests stays down")
            elif self.session.ask("hold", lambda _: None, "Did you lift the finger before this "
                                  "question came?") == "y":
                continue
            else:
                self.found.record("FAIL", "hold", "a finger that rests is lifted",
                                  self.longer_release())
            return

    def position(self) -> Point | None:
        if self.corrected and MSC_RAW in self.touch.state:
            return self.corrected(divmod(self.touch.state[MSC_RAW] % (1 << 32), 1 << 16))
        if not self.touch.down() or (self.corrected and self.device.module.startswith("star")):
            return None
        position = self.touch.position(*self.size)
        return self.corrected(position) if self.corrected else position

    def grid(self) -> Point:
        return GRID if self.size[0] >= self.size[1] else GRID[::-1]

    def paint(self, canvas: Canvas, cells: set[Point], colour: int) -> None:
        """A small mark in each cell: a module that draws by commands must keep up."""
        width, height = (length // cells for length, cells in zip(self.size, self.grid()))
        side = min(width, height) // (2 if self.session.captions else 6)
        for column, row in cells:
            canvas.box(column * width + (width - side) // 2, row * height + (height - side) // 2,
                       side, side, colour)

    def coverage(self) -> None:
        columns, rows = self.grid()
        left = {(column, row) for column in range(columns) for row in range(rows)}
        self.instruct(lambda canvas: self.paint(canvas, left, GREY),
                      "Drag one finger over every square, until all are green.")
        deadline, screen = time.monotonic() + 1.5 * PATIENCE, self.session.screen
        gaps: list[float] = []
        last, was_down, breaks = 0.0, False, 0
        while left and self.report_by(deadline):
            gap, last = self.touch.time - last, self.touch.time
            gaps += [gap] * (was_down and self.touch.down())
            breaks += self.touch.down() and not was_down and gap < BREAK_SECONDS
            was_down = self.touch.down()
            if point := self.position():
                cell = point[0] * columns // self.size[0], point[1] * rows // self.size[1]
                if cell in left:
                    left.remove(cell)
                    self.paint(screen.canvas, {cell}, GREEN)
                    screen.show()
        self.judge_coverage(left, gaps, breaks)

    def judge_coverage(self, left: set[Point], gaps: list[float], breaks: int) -> None:
        cells = GRID[0] * GRID[1]
        text = self.found.figures["Touch coverage"] = f"{cells - len(left)} of {cells} squares"
        if len(gaps) >= 10 and (gap := sorted(gaps)[len(gaps) // 2]) > 0:
            self.found.figures["Touch rate"] = f"{1 / gap:.0f} reports a second"
            text += f", at {self.found.figures['Touch rate']}"
        if breaks >= BREAKS:
            self.found.record("FAIL", "drag", f"the drag broke {breaks} times",
                              self.longer_release())
        elif not left:
            self.found.record("ok", "drag", text)
        if left and self.session.ask("drag", lambda _: None, "Did your finger pass over the "
                                     "squares that stayed grey?") == "y":
            places = ", ".join(f"{column + 1}/{row + 1}" for column, row in sorted(left))
            self.found.record("FAIL", "drag", f"{text}; dead at column/row {places}",
                              self.remedy_for_silence())
        elif left:
            self.found.record("--", "drag", f"only {text} were tried")
            self.found.complete = False
