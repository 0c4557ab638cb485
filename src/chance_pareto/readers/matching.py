"""Line up the rows or columns of a table with the items that they describe."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from chance_pareto.errors import InputError
from chance_pareto.readers.labels import appearance
from chance_pareto.readers.messages import counted, examples, problem, quote


class LabelFinder:
    """Finds the label that a key means: by equality, then by text, then by how it prints."""

    def __init__(self, labels: Sequence[Hashable], dropped: frozenset[Hashable]) -> None:
        self._equal = {label: label for label in (*dropped, *labels)}
        self._by_text = {str(label): label for label in self._equal}
        self._by_appearance = {_text(label): label for label in self._equal}

    def find(self, key: Hashable) -> Hashable | None:
        if key in self._equal:
            return self._equal[key]
        return self._by_text.get(str(key), self._by_appearance.get(_text(key)))


def _text(label: Hashable) -> str:
    if isinstance(label, float) and label.is_integer():
        label = int(label)  # a NumPy table of costs holds its item numbers as floats
    return appearance(str(label))


@dataclass(frozen=True)
class Keys:
    """What names each record of a table, be it a row of costs or a column of observations."""

    name: str
    labels: list[Hashable] | None  # None where records go by position
    count: int
    notes: list[str]
    lines: list[int] | None = None
    from_default_index: bool = False

    def error(self, cause: str, record: int) -> InputError:
        return problem(self.name, cause, self.lines[record] if self.lines else None)


@dataclass(frozen=True)
class Wanted:
    """The labels that each need one record, and the words for them in messages."""

    labels: Sequence[Hashable]
    dropped: frozenset[Hashable]
    given_order: Sequence[Hashable] | None
    noun: str  # "item"
    record: str  # "cost"
    others_allowed: bool = False


def find_records(keys: Keys, wanted: Wanted) -> list[int]:
    """The position of each wanted label's record."""
    labels = _labels_by_position(keys, wanted) if keys.labels is None else keys.labels
    finder = LabelFinder(wanted.labels, wanted.dropped)
    records: dict[Hashable, int] = {}
    unknown: list[int] = []
    for record, key in enumerate(labels):
        label = finder.find(key)
        if label is None:
            unknown.append(record)
        elif (first := records.setdefault(label, record)) != record:
            apart = keys.lines and keys.lines[first] != keys.lines[record]
            where = f" (first on line {keys.lines[first]})" if keys.lines and apart else ""
            raise keys.error(f"the {wanted.noun} {quote(key)} is repeated{where}.", record)

    missing = [label for label in wanted.labels if label not in records]
    lack = f"there is no {wanted.record} for the {wanted.noun} {examples(missing)}"
    strangers = examples([labels[record] for record in unknown])
    if unknown and (missing or not wanted.others_allowed):
        cure = f", and {lack}. Check the spelling" if missing else ". Remove it, or check its label"
        raise keys.error(
            f"there is a {wanted.record} for the unknown {wanted.noun} {strangers}{cure}.",
            unknown[0],
        )
    if missing:
        raise problem(keys.name, f"{lack}.")
    if unknown:
        keys.notes.append(f"ignored the {wanted.record} of {strangers}, which no item covers")
    if left_out := len(wanted.dropped.intersection(records)):
        dropped = counted(left_out, "dropped vertex", "dropped vertices")
        keys.notes.append(f"ignored the {wanted.record}s of {dropped}")
    return [records[label] for label in wanted.labels]


def _labels_by_position(keys: Keys, wanted: Wanted) -> list[Hashable]:
    order = list(wanted.labels if wanted.given_order is None else wanted.given_order)
    if keys.count != len(order):
        order = [label for label in order if label not in wanted.dropped]
    if keys.count != len(order):
        raise problem(
            keys.name,
            f"found {counted(keys.count, wanted.record)} for {counted(len(order), wanted.noun)}.",
        )
    if keys.from_default_index:
        texts, numbers = [_text(label) for label in order], list(map(str, range(len(order))))
        if texts != numbers and set(texts) == set(numbers):
            raise problem(
                keys.name,
                f"the index 0, 1, 2, ... may hold labels or positions, and the {wanted.noun}s are "
                f"in another order ({examples(order)}). For labels, name the index "
                f"{wanted.noun!r} with rename_axis; for positions, pass NumPy arrays.",
            )
    keys.notes.append(f"matched {wanted.record}s to {wanted.noun}s by position")
    return order
