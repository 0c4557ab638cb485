"""Influence, against the exact spread of small graphs and a forward simulation of a real one."""

import io
import itertools
import math
import shutil
import signal
import threading
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

from chance_pareto import ALGORITHMS, InputError, solve
from chance_pareto.model import SetFunction, influence
from chance_pareto.model.influence import with_cascades
from chance_pareto.problem import objective_of
from chance_pareto.readers import read_graph

from influence import simulated_spreads
from problems import DATA, collaboration_graph, needs_data, set_function
from workspace import RUNS


def exact_spread(graph, probability, values):
    """The sum over every choice of live arcs."""
    arcs = list(graph.to_directed().edges)
    odds = [
        own or (1 / graph.to_directed().in_degree(v) if probability is None else probability)
        for _, v, own in graph.to_directed().edges(data="probability")
    ]
    worlds = []
    for live in itertools.product([False, True], repeat=len(arcs)):
        world = nx.empty_graph(graph, nx.DiGraph)
        world.add_edges_from(itertools.compress(arcs, live))
        chance = math.prod(p if is_live else 1 - p for p, is_live in zip(odds, live, strict=True))
        worlds.append((chance, {v: {v, *nx.descendants(world, v)} for v in graph}))
    return lambda seeds: sum(
        chance * sum(values[v] for v in set().union(*(reach[seed] for seed in seeds)))
        for chance, reach in worlds
    )


