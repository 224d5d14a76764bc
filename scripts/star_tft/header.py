# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's 40-pin header, and a wire to it."""

from __future__ import annotations

from typing import NamedTuple

LAST_GPIO = 27
# Pins 1 to 40; a number is a GPIO.
_PINS = """3.3V 5V  2 5V  3 GND  4 14  GND 15  17 18  27 GND  22 23  3.3V 24  10 GND
           9 25  11 8  GND 7  0 1  5 GND  6 12  13 GND  19 16  26 20  GND 21""".split()
NAMES = {pin: f"GPIO{name}" if name.isdigit() else name for pin, name in enumerate(_PINS, 1)}
GPIO_AT = {pin: int(name) for pin, name in enumerate(_PINS, 1) if name.isdigit()}
PIN_OF = {gpio: pin for pin, gpio in GPIO_AT.items()}


class Wire(NamedTuple):
    signal: str
    module_pin: str  # empty where the module is not known
    gpio: int | None = None
    power_pin: int = 0  # the header pin of a supply or ground
    parameter: str = ""  # the one that moves it
    bus: str = ""  # the device tree label of the bus that drives it
    unwired: str = ""  # what to do with the module's pin if there is no wire

    def header_pin(self) -> int:
        """0 if it does not end on the header."""
        return self.power_pin if self.gpio is None else PIN_OF.get(self.gpio, 0)


def movable(values: dict[str, str], parameter: str, signal: str, module_pin: str,
            unwired: str = "leave it open") -> Wire:
    value = values[parameter]
    return Wire(signal, module_pin, None if value == "none" else int(value),
                parameter=parameter, unwired=unwired)


def power(signal: str, pins: dict[str, int]) -> list[Wire]:
    """From the header pin for each pin of the module."""
    return [Wire(signal, module_pin, power_pin=pin) for module_pin, pin in pins.items()]


def spi0(values: dict[str, str], sck: str, miso: str, mosi: str, select: str) -> list[Wire]:
    return [Wire("SCK", sck, 11, bus="spi0"), Wire("MISO", miso, 9, bus="spi0"),
            Wire("MOSI", mosi, 10, bus="spi0"),
            Wire("CS", select, 8 - int(values["cs"]), parameter="cs", bus="spi0")]
