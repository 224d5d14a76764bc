# SPDX-License-Identifier: GPL-2.0-only
"""The root file system that "use" sets up: its users, programs and files."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from . import Error, files, read_text

# Where systemd looks for programs
PATH = ("/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin")
ORDINARY_UIDS = range(1000, 60000)


class User(NamedTuple):
    name: str
    uid: int
    gid: int
    home: str


class File(NamedTuple):
    """A file or link, as it is or is to be. Its text has one character for each byte."""

    path: str
    text: str | None  # None for no file
    link: bool = False
    owner: User | None = None


@contextmanager
def acting_as(user: User | None) -> Iterator[None]:
    """Gives new files to the user, and keeps the user's links from leading root astray."""
    if not user or os.geteuid():
        yield
        return
    gid, groups = os.getegid(), os.getgroups()
    os.setgroups([])
    os.setegid(user.gid)
    os.seteuid(user.uid)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(gid)
        os.setgroups(groups)


class System:
    def __init__(self, root: str) -> None:
        self.root = os.path.realpath(root)
        self.running = self.root == "/"
        if not os.path.isdir(self.root):
            raise Error(f"{root} is not a folder")

    def at(self, path: str) -> str:
        """Where that path of the system is on this machine."""
        return os.path.join(self.root, path.lstrip("/"))

    def has(self, path: str) -> bool:
        return os.path.lexists(self.at(path))

    def has_program(self, name: str) -> bool:
        paths = [name] if "/" in name else [f"{folder}/{name}" for folder in PATH]
        if self.running:
            return any(os.path.isfile(path) and os.access(path, os.X_OK) for path in paths)
        return any(map(self.has, paths))

    def users(self) -> dict[str, User]:
        rows = [line.split(":") for line in read_text(self.at("/etc/passwd")).splitlines()]
        return {row[0]: User(row[0], int(row[2]), int(row[3]), row[5]) for row in rows
                if len(row) == 7 and row[2].isdecimal() and row[3].isdecimal()}

    def user(self, name: str | None) -> User:
        """The one named, else the one who ran sudo, else the first ordinary one."""
        users = self.users()
        if name:
            if name not in users:
                raise Error(f"{self.at('/etc/passwd')} has no user {name!r}")
            return users[name]
        caller = users.get(os.environ.get("SUDO_USER", "") if self.running else "")
        if caller and caller.uid:
            return caller
        ordinary = [user for user in users.values() if user.uid in ORDINARY_UIDS]
        if not ordinary:
            raise Error(f"{self.at('/etc/passwd')} has no ordinary user; add one, or name one "
                        "with --user")
        return min(ordinary, key=lambda user: user.uid)

    def place(self, file: File) -> str:
        """Like at(), but refuses a link that leads out of a system mounted with --root."""
        path = self.at(file.path)
        real = os.path.realpath(os.path.dirname(path) if file.link else path)
        if os.path.commonpath([self.root, real]) != self.root:
            raise Error(f"{path} leads to {real}, outside {self.root}; run this on the Pi itself")
        return path

    def read(self, file: File) -> File:
        """That file as it is now."""
        with acting_as(file.owner):
            path = self.place(file)
            try:
                mode = os.stat(path, follow_symlinks=not file.link).st_mode
                if not (stat.S_ISLNK if file.link else stat.S_ISREG)(mode):
                    raise Error(f"{path} is not a {'link' if file.link else 'file'}; move it away")
                if file.link:
                    return file._replace(text=os.readlink(path))
                with open(path, "rb") as stream:
                    return file._replace(text=stream.read().decode("latin-1"))
            except (FileNotFoundError, NotADirectoryError):
                return file._replace(text=None)
            except OSError as error:
                raise Error(f"cannot read {path}: {error.strerror}; "
                            f"{files.remedy(error, path)}") from None

    def write(self, file: File) -> None:
        same = self.read(file) == file
        with acting_as(file.owner):
            path = self.place(file) if file.link else os.path.realpath(self.place(file))
            try:
                files.remove([path + files.NEW])  # from a run that was killed
                if same:
                    pass
                elif file.text is None:
                    os.unlink(path)
                    files.sync_folder(path)
                elif file.link:
                    files.link(path, file.text)
                else:
                    files.replace({path: file.text.encode("latin-1")})
                if not file.link and not file.owner and (file.text or "").startswith("#!/"):
                    os.chmod(path, os.stat(path).st_mode | 0o111)
            except OSError as error:
                raise files.WriteError(error, path) from None
