from libc.stdint cimport int64_t

cpdef double normal_tail(double z) noexcept nogil
cpdef double normal_quantile(double alpha) noexcept nogil
cpdef double uniform_sum_tail(int64_t count, double level) noexcept nogil
cpdef double uniform_sum_quantile(int64_t count, double alpha) noexcept nogil
