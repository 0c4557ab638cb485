"""A verdict on each of the paper's claims.

With 30 runs a trifling difference can be significant, and with 3 a large one is not. So a pair of
cells counts as different only where the difference is both significant and large enough to matter.
"""

from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from chance_pareto.report.cells import Pair, claim_pairs, distinct
from chance_pareto.report.runs import Runs, numbers, risky_methods
from chance_pareto.report.tables.model import Column, Entry, ReportTable
from chance_pareto.report.tables.significance import (
    LEVEL,
    Contrast,
    contrast_family,
    method_for,
    methods_note,
    p_when_separated,
)

MARGIN = 0.02
"""The relative difference of two means beyond which it matters in practice."""
NEARLY_ALL = 0.9
"""The share of pairs that must go a claim's way."""

_COLUMNS = [
    Column("claim", "Claim", numeric=False, prose_width=0.17),
    Column("criterion", "Criterion", numeric=False, prose_width=0.24),
    Column("evidence", "Evidence", numeric=False, prose_width=0.38),
    Column("verdict", "Verdict", numeric=False, prose_width=0.14),
]
_NOTES = [
    "A pair is two cells that differ only in what the claim names. Its difference is significant "
    f"where the Kruskal-Wallis p-value is below {LEVEL} after Holm's correction, and large where "
    f"the means differ by more than {MARGIN:.0%} of the greater. It is clear where it is both.",
    "Each weight model is judged apart, and its pairs for one claim are a Holm family. There are "
    "too few runs where even groups with no overlap could miss significance. Only the paper's "
    "algorithms and evaluators count, on all of this study's graphs and budgets.",
]
_RISKY_RUNS = (
    "The claims are judged as in the paper, whatever a run's true risk. Some of these runs have a "
    "risk above α, and may owe their value to it: the methods table says which."
)


class Criterion(NamedTuple):
    wording: str
    judge: Callable[[Sequence[Contrast]], str]


class Claim(NamedTuple):
    wording: str
    pairs: Sequence[Pair]
    first_side: str
    column: str
    criterion: Criterion


def claims_table(runs: Runs) -> ReportTable:
    adaptive, sliding, settings, surrogates = claim_pairs(runs)
    claims = [
        Claim("ASW-GSEMO beats GSEMO and SW-GSEMO", adaptive, "ASW-GSEMO", "value", _HIGHER),
        Claim("SW-GSEMO performs like GSEMO", sliding, "SW-GSEMO", "value", _ALIKE),
        Claim("T and α hardly matter", settings, "the setting listed first", "value", _ALIKE),
        Claim(
            "Sampling is comparable to the surrogates", surrogates, "the surrogate", "value", _ALIKE
        ),
        Claim("ASW-GSEMO keeps larger populations", adaptive, "ASW-GSEMO", "population", _HIGHER),
    ]
    methods = (
        method_for(*(numbers(runs[cell], claim.column) for cell in pair))
        for claim in claims
        for pair in claim.pairs
    )
    notes = _NOTES + methods_note(methods)
    if risky_methods(runs, (cell for claim in claims for pair in claim.pairs for cell in pair)):
        notes.append(_RISKY_RUNS)
    return ReportTable(_COLUMNS, [_row(runs, claim) for claim in claims], notes)


def _row(runs: Runs, claim: Claim) -> list[Entry]:
    evidence, verdicts = [], {}
    for weights in distinct(first.weights for first, _ in claim.pairs):
        pairs = [pair for pair in claim.pairs if pair[0].weights == weights]
        family = contrast_family(runs, pairs, claim.column)
        evidence.append(f"With {weights} weights, {_evidence(family, claim)}")
        verdicts[weights] = claim.criterion.judge(family) if _has_power(family) else "too few runs"
    if len(set(verdicts.values())) > 1:
        verdict = "; ".join(f"{weights}: {verdict}" for weights, verdict in verdicts.items())
    else:
        verdict = next(iter(verdicts.values()), "not tested")
    summary = " ".join(evidence) or "The study has no such pair of cells."
    return [claim.wording, claim.criterion.wording, summary, verdict]


def _has_power(family: Sequence[Contrast]) -> bool:
    sizes = {(len(contrast.first), len(contrast.second)) for contrast in family}
    return all(min(size) > 1 and p_when_separated(*size) * len(family) < LEVEL for size in sizes)


def _clear_counts(family: Sequence[Contrast]) -> tuple[int, int]:
    """In how many pairs the first side is clearly higher, and in how many clearly lower."""
    significant = [contrast.relative_difference for contrast in family if contrast.significant]
    return sum(gap > MARGIN for gap in significant), sum(gap < -MARGIN for gap in significant)


def _median_gap(family: Sequence[Contrast]) -> float:
    return median(abs(contrast.relative_difference) for contrast in family)


def _evidence(family: Sequence[Contrast], claim: Claim) -> str:
    higher, lower = _clear_counts(family)
    significant = sum(contrast.significant for contrast in family)
    large = sum(abs(contrast.relative_difference) > MARGIN for contrast in family)
    return (
        f"the mean {claim.column} of {claim.first_side} is clearly higher in {higher} of "
        f"{len(family)} pairs and clearly lower in {lower} ({significant} significant, {large} "
        f"large; median absolute difference {_median_gap(family):.1%})."
    )


def _judge_higher(family: Sequence[Contrast]) -> str:
    share = _clear_counts(family)[0] / len(family)
    if share >= NEARLY_ALL:
        return "holds"
    return "holds in part" if share >= 0.5 else "does not hold"


def _judge_alike(family: Sequence[Contrast]) -> str:
    if (len(family) - sum(_clear_counts(family))) / len(family) < NEARLY_ALL:
        return "does not hold"
    # Noise can hide a difference, so failing to show one is not enough.
    return "holds" if _median_gap(family) <= MARGIN else "undecided"


_HIGHER = Criterion(
    f"Clearly higher in at least {NEARLY_ALL:.0%} of the pairs; in part, if in at least half.",
    _judge_higher,
)
_ALIKE = Criterion(
    f"No clear difference in at least {NEARLY_ALL:.0%} of the pairs, and a median absolute "
    f"difference of at most {MARGIN:.0%}; undecided, if only the first is met.",
    _judge_alike,
)
