"""Statistics of a sample whose points are variables, for checking sample formulas exactly."""

from collections.abc import Callable

from workflow.checks.algebra import Polynomial, put, t, u, v, x, y
from workflow.checks.definitions import Definition, pair_kernel

ORDERED = (t, u, v, x, y)  # in increasing order


def ordered_pair_mean(term: Callable[[Polynomial, Polynomial], Polynomial]) -> Polynomial:
    """(1/N) Σ_ij term(X_i ∧ X_j, X_i ∨ X_j)."""
    indices = range(len(ORDERED))
    total = sum(term(ORDERED[min(i, j)], ORDERED[max(i, j)]) for i in indices for j in indices)
    return total / len(ORDERED)


def exact_statistic(family: Definition, m: int) -> Polynomial:
    """∫ B_N(x)² dx, for a class that is not truncated or weighted."""
    return ordered_pair_mean(lambda low, high: put(pair_kernel(family, m), t=low, u=high))
