#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""selftest's reasoning, with a pretend panel. The suites install/selftest-* have the models."""

import contextlib
import io
import itertools
import os
import re
import struct
from pathlib import Path
from unittest import mock

from ktap import TOP, contains, equal, main
from star_tft import choice, devices, selftest, selftest_report, selftest_session, transform
from star_tft import selftest_motion as motion
from star_tft import selftest_picture as picture
from star_tft.board import Board
from star_tft.canvas import Canvas
from star_tft.selftest_facts import FACTS, Fact, judge
from star_tft.selftest_session import OVERLAYS, Findings, Session, numbers_below
from star_tft.selftest_touch import TouchTest

SIZE = 800, 480
TOUCH_CHIPS = {"winstar,wf50f": "star-tft-ili2130", "raystar,rff500q": "star-tft-ft5x06"}


class Screen:
    def __init__(self, width, height):
        self.canvas = Canvas(memoryview(bytearray(4 * width * height)), width, height, 4 * width)

    def flip(self, draw):
        draw(self.canvas)


def device(compatible, module, node, properties):
    os.makedirs(f"{node}/backlight/light", exist_ok=True)
    Path(f"{node}/backlight/light/max_brightness").write_text("128")
    for name in os.listdir(node):
        if os.path.isfile(f"{node}/{name}"):
            os.unlink(f"{node}/{name}")
    for name, value in properties.items():
        Path(node, name).write_bytes(struct.pack(">I", value) if type(value) is int else value)
    found = devices.Device(node, compatible, module)
    found.path, found.stats = node, lambda: {"chip_turns": "1"}
    return found


def session_for(compatible, properties=None, size=(64, 48), uart=False):
    display = device(compatible, devices.DISPLAYS[compatible],
                     "bus/serial/0" if uart else "display", properties or {})
    session = Session(display, Screen(*size), Findings(), 0)
    session.settle = lambda: None
    return session


def answering(function, *answers):
    """Runs the function with these lines typed, and returns what it prints."""
    lines = iter(answers)
    with mock.patch.object(selftest_session, "read_line", lambda idle: next(lines)), \
            contextlib.redirect_stdout(io.StringIO()) as output:
        function()
    return output.getvalue()


def set_lines(session):
    return re.findall(r"(?m)^sudo star-tft set (.*)", session.found.results[-1].remedy)


def check_remedy(session):
    """It ends in a wire or in a line that 'set' takes, and each such line changes something."""
    result, overlay = session.found.results[-1], OVERLAYS[session.display.compatible]
    equal(result.verdict, "FAIL")
    assert re.search(r"(star-tft set \S[^\n]*|check: \S.* (Pi|\)))$", result.remedy), result
    for line in set_lines(session):
        chosen = choice.parse([overlay, line], Board())
        assert "default" in line or "=off" in line or any(
            session.values[name] != value for name, value in chosen.given().items()), result


WRONG = [(picture.lit, "2 3 4"), (picture.dimming, "b n"), (picture.steady, "f w"),
         (picture.direction, "u,2 r,1 r,2 d,1 d,2 l,1 l,2"), (picture.edges, "1 2 3 4"),
         (picture.stripes, "n"), (picture.colours, "b o"), (picture.shades, "n")]


def test_every_wrong_answer_ends_in_a_remedy_that_works_on_that_panel():
    for compatible, rotation, uart in itertools.product(OVERLAYS, (0, 90), (False, True)):
        wf57m = compatible == "winstar,wf57m"
        if uart and not wf57m:
            continue
        moving = [(motion.counter, "n")] if wf57m else [(motion.scroll, "n"), (motion.video, "n")]
        for step, answers in WRONG + moving:
            for answer in answers.split():
                session = session_for(compatible, {"rotation": rotation}, uart=uart)
                answering(lambda: step(session), *answer.split(","))
                check_remedy(session)
        for kind in ("reset", "pixels"):
            session.found.record("FAIL", "", "", motion.remedy_for_repairs(session, True, {kind}))
            check_remedy(session)
        if compatible != "solomon,ssd1963":
            test = touch_test(session)
            for remedy in (test.remedy_for_silence(), test.longer_release()):
                session.found.record("FAIL", "", "", remedy)
                check_remedy(session)


