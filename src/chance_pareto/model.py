"""A problem's parts as the search takes them: flat arrays that need no NumPy to load."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from chance_pareto import storage

if TYPE_CHECKING:
    from _typeshed import StrPath

OBJECTIVES = ("graph-coverage", "set-coverage", "facility-location")
PAPER_WEIGHTS = ("iid", "degree")


class SetFunction(NamedTuple):
    """The items and the objective f on their subsets."""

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

    def save(self, path: StrPath) -> None:
        facts = self._asdict()
        del facts["arrays"], facts["function"]
        storage.save(path, "graph", facts, self.arrays)

    @classmethod
    def load(cls, path: StrPath) -> SetFunction:
        facts, arrays = storage.load(path, "graph")
        return cls(**facts, arrays=arrays)


class Weights(NamedTuple):
    """The law of the items' weights.

    `uniform` and `normal` have the arrays means, scales and squares. `observed` has one,
    observations: a row of them for each item, in shuffled order.
    """

    distribution: str
    fingerprint: str
    common_scale: bool
    notes: Sequence[str]
    arrays: dict[str, memoryview]

    def save(self, path: StrPath) -> None:
        facts = self._asdict()
        del facts["arrays"]
        storage.save(path, "instance", facts, self.arrays)

    @classmethod
    def load(cls, path: StrPath) -> Weights:
        facts, arrays = storage.load(path, "instance")
        return cls(**facts, arrays=arrays)


class Samples(NamedTuple):
    """T scenarios, as a row for each item: 16-bit offsets from the mean, or whole weights."""

    scenarios: int
    weights_fingerprint: str
    table: memoryview

    def save(self, path: StrPath) -> None:
        facts = {"scenarios": self.scenarios, "weights_fingerprint": self.weights_fingerprint}
        storage.save(path, "samples", facts, {"table": self.table})

    @classmethod
    def load(cls, path: StrPath) -> Samples:
        facts, arrays = storage.load(path, "samples")
        return cls(**facts, table=arrays["table"])
