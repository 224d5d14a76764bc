# SPDX-License-Identifier: GPL-2.0-only
"""The files that one "use" changes, and the record by which it is undone.

A system file with "star-tft" in its path is ours: it is written and removed whole,
and its first lines should have the SIGNATURE. Any other file is the user's, and
gets its earlier text back unless the user has changed it since.
"""

from __future__ import annotations

import itertools
import json
import os
from contextlib import suppress

from . import Error, files, rcxml, read_text
from .files import WriteError
from .system import File, System, User

FOLDER = "/var/lib/star-tft"
SUMMARY, RECORD, SAVED = f"{FOLDER}/use", f"{FOLDER}/undo.json", f"{FOLDER}/saved"
SIGNATURE = 'Written by "star-tft use'

Change = tuple[File, "str | None"]  # a file as we wrote it, and the text that it replaced


class Plan:
    """Starts by undoing the last "use". Nothing is written before commit().

    Other runs wait from here until commit() has ended.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.lock = files.lock(system.root)
        self.notes: list[str] = []
        self.changes: list[Change] = []
        self.folders: list[str] = []  # those that a "use" has made
        self.undone: dict[str, File] = {}
        self.copies: dict[str, File] = {}  # by the path of the file whose text they save
        self.left: dict[str, Error] = {}  # why a file cannot be undone
        self.last = self.load()
        for file, before in self.last:
            try:
                self.undone[file.path] = self.restored(file, before)
            except Error as error:
                self.left[file.path] = error

    def load(self) -> list[Change]:
        text = self.system.read(File(RECORD, None)).text
        if text is None and not self.system.has(SUMMARY):
            return []
        try:
            changes, self.folders = parse_record(text or "")
        except (ValueError, KeyError, TypeError):
            self.notes.append(f"{self.system.at(RECORD)} is damaged or missing, so only files with "
                              "star-tft's marks were undone. If the desktop should start at boot: "
                              "sudo systemctl set-default graphical.target")
            if text:
                self.save(File(RECORD, text))
            return [(file, None) for file in marked_files(self.system)]
        return changes

    def save(self, file: File) -> None:
        """Elsewhere, since some programs read every file in their folder."""
        name = f"{SAVED}/{os.path.basename(file.path)}"
        taken = [copy.path for copy in self.copies.values()]
        for number in itertools.count(1):
            copy = File(f"{name}.{number}", file.text)
            if copy.path not in taken and self.system.read(copy).text in (None, file.text):
                break
        self.copies[file.path] = copy
        self.notes.append(f"{self.system.at(file.path)} may hold changes of yours, so its text is "
                          f"kept as {self.system.at(copy.path)}")

    def restored(self, file: File, before: str | None) -> File:
        """Whatever the user has written since then stays, in its place or else in a copy."""
        now = self.system.read(file)
        if now == file or file.path == SUMMARY:
            return file._replace(text=before)
        if is_ours(file):
            if now.text and not now.link:
                self.save(now)
            return file._replace(text=None)
        if now.link or now.text in (None, before):
            return now
        if file.text and file.text != before and rcxml.MARK not in file.text:
            self.notes.append(f"{self.system.at(file.path)} has changed since, so it stays")
        return now._replace(text=self.unmap(file.path, now.text or "", file.text))

    def unmap(self, path: str, text: str, written: str | None = None) -> str:
        """An rc.xml without our lines: those of the text that we wrote, or else the usual ones."""
        ours = rcxml.marked(written) if written else rcxml.USUAL
        self.notes += [f"{self.system.at(path)} has a <touch> for '{touch.get('devicename', '')}' "
                       "that is not as star-tft wrote it, so it stays, as yours"
                       for touch in rcxml.marked(text) if touch not in ours]
        return rcxml.unmap(text, ours)

    def read(self, path: str, link: bool = False, owner: User | None = None) -> str | None:
        """The text that the file has once the last "use" is undone."""
        return (self.undone.get(path) or self.system.read(File(path, None, link, owner))).text

    def add(self, file: File) -> None:
        before = self.read(file.path, file.link, file.owner)
        if is_ours(file) and before not in (None, file.text) and file.path != SUMMARY:
            if SIGNATURE not in (before or ""):
                raise Error(f"{self.system.at(file.path)} is there already, and star-tft did not "
                            "write it. Nothing was changed; rename or remove it")
            self.save(file._replace(text=before))
            self.undone[file.path] = file._replace(text=None)
        self.changes.append((file, None if is_ours(file) else before))

    def require(self, present: bool, text: str) -> None:
        """A system mounted with --root may still be in the making."""
        if not present and self.system.running:
            raise Error(text)
        if not present:
            self.notes.append(text)

    def record(self, changes: list[Change]) -> File:
        if not changes:
            return File(RECORD, None)
        for file, _ in changes:
            folder = os.path.dirname(file.path)
            while not self.system.has(folder):
                self.folders.append(folder)
                folder = os.path.dirname(folder)
        return File(RECORD, json.dumps({"changes": changes,
                                        "folders": sorted(set(self.folders))}, indent=1))

    def write(self, file: File) -> None:
        # The record and the copies hold the user's settings.
        private = file.path == RECORD or file.path.startswith(f"{SAVED}/")
        os.umask(0o022)
        try:
            if private and file.text is not None:
                with suppress(OSError):  # the write will name the cause
                    os.makedirs(self.system.at(FOLDER), exist_ok=True)
                os.umask(0o077)
            self.system.write(file)
        finally:
            os.umask(0o022)

    def remove_folders(self) -> None:
        for folder in sorted({*self.folders, FOLDER, SAVED}, reverse=True):
            with suppress(OSError):  # it is not empty
                os.rmdir(self.system.at(folder))

    def commit(self) -> None:
        try:
            if self.changes:
                self.apply()
            else:
                self.undo()
        finally:
            self.remove_folders()
            files.unlock(self.lock)

    def apply(self) -> None:
        """All or nothing. In this order, the record covers every change after a power cut too."""
        for error in self.left.values():
            raise error
        steps = [*self.copies.values(), *self.undone.values(), self.record(self.changes),
                 *(file for file, _ in self.changes)]
        earlier = []
        try:
            for file in steps:
                earlier.append(self.system.read(file))
                self.write(file)
        except Error as error:
            whole = self.roll_back(earlier)
            if isinstance(error, WriteError):
                error.outcome = ("Nothing was changed" if whole else
                                 "It is half done, until you run this or 'use none' again")
            raise

    def roll_back(self, earlier: list[File]) -> bool:
        """Stops at a failure, since the record is right only for the steps in their order."""
        try:
            for file in reversed(earlier):
                self.write(file)
        except Error:
            return False
        return True

    def undo(self) -> None:
        """As much as can be. The record keeps the rest, for the next try."""
        def attempt(file: File) -> None:
            try:
                if file.path in self.copies:
                    self.write(self.copies[file.path])
                self.write(file)
            except WriteError as error:
                self.left[file.path] = Error(f"{error.problem}; {error.remedy}")
            except Error as error:
                self.left[file.path] = error

        for file in self.undone.values():
            attempt(file)
        self.remove_folders()
        attempt(self.record([change for change in self.last if change[0].path in self.left]))


def is_ours(file: File) -> bool:
    return "star-tft" in file.path and not file.owner


def parse_record(text: str) -> tuple[list[Change], list[str]]:
    record = json.loads(text)
    changes = [(File(path, after, link, owner and User(*owner)), before)
               for (path, after, link, owner), before in record["changes"]]
    texts = [text for file, before in changes for text in (file.text, before) if text is not None]
    paths = [*record["folders"], *(file.path for file, _ in changes)]
    "".join(texts).encode("latin-1")  # raises unless each is a file's text
    if not changes or "\0" in "".join(paths) or not all(map(os.path.isabs, paths)) or not all(
            isinstance(number, int) for file, _ in changes if file.owner
            for number in (file.owner.uid, file.owner.gid)):
        raise ValueError
    return changes, list(record["folders"])


def marked_files(system: System) -> list[File]:
    """What a "use" has written, found without its record. What it wrote there is unknown."""
    paths = [os.path.join("/", os.path.relpath(folder, system.root), name)
             for folder, _, names in os.walk(system.at("/etc")) for name in sorted(names)]
    links = [path for path in paths if os.path.islink(system.at(path))]
    found = [File(path, None) for path in paths if path not in links and (
        "star-tft" in path and SIGNATURE in read_text(system.at(path))
        or path.endswith("/rc.xml") and rcxml.MARK in read_text(system.at(path)))]
    names = [os.path.basename(file.path) for file in found if is_ours(file)]
    # Links go first, since only their files tell that they are ours.
    found[:0] = [File(path, None, link=True) for path in links if os.path.basename(path) in names]
    for user in system.users().values():
        file = File(f"{user.home}/{rcxml.USER_FILE}", None, owner=user)
        with suppress(Error):
            if rcxml.MARK in (system.read(file).text or ""):
                found.append(file)
    return [*found, File(SUMMARY, None)]
