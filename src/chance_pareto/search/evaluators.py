"""The evaluators, and the costs that each can serve."""

from collections.abc import Collection
from typing import NamedTuple

from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.model.registry import Registry
from chance_pareto.problem import Costs

SAMPLING = "sampling"
# What an evaluator may need of the costs, and what to say where they do not offer it.
NEEDS = {
    "variance": "scenarios need the sampling evaluator, not {}",
    "light tails": "the {} evaluator needs uniform or normal costs; use chebyshev or sampling",
    "quantile": "the {} evaluator needs normal costs or one common dispersion; for unequal "
    "dispersions use gaussian-bound, which is their default",
}


class Evaluator(NamedTuple):
    name: str
    title: str  # in tables and figures
    help: str
    takes_samples: bool = False  # drawn or observed; the others need a law
    needs: tuple[str, ...] = ()
    is_sound: bool = False  # a set that it accepts has a risk of at most alpha

    def refusal(self, offers: Collection[str]) -> str | None:
        """Why it cannot serve costs that offer these."""
        lacking = [need for need in self.needs if need not in offers]
        return NEEDS[lacking[0]].format(self.name) if lacking else None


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
            needs=surrogate.needs,
            is_sound=surrogate.is_sound,
        )
        for name, surrogate in SURROGATES.items()
    ),
)
EVALUATORS = tuple(EVALUATOR_REGISTRY)
TIGHTEST_FIRST = ("exact", "gaussian-bound", "chebyshev", SAMPLING)


def default_evaluator(costs: Costs) -> str:
    """The tightest one that is sound for these costs."""
    return next(
        name for name in TIGHTEST_FIRST if not EVALUATOR_REGISTRY[name].refusal(costs.offers)
    )
