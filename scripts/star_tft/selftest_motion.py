# SPDX-License-Identifier: GPL-2.0-only
"""selftest's moving pictures: their rates, their load, and whether they are clean."""

from __future__ import annotations

import os
import time
from collections.abc import Callable

from . import checks, read_text
from . import selftest_cards as cards
from .canvas import Canvas
from .devices import Device
from .selftest_picture import TURNED, is_turned_by_chip, safer_shapes, slower_bus, write_value
from .selftest_session import Session, set_lines

Scene = cards.Scroller | cards.Waves | cards.Counter

# Statistics for the report: the name, the divisor and the unit
FIGURES = {
    "spi_hz": ("SPI clock, at most", 1e6, "MHz"),
    "spi_bytes_per_s": ("Bus rate", 1e6 / 8, "Mbit/s"),
    "spi_transaction_ns": ("Cost of a short transfer", 1e3, "us"),
    "spi_long_transaction_ns": ("Cost of a long transfer", 1e3, "us"),
    "measured_cycle_ns": ("Bus cycle", 1, "ns"),
    "set_bytes_per_s": ("Co-processor, fill", 1e6, "MB/s"),
    "copy_bytes_per_s": ("Co-processor, copy", 1e6, "MB/s"),
    "unaligned_copy_bytes_per_s": ("Co-processor, unaligned copy", 1e6, "MB/s"),
    "crc_bytes_per_s": ("Co-processor, CRC", 1e6, "MB/s"),
    "command_ns": ("Co-processor, start of a command", 1e3, "us"),
}
# These repairs never show on the glass, or have a step of their own.
HARMLESS = {"reads", "interrupt", "irq", "finger"}


def busy_seconds() -> float:
    """Of all cores together."""
    user, nice, system, _, _, irq, softirq = map(int, read_text("/proc/stat").split()[1:8])
    return (user + nice + system + irq + softirq) / os.sysconf("SC_CLK_TCK")


def count(display: Device, key: str) -> int:
    return int(display.stats().get(key, 0))


