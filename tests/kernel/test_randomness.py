"""The random decisions and the samples follow the laws that the method states."""

import numpy as np
import pytest
from scipy import stats

from chance_pareto.kernel.mutation import MutationStream
from chance_pareto.model.samples import draw_samples
from chance_pareto.model.weights import independent, paper_model
from chance_pareto.search import run_key
from chance_pareto.search.settings import Settings, sample_rank

from problems import collaboration_graph, set_function

KEY = bytes(range(32))
ITERATIONS = 200_000


@pytest.mark.parametrize("n", [2, 3, 10, 4158])
def test_each_bit_flips_with_probability_one_in_n(n):
    decisions = list(MutationStream(n, KEY).decisions(ITERATIONS).values())
    assert all(len(set(flips)) == len(flips) for _, flips in decisions)
    most = min(n, 5)
    counts = np.bincount([min(len(flips), most) for _, flips in decisions])
    counts[0] = ITERATIONS - len(decisions)
    law = stats.binom(n, 1 / n)
    expected = [*law.pmf(range(most)), law.sf(most - 1)]
    assert stats.chisquare(counts, ITERATIONS * np.array(expected)).pvalue > 1e-3
    items = np.bincount([item for _, flips in decisions for item in flips], minlength=n)
    assert stats.chisquare(items).pvalue > 1e-3
    assert stats.kstest([draw / 2**64 for draw, _ in decisions], "uniform").pvalue > 1e-3


def test_cells_that_differ_in_anything_share_no_draws():
    function = set_function(collaboration_graph(50))
    other = set_function(collaboration_graph(50, seed=2))
    iid, cell = paper_model("iid", function), Settings(99, 0.1, "gsemo", "sampling", 5, 100, 1)
    changes = [
        {"budget": 98},
        {"alpha": 0.2},
        {"algorithm": "sw-gsemo"},
        {"evaluator": "chernoff"},
        {"samples": 6},
        {"seed": 2},
    ]
    keys = [run_key(function, iid, cell._replace(**change)) for change in [{}, *changes]]
    keys += [run_key(other, iid, cell), run_key(function, paper_model("degree", function), cell)]
    draws = [draw for key in keys for draw, _ in MutationStream(50, key).decisions(1000).values()]
    assert len(set(draws)) == len(draws) > 5000


def test_sixteen_bit_samples_fill_their_grid_evenly():
    weights = independent("uniform", np.full(2000, 5.0), np.full(2000, 2.0))
    table = np.asarray(draw_samples(weights, 1000).table)
    counts = np.bincount(table.astype(int) + 32768)
    assert np.count_nonzero(counts) == 65536
    assert stats.chisquare(counts).pvalue > 1e-3


@pytest.mark.parametrize(
    ("distribution", "law"), [("uniform", stats.uniform(7, 6)), ("normal", stats.norm(10, 3))]
)
def test_wide_samples_follow_each_items_law(distribution, law):
    weights = independent(distribution, np.array([1.0, 10.0]), np.array([0.5, 3.0]))
    table = np.asarray(draw_samples(weights, 20_000).table).reshape(2, -1)
    assert stats.kstest(table[1], law.cdf).pvalue > 1e-3


def test_the_rank_is_exact_for_every_percentage():
    assert [sample_rank(100, k / 100) for k in range(1, 100)] == list(range(1, 100))
    assert sample_rank(250, 0.001) == 1


def test_the_papers_weight_models():
    graph = collaboration_graph(30)
    function = set_function(graph)
    assert set(paper_model("iid", function).arrays["means"]) == {30}
    degree = paper_model("degree", function).arrays
    expected = [(30 + graph.degree[v]) ** 5 / 30**4 for v in range(30)]
    assert degree["means"].tolist() == pytest.approx(expected, rel=1e-13)
    assert set(degree["scales"]) == {30}
