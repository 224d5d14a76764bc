# SPDX-License-Identifier: GPL-2.0-only
"""The use command: puts the console, the desktop or a kiosk on the panel, or undoes that."""

from __future__ import annotations

import os
import shlex
from argparse import Namespace

from . import (Error, console, matrices, overlayroot, read_text, use_desktop, use_kiosk,
               use_services)
from .boot import Boot
from .services import IDLE, KIOSK, RETRY, TERMINAL, UNITS, systemctl
from .system import File, System
from .use_plan import SUMMARY, Plan

CONSOLE_RULE = """\
# Written by "star-tft use console"; "star-tft use none" removes it.
# Every framebuffer counts, since one that comes after the panel's may take the console.
ACTION=="add", SUBSYSTEM=="graphics", KERNEL=="fb[0-9]*", \\
  RUN+="/usr/bin/env PATH=/usr/local/bin:/usr/bin star-tft move-console"
"""


def has_root(args: Namespace) -> bool:
    """False where --boot alone names another card, whose root file system is unknown."""
    return not args.boot or args.root != "/" or (
        os.path.realpath(args.boot) in ("/boot", "/boot/firmware"))


def current(root: str) -> str:
    """The words of the "use" that is in force, or an empty string."""
    return read_text(System(root).at(SUMMARY))


def starts_desktop(plan: Plan) -> bool:
    target = plan.read(f"{UNITS}/default.target", link=True) or "graphical.target"
    return (plan.system.has(f"{UNITS}/display-manager.service")
            and os.path.basename(target) == "graphical.target")


def keep_desktop_off(plan: Plan) -> None:
    """A desktop takes the keyboard and every screen, even one that it does not draw on."""
    if starts_desktop(plan):
        plan.add(File(f"{UNITS}/default.target", "/lib/systemd/system/multi-user.target", True))
        plan.notes.append("the desktop no longer starts at boot, since it would take the panel")


def enabled_panels(args: Namespace) -> list[str]:
    try:
        boot = Boot(args.root, args.boot)
    except Error:
        return []
    boot.unlock()
    return boot.choices()


def prepare(plan: Plan, args: Namespace) -> str:
    """Returns the set-up, in the words of the command."""
    if args.use == "console":
        plan.add(File("/etc/udev/rules.d/71-star-tft-console.rules", CONSOLE_RULE))
        keep_desktop_off(plan)
        use_services.prepare(plan, args)
        return " ".join(["console", *use_services.idle_options(args)])
    user = plan.system.user(args.user)
    if args.use == "desktop":
        use_desktop.prepare(plan, user, enabled_panels(args))
        if not starts_desktop(plan):
            plan.notes.append("no desktop starts at boot; raspi-config or 'sudo systemctl "
                              "set-default graphical.target' makes a display manager do so")
        return f"desktop --user {user.name}"
    command = args.command[1:] if args.command[:1] == ["--"] else args.command
    idle = use_services.idle_options(args)
    use_kiosk.prepare(plan, user, command, args.direct, bool(idle))
    keep_desktop_off(plan)
    use_services.prepare(plan, args)
    words = "".join(char if char.isprintable() else "?" for char in shlex.join(command))
    return " ".join(["kiosk --user", user.name, *["--direct"] * args.direct, *idle, words])


def commit(plan: Plan) -> None:
    """A running kiosk goes last, as this command may have been typed in it."""
    system = plan.system
    had_hook = system.has(use_services.HOOK_FILE)
    plan.commit()
    if not system.running:
        return
    use_services.update_initramfs(system, had_hook)
    # Unlike a name, a pattern is no error to systemctl if the service is not loaded.
    patterns = {f"{UNITS}/{unit}": f"{unit}*" for unit in (RETRY, IDLE, KIOSK, TERMINAL)}
    kept = [pattern for path, pattern in patterns.items() if system.has(path)]
    gone = [pattern for path, pattern in patterns.items()
            if path in plan.undone and pattern not in kept]
    if gone:
        # Before the reload, after which systemd would not know how to clean up after them.
        systemctl("stop", *gone)
    if gone or kept:
        systemctl("daemon-reload")
    if kept:
        systemctl("try-restart", *kept)


def undo(root: str, dry_run: bool = False) -> bool:
    """False if there is nothing to undo."""
    plan, words = Plan(System(root)), current(root)
    if not dry_run:
        commit(plan)
    if plan.last and not plan.left:
        print(f"{'Would undo' if dry_run else 'Undid'} 'star-tft use {words or '...'}'.")
    if plan.last and overlayroot.is_active(plan.system):
        plan.notes += filter(None, [overlayroot.warning(plan.system)])
    for note in plan.notes:
        print(f"Note: {note}.")
    if plan.left:
        raise Error(f"'star-tft use {words or '...'}' is undone but for the following. Put that "
                    "right and run 'sudo star-tft use none', or undo it by hand:"
                    + "".join(f"\n  {error}" for error in plan.left.values()))
    return bool(plan.last)


def run(args: Namespace) -> int:
    if not has_root(args):
        raise Error("'use' changes the root file system, not the boot partition; for another "
                    "card, name its root with --root")
    if args.use == "none":
        undone = undo(args.root, args.dry_run)
        print("Reboot to finish." if undone else "No 'star-tft use' is in force.")
        return 0

    overlayroot.check(System(args.root))
    plan, earlier = Plan(System(args.root)), current(args.root)
    words = prepare(plan, args)
    plan.notes += matrices.warnings(plan.system, args.user)
    plan.add(File(SUMMARY, f"{words}\n".encode().decode("latin-1")))
    if not args.dry_run:
        commit(plan)
    for file, _ in plan.changes[:-1]:
        print(f"{'Would write' if args.dry_run else 'Wrote'} {plan.system.at(file.path)}")
    if earlier and earlier != words:
        print(f"This replaces 'star-tft use {earlier}'.")
    for note in plan.notes:
        print(f"Note: {note}.")
    if not args.dry_run:
        if args.use == "console" and plan.system.running:
            console.move()
            if plan.system.has(f"{UNITS}/{IDLE}"):
                systemctl("start", IDLE)
        print(f"From the next boot on, the panel is used for: {words}")
        print("'sudo star-tft use none' undoes this.")
    return 0
