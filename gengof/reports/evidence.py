"""The components of one test."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.combination import Member, alone
from gengof.hypotheses.diagnostics import GroupDiagnostics, SampleDiagnostics
from gengof.hypotheses.groups.ranks import Ranks, ranks
from gengof.reports.components import Component, as_shape, basis_sums, features


@dataclass
class SampleEvidence:
    diagnostics: SampleDiagnostics
    family: Family
    order: int

    @cached_property
    def errors(self) -> Floats:
        """The standard deviations of the leading ξ_k under the null."""
        count = len(features(self.family, self.order))
        if self.diagnostics.is_plain and self.diagnostics.recorded.are_points:
            return np.ones(count)
        variances = np.diag(self.diagnostics.covariance.of(alone(self.family, self.order)))[:count]
        # A component that the fit all but absorbs keeps only terms of the order 1/n.
        n = self.diagnostics.transformed.observations.n
        errors = np.sqrt(variances + self.diagnostics.is_fitted * 0.5 / n)
        return np.where(errors > 1e-4, errors, np.inf)  # the cells may leave it nothing to see

    def _features(self) -> list[str]:
        fitted = self.diagnostics.is_fitted
        named = self.diagnostics.fitted_features
        return [
            as_shape(name) if fitted and (error**2 < 0.5 or name in named) else name
            for name, error in zip(features(self.family, self.order), self.errors, strict=True)
        ]

    def components(self) -> list[Component]:
        from scipy.special import ndtr

        t, masses = self.diagnostics.transformed.quadrature()
        n = self.diagnostics.transformed.observations.n
        sums = basis_sums(self.family, self.order, t, masses[None])[:, 0]
        values = sums / np.sqrt(n) / self.errors
        if (dependence := self.diagnostics.dependence) is not None:
            member = Member(self.family, self.order)
            values /= np.sqrt(dependence.of_components(member, values.size)[0])
        return [
            Component(index + 1, float(value), float(2 * ndtr(-abs(value))), name)
            for index, (value, name) in enumerate(zip(values, self._features(), strict=True))
        ]


@dataclass
class GroupEvidence:
    diagnostics: GroupDiagnostics
    family: Family
    order: int

    @cached_property
    def ranks(self) -> Ranks:
        blocks = self.diagnostics.counts.sum(axis=0, dtype=np.int64)
        return ranks(self.family, self.order, blocks, self.diagnostics.variant)

    @cached_property
    def _scores(self) -> Floats:
        """Each group's sum of each f_k, centred and scaled by the pooled sample."""
        family, order, blocks = self.ranks.family, self.ranks.order, self.ranks.blocks
        size, scores, sizes = (
            float(self.ranks.size),
            self.ranks.scores,
            self.diagnostics.counts.sum(axis=1),
        )
        sums = basis_sums(family, order, scores, self.diagnostics.counts)
        means = sums.sum(axis=1, keepdims=True) / size
        squares = basis_sums(family, order, scores, blocks[None], power=2) / size
        variances = np.maximum(squares - means**2, 1e-9) * size / (size - 1)
        if (dependence := self.diagnostics.dependence) is not None:
            inflations = dependence.of_components(Member(family, order), len(sums))
            variances *= np.average(inflations, axis=0, weights=size - sizes)[:, None]
        return (sums - means * sizes) / np.sqrt(variances * sizes)

    def _leaders(self, scores: Floats) -> np.ndarray:
        """The group whose sign each component takes."""
        return np.argmax(np.abs(scores), axis=1) * (len(self.diagnostics.names) > 2)

    def components(self) -> list[Component]:
        from scipy.special import chdtrc

        scores = self._scores
        found = features(self.ranks.family, self.ranks.order)
        components = []
        for index, (row, leader) in enumerate(zip(scores, self._leaders(scores), strict=True)):
            value = math.copysign(math.hypot(*row), row[leader])
            pvalue = float(chdtrc(row.size - 1, value**2))
            components.append(Component(index + 1, value, pvalue, found[index]))
        return components
