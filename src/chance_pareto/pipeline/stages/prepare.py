"""Read or generate a graph, or another objective's input, and store it as the kernel takes it."""

from pathlib import Path
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.model.registry import code_at
from chance_pareto.model.request import Request
from chance_pareto.model.structures import Graph
from chance_pareto.pipeline.keys import CONTEST, Recipe, content_key, require
from chance_pareto.pipeline.layout import pin_path
from chance_pareto.pipeline.user_files import private_copies
from chance_pareto.readers.constraints.reading import limited
from chance_pareto.readers.loading import graph_function, load_function
from chance_pareto.readers.problems.graph import verified_graph
from chance_pareto.store.atomic import write_text
from chance_pareto.store.hashes import digest


def run(recipe: Recipe, output: str, **files: str) -> None:
    """The problem is the file `source`, a download, or generated."""
    with private_copies(recipe, files) as copies:
        recipe, request = copies.recipe, Request.of({**recipe.settings, **copies.paths})
        options, source = request.objective, copies.paths.get("source", "")
        graph, known = _vouched_graph(recipe, request, source), None
        function: SetFunction
        if graph is None:
            function, _ = load_function(
                source, **options._asdict(), reading=request.reading, limits=request.limits
            )
        # A fingerprint vouches for the structure, and not for the arcs' probabilities.
        elif graph.probabilities is None and (known := recipe.key_of_known_graph):
            function = code_at(OBJECTIVE_REGISTRY[options.objective].build)(graph)
        else:
            function = graph_function(
                graph, options.values, options.objective, request.reading, options.quota
            )
        if graph is not None:
            function, _ = limited(function, request.limits, graph.given_order)
        function = copies.with_notes_about_originals(function)
    function = function._replace(labels=[str(label) for label in function.labels], places=None)
    require(output, recipe.key, known, content_key(function))
    function.save(output)


def _vouched_graph(recipe: Recipe, request: Request, source: str) -> Graph | None:
    """One that is held to a generator, a fingerprint or a pin. None for any other input."""
    fingerprint = recipe.settings.get("fingerprint")
    how: dict[str, Any] = {
        "fingerprint": fingerprint,
        "largest_component": request.objective.largest_component,
        "reading": request.reading,
        "probabilities": OBJECTIVE_REGISTRY[request.objective.objective].is_drawn,
    }
    if "generate" in recipe.settings:
        from chance_pareto.pipeline.generate import generate  # needs networkx

        graph = generate(recipe.settings["generate"])
        if fingerprint not in (None, graph.fingerprint):
            raise InputError(
                f"the generated graph's fingerprint is {graph.fingerprint}, not {fingerprint}."
            )
        return graph
    if "ioh" in recipe.settings:
        own: Graph = code_at(CONTEST)(recipe.settings["ioh"]).graph
        return own
    if "download" in recipe.cached:
        return _downloaded(recipe.cached["download"], how)
    return verified_graph(source, **how) if fingerprint else None


def _downloaded(path: str, how: dict[str, Any]) -> Graph:
    """Without a fingerprint its key is the URL, so it must stay the graph that came first."""
    try:
        graph = verified_graph(path, **how)
    except InputError as error:
        cure = "Delete this download, and the same command fetches it again."
        raise InputError(f"{error} {cure}") from error
    if not how["fingerprint"] and not _is_as_pinned(path, 0, graph.fingerprint):
        raise InputError(
            f"{path} is not the graph that its URL gave before, from which cached results "
            f"were made. To use the new one, give it `fingerprint: {graph.fingerprint}`."
        )
    odds = None if graph.probabilities is None else graph.probabilities.tobytes()
    if how["probabilities"] and not _is_as_pinned(path, 1, digest(odds)):
        raise InputError(
            f"{path} has other probabilities than its URL gave before, from which cached results "
            "were made. To use the new ones, save the file and give it as `path`."
        )
    return graph


def _is_as_pinned(path: str, line: int, fact: str) -> bool:
    """A pin has a line for the structure and one for the probabilities, each as it came first."""
    pin = Path(pin_path(path))
    lines = pin.read_text(errors="replace").split("\n") if pin.exists() else []
    lines += [""] * (2 - len(lines))
    if not lines[line]:
        lines[line] = fact
        write_text(pin, "\n".join(lines).rstrip())
    return lines[line] == fact
