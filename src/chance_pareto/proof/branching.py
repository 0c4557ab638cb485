"""Which way to branch, by how far each way has lowered the bounds so far."""

import math
from typing import Literal

Way = Literal["item", "ball"]

# Shares of a node's gap. A child that gains under the least is no worse for it.
LEAST_GAIN, FAIR_GAIN = 0.005, 0.05
NEWS, FORGETTING = 0.25, 0.02  # how far a score moves to a child's gain, and back to a fair one


class Ways:
    """To bar one site does little where its neighbour will do. A ball is weak where none will."""

    def __init__(self) -> None:
        self._scores: dict[Way, float] = {"item": 0.0, "ball": 0.0}

    def next(self) -> Way:
        self._scores = {way: (1 - FORGETTING) * score for way, score in self._scores.items()}
        return max(self._scores, key=self._scores.__getitem__)

    def note(self, way: Way, gain: float) -> None:
        """Of a child. It counts by its logarithm, since both children must gain."""
        score = math.log(min(max(gain, LEAST_GAIN), 1) / FAIR_GAIN)
        self._scores[way] += NEWS * (score - self._scores[way])
