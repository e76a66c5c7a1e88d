"""The thresholds that decide how a p-value is made. docs/methods.md has them in words."""

import math
from typing import NamedTuple

# The level at which reports reject, and one less the coverage of their intervals and bands.
SIGNIFICANCE = 0.05

# The weight of ties, Σ (c³ − c) / n² over runs of c equal values, that moves a p-value near 0.05 by
# a fifth at most. A fit shrinks the statistic, so that lighter ties matter.
TOLERATED_TIES = 0.1
TOLERATED_TIES_AFTER_A_FIT = 0.04
# Rounding may shift a statistic by this much of a z-score, which moves such a p-value by an eighth.
TOLERATED_SHIFT = 0.05
# A fit is taken to leave at least this share of a statistic's mean, in judging such a shift.
LEAST_RETAINED = 0.05

# A cell or an interval counts as a point if it is this small a part of the gap between neighbouring
# values. Its width then changes a statistic by about a thousandth or less.
NEGLIGIBLE_WIDTH = 0.02


class Requirement(NamedTuple):
    """The sizes from which method="auto" trusts an asymptotic distribution.

    The audit's topics `thresholds`, `fits` and `routes` measure the level on
    both sides of them. Below, the null distribution is resampled.
    """

    n: float  # of the smallest sample
    informative: float = 0  # observations outside the likeliest values
    n_for_auto: float = 500  # order="auto" has members that converge more slowly
    # The row of `calibration/members.py` that order="auto" takes.
    members: str = "any other"
    method: str = "limit"
    # A multiple of the n at which the family's 1/n term is small, which a plugin may raise.
    n_per_small_term: float = 0
    # The dependence between several orders is not corrected for n.
    n_for_several: float = 0
    # Whether a rare value can spoil the distribution at any n, which is then checked.
    has_rare_cells: bool = False

    def with_scheme(self, scheme: "Requirement") -> "Requirement":
        """A model's requirement, raised to that of a recording scheme."""
        informative = max(self.informative, scheme.informative)
        return self._replace(n=max(self.n, scheme.n), informative=informative)


# Models with nothing fitted.
SPECIFIED = Requirement(
    10, members="given law", method="corrected", n_per_small_term=1, n_for_several=30
)
SPECIFIED_IN_CELLS = Requirement(500, 500, members="given law", has_rare_cells=True)
# Fitted models.
CLOSED_FORM = Requirement(100, members="simulated fit")
COMMON_FAMILY = Requirement(500, 250, members="simulated fit")
OTHER_FAMILY = Requirement(1000, 500, members="simulated fit")
OTHER_FAMILY_WITH_FITTED_END = Requirement(5000, 500, members="simulated fit")
CENSORED_WITH_FITTED_END = Requirement(500, 1000)
DISCRETE_FAMILY = Requirement(500, 200)
MANY_COEFFICIENTS = Requirement(math.inf, members="simulated fit")
NO_LIMIT = Requirement(math.inf)
# Regressions and forecasts whose observations are intervals. With `scores=` there is no bootstrap.
OWN_INTERVALS = Requirement(300, 100)
SCORES_ONLY = Requirement(0, n_for_auto=0)
# Recording schemes.
EXACT = Requirement(0)
ROUNDED = Requirement(200, 100)
CENSORED = Requirement(500, 200)
# Groups.
GROUPS = Requirement(50, 25, n_for_auto=200, members="groups", n_per_small_term=5)
TIED_GROUPS = Requirement(1000, 500, members="groups", n_per_small_term=5, has_rare_cells=True)
# A series has only its asymptotic distribution. It is refused below the first size, and is warned
# of below the second effective one; the audit's topic `series` measures the level from 50 on.
SERIES = Requirement(0, n_for_auto=0)
SHORTEST_SERIES = 20
SHORT_SERIES = 30

# p coefficients shrink the residuals by p / n, which shows once it is near 1 / √n. So a regression
# needs this many times p² rows.
ROWS_PER_SQUARED_RANK = 12
ROWS_PER_SQUARED_RANK_FOR_COUNTS = 25
# The leading components cannot tell apart values that hold a smaller share of the data than this.
LEAST_INFORMATIVE_SHARE = 0.02

# Work is counted, never timed, since a clock would make results vary. Its unit is one normal value
# that is drawn, transformed and tested, and a processor of today does about this many in a second.
WORK_PER_SECOND = 3e7
# The default call spends about this much on resamples.
BUDGET = 0.4 * WORK_PER_SECOND
# It does not stop early while this little would bring the Monte Carlo error down to the next.
QUICK_BUDGET = 0.1 * WORK_PER_SECOND
WANTED_STANDARD_ERROR = 0.005


def affordable(work: float) -> int:
    """The default call's most resamples, if each takes so much work.

    One more than the number is round, so that a p-value can equal a usual level. The budget is
    stretched by two thirds for a least p-value of 0.001, and tenfold for one of 0.002.
    """
    within_budget = int(BUDGET / work)
    if within_budget >= 600:
        return max(within_budget // 1000, 1) * 1000 - 1
    return 499 if within_budget >= 50 else 199
