"""Draw and store an instance's samples."""

from chance_pareto.model import Weights
from chance_pareto.model.samples import draw_samples
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code


def run(code: Code, output: str, instance: str, count: int) -> None:
    keys.require(output, keys.samples_key(code, instance, count))
    draw_samples(Weights.load(instance), count).save(output)
