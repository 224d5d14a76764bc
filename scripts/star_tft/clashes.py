# SPDX-License-Identifier: GPL-2.0-only
"""Finds the lines of config.txt that want a panel's pins, chip select or I2C address."""

from __future__ import annotations

import re
from collections.abc import Iterator

from . import header, uart
from .choice import Choice
from .fdt import Node, Value
from .firmware import Line
from .header import Wire
from .tree import Tree, is_enabled, numbers

BUS_NAMES = {"spi0": "SPI0 (GPIO7 to 11)", "i2c1": "I2C1 (GPIO2 and 3)",
             "serial0": "the UART (GPIO14 and 15)"}
JTAG = range(22, 28)


def group_pins(tree: Tree, group: Node) -> Iterator[tuple[int, Line | None]]:
    for _, node in group.walk():
        for gpio in numbers(node.props.get("brcm,pins", b"")):
            yield gpio, tree.set_by.get((node, "brcm,pins"))
        for name in ("pins", "groups"):
            for digits in re.findall(rb"gpio(\d+)", node.props.get(name, b"")):
                yield int(digits), tree.set_by.get((node, name))


def listed_pins(tree: Tree, data: bytes, size_name: str, controller: Node) -> Iterator[int]:
    """From a list of phandles, each with as many cells as its provider asks for."""
    cells = numbers(data)
    while len(cells) > 1:
        provider = tree.phandles.get(cells[0])
        if provider is controller:
            yield cells[1]
        size = (numbers(provider.props.get(size_name, b"")) or (2,))[0] if provider else 0
        cells = cells[1 + size:]


def node_pins(tree: Tree, node: Node, controller: Node,
              groups: set[Node]) -> Iterator[tuple[int, Line | None]]:
    """The header's GPIOs that a device takes, each with the line that chose it, if one did."""
    for name, data in node.props.items():
        line, pins = tree.set_by.get((node, name)), []
        if name == "pinctrl-0":
            for group in map(tree.phandles.get, numbers(data)):
                if group and group in groups:
                    yield from ((gpio, by or line) for gpio, by in group_pins(tree, group))
        elif name == "gpios" and "gpio-hog" in node.props:
            pins = list(numbers(data)[::2]) if node in groups else []
        elif re.search(r"(^|[-,_])gpios?$|^gpio-(sck|miso|mosi)$", name):
            pins = list(listed_pins(tree, data, "#gpio-cells", controller))
        elif name == "interrupts-extended":
            pins = list(listed_pins(tree, data, "#interrupt-cells", controller))
        elif name == "interrupts" and numbers(node.props.get("interrupt-parent", b"")) == (
                tree.phandle(controller),):
            pins = list(numbers(data)[::2])
        yield from ((gpio, line) for gpio in pins)


def firmware_pins(line: Line) -> list[int]:
    """Those that a setting takes without the device tree, as in gpio=4,17-19=op."""
    if line.name == "enable_jtag_gpio" and line.value != "0":
        return list(JTAG)
    spans = re.findall(r"(\d{1,3})(?:-(\d{1,3}))?", line.value.partition("=")[0])
    return [gpio for first, last in spans if line.name == "gpio"
            for gpio in range(int(first), int(last or first) + 1)]


def name_wires(wires: list[Wire]) -> str:
    def named(wire: Wire) -> str:
        pin = f"pin {wire.header_pin()}, " if wire.gpio in header.PIN_OF else ""
        return f"GPIO{wire.gpio} ({pin}the panel's {wire.signal})"

    return ", ".join(map(named, wires))


def remedy(wires: list[Wire]) -> str:
    if not all(wire.parameter for wire in wires):
        return "Remove that line, or give it other pins."
    moves = [f"cs={int(wire.gpio == 8)}" if wire.bus else f"{wire.parameter}=N" for wire in wires]
    return ("Remove that line or give it other pins, or else rewire the panel and run "
            f"'sudo star-tft set {' '.join(moves)}'.")


