"""Evaluators that need only a set's moments: g = E + a safety margin."""

from libc.math cimport NAN, isnan, log, sqrt

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Moments, Offspring
from chance_pareto.kernel.tails cimport normal_quantile, uniform_sum_quantile
from chance_pareto.kernel.weights cimport ItemWeights


cdef class Surrogate(Evaluator):
    """A subclass gives `margin`, and gets a line in SURROGATES.

    That line declares it as an evaluator: its docstring is the help, and `title` its name in
    tables.
    """

    needs = "variance", "light tails"  # of the costs; search/evaluators.py has the words
    is_sound = False  # a set that it accepts has a risk of at most alpha

    def __init__(self, ItemWeights weights, double alpha):
        cdef Py_ssize_t size
        super().__init__(weights, alpha)
        if weights.common_scale:
            self.margin_by_size = <double*> self.memory.uninitialised(
                (weights.n_items + 1) * sizeof(double)
            )
            for size in range(weights.n_items + 1):
                self.margin_by_size[size] = NAN

    cdef double margin(self, const Moments* moments) noexcept nogil:
        return 0

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef const Moments* moments = &offspring.moments
        if self.margin_by_size == NULL:
            return moments.mean + self.margin(moments)
        if isnan(self.margin_by_size[moments.size]):
            self.margin_by_size[moments.size] = self.margin(moments)
        return moments.mean + self.margin_by_size[moments.size]

    def weigh(self, size, mean, spread, squares):
        """g of a set with these moments."""
        cdef Moments moments = Moments(size, mean, spread, squares)
        return mean + self.margin(&moments)


cdef class Chebyshev(Surrogate):
    """Cantelli's one-sided bound. Sound for any distribution, and wasteful at a small alpha."""

    title = "Chebyshev"
    needs = ("variance",)
    is_sound = True

    cdef double margin(self, const Moments* moments) noexcept nogil:
        return sqrt((1 - self.alpha) * self.weights.variance(moments) / self.alpha)


cdef class Chernoff(Surrogate):
    """The formula as the paper prints it, with d |S| as the sum of scales. It is not sound."""

    title = "Chernoff"
    needs = "variance", "light tails", "independence"

    cdef double margin(self, const Moments* moments) noexcept nogil:
        return sqrt(3 * moments.spread * log(1 / self.alpha))


cdef class SubGaussian(Surrogate):
    """Hoeffding's bound. Sound for uniform or normal costs, and for any that are bounded."""

    is_sound = True

    cdef double margin(self, const Moments* moments) noexcept nogil:
        return sqrt(2 * self.weights.variance(moments) * log(1 / self.alpha))


cdef class Exact(Surrogate):
    """The true (1 - alpha)-quantile: of normal costs, uniform ones of one dispersion, or rows."""

    cdef double z

    needs = "variance", "quantile"
    is_sound = True

    def __init__(self, ItemWeights weights, double alpha):
        super().__init__(weights, alpha)
        self.z = normal_quantile(alpha)

    cdef double margin(self, const Moments* moments) noexcept nogil:
        if self.weights.normal:
            return self.z * sqrt(moments.squares)
        return self.weights.scales[0] * uniform_sum_quantile(moments.size, self.alpha)


# A sum of independent uniforms has at most this many times the tail of the normal law of the
# same variance: He, Tkocz and Wyczesany, arXiv:2305.06235. Rounded up.
UNIFORM_TAIL_FACTOR = 1.3452


cdef class GaussianBound(Surrogate):
    """Sound for uniform costs of any dispersions, and close to their true quantile."""

    cdef double z

    needs = "variance", "light tails", "symmetry"
    is_sound = True

    def __init__(self, ItemWeights weights, double alpha):
        super().__init__(weights, alpha)
        if weights.normal:
            self.z = normal_quantile(alpha)
        elif alpha < 0.5:
            self.z = normal_quantile(alpha / UNIFORM_TAIL_FACTOR)
        else:  # the sum's density is at most 1 / sqrt(6 Var), by Ball's cube-slicing theorem
            self.z = (0.5 - alpha) * sqrt(6)

    cdef double margin(self, const Moments* moments) noexcept nogil:
        cdef double margin = self.z * sqrt(self.weights.variance(moments))
        return margin if self.weights.normal else min(margin, moments.spread)


SURROGATES = {
    "chebyshev": Chebyshev,
    "chernoff": Chernoff,
    "subgaussian": SubGaussian,
    "exact": Exact,
    "gaussian-bound": GaussianBound,
}
