"""What import-linter cannot hold."""

from problems import ROOT

PACKAGE = ROOT / "src/chance_pareto"


def test_the_map_names_every_layer_and_nothing_else():
    page = (ROOT / "docs/architecture.md").read_text()
    drawn = {row.split("`")[1] for row in page.split("\n## ")[1].split("\n| ")[3:]}
    folders = {f"{path.parent.name}/" for path in PACKAGE.glob("*/__init__.py")}
    files = {"errors.py", "interrupts.py", "callbacks.py", "options.py", "pictures.py", "cli.py"}
    assert drawn == folders | files
