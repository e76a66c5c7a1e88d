"""Large-sample power.

Under an alternative the components ξ_k are nearly normal, with the means √n E f_k(u) and the
covariances of the f_k(u). The statistic is then a weighted sum of non-central chi-squares. That
fails where a few far points decide the test, which shows in what single points add to it.
"""

import numpy as np

from gengof.calibration.corrected_asymptotics import PlainAsymptotics
from gengof.calibration.references import AsymptoticReference
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.hypotheses.statistic import statistics_of
from gengof.laws.combined import joint_draws
from gengof.laws.joint import standard_distributions
from gengof.laws.limit import spectrum, tail, with_tail
from gengof.laws.projected import GRID
from gengof.models import distributions
from gengof.models.base import NO_ESTIMATES, Model
from gengof.models.transform import transform
from gengof.polynomials import composite_gauss
from gengof.recording.schemes import record
from gengof.samples.observations import Observations

_TERMS = 48


class NoncentralPower:
    """The power against one alternative, as a function of n."""

    def __init__(
        self,
        alternative: distributions.Distribution,
        model: Model,
        test: CombinedTest,
        significance: float,
    ) -> None:
        levels, weights = (array.ravel() for array in composite_gauss(GRID, 2))
        x = record(alternative.quantiles(levels)[:, None], model, None)
        transformed = transform(model.distribution(NO_ESTIMATES), Observations(x))
        low, high = model.support
        is_inside = (x[:, 0] >= low) & (x[:, 0] <= high)
        self._impossible = float(weights @ ~is_inside)
        if self._impossible:
            model.refuse_default("alternative gives values")

        self._test, self._significance = test, significance
        self._distributions, self._combined = standard_distributions(test)
        self._critical = np.array(
            [distribution.isf(significance) for distribution in self._distributions]
        )
        self._means, self._matrices, self._tails = [], [], []
        for family, order in test.members:
            roots = np.sqrt(spectrum(family, order)[:_TERMS])
            values = roots[:, None] * family.basis(order, roots.size, transformed.points()[:, 0])
            self._means.append(values @ weights)
            self._matrices.append((values - self._means[-1][:, None]) * np.sqrt(weights))
            self._tails.append(tail(family, order, roots.size))

        # A point adds to a statistic 1/n of the statistic that it would have alone.
        alone = np.minimum(statistics_of(test, transformed), 1e100) * is_inside
        under_null = test.statistics(levels[:, None].copy())
        self._excess = np.sqrt(alone**2 @ weights) - 2 * np.sqrt(under_null**2 @ weights)
        listed = [m @ m + np.sum(c**2) for m, c in zip(self._means, self._matrices, strict=True)]
        self._later = (
            alone @ weights - listed - [rest.weights @ rest.degrees for rest in self._tails]
        )

    def holds(self, n: int) -> bool:
        """Whether far points add too little, or too steadily, to matter."""
        is_steady = self._excess / np.sqrt(n) < 0.15 * self._critical
        return bool(np.all(is_steady & (self._later < 0.05 * self._critical)))

    def power(self, n: int) -> float:
        shifts = [np.sqrt(n) * mean for mean in self._means]
        if len(shifts) > 1:
            rests = np.array([[rest.weights @ rest.degrees] for rest in self._tails])
            draws = joint_draws(self._matrices, shifts=shifts, count=20_000) + rests
            marginals = [PlainAsymptotics(distribution) for distribution in self._distributions]
            pvalues = (
                AsymptoticReference("limit", self._test, marginals, self._combined)
                .pvalues(draws)
                .pvalue
            )
            power = float(np.mean(pvalues <= self._significance))
        else:
            power = self._single(shifts[0], float(self._critical[0]))
        return 1 - (1 - power) * (1 - min(self._impossible, 1)) ** n  # such a point rejects at once

    def _single(self, shift: Floats, critical: float) -> float:
        variances, axes = np.linalg.eigh(self._matrices[0] @ self._matrices[0].T)
        variances = np.maximum(variances, 1e-9 * critical)  # a sure term is a nearly sure one
        noncentrality = (axes.T @ shift) ** 2 / variances
        distribution = with_tail(variances, self._tails[0], 1, noncentrality)
        return (
            1.0
            if distribution.mean() - 12 * distribution.std() > critical
            else float(distribution.sf(critical))
        )
