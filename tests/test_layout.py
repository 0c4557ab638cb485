"""What import-linter cannot hold."""

import ast

from problems import ROOT

PACKAGE = ROOT / "src/chance_pareto"
DEFINITIONS = ast.FunctionDef | ast.ClassDef


def nodes(path, kinds):
    return [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, kinds)]


def test_few_modules_lie_outside_the_layers():
    assert len([path for path in PACKAGE.glob("*.py") if nodes(path, DEFINITIONS)]) <= 5


def test_few_imports_hide_in_functions():
    hidden = {
        f"{path.relative_to(PACKAGE)}:{node.lineno}"
        for path in PACKAGE.rglob("*.py")
        for function in nodes(path, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    assert len(hidden) <= 12, hidden


def test_the_map_names_every_layer_and_nothing_else():
    page = (ROOT / "docs/architecture.md").read_text()
    drawn = {row.split("`")[1] for row in page.partition("\n## ")[0].split("\n| ")[3:]}
    folders = {f"{path.parent.name}/" for path in PACKAGE.glob("*/__init__.py")}
    assert drawn == folders | {"errors.py", "cli.py"}
