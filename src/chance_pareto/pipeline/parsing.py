"""What a Python module says, and what it imports. `sources` loads this file by its path."""

import ast
import hashlib
from collections.abc import Iterable, Iterator

PACKAGE = "chance_pareto"
# These are imported inside functions that few jobs call. on_demand.py names them for those jobs.
_ON_DEMAND = """model.affordable model.samples pipeline.generate risk.relaxation risk.unequal_tail
    solver.certifying"""
ON_DEMAND = {f"{PACKAGE}.{name}" for name in _ON_DEMAND.split()}


def parse(text: bytes, path: str, package: str) -> tuple[str, list[str], list[str]]:
    """A module's meaning, what it imports, and the names of data files among its strings."""
    tree = ast.parse(text, path)
    words = list(_words(tree))
    files = {word[1:-1] for word in words if word.endswith((".csv'", ".json'", ".yaml'"))}
    imports = {name for name in _imports(tree, package, False) if name.startswith(PACKAGE)}
    return hashlib.sha256(repr(words).encode()).hexdigest()[:32], sorted(imports), sorted(files)


def _words(part: object) -> Iterator[str]:
    """Like `ast.dump`, but without docstrings, and the same in every version of Python."""
    if isinstance(part, ast.Constant):
        yield ascii(part.value)
    elif isinstance(part, ast.AST):
        yield f"({type(part).__name__}"
        for field, value in ast.iter_fields(part):
            if isinstance(value, list):
                value = [member for member in value if not _says_nothing(part, member)]
            if value is not None and value != []:
                yield field
                yield from _words(value)
        yield ")"
    elif isinstance(part, list):
        for member in part:
            yield from _words(member)
    else:
        yield ascii(part)


def _says_nothing(parent: ast.AST, node: object) -> bool:
    if isinstance(parent, ast.JoinedStr):
        return isinstance(node, ast.Constant) and node.value == ""
    is_bare_constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_bare_constant or isinstance(node, ast.Pass)


def _imports(node: ast.AST, package: str, in_function: bool) -> Iterator[str]:
    names: list[str] = []
    children: Iterable[ast.AST] = ast.iter_child_nodes(node)
    if isinstance(node, ast.Import):
        names = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        base = package.rsplit(".", node.level - 1)[0] if node.level else None
        module = ".".join(filter(None, [base, node.module]))
        names = [module, *(f"{module}.{alias.name}" for alias in node.names)]
    elif isinstance(node, ast.If) and getattr(node.test, "id", None) == "TYPE_CHECKING":
        children = node.orelse
    yield from (name for name in names if not (in_function and name in ON_DEMAND))
    for child in children:
        yield from _imports(child, package, in_function or isinstance(node, ast.FunctionDef))
