"""Build an objective from a Python function."""

import math
import numbers
import reprlib
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.calls import CallLog
from chance_pareto.model.parts import SetFunction
from chance_pareto.store.hashes import digest

Label = TypeVar("Label", bound=Hashable)


def python_function(
    function: Callable[[frozenset[Label]], float], labels: Sequence[Label]
) -> SetFunction:
    def of_numbers(items: list[int]) -> float:
        value = function(frozenset([labels[item] for item in items]))
        if not _is_finite_number(value):
            raise InputError(
                f"the objective gave {reprlib.repr(value)} for a set of {len(items)} items; "
                "it must give a finite number"
            )
        calls.note(items, float(value))
        return float(value)

    calls = CallLog(labels)
    total = of_numbers(list(range(len(labels))))
    fingerprint = digest("python", len(labels))
    return SetFunction(
        "python", labels, fingerprint, total, False, 0, [], [], {}, of_numbers, calls=calls
    )


def _is_finite_number(value: object) -> bool:
    try:
        return isinstance(value, numbers.Real | np.bool_) and math.isfinite(value)
    except OverflowError:  # a whole number that no float holds
        return False
