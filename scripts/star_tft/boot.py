# SPDX-License-Identifier: GPL-2.0-only
"""The boot partition: which files the firmware reads, and how to change them safely."""

from __future__ import annotations

import os
from contextlib import suppress

from . import Error, config, entries, panels, uart
from .board import Board
from .choice import Choice
from .config import Config, Taken
from .files import NEW, lock, remove, replace, unlock
from .firmware import Line, Load, Reader, panel_loads

BACKUP = "config.txt.star-tft.bak"
# Ubuntu builds the overlay folder anew for each kernel, and adds what it finds here.
FLASH_KERNEL = "etc/flash-kernel"


class NoPartition(Error):
    pass


def find_partition(root: str) -> str:
    new, old = os.path.join(root, "boot/firmware"), os.path.join(root, "boot")
    if os.path.isfile(f"{new}/config.txt"):
        return new
    # Newer systems keep a config.txt in /boot too, which only says that it has moved.
    if os.path.isfile(f"{old}/config.txt") and any(
            path.endswith((".elf", ".dtb")) for path in entries(old)):
        return old
    raise NoPartition(f"found no Raspberry Pi boot partition with a config.txt at {new} or {old}; "
                      "mount it, or name it with --boot")


def find_board(root: str, folder: str) -> Board:
    """Nothing is known of the board that a second card is meant for."""
    try:
        if not os.path.samefile(find_partition(root), folder):
            return Board()
    except NoPartition:
        pass
    return Board.running(root)


