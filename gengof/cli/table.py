"""`gengof table`: critical values."""

import click

import gengof
from gengof.cli import options, output
from gengof.cli.errors import warn

_EXAMPLES = """\b
Examples:
  gengof table
  gengof table --family watson-truncated --order 1,2,3,4
  gengof table --order 2 --n 20 --significance 0.05,0.01 --json
"""


@click.command(epilog=_EXAMPLES, short_help="Print critical values.")
@click.option("--family", default="ad", show_default=True, metavar="NAME", help="The statistic.")
@click.option("--order", type=options.ORDERS, help="One row for each. [default: 1,2,3]")
@click.option(
    "--n",
    "-n",
    type=options.COUNT,
    help="Correct for this sample size. [default: the asymptotic distribution]",
)
@click.option(
    "--significance",
    type=options.PROBABILITIES,
    default="0.1,0.05,0.025,0.01,0.001",
    show_default=True,
    help="One column for each.",
)
@options.as_json
def table(
    family: str,
    order: tuple[int, ...] | None,
    n: int | None,
    significance: tuple[float, ...],
    as_json: bool,
) -> None:
    """Print the values above which a statistic is significant.

    They hold for continuous data and a null with given parameters. For fitted parameters or rounded
    data, `gengof test` gives the p-value.
    """
    orders = order or tuple(gengof.get_family(family).orders[:3])
    rows = [gengof.null_distribution(family, m, n=n).isf(significance).tolist() for m in orders]
    if n is not None and (n < 10 or min(significance) < 0.001 or max(orders) > 3):
        warn(
            "The correction for n is meant for n of 10 or more, orders up to 3 and levels down "
            "to 0.001. Beyond these it is rough; `gengof test` simulates there."
        )
    if as_json:
        fields = {"family": family, "n": n, "orders": orders, "significance": significance}
        output.echo_json({**fields, "critical_values": rows})
        return
    distribution = (
        "asymptotic distribution" if n is None else f"asymptotic distribution corrected for n = {n}"
    )
    click.echo(f"Critical values of {family}, by significance level ({distribution})")
    click.echo("order" + "".join(f"{level:>13g}" for level in significance))
    for m, row in zip(orders, rows, strict=True):
        click.echo(f"{m:>5}" + "".join(f"{value:>#13.6g}" for value in row))
