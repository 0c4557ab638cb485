"""Recognise pandas and NumPy containers, without importing pandas."""

import sys
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from chance_pareto.readers.messages import problem

if TYPE_CHECKING:
    import pandas as pd


def is_frame(source: object) -> "TypeGuard[pd.DataFrame]":
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has imported it
    return pandas is not None and isinstance(source, pandas.DataFrame)


def is_series(source: object) -> "TypeGuard[pd.Series[Any]]":
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, pandas.Series)


def is_default_index(index: "pd.Index[Any]") -> bool:
    """Whether an index is only the 0, 1, 2, ... that pandas supplies when given no labels."""
    return index.name is None and index.tolist() == list(range(len(index)))


def as_array(name: str, source: object, dimensions: int, expected: str) -> NDArray[Any]:
    """The source as an array of so many dimensions; otherwise say what was `expected`."""
    try:
        array = source if np.ma.isMaskedArray(source) else np.asarray(source)
    except (TypeError, ValueError) as error:
        raise problem(name, f"expected {expected}, with rows of equal length.") from error
    assert isinstance(array, np.ndarray)
    if array.ndim != dimensions:
        found = f"an array of shape {array.shape}" if array.ndim else type(source).__name__
        raise problem(name, f"expected {expected}, not {found}.")
    return array


def as_labels(name: str, column: Any) -> list[Hashable]:
    """A column of labels as plain Python objects."""
    try:
        labels: list[Hashable] = column.tolist() if hasattr(column, "tolist") else list(column)
        set(labels)
    except TypeError as error:
        raise problem(name, f"expected a sequence of hashable labels ({error}).") from error
    pandas = sys.modules.get("pandas")
    for position, label in enumerate(labels):
        is_gap = label is None or (pandas is not None and label is pandas.NA)
        if is_gap or (isinstance(label, float) and np.isnan(label)):
            raise problem(name, f"the label at position {position} is missing.")
    return labels
