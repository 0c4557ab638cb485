"""Labels: their canonical order, and which label a spelling means."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import cast

import numpy as np
from numpy.typing import NDArray

INTEGER = re.compile(r"[-+]?[0-9]+")
_AS_FLOAT = re.compile(r"[0-9]{1,15}(\.0+|(\.[0-9]+)?[eE]\+[0-9]{2})")


def canonical_order(labels: Sequence[Hashable]) -> list[int]:
    """The positions of the labels, by ascending number if all are integers, otherwise by text.

    >>> canonical_order(["10", "9"]), canonical_order(["10", "9", "x"])
    ([1, 0], [0, 1, 2])
    """
    if set(map(type, labels)) == {int}:
        return sorted(range(len(labels)), key=cast("Sequence[int]", labels).__getitem__)
    texts = [str(label) for label in labels]
    kinds = [type(label).__name__ for label in labels]  # keeps 1 and "1" in a fixed order
    order = sorted(range(len(texts)), key=list(zip(texts, kinds, strict=True)).__getitem__)
    if all(map(INTEGER.fullmatch, texts)):
        order.sort(key=lambda position: Decimal(texts[position]))  # int() refuses long numbers
    return order


def appearance(label: Hashable) -> str:
    """What a label reads as: 1.0 as 1, any space as one, and é as one code point."""
    text = " ".join(unicodedata.normalize("NFC", str(label)).replace("\u200b", "").split())
    if _AS_FLOAT.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    return unicodedata.normalize("NFKC", text) if text.isdecimal() else text


def number_labels(labels: Iterable[Hashable]) -> tuple[list[Hashable], NDArray[np.int64]]:
    """The distinct labels in order of appearance, and the position of each given one in them."""
    seen: dict[Hashable, int] = {}
    positions = np.fromiter((seen.setdefault(label, len(seen)) for label in labels), np.int64)
    return list(seen), positions


def counting(count: int, first: int, as_text: bool = True) -> list[Hashable]:
    """The labels of rows that have none. A file's labels are text."""
    return [str(number) if as_text else number for number in range(first, first + count)]


class RowLabels(list[Hashable]):
    """The labels in a DataFrame's column, with the index that sorting or filtering left it."""

    def __init__(self, labels: Iterable[Hashable], row_numbers: list[int]) -> None:
        super().__init__(labels)
        self.row_numbers = row_numbers


class ItemLabels(RowLabels):
    """Those of a list of items, with the other names that its columns give them."""

    def __init__(
        self, labels: Iterable[Hashable], row_numbers: list[int], aliases: dict[Hashable, Hashable]
    ) -> None:
        super().__init__(labels, row_numbers)
        self.aliases = aliases


class LabelFinder:
    """Finds the label that a key means: by equality, by text, by how it prints, or in any case."""

    def __init__(
        self, labels: Iterable[Hashable], aliases: Mapping[Hashable, Hashable] | None = None
    ) -> None:
        self._equal = {**(aliases or {}), **{label: label for label in labels}}
        self._by_text: dict[str, Hashable | None] = {}

    def find(self, key: Hashable) -> Hashable | None:
        if key in self._equal:
            return self._equal[key]
        if not self._by_text:
            for name, label in self._equal.items():  # a spelling that two share means neither
                for text in {appearance(name), appearance(name).casefold()}:
                    self._by_text[text] = None if text in self._by_text else label
            self._by_text |= {str(name): label for name, label in self._equal.items()}
        spellings = str(key), appearance(key), appearance(key).casefold()
        return next((self._by_text[text] for text in spellings if text in self._by_text), None)
