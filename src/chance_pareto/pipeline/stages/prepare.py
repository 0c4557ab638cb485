"""Read or generate a graph, or another objective's input, and store it as the kernel takes it."""

from importlib import metadata
from pathlib import Path

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.constraints import constrained
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.model.reading import Reading
from chance_pareto.model.registry import code_at
from chance_pareto.model.structures import Graph
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.layout import pin_path
from chance_pareto.pipeline.options import from_word
from chance_pareto.pipeline.sources import Code
from chance_pareto.pipeline.user_files import private_copies
from chance_pareto.readers.loading import graph_function, load_function
from chance_pareto.readers.problems.graph import verified_graph
from chance_pareto.store.atomic import write_text
from chance_pareto.store.hashes import digest


def run(
    code: Code,
    output: str,
    source: str | None,
    download: str | None,
    generate: str | None,
    values: str | None,
    objective: str,
    fingerprint: str | None,
    largest_component: bool,
    reading: str | None,
    constraints: str | None,
) -> None:
    """One of `source`, `download` and `generate` is given."""
    how, is_drawn = Reading(**from_word(reading)), OBJECTIVE_REGISTRY[objective].is_drawn
    with private_copies() as copies:
        values, values_hash = copies.take(values) if values else (None, None)
        graph, known = None, fingerprint
        if generate:
            from chance_pareto.pipeline.generate import generate as generated  # needs networkx

            graph = generated(generate)
            known = origin = f"{generate} {metadata.version('networkx')} {fingerprint}"
            if fingerprint not in (None, graph.fingerprint):
                raise InputError(
                    f"the generated graph's fingerprint is {graph.fingerprint}, not {fingerprint}."
                )
        elif download:
            graph = _downloaded(download, fingerprint, largest_component, how, is_drawn)
            origin = keys.key_of(download)
        else:
            assert source
            source, origin = copies.take(source)
            origin = f"{origin} {Path(source).name} {fingerprint}"
            if fingerprint:
                graph = verified_graph(
                    source,
                    fingerprint=fingerprint,
                    largest_component=largest_component,
                    reading=how,
                    probabilities=is_drawn,
                )

        function: SetFunction
        settings = objective, largest_component, reading, constraints
        names = [keys.graph_key(code, origin, values_hash, *settings)]
        if graph is None:
            assert source
            function, _ = load_function(
                source, objective, values=values, largest_component=largest_component, reading=how
            )
        # A fingerprint vouches for the structure, and not for the arcs' probabilities.
        elif values or reading or constraints or not known or graph.probabilities is not None:
            function = graph_function(graph, values, objective, how)
        else:
            function = code_at(OBJECTIVE_REGISTRY[objective].build)(graph)
            names.append(keys.known_graph_key(code, f"{known} {objective}", largest_component))
        if constraints:
            function = constrained(function, **from_word(constraints))
        function = copies.with_notes_about_originals(function)

    function = function._replace(labels=[str(label) for label in function.labels], places=None)
    keys.require(output, *names, keys.content_key(function))
    function.save(output)


def _downloaded(
    path: str,
    fingerprint: str | None,
    largest_component: bool,
    reading: Reading,
    probabilities: bool,
) -> Graph:
    """Without a fingerprint its key is the URL, so it must stay the graph that came first."""
    try:
        graph = verified_graph(
            path,
            fingerprint=fingerprint,
            largest_component=largest_component,
            reading=reading,
            probabilities=probabilities,
        )
    except InputError as error:
        cure = "Delete this download, and the same command fetches it again."
        raise InputError(f"{error} {cure}") from error
    if not fingerprint and not _is_as_pinned(path, 0, graph.fingerprint):
        raise InputError(
            f"{path} is not the graph that its URL gave before, from which cached results "
            f"were made. To use the new one, give it `fingerprint: {graph.fingerprint}`."
        )
    odds = None if graph.probabilities is None else graph.probabilities.tobytes()
    if probabilities and not _is_as_pinned(path, 1, digest(odds)):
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
