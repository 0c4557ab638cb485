"""Graphs in XML, GML and JSON, and NetworkX's own."""

import json
import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from xml.etree import ElementTree

from chance_pareto.model.reading import Reading
from chance_pareto.readers.formats.geojson import feature_records
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.entries import Entries, edge_entries


class Edge(NamedTuple):
    tail: Any  # a node's id
    head: Any
    is_undirected: bool
    attributes: Mapping[Any, Any]


def _graph(origin: Origin, nodes: list[tuple[Any, Any]], edges: Iterable[Edge]) -> Entries:
    """Nodes are an id and a name. They go by their names if those tell them apart."""
    places = {node: at for at, (node, _) in enumerate(nodes)}
    if len(places) < len(nodes):
        raise origin.error("two nodes have the same id.")
    edges = list(edges)
    ends = [places.setdefault(end, len(places)) for edge in edges for end in (edge.tail, edge.head)]
    if None in places:
        raise origin.error("a node lacks its id, or an edge its source or target.")
    names: list[Hashable] = [str(name) for _, name in nodes if name is not None]
    if len(set(names)) < len(places):
        names = list(map(str, places) if origin.is_file else places)
    if len(set(names)) < len(places):
        raise origin.error("two nodes have ids that are spelled alike.")
    entries = edge_entries(origin, names, ends, [edge.is_undirected for edge in edges])
    return replace(entries, attributes=[edge.attributes for edge in edges])


def networkx_entries(origin: Origin, graph: Any, name: str | None = None) -> Entries:
    nodes = [(node, name and data.get(name)) for node, data in graph.nodes(data=True)]
    is_undirected = not graph.is_directed()
    edges = (Edge(tail, head, is_undirected, data) for tail, head, data in graph.edges(data=True))
    return _graph(origin, nodes, edges)


def read_gml(origin: Origin, text: str, reading: Reading) -> Entries:
    # NetworkX refuses a repeated edge unless the graph is declared a multigraph.
    text = re.sub(r"^[ \t]*graph\s*\[", r"\g<0> multigraph 1 ", text, count=1, flags=re.M)
    return networkx_entries(origin, library("networkx").parse_gml(text, label="id"), "label")


def read_xml(origin: Origin, text: str, reading: Reading) -> Entries:
    """GraphML and GEXF. NetworkX would drop a nested graph, and fail on an odd attribute."""
    if "<!ENTITY" in text:
        raise origin.error("XML entities can expand without limit, and are not read. Remove them.")
    root = ElementTree.fromstring(text.lstrip())
    if len(root.findall("{*}graph")) != 1 or root.find(".//{*}hyperedge") is not None:
        raise origin.error("expected one <graph>, without hyperedges.")
    edges, (names, defaults) = [], _declared_attributes(root)
    for graph in root.findall(".//{*}graph"):
        default = graph.get("edgedefault") or graph.get("defaultedgetype", "undirected")
        for edge in graph.findall("{*}edge") + graph.findall(".//{*}edges/{*}edge"):
            way = edge.get("directed") or edge.get("type", default)
            ends = edge.get("source"), edge.get("target")
            is_undirected = way not in ("true", "directed")
            edges.append(Edge(*ends, is_undirected, defaults | _xml_attributes(edge, names)))
    nodes = [(node.get("id"), node.get("label")) for node in root.findall(".//{*}node")]
    return _graph(origin, nodes, edges)


def _declared_attributes(root: ElementTree.Element) -> tuple[dict[Any, str], dict[str, Any]]:
    """The edges' attributes: the name of each id, and the default of each name that has one."""
    keys = [key for key in root.findall("{*}key") if key.get("for", "all") in ("edge", "all")]
    keys += root.findall(".//{*}attributes[@class='edge']/{*}attribute")
    names, defaults = {}, {}
    for key in keys:
        name = names[key.get("id")] = key.get("attr.name") or key.get("title") or key.get("id", "")
        if default := key.findtext("{*}default"):
            defaults[name] = default
    return names, defaults


