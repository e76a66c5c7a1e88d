"""Writes every measured figure of the manual, from the results that are stored in data/expected/.

A page marks the place as `<!-- measured: NAME -->` … `<!-- end -->`. To renew the pages:
python -m workflow.publishing.measurements
"""

import csv
import json
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import fmean, median
from typing import Any

from workflow.assessment.benchmarks import report
from workflow.assessment.power_comparison.names import OURS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "docs/validation.md"]
_BLOCK = re.compile(r"(<!-- measured: ([\w ]+) -->\n).*?(<!-- end -->)", re.DOTALL)
_UNTOUCHED = ("fitted", "normality", "circle")

Row = dict[str, Any]


def _stored(name: str) -> list[Row]:
    with open(ROOT / "data/expected" / name, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _rates(topic: str = ".*", study: str = ".*", claim: str = ".*") -> list[Row]:
    """The audit's rows whose names match these patterns."""
    wanted = {"topic": topic, "study": study, "claim": claim}
    return [
        row | {name: float(row[name]) for name in ("rate", "standard_error", "samples", "nominal")}
        for row in _stored("audit.csv")
        if all(re.fullmatch(pattern, row[name]) for name, pattern in wanted.items())
    ]


def _samples(rows: Sequence[Row]) -> int:
    return int(sum(row["samples"] for row in rows))


def _pooled(rows: Sequence[Row]) -> float:
    return sum(row["rate"] * row["samples"] for row in rows) / _samples(rows)


def _with_error(rows: Sequence[Row]) -> str:
    rate = _pooled(rows)
    return f"{rate:.3f} ± {max((rate * (1 - rate) / _samples(rows)) ** 0.5, 0.001):.3f}"


def _span(values: Iterable[float], digits: int = 3) -> str:
    ordered = sorted(values)
    return f"{ordered[0]:.{digits}f} to {ordered[-1]:.{digits}f}"


def _table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def audit() -> str:
    rows = _rates()
    held = sum(row["verdict"] == "holds" for row in rows)
    return f"Of its {len(rows):,} rates, {held:,} hold."


def routes() -> str:
    levels = _rates("routes", claim="level 0.05")
    gaps = {row["study"]: row["rate"] for row in _rates("routes", claim="gap .*")}
    lines = []
    for small, large in zip(levels[::2], levels[1::2], strict=True):
        name, _, n = large["study"].rpartition(", n = ")
        gap = max(gaps[small["study"]], gaps[large["study"]])
        lines.append([name, _with_error([small]), n, _with_error([large]), f"{gap:.3f}"])
    pooled = [row for row in levels if "auto" not in row["study"]]
    below, above = ([float(row[f"detects_{end}"]) for row in pooled] for end in ("below", "above"))
    return (
        _table(["route", "level at n = 50", "large n", "level there", "gap"], lines)
        + f"\n\nBut for the last row, each level rests on {_samples(pooled[:1]):,} samples, and "
        f"would detect a true level of {min(below):.3f} or {max(above):.3f}."
    )


def other_levels() -> str:
    level = ".*level 0.05"
    kinds = {
        "fully specified nulls and groups, at each change of method": ("thresholds", ".*", level),
        "twenty common families, n = 20": ("fits", ".*small", f"all {level}"),
        "the same, at the last n that is simulated": ("fits", ".*simulated", f"all {level}"),
        "the same, at the first that is asymptotic": ("fits", ".*asymptotic", f"all {level}"),
        "eight of them, rounded": ("fits", "rounded.*", level),
        "ninety other families, n = 100": ("fits_of_the_rest", ".*100", level),
        "the same, at the first n that is asymptotic": ("fits_of_the_rest", ".*totic", level),
        "step not given, `auto`, fully specified": ("rounding", ".*specified", level),
        "step not given, `auto`, fitted": ("rounding", ".*(known|fitted|ends)", level),
        "step not given, a numbered order, without a warning": ("rounding", ".*", ".*unwarned"),
        "lifetimes in whole units": ("rounding", "lives.*", level),
        "60% or more censored, n = 30, fully specified": ("censoring", ".*specified.*", level),
        "the same, with a fitted Weibull": ("censoring", ".*fitted.*", level),
        "fitted tables of 1e12 counts": ("counts", ".*", level),
    }
    found = {name: _rates(*patterns) for name, patterns in kinds.items()}
    lines = [[name, f"{_samples(rows):,}", _with_error(rows)] for name, rows in found.items()]
    small = _rates("thresholds", claim="level 0.001")
    fits = _rates("fits.*", claim=".*below the truth")
    corrected = [row["rate"] / row["nominal"] for row in _rates("corrected")]
    return (
        _table(["true null", "samples", "rejected at 0.05"], lines)
        + f"\n\nAt the level 0.001, the first row's rate is {_pooled(small):.5f}. Of "
        f"{_samples(fits):,} fits, {round(_pooled(fits) * _samples(fits))} fell short of the "
        "likelihood at the true parameters. At n = 10, the tail beyond a critical value that is "
        f"corrected for n is {_span(corrected, 2)} times the nominal one, from 0.1 to 0.001."
    )


def outside() -> str:
    levels = _rates("(?!series).*", claim=".*level 0.05")
    lines = [
        [row["topic"].replace("_", " "), row["study"], row["claim"][:-12], _with_error([row])]
        for row in levels
        if not 0.04 <= row["rate"] <= 0.06
    ]
    table = _table(["topic", "study", "part", "level"], lines)
    return f"{table}\n\nThose are {len(lines)} of {len(levels)} levels."


def planted() -> str:
    lines = [
        [row["study"], row["remark"], "yes" if row["rate"] else "**no**"]
        for row in _rates("planted")
    ]
    return _table(["fault", "measured", "caught"], lines)


def tails() -> str:
    one, several = r"order \d", r"order (auto|\(.*\))"
    kinds = {
        "fully specified, one order": rf".*{one}, n = \d+",
        "fully specified, combined": rf".*{several}, n = \d+",
        "groups, one order": rf".*{one}, n = .*\+.*",
        "groups, combined": rf".*{several}, n = .*\+.*",
    }
    lines = []
    for name, study in kinds.items():
        cells = []
        for level in ("0.001", "1e-06", "1e-08"):
            rows = _rates("tails", study, f"level {level}")
            ratios = [row["rate"] / row["nominal"] for row in rows]
            cells.append(f"{median(ratios):.2f} ({_span(ratios, 2)})")
        lines.append([name, len(rows), *cells])
    listed = [row["rate"] / row["nominal"] for row in _rates("cells") if row["nominal"]]
    return (
        _table(["test", "settings", "α = 0.001", "1e-6", "1e-8"], lines)
        + f"\n\nWith two to four distinct values every outcome can be listed. In {len(listed)} "
        f"such designs, the true tail was at most {max(listed):.2f} times the p-value."
    )


def series() -> str:
    def cell(row: Row) -> str:
        return _with_error([row]) if 0.03 <= row["rate"] <= 0.08 else f"**{_with_error([row])}**"

    short, long = (_rates("series", f".*size of {size}", ".* 0.05") for size in (50, 200))
    pairs = zip(short, long, strict=True)
    lines = [[pair[0]["claim"].rpartition(":")[0], *map(cell, pair)] for pair in pairs]
    lost = [100 * row["rate"] for row in _rates("series", claim=".*power lost")]

    def rate(claim: str) -> float:
        return _pooled(_rates("series", claim=claim))

    return (
        _table(["process, or kind of test", "effective size 50", "200"], lines)
        + f"\n\nAt the levels 0.01 and 0.001 the pooled rates are {rate('all: level 0.01'):.3f} "
        f"and {rate('all: level 0.001'):.4f}. On 500 independent values, `dependent=True` loses "
        f"at most {max(lost):.1f} points of power. "
        f"Without it, the warning comes with "
        f"{rate('.*correlation of 0.5'):.1%} of the false rejections at a correlation of 0.5 and "
        f"n = 200, and with {rate('.*though independent'):.2%} of independent samples. A random "
        f"walk is named in {rate('a random walk.*'):.0%} of samples, and a trend in "
        f"{rate('a trend.*'):.0%}."
    )


def findings() -> str:
    kinds = {
        "fully specified": "(?!fitted|ensemble|circle|.*groups).*",
        "fitted": "fitted.*",
        "groups": "(?!circle).*groups.*",
        "ensembles": "ensemble.*",
        "circle": "circle.*",
    }
    lines = []
    for name, study in kinds.items():
        false = _rates("findings", study, "a false.*")
        named = _rates("findings", study, "the main.*")
        lines.append([name, *(f"{100 * _pooled(rows):.1f}" for rows in (false, named))])
    weak = [
        f"{row['study']} at {row['claim'].rpartition(', ')[2]} ({row['rate']:.0%})"
        for row in _rates("findings", claim="the main.*")
        if row["rate"] < 0.85
    ]
    covered = [100 * row["rate"] for row in _rates("distance")]
    left = [100 * row["rate"] for row in _rates("bands")]
    return (
        _table(["test", "a false finding", "the main departure is named"], lines)
        + f"\n\nThe main departure is named least often in these cases: {'; '.join(weak)}.\n\n"
        f"The confidence interval covered the true distance in {_span(covered, 1)}% of the samples "
        f"of {len(covered)} settings. A true null left a figure's band {_span(left, 1)}% of the "
        f"time, over {len(left)} bands."
    )


def _suites(part: str) -> dict[str, tuple[float, str, float, float]]:
    """For each, in percent: our mean power, the best competitor and its own, and our worst loss."""
    suites: dict[str, dict[Any, dict[str, float]]] = {}
    for row in (row for row in _stored("contest.csv") if row["part"] == part):
        case = suites.setdefault(row["suite"], {}).setdefault((row["case"], row["n"]), {})
        case[row["test"]] = 100 * float(row["power"])
    found = {}
    for suite, by_case in suites.items():
        cases = list(by_case.values())
        in_all = [test for test in cases[0] if all(test in case for case in cases)]
        means = {test: fmean(case[test] for case in cases) for test in in_all}
        ours = means.pop(OURS)
        best = max(means, key=means.__getitem__)
        found[suite] = ours, best, means[best], max(max(c.values()) - c[OURS] for c in cases)
    return found


def power() -> str:
    held_out = _suites("held out")
    parts = {
        "untouched": {name: held_out[name] for name in _UNTOUCHED},
        "seen once": {name: held_out[name] for name in held_out if name not in _UNTOUCHED},
        "tuned on": _suites("published"),
    }
    lines = [
        [name.replace("given law", "fully specified"), part, f"{ours:.1f}", f"{theirs:.1f}, {best}",
         f"{ours - theirs:+.1f}", f"{loss:.0f}"]
        for part, suites in parts.items()
        for name, (ours, best, theirs, loss) in suites.items()
    ]  # fmt: skip
    header = ["suite", "use", '`"auto"`', "competitor", "difference", "largest loss in a case"]
    return _table(header, lines)


def _benchmarks() -> Row:
    return json.loads((ROOT / "data/expected/benchmarks.json").read_text("utf-8"))


def benchmarks() -> str:
    return report.markdown(_benchmarks()).replace("\n## ", "\n### ").rstrip()


def headlines() -> str:
    def lead(suite: str) -> str:
        ours, _, theirs, _ = _suites("held out")[suite]
        return f"{abs(ours - theirs):.1f} points {'higher' if ours > theirs else 'lower'}"

    levels = [row["rate"] for row in _rates("routes", "(?!order auto).*", "level 0.05")]
    small, large = (
        row["peer_seconds"] / max(test["seconds"] for test in row["tests"])
        for row in _benchmarks()["speed"][:2]
    )
    return (
        f"- **Level.** At a nominal 0.05, true nulls were rejected at rates of {_span(levels)}, "
        f"pooled for each of {len(levels) // 2} kinds of model and independent data, at n = 50 "
        "and in large samples. Single settings can be further off.\n"
        "- **Power.** On three suites of alternatives that were never used in tuning, "
        '`order="auto"` '
        f"had a mean power {lead('normality')} than the best competing test's for normality, "
        f"{lead('fitted')} for other fitted families, and {lead('circle')} on a circle.\n"
        f"- **Speed.** One order against a fully specified null was {small:.0f} times as fast as "
        f"SciPy's `cramervonmises` on 100 values, and {large:.0f} times on a million."
    )


_WRITERS: dict[str, Callable[[], str]] = {
    writer.__name__.replace("_", " "): writer
    for writer in (audit, routes, other_levels, outside, planted, tails, series, findings)
    + (power, benchmarks, headlines)
}


def renewed(page: str) -> str:
    return _BLOCK.sub(lambda block: f"{block[1]}\n{_WRITERS[block[2]]()}\n\n{block[3]}", page)


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(renewed(path.read_text("utf-8")), encoding="utf-8")
