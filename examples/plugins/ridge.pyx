"""Ridge: a rule for choosing parents that first climbs to the budget, and then stays near it.

The defaults were chosen on the demo graphs alone. docs/beyond.md has how it fares on others.
"""

from libc.stdint cimport int64_t, uint64_t

from chance_pareto.kernel.population cimport Population
from chance_pareto.kernel.selection cimport Window, walk


cdef class Ridge(Window):
    """For the share `climb` of the run, the parent is the heaviest member below a rising line.

    After that the window is `reach` items' weight wide, and ends at the heaviest member. Of
    `tournament` members in it, the parent is the one that stands highest above its chord.
    """

    cdef double climb, reach
    cdef int tournament

    def __init__(self, budget, iterations, climb=0.5, reach=2.5, tournament=12):
        if not (0 < climb <= 1 and reach >= 0 and tournament >= 1):
            raise ValueError("Ridge needs 0 < climb <= 1, reach >= 0 and tournament >= 1")
        super().__init__(budget, iterations)
        self.climb, self.reach, self.tournament, self.adapts = climb, reach, tournament, False

    cdef Py_ssize_t choose(
        self, Population population, int64_t iteration, uint64_t draw
    ) except? -1 nogil:
        cdef double line = self.centre(iteration) / self.climb
        if line >= self.budget:
            return self.near_the_top(population, draw)
        self.end = walk(population.weights, self.end, line)
        return self.among(max(self.end - 1, 0), 1, draw)

    cdef Py_ssize_t near_the_top(self, Population population, uint64_t draw) noexcept nogil:
        cdef const double* weights = population.weights
        cdef const double* values = population.values
        cdef Py_ssize_t top = population.size - 1, best, rival
        cdef double item = weights[top] / max(population.members[top].moments.size, 1)
        self.start = min(walk(weights, self.start, weights[top] - self.reach * item), top)
        if self.start == top:
            return self.among(top, 1, draw)
        cdef double slope = (
            (values[top] - values[self.start]) / (weights[top] - weights[self.start])
        )
        best = self.among(self.start, top - self.start + 1, draw)
        for _ in range(self.tournament - 1):
            draw = draw * 6364136223846793005ULL + 1  # a linear congruential step
            rival = self.among(self.start, top - self.start + 1, draw)
            if values[rival] - values[best] > slope * (weights[rival] - weights[best]):
                best = rival
        return best
