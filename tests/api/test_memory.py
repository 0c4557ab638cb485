"""A call leaves nothing to the collector of cycles, which may not come before memory runs out."""

import gc
import threading

import numpy as np
import pytest

from chance_pareto import assess, solve
from chance_pareto.model import SetFunction, Weights
from chance_pareto.search.monitor import Monitor

from problems import random_problem

N = 40
MEANS = np.linspace(1, 2, N)
NORMAL = {"weights": {"mean": MEANS, "std": MEANS / 5}, "alpha": 0.1}
SKEWED = {"weights": {"low": MEANS / 2, "likely": MEANS, "high": 3 * MEANS}, "alpha": 0.1}
ROWS = {"scenarios": np.random.default_rng(1).uniform(1, 2, (300, N)), "alpha": 0.1}
QUESTIONS = {
    "a count": {"max_items": 6},
    "normal": NORMAL | {"budget": 9},
    "correlated": NORMAL | {"budget": 9, "correlation": 0.3},
    "skewed": SKEWED | {"budget": 12},
    "rows": ROWS | {"budget": 9},
    "a target": NORMAL | {"target": "60%"},
    "a target within limits": SKEWED | {"target": "40%", "limits": "count <= 9"},
    "the paper's": NORMAL | {"budget": 9, "algorithm": "asw-gsemo"},
}


def left_behind(call):
    threads = set(threading.enumerate())
    gc.freeze()  # so that only new objects are listed
    gc.disable()
    try:
        call()
        for thread in set(threading.enumerate()) - threads:
            if not thread.daemon:  # the prover's, which may end a little later
                thread.join()
        return sum(isinstance(one, SetFunction | Weights | Monitor) for one in gc.get_objects())
    finally:
        gc.enable()
        gc.unfreeze()


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize(
    ("objective", "time_limit"),
    [("set-coverage", None), ("facility-location", 1), ("python", 1)],
)
def test_solving(objective, time_limit, question):
    given = random_problem(objective, N, 1)[0] | QUESTIONS[question]
    assert not left_behind(lambda: solve(**given, time_limit=time_limit, iterations=2000))


def test_assessing():
    given = random_problem("set-coverage", N, 1)[0] | QUESTIONS["skewed"]
    assert not left_behind(lambda: assess(**given, selection=[1, 2, 3]))
