"""What Hwang and Kuriki's three power sections say, in a form that can be tested.

Each statement is given in our words, with its place, and in the reading that we find the most
natural. Where the original says "close to", "large" or "almost", the number is ours: it is a field
of `Bounds`, so that judging.py can try others.

Only a "claim" is a finding on power. An "expectation" is what the authors foresee from theory, and
an "identity" holds by construction, so that it tests our simulation and not their judgement.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from workflow.analysis import verdicts
from workflow.analysis.power_table import Cell, PowerTable
from workflow.analysis.verdicts import Equals, Exceeds, Reading, SameBest, Statement

AD, WATSON, CVM = "ad", "watson-truncated", "cvm-truncated"
ORDERS = (1, 2, 3)


class Bounds(NamedTuple):
    """The numbers that we put to the original's words. MEANINGS says what each one is."""

    margin: float = 1.0
    near_mu: float = 0.05
    far_mu: float = 0.2
    near_sigma: float = 0.025
    far_sigma: float = 0.1
    far_alpha: float = 3.0
    many: float = 0.3
    almost: float = 0.1
    considerable: float = 0.5
    kappa: float | None = None  # the whole grid


MEANINGS = {
    "margin": "the relative margin over the level",
    "near_mu": "the largest |μ| that is “about right”",
    "far_mu": "the least |μ| that is “clearly wrong” or “large”",
    "near_sigma": "the largest |σ − 1| that is “about right”",
    "far_sigma": "the least |σ − 1| that is “wrong”",
    "far_alpha": "the least |α| at which skewness has “grown”",
    "many": "the least share of the cells that is “many”",
    "almost": "the share of exceptions that “almost always” allows",
    "considerable": "the least ratio of powers that is “considerable”",
    "kappa": "the largest κ",
}


class NotSimulatedError(Exception):
    """The run holds no power for a test in a cell."""


@dataclass(frozen=True)
class Powers:
    """A power table with the errors of its entries, and the bounds with which it is read."""

    table: PowerTable
    level: float
    null_replications: dict[str, int]
    bounds: Bounds = Bounds()

    def read(self, family: str, order: int, cell: Cell, label: str = "") -> Reading:
        estimate = self.table.get(family, {}).get(str(order), {}).get(cell)
        if estimate is None:
            raise NotSimulatedError
        error = verdicts.standard_error(estimate, self.level, self.null_replications[family])
        return Reading(label or f"order {order}", estimate.power, error)

    @property
    def nominal(self) -> Reading:
        return Reading("the level", self.level, 0.0)

    def any_clear(self, *readings: Reading) -> bool:
        """Whether one of the powers is clearly above the level."""
        return max(each.power for each in readings) >= self.level * (1 + self.bounds.margin)

    def exceeds(self, *pairs: tuple[Reading, Reading]) -> Statement | None:
        """To rank two tests that both see next to nothing is beside the point."""
        clear = [pair for pair in pairs if self.any_clear(*pair)]
        return Exceeds(clear) if clear else None


# What is said of one family, order and cell, or None if all its powers are near the level. Most
# claims name their own orders.
Says = Callable[[Powers, str, int, Cell], Statement | None]


def beats(winner: int, *losers: int) -> Says:
    return lambda powers, family, _, cell: powers.exceeds(
        *((powers.read(family, winner, cell), powers.read(family, loser, cell)) for loser in losers)
    )


def detects(order: int) -> Says:
    return lambda powers, family, _, cell: Exceeds(
        [(powers.read(family, order, cell), powers.nominal)]
    )


def third_is_weakest(powers: Powers, family: str, _: int, cell: Cell) -> Statement | None:
    third = powers.read(family, 3, cell)
    return powers.exceeds(*((powers.read(family, order, cell), third) for order in (1, 2)))


def third_compares_well(powers: Powers, family: str, _: int, cell: Cell) -> Statement | None:
    third, *others = (powers.read(family, order, cell) for order in (3, 1, 2))
    if not powers.any_clear(third, *others):
        return None
    ratio = powers.bounds.considerable
    scaled = (Reading(f"{ratio:g} × {r.label}", ratio * r.power, ratio * r.error) for r in others)
    return Exceeds([(third, other) for other in scaled])


def mirrors(powers: Powers, family: str, order: int, cell: Cell) -> Statement:
    mirror = cell._replace(alpha=-(cell.alpha or 0), mu=-(cell.mu or 0))
    return Equals(powers.read(family, order, cell), powers.read(family, order, mirror, "at −α"))


def gains_from_skew(powers: Powers, family: str, _: int, cell: Cell) -> Statement | None:
    unskewed = powers.read(family, 3, cell._replace(alpha=0.0), "at α = 0")
    return powers.exceeds((powers.read(family, 3, cell), unskewed))


def holds_level(powers: Powers, family: str, order: int, cell: Cell) -> Statement:
    return Equals(powers.read(family, order, cell), powers.nominal)


def same_best_as_ad(powers: Powers, family: str, _: int, cell: Cell) -> Statement | None:
    ours, ad = (
        [powers.read(name, m, cell, f"{name}, order {m}") for m in ORDERS] for name in (family, AD)
    )
    return SameBest(ours, ad) if powers.any_clear(*ours, *ad) else None


def weaker_than_ad(powers: Powers, family: str, order: int, cell: Cell) -> Statement | None:
    ad, ours = (powers.read(name, order, cell, name) for name in (AD, family))
    return powers.exceeds((ad, ours))


def best_weaker_than_ad(powers: Powers, family: str, _: int, cell: Cell) -> Statement | None:
    ad, ours = (
        max((powers.read(name, m, cell, name) for m in ORDERS), key=lambda each: each.power)
        for name in (AD, family)
    )
    return powers.exceeds((ad, ours))


