"""`gengof fit`: reads a column, and ranks the distributions that might have given it."""

from __future__ import annotations

import dataclasses
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import gengof
from gengof.cli import options, output, reading
from gengof.cli.errors import as_flags, was_warned
from gengof.cli.expressions import parse_known

if TYPE_CHECKING:
    from gengof.tables.sample import Sample

_EXAMPLES = """\b
Examples:
  gengof fit weights.xlsx --column mass --candidates gamma,lognorm --plot fits.png
  gengof fit counts.txt --candidates 'poisson,binom(n=12)' --json
"""


def _candidates(text: str) -> list[Any]:
    """Split at the commas outside brackets."""
    found: list[Any] = []
    for part in re.split(r",(?![^()]*\))", text):
        if not (match := re.fullmatch(r"\s*(\w+)\s*(?:\((.*)\))?\s*", part)):
            raise ValueError(f"give names such as gamma,lognorm or 'binom(n=10)', and not {part!r}")
        name, known = match.groups()
        pairs = parse_known(known) if known and known.strip() else []
        if len(dict(pairs)) < len(pairs):
            raise ValueError(f"{part!r} names a parameter twice")
        found.append(name if known is None else (name, dict(pairs)))
    return found


def _are_discrete(listed: list[Any], sample: Sample, resolution: float | None) -> bool:
    """Whether the limits are read as counts, for which `<3` means at most 2."""
    import numpy as np

    from gengof.models.candidates import default_names, extent_of
    from gengof.models.discrete.family import as_discrete
    from gengof.samples.observations import Observations

    if sample.bounds is None:
        return False
    limits = sample.values, np.where(sample.bounds == 0, sample.values, np.inf)
    extent = extent_of(Observations(sample.values, limits=limits))
    names = [each if isinstance(each, str) else each[0] for each in listed]
    are_discrete = [as_discrete(name) for name in names or default_names(extent, resolution)]
    return all(are_discrete) or (any(are_discrete) and extent.has_whole_limits)


@click.command(epilog=_EXAMPLES, short_help="Find which distributions fit a column, and rank them.")
@click.argument("file", default="-")
@reading.one_column_options
@click.option(
    "--candidates",
    type=options.Parsed("name[,name...]", _candidates),
    multiple=True,
    help="SciPy families. Those of positive values start at 0. Brackets name the known parameters "
    "instead: 'binom(n=10)', or 'gamma()' for none. [default: a short list that suits the data]",
)
@options.resolution
@options.rounding
@options.truncation
@options.family
@options.order
@options.resamples(999)
@options.seed
@options.plot
@options.as_json
@reading.settling_options
def fit(
    file: str,
    candidates: tuple[list[Any], ...],
    resolution: float | None,
    rounding: str,
    truncation: Any,
    family: str | None,
    order: Any,
    resamples: int,
    seed: int | None,
    plot: Path | None,
    as_json: bool,
    **reading_flags: Any,
) -> None:
    """Fit several distributions to a column of FILE, rank them by AIC, and test each.

    FILE is read as by `gengof test`.
    """
    output.refuse_overwriting(plot, file)
    listed = [each for some in candidates for each in some]
    sample = reading.read(file, **reading_flags)
    data, counts = sample.arguments(discrete=_are_discrete(listed, sample, resolution))
    fits = gengof.compare_fits(
        data, listed or None, resolution=resolution, family=family, order=order,
        n_resamples=resamples, rng=seed, rounding=rounding, truncation=truncation, **counts,
    )  # fmt: skip
    notes = [note for note in map(as_flags, fits.notes) if not was_warned(note)]
    rows = (dataclasses.replace(row, reason=row.reason and as_flags(row.reason)) for row in fits)
    fits = dataclasses.replace(fits, fits=tuple(rows), notes=(*sample.remarks.notes, *notes))
    if plot:
        output.save_plot(fits, sample.column, plot)
    if as_json:
        output.echo_json({**fits.to_dict(), **reading.fields(sample)})
    else:
        click.echo("\n".join([*reading.description(sample, file), str(fits)]))
