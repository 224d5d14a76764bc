#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What star-tft does to the block in config.txt, to other lines in it, and to cmdline.txt."""

import os
import random
import re
from pathlib import Path

from ktap import contains, equal, main
from rootfs import command
from staging import (BEGIN, CMDLINE, CONFIG, END, PI4, PI5, STOCK, block, firmware_reads, refused,
                     run, snapshot, stage_config)
from star_tft import uart
from star_tft.config import Config

PANEL = "raystar-rff500f"
BACKUP = Path(f"{CONFIG}.star-tft.bak")
CALIBRATION = "calibration=ffff1cbb00000000034b62a400000000000093b1ffda3d71"
CONSOLE = b"console=serial0,115200 console=tty1 root=/dev/mmcblk0p2 rootwait\n"


def test_an_overlay_above_ours_stays():
    data = b"a=1\n" + block("[all]", "dtoverlay=ov5647", f"dtoverlay={PANEL},cs=1", "dtoverlay=")
    stage_config(data)
    contains(run("status"), f"Enabled:  {PANEL},cs=1 (")
    contains(run("disable"), f"Removed {PANEL},cs=1", "Kept 'dtoverlay=ov5647'")
    equal((CONFIG.read_bytes(), BACKUP.read_bytes()), (b"a=1\ndtoverlay=ov5647\n", data))


def test_a_parameter_of_the_base_tree_stays():
    stage_config(block("[all]", f"dtoverlay={PANEL}", "dtparam=spi=on", "dtparam=invx",
                       "dtoverlay="))
    run("set", "cs=1")
    equal(CONFIG.read_bytes(),
          block("[all]", f"dtoverlay={PANEL},invx,cs=1", "dtoverlay=") + b"dtparam=spi=on\n")


def test_comments_on_our_lines_stay():
    stage_config(STOCK, PI4, {CMDLINE: CONSOLE})
    command("enable", "wf57m,uart")
    lines = CONFIG.read_bytes().splitlines(True)
    lines.insert(-2, b"dtparam=invx\n")
    for at in range(STOCK.count(b"\n"), len(lines)):
        noted = lines[at][:-1] + b"\t# my note, caf\xc3\xa0\n"
        first = Config("", b"".join([*lines[:at], noted, *lines[at + 1:]]))
        second = Config("", first.enabled("winstar-wf57m", ["uart"]))
        equal((first.choice(), len(first.taken), first.uart_on),
              ("winstar-wf57m,uart,invx", 1, True))
        for config in (first, second):
            equal(config.disabled(), STOCK + b"# my note, caf\xc3\xa0\n")
    stage_config(block("[all]", "dtoverlay=winstar-wf50f # my note", "dtoverlay="))
    contains(command("set", "rotate=90"), "Kept '# my note'")
    equal(CONFIG.read_bytes(),
          b"# my note\n" + block("[all]", "dtoverlay=winstar-wf50f,rotate=90", "dtoverlay="))


def moved_to_the_end(data, start):
    return b"".join(sorted(data.splitlines(True), key=lambda line: bool(re.match(start, line))))


def test_lines_that_an_updater_has_moved_are_gathered():
    line = f"{PANEL},cs=1,speed=20000000"
    written = STOCK + block("[all]", f"dtoverlay={line}", f"dtparam={CALIBRATION}", "dtoverlay=")
    for start, plain in ((b"dtoverlay=", b"[all]\ndtoverlay=vc4-kms-v3d\n"),
                         (rb"dtoverlay=\w", b"[all]\ndtoverlay=vc4-kms-v3d\n"),
                         (b"dtparam=", b"[all]\ndtoverlay=\ndtparam=audio=on\n")):
        data = moved_to_the_end(written, start)
        stage_config(data)
        contains(command("status"), "has moved the lines of the star-tft block apart")
        for words, wanted in ((["set", "rotate=90"], f"{line},{CALIBRATION},rotate=90"),
                              (["enable", PANEL], f"{PANEL},{CALIBRATION}"), (["disable"], None)):
            stage_config(data)
            assert "Warning" not in command(*words)
            equal(firmware_reads(CONFIG.read_bytes()), ["vc4-kms-v3d", wanted][:1 + bool(wanted)])
            equal(Config("", CONFIG.read_bytes()).disabled(),
                  STOCK.replace(plain.splitlines(True)[-1], b"") + plain)


