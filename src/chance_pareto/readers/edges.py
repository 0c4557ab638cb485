"""What every graph format is read into, before it is cleaned and put in order."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Edges:
    """Edge `k` joins `labels[tails[k]]` and `labels[heads[k]]`; loops and repeats may occur."""

    labels: list[Hashable]
    tails: NDArray[np.integer[Any]]
    heads: NDArray[np.integer[Any]]
    origin: str
    notes: list[str]
