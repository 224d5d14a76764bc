# SPDX-License-Identifier: GPL-2.0-only
"""Which Raspberry Pi a config.txt is for, and so which of its filters hold."""

from __future__ import annotations

import os
import re

from . import header, read_text

# What follows "Raspberry Pi" in the model, its filters, and its device tree or a near relative's
MODELS = (
    (r"Compute Module 5", "pi5 cm5", "bcm2712-rpi-5-b"),
    (r"500", "pi5 pi500", "bcm2712-rpi-500"),
    (r"5\b", "pi5", "bcm2712-rpi-5-b"),
    (r"Compute Module 4S", "pi4 cm4s", "bcm2711-rpi-cm4s"),
    (r"Compute Module 4", "pi4 cm4", "bcm2711-rpi-cm4"),
    (r"400", "pi4 pi400", "bcm2711-rpi-400"),
    (r"4\b", "pi4", "bcm2711-rpi-4-b"),
    (r"Compute Module 3 Plus", "pi3 pi3+ cm3+", "bcm2710-rpi-cm3"),
    (r"Compute Module 3", "pi3 cm3", "bcm2710-rpi-cm3"),
    (r"3 Model [AB](\+| Plus)", "pi3 pi3+", "bcm2710-rpi-3-b-plus"),
    (r"3\b", "pi3", "bcm2710-rpi-3-b"),
    (r"2\b", "pi2", "bcm2709-rpi-2-b"),
    (r"Zero 2", "pi0 pi0w pi02", "bcm2710-rpi-zero-2-w"),
    (r"Zero W", "pi0 pi0w", "bcm2708-rpi-zero-w"),
    (r"Zero", "pi0", "bcm2708-rpi-zero"),
    (r"Compute Module( Rev|$)", "pi1 cm1", "bcm2708-rpi-cm"),
    (r"Model [AB]", "pi1", "bcm2708-rpi-b-plus"),
)


def is_model_filter(name: str) -> bool:
    return bool(re.fullmatch(r"(pi|cm)\d\w*\+?", name))


class Board:
    """If the model is not known, the board may be any, and is given a Pi 4's device tree."""

    def __init__(self, model: str = "") -> None:
        self.model = model
        filters, self.tree = next(
            (row[1:] for row in MODELS if re.match(f"Raspberry Pi {row[0]}", model)),
            ("", "bcm2711-rpi-4-b"))
        self.filters = filters.split()
        self.known = bool(self.filters)

    @classmethod
    def running(cls, root: str) -> Board:
        return cls(read_text(os.path.join(root, "sys/firmware/devicetree/base/model"))
                   or read_text(os.path.join(root, "proc/device-tree/model")))

    def lacks(self, gpio: int) -> bool:
        """Compute Modules and the first Model A and B bring out more than the header's GPIOs."""
        return (gpio > header.LAST_GPIO and self.known
                and not re.search(r"Compute|Pi Model [AB] Rev", self.model))

    def must_read(self, filters: tuple[str, ...]) -> bool:
        """At every boot, from whichever partition and with whatever attached."""
        return self.may_read(filters) and all(
            self.known and is_model_filter(name) for name in filters)

    def may_read(self, filters: tuple[str, ...]) -> bool:
        """At a normal boot. Only the last model filter counts; a serial number may match."""
        models = [name for name in filters if is_model_filter(name)]
        if self.known and models and models[-1] not in self.filters:
            return False
        return "none" not in filters and "tryboot" not in filters
