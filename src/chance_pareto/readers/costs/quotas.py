"""What each element wants: an amount, or a share of all that the items have of it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.request import is_one_quota
from chance_pareto.model.targets import share_in
from chance_pareto.options import as_number
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.records import Records, read_records
from chance_pareto.readers.messages import counted, examples, quote
from chance_pareto.readers.tables.amounts import checked, floats_with_gaps
from chance_pareto.readers.tables.cells import Percentage
from chance_pareto.readers.tables.headings import AMOUNT, QUOTA, SHARE, mentions

NOISE = 1e-12  # relative


def read_quotas(
    source: object, matcher: Matcher, in_all: Floats, encoding: str | None
) -> tuple[Floats, list[str]]:
    """And notes. `in_all` is what all the items together have of each element."""
    notes: list[str] = []
    if (share := share_in(source)) is not None:
        quotas = in_all * share.numerator / share.denominator
    elif is_one_quota(source):
        quotas = np.full(len(in_all), as_number(source))
    else:
        records = read_records(
            source, {"quota": QUOTA}, matcher, encoding, second_choices=(SHARE, AMOUNT)
        )
        table, column = records.table, records.columns["quota"]
        used = sorted({column, *table.find(SHARE)})
        quotas = _of_columns(records, used, in_all)
        _words_in(records, "sense", [">="])
        table.note_unused(set(records.unused).difference(used, table.find("type|sense")), "quotas")
        where = table.origin.described(table.named(*used))
        notes = [f"read {counted(len(quotas), 'quota')} from {where}", *table.origin.notes]
    for are, remark in (
        (quotas > in_all * (1 + NOISE), "all the items together do not meet the quota of {}"),
        (quotas == 0, "a quota of 0 leaves out {}"),
    ):
        if are.any():
            notes.append(
                remark.format(examples([matcher.labels[at] for at in np.flatnonzero(are).tolist()]))
            )
    return quotas, notes


def _words_in(records: Records, heading: str, known: Sequence[str]) -> NDArray[np.str_]:
    """Of a column of prioritizr's targets. One with none of its words is about something else."""
    table, words = records.table, [known[0]] * len(records.rows)
    for column in table.find(heading):
        found = [str(cell).strip().lower() for cell in table.columns[column][records.rows]]
        words = found if set(found) & {*known, "<=", "="} else words
    for at in (at for at, word in enumerate(words) if word not in known):
        cause = f"the {heading} of {quote(records.labels[at])} is {quote(words[at])}"
        raise records.blame(at, f"{cause}, and a quota's can only be {' or '.join(known)}")
    return np.array(words)


def _of_columns(records: Records, columns: Sequence[int], in_all: Floats) -> Floats:
    """Marxan's tables have a column of amounts and one of shares, and each row fills one."""
    quotas = np.array([_of_column(records, column, in_all) for column in columns])
    for is_odd, fault in (
        (np.isnan(quotas).all(axis=0), "is missing"),
        ((quotas > 0).sum(axis=0) > 1, f"is in both {records.table.named(*columns)}. Keep one"),
    ):
        if is_odd.any():
            at = int(is_odd.argmax())
            raise records.blame(at, f"the quota of {quote(records.labels[at])} {fault}")
    return np.asarray(np.nansum(quotas, axis=0))


def _of_column(records: Records, column: int, in_all: Floats) -> Floats:
    table = records.table
    cells, heading = table.columns[column][records.rows].tolist(), str(table.heading(column))

    def blame(at: int, fault: str) -> InputError:
        return records.blame(at, f"the quota of {quote(records.labels[at])} {fault}")

    is_stored = np.array([isinstance(cell, Percentage) for cell in cells])  # as 0.3 for 30%
    has_sign = np.array([str(cell).rstrip().endswith("%") for cell in cells])
    bare = [
        cell.rstrip(" \u00a0%") if sign else cell
        for cell, sign in zip(cells, has_sign, strict=True)
    ]
    numbers = floats_with_gaps(np.fromiter(bare, object), blame, table.origin, table.separator)
    checked(np.where(np.isnan(numbers), 0, numbers), blame)
    is_percent = (has_sign | ("%" in heading or mentions("percent|pct", heading))) & ~is_stored
    is_relative = _words_in(records, "type", ["absolute", "relative"]) == "relative"
    is_share = is_percent | is_stored | is_relative | (column in table.find(SHARE))
    shares = np.where(is_percent, numbers / 100, numbers)
    if (is_over := is_share & (shares > 1)).any():
        raise blame(int(is_over.argmax()), "is a share of more than the whole. Write 0.3 or 30%")
    return np.where(is_share, shares * in_all, numbers)
