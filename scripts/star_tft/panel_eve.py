# SPDX-License-Identifier: GPL-2.0-only
"""The parameters and wires of the EVE modules. The ranges are those that the driver checks."""

from __future__ import annotations

from . import panel_touch
from .header import Wire, movable, power, spi0
from .parameters import (DISPLAY, DITHER, U32_MAX, Choice, Digits, Number, Panel, Parameter, Pin,
                         Rotation, Switch, TimingLimits)


class Crystal(Switch):
    """Leaving it out differs from both on and off."""

    def __init__(self) -> None:
        super().__init__("crystal", "The module has a crystal; crystal=off forces the chip's "
                                    "internal oscillator. By default the crystal is tried first")
        self.default = ""


def common(backlight: str) -> list[Parameter]:
    return [
        Choice("cs", "0 1", 0, "Chip select on SPI0"),
        # The driver has no lower limit. Below this one a picture takes over ten minutes.
        Number("speed", 10000, 30000000, "Hz", 30000000, "SPI clock", "the fastest", capped=True),
        Number("read-speed", 10000, 30000000, "Hz", 12000000, "SPI clock for reads, at most speed"),
        Choice("bus-width", "1 2 4", 1, "SPI data lines, of which a Pi has one"),
        Pin("reset-gpio", 25, "GPIO for PD_N", "if tied high"),
        Rotation("Turn picture and touch clockwise"),
        *DISPLAY,
        DITHER,
        Crystal(),
        Choice("drive-ma", "5 10 15 20", 5, "Strength of the chip's SPI outputs, in mA"),
        Choice("motion", "auto on off", "auto", "Lossy frames while exact ones cannot keep up"),
        Choice("backlight-active", "low high", backlight, "PWM level that lights the screen"),
        Number("backlight-hz", 250, 10000, "Hz", 1000, "PWM frequency"),
    ]


RESISTIVE: list[Parameter] = [
    Choice("touch", "on off", "on", "Resistive touch"),
    Pin("irq-gpio", 24, "GPIO for INT_N", "to poll"),
    Number("touch-threshold", 1, 32767, "", 1200,
           "Contact resistance below which a press counts; raise it for a lighter touch"),
    Digits("calibration", 48, 'The result of "star-tft calibrate"'),
    Switch("invx", "Mirror the touch panel's X, before calibration"),
    Switch("invy", "Mirror the touch panel's Y, before calibration"),
    Switch("swapxy", "Swap the touch axes, after invx and invy"),
]

ILI2130: list[Parameter] = [
    *panel_touch.parameters({"stock": "Raspberry Pi's 6.12 kernel lacks the stock Ilitek driver, "
                                      "so touch=stock gives no touch there"}),
    Number("touch-release-ms", 200, U32_MAX, "ms", 1000, "Time without a report that ends a touch"),
    Number("rangex", 2, 32768, "", "", "Range of the touch chip's X, if it states a wrong one"),
    Number("rangey", 2, 32768, "", "", "Likewise for its Y"),
]

GLASS: list[Parameter] = [
    Number("clock-frequency", 1000, 1000000000, "Hz", 30000000,
           "Pixel clock, which the chip must be able to make to within 12 %"),
    Number("hactive", 1, 2047, "pixels", 800, "Width"),
    Number("hfp", 1, 4095, "pixels", 40, "Horizontal front porch"),
    Number("hsync", 1, 1023, "pixels", 48, "Horizontal sync pulse"),
    Number("hbp", 0, 4095, "pixels", 40, "Horizontal back porch, after the sync pulse"),
    Number("vactive", 1, 2047, "pixels", 480, "Height"),
    Number("vfp", 1, 4095, "lines", 13, "Vertical front porch"),
    Number("vsync", 1, 1023, "lines", 3, "Vertical sync pulse"),
    Number("vbp", 0, 4095, "lines", 29, "Vertical back porch, after the sync pulse"),
    Choice("pixelclk-active", "0 1", 0, "Pixel data changes on the clock's falling edge "
           "(0, which is REG_PCLK_POL 1) or its rising edge"),
    Number("width-mm", 0, 4095, "mm", "", "Width of the glass"),
    Number("height-mm", 0, 4095, "mm", "", "Height of the glass"),
    Number("swizzle", 0, 15, "", 0, "REG_SWIZZLE"),
    Switch("cspread", "Set REG_CSPREAD"),
]


def display_wires(values: dict[str, str]) -> list[Wire]:
    return [*power("VDD", {"1": 17}), *power("GND", {"2": 25, "19": 6, "20": 9}),
            *power("VLED", {"17": 2, "18": 4}), *spi0(values, "3", "4", "5", "6"),
            movable(values, "reset-gpio", "PD_N", "8", "tie it to 3.3 V")]


def resistive_wires(values: dict[str, str]) -> list[Wire]:
    interrupt = [movable(values, "irq-gpio", "INT_N", "7")] if values["touch"] == "on" else []
    return display_wires(values) + interrupt


def wf50f_wires(values: dict[str, str]) -> list[Wire]:
    return display_wires(values) + panel_touch.wires(values, "13", "14", "15", "16")


def generic_wires(values: dict[str, str]) -> list[Wire]:
    return [wire._replace(module_pin="") for wire in resistive_wires(values)]


CON5 = "The module's pins are those of CON5. Keep the wires short, with a ground beside SCK."
PANELS = [
    Panel("raystar-rff500f", "RFF500F-EYH-DSS",
          "Raystar RFF500F-EYH-DSS, 5-inch 800x480 on SPI with resistive touch.",
          common("low") + RESISTIVE, resistive_wires, CON5),
    Panel("winstar-wf50f", "WF50FSYBGDSGA",
          "Winstar WF50FSYBGDSGA, 5-inch 800x480 on SPI with capacitive touch.",
          common("low") + ILI2130, wf50f_wires, CON5, touch_address=0x41),
    Panel("eve-generic", "",
          "Any other module with an FT810-813 or BT815-818 on SPI. The picture must fit into "
          "1 MiB at two bytes a pixel.",
          common("high") + GLASS + RESISTIVE, generic_wires,
          "Take the pin numbers and the supply voltages from the module's datasheet.",
          TimingLimits(total=4095, pixels=1 << 19, least_refresh=20, most_refresh=250)),
]
