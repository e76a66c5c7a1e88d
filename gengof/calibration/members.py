"""The members and weights of order="auto". docs/methods.md has the same table.

They are released, and no plugin changes them. The weights were tuned on the published suites of the
workflow's power comparison. `ad` and `watson-truncated` are Hwang and Kuriki's statistics, `zhang`
is Zhang's Z_A, and `hermite` and `kurtosis` are components of a smooth test in Neyman's sense.

The null distribution picks the row. A member that has nothing left to see is dropped: after a
normal fit, the normal scores' variance is 1 whatever the data are.
"""

from gengof.families.base import Family, per_family
from gengof.families.combination import AUTO, CombinedTest, Member
from gengof.families.extremes import Hermite, Kurtosis, Zhang
from gengof.families.registry import get_family
from gengof.hypotheses.base import NullDistribution

MEMBERS = {
    "given law": {
        "hermite 1": 4, "hermite 2": 4, "hermite 3": 1, "ad 2": 2,
        "watson-truncated 1": 2, "watson-truncated 2": 2, "watson-truncated 3": 1,
    },
    "groups": {
        "hermite 1": 4, "hermite 2": 4, "hermite 3": 1, "hermite 4": 2,
        "watson-truncated 1": 2, "watson-truncated 2": 2, "watson-truncated 3": 1,
    },
    "circle": {"watson-truncated 1": 3, "watson-truncated 2": 2, "watson-truncated 3": 1},
    "simulated fit of one": {"zhang 1": 4, "ad 1": 2, "ad 2": 1, "hermite 2": 2, "hermite 4": 1},
    "simulated fit of several": {"zhang 1": 8, "ad 2": 2, "kurtosis 1": 2, "kurtosis 2": 1},
    "any other": {"ad 1": 3, "ad 2": 1, "hermite 2": 3, "hermite 3": 1, "hermite 4": 1},
}  # fmt: skip
# A fit is simulated up to this n if all samples can share the resamples, and else up to the second.
_SIMULATED_IF_SHARED = 2000
_SIMULATED = 500
# A member is dropped if it keeps less of its mean than this, beside the one that keeps most.
_LEAST_KEPT = 0.1

_OWN = {family.name: family for family in (Hermite(), Kurtosis(), Zhang())}


def with_members(null: NullDistribution, asked: CombinedTest, method: str) -> CombinedTest:
    if not asked.is_auto:
        return asked
    resolve = _resolve if null.key is None else _remembered
    return resolve(asked, null, method in ("limit", "corrected"))


def _resolve(asked: CombinedTest, null: NullDistribution, needs_limits: bool) -> CombinedTest:
    whole = _of_row(asked, _row(asked, null, needs_limits)) if asked.family == AUTO else asked
    if sum(member.family._has_asymptotics for member in whole.members) < 2:  # none can be dropped
        return whole
    kept = [_retained(null, member) for member in whole.members]
    best = max((share for share in kept if share is not None), default=0.0)
    return _part(whole, tuple(share is None or share >= _LEAST_KEPT * best for share in kept))


_remembered = per_family(_resolve)


def _row(asked: CombinedTest, null: NullDistribution, needs_limits: bool) -> str:
    if asked.circular:
        return "circle"
    setting = null.setting(asked)
    if setting.requirement.members != "simulated fit":
        return setting.requirement.members
    most = _SIMULATED_IF_SHARED if null.is_common else _SIMULATED
    if needs_limits or setting.n > most:
        return "any other"
    return "simulated fit of one" if null.n_fitted == 1 else "simulated fit of several"


def _retained(null: NullDistribution, member: Member) -> float | None:
    if not member.family._has_asymptotics:
        return None
    try:
        return null.retained(member)
    except ValueError:  # nothing is left
        return 0.0


def _family(name: str) -> Family:
    return _OWN.get(name) or get_family(name)


@per_family
def _of_row(asked: CombinedTest, row: str) -> CombinedTest:
    weights = MEMBERS[row]
    members = tuple(Member(_family(name), int(order)) for name, order in map(str.split, weights))
    return CombinedTest(members, tuple(weights.values()), tuple(weights), asked.lead, AUTO, AUTO)


@per_family
def _part(whole: CombinedTest, kept: tuple[bool, ...]) -> CombinedTest:
    rows = zip(whole.members, whole.weights, whole.labels, kept, strict=True)
    members, weights, labels, _ = zip(*(row for row in rows if row[-1]), strict=True)
    return CombinedTest(members, weights, labels, whole.lead, whole.family, AUTO)
