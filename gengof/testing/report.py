"""What the conformance checks found."""

import textwrap
from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["passed", "failed", "skipped"]


class Row(NamedTuple):
    """One check at one order.

    Attributes
    ----------
    check : str
        Its name, such as "centring".
    order : int
        The order that was checked.
    verdict : {"passed", "failed", "skipped"}
        The outcome.
    error, tolerance : float or None
        None where nothing was measured.
    message : str
        What to mend, or why the check was skipped.

    See Also
    --------
    Report : Holds the rows.

    Examples
    --------
    >>> import gengof.testing
    >>> report = gengof.testing.examine_family("cvm", orders=1)
    >>> report.rows[0].check, report.rows[0].verdict
    ('centring', 'passed')
    """

    check: str
    order: int
    verdict: Verdict
    error: float | None
    tolerance: float | None
    message: str


@dataclass(frozen=True)
class Report:
    """The checks of a family. It prints as a table with a column for each order.

    Attributes
    ----------
    family : str
        Its name.
    rows : tuple of Row
        One for each check and order.

    See Also
    --------
    examine_family : Makes it.

    Examples
    --------
    >>> import gengof.testing
    >>> report = gengof.testing.examine_family("cvm", orders=1)
    >>> report.ok, report.count("failed")
    (True, 0)
    """

    family: str
    rows: tuple[Row, ...]

    def count(self, verdict: Verdict) -> int:
        """The number of rows with this outcome."""
        return sum(row.verdict == verdict for row in self.rows)

    @property
    def ok(self) -> bool:
        """Whether no check failed."""
        return not self.count("failed")

    def __str__(self) -> str:
        orders = list(dict.fromkeys(row.order for row in self.rows))
        lines = {"order": "".join(f"{order:>8}" for order in orders)}
        for row in self.rows:
            shown = "FAILED" if row.verdict == "failed" else row.verdict
            lines[row.check] = lines.get(row.check, "") + f"{shown:>8}"
        table = [f"{check:<15}{cells}" for check, cells in lines.items()]
        counts = ", ".join(f"{self.count(each)} {each}" for each in ("passed", "failed", "skipped"))
        notes = [*self._notes("skipped"), *self._notes("failed")]
        return "\n".join([*table, "", *notes, f"{self.family}: {counts}"])

    def _notes(self, verdict: Verdict) -> list[str]:
        """Each message once, with the checks and orders that it belongs to."""
        sharing: dict[str, list[Row]] = {}
        for row in self.rows:
            if row.verdict == verdict:
                sharing.setdefault(row.message, []).append(row)
        notes = []
        for message, rows in sharing.items():
            checks = ", ".join(dict.fromkeys(row.check for row in rows))
            orders = ", ".join(dict.fromkeys(str(row.order) for row in rows))
            note = f"{verdict.capitalize()} {checks} (order {orders}): {message}"
            notes.append(textwrap.fill(note, 100, subsequent_indent="  ", break_on_hyphens=False))
        return notes
