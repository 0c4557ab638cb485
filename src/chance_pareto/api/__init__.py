"""`solve` and `assess`, their `Result`, and how a result is shown and saved."""

from chance_pareto.api.assessing import assess
from chance_pareto.api.result import Interrupted, Result
from chance_pareto.api.solving import solve

__all__ = ["Interrupted", "Result", "assess", "solve"]