@pytest.mark.parametrize("values", [None, [5, 0, 1, 2.5, 1, 9]])
@pytest.mark.parametrize("probability", [None, 0, 0.3, 1])
@pytest.mark.parametrize("directed", [False, True])
def test_against_the_exact_spread(directed, probability, values):
    graph = nx.empty_graph(6, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from([(0, 1), (1, 2), (2, 0), (3, 2), (4, 3)][: 5 if directed else 4])
    spread = exact_spread(graph, probability, values or [1] * 6)
    options = {"probability": probability, "directed": directed, "values": values}
    result = solve(graph, objective="influence", max_items=2, **options)
    best = max(map(spread, itertools.combinations(graph, 2)))
    assert abs(result.value - spread(result.selection)) <= 4 * result.standard_error + 1e-9
    assert 0.99 * best <= spread(result.selection) <= best <= result.upper_bound <= 1.02 * best
    assert (result.optimal, result.confidence) == (False, 0.999)
    assert "standard error" in str(result)

    ranking = result.ranking
    assert ranking["value"].iloc[-1] == result.front["value"].iloc[-1] == result.value
    assert ranking["gain"].iloc[0] == pytest.approx(spread(ranking["item"][:1]), rel=0.02)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_probability_on_each_arc_against_the_exact_spread(kind):
    graph = kind()
    arcs = [(4, 1, 0.9), (1, 2, 0.05), (2, 0, 0.6), (3, 2, 0.3), (0, 1, 1)]
    graph.add_weighted_edges_from(arcs, "probability")
    spread = exact_spread(graph, None, [1] * 5)
    for seed in graph:
        options = {"directed": graph.is_directed(), "include": [seed], "cascades": 50_000}
        result = solve(graph, objective="influence", max_items=1, **options)
        assert abs(result.value - spread([seed])) <= 4 * result.standard_error


ARCS = "source,target,probability\na,b,0.01\na,c,0.01\na,d,0.01\ne,f,1\n"


def test_the_keyword_stands_for_every_arc_and_a_note_says_so():
    arcs = pd.read_csv(io.StringIO(ARCS))
    options = {"objective": "influence", "directed": True, "max_items": 1, "cascades": 2000}
    assert solve(arcs, **options).selection == ["e"]
    result = solve(arcs, probability=0.5, **options)
    plain = solve(arcs[["source", "target"]], probability=0.5, **options)
    assert (result.selection, result.value) == (["a"], plain.value)
    assert "in place of the arcs' own" in result.notes[-1]


@pytest.fixture
def slow_sets(monkeypatch):
    """A clock by which each set takes 10 ms, with the sizes of the samples that were drawn."""
    drawn, sets = [], influence._Drawing.sets

    def counted(drawing, count):
        drawn.append(count)
        return sets(drawing, count)

    monkeypatch.setattr(influence._Drawing, "sets", counted)
    monkeypatch.setattr(influence, "time", SimpleNamespace(perf_counter=lambda: sum(drawn) / 100))
    return drawn


@pytest.mark.parametrize("cascades", [None, 5000])
@pytest.mark.parametrize("seconds", [3, 60])
def test_the_cascades_fit_in_a_time_limit(slow_sets, seconds, cascades):
    network = set_function(nx.path_graph(50), "influence")
    function = with_cascades(network, 0.5, cascades, seconds)
    assert 0.4 * seconds < sum(slow_sets) / 100 < 0.6 * seconds
    assert slow_sets[-2:] == [function.cascades] * 2
    assert f"left room for {function.cascades:,} cascades" in function.notes[-1]


def test_a_time_limit_that_leaves_room_changes_no_cascade():
    network = set_function(nx.path_graph(50), "influence")
    limited, free = (with_cascades(network, 0.5, 1000, seconds) for seconds in (1e6, None))
    assert (limited.arrays, limited.fresh, limited.notes) == (free.arrays, free.fresh, free.notes)


def test_ctrl_c_is_heard_while_large_samples_are_sorted(monkeypatch):
    network, was_heard = set_function(nx.path_graph(50), "influence"), threading.Event()
    right = with_cascades(network, cascades=99)
    monkeypatch.setattr(influence, "LONG_TO_SORT", 0)
    assert with_cascades(network, cascades=99).arrays == right.arrays

    def coverage(*_):
        assert threading.current_thread() is not threading.main_thread()
        signal.raise_signal(signal.SIGINT)
        was_heard.wait(60)

    monkeypatch.setattr(influence, "coverage", coverage)
    with pytest.raises(KeyboardInterrupt):
        with_cascades(network, cascades=99)
    was_heard.set()


def test_the_sample_flatters_its_answer_and_the_reported_value_does_not():
    """Each of 300 lone vertices reaches itself alone, so any 30 of them have a spread of 30."""
    errors = []
    for cascades in range(600, 640):
        options = {"max_items": 30, "cascades": cascades, "algorithm": "greedy"}
        result = solve(nx.empty_graph(300), objective="influence", **options)
        errors.append((result.value - 30) / result.standard_error)
        assert result.upper_bound > 60
    assert abs(np.mean(errors)) < 1


def test_the_bound_is_the_binomial_limit():
    function = with_cascades(set_function(nx.path_graph(50), "influence"), cascades=1000)
    limit = objective_of(function).true_limit(50 * 0.2) / 50
    assert stats.binom.cdf(200, 1000, limit) == pytest.approx(0.001, rel=0.3)
    assert objective_of(function).true_limit(50) == pytest.approx(50)


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, lambda run: run.evaluate([0, 1, 2])])
def test_every_algorithm_under_uncertain_costs(algorithm):
    options = {"algorithm": algorithm, "cascades": 5000, "iterations": 5000, "exclude": [3]}
    graph = collaboration_graph(60)
    result = solve(graph, "degree", budget="14*n", alpha=0.1, objective="influence", **options)
    assert 3 not in result.selection
    assert result.risk <= 0.1
    assert 0.5 * result.upper_bound < result.value <= result.upper_bound < 60


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"probability": 1.5}, "from 0 to 1"),
        ({"probability": math.nan}, "from 0 to 1"),
        ({"cascades": 1}, "cascades must be a whole number"),
        ({"cascades": 10**8, "probability": 0.6}, "the limit is 200,000,000"),
        ({"objective": "graph-coverage", "probability": 0.1}, "go with the objective influence"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        solve(collaboration_graph(99), max_items=2, **{"objective": "influence"} | options)


@needs_data
def test_fifty_seeds_on_a_real_graph_against_a_forward_simulation():
    path = DATA / "ca-GrQc.txt.gz"
    graph = read_graph(path, largest_component=True)
    adjacency = sparse.csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr))
    result = solve(adjacency, objective="influence", max_items=50, gap=0.02)
    spreads = simulated_spreads(adjacency, result.selection, None, 400)
    assert result.value == pytest.approx(np.mean(spreads), rel=0.02)
    assert result.gap < 0.15


