"""Tell whether the compiled kernel was built from the sources beside it.

`setup.py` loads this file before the package is installed, so it needs the standard library alone.
"""

import os
import zlib

KERNEL = os.path.dirname(os.path.abspath(__file__))
STAMP = "built-from.txt"


def source_listing(folder: str = KERNEL) -> str:
    """A line for each source file, with its length and checksum. Time stamps play no part."""
    lines = []
    for name in sorted(os.listdir(folder)):
        if name.endswith((".pyx", ".pxd", ".h")) and not name.startswith("."):
            with open(os.path.join(folder, name), "rb") as file:
                content = file.read()
            lines.append(f"{name} {len(content)} {zlib.crc32(content):08x}\n")
    return "".join(lines)


def built_from() -> str | None:
    """The listing at the time of the last whole build."""
    try:
        with open(os.path.join(KERNEL, STAMP)) as stamp:
            return stamp.read()
    except FileNotFoundError:
        return None


def kernel_is_fresh() -> bool:
    return built_from() == source_listing()
