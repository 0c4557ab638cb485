cimport cython
from libc.stdint cimport int32_t, int64_t

from chance_pareto.kernel.curve cimport Curve
from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.limits cimport Rows
from chance_pareto.kernel.member cimport Member, Offspring, holds
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.population cimport Population
from chance_pareto.kernel.weights cimport ItemWeights


@cython.final
cdef class Archive:
    cdef Objective objective
    cdef Evaluator evaluator
    cdef ItemWeights weights
    cdef Population population
    cdef readonly double budget
    cdef public double cut  # no offspring above this weight enters; the budget, but for POMC
    cdef size_t member_bytes
    cdef readonly Py_ssize_t most_members  # that the solvers keep; a GSEMO keeps all
    cdef Member* start  # the items that must be in, and any more that the limits call for
    cdef Memory memory
    cdef bint constrained  # by `max_items`, `locked` or `limits`
    cdef readonly Py_ssize_t max_items
    cdef char* locked  # for each item: whether it must stay as it is in `start`
    cdef Rows limits
    cdef double target  # a member of this value lowers the budget to just below its weight

    # Of the run, where its algorithm counts them:
    cdef readonly int64_t evaluations
    cdef Curve improvements
    cdef readonly Py_ssize_t other_population  # the size of one that is more than these members

    cdef Member* copy_of(self, const Member* member) except NULL
    cdef items_of(self, const Member* member)
    cdef int take_limits(self, starts, rows, amounts, highs) except -1
    cdef bint is_within_locks(self, const Offspring* offspring) noexcept nogil
    cdef bint allows(self, const Offspring* offspring) noexcept nogil
    cdef bint tolerates(self, const Offspring* offspring) noexcept nogil
    cdef void undercut(self, Py_ssize_t place) noexcept nogil
    cdef void become(self, Member* member, const Offspring* offspring) noexcept nogil
    cdef int leap(self, Member* member, const int32_t* items, Py_ssize_t count) except -1 nogil
    cdef int admit(self, const Offspring* offspring, Py_ssize_t rival) except -1 nogil
    cdef int offer(self, const Member* member) except -1 nogil

    cdef inline void mutate(
        self, Offspring* offspring, Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        """Describe the offspring that differs from the parent in these distinct items."""
        cdef int32_t item
        cdef int n_added = 0, n_removed = 0
        cdef bint held
        offspring.parent = parent
        offspring.moments = parent.moments
        for item in items[:count]:
            held = holds(parent, item)
            offspring.added[n_added] = offspring.removed[n_removed] = item
            n_added += 1 - held
            n_removed += held
            self.weights.tally(&offspring.moments, item, 1 - 2 * held)
        offspring.n_added, offspring.n_removed = n_added, n_removed

    cdef inline int compete(self, Offspring* offspring, Py_ssize_t parent) except -1 nogil:
        """Evaluate an offspring of the member at `parent`. Returns whether it entered."""
        cdef Py_ssize_t rival
        if self.constrained and not self.allows(offspring):
            return False
        offspring.value = self.objective.value(offspring)
        rival = self.population.rival(offspring.value, parent)
        # An infeasible offspring has f = -1, so every member dominates it.
        offspring.weight = self.evaluator.weight(
            offspring, min(self.population.weights[rival], self.cut)
        )
        if offspring.weight > self.cut or self.population.dominates(
            rival, offspring.value, offspring.weight
        ):
            return False
        self.admit(offspring, rival)
        return True
