import math

import pytest

from chance_pareto.proof import prover
from chance_pareto.search import hybrid


@pytest.fixture(params=["branching", "solver"])
def unaided(request, monkeypatch):
    """The proof alone, by one route, from the included items."""
    monkeypatch.setattr(hybrid, "run_greedy", lambda *_: None)
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr(prover, "FEW_IN_A_NODE", 1)
    monkeypatch.setattr(prover, "ROUNDING_GAP", 0)
    entries = math.inf if request.param == "solver" else -1
    monkeypatch.setattr(prover, "_entries_for_the_solver", lambda *_: entries)
    monkeypatch.setattr(hybrid.LocalSearch, "fill", lambda _: None)