def test_a_study_draws_the_sets_once_and_agrees_with_solve(empty):
    graph = collaboration_graph(40)
    nx.write_edgelist(graph, empty.folder / "graph.txt", data=False)
    entry = {"objective": "influence", "probability": 0.2, "cascades": 3000}
    empty.config["graphs"]["a"] = {"path": "graph.txt", **entry}
    empty.study |= {"weights": ["degree"], "budgets": ["9*n"], "runs": 2}
    empty.study["methods"].append({"algorithm": "hybrid", "evaluator": "exact"})
    assert empty.run("s")["draw_cascades"] == 1
    assert SetFunction.load(*empty.cached("cascades/*.bin")).cascades == 3000
    for run in pd.read_csv(empty.folder / RUNS).itertuples():
        options = {"algorithm": run.algorithm, "evaluator": run.evaluator, "seed": run.seed}
        options |= {"samples": 20, "iterations": 500, "budget": "9*n", "alpha": 0.1}
        result = solve(graph, "degree", **options, **entry)
        assert (run.value, run.standard_error) == pytest.approx(
            (result.value, result.standard_error)
        )
        assert run.value < run.upper_bound <= 1.001 * result.upper_bound

    empty.config["graphs"]["a"]["probability"] = 0.3
    assert empty.run(RUNS) == {"draw_cascades": 1, "prove_bound": 1, "search": 4, "collect_s": 1}
    empty.run("prune_cache")
    assert len(empty.cached("cascades/*.bin")) == 1


def test_a_study_follows_the_arcs_probabilities(empty):
    path = empty.folder / "arcs.csv"
    path.write_text(ARCS)
    entry = {"objective": "influence", "cascades": 3000, "max_items": 1}
    empty.config["graphs"]["a"] = {"path": path.name, **entry, "largest_component": False}
    empty.config["graphs"]["a"]["fingerprint"] = read_graph(path).fingerprint
    empty.study |= {"runs": 1, "budgets": ["99*n"]}
    for text, spread in ((ARCS, 2), (ARCS.replace("0.01", "1"), 4)):
        path.write_text(text)
        empty.run(RUNS)
        assert pd.read_csv(empty.folder / RUNS)["value"].tolist() == [pytest.approx(spread, 0.1)]


def test_a_url_cannot_change_its_probabilities(empty):
    served = empty.folder.parent / "served.csv"
    served.write_text(ARCS)
    empty.config["graphs"]["a"] = {"url": served.as_uri(), "objective": "influence", "cascades": 99}
    empty.run(RUNS)
    served.write_text(ARCS.replace("0.01", "0.5"))
    for folder in ("downloads", "graphs", "cascades"):
        shutil.rmtree(empty.folder / "results/cache" / folder)
    empty.study["runs"] = 4
    assert "has other probabilities than its URL gave before" in empty.fail(RUNS)


def test_urls_with_one_fingerprint_keep_their_own_probabilities(empty):
    entry = {"objective": "influence", "cascades": 3000, "largest_component": False}
    empty.study |= {"runs": 1, "budgets": ["2*n"]}
    for text, spread in ((ARCS, 2), (ARCS.replace("0.01", "1"), 4)):
        (served := empty.folder.parent / f"served-{spread}.csv").write_text(text)
        source = {"url": served.as_uri(), "fingerprint": read_graph(served).fingerprint}
        empty.config["graphs"]["a"] = source | entry
        empty.run(RUNS)
        assert pd.read_csv(empty.folder / RUNS)["value"].tolist() == [pytest.approx(spread, 0.1)]