def _xml_attributes(edge: ElementTree.Element, names: dict[Any, str]) -> dict[str, Any]:
    found: dict[Any, Any] = {"weight": edge.get("weight")} if edge.get("weight") else {}
    for part in edge.iter():
        tag = part.tag.rpartition("}")[2]
        if tag == "data":  # GraphML
            found[names.get(part.get("key"), part.get("key"))] = part.text
        elif tag == "attvalue":  # GEXF
            found[names.get(part.get("for"), part.get("for"))] = part.get("value")
    return found


def read_json(origin: Origin, text: str, reading: Reading) -> object:
    """A graph as NetworkX, D3 or Cytoscape write it, GeoJSON's points, or any object in memory."""
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):  # JSON Lines
        text = "[" + ",".join(filter(str.strip, text.split("\n"))) + "]"
    data = json.loads(text)
    if not isinstance(data, dict):
        return data
    if data.get("type") == "FeatureCollection":
        return feature_records(origin, data)
    if (inner := _unwrapped(data)) is not None:
        return inner
    if "vertices" in data and "edges" in data:
        data["nodes"] = data.pop("vertices")
    graph = next((data[key] for key in ("elements", "graph") if "nodes" in data.get(key, ())), data)
    if "nodes" not in graph or not graph.keys() & {"links", "edges", "adjacency"}:
        return data
    nodes = [node if isinstance(node, dict) else {"id": node} for node in graph["nodes"]]
    nodes = [node if "id" in node else node.get("data", node) for node in nodes]
    ids = [str(node.get("id", node.get("key", at))) for at, node in enumerate(nodes)]
    links = [*graph.get("links", ()), *graph.get("edges", ())]
    if "adjacency" in graph:
        rows = zip(ids, graph["adjacency"], strict=True)
        links += [[tail, head["id"], head] for tail, heads in rows for head in heads]
    ends = [tuple(map(str, _ends(link))) for link in links]
    if strangers := {end for pair in ends for end in pair}.difference(ids):
        raise origin.error(f"an edge has the end {quote(strangers.pop())}, which is no node's id.")
    names = [None if node.keys() & {"id", "key"} else node.get("name") for node in nodes]
    is_undirected = data.get("directed") is False
    edges = (
        Edge(tail, head, is_undirected, _json_attributes(link))
        for (tail, head), link in zip(ends, links, strict=True)
    )
    return _graph(origin, list(zip(ids, names, strict=True)), edges)


def _unwrapped(data: dict[str, Any]) -> object:
    """The rows in two of pandas' forms, or under a lone key such as "edges"."""
    if data.keys() >= {"columns", "data"}:
        rows = [dict(zip(data["columns"], row, strict=True)) for row in data["data"]]
        if (index := data.get("index", [])) == list(range(len(index))):
            return rows
        return [{"": own, **row} for own, row in zip(index, rows, strict=True)]
    for name in ("data", "edges", "links", "records", "sets"):
        if data.keys() - {"schema"} == {name}:
            parts = data[name] if isinstance(data[name], list) else [data[name]]
            return data[name] if any(isinstance(part, list | dict) for part in parts) else None
    return None


def _ends(link: Any) -> list[Any]:
    if isinstance(link, list):
        return link[:2]
    link = link if "source" in link else link.get("data", link)
    return [link.get("source", link.get("from")), link.get("target", link.get("to"))]


def _json_attributes(link: Any) -> Mapping[Any, Any]:
    """Cytoscape, Graphology and the JSON Graph Format each keep them under a key."""
    if isinstance(link, list):
        third = link[2] if link[2:] else {}
        return third if isinstance(third, dict) else {"weight": third}
    nested = (link.get(name) for name in ("data", "attributes", "metadata"))
    return {**link, **next((inner for inner in nested if isinstance(inner, dict)), {})}
