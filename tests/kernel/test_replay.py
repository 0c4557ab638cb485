"""Given the same random decisions, the kernel and the plain reference make the same run."""

from array import array

import networkx as nx
import numpy as np
import pytest

from chance_pareto.kernel.evaluators.sampling import VECTOR_PATHS
from chance_pareto.kernel.mutation import MutationStream
from chance_pareto.model import Samples
from chance_pareto.model.samples import draw_samples
from chance_pareto.model.weights import independent, paper_model
from chance_pareto.search import run_key, search
from chance_pareto.search.settings import Settings

import reference
from problems import collaboration_graph, covered_by, random_problem, set_function

ALGORITHMS = ["gsemo", "sw-gsemo", "asw-gsemo", "frontier-gsemo"]


def plain_evaluator(weights, settings, samples):
    means, d = np.asarray(weights.arrays["means"]), weights.arrays["scales"][0]
    if samples is None:
        return getattr(reference, settings.evaluator)(means, d, settings.alpha)
    table = np.asarray(samples.table).reshape(len(means), -1)
    if table.dtype == np.int16:
        table = means[:, None] + d * (2 * table.astype(int) + 1) / 65536
    return reference.sampling(table, settings.alpha)


def assert_replays(function, f, weights, settings, samples=None, paths=(None,)):
    if settings.samples and samples is None:
        samples = draw_samples(weights, settings.samples)
    stream = MutationStream(len(function.labels), run_key(function, weights, settings))
    population, entered = reference.run(
        settings.algorithm,
        f,
        plain_evaluator(weights, settings, samples),
        settings.budget,
        settings.iterations,
        stream.decisions(settings.iterations),
    )
    for path in paths:
        trace = array("d")
        archive = search(
            function, weights, settings, samples, trace=trace, vector_path=path
        ).archive
        places = range(len(archive))
        assert [set(archive.items(i)) for i in places] == [m[2] for m in population]
        assert [archive.point(i)[0] for i in places] == [m[1] for m in population]
        assert [archive.point(i)[1] for i in places] == pytest.approx(
            [m[0] for m in population], rel=1e-13
        )
        columns = [0, 1, 2] if settings.algorithm == "gsemo" else [0, 1, 2, 7, 8, 9]
        traced = np.array(trace).reshape(-1, 10)[:, columns]
        np.testing.assert_allclose(traced, np.array(entered)[:, : len(columns)], rtol=1e-13)
    return population


@pytest.mark.parametrize("budget", [7 * 60, 60**2], ids=["binding", "loose"])
@pytest.mark.parametrize("model", ["iid", "degree"])
@pytest.mark.parametrize("evaluator", ["sampling", "chebyshev", "chernoff"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_and_evaluator(algorithm, evaluator, model, budget):
    graph = collaboration_graph(60)
    function = set_function(graph)
    samples = 100 if evaluator == "sampling" else None
    settings = Settings(budget, 0.07, algorithm, evaluator, samples, 3000, 1)
    population = assert_replays(function, covered_by(graph), paper_model(model, function), settings)
    assert len(population) > 2
    assert (population[-1][0] > 0.7 * budget) == (budget < 1000)


@pytest.mark.parametrize(
    ("samples", "alpha"),
    [
        *[(1, 0.5), (7, 0.3), (64, 0.1), (250, 0.1), (333, 0.999)],
        *[(1000, 0.001), (1000, 0.02), (1003, 0.02), (1003, 0.1)],
    ],
)
def test_sampling_shortcuts_on_every_vector_path(samples, alpha):
    # Large sets spread their sums beyond the range of the levels; small ones crowd a level.
    graph = nx.cycle_graph(400)
    function = set_function(graph)
    settings = Settings(400 * 130, alpha, "frontier-gsemo", "sampling", samples, 4000, 2)
    weights = paper_model("iid", function)
    population = assert_replays(function, covered_by(graph), weights, settings, paths=VECTOR_PATHS)
    assert len(population[-1][2]) > 80


@pytest.mark.parametrize("alpha", [0.0001, 0.1])
def test_a_population_so_large_that_the_loop_looks_ahead(alpha):
    graph, samples = nx.cycle_graph(400), 8000
    function = set_function(graph)
    settings = Settings(400 * 130, alpha, "frontier-gsemo", "sampling", samples, 2000, 2)
    weights = paper_model("iid", function)
    population = assert_replays(function, covered_by(graph), weights, settings)
    assert len(population) * samples * 4 > 2_000_000  # bytes of their sums


@pytest.mark.parametrize("levels", [(-32768, 32767), (0, 1), (-32768, 0, 0, 0, 32767)])
@pytest.mark.parametrize("alpha", [0.004, 0.2, 0.9])
def test_tied_and_extreme_samples(levels, alpha):
    graph = collaboration_graph(64)
    function = set_function(graph)
    weights = paper_model("iid", function)
    table = np.random.default_rng(0).choice(np.array(levels, dtype=np.int16), 64 * 300)
    samples = Samples(300, weights.fingerprint, table.data)
    settings = Settings(64 * 20, alpha, "gsemo", "sampling", 300, 2500, 3)
    assert_replays(function, covered_by(graph), weights, settings, samples, VECTOR_PATHS)


@pytest.mark.parametrize("seed", range(4))
def test_a_scenario_far_below_the_quantile_never_counts_as_above_it(seed):
    # The third starts far down and then rises, while several flips may take the second down fast.
    random, n = np.random.default_rng(seed), 120
    table = random.choice(np.array([-32768, 32767], dtype=np.int16), (n, 3), p=[0.6, 0.4])
    table[:, 0], table[:, 2] = 32767, random.choice([-32768, 32767], n, p=[0.8, 0.2])
    graph = nx.cycle_graph(n)
    function = set_function(graph)
    weights = independent("uniform", np.full(n, 3.0), np.ones(n))
    samples = Samples(3, weights.fingerprint, table.reshape(-1).data)
    settings = Settings(200, 0.5, "gsemo", "sampling", 3, 6000, seed)
    assert_replays(function, covered_by(graph), weights, settings, samples, VECTOR_PATHS)


@pytest.mark.parametrize("distribution", ["uniform", "normal"])
@pytest.mark.parametrize("alpha", [0.01, 0.3, 0.8])
def test_sampling_with_unequal_scales(distribution, alpha):
    graph = collaboration_graph(40)
    random = np.random.default_rng(5)
    weights = independent(distribution, random.uniform(2, 5, 40), random.uniform(0, 2, 40))
    settings = Settings(25, alpha, "asw-gsemo", "sampling", 90, 2000, 1)
    assert_replays(set_function(graph), covered_by(graph), weights, settings)


@pytest.mark.parametrize("n", [1, 2, 5, 33])
@pytest.mark.parametrize(
    "objective", ["graph-coverage", "set-coverage", "facility-location", "python"]
)
def test_every_objective(objective, n):
    # With few items, an offspring's flips often overlap in what they cover.
    arguments, f = random_problem(objective, n, seed=n)
    function = set_function(**arguments)
    settings = Settings(3 * n * n, 0.2, "gsemo", "sampling", 10, 3000, 1)
    assert_replays(function, f, paper_model("iid", function), settings)


def test_a_window_of_one_unit_meets_members_on_its_edges():
    graph = collaboration_graph(30)
    weights = independent("uniform", np.ones(30), np.zeros(30))
    for algorithm in ALGORITHMS[1:]:
        settings = Settings(12, 0.1, algorithm, "chebyshev", None, 2400, 1)
        assert_replays(set_function(graph), covered_by(graph), weights, settings)
