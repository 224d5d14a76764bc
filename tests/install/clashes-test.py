#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The warnings about other lines that want a panel's pins, with overlays made up for the test."""

import functools
import os
import random
import re
import subprocess

from ktap import TOP, contains, equal, main
from staging import CMDLINE, CONFIG, PI4, PI5, block, run, stage_config
from star_tft import advice
from star_tft.boot import Boot

OVERLAYS = {
    "sensor": """&gpio { group: sensor-pins { brcm,pins = <4>; }; };
        &{/} { sensor { pinctrl-0 = <&group>; }; };
        / { __overrides__ { pin = <&group>, "brcm,pins:0"; }; };""",
    "blower": """&{/} { fan: blower { gpios = <&gpio 0 0>; }; };
        / { __overrides__ { pin = <&fan>, "gpios:4"; i2s = <&fan>, "sound?";
                            on = <&fan>, "status"; }; };""",
    "screen": """&spi0 { status = "okay";
        lcd: screen@0 { reg = <0>; reset-gpios = <&expander 3 0>, <&gpio 25 1>;
                        interrupt-parent = <&gpio>; interrupts = <24 2>; }; };
        / { __overrides__ { cs = <&lcd>, "reg:0"; }; };""",
    "pad": '&i2c1 { status = "okay"; pad@38 { reg = <0x38>; }; clock@68 { reg = <0x68>; }; };',
    "harmless": """&{/} { lamp { gpios = <&expander 4 0>; }; };
        &gpio { unused { brcm,pins = <5>; }; };""",
    "hog": "&gpio { hog { gpio-hog; gpios = <26 0>; }; };",
    "no-selects": "&spi0 { cs-gpios; };",
    "one-select": """/ { fragment@0 { target = <&spi0>;
                                     bus: __overlay__ { cs-gpios = <&gpio 8 1>; }; };
        __overrides__ { pin = <&bus>, "cs-gpios:4"; }; };""",
    "write-only": "&spi0_pins { brcm,pins = <10 11>; };",
    "far-i2c": """&gpio { far: far { brcm,pins = <44 45>; }; }; &i2c1 { pinctrl-0 = <&far>; };""",
    "port": '&{/} { }; / { fragment@9 { target-path = "serial0"; '
            '__overlay__ { status = "okay"; }; }; };',
}
MAP = '/dts-v1/; / { sensor { bcm2711; bcm2712 = "hog"; }; old-name { renamed = "sensor"; }; };'


@functools.cache
def compiled(source):
    return subprocess.run(["dtc", "-q", "-@", "-O", "dtb"], input=source.encode(),
                          stdout=subprocess.PIPE, check=True).stdout


def stage_card(text, model=PI4, base=True, more=None):
    files = {f"boot/firmware/overlays/{name}.dtbo": compiled(f"/dts-v1/; /plugin/; {source}")
             for name, source in OVERLAYS.items()}
    files["boot/firmware/overlays/overlay_map.dtb"] = compiled(MAP)
    if base:
        files["boot/firmware/bcm2711-rpi-4-b.dtb"] = compiled(
            (TOP / "tests/install/data/pi.dts").read_text())
    stage_config(text.encode() + b"\n", model, files | (more or {}))


def warnings(text, panel, after="", **options):
    stage_card(text, **options)
    CONFIG.write_bytes(CONFIG.read_bytes() + block("[all]", f"dtoverlay={panel}", "dtoverlay=")
                       + after.encode())
    boot = Boot(".", None)
    boot.unlock()
    return advice.warnings(boot)


def clashes(text, panel="raystar-rff500q", **options):
    """For each warning, its line's number and its GPIOs."""
    return [tuple(map(int, re.findall(r"(?:txt line |GPIO)(\d+)", warning)))
            for warning in warnings(text, panel, **options)]


def test_pins_with_and_without_the_boards_tree():
    for text, wanted in (
            ("dtparam=audio=on\ndtparam=i2s=on", [(2, 18, 19, 20, 21)]),
            ("dtparam=i2s=on\ndtparam=i2s=off", []), ("dtoverlay=sensor", [(1, 4)]),
            ("dtoverlay=sensor,pin=1", []), ("dtoverlay=blower:pin=14", [(1, 14)]),
            ("dtoverlay=blower\ndtparam=pin=14", [(1, 14)]), ("dtoverlay=blower,pin=14,on=no", []),
            ("dtoverlay=blower\ndtparam=i2s=on", []),
            ("dtoverlay=blower\ndtoverlay=\ndtparam=i2s=on", [(3, 18, 19, 20, 21)]),
            ("dtoverlay=harmless\ndtoverlay=absent\n#dtoverlay=sensor", []),
            ("dtoverlay=hog", [(1, 26)]), ("gpio=0,5-6=op,dh", [(1, 5, 6)]),
            ("dtoverlay=pad", [(1, 2)]), ("dtoverlay=old-name", [(1, 4)])):
        for base in (True, False):
            equal((text, base, clashes(text, base=base)), (text, base, wanted))
    equal(clashes("dtparam=led_gpio=6"), [(1, 6)])


