"""Finite, non-negative numbers, from text as people type it or from objects in memory."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.readers.messages import quote
from chance_pareto.readers.table import Table

# Makes the error for the number at a flat position, from what is wrong with it.
Blame = Callable[[int, str], InputError]

_CURRENCY = re.compile(r"[$€£¥]")
_GROUPING = str.maketrans(dict.fromkeys(" \u00a0\u202f\u2019", "'") | {"\u2212": "-"})
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.I)


def _spelling(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{grouping}'][0-9]{{3}})+|[0-9]+)"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)([eE][-+]?[0-9]+)?"
    )


_WITH_POINT = _spelling(".", ",")
_WITH_COMMA = _spelling(",", ".")


def is_number(field: str) -> bool:
    """Whether a field is a number under either decimal mark."""
    bare = _bare(field)
    return any(pattern.fullmatch(bare) for pattern in (_WITH_POINT, _WITH_COMMA, _NOT_FINITE))


def parse_amounts(table: Table, fields: list[str], blame: Blame) -> NDArray[np.float64]:
    """The numbers in a file's fields. One decimal mark holds for all of them."""
    values = None if table.separator == ";" else _parse_plain(fields)
    if values is None:
        values = _parse_localised(table, fields, blame)
    return _checked(values, blame)


def to_amounts(data: Any, blame: Blame) -> NDArray[np.float64]:
    """A float copy of an array of any type. Dates, complex numbers and gaps are refused."""
    if np.ma.is_masked(data):
        raise blame(int(np.ma.getmaskarray(data).argmax()), "is masked")
    array = np.asarray(data)
    if array.dtype.kind in "biuf":
        return _checked(array.astype(np.float64, order="C"), blame)
    if array.size and array.dtype.kind not in "OUS":
        raise blame(0, f"is of type {array.dtype}, not a real number")
    values = np.empty(array.size)
    for position, value in enumerate(array.ravel().tolist()):
        try:
            values[position] = float(value)
        except (TypeError, ValueError, OverflowError) as error:
            raise blame(position, f"is {quote(value)}, not a number") from error
    return _checked(values.reshape(array.shape), blame)


def _checked(values: NDArray[np.float64], blame: Blame) -> NDArray[np.float64]:
    sound = np.isfinite(values) & (values >= 0)
    if not sound.all():
        position = int(np.argmin(sound))
        value = values.flat[position]
        if np.isnan(value):
            raise blame(position, "is NaN, not a number")
        raise blame(position, f"is negative ({value:g})" if value < 0 else "is infinite")
    values += 0.0  # turns -0.0 into 0.0
    return values


def _parse_plain(fields: list[str]) -> NDArray[np.float64] | None:
    if any("_" in field for field in fields):  # float() reads 1_0 as ten
        return None
    try:
        return np.fromiter(map(float, fields), np.float64, len(fields))
    except ValueError:
        return None


def _bare(field: str) -> str:
    return _CURRENCY.sub("", field, count=1).strip().translate(_GROUPING)


def _parse_localised(table: Table, fields: list[str], blame: Blame) -> NDArray[np.float64]:
    _check_currency(table, fields, blame)
    bare = [_bare(field) for field in fields]
    if _has_decimal_comma(table, fields, bare, blame):
        table.text.notes.append(f"read commas in {table.text.name} as decimal marks")
        to_python = str.maketrans(",", ".", ".'")
    else:
        to_python = str.maketrans("", "", ",'")
    return np.fromiter((float(field.translate(to_python)) for field in bare), np.float64, len(bare))


def _check_currency(table: Table, fields: list[str], blame: Blame) -> None:
    sign = None
    for position, field in enumerate(fields):
        if found := _CURRENCY.search(field):
            sign = sign or found[0]
            if found[0] != sign:
                raise blame(position, f"is in {found[0]}, while others are in {sign}")
    if sign:
        table.text.notes.append(f"ignored the sign {sign} in {table.text.name}")


def _has_decimal_comma(table: Table, fields: list[str], bare: list[str], blame: Blame) -> bool:
    """Decide by the numbers that can be read in one way only, such as 0,5 or 1,234.5."""
    needs_point = needs_comma = doubtful = None
    for position, field in enumerate(bare):
        with_point, with_comma = _WITH_POINT.fullmatch(field), _WITH_COMMA.fullmatch(field)
        if with_point and with_comma:
            # A semicolon between fields suggests a decimal comma; any other separator, a point.
            if doubtful is None and ("." if table.separator == ";" else ",") in field:
                doubtful = position
        elif with_point:
            needs_point = position
        elif with_comma:
            needs_comma = position
        elif not _NOT_FINITE.fullmatch(field):
            shown = quote(fields[position])
            raise blame(position, f"is {shown}, not a number" if fields[position] else "is missing")
        if needs_point is not None and needs_comma is not None:
            other = fields[min(needs_point, needs_comma)]
            raise blame(
                position,
                f"is {quote(fields[position])}, while {quote(other)} has the other decimal mark. "
                "Use one mark throughout",
            )
    if needs_point is not None or needs_comma is not None:
        return needs_comma is not None
    if doubtful is not None:
        field = bare[doubtful]
        raise blame(
            doubtful,
            f"is {quote(fields[doubtful])}, whose mark may be a decimal mark or may group "
            f"thousands. Write {field}0 or {re.sub('[.,]', '', field)} to say which",
        )
    return any("," in field for field in bare)