class Finder:
    """tree has all the lines applied but the panel's own."""

    def __init__(self, tree: Tree, lines: list[Line], own: Line, choice: Choice) -> None:
        self.tree, self.lines, self.own, self.choice = tree, lines, own, choice
        self.wires = {wire.gpio: wire for wire in choice.wires() if wire.gpio is not None}
        self.buses = {wire.bus: tree.labelled(wire.bus) for wire in self.wires.values() if wire.bus}
        self.wanted: dict[Line, set[Wire]] = {}
        self.messages: list[str] = []

    def want(self, line: Line, gpio: int) -> None:
        if gpio in self.wires:
            self.wanted.setdefault(line, set()).add(self.wires[gpio])

    def switch_buses(self) -> None:
        """As the panel's overlay does, unless a later line overrules it."""
        for label in self.choice.panel.switches_off:
            bus = self.tree.labelled(label)
            lines = list(self.tree.switched_on_by.get(bus, []))
            if all(line.order < self.own.order for line in lines):
                bus.props["status"] = Value(b"disabled\0")
            if label == "serial0" and uart.is_on(self.lines):
                lines += filter(None, [uart.last_switch(self.lines)])
            self.messages += [f"{line} switches on {BUS_NAMES[label]}, but the panel needs those "
                              "pins and switches it off. Remove that line."
                              for line in dict.fromkeys(lines)
                              if not is_enabled(bus) or line.name == "enable_uart"]
        for label, bus in self.buses.items():
            line = self.tree.set_by.get((bus, "status"))
            if line and line.order > self.own.order and not is_enabled(bus):
                self.messages.append(f"{line} switches off {BUS_NAMES[label]}, which the panel "
                                     "needs. Remove that line.")
            bus.props["status"] = Value(b"okay\0")

    def check_pins(self) -> None:
        controller = self.tree.labelled("gpio")
        self.tree.phandle(controller)
        groups = {node for _, node in controller.walk()}
        for node in self.tree.enabled_nodes():
            for gpio, line in dict(node_pins(self.tree, node, controller, groups)).items():
                wire = self.wires.get(gpio)
                if not wire or self.buses.get(wire.bus) is node:
                    continue
                shared = [label for label, bus in self.buses.items() if bus is node]
                if shared and not line:
                    self.messages.append(f"{BUS_NAMES[shared[0]]} itself takes "
                                         f"{name_wires([wire])}. Rewire the panel and run "
                                         f"'sudo star-tft set {wire.parameter}=N'.")
                    continue
                for cause in [line] if line else self.tree.switched_on_by.get(node, []):
                    self.want(cause, gpio)
        for line in self.lines:
            for gpio in firmware_pins(line):
                self.want(line, gpio)
        switch = uart.last_switch(self.lines)
        if (switch and uart.is_on(self.lines)
                and "serial0" not in (*self.buses, *self.choice.panel.switches_off)):
            self.want(switch, 14)
            self.want(switch, 15)

    def check_bus_pins(self) -> None:
        """An overlay can take pins from a bus, or give it others."""
        for label, bus in self.buses.items():
            if label == "serial0":
                continue  # the firmware fills in its pins, after the overlays
            groups = filter(None, map(self.tree.phandles.get,
                                      numbers(bus.props.get("pinctrl-0", b""))))
            # A Pi 5's groups have names for pins, which an overlay's numbers overrule.
            pins = dict(pin for group in groups for pin in group_pins(self.tree, group)
                        if pin[1] or (group, "brcm,pins") not in self.tree.set_by)
            wires = [wire for wire in self.wires.values()
                     if wire.bus == label and wire.parameter != "cs"]
            causes = [line for gpio, line in pins.items() if line and gpio not in self.selects()]
            cause = self.tree.set_by.get((bus, "pinctrl-0")) or next(iter(causes), None)
            if cause and pins and (lost := [wire for wire in wires if wire.gpio not in pins]):
                self.messages.append(f"{cause} takes {name_wires(lost)} away from "
                                     f"{label.upper()}, so the wiring does not hold. Remove that "
                                     "line, or the parameter that does this.")

    def selects(self) -> list[int | None]:
        """The GPIO of each of SPI0's chip selects; None for one that is not on the header."""
        cells, found = numbers(self.tree.labelled("spi0").props.get("cs-gpios", b"")), []
        while cells:
            provider = self.tree.phandles.get(cells[0])
            found.append(cells[1] if cells[1:] and provider is self.tree.labelled("gpio") else None)
            cells = cells[3 if provider else 1:]
        return found

    def check_select(self) -> None:
        if "spi0" not in self.buses or not (
                line := self.tree.set_by.get((self.buses["spi0"], "cs-gpios"))):
            return
        select = int(self.choice.values()["cs"])
        wire, gpio = self.wires[8 - select], dict(enumerate(self.selects())).get(select)
        if gpio is None:
            self.messages.append(f"{line} leaves SPI0 without chip select {select}, so nothing "
                                 f"drives {name_wires([wire])}. Remove that line.")
        elif gpio != wire.gpio:
            pin = f" (pin {header.PIN_OF[gpio]})" if gpio in header.PIN_OF else ""
            self.messages.append(f"{line} moves SPI0's chip select {select} from "
                                 f"{name_wires([wire])} to GPIO{gpio}{pin}. Remove that line, or "
                                 "wire CS there, whatever 'star-tft wiring' draws.")

    def devices_at(self, label: str, address: int | None) -> list[Line]:
        return [self.tree.set_by[node, "reg"]
                for node in (self.buses[label].children if label in self.buses else [])
                if is_enabled(node) and (node, "reg") in self.tree.set_by
                and numbers(node.props["reg"])[:1] == (address,)]

    def check_addresses(self) -> None:
        select = int(self.choice.values().get("cs", 0))
        for line in self.devices_at("spi0", select):
            self.want(line, 8 - select)
        address = self.choice.panel.touch_address
        self.messages += [f"{line} has a device at {address:#x} on {BUS_NAMES['i2c1']}, the "
                          "address of the panel's touch chip. Remove that line."
                          for line in self.devices_at("i2c1", address)]

    def find(self) -> list[str]:
        self.switch_buses()
        self.check_pins()
        self.check_bus_pins()
        self.check_select()
        self.check_addresses()
        for line, wanted in sorted(self.wanted.items()):
            wires = sorted(wanted, key=lambda wire: wire.gpio or 0)
            self.messages.append(f"{line} uses {name_wires(wires)}. {remedy(wires)}")
        return self.messages + [f"The overlay of {line} cannot be read, so its pins were not "
                                "checked." for line in self.tree.unread]
