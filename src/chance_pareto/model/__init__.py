"""What a problem is. These names need no NumPy; the modules that build them do."""

from chance_pareto.model.laws import PAPER_WEIGHTS
from chance_pareto.model.objectives import OBJECTIVES
from chance_pareto.model.parts import Samples, SetFunction, Weights

__all__ = ["OBJECTIVES", "PAPER_WEIGHTS", "Samples", "SetFunction", "Weights"]
