#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What was written against version 1.1.0 still finds its names, from data/released.txt."""

import re
import subprocess

from ktap import TOP, contains, equal, main
from staging import CONFIG, PI4, firmware_reads, run, stage_config
from star_tft import cli, fdt, panels

# These need hardware or a user, so they are only parsed.
COMMAND_LINES = (
    "doctor --wait 5 --root / --boot /boot", "test-pattern --seconds 1 --device /dev/dri/card1",
    "calibrate --reset --device /dev/dri/card1", "move-console", "use console -n",
    "use --user pi --dry-run desktop", "use kiosk --user pi program --its-flag", "use none",
)


def released(kind):
    text = (TOP / "tests/install/data/released.txt").read_text().replace("\n    ", " ")
    lists = {name.strip(): set(words.split())
             for name, words in re.findall(rf"^{kind}\b(.*?): (.*)", text, re.M)}
    assert lists
    return lists.items()


def kept(wanted, present):
    equal(wanted - set(present), set())


def sources(*folders):
    return "".join(path.read_text() for folder in folders
                   for path in (TOP / "drivers" / folder).rglob("*.[ch]"))


def test_modules():
    built = "".join(path.read_text() for path in TOP.glob("drivers/*/Kbuild"))
    for _, names in released("module"):
        kept(names, re.findall(r'BUILT_MODULE_NAME.*"(.*)"', (TOP / "dkms.conf").read_text()))
        kept(names, re.findall(r"^([\w-]+)-y :=", built, re.M))


def test_make_targets():
    database = subprocess.run(["make", "-C", TOP, "-pq", "help"], capture_output=True, text=True)
    with_recipe = re.findall(r"^([\w-]+):.*\n(?:#.*\n)*\t", database.stdout, re.M)
    for _, names in released("target"):
        kept(names, [*with_recipe, *re.findall(r"^([\w-]+): build/", database.stdout, re.M)])


def test_overlays_and_their_parameters():
    for overlay, names in released("overlay"):
        kept(names, fdt.parse(panels.blob(overlay)).child("__overrides__").props)
        kept(names, run("list", overlay).split())


def test_properties():
    for binding, names in released("binding"):
        path, = (TOP / "Documentation/devicetree").rglob(f"{binding}.yaml")
        kept(names, re.findall(r"^  [\"']?([^\s\"']+)[\"']?:", path.read_text(), re.M))


def test_compatibles():
    for driver, names in released("compatible"):
        kept(names, re.findall(r'\.compatible = "(.*?)"', sources(driver)))


# The statistics show these keys only after a fault; the sweep's tests cause those.
def test_keys_of_what_is_given_up():
    for driver, names in released("degraded"):
        kept(names, re.findall(r'"(?:degraded_)?(\w+)["=]', sources(driver, "common", "display")))


def test_udev_links():
    links = re.findall(r'SYMLINK\+="(.*?)"', (TOP / "scripts/70-star-tft.rules").read_text())
    kept({"star-tft/card", "star-tft/fb", "star-tft/touch"}, links)


def test_a_script_that_sets_a_panel_up():
    stage_config(model=PI4)
    before = CONFIG.read_bytes()
    contains(run("--version"), "star-tft ")
    contains(run("list"), "raystar-rff500f")
    run("wiring", "winstar-wf50f,cs=1")
    run("enable", "-n", "RFF500F-EYH-DSS")
    equal(CONFIG.read_bytes(), before)
    run("overlays", "install")
    run("--boot", "boot/firmware", "enable", "RFF500F-EYH-DSS,rotate=90", "invx")
    run("set", "--dry-run", "rotate=270")
    run("set", "rotate=180", "invx=default")
    contains(firmware_reads(CONFIG.read_bytes()), "raystar-rff500f,rotate=180")
    contains(run("status"), "Enabled:  raystar-rff500f,rotate=180")
    run("set", "rotate=45", status=1)
    run("enable", status=2)
    run("disable")
    run("overlays", "remove")
    equal(CONFIG.read_bytes(), before)


def test_the_other_commands_and_flags():
    for line in COMMAND_LINES:
        try:
            cli.make_parser().parse_args(line.split())
        except SystemExit:
            raise AssertionError(f"'star-tft {line}' is refused") from None


main(globals())
