"""Samples are drawn in blocks, and are the same as if drawn at once."""

import tracemalloc

import numpy as np
import pytest

from chance_pareto.model import samples
from chance_pareto.model.weights import independent
from chance_pareto.store.hashes import digest


def weights_of(n, spread):
    scales = 1 + np.arange(n) % 3 / 4 if spread == "unequal" else np.ones(n)
    return independent("uniform", 2 + np.arange(n) % 7 / 4, scales)


@pytest.mark.parametrize("block", [5000, 1 << 20])
@pytest.mark.parametrize(
    ("n", "count", "spread", "released"),
    [
        (5, 65_536, "equal", "f675b98e9480"),
        (5, 65_537, "equal", "7b349061fbf7"),
        (300, 101, "unequal", "a1044aaf251d"),
        (20_000, 1, "unequal", "345c58148e59"),
        (270_000, 2, "equal", "94f66664b5b6"),  # too many items for 32-bit sums
    ],
)
def test_the_samples_are_the_released_ones(n, count, spread, released, block, monkeypatch):
    monkeypatch.setattr(samples, "BLOCK", block, raising=False)
    assert digest(samples.draw_samples(weights_of(n, spread), count).table)[:12] == released


@pytest.mark.parametrize("count", [65_536, 65_537])
def test_drawing_and_saving_need_little_more_than_the_table(count, tmp_path, monkeypatch):
    monkeypatch.setattr(samples, "BLOCK", 1 << 16, raising=False)
    weights = weights_of(64, "equal")
    tracemalloc.start()
    try:
        drawn = samples.draw_samples(weights, count)
        drawn.save(tmp_path / "samples.bin")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.2 * drawn.table.nbytes
