# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay's parameters (__overrides__) as the Raspberry Pi's firmware does."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator

from . import Error, fdt
from .fdt import Node, Value

LOCAL = ""  # stands where a label would, for a node of the overlay itself
KEEP_PHANDLE = "dtoverlay,preserve-phandle"
SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
WORDS = {"y": 1, "yes": 1, "on": 1, "true": 1, "down": 1, "up": 2,
         "n": 0, "no": 0, "off": 0, "false": 0}
STATUS = {**dict.fromkeys(("y", "yes", "on", "true", "enable", "1"), "okay"),
          **dict.fromkeys(("n", "no", "off", "false", "0"), "disabled")}
ESCAPE = r"""\\(?:[0-3][0-7]{2}|[0-7]{1,2}(?![0-7])|x[0-9a-fA-F]{2}|[abfnrtv\\'"])"""


class Phandle(str):
    """A literal cell that is not known until the overlay meets its base."""

    label: str

    def __new__(cls, number: str, label: str) -> Phandle:
        text = super().__new__(cls, number)
        text.label = label
        return text


class Cursor:
    """Walks the mix of cells and strings that describes a parameter."""

    def __init__(self, value: Value) -> None:
        self.value, self.at = value, 0

    def done(self) -> bool:
        return self.at >= len(self.value)

    def take(self, pattern: str) -> str | None:
        match = re.compile(pattern.encode()).match(self.value, self.at)
        if not match:
            return None
        self.at = match.end()
        return match[match.lastindex or 0].decode("latin-1")

    def expect(self, pattern: str) -> str:
        text = self.take(pattern)
        if text is None:
            raise Error(f"its entry in __overrides__ is malformed at byte {self.at}")
        return text

    def cell(self) -> str:
        start = self.at
        self.expect(r"(?s).{4}")
        number, label = str(fdt.cell(self.value, start)), self.value.refs.get(start)
        return number if label is None else Phandle(number, label)


def integer(text: str, otherwise: int | None = None) -> int:
    match = re.fullmatch(r"\s*[-+]?(?:(0[xX][0-9a-fA-F]+)|(0[0-7]*)|[1-9][0-9]*)", text)
    if match:
        return int(text, 16 if match[1] else 8 if match[2] else 10)
    number = WORDS.get(text, otherwise) if text else 0
    if number is None:
        raise Error(f"'{text}' is not a number, nor on or off")
    return number


def look_up(cursor: Cursor, value: str) -> str:
    """The firmware keeps key and result in one buffer: a default changes the key."""
    keys, exact, default = [], False, False
    while cursor.take(r"\}\0") is None and not cursor.done():
        key = cursor.expect(r"(?!\0)[^=,}\0]*")
        if cursor.take("=") is None:
            cursor.take(",")
            result = value
        elif cursor.take(r"(?s)\0(?=.)") is not None:
            result = cursor.cell()
        else:
            result = cursor.expect(r"'([^'\0]*)',?|([^,}\0]*),?")
        keys.append(key)
        if not exact and (key == value if key else not default):
            value, exact, default = result, bool(key), True
    if not default:
        raise Error(f"'{value}' is not one of {', '.join(keys)}")
    return value


def set_string(node: Node, name: str, text: str) -> None:
    if name == "status":
        text = STATUS.get(text, text)
    if "\\" in re.sub(ESCAPE, "", text):
        raise Error(f"'{text}' has an invalid escape")
    data = text.encode().decode("unicode_escape").encode("latin-1")
    if name == "name":
        node.name = data.decode("latin-1")
        return
    if name == "bootargs" and node.props.get(name, b"")[:-1]:
        data = node.props[name][:-1] + b" " + data
    node.props[name] = Value(data + b"\0")


def set_bytes(node: Node, name: str, text: str) -> None:
    if not re.fullmatch(r"[: \t]*([0-9a-fA-F]{2}[: \t]*){0,32}", text):
        raise Error(f"'{text}' is not a string of at most 32 hexadecimal bytes")
    node.props[name] = Value(bytes.fromhex(text.replace(":", "")))


def set_integer(node: Node, name: str, offset: int, size: int, text: str) -> None:
    number = integer(text) % (1 << 8 * size)
    old = node.props.get(name, Value())
    if name == "reg" and offset == 0 and "@" in node.name:
        node.name = f"{node.name.partition('@')[0]}@{number & 0xffffffff:x}"
    if name == "reg" and len(old) < offset + size:
        return
    data = old[:offset].ljust(offset, b"\0") + number.to_bytes(size, "big") + old[offset + size:]
    refs = {at: label for at, label in old.refs.items() if not offset - 4 < at < offset + size}
    if isinstance(text, Phandle):
        refs[offset] = text.label
    node.props[name] = Value(data, refs)


def set_boolean(node: Node, name: str, present: bool) -> None:
    if present:
        node.props[name] = Value()
    else:
        node.props.pop(name, None)


