"""Each file format, told by its content. What it parses to is for another module to interpret."""

import os
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.delimited import read_delimited
from chance_pareto.readers.formats.frames import converted
from chance_pareto.readers.formats.graph_formats import (
    read_dimacs,
    read_metis,
    read_networkx_edges,
    read_pajek,
)
from chance_pareto.readers.formats.libraries import read_numpy, read_parquet
from chance_pareto.readers.formats.markup import read_gml, read_json, read_xml
from chance_pareto.readers.formats.matrix_market import read_matrix_market
from chance_pareto.readers.formats.packing import parsing, unpacked
from chance_pareto.readers.formats.text import check_line_lengths, decoded
from chance_pareto.readers.formats.workbook import read_workbook
from chance_pareto.readers.messages import Origin


class Format(NamedTuple):
    name: str
    signature: str  # a pattern for the content's start
    read: Callable[[Origin, Any, Reading], object] | str  # or why it is not read
    is_markup: bool = False


BIPARTITE = "bipartite"  # as KONECT's first line says
_CSV = "Save it as CSV or xlsx."
_PAIRS = "Give one pair a row."
_DIMACS = r"(?:[c#%].*+\s*+)*+p[ \t]+{}[ \t]+[0-9]{{1,30}}[ \t]+[0-9]{{1,30}}[ \t]*$"
_PROLOGUE = r"(?s:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE(?:[^>[]|\[.*?\])*+>\s*)*+"
BINARY_FORMATS = (
    Format("xlsx", r"(?s)PK\x03\x04.*xl/workbook\.xml", read_workbook),
    Format("NumPy", r"(?s)\x93NUMPY|PK\x03\x04.*\.npy", read_numpy),
    Format("Parquet", r"PAR1\x15", read_parquet),
    Format("a Feather or pickle file", r"ARROW1|\x80[\x02-\x05]", "Save it as Parquet or CSV."),
    Format("an xls or ods spreadsheet, or a document", r"PK\x03\x04|\xd0\xcf\x11\xe0", _CSV),
)
TEXT_FORMATS = (
    Format("Matrix Market", r"(?i)%+ ?MatrixMarket\b", read_matrix_market),
    Format("a hitting-set instance", _DIMACS.format("hs"), f"{_PAIRS} Use set-coverage for it."),
    Format("a formula or a set system", _DIMACS.format("(w?cnf|sc|set\\w*)"), _PAIRS),
    Format("DIMACS", _DIMACS.format(r"[A-Za-z]\w*"), read_dimacs),
    Format("Pajek", r"(?i)(?:%.*+\s*+)*+\*(vertices|network)\b", read_pajek),
    Format("GraphML", _PROLOGUE + r"<graphml\b", read_xml, is_markup=True),
    Format("GEXF", _PROLOGUE + r"<gexf\b", read_xml, is_markup=True),
    Format("a drawing in DOT", r"(?:[/#].*+\s*+)*+(strict\s+)?(di)?graph\b[^[{,\n]*\s*\{", _PAIRS),
    Format("GML", r"(?:.*\n){0,30}?[ \t]*graph\s*\[", read_gml, is_markup=True),
    Format("JSON", r'\{\s*["}]|\[\s*([][{]|[^]]*\]\s*\Z)', read_json, is_markup=True),
    Format(
        "an HTML page",
        r"(?is)(?=<).*?<(!doctype\s+html|html|head|body|title|h1|p|div|script|meta)[\s>]",
        "Download the file itself.",
    ),
    Format("XML of an unknown kind", r"<[?!]|<\w+(\s+[\w:]+=|>\s*<)", _CSV),
    Format("a Git LFS pointer", r"version https://git-lfs", "Run `git lfs pull`."),
    Format("TSPLIB", r"(?:.*\n){0,30}?\w+_SECTION\s*$", "Give its coordinates as a table."),
    Format("TGF", r"(?:\d++(?: +[^\d\s].*+)?\n)++#\s*\n\d+ +\d", _PAIRS),
    Format("UCINET, GDF or LEDA", r"(?i)dl\s+n\s*=|nodedef>|LEDA\.GRAPH", _PAIRS),
    Format("a spreadsheet in SYLK or DIF", r"ID;P.*\n[A-Z];|TABLE\n0,1\n", _CSV),
    Format(  # a comment names a vertex, which an earlier one had as a neighbour
        "a graph in LGL",
        r"# \S++\n(?:.*+\n){0,200}?([^#\s]++)(?: \S++)?\n(?:.*+\n)*?# \1$",
        f"{_PAIRS} Leave out the lines that start with #.",
    ),
)


def parsed(source: object, name: str, reading: Reading) -> tuple[Origin, object]:
    """A file's sheets, table, entries or object. `name` is for a source that is no file."""
    if not isinstance(source, str | os.PathLike):
        origin = Origin(name)
        return origin, converted(origin, source, reading)
    origin = Origin(os.fsdecode(source), is_file=True)
    data = unpacked(origin)
    for form in BINARY_FORMATS:
        if re.match(form.signature.encode(), data):
            return origin, _read(form, origin, data, reading)
    text = decoded(origin, data, reading.encoding)
    del data
    opening = text[: 2**16].lstrip()
    known = next((form for form in TEXT_FORMATS if re.match(form.signature, opening, re.M)), None)
    if not known or not (known.is_markup or isinstance(known.read, str)):
        check_line_lengths(origin, text)
    if known:
        return origin, _read(known, origin, text, reading)
    if graph := read_metis(origin, text, reading):
        origin.formats.append("METIS")
        return origin, graph
    if edges := read_networkx_edges(origin, text, reading):
        return origin, edges
    if re.match(r"%\s*bip\b", opening):
        origin.formats.append(BIPARTITE)
    return origin, read_delimited(origin, text, reading)


def _read(form: Format, origin: Origin, content: str | bytes, reading: Reading) -> object:
    if isinstance(form.read, str):
        raise origin.error(f"this is {form.name}, which is not read. {form.read}")
    origin.formats.append(form.name)
    if not form.is_markup and isinstance(content, str):  # a fault in our own parsers is a bug
        return form.read(origin, content, reading)
    if form.is_markup:
        limits.check(origin, len(content), limits.MAX_MARKUP_BYTES, f"bytes of {form.name}")
    with parsing(origin, form.name):
        return form.read(origin, content, reading)
