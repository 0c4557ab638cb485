"""An estimate of a quantile from three moments: that of the shifted lognormal which has them."""

cimport cython
from libc.math cimport asinh, copysign, expm1, fabs, log1p, sinh, sqrt
from libc.stdint cimport int32_t

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.tails cimport normal_quantile
from chance_pareto.kernel.weights cimport ItemWeights

cdef enum:
    STEPS = 512  # of the table, on each side of no skew


cdef struct Shape:
    double third  # central moment, in cubes of the unit
    double reach  # the most by which the cost passes its mean


cpdef double skewed_quantile(double z, double skew) noexcept nogil:
    """In standard deviations over the mean, where the normal law's is z."""
    cdef double variation = 2 * sinh(asinh(skew / 2) / 3)
    cdef double sigma = copysign(sqrt(log1p(variation * variation)), skew)
    return expm1(sigma * z - sigma * sigma / 2) / variation if fabs(skew) > 1e-9 else z


@cython.final
cdef class ThreeMoments(Evaluator):
    cdef const Shape* shapes  # of the items, on grids that keep sums exact
    cdef Shape last           # of the offspring weighed last
    cdef double unit, caution
    cdef double quantiles[2 * STEPS + 2]  # by skew / (1 + |skew|)

    def __init__(self, ItemWeights weights, double alpha, shapes, double unit, double caution):
        """`caution` is in standard deviations, for each item of a set."""
        cdef double squashed, z = normal_quantile(alpha)
        cdef int step
        super().__init__(weights, alpha)
        self.shapes = <const Shape*> self.memory.borrow(shapes, "d", 2 * weights.n_items)
        self.unit, self.caution, self.state_bytes = unit, caution, sizeof(Shape)
        for step in range(2 * STEPS + 2):
            squashed = min(max(<double> step / STEPS - 1, -0.999), 0.999)
            self.quantiles[step] = skewed_quantile(z, squashed / (1 - fabs(squashed)))

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef Shape shape = (<const Shape*> self.state(offspring.parent))[0]
        cdef int32_t item
        for item in offspring.added[:offspring.n_added]:
            shape.third += self.shapes[item].third
            shape.reach += self.shapes[item].reach
        for item in offspring.removed[:offspring.n_removed]:
            shape.third -= self.shapes[item].third
            shape.reach -= self.shapes[item].reach
        self.last = shape
        cdef double std = sqrt(self.weights.variance(&offspring.moments)), scaled = std / self.unit
        cdef double size = scaled * scaled * scaled + fabs(shape.third)
        cdef double place = STEPS * (1 + (shape.third / size if size > 0 else 0))
        cdef const double* near = self.quantiles + <int> place
        cdef double z = near[0] + (near[1] - near[0]) * (place - <int> place)
        z += self.caution * offspring.moments.size
        return offspring.moments.mean + min(z * std, shape.reach)

    cdef void store(self, Member* member) noexcept nogil:
        (<Shape*> self.state(member))[0] = self.last
