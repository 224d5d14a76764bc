# SPDX-License-Identifier: GPL-2.0-only
"""The parameters and wires of the WF57M. The ranges are those that the driver checks."""

from __future__ import annotations

from . import panel_touch
from .header import Wire, movable, power, spi0
from .parameters import DISPLAY, Choice, Number, Panel, Parameter, Pin, Rotation, Switch

KEY_MAX = 0x2FF

PARAMETERS: list[Parameter] = [
    Switch("uart", "Use the UART on GPIO14 and GPIO15, not SPI0", strict=True),
    Choice("cs", "0 1", 0, "Chip select on SPI0"),
    Number("speed", 10000, 2000000, "Hz", 1000000, "SPI clock"),
    Choice("spi-mode", "0 1 2 3", 3, "SPI mode"),
    Pin("reset-gpio", 25, "GPIO for the reset line", "if not wired"),
    Rotation("Turn picture and touch clockwise"),
    *DISPLAY,
    Switch("fast", "Faster, if it needs no margin: SPI at 2 MHz, and no pauses on either link",
           strict=True),
    Switch("fill", "Faster, if the module can fill a rectangle"),
    Switch("lines", "Faster, if it draws level and upright lines"),
    Choice("ends", "included excluded unknown", "unknown",
           "Faster, if you know whether shapes cover their end coordinates"),
    Switch("pixels-only", "Draw nothing but single pixels; slow and safe"),
    Number("boot-ms", 0, 30000, "ms", 2000, "Time from power or reset to the first command"),
    Number("timeout-ms", 10, 1000, "ms", 100,
           "Longest time for a command; a large fill gets up to ten times as long"),
    Number("delay-us", 0, 100000, "us", "",
           "On SPI, pause this long after each command, and do not poll the busy bit"),
    Number("byte-gap-us", 0, 1000, "us", 10, "On SPI, pause between bytes"),
    Number("busy-delay-us", 0, 10000, "us", 100,
           "On SPI, pause between a command and the first poll of the busy bit"),
    Number("ack-pause-ms", 0, 100, "ms", 10, "On the UART, pause after each answer"),
    Choice("touch", "on off", "on", "Touchscreen"),
    Number("touch-poll-ms", 1, 100, "ms", 16, "On SPI, time between polls"),
    Number("touch-release-ms", 10, 2000, "ms", 100, "Time without a report that ends a touch"),
    Number("sizex", 2, 32768, "", 320, "Touch range along the long side of the glass"),
    Number("sizey", 2, 32768, "", 240, "Touch range along the short side of the glass"),
    *panel_touch.AXES,
    Number("key1", 0, KEY_MAX, "", 148, "On the UART, key code of SW1, by default KEY_PROG1"),
    Number("key2", 0, KEY_MAX, "", 149, "Likewise for SW2"),
    Number("key3", 0, KEY_MAX, "", 202, "Likewise for SW3"),
    Number("key4", 0, KEY_MAX, "", 203, "Likewise for SW4"),
]


def wires(values: dict[str, str]) -> list[Wire]:
    if values["uart"] == "on":
        link = [Wire("RX", "CON2 3", 14, bus="serial0"), Wire("TX", "CON2 2", 15, bus="serial0")]
    else:
        link = spi0(values, "CON3 9", "CON3 7", "CON3 8", "CON3 10")
    return [*power("5 V", {"CON2 4": 2, "CON2 12": 4}), *power("GND", {"CON2 1": 6, "CON2 7": 9}),
            *link, movable(values, "reset-gpio", "Reset", "CON2 8")]


PANELS = [
    Panel("winstar-wf57m", "WF57MTIBCDRG0",
          "Winstar WF57MTIBCDRG0, 5.7 inch, 320x240, on SPI0 or the UART. Its lines are 5 V: "
          "every one of them needs a level shifter.", PARAMETERS, wires,
          "THE MODULE'S SIGNALS ARE 5 V AND WOULD DAMAGE THE PI: every signal wire must pass "
          "through a level shifter."),
]
