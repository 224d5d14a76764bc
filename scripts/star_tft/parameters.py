# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of overlay parameter. The panel_*.py files have the tables that are made of them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from . import Error, header
from .header import Wire

U32_MAX = 2**32 - 1
LAST_SOC_GPIO = 53
ON, OFF = ("on", "yes", "y", "true", "enable", "1"), ("off", "no", "n", "false", "disable", "0")
_NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
# For each unit, the suffixes that it takes and their sizes
SUFFIXES = {
    "Hz": {"hz": 1, "k": 10**3, "khz": 10**3, "m": 10**6, "mhz": 10**6},
    "ns": _NANOSECONDS, "us": _NANOSECONDS, "ms": _NANOSECONDS,
    "mm": {"mm": 1, "cm": 10},
    "pixels": {"pixels": 1, "px": 1},
    "degrees": {"degrees": 1, "deg": 1},
}


def number(text: str, unit: str = "") -> int:
    """A whole number of the unit, from text such as 0x1f, -90 or 1.5mhz."""
    if re.fullmatch(r"\+?0x[0-9a-f]{1,16}", text):
        return int(text, 16)
    if re.fullmatch(r"0\d+", text):
        raise Error("the firmware reads a number that starts with 0 as octal")
    sizes = SUFFIXES.get(unit, {unit: 1})
    match = re.fullmatch(r"([-+]?\d[\d_]{0,20})(?:\.(\d{1,9}))?([a-z]*)", text)
    if not match or (match[3] and match[3] not in sizes):
        raise Error(f"'{text}' is not a number" + (f" of {unit}" if unit else ""))
    decimals, size = match[2] or "", sizes[unit.lower()]
    whole, rest = divmod(int(match[1].replace("_", "") + decimals) * sizes.get(match[3], size),
                         size * 10**len(decimals))
    # Without a suffix, 30.000 may be a thousands separator.
    if rest or (decimals and not match[3]):
        raise Error(f"'{text}' is not a whole number")
    return int(whole)


class Parameter:
    """A row of a table. cautions has a warning for each value that needs one."""

    def __init__(self, name: str, default: int | str, text: str,
                 cautions: dict[str, str] | None = None) -> None:
        self.name, self.default, self.text = name, str(default), text
        self.cautions = cautions or {}

    def limits(self) -> str:
        raise NotImplementedError

    def read(self, value: str) -> str:
        """The plain form of a lower-case value. A name alone comes as "on"."""
        raise NotImplementedError

    def caution(self, value: str) -> str:
        return self.cautions.get(value, "")

    def spell(self, value: str) -> str:
        return f"{self.name}={value}"

    def describe(self) -> str:
        default = f" (default {self.default})" if self.default else ""
        return ". ".join([f"{self.text}: {self.limits()}{default}", *self.cautions.values()])


class Switch(Parameter):
    """Off unless it is named. The firmware takes any number but 0 for on; strict refuses that."""

    def __init__(self, name: str, text: str, caution: str = "", strict: bool = False) -> None:
        super().__init__(name, "off", text, {"on": caution} if caution else None)
        self.strict = strict

    def limits(self) -> str:
        return "on or off"

    def read(self, value: str) -> str:
        if value in ON + OFF:
            return "on" if value in ON else "off"
        if self.strict or not re.fullmatch(r"\+?(\d+|0x[0-9a-f]+)", value):
            raise Error("it must be on or off")
        return "on" if number(value) else "off"

    def spell(self, value: str) -> str:
        return self.name if value == "on" else super().spell(value)

    def describe(self) -> str:
        return ". ".join([self.text, *self.cautions.values()])


class Choice(Parameter):
    def __init__(self, name: str, choices: str, default: int | str, text: str,
                 cautions: dict[str, str] | None = None) -> None:
        super().__init__(name, default, text, cautions)
        self.choices = choices.split()

    def limits(self) -> str:
        return f"{', '.join(self.choices[:-1])} or {self.choices[-1]}"

    def read(self, value: str) -> str:
        for spelling in (value, "on" if value in ON else "off" if value in OFF + ("none",) else ""):
            if spelling in self.choices:
                return spelling
        raise Error(f"it must be one of {', '.join(self.choices)}")


class Rotation(Choice):
    def __init__(self, text: str) -> None:
        super().__init__("rotate", "0 90 180 270", 0, text)

    def read(self, value: str) -> str:
        try:
            degrees = number(value, "degrees")
        except Error:
            return super().read(value)
        return super().read(str(degrees % 360 if abs(degrees) <= 360 else degrees))


