"""From a problem's source to a table or to entries."""

from collections.abc import Mapping, Sequence, Set, Sized
from dataclasses import replace
from typing import Any

from scipy.sparse import coo_array, csr_array, issparse

from chance_pareto.model.labels import counting
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.formats.libraries import chosen_part
from chance_pareto.readers.formats.markup import networkx_entries
from chance_pareto.readers.formats.responses import response_table
from chance_pareto.readers.messages import Origin, examples
from chance_pareto.readers.problems.lists import with_joined_lists
from chance_pareto.readers.problems.pairs import Structure
from chance_pareto.readers.tables.amounts import allows_gaps, floats_with_gaps, to_floats
from chance_pareto.readers.tables.entries import MORE_THAN_YES_OR_NO, Entries, list_entries
from chance_pareto.readers.tables.header import problem_table
from chance_pareto.readers.tables.headings import (
    AXIS,
    THING,
    coordinates_among,
    means,
    named_ends,
    word_for_yes,
)
from chance_pareto.readers.tables.objects import (
    as_array,
    is_a,
    is_default_index,
    table_of,
    table_of_columns,
)
from chance_pareto.readers.tables.sheet import Sheet
from chance_pareto.readers.tables.table import Table


def read_source(source: object, wanted: Structure, reading: Reading) -> Table | Entries:
    origin, found = parsed(source, f"the {type(source).__name__}", reading)
    if origin.is_file and isinstance(found, tuple):
        names = [sheet.name for sheet in found]
        found = found[names.index(chosen_part(origin, names, reading.sheet))]
    elif reading.sheet is not None and "NumPy" not in origin.formats:
        raise origin.error("only a workbook has sheets.")
    if isinstance(found, Sheet):
        chosen = {str(word).casefold() for word in reading.columns or () if not str(word).isdigit()}
        if chosen and reading.header is not False:
            return found.table(
                found.best_header(lambda row: len(chosen & {*map(str.casefold, row)}))
            )
        if reading.layout == "lists" and not reading.columns:
            found = with_joined_lists(found)
        has_gaps = wanted == "numbers" and allows_gaps(reading)
        return problem_table(
            found, lambda row: _are_headings(row, wanted), reading.header, has_gaps
        )
    if not isinstance(found, Table | Entries):
        found = _from_object(origin, found, wanted, reading)
    if isinstance(found, Entries) and reading.columns:
        raise origin.error("it is no table, so it has no columns to choose from.")
    return found


def _are_headings(names: Sequence[Any], wanted: Structure) -> bool:
    things = len(names) > 1 and all(means(THING, name) for name in names[:2])
    return things or bool(named_ends(names, wanted == "graph") or coordinates_among(names))


def _from_object(
    origin: Origin, source: Any, wanted: Structure, reading: Reading
) -> Table | Entries:
    layout = reading.layout
    if is_a(source, "networkx", "Graph"):
        return networkx_entries(origin, source)
    if isinstance(source, Set):
        source = sorted(source, key=str)
    may_be_response = wanted == "numbers" and isinstance(source, Mapping)
    if may_be_response and (routes := response_table(origin, source)) is not None:
        return routes
    if issparse(source) and source.ndim == 2:
        limits.check_shape(origin, source.shape, source.nnz)
        matrix = csr_array(source, copy=True)
        matrix.sum_duplicates()  # which is what repeated entries mean in SciPy
        return _numbered(origin, matrix.tocoo())
    is_series = is_a(source, "pandas", "Series") and source.index.nlevels == 1
    if isinstance(source, Mapping) or (is_series and source.dtype == object):
        return _from_mapping(origin, list(source.items()), wanted, reading)
    if (table := table_of(origin, source)) is not None:
        return table
    rows = source if isinstance(source, list | tuple) else ()
    lengths = {-1 if isinstance(row, Set) else len(row) for row in rows if isinstance(row, Sized)}
    if layout == "lists" or (wanted == "sets" and (len(lengths) > 1 or -1 in lengths)):
        return list_entries(origin, enumerate(rows or as_array(origin, source, 2, "lists")))
    array = as_array(origin, source, 2, "a path, a graph, a table, a mapping or a matrix")
    is_edges = wanted == "graph" and array.shape[1] <= 3 and layout != "matrix"
    if is_edges or reading.columns or layout in ("pairs", "bipartite"):
        columns = zip(*rows, strict=True) if rows else array.T  # which keeps each label's type
        return replace(table_of_columns(origin, [("", cells) for cells in columns]), headings=[])
    may_be_labels = array.dtype.kind in "OU" or (bool(rows) and array.dtype.kind == "i")
    if wanted == "sets" and may_be_labels and not (layout or word_for_yes(map(str, array.flat))):
        raise origin.error(MORE_THAN_YES_OR_NO)
    return _numbered(origin, array, wanted == "numbers" and allows_gaps(reading))


