"""What a result keeps of its data, to explain and to draw itself when it is asked to."""

import math
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gengof.families.combination import Member
from gengof.hypotheses.base import Case
from gengof.hypotheses.diagnostics import Diagnostics, GroupDiagnostics
from gengof.reports.components import Component, features
from gengof.reports.distance import Distance, distance_of, gathered
from gengof.reports.evidence import GroupEvidence, SampleEvidence
from gengof.reports.findings.finding import Finding
from gengof.reports.findings.naming import findings_of
from gengof.reports.pvalue_text import PValueText
from gengof.samples.scales import Scale


class Source(NamedTuple):
    """The data's rows `indices` are those of a case from its row `first` on."""

    indices: np.ndarray
    case: Case
    first: int


@dataclass
class Explanation:
    """For results of this `shape`. Components are those of the `lead` member."""

    title: str
    lead: Member
    shape: tuple[int, ...]
    scale: Scale
    sources: Sequence[Source]
    # The names of the rows, if they have any; and for groups, why each was not tested, or None.
    labels: tuple[Any, ...] | None = None
    reasons: tuple[str | None, ...] | None = None
    # For a single test, or one for each group, by its index.
    pvalue_texts: dict[int, PValueText] = field(default_factory=dict)
    # The findings of the rows that have been asked for, by their flat index.
    _found: dict[int, tuple[Finding, ...]] = field(default_factory=dict, init=False, repr=False)

    def _evidence_of(self, diagnostics: Diagnostics) -> SampleEvidence | GroupEvidence:
        if isinstance(diagnostics, GroupDiagnostics):
            return GroupEvidence(diagnostics, *self.lead)
        return SampleEvidence(diagnostics, *self.lead)

    @cached_property
    def evidence(self) -> SampleEvidence | GroupEvidence:
        """That of a single test."""
        if not self.sources:
            raise ValueError("this copy lacks its null or family, which could not be pickled")
        return self._evidence_of(self.sources[0].case.diagnostics(self.sources[0].first))

    def diagnostics(self, wanted: np.ndarray | None = None) -> Iterator[tuple[int, Diagnostics]]:
        """Each tested row's flat index and diagnostics; or only the `wanted` rows'."""
        for indices, case, first in self.sources:
            for row, index in enumerate(indices.tolist(), start=first):
                if wanted is None or wanted[index]:
                    yield index, case.diagnostics(row) if self.shape else self.evidence.diagnostics

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """Along an axis, each one's value and p-value are arrays; NaN for a row not tested."""
        if self.sources and not self.shape:
            return tuple(self.evidence.components())
        names = plain = features(*self.lead)
        numbers = np.full((len(names), 2, math.prod(self.shape)), np.nan)
        for index, diagnostics in self.diagnostics():
            found = self._evidence_of(diagnostics).components()
            numbers[..., index] = [(each.value, each.pvalue) for each in found]
            names = [
                name if each.feature == usual else each.feature
                for each, name, usual in zip(found, names, plain, strict=True)
            ]
        return tuple(
            Component(index + 1, *numbers[index].reshape(2, *self.shape), name)  # type: ignore[call-arg]
            for index, name in enumerate(names)
        )

    def findings(self, rejected: Any) -> Any:
        """A tuple, empty unless the null was `rejected`; along an axis, an array of them."""
        rejected = np.broadcast_to(rejected, self.shape).ravel()
        wanted = rejected.copy()
        wanted[list(self._found)] = False
        self._found |= {
            index: findings_of(diagnostics, self.scale)
            for index, diagnostics in self.diagnostics(wanted)
        }
        found = np.empty(rejected.size, dtype=object)
        for index, is_rejected in enumerate(rejected):
            found[index] = self._found.get(index, ()) if is_rejected else ()
        return found.reshape(self.shape) if self.shape else found[0]

    @cached_property
    def distance(self) -> Distance:
        found = {
            index: distance_of(diagnostics, self.scale) for index, diagnostics in self.diagnostics()
        }
        if self.shape:
            return gathered(found, self.shape)
        return found.get(0, Distance(math.nan, math.nan, math.nan, math.nan))

    def __getstate__(self) -> dict[str, Any]:
        """A result can always be pickled, if need be without the lambda that was its null."""
        state = {name: value for name, value in vars(self).items() if name != "evidence"}
        try:
            pickle.dumps(state)
        except (pickle.PicklingError, AttributeError, TypeError):
            self.findings(True)
            worked_out = {"components": self.components, "distance": self.distance}
            state |= {"lead": None, "sources": (), "_found": self._found, **worked_out}
        return state


class Components(Sequence[Component]):
    """A read-only sequence, computed when it is first looked at."""

    def __init__(self, explanation: Explanation) -> None:
        self._explanation = explanation

    def __getitem__(self, index: Any) -> Any:
        return self._explanation.components[index]

    def __len__(self) -> int:
        return len(self._explanation.components)

    def __iter__(self) -> Iterator[Component]:
        return iter(self._explanation.components)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._explanation.components == tuple(other)

    def __repr__(self) -> str:
        return repr(self._explanation.components)
