"""Each place is served by its nearest site. A move looks only at the places around it."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from chance_pareto.kernel.member cimport Member, Offspring, keeps
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.randomness cimport Random, below, fraction
from chance_pareto.kernel.spatial.tree cimport (
    Form, Metric, Point, PointTree, distance_of, form_of, key_between, key_of_span, span_of,
)

cdef double GLIMPSE_WORK = 2e7  # in places
cdef Py_ssize_t FEWEST_GLIMPSED = 32
cdef double SLACK = 1 + 1e-9


@cython.final
cdef class NearestSite(Objective):
    """A member's state is the tree's reaches, which are the keys to each place's nearest site.

    Then come the ranks of its sites. The empty set's state is not read.
    """

    cdef Form form
    cdef PointTree sites, places
    cdef const int32_t* order  # the item of each rank in the sites' tree
    cdef int32_t* ranks
    cdef const double* weights
    cdef double* unserved  # the reaches of the empty set
    # What the last `value` changed: the places, and their keys (-1 for the others).
    cdef int32_t* changed
    cdef Py_ssize_t n_changed
    cdef double* revised
    cdef Point* rivals  # scratch: the offspring's sites

    def __init__(self, Py_ssize_t n_elements, form, sites, order, places, weights):
        """model/spatial.py explains the arrays."""
        cdef Py_ssize_t at
        self.form = form_of(<const double*> self.memory.borrow(form, "d", 4))
        self.sites = PointTree(sites, self.form.metric)
        self.places = PointTree(places, self.form.metric)
        self.order = <const int32_t*> self.memory.borrow(order, "i", self.sites.size)
        self.weights = <const double*> self.memory.borrow(weights, "d", self.places.size)
        self.ranks = <int32_t*> self.memory.zeros(self.sites.size * sizeof(int32_t))
        for at in range(self.sites.size):
            self.ranks[self.order[at]], self.n_items = at, max(self.n_items, self.order[at] + 1)
        self.state_bytes = self.places.n_reaches() * sizeof(double) + self.n_items * sizeof(int32_t)
        self.unserved = self.filled(self.places.n_reaches(), INFINITY)
        self.revised = self.filled(self.places.size, -1)
        self.changed = <int32_t*> self.memory.uninitialised(self.places.size * sizeof(int32_t))
        self.rivals = <Point*> self.memory.uninitialised(self.n_items * sizeof(Point))

    cdef double* filled(self, Py_ssize_t count, double number) except NULL:
        cdef double* numbers = <double*> self.memory.uninitialised(count * sizeof(double))
        cdef Py_ssize_t at
        for at in range(count):
            numbers[at] = number
        return numbers

    cdef inline const double* reaches_of(self, const Member* member) noexcept nogil:
        return <const double*> self.state(member) if member.moments.size else self.unserved

    cdef inline int32_t* ranks_in(self, const Member* member) noexcept nogil:
        return <int32_t*> (<double*> self.state(member) + self.places.n_reaches())

    cdef inline Point site(self, int32_t item) noexcept nogil:
        return self.sites.point(self.ranks[item])

    cdef inline double worth(self, int32_t place, double key) noexcept nogil:
        cdef double closeness = max(self.form.ceiling - distance_of(&self.form, key), 0)
        return (self.weights[place] * closeness + self.form.shifter) - self.form.shifter

    cdef inline void revise(self, int32_t place, double key) noexcept nogil:
        if self.revised[place] < 0:
            self.changed[self.n_changed] = place
            self.n_changed += 1
        elif self.revised[place] <= key:
            return
        self.revised[place] = key

    cdef Py_ssize_t list_rivals(
        self, const Offspring* offspring, Point closed, double key
    ) noexcept nogil:
        """The sites that may take over the places which are within this key of a closed one.

        Such a place is no further from its new site than from the closed one's nearest.
        """
        cdef Metric metric = self.form.metric
        cdef Py_ssize_t count = 0, n_kept = 0
        cdef double own, nearest = INFINITY, limit = INFINITY, reach = 2 * span_of(metric, key)
        cdef int32_t rank, item
        for item in offspring.added[:offspring.n_added]:
            self.rivals[count] = self.site(item)
            count += 1
        for rank in self.ranks_in(offspring.parent)[:offspring.parent.moments.size]:
            own = key_between(metric, self.sites.point(rank), closed)
            if own <= limit and keeps(offspring, self.order[rank]):
                self.rivals[count] = self.sites.point(rank)
                count += 1
                if own < nearest:
                    nearest, limit = own, SLACK * key_of_span(metric, reach + span_of(metric, own))
        for rival in self.rivals[:count]:
            self.rivals[n_kept] = rival
            n_kept += key_between(metric, rival, closed) <= limit
        return n_kept

    cdef void close(self, const Offspring* offspring, Point site) noexcept nogil:
        cdef int32_t at, count = self.places.find(site, self.reaches_of(offspring.parent))
        cdef const int32_t* found = self.places.found
        cdef double* keys = self.places.found_keys
        cdef Metric metric = self.form.metric
        cdef double farthest = 0
        cdef Point place
        for at in range(count):
            farthest = max(farthest, keys[at])
        cdef Py_ssize_t n_rivals = self.list_rivals(offspring, site, farthest)
        for at in range(count):
            place, key = self.places.point(found[at]), INFINITY
            for rival in self.rivals[:n_rivals]:
                key = min(key, key_between(metric, place, rival))
            self.revise(found[at], key)

    cdef void open(self, const double* reaches, Point site) noexcept nogil:
        cdef int32_t at
        for at in range(self.places.find(site, reaches)):
            self.revise(self.places.found[at], self.places.found_keys[at])

    cdef void forget_changes(self) noexcept nogil:
        cdef int32_t place
        for place in self.changed[:self.n_changed]:
            self.revised[place] = -1
        self.n_changed = 0

    cdef double change_from(self, const double* reaches) noexcept nogil:
        cdef const double* keys = self.places.of_points(reaches)
        cdef double change = 0
        cdef int32_t place
        for place in self.changed[:self.n_changed]:
            change += self.worth(place, self.revised[place]) - self.worth(place, keys[place])
        return change

    cdef void write_changes(self, double* reaches) noexcept nogil:
        cdef int32_t place, leaf = -1
        for place in self.changed[:self.n_changed]:
            self.places.of_points(reaches)[place] = self.revised[place]
        for place in self.changed[:self.n_changed]:
            if not 0 <= place - leaf * self.places.width < self.places.width:
                leaf = place // self.places.width
                self.places.renew_leaf(reaches, leaf)

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef const double* reaches = self.reaches_of(offspring.parent)
        cdef int32_t item
        self.forget_changes()
        for item in offspring.removed[:offspring.n_removed]:
            self.close(offspring, self.site(item))
        for item in offspring.added[:offspring.n_added]:
            self.open(reaches, self.site(item))
        return offspring.parent.value + self.change_from(reaches)

    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil:
        cdef Py_ssize_t at, size = offspring.moments.size - offspring.n_added + offspring.n_removed
        cdef int32_t* ranks = self.ranks_in(member)
        cdef int32_t item
        if not size:
            memcpy(self.state(member), self.unserved, self.places.n_reaches() * sizeof(double))
        self.write_changes(<double*> self.state(member))
        for item in offspring.removed[:offspring.n_removed]:
            at, size = 0, size - 1
            while ranks[at] != self.ranks[item]:
                at += 1
            ranks[at] = ranks[size]
        for item in offspring.added[:offspring.n_added]:
            ranks[size], size = self.ranks[item], size + 1

    cdef double gain(self, const Member* member, int32_t item) noexcept nogil:
        cdef const double* reaches = self.reaches_of(member)
        cdef const double* keys = self.places.of_points(reaches)
        cdef double total = 0
        cdef int32_t at, place
        for at in range(self.places.find(self.site(item), reaches)):
            place = self.places.found[at]
            total += self.worth(place, self.places.found_keys[at]) - self.worth(place, keys[place])
        return total

    cdef Py_ssize_t most_gains(self, const Member* member) noexcept nogil:
        cdef double each = self.places.size / (member.moments.size + 1.0) + 100
        return max(<Py_ssize_t> (GLIMPSE_WORK / each), FEWEST_GLIMPSED)

    cdef int32_t substitute(
        self, const Member* member, int32_t item, Random* random
    ) noexcept nogil:
        """A site on the way to a near one, or on the way from it. Nearer ones are likelier."""
        cdef int32_t rank = self.ranks[item], width = self.sites.width
        while width < self.sites.size and width * member.moments.size < 2 * self.n_items:
            if below(random, 2):
                break
            width *= 2
        cdef Point here = self.sites.point(rank)
        cdef Point there = self.sites.point(rank - rank % width + below(random, width))
        cdef double part = 2 * fraction(random) - 1
        here.x += part * (there.x - here.x)
        here.y += part * (there.y - here.y)
        here.z += part * (there.z - here.z)
        return self.order[self.sites.near(here, rank)]

    def score_of(self, items):
        """It is quickest if they come in a random order. It takes no part in a search."""
        cdef Memory memory = Memory()
        cdef size_t n_bytes = self.places.n_reaches() * sizeof(double)
        cdef double* reaches = <double*> memory.uninitialised(n_bytes)
        cdef double score = 0
        memcpy(reaches, self.unserved, n_bytes)
        for item in items:
            self.forget_changes()
            self.open(reaches, self.site(range(self.n_items)[item]))
            score += self.change_from(reaches)
            self.write_changes(reaches)
            PyErr_CheckSignals()
        return score
