"""The flags that several commands share, and the parsing of their values."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from gengof.cli.expressions import parse_distribution, parse_known, parse_number
from gengof.cli.output import plot_path


class Parsed(click.ParamType):
    """A value that `parse` converts, or refuses with `ValueError`."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except ValueError as fault:
            self.fail(str(fault), param, ctx)


def _positive(text: str) -> float:
    if (value := parse_number(text)) <= 0:
        raise ValueError(f"it must be positive, not {text}")
    return float(value)


def _count(text: str) -> int:
    if not (value := _positive(text)).is_integer():
        raise ValueError(f"it must be a whole number, not {text}")
    return int(value)


def _order(text: str) -> int:
    if not text.strip().isdecimal() or not int(text):  # 3-1 is no range, and must not be 2
        raise ValueError(f"give whole numbers from 1, such as 2 or 1,2,3, and not {text!r}")
    return int(text)


def _resamples(text: str) -> int:
    from gengof.arguments import MAX_RESAMPLES

    if (count := _count(text)) > MAX_RESAMPLES:
        raise ValueError(f"{text} is over the limit of {MAX_RESAMPLES:,}")
    return count


def _probability(text: str) -> float:
    if (value := _positive(text)) >= 1:
        raise ValueError(f"it must lie between 0 and 1, as 0.05 does for 5%, not {text}")
    return value


def _several(parse: Callable[[str], Any], text: str) -> tuple:
    return tuple(map(parse, text.split(",")))


def _test_order(text: str) -> int | tuple[int, ...] | str:
    if text.strip().lower() == "auto":
        return "auto"
    orders = _several(_order, text)
    return orders[0] if len(orders) == 1 else orders


def _window(text: str) -> tuple[float | None, float | None]:
    if text.count(":") != 1:
        raise ValueError(f"give LOW:HIGH, LOW: or :HIGH, and not {text!r}")
    is_open = ("", "inf", "+inf", "-inf")
    low, high = (
        None if end.strip().lower() in is_open else parse_number(end) for end in text.split(":")
    )
    return low, high


def known_values(known: tuple[list[tuple[str, float]], ...]) -> dict[str, float] | None:
    """From all the uses of --known."""
    pairs = [pair for some in known for pair in some]
    if len(dict(pairs)) < len(pairs):
        raise click.UsageError("--known names a parameter twice.")
    return dict(pairs) or None


DISTRIBUTION = Parsed("distribution", parse_distribution)
POSITIVE = Parsed("number", _positive)
COUNT = Parsed("integer", _count)
ORDERS = Parsed("m[,m...]", partial(_several, _order))
PROBABILITY = Parsed("p", _probability)
PROBABILITIES = Parsed("p[,p...]", partial(_several, _probability))

null = click.option(
    "--null",
    type=Parsed("distribution", partial(parse_distribution, may_be_fitted=True)),
    help="A SciPy distribution with given parameters, such as 'norm(0, 1)' or 'poisson(3)'. "
    "[default: uniform on [0, 1], or on the circle]",
)
fit = click.option(
    "--fit",
    metavar="NAME",
    help="A SciPy family whose parameters are estimated, such as norm, lognorm, gamma or poisson; "
    "or zipoisson or zinbinom. For a distribution that starts at zero, add --known loc=0.",
)
known = click.option(
    "--known",
    type=Parsed("name=value", parse_known),
    multiple=True,
    help="A parameter of --fit that is not estimated, such as loc=0. May be repeated.",
)
truncation = click.option(
    "--truncation",
    type=Parsed("low:high", _window),
    help="Only values above LOW and at most HIGH could be seen. Either may be left out.",
)
family = click.option(
    "--family",
    metavar="NAME",
    help="The statistic, such as ad, cvm or watson; `gengof families` lists all. "
    "[default: ad, or with --period watson-truncated]",
)
order = click.option(
    "--order",
    type=Parsed("auto|m[,m...]", _test_order),
    default="1",
    show_default=True,
    help="auto is one test against every kind of misfit. 1 sees location best, 2 spread, 3 skew; "
    "on a circle, m sees the m-th harmonic. 1,2,3 makes one test of all three.",
)
period = click.option(
    "--period", type=POSITIVE, help="The length of the circle for angles or times: 360, 2pi, 24."
)
seed = click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="INTEGER",
    help="The seed of a simulation. Without it, a fixed one is used.",
)
resolution = click.option(
    "--resolution", type=POSITIVE, help="The step to which data were rounded."
)
rounding = click.option(
    "--rounding",
    type=click.Choice(["nearest", "down", "up"]),
    default="nearest",
    show_default=True,
    help="How they were rounded: down as ages are, or up as days counted from 1.",
)
dependent = click.option(
    "--dependent",
    is_flag=True,
    help="The rows are a stationary series in the order of time; allow for their dependence.",
)
plot = click.option(
    "--plot",
    type=Parsed("out", plot_path),
    help="Draw the result to a .png, .pdf or .svg file.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def resamples(default: int) -> Callable:
    return click.option(
        "--resamples",
        type=Parsed("integer", _resamples),
        default=default,
        show_default=True,
        help="The number of simulated samples.",
    )
