#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What doctor makes of a screen, for each state of its light and of the programs on it."""

import contextlib
import io
import os
from pathlib import Path
from unittest import mock

from ktap import contains, equal, main
from star_tft import devices, drawing, peek
from star_tft.checks import Broken

CAGE, DIRECT = "kiosk --user pi app --direct", "kiosk --user pi --direct app"
COMPOSITOR = {"card1": {"systemd-logind", "cage"}}


def examine(users=None, use="", black=False, console=False, root=True, **files):
    """Returns True, False, None or "broken", and the text. The panel is card1 and fb1."""
    places = {"enabled": "drm/card1/card1-SPI-1", "dpms": "drm/card1/card1-SPI-1"}
    os.makedirs("panel/graphics/fb1", exist_ok=True)
    for name, value in ({"enabled": "enabled", "dpms": "On", "brightness": 128, "bl_power": 0,
                         "max_brightness": 128} | files).items():
        path = Path("panel", places.get(name, "backlight/spi0.0"), name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{value}\n")
    display = devices.Device("panel", "", "")
    display.path = "panel"
    with mock.patch.multiple(drawing, screen_users=lambda: users or {},
                             look=lambda card: (True, black), has_console=lambda fb: console), \
            mock.patch.object(drawing.use, "current", lambda root: use), \
            mock.patch.object(os, "geteuid", lambda: 0 if root else 1000), \
            contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            return drawing.check(display), output.getvalue()
        except Broken as broken:
            return "broken", " ".join(broken.args)


def expect(found, verdict, *parts):
    equal(found[0], verdict)
    contains(found[1], *parts)


def test_a_screen_that_shows_something():
    expect(examine(console=True), True, "the console has SPI-1")
    expect(examine({"fb1": {"app"}}, DIRECT), True, "app has SPI-1")
    expect(examine(COMPOSITOR, CAGE), True, "a desktop or kiosk has SPI-1")
    expect(examine({"card1": {"app"}, "fb1": {"app"}}, DIRECT), True, "app has SPI-1")


def test_no_painter_makes_up_for_a_dark_screen():
    for painter in ({"console": True}, {"users": {"fb1": {"app"}}}, {"users": COMPOSITOR}):
        expect(examine(**painter, brightness=0), "broken", "brightness is 0", "echo 128")
        expect(examine(**painter, bl_power=4), "broken", "bl_power is 4", "echo 0")
        expect(examine(**painter, brightness=1), False, "1 of 128")
        expect(examine(**painter, enabled="disabled"), False, "SPI-1 is disabled")
        expect(examine(**painter, dpms="Off"), False, "SPI-1 is blanked")


def test_a_program_for_the_framebuffer_under_cage():
    for black in (True, None):
        expect(examine(COMPOSITOR | {"fb1": {"app"}}, CAGE, black), "broken",
               "app draws on /dev/fb1, which is hidden", "use kiosk --direct")
    expect(examine(COMPOSITOR | {"fb0": {"app"}}, CAGE, True), False, "black",
           "/dev/fb0, which is another screen", "use kiosk --direct")
    expect(examine(COMPOSITOR, CAGE, True), False, "black", "use kiosk --direct")


def test_a_kiosk_that_does_not_run():
    expect(examine(use=CAGE, console=True), False, "not the kiosk", "journalctl", "without one")
    found = examine({"fb0": {"app"}}, DIRECT)
    expect(found, False, "nothing draws", "another screen")
    assert "without one" not in found[1]


def test_an_idle_screen_is_not_broken():
    with mock.patch.object(drawing.idle, "state", lambda: "off"):
        expect(examine(console=True, bl_power=4), False, "backlight is off", "touch the screen")


def test_without_root_it_claims_nothing():
    expect(examine(console=True, root=False), None, "only root can see")


def test_a_pointer_is_no_picture():
    for bits, black, lit in ((32, b"\0\0\0\xff", b"\0\0\x40\xff"), (16, b"\0\0", b"\0\x40")):
        assert peek.is_black(black * 9000 + lit * 300, bits)
        assert not peek.is_black(black * 9000 + lit * 500, bits)


main(globals())
