"""A class for each objective. model/objectives.py declares them."""

from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import PYTHON_FUNCTION
from chance_pareto.model.registry import code_at
from chance_pareto.problem.objectives.base import Objective

__all__ = ["Objective", "objective_of"]


def objective_of(function: SetFunction) -> Objective:
    kind = PYTHON_FUNCTION if function.function else function.objective
    assert kind, f"no objective is named {function.kind}"
    objective: Objective = code_at(kind.code)(function, kind)
    return objective
