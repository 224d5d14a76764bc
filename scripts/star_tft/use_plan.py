# SPDX-License-Identifier: GPL-2.0-only
"""The files that one "use" changes, and the record by which it is undone."""

from __future__ import annotations

import json
import os
from contextlib import suppress

from . import Error, rcxml
from .system import File, System, User

FOLDER = "/var/lib/star-tft"
SUMMARY, RECORD = f"{FOLDER}/use", f"{FOLDER}/undo.json"


class Plan:
    """Starts by undoing the last "use". Nothing is written before commit()."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.notes: list[str] = []
        self.changes: list[tuple[File, str | None]] = []  # each with the text that it replaces
        self.folders: list[str] = []  # those that a "use" has made
        self.undone = {file.path: self.restored(file, before) for file, before in self.load()}

    def load(self) -> list[tuple[File, str | None]]:
        text = self.system.read(File(RECORD, None)).text
        if text is None:
            return []
        try:
            record = json.loads(text)
            self.folders = list(record["folders"])
            return [(File(path, after, link, owner and User(*owner)), before)
                    for (path, after, link, owner), before in record["changes"]]
        except (ValueError, KeyError, TypeError):
            raise Error(f"{self.system.at(RECORD)} is damaged. Delete it, and undo by hand what "
                        "'man star-tft' lists under FILES") from None

    def restored(self, file: File, before: str | None) -> File:
        """Whatever the user has changed in their own files since then stays."""
        now = self.system.read(file)
        if now == file or is_ours(file):
            return file._replace(text=before)
        return now if now.link or now.text is None else now._replace(text=rcxml.unmap(now.text))

    def read(self, path: str, link: bool = False, owner: User | None = None) -> str | None:
        """The text that the file has once the last "use" is undone."""
        return (self.undone.get(path) or self.system.read(File(path, None, link, owner))).text

    def add(self, file: File) -> None:
        before = self.read(file.path, file.link, file.owner)
        self.changes.append((file, None if is_ours(file) else before))

    def require(self, present: bool, text: str) -> None:
        """A system mounted with --root may still be in the making."""
        if not present and self.system.running:
            raise Error(text)
        if not present:
            self.notes.append(text)

    def record(self) -> File:
        if not self.changes:
            return File(RECORD, None)
        for file, _ in self.changes:
            folder = os.path.dirname(file.path)
            while not self.system.has(folder):
                self.folders.append(folder)
                folder = os.path.dirname(folder)
        return File(RECORD, json.dumps({"changes": self.changes,
                                        "folders": sorted(set(self.folders))}, indent=1))

    def write(self, file: File) -> None:
        # The record holds a copy of the user's settings.
        private = file.path == RECORD and file.text is not None
        os.umask(0o022)
        if private:
            os.makedirs(self.system.at(FOLDER), exist_ok=True)
            os.umask(0o077)
        self.system.write(file)

    def commit(self) -> None:
        """All or nothing. In this order, the record covers every change after a power cut too."""
        steps = [*self.undone.values(), self.record(), *(file for file, _ in self.changes)]
        earlier = []
        try:
            for file in steps:
                earlier.append(self.system.read(file))
                self.write(file)
        except (Error, OSError):
            for file in reversed(earlier):
                self.write(file)
            raise
        finally:
            os.umask(0o022)
            for folder in sorted(self.folders, reverse=True):
                with suppress(OSError):  # it is not empty
                    os.rmdir(self.system.at(folder))


def is_ours(file: File) -> bool:
    return file.path == SUMMARY or "star-tft" in os.path.basename(file.path)
