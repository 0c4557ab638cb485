"""The points that are to be served, where they are not the sites."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import GREAT_CIRCLE
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import counted, examples, quote
from chance_pareto.readers.problems.places import from_points
from chance_pareto.readers.problems.shapes import read_source
from chance_pareto.readers.tables.amounts import checked, to_floats
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import AXIS, VALUE, key, means
from chance_pareto.readers.tables.table import Table


def with_demand(sites: Entries, source: object, reading: Reading, takes_values: bool) -> Entries:
    """Of the options for reading, the demand takes the metric and any columns that it has too."""
    own = Reading("points", metric=reading.metric, encoding=reading.encoding)
    found = read_source(source, "numbers", own)
    if not found.origin.is_file:
        found = replace(found, origin=replace(found.origin, name="the demand"))
    if isinstance(found, Table) and reading.columns:
        has_all = None not in map(LabelFinder(found.headings).find, reading.columns)
        own = own._replace(columns=reading.columns if has_all else None)
    demand = from_points(found, own)
    assert sites.points
    assert demand.points
    origin, (ours, theirs) = demand.origin, (sites.points, demand.points)
    if (ours.metric, len(sites.axes)) != (theirs.metric, len(demand.axes)):
        raise origin.error(
            f"it has {demand.form}, and the sites are {sites.form}. Make them alike."
        )
    places = theirs.coordinates
    if ours.metric != GREAT_CIRCLE:
        places = places[:, _same_axes(sites.axes, demand.axes)]
    values, column = _values(found, demand) if takes_values else (None, "")
    origin.ignored.clear()
    if isinstance(found, Table):
        unused = [at for at in found.positions if found.heading(at) not in {*demand.axes, column}]
        found.ignore_all_but(set(found.positions) - set(unused[demand.is_labelled :]))
    form = f"{demand.form}, with values in {quote(column)}" if column else demand.form
    points = counted(len(places), "point")
    sites.origin.notes.extend([f"read {points} of demand from {origin.described(form)}"])
    sites.origin.notes.extend(origin.notes)
    joined = replace(ours, demand=places)
    return replace(sites, elements=demand.labels, points=joined, worth="", values=values)


def _same_axes(ours: Sequence[Hashable], theirs: Sequence[Hashable]) -> list[int]:
    """The place of each of our axes among theirs: by name, or else by position."""
    for spelled in (key, _direction):
        wanted, given = (list(map(spelled, names)) for names in (ours, theirs))
        if set(wanted) == set(given) and len(set(given)) == len(given):
            return list(map(given.index, wanted))
    if any(str(name).isdecimal() for name in (*ours, *theirs)):
        return list(range(len(ours)))
    raise InputError(
        f"the sites have the coordinates {examples(ours)}, and the demand has {examples(theirs)}. "
        "Head them alike."
    )


def _direction(axis: Hashable) -> str:
    name = {"easting": "x", "rechtswert": "x", "northing": "y", "hochwert": "y"}.get(key(axis))
    letter = means(AXIS, axis) and re.search("[xyz]", key(axis))
    return name or (letter[0] if letter else key(axis))


def _values(found: Table | Entries, demand: Entries) -> tuple[Floats | None, Hashable]:
    """And the heading of their column."""
    if not isinstance(found, Table) or not (columns := found.find(VALUE)):
        demand.origin.note(f"each point of demand counts as 1: {found.origin.name} has no values")
        return None, ""
    if len(columns) > 1:
        raise found.error(f"the columns {found.named(*columns)} may hold the values. Keep one.")

    def blame(at: int, fault: str) -> InputError:
        return found.error(f"the value of {quote(demand.labels[at])} {fault}.", at)

    numbers = to_floats(found.columns[columns[0]], blame, found.origin, found.separator)
    return np.asarray(checked(numbers, blame)), found.heading(columns[0])
