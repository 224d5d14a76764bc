#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""wrappers.py [FOLDER]: list a kselftest script for each suite of the rig, or write them.

A script skips unless it finds the models, on the board that its suite asks for.
"""

import shlex
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent / "rig"))

from machine import Job  # noqa: E402
from suites import guest_suites  # noqa: E402

SCRIPT = """#!/bin/sh
skip() {{
\techo "1..0 # SKIP $1"
\texit 4
}}
[ -e /sys/kernel/debug/rig/control ] || skip "this needs the chip models of the rig"
[ "$(cat /job/panels /job/board; cd /job && ls -d {tags} 2>/dev/null)" = {setup} ] ||
\tskip {remedy}
here=$(cd "$(dirname "$0")" && pwd)
PATH=$here:$here/bin:$PATH
{command}
"""
# The tags that change how the guest starts
BOOT_TAGS = ("fb-pages", "hold", "smp")


def script(name: str, job: Job) -> str:
    setup = [*job.panels, *job.board, *(tag for tag in BOOT_TAGS if tag in job.tags)]
    return SCRIPT.format(tags=" ".join(BOOT_TAGS), setup=shlex.quote("\n".join(setup)),
                         remedy=shlex.quote(f"this needs another board: make test ONLY={name}"),
                         command=job.command.decode())


def main(folder: Path | None) -> None:
    for table in sorted(HERE.glob("*/suites")):
        for suite in guest_suites(table):
            if "soak" in suite.tags or not isinstance(suite.run, Job):
                continue
            name = suite.name.replace("/", "-") + ".sh"
            if folder:
                folder.mkdir(parents=True, exist_ok=True)
                (folder / name).write_text(script(suite.name, suite.run))
                (folder / name).chmod(0o755)
            else:
                print(name)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
