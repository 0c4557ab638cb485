"""A population together with the objective and evaluator that decide who enters it."""

from array import array
from collections import namedtuple

cimport cython
from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.math cimport INFINITY, nextafter
from libc.string cimport memcpy, memset

from chance_pareto.kernel.limits cimport breach_after, meets, sums_of, update_sums
from chance_pareto.kernel.member cimport CACHE_LINE, MAX_FLIPS, flip, selection_bits
from chance_pareto.kernel.support cimport lowest_bit

cdef size_t FRONT_BYTES = 32 << 20
cdef size_t MIN_FRONT = 32

Point = namedtuple("Point", "value weight size mean spread squares")


cdef inline size_t whole_lines(size_t size) noexcept nogil:
    return (size + CACHE_LINE - 1) // CACHE_LINE * CACHE_LINE


@cython.final
cdef class Archive:
    """The feasible, non-dominated sets found so far. It starts as one: `inside` and `first`."""

    def __init__(
        self, Objective objective not None, Evaluator evaluator not None, double budget,
        max_items=None, inside=(), outside=(), limits=None, first=(),
    ):
        """`limits` are the arrays of limits.pxd, and the set that it starts as meets them."""
        cdef Offspring offspring
        cdef int32_t item, row
        if objective.n_items != evaluator.weights.n_items:
            raise ValueError("the objective and the weights differ in their number of items")
        self.objective, self.evaluator, self.weights = objective, evaluator, evaluator.weights
        self.budget = self.cut = budget
        self.target, self.memory = INFINITY, Memory()
        objective.state_offset = CACHE_LINE + whole_lines(objective.n_items // 8 + 4)
        evaluator.state_offset = objective.state_offset + whole_lines(objective.state_bytes)
        if limits:
            self.take_limits(limits[0], limits[1], limits[2], limits[3])
        self.member_bytes = evaluator.state_offset + whole_lines(evaluator.state_bytes)
        self.population = Population(self.member_bytes)
        self.most_members = PY_SSIZE_T_MAX
        self.locked = <char*> self.memory.zeros(objective.n_items)
        self.max_items = objective.n_items if max_items is None else max_items
        self.constrained = max_items is not None or len(inside) or len(outside) or bool(limits)
        for item in [*inside, *outside]:
            self.locked[range(objective.n_items)[item]] = True
        self.start = <Member*> memset(self.population.acquire(), 0, self.member_bytes)
        self.start.value = objective.empty_value
        for row in range(self.limits.count):
            sums_of(&self.limits, self.start)[self.limits.count] += self.limits.highs[row] < 0
        for item in dict.fromkeys([*inside, *first]):
            self.mutate(&offspring, self.start, &item, 1)
            offspring.value = objective.value(&offspring)
            offspring.weight = evaluator.weight(&offspring, INFINITY)
            self.become(self.start, &offspring)
        self.improvements.values[0] = self.start.value
        cdef Member* copy = self.copy_of(self.start)
        self.population.members[self.population.make_room(0, copy.value, copy.weight)] = copy

    cdef int take_limits(self, starts, rows, amounts, highs) except -1:
        """Their state comes before the evaluator's, so it is copied with the objective's."""
        self.limits = Rows(
            len(highs),
            <const int32_t*> self.memory.borrow(starts, "i", self.objective.n_items + 1),
            <const int32_t*> self.memory.borrow(rows, "i", len(rows)),
            <const double*> self.memory.borrow(amounts, "d", len(rows)),
            <const double*> self.memory.borrow(highs, "d", len(highs)),
            <double*> self.memory.zeros((len(highs) + 1) * sizeof(double)),
            self.evaluator.state_offset,
        )
        self.evaluator.state_offset += whole_lines((len(highs) + 1) * sizeof(double))
        return 0

    cdef Member* copy_of(self, const Member* member) except NULL:
        return <Member*> memcpy(self.population.acquire(), member, self.member_bytes)

    cdef bint is_within_locks(self, const Offspring* offspring) noexcept nogil:
        cdef int32_t item
        for item in offspring.added[:offspring.n_added]:
            if self.locked[item]:
                return False
        for item in offspring.removed[:offspring.n_removed]:
            if self.locked[item]:
                return False
        return offspring.moments.size <= self.max_items

    cdef bint allows(self, const Offspring* offspring) noexcept nogil:
        return self.is_within_locks(offspring) and not (
            self.limits.count and breach_after(&self.limits, offspring.parent, offspring).n_broken
        )

    cdef bint tolerates(self, const Offspring* offspring) noexcept nogil:
        """As `allows`, but a parent that breaks a limit may move if it breaks none further."""
        return self.is_within_locks(offspring) and not (
            self.limits.count and breach_after(&self.limits, offspring.parent, offspring).has_grown
        )

    cdef void become(self, Member* member, const Offspring* offspring) noexcept nogil:
        """Turn the parent, or a copy of it, into the offspring that was evaluated last."""
        cdef int32_t item
        for item in offspring.added[:offspring.n_added]:
            flip(member, item)
        for item in offspring.removed[:offspring.n_removed]:
            flip(member, item)
        member.value, member.weight = offspring.value, offspring.weight
        member.moments = offspring.moments
        if self.limits.count:
            update_sums(&self.limits, member, offspring)
        self.objective.update(member, offspring)
        self.evaluator.store(member)

    cdef int leap(self, Member* member, const int32_t* items, Py_ssize_t count) except -1 nogil:
        """Flip any number of distinct items in place, whatever the constraints.

        Where the objective starts afresh each time, the member's value is left to the caller.
        """
        cdef Offspring step
        cdef Py_ssize_t done = 0
        while done < count:
            self.mutate(&step, member, items + done, min(count - done, MAX_FLIPS))
            step.value = 0 if self.objective.starts_afresh else self.objective.value(&step)
            step.weight = self.evaluator.weight(&step, INFINITY)
            self.become(member, &step)
            done += MAX_FLIPS
        return 0

    cdef int admit(self, const Offspring* offspring, Py_ssize_t rival) except -1 nogil:
        cdef Py_ssize_t place = self.population.make_room(rival, offspring.value, offspring.weight)
        # This is the block released last. Where that was the parent's, nothing is copied.
        cdef Member* member = self.population.acquire()
        if member != offspring.parent:
            memcpy(member, offspring.parent, self.evaluator.state_offset)
        self.become(member, offspring)
        self.population.members[place] = member
        if member.value >= self.target:
            self.undercut(place)
        return 0

    cdef void undercut(self, Py_ssize_t place) noexcept nogil:
        """This member has reached the target, so only lighter sets are still of interest."""
        self.population.truncate(place + 1)
        self.budget = self.cut = nextafter(self.population.weights[place], -INFINITY)

    cdef int offer(self, const Member* member) except -1 nogil:
        """Keep a copy of a set from outside the population, if it is feasible and better."""
        cdef Py_ssize_t rival = self.population.rival(member.value, self.population.size)
        if member.weight > self.budget or self.population.weights[rival] <= member.weight:
            return 0
        if not meets(&self.limits, member):
            return 0
        cdef Py_ssize_t place = self.population.make_room(rival, member.value, member.weight)
        cdef Member* copy = self.population.acquire()
        memcpy(copy, member, self.member_bytes)
        self.population.members[place] = copy
        if member.value >= self.target:
            self.undercut(place)
        self.population.thin(self.most_members)
        return 0

    def keep_thin(self):
        """From now on, offers thin the population out before it takes much memory."""
        self.most_members = max(FRONT_BYTES // self.member_bytes, MIN_FRONT)

    def cut_at_budget(self):
        """Drop the members that only a higher `cut` has let in."""
        self.other_population, self.cut = self.population.size, self.budget
        self.population.truncate(self.count_feasible())

    def lower_budget(self, double budget):
        """For an evaluator that has been too hopeful. No member may be above it."""
        self.budget = self.cut = min(self.budget, budget)

    def aim_at(self, double target):
        """From now on the last member is the lightest that has reached this value, if any has."""
        cdef Py_ssize_t place = self.population.rival(target, self.population.size)
        self.target = target
        if place < self.population.size:
            self.undercut(place)

    def settle_at(self, double budget):
        """End the aim."""
        self.target, self.budget, self.cut = INFINITY, budget, budget

    def count_feasible(self):
        """The first member stands for the set that it started as, and always counts."""
        cdef Py_ssize_t count = self.population.size
        while count > 1 and self.population.weights[count - 1] > self.budget:
            count -= 1
        return count

    @property
    def best_value(self):
        return self.population.values[<Py_ssize_t> self.count_feasible() - 1]

    def curve(self):
        """(evaluation, value) of the start and of improvements, as curve.pxd thins them."""
        points = range(self.improvements.last + 1)
        return [(self.improvements.evaluations[i], self.improvements.values[i]) for i in points]

    def __len__(self):
        return self.population.size

    def point(self, Py_ssize_t place):
        """Of a member, counted from the lightest."""
        cdef const Member* member = self.population.members[range(self.population.size)[place]]
        moments = member.moments
        return Point(
            member.value, member.weight, moments.size, moments.mean, moments.spread, moments.squares
        )

    def items(self, Py_ssize_t place):
        """A member's items, in rising order."""
        return self.packed_items(place).tolist()

    def packed_items(self, Py_ssize_t place):
        return self.items_of(self.population.members[range(self.population.size)[place]])

    cdef items_of(self, const Member* member):
        cdef Py_ssize_t word, count = 0
        cdef unsigned int bits
        found = array("i", [0]) * member.moments.size
        cdef Memory memory = Memory()
        cdef int32_t* items = <int32_t*> memory.borrow(found, "i", len(found))
        for word in range(self.objective.n_items // 32 + 1):
            bits = selection_bits(member)[word]
            while bits:
                items[count] = 32 * word + lowest_bit(bits)
                count += 1
                bits &= bits - 1
        return found
