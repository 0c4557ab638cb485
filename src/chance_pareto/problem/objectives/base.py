"""All that the search, the proof and a result ask of an objective.

The search and the proof work in *scores*: values on a grid that makes every sum exact.
docs/numbers.md says how they lead back to the user's own numbers.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from chance_pareto.audit.figures import check_score
from chance_pareto.audit.objective import ObjectiveAudit
from chance_pareto.errors import InputError
from chance_pareto.kernel import objective as kernel
from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import SetFunction
from chance_pareto.model.limits import NO_LIMITS, Limits
from chance_pareto.model.objectives import ObjectiveKind
from chance_pareto.model.parts import FEW_ULPS
from chance_pareto.model.registry import code_at
from chance_pareto.problem.objectives.claims import Figures, Gains, Standing, Verdict

if TYPE_CHECKING:
    from chance_pareto.kernel.bounds.duals import Dual
    from chance_pareto.kernel.local.specialist import Specialist

OfItems = Callable[[list[int]], float]

MOST_ROUNDING = 1e-7  # of a value or a total distance that is called optimal


class Objective:
    """This serves any compiled objective. A subclass changes what is special to its own."""

    figure_name = "value"  # what is shown of a set
    is_slow = False  # so each value that is asked for counts
    is_slow_to_rank = False  # since the first items of an order each serve most elements
    has_levels = False  # of worth, so that an element is not only served or unserved
    cost_of_copy = 1  # of a set, in moves
    usual_work = 1e9  # of a search of default length, in entries that it visits
    usual_iterations: int | None = None  # where that is the same for every algorithm

    def __init__(self, stored: SetFunction, kind: ObjectiveKind) -> None:
        self.stored, self.kind = stored, kind
        self.name, self.notes, self.fingerprint = stored.kind, stored.notes, stored.fingerprint
        self.labels: Sequence[Hashable] = stored.labels
        self.n_items, self.n_elements = len(stored.labels), stored.n_elements
        self.total = stored.total  # the score of all items
        self.is_integral = stored.integral

    # For the search.

    def compiled(self) -> kernel.Objective:
        kind: type[kernel.Objective] = code_at(self.kind.compiled)
        return kind(self.n_elements, **self.stored.arrays)

    def archive(
        self, limits: Limits = NO_LIMITS, costs: memoryview | None = None, budget: float = 0
    ) -> Archive:
        """Of the limits' first set, under fixed costs or none."""
        zeros = memoryview(array("d", [0]) * self.n_items)
        weights = ItemWeights(zeros if costs is None else costs, zeros, zeros, True)
        archive = Archive(
            self.compiled(), SURROGATES["exact"](weights, 0.5), budget, *limits.compiled()
        )
        archive.keep_thin()
        return archive

    def walker(
        self, limits: Limits = NO_LIMITS, costs: memoryview | None = None, budget: float = 0
    ) -> Walker:
        """A set to change item by item."""
        return Walker(self.archive(limits, costs, budget))

    def specialist(self, walker: Walker, key: bytes, costs: Iterable[float]) -> Specialist | None:
        if not self.kind.specialist:
            return None
        make: Callable[..., Specialist] = code_at(self.kind.specialist)
        return make(walker, key, array("d", costs), self.n_elements, **self.stored.arrays)

    @property
    def entries_an_item(self) -> float:
        return len(self.stored.arrays.get("elements", ())) / self.n_items

    def cost_of_move(self, size: int) -> int:
        """In plain moves. Where elements rescan, each looks far down its list in a small set."""
        return 3 + self.n_items // size**2 if self.kind.rescans else 1

    def timed_by(self, timer: Callable[[OfItems], OfItems]) -> Objective:
        """With each slow call made through the timer."""
        return self

    # For the proof.

    @property
    def counts_elements(self) -> bool:
        """Whether a set's score is the number of the elements in its items' rows."""
        return False

    @property
    def has_dual(self) -> bool:
        return self.kind.dual is not None

    @property
    def losses(self) -> memoryview | None:
        """What each item takes off the value when it is chosen, where any does."""
        return None

    def dual(self) -> Dual:
        assert self.kind.dual
        dual: Dual = code_at(self.kind.dual)(self.n_elements, **self.stored.arrays)
        return dual

    def scorer(self) -> OfItems:
        """A function that gives any set's score. It is not for two threads at once."""
        walker = self.walker()

        def score(items: list[int]) -> float:
            walker.jump(items)
            return walker.value

        return score

    def tie(self, score: float) -> float:
        """How far above this score a bound may be, and still be met by it."""
        return 0.0

    # From scores to the user's numbers.

    @property
    def is_capped(self) -> bool:
        """Whether huge numbers were cut down, so that a gain of 0 may not be one."""
        return self.stored.cap is not None

    @property
    def is_scaled_down(self) -> bool:
        """Whether a score is then less than the value that it stands for."""
        return bool(self.stored.offset)

    def value_at(self, score: float) -> float:
        """Of a set with this score; or, where that is capped, a figure below its value."""
        has_offset = self.is_scaled_down and not self.stored.is_capped_at(score)
        return score + self.stored.offset if has_offset else score

    def figure_at(self, score: float) -> float:
        return self.value_at(score)

    def value_limit(self, bound: float) -> float:
        """From a bound on the score."""
        if self.is_scaled_down:
            return (bound + self.stored.error + self.stored.offset) * (1 + FEW_ULPS)
        return int(bound) if self.is_integral else bound + self.stored.error

    def true_limit(self, limit: float) -> float:
        """From a limit on the value that was searched, where that is only a sample's."""
        return limit

    def gap(self, score: float, bound: float) -> float:
        scale = self._gap_scale(score, bound) + self.stored.offset
        return (bound - score) / scale if scale > 0 else float(bound > score)

    def _gap_scale(self, score: float, bound: float) -> float:
        return abs(bound)

    # For a target.

    def best_of(self, items: Sequence[int]) -> list[int]:
        """The part of these items that is worth most."""
        losses = self.losses
        return [item for item in items if not (losses and losses[item])]

    @property
    def as_reported(self) -> Objective:
        """Whose scores are the values that are stated."""
        return self

    def score_to_reach(self, value: float) -> float:
        """No set of this value has a lower one, as the search sees it."""
        least = value - self.stored.error - self.tie(value)
        return float(math.ceil(least)) if self.is_integral else least - FEW_ULPS * abs(value)

    def score_to_rule_out(self, value: float) -> float:
        """The same, of a set that truly has this value, where the search sees only a sample."""
        return self.score_to_reach(value)

    def value_of_distance(self, distance: float) -> float:
        raise InputError("a target on the distance goes with facility-location on distances")

    def remarks_on_target(self, value: float) -> list[str]:
        """For one that was given as a plain number. It refuses one that may mean something else."""
        return []

    # For an answer.

    def audit(self) -> ObjectiveAudit | None:
        """Plain code that works a set's value out again, for the last check."""
        return None

    def figures(self, items: Sequence[int], score: float) -> Figures:
        """It refuses a score that the user's own numbers do not bear out."""
        audit = self.audit()
        value, seeming = audit.worth(items).figure if audit else score, score + self.stored.offset
        check_score(self.stored, score, "value", value, seeming, flattery=seeming - value)
        return Figures(round(value) if self.is_integral and not self.is_scaled_down else value)

    def verdict(self, standing: Standing, noise: float = 0) -> Verdict:
        """`noise` is how far a score may pass a true bound."""
        _, score, figures, is_feasible, bound, to_reach, _ = standing
        is_beyond = is_feasible and score > to_reach + noise
        is_best = is_feasible and not is_beyond and score >= to_reach - self.tie(score)
        doubt = self._doubt_of_rounding(standing) if is_best and self.stored.rounding else None
        if is_best and not (doubt or figures.unserved or self.stored.is_capped_at(score)):
            return Verdict(figures.value, True, None, figures.total_distance, is_best_score=True)
        bound = self.total if is_beyond else bound
        least = self._distance_bound(standing, bound)
        return Verdict(self.value_limit(bound), False, doubt, least, is_best)

    def _distance_bound(self, standing: Standing, bound: float) -> float | None:
        return None

    def _doubt_of_rounding(self, standing: Standing) -> str | None:
        """The score is the best. Is the value?"""
        figures, error = standing.figures, 2 * self.stored.error
        figure = figures.value if figures.total_distance is None else figures.total_distance
        start = "The numbers span too many digits for a proof:"
        audit = self.audit()
        if audit and (unseen := audit.unseen_gain(standing.items, standing.excluded)):
            label = self.labels[unseen.item]
            return f"{start} a gain of {unseen.gain:.3g} by {label!r} is lost in rounding."
        if figure and error > MOST_ROUNDING * abs(figure):
            return f"{start} rounding may hide a difference of {error:.3g}."
        return None

    @property
    def calls(self) -> int | None:
        """So far, where they are counted."""
        return None

    def true_values(self, sets: Sequence[Sequence[int]], scores: list[float]) -> list[float]:
        if self.is_scaled_down and (audit := self.audit()):
            return [audit.worth(items).figure for items in sets]
        return scores

    def true_gains(self, gains: Gains) -> Gains:
        """From those in scores."""
        if self.is_scaled_down and (audit := self.audit()):
            order = [item for item, _ in gains]
            return [(item, step.gain) for item, step in zip(order, audit.along(order), strict=True)]
        return gains

    def distances_along(self, order: Sequence[int]) -> list[float] | None:
        """The total distance after each item, where there is one."""
        return None
