"""Download a graph."""

from chance_pareto.model.reading import Reading
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.options import from_word
from chance_pareto.pipeline.sources import Code
from chance_pareto.readers.download import fetch


def run(
    code: Code,
    output: str,
    name: str,
    url: str,
    fingerprint: str | None,
    largest_component: bool,
    reading: str | None,
) -> None:
    keys.require(output, keys.download_key(url, fingerprint, largest_component, reading))
    fetch(
        url,
        output,
        name=name,
        fingerprint=fingerprint,
        largest_component=largest_component,
        reading=Reading(**from_word(reading)),
    )
