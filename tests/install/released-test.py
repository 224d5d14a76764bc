#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What released versions wrote is still shown, replaced and undone.

Each file in data/released is named after a commit, and was made by running that
commit's star-tft with --root. "before" has the files that were staged, and each
case the commands and the files that they changed; a link's text starts with "-> ".
These files stand for users' cards, so they never change.
"""

import json
import os
from pathlib import Path

from ktap import TOP, contains, equal, main
from rootfs import GID, RC, UID, command, files, put, stage_root
from staging import CONFIG, firmware_reads


def lay(texts):
    for path, text in texts.items():
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).unlink(missing_ok=True)
        if text.startswith("-> "):
            os.symlink(text[3:], path)
        else:
            # Only root can act as the user for whom the record was written.
            put(path, text.replace("1000,\n     1000,", f"{UID},\n     {GID},").encode("latin-1"))


def cases(wanted):
    """Stages each case with that key, and yields it with the files as they were before it."""
    found = 0
    for path in sorted((TOP / "tests/install/data/released").iterdir()):
        release = json.loads(path.read_text())
        for case in (case for case in release["cases"] if wanted in case):
            stage_root()
            lay(release["before"] | case.get("before", {}))
            before = files()
            lay(case["after"])
            found += 1
            yield case, before
    assert found > 2


def without_overlays(state):
    return {path: data for path, data in state.items() if not path.endswith(".dtbo")}


def test_it_is_shown_and_undone():
    for words in (["disable"], ["overlays", "remove"]):
        for case, before in cases("commands"):
            output = command("status")
            contains(output, f"Enabled:  {case.get('panel', 'nothing')} (",
                     f"Used for: {case['use']}\n" if "use" in case else "")
            assert "Warning" not in output and "Note" not in command(*words)
            equal(files(), before)


def test_a_panel_is_changed():
    for case, before in cases("panel"):
        command("set", "rotate=180")
        equal(firmware_reads(CONFIG.read_bytes())[-1], f"{case['panel']},rotate=180")
        command("enable", "rff500q")
        equal(firmware_reads(CONFIG.read_bytes()), ["vc4-kms-v3d", "raystar-rff500q"])
        command("disable")
        equal(without_overlays(files()), before)


def test_a_use_is_replaced():
    for words in (["console"], ["desktop"], ["kiosk", "app", "new"]):
        for case, before in cases("use"):
            assert "changes of yours" not in command("use", "--user", "pi", *words)
            replaced = files()
            command("use", "none")
            equal(files(), before)
            command("use", "--user", "pi", *words)
            equal(*({path: data for path, data in state.items() if not path.endswith(".json")}
                    for state in (replaced, files())))


def test_later_edits_of_rc_xml_stay():
    for case, before in cases("use"):
        if str(RC) in case["after"]:
            put(RC, RC.read_bytes().replace(b"DPI-1", b"DPI-2"))
            command("use", "none")
            equal([line for line in RC.read_bytes().splitlines() if b"star-tft" in line],
                  [b'  <touch deviceName="star-tft FT5x06 touchscreen" mapToOutput="DPI-2"/>'])


main(globals())
