"""A plug-in's file, and those beside it that it uses. They are read once, and run as read."""

import ast
import glob
import os
import re
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.store.hashes import digest

MAX_BYTES = 16 << 20
PACKAGE = "chance_pareto"
_INCLUDED = re.compile(rb"""^\s*(?:#\s*include|include|cdef extern from)\s*["']([^"'\n]+)""", re.M)
_CIMPORTED = re.compile(rb"^\s*(?:from[ \t]+([\w.]+)[ \t]+cimport|cimport[ \t]+(.+))", re.M)
_OF_PACKAGE = re.compile(rb"(?:from|import)\s+chance_pareto\b([\w.]*)")


class PluginFiles(NamedTuple):
    folder: Path
    main: str
    texts: dict[str, bytes]  # by their paths from the folder

    @property
    def digest(self) -> str:
        """Of the names and contents, wherever the folder is."""
        return digest(self.main, *(part for pair in sorted(self.texts.items()) for part in pair))

    @property
    def is_cython(self) -> bool:
        return self.main.endswith(".pyx")

    def package_modules(self) -> list[str]:
        """Ours that they import. The package itself stands for all that it offers."""
        found = {name for text in self.texts.values() for name in _OF_PACKAGE.findall(text)}
        return sorted(name.decode().strip(".") or "api" for name in found)


def read_plugin(path: str, noun: str = "algorithm") -> PluginFiles:
    main = Path(os.path.expanduser(path)).absolute()
    files = PluginFiles(main.parent, main.name, {})
    waiting = [main.name]
    while waiting:
        name = waiting.pop()
        if name not in files.texts and (name == main.name or _is_file(files.folder / name)):
            text = files.texts[name] = _read(files.folder / name, noun)
            waiting += _imported(files, name, text) if name.endswith(".py") else _used(name, text)
    return files


def _is_file(path: Path) -> bool:
    """By its exact name, even where the file system ignores case."""
    return os.path.isfile(path) and path.name in os.listdir(path.parent)


def _read(path: Path, noun: str) -> bytes:
    try:
        if not path.is_file() and path.exists():
            raise InputError(f"cannot read the {noun} {path}: it is no ordinary file")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} has more than the {MAX_BYTES:,} bytes that code may have")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the {noun} {path}: {error.strerror}") from error


def _imported(files: PluginFiles, name: str, text: bytes) -> Iterator[str]:
    """The paths that a module's import statements may mean."""
    path = files.folder / name
    if b"\0" in text:
        raise InputError(f"{path} is not text that Python reads. Save it as UTF-8.")
    try:
        tree = ast.parse(text, str(path))
    except SyntaxError as error:
        where = "".join(traceback.format_exception_only(error)).rstrip()
        raise InputError(f"{path} is not valid Python:\n{where}") from None
    elsewhere = {*sys.stdlib_module_names, PACKAGE, Path(files.main).stem}
    for node in ast.walk(tree):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        level, base = getattr(node, "level", 0), getattr(node, "module", None)
        for alias in node.names:
            parts = [*PurePosixPath(name).parts[:-level], *(base.split(".") if base else ())]
            parts += alias.name.split(".")
            for count in range(1, len(parts) + 1) if level or parts[0] not in elsewhere else ():
                stem = "/".join(parts[:count])
                yield from (f"{stem}.py", f"{stem}/__init__.py")
                if parts[count - 1] == "*":  # `__all__` may name any module of the package
                    yield from glob.glob(f"{stem}.py", root_dir=files.folder)


def _used(name: str, text: bytes) -> Iterator[str]:
    """The paths that Cython or C may include. The compiler is shown no others."""
    for included in _INCLUDED.findall(text):
        path = os.path.normpath(PurePosixPath(name).parent / os.fsdecode(included))
        if os.path.isabs(path) or path.startswith(".."):
            raise InputError(f"{name} includes {path}. Put that in or below the algorithm's folder")
        yield path
    for names in _CIMPORTED.findall(text):
        for module in re.findall(r"\w[\w.]*", os.fsdecode(b"".join(names))):
            yield f"{module.replace('.', '/')}.pxd"
