"""A reparametrization in which the data never leave the support, and valleys are straight.

In a family's own parameters a change of shape also shifts and stretches the distribution, so the
likelihood has narrow, curved valleys. Therefore loc and scale are replaced by where two values of
the data, the *anchors*, fall within the standard distribution. At an end of the support that is
fitted the anchor is the extreme value, which keeps the end beyond it; elsewhere it is a quartile.
With loc or scale known, one anchor is enough.

For example, the coordinates of the three-parameter Weibull stand for its shape c, for c log z at
the smallest value, and for c log z at the upper quartile, where z = (x − loc) / scale. Whatever
they are, z is positive, so loc lies below the data. `ranges.py` frees the shapes of their bounds.
"""

from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import Parameters
from gengof.models.continuous.family import ContinuousFamily

_EPSILON = np.finfo(float).eps
# An anchor keeps this relative distance from an end, so that doubles can tell the two apart.
_CLEARANCE = 16 * _EPSILON
# Computing loc and scale, and z from them again, must not round an anchor across an end. So for
# those it is first moved outwards, by this many rounding errors.
_ROUNDING_MARGIN = 3


class Standardization(NamedTuple):
    """For each row, as columns: the shapes, and the linear map that takes `x` to the standard `z`.

    The `slope` is 1 / scale.
    """

    shapes: list[Any]
    x: Floats
    z: Floats
    slope: Floats

    def standardize(self, values: Floats) -> Floats:
        return self.z + (values - self.x) * self.slope

    def call(self, standard: Any, method: str, values: Floats) -> Floats:
        """The "cdf" or the "sf" of the standard family, at values in the data's units."""
        return getattr(standard, method)(self.standardize(values), *self.shapes)


class Reparametrization:
    """A point has a coordinate for each of the `count` free shapes, then one for each anchor.

    The methods take points together with the `rows` of the data to which they belong.
    """

    def __init__(
        self, family: ContinuousFamily, anchors: Floats, levels: Floats, median: Floats
    ) -> None:
        """For each row: a lower and an upper anchor, and the shares of the data below them."""
        self.family = family
        self.standard = family.standard
        self.count = len(family.ranges)
        needed = len(family.free) - self.count
        if needed == 1:
            upper = _prefers_upper(family, anchors, median)
            anchors = np.where(upper, anchors[:, 1:], anchors[:, :1])
            levels = np.where(upper, levels[:, 1:], levels[:, :1])
        self.anchors = anchors[:, :needed]
        self.levels = levels[:, :needed]

    def shapes(self, point: Floats) -> list[Any]:
        """All the shapes, free or known."""
        ranges = self.family.ranges
        free = {name: ranges[name].value(point[:, i, None]) for i, name in enumerate(ranges)}
        return self.family.split(free)[0]

    def standardization(
        self, rows: np.ndarray, point: Floats, margin: float = 0.0
    ) -> Standardization:
        """The distribution at each point. `margin` moves the anchors out by so many roundings."""
        shapes = self.shapes(point)
        x = self.anchors[rows]
        if not x.shape[1]:
            loc = np.full((len(point), 1), self.family.known["loc"])
            slope = np.full(loc.shape, 1 / self.family.known["scale"])
            return Standardization(shapes, loc, np.zeros(loc.shape), slope)
        z = self.standard.from_line(point[:, self.count :], *shapes)
        if any(self.family.moving_ends):
            low, high = self.standard.ends(*shapes)
            z = np.clip(z, low * (1 + _CLEARANCE * np.sign(low)), None)
            z = np.clip(z, None, high * (1 - _CLEARANCE * np.sign(high)))
        standardization = self._through_anchors(shapes, x, z)
        if not margin:
            return standardization
        error = margin * _EPSILON * (np.abs(x) + np.abs(z / standardization.slope))
        outwards = [-1, 1] if x.shape[1] == 2 else np.where(self.levels[rows] < 0.5, -1, 1)
        return self._through_anchors(shapes, x + outwards * error, z)

    def _through_anchors(self, shapes: list[Any], x: Floats, z: Floats) -> Standardization:
        """The linear map that takes the anchors `x` to `z`, and respects a known loc or scale."""
        known = self.family.known
        if "loc" in known:
            loc = np.full(x.shape, known["loc"])
            return Standardization(shapes, loc, 0 * x, z / (x - loc))
        if "scale" in known:
            return Standardization(shapes, x, z, np.full(x.shape, 1 / known["scale"]))
        slope = (z[:, 1:] - z[:, :1]) / (x[:, 1:] - x[:, :1])
        # Measured from the anchor at a fitted end, small distances to that end keep their digits.
        origin = slice(1, 2) if self.family.moving_ends == [False, True] else slice(1)
        return Standardization(shapes, x[:, origin], z[:, origin], slope)

    def parameters(self, rows: np.ndarray, point: Floats) -> Parameters:
        """The free parameters at each point, as SciPy names them."""
        shapes, x, z, slope = self.standardization(rows, point, _ROUNDING_MARGIN)
        values = dict(zip(self.family.shapes, shapes, strict=True))
        values |= {"loc": x - z / slope, "scale": 1 / slope}
        return {name: values[name] for name in self.family.free}

    def locate(self, rows: np.ndarray, parameters: Parameters) -> Floats:
        """The point that has these parameters: the inverse of `parameters`."""
        shapes, loc, scale = self.family.split(parameters)
        z = (self.anchors[rows] - loc) / scale
        return self._point(parameters, self.standard.to_line(z, *shapes))

    def match_quantiles(self, rows: np.ndarray, free_shapes: Parameters) -> Floats:
        """The point with these shapes, at which the cdf at each anchor is that of the data."""
        shapes = self.family.split(free_shapes)[0]
        return self._point(free_shapes, self.standard.quantile_on_line(self.levels[rows], *shapes))

    def _point(self, parameters: Parameters, anchor_coordinates: Floats) -> Floats:
        column = (len(anchor_coordinates), 1)
        shape_coordinates = [
            np.broadcast_to(shape_range.coordinate(parameters[name]), column)
            for name, shape_range in self.family.ranges.items()
        ]
        return np.hstack([*shape_coordinates, anchor_coordinates])


def extreme_anchors(family: ContinuousFamily) -> list[bool]:
    """Whether the lower, and the upper, anchor is the extreme value."""
    may_form_end = family.standard.steepens and "loc" in family.free
    return [moves or may_form_end for moves in family.moving_ends]


def _prefers_upper(family: ContinuousFamily, anchors: Floats, median: Floats) -> np.ndarray:
    """Which anchor serves alone: the one that an end is likeliest to press against."""
    low, high = anchors[:, :1], anchors[:, 1:]
    lower_moves, upper_moves = family.moving_ends
    if lower_moves != upper_moves:
        return np.full(low.shape, upper_moves)
    # A fitted loc shifts the distribution, and an end is likelier on the side of the shorter tail.
    shorter_above = high - median < median - low
    if "loc" not in family.known:
        return shorter_above
    # A fitted scale shrinks it towards loc, and an end first meets the anchor farther from there.
    loc = family.known["loc"]
    farther_above = high - loc > loc - low
    if not lower_moves or np.isfinite(family.ends).all():
        return farther_above
    # Here the shape decides which side has an end, as for the generalized extreme value family.
    straddles_loc = (low < loc) & (loc < high)
    return np.where(straddles_loc, shorter_above, farther_above)
