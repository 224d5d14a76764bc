# SPDX-License-Identifier: GPL-2.0-only
"""selftest's questions about the light and about still pictures."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from . import pattern, read_text
from . import selftest_cards as cards
from .devices import Device
from .selftest_session import Session, numbers_below, set_lines

TURN_SECONDS = 1.5
DIM = 1 / 8
# Bits of EVE's REG_SWIZZLE
REVERSE_BITS, SWAP_RED_BLUE, ROTATE = 1, 2, 8
DIRECTIONS = ("up", "right", "down", "left")
CORNERS = ("top left", "top right", "bottom right", "bottom left")
NO_PARAMETER = "No parameter changes this. Please send the report. To rule out the driver's checks:"
TURNED = ("Add star_tft_eve.raw_updates=1 to cmdline.txt, so that the Pi turns the picture. Or do "
          "without turning:\n" + set_lines("rotate=0"))


def write_value(path: str, value: int | str) -> None:
    with open(path, "w") as file:
        file.write(str(value))


@contextmanager
def lights_on(display: Device) -> Iterator[None]:
    """Switches every backlight fully on, and afterwards back to what it was."""
    before = {f"{path}/{name}": read_text(f"{path}/{name}")
              for path in display.backlights() for name in ("brightness", "bl_power")}
    try:
        for path in display.backlights():
            write_value(f"{path}/bl_power", 0)
            write_value(f"{path}/brightness", read_text(f"{path}/max_brightness"))
        yield
    finally:
        for path, value in before.items():
            with suppress(OSError):  # the driver was unbound
                write_value(path, value)


def set_light(session: Session, share: float) -> None:
    """A light that can only be switched is on from a half upwards."""
    if path := session.display.backlight():
        most = int(read_text(f"{path}/max_brightness"))
        write_value(f"{path}/brightness", int(most * share + 0.5))


def full_light(session: Session) -> None:
    set_light(session, DIM if session.found.verdicts.get("polarity") == "FAIL" else 1)


def other_polarity(session: Session) -> str:
    return "backlight-active=" + ("high" if session.values["backlight-active"] == "low" else "low")


def other_edge(session: Session) -> list[str]:
    edge = session.values.get("pixelclk-active")
    return [f"pixelclk-active={1 - int(edge)}"] if edge else []


def other_depth(session: Session) -> str:
    return "panel-bits=" + ("18" if session.values["panel-bits"] == "24" else "24")


def slower_bus(session: Session) -> str:
    if session.family == "ssd1963":
        return f"cycle-ns={min(max(200, 2 * int(session.values['cycle-ns'])), 10000)}"
    return f"speed={max(min(int(session.values['speed']), 30000000) // 2, 10000)}"


def is_turned_by_chip(session: Session) -> bool:
    return session.rotation % 180 != 0 and session.display.stats().get("chip_turns") == "1"


def safer_shapes(session: Session) -> str:
    """For a WF57M: first take back what was set for speed."""
    values = session.values
    choices = [f"{name}=default" for name in ("fill", "lines") if values[name] == "on"]
    choices += ["ends=default"] * (values["ends"] != "unknown")
    choices += ["fast=default"] * ("0" in (values["byte-gap-us"], values["ack-pause-ms"]))
    choices += (["ack-pause-ms=30"] if values["uart"] == "on"
                else ["speed=500kHz byte-gap-us=50", "busy-delay-us=500", "delay-us=500"])
    return set_lines(*choices, *["pixels-only"] * (values["pixels-only"] == "off"))


def remedy_for_darkness(session: Session) -> str:
    if session.family == "eve":
        return session.wire("VLED")
    if session.family == "wf57m":
        return session.wire("5 V")
    pwm = "218" if session.values["backlight-pwm-hz"] == "0" else "0"
    return (f"{session.wire('VLED+', 'VLED-', 'BL_E')}.\nIf those are right, and a torch shows the "
            f"picture:\n{set_lines(f'backlight-pwm-hz={pwm}')}")


def remedy_for_no_picture(session: Session, blank: bool) -> str:
    if session.family == "wf57m":
        return set_lines("spi-mode=0", "delay-us=500") if blank and session.captions \
            else safer_shapes(session)
    if session.family == "ssd1963":
        choices = (["gpio-levels=0xf", "gpio-levels=0", "ttl-mode"] if blank else
                   [other_depth(session), *other_edge(session)])
        return ("Compare the order of DB0 to DB7 with 'star-tft wiring': a swap there garbles "
                "commands, yet reads back right.\n" + set_lines(
                    *choices, "reference-hz=12MHz", "reference-hz=6.5MHz",
                    "clock-frequency=33.3MHz"))
    if is_turned_by_chip(session):
        return TURNED
    timing = "Compare the timing parameters with the glass's datasheet.\n" * (
        "hbp" in session.values)
    return timing + set_lines(*other_edge(session), slower_bus(session), "checks=off")


def lit(session: Session) -> None:
    set_light(session, 0.5)  # which is lit at either polarity
    answer = session.ask("lit", lambda canvas: cards.word(canvas, "HELLO"),
                         "What does the panel show?",
                         {"1": "HELLO, any way round", "2": "nothing: it is dark",
                          "3": "a lit screen without it", "4": "noise, or it rolls"})
    if answer == "1":
        session.found.record("ok", "lit", "the panel is lit, and shows what is drawn")
    elif answer == "2":
        session.found.record("FAIL", "lit", "the panel is dark", remedy_for_darkness(session))
    else:
        session.found.record("FAIL", "lit", "the panel is lit, but " + (
            "shows no picture" if answer == "3" else "its picture is garbled"),
            remedy_for_no_picture(session, answer == "3"))


def take_turns(session: Session, caption: str) -> Callable[[], None]:
    turns = itertools.cycle([(session.card(lambda canvas: cards.lamp(canvas, "A"), caption), 1),
                             (session.card(lambda canvas: cards.lamp(canvas, "B"), caption), DIM)])
    due = 0.0

    def step() -> None:
        nonlocal due
        if time.monotonic() >= due:
            card, share = next(turns)
            session.show(card)
            set_light(session, share)
            due = time.monotonic() + TURN_SECONDS
        time.sleep(0.05)

    return step


def dimming(session: Session) -> None:
    found = session.found
    if not session.display.backlight():
        found.record("--", "dimming", "nothing controls the backlight")
        return
    answer = session.ask("dimming", None, "A and B take turns. Which is lit more brightly?",
                         {"a": "A", "b": "B", "n": "neither"},
                         lambda caption: take_turns(session, caption))
    if answer == "a":
        found.record("ok", "dimming", "the backlight dims the right way")
    elif answer == "b":
        found.verdicts["polarity"] = "FAIL"
        found.record("FAIL", "dimming", "the backlight works the wrong way round",
                     set_lines(other_polarity(session)) if session.family == "eve"
                     else f"{NO_PARAMETER}\n{set_lines('checks=off')}")
    elif session.family == "ssd1963":
        pwm = "218" if session.values["backlight-pwm-hz"] == "0" else "0"
        found.record("FAIL", "dimming", "the backlight does not follow the driver",
                     f"{session.wire('BL_E')}.\nIf that is right:\n"
                     + set_lines(f"backlight-pwm-hz={pwm}"))
    else:
        found.record("FAIL", "dimming", "the backlight does not follow the driver",
                     set_lines("backlight-hz=250") if session.family == "eve"
                     else safer_shapes(session))


def steady(session: Session) -> None:
    set_light(session, 0.5)
    answer = session.ask("steady", lambda canvas: cards.lamp(canvas, " "),
                         "Is the light steady and silent?",
                         {"y": "yes", "f": "it flickers", "w": "it whines"})
    if answer == "y":
        session.found.record("ok", "steady", "the light neither flickers nor whines")
        return
    values = session.values
    if session.family == "eve":
        remedy = set_lines(*(f"backlight-hz={hz}" for hz in ("4000", "10000", "250")
                             if hz != values["backlight-hz"]))
    elif session.family == "ssd1963":
        choices = ["backlight-pwm-hz=1526"] * (values["backlight-pwm-hz"] != "0")
        choices += ["reference-hz=12MHz", "reference-hz=6.5MHz"] * (answer == "f")
        remedy = set_lines(*choices) or session.wire("VLED+", "VLED-")
    else:
        remedy = session.wire("5 V")
    session.found.record("FAIL", "steady", f"the light {'flickers' if answer == 'f' else 'whines'}",
                         remedy)


def direction(session: Session) -> None:
    arrow = session.ask("upright", cards.arrow,
                        "Hold the module as it will be mounted. Where does the arrow point?",
                        {name[0]: name for name in DIRECTIONS})
    quarters = "urdl".index(arrow)
    corners = sorted((CORNERS[quarters], CORNERS[(quarters + 1) % 4]), key=CORNERS.index)
    corner = session.ask("upright", cards.arrow, "In which corner is the yellow square?",
                         dict(zip("12", corners)))
    mirrored = corners[int(corner) - 1] != CORNERS[quarters]
    if not quarters and not mirrored:
        session.found.record("ok", "upright", "the picture is upright, and not mirrored")
        return
    cause = "the picture is " + " and ".join(filter(None, (
        "mirrored" * mirrored, ("", "turned right", "upside down", "turned left")[quarters])))
    if mirrored and "flip-x" not in session.values:
        session.found.record("FAIL", "upright", cause, f"{NO_PARAMETER}\n{set_lines('checks=off')}")
        return
    if mirrored:
        # A mirror image that is also upside down is the mirror image about the other axis.
        session.flips.add("flip-x" if (quarters == 2) == bool(session.rotation % 180) else "flip-y")
        quarters = 0 if quarters == 2 else quarters
    turn = [f"rotate={(session.rotation - 90 * quarters) % 360}"] * bool(quarters)
    session.found.record("FAIL", "upright", cause,
                         set_lines(" ".join([*map(session.toggle, session.flips), *turn])))


def edges(session: Session) -> None:
    answer = session.ask("edges", cards.edges, "Is there a white line along all four edges, "
                         "outside two yellow ones?",
                         {"y": "yes"} | {number: f"not at {number}" for number in "1234"})
    if answer == "y":
        session.found.record("ok", "edges", "the picture reaches all four edges")
        return
    side = (int(answer) - 1 + session.rotation // 90) % 4  # of the glass, clockwise from the top
    name = "hbp" if side % 2 else "vbp"
    if name in session.values:
        # A picture that is cut at its start was sent too early.
        porch, step = int(session.values[name]), pattern.FRAME_STEP * (1 if side in (0, 3) else -1)
        remedy = set_lines(*(f"{name}={porch + times * step}" for times in (1, 2, -1)
                             if porch + times * step >= 0))
    else:
        remedy = (safer_shapes(session) if session.family == "wf57m"
                  else f"{NO_PARAMETER}\n{set_lines('checks=off')}")
    session.found.record("FAIL", "edges", f"the picture is cut off at edge {answer}", remedy)


def stripes(session: Session) -> None:
    if session.ask("stripes", cards.stripes, "Are the fine stripes sharp and steady?") == "y":
        session.found.record("ok", "stripes", "single pixels are sharp")
    else:
        session.found.record("FAIL", "stripes", "single pixels sparkle or smear",
                             safer_shapes(session) if session.family == "wf57m"
                             else set_lines(*other_edge(session), slower_bus(session)))


def data_lines(session: Session) -> None:
    """Two swapped lines swap back on reading, so only the glass shows them."""
    width = int(session.values["bus-width"])
    question = ("Which bars are out of order, or have another tint than their row?\n"
                "Each is one data line, and stronger than the last. The first may not show.\n"
                "Type their numbers, or n for none.")
    session.show(session.card(lambda canvas: cards.data_lines(canvas, width), question))
    answer = session.prompt("wires", question, numbers_below(width))
    if answer == "none":
        session.found.record("ok", "wires", f"all {width} data lines are in order")
        return
    lines = [f"DB{number}" for number in answer.split()]
    cause = {1: "is stuck or open, or swapped with a neighbour", 2: "are swapped"}.get(
        len(lines), "are out of order")
    session.found.record("FAIL", "wires", f"{' and '.join(lines)} {cause}", session.wire(*lines))


def colours(session: Session) -> None:
    answer = session.ask("colours", cards.colours, "Which colours are bars 1, 2 and 3?",
                         {"r": "red, green, blue", "b": "blue, green, red", "o": "others"})
    if answer == "r":
        session.found.record("ok", "colours", "red, green and blue are in order")
        return
    if "swizzle" in session.values:
        swizzle = int(session.values["swizzle"]) ^ (SWAP_RED_BLUE if answer == "b" else ROTATE)
        remedy = set_lines(f"swizzle={swizzle}")
    elif session.family == "ssd1963":
        remedy = set_lines(session.toggle("bgr") if answer == "b" else other_depth(session))
    else:
        remedy = f"{NO_PARAMETER}\n{set_lines('checks=off')}"
    session.found.record("FAIL", "colours", "red and blue are swapped" if answer == "b"
                         else "the colours are scrambled", remedy)


def shades(session: Session) -> None:
    if session.ask("shades", cards.ramps, "Does each bar grow evenly brighter, with no step "
                   "back?") == "y":
        session.found.record("ok", "shades", "every colour brightens evenly")
        return
    if "swizzle" in session.values:
        remedy = set_lines(f"swizzle={int(session.values['swizzle']) ^ REVERSE_BITS}")
    else:
        remedy = (safer_shapes(session) if session.family == "wf57m" else set_lines(
            other_depth(session) if session.family == "ssd1963" else slower_bus(session)))
    session.found.record("FAIL", "shades", "the shades of a colour are out of order", remedy)
