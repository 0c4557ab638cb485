"""Numbers, from text as people type it or from objects in memory."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.cells import NoNumber
from chance_pareto.readers.tables.headings import NO_NUMBER

# Makes the error for the number at a flat position, from what is wrong with it.
Blame = Callable[[int, str], InputError]

_CURRENCY = re.compile(r"[$€£¥]")
_FULL_WIDTH = {chr(ord(sign) + 0xFEE0): sign for sign in "0123456789.+-"}  # as typed in East Asia
_PLAIN = str.maketrans(dict.fromkeys(" \u00a0\u202f\u2019", "'") | {"\u2212": "-"} | _FULL_WIDTH)
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.I)


def _spelling(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{grouping}'][0-9]{{3}})+|[0-9]+)"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)([eE][-+]?[0-9]+)?"
    )


_WITH_POINT, _WITH_COMMA = _spelling(".", ","), _spelling(",", ".")


def is_number(field: str) -> bool:
    """Whether a field is a number under either decimal mark."""
    bare = _bare(field)
    return any(pattern.fullmatch(bare) for pattern in (_WITH_POINT, _WITH_COMMA, _NOT_FINITE))


def to_floats(cells: NDArray[Any], blame: Blame, origin: Origin, separator: str = "") -> Floats:
    """One decimal mark holds for all cells. Dates, complex numbers and gaps are refused."""
    if np.ma.is_masked(cells):
        raise blame(int(np.ma.getmaskarray(cells).argmax()), "is masked")
    if cells.dtype.kind in "biuf":
        return np.asarray(cells, dtype=np.float64)
    if cells.size and cells.dtype.kind not in "OUST":
        raise blame(0, f"is of type {cells.dtype}, not a real number")
    given = cells.ravel().tolist()
    if any(issubclass(kind, NoNumber) for kind in set(map(type, given))):
        at = next(at for at, cell in enumerate(given) if isinstance(cell, NoNumber))
        raise blame(at, given[at].fault)
    fields = [str(int(cell) if isinstance(cell, bool) else cell) for cell in given]
    if separator != ";" and "_" not in "".join(fields):  # float() reads 1_0 as ten
        with suppress(ValueError):
            return np.fromiter(map(float, fields), np.float64).reshape(cells.shape)
    signs = {found[0]: at for at, text in enumerate(fields) if (found := _CURRENCY.search(text))}
    if len(signs) > 1:
        first, second, *_ = signs
        raise blame(signs[second], f"is in {second}, while others are in {first}")
    bare = [_bare(field) for field in fields]
    marks = str.maketrans("", "", ",'")
    if _has_decimal_comma(fields, bare, blame, separator):
        origin.note(f"read commas in {origin.name} as decimal marks")
        marks = str.maketrans(",", ".", ".'")
    return np.reshape([float(field.translate(marks)) for field in bare], cells.shape)


def allows_gaps(reading: Reading) -> bool:
    """Whether a problem's numbers may yet turn out to be distances."""
    return reading.kind in (None, "distances") and not reading.metric


def floats_with_gaps(
    cells: NDArray[Any], blame: Blame, origin: Origin, separator: str = ""
) -> Floats:
    """A cell that is masked, or says "no route" as routing tools and databases do, is NaN."""
    is_masked, cells = np.ma.getmask(cells), np.ma.getdata(cells)
    if cells.dtype.kind in "OUT":
        texts = map(str.lower, map(str.strip, map(str, cells.flat)))
        is_gap = np.fromiter(map(NO_NUMBER.__contains__, texts), bool, cells.size)
        cells = np.where(is_gap.reshape(cells.shape) | is_masked, "nan", cells.astype(object))
    numbers = to_floats(cells, blame, origin, separator)
    return np.where(is_masked, np.nan, numbers) if is_masked.any() else numbers


def checked(values: Floats, blame: Blame, *, signed: bool = False) -> Floats:
    check(values, blame, signed=signed)
    return values + 0.0  # a copy, in which -0.0 is 0.0


def check(values: Floats, blame: Blame, *, signed: bool = False) -> None:
    least, most = values.min(initial=0), values.max(initial=0)
    if not (np.isfinite([least, most]).all() and (signed or least == 0)):
        at = int(np.argmin(np.isfinite(values) & (signed | (values >= 0))))
        value = values.flat[at]
        fault = "is infinite" if np.isinf(value) else f"is negative ({value:g})"
        raise blame(at, "is NaN, not a number" if np.isnan(value) else fault)


def _bare(field: str) -> str:
    return _CURRENCY.sub("", field, count=1).strip().translate(_PLAIN)


def _has_decimal_comma(fields: list[str], bare: list[str], blame: Blame, separator: str) -> bool:
    """Decide by the numbers that can be read in one way only, such as 0,5 or 1,234.5."""
    needs: dict[str, int] = {}
    doubtful = None
    for at, field in enumerate(bare):
        with_point, with_comma = _WITH_POINT.fullmatch(field), _WITH_COMMA.fullmatch(field)
        if with_point and with_comma:
            # A semicolon between fields suggests a decimal comma; any other separator, a point.
            if doubtful is None and ("." if separator == ";" else ",") in field:
                doubtful = at
        elif with_point or with_comma:
            needs["." if with_point else ","] = at
        elif not _NOT_FINITE.fullmatch(field):
            raise blame(at, f"is {quote(fields[at])}, not a number" if fields[at] else "is missing")
        if len(needs) > 1:
            rival = f"{quote(fields[min(needs.values())])} has the other decimal mark"
            raise blame(at, f"is {quote(fields[at])}, while {rival}. Use one mark throughout")
    if not needs and doubtful is not None:
        ways = f"{bare[doubtful]}0 or {re.sub('[.,]', '', bare[doubtful])}"
        doubt = "whose mark may be a decimal mark or may group thousands"
        raise blame(doubtful, f"is {quote(fields[doubtful])}, {doubt}. Write {ways} to say which")
    return "," in needs if needs else any("," in field for field in bare)
