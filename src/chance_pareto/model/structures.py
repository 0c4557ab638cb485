"""What objectives are built from: labelled structures, in a canonical order."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import Points


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph without loops or repeats, as CSR with sorted rows: symmetric, unless directed."""

    labels: list[Hashable]  # in canonical order
    indptr: NDArray[np.int32]
    indices: NDArray[np.int32]
    dropped: frozenset[Hashable]  # outside the largest component, if only that was kept
    notes: tuple[str, ...]
    given_order: list[Hashable]  # as the caller's container had them, dropped ones included
    probabilities: Floats | None = None  # of each arc in `indices`, if asked for and given

    @property
    def fingerprint(self) -> str:
        """SHA-256 of the structure alone, the same whatever format the graph came in."""
        digest = hashlib.sha256(self.indptr.astype("<i4").tobytes())
        digest.update(self.indices.astype("<i4").tobytes())
        return digest.hexdigest()


@dataclass(frozen=True, eq=False)
class Incidence:
    """Items by elements, both in canonical order, with sorted rows and no stored zeros."""

    labels: list[Hashable]
    elements: list[Hashable]
    matrix: csr_array
    notes: tuple[str, ...]
    given_order: list[Hashable]  # the items as the caller's container had them
    given_elements: list[Hashable]  # the elements likewise, where they were a matrix's columns
    ceiling: float | None = None  # where the entries are this less a distance
    points: Points | None = None  # where items and elements are points
    worth: str = ""  # a column of the input that looks like the elements' values
    # As the user gave them, with sorted rows. A 0 is stored, and a pair with no route is not.
    distances: csr_array | None = None
    values: Floats | None = None  # of the elements, where the input itself has them
    listing: tuple[Any, list[int]] | None = None  # a table of the items, and each one's row in it