def test_only_our_own_panel_is_gathered():
    second = b"dtoverlay=winstar-wf50f,cs=1\n"
    written = block("[all]", "dtoverlay=winstar-wf50f", "dtoverlay=")
    for data in (second + written, written + second):
        equal(Config("", moved_to_the_end(data, b"dtoverlay=")).disabled(), second)
    for lines in ([], ["dtoverlay="], ["#dtoverlay=winstar-wf50f", "dtparam=invx"]):
        config = Config("", block("[all]", *lines) + second)
        contains(config.disabled(), second)
        contains(config.warnings()[0], "has lost its panel's line")


def test_disable_removes_a_block_with_damaged_marks():
    written = block("[all]", f"dtoverlay={PANEL}", f"dtparam={CALIBRATION}", "dtoverlay=")
    for data in (written.replace(BEGIN, b""), written.replace(END, b""), 2 * written,
                 written.replace(b"dtoverlay=\n" + END, b""), BEGIN + written,
                 written.replace(b" ", b"\xc2\xa0") + written):
        stage_config(b"a=1\n" + data + b"dtoverlay=ov5647\n")
        command("disable")
        equal(CONFIG.read_bytes(), b"a=1\ndtoverlay=ov5647\n")
        contains(BACKUP.read_bytes(), data)


def test_what_cannot_be_told_apart_is_refused():
    stage_config(block("[all]", "dtoverlay=eve-generic,cs=1", f"dtoverlay={PANEL}", "dtoverlay="))
    for words in (["disable"], ["enable", PANEL], ["set", "invx"]):
        contains(refused(*words), "lines 3 and 4")
    stage_config(block("[all]", f"dtoverlay={PANEL}", "[pi4]", "dtparam=cs=1", "[all]",
                       "dtoverlay="))
    contains(refused("set", "invx"), "line 5", "under a filter")


def meaning(data, facts):
    """What a board does with each line that is not ours, and which of our panels it loads."""
    model = other = True
    scope, effects, loaded = "base", [], []
    for line in data.decode().splitlines():
        name, _, value = line.partition("=")
        if line == "[all]":
            model = other = True
        elif line.startswith("[pi"):
            model = line in facts
        elif line.startswith("["):
            other = other and line in facts
        elif not (model and other) or line[:1] in ("#", ""):
            continue
        elif name == "dtoverlay":
            scope = value if value.startswith("x") else "base"
            (effects if value.startswith("x") else loaded).append(value)
        else:
            # An included file may start with a dtparam.
            effects.append((line, scope if name == "dtparam" or "include" in name else None))
    return effects, [panel for panel in loaded if panel]


def test_no_other_line_is_lost_or_changes_its_meaning():
    chance = random.Random(int(os.environ.get("SEED") or 1))
    kinds = ["dtoverlay=x{}", "dtparam=p{}=on", "dtparam=q{}", "setting{}=1", "# note {}",
             "include f{}", "[pi4]", "[pi5]", "[none]", "[gpio4=1]", "[all]", "dtoverlay=", ""]
    boards = [(model, pin) for model in ("[pi4]", "[pi5]") for pin in ("", "[gpio4=1]")]
    for _ in range(800):
        lines = [BEGIN.decode().strip(), "[all]", f"dtoverlay={PANEL},cs=1", "dtoverlay=",
                 END.decode().strip()]
        for number in range(chance.randrange(9)):
            lines.insert(chance.randint(0, len(lines)), chance.choice(kinds).format(number))
        data = "".join(line + "\n" for line in lines).encode()
        theirs = [line for line in lines if line[-1:].isdigit() and PANEL not in line
                  or line.endswith("=on") or (line.startswith("[") and line != "[all]")]
        enabled = Config("", data).enabled("winstar-wf50f", ["invx"])
        for result, panels in ((enabled, ["winstar-wf50f,invx"]), (Config("", data).disabled(), []),
                               (Config("", enabled).disabled(), [])):
            equal([line for line in result.decode().splitlines() if line in theirs], theirs)
            for facts in boards:
                equal((data, meaning(result, facts)), (data, (meaning(data, facts)[0], panels)))
        equal(Config("", enabled).enabled("winstar-wf50f", ["invx"]), enabled)