def seen(point, rotation, flips, mounted):
    """Where a point of a square picture is for someone who holds the module at an angle."""
    x, y = transform.on_glass(point, 3, 3, rotation)
    point = 2 - x if "flip-x" in flips else x, 2 - y if "flip-y" in flips else y
    return transform.on_glass(point, 3, 3, mounted)


def test_one_line_sets_any_turned_or_mirrored_picture_upright():
    directions = {(1, 0): "up", (2, 1): "right", (1, 2): "down", (0, 1): "left"}
    corners = {(0, 0): "top left", (2, 0): "top right", (2, 2): "bottom right",
               (0, 2): "bottom left"}
    some = [set(), {"flip-x"}, {"flip-y"}, {"flip-x", "flip-y"}]
    for rotation, mounted, wired, given in itertools.product(*[(0, 90, 180, 270)] * 2, some, some):
        session = session_for("raystar,rff500q", {"rotation": rotation} | {
            selftest_session.SWITCHES[name]: b"" for name in given})
        state = rotation, wired ^ given, mounted
        answering(lambda: picture.direction(session), directions[seen((1, 0), *state)],
                  corners[seen((0, 0), *state)])
        values = choice.parse(["rff500q", f"rotate={rotation}", *given], Board()).changed(
            choice.split(set_lines(session)), Board()).values()
        given = {name for name in some[3] if values[name] == "on"}
        state = int(values["rotate"]), wired ^ given, mounted
        equal((seen((1, 0), *state), seen((0, 0), *state)), ((1, 0), (0, 0)))


def touch_test(session, properties=None):
    module = TOUCH_CHIPS.get(session.display.compatible)
    chip = device("touch", module, "touch", properties or {}) if module else session.display
    return TouchTest(session, chip, None)


def aim(session, sensor, driver, properties=None):
    """sensor gives the raw reading for a cross, and driver the position for a reading."""
    targets = [(80, 48), (720, 48), (720, 432), (80, 432), (400, 240)]
    raw = [sensor(*target) for target in targets]
    answering(lambda: touch_test(session, properties).judge_aim(
        targets, [driver(*point) for point in raw], raw))
    return set_lines(session)