class Number(Parameter):
    """zero says what 0 means, if it is allowed apart. A capped value may be above the range."""

    def __init__(self, name: str, low: int, high: int, unit: str, default: int | str, text: str,
                 zero: str = "", capped: bool = False) -> None:
        super().__init__(name, default, text)
        self.low, self.high, self.unit, self.zero, self.capped = low, high, unit, zero, capped

    def limits(self) -> str:
        text = f"{self.low} to {self.high} {self.unit}".rstrip()
        return f"{text}, or 0 for {self.zero}" if self.zero else text

    def allows(self, value: int) -> bool:
        return (self.low <= value <= (U32_MAX if self.capped else self.high)
                or (value == 0 and bool(self.zero)))

    def read(self, value: str) -> str:
        limits = f"it must be from {self.limits()}"
        try:
            result = 0 if value in OFF and not self.capped else number(value, self.unit)
        except Error as error:
            raise Error(f"{error}; {limits}") from None
        if self.allows(result):
            return str(result)
        for suffix, size in (("MHz", 10**6), ("kHz", 10**3)):
            if self.unit == "Hz" and value.isdigit() and self.low <= result * size <= self.high:
                raise Error(f"{limits}. Did you mean {self.name}={value}{suffix}?")
        raise Error(limits)

    def caution(self, value: str) -> str:
        return f"The driver keeps to {self.high} {self.unit}" if int(value) > self.high else ""


def header_pin_hint(value: int) -> str:
    if value in header.GPIO_AT:
        return f" If you mean header pin {value}, that is GPIO{header.GPIO_AT[value]}."
    if value in header.NAMES:
        return f" Header pin {value} is {header.NAMES[value]}."
    return ""


class Pin(Parameter):
    """A GPIO. If it is optional, without says what "none" is for."""

    def __init__(self, name: str, default: int, text: str, without: str = "") -> None:
        super().__init__(name, default, text)
        self.without = without

    def limits(self) -> str:
        return f"0 to {header.LAST_GPIO}" + (f", or none {self.without}" if self.without else "")

    def read(self, value: str) -> str:
        if value == "none" and self.without:
            return value
        if match := re.fullmatch(r"pin(\d\d?)", value):
            if (pin := int(match[1])) not in header.GPIO_AT:
                raise Error(f"that is no GPIO.{header_pin_hint(pin)}")
            return str(header.GPIO_AT[pin])
        value = re.sub(r"^(?:gpio|bcm)[-_]?0*(?=\d)", "", value)
        if not re.match(r"[-+]?\d", value):
            raise Error(f"it must be a GPIO number, {self.limits()}")
        if not 0 <= (gpio := number(value)) <= LAST_SOC_GPIO:
            raise Error(f"GPIOs go from 0 to {LAST_SOC_GPIO}, and the header has {self.limits()}")
        return str(gpio)


class Digits(Parameter):
    """A string of bytes."""

    def __init__(self, name: str, count: int, text: str) -> None:
        super().__init__(name, "", text)
        self.count = count

    def limits(self) -> str:
        return f"{self.count} hexadecimal digits"

    def read(self, value: str) -> str:
        digits = value.replace(":", "")
        if len(digits) != self.count or not re.fullmatch(r"[0-9a-f]*", digits):
            raise Error(f"it must be {self.limits()}")
        return digits


# What every display has
DISPLAY: list[Parameter] = [
    Choice("fb-depth", "16 32", 32, "Bits a pixel of /dev/fb; programs written for fbtft want 16"),
    Choice("checks", "on off", "on", "Check the chips and mend faults; off gives a plain driver"),
]
DITHER = Choice("dither", "on off", "on", "Dither gentle gradients, which RGB565 shows as stripes")


class TimingLimits(NamedTuple):
    """What a driver asks of the timing parameters together."""

    total: int  # of a line or a frame, with porches and sync
    pixels: int
    least_refresh: int
    most_refresh: int


class Panel(NamedTuple):
    name: str
    part_number: str
    info: str
    parameters: list[Parameter]
    wires: Callable[[dict[str, str]], list[Wire]]  # from the value of every parameter
    wiring_note: str
    timing: TimingLimits | None = None
    switches_off: tuple[str, ...] = ()  # buses of the base tree
    touch_address: int | None = None  # on I2C1

    def table(self) -> dict[str, Parameter]:
        return {parameter.name: parameter for parameter in self.parameters}
