# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

from __future__ import annotations

import argparse
import importlib
import os
import signal
import sys

from . import VERSION, Error


def seconds(text: str) -> float:
    if not 0 <= float(text) <= 86400:
        raise argparse.ArgumentTypeError(f"{text} is not from 0 to 86400")
    return float(text)


def idle_seconds(text: str) -> float:
    if not 1 <= float(text) <= 86400:
        raise argparse.ArgumentTypeError(f"{text} is not from 1 to 86400")
    return float(text)


def add_idle_times(parser: argparse.ArgumentParser) -> None:
    for name, text in (("dim", "dim the backlight"), ("off", "switch the backlight off")):
        parser.add_argument(f"--{name}-after", type=idle_seconds, metavar="SECONDS",
                            help=f"{text} this long after the last touch or key")


def add_services(service: argparse.ArgumentParser) -> None:
    jobs = service.add_subparsers(title="jobs", metavar="JOB", required=True)
    for name, handler, text in (
            ("idle", "idle.run", "dim the panel while nobody uses it"),
            ("wake", "idle.wake", "light it again"),
            ("retry", "retry.run", "probe missing panels until they come up"),
            ("take-terminal", "terminal.take", "get the console and the splash out of the way"),
            ("leave-terminal", "terminal.leave", "bring the login back")):
        sub = jobs.add_parser(name, help=text)
        sub.set_defaults(handler=handler)
        if name == "idle":
            add_idle_times(sub)


def add_places(parser: argparse.ArgumentParser, default_root: str, default_boot: object) -> None:
    parser.add_argument("--root", metavar="DIR", default=default_root,
                        help="work on the system mounted at DIR")
    parser.add_argument("--boot", metavar="DIR", default=default_boot,
                        help="the boot partition, if not /boot/firmware or /boot")


def add_use(use: argparse.ArgumentParser) -> None:
    def add_options(parser: argparse.ArgumentParser, default: object) -> None:
        parser.add_argument("--user", metavar="NAME", default=default,
                            help="whose desktop or kiosk (default: the one who ran sudo)")
        parser.add_argument("-n", "--dry-run", action="store_true", default=default,
                            help="check, and write nothing")

    add_options(use, None)
    uses = use.add_subparsers(title="uses", dest="use", metavar="USE", required=True)
    for name, text in (("console", "the text console"),
                       ("desktop", "labwc, alone or beside HDMI"),
                       ("kiosk", "one program, which fills the panel and is restarted if it ends"),
                       ("none", "undo any of these")):
        sub = uses.add_parser(name, help=text)
        add_options(sub, argparse.SUPPRESS)
        add_places(sub, argparse.SUPPRESS, argparse.SUPPRESS)
        if name in ("console", "kiosk"):
            add_idle_times(sub)
        if name == "kiosk":
            sub.add_argument("--direct", action="store_true",
                             help="no compositor: the program draws on /dev/fb or through DRM")
            sub.add_argument("command", nargs=argparse.REMAINDER, metavar="COMMAND...",
                             help="the program and its arguments; no shell reads them")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="star-tft", description="Set up and check a Raystar or Winstar display.",
        epilog="For example: sudo star-tft enable RFF500F-EYH-DSS,rotate=90")
    parser.add_argument("--version", action="version", version=f"star-tft {VERSION}")
    add_places(parser, "/", None)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, handler: str, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")
        sub.set_defaults(handler=handler)
        if name not in ("list", "test-pattern", "move-console", "service"):
            add_places(sub, argparse.SUPPRESS, argparse.SUPPRESS)
        return sub

    sub = command("list", "setup.list_panels", "show the panels, or the parameters of one")
    sub.add_argument("panel", nargs="?", metavar="PANEL")

    sub = command("wiring", "wiring.run", "draw the header, with the module's pin for each wire")
    sub.add_argument("panel", nargs="*", default=[], metavar="PANEL[,NAME=VALUE...]",
                     help="default: the panel that is enabled")

    sub = command("enable", "setup.enable", "load a panel's overlay from the next boot on")
    sub.add_argument("panel", metavar="PANEL[,NAME=VALUE...]", help="a name or a part number")
    sub.add_argument("parameters", nargs="*", default=[], metavar="NAME=VALUE")
    sub.add_argument("-n", "--dry-run", action="store_true", help="check, and write nothing")

    sub = command("set", "setup.set_parameters", "change some parameters, and keep the rest")
    sub.add_argument("parameters", nargs="+", metavar="NAME=VALUE",
                     help="NAME=default removes a parameter")
    sub.add_argument("-n", "--dry-run", action="store_true", help="check, and write nothing")

    add_use(command("use", "use.run", "put the console, the desktop or a kiosk on the panel"))
    command("move-console", "console.run", "put the console on the panel until the next boot")

    command("disable", "setup.disable", "restore config.txt, and undo 'use'")

    sub = command("status", "status.run", "show what is enabled and what is running")
    sub.add_argument("--json", action="store_true", help="for a script, with each device's health")
    sub.add_argument("--check", action="store_true",
                     help="exit with 0 if all is ok, 1 if degraded, 2 if lost or absent")

    sub = command("doctor", "doctor.run", "find the first thing that is wrong, and its remedy")
    sub.add_argument("--wait", type=seconds, metavar="N",
                     help="wait up to N seconds for touches (default: 15 at a terminal, else 0)")

    sub = command("selftest", "selftest.run", "test a module with your eyes and a finger, and "
                  "write a report")
    sub.add_argument("--output", metavar="FILE",
                     help="the report (default: star-tft-report.txt, numbered if that exists)")
    sub.add_argument("--seconds", type=seconds, metavar="N", default=8,
                     help="measure each frame rate for N seconds (default: 8)")
    sub.add_argument("--device", metavar="CARD", help="which of two panels, as /dev/dri/cardN")

    sub = command("test-pattern", "pattern.run", "show a picture that makes faults obvious")
    sub.add_argument("--seconds", type=seconds, metavar="N", help="end after N seconds")
    sub.add_argument("--device", metavar="CARD", help="which of two panels, as /dev/dri/cardN")

    sub = command("calibrate", "calibrate.run", "line up touch with the picture")
    sub.add_argument("--reset", action="store_true", help="forget the saved calibration")
    sub.add_argument("--device", metavar="CARD", help="which of two panels, as /dev/dri/cardN")

    sub = command("overlays", "setup.overlays", "copy all overlays to the boot partition, or "
                  "disable and remove them")
    sub.add_argument("action", choices=("install", "remove"))

    add_services(command("service", "", "the work of the systemd services that 'use' writes"))
    return parser


def main() -> int:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    parser = make_parser()
    args = parser.parse_args(sys.argv[1:] or ["--help"])
    # Only what this command needs is imported: Python starts slowly on a Pi Zero.
    module, function = args.handler.split(".")
    try:
        return int(getattr(importlib.import_module(f"star_tft.{module}"), function)(args))
    except Error as error:
        print(f"star-tft: {error}", file=sys.stderr)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        hint = "; run this with sudo" if isinstance(error, PermissionError) and os.getuid() else ""
        print(f"star-tft: {place}{error.strerror}{hint}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1
