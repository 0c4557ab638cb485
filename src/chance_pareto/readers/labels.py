"""The canonical order of labels, which makes a result independent of how its input was sorted."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

INTEGER = re.compile(r"[-+]?[0-9]+")


def canonical_order(labels: Sequence[Hashable]) -> list[int]:
    """The positions of the labels, by ascending number if all are integers, otherwise by text.

    >>> canonical_order(["10", "9"]), canonical_order(["10", "9", "x"])
    ([1, 0], [0, 1, 2])
    """
    texts = [str(label) for label in labels]
    kinds = [type(label).__name__ for label in labels]  # keeps 1 and "1" in a fixed order
    order = sorted(range(len(texts)), key=list(zip(texts, kinds, strict=True)).__getitem__)
    if all(map(INTEGER.fullmatch, texts)):
        order.sort(key=lambda position: Decimal(texts[position]))  # int() refuses long numbers
    return order


def appearance(label: str) -> str:
    """A label without what the eye misses: kinds of space, and é as one code point or two."""
    return " ".join(unicodedata.normalize("NFC", label).replace("\u200b", "").split())


def number_labels(labels: Iterable[Hashable]) -> tuple[list[Hashable], NDArray[np.int64]]:
    """The distinct labels in order of appearance, and the position of each given one in them."""
    seen: dict[Hashable, int] = {}
    positions = np.fromiter((seen.setdefault(label, len(seen)) for label in labels), np.int64)
    return list(seen), positions


def counting_labels(count: int) -> list[Hashable]:
    """The labels of a file that numbers its rows instead of naming them: "1", "2", and so on."""
    return [str(number) for number in range(1, count + 1)]