def test_blocks_of_version_1_open_whole():
    lines = [f"dtoverlay={PANEL},speed=0x1e84800,reset-gpio=22,irq-gpio=23,crystal=yes,invx=1",
             f"dtparam={CALIBRATION},invy,rotate=270"]
    choice = f"{lines[0][10:]},{lines[1][8:]}"
    written = block("[all]", *lines, "dtoverlay=")
    noted = written[:-1] + b" (the file had no final newline)\n"
    for data, original in ((STOCK + written, STOCK), (STOCK + noted, STOCK[:-1]),
                           ((STOCK + written).replace(b"\n", b"\r\n"),
                            STOCK.replace(b"\n", b"\r\n"))):
        stage_config(data)
        contains(run("status"), f"Enabled:  {choice} (")
        run("set", "cs=1")
        equal(firmware_reads(CONFIG.read_bytes())[-1], f"{choice},cs=1")
        run("disable")
        equal(CONFIG.read_bytes(), original)


def test_set_keeps_the_rest():
    stage_config()
    contains(refused("set", "cs=1"), "star-tft enable")
    run("enable", PANEL, "cs=1", "rotate=90", CALIBRATION)
    run("set", "Rotate=-90", "speed=20", "MHz")
    equal(firmware_reads(CONFIG.read_bytes())[-1],
          f"{PANEL},cs=1,rotate=270,{CALIBRATION},speed=20000000")
    contains(refused("set", "irq-gpio=7"), "GPIO7 is used twice")
    before = snapshot()
    run("set", "--dry-run", "cs=0")
    equal(snapshot(), before)
    contains(run("set", "cs=default,invx"), f"Dropped {CALIBRATION}")
    equal(firmware_reads(CONFIG.read_bytes())[-1], f"{PANEL},rotate=270,speed=20000000,invx")


def test_set_keeps_and_names_a_bad_value_of_old():
    stage_config(block("[all]", f"dtoverlay={PANEL},speed=20,typo", "dtoverlay="))
    contains(run("set", "cs=1"), "Warning: speed=20: it must be", "Warning: typo: no such")
    run("set", "speed=default", "typo=default")
    equal(firmware_reads(CONFIG.read_bytes()), [f"{PANEL},cs=1"])


def test_enable_prints_what_it_drops():
    stage_config(block("[all]", f"dtoverlay={PANEL},cs=1,rotate=180,crystal", "dtoverlay="))
    contains(run("enable", PANEL, "rotate=90"), "Dropped cs=1,crystal.", "star-tft set")
    contains(run("enable", "wf57m"), f"This replaces {PANEL},rotate=90")


def test_status_reads_as_the_firmware_does():
    for model, text, enabled in (
            ("", f"dtoverlay={PANEL}:cs=1\ndtparam=invx,spi=on", f"{PANEL},cs=1,invx"),
            ("", f"[none]\ndtoverlay={PANEL}", "nothing"),
            ("", f"[none]\n[pi4]\ndtoverlay={PANEL}", "nothing"),
            ("", f"[pi5]\ndtoverlay={PANEL}", PANEL),
            (PI4, f"[pi5]\ninclude more.txt\n[pi4]\ndtoverlay={PANEL}", PANEL),
            (PI5, f"[pi5]\ninclude more.txt\n[pi4]\ndtoverlay={PANEL}", "eve-generic")):
        stage_config(text.encode(), model, {"boot/firmware/more.txt": b"dtoverlay=eve-generic"})
        output = run("status")
        contains(output, f"Enabled:  {enabled} (")
        equal("its filter hides it" in output, enabled == "nothing" or bool(model))


def test_a_misspelt_overlay_is_named():
    stage_config(b"dtoverlay=wf50f\n")
    contains(run("status"), "line 1) loads nothing: the overlay is called winstar-wf50f")


def test_a_managed_file_draws_a_warning():
    for comment, managed in ((b"# Do not modify this file", True), (b"# DO NOT EDIT: see x", True),
                             (b"# This file is automatically generated", True),
                             (b"# Do not change the clock without a fan", False)):
        stage_config(comment + b"\n")
        for words in (["enable", PANEL], ["status"]):
            equal("another program manages" in run(*words), managed)


def test_the_uart_is_freed_and_given_back():
    for leave in (["disable"], ["set", "uart=off"], ["enable", PANEL], ["overlays", "remove"]):
        stage_config(STOCK, PI4, {CMDLINE: CONSOLE})
        assert "Warning" not in run("enable", "wf57m,uart")
        run("set", "fill")
        equal(CMDLINE.read_bytes(), CONSOLE.partition(b" ")[2])
        contains(CONFIG.read_bytes(), b"[all]\n# star-tft added", b"\nenable_uart=1\n")
        run(*leave)
        equal(CMDLINE.read_bytes(), CONSOLE)
        assert b"enable_uart" not in CONFIG.read_bytes()
        run("disable")
        equal(CONFIG.read_bytes(), STOCK)


