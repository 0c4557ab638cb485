"""The one path from a problem to its solution, for the library, the command and a study's cell."""

from chance_pareto.solver.released import answer, describe
from chance_pareto.solver.running import pose, pose_target, run
from chance_pareto.solver.solution import Solution

__all__ = ["Solution", "answer", "describe", "pose", "pose_target", "run"]