@dataclass(frozen=True)
class Claim:
    """`reading` may name a bound in braces. `share` is that of the cells for which it is made."""

    name: str
    family: str
    study: str
    text: str
    reading: str
    says: Says
    covers: Callable[[Any, Bounds], bool] = lambda cell, _: not cell.is_null
    share: Callable[[Bounds], float] = lambda _: 1.0
    each_order: bool = False
    kind: str = "claim"

    @property
    def place(self) -> str:
        if self.kind == "expectation":
            return "Section 2.5, before (39)"
        return _PLACES[self.family, self.study]


_PLACES = {
    (AD, "normal"): "Section 2.5, on Figures 2.2 and 2.3",
    (AD, "skew"): "Section 2.5, on Figure 2.4",
    (WATSON, "mixture"): "Section 3.4, on Figure 3.2",
    (CVM, "normal"): "Section 4.4, on Figures 4.2 and 4.3",
    (CVM, "skew"): "Section 4.4, on Figure 4.4",
}


def _off(cell: Any) -> float:
    return round(abs(cell.sigma - 1), 10)


def _standard(cell: Any, _: Bounds) -> bool:
    return cell.mu == 0 and cell.sigma == 1 and not cell.is_null


def _most(_: Bounds) -> float:
    return 0.5


def _almost_all(bounds: Bounds) -> float:
    return 1 - bounds.almost


def _best_in_model(name: str, model: str, order: int) -> Claim:
    return Claim(
        name, WATSON, "mixture", f"Order {order} is the best in model {model}.", "every κ > 0",
        beats(order, *(other for other in ORDERS if other != order)),
        lambda c, b: c.model == model and 0 < c.kappa <= (b.kappa or c.kappa),
    )  # fmt: skip


_SAME_BEST = "The best order is almost always that of Anderson–Darling."

# fmt: off
CLAIMS = (
    Claim("A1", AD, "normal", "Order 1 should have power against a shift of the mean.",
          "σ = 1, μ ≥ {far_mu:g}", detects(1), lambda c, b: c.sigma == 1 and c.mu >= b.far_mu,
          kind="expectation"),
    Claim("A2", AD, "normal", "Order 1 is the best in many cases.",
          "in at least {many:.0%} of the cells", beats(1, 2, 3), share=lambda b: b.many),
    Claim("A3", AD, "normal", "Order 2 beats order 1 when the mean is about right and the spread "
          "is not.", "μ ≤ {near_mu:g}, |σ − 1| ≥ {far_sigma:g}", beats(2, 1),
          lambda c, b: abs(c.mu) <= b.near_mu and _off(c) >= b.far_sigma),
    Claim("A4", AD, "normal", "Order 1 beats order 2 when the mean is clearly wrong.",
          "μ ≥ {far_mu:g}, any σ", beats(1, 2), lambda c, b: abs(c.mu) >= b.far_mu),
    Claim("A5", AD, "normal", "Order 1 beats order 2 when the spread is about right.",
          "|σ − 1| ≤ {near_sigma:g}, any μ", beats(1, 2),
          lambda c, b: _off(c) <= b.near_sigma and not c.is_null),
    Claim("A6", AD, "normal", "Order 3 is always the weakest.", "every cell", third_is_weakest),
    Claim("A7", AD, "skew", "Changing the signs of α and μ leaves the power as it is.",
          "where the grid has both cells, each order", mirrors, lambda c, _: c.alpha > 0,
          each_order=True, kind="identity"),
    Claim("A8", AD, "skew", "Order 1 beats order 2 at unit spread and a large mean.",
          "σ = 1, μ ≥ {far_mu:g}", beats(1, 2),
          lambda c, b: c.sigma == 1 and abs(c.mu) >= b.far_mu),
    Claim("A9", AD, "skew", "Order 2 beats order 1 at zero mean and a wrong spread.",
          "μ = 0, |σ − 1| ≥ {far_sigma:g}", beats(2, 1),
          lambda c, b: c.mu == 0 and _off(c) >= b.far_sigma),
    Claim("A10", AD, "skew", "Order 3 starts to gain power as the skewness grows.",
          "|α| ≥ {far_alpha:g} against α = 0, in most cells", gains_from_skew,
          lambda c, b: abs(c.alpha) >= b.far_alpha, share=_most),
    Claim("A11", AD, "skew", "Order 3 detects skewness when mean and spread are right.",
          "μ = 0, σ = 1, α ≠ 0", detects(3), _standard),
    Claim("A12", AD, "skew", "There its power is considerable beside that of orders 1 and 2.",
          "at least {considerable:g} times theirs", third_compares_well, _standard),
    _best_in_model("W1", "I", 1),
    _best_in_model("W2", "II", 2),
    _best_in_model("W3", "III", 3),
    _best_in_model("W4", "I+II", 1),
    _best_in_model("W5", "I+III", 1),
    _best_in_model("W6", "I'+II", 1),
    Claim("W7", WATSON, "mixture", "Every model is uniform at κ = 0.",
          "power equals level, each order", holds_level, lambda c, _: c.is_null,
          each_order=True, kind="identity"),
    Claim("C1", CVM, "normal", _SAME_BEST, "in all but {almost:.0%} of the cells",
          same_best_as_ad, share=_almost_all),
    Claim("C2", CVM, "normal", "Anderson–Darling is slightly better.",
          "best order against best order, in most cells", best_weaker_than_ad, share=_most),
    Claim("C3", CVM, "skew", _SAME_BEST, "in all but {almost:.0%} of the cells",
          same_best_as_ad, share=_almost_all),
    Claim("C4", CVM, "skew", "Anderson–Darling tends to be more powerful.",
          "order by order, in most cells", weaker_than_ad, share=_most, each_order=True),
)
# fmt: on
