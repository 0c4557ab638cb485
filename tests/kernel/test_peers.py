"""POMC, EAMC and GSEMO-3D make the runs of a plain reference, given the same random decisions."""

import itertools
import math
from functools import cache

import numpy as np
import pytest

from chance_pareto.kernel.mutation import MutationStream
from chance_pareto.kernel.pools import ThreeObjectives, TwoOfEachSize
from chance_pareto.model.samples import draw_samples
from chance_pareto.model.weights import independent, paper_model
from chance_pareto.problem import Problem
from chance_pareto.search import run_key, search
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.settings import Settings

import reference
from problems import collaboration_graph, covered_by, random_problem, set_function

PEERS = ["pomc", "eamc", "gsemo-3d"]
POOLS = {"eamc": TwoOfEachSize, "gsemo-3d": ThreeObjectives}


def assert_replays(function, f, weights, settings):
    means, scales, squares = (np.asarray(array) for array in weights.arrays.values())
    samples = draw_samples(weights, settings.samples) if settings.samples else None

    @cache
    def moments(items):
        return math.fsum(means[list(items)]), math.fsum(squares[list(items)]) / 3

    def chebyshev(items):
        mean, variance = moments(items)
        return mean + math.sqrt((1 - settings.alpha) * variance / settings.alpha)

    g = chebyshev
    if samples:
        table = np.asarray(samples.table).reshape(len(means), -1)
        if table.dtype == np.int16:
            table = means[:, None] + scales[0] * (2 * table.astype(int) + 1) / 65536
        g = reference.sampling(table, settings.alpha)
    key, g, f = run_key(function, weights, settings), cache(g), cache(f)
    decisions = MutationStream(len(means), key, with_idle=True).decisions(settings.iterations)
    population, entered = reference.run_peer(
        settings.algorithm, f, g, moments, settings.budget, settings.iterations, decisions
    )

    outcome = search(function, weights, settings, samples)
    archive, best = outcome.archive, max(value for _, value in entered)
    assert archive.other_population == len(population)
    assert archive.point(-1)[0] == f(frozenset(archive.items(-1))) == best
    assert g(frozenset(archive.items(-1))) <= settings.budget
    for iteration, value in outcome.progress:
        assert value == max(value for t, value in entered if t <= iteration)
    records = dict(
        zip(dict(entered), itertools.accumulate(dict(entered).values(), max), strict=True)
    )
    assert all(records[t] == value for t, value in archive.curve())
    assert archive.curve()[-1] == (min(t for t, value in entered if value == best), best)

    if settings.algorithm in POOLS:
        problem = Problem.of(function, weights, settings.budget, settings.alpha)
        pool = POOLS[settings.algorithm](make_archive(problem, settings, samples), key)
        pool.advance(settings.iterations)
        assert list(map(set, pool.members())) == population
    else:
        feasible = [items for items in population if g(items) <= settings.budget]
        assert [set(archive.items(place)) for place in range(len(archive))] == feasible
    return population, g


@pytest.mark.parametrize("evaluator", ["sampling", "chebyshev"])
@pytest.mark.parametrize("model", ["iid", "degree", "unequal"])
@pytest.mark.parametrize("algorithm", PEERS)
def test_on_a_graph(algorithm, model, evaluator):
    graph, random = collaboration_graph(60), np.random.default_rng(1)
    function = set_function(graph)
    if model == "unequal":
        weights = independent("uniform", random.integers(40, 90, 60) / 1, random.uniform(0, 40, 60))
    else:
        weights = paper_model(model, function)
    samples = 50 if evaluator == "sampling" else None
    settings = Settings(12 * 60, 0.1, algorithm, evaluator, samples, 3000, 1)
    population, g = assert_replays(function, covered_by(graph), weights, settings)
    assert (max(map(g, population)) > settings.budget) == (algorithm != "eamc")
    if model == "unequal":
        assert len(population) > len(set(map(len, population)))


@pytest.mark.parametrize("n", [1, 2, 9])
@pytest.mark.parametrize("objective", ["set-coverage", "facility-location", "python"])
@pytest.mark.parametrize("algorithm", PEERS)
def test_with_ties_and_free_items(algorithm, objective, n):
    arguments, f = random_problem(objective, n, seed=n)
    weights = independent("uniform", np.arange(n) % 3 / 1, np.arange(n) % 3 // 2 / 1)
    settings = Settings(5, 0.3, algorithm, "chebyshev", None, 1500, 2)
    assert_replays(set_function(**arguments), f, weights, settings)
