import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from report.synthetic import BASE, CHEBYSHEV, runs_of, table_of
from scipy import stats

from chance_pareto.report.tables.significance import (
    holm,
    kruskal_wallis,
    p_when_separated,
    vargha_delaney,
)

PLAIN = BASE._replace(algorithm="gsemo")
SLIDING = BASE._replace(algorithm="sw-gsemo")


def test_two_groups_agree_with_mann_whitney() -> None:
    random = np.random.default_rng(0)
    first, second = random.normal(0, 3, 17).round(), random.normal(2, 3, 30).round()
    expected = stats.mannwhitneyu(first, second, use_continuity=False, method="asymptotic")
    assert kruskal_wallis(first, second) == pytest.approx(expected.pvalue)
    assert vargha_delaney(first, second) == pytest.approx(expected.statistic / (17 * 30))
    separated = stats.kruskal(range(10), range(10, 22)).pvalue
    assert p_when_separated(10, 12) == pytest.approx(separated)


def by_enumeration(first, second):
    pooled, observed = [*first, *second], stats.kruskal(first, second).statistic
    splits = list(itertools.combinations(range(len(pooled)), len(first)))
    statistics = (
        stats.kruskal(np.take(pooled, split), np.delete(pooled, split)).statistic
        for split in splits
    )
    return sum(h >= observed - 1e-9 for h in statistics) / len(splits)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([1, 2, 3], [4, 5, 6]),
        ([1, 5], [2, 3, 4, 7, 8, 9]),
        ([1, 1, 1], [2, 2, 2]),
        ([1, 1, 2], [1, 2, 2, 2, 2, 3]),  # ties make the two tails unlike
    ],
)
def test_few_runs_get_the_exact_p_value(first, second):
    p = kruskal_wallis(np.array(first, float), np.array(second, float))
    assert p == pytest.approx(by_enumeration(first, second))
    assert p_when_separated(3, 3) == pytest.approx(0.1)


def test_tied_runs_with_many_splits_are_permuted():
    first, second = np.repeat([0.0, 1], [7, 2]), np.repeat([0.0, 1], [2, 7])
    # With two values and equal sides, the test is Fisher's.
    expected = stats.fisher_exact([[7, 2], [2, 7]]).pvalue
    assert kruskal_wallis(first, second) == pytest.approx(expected, abs=0.01)
    assert kruskal_wallis(first, second) == kruskal_wallis(first, second)


def test_the_tables_say_which_test_was_used(tmp_path):
    values = {PLAIN: range(10), BASE: range(20, 30), CHEBYSHEV: [1, 2, 3], SLIDING: [0] * 9}
    study = {cell: runs_of(cell, runs) for cell, runs in values.items()}
    table = table_of("statistics", study, tmp_path)
    assert list(table["test"]) == ["chi-square", "permutation", "permutation", "exact"]
    for name in ("table3", "claims"):
        table_of(name, study, tmp_path)
        (text,) = tmp_path.rglob(f"{name}.md")
        assert "exact, over all ways" in text.read_text()
    assert "test" not in table_of(
        "statistics", {cell: study[cell] for cell in (PLAIN, BASE)}, tmp_path
    )


def test_holm_by_hand() -> None:
    # In rising order the factors are 5, 4, 3, 2 and 1; no result may fall below an earlier one.
    corrected = holm([0.04, 0.01, None, 0.011, 0.6, 0.7])
    assert corrected == pytest.approx([0.12, 0.05, None, 0.05, 1, 1])


def test_the_better_side_is_named_and_each_instance_is_a_family(tmp_path: Path) -> None:
    values = {PLAIN: range(10), SLIDING: range(10), BASE: range(20, 30), CHEBYSHEV: range(10)}
    values |= {PLAIN._replace(graph="h"): range(20, 30), BASE._replace(graph="h"): range(10)}
    study = {cell: runs_of(cell, runs) for cell, runs in values.items()}
    table = table_of("statistics", study, tmp_path)
    assert list(table["outcome"]) == [
        "no difference shown",
        "ASW-GSEMO is better",
        "ASW-GSEMO is better",
        "sampling is better",
        "GSEMO is better",
    ]
    apart = math.erfc(math.sqrt(300 / 21 / 2))
    assert list(table["holm_p_value"]) == pytest.approx([1, *[4 * apart] * 3, apart])
    assert list(table["effect_size"]) == [0.5, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [([5, 5], [5, 5], "all runs tie"), ([1], [5, 6], "single run: not tested")],
)
def test_untestable_groups_get_a_stated_outcome(
    first: list[int], second: list[int], outcome: str, tmp_path: Path
) -> None:
    study = {PLAIN: runs_of(PLAIN, first), BASE: runs_of(BASE, second)}
    assert list(table_of("statistics", study, tmp_path)["outcome"]) == [outcome]


@pytest.mark.parametrize(
    ("values", "beats", "alike"),
    [
        (range(1100, 1110), "holds", "does not hold"),
        (range(900, 910), "does not hold", "does not hold"),
        (range(1010, 1020), "does not hold", "holds"),  # significant, but only by 1%
        (range(600, 1600, 110), "does not hold", "undecided"),  # 9% apart, but within the noise
        ([2000], "too few runs", "too few runs"),
    ],
)
def test_claims_need_significance_and_size(
    values: range, beats: str, alike: str, tmp_path: Path
) -> None:
    study = {PLAIN: runs_of(PLAIN, range(1000, 1010))}
    study |= {cell: runs_of(cell, values) for cell in (BASE, BASE._replace(graph="h"))}
    study[CHEBYSHEV._replace(graph="h")] = runs_of(CHEBYSHEV._replace(graph="h"), range(1000, 1010))
    verdicts = list(table_of("claims", study, tmp_path)["verdict"])
    assert verdicts[:4] == [beats, "not tested", "not tested", alike]


def test_claims_are_judged_for_each_weight_model(tmp_path: Path) -> None:
    populations = {PLAIN: 10, BASE: 30}
    populations |= {cell._replace(weights="degree"): 10 for cell in (PLAIN, BASE)}
    study = {cell: runs_of(cell, range(10), population=size) for cell, size in populations.items()}
    assert table_of("claims", study, tmp_path)["verdict"][4] == "iid: holds; degree: does not hold"
