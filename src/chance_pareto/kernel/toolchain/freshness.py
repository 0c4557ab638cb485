"""Tell whether the compiled kernel was built from the present sources.

`setup.py` loads this file before the package is installed, so it needs the standard library alone.
"""

import json
import os
import zlib
from typing import TypedDict

KERNEL = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
STAMP = "built-from.txt"
SOURCES = ".pyx", ".pxd", ".pxi", ".h", "options.py"


class Compiled(TypedDict):
    files: list[str]  # those that the compiler read
    meaning: str  # their hash, without comments, docstrings and formatting
    imports: list[str]  # the modules that it loads


class Stamp(TypedDict):
    """Written after a whole build, and absent during one."""

    checksums: dict[str, str]
    options: list[str]
    modules: dict[str, Compiled]


def checksums() -> dict[str, str]:
    """Each source file's length and checksum. Time stamps play no part."""
    found = {}
    for folder, _, names in os.walk(KERNEL):
        for name in names:
            if name.endswith(SOURCES) and not name.startswith("."):
                with open(path := os.path.join(folder, name), "rb") as file:
                    content = file.read()
                found[os.path.relpath(path, KERNEL)] = f"{len(content)} {zlib.crc32(content):08x}"
    return found


def read_stamp() -> Stamp | None:
    try:
        with open(os.path.join(KERNEL, STAMP), "rb") as file:
            stamp: Stamp = json.load(file)
    except (FileNotFoundError, ValueError):
        return None
    return stamp


def kernel_is_fresh() -> bool:
    stamp = read_stamp()
    return stamp is not None and stamp["checksums"] == checksums()
