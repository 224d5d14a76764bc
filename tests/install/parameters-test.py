#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The parameter tables: against the overlays, against what users type, and what is made of them."""

import re
import runpy

from ktap import TOP, contains, equal, main
from staging import CONFIG, PI4, firmware_reads, refused, run, stage_config
from star_tft import Error, choice, fdt, header, panels, parameters, tree
from star_tft.board import Board
from star_tft.choice import Choice
from star_tft.overlay import Overlay


def plain(*words, model=""):
    try:
        return str(choice.parse(list(words), Board(model)))
    except Error as error:
        return f"refused: {error}"


def nodes(panel, *items):
    """The properties of each node, once the overlay has these parameters."""
    overlay = Overlay(panels.blob(panel))
    for item in items:
        overlay.apply(item)
    overlay.merge_inner_fragments()
    return {node.name: {name: value for name, value in node.props.items() if name != "phandle"}
            for _, body in overlay.fragments() for _, node in body.walk() if node is not body}


def samples(row):
    if isinstance(row, parameters.Choice):
        return row.choices
    if isinstance(row, parameters.Number):
        return [row.low, row.high]
    if isinstance(row, parameters.Pin):
        return [0, 27] + ["none"] * bool(row.without)
    return ["on", "off"] if isinstance(row, parameters.Switch) else ["12" * (row.count // 2)]


def test_tables_and_overlays_agree():
    equal(panels.names(), sorted(path.name[:-12] for path in TOP.glob("dts/*-overlay.dts")))
    for name, panel in panels.PANELS.items():
        overrides = Overlay(panels.blob(name)).parameters
        equal((name, sorted(row.name for row in panel.parameters)), (name, sorted(overrides)))
        for row in panel.parameters:
            mode = ["uart"] if re.fullmatch(r"key\d", row.name) else []
            results = [repr(nodes(name, *mode, f"{row.name}={value}")) for value in samples(row)]
            equal((name, row.name, len(set(results))), (name, row.name, len(results)))
            if isinstance(row, parameters.Pin):
                equal((row.name, b"none" in overrides[row.name]), (row.name, bool(row.without)))
            # The keys of a look-up with no catch-all are all that the firmware takes.
            for keys in re.findall(rb"\{([^}]*)\}", overrides[row.name]):
                keys = [key.partition("=")[0] for key in keys.decode().split(",")]
                if "" not in keys:
                    equal((name, row.name, set(keys)), (name, row.name, set(samples(row))))


def test_defaults_are_the_overlays():
    """A default may add a property, whose absence means the same, but changes none."""
    for name, panel in panels.PANELS.items():
        before = nodes(name)
        for row in (row for row in panel.parameters if row.default):
            after = nodes(name, f"{row.name}={row.default}")
            for node, props in before.items():
                equal((name, row.name, {key: after[node].get(key) for key in props}),
                      (name, row.name, props))


def test_wires_are_the_overlays():
    for text in (*panels.names(), "raystar-rff500q,bus-width=8,dc-gpio=17,rd-gpio=none",
                 "winstar-wf50f,touch=off", "winstar-wf57m,uart,reset-gpio=4"):
        name, *items = text.split(",")
        chosen, found = Choice(name, items), set()
        for props in nodes(name, *items).values():
            for key, value in props.items():
                if key.endswith("-gpios") and props.get("status") != b"disabled\0":
                    count = int(chosen.values()["bus-width"]) if key == "data-gpios" else 1
                    found.update(tree.numbers(value)[1::3][:count])
            found.update(tree.numbers(props.get("interrupts", b""))[:1])
        equal((text, found), (text, {wire.gpio for wire in chosen.wires()
                                     if wire.gpio is not None and not wire.bus}))


def test_the_pin_group_follows_the_bus_width():
    for items, last in (([], 23), (["bus-width=16"], 23), (["bus-width=8"], 15)):
        group = nodes("raystar-rff500q", "dc-gpio=0", *items, "wr-gpio=1")["ssd1963-pins"]
        equal(tree.numbers(group["brcm,pins"]), (0, 1, *range(8, last + 1)))
        equal(len(group["brcm,pull"]), len(group["brcm,pins"]))


def test_a_parameter_beats_the_preset_in_any_order():
    items = ["panel-bits=24", "hfp=99", "width-mm=150", "pixelclk-active=0"]
    first = nodes("ssd1963-generic", "preset=7", *items)
    equal(nodes("ssd1963-generic", *items, "preset=7"), first)
    equal([fdt.cell(first["display"][name]) for name in ("solomon,panel-bits", "width-mm",
                                                         "height-mm")], [24, 150, 86])
    equal([fdt.cell(first["panel-timing"][name]) for name in ("hfront-porch", "hsync-len")],
          [99, 20])


def test_what_is_clear_is_accepted():
    for typed, wanted in (
            ("RFF500F,ROTATE=-90", "rotate=270"), ("rff500f:rotate=90", "rotate=90"),
            (" Raystar RFF500F , rotate = 90\u00b0 invx ", "rotate=90,invx"),
            ("RFF500F EYH DSS#000 cs:1", "cs=1"), ("dtoverlay=rff500f,rotate=360", "rotate=0"),
            ("rff500f,speed=30MHz", "speed=30000000"), ("rff500f speed=1.5 mhz", "speed=1500000"),
            ("rff500f,backlight_hz=2k", "backlight-hz=2000"), ("rff500f,touch=No", "touch=off"),
            ("rff500f,touch", "touch=on"), ("rff500f,reset-gpio=GPIO22", "reset-gpio=22"),
            ("rff500f,irq-gpio=bcm 05", "irq-gpio=5"), ("rff500f,irq-gpio=pin37", "irq-gpio=26"),
            ("rff500f,irq-gpio=NONE,reset-gpio=24", "irq-gpio=none,reset-gpio=24"),
            ("rff500f,crystal=YES,invx=0", "crystal,invx=off"),
            ("wf57m,boot-ms=3s,delay-us=1ms,uart=1", "boot-ms=3000,delay-us=1000,uart"),
            ("rff500q,relock-ms=off,gpio-levels=0xF", "relock-ms=0,gpio-levels=15")):
        equal((typed, plain(typed).partition(",")[2]), (typed, wanted))
    stage_config()
    run("enable", "WF50F:Speed", "=", "20MHz", "rotate=-90")
    equal(firmware_reads(CONFIG.read_bytes())[-1], "winstar-wf50f,speed=20000000,rotate=270")


def test_what_the_drivers_take_is_accepted():
    for text in ("raystar-rff500f,speed=32000000", "raystar-rff500f,speed=0",
                 "raystar-rff500f,touch=off,reset-gpio=24", "winstar-wf50f,reset-gpio=24",
                 "winstar-wf50f,touch-release-ms=4294967295", "winstar-wf57m,uart,reset-gpio=8",
                 "ssd1963-generic,bus-width=8,backlight-gpio=18,hfp=0,backlight-pwm-hz=0",
                 "ssd1963-generic,hactive=64,vactive=32,clock-frequency=900000",
                 "eve-generic,hactive=1024,vactive=512", "raystar-rff500q,hbp=46"):
        equal(plain(text), text)
    equal(plain("rff500f,invx=2"), "raystar-rff500f,invx")
    contains(Choice("winstar-wf50f", ["speed=32000000"]).warnings()[0], "keeps to 30000000")


def test_what_cannot_work_is_refused():
    for text, *reasons in (
            ("rff500f,speed=20", "10000 to 30000000 Hz", "speed=20MHz?"),
            ("rff500f,speed=on", "10000 to 30000000 Hz"), ("rff500f,speed", "10000 to"),
            ("rff500f,speed=30.000", "whole"), ("rff500f,speed=20ms", "number of Hz"),
            ("wf57m,speed=4MHz", "to 2000000 Hz"), ("rff500f,backlight-hz=20000", "250 to 10000"),
            ("ssd1963-generic,hactive=1024", "16 to 864"), ("wf57m,uart=2", "on or off"),
            ("rff500f,reset-gpio=24", "GPIO24 is used twice", "reset-gpio", "irq-gpio"),
            ("wf50f,reset-gpio=2", "Touch SDA"), ("rff500q,reset-gpio=18", "DB10"),
            ("rff500f,irq-gpio=pin6", "Header pin 6 is GND"), ("rff500q,wr-gpio=none", "number"),
            ("rff500f,calibration=1234", "48"), ("eve-generic,hactive=1024,vactive=600", "holds"),
            ("rff500q,hfp=1300", "add up to 2146"),
            ("ssd1963-generic,preset=4.3,clock-frequency=90MHz", "595 frames")):
        contains(plain(text), "refused", *reasons)


def test_a_header_pin_taken_for_a_gpio():
    stage_config(model=PI4)
    contains(refused("enable", "rff500q,touch-reset-gpio=37"), "pin 37, that is GPIO26")
    for model in ("", "Raspberry Pi Compute Module 3 Plus Rev 1.0"):
        stage_config(model=model)
        contains(run("enable", "rff500q,touch-reset-gpio=37"), "Warning", "that is GPIO26")


def test_what_raspberry_pis_kernel_lacks_is_said():
    stage_config()
    for output in (run("enable", "wf50f,touch=stock,touch-wakeup"), run("list", "wf50f")):
        contains(" ".join(output.split()), "lacks the stock Ilitek driver", "cannot suspend")
    assert "Warning" not in run("enable", "rff500q,touch=stock")


def test_wiring():
    equal((sorted(header.PIN_OF), header.PIN_OF[2], header.PIN_OF[21]), (list(range(28)), 3, 40))
    stage_config()
    contains(refused("wiring"), "name one")
    run("enable", "rff500f,cs=1,reset-gpio=none")
    contains(run("wiring"), "26 GPIO7   --- CS, pin 6\n", "| 24 GPIO8\n", "PD_N, pin 8: tie it",
             "SCK, pin 3 --- GPIO11 23 |")
    contains(run("wiring", "wf57m", "uart"), "GPIO14  --- RX, CON2 3", "level shifter")
    for name in panels.names():
        assert max(map(len, run("wiring", name).splitlines())) < 80
        wires = Choice(name, []).wires()
        equal(len({wire.header_pin() for wire in wires} - {0}), len(wires))
        for wire in (wire for wire in wires if wire.power_pin):
            supply = {"VDD": "3.3V", "GND": "GND", "VLED-": "GND"}.get(wire.signal, "5V")
            equal(header.NAMES[wire.power_pin], supply)


def test_generated_files_are_current():
    manual = "".join(path.read_text() for path in TOP.glob("Documentation/*.md"))
    for path, content in runpy.run_path(str(TOP / "dts/generate.py"))["files"]().items():
        assert path.read_text() == content, f"{path} is out of date; run dts/generate.py"
        assert path.suffix != ".svg" or f"(images/{path.name})" in manual, f"no page shows {path}"


main(globals())
