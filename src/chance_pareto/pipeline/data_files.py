"""A study knows a simulator or an objective by its code, so that code may read no data file."""

import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from chance_pareto.errors import InputError

_INSTALLED = (sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_NO_DATA = tuple(
    os.path.join(folder, "")
    for folder in (*_INSTALLED, "/usr/share", "/usr/lib", "/etc", "/proc", "/sys", "/dev")
)
_CODE = ".py", ".pyc", ".so"
_opened: list[list[str]] = []  # for each block that is watched


@contextmanager
def without_data_files(noun: str) -> Iterator[None]:
    _start_watching()
    _opened.append(paths := list[str]())
    try:
        yield
    finally:
        _opened.pop()
        if paths:
            raise InputError(
                f"the {noun} reads {paths[0]}, and a study would miss that file's edits. Put "
                f"its numbers in the {noun}'s file, or in a module beside it that it imports."
            )


@cache
def _start_watching() -> None:
    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and _opened and isinstance(arguments[0], str | bytes | os.PathLike):
            path, is_read = os.fsdecode(arguments[0]), arguments[2] & os.O_ACCMODE != os.O_WRONLY
            is_code = path.endswith(_CODE) or "site-packages" in path or path in sys.path
            if is_read and not (is_code or os.path.abspath(path).startswith(_NO_DATA)):
                _opened[-1].append(path)

    sys.addaudithook(note)