def test_our_parameters_count():
    equal(clashes("dtparam=i2s=on", "raystar-rff500q,bus-width=8"), [])
    equal(clashes("dtoverlay=sensor", "raystar-rff500q,cs-gpio=none"), [])
    equal(clashes("dtoverlay=pad", "raystar-rff500q,touch=off"), [])


def test_filters_and_the_map_follow_the_board():
    equal(clashes("[pi5]\ndtoverlay=sensor"), [])
    equal(clashes("[pi5]\ndtoverlay=sensor", model=PI5), [(2, 26)])
    equal(clashes("[pi5]\ndtoverlay=sensor\n[none]\ndtoverlay=hog", model=""), [(2, 4)])


def test_included_files():
    more = {"boot/firmware/a.txt": b"\xef\xbb\xbfinclude b.txt\r\n",
            "boot/firmware/b.txt": b"include a.txt\ndtoverlay=sensor\n"}
    found, = warnings("include a.txt", "ssd1963-generic", more=more)
    contains(found, "'dtoverlay=sensor' (b.txt line 2) uses GPIO4 (pin 7", "set cs-gpio=N")


def test_sharing_spi():
    for base in (True, False):
        equal(clashes("dtparam=spi=on\ndtoverlay=screen", "eve-generic", base=base),
              [(2, 8, 24, 25)])
        equal(clashes("dtoverlay=screen,cs=1", "eve-generic,irq-gpio=5,reset-gpio=6", base=base),
              [])
        contains(warnings("", "eve-generic,reset-gpio=7", base=base)[0], "itself takes GPIO7")
    contains(warnings("", "eve-generic", after="dtparam=spi=off")[0], "which the panel needs")


def test_a_bus_that_loses_its_pins():
    for text, panel, wanted in (
            ("no-selects", "eve-generic", "without chip select 0, so nothing drives GPIO8 (pin 24"),
            ("one-select", "eve-generic", ""), ("one-select", "eve-generic,cs=1", "select 1"),
            ("one-select,pin=5", "winstar-wf57m", "to GPIO5 (pin 29)"),
            ("write-only", "eve-generic", "takes GPIO9 (pin 21, the panel's MISO) away from SPI0"),
            ("far-i2c", "winstar-wf50f", "away from I2C1"), ("far-i2c", "eve-generic", ""),
            ("no-selects", "winstar-wf57m,uart", "")):
        for base in (True, False):
            found = [warning for warning in warnings(f"dtoverlay={text}", panel, base=base)
                     if "line 1" in warning]
            equal((text, len(found)), (text, bool(wanted)))
            contains("".join(found), wanted)
    stage_card("dtoverlay=one-select,pin=5")
    for words in (["wiring", "wf50f"], ["enable", "wf50f"], ["wiring"]):
        contains(run(*words), "Warning: 'dtoverlay=one-select,pin=5'")


def test_buses_that_we_switch_off():
    for text, bus in (("dtparam=spi=on", "SPI0"), ("dtoverlay=screen", "SPI0"),
                      ("enable_uart=1", "the UART"), ("dtoverlay=port", "the UART")):
        found, = warnings(text, "raystar-rff500q")
        contains(found, f"'{text}' (config.txt line 1) switches on {bus}", "switches it off")
    equal(clashes("", after="dtparam=spi=on"), [(7, 7, 8, 9, 10, 11)])
    found, = warnings("", "raystar-rff500q", more={CMDLINE: b"console=serial0,115200 ro\n"})
    contains(found, "console=serial0,115200 in cmdline.txt")
    equal(clashes("enable_uart=1", "eve-generic,reset-gpio=14"), [(1, 14)])


def test_a_second_panel_of_ours():
    stage_card("dtoverlay=winstar-wf50f")
    run("overlays", "install")
    contains(run("enable", "eve-generic,cs=1"), "line 1) uses GPIO25")
    assert "Warning" not in run("set", "reset-gpio=22")


def test_a_clash_is_only_a_warning():
    stage_card("dtoverlay=sensor")
    for command in (["enable", "-n", "rff500q"], ["enable", "rff500q"], ["set", "bgr"], ["status"]):
        contains(run(*command), "Warning: 'dtoverlay=sensor' (config.txt line 1) uses GPIO4")


def test_damaged_files_break_nothing():
    path = "boot/firmware/overlays/screen.dtbo"
    contains(warnings("dtoverlay=screen", "eve-generic", more={path: b"junk"})[0], "cannot be read")
    chance = random.Random(int(os.environ.get("SEED") or 1))
    for victim in (path, "boot/firmware/bcm2711-rpi-4-b.dtb") * 100:
        stage_card("")
        with open(victim, "rb") as file:
            data = bytearray(file.read())
        data[chance.randrange(len(data))] = chance.choice([0, 1, 2, 3, 9, 255])
        found = warnings("gpio=25=op\ndtoverlay=screen,cs=0", "eve-generic", more={victim: data})
        contains("".join(found), "line 1) uses GPIO25")


main(globals())
