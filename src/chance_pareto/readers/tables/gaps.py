"""Cells that may say "no route", as routing tools, databases and spreadsheets write it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.tables.amounts import Blame, to_floats
from chance_pareto.readers.tables.headings import NO_NUMBER


def allows_gaps(reading: Reading) -> bool:
    """Whether a problem's numbers may yet turn out to be distances."""
    return reading.kind in (None, "distances") and not reading.metric


def floats_with_gaps(
    cells: NDArray[Any], blame: Blame, origin: Origin, separator: str = ""
) -> Floats:
    """A cell that is masked, or says that it has no number, is NaN."""
    is_masked, cells = np.ma.getmask(cells), np.ma.getdata(cells)
    if cells.dtype.kind in "OUT":
        texts = map(str.lower, map(str.strip, map(str, cells.flat)))
        is_gap = np.fromiter(map(NO_NUMBER.__contains__, texts), bool, cells.size)
        cells = np.where(is_gap.reshape(cells.shape) | is_masked, "nan", cells.astype(object))
    numbers = to_floats(cells, blame, origin, separator)
    return np.where(is_masked, np.nan, numbers) if is_masked.any() else numbers
