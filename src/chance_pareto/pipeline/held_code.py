"""Import the package from the bytes that a job has read and hashed, and from nothing else.

So the hash of a job's code is that of what ran, whatever happens to the files meanwhile, and
whatever Python's bytecode cache, which goes by time stamps, believes.
"""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from os.path import dirname
from types import CodeType, ModuleType

from chance_pareto.pipeline.sources import Code, Source, Sources, hashed, memoised


class HeldSource(SourceFileLoader):
    checks_the_kernel = True

    def __init__(self, name: str, source: Source) -> None:
        super().__init__(name, source.path)
        self.text, self.data = source.text or b"", source.data

    def get_code(self, fullname: str | None = None) -> CodeType:
        name = hashed(f"{sys.version}{self.path}".encode(), self.text)
        code: CodeType = memoised(name, lambda: self.source_to_code(self.text, self.path))
        return code

    def get_data(self, path: str) -> bytes:
        return self.text if path == self.path else self.data[path]


class CheckedExtension(ExtensionFileLoader):
    sources: Sources

    def exec_module(self, module: ModuleType) -> None:
        if not self.sources.is_as_compiled(self.name):
            sys.exit("error: the kernel changed while the workflow ran. Start it again.")
        super().exec_module(module)


class HeldCode:
    """A finder, for `sys.meta_path`."""

    def __init__(self, code: Code) -> None:
        self.code = code

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        source = self.code.modules.get(name)
        if source is None:
            if self.code.sources.get(name):
                raise ImportError(
                    f"{name} is not part of this job's key. Import it with an import statement."
                )
            return None
        if source.text is None:
            spec = PathFinder.find_spec(name, [source.path])
            if spec and spec.origin:
                spec.loader = loader = CheckedExtension(name, spec.origin)
                loader.sources = self.code.sources
            return spec
        spec = ModuleSpec(name, HeldSource(name, source), origin=source.path)
        spec.has_location = True
        if source.path.endswith("__init__.py"):
            spec.submodule_search_locations = [dirname(source.path)]
        return spec


class LazyInspect(ModuleType):
    """Cython's modules import `inspect` for these flags alone, at a tenth of a job's start-up."""

    CO_OPTIMIZED, CO_NEWLOCALS, CO_VARARGS, CO_VARKEYWORDS = 0x1, 0x2, 0x4, 0x8
    CO_GENERATOR, CO_COROUTINE, CO_ASYNC_GENERATOR = 0x20, 0x80, 0x200

    def __getattr__(self, name: str) -> object:
        if sys.modules.get("inspect") is self:
            del sys.modules["inspect"]
        return getattr(import_module("inspect"), name)


def run_job(words: list[str]) -> None:
    sources = Sources()
    if not sources.has_kernel:
        sys.exit("error: the kernel is being compiled. Start the workflow again.")
    code = Code(sources, [word for word in words if "=" not in word])
    sys.meta_path.insert(0, HeldCode(code))
    sys.modules.setdefault("inspect", LazyInspect("inspect"))
    arguments = dict(word.split("=", 1) for word in words if "=" in word)
    import_module("chance_pareto.pipeline.stages").run_stage(code, arguments)
