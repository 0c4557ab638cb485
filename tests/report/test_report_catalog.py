import subprocess
import sys

import pytest
from report.synthetic import BASE, CHEBYSHEV

from chance_pareto.errors import InputError
from chance_pareto.report.catalog import Output, figures_for, tables_for
from chance_pareto.report.cells import Cell
from chance_pareto.report.published import published_results

PAPER = list(published_results())
HYBRID = CHEBYSHEV._replace(algorithm="hybrid", evaluator="exact")


def names(outputs: list[Output]) -> str:
    return " ".join(output.name for output in outputs)


def test_the_paper_gets_everything_about_its_own_methods() -> None:
    assert len(PAPER) == 192
    assert names(tables_for(PAPER)) == (
        "table1 table2 table3 table4 table5 table6 statistics comparison claims methods "
        "summary ranks"
    )
    assert names(figures_for(PAPER)) == (
        "figure1 figure2 figure3 figure4 convergence distributions critical-difference comparison"
    )


@pytest.mark.parametrize(
    ("cells", "tables", "figures"),
    [
        ([BASE], "table1 table2 methods summary", "figure2 convergence distributions"),
        (
            [CHEBYSHEV._replace(weights="degree")],
            "table6 methods summary",
            "convergence distributions",
        ),
        ([HYBRID], "methods summary best new-methods", "convergence distributions value-risk"),
        (
            [HYBRID._replace(algorithm="greedy", budget="50")],
            "methods summary",
            "distributions value-risk",
        ),
        (
            [BASE._replace(weights="mine"), CHEBYSHEV._replace(weights="mine")],
            "statistics claims methods summary ranks",
            "convergence distributions critical-difference",
        ),
    ],
)
def test_a_small_grid_gets_what_it_can_fill(cells: list[Cell], tables: str, figures: str) -> None:
    assert names(tables_for(cells)) == tables
    assert names(figures_for(cells)) == figures


def test_keywords_choose_the_traced_cells() -> None:
    first, second, *_ = figures_for(PAPER, graph="ca-HepPh", budget="n^2")
    adaptive = Cell("ca-HepPh", "iid", "n^2", 0.1, 1000, "asw-gsemo", "sampling")
    assert first.traces == (adaptive._replace(algorithm="sw-gsemo"), adaptive)
    assert second.traces == (adaptive, adaptive._replace(alpha=0.001))
    assert {cell.samples for cell in figures_for(PAPER, samples=250)[0].traces} == {250}


def test_figure_one_takes_the_largest_samples_that_both_algorithms_have() -> None:
    sliding = BASE._replace(algorithm="sw-gsemo")
    assert figures_for([BASE._replace(samples=900), BASE, sliding])[0].traces == (sliding, BASE)


def test_a_traced_graph_outside_the_study_is_named() -> None:
    with pytest.raises(InputError, match="graph 'ca-Hep'"):
        figures_for(PAPER, graph="ca-Hep")


def test_the_catalog_loads_no_numerical_library() -> None:
    code = "import sys, chance_pareto.report.catalog; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "scipy", "matplotlib"} & set(loaded)
