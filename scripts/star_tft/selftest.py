# SPDX-License-Identifier: GPL-2.0-only
"""The selftest command: a guided acceptance test, which ends in a verdict and a report."""

from __future__ import annotations

import os
import signal
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress

from . import Error, checks, devices, doctor, use_kiosk
from . import selftest_motion as motion
from . import selftest_picture as picture
from . import selftest_report as report
from .checks import Broken
from .devices import Device
from .screen import Screen
from .selftest_session import Findings, Session, Skipped
from .selftest_touch import TouchTest
from .touch import Touchscreen

WELCOME = """
This takes about three minutes. Look at the panel, type each answer here, and press
Enter. s skips a question, and q ends the test. No setting is changed."""
LENGTHS = {"1": "up to 10 cm", "2": "up to 20 cm", "3": "up to 40 cm", "4": "longer"}


def attempt(found: Findings, step: str, function: Callable[[], object]) -> None:
    try:
        function()
    except Skipped:
        found.record("--", step, "skipped")
        found.complete = False
    except Broken as broken:
        found.record("FAIL", step, *map(report.scrub, broken.args[1:]))


def check_chain(args: Namespace, found: Findings, panel: list[Device]) -> str:
    """Runs doctor's checks of the set-up and the chips, and returns what they print."""
    def check_display() -> None:
        doctor.check_setup(boot, panel[:1])
        doctor.check_display(panel[0])

    def check_touch() -> None:
        checks.module(panel[1])
        checks.touch_chip(panel[1])

    def follow() -> None:
        doctor.print_system(boot)
        for check in [check_display, check_touch][:len(set(panel)) or 1]:
            try:
                check()
            except Broken as broken:
                problems.append(broken)

    boot = doctor.read_boot(args)
    problems: list[Broken] = []
    print(text := report.printed(follow), end="")
    for link, cause, remedy in (problem.args for problem in problems):
        found.record("FAIL", link, report.scrub(cause), report.scrub(remedy))
    found.verdicts.setdefault("chip", "ok" if panel and panel[0].card() else "FAIL")
    return text


def look(session: Session) -> None:
    def run(step: str, function: Callable[[Session], None]) -> None:
        attempt(found, step, lambda: function(session))
        picture.full_light(session)

    found = session.found
    run("lit", picture.lit)
    if found.failed("lit"):
        return
    for step, function in (("dimming", picture.dimming), ("steady", picture.steady),
                           ("upright", picture.direction), ("edges", picture.edges),
                           ("stripes", picture.stripes)):
        run(step, function)
    if session.family == "ssd1963":
        run("wires", picture.data_lines)
    if found.failed("wires"):
        found.record("--", "colours", "not tested until the wires are right")
    else:
        run("colours", picture.colours)
        run("shades", picture.shades)


def move(session: Session) -> None:
    if session.family == "wf57m":
        session.found.verdicts |= {"spi": "ok"} if session.values["uart"] == "off" else {}
        attempt(session.found, "counter", lambda: motion.counter(session))
    else:
        attempt(session.found, "scroll", lambda: motion.scroll(session))
        attempt(session.found, "video", lambda: motion.video(session))


def feel(test: TouchTest) -> None:
    found, presses = test.found, test.drain()
    attempt(found, "ghosts", lambda: test.ghosts(presses))
    attempt(found, "aim", test.aim)
    if test.works:
        if "touch_range" not in test.device.degraded():  # or the cross may be in the dead part
            attempt(found, "hold", test.hold)
        attempt(found, "drag", test.coverage)
    attempt(found, "irq", lambda: checks.touch_interrupt(test.device))
    if not found.failed("aim"):
        attempt(found, "aim", lambda: checks.touch_range(test.device))


def guide(session: Session, touch: Device) -> None:
    found, both = session.found, dict.fromkeys((session.display, touch))
    before = {device: checks.repairs(device.stats()) for device in both}
    print(WELCOME)
    with ExitStack() as stack:
        stack.enter_context(picture.lights_on(session.display))
        test = None
        if path := touch.touchscreen()[0]:
            test = TouchTest(session, touch, stack.enter_context(closing(Touchscreen(path))))
            with suppress(OSError):  # or a desktop on another screen would get the presses
                test.touch.grab()
            stack.callback(test.touch.release)
        stack.callback(motion.record_speeds, session)
        look(session)
        if not found.failed("lit"):
            if test:
                test.drain()
            move(session)
            if test:
                feel(test)
            else:
                found.record("--", "touch", "there is no touchscreen")
        for device in both:
            motion.repairs(session, device, before[device])
            for name, why in device.degraded().items():
                found.record("note", "driver", f"{name.replace('_', ' ')}: {why}")
        with suppress(Skipped, EOFError):
            session.ask("wiring", lambda _: None, "How long are the wires?", LENGTHS)


def find_panel(card: str | None) -> list[Device]:
    """The display and the device with its touchscreen. One that is down is for the checks."""
    displays = devices.displays()
    if card or any(display.card() for display in displays):
        displays = [devices.running_display(card)]
    return [displays[0], devices.touch_of(displays[0])] if displays else []


def conclude(found: Findings, path: str) -> None:
    print(f"\nVerdict: {report.verdict(found)}")
    failures = [result for result in found.results if result.verdict == "FAIL"]
    for result in failures:
        result.print()
    if failures:
        print("Reboot after a change, and run this again.")
    print(f"\nThe report is {os.path.abspath(path)}\nPlease send it, whatever the verdict. It "
          "holds no host name, address or serial number.")


def test_and_report(args: Namespace, screen: Screen | None, found: Findings, checked: str,
                    panel: list[Device]) -> str:
    """Returns the report's path. A test that is ended early has one too."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    with report.create(args.output) as file:
        try:
            if screen:
                guide(Session(panel[0], screen, found, args.seconds), panel[1])
        except (EOFError, KeyboardInterrupt):
            found.complete = False
        except OSError as error:
            found.record("FAIL", "device", f"the panel went away: {error.strerror}",
                         "sudo star-tft doctor")
        finally:
            file.write(report.compose(found, checked, panel))
    return file.name


def run(args: Namespace) -> int:
    if os.geteuid():
        raise Error("the backlight and the drivers' statistics need root: sudo star-tft selftest")
    found, panel = Findings(), find_panel(args.device)
    checked = check_chain(args, found, panel)
    with ExitStack() as stack:
        screen = None
        if not found.failed("chip"):
            stack.enter_context(use_kiosk.paused())
            screen = Screen(panel[0].card())
            screen.show()
            stack.callback(screen.release)
        path = test_and_report(args, screen, found, checked, panel)
    conclude(found, path)
    return 0 if report.verdict(found) == "PASS" else 1
