# SPDX-License-Identifier: GPL-2.0-only
"""The links of the doctor's chain. Each reports what it found, or raises Broken."""

from __future__ import annotations

import os
import re
import sys
import time

from . import HOME, Error, devices, gpio, modules, read_text
from .boot import Boot
from .devices import Device
from .touch import Touchscreen

PROBE_SECONDS = 10
TOUCHES = 3
REWIRE = "Switch the Pi off, and compare that wire with 'star-tft wiring'."
AS_ROOT = "Only root may read the cause: sudo star-tft doctor"
NO_STOCK_DRIVER = ("Raspberry Pi's kernel may lack the stock touch driver. Use ours: "
                   "'sudo star-tft set touch=on', then reboot.")

# For the first pattern that matches the driver's message
REMEDIES = (
    (r"already requested|cannot claim|cannot get|EBUSY",
     "Another overlay or a dtparam in config.txt has that pin. Remove it, or move the wire and "
     "name its GPIO with 'sudo star-tft set NAME-gpio=N'."),
    (r"MISO stays",
     "Switch the Pi off. Check MISO (GPIO9, pin 21), the supply, the chip select against the cs "
     "parameter, and that PD_N, the reset, is not held low."),
    (r"no SSD1963 answers",
     "Switch the Pi off. Check the supply, the control lines, and that RST, the reset, is not "
     "held low. If RD is not wired, run 'sudo star-tft set rd-gpio=none'."),
    (r"data line", REWIRE),
    (r"EINVAL|must be", "Correct that parameter with 'sudo star-tft set NAME=VALUE', and reboot."),
    (r"", "Switch the Pi off and check what the message names, then the ground wires."),
)
IRQ_FAULTS = {
    "dead": "is dead: touches come without it",
    "stuck": "is stuck: it fires without touches",
}


class Broken(Exception):
    """The link, the cause and the remedy."""


def report(verdict: str, link: str, text: str) -> None:
    print(f"{verdict:5}{link:8} " + text.replace("\n", "\n" + " " * 14), flush=True)


def remedy_for(message: str) -> str:
    return next(remedy for pattern, remedy in REMEDIES if re.search(pattern, message))


def overlay(boot: Boot | Error, displays: list[Device]) -> None:
    if displays:
        report("ok", "overlay", ", ".join(display.compatible for display in displays))
        if isinstance(boot, Boot) and changed_since_boot(boot):
            report("note", "overlay", "config.txt has changed since the boot; reboot to use it")
        return
    if isinstance(boot, Boot) and not boot.choices() and boot.hidden():
        raise Broken("overlay", f"a filter hides {boot.hidden()[0].line} from this board",
                     "Move that line below an [all] line, then reboot.")
    if isinstance(boot, Error) or not boot.choices():
        raise Broken("overlay", "no panel's overlay is enabled",
                     "sudo star-tft enable PANEL, then reboot. 'star-tft list' shows the panels.")
    choice = boot.choices()[0]
    for path in boot.overlay_paths(choice.partition(",")[0]):
        if path.startswith(boot.folder) and not os.path.exists(path):
            raise Broken("overlay", f"{path} is missing",
                         "sudo star-tft overlays install, then reboot.")
    if changed_since_boot(boot):
        raise Broken("overlay", f"{choice} was enabled after the last boot", "Reboot.")
    raise Broken("overlay", f"config.txt names {choice}, but the firmware did not apply it",
                 "Reboot if you have not yet. Then see that no filter such as [pi4] hides the "
                 "line; with dtdebug=1 in config.txt, 'sudo vclog --msg' shows the reason.")


def changed_since_boot(boot: Boot) -> bool:
    booted = time.time() - time.clock_gettime(time.CLOCK_BOOTTIME)
    # Without a battery the clock resumes from the last shutdown, a little behind.
    return booted + 30 < os.path.getmtime(boot.path) <= time.time() + 2


def build_remedy() -> str:
    import subprocess  # slow to import, and seldom needed

    for check in ("supported", "headers"):
        result = subprocess.run(["sh", f"{HOME}/kernels.sh", check], capture_output=True, text=True)
        if result.returncode:
            return result.stderr.strip()
    return ("sudo dkms autoinstall, then reboot. If that fails, report the make.log that it "
            "names; a newer star-tft may know this kernel.")


def module(device: Device) -> None:
    name, release = device.module.replace("-", "_"), os.uname().release
    if os.path.exists(f"/sys/module/{name}"):
        report("ok", "module", f"{device.module} is loaded")
        return
    if f"/{name}.ko" not in read_text(f"/lib/modules/{release}/modules.dep").replace("-", "_"):
        raise Broken("module", f"{device.module} is not built for this kernel, {release}",
                     build_remedy() if name.startswith("star") else NO_STOCK_DRIVER)
    if not device.path:
        raise no_device(device)
    raise Broken("module", f"{device.module} is built, but not loaded",
                 f"'sudo modprobe {device.module}' shows why. If that works, look for a "
                 "blacklist line in /etc/modprobe.d.")


