"""The loop that all GSEMO variants share: select, mutate, compete."""

cimport cython
from libc.stdint cimport int32_t

from chance_pareto.kernel.member cimport Member, selection_bits
from chance_pareto.kernel.mutation cimport LOOKAHEAD, Mutation, MutationStream
from chance_pareto.kernel.pace cimport Pace, first_pace, look_for_ctrl_c
from chance_pareto.kernel.support cimport high_product, prefetch

cdef enum:
    CACHED_BYTES = 1_500_000  # in a smaller population, looking ahead costs more than it saves

TRACE_COLUMNS = (
    "iteration", "value", "weight", "size", "mean", "spread", "squares",
    "from_window", "window_low", "window_high",
)


cdef class Loop:
    """One run. `trace`, if given, is extended by TRACE_COLUMNS for each offspring that enters."""

    def __init__(self, Archive archive not None, Selection selection not None, trace=None):
        self.archive, self.selection, self.trace = archive, selection, trace

    def advance(self, int64_t last_iteration):
        """Run up to this iteration. How a run is cut into calls does not change it."""
        cdef int64_t pause
        cdef Pace pace = first_pace()
        while self.archive.evaluations < last_iteration:
            pause = min(self.archive.evaluations + pace.steps, last_iteration)
            with nogil:
                self.iterate(pause)
            self.archive.evaluations = pause
            look_for_ctrl_c(&pace)

    cdef int iterate(self, int64_t last_iteration) except -1 nogil:
        return 0

    cdef int refuse(self, Py_ssize_t parent) except -1 with gil:
        raise IndexError(
            f"{type(self.selection).__name__}.choose gave the place {parent}, and the population "
            f"has those from 0 to {self.archive.population.size - 1}"
        )

    cdef int record(self, int64_t iteration, const Offspring* offspring) except -1 with gil:
        moments, selection = offspring.moments, self.selection
        self.trace.extend((
            iteration, offspring.value, offspring.weight,
            moments.size, moments.mean, moments.spread, moments.squares,
            selection.from_window, selection.window_low, selection.window_high,
        ))
        return 0


@cython.final
cdef class Evolution(Loop):
    """With standard bit mutation."""

    cdef MutationStream mutations
    cdef int64_t last_choice  # the iteration that the selection saw last

    def __init__(self, Archive archive, Selection selection, key, trace=None):
        super().__init__(archive, selection, trace)
        self.mutations = MutationStream(archive.objective.n_items, key)

    cdef int iterate(self, int64_t last_iteration) except -1 nogil:
        cdef const Mutation* mutation = self.mutations.peek(0)
        cdef Offspring offspring
        cdef Py_ssize_t parent
        cdef int64_t idle
        cdef bint is_large = self.archive.population.size * self.archive.member_bytes > CACHED_BYTES
        while mutation.iteration <= last_iteration:
            # An iteration without flips replaces its parent by itself. Only a window notices.
            if self.selection.adapts:
                for idle in range(self.last_choice + 1, mutation.iteration):
                    self.selection.choose(self.archive.population, idle, mutation.parent_draw)
                self.last_choice = mutation.iteration
            parent = self.choose_parent(mutation.iteration, mutation.parent_draw)
            if is_large:
                self.look_ahead()
            self.archive.mutate(
                &offspring, self.archive.population.members[parent], mutation.items, mutation.count
            )
            if self.archive.compete(&offspring, parent):
                self.welcome(mutation.iteration, &offspring)
            self.mutations.advance()
            mutation = self.mutations.peek(0)
        return 0

    cdef inline size_t likely_parent(self, const Mutation* mutation) noexcept nogil:
        cdef size_t place = high_product(mutation.parent_draw, self.selection.count)
        return min(<size_t> self.selection.first + place, <size_t> self.archive.population.size - 1)

    cdef inline void look_ahead(self) noexcept nogil:
        """Start loading what later iterations will read, in two steps, since one needs the other.

        The population seldom changes, so their parents can be guessed. A wrong guess costs time
        and nothing else.
        """
        cdef const Mutation* mutation = self.mutations.peek(LOOKAHEAD)
        cdef size_t place = self.likely_parent(mutation)
        cdef const Member* parent = self.archive.population.members[place]
        cdef int32_t item
        prefetch(parent)
        prefetch(&self.archive.population.values[place])
        prefetch(&self.archive.population.weights[place])
        for item in mutation.items[:mutation.count]:
            prefetch(&selection_bits(parent)[item >> 5])
            prefetch(&self.archive.weights.means[item])
        self.archive.objective.expect_items(mutation.items, mutation.count)
        self.archive.evaluator.expect_parent(parent)

        mutation = self.mutations.peek(LOOKAHEAD // 2)
        parent = self.archive.population.members[self.likely_parent(mutation)]
        self.archive.objective.expect_flips(parent, mutation.items, mutation.count)
        self.archive.evaluator.expect_flips(parent, mutation.items, mutation.count)
