# SPDX-License-Identifier: GPL-2.0-only
"""Builds the device tree that the firmware would, noting which line of config.txt set what."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from . import Error, config, fdt, read_bytes
from .board import Board
from .fdt import Node, Value
from .firmware import Line
from .overlay import LOCAL, Overlay

# What a damaged or unusual blob can raise
UNREADABLE = (Error, ValueError, LookupError, RecursionError, struct.error)
# For a partition without the board's tree: each bus's labels, parameters and GPIOs
BUSES = (
    ("spi0 spi", "spi", (7, 8, 9, 10, 11)),
    ("i2c1 i2c_arm", "i2c i2c1 i2c_arm", (2, 3)),
    ("i2s i2s_clk_producer i2s_clk_consumer", "i2s", (18, 19, 20, 21)),
    ("serial0", "", (14, 15)),
)


def cells(*numbers: int) -> Value:
    return Value(struct.pack(f">{len(numbers)}I", *numbers))


def numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f">{len(data) // 4}I", data)


def is_enabled(node: Node) -> bool:
    return node.props.get("status", b"okay\0") in (b"okay\0", b"ok\0")


def common_base() -> bytes:
    """What the header's buses have in common on every Raspberry Pi."""
    root = Node("")
    symbols, overrides = root.ensure("__symbols__").props, root.ensure("__overrides__").props
    root.ensure("gpio")
    symbols["gpio"] = Value(b"/gpio\0")
    for index, (labels, parameters, pins) in enumerate(BUSES):
        name = labels.split()[0]
        group, bus = cells(2 * index + 1), cells(2 * index + 2)
        root.ensure("gpio").ensure(name).props = {"phandle": group, "brcm,pins": cells(*pins)}
        root.ensure(name).props = {"phandle": bus, "pinctrl-0": group,
                                   "status": Value(b"disabled\0")}
        symbols |= dict.fromkeys(labels.split(), Value(f"/{name}\0".encode()))
        symbols[f"{name}_pins"] = Value(f"/gpio/{name}\0".encode())
        overrides |= dict.fromkeys(parameters.split(), Value(bus + b"status\0"))
    root.ensure("aliases").props = dict(symbols)
    return fdt.flatten(root)


class Tree:
    def __init__(self, base: bytes, board: Board, prefixes: list[str]) -> None:
        self.base, self.prefixes = Overlay(base), prefixes
        self.root = self.base.root
        self.platform = board.tree[:7] if board.tree[:7] in ("bcm2711", "bcm2712") else "bcm2835"
        self.phandles = {fdt.cell(node.props["phandle"]): node for _, node in self.root.walk()
                         if "phandle" in node.props}
        self.set_by: dict[tuple[Node, str], Line] = {}  # for a property
        self.made_by: dict[Node, Line] = {}
        self.switched_on_by: dict[Node, list[Line]] = {}
        self.unread: list[Line] = []

    def at_path(self, path: str) -> Node | None:
        first, *steps = path.split("/")
        node: Node | None = self.root
        if first:
            alias = self.root.ensure("aliases").props.get(first, b"")
            node = self.at_path(fdt.string(alias)) if alias.startswith(b"/") else None
        for step in filter(None, steps):
            node = node.child(step) if node else None
        return node

    def labelled(self, label: str) -> Node:
        """A label that this base lacks gets an empty node, so the rest of an overlay counts."""
        path = self.root.ensure("__symbols__").props.get(label)
        return self.at_path(fdt.string(path) if path else label) or self.root.ensure(label)

    def phandle(self, node: Node) -> int:
        if "phandle" not in node.props:
            node.props["phandle"] = cells(max(self.phandles, default=0) + 1)
            self.phandles[fdt.cell(node.props["phandle"])] = node
        return fdt.cell(node.props["phandle"])

    def note(self, node: Node, name: str, line: Line) -> None:
        self.set_by[node, name] = line
        if name == "status":
            earlier = self.switched_on_by.get(node, [])
            self.switched_on_by[node] = earlier + [line] if is_enabled(node) else []

    def graft(self, target: Node, source: Node, line: Line, grafted: dict[Node, Node]) -> None:
        grafted[source] = target
        for child in source.children:
            if all(child.name != other.name for other in target.children):
                self.made_by[target.ensure(child.name)] = line
            self.graft(target.ensure(child.name), child, line, grafted)

    def merge(self, overlay: Overlay, line: Line) -> None:
        """Nodes first, so that a property can refer to any of them."""
        overlay.merge_inner_fragments()
        grafted: dict[Node, Node] = {}
        for fragment, body in overlay.fragments():
            if "target-path" in fragment.props:
                target = self.at_path(fdt.string(fragment.props["target-path"]))
            else:
                target = self.labelled(fragment.props["target"].refs[0])
            if target:
                self.graft(target, body, line, grafted)
        local = {fdt.cell(source.props["phandle"]): self.phandle(target)
                 for source, target in grafted.items() if "phandle" in source.props}
        for source, target in grafted.items():
            for name, value in source.props.items():
                data = bytearray(value)
                for at, label in value.refs.items():
                    data[at:at + 4] = cells(local.get(fdt.cell(value, at), 0) if label == LOCAL
                                            else self.phandle(self.labelled(label)))
                if name != "phandle":
                    target.props[name] = Value(bytes(data))
                    self.note(target, name, line)

    def read(self, file: str) -> bytes:
        return next(filter(None, (read_bytes(prefix + file) for prefix in self.prefixes)), b"")

    def open(self, name: str) -> Overlay | None:
        """None if the firmware would skip it. The map gives some boards another file."""
        names = self.read("overlay_map.dtb")
        if names and (entry := fdt.parse(names).child(name)):
            if (other := entry.props.get(self.platform, entry.props.get("renamed"))) is None:
                return None
            name = other.rstrip(b"\0").decode("latin-1") or name
        blob = self.read(f"{name}.dtbo") or self.read(f"{name}-overlay.dtb")
        return Overlay(blob) if blob else None

    def set_parameter(self, overlay: Overlay | None, item: str, line: Line) -> None:
        name = item.partition("=")[0]
        try:
            if overlay and name in overlay.parameters:
                overlay.apply(item)
                return
            # The firmware makes up this synonym.
            item = item.replace("i2c", "i2c_arm", 1) if name == "i2c" else item
            for node, changed in self.base.apply(item):
                self.note(node, changed, line)
        except UNREADABLE:
            pass  # the firmware skips a bad parameter too

    def load(self, lines: list[Line]) -> None:
        for head, parameters in scopes(lines):
            try:
                name = config.split_overlay(head.value)[0] if head else ""
                overlay = self.open(name) if name and head and not head.ours else None
                for item, line in parameters:
                    self.set_parameter(overlay, item, line)
                if overlay and head:
                    self.merge(overlay, head)
            except UNREADABLE:
                self.unread += [head] if head else []

    def enabled_nodes(self, node: Node | None = None) -> Iterator[Node]:
        node = node or self.root
        if is_enabled(node) and not node.name.startswith("__") and node.name != "aliases":
            yield node
            for child in node.children:
                yield from self.enabled_nodes(child)


def scopes(lines: list[Line]) -> list[tuple[Line | None, list[tuple[str, Line]]]]:
    """Each dtoverlay line, with the parameters on it and on the dtparam lines below it."""
    found: list[tuple[Line | None, list[tuple[str, Line]]]] = [(None, [])]
    for line in lines:
        if line.name == "dtoverlay":
            found.append((line, [(item, line) for item in config.split_overlay(line.value)[1]]))
        elif line.name == "dtparam":
            found[-1][1].extend((item, line) for item in config.items(line.value))
    return found
