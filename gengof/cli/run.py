"""`gengof test`: reads columns, tests them or compares their groups, and reports."""

from __future__ import annotations

import dataclasses
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

import gengof
from gengof.cli import options, output, reading, several
from gengof.cli.errors import as_flags, warn, was_warned
from gengof.tables.request import Remarks

if TYPE_CHECKING:
    from gengof.reports.results import TestResult
    from gengof.tables.sample import Sample

_EXAMPLES = """\b
Examples:
  gengof test weights.xlsx --column mass --fit norm
  gengof test waits.txt --fit gamma --known loc=0 --plot waits.png
  gengof test waits.txt --null 'gamma(a=2, scale=3)' --order 1,2,3
  gengof test trial.csv --column score --by treatment --json
  gengof test trial.csv --column score --by treatment --fit norm
  gengof test trial.csv --all-numeric --by treatment
  gengof test headings.csv --period 360 --resolution 10
  cat counts.txt | gengof test - --null 'poisson(3)'
"""


@click.command(
    epilog=_EXAMPLES, short_help="Test a column against a distribution, or compare its groups."
)
@click.argument("file", default="-")
@reading.several_column_options
@options.null
@options.fit
@options.known
@options.family
@options.order
@options.period
@options.resolution
@options.rounding
@options.truncation
@options.dependent
@click.option(
    "--method",
    type=click.Choice(["auto", "limit", "corrected", "simulation", "permutation"]),
    default="auto",
    metavar="NAME",
    help="How the p-value is found: auto, limit, corrected or simulation; "
    "with --by auto, limit or permutation. [default: auto]",
)
@options.resamples(9999)
@options.seed
@click.option(
    "--variant",
    type=click.Choice(["symmetric", "published"]),
    default="symmetric",
    metavar="NAME",
    help="With --by: symmetric (mid-ranks) or published. [default: symmetric]",
)
@options.plot
@options.as_json
@reading.settling_options
def test(
    file: str,
    null: Any,
    fit: str | None,
    known: tuple[list[tuple[str, float]], ...],
    family: str | None,
    order: Any,
    period: float | None,
    resolution: float | None,
    rounding: str,
    truncation: Any,
    dependent: bool,
    method: str,
    resamples: int,
    seed: int | None,
    variant: str,
    plot: Path | None,
    as_json: bool,
    **reading_flags: Any,
) -> None:
    """Test whether a column of FILE follows a distribution.

    With --by, test whether its groups share one; or with --fit or --null too, test each group.

    FILE is CSV or other text, a workbook or Parquet, and may be gzipped; - or nothing means
    standard input. Several columns give one table, with Holm-adjusted p-values. The flags from
    --decimal on are needed only when a message asks for them.
    """
    from gengof.families.combination import combined_test
    from gengof.reports.text import notes_to_print

    _refuse_clashes(click.get_current_context())
    fixed = options.known_values(known)
    output.refuse_overwriting(plot, file)
    if family is not None:
        combined_test(family, order, None)  # a slip should not wait for a large file to be read
    shared: dict[str, Any] = {
        "family": family,
        "order": order,
        "period": period,
        "dependent": dependent,
        "method": method,
        "n_resamples": resamples,
        "rng": 0 if seed is None and method != "auto" else seed,  # "auto" has its own fixed seed
    }
    each_group = reading_flags["by"] is not None and (null is not None or fit is not None)
    if reading_flags["by"] is None or each_group:
        shared.update(null=null, fit=fit, known=fixed, resolution=resolution)
        shared.update(rounding=rounding, truncation=truncation)
    else:
        shared.update(variant=variant)
    run = partial(_run, arguments=shared)
    report_rows = partial(several.report, run=run, source=reading.source_name(file))
    how: dict[str, Any] = {"each_group": each_group, "plot": plot, "as_json": as_json}
    if _tests_several(reading_flags):
        samples, notes = reading.read_several(file, each_group=each_group, **reading_flags)
        report_rows(samples, notes=notes, **how)
        return
    sample = reading.read(file, each_group=each_group, **reading_flags)
    if each_group:  # the reader's warnings have been given
        notes, sample = sample.remarks.notes, dataclasses.replace(sample, remarks=Remarks())
        report_rows([sample], notes=notes, **how)
        return
    result = run(sample)
    if plot:
        output.save_plot(result, sample.column, plot)
    if as_json:
        output.echo_json({**result.to_dict(), **reading.fields(sample)})
    else:
        # The notes are printed here, unwrapped, so that no flag is broken at its hyphens.
        report = [*reading.description(sample, file), str(dataclasses.replace(result, notes=()))]
        click.echo("\n".join([*report, *(f"Note: {note}" for note in notes_to_print(result))]))


def _run(sample: Sample, arguments: dict[str, Any]) -> TestResult:
    """The result, with the reader's notes and its own in the command line's terms."""
    if sample.clock_times and (period := arguments["period"]) not in (None, 12, 24):
        warn(f"Clock times are read as hours, so a day is --period 24, not {period:g}.")
    distribution = arguments.get("null") or arguments.get("fit")
    data, counts = sample.arguments(
        discrete=sample.bounds is not None and _is_discrete(distribution)
    )
    function: Any = gengof.k_sample if sample.members else gengof.one_sample
    result = function(data, **counts, **arguments)
    notes = [note for note in map(as_flags, result.notes) if not was_warned(note)]
    return dataclasses.replace(result, notes=(*sample.remarks.notes, *notes))


def _is_discrete(distribution: Any) -> bool:
    from gengof.models.discrete.family import as_discrete

    return as_discrete(getattr(distribution, "dist", distribution)) is not None


def _tests_several(flags: dict[str, Any]) -> bool:
    return flags["all_numeric"] or len(flags["column"]) > 1


def _refuse_clashes(context: click.Context) -> None:
    """A flag that would have no effect is an error."""
    given = {
        name
        for name in context.params
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE
    }
    has_null = bool(given & {"null", "fit"})
    idle = sorted(given & {"resolution", "rounding", "truncation"})
    if "by" in given and idle and not has_null:
        raise click.UsageError(
            f"--by compares the groups with each other, and takes no --{idle[0]}. To test each "
            "group, add --fit or --null."
        )
    if "variant" in given and "by" in given and has_null:
        raise click.UsageError("--variant is for comparing groups, and takes no --fit or --null.")
    if {"null", "fit"} <= given:
        raise click.UsageError("give --null for given parameters or --fit for estimated, not both.")
    for flag, needed in (("known", "fit"), ("variant", "by")):
        if flag in given and needed not in given:
            raise click.UsageError(f"--{flag} needs --{needed}.")
    if "(" in (context.params["fit"] or ""):
        raise click.UsageError(
            "--fit takes a bare name. Fix some parameters with --known, or all with --null."
        )
    if "plot" in given and _tests_several(context.params):
        raise click.UsageError("--plot draws one column; name it with a single --column.")
