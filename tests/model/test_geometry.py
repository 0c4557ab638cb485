import tracemalloc

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import InputError
from chance_pareto.model.geometry import Points


def by_haversines(degrees):
    lat, lon = np.radians(degrees).T
    half = np.sin((lat - lat[:, None]) / 2) ** 2
    half += np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon - lon[:, None]) / 2) ** 2
    return 2 * 6371.0088 * np.arcsin(np.sqrt(half))


def test_great_circles_over_the_poles_and_the_date_line():
    degrees = np.random.default_rng(1).uniform([-90, -180], [90, 180], (200, 2))
    degrees[:4] = [[0, 179.9], [0, -179.9], [89.9, 0], [89.9, 180]]
    points, expected = Points(degrees, "great-circle"), by_haversines(degrees)
    np.testing.assert_allclose(points.distances(), expected, rtol=1e-9, atol=1e-9)
    for radius in (0, 23, 3000, 19_000, 50_000):
        assert (points.within(radius, 10**6).toarray() == (expected <= radius)).all()


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "chebyshev", "cosine"])
def test_the_index_finds_what_a_full_table_does(metric):
    places = np.random.default_rng(2).normal(size=(150, 3))
    found = Points(places, metric).within(0.5, 10**6).toarray()
    assert (found == (cdist(places, places, metric) <= 0.5)).all()
    with pytest.raises(InputError, match="more than the limit of 160 pairs"):
        Points(places, metric).within(0.5, 160)


def test_the_radius_itself_is_within():
    line = Points(np.arange(10)[:, None] / 10, "euclidean")
    assert line.within(0.1, 100).nnz == 10 + 2 * 9


def test_many_points_need_no_dense_matrix():
    points = Points(np.random.default_rng(3).random((100_000, 2)), "euclidean")
    tracemalloc.start()
    try:
        assert points.within(0.005, 10**8).nnz == pytest.approx(1e5 + 1e10 * np.pi / 4e4, rel=0.02)
        assert tracemalloc.get_traced_memory()[1] < 2**27
    finally:
        tracemalloc.stop()
