"""The claims of Hwang and Kuriki's three power sections, in a form that can be tested.

Each is given in our words, with the cells that we take it to cover. Where the original says "near",
"large" or "many", the bound is ours.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from workflow.analysis import verdicts
from workflow.analysis.power_table import Cell, PowerTable
from workflow.analysis.regions import regions
from workflow.analysis.verdicts import Equals, Exceeds, Reading, SameBest, Statement

AD, WATSON, CVM = "ad", "watson-truncated", "cvm-truncated"
ORDERS = (1, 2, 3)


class NotSimulatedError(Exception):
    """The run holds no power for a test in a cell."""


@dataclass(frozen=True)
class Powers:
    """A power table with the errors of its entries."""

    table: PowerTable
    level: float
    null_replications: dict[str, int]

    def read(self, family: str, order: int, cell: Cell, label: str = "") -> Reading:
        estimate = self.table.get(family, {}).get(str(order), {}).get(cell)
        if estimate is None:
            raise NotSimulatedError
        error = verdicts.standard_error(estimate, self.level, self.null_replications[family])
        return Reading(label or f"order {order}", estimate.power, error)

    @property
    def nominal(self) -> Reading:
        return Reading("the level", self.level, 0.0)


# What a claim says of one family, order and cell. Most claims name their own orders.
Says = Callable[[Powers, str, int, Cell], Statement]


def beats(winner: int, *losers: int) -> Says:
    return lambda powers, family, _, cell: Exceeds(
        [(powers.read(family, winner, cell), powers.read(family, loser, cell)) for loser in losers]
    )


def third_is_weakest(powers: Powers, family: str, _: int, cell: Cell) -> Statement:
    third = powers.read(family, 3, cell)
    return Exceeds([(powers.read(family, order, cell), third) for order in (1, 2)])


def mirrors(powers: Powers, family: str, order: int, cell: Cell) -> Statement:
    mirror = cell._replace(alpha=-(cell.alpha or 0), mu=-(cell.mu or 0))
    return Equals(powers.read(family, order, cell), powers.read(family, order, mirror, "at −α"))


def gains_from_skew(powers: Powers, family: str, _: int, cell: Cell) -> Statement:
    unskewed = powers.read(family, 3, cell._replace(alpha=0.0), "at α = 0")
    return Exceeds([(powers.read(family, 3, cell), unskewed)])


def third_detects(powers: Powers, family: str, _: int, cell: Cell) -> Statement:
    return Exceeds([(powers.read(family, 3, cell), powers.nominal)])


def holds_level(powers: Powers, family: str, order: int, cell: Cell) -> Statement:
    return Equals(powers.read(family, order, cell), powers.nominal)


def same_best_as_ad(powers: Powers, family: str, _: int, cell: Cell) -> Statement:
    return SameBest(*([powers.read(name, m, cell) for m in ORDERS] for name in (family, AD)))


def weaker_than_ad(powers: Powers, family: str, order: int, cell: Cell) -> Statement:
    ad, ours = (powers.read(name, order, cell, name) for name in (AD, family))
    return Exceeds([(ad, ours)])


@dataclass(frozen=True)
class Claim:
    name: str
    family: str
    study: str
    text: str
    reading: str
    says: Says
    covers: Callable[[Any], bool] = lambda cell: not cell.is_null
    share: float = 1.0
    each_order: bool = False


def _off(cell: Any) -> float:
    return round(abs(cell.sigma - 1), 10)


def _standard(cell: Any) -> bool:
    return cell.mu == 0 and cell.sigma == 1 and not cell.is_null


def _mode_claim(name: str, model: str, order: int) -> Claim:
    return Claim(
        name, WATSON, "mixture", f"Order {order} is the best in model {model}.", "every κ > 0",
        beats(order, *(other for other in ORDERS if other != order)),
        lambda cell: cell.model == model and not cell.is_null,
    )  # fmt: skip


# fmt: off
CLAIMS = (
    Claim("A1", AD, "normal", "Order 1 is the best against a shift of the mean.",
          "σ = 1, μ > 0", beats(1, 2, 3), lambda c: c.sigma == 1 and c.mu > 0),
    Claim("A2", AD, "normal", "Order 1 is often the best of the three.",
          "in at least half of the cells", beats(1, 2, 3), share=0.5),
    Claim("A3", AD, "normal", "Order 2 beats order 1 when the mean is about right and the spread "
          "is not.", "μ ≤ 0.05, |σ − 1| ≥ 0.1", beats(2, 1),
          lambda c: abs(c.mu) <= 0.05 and _off(c) >= 0.1),
    Claim("A4", AD, "normal", "Order 1 beats order 2 when the mean is clearly wrong.",
          "μ ≥ 0.2, any σ", beats(1, 2), lambda c: abs(c.mu) >= 0.2),
    Claim("A5", AD, "normal", "Order 1 beats order 2 when the spread is about right.",
          "|σ − 1| ≤ 0.025, any μ", beats(1, 2), lambda c: _off(c) <= 0.025 and not c.is_null),
    Claim("A6", AD, "normal", "Order 3 is always the weakest.", "every cell", third_is_weakest),
    Claim("A7", AD, "skew", "Changing the signs of α and μ leaves the power as it is.",
          "μ = 0, α against −α, each order", mirrors, lambda c: c.mu == 0 and c.alpha > 0,
          each_order=True),
    Claim("A8", AD, "skew", "Order 1 beats order 2 at unit spread and a large mean.",
          "σ = 1, μ ≥ 0.2", beats(1, 2), lambda c: c.sigma == 1 and abs(c.mu) >= 0.2),
    Claim("A9", AD, "skew", "Order 2 beats order 1 at zero mean and a wrong spread.",
          "μ = 0, |σ − 1| ≥ 0.1", beats(2, 1), lambda c: c.mu == 0 and _off(c) >= 0.1),
    Claim("A10", AD, "skew", "Order 3 gains power as the skewness grows.",
          "|α| ≥ 3 against α = 0", gains_from_skew, lambda c: abs(c.alpha) >= 3),
    Claim("A11", AD, "skew", "Order 3 detects skewness when mean and spread are right.",
          "μ = 0, σ = 1, α ≠ 0", third_detects, _standard),
    Claim("A12", AD, "skew", "Order 3 is the best when mean and spread are right.",
          "μ = 0, σ = 1, α ≠ 0", beats(3, 1, 2), _standard),
    _mode_claim("W1", "I", 1),
    _mode_claim("W2", "II", 2),
    _mode_claim("W3", "III", 3),
    _mode_claim("W4", "I+II", 1),
    _mode_claim("W5", "I+III", 1),
    _mode_claim("W6", "I'+II", 1),
    Claim("W7", WATSON, "mixture", "Every model is uniform at κ = 0.",
          "power equals level, each order", holds_level, lambda c: c.is_null, each_order=True),
    Claim("C1", CVM, "normal", "The best order is nearly always that of Anderson–Darling.",
          "in at least 90% of the cells", same_best_as_ad, share=0.9),
    Claim("C2", CVM, "normal", "Anderson–Darling is somewhat more powerful.",
          "every cell, each order", weaker_than_ad, each_order=True),
    Claim("C3", CVM, "skew", "The best order is nearly always that of Anderson–Darling.",
          "in at least 90% of the cells", same_best_as_ad, share=0.9),
    Claim("C4", CVM, "skew", "Anderson–Darling tends to be more powerful.",
          "in at least half of the cells, each order", weaker_than_ad, share=0.5, each_order=True),
)
# fmt: on


def judge(claim: Claim, powers: Powers) -> dict[str, Any]:
    """The claim's verdict, with what each of its cells says."""
    cells = powers.table.get(claim.family, {}).get("1", {})
    places, statements = [], []
    for order in ORDERS if claim.each_order else ORDERS[:1]:
        for cell in cells:
            if cell.study != claim.study or not claim.covers(cell):
                continue
            try:
                statements.append(claim.says(powers, claim.family, order, cell))
            except NotSimulatedError:
                continue
            places.append(cell.parameters() | ({"order": order} if claim.each_order else {}))
    calls = verdicts.call_all(statements)
    outcomes = [call.outcome for call in calls]
    return {
        **{key: getattr(claim, key) for key in ("name", "family", "study", "text", "reading")},
        "share": claim.share,
        "verdict": verdicts.verdict(outcomes, claim.share),
        "against": regions(places, [outcome == verdicts.AGAINST for outcome in outcomes]),
        "cells": [
            {
                "cell": place,
                "outcome": call.outcome,
                "labels": [call.first.label, call.second.label],
                "powers": [call.first.power, call.second.power],
            }
            for place, call in zip(places, calls, strict=True)
        ],
    }


def judge_all(powers: Powers) -> dict[str, Any]:
    return {
        "error_rate": verdicts.ERROR_RATE,
        "equal_within": verdicts.EQUAL_WITHIN,
        "claims": [judge(claim, powers) for claim in CLAIMS],
    }
