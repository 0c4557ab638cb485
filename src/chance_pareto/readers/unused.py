"""The columns of a problem's table that a reading leaves out."""

from collections.abc import Collection

from chance_pareto.readers.messages import MOST_NAMED
from chance_pareto.readers.table import Table


def note_unused(table: Table, used: Collection[int]) -> None:
    """Name each other column, unless it is empty or holds the rows' numbers, with no heading."""

    def is_worth_naming(at: int) -> bool:
        if table.heading(at) != "":
            return True
        is_index = at < table.n_index or (at == 0 and bool(table.headings))
        return not is_index and table.values(at) != {""}

    kept = set(used)
    if unused := [at for at in table.places if at not in kept and is_worth_naming(at)]:
        table.origin.ignored.append(table.named(*unused, most=MOST_NAMED))
