"""What a one-sample result keeps of its data, from which its components and plot are made."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.inference.components import Component, basis_sums, describe, features, standing_out
from gengof.inference.placing import Placed
from gengof.inference.specified import Specified
from gengof.laws.projected import CONTINUOUS

if TYPE_CHECKING:
    from gengof.inference.fitted import Fitted


@dataclass
class SampleEvidence:
    """One sorted row x; it is empty if the sample could not be tested."""

    title: str
    family: Family
    order: int
    hypothesis: "Specified | Fitted"
    x: Floats
    parameters: dict[str, Floats]

    @cached_property
    def placed(self) -> Placed:
        if isinstance(self.hypothesis, Specified):
            return self.hypothesis.place(self.x)
        return self.hypothesis.place(self.x, self.parameters)

    @cached_property
    def covariance(self) -> Floats | None:
        """The limit covariance of the ξ_k, or None where it is the identity."""
        hypothesis = self.hypothesis
        if isinstance(hypothesis, Specified):
            cells = hypothesis.cells
        else:
            try:
                cells = hypothesis.cells(self.parameters)
            except ValueError:  # no limit law; the identity errs on the safe side
                cells = CONTINUOUS
        if cells is CONTINUOUS:
            return None
        loadings = cells.loadings(self.family, self.order)
        return loadings @ loadings.T

    def components(self) -> list[Component]:
        from scipy.special import ndtr

        names = [feature.name for feature in features(self.family, self.order)]
        values = np.full(len(names), np.nan)
        if self.x.size:
            values = basis_sums(self.family, self.order, self.placed.u[0]) / np.sqrt(self.x.size)
        if self.x.size and self.covariance is not None:
            variances = np.diag(self.covariance)[: len(names)]
            # A component that the fit all but absorbs keeps only terms of the order 1/n.
            values = values / np.sqrt(variances + bool(self.parameters) * 0.5 / self.x.size + 1e-9)
        return [
            Component(index + 1, float(value), float(2 * ndtr(-abs(value))), name)
            for index, (value, name) in enumerate(zip(values, names, strict=True))
        ]

    def findings(self, components: Sequence[Component]) -> list[str]:
        if isinstance(self.hypothesis, Specified) and self.hypothesis.impossible(self.x, []):
            return ["a value that the null cannot give"]
        found, patterns = [], []
        # A component that the fit has mostly absorbed no longer sees its own feature.
        kept = np.ones(len(components)) if self.covariance is None else np.diag(self.covariance)
        visible = [each for each in components if kept[each.index - 1] > 0.5 or not self.parameters]
        for component in standing_out(visible):
            words = describe(component, self.family, self.order)
            if words:
                found.append(f"{component.feature} (the data are {words} than the null)")
            else:
                patterns.append(f"a pattern with {component.feature}")
        if patterns:
            found.append(f"a departure from the null in {' and '.join(patterns)}")
        if not found and any(each not in visible for each in standing_out(components)):
            return ["the shape (a leading component is large, though the fit absorbs most of it)"]
        return found


@dataclass
class BatchEvidence:
    """Many samples: sorted rows x, of which the first `sizes` values were tested."""

    title: str
    family: Family
    order: int
    hypothesis: "Specified | Fitted"
    x: Floats
    parameters: dict[str, Floats]
    sizes: np.ndarray

    def components(self) -> list[Component]:
        """Each component's value and p-value are arrays over the samples."""
        samples = [
            SampleEvidence(
                self.title, self.family, self.order, self.hypothesis, self.x[[row], :size],
                {name: values.reshape(-1, 1)[[row]] for name, values in self.parameters.items()},
            ).components()
            for row, size in enumerate(self.sizes.ravel())
        ]  # fmt: skip
        stacked = []
        for same in zip(*samples, strict=True):
            numbers = np.array([(each.value, each.pvalue) for each in same])
            values, pvalues = numbers.T.reshape(2, *self.sizes.shape)
            stacked.append(Component(same[0].index, values, pvalues, same[0].feature))
        return stacked

    def findings(self, components: Sequence[Component]) -> list[str]:
        return []
