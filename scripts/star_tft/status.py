# SPDX-License-Identifier: GPL-2.0-only
"""The status command, for people and for scripts."""

from __future__ import annotations

from argparse import Namespace

from . import VERSION, Error, devices
from .devices import Device

EXIT_STATUS = {"ok": 0, "degraded": 1, "lost": 2, "absent": 2}
FORMAT = 1


def device_record(device: Device, kind: str) -> dict[str, object]:
    framebuffer = device.child("graphics", "fb")
    return {
        "kind": kind, "compatible": device.compatible, "name": device.name or None,
        "health": device.health(), "degraded": device.degraded(),
        "card": f"/dev/dri/{device.card()}" if device.card() else None,
        "output": device.output() if device.card() else None,
        "framebuffer": f"/dev/{framebuffer}" if framebuffer else None,
        "input": device.touchscreen()[0] or None,
    }


def settings(args: Namespace) -> dict[str, object]:
    """A script must get the health even where the boot partition cannot be read."""
    from . import advice, use  # slow to import, and --check needs none of it
    from .boot import Boot

    found: dict[str, object] = {"use": use.has_root(args) and use.current(args.root) or None}
    try:
        boot = Boot(args.root, args.boot)
        return found | {"enabled": boot.choices(), "warnings": advice.warnings(boot)}
    except (Error, OSError) as error:
        return found | {"enabled": None, "warnings": [str(error)]}


def run(args: Namespace) -> int:
    if not args.json and not args.check:
        from . import setup

        return setup.status(args)

    displays = devices.displays()
    records = [device_record(display, "display") for display in displays]
    chips = {chip.node: chip for display in displays for chip in devices.own_touch_chips(display)}
    records += [device_record(chip, "touch") for chip in chips.values()]
    health = max((str(record["health"]) for record in records), default="absent",
                 key=list(EXIT_STATUS).index)
    if args.json:
        import json

        print(json.dumps({"format": FORMAT, "version": VERSION, "health": health,
                          "devices": records, **settings(args)}, indent=2))
    else:
        print(health)
    return EXIT_STATUS[health] if args.check else 0
