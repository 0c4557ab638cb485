"""Read or generate a graph, or another objective's input, and store it as the kernel takes it."""

from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.readers.download import verified_graph
from chance_pareto.readers.loading import graph_function, load_function


def run(
    output: str,
    source: str | dict[str, Any],
    downloaded: bool,
    objective: str,
    values: str | None,
    fingerprint: str | None,
    largest_component: bool,
) -> None:
    if isinstance(source, str) and objective == "graph-coverage":
        try:
            graph = verified_graph(
                source, fingerprint=fingerprint, largest_component=largest_component
            )
        except InputError as error:
            cure = " Delete this download, and the same command fetches it again."
            raise InputError(f"{error}{cure if downloaded else ''}") from error
        function = graph_function(graph, values)
    else:
        given = source if isinstance(source, str) else _generate(**source)
        function, _ = load_function(
            given, objective, values=values, largest_component=largest_component
        )
    function._replace(labels=[str(label) for label in function.labels]).save(output)


def _generate(vertices: int, links: int, clustering: float, seed: int) -> Any:
    """Holme and Kim's model has the hubs and triangles of a collaboration network."""
    import networkx as nx

    return nx.powerlaw_cluster_graph(vertices, links, clustering, seed=seed)
