# SPDX-License-Identifier: GPL-2.0-only
"""The parameters and wires of the SSD1963 modules. The ranges are those that the driver checks."""

from __future__ import annotations

from . import panel_touch
from .header import Wire, movable, power
from .parameters import (DISPLAY, DITHER, U32_MAX, Choice, Number, Panel, Parameter, Pin, Rotation,
                         Switch, TimingLimits)


def common(pwm_hz: int) -> list[Parameter]:
    return [
        *DISPLAY,
        DITHER,
        Choice("bus-width", "8 16", 16,
               "Data lines. 16 show RGB565; 8 show 24-bit colour at a third of the speed"),
        Number("cycle-ns", 30, 10000, "ns", 75, "Shortest write cycle; raise it for long wires"),
        Choice("backend", "auto registers gpiolib", "auto", "How the pins are driven"),
        Pin("dc-gpio", 5, "GPIO for D/C"),
        Pin("wr-gpio", 7, "GPIO for WR"),
        Pin("cs-gpio", 4, "GPIO for CS", "if tied low"),
        Pin("rd-gpio", 6, "GPIO for RD", "if tied high"),
        Pin("reset-gpio", 24, "GPIO for RST", "if tied high"),
        Pin("backlight-gpio", 25, "GPIO for BL_E", "if tied high"),
        Number("backlight-pwm-hz", 6, 1526, "Hz", pwm_hz, "Dim with the chip's PWM pin", "off"),
        Number("relock-ms", 1, U32_MAX, "ms", "",
               "Time between repeats of the PLL's set-up; by default 30000 with RD, else 0. "
               "Without RD they undo a reset, but may blink", "never"),
        Number("reference-hz", 2500000, 50000000, "Hz", 10000000, "The board's crystal"),
        Choice("panel-bits", "18 24", 24, "Data lines to the glass"),
        Switch("bgr", "Swap red and blue"),
        Switch("flip-x", "Mirror the glass along its long side"),
        Switch("flip-y", "Mirror the glass along its short side"),
        Switch("ttl-mode", "Set the undocumented bit 0x80 of command 0xb0, as some samples do"),
        Number("gpio-outputs", 0, 15, "", 15, "Mask of the chip's GPIO3-0 that are outputs"),
        Number("gpio-levels", 0, 15, "", 1, "Mask of those that are high"),
    ]


def timing(across: tuple[int, int, int], down: tuple[int, int, int], edge: int) -> list[Parameter]:
    return [
        # The driver counts whole kHz.
        Number("clock-frequency", 1000, 100000999, "Hz", 30000000, "Pixel clock"),
        Number("hfp", 0, 2048, "pixels", across[0], "Horizontal front porch"),
        Number("hsync", 1, 128, "pixels", across[1], "Horizontal sync pulse"),
        Number("hbp", 0, 2048, "pixels", across[2], "Horizontal back porch, after the sync pulse"),
        Number("vfp", 0, 2048, "lines", down[0], "Vertical front porch"),
        Number("vsync", 1, 128, "lines", down[1], "Vertical sync pulse"),
        Number("vbp", 0, 2048, "lines", down[2], "Vertical back porch, after the sync pulse"),
        Choice("hsync-active", "0 1", 0, "Level of the pulse"),
        Choice("vsync-active", "0 1", 0, "Level of the pulse"),
        Choice("pixelclk-active", "0 1", edge,
               "Pixel data changes on the clock's falling edge (0) or its rising edge"),
    ]


GENERIC: list[Parameter] = [
    Choice("preset", "4.3 5 7", 5, "Defaults for a common board, by its size in inches. 4.3 is "
           "480x272, 5 is 800x480, and 7 is 800x480 with 18 bits"),
    Number("hactive", 16, 864, "pixels", 800, "Width"),
    Number("vactive", 1, 480, "pixels", 480, "Height"),
    Number("width-mm", 0, 4095, "mm", 108, "Width of the glass"),
    Number("height-mm", 0, 4095, "mm", 65, "Height of the glass"),
    Rotation("Turn the picture clockwise"),
]


def bus_wires(values: dict[str, str]) -> list[Wire]:
    high = "tie it to 3.3 V"
    return [*power("VDD", {"2": 1}), *power("GND", {"1": 25}),
            *power("VLED-", {"33": 6, "34": 9}), *power("VLED+", {"35": 2, "36": 4}),
            *(Wire(f"DB{bit}", str(7 + bit), 8 + bit) for bit in range(int(values["bus-width"]))),
            movable(values, "dc-gpio", "D/C", "4"), movable(values, "wr-gpio", "WR", "5"),
            movable(values, "rd-gpio", "RD", "6", high),
            movable(values, "cs-gpio", "CS", "25", "tie it to ground"),
            movable(values, "reset-gpio", "RST", "26", high),
            movable(values, "backlight-gpio", "BL_E", "3", high)]


def rff500q_wires(values: dict[str, str]) -> list[Wire]:
    return bus_wires(values) + panel_touch.wires(values, "29", "30", "31", "24")


def generic_wires(values: dict[str, str]) -> list[Wire]:
    return [wire._replace(module_pin="") for wire in bus_wires(values)]


LIMITS = TimingLimits(total=2048, pixels=864 * 480, least_refresh=10, most_refresh=240)
BUSES = ("spi0", "serial0")
TAKES = "and switches off SPI0 and the UART on GPIO14 and 15."
NOTE = "Keep the wires short. With bus-width=8, DB8 to DB15 must stay open."
PANELS = [
    Panel("raystar-rff500q", "RFF500Q-1IW-DBG",
          "Raystar RFF500Q, 800x480 with capacitive touch, on an 8080 bus. It takes GPIO2 to 27, "
          + TAKES,
          [Rotation("Turn picture and touch clockwise"), *common(pwm_hz=0),
           *timing((210, 20, 26), (22, 10, 13), edge=1), *panel_touch.parameters()],
          rff500q_wires, NOTE, LIMITS, BUSES, touch_address=0x38),
    Panel("ssd1963-generic", "",
          f"Any other SSD1963 board on an 8080 bus. It takes GPIO4 to 25, {TAKES}",
          GENERIC + common(pwm_hz=218) + timing((40, 48, 40), (13, 3, 29), edge=0), generic_wires,
          f"Take the pin numbers and the supply voltages from the board's datasheet. {NOTE}",
          LIMITS, BUSES),
]
