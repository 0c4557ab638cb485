"""Which sets are allowed, whatever they cost."""

from collections.abc import Hashable, Iterable, Sequence

from chance_pareto.errors import InputError
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.parts import SetFunction

Labels = Iterable[Hashable] | None


def constrained(
    function: SetFunction,
    max_items: int | None = None,
    include: Labels = None,
    exclude: Labels = None,
) -> SetFunction:
    """A vertex that was dropped with its component may be excluded, but not included."""
    inside = _items(function, "include", include, ())
    outside = _items(function, "exclude", exclude, function.dropped)
    if both := sorted(set(inside) & set(outside)):
        raise InputError(f"{function.labels[both[0]]!r} is both included and excluded")
    if max_items is not None and len(inside) > max_items:
        raise InputError(f"{len(inside):,} items are included, and max_items allows {max_items:,}")
    return function._replace(max_items=max_items, include=inside, exclude=outside)


def _items(
    function: SetFunction, option: str, labels: Labels, others: Sequence[Hashable]
) -> Sequence[int]:
    if labels is None:
        return ()
    numbers = {label: at for at, label in enumerate(function.labels)}
    finder, items = LabelFinder([*others, *numbers]), set()
    for given in (
        labels if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
    ):
        if not isinstance(given, Hashable) or (label := finder.find(given)) is None:
            known = ", ".join(map(repr, function.labels[:3]))
            raise InputError(f"{option}: there is no item {given!r}. Some are {known}")
        if label in numbers:
            items.add(numbers[label])
    return sorted(items) or ()
