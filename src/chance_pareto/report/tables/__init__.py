"""Write a study's tables as CSV, Markdown, LaTeX and HTML."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from chance_pareto.report.catalog import CHEAPEST_TABLE, Output
from chance_pareto.report.runs import Runs, of_kind, read_by_cell
from chance_pareto.report.tables import paper
from chance_pareto.report.tables.as_csv import as_csv
from chance_pareto.report.tables.as_html import as_html
from chance_pareto.report.tables.as_latex import as_latex
from chance_pareto.report.tables.as_markdown import as_markdown
from chance_pareto.report.tables.best import best_table
from chance_pareto.report.tables.cheapest import cheapest_table
from chance_pareto.report.tables.claims import claims_table
from chance_pareto.report.tables.comparison import comparison_table
from chance_pareto.report.tables.methods import methods_table, new_methods_table
from chance_pareto.report.tables.model import ReportTable
from chance_pareto.report.tables.pairwise import pairwise_table
from chance_pareto.report.tables.ranks import ranks_table
from chance_pareto.report.tables.summary import summary_table
from chance_pareto.store.atomic import write_text

_BUILDERS: dict[str, Callable[[Runs], ReportTable]] = {
    "table1": partial(paper.algorithms_table, weights="iid"),
    "table2": paper.populations_table,
    "table3": partial(paper.surrogates_table, weights="iid", with_size=False),
    "table4": paper.surrogate_sizes_table,
    "table5": partial(paper.algorithms_table, weights="degree"),
    "table6": partial(paper.surrogates_table, weights="degree", with_size=True),
    "statistics": pairwise_table,
    "comparison": comparison_table,
    "claims": claims_table,
    "methods": methods_table,
    "summary": summary_table,
    "best": best_table,
    "ranks": ranks_table,
    "new-methods": new_methods_table,
    "cheapest": cheapest_table,
}


def write_tables(runs_csv: Path, outputs: Sequence[Output], folder: Path) -> None:
    """Write NAME.csv, .md, .tex and .html into `folder`, for outputs of `catalog.tables_for`."""
    runs = read_by_cell(runs_csv)
    for output in outputs:
        table = _BUILDERS[output.name](of_kind(runs, has_target=output == CHEAPEST_TABLE))
        write_text(folder / f"{output.name}.csv", as_csv(table))
        write_text(folder / f"{output.name}.md", as_markdown(table, output))
        write_text(folder / f"{output.name}.tex", as_latex(table, output))
        write_text(folder / f"{output.name}.html", as_html(table, output))
