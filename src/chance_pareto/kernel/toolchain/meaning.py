"""What the kernel's sources say, apart from comments, docstrings and formatting.

`setup.py` loads this file by its path, and puts the result into the stamp of a build.
"""

import hashlib
import os
import re
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from Cython.Compiler import ExprNodes, Nodes
from Cython.Compiler.TreeFragment import parse_from_strings

PACKAGE = "chance_pareto.kernel"
_LAYOUT = {"pos", "end_pos", "doc", "doc_node"}
_DIRECTIVE = re.compile(r"^#\s*(?:cython|distutils)\s*:.*", re.M)
_INCLUDE = re.compile(r"""^[ \t]*#?[ \t]*include[ \t]*["']([^"']+)["']""", re.M)
_C_STRING = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
_C_COMMENT = re.compile(rf"({_C_STRING})|//[^\n]*|/\*.*?\*/", re.S)
_C_TOKEN = re.compile(rf"{_C_STRING}|[\w.]+|<<=|>>=|->|([-+&|<>#])\1|[-+*/%&|^<>=!]=|\S")
_MACRO_WITH_PARAMETERS = re.compile(r"\s*#\s*define\s+\w+\(")


class Parsed(NamedTuple):
    meaning: str
    files: list[str]  # that it may include or cimport, from its own folder or the kernel's
    imports: list[str]


def compiled_from(pyx: Path, options: list[str], kernel: Path | None = None) -> dict[str, object]:
    """A `freshness.Compiled`, for this module of the kernel's folder, built with these options."""
    kernel = kernel or pyx.parent
    parsed: dict[str, Parsed] = {}
    imports: set[str] = set()
    waiting = [pyx, pyx.with_suffix(".pxd")]
    while waiting:
        path = waiting.pop()
        if (name := os.path.relpath(path, kernel)) not in parsed and path.is_file():
            parsed[name] = found = parse(path.suffix, path.read_text(encoding="utf-8"))
            waiting += [folder / file for file in found.files for folder in (path.parent, kernel)]
            module = f"{PACKAGE}.{name.removesuffix(path.suffix).replace('/', '.')}"
            imports |= {module} if path.suffix == ".pxd" else set()
            imports |= {resolve_name(one, module.rpartition(".")[0]) for one in found.imports}
    files = sorted(parsed)
    return {
        "files": files,
        "meaning": _hash([*options, *(f"{name} {parsed[name].meaning}" for name in files)]),
        "imports": sorted(imports),
    }


@cache
def parse(suffix: str, text: str) -> Parsed:
    files, imports = _INCLUDE.findall(text), []
    if suffix == ".h":
        return Parsed(_hash(list(_c_tokens(text))), files, [])
    # Included files are hashed on their own, so the parser need not find them.
    code = _INCLUDE.sub(lambda found: found[0].replace("include", "_include =", 1), text)
    tree = parse_from_strings("source", code, level="module_pxd" if suffix == ".pxd" else None)
    words = _DIRECTIVE.findall(text)
    for part in _walk(tree.body):
        words.append(type(part).__name__ if isinstance(part, Nodes.Node) else repr(part))
        if isinstance(part, Nodes.CDefExternNode) and part.include_file:
            files.append(str(part.include_file))
        elif isinstance(part, Nodes.CImportStatNode | Nodes.FromCImportStatNode):
            files += _cimported_by(part)
        elif isinstance(part, ExprNodes.ImportNode):
            imports += _imported_by(part)
    return Parsed(_hash(words), files, imports)


def _c_tokens(text: str) -> Iterator[str]:
    code = _C_COMMENT.sub(lambda found: found[1] or " ", text.replace("\\\n", ""))
    for line in code.splitlines():
        yield from (token[0] for token in _C_TOKEN.finditer(line))
        if line.lstrip().startswith("#"):  # the two places where a directive's spaces count
            yield "end of a macro" if _MACRO_WITH_PARAMETERS.match(line) else "end of a directive"


def _cimported_by(node: Nodes.Node) -> list[str]:
    """The module's file, and that of each name taken from it, which may be a module too."""
    upward = [".."] * ((getattr(node, "relative_level", 0) or 0) - 1)
    module = [*upward, *node.module_name.removeprefix(PACKAGE).split(".")]
    names = ["", *(entry[1] for entry in getattr(node, "imported_names", ()))]
    return ["/".join(filter(None, [*module, name])) + ".pxd" for name in names]


def _imported_by(node: ExprNodes.ImportNode) -> list[str]:
    """The module, and the names taken from it, any of which may be a module too."""
    module = "." * max(node.level or 0, 0) + node.module_name.value
    prefix = module if module.endswith(".") else f"{module}."
    names = (part for part in _walk(vars(node)) if isinstance(part, ExprNodes.UnicodeNode))
    return [module, *(prefix + name.value for name in names if name.value)]


def _walk(part: object) -> Iterator[object]:
    """A tree's nodes and the values that they hold, with the lengths that keep its shape."""
    if isinstance(part, Nodes.StatListNode):
        said = [statement for statement in part.stats if not _says_nothing(statement)]
        yield from _walk(said[0] if len(said) == 1 else said)  # the parser unwraps a lone one
    elif _says_nothing(part):
        yield from _walk([])
    elif isinstance(part, Nodes.Node):
        yield part
        yield from _walk({name: value for name, value in vars(part).items() if name not in _LAYOUT})
    elif isinstance(part, dict):
        yield from _walk(sorted(part.items(), key=lambda item: item[0]))
    elif isinstance(part, tuple) and part and hasattr(part[0], "get_filenametable_entry"):
        return  # a position in the source
    elif isinstance(part, list | tuple):
        yield len(part)
        for member in part:
            yield from _walk(member)
    else:
        yield part


def _says_nothing(part: object) -> bool:
    if isinstance(part, Nodes.ExprStatNode):
        return isinstance(part.expr, ExprNodes.UnicodeNode)
    return isinstance(part, Nodes.PassStatNode)


def _hash(words: list[str]) -> str:
    return hashlib.sha256(repr(words).encode()).hexdigest()[:32]
