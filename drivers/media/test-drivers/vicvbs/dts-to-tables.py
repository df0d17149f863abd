#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Print the C tables from which swnode.c builds the boards that the given .dts files describe."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

try:
    import libfdt  # type: ignore[import]
except ImportError:
    sys.exit("The boards cannot be built without Python's libfdt: install python3-libfdt.")


@dataclass
class Node:
    name: str
    parent: int
    properties: dict[str, bytes]


def compile_source(source: Path) -> bytes:
    try:
        return subprocess.run(["dtc", "-q", "-O", "dtb", source], check=True,
                              stdout=subprocess.PIPE).stdout
    except FileNotFoundError:
        sys.exit("The boards cannot be built without dtc: install device-tree-compiler.")
    except subprocess.CalledProcessError:
        sys.exit(f"{source} does not compile.")


def read_nodes(tree: libfdt.Fdt, offset: int, parent: int, nodes: list[Node]) -> list[Node]:
    """Append the node at offset and those below it, each after its parent."""
    index = len(nodes)
    nodes.append(Node(tree.get_name(offset), parent, {}))
    place = tree.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
    while place >= 0:
        found = tree.get_property_by_offset(place)
        nodes[index].properties[found.name] = bytes(found)
        place = tree.next_property_offset(place, libfdt.QUIET_NOTFOUND)
    child = tree.first_subnode(offset, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        read_nodes(tree, child, index, nodes)
        child = tree.next_subnode(child, libfdt.QUIET_NOTFOUND)
    return nodes


def entry(name: str, value: bytes) -> str:
    """A flattened tree has no types, so the value's form decides."""
    if re.search(r"(^clocks|-gpios|-supply)$", name):
        raise ValueError(f"{name} needs a provider that software nodes do not have")
    if not value:
        return f'PROPERTY_ENTRY_BOOL("{name}")'
    if re.fullmatch(rb"[ -~]+\0", value):
        return f'PROPERTY_ENTRY_STRING("{name}", {json.dumps(value[:-1].decode())})'
    if len(value) == 4:
        return f'PROPERTY_ENTRY_U32("{name}", {int.from_bytes(value, "big")})'
    raise ValueError(f"{name} is not a flag, one string or one number")


def node_table(symbol: str, nodes: list[Node]) -> Iterator[str]:
    by_phandle = {node.properties["phandle"]: index for index, node in enumerate(nodes)
                  if "phandle" in node.properties}
    rows = []
    for index, node in enumerate(nodes):
        # Software nodes know a port only by its number.
        name = "port@0" if node.name == "port" else node.name
        entries = [entry(key, value) for key, value in node.properties.items()
                   if key not in ("phandle", "remote-endpoint") and not key.startswith("#")]
        row = f'\t{{ .name = "{name}", .parent = {node.parent}'
        if "remote-endpoint" in node.properties:
            row += f', .remote = {by_phandle[node.properties["remote-endpoint"]]}'
        elif entries:
            yield f"static const struct property_entry {symbol}_{index}[] = {{"
            yield from (f"\t{text}," for text in entries + ["{ }"])
            yield "};"
            row += f", .properties = {symbol}_{index}"
        rows.append(row + " },")
    yield f"static const struct shipped_node {symbol}[] = {{"
    yield from rows
    yield "};"


def main() -> None:
    print("/* Generated from the boards' .dts files. */")
    boards = []
    for number, source in enumerate(map(Path, sys.argv[1:])):
        symbol = f"board{number}"
        nodes = read_nodes(libfdt.Fdt(compile_source(source)), 0, 0, [])
        try:
            print("\n".join(node_table(symbol, nodes)))
        except ValueError as error:
            sys.exit(f"{source}: {error}")
        boards.append(f'\t{{ "{source.stem}", {symbol}, ARRAY_SIZE({symbol}) }},')
    print('#define SHIPPED_NAMES "', *(Path(name).stem for name in sys.argv[1:]), end='"\n')
    print("static const struct shipped_board shipped_boards[] = {", *boards, "};", sep="\n")


if __name__ == "__main__":
    main()
