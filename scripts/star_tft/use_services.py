# SPDX-License-Identifier: GPL-2.0-only
"""What "use" sets up beside the console or a kiosk: idle times, late panels and the splash."""

from __future__ import annotations

import os
import subprocess
from argparse import Namespace

from . import HOME, Error, devices, read_text
from .services import IDLE, RETRY, UNITS
from .system import File, System
from .use_plan import Plan

SIGNED = '# Written by "star-tft use"; "star-tft use none" removes it.\n'

IDLE_UNIT = """\
[Unit]
Description=Dim the star-tft panel while nobody uses it
Documentation=man:star-tft(1)
StartLimitIntervalSec=0

[Service]
ExecStart=star-tft service idle {options}
# However the service ends, the panel is lit.
ExecStopPost=star-tft service wake
SuccessExitStatus=143
Restart=always
RestartSec=2

[Install]
WantedBy=multi-user.target
"""

RETRY_UNIT = """\
[Unit]
Description=Look for a star-tft panel that was missing at boot
Documentation=man:star-tft(1)

[Service]
ExecStart=star-tft service retry
SuccessExitStatus=143

[Install]
WantedBy=multi-user.target
"""

HOOK_FILE = "/etc/initramfs-tools/hooks/star-tft"
HOOK = f"""\
#!/bin/sh
{SIGNED}\
# Plymouth's splash reaches the panel only if its drivers are in the initramfs.
[ "$1" != prereqs ] && [ -x /usr/sbin/plymouthd ] || exit 0
. /usr/share/initramfs-tools/hook-functions

# The Raspberry Pi's buses are named, since a panel may not have been enabled yet.
manual_add_modules star-tft-eve star-tft-ssd1963 star-tft-wf57m gpio_backlight pwm_bl \\
    spi-bcm2835 spi-bcm2835aux spi-dw-mmio dw-axi-dmac-platform
for device in /sys/bus/*/drivers/star-tft-*/*/of_node; do
    [ ! -e "$device" ] || sys_walk_mod_add "${{device%/*}}"
done

# With the panel's links made this early, the kiosk never comes after a login prompt.
for rules in /usr/lib/udev/rules.d/70-star-tft.rules /usr/local/lib/udev/rules.d/70-star-tft.rules
do
    [ ! -e "$rules" ] || install -D -m 644 -t "$DESTDIR/usr/lib/udev/rules.d" "$rules"
done
"""


def add_unit(plan: Plan, name: str, text: str, *wanted_by: str) -> None:
    plan.add(File(f"{UNITS}/{name}", os.fsencode(SIGNED + text).decode("latin-1")))
    for unit in wanted_by:
        plan.add(File(f"{UNITS}/{unit}.wants/{name}", f"{UNITS}/{name}", link=True))


def idle_options(args: Namespace) -> list[str]:
    if args.dim_after and args.off_after and args.dim_after >= args.off_after:
        raise Error("--off-after must be more than --dim-after: both count from the last touch")
    return [f"--{name}-after {seconds:g}" for name, seconds
            in (("dim", args.dim_after), ("off", args.off_after)) if seconds]


def check_backlights(plan: Plan, args: Namespace) -> None:
    for display in devices.displays() if plan.system.running else []:
        if display.card() and not display.backlight():
            plan.notes.append("this panel's backlight cannot be controlled, so it stays lit")
        elif args.dim_after and read_text(f"{display.backlight()}/max_brightness") == "1":
            plan.notes.append("this panel's backlight can only be switched, so it does not dim")


def prepare(plan: Plan, args: Namespace) -> None:
    add_unit(plan, RETRY, RETRY_UNIT, "multi-user.target")
    if options := idle_options(args):
        add_unit(plan, IDLE, IDLE_UNIT.format(options=" ".join(options)), "multi-user.target")
        check_backlights(plan, args)
    if plan.system.has("/etc/initramfs-tools"):
        plan.add(File(HOOK_FILE, HOOK))
        if has_plymouth(plan.system) and not plan.system.running:
            plan.notes.append("for Plymouth's splash to show early, run 'update-initramfs -u -k "
                              "all' on that system")
    if not args.dry_run and not plan.system.has_program("star-tft"):
        plan.notes.append("this needs star-tft itself at each boot: sudo make install")


def has_plymouth(system: System) -> bool:
    return system.has("/usr/sbin/plymouthd")


def update_initramfs(system: System, had_hook: bool) -> None:
    """The script prints its own warnings."""
    if has_plymouth(system) and (system.has(HOOK_FILE) or had_hook):
        subprocess.run(["sh", f"{HOME}/initramfs.sh", *(["add"] if system.has(HOOK_FILE) else [])],
                       check=False)
