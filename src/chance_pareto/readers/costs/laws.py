"""A table of costs whose rows name their laws, or give three points."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.laws import FIXED, LAW_OF_SCALE, NAMED_LAWS, THREE_POINTS
from chance_pareto.readers.costs.records import Records
from chance_pareto.readers.costs.uncertainty import spells
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.headings import GAP, HIGH, LAW, LIKELY, LOW, MAY_BE_LAW

POINTS = dict(zip(THREE_POINTS, (LOW, LIKELY, HIGH), strict=True))
RANGE = {"low": LOW, "high": HIGH}
DEFAULT_OF_THREE_POINTS, UNIFORM = "triangular", "uniform"

Laws = NDArray[np.str_]


def with_points_and_laws(records: Records, distribution: str | None) -> tuple[Records, Laws | None]:
    """With the columns of points, where they make a law. And each row's law, where any is named.

    A row that names none has "".
    """
    table, laws, used = records.table, None, []
    if distribution:
        laws = np.full(len(records.rows), distribution, dtype=object)
    abbreviated = [at for at in table.find(MAY_BE_LAW) if _names_a_law(table.values(at))]
    if headed := [at for at in table.find(LAW) + abbreviated if at in records.unused]:
        laws, used = _named_laws(records, headed[0], distribution or ""), headed[:1]
    found = {name: table.find(name) or table.find(pattern) for name, pattern in POINTS.items()}
    found = {name: places for name, places in found.items() if places}
    is_range = laws is not None and UNIFORM in laws and "dispersion" not in records.columns
    columns = dict(records.columns)
    if len(found) == len(POINTS) or (is_range and found.keys() >= RANGE.keys()):
        for name, places in found.items():
            if len(places) > 1:
                raise table.error(
                    f"there are the columns {table.named(*places)}. Keep one of them."
                )
            columns[name] = places[0]
        laws = np.full(len(records.rows), "", dtype=object) if laws is None else laws
    unused = [at for at in records.unused if at not in (*used, *columns.values())]
    return records._replace(columns=columns, unused=unused), laws


def _names_a_law(cells: set[str]) -> bool:
    return any(len(cell) > 2 and spells(name, cell) for cell in cells for name in NAMED_LAWS)


def _named_laws(records: Records, column: int, default: str) -> Laws:
    table, known = records.table, dict[str, str]()
    cells = list(map(str, table.columns[column][records.rows].tolist()))
    for at, cell in enumerate(cells):
        if cell not in known:
            fitting = [name for name in NAMED_LAWS if spells(name, cell)]
            if not (fitting or GAP.fullmatch(cell)):
                raise records.blame(
                    at,
                    f"the column {table.named(column)} may say how uncertain the costs are, but "
                    f"it has {quote(cell)} for {quote(records.labels[at])}. It may name "
                    f"{', '.join(NAMED_LAWS)}, with their numbers in columns of their own",
                )
            known[cell] = fitting[0] if fitting else default
    return np.array([known[cell] for cell in cells], dtype=object)


def numbers_by_law(records: Records, laws: Laws) -> tuple[Laws, dict[str, Floats]]:
    """Each row has the numbers that its law takes, and none that say something else."""
    numbers = dict(zip(records.columns, records.numbers(has_gaps=True), strict=True))
    blank = np.full(len(laws), np.nan)
    numbers = dict.fromkeys(["mean", *LAW_OF_SCALE, *THREE_POINTS], blank) | numbers
    has = {name: ~np.isnan(column) for name, column in numbers.items()}
    laws = _with_defaults(laws, has, records)

    def refuse(is_wrong: Mask, column: str, fault: str) -> None:
        if is_wrong.any():
            at, noun = int(is_wrong.argmax()), f"{column} cost" if column in POINTS else column
            raise records.blame(at, f"the {noun} of {quote(records.labels[at])} {fault}")

    low, likely, high = (numbers[name] for name in THREE_POINTS)
    is_range = (laws == UNIFORM) & ~has["dispersion"] & has["low"] & has["high"]
    refuse(is_range & (low > high), "low", "is above its high one")
    centre = np.where(has["mean"] | (laws != FIXED), numbers["mean"], likely)
    usable = numbers | {
        "mean": np.where(is_range, (low + high) / 2, centre),
        "dispersion": np.where(is_range, (high - low) / 2, numbers["dispersion"]),
    }
    spreads = {name: numbers[name] > 0 for name in LAW_OF_SCALE if name}
    spreads |= {name: has[name] & (numbers[name] != usable["mean"]) & ~is_range for name in RANGE}
    for law in NAMED_LAWS.values():
        takes = f"a {law.name} cost takes {_listed(law.parameters)}"
        for name in law.parameters:
            refuse((laws == law.name) & np.isnan(usable[name]), name, f"is missing: {takes}")
        checked_later = ["std"] if law.parameters == THREE_POINTS else []
        for name in sorted(spreads.keys() - {*law.parameters, *checked_later}):
            refuse((laws == law.name) & spreads[name], name, f"would go unread: {takes}")
    return laws, usable


def refuse_other_moments(
    records: Records, laws: Laws, numbers: dict[str, Floats], means: Floats, stds: Floats
) -> None:
    """A mean or a std beside three points must be their law's, or else one of them is misread."""
    low, likely, high = (numbers[name] for name in THREE_POINTS)
    has_points = np.isin(
        laws, [name for name, law in NAMED_LAWS.items() if law.columns == THREE_POINTS]
    )
    slack = 0.005 * (means + high - low) + 0.5 * (numbers["mean"] % 1 == 0) * (means > 10)
    is_off = {
        "mean": (np.abs(numbers["mean"] - means) > slack) & (numbers["mean"] != likely),
        "std": np.abs(numbers["std"] - stds) > stds / 4,  # a rule of thumb may have made it
    }
    for name, own in (("mean", means), ("std", stds)):
        if (is_wrong := is_off[name] & has_points).any():
            at = int(is_wrong.argmax())
            is_pert = abs(numbers["mean"][at] - (low + 4 * likely + high)[at] / 6) <= slack[at]
            cure = (
                "Name the distribution pert"
                if is_pert and laws[at] != "pert"
                else "Remove one or the other"
            )
            column, item = records.table.named(records.columns[name]), quote(records.labels[at])
            stated = f"the column {column} has {numbers[name][at]:g} for {item}"
            true = f"its three points give a {laws[at]} {name} of {own[at]:g}"
            raise records.blame(at, f"{stated}, and {true}. {cure}")


def _with_defaults(laws: Laws, has: dict[str, Mask], records: Records) -> Laws:
    """A row that names no law has the one that its filled cells point to, or else the columns."""
    by_columns = [LAW_OF_SCALE[name].name for name in records.columns if name in LAW_OF_SCALE]
    usual = DEFAULT_OF_THREE_POINTS if "likely" in records.columns else [*by_columns, FIXED][0]
    found = np.full(len(laws), usual, dtype=object)
    for scale, law in LAW_OF_SCALE.items():
        found[has[scale or ""]] = law.name
    found[has["low"] | has["high"]] = DEFAULT_OF_THREE_POINTS
    return np.where(laws == "", found, laws).astype(str)


def _listed(names: Sequence[Hashable]) -> str:
    *others, last = map(str, names)
    return f"{', '.join(others)} and {last}" if others else f"a {last} alone"