def merge(target: Node, source: Node, top: bool = False) -> None:
    keep_phandle = not top or KEEP_PHANDLE in source.props
    for name, value in source.props.items():
        if name != KEEP_PHANDLE and (keep_phandle or name != "phandle"):
            target.props[name] = value
    for child in source.children:
        if not (twin := target.child(child.name)):
            twin = Node(child.name)
            target.children.insert(0, twin)
        merge(twin, child)


class Overlay:
    def __init__(self, blob: bytes) -> None:
        self.root = fdt.parse(blob)
        self.parameters = self.root.ensure("__overrides__").props
        self.read_fixups()

    def detach(self, name: str) -> Node:
        node = self.root.ensure(name)
        self.root.children.remove(node)
        return node

    def read_fixups(self) -> None:
        """Ties each fix-up to its value, so that it follows renames and copies."""
        nodes = dict(self.root.walk())
        for label, places in self.detach("__fixups__").props.items():
            for place in places.decode().split("\0")[:-1]:
                path, name, offset = place.split(":")
                nodes[path].props[name].refs[int(offset)] = label
        for path, node in self.detach("__local_fixups__").walk():
            for name, offsets in node.props.items():
                for (at,) in struct.iter_unpack(">I", offsets):
                    nodes[path].props[name].refs[at] = LOCAL

    def by_phandle(self, phandle: int) -> Node:
        for _, node in self.root.walk():
            if node.props.get("phandle") == struct.pack(">I", phandle):
                return node
        raise Error(f"no node has phandle {phandle}")

    def fragments(self) -> Iterator[tuple[Node, Node]]:
        """Those that are switched on, each with its body."""
        for fragment in self.root.children:
            body = fragment.child("__overlay__")
            if body and re.match("fragment[@-]", fragment.name):
                yield fragment, body

    def merge_inner_fragments(self) -> None:
        """Those aimed at the overlay's own nodes go first, in the order of the file."""
        for fragment, body in self.fragments():
            target = fragment.props.get("target", Value())
            if target.refs.get(0) == LOCAL and "target-path" not in fragment.props:
                merge(self.by_phandle(fdt.cell(target)), body, top=True)
                body.name = "__dormant__"
        # A label on a fragment's body must not replace its target's phandle.
        for _, body in self.fragments():
            if body.props.pop(KEEP_PHANDLE, None) is None:
                body.props.pop("phandle", None)

    def switch_fragments(self, switches: str, value: str) -> None:
        on = integer(value, otherwise=1) != 0
        if not re.fullmatch(r"([-+=!]\d+)*", switches):
            raise Error(f"'{switches}' is not a list of fragment switches")
        for kind, digits in re.findall(r"(.)(\d+)", switches):
            number = integer(digits)
            fragment = (self.root.child(f"fragment@{number}")
                        or self.root.child(f"fragment-{number}"))
            if not fragment:
                raise Error(f"there is no fragment {number}")
            active = {"+": True, "-": False, "=": on, "!": not on}[kind]
            body = fragment.child("__dormant__" if active else "__overlay__")
            if body:
                body.name = "__overlay__" if active else "__dormant__"

    def apply_target(self, cursor: Cursor, value: str) -> list[tuple[Node, str]]:
        target = cursor.cell()
        if target == "0":
            self.switch_fragments(cursor.expect(r"([^\0]+)\0"), value)
            return []
        if isinstance(target, Phandle) and target.label != LOCAL:
            raise Error(f"it targets &{target.label}, which is not a node of the overlay")
        node = self.by_phandle(int(target))
        name = cursor.expect(r"[^.;:#?!\[{=\0]+")
        kind = cursor.take(r"[.;:#?!\[]")
        offset = int(cursor.expect(r"(\d*)[^={\0]*") or 0)
        if cursor.take(r"\{"):
            value = look_up(cursor, value)
        elif cursor.take("="):
            value = cursor.expect(r"([^\0]*)\0")
            if not value and kind is None:
                value = cursor.take(r"([^\0]*)\0") or ""
            elif not value and kind != "[":
                value = cursor.cell()
        else:
            cursor.expect(r"\0")

        if kind and kind in SIZES:
            set_integer(node, name, offset, SIZES[kind], value)
        elif kind in ("?", "!"):
            set_boolean(node, name, bool(integer(value)) == (kind == "?"))
        elif kind == "[":
            set_bytes(node, name, value)
        else:
            set_string(node, name, value)
        return [(node, name)]

    def apply(self, argument: str) -> list[tuple[Node, str]]:
        """Returns the node and the name of each property that it set."""
        name, equals, value = argument.partition("=")
        if name not in self.parameters:
            raise Error(f"no such parameter; there are: {', '.join(sorted(self.parameters))}")
        if len(value) > 255:
            raise Error("a value has at most 255 characters")
        cursor = Cursor(self.parameters[name])
        changed = []
        while not cursor.done():
            changed += self.apply_target(cursor, value if equals else "true")
        return changed
