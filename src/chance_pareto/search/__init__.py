"""Every algorithm, behind one interface. A run job imports this, so it needs no NumPy."""

from chance_pareto.search.algorithms import ALGORITHMS
from chance_pareto.search.engine import Outcome
from chance_pareto.search.evaluators import EVALUATORS
from chance_pareto.search.released import (
    item_weights,
    make_evaluator,
    make_objective,
    run_key,
    search,
)
from chance_pareto.search.run import Run, checkpoints
from chance_pareto.search.settings import Settings

__all__ = [
    "ALGORITHMS",
    "EVALUATORS",
    "Outcome",
    "Run",
    "Settings",
    "checkpoints",
    "item_weights",
    "make_evaluator",
    "make_objective",
    "run_key",
    "search",
]
