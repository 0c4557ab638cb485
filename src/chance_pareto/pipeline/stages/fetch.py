"""Download a graph."""

from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code
from chance_pareto.readers.download import fetch


def run(
    code: Code, output: str, name: str, url: str, fingerprint: str | None, largest_component: bool
) -> None:
    keys.require(output, keys.download_key(url, fingerprint, largest_component))
    fetch(url, output, name=name, fingerprint=fingerprint, largest_component=largest_component)
