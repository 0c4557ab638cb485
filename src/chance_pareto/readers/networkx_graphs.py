"""Graphs that come through networkx: its own objects, GraphML and GML."""

import re
import warnings
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from chance_pareto.readers import limits
from chance_pareto.readers.edges import Edges
from chance_pareto.readers.text import Text

if TYPE_CHECKING:
    import networkx as nx

_GML_START = re.compile(r"^[ \t]*graph\s*\[", re.M)


def edges_of(graph: "nx.Graph[Any]", origin: str, notes: list[str]) -> Edges:
    labels: list[Hashable] = list(graph)
    position = {label: at for at, label in enumerate(labels)}
    ends = np.fromiter((position[end] for edge in graph.edges() for end in edge), np.int64)
    if graph.is_directed():
        notes.append("ignored the direction of edges")
    return Edges(labels, ends[0::2], ends[1::2], origin, notes)


def markup_format(text: Text) -> str | None:
    if re.match(r"<(\?xml|!--|!DOCTYPE|graphml)", text.opening):
        return "GraphML"
    return "GML" if _GML_START.search(text.opening) else None


def read_markup(text: Text, form: str) -> Edges:
    limits.check(text.name, len(text.content), limits.MAX_MARKUP_BYTES, f"bytes of {form}")
    if form == "GraphML" and "<!ENTITY" in text.content:
        raise text.error("XML entities can expand without limit, and are not read. Remove them.")
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern attributes, which go unused
            graph = _parse(text, form)
    except Exception as error:  # on damaged markup, networkx fails with errors of every type
        raise text.error(f"not valid {form}: {error}") from error
    edges = edges_of(graph, text.described(form), text.notes)
    names = _gml_names(text, graph) if form == "GML" else edges.labels
    labels: list[Hashable] = [str(name) for name in names]
    if len(set(labels)) < len(labels):
        raise text.error("two nodes have the same id.")
    return replace(edges, labels=labels)


def _parse(text: Text, form: str) -> "nx.Graph[Any]":
    import networkx as nx

    if form == "GML":
        # networkx refuses a repeated edge unless the graph is declared a multigraph.
        content = _GML_START.sub(r"\g<0> multigraph 1 ", text.content, count=1)
        graph: nx.Graph[Any] = nx.parse_gml(content, label="id")
        return graph

    def node_id(value: str | None) -> str:
        if value is None:
            raise ValueError("a node lacks its id, or an edge its source or target")
        return value

    reader = nx.GraphMLReader(node_type=node_id)
    content = text.content.lstrip().replace("<graphml>", f'<graphml xmlns="{reader.NS_GRAPHML}">')
    graphs: list[nx.Graph[Any]] = list(reader(string=content))
    if len(graphs) != 1:
        raise ValueError(f"expected one <graph> but found {len(graphs)}")
    return graphs[0]


def _gml_names(text: Text, graph: "nx.Graph[Any]") -> list[Hashable]:
    """The nodes' labels if these tell them apart, otherwise their ids."""
    labels = [str(data["label"]) for _, data in graph.nodes(data=True) if "label" in data]
    if len(set(labels)) == len(graph):
        return list(labels)
    if labels:
        text.notes.append("named vertices by id, as their labels are missing or repeated")
    return list(graph)
