"""A user's algorithm cannot change the problem."""

from functools import partial

import networkx as nx
import pytest

from chance_pareto import InputError, solve

run_on_path = partial(solve, nx.path_graph(9), "iid", budget="4*n", alpha=0.1, iterations=20)
NAMES = ["budget", "alpha", "n", "labels", "means", "variances", "evaluations_left"]


@pytest.mark.parametrize("name", NAMES)
def test_the_problem_cannot_be_set_or_deleted(name):
    for algorithm in (lambda run: setattr(run, name, 1), lambda run: delattr(run, name)):
        with pytest.raises(InputError, match=rf"cannot change run\.{name}:"):
            run_on_path(algorithm=algorithm)


@pytest.mark.parametrize("name", ["means", "variances"])
@pytest.mark.parametrize("evaluations_after", [0, 100])
def test_writing_into_the_costs_gets_a_warning(name, evaluations_after):
    def algorithm(run):
        run.evaluate([1])
        getattr(run, name)[0] = 0
        for _ in range(evaluations_after):
            run.evaluate([0])

    with pytest.warns(UserWarning, match=rf"wrote into run\.{name}"):
        run_on_path(algorithm=algorithm)


def test_an_algorithm_keeps_its_own_attributes():
    def algorithm(run):
        run.best, run.random = [0], None
        run.best = [1, 4]
        assert not memoryview(run.means).readonly  # as Cython's double[:] demands
        run.evaluate(run.best)
        del run.best

    assert run_on_path(algorithm=algorithm).selection == [1, 4]
