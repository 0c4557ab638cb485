"""From the target that a user wrote to the score that a set must reach."""

from fractions import Fraction

from chance_pareto.errors import InputError
from chance_pareto.model.limits import Limits
from chance_pareto.model.targets import wish_of
from chance_pareto.problem.objectives import Objective
from chance_pareto.problem.problem import Target


def all_of_use(objective: Objective, limits: Limits) -> list[int]:
    """The set that is worth most, as far as the locks go."""
    free = sorted(set(range(objective.n_items)).difference(limits.exclude))
    return sorted({*objective.best_of(free), *limits.include})


def target_for(given: float | str, objective: Objective, limits: Limits) -> Target:
    kind, amount = wish_of(given)
    if kind in ("number", "value"):
        value = float(amount)
        notes = objective.remarks_on_target(value) if kind == "number" else []
        return Target(value, objective.score_to_reach(value), notes)
    if kind == "distance":
        value = objective.value_of_distance(float(amount))
        return Target(value, objective.score_to_reach(value), distance=float(amount))
    items = all_of_use(objective, limits)
    score = objective.scorer()(items)
    if (most := objective.figures(items, score).value) < 0:
        raise InputError(
            f"all that can be reached is worth {most:,.10g}: give the target as a value"
        )
    value = float(amount * Fraction(most))
    # The grid adds exactly, so it need not forgive the loss of even the least element.
    least = score - objective.tie(score)
    least = least if amount == 1 else min(least, objective.score_to_reach(value))
    percent = float(100 * amount)
    note = f"the target is {value:,.10g}: {percent:g}% of the {most:,.10g} that can be reached"
    notes = [note] if amount < 1 else []
    if limits.exclude:
        everything = all_of_use(objective, limits._replace(exclude=()))
        if (unlocked := objective.scorer()(everything)) > score + objective.tie(score):
            whole = objective.figures(everything, unlocked).value
            notes.append(
                f"The excluded items put a part of the whole out of reach. {percent:g}% is of the "
                f"{most:,.10g} that is left, and not of {whole:,.10g}."
            )
    return Target(value, least, notes)