class Boot:
    """A boot partition, locked against other runs of this command."""

    def __init__(self, root: str, folder: str | None) -> None:
        self.root = root
        self.folder = os.path.abspath(folder or find_partition(root))
        self.path = f"{self.folder}/config.txt"
        if not os.path.isfile(self.path):
            raise Error(f"there is no config.txt in {self.folder}")
        self.lock = lock(self.folder)
        self.board = find_board(root, self.folder)
        self.cmdlines: dict[str, str] = {}  # the text that these files are to have
        self.unreturned: list[Taken] = []  # their files are gone, or cannot be read
        with open(self.path, "rb") as file:
            self.adopt(file.read())

    def adopt(self, data: bytes) -> None:
        """From here on, answer as if config.txt held this."""
        self.config = Config(self.path, data)
        self.reader = Reader(self.folder, self.config)

    def unlock(self) -> None:
        unlock(self.lock)

    def lines(self) -> list[Line]:
        """The settings that this board may read."""
        return [line for line in self.reader.lines if self.board.may_read(line.filters)]

    def in_force(self, name: str) -> list[str]:
        return [line.value for line in self.lines() if line.name == name]

    def values(self, name: str) -> list[str]:
        """What config.txt and the files it includes set this to, under any filter."""
        return [line.value for line in self.reader.lines if line.name == name]

    def loads(self) -> list[Load]:
        return panel_loads(self.lines())

    def hidden(self) -> list[Load]:
        """The panels whose lines this board skips."""
        return [load for load in panel_loads(self.reader.lines)
                if not self.board.may_read(load.line.filters)]

    def by_hand(self) -> list[Load]:
        return [load for load in self.loads() if not load.line.ours]

    def choices(self) -> list[str]:
        return [str(load) for load in self.loads()]

    def may_be(self, name: str, default: str) -> list[str]:
        """Each value that the setting has at some boot, a tryboot included."""
        found = [default]
        for line in self.reader.lines:
            filters = tuple(other for other in line.filters if other != "tryboot")
            if line.name == name and self.board.may_read(filters):
                found = [line.value] if self.board.must_read(line.filters) else [*found, line.value]
        return found

    def cmdline_names(self) -> list[str]:
        """The files that may hold the kernel's command line."""
        return list(dict.fromkeys(
            os.path.normpath(prefix + name if self.has_file(prefix + name) else name).lstrip("/")
            for prefix in self.may_be("os_prefix", "")
            for name in self.may_be("cmdline", "cmdline.txt")))

    def has_file(self, name: str) -> bool:
        path = os.path.realpath(f"{self.folder}/{name}")
        return os.path.isfile(path) and path.startswith(f"{os.path.realpath(self.folder)}/")

    def read_cmdline(self, name: str) -> str:
        path = f"{self.folder}/{name}"
        if name in self.cmdlines:
            return self.cmdlines[name]
        if not self.has_file(name):
            return ""
        try:
            with open(path, "rb") as file:
                return config.decode(path, file.read())
        except OSError as error:
            raise Error(f"cannot read {path}: {error.strerror}") from None

    def cmdline_files(self) -> dict[str, bytes]:
        return {f"{self.folder}/{name}": text.encode("latin-1")
                for name, text in self.cmdlines.items()}

    def return_console(self) -> None:
        for taken in reversed(self.config.taken):
            with suppress(Error):
                if self.has_file(taken.file):
                    self.cmdlines[taken.file] = uart.put_back(self.read_cmdline(taken.file), taken)
                    continue
            self.unreturned.append(taken)

    def free_uart(self) -> list[str]:
        """Takes the console off the header's UART. Returns the lines for the block."""
        if not self.board.known:
            on, taken = self.config.uart_on, self.config.taken
        else:
            self.return_console()
            lines = [line for line in self.lines() if not line.ours]
            always = [line for line in lines if self.board.must_read(line.filters)]
            on = not uart.is_pi5(self.board) and not (uart.is_on(lines) and uart.is_on(always))
            taken = self.take_console(lines)
        return (config.UART_ON if on else []) + [word.comment() for word in taken]

    def take_console(self, lines: list[Line]) -> list[Taken]:
        found = []
        # The block cannot record a name with a space in it.
        for name in filter(uart.WORD.fullmatch, self.cmdline_names()):
            for word in uart.consoles(self.read_cmdline(name), self.board, lines):
                self.cmdlines[name], taken = uart.take(self.read_cmdline(name), word, name)
                found.append(taken)
        return found

    def overlay_prefixes(self) -> list[str]:
        """Every place that the firmware may load overlays from, under some filter."""
        places = []
        for prefix in self.values("overlay_prefix") + ["overlays/"]:
            # It honours os_prefix for overlays only where it finds a README.
            own = [f"{self.folder}/{system}{prefix}" for system in self.values("os_prefix")]
            places += [place for place in own if os.path.exists(f"{place}README")]
            places.append(f"{self.folder}/{prefix}")
        return [place for place in dict.fromkeys(places)
                if os.path.isdir(os.path.dirname(place)) and "/../" not in place]

    def overlay_paths(self, panel: str) -> list[str]:
        prefixes = self.overlay_prefixes()
        if not prefixes:
            raise Error(f"{self.folder} has no overlays folder, so its device trees are not the "
                        "Raspberry Pi kernel's, which the overlays need")
        if os.path.isdir(flash_kernel := os.path.join(self.root, FLASH_KERNEL)):
            prefixes.append(f"{flash_kernel}/dtbs/overlays/")
        return [f"{prefix}{panel}.dtbo" for prefix in prefixes]

    def remove_overlays(self) -> None:
        # Ubuntu moves the folder that was current to old/.
        prefixes = self.overlay_prefixes() + [f"{path}/overlays/" for path in entries(self.folder)]
        kept = os.path.join(self.root, FLASH_KERNEL, "dtbs/overlays/")
        remove([f"{prefix}{panel}.dtbo" for prefix in prefixes + [kept]
                for panel in panels.names()])
        if os.path.isdir(kept) and not entries(kept):
            os.rmdir(kept)

    def plan(self, panel: str, parameters: list[str]) -> dict[str, bytes]:
        """Adopts the panel, and returns the files to write for it, in a safe order."""
        if "1" in self.values("boot_ramdisk"):
            raise Error(f"{self.path} sets boot_ramdisk=1, so the firmware reads the config.txt "
                        "inside boot.img; mount that image and name it with --boot")
        files = dict.fromkeys(self.overlay_paths(panel), panels.blob(panel))
        extra = []
        if Choice(panel, parameters).uses("serial0"):
            extra = self.free_uart()
        else:
            self.return_console()
        text = self.config.enabled(panel, parameters, extra)
        # A word returns before its record goes.
        losing = {f"{self.folder}/{taken.file}" for taken in Config(self.path, text).taken
                  if taken[:2] not in [other[:2] for other in self.config.taken]}
        files |= {path: data for path, data in self.cmdline_files().items() if path not in losing}
        if text != self.config.data:
            # Never before the overlay that it names, nor after the loss of a word that it records.
            files |= {f"{self.folder}/{BACKUP}": self.config.data, self.path: text}
        self.adopt(text)
        return files | self.cmdline_files()

    def enable(self, panel: str, parameters: list[str]) -> bool:
        return replace(self.plan(panel, parameters))

    def tidy(self) -> None:
        """Removes what killed runs have left."""
        folders = [self.folder, *entries(self.folder),
                   *(os.path.dirname(prefix) for prefix in self.overlay_prefixes())]
        with suppress(OSError):
            remove([path for folder in folders for path in entries(folder) if path.endswith(NEW)])

    def disable(self) -> bool:
        """The backup goes too, unless there was more to do than take our own block out."""
        self.tidy()
        old, backup = self.config, f"{self.folder}/{BACKUP}"
        if not old.has_block:
            return False
        while self.config.has_block:  # someone may have copied it
            self.return_console()
            self.adopt(self.config.disabled())
        vital = self.cmdline_files() | {self.path: self.config.data}
        keep = old.guests() or old.strays or old.obstacle or self.unreturned
        replace(({backup: old.data} if keep else {}) | vital, list(vital))
        if not keep:
            with suppress(OSError):
                remove([backup])
        return True
