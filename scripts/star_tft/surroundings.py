# SPDX-License-Identifier: GPL-2.0-only
"""For doctor: what else on the root file system gets in the panel's way."""

from __future__ import annotations

from contextlib import suppress

from . import Error, matrices, overlayroot, read_text, session
from .system import System
from .use_plan import SUMMARY


def warnings(root: str) -> list[str]:
    system = System(root)
    words = read_text(system.at(SUMMARY)).split()
    name = words[words.index("--user") + 1] if "--user" in words[:-1] else None
    found = matrices.warnings(system, name)
    if words[:1] == ["desktop"]:
        with suppress(Error):
            found.append(session.problem(system, system.user(name)))
    if overlayroot.is_active(system):
        found.append(overlayroot.warning(system))
    return [f"{text}." for text in found if text]
