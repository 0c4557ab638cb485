"""The compiled search. It trusts its input: `chance_pareto.search` is the way in."""

from chance_pareto.errors import ChanceParetoError

# A job's loader holds the kernel to the job's key, whatever has become of the source since.
if not getattr(__spec__.loader, "checks_the_kernel", False):
    from chance_pareto.kernel.toolchain.freshness import KERNEL, kernel_is_fresh

    if not kernel_is_fresh():
        raise ChanceParetoError(
            f"the kernel in {KERNEL} is not compiled from its present source. "
            "Run `make setup` in the checkout, or install the package again."
        )
