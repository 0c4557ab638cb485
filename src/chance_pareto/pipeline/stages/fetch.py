"""Download a graph."""

from chance_pareto.readers.download import fetch


def run(output: str, name: str, url: str, fingerprint: str | None, largest_component: bool) -> None:
    fetch(url, output, name=name, fingerprint=fingerprint, largest_component=largest_component)
