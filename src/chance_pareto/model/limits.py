"""Which sets are allowed, whatever they cost."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from chance_pareto.model.inequality import Limit

if TYPE_CHECKING:  # it needs NumPy
    from chance_pareto.model.linear import LinearLimits

LINEAR_LIMITS = "model.linear:LinearLimits"


class Limits(NamedTuple):
    max_items: int | None = None
    include: Sequence[int] = ()  # the items that must be in
    exclude: Sequence[int] = ()
    linear: "LinearLimits | None" = None
    start: Sequence[int] | None = None  # an allowed set, where the included items alone are none

    def most_of(self, n_items: int) -> int:
        return n_items if self.max_items is None else min(self.max_items, n_items)

    @property
    def first_set(self) -> Sequence[int]:
        """From which every search sets out."""
        return self.include if self.start is None else self.start

    def linear_ones_allow(self, items: Sequence[int]) -> bool:
        return not self.linear or self.linear.allows(items)

    def allow(self, items: Sequence[int]) -> bool:
        chosen = set(items)
        are_locks_kept = chosen.issuperset(self.include) and chosen.isdisjoint(self.exclude)
        has_room = len(chosen) <= self.most_of(len(chosen))
        return are_locks_kept and has_room and self.linear_ones_allow(items)

    def one_by_one(self, labels: Sequence[Hashable]) -> list[Limit]:
        """Each as a linear limit with a name."""
        each = [*self.linear.given] if self.linear else []
        if (most := self.max_items) is not None:
            each.append(
                Limit(f"max_items {most}", range(len(labels)), [1] * len(labels), high=most)
            )
        each += (
            Limit(f"{labels[item]!r} is included", [item], [1], low=1) for item in self.include
        )
        each += (
            Limit(f"{labels[item]!r} is excluded", [item], [1], high=0) for item in self.exclude
        )
        return each

    def compiled(self) -> tuple[Any, ...]:
        """The last arguments of an `Archive`."""
        arrays = self.linear and self.linear.compiled
        return self.max_items, self.include, self.exclude, arrays, self.start or ()


NO_LIMITS = Limits()
