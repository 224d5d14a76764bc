# SPDX-License-Identifier: GPL-2.0-only
"""The parameters and wires of a touch chip on I2C1 (dts/touch.dtsi)."""

from __future__ import annotations

from .header import Wire, movable
from .parameters import Choice, Number, Parameter, Pin, Switch

AXES: list[Parameter] = [
    Switch("invx", "Mirror the touch sensor's X"),
    Switch("invy", "Mirror the touch sensor's Y"),
    Switch("swapxy", "Swap the touch axes, after invx and invy"),
]


def parameters(cautions: dict[str, str] | None = None) -> list[Parameter]:
    return [
        Choice("touch", "on off stock", "on", "Touch driver, where stock is the kernel's own",
               cautions),
        Pin("touch-irq-gpio", 27, "GPIO for the touch interrupt", "to poll"),
        Pin("touch-reset-gpio", 26, "GPIO for the touch reset", "if not wired"),
        Number("touch-poll-ms", 1, 100, "ms", 16, "Time between polls"),
        Choice("touch-idle-reads", "on off", "on",
               "Read the touch chip while nothing touches it, to notice faults"),
        Switch("touch-wakeup", "Let a touch wake the system from suspend",
               "Raspberry Pi's kernel cannot suspend, so this does nothing there"),
        Number("sizex", 2, 32768, "", "", "Size of the touch chip's X axis, before swapxy"),
        Number("sizey", 2, 32768, "", "", "Size of the touch chip's Y axis, before swapxy"),
        *AXES,
    ]


def wires(values: dict[str, str], scl: str, sda: str, reset: str, interrupt: str) -> list[Wire]:
    if values["touch"] == "off":
        return []
    return [Wire("Touch SCL", scl, 3, bus="i2c1"), Wire("Touch SDA", sda, 2, bus="i2c1"),
            movable(values, "touch-reset-gpio", "Touch RST", reset, "tie it to 3.3 V"),
            movable(values, "touch-irq-gpio", "Touch INT", interrupt)]
