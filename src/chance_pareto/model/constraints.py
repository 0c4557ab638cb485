"""Limits, from the user's labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.joining import locked
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.parts import SetFunction

Labels = Iterable[Hashable] | None

MAX_SUGGESTED = 20_000  # labels that are searched for a near spelling


def constrained(
    function: SetFunction,
    max_items: int | None = None,
    include: Labels = None,
    exclude: Labels = None,
) -> SetFunction:
    """A vertex that was dropped with its component may be excluded, but not included."""
    inside = items_named(function, "include", include)
    outside = items_named(function, "exclude", exclude, function.dropped)
    return locked(function._replace(max_items=max_items), inside, outside)


def items_named(
    function: SetFunction, option: str, labels: Labels, others: Sequence[Hashable] = ()
) -> set[int]:
    """A label among the `others` is passed over."""
    if labels is None:
        return set()
    numbers = {label: at for at, label in enumerate(function.labels)}
    finder, items = LabelFinder([*others, *numbers]), set()
    listed = _as_list(labels)
    if _is_mask(labels, listed, function, finder):
        raise InputError(
            f"{option} takes labels, and this looks like a mask of 0 and 1, or of True and False. "
            "It takes no mask: list the labels that the mask picks, each once"
        )
    for given in listed:
        label = finder.find(given) if isinstance(given, Hashable) else None
        if isinstance(given, bool | np.bool_) and not isinstance(label, bool):  # True equals 1
            raise InputError(f"{option} takes labels, and no mask of True and False")
        if label is None:
            close = get_close_matches(str(given), map(str, function.labels[:MAX_SUGGESTED]))
            known = ", ".join(map(repr, close or function.labels[:3]))
            raise InputError(f"{option}: there is no item {given!r}. Some are {known}")
        if label in numbers:
            items.add(numbers[label])
    return items


def _as_list(labels: Any) -> list[Any]:
    """Arrow and xarray wrap each entry in an object of their own."""
    if not isinstance(labels, Iterable) or isinstance(labels, str):
        return [labels]
    return np.asarray(labels).ravel().tolist() if hasattr(labels, "to_pandas") else list(labels)


def _is_mask(labels: object, listed: list[Any], function: SetFunction, finder: LabelFinder) -> bool:
    """A 0 or a 1 for each item, which as labels would repeat or be unknown."""

    def are_bits(entries: Iterable[object]) -> bool:
        return all(isinstance(entry, Real | np.bool_) and entry in (0, 1) for entry in entries)

    if isinstance(labels, Mapping):
        return are_bits(labels.values()) and not all(labels.values())
    n = len(function.labels)
    if len(listed) not in (n, n + len(function.dropped)) or not are_bits(listed):
        return False
    return len(set(listed)) < len(listed) or None in map(finder.find, listed)
