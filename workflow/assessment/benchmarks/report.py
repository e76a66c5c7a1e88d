"""The measurements as Markdown tables, each figure beside its target."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from workflow.assessment.benchmarks import fits

Results = dict[str, Any]


def markdown(results: Results) -> str:
    versions = ", ".join(f"{name} {version}" for name, version in results["versions"].items())
    parts = [f"Measured on {results['processor']}, with {versions}."]
    sections = {
        "Speed": _speed,
        "Everyday calls": _everyday,
        "Fits": _fits,
        "Growth": _growth,
        "The far tail": _tails,
    }
    for title, section in sections.items():
        parts += [f"## {title}", section(results)]
    return "\n\n".join(parts) + "\n"


def _speed(results: Results) -> str:
    times, memory = [], []
    for row in results["speed"]:
        ours = [test["seconds"] for test in row["tests"]]
        ratios = [row["peer_seconds"] / seconds for seconds in ours]
        in_r = row["r_seconds"] and f"{_time(row['r_seconds'])}, `{row['r_peer']}`"
        times.append([
            row["work"], f"{_time(min(ours))} to {_time(max(ours))}",
            f"{_time(row['peer_seconds'])}, `{row['peer']}`",
            f"{min(ratios):.1f} to {max(ratios):.1f}", _at_least(min(ratios), row["target"]),
            in_r or "–", _time(row["floor_seconds"]),
        ])  # fmt: skip
        memory.append([row["work"], _size(row["bytes"]), _size(row["peer_bytes"])])
    if whole := results["workflow"]:
        ratio = whole["peer_seconds"] / whole["seconds"]
        times.append([
            f"the workflow, {whole['samples']:,} samples", _time(whole["seconds"]),
            f"{_time(whole['peer_seconds'])}, extrapolated", f"{ratio:.2f}", _at_least(ratio, 2),
            "–", "–",
        ])  # fmt: skip
    else:
        times.append(["the workflow", "not measured: run it first", *["–"] * 5])
    return "\n\n".join([
        _table(["work", "gengof", "SciPy", "times faster", "target", "R", "sorting"], times),
        _table(["peak memory", "gengof", "SciPy"], memory),
    ])  # fmt: skip


def _everyday(results: Results) -> str:
    rows = [
        [row["work"], _time(row["seconds"]), f"{_time(row['peer_seconds'])}, `{row['peer']}`",
         f"{row['ratio']:.2g}", _at_least(row["ratio"], row["target"])]
        for row in results.get("everyday", ())
    ]  # fmt: skip
    return _table(["work", "gengof", "beside", "times faster", "target"], rows)


def _fits(results: Results) -> str:
    if "fits" not in results:
        return "Not measured."
    slowest = max(row["seconds"] for row in results["comparing"])
    return (
        f"{fits.table(results['fits'])}\n\n`compare_fits` takes at most {_time(slowest)} for 1,000 "
        f"values of six kinds; the target is {_at_most(slowest, 10)}."
    )


def _growth(results: Results) -> str:
    rows, workers = [], results["workers"]
    for key, name, most in [("seconds", "time", 15.0), ("bytes", "memory", 10.0)]:
        worst = max(b / a for row in results["sizes"] for a, b in pairwise(row[key]))
        label = f"{name} for ten times the data, from N = 1e3 to 1e7"
        rows.append([label, f"× {worst:.1f}", _at_most(worst, most)])
    for key, name, most in [("cached", "cached", 2.5), ("cold", "not yet compiled", 10)]:
        worst = max(row[key] for row in results["first_pvalue"])
        rows.append(
            [f"first p-value of a process, kernels {name}", _time(worst), _at_most(worst, most)]
        )
    if first := results.get("new_size"):
        rows.append(['first `order="auto"` for a new n', _time(first), _at_most(first, 1)])
    gain = f"{workers['one'] / workers['all']:.1f} times faster"
    rows.append([f"100,000 samples with `workers=-1`, on {workers['cores']} cores", gain, "–"])
    return _table(["", "worst case", "target"], rows)


def _tails(results: Results) -> str:
    def error(value: float | str | None) -> str:
        return f"{value:.0e}".replace("e+00", "") if isinstance(value, float) else value or "–"

    rows = [
        [f"`{row['family']}` = {row['statistic']:g}", f"{row['pvalue']:.1e}"]
        + [error(row[name]) for name in ("gengof", "scipy", "goftest")]
        for row in results["tails"]
    ]
    return _table(["statistic", "true p", "relative error: gengof", "SciPy", "goftest"], rows)


def _at_least(value: float, target: float | None) -> str:
    return "–" if target is None else f"{target:.2g}, {'met' if value >= target else '**missed**'}"


def _at_most(value: float, target: float) -> str:
    return f"{target:g}, {'met' if value <= target else '**missed**'}"


def _time(seconds: float) -> str:
    return _scaled(seconds * 1e6, ["µs", "ms", "s"])


def _size(count: float) -> str:
    return _scaled(count / 1e3, ["kB", "MB", "GB"])


def _scaled(value: float, units: Sequence[str]) -> str:
    if value >= 999.5 and len(units) > 1:
        return _scaled(value / 1e3, units[1:])
    return f"{value:.{int(value < 9.95)}f} {units[0]}"


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
