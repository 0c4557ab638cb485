"""A problem's parts as they are read and stored: flat arrays that need no NumPy to load.

Their fields are those of the files. problem/ makes a class of each, which is what the search sees.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from chance_pareto.model.inequality import Limit
from chance_pareto.model.laws import LAW_REGISTRY, Law
from chance_pareto.model.limits import LINEAR_LIMITS, Limits
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY, ObjectiveKind
from chance_pareto.model.registry import code_at
from chance_pareto.model.totals import total
from chance_pareto.store.binary import Storable

if TYPE_CHECKING:
    from chance_pareto.model.calls import CallLog


FEW_ULPS = 2**-50


class Places(NamedTuple):
    """Where the items are, for a map. A study keeps none."""

    coordinates: list[list[float]]
    metric: str
    values: list[float] | None
    radius: float | None
    demand: list[list[float]] | None = None  # the places that have the values, if not the items


class _SetFunction(NamedTuple):
    kind: str  # one of OBJECTIVES, or python
    labels: Sequence[Hashable]
    fingerprint: str  # of f, whatever its source and layout
    total: float  # f of all items
    integral: bool  # f takes whole values alone
    n_elements: int
    notes: Sequence[str]  # what was read and dropped
    dropped: Sequence[Hashable]  # labels of the input that are no items
    arrays: dict[str, memoryview]
    function: Callable[[list[int]], float] | None = None
    ceiling: float | None = None  # where f is this less a total distance
    max_items: int | None = None
    include: Sequence[int] = ()  # the items that must be in
    exclude: Sequence[int] = ()
    places: Places | None = None
    cascades: int | None = None  # where f is the mean over a sample of so many
    fresh: dict[str, memoryview] | None = None  # the arrays of a second sample, for reporting
    # The arrays are on a grid, and the search's score is f on them. These lead back from it.
    given: dict[str, memoryview] | None = None  # the user's own numbers, where they differ
    rounding: float = 0.0  # the most that the grid has moved an element's worth
    is_coarse: bool = False  # a finer grid is worth looking for, once the budget is known
    element_labels: Sequence[str] = ()  # then kept, to name an entry by
    cap: float | None = None  # on an element's loss, as model/regrets.py has it
    offset: float = 0.0  # what was taken off every value, or total distance, to make room
    calls: "CallLog | None" = None  # of a Python function
    linear: Sequence[Limit] = ()
    rules: Sequence[str] = ()  # the limits that were written, which the costs' table may yet fill
    source: dict[str, Any] | None = None  # in the place of `function`, in a study's file


class SetFunction(_SetFunction, Storable, kind="graph"):
    """The items, the objective f on their subsets, and which subsets are allowed at any cost."""

    @property
    def objective(self) -> ObjectiveKind | None:
        """Its declaration; a Python function has none."""
        declared = OBJECTIVE_REGISTRY.get(self.kind)
        if declared and "sites" in self.arrays:
            return declared.on_a_tree()
        return declared.with_quota() if declared and self.has_quota else declared

    @property
    def has_quota(self) -> bool:
        return "quotas" in (self.given or ())

    @property
    def limits(self) -> Limits:
        linear = code_at(LINEAR_LIMITS)(self.linear, len(self.labels)) if self.linear else None
        return Limits(self.max_items, self.include, self.exclude, linear)

    def within(self, limits: Limits) -> "SetFunction":
        most, include, exclude, linear, _ = limits
        given = linear.given if linear else ()
        return self._replace(max_items=most, include=include, exclude=exclude, linear=given)

    def own(self, name: str) -> memoryview:
        """The user's own numbers."""
        return (self.given or self.arrays)[name]

    @property
    def error(self) -> float:
        """The most that a set's score is off: by the grid, and by the products before it."""
        return self.rounding * (self.n_elements + 2)

    def is_capped_at(self, score: float) -> bool:
        """Whether a set of this score may be worse than it seems."""
        return self.cap is not None and self.total - score >= self.cap - self.error

    def distance_at(self, value: float) -> float:
        """No set of this score has a smaller total distance."""
        assert self.ceiling is not None
        least = max(self.ceiling - value - self.error, 0.0) + self.offset
        return least * (1 - FEW_ULPS) if self.rounding or least > 2**53 else least


class _Weights(NamedTuple):
    distribution: str
    fingerprint: str
    common_scale: bool
    notes: Sequence[str]
    arrays: dict[str, memoryview]
    given: dict[str, memoryview] | None = None  # the user's own numbers, where they differ
    is_coarse: bool = False  # a finer grid is worth looking for, once the budget is known
    laws: Sequence[Any] = ()  # where the items have their own, as model/marginals.py has them
    parameters: dict[str, memoryview] | None = None  # of those laws; a matrix of `correlations`
    correlation: float | None = None  # of every pair
    simulator: Callable[..., Any] | None = None  # gives a checked table, with a row for each item
    simulator_source: dict[str, Any] | None = None  # in its place, in a study's file
    # What the other columns of their table say of the items, as model/joining.py adds it:
    include: Sequence[int] = ()
    exclude: Sequence[int] = ()
    linear: Sequence[Limit] = ()


class Weights(_Weights, Storable, kind="instance"):
    """The items' costs.

    A law has the arrays means, scales and squares. Scenarios have one, observations: a row of
    them for each item, in shuffled order. A simulator has a few, as a first sight of its costs.
    """

    @property
    def law(self) -> Law:
        return LAW_REGISTRY[self.distribution]

    @property
    def code(self) -> str:
        """Of its class of `Costs`."""
        is_correlated = self.correlation or "correlations" in (self.parameters or ())
        return self.law.correlated if is_correlated else self.law.code

    def own(self, name: str) -> memoryview:
        """The user's own numbers."""
        return (self.given or self.arrays)[name]

    @property
    def are_observed(self) -> bool:
        return "observations" in self.arrays

    @property
    def are_certain(self) -> bool:
        return self.common_scale and not self.arrays["scales"][0]

    def expected(self, n_items: int) -> list[float]:
        table = self.own("observations" if self.are_observed else "means")
        if (rows := len(table) // n_items) == 1:
            return list(table)
        return [total(table[start : start + rows]) / rows for start in range(0, len(table), rows)]


class _Samples(NamedTuple):
    scenarios: int
    weights_fingerprint: str
    table: memoryview


class Samples(_Samples, Storable, kind="samples"):
    """T scenarios, as a row for each item: 16-bit offsets from the mean, or whole weights."""