def test_touch_remedies():
    def plain(x, y):
        return x, y

    def mirrored(x, y):
        return 799 - x, y

    def panel():
        return session_for("raystar,rff500q", size=SIZE)

    equal(aim(panel(), lambda x, y: (x + 15, y - 15), plain), [])
    equal(aim(panel(), mirrored, plain), ["invx"])
    equal(aim(panel(), plain, mirrored, {"touchscreen-inverted-x": b""}), ["invx=off"])
    equal(aim(panel(), lambda x, y: (y, x), plain), ["sizex=480 sizey=800 swapxy"])
    equal(aim(panel(), lambda x, y: (x * 1792 // 800, y * 1024 // 480), plain),
          ["sizex=1792 sizey=1024"])


def test_a_mirrored_picture_is_not_blamed_on_touch():
    session = session_for("raystar,rff500q", size=SIZE)
    session.flips = {"flip-x"}
    equal(aim(session, lambda x, y: (799 - x, y), lambda x, y: (x, y)), [])
    equal(aim(session, lambda x, y: (x, y), lambda x, y: (x, y)), ["invx"])


def test_swapped_lines_are_named_with_their_pins():
    session = session_for("raystar,rff500q")
    output = answering(lambda: picture.data_lines(session), "16", "what?", "", "db14 and db9")
    equal(output.count("none of the answers"), 3)
    contains(session.found.results[-1].text, "DB9 and DB14 are swapped")
    contains(session.found.results[-1].remedy, "DB9 from module pin 16 to pin 11 of the Pi",
             "DB14 from module pin 21 to pin 15")
    for typed in ("9 14", "14,9", "9; 14", "db9, db14", "09  14 9"):
        equal(numbers_below(16)(typed), "9 14")


def test_a_skipped_question_is_no_pass():
    session = session_for("raystar,rff500f")
    answering(lambda: picture.stripes(session), "yes")
    equal(selftest_report.verdict(session.found), "PASS")
    answering(lambda: selftest.attempt(session.found, "edges", lambda: picture.edges(session)), "s")
    equal(selftest_report.verdict(session.found), "INCOMPLETE")
    answering(lambda: picture.stripes(session), "n")
    equal(selftest_report.verdict(session.found), "FAIL (stripes)")


def test_repairs_count_only_from_the_start_of_the_test():
    session = session_for("raystar,rff500f")
    session.display.health = lambda: "ok"
    for now, verdict in (((4, 1), "ok"), ((4, 3), "note"), ((5, 1), "FAIL")):
        session.display.stats = lambda: dict(zip(("restarts", "recovered_reads"), map(str, now)))
        answering(lambda: motion.repairs(session, session.display, {"restarts": 4, "reads": 1}))
        equal(session.found.results[-1].verdict, verdict)


def test_a_fact_holds_only_if_it_was_tested():
    fact = Fact("", steps="a b", given_up="copies")
    for verdicts, degraded, state in (
            ("ok ok", "", "holds"), ("ok --", "", "open"), ("ok", "", "open"),
            ("ok FAIL", "", "doubted"), ("ok ok", "copies", "doubted"),
            ("ok ok", "checks", "open")):
        equal(judge(fact, dict(zip("ab", verdicts.split())), dict.fromkeys(degraded.split(), ""),
                    {})[0], state)


# The rows of the manual that offer no parameter, and words from the title of their fact
UNNAMED = {
    "no chip answers": "chip answers", "clock_source": "clock suits", "Pi halts": "Pi halts",
    "while blanked": "while blanked", "mirrored": "(direction|mounted)", "slowed or": "reads back",
    "out of scale": "its range", "names a protocol": "protocol", "bootloader": "firmware",
    "beyond ten": "beyond ten", "was down while": "down at the start",
    "finger that rests": "between", "first tap": "repeated", "PWM frequency is off": "linear",
}


def test_every_symptom_in_the_manual_has_a_fact():
    for page, groups in (("eve", "eve resistive"), ("ssd1963", "ssd1963"), ("wf57m", "wf57m"),
                         ("touch", "touch")):
        text = (TOP / f"Documentation/{page}.md").read_text()
        table = text.partition("## If something looks wrong")[2].partition("\n## ")[0]
        rows = re.findall(r"(?m)^\| .*", table)[1:]
        facts = [fact for group in groups.split() for fact in FACTS[group]]
        assert len(rows) > 5
        for row in rows:
            names = set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`]*)`", row))))
            titles = [title for clue, title in UNNAMED.items() if clue in row]
            assert any(names & set(fact.parameters.split())
                       or any(re.search(title, fact.title) for title in titles)
                       for fact in facts), f"selftest_facts.py has nothing for {row}"


def test_private_words_are_removed():
    private = ("till-3.shop.example", "till-3", "10000000a1b2c3d4", "a1b2c3d4", "192.0.2.7",
               "2001:db8::7", "fe80::1", "2001:db8:0:0:1:2:3:4", "DC:A6:32:00:00:01",
               "ann@shop.example", "https://shop.example/till")
    with mock.patch.object(selftest_report, "identifiers", lambda: [*private[:4], ""]):
        for word in private:
            equal(selftest_report.scrub(f"from {word}. So"), "from [removed]" + (
                " So" if "//" in word else ". So"))
        equal(selftest_report.scrub("/home/ann/x [0xDEADBEEF]"), "/home/[removed]/x [[removed]]")
        kept = "spi0.0: firmware 6.0.0.0.1, 6.12.47+rpt-rpi-v8, display@0 at 12:30:01, 0x00011508"
        equal(selftest_report.scrub(kept), kept)


def test_an_earlier_report_is_kept():
    for text in "abc":
        with selftest_report.create(None) as file:
            file.write(text)
    equal([Path(f"star-tft-report{number}.txt").read_text() for number in ("", "-2", "-3")],
          ["a", "b", "c"])


main(globals())
