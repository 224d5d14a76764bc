#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""usage: dtparams.py IN.dtbo OUT.dtbo [name[=value]...]

Applies an overlay's parameters as the Raspberry Pi's firmware does, and writes
an overlay that plain fdtoverlay can merge.
"""

import os
import struct
import sys

sys.path.insert(0, os.path.join(os.path.dirname(os.path.realpath(__file__)), "../../scripts"))

from star_tft import Error, fdt  # noqa: E402
from star_tft.overlay import LOCAL, Overlay  # noqa: E402


def write_fixups(root: fdt.Node) -> None:
    places = [(path, name, offset, label) for path, node in root.walk()
              for name, value in node.props.items() for offset, label in value.refs.items()]
    for path, name, offset, label in places:
        if label == LOCAL:
            node = root.ensure("__local_fixups__")
            for step in path.split("/")[1:]:
                node = node.ensure(step)
            key, entry = name, struct.pack(">I", offset)
        else:
            node = root.ensure("__fixups__")
            key, entry = label, f"{path}:{name}:{offset}\0".encode()
        node.props[key] = fdt.Value(node.props.get(key, b"") + entry)


def convert(blob: bytes, parameters: list[str]) -> bytes:
    overlay = Overlay(blob)
    nodes = dict(overlay.root.walk())
    public = overlay.detach("__exports__").props
    exports = {label: nodes[fdt.string(path)]
               for label, path in overlay.detach("__symbols__").props.items() if label in public}
    for parameter in parameters:
        try:
            overlay.apply(parameter)
        except Error as error:
            raise Error(f"{parameter}: {error}") from None
    overlay.merge_inner_fragments()
    write_fixups(overlay.root)
    paths = {node: path for path, node in overlay.root.walk()}
    for label, node in exports.items():
        overlay.root.ensure("__symbols__").props[label] = fdt.Value(f"{paths[node]}\0".encode())
    return fdt.flatten(overlay.root)


def main(arguments: list[str]) -> None:
    if len(arguments) < 2:
        sys.exit(__doc__.strip())
    source, output, *parameters = arguments
    try:
        with open(source, "rb") as file:
            blob = convert(file.read(), parameters)
        with open(output, "wb") as file:
            file.write(blob)
    except (Error, OSError, ValueError, struct.error) as error:
        sys.exit(f"dtparams: {source}: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])
