"""The distributions of a combined test's members, and of their combination."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gengof.families.base import per_family
from gengof.families.combination import CombinedTest
from gengof.laws.combined import DRAWS, CombinedDistribution
from gengof.laws.finite import corrected_distribution
from gengof.laws.limit import asymptotic_distribution
from gengof.laws.projected import CONTINUOUS, QuadraticForm


class JointDistributions(NamedTuple):
    """A distribution for each member, and if there are several, that of their combined evidence.

    Each is a `Law`; or for a series a `ChiSquareRatio`, which has only `mean` and `logsf`.
    """

    members: Sequence[Any]
    combined: CombinedDistribution | None


def standard_distributions(
    test: CombinedTest, n: int | None = None, degrees: int = 1
) -> JointDistributions:
    """For continuous data and no fitted parameter: corrected for n, or else in the limit."""
    laws = [
        asymptotic_distribution(*member, degrees)
        if n is None
        else corrected_distribution(*member, n)
        for member in test.members
    ]
    return JointDistributions(laws, _standard_combined(test, degrees) if len(laws) > 1 else None)


@per_family
def _standard_combined(test: CombinedTest, degrees: int) -> CombinedDistribution:
    return CombinedDistribution(
        test, [CONTINUOUS.form(*member) for member in test.members], degrees
    )


def distributions_of_forms(
    test: CombinedTest, forms: Sequence[QuadraticForm], degrees: int = 1
) -> JointDistributions:
    """For members that are quadratic forms in one normal vector."""
    laws = [form.distribution(degrees) for form in forms]
    combined = (
        CombinedDistribution(test, forms, degrees, draws_for(test)) if len(laws) > 1 else None
    )
    return JointDistributions(laws, combined)


def draws_for(test: CombinedTest) -> int:
    """For a combined distribution that is drawn anew for each test. "auto" has many members."""
    return DRAWS // 4 if test.is_auto else DRAWS
