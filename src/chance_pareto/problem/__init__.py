"""The one value that the search and the proof are given. A run job loads it without NumPy."""

from chance_pareto.problem.costs import Costs, costs_of
from chance_pareto.problem.objectives import Objective, objective_of
from chance_pareto.problem.problem import Problem

__all__ = ["Costs", "Objective", "Problem", "costs_of", "objective_of"]
