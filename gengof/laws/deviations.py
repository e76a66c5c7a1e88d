"""A conservative far tail for any n, from the cost of the cheapest way to a large statistic.

A sample of n has the cell shares q, in place of the null's p, with a probability of about
exp(−n KL(q, p)). In the asymptotic distribution, a statistic λ_1 r² costs r²/2. So the cheapest q
with the statistic t gives r² = 2n KL, and the tail at t is about the asymptotic distribution's at
λ_1 r². The q are exponential tilts of p along each leading component and its opposite, turned a few
times towards the steepest rise of the statistic. The saddlepoint's factor allows for lattices and
for the edge of what is possible. A group's points are drawn without replacement, so there the tilt
is logistic.

A tilt may put a fraction of a point where one whole point would count for much. So the outermost
cells are also left out, a few more each time, at the price of the chance that any point is there.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.families.combination import Member
from gengof.laws.distribution import StatisticDistribution
from gengof.laws.projected import GRID, Cells, QuadraticForm

_DIRECTIONS, _TILTS, _TURNS = 48, 96, 3
_SMOOTH_FROM, _FEW_CELLS = 60, 10
# The ends of [0, 1], halved until doubles end.
_HALVED_ENDS = np.concatenate([2.0 ** -np.arange(46, 7, -1), 1 - 2.0 ** -np.arange(8, 47)])


class CellModel(NamedTuple):
    """n points in cells. The `form` acts on the standardized counts."""

    probabilities: Floats
    form: QuadraticForm
    n: float
    # For groups: the smallest one's share of all points, and the points of all but the largest.
    share: float = 0.0
    points: float = 0.0
    # Whether a point in an outermost cell may count for any amount.
    is_open: bool = False
    # How much √T may gain from where the points stand within their cells.
    slack: float = 0.0


def given_model(member: Member, n: float, edges: Floats | None = None) -> CellModel:
    """For a fully specified null, with the edges of its cells if it has any.

    An outermost cell that stands for a whole tail is cut finer.
    """
    if edges is None:
        return CellModel(*_continuous(*member), n, is_open=member.is_unbounded)
    low, high = (edges[1] < 1e-5) * edges[1], 1 - (edges[-2] > 1 - 1e-5) * (1 - edges[-2])
    outer = _HALVED_ENDS[(low / 2 > _HALVED_ENDS) | ((1 - high) / 2 > 1 - _HALVED_ENDS)]
    edges = np.union1d(edges, outer)
    form = Cells(edges).form(*member)
    # Once the cells are well filled, that gain falls as the error of a midpoint rule does.
    slack = 0.7 * np.sqrt(form.scale / n * min(1, 300 / n))
    return CellModel(np.diff(edges), form, n, slack=slack)


@per_family
def _continuous(family: Family, order: int) -> tuple[Floats, QuadraticForm]:
    edges = np.union1d(GRID[::8], _HALVED_ENDS)
    return np.diff(edges), Cells(edges).form(family, order)


def coarse_starts(probabilities: Floats) -> np.ndarray:
    """Where each of some 200 runs of cells starts. Heavy cells and outer ones stay alone."""
    below, above = (np.append(0, np.cumsum(p)) for p in (probabilities, probabilities[::-1]))
    bounds, tails = below / below[-1], np.minimum(below, above[::-1]) / below[-1]
    # Many bounds fall on a whole number, and rounding errors must not decide their side.
    nudge = 1e-9
    crosses = np.diff(np.floor(48 * np.arccos(1 - 2 * bounds) / np.pi + nudge)) != 0
    crosses |= np.diff(np.floor(np.log2(np.maximum(tails, 1e-300)) + nudge)) != 0
    alone = crosses & (probabilities > tails[1:].clip(max=0.03) * below[-1] / 2)
    return np.flatnonzero(np.append(True, crosses[:-1]) | alone)


class _Curves(NamedTuple):
    """For each start, along rising tilts: √T, r, and the logarithm of the saddlepoint's factor."""

    roots: Floats
    r: Floats
    log_factors: Floats
    log_price: float


class ConservativeTail:
    def __init__(self, model: CellModel, distribution: StatisticDistribution) -> None:
        starts = coarse_starts(model.probabilities)
        p = np.add.reduceat(model.probabilities, starts)
        sums = np.add.reduceat(model.form.matrix * np.sqrt(model.probabilities), starts, axis=1)
        _, sizes, axes = np.linalg.svd(sums / np.sqrt(p), full_matrices=False)
        count = min(_DIRECTIONS, np.count_nonzero(sizes > 1e-6 * sizes[0]))
        scores = (sizes[:count, None] * axes[:count]) / np.sqrt(p)

        self.distribution, self._largest, self._slack = distribution, sizes[0] ** 2, model.slack
        self._rest = max(distribution.mean() - self._largest, 0.0)
        self._shrinkage = 1 - model.share / model.n  # a permutation's variance has N − 1 for N
        leading = min(4, int(np.count_nonzero(sizes**2 > 0.45 * self._largest)))
        self._curves = [
            _tilted(model, p * kept, scores, leading, price)
            for kept, price in _truncations(model, p, scores)
        ]
        # A side that is lighter than the asymptotic distribution is believed if no other way can be
        # cheaper: with one component; or for continuous data with one leading frequency, unless
        # they are so few that the tail nears the edge of what is possible.
        t = distribution.isf(np.array([1e-6]))
        is_heavy = bool(self._logsf(t, True)[0] > self._logsf(t, False)[0] - 0.5)
        is_plain = leading <= 2 and not (model.share or model.slack)
        self._believes_light = (count == 1 and model.points <= model.n) or (
            is_plain and (is_heavy or model.n >= _SMOOTH_FROM)
        )
        # Whether the estimate is near the truth, and not just above it.
        self.is_sharp = (self._believes_light or is_heavy) and p.size > _FEW_CELLS

    def logsf(self, t: Floats) -> Floats:
        return self._logsf(t, self._believes_light)

    def _logsf(self, t: Floats, believes_light: bool) -> Floats:
        t = np.minimum(t, 1e300)
        limit = self.distribution.logsf(t)
        sure = np.maximum(np.sqrt(t * self._shrinkage) - self._slack, 0) ** 2
        root = np.sqrt(np.maximum(sure - self._rest, 0))
        best = np.zeros(t.shape)
        for curves in self._curves:
            r, factors = (
                np.array([np.interp(root, x, y) for x, y in zip(curves.roots, ys, strict=True)])
                for ys in (curves.r, curves.log_factors)
            )
            sides = self.distribution.logsf(self._rest + self._largest * r**2) + factors
            # A way that ends well short of t does not lead there, unless none goes further.
            ends = curves.roots[:, -1:]
            sides[(1.05 * ends < root) & (1.05 * ends < ends.max())] = -np.inf
            if not believes_light:
                sides = np.maximum(sides, limit)
            worst = np.logaddexp(sides[0::2], sides[1::2]).max(axis=0) - np.log(2)
            best = np.minimum(best, np.logaddexp(worst, curves.log_price))
        return np.where(root > 0, best, limit)


