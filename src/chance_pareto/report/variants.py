"""A cell's `algorithm` also says which variant it is, as in 'mine.py:ea {"flips": 2}'.

So each value of a swept parameter is a method of its own in every table and figure. The CSV files
of runs have the two parts in two columns.
"""

import json
from typing import Any, NamedTuple

from chance_pareto.search.params import Params, as_text

OPENING = ' {"'  # which no algorithm's name may hold


class Variant(NamedTuple):
    algorithm: str
    params: str = ""  # as JSON; with any other option that tells it from a method of the same name

    @classmethod
    def of(cls, algorithm: str, params: Params) -> "Variant":
        return cls(algorithm, as_text(params))

    @classmethod
    def parse(cls, label: str) -> "Variant":
        algorithm, *_ = label.partition(OPENING)
        return cls(algorithm, label[len(algorithm) + 1 :])

    @property
    def label(self) -> str:
        return f"{self.algorithm} {self.params}" if self.params else self.algorithm

    @property
    def values(self) -> dict[str, Any]:
        return dict(json.loads(self.params or "{}"))

    def without(self, name: str) -> "Variant":
        return self.of(self.algorithm, {own: v for own, v in self.values.items() if own != name})