class Player:
    """Plays a scene as a program would, above the caption if there is one."""

    def __init__(self, session: Session, scene: Scene, caption: str = "") -> None:
        self.session, self.scene = session, scene
        self.card = session.card(None, caption) if caption else None
        self.drawing = 0.0  # the CPU time that making the frames took

    def draw(self, page: Canvas) -> None:
        start, height = time.thread_time(), cards.stage_height(page) if self.card else page.height
        self.scene.draw(page, height)
        if self.card:
            below = slice(height * page.pitch, len(self.card.memory))
            page.memory[below] = self.card.memory[below]
        self.drawing += time.thread_time() - start

    def step(self) -> None:
        self.session.screen.flip(self.draw)
        if self.session.family == "wf57m":
            self.session.settle()  # or no number would ever be whole
            time.sleep(1 if self.card else 0)  # for the eye

    def play(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        self.step()
        while time.monotonic() < deadline:
            self.step()


def measure(session: Session, name: str, scene: Scene) -> str:
    display, figures, player = session.display, session.found.figures, Player(session, scene)
    print(f"\nMeasuring {name} for {session.seconds:g} s. Do not touch the screen...", flush=True)
    player.play(min(session.seconds / 2, 1))
    before, player.drawing = display.stats(), 0
    start, busy = time.monotonic(), busy_seconds()
    player.play(session.seconds)
    after, seconds = display.stats(), time.monotonic() - start
    load = max(busy_seconds() - busy - player.drawing, 0) / seconds

    def rate(key: str) -> float:
        return (int(after.get(key, 0)) - int(before.get(key, 0))) / seconds

    text = f"{rate('frames_sent'):.1f} frames a second" if after else "no rate without debugfs"
    if lossy := rate("frames_lossy"):
        text += f" ({lossy:.1f} lossy)"
    if commands := rate("commands"):
        figures["Bus rate"] = f"{commands:.0f} commands a second"
    figures[name.capitalize()] = f"{text}, at {load:.0%} of a core"
    return figures[name.capitalize()]


def is_clean(session: Session, step: str, scene: Scene, question: str) -> bool:
    def animate(caption: str) -> Callable[[], None]:
        return Player(session, scene, caption).step

    tears = " A line where two frames meet is normal." * (session.family == "ssd1963")
    return session.ask(step, None, question + tears, animate=animate) == "y"


def remedy_for_exact_frames(session: Session) -> str:
    if session.family == "ssd1963":
        return set_lines(slower_bus(session), "backend=gpiolib")
    if is_turned_by_chip(session):
        session.found.verdicts["turned"] = "FAIL"
        return TURNED
    return ("Add star_tft_eve.raw_updates=1 to cmdline.txt, so that the chip copies nothing. If "
            f"that does not help:\n{set_lines(slower_bus(session))}")


def scroll(session: Session) -> None:
    scene = cards.Scroller(session.screen.canvas)
    figure = measure(session, "scrolling", scene)
    if is_clean(session, "scroll", scene, "Does the text scroll with no stray or broken letters?"):
        session.found.record("ok", "scroll", f"clean; {figure}")
    else:
        session.found.record("FAIL", "scroll", f"scrolling text is garbled; {figure}",
                             remedy_for_exact_frames(session))


def is_clean_when_exact(session: Session, scene: Scene) -> bool:
    """Tries the remedy at once, where the driver can switch lossy frames off as it runs."""
    path = f"{session.display.path}/motion"
    if not (before := read_text(path)):
        return True
    write_value(path, "off")
    try:
        Player(session, scene).play(0.5)
        return is_clean(session, "video", scene, "These frames are exact, and slower. Are the "
                        "waves smooth now?")
    finally:
        write_value(path, before)


def video(session: Session) -> None:
    found, scene = session.found, cards.Waves(session.screen.canvas)
    figure = measure(session, "video", scene)
    if found.failed("wires", "shades"):
        found.record("--", "video", f"not judged until still colours are right; {figure}")
        return
    before = [count(session.display, key) for key in ("frames_lossy", "frames_sent")]
    clean = is_clean(session, "video", scene, "Do you see smooth waves of colour, with no broken "
                     "lines, blocks or blank screen?")
    lossy, sent = (count(session.display, key) - earlier
                   for key, earlier in zip(("frames_lossy", "frames_sent"), before))
    if clean:
        # A few lossy frames among exact ones could pass unseen.
        found.verdicts |= {"lossy": "ok"} if 2 * lossy > sent else {}
        found.verdicts |= {"turned": "ok"} if is_turned_by_chip(session) and not found.failed(
            "scroll") else {}
        found.record("ok", "video", f"clean; {figure}")
    elif lossy and is_clean_when_exact(session, scene):
        found.verdicts["lossy"] = "FAIL"
        found.record("FAIL", "video", f"lossy frames are garbled; {figure}",
                     set_lines("motion=off"))
    else:
        found.record("FAIL", "video", f"video is garbled; {figure}",
                     remedy_for_exact_frames(session))


def counter(session: Session) -> None:
    scene = cards.Counter()
    figure = measure(session, "a counter", scene)
    if is_clean(session, "counter", scene, "Is each number whole, with nothing left of the last?"):
        session.found.record("ok", "counter", f"clean; {figure}")
    else:
        session.found.record("FAIL", "counter", f"shapes are drawn wrongly; {figure}",
                             safer_shapes(session))


def record_speeds(session: Session) -> None:
    stats = session.display.stats()
    for key, (name, divisor, unit) in FIGURES.items():
        if int(stats.get(key, 0)):
            session.found.figures[name] = f"{int(stats[key]) / divisor:.1f} {unit}"


def remedy_for_repairs(session: Session, is_display: bool, kinds: set[str]) -> str:
    if not is_display:
        return (f"{session.wire('Touch SCL', 'Touch SDA')}.\nIf those are right:\n"
                + set_lines("touch-idle-reads=off"))
    if session.family == "wf57m":
        return set_lines("timeout-ms=500", "ack-pause-ms=30", "fill=off lines=off", "pixels-only")
    if kinds & {"reset", "restarts"}:
        return "The supply may sag: power the backlight separately.\n" + session.wire("VDD", "GND")
    return "Shorten the wires and add a ground, or:\n" + set_lines(slower_bus(session))


def repairs(session: Session, device: Device, before: dict[str, int]) -> None:
    """What the driver had to mend while the test ran. A sound module needs nothing."""
    found, is_display = session.found, device is session.display
    grown = {name: total - before.get(name, 0)
             for name, total in checks.repairs(device.stats()).items()
             if total > before.get(name, 0)}
    what = "the display" if is_display else "the touch chip"
    counts = ", ".join(f"{name} {number}" for name, number in grown.items())
    if device.stats():
        found.figures[f"Repairs of {what}"] = counts or "none"
    if device.health() in ("lost", "absent"):
        cause = checks.last_error(device)
        found.record("FAIL", "repairs", f"{what} has stopped working: {cause}",
                     checks.remedy_for(cause))
    elif not device.stats():
        found.record("--", "repairs", f"those of {what} cannot be counted")
    elif not (serious := grown.keys() - HARMLESS):
        found.record("note" if grown else "ok", "repairs", f"{what} needed {counts or 'none'}",
                     set_lines("drive-ma=20", "read-speed=6MHz") if "reads" in grown else "")
    else:
        found.record("FAIL", "repairs", f"{what} had to be repaired: {counts}",
                     remedy_for_repairs(session, is_display, serious))