def _truncations(model: CellModel, p: Floats, scores: Floats) -> list[tuple[np.ndarray, float]]:
    """Which cells to keep, and the chance at most that a point lies in another."""
    reach = np.linalg.norm(scores, axis=0)
    ranking = np.argsort(-reach)
    expected = max(model.n, model.points) * np.cumsum(p[ranking])
    usual = reach[ranking[min(int(expected.searchsorted(1)), p.size - 1)]]
    found = []
    for count in np.unique(expected.searchsorted(np.append(0, 10.0 ** np.arange(-13, -1)))):
        kept = np.ones(p.size, dtype=bool)
        kept[ranking[:count]] = False
        if not count or reach[ranking[count - 1]] > 1.5 * usual:
            kept[[0, -1]] &= not model.is_open
            found.append((kept, max(model.n, model.points) * p[~kept].sum()))
    return found


def _tilted(model: CellModel, p: Floats, scores: Floats, leading: int, price: float) -> _Curves:
    n, share = model.n, model.share
    scores, p = scores[:, p > 0], p[p > 0] / p.sum()
    deviation = np.sqrt(scores[0] ** 2 @ p * n * (1 - share))
    slightest = 0.3 / max(deviation, np.abs(scores[0]).max())
    tilts = np.geomspace(slightest, 2000 / deviation, _TILTS)[:, None]
    axes = np.kron(np.eye(leading, len(scores)), [[1], [-1]])[:, None].repeat(_TILTS, axis=1)
    for _ in range(_TURNS if len(scores) > 1 else 1):
        along = axes @ scores
        q, spread, cost = _tilt(p, tilts * along, share)
        shift = q @ scores.T
        axes = shift / np.maximum(np.linalg.norm(shift, axis=-1, keepdims=True), 1e-300)
    roots = np.linalg.norm(shift, axis=-1) * np.sqrt(n / (1 - share))
    r = np.sqrt(2 * n * np.maximum(cost, 1e-300))

    mean = np.vecdot(spread, along) / spread.sum(axis=-1)
    variance = n * np.vecdot(spread, (along - mean[..., None]) ** 2)
    # The step of the lattice: the gaps between neighbours, each as much as points move across it.
    below, gaps = np.cumsum(spread, axis=-1), np.abs(np.diff(along))
    crossing = below[..., :-1] * (below[..., -1:] - below[..., :-1]) * gaps + 1e-300
    step = tilts[:, 0] * np.vecdot(crossing, gaps) / crossing.sum(axis=-1) + 1e-9
    factors = r / (tilts[:, 0] * np.sqrt(variance) + 1e-300)
    factors = np.minimum(np.maximum(factors, 1) * step / -np.expm1(-step), 1 + 2.5 * r)
    if share:  # a tilt also makes it likelier that a group has just its size
        factors *= np.sqrt(np.clip((1 - share) / spread.sum(axis=-1), 1, 2 * np.pi * n))

    def from_zero(values: Floats) -> Floats:
        return np.maximum.accumulate(np.pad(values, [(0, 0), (1, 0)]), axis=1)

    log_price = np.log(price) if price else -np.inf
    return _Curves(from_zero(roots), from_zero(r), from_zero(np.log(factors)), log_price)


def _tilt(p: Floats, exponents: Floats, share: float) -> tuple[Floats, Floats, Floats]:
    """The tilted shares, each cell's part in the variance, and the cost for one point."""
    from scipy.special import expit, kl_div, logit

    if share < 1e-6:
        q = p * np.exp(exponents - exponents.max(axis=-1, keepdims=True))
        q /= q.sum(axis=-1, keepdims=True)
        return q, q + 1e-300, kl_div(q, p).sum(axis=-1)
    # Each point joins the group with its own chance. An offset keeps the group's size.
    low, high = -exponents.max(axis=-1), -exponents.min(axis=-1)
    offset = -(exponents @ p)
    for _ in range(60):
        chances = expit(logit(share) + exponents + offset[..., None])
        spread = chances * (1 - chances) * p
        excess = chances @ p - share
        if np.abs(excess).max() < 1e-9 * share:
            break
        low, high = np.where(excess < 0, offset, low), np.where(excess < 0, high, offset)
        newton = offset - excess / (spread.sum(axis=-1) + 1e-200)
        offset = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
    cost = (kl_div(chances, share) + kl_div(1 - chances, 1 - share)) @ p / share
    return chances * p / share, spread / share + 1e-300, cost
