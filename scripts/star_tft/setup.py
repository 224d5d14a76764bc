# SPDX-License-Identifier: GPL-2.0-only
"""The commands that choose a panel: list, enable, set, disable, status and overlays."""

from __future__ import annotations

import os
from argparse import Namespace

from . import Error, advice, choice, devices, panels, use
from .board import Board
from .boot import BACKUP, Boot, NoPartition
from .choice import Choice
from .config import Config
from .files import WriteError, replace


def list_panels(args: Namespace) -> int:
    if args.panel:
        print(panels.description(panels.find(args.panel)))
        return 0
    for panel in panels.names():
        print(f"{panel:17}{panels.summary(panel)}")
    print("\n'star-tft list PANEL' describes a panel's parameters.")
    return 0


def print_warnings(boot: Boot) -> None:
    for warning in advice.warnings(boot):
        print(f"Warning: {warning}")


def calibration(chosen: Choice) -> list[str]:
    return [item for item in chosen.items if choice.name_of(item) == "calibration"]


def print_side_effects(old: Config, boot: Boot) -> None:
    new = boot.config
    if old.strays:
        print("Gathered the block's lines, which something had moved apart.")
    for line in old.guests():
        print(f"Kept {line!a}, which was inside the star-tft block; it is now outside.")
    if new.uart_on and not old.uart_on:
        print("Added enable_uart=1 to the block, for the panel's UART.")
    for taken in new.taken:
        if taken not in old.taken:
            print(f"Took {taken.word} out of {taken.file}, since the panel needs that UART. "
                  "'sudo star-tft disable' puts it back.")
    for taken in old.taken:
        if taken in boot.unreturned:
            print(f"Could not give {taken.word} back to {taken.file}, which is missing or is not "
                  "plain text; add it yourself.")
        elif taken[:2] not in [other[:2] for other in new.taken]:
            print(f"Gave {taken.word} back to {taken.file}.")


def print_dropped(old: Config, new: Choice) -> None:
    if old.panel and old.panel != new.panel.name:
        print(f"This replaces {old.choice()}.")
    elif dropped := [item for item in old.parameters if choice.name_of(item) not in new.names()]:
        print(f"Dropped {','.join(dropped)}. To change some parameters and keep the rest, use "
              "'sudo star-tft set NAME=VALUE'.")


def write(boot: Boot, chosen: Choice, dry_run: bool) -> None:
    old = boot.config
    files = boot.plan(chosen.panel.name, chosen.items)
    if dry_run:
        if not os.access(boot.folder, os.W_OK):
            raise Error(f"cannot write to {boot.folder}; use sudo, and mount it read-write")
        print(f"Would enable {chosen} in {boot.path}.")
    elif replace(files):
        backup = f"; the file as it was is {BACKUP}" if boot.path in files else ""
        print(f"Enabled {chosen} in {boot.path}{backup}.")
        print_side_effects(old, boot)
        print("Reboot, then run 'sudo star-tft doctor'.")
    else:
        print(f"{chosen} is already enabled in {boot.path}.")
    for load in boot.by_hand():
        print(f"Note: {load.line} is also there, outside the block. Delete it unless it is for a "
              "second panel.")
    print_warnings(boot)


def enable(args: Namespace) -> int:
    words = [args.panel, *args.parameters]
    choice.parse(words, Board())  # a slip is named even where there is no boot partition
    boot = Boot(args.root, args.boot)
    chosen, old = choice.parse(words, boot.board), boot.config
    if chosen.panel.name == old.panel and not calibration(chosen):
        earlier = Choice(old.panel, old.parameters)
        chosen.items += calibration(earlier) if chosen.same_axes(earlier) else []
    write(boot, chosen, args.dry_run)
    print_dropped(old, chosen)
    return 0


def set_parameters(args: Namespace) -> int:
    boot = Boot(args.root, args.boot)
    if not boot.config.panel:
        others = "".join(f" {load.line} is outside it; add the parameters there yourself."
                         for load in boot.by_hand())
        raise Error(boot.config.doubt or boot.config.obstacle
                    or f"{boot.path} has no star-tft block with a panel."
                    + (others or " Run 'sudo star-tft enable PANEL' first."))
    earlier = Choice(boot.config.panel, boot.config.parameters)
    chosen = earlier.changed(choice.split(args.parameters), boot.board)
    stale = [] if chosen.same_axes(earlier) else calibration(earlier)
    stale = [item for item in stale if item in chosen.items]
    chosen.items = [item for item in chosen.items if item not in stale]
    write(boot, chosen, args.dry_run)
    for item in stale:
        print(f"Dropped {item}, which was for the old touch axes. Calibrate again.")
    return 0


def undo_use(args: Namespace) -> None:
    if use.has_root(args):
        use.undo(args.root)


def restore_config(boot: Boot) -> None:
    old = boot.config
    if boot.disable():
        print(f"Removed {old.choice() or 'the empty block'} from {boot.path}.")
        print_side_effects(old, boot)
        print("Reboot to free the pins.")
    else:
        print(f"{boot.path} has no star-tft block.")
    for load in boot.by_hand():
        print(f"Note: {load.line} is outside the block, and stays.")


def disable(args: Namespace) -> int:
    """config.txt comes first, so that nothing on the root file system can stand in its way."""
    try:
        boot = Boot(args.root, args.boot)
    except NoPartition:
        undo_use(args)
        raise
    restore_config(boot)
    boot.unlock()  # "use" takes the two locks in the other order
    undo_use(args)
    return 0


def update_overlays(args: Namespace) -> None:
    try:
        boot = Boot(args.root, args.boot)
    except NoPartition:
        print("Found no Raspberry Pi boot partition, so no overlay or config.txt was touched.")
        return
    try:
        if args.action == "install":
            replace({path: panels.blob(panel) for panel in panels.names()
                     for path in boot.overlay_paths(panel)})
        else:
            restore_config(boot)
            boot.remove_overlays()
    except WriteError as error:
        error.outcome = error.outcome.replace("Nothing", "Nothing on that partition")
        raise
    finally:
        boot.unlock()


def overlays(args: Namespace) -> int:
    """For the installers, which must also work where there is no boot partition."""
    try:
        update_overlays(args)
    finally:
        # The command itself is about to go, so neither part may stop the other.
        try:
            if args.action == "remove":
                undo_use(args)
        except Error as error:
            print(f"Warning: {error}")
    return 0


def status(args: Namespace) -> int:
    boot = None
    try:
        boot = Boot(args.root, args.boot)
    except NoPartition as error:
        print(f"Enabled:  unknown: {error}")
    else:
        print(f"Enabled:  {' and '.join(boot.choices()) or 'nothing'} ({boot.path})")
    if use.has_root(args) and (words := use.current(args.root)):
        print(f"Used for: {words}")
    displays = devices.displays()
    for display in displays:
        print(f"Running:  {display.compatible}: {display.describe()}")
    if not displays:
        print("Running:  nothing")
    if boot:
        print_warnings(boot)
    return 0