def _numbered(origin: Origin, matrix: Any, has_gaps: bool = False) -> Entries:
    labels, elements = (counting(size, 0, origin.is_file) for size in matrix.shape)
    entries = Entries(origin, "matrix, with rows from 0", labels, elements, matrix)
    numbers = (floats_with_gaps if has_gaps else to_floats)(entries.numbers, entries.blame, origin)
    floats = coo_array((numbers, matrix.coords), matrix.shape) if issparse(matrix) else numbers
    return replace(entries, matrix=floats)


def _has_labels(row: Any) -> bool:
    return is_a(row, "pandas", "Series") and not is_default_index(row.index)


def _by_label(origin: Origin, row: Any) -> dict[Any, Any]:
    if not row.index.is_unique:
        raise origin.error(f"the label {examples(row.index[row.index.duplicated()])} is repeated.")
    return dict(row.items())


def _from_mapping(
    origin: Origin, named: list[tuple[Any, Any]], wanted: Structure, reading: Reading
) -> Table | Entries:
    """Its values are items' lists, unless they are of one length: then columns or rows may fit."""
    names, values, layout = [name for name, _ in named], [own for _, own in named], reading.layout
    are_rows = wanted == "numbers" or layout == "matrix"
    are_columns = reading.columns or layout == "pairs" or _are_headings(names[:20], wanted)
    if are_rows and not are_columns and all(map(_has_labels, values)):
        return list_entries(origin, [(name, _by_label(origin, row)) for name, row in named])
    is_sized = all(isinstance(own, Sized) and not isinstance(own, str | Set) for own in values)
    if not is_sized or len(set(map(len, values))) != 1 or layout == "lists":
        return list_entries(origin, named)
    are_sets = wanted == "sets" and all(means(AXIS, name) for name in names)
    if reading.columns or layout == "pairs" or (_are_headings(names[:20], wanted) and not are_sets):
        return table_of_columns(origin, named)
    if all(isinstance(own, Mapping) for own in values) and _are_headings([*values[0]], wanted):
        if not named_ends([*values[0]], wanted == "graph"):
            values = [{"": name, **own} for name, own in named]
        return _from_object(origin, values, wanted, reading)
    if not isinstance(values[0], Mapping) and are_rows:
        return table_of_columns(origin, [("", names), *enumerate(zip(*values, strict=True))], 1)
    cells = [[*map(str, own.values() if isinstance(own, Mapping) else own)] for own in values[:4]]
    is_long = 1 < len(names) < 4 and len(cells[0]) > 3 and wanted != "numbers" and not layout
    if is_long and len(set(cells[0])) < len(cells[0]) and not word_for_yes(cells[0]):
        raise origin.error(
            f"{examples(names)} may head the columns of a table, or each have a list. "
            "Say which, with `--layout pairs` or `--layout lists`."
        )
    entries = list_entries(origin, named)
    if len(values[0]) > 2 and word_for_yes(map(str, entries.elements)):
        raise origin.error("these lists may be rows of 0 and 1. If so, use `--layout matrix`.")
    return entries
