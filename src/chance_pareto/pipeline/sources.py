"""The package's code as the cache sees it: what each module says, and which modules a job needs.

A job loads this file by its path before it imports the package, so it imports none of it.
"""

import json
import marshal
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import xxhash

PACKAGE = "chance_pareto"
FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
STAMP = os.path.join(FOLDER, "kernel", "built-from.txt")
PARSER = os.path.join(FOLDER, "pipeline", "parsing.py")
# What was worked out from inputs and code, in the working directory. All of it can be done again.
SCRATCH = ".snakemake/chance-pareto"
BUILDS = f"{SCRATCH}/builds"  # of plug-ins


class Source(NamedTuple):
    path: str
    text: bytes | None  # a compiled module has none
    meaning: str  # a hash that no comment, docstring or formatting changes
    imports: list[str]  # some of these are no modules, or another package's
    data: dict[str, bytes]  # the files beside it that it names, by path


def hashed(*parts: bytes) -> str:
    return xxhash.xxh3_128_hexdigest(b"".join(b"%d:%s" % (len(part), part) for part in parts))


def read(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return file.read()


def memoised(name: str, work_out: Callable[[], Any]) -> Any:
    """A value that `marshal` can keep. Its name must say all that it depends on."""
    path = f"{SCRATCH}/memos/{name}"
    with suppress(OSError, ValueError):
        content = read(path)
        if content[:16] == xxhash.xxh3_128_digest(content[16:]):
            return marshal.loads(content[16:])
    value, partial = work_out(), f"{path}.{os.urandom(4).hex()}"
    content = marshal.dumps(value)
    with suppress(OSError):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(partial, "wb") as file:
            file.writelines([xxhash.xxh3_128_digest(content), content])
        os.replace(partial, path)
    return value


def _stamp() -> bytes:
    """A build removes it before it replaces any module of the kernel."""
    with suppress(OSError):
        return read(STAMP)
    return b""


def _compiled(stamp: bytes) -> dict[str, Source]:
    try:
        modules = json.loads(stamp)["modules"]
    except ValueError:
        return {}
    return {
        name: Source(_folder_of(name), None, module["meaning"], module["imports"], {})
        for name, module in modules.items()
    }


def _folder_of(module: str) -> str:
    return os.path.join(FOLDER, *module.split(".")[1:-1])


class Sources:
    """Each module is read once, so that all who ask get the same bytes."""

    def __init__(self) -> None:
        self._stamp = _stamp()
        self._found: dict[str, Source | None] = {**_compiled(self._stamp)}
        self.has_kernel = bool(self._found)
        self._listings: dict[str, list[str]] = {}
        self._parser = read(PARSER)
        self._method = hashed(self._parser).encode()
        self._parsing: dict[str, Any] = {}

    def get(self, module: str) -> Source | None:
        if module not in self._found:
            self._found[module] = self._read(module)
        return self._found[module]

    def is_as_compiled(self, module: str) -> bool:
        """Whether this module of the kernel is still the one that `get` describes."""
        stamp = _stamp()
        return stamp == self._stamp or _compiled(stamp).get(module) == self.get(module)

    def _read(self, module: str) -> Source | None:
        if not (path := self._path_of(module)):
            return None
        folder, _, file = path.rpartition("/")
        package = module if file == "__init__.py" else module.rpartition(".")[0]
        text = read(path)
        name = hashed(self._method, package.encode(), text)
        meaning, imports, strings = memoised(name, lambda: self._parse(text, path, package))
        beside = (f"{folder}/{name}" for name in strings if name in self._listing(folder))
        return Source(path, text, meaning, imports, {file: read(file) for file in beside})

    def _path_of(self, module: str) -> str | None:
        if module == PACKAGE:
            return f"{FOLDER}/__init__.py"
        parent, _, name = module.rpartition(".")
        outer = self.get(parent) if parent else None
        folder, _, file = outer.path.rpartition("/") if outer else ("", "", "")
        if file != "__init__.py":
            return None
        if name in self._listing(folder) and file in self._listing(f"{folder}/{name}"):
            return f"{folder}/{name}/{file}"
        return f"{folder}/{name}.py" if f"{name}.py" in self._listing(folder) else None

    def _parse(self, text: bytes, path: str, package: str) -> object:
        """Seldom needed, and slow to load."""
        if not self._parsing:
            exec(compile(self._parser, PARSER, "exec"), self._parsing)
        return self._parsing["parse"](text, path, package)

    def _listing(self, folder: str) -> list[str]:
        if folder not in self._listings:
            is_folder = not folder.endswith(".py") and os.path.isdir(folder)
            self._listings[folder] = os.listdir(folder) if is_folder else []
        return self._listings[folder]


class Code:
    """Some modules, named from within the package, and all of it that they import."""

    def __init__(self, sources: Sources, names: Iterable[str], apart_from: str = "") -> None:
        self.sources, self.names = sources, list(names)
        self.modules: dict[str, Source] = {}
        waiting = [f"{PACKAGE}.{name}" for name in self.names]
        seen = {f"{PACKAGE}.{apart_from}"}
        while waiting:
            name = waiting.pop()
            if name in seen or name.startswith(f"{PACKAGE}.{apart_from}."):
                continue
            seen.add(name)
            if source := sources.get(name):
                self.modules[name] = source
                waiting += [name.rpartition(".")[0], *source.imports]
        self.digest = self._digest(self.modules)

    def apart_from(self, layer: str) -> "Code":
        return Code(self.sources, self.names, layer)

    @property
    def kernel_digest(self) -> str:
        return self._digest(name for name, source in self.modules.items() if source.text is None)

    def _digest(self, names: Iterable[str]) -> str:
        parts = []
        for name in sorted(names):
            source = self.modules[name]
            parts += [name.encode(), source.meaning.encode(), *source.data.values()]
        return hashed(*parts)
