#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Undoing "use" after the user's edits, failed writes, kills and other runs."""

import errno
import itertools
import json
import os
import select
from pathlib import Path

from ktap import contains, equal, main
from rootfs import (KILLED, OWN_RC, RC, RECORD, SAVED, TARGET, UNIT, attempt, command, fail_at,
                    fail_in, files, finish, kill_at, put, stage_root, start)
from staging import CONFIG, STOCK

CONSOLE, DESKTOP, KIOSK = (["use", "--user", "pi", *words.split()]
                           for words in ("console", "desktop", "kiosk app"))
NONE, ENABLE = ["use", "none"], ["enable", "wf50f"]
MARK = b"<!-- star-tft use desktop -->"
EVE = b'<touch deviceName="star-tft EVE touchscreen" mapToOutput="SPI-1"/>'
WF57M = EVE.replace(b"EVE", b"WF57M")


def stage(*uses):
    """Returns the files as they were before the uses."""
    stage_root()
    put(RC, OWN_RC)
    before = files()
    for words in uses:
        command(*words)
    return before


def edit(path, old, new):
    contains(path.read_bytes(), old)
    put(path, path.read_bytes().replace(old, new))


def with_line(line):
    return OWN_RC.replace(b"</labwc_config>", b"  " + line + b"\n</labwc_config>")


def test_a_mark_without_its_element_takes_no_other():
    for own in (b'<touch deviceName="mine" mapToOutput="HDMI-A-1"/>', b'<touch a=">"></touch>',
                b"<touch><deviceName>x</deviceName></touch>", b"<!-- " + WF57M + b" -->"):
        for gap in (b"", b"\n  "):
            stage(DESKTOP)
            edit(RC, WF57M, gap + own)
            command(*NONE)
            equal(RC.read_bytes(), with_line(own))


def test_a_changed_element_becomes_the_users():
    for changed in (EVE.replace(b"SPI-1", b"HDMI-A-1"), EVE[:-2] + b' mouseEmulation="yes"/>'):
        for words in (DESKTOP, KIOSK, NONE):
            stage(DESKTOP)
            edit(RC, EVE, changed)
            contains(command(*words), "'star-tft EVE touchscreen' that is not as star-tft wrote")
            equal(RC.read_bytes().count(b"EVE"), 1)
            command(*NONE)
            equal(RC.read_bytes(), with_line(changed))


def test_an_element_that_is_only_spelt_anew_goes():
    stage(DESKTOP)
    edit(RC, EVE, b"<touch mapToOutput = 'SPI-1'\n deviceName='star-tft EVE touchscreen'></touch>")
    assert "Note" not in command(*NONE)
    equal(RC.read_bytes(), OWN_RC)


def test_a_file_of_the_users_with_our_name_is_refused():
    for path, words in ((UNIT, KIOSK), ("etc/pam.d/star-tft-kiosk", KIOSK),
                        ("etc/udev/rules.d/71-star-tft-console.rules", CONSOLE)):
        stage()
        put(path, b"# mine\n")
        before = files()
        contains(command(*words, status=1), f"{path} is there already")
        command(*NONE)
        equal(files(), before)


def test_a_file_of_ours_that_was_edited_is_saved():
    for words in (KIOSK, CONSOLE, NONE):
        before = stage()
        for number in (1, 2):
            command(*KIOSK)
            put(UNIT, text := UNIT.read_bytes() + b"# edit %d\n" % number)
            before[f"{SAVED}/{UNIT.name}.{number}"] = text
            contains(command(*words), f"{SAVED}/{UNIT.name}.{number}")
        command(*NONE)
        equal(files(), before)


def test_what_cannot_be_undone_is_named_and_tried_again():
    for code, remedy in ((errno.ENOSPC, "free some space"), (errno.EROFS, "remount,rw"),
                         (errno.EACCES, "run this with sudo" if os.getuid() else "sudo chown")):
        before = stage(DESKTOP)
        contains(command(*NONE, status=1, mishap=fail_in("home", code)), str(RC), remedy)
        command(*NONE)
        equal(files(), before)


