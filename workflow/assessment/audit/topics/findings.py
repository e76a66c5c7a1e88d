"""Whether findings are true, on alternatives whose features are known.

Each is tried where the test's power has just reached 0.99, with a tenth of that sample, where most
rejections owe much to chance, and with twenty times as much, where any leak between features
shows. P-values come from the asymptotic distributions; they only decide which samples are rejected.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

import gengof
from workflow.assessment.audit.study import Rate, Study, scaled, share
from workflow.assessment.audit.topics._departures import DEPARTURES, Departure

# Says of a finding, given whether the sample is small: is it true, and is it the main departure?
Judge = Callable[[Any, bool], tuple[bool, bool]]
TURN = 2 * np.pi


def _rates(
    test: Callable[..., Any], edge: int, judge: Judge, has_main: bool, rng: Any, effort: float
) -> Iterator[Rate]:
    for n, samples in (max(edge // 10, 8), 200), (edge, 120), (min(20 * edge, 10_000), 20):
        result = test(rng, n, scaled(samples, effort))
        rejected = result.pvalue <= 0.05
        verdicts = [
            [judge(each, n < edge) for each in found] for found in result.findings[rejected]
        ]
        remark = f"power {rejected.mean():.2f}"
        is_false = [not all(true for true, _ in each) for each in verdicts]
        yield share(f"a false finding, n = {n}", is_false, 0.0, 0.0, 0.05, remark)
        if has_main and n >= edge and rejected.mean() > 0.95:
            is_named = [any(main for _, main in each) for each in verdicts]
            yield share(f"the main departure is named, n = {n}", is_named, 1.0, 0.9, 1.0, remark)


def _claim(finding: Any) -> str:
    return finding.feature + "-+"[finding.direction > 0]


def _on_a_line(departure: Departure, finding: Any, is_small: bool) -> tuple[bool, bool]:
    claim = _claim(finding)
    true = f"{departure.main} {departure.true} {departure.robustly * is_small}".split()
    if finding.feature == "support":  # it quotes a value that the null cannot give
        return True, False
    if finding.group not in (None, "a"):  # another group differs from the rest in the other sense
        claim = finding.feature + "+-"[finding.direction > 0]
        return claim in true, False
    return claim in true, claim in departure.main.split()


class Mixture(NamedTuple):
    """Von Mises components with these means in degrees, against uniformity or the `other`."""

    name: str
    means: tuple[float, ...]
    kappa: float | tuple[float, ...]
    order: Any
    n: int
    other: "Mixture | None" = None
    main: str = ""

    def draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
        which = rng.integers(len(self.means), size=shape)
        kappas = np.broadcast_to(self.kappa, len(self.means))
        return rng.vonmises(np.radians(self.means)[which], kappas[which]) % TURN

    def test(self, rng: np.random.Generator, n: int, samples: int) -> gengof.TestResult:
        options: dict[str, Any] = {"period": TURN, "order": self.order, "method": "limit"}
        x = self.draw(rng, (n, samples))
        if self.other is None:
            return gengof.one_sample(x, **options)
        return gengof.two_sample(x, self.other.draw(rng, (n, samples)), **options)

    def truth(self) -> tuple[np.ndarray, complex]:
        """The modes, and the mean resultant."""
        angles, kappas = np.arange(720) * TURN / 720, np.broadcast_to(self.kappa, len(self.means))
        bells = np.exp(kappas * np.cos(angles[:, None] - np.radians(self.means))) / np.i0(kappas)
        density = bells.mean(axis=1)
        is_peak = (density > np.roll(density, 1)) & (density >= np.roll(density, -1))
        return angles[is_peak], complex(np.mean(density * np.exp(1j * angles)))

    def is_led_by_first_harmonic(self) -> bool:
        """Then a lean to one side is the main departure, whatever the number of modes."""
        kappas, degrees = np.broadcast_to(self.kappa, len(self.means)), np.arange(1, 9)[:, None]
        terms = special.ive(degrees, kappas) / special.ive(0, kappas)
        return (
            np.abs(np.mean(terms * np.exp(1j * degrees * np.radians(self.means)), 1)).argmax() == 0
        )

    def judge(self, finding: Any, _is_small: bool) -> tuple[bool, bool]:
        modes, resultant = self.truth()
        if finding.feature == "direction":
            is_true = abs(resultant) > 0.01 and np.cos(finding.at[0] - np.angle(resultant)) > 0.5
            return is_true, is_true and self.is_led_by_first_harmonic()
        if finding.feature != "modes":
            return (_claim(finding) in self.main.split(),) * 2
        nearness = np.cos(np.subtract.outer(finding.at, modes))
        is_placed = nearness.max(axis=1).min() > np.cos(TURN / 4 / max(modes.size, 2))
        are_apart = np.unique(nearness.argmax(axis=1)).size == len(finding.at)
        is_all = len(finding.at) == modes.size
        is_true = is_placed and are_apart and (is_all or "at least" in str(finding))
        return is_true and finding.group != "y", is_true


BELL = Mixture("", (0,), 2, 1, 0)
MIXTURES = [
    Mixture("one weak mode", (40,), 0.5, 1, 190),
    Mixture("one mode, order 2", (200,), 2, 2, 120),
    Mixture("one sharp mode, order 3", (300,), 20, 3, 15),
    Mixture("one mode on a flat ground", (100, 0, 0), (10, 0, 0), (1, 2, 3), 90),
    Mixture("two opposite weak modes", (20, 200), 1, 2, 950),
    Mixture("two opposite modes", (20, 200), 4, 2, 30),
    Mixture("two modes 120° apart", (0, 120), 4, (1, 2, 3), 45),
    Mixture("two sharp modes 90° apart", (0, 90), 20, (1, 2, 3), 20),
    Mixture("two close modes", (0, 60), 12, 1, 50),
    Mixture("three even modes", (10, 130, 250), 4, 3, 125),
    Mixture("three uneven modes", (0, 90, 220), 12, (1, 2, 3), 50),
    Mixture("three uneven, blunter modes", (0, 90, 220), 6, (1, 2, 3), 110),
    Mixture("groups, turned", (40,), 2, 1, 85, BELL, "location+"),
    Mixture("groups, less concentrated", (0,), 0.8, 1, 130, BELL, "spread+"),
    Mixture("groups, two modes and none", (0, 180), 4, 2, 70, Mixture("", (0,), 0, 1, 0)),
]

STUDIES = [
    *(
        Study(
            each.name,
            partial(_rates, each.test, each.n, partial(_on_a_line, each), bool(each.main)),
            2.2,
            in_slice=each.name in ("specified, shifted and wider", "fitted, t(3)", "groups, wider"),
        )
        for each in DEPARTURES
    ),
    *(
        Study(f"circle, {each.name}", partial(_rates, each.test, each.n, each.judge, True), 3.0)
        for each in MIXTURES
    ),
]
