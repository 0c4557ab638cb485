"""Draw and store an instance's samples."""

from chance_pareto.model import Weights
from chance_pareto.model.samples import draw_samples


def run(output: str, instance: str, count: int) -> None:
    draw_samples(Weights.load(instance), count).save(output)
