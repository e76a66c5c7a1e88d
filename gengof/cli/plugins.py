"""`gengof families`, `gengof check` and `gengof new-family`: the commands for plugins."""

import keyword
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib.resources import files
from pathlib import Path
from string import Template

import click

import gengof
from gengof.cli import options, output
from gengof.cli.errors import BadInput

_LONGEST_NAME = 64


@click.command(epilog="\b\nExample:\n  gengof families", short_help="List the installed families.")
@options.as_json
def families(as_json: bool) -> None:
    """List the installed families with their package, version and orders.

    One that cannot be used is listed with the reason.
    """
    with redirect_stdout(sys.stderr):  # a plugin may print as it is imported
        plugins = gengof.plugins()
    if as_json:
        entries = [
            {
                "name": plugin.name,
                "package": plugin.package,
                "version": plugin.version,
                "orders": plugin.family and [int(order) for order in plugin.family.orders],
                "circular": plugin.family and bool(plugin.family.circular),
                "error": plugin.error,
            }
            for plugin in plugins
        ]
        output.echo_json({"families": entries})
        return
    rows = [("name", "package", "version", "orders", "data")]
    for plugin in plugins:
        orders, data = "unusable", ""
        if family := plugin.family:
            orders, data = _listed(family.orders), "circle" if family.circular else "line"
        rows.append((plugin.name, plugin.package, plugin.version, orders, data))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
    for error in dict.fromkeys(plugin.error for plugin in plugins if plugin.error):
        click.echo(f"\nUnusable: {error}")


def _listed(orders: Sequence[int]) -> str:
    if len(orders) > 2 and list(orders) == list(range(orders[0], orders[-1] + 1)):
        return f"{orders[0]}-{orders[-1]}"
    return ",".join(map(str, orders))


@click.command(
    epilog="\b\nExamples:\n  gengof check my-family\n  gengof check watson --order 1,2",
    short_help="Check a family against its template.",
)
@click.argument("name")
@click.option("--order", type=options.ORDERS, help="[default: all that the family supports]")
@options.as_json
def check(name: str, order: tuple[int, ...] | None, as_json: bool) -> None:
    """Check that every part of the family NAME agrees with its template and weight.

    The exit status is 1 if a check fails. Each failure says what to mend.
    """
    from gengof.testing import examine_family

    with redirect_stdout(sys.stderr):
        report = examine_family(name, order)
    if as_json:
        counts = {verdict: report.count(verdict) for verdict in ("passed", "failed", "skipped")}
        rows = [row._asdict() for row in report.rows]
        output.echo_json({"family": report.family, **counts, "rows": rows})
    else:
        click.echo(str(report))
    if not report.ok:
        click.get_current_context().exit(1)


@click.command(
    "new-family",
    epilog="\b\nExample:\n  gengof new-family upper-tail",
    short_help="Start a package for a new statistic.",
)
@click.argument("name")
def new_family(name: str) -> None:
    """Write an installable package for the family NAME into the new folder gengof-NAME.

    It holds a working statistic to edit, and its tests. Nothing is overwritten.
    """
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name) or len(name) > _LONGEST_NAME:
        raise BadInput(
            f"{name!r} cannot name a family. Use up to {_LONGEST_NAME} lower-case letters, digits "
            "and single hyphens, starting with a letter, as in upper-tail."
        )
    words = re.split("[-_]", name)
    package, module = "-".join(["gengof", *words]), "_".join(["gengof", *words])
    folder, cls = Path(package), "".join(word.capitalize() for word in words)
    if folder.exists() or folder.is_symlink():
        raise BadInput(f"{package} exists already. Choose another name, or move it away.")
    if name in gengof.families():
        raise BadInput(f"a family named {name!r} is installed already. Choose another name.")
    fields = {
        "name": name,
        "package": package,
        "module": module,
        "cls": cls + "Family" * keyword.iskeyword(cls),
        "gengof_version": gengof.__version__,
    }
    paths = ["pyproject.toml", "README.md", f"{module}/__init__.py", "tests/test_family.py"]
    folder.mkdir()
    try:
        for path in (folder / each for each in paths):
            text = (files("gengof.cli") / "scaffold" / f"{path.name}.in").read_text("utf-8")
            path.parent.mkdir(exist_ok=True)
            path.write_text(Template(text).substitute(fields), "utf-8")
    except OSError:
        shutil.rmtree(folder)  # half a package would block the next attempt
        raise
    click.echo(f"Wrote {package}. Put your statistic in {folder / paths[2]}, and then:")
    click.echo(f"  pip install -e './{package}[test]'\n  pytest {package}\n  gengof check {name}")
