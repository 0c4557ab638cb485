"""Invariants of the final population, for any algorithm, evaluator and objective."""

import math
from array import array
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.samples import draw_samples
from chance_pareto.model.weights import independent, paper_model
from chance_pareto.problem import Problem
from chance_pareto.search import ALGORITHMS, EVALUATORS, search
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.settings import Settings

from problems import collaboration_graph, random_problem, set_function


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(
    objective=st.sampled_from(["graph-coverage", "set-coverage", "facility-location"]),
    n=st.integers(1, 70),
    algorithm=st.sampled_from(ALGORITHMS),
    evaluator=st.sampled_from(EVALUATORS),
    alpha=st.sampled_from([1e-6, 0.05, 0.5, 0.9]),
    budget=st.floats(0, 150),
    seed=st.integers(0, 1000),
)
def test_is_a_feasible_staircase_of_true_values(
    objective, n, algorithm, evaluator, alpha, budget, seed
):
    arguments, f = random_problem(objective, n, seed)
    function = set_function(**arguments)
    weights = independent("uniform", np.random.default_rng(seed).uniform(1, 9, n), np.ones(n))
    samples = draw_samples(weights, 50) if evaluator == "sampling" else None
    chosen = Settings(budget, alpha, algorithm, evaluator, samples and 50, 1000, seed)
    outcome = search(function, weights, chosen, samples)

    points = [outcome.archive.point(place) for place in range(len(outcome.archive))]
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points))
    assert points[0][1] <= 0
    assert points[-1][1] <= budget
    assert all(a[1] <= b[1] for a, b in pairwise(outcome.progress))
    for place, (value, _, size, mean, *_) in enumerate(points):
        items = outcome.archive.items(place)
        assert (value, size) == (f(items), len(items))
        assert mean == math.fsum(weights.arrays["means"][item] for item in items)


def final_sets(function, weights, chosen, **options):
    archive = search(function, weights, chosen, **options).archive
    return [archive.items(place) for place in range(len(archive))]


def test_a_trace_does_not_change_the_run_and_a_seed_does():
    function = set_function(collaboration_graph(300))
    weights = paper_model("degree", function)
    chosen = Settings(9000, 0.1, "asw-gsemo", "chebyshev", None, 20_000, 1)
    plain = final_sets(function, weights, chosen)
    assert final_sets(function, weights, chosen, trace=array("d")) == plain
    assert final_sets(function, weights, chosen._replace(seed=2)) != plain


def test_grows_past_its_first_arrays():
    n = 20_000
    function = set_function({item: [item] for item in range(n)}, "set-coverage")
    weights = independent("uniform", np.ones(n), np.zeros(n))
    archive = make_archive(
        Problem.of(function, weights, n, 0.1), Settings(n, 0.1, "greedy", "exact", None, 0, 1), None
    )
    walker = Walker(archive)
    for item in range(n):
        walker.flip_within(item, n)
    assert [archive.point(place)[:3] for place in range(len(archive))] == [
        (size, size, size) for size in range(n + 1)
    ]


def test_samples_whose_sums_could_overflow_are_drawn_wide():
    n = 270_000  # the positive samples of a scenario add up to about 8192 n > 2^31
    weights = independent("uniform", np.ones(n), np.ones(n))
    assert draw_samples(weights, 2).table.format == "d"
    fewer = independent("uniform", np.ones(n // 2), np.ones(n // 2))
    assert draw_samples(fewer, 2).table.format == "h"


def test_samples_of_other_weights_are_refused():
    function = set_function(collaboration_graph(20))
    samples = draw_samples(paper_model("iid", function), 10)
    chosen = Settings(100, 0.1, "gsemo", "sampling", 10, 10, 1)
    with pytest.raises(ValueError, match="samples of these weights"):
        search(function, paper_model("degree", function), chosen, samples)
