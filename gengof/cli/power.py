"""`gengof power`: the power at a sample size, or the sample size for a power."""

from dataclasses import asdict
from typing import Any

import click

import gengof
from gengof.cli import options, output

MAX_SIMULATED_N = 10**7

_EXAMPLES = """\b
Examples:
  gengof power 'norm(0, 1.3)' --null 'norm(0, 1)' --order 2 --n 50
  gengof power 'norm(0.3, 1)' --null 'norm(0, 1)' --power 0.9
  gengof power 't(5)' --fit norm --n 200
  gengof power 'norm(0, 1)' 'norm(0.5, 1)' --n 60
  gengof power 'vonmises(0.5)' --period 2pi --n 80 --json
"""


@click.command(epilog=_EXAMPLES, short_help="Find a test's power, or the sample size it needs.")
@click.argument(
    "alternatives", metavar="ALTERNATIVE...", type=options.DISTRIBUTION, nargs=-1, required=True
)
@options.null
@options.fit
@options.known
@click.option("--n", "-n", type=options.COUNT, help="Give the power at this sample size.")
@click.option(
    "--power",
    "target",
    type=options.PROBABILITY,
    help="Give the sample size for this power. [default without --n: 0.8]",
)
@options.family
@options.order
@options.period
@click.option(
    "--significance", type=options.PROBABILITY, default=0.05, show_default=True, help="The level."
)
@click.option(
    "--method",
    type=click.Choice(["simulation", "asymptotic"]),
    help="[default: simulation; a very large required size is asymptotic]",
)
@options.resamples(10_000)
@options.seed
@options.as_json
def power(
    alternatives: tuple[Any, ...],
    n: int | None,
    target: float | None,
    order: Any,
    method: str | None,
    resamples: int,
    seed: int | None,
    as_json: bool,
    **setting: Any,
) -> None:
    """Find how often the test rejects --null or --fit when the data follow ALTERNATIVE.

    Several alternatives are groups, of --n values each, that are compared with each other.
    """
    from gengof.api.one_sample import fitted_model
    from gengof.families.combination import combined_test
    from gengof.models.distributions import as_distribution
    from gengof.reports.wording import name_of_test

    if n is not None and target is not None:
        raise click.UsageError("give --n to get the power, or --power to get n; not both.")
    if n is not None and n > MAX_SIMULATED_N and method != "asymptotic":
        raise click.UsageError(
            f"--n is over the limit of {MAX_SIMULATED_N:,} for a simulation; "
            "pass --method asymptotic."
        )
    alternative = alternatives[0] if len(alternatives) == 1 else list(alternatives)
    setting["known"] = options.known_values(setting["known"])
    model = fitted_model(setting["null"], setting["fit"], setting["known"], setting["period"], True)
    period = setting["period"] if model is None else model.period
    test = combined_test(setting["family"], order, period, has_origin=model is not None)
    setting |= {"order": test.order, "n_resamples": resamples, "rng": seed or 0}
    setting |= {"method": method} if method else {}
    level = setting["significance"]
    if n is None:
        target = target or 0.8
        n = gengof.sample_size(alternative, target, **setting)
        fields = {"n": n, "target_power": target, "family": test.family}
        fields |= {"order": setting["order"], "significance": level, "method": method or "auto"}
        answer = f"n = {n} gives a power of {target:g}"
    else:
        result = gengof.power(alternative, n, **setting)
        fields = asdict(result)
        answer = str(result)
    if as_json:
        output.echo_json(fields)
        return
    circle = f" on a circle of length {period:g}" if period else ""
    if len(alternatives) > 1:
        null, answer = "the groups have the same distribution", f"in each group, {answer}"
    elif model is not None:
        null = model.title
    else:
        is_uniform = circle and setting["null"] is None
        null = "uniform" if is_uniform else as_distribution(setting["null"]).label
    truth = ", ".join(as_distribution(each).label for each in alternatives)
    click.echo(f"Power at the level {level:g}: {name_of_test(test.family, test.order)}")
    click.echo(f"Null hypothesis: {null}{circle}\nAlternative: {truth}\n{answer}")
