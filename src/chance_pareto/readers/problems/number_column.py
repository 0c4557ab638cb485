"""Which column of a list of pairs holds the distances or similarities."""

from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.headings import (
    BESIDE_A_ROUTE,
    DISTANCE,
    ROUTE_COST,
    SIMILARITY,
    VALUE,
    key,
    means,
)
from chance_pareto.readers.tables.table import Table

MOST_OFFERED = 5


def number_column(table: Table, ends: list[int], others: list[int], reading: Reading) -> int:
    numeric = [at for at in others if table.content(at) != "text"]
    if totals := [at for at in numeric if is_route_total(table, at)]:
        return totals[0]
    rest = [at for at in numeric if not means(BESIDE_A_ROUTE, table.heading(at))]
    numeric = [at for at in rest if not is_demand(table, ends[1], at)] or rest or numeric
    likely = ["similarity", f"{DISTANCE}|{SIMILARITY}"]
    if reading.kind == "similarities":
        likely = ["similarity", SIMILARITY]
    elif reading.kind == "distances" or reading.radius is not None:
        likely = [DISTANCE]
    for pattern in [*likely, ".*"]:
        if len(fitting := [at for at in numeric if means(pattern, table.heading(at))]) == 1:
            return fitting[0]
    cause = f"pairs need one column of numbers, and there are {len(numeric)}"
    if not numeric:
        raise table.error(f"{cause}. Write one without units.")
    offered = [at for at in numeric if means(f"{likely[-1]}|{ROUTE_COST}", table.heading(at))]
    choices = (_choosing(table, ends, at) for at in (offered or numeric)[:MOST_OFFERED])
    raise table.error(f"{cause}. Choose one, as in {' or '.join(choices)}.")


def is_route_total(table: Table, at: int) -> bool:
    """QNEAT3 gives the costs of reaching the network, of the way on it and of leaving it too."""
    return key(table.heading(at)) == "totalcost" and bool(table.find("networkcost"))


def is_demand(table: Table, element: int, at: int) -> bool:
    """Whether the column is headed as a value, and says the same in each row of an element."""
    if not means(VALUE, table.heading(at)):
        return False
    said = zip(*(map(str, table.columns[own].tolist()) for own in (element, at)), strict=True)
    return len(set(said)) == len(table.values(element))


def _choosing(table: Table, ends: list[int], at: int) -> str:
    """A heading with a space or a unit is picked by its number, so it is named as well."""
    option, heading = table.choosing(*ends, at), str(table.heading(at))
    return option if heading in option else f"{option} for {quote(heading)}"
