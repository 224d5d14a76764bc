#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Commands, the user's edits, failed writes and kills, in random order.

No text of the user's is lost, and "disable" gets config.txt back. Each edit has
a token of its own, by which it is found again. SEED picks other cases, and
ROUNDS their number.
"""

import errno
import os
import random
import re
from pathlib import Path
from xml.etree import ElementTree

from ktap import equal, main
from rootfs import (OWN_RC, RC, RECORD, SAVED, UNIT, attempt, command, fail_at, fail_in, files,
                    kill_at, put, stage_root)
from staging import CMDLINE, CONFIG, PI4, STOCK

CONSOLE = b"console=serial0,115200 console=tty1 rootwait\n"
BOOT_COMMANDS = ("enable wf50f", "enable wf57m,uart", "enable wf57m,uart", "set rotate=90",
                 f"enable rff500f,cs=1,speed=20MHz,calibration={'12' * 24}", "set uart=off")
USES = ("console", "console --dim-after 5", "desktop", "desktop", "desktop", "kiosk app",
        "kiosk --direct --off-after 60 app -x", "none")
GREETER = Path("etc/xdg/labwc-greeter/rc.xml")
COMMANDS = (*BOOT_COMMANDS, *(f"use --user pi {words}" for words in USES), "disable", "disable",
            "overlays remove")
TOKEN = re.compile(rb"mine\d+x")


def settings(data):
    """Without comments, and without the two lines that stay where another relies on them."""
    lines = [line.partition(b"#")[0].strip() for line in data.splitlines()]
    return sorted(line for line in lines if line not in (b"", b"[all]", b"dtoverlay="))


class Story:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.log = [f"story {seed}"]
        self.config = self.chance.choice((STOCK, STOCK[:-1], STOCK.replace(b"\n", b"\r\n")))
        self.settings = settings(self.config)
        self.untouched = True  # whether config.txt must come back byte for byte
        self.tokens = {}  # with the file of each
        stage_root(self.config, PI4, {CMDLINE: CONSOLE, GREETER: OWN_RC})
        if self.chance.random() < 0.7:
            put(RC, OWN_RC)

    def token(self, path):
        token = b"mine%dx" % len(self.tokens)
        self.tokens[token] = str(path)
        return token

    def config_lines(self):
        self.untouched = False
        return [line.rstrip(b"\n") + b"\n" for line in CONFIG.read_bytes().splitlines(True)]

    def add_line(self):
        lines = self.config_lines()
        line = self.chance.choice((b"%s=1\n", b"# %s\n", b"dtoverlay=%s\n", b"dtparam=%s=on\n"))
        line %= self.token(CONFIG)
        self.settings += settings(line)
        lines.insert(len(lines) - self.chance.randrange(min(len(lines), 7)), line)
        put(CONFIG, b"".join(lines))

    def add_comment(self):
        lines = self.config_lines()
        at = -1 - self.chance.randrange(min(len(lines), 8))
        lines[at] = lines[at].rstrip() + b" # %s\n" % self.token(CONFIG)
        put(CONFIG, b"".join(lines))

    def move_overlays(self):
        put(CONFIG, b"".join(sorted(self.config_lines(), key=lambda line: b"dtoverlay=" in line)))

    def add_word(self):
        words = CMDLINE.read_bytes().split()
        words.insert(self.chance.randint(0, len(words)), self.token(CMDLINE))
        put(CMDLINE, b" ".join(words) + b"\n")

    def edit_rc_xml(self):
        path = self.chance.choice((RC, RC, GREETER))
        text, token = path.read_bytes() if path.exists() else OWN_RC, self.token(path)
        own = b'<touch deviceName="%s" mapToOutput="SPI-1"/>' % token
        pattern, new = self.chance.choice((
            (rb"(?<=-->)<touch [^>]*SPI-1./>", b"\n  " + own),
            (rb'(?<=touchscreen" mapToOutput=")SPI-1', token),
            (rb'(?<=touchscreen")', b' %s="yes"' % token),
            (rb"(?<=-->)", b"<!-- %s -->" % token)))
        found = [match for match in re.finditer(pattern, text) if not TOKEN.search(match[0])]
        if found:
            match = self.chance.choice(found)
            put(path, text[:match.start()] + new + text[match.end():])
        else:
            put(path, text.replace(b"</", own + b"\n</"))

    def lay_rc_xml_out(self):
        if RC.exists():
            put(RC, RC.read_bytes().replace(b"--><", b"-->\n  <"))

    def edit_unit(self):
        """Any that we have written, or else one of the user's own with our name."""
        ours = sorted(path for path in Path("etc").rglob("*star-tft*")
                      if path.is_file() and not path.is_symlink() and path.suffix != ".new")
        path = self.chance.choice(ours or [UNIT])
        put(path, (path.read_bytes() if ours else b"") + b"# %s\n" % self.token(path))

    def damage_record(self):
        if RECORD.exists():
            put(RECORD, RECORD.read_bytes()[:self.chance.choice((0, 50))])

    def mishap(self):
        step = self.chance.randrange(self.chance.choice((8, 25, 70, 150)))
        code = self.chance.choice((errno.ENOSPC, errno.EIO, errno.EROFS))
        folder = self.chance.choice(("boot", "home", "etc", "var"))
        return self.chance.choice((
            *3 * [("", None)], *2 * [(f"killed at {step}", kill_at(step))],
            (f"error {code} at {step}", fail_at(step, 1, code)),
            (f"error {code} from {step}", fail_at(step, 1000, code)),
            (f"error {code} in {folder}", fail_in(folder, code))))

    def run(self, words, text, mishap):
        before = files()
        status, output = attempt(*words.split(), mishap=mishap)
        self.log.append(f"{words}, {text}: {status}: {output}")
        after = files()
        saved = b"".join(data for path, data in after.items()
                         if path.startswith(str(SAVED)) and not path.endswith(".new"))
        for token, path in self.tokens.items():
            assert token in after.get(path, b"") + saved * ("star-tft" in path), f"lost {token}"
        equal(*([token for token in TOKEN.findall(state[str(CONFIG)])
                 if self.tokens[token] == str(CONFIG)] for state in (after, before)))
        for path in (RC, GREETER):
            ElementTree.fromstring(after.get(str(path), OWN_RC))
        if "Nothing was changed" in output:
            equal([path for path in {*before, *after} if before.get(path) != after.get(path)
                   and not path.endswith(".new")], [])
        if status and "error 28" in text:
            self.untouched &= b"\n\n\n" not in after[str(CONFIG)]  # written in place, and cut short

    def tell(self):
        edits = (self.add_line, self.add_comment, self.move_overlays, self.add_word,
                 *3 * [self.edit_rc_xml], self.lay_rc_xml_out, self.edit_unit, self.damage_record)
        self.run(self.chance.choice(BOOT_COMMANDS), "", None)
        for _ in range(10):
            for edit in self.chance.choices(edits, k=self.chance.randrange(3)):
                self.log.append(edit.__name__)
                edit()
            self.run(self.chance.choice(COMMANDS), *self.mishap())
        folder = self.chance.choice(("home", "etc", "var"))
        self.run("disable", f"no space in {folder}", fail_in(folder, errno.ENOSPC))
        self.check_boot_partition()
        self.run("disable", "", None)
        assert "No 'star-tft use' is in force" in command("use", "none")
        equal([path for path, data in files().items() if path.startswith(("etc", "home"))
               and re.search('Written by "star|<!-- star-tft|wants/star', f"{path} {data}")], [])

    def check_boot_partition(self):
        data = CONFIG.read_bytes()
        assert b"star-tft" not in data, data
        equal(settings(data), sorted(self.settings))
        if self.untouched:
            equal(data, self.config)
        equal(*(sorted(word for word in text.split() if not TOKEN.match(word))
                for text in (CMDLINE.read_bytes(), CONSOLE)))


def test_no_text_is_lost_and_config_txt_comes_back():
    for number in range(int(os.environ.get("ROUNDS") or 20)):
        story = Story(f"{os.environ.get('SEED') or 1}/{number}")
        try:
            story.tell()
        except Exception as error:
            raise AssertionError("\n".join([*story.log, repr(CONFIG.read_bytes())])) from error


main(globals())
