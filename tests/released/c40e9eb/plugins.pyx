"""Plug-ins that use all that the release's docs offer to Cython."""

from libc.stdint cimport int64_t, uint64_t

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Member, Offspring, holds
from chance_pareto.kernel.mutator cimport Mutator
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.population cimport Population
from chance_pareto.kernel.randomness cimport below, draw, fraction
from chance_pareto.kernel.selection cimport AdaptiveWindow, Selection, SlidingWindow, Window


cdef class Swap(Mutator):
    cdef int mutate(self, const Member* parent) except -1 nogil:
        cdef Py_ssize_t item = below(&self.random, self.n_items)
        self.flip(item)
        if parent.moments.size and parent.value and parent.weight and fraction(&self.random) < 0.5:
            while not holds(parent, item):
                item = draw(&self.random) % <uint64_t> self.n_items
            self.flip(item)
        return 0


cdef class Thrifty(Selection):
    mutation = Swap

    cdef Py_ssize_t choose(
        self, Population population, int64_t iteration, uint64_t draw
    ) except? -1 nogil:
        cdef Py_ssize_t place = self.among(0, population.size, draw)
        self.adapts = False
        if population.weights[place] > self.budget * iteration / self.iterations:
            return place // 2 if population.values[place] else 0
        return place


cdef class Wide(Window):
    cdef Py_ssize_t choose(
        self, Population population, int64_t iteration, uint64_t draw
    ) except? -1 nogil:
        return self.pick(population, self.centre(iteration) / 2, self.centre(iteration), draw)


cdef class Sliding(SlidingWindow):
    same_draws_as = "sw-gsemo"


cdef class Adaptive(AdaptiveWindow):
    pass


cdef class OwnEvaluator(Evaluator):
    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        return offspring.moments.mean + offspring.moments.spread + offspring.moments.squares


cdef class OwnObjective(Objective):
    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        return offspring.parent.value + offspring.n_added - offspring.n_removed