def test_every_command_line_that_may_be_read_is_freed():
    for text, freed in (
            ("[boot_partition=1]\ncmdline=a.txt\n[all]\n[boot_partition=2]\ncmdline=b.txt", "ab"),
            ("cmdline=a.txt\n[tryboot]\ncmdline=b.txt", "ab"),
            ("cmdline=a.txt\n[gpio4=1]\nos_prefix=c/\nenable_uart=1", "ac"),
            ("[gpio4=1]\ncmdline=a.txt\n[all]\n[pi4]\ncmdline=b.txt\n[pi5]\ncmdline=a.txt", "b")):
        names = {"a": "a.txt", "b": "b.txt", "c": "c/a.txt"}
        paths = {key: CONFIG.parent / name for key, name in names.items()}
        stage_config(text.encode(), PI4, dict.fromkeys(paths.values(), CONSOLE))
        contains(command("enable", "wf57m,uart"), "Added enable_uart=1")
        equal("".join(key for key, path in paths.items() if path.read_bytes() != CONSOLE), freed)
        command("disable")
        equal({path.read_bytes() for path in paths.values()}, {CONSOLE})


def test_an_unreadable_command_line_does_not_stop_disable():
    stage_config(STOCK, PI4, {CMDLINE: CONSOLE})
    command("enable", "wf57m,uart")
    CMDLINE.write_bytes(data := "quiet".encode("utf-16"))
    contains(command("disable"), "Could not give console=serial0,115200 back")
    equal((CONFIG.read_bytes(), CMDLINE.read_bytes()), (STOCK, data))


def test_the_uart_of_a_pi_5():
    stage_config(STOCK, PI5, {CMDLINE: CONSOLE[:-1] + b" console=ttyAMA0\n"})
    assert "Warning" not in run("enable", "wf57m,uart")
    equal(CMDLINE.read_bytes(), CONSOLE)
    assert b"enable_uart" not in CONFIG.read_bytes()
    stage_config(b"enable_uart=1\ndtparam=uart0_console\n", PI5, {CMDLINE: CONSOLE})
    contains(run("enable", "wf57m,uart"), "line 1) brings the console", "line 2) brings the")


def test_the_uart_of_an_unknown_board():
    stage_config(STOCK, "", {CMDLINE: CONSOLE})
    contains(run("enable", "wf57m,uart"), "Up to the Pi 4: add enable_uart=1", "Pi 5: remove")
    equal(CMDLINE.read_bytes(), CONSOLE)


def test_what_still_blocks_the_uart_is_named():
    stage_config(b"cmdline=own.txt\n" + block("[all]", "dtoverlay=winstar-wf57m,uart", "dtoverlay=")
                 + b"dtoverlay=disable-bt\n", PI4, {"boot/firmware/own.txt": b"console=ttyS0 ro"})
    contains(run("status"), "console=ttyS0 in own.txt", "UART is off", "move it above")
    CONFIG.write_bytes(CONFIG.read_bytes() + b"enable_uart=0\n")
    contains(run("set", "uart"), "line 11) switches the panel's UART off", "add console=tty1")


def test_later_edits_of_the_command_line_stay():
    stage_config(STOCK, PI4, {CMDLINE: b"quiet " + CONSOLE})
    run("enable", "wf57m,uart")
    CMDLINE.write_bytes(CMDLINE.read_bytes().replace(b"quiet ", b"").replace(b"\n", b" ro\n"))
    run("disable")
    equal(CMDLINE.read_bytes(), CONSOLE.replace(b"\n", b" ro\n"))


def test_a_word_returns_to_its_place():
    word = "console=serial0"
    for text in ("{} a", "a {}", "a {} b\r\n", "a  {} b \n", "a {} \n", "{}\n", "\xef\xbb\xbf{} a",
                 "\xef\xbb\xbf{}", "a {}\n\n"):
        rest, taken = uart.take(text.format(word), word, "cmdline.txt")
        assert word not in rest
        equal(uart.put_back(rest, taken), text.format(word))


def test_a_record_cannot_name_a_file_elsewhere():
    stage_config(block("[all]", "# star-tft took x from ../../etc/file", "dtoverlay="), PI4,
                 {"etc/file": b"a"})
    run("disable")
    equal(Path("etc/file").read_bytes(), b"a")


main(globals())
