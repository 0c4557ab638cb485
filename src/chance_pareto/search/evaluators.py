"""The evaluators, and the weights that each can serve."""

from typing import NamedTuple

from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.model import Weights
from chance_pareto.model.registry import Registry

SAMPLING = "sampling"


class Evaluator(NamedTuple):
    name: str
    title: str  # in tables and figures
    help: str
    takes_samples: bool = False  # drawn or observed; the others need a law
    needs_common_dispersion: bool = False
    is_sound: bool = False  # a set that it accepts has a risk of at most alpha

    def refusal(self, *, observed: bool, unequal_dispersions: bool = False) -> str | None:
        """Why it cannot serve such weights."""
        if observed and not self.takes_samples:
            return f"scenarios need the {SAMPLING} evaluator, not {self.name}"
        if unequal_dispersions and self.needs_common_dispersion:
            return (
                f"the {self.name} evaluator needs normal weights or one common dispersion; "
                "for unequal dispersions use gaussian-bound, which is their default"
            )
        return None

    def refusal_of(self, weights: Weights) -> str | None:
        unequal = weights.distribution == "uniform" and not weights.common_scale
        return self.refusal(observed=weights.are_observed, unequal_dispersions=unequal)


EVALUATOR_REGISTRY = Registry(
    "evaluator",
    Evaluator(
        SAMPLING,
        SAMPLING,
        "The quantile of T sampled or observed sums. It is not sound for drawn samples.",
        takes_samples=True,
    ),
    *(
        Evaluator(
            name,
            vars(surrogate).get("title", name),
            surrogate.__doc__ or "",
            needs_common_dispersion=surrogate.needs_common_dispersion,
            is_sound=surrogate.is_sound,
        )
        for name, surrogate in SURROGATES.items()
    ),
)
EVALUATORS = tuple(EVALUATOR_REGISTRY)
TIGHTEST_FIRST = ("exact", "gaussian-bound", SAMPLING)


def default_evaluator(weights: Weights) -> str:
    """The tightest one that is sound for these weights."""
    return next(name for name in TIGHTEST_FIRST if not EVALUATOR_REGISTRY[name].refusal_of(weights))
