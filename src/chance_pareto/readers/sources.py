"""The objects that may stand for a file. They are protocols, so naming one imports no library."""

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike


class NetworkxGraph(Protocol):
    def is_directed(self) -> bool: ...


class SparseMatrix(Protocol):
    def tocoo(self) -> object: ...


class Labelled(Protocol):
    """A mapping, a Series or a DataFrame."""

    def items(self) -> Iterable[tuple[Hashable, object]]: ...


class Frame(Protocol):
    """A table of Polars, Arrow or the like, which may be lazy."""

    @property
    def columns(self) -> object: ...


class Geographic(Protocol):
    @property
    def __geo_interface__(self) -> object: ...


class Distribution(Protocol):
    """One of SciPy's."""

    def cdf(self, x: Any, /) -> Any: ...


TableSource: TypeAlias = str | os.PathLike[str] | Labelled | Frame | Geographic | ArrayLike
CostSource: TypeAlias = TableSource | Distribution | Sequence[Distribution | float]
ScenarioSource: TypeAlias = TableSource | Callable[[Any, int], Any]
# The labels are the caller's, of any type.
SetCallback: TypeAlias = Callable[[frozenset[Any]], float]
ProblemSource: TypeAlias = TableSource | NetworkxGraph | SparseMatrix | SetCallback