def versions() -> None:
    if stale := modules.outdated("/sys/module", f"/lib/modules/{os.uname().release}"):
        report("note", "module", f"the loaded and the installed drivers differ: {', '.join(stale)}."
               "\nReboot. If that does not help, the initramfs holds the old ones: "
               "sudo update-initramfs -u")


def no_device(device: Device) -> Broken:
    if any("already in use" in line for line in devices.kernel_log()):
        return Broken("probe", "another device has the panel's chip select",
                      "Remove the other SPI overlay, or move CS to pin 26 and run "
                      "'sudo star-tft set cs=1'.")
    return Broken("probe", f"the bus of {device.node.removeprefix(devices.TREE)} is not running",
                  "Remove what turns it off or takes its pins in config.txt. For a panel on the "
                  "UART, 'sudo star-tft set uart' switches it on and frees it of the console.")


def probe_error(device: Device) -> str:
    """The most telling of what the kernel has said about the device."""
    for line in read_text(f"{devices.DEBUG}/devices_deferred").splitlines():
        if line.partition("\t")[0] == device.name:
            return f"the driver is waiting: {line.partition(chr(9))[2] or 'for another driver'}"
    for line in reversed(devices.kernel_log()):
        if line.endswith(f"cannot claim for {device.name}"):
            return line.partition(": ")[2]
        if f" {device.name}: error " in line:
            return line.partition(": ")[2]
    return ""


def probe(display: Device) -> None:
    if not display.path:
        raise no_device(display)
    deadline = time.monotonic() + PROBE_SECONDS
    while display.bound() and not display.card() and time.monotonic() < deadline:
        time.sleep(0.1)
    if display.card():
        report("ok", "probe", f"{display.name} is {display.describe()}")
        return
    message = probe_error(display)
    if (line := gpio.reset_held_low(display)) is not None:
        raise Broken("probe", f"the reset line is held low: GPIO{line} stays low when driven high",
                     f"Switch the Pi off, and look for a short from GPIO{line} to ground or to a "
                     "wrong pin of the module.")
    if not message and os.geteuid():
        raise Broken("probe", f"{display.name} has no driver", AS_ROOT)
    if not message:
        raise Broken("probe", f"{display.name} has no driver, and the kernel log no longer says "
                     "why", "Reboot, and run this again.")
    raise Broken("probe", re.sub(r"^error \S+ ", "", message), remedy_for(message))


def last_error(device: Device) -> str:
    """Without debugfs, the driver's last line in the log."""
    if cause := device.stats().get("last_error"):
        return cause
    lines = [line for line in devices.kernel_log() if f" {device.name}: " in line]
    return lines[-1].partition(": ")[2] if lines else ""


def chip(display: Device) -> None:
    stats = display.stats()
    if display.health() == "lost":
        cause = last_error(display)
        raise Broken("chip", "it has stopped working" + (f": {cause}" if cause else ""),
                     remedy_for(cause) if cause or not os.geteuid() else AS_ROOT)
    if stats.get("readable") == "0" or (display.has("wr-gpios") and not display.has("rd-gpios")):
        report("--", "chip", "an SSD1963 is assumed: nothing is read back")
    elif "checks" in display.degraded():
        report("--", "chip", f"{stats.get('chip', 'it')} is assumed to work: nothing is checked")
    elif stats:
        report("ok", "chip", f"{stats['chip']} answers; the screen is {stats['state']}")
    elif os.path.exists(f"{display.path}/health"):
        report("ok", "chip", "its driver finds it working")
    else:
        report("--", "chip", "the loaded driver tells its health only through debugfs")
    report_recoveries("chip", display)


def repairs(stats: dict[str, str]) -> dict[str, int]:
    return {key.removeprefix("recovered_"): int(count) for key, count in stats.items()
            if key.startswith("recovered_") or key == "restarts"}


def report_recoveries(link: str, device: Device) -> None:
    """What the driver has switched off or slowed, and what it has mended."""
    for name, why in device.degraded().items():
        report("note", link, f"{name.replace('_', ' ')}: {why}")
    if counts := [f"{name} {count}" for name, count in repairs(device.stats()).items() if count]:
        report("note", link, f"has recovered from faults: {', '.join(counts)}. If the counts "
               "grow, check the supply and shorten the wires")


def bus(display: Device) -> None:
    stats = display.stats()
    if "spi_hz" in stats:
        spi_rate(stats)
    elif "measured_cycle_ns" in stats:
        report("ok", "bus", f"{stats['bus_width']} bits through {stats['backend']}, measured "
               f"{stats['measured_cycle_ns']} ns a cycle")
    elif stats:
        report("ok", "bus", f"{stats['link']}, {stats['commands']} commands so far")
    elif "write_clock" in display.degraded():
        raise Broken("bus", "data was garbled, so the SPI clock was lowered",
                     "Shorten the wires and add a ground wire, or run "
                     "'sudo star-tft set speed=15MHz'.")
    else:
        report("--", "bus", "its rate and the drivers' counters need " + (
            "root" if os.geteuid() else f"debugfs: sudo mount -t debugfs none {devices.DEBUG}"))