def test_nothing_on_the_root_file_system_keeps_config_txt_from_coming_back():
    for words, status in ((["disable"], 1), (["overlays", "remove"], 0)):
        for code in (errno.EACCES, errno.ENOSPC):
            stage(ENABLE, DESKTOP)
            contains(command(*words, status=status, mishap=fail_in("home", code)), str(RC))
            equal(CONFIG.read_bytes(), STOCK)
        stage(ENABLE, DESKTOP)
        put(RECORD, b"")
        command(*words)
        equal((CONFIG.read_bytes(), RC.read_bytes()), (STOCK, OWN_RC))


def test_root_is_not_told_to_use_sudo():
    stage(ENABLE, DESKTOP)
    RC.parent.chmod(0o555)
    contains(command("disable", status=1), "run this with sudo" if os.getuid() else
             f"sudo chown -R 1000: {RC.parent.resolve()}")
    equal(CONFIG.read_bytes(), STOCK)


def test_a_disable_that_says_so_has_changed_nothing():
    for code in (errno.EROFS, errno.ENOSPC):
        stage(ENABLE, KIOSK)
        before = files()
        contains(command("disable", status=1, mishap=fail_in("boot", code)), "Nothing was changed")
        equal(files(), before)
    output = command("overlays", "remove", status=1, mishap=fail_in("boot", errno.EROFS))
    contains(output, "Undid", "Nothing on that partition was changed")


def test_a_damaged_record():
    for words, damage in zip(itertools.cycle((KIOSK, DESKTOP, CONSOLE)), (
            None, b"", b"{", b"[]", b"\xff", json.dumps(
                {"changes": [[[1, 2, 3, None], 5]], "folders": []}).encode())):
        before = stage(words)
        equal(RECORD.stat().st_mode & 0o777, 0o600)
        RECORD.unlink() if damage is None else put(RECORD, damage)
        contains(command(*NONE), "undo.json is damaged", "set-default graphical.target")
        after = files()
        equal(after.get(f"{SAVED}/undo.json.1"), damage or None)
        equal({path: data for path, data in after.items() if not path.startswith(str(SAVED))},
              before | {str(TARGET): after[str(TARGET)]})


def test_the_next_run_finishes_what_a_kill_cut_short():
    for first, second in ((CONSOLE, NONE), (DESKTOP, CONSOLE)):
        for step in itertools.count():
            before = stage(first)
            status, _ = attempt(*second, mishap=kill_at(step))
            if step % 2:
                command(*second)
            command(*NONE)
            equal((step, files()), (step, before))
            if status != KILLED:
                break
        assert step > 5


def test_a_failed_use_says_what_it_has_changed():
    outcomes = set()
    for step, count in itertools.product(range(0, 50, 5), (1, 1000)):
        original = stage(DESKTOP)
        before = files()
        _, output = attempt(*KIOSK, mishap=fail_at(step, count))
        if "Nothing was changed" in output:
            equal(*({path: data for path, data in state.items() if not path.endswith(".new")}
                    for state in (files(), before)))
        outcomes.update(text for text in ("Nothing was changed", "half done") if text in output)
        command(*NONE)
        equal(files(), original)
    equal(len(outcomes), 2)


def test_one_run_waits_for_the_other():
    def pause(step, _name, _arguments):
        if step == 0:
            os.write(paused[1], b"x")
            os.read(resume[0], 1)

    before, paused, resume = stage(), os.pipe(), os.pipe()
    first = start(*KIOSK, mishap=pause)
    os.read(paused[0], 1)
    second = start(*DESKTOP)
    select.select([second[1]], [], [])  # until it says that it waits, or has ended
    os.write(resume[1], b"x")
    equal(finish(*first)[0], 0)
    contains(finish(*second)[1], "waiting for another run", "This replaces 'star-tft use kiosk")
    command(*NONE)
    equal(files(), before)
    assert not Path(RECORD.parent).exists()


main(globals())
