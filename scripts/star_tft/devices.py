# SPDX-License-Identifier: GPL-2.0-only
"""What the running kernel knows of our displays and touch chips."""

from __future__ import annotations

import os
import struct

from . import Error, entries, read_bytes, read_text

TREE = "/sys/firmware/devicetree/base"
DEBUG = "/sys/kernel/debug"

# The module for each compatible
DISPLAYS = {
    "bridgetek,eve": "star-tft-eve",
    "raystar,rff500f": "star-tft-eve",
    "winstar,wf50f": "star-tft-eve",
    "raystar,rff500q": "star-tft-ssd1963",
    "solomon,ssd1963": "star-tft-ssd1963",
    "winstar,wf57m": "star-tft-wf57m",
}
TOUCH_CHIPS = {
    "winstar,wf50f-touch": "star-tft-ili2130",
    "raystar,rff500q-touch": "star-tft-ft5x06",
    "ilitek,ili2130": "ilitek_ts_i2c",
    "edt,edt-ft5406": "edt-ft5x06",
}
STOCK_TOUCH = {"winstar,wf50f": "ilitek,ili2130", "raystar,rff500q": "edt,edt-ft5406"}


class Device:
    """A node of the device tree, and the kernel's device for it if there is one."""

    def __init__(self, node: str, compatible: str, module: str) -> None:
        self.node, self.compatible, self.module = node, compatible, module
        self.path = next((path for bus in ("spi", "i2c", "serial", "platform")
                          for path in entries(f"/sys/bus/{bus}/devices")
                          if os.path.exists(f"{path}/of_node")
                          and os.path.samefile(f"{path}/of_node", node)), "")
        self.name = os.path.basename(self.path)

    def cells(self, name: str) -> tuple[int, ...]:
        data = read_bytes(f"{self.node}/{name}")
        return struct.unpack_from(f">{len(data) // 4}I", data)

    def has(self, name: str) -> bool:
        return os.path.exists(f"{self.node}/{name}")

    def bound(self) -> bool:
        return bool(self.path) and os.path.exists(f"{self.path}/driver")

    def child(self, folder: str, prefix: str) -> str:
        found = entries(f"{self.path}/{folder}", prefix) if self.path else []
        return os.path.basename(found[0]) if found else ""

    def card(self) -> str:
        return self.child("drm", "card")

    def output(self) -> str:
        """The connector's name, such as SPI-1."""
        return self.child(f"drm/{self.card()}", "card").partition("-")[2]

    def output_file(self, name: str) -> str:
        return read_text(f"{self.path}/drm/{self.card()}/{self.card()}-{self.output()}/{name}")

    def backlights(self) -> list[str]:
        """The sysfs folders of the chip's own backlight, and of one that the node names."""
        phandle = read_bytes(f"{self.node}/backlight")
        return (entries(f"{self.path}/backlight") if self.path else []) + [
            path for path in entries("/sys/class/backlight")
            if phandle and read_bytes(f"{path}/device/of_node/phandle") == phandle]

    def backlight(self) -> str:
        """The one that dims, or an empty string."""
        return max(self.backlights(), default="",
                   key=lambda path: int(read_text(f"{path}/max_brightness") or 0))

    def touchscreen(self) -> tuple[str, str]:
        """The event device and its name, or two empty strings."""
        for path in entries(f"{self.path}/input") if self.path else []:
            events = entries(path, "event")
            if events and read_text(f"{path}/capabilities/abs") != "0":
                return f"/dev/input/{os.path.basename(events[0])}", read_text(f"{path}/name")
        return "", ""

    def stats(self) -> dict[str, str]:
        folder = f"dri/{self.card()[4:]}" if self.card() else f"star-tft-touch/{self.name}"
        lines = read_text(f"{DEBUG}/{folder}/stats").splitlines()
        return {key: value for key, _, value in (line.partition("=") for line in lines)}

    def degraded(self) -> dict[str, str]:
        """What the driver has given up, and why. Drivers of 1.1 say so only in debugfs."""
        if self.path and os.path.exists(f"{self.path}/degraded"):
            lines = read_text(f"{self.path}/degraded").splitlines()
            return {name: why for name, _, why in (line.partition(" ") for line in lines)}
        return {key.removeprefix("degraded_"): why for key, why in self.stats().items()
                if key.startswith("degraded_")}

    def health(self) -> str:
        """ok, degraded or lost; absent if no driver has the device."""
        if not self.bound():
            return "absent"
        if word := read_text(f"{self.path}/health"):
            return word
        if not self.card() and not self.touchscreen()[0]:
            return "absent"
        if self.stats().get("state") == "lost":
            return "lost"
        return "degraded" if self.degraded() else "ok"

    def describe(self) -> str:
        if not self.card():
            return "no display has come up; run 'sudo star-tft doctor'"
        mode = self.output_file("modes").partition("\n")[0]
        parts = [f"/dev/dri/{self.card()}", f"output {self.output()}", mode]
        if framebuffer := self.child("graphics", "fb"):
            parts.append(f"/dev/{framebuffer}")
        return ", ".join(parts)


def find(modules: dict[str, str]) -> list[Device]:
    found = []
    for node, _, files in os.walk(TREE):
        if "compatible" in files and read_text(f"{node}/status") in ("", "ok", "okay"):
            compatible = read_text(f"{node}/compatible").partition("\0")[0]
            if compatible in modules:
                found.append(Device(node, compatible, modules[compatible]))
    return sorted(found, key=lambda device: device.node)


def displays() -> list[Device]:
    return find(DISPLAYS)


def touch_chips() -> list[Device]:
    return find(TOUCH_CHIPS)


def own_touch_chips(display: Device) -> list[Device]:
    """A chip with a stock driver may be another screen's, unless this module has one like it."""
    chips = touch_chips()
    return [chip for chip in chips if chip.compatible in (
        f"{display.compatible}-touch", STOCK_TOUCH.get(display.compatible))] or [
        chip for chip in chips if chip.module.startswith("star") and not display.touchscreen()[0]]


def touch_of(display: Device) -> Device:
    """The device that has the display's touchscreen, if there is one."""
    return next(iter(own_touch_chips(display)), display)


def running_display(card: str | None) -> Device:
    running = {f"/dev/dri/{device.card()}": device for device in displays() if device.card()}
    if not running:
        raise Error("no panel is running; 'sudo star-tft doctor' says why")
    if not card and len(running) == 1:
        return running.popitem()[1]
    if not card or os.path.realpath(card) not in running:
        raise Error(f"choose a panel with --device: {' or '.join(running)}")
    return running[os.path.realpath(card)]


def kernel_log() -> list[str]:
    lines: list[str] = []
    try:
        log = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return lines
    while True:
        try:
            record = os.read(log, 8192).decode(errors="replace")
        except BrokenPipeError:
            continue  # the oldest record was overwritten meanwhile
        except BlockingIOError:
            os.close(log)
            return lines
        lines.append(record.partition(";")[2].partition("\n")[0])