def spi_rate(stats: dict[str, str]) -> None:
    clock, measured = int(stats["spi_hz"]), 8 * int(stats.get("spi_bytes_per_s", 0))
    if int(stats["recovered_spi_clock"]):
        raise Broken("bus", f"data was garbled, so the SPI clock was lowered to {clock} Hz",
                     "Shorten the wires and add a ground wire, or run "
                     f"'sudo star-tft set speed={clock}'.")
    rate = f", measured {measured / 1e6:.1f} Mbit/s" if measured else ""
    report("ok", "bus", f"SPI at up to {clock / 1e6:.1f} MHz{rate}")
    if 0 < measured < 0.7 * clock:
        report("note", "bus", "up to the Pi 4, SPI slows down with the idle core clock; set "
               "core_freq_min to the value of core_freq in config.txt")


def touch_chip(device: Device) -> None:
    if not device.path:
        raise no_device(device)
    deadline = time.monotonic() + 3
    while not device.touchscreen()[0] and time.monotonic() < deadline:
        time.sleep(0.25)
    if device.health() == "lost" or not device.touchscreen()[0]:
        cause = (last_error(device) or "it does not answer" if device.bound()
                 else probe_error(device) or "no driver has taken it")
        raise Broken("touch", f"no touch chip is working at I2C {device.name}: {cause}",
                     "Switch the Pi off. Check the touch cable, SDA (GPIO2, pin 3), SCL (GPIO3, "
                     "pin 5) and its reset line. For a module without touch, run "
                     "'sudo star-tft set touch=off'.")


def interrupt_fault(device: Device) -> str:
    stats, degraded = device.stats(), device.degraded()
    state = stats.get("irq", stats.get("touch", "")).removeprefix("interrupt-")
    return IRQ_FAULTS.get(state, "does not work" if degraded.keys() & {"irq", "interrupt"} else "")


def was_touched(stats: dict[str, str]) -> bool:
    """Since the driver was bound. Each driver has its own keys for this."""
    return stats.get("irq") == "ok" or any(stats.get(key, "0") != "0" for key in (
        "largest_x", "largest_y", "touch_reports", "touch_longest_gap_us"))


def count_touches(device: Device, wait: float) -> int:
    print(f"Touch the screen {TOUCHES} times, for a second each...", file=sys.stderr, flush=True)
    screen, deadline, count = Touchscreen(device.touchscreen()[0]), time.monotonic() + wait, 0
    try:
        while count < TOUCHES and screen.stroke(deadline) is not None:
            count += 1
    finally:
        screen.close()
    return count


def touch_range(device: Device) -> None:
    stats, degraded = device.stats(), device.degraded()
    advice = stats.get("suggested_range", degraded.get("touch_range"))
    if advice is None:
        return
    x, y = (stats.get(key, stats.get(f"touch_{key}")) for key in ("largest_x", "largest_y"))
    sizes = " ".join(re.findall(r"\w+[xy]=\d+", advice))
    raise Broken("touch", (f"positions reach {x}, {y}, which is" if x else "positions go")
                 + " beyond the range, so part of the glass is dead",
                 "Run 'sudo star-tft calibrate', which also finds swapped axes. Or, if all four "
                 f"corners have been touched since the boot, run 'sudo star-tft set {sizes}'. "
                 "Then reboot.")


def touch_interrupt(device: Device) -> None:
    if fault := interrupt_fault(device):
        parameter = "irq-gpio" if device.card() else "touch-irq-gpio"
        place = "".join(f" at GPIO{line}" for line in device.cells("interrupts")[:1])
        raise Broken("touch", f"the interrupt line {fault}; the driver polls instead",
                     f"Check the INT wire{place}, or run 'sudo star-tft set {parameter}=none'.")


def touch(device: Device, wait: float) -> None:
    path, name = device.touchscreen()
    inhibited = f"/sys/class/input/{os.path.basename(path)}/device/inhibited"
    if read_text(inhibited) == "1":
        raise Broken("touch", f'"{name}" is inhibited', f"echo 0 | sudo tee {inhibited}")
    count = count_touches(device, wait) if wait and os.access(path, os.R_OK) else 0
    touch_interrupt(device)
    touch_range(device)
    if count or was_touched(device.stats()):
        report("ok", "touch", f'"{name}" is {path}, and touches arrive')
    else:
        untested = "it and its interrupt line are" if device.cells("interrupts") else "it is"
        report("--", "touch", f'"{name}" is {path}; no touch was seen, so {untested} untested. '
               "Run 'sudo star-tft doctor --wait 15' and touch the screen")
    if not device.card():
        report_recoveries("touch", device)
