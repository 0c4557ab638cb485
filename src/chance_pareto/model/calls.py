"""What the calls of a user's function have shown: their number, and whether a bound can hold.

Every bound relies on the function's being monotone and submodular. That cannot be proven from
outside, but the values that a search has asked for anyway often disprove it.
"""

import math
import random
from array import array
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

# What a function's own rounding may explain, as shares of its largest value and of a usual gain.
NOISE, SINGLE_PRECISION_NOISE, NOISE_IN_A_GAIN = 1e-12, 4e-6, 1e-9
TIE = 1e-3  # of the smallest gain; values that differ by more are never taken for equal
MOST_KEPT = 1_000_000  # items, over all the sets whose values are kept


class Call(NamedTuple):
    items: "array[int]"
    value: float


class CallLog:
    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.count = 0
        self._labels = labels
        # A set's key is the sum of its items', so the keys of its subsets are a subtraction away.
        bits = random.Random(0).getrandbits
        self._keys = [bits(96) for _ in labels]
        self._calls: dict[int, Call] = {}
        self._room = MOST_KEPT + 2 * len(labels)
        self._lowest, self._highest = math.inf, -math.inf
        self._most_wavering = 0.0
        self._are_whole = self._fit_single_precision = self._are_short = True

    def note(self, items: Sequence[int], value: float) -> None:
        self.count += 1
        self._lowest, self._highest = min(self._lowest, value), max(self._highest, value)
        if value % 1:
            self._are_whole, self._are_short = False, self._are_short and not 64 * value % 1
            self._fit_single_precision &= not math.frexp(value)[0] * 2**24 % 1
        if len(items) <= self._room:
            self._room -= len(items)
            first = self._calls.setdefault(self._key(items), Call(array("i", items), value))
            self._most_wavering = max(self._most_wavering, abs(first.value - value))

    def value_of(self, items: Sequence[int]) -> float | None:
        """What the function gave for this set, if that was kept."""
        call = self._calls.get(self._key(items))
        return None if call is None else call.value

    def _key(self, items: Sequence[int]) -> int:
        return sum(map(self._keys.__getitem__, items))

    def noise(self) -> float:
        """The most by which rounding may make the values break a rule."""
        largest = max(abs(self._lowest), abs(self._highest))
        if self._are_whole and largest < 2**53:
            return 0.0
        if self._fit_single_precision and not self._are_short:
            return SINGLE_PRECISION_NOISE * largest
        gains = sorted(map(abs, self._gains_alone().values())) or [0.0]
        return NOISE * largest + NOISE_IN_A_GAIN * gains[len(gains) // 2]

    def tie(self, value: float) -> float:
        """How far above this value a bound may be, and still be met by it."""
        gains = (gain for gain in self._gains_alone().values() if gain > 0)
        return min(4 * NOISE * abs(value), TIE * min(gains, default=math.inf))

    def _gains_alone(self) -> dict[int, float]:
        calls, keys = self._calls, enumerate(self._keys)
        return {item: calls[key].value - calls[0].value for item, key in keys if key in calls}

    def counterexample(self) -> str | None:
        """In words, if the values so far hold one."""
        noise = self.noise()
        return next((words for excess, words in self._suspicions(noise) if excess > noise), None)

    def _suspicions(self, noise: float) -> Iterator[tuple[float, str]]:
        """By how much each rule is broken, and how to say so."""
        yield self._most_wavering, "it gave two values for one set"
        nothing, everything = (self._calls[key].value for key in (0, sum(self._keys)))
        yield self._highest - everything, "a part of the items is worth more than all of them"
        yield nothing - self._lowest, "some items are worth less than none"
        alone = self._gains_alone()
        latest: dict[int, tuple[Call, float]] = {}  # each item's gain in the last set that shows it
        for key, call in self._calls.items():
            if call.items and all(map(alone.__contains__, call.items)):
                singles, worth = list(map(alone.__getitem__, call.items)), call.value - nothing
                yield worth - sum(singles), "a set is worth more than the sum of its items"
                yield max(singles) - worth, "a set is worth less than one of its items"
            for item, gain, earlier in self._gains(key, call, alone, latest):
                if max(-gain, gain - earlier) > noise:
                    yield math.inf, self._described(item, gain, earlier)

    def _gains(
        self, key: int, call: Call, alone: dict[int, float], latest: dict[int, tuple[Call, float]]
    ) -> Iterator[tuple[int, float, float]]:
        """An item, what it adds to the rest of this set, and what it added to a part of that."""
        calls, keys = self._calls, self._keys
        without = {item: key - keys[item] for item in call.items if key - keys[item] in calls}
        gains = {item: call.value - calls[rest].value for item, rest in without.items()}
        for item, gain in gains.items():
            yield item, gain, alone.get(item, gain)
            if item in latest and set(latest[item][0].items).issubset(call.items):
                yield item, gain, latest[item][1]
            latest[item] = call, gain
        for item, other in combinations(gains, 2):
            if neither := calls.get(without[other] - keys[item]):
                yield item, gains[item], calls[without[other]].value - neither.value

    def _described(self, item: int, gain: float, earlier: float) -> str:
        label = self._labels[item]
        if gain < min(earlier, 0) or gain <= earlier:
            return f"adding {label!r} to a set lowered it by {-gain:.10g}"
        return f"{label!r} added {earlier:.10g} to a set, and {gain:.10g} to a larger one"
