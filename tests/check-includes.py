#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""check-includes.py BUILD SOURCE: does each driver file include what it uses?

A file that gets a name through some other kernel header compiles only until a
kernel release trims that header. So each kernel name that a file uses must come
from a header that it includes itself, or that its own header or one in compat/
includes. BUILD holds drivers/, compiled against the kernel in SOURCE.
"""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

# Headers that a driver gets through a public one, and does not name itself.
PRIVATE = re.compile(
    r"asm/(?!barrier|byteorder|page\.h)|(asm-generic|generated|uapi|vdso)/"
    r"|linux/(atomic|byteorder|device)/"
    r"|linux/(\w+_types\w*|fortify-string|spinlock_\w+|dev_printk|timekeeping|moduleparam"
    r"|irqreturn|kern_levels|find|input-event-codes|pm_wakeup)\.h|drm/drm_mode\.h")
# Every kernel header brings these.
IMPLIED = re.compile(r"/(linux/(types|stddef|kconfig|compiler.*|init)|int-ll64|rwonce)\.h")
# Headers that do not compile by themselves on some kernel, and what to include for them.
WRAPPED = {"linux/sprintf.h": "compat-sprintf.h"}

NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"|\'(\\.|[^\'\\])*\'|#include[^\n]*', re.S)
# A member's name and a pointer to a structure need no definition, so they match as "".
NAME = re.compile(r"(?:\.|->)\w+|struct \w+\s*[*;]|((?:struct |enum |union )?\b[A-Za-z_]\w*)")
INCLUDE = re.compile(r'^\s*#\s*include\s*([<"])([^>"]+)', re.M)

Index = dict[str, set[str]]


def header_name(path: str) -> str:
    """The name by which #include finds a kernel header."""
    return re.sub(r"^.*/include/(generated/(?=asm|uapi))?", "", path)


def first_word(header: str) -> str:
    return re.split(r"[-_.]", Path(header).name.removeprefix("drm_"))[0]


def definitions(paths: list[str], kinds: str) -> Index:
    """Which of the files define each name."""
    tags = subprocess.run(
        ["ctags-universal", "-L-", "-f-", "--language-force=C", f"--kinds-C={kinds}",
         "--excmd=number", "--fields=K", "--sort=no"],
        input="\n".join(paths), stdout=subprocess.PIPE, text=True, check=True).stdout
    index: Index = defaultdict(set)
    for line in tags.splitlines():
        name, path, _, kind = line.split("\t")[:4]
        index[f"{kind} {name}" if kind in ("struct", "enum", "union") else name].add(path)
    return index


def kernel_headers(build: Path, source: Path) -> list[str]:
    """Those that the compiler read, from Kbuild's dependency files."""
    found = {word for record in build.rglob(".*.o.cmd") for word in record.read_text().split()
             if word.startswith(f"{source}/") and word.endswith(".h")}
    if not found:
        sys.exit(f"star-tft: nothing in {build} was compiled against {source}")
    return sorted(found)


def public_index(paths: list[str]) -> Index:
    """The public headers that provide each kernel name."""
    users: Index = defaultdict(set)
    for path in paths:
        for _, name in INCLUDE.findall(Path(path).read_text(errors="replace")):
            users[name].add(header_name(path))
    # The uapi header includes its neighbour by a relative name.
    users["linux/input-event-codes.h"].add("linux/input.h")

    def providers(header: str, seen: set[str]) -> set[str]:
        seen.add(header)
        if not PRIVATE.match(header):
            return {header}
        # The search path finds some headers by a shorter name.
        short = header.removeprefix("uapi/")
        above = users[header] | users[short] | {short.replace("asm-generic/", "asm/")}
        return set().union(*(providers(up, seen) for up in above if up not in seen))

    def owners(header: str) -> set[str]:
        """Of the public headers that include a private one, its namesakes if it has any."""
        if "byteorder" in header:
            return {"asm/byteorder.h", "linux/unaligned.h"}
        found = providers(header, set())
        return {up for up in found if first_word(up) == first_word(header)} or found or {header}

    closure = {path: owners(header_name(path)) for path in paths}
    implied = {path for path in paths if IMPLIED.search(path)}
    return {name: set().union(*(closure[path] for path in where))
            for name, where in definitions(paths, "defgpstuvx").items() if not where & implied}


def included(path: Path) -> set[str]:
    headers = set()
    for mark, name in INCLUDE.findall(path.read_text()):
        ours = (path.parent / name).resolve()
        if mark == "<":
            headers.add(name)
        elif ours.stem == path.stem or ours.parent.name == "compat":
            headers |= included(ours)
    return headers


def main(build: Path, source: Path) -> int:
    kernel = public_index(kernel_headers(build, source))
    files = sorted(path for path in (build / "drivers").rglob("*.[ch]")
                   if not path.name.endswith(".mod.c"))
    ours = [str(path) for path in files if path.parent.name != "compat"]
    shared = definitions(ours, "defgpstuvx")
    local = definitions([str(path) for path in files], "lmzLD")

    missing = 0
    for path in files:
        have = included(path)
        for _, header in INCLUDE.findall(path.read_text()):
            if WRAPPED.get(header, path.name) != path.name:
                print(f"{path.relative_to(build)}: include {WRAPPED[header]} for <{header}>")
                missing += 1
        for name in sorted(set(NAME.findall(NOT_CODE.sub(" ", path.read_text())))):
            headers = kernel.get(name)
            if not headers or headers & have:
                continue
            if name not in shared and str(path) not in local[name]:
                print(f"{path.relative_to(build)}: {name} needs <{'> or <'.join(sorted(headers))}>")
                missing += 1
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()))
