"""One set that changes in place, for greedy and local search."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from chance_pareto.kernel.limits cimport meets
from chance_pareto.kernel.member cimport holds

cdef Py_ssize_t LARGE_PRIME = 2_654_435_761  # so its multiples meet every item


@cython.final
cdef class Walker:
    """Starts as the archive did, or as one of its members. Offers it each set that it visits."""

    def __init__(self, Archive archive not None, bint from_best=False, place=None):
        cdef int32_t item, size = 0
        cdef Py_ssize_t n_items = archive.objective.n_items
        self.archive = archive
        self.memory = Memory()
        self.held = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.places = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.best_items = <int32_t*> self.memory.uninitialised(n_items * sizeof(int32_t))
        self.best_value = INFINITY
        if from_best or place is not None:
            place = range(archive.population.size)[-1 if from_best else place]
            self.member = archive.copy_of(archive.population.members[<Py_ssize_t> place])
        else:
            self.member = archive.copy_of(archive.start)
        for item in range(n_items):
            if holds(self.member, item):
                self.held[size], self.places[item] = item, size
                size += 1

    cdef double propose(self, const int32_t* items, int count) except? -1 nogil:
        """The change in f if these distinct items were flipped."""
        self.archive.mutate(&self.offspring, self.member, items, count)
        self.offspring.value = self.archive.objective.value(&self.offspring)
        return self.offspring.value - self.member.value

    cdef double gain_of(self, int32_t item) except? -1 nogil:
        """What adding the item would add to f; nothing if it must stay out."""
        if holds(self.member, item) or self.archive.locked[item]:
            return 0
        cdef double gain = self.archive.objective.gain(self.member, item)
        return gain if gain >= 0 else self.propose(&item, 1)

    cdef int write_glimpse(self, double* gains) except -1 nogil:
        """Each item's gain. Where that would take too long, some others' each time, and else 0."""
        cdef Py_ssize_t item, n_items = self.archive.objective.n_items
        cdef Py_ssize_t left = self.archive.objective.most_gains(self.member)
        if left >= n_items:
            for item in range(n_items):
                gains[item] = self.gain_of(item)
            return 0
        memset(gains, 0, n_items * sizeof(double))
        for _ in range(n_items):
            item = self.last_glimpsed = (self.last_glimpsed + LARGE_PRIME) % n_items
            if self.archive.locked[item] or self.archive.weights.means[item] > self.archive.budget:
                continue
            gains[item], left = self.gain_of(item), left - 1
            if not left:
                break
        return 0

    cdef int step_within(self, double limit) except -1 nogil:
        """Make the proposed move if it leads to a weight within the limit; say whether it did."""
        if self.archive.constrained and not self.archive.tolerates(&self.offspring):
            return False
        return self.take_step(limit)

    cdef int take_step(self, double limit) except -1 nogil:
        cdef int32_t item, size = self.member.moments.size
        self.offspring.weight = self.archive.evaluator.weight(&self.offspring, limit)
        if self.offspring.weight > limit:
            return False
        for item in self.offspring.removed[:self.offspring.n_removed]:
            size -= 1
            self.held[self.places[item]] = self.held[size]
            self.places[self.held[size]] = self.places[item]
        for item in self.offspring.added[:self.offspring.n_added]:
            self.held[size], self.places[item] = item, size
            size += 1
        self.archive.become(self.member, &self.offspring)
        return True

    cdef int move_within(self, double limit) except -1 nogil:
        """The same, and the archive is offered the new set."""
        if not self.step_within(limit):
            return False
        self.archive.offer(self.member)
        self.note_if_best()
        return True

    cdef void note_if_best(self) noexcept nogil:
        if self.member.value <= self.best_value or self.member.weight > self.archive.budget:
            return
        if meets(&self.archive.limits, self.member):
            self.best_value, self.best_size = self.member.value, self.member.moments.size
            memcpy(self.best_items, self.held, self.best_size * sizeof(int32_t))

    def prepare_to_roam(self):
        """Let the objective make this walker's moves quicker. One walker of an archive may."""
        self.archive.objective.follow(self.member)

    def forget_best(self):
        """Until the first call, it keeps no best."""
        self.best_value, self.best_size = -INFINITY, 0
        self.note_if_best()

    def best(self):
        return self.best_value, sorted([item for item in self.best_items[:self.best_size]])

    @property
    def value(self):
        return self.member.value

    @property
    def weight(self):
        return self.member.weight

    def items(self):
        return sorted([item for item in self.held[:self.member.moments.size]])

    def gain(self, int32_t item):
        return self.gain_of(item)

    def loss(self, int32_t item):
        """What removing the item would take from f."""
        return -self.propose(&item, 1) if holds(self.member, item) else 0.0

    def gains(self):
        return [self.gain_of(item) for item in range(self.archive.objective.n_items)]

    def glimpse(self):
        """The gains for a search, which can do with some of them. A bound cannot."""
        cdef Memory memory = Memory()
        cdef Py_ssize_t n_items = self.archive.objective.n_items
        cdef double* gains = <double*> memory.uninitialised(n_items * sizeof(double))
        self.write_glimpse(gains)
        return [gain for gain in gains[:n_items]]

    @property
    def n_glimpsed(self):
        return self.archive.objective.most_gains(self.member)

    def weight_with(self, int32_t item):
        """g with the item flipped."""
        self.archive.mutate(&self.offspring, self.member, &item, 1)
        return self.archive.evaluator.weight(&self.offspring, INFINITY)

    def flip_within(self, int32_t item, double limit, bint offer=True):
        """Flip the item if g then is within the limit, and say whether it was."""
        self.propose(&item, 1)
        return bool(self.move_within(limit) if offer else self.step_within(limit))

    def add_all(self, items, double limit):
        """Add these items together if the limits and g then allow it, and say whether they did."""
        cdef int32_t item
        cdef bint was_allowed = self.meets_limits
        added = []
        for item in items:
            self.propose(&item, 1)
            if self.archive.is_within_locks(&self.offspring):
                added += [item] * self.take_step(INFINITY)
        if len(added) == len(items) and self.weight <= limit and self.meets_limits >= was_allowed:
            self.archive.offer(self.member)
            return True
        for item in added:
            self.propose(&item, 1)
            self.take_step(INFINITY)
        return False

    def jump(self, items):
        """Become this set, as far as the locks and `max_items` allow. Offers nothing."""
        cdef int32_t flipped
        held, wanted = set(self.items()), set(items)
        for item in [*sorted(held - wanted), *sorted(wanted - held)]:
            flipped = range(self.archive.objective.n_items)[item]
            self.propose(&flipped, 1)
            if self.archive.is_within_locks(&self.offspring):
                self.take_step(INFINITY)

    @property
    def meets_limits(self):
        return meets(&self.archive.limits, self.member)

    def offer(self):
        self.archive.offer(self.member)

    def end_archive(self):
        """Make this set the archive's best, in place of those that are as good.

        The caller knows it to be feasible. So where the evaluator is too cautious to agree, the
        budget stands for its weight.
        """
        population = self.archive.population
        population.truncate(population.rival(self.member.value, population.size))
        self.member.weight = min(self.member.weight, self.archive.budget)
        self.archive.offer(self.member)
