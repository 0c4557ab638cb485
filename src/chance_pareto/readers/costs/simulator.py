"""A user's function that gives fresh scenarios, and the check of all that it gives."""

import inspect
import os
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from chance_pareto.errors import ChanceParetoError, InputError
from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import MAX_ENTRY, Floats
from chance_pareto.model.laws import SIMULATED
from chance_pareto.model.weights import observed
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.scenarios import scenarios_for
from chance_pareto.readers.messages import counted

TRIAL_ROWS = 23


class Simulator:
    """Called like the function, it gives a row for each item."""

    def __init__(self, function: Callable[..., Any], matcher: Matcher, by_position: bool = True):
        """Unless columns may go `by_position`, they need labels."""
        self._function, self._matcher, self._by_position = function, matcher, by_position
        self.name = f"the simulator {getattr(function, '__name__', '')}".rstrip()
        self.labels = matcher.labels
        self.notes: tuple[str, ...] = ()
        try:
            inspect.signature(function).bind(None, None)
        except TypeError:
            raise InputError(
                f"{self.name} must take two arguments: a NumPy generator, and the number of rows"
            ) from None
        except ValueError:  # compiled, and without a signature
            pass

    def __call__(self, random: np.random.Generator, count: int) -> Floats:
        try:
            given = self._function(random, count)
        except (ChanceParetoError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            raise InputError(
                f"{self.name} raised {type(error).__name__}: {error} "
                f"({os.path.basename(place.filename)}, line {place.lineno})"
            ) from error
        wanted = f"{counted(count, 'row')} with a column for each of {len(self.labels):,} items"
        shape = getattr(given, "shape", None)
        if isinstance(given, str | os.PathLike) or (
            isinstance(given, np.ndarray)
            and not given.dtype.names
            and not _fits(given, count, self._matcher)
        ):
            raise InputError(f"{self.name} must give {wanted}, and gave the shape {shape or ()}")
        if not (self._by_position or hasattr(given, "columns") or hasattr(given, "keys")):
            raise InputError(f"in a study, {self.name} must label its columns, as a DataFrame does")
        seen = scenarios_for(given, self._matcher, name=self.name, signed=True)
        if len(seen.rows) != count:
            raise InputError(
                f"{self.name} must give {wanted}, and gave the shape {seen.rows.shape}"
            )
        self.notes = seen.notes[1:]
        return np.minimum(seen.rows.T, MAX_ENTRY, order="C")


def simulated(simulator: Simulator) -> Weights:
    """A few rows try it out, and stand for it in its fingerprint."""
    count = TRIAL_ROWS + (len(simulator.labels) == TRIAL_ROWS)  # so no table is square
    first, second = (simulator(np.random.default_rng(seed), count) for seed in range(2))
    if np.array_equal(first, second) and np.ptp(first, axis=1).any():
        raise InputError(
            f"{simulator.name} gave the same rows twice, so they could certify nothing. Draw from "
            "the generator that is its first argument."
        )
    notes = [f"drew the costs of {counted(len(first), 'item')} from {simulator.name}"]
    weights = observed(first.T, [*notes, *simulator.notes], SIMULATED)
    return weights._replace(simulator=simulator, is_coarse=False)


def _fits(table: np.ndarray, count: int, matcher: Matcher) -> bool:
    n_items = len(matcher.labels)
    return table.shape in ((count, n_items), (count, n_items + len(matcher.dropped)))
