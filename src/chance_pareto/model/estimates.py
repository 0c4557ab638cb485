"""From each item's law and its numbers to stored costs, and the check that they make sense."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.families import Family
from chance_pareto.model.fixed_point import Floats, Mask, flat
from chance_pareto.model.laws import FIXED, LAW_REGISTRY, MIXED, THREE_POINTS
from chance_pareto.model.marginals import Items, Marginals
from chance_pareto.model.parts import Weights
from chance_pareto.model.registry import code_at
from chance_pareto.model.weights import independent
from chance_pareto.store.hashes import digest

Blame = Callable[[int, str], InputError]  # from an item's number, and what is wrong with it

SURE_LEVEL = 0.001  # the spread of a law with no variance is taken between its quantiles at this
NO_SPREAD = 1e-12  # of the mean; SciPy cannot work with less


def from_estimates(
    laws: NDArray[np.str_],
    numbers: Mapping[str, Floats],
    labels: Sequence[Hashable],
    blame: Blame,
) -> Weights:
    """Each item has its law's name, and the `numbers` that this law names. None is negative."""
    names = [name for name in LAW_REGISTRY if (laws == name).any()]
    fixed, families = np.zeros(len(laws)), []
    moments = {"mean": np.full(len(laws), np.nan), "std": np.full(len(laws), np.nan)}
    for law in map(LAW_REGISTRY.__getitem__, names):
        items = np.flatnonzero(laws == law.name)
        own = {name: numbers[name][items] for name in law.parameters}
        for is_wrong, fault in _faults(own, law.name):
            if is_wrong.any():
                at = int(is_wrong.argmax())
                said = {name: f"{column[at]:g}" for name, column in own.items()}
                raise blame(items[at], fault.format(item=repr(str(labels[items[at]])), **said))
        if law.scale and names == [law.name]:
            return independent(law.name, own["mean"], own[law.scale])
        for name in moments.keys() & own.keys():
            moments[name][items] = own[name]
        fixed[items], spread = _centres_and_spreads(own)
        if (varies := spread > NO_SPREAD * fixed[items]).any():
            if not law.family:
                raise blame(items[0], f"{law.name} costs cannot be mixed with others")
            arguments = (column[varies] for column in own.values())
            families.append((items[varies], code_at(law.family)(*arguments)))
    uncertain = [name for name in names if name != FIXED]
    name = uncertain[0] if len(uncertain) == 1 else MIXED
    return from_families(name, fixed, families, labels, moments)


def _centres_and_spreads(own: Mapping[str, Floats]) -> tuple[Floats, Floats]:
    if "likely" in own:
        return own["likely"], own["high"] - own["low"]
    mean, *spread = own.values()
    return mean, spread[0] if spread else 0 * mean


def _faults(own: Mapping[str, Floats], law: str) -> Iterable[tuple[Mask, str]]:
    if tuple(own) == THREE_POINTS:
        low, likely, high = own.values()
        yield likely > high, "the likely cost of {item} ({likely}) is above its high one ({high})"
        yield likely < low, "the likely cost of {item} ({likely}) is below its low one ({low})"
    if "dispersion" in own:
        fault = "the dispersion of {item} ({dispersion}) is above its mean ({mean})"
        yield own["dispersion"] > own["mean"], f"{fault}, so it could cost less than 0"
    if "std" in own and not LAW_REGISTRY[law].scale:
        fault = f"the mean of {{item}} is 0 and its std is {{std}}, which no {law} cost can have"
        yield (own["mean"] == 0) & (own["std"] > 0), fault


def from_families(
    name: str,
    fixed: Floats,
    families: Sequence[tuple[Items, Family]],
    labels: Sequence[Hashable],
    stated: Mapping[str, Floats] | None = None,
) -> Weights:
    """An item in no family has its `fixed` cost. Moments that are `stated` stay as they are."""
    if not families:
        return independent(FIXED, fixed, 0 * fixed)
    marginals = Marginals.of_families(fixed, families)
    means, variances, _ = marginals.moments
    scales, everything = np.sqrt(variances), np.arange(len(fixed))
    if stated:
        means = np.where(np.isnan(stated["mean"]), means, stated["mean"])
        scales = np.where(np.isnan(stated["std"]) | marginals.is_fixed, scales, stated["std"])
    _require_means(marginals, means, labels)
    if all(law == "norm" for law in marginals.laws):
        spread = np.where(marginals.is_fixed, 0, marginals.arguments[:, 1])
        return independent("normal", means, spread)
    if (is_wild := ~np.isfinite(scales)).any():
        high, low = (marginals.at(end, everything[is_wild], SURE_LEVEL) for end in ("isf", "ppf"))
        scales[is_wild] = np.maximum(high - low, means[is_wild]) / 6
    weights, parameters = independent(MIXED, means, scales), marginals.as_stored()
    known_as = [law if isinstance(law, str) else _outline(law) for law in marginals.laws]
    return weights._replace(
        distribution=MIXED if LAW_REGISTRY[name].scale else name,
        fingerprint=digest(
            weights.fingerprint, *known_as, parameters["batches"], parameters["arguments"]
        ),
        laws=marginals.laws,
        parameters=parameters,
    )


def _require_means(marginals: Marginals, means: Floats, labels: Sequence[Hashable]) -> None:
    faults = (
        (np.isnan(marginals.support).any(axis=0), "has arguments that SciPy refuses"),
        (~np.isfinite(means), "has no mean. Use one with a lighter tail, or truncate it"),
        (means < 0, "has a negative mean, and a cost must be 0 or more on average"),
    )
    for is_wrong, fault in faults:
        if is_wrong.any():
            raise InputError(f"the law of {str(labels[int(is_wrong.argmax())])!r} {fault}.")


def _outline(law: Any) -> memoryview:
    """Stands for a user's own object in a fingerprint."""
    return flat(law.ppf(np.linspace(0.05, 0.95, 7)), np.float64)
