"""What the user asked of the reader, and what the reader has to tell the user."""

from dataclasses import dataclass, field

BLANKS = " "  # as a delimiter: any run of spaces and tabs
TAB_RUNS = "\t\t"  # as a delimiter: any run of tabs
NO_HEADER = 0
MAX_ROWS = 10**8
DEEPEST_LINE = 100_000  # of a header, or of the first row


@dataclass(frozen=True)
class Request:
    """The reading flags. `None` leaves the matter to the reader."""

    column: str | tuple[str, ...] | None = None
    all_numeric: bool = False
    by: str | None = None
    # Whether each group is tested by itself, and not compared with the others.
    each_group: bool = False
    counts: str | None = None
    event: str | None = None
    below: str | None = None
    upper: str | None = None
    censored: bool = False
    sheet: str | None = None
    missing: tuple[str, ...] = ()
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    first_line: int | None = None
    last_line: int | None = None

    @property
    def tested(self) -> tuple[str, ...]:
        return (self.column,) if isinstance(self.column, str) else self.column or ()

    @property
    def companions(self) -> dict[str, str]:
        """The columns that say something about each tested value, by their flag."""
        named = {flag: getattr(self, flag) for flag in ("by", "counts", "event", "below", "upper")}
        return {flag: name for flag, name in named.items() if name is not None}

    @property
    def censoring(self) -> list[str]:
        """The flags by which a value may be only a limit."""
        columns = [flag for flag in self.companions if flag in ("event", "below", "upper")]
        return columns + ["censored"] * self.censored

    @property
    def columns(self) -> list[str]:
        """Every name or number that the user typed."""
        return [*self.tested, *self.companions.values()]

    def check(self) -> None:
        """Refuse flags that contradict each other."""
        header, first, last = self.header or 0, self.first_line, self.last_line
        if header >= (first or last or header + 1):
            raise ValueError("--lines must lie below --header.")
        if max(header, first or 0) > DEEPEST_LINE or (first and last and first > last):
            raise ValueError(f"the table must start by its last line and by line {DEEPEST_LINE:,}.")
        if self.tested and self.all_numeric:
            raise ValueError("give --column or --all-numeric, not both.")
        censoring = self.censoring
        if self.by is not None and censoring and not self.each_group:
            raise ValueError("--by cannot compare groups with censored values.")
        if self.upper is not None and (others := [flag for flag in censoring if flag != "upper"]):
            raise ValueError(f"--upper gives both ends of every value, and takes no --{others[0]}.")
        for flag in ("below", "upper"):
            if flag in censoring and (self.all_numeric or len(self.tested) > 1):
                raise ValueError(f"--{flag} belongs to one column; name it with a single --column.")

    def is_empty_record(self, cells: list[str], delimiter: str | None) -> bool:
        """Whether a row is a missing value and no blank line: pandas' `""`, or two empty limits."""
        if delimiter == "":
            return cells == [""]
        return self.upper is not None and cells == ["", ""]

    def refuse(self, flags: list[str], kind: str) -> None:
        """A flag that would have no effect on this kind of file is an error."""
        for flag in flags:
            if getattr(self, flag) is not None:
                raise ValueError(f"--{flag} is for other files than this, which is {kind}")


@dataclass
class Remarks:
    """`notes` say how the file was read; `warnings` say what the user should check."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __add__(self, other: "Remarks") -> "Remarks":
        """Two columns may give rise to one remark, which is then made once."""
        notes = dict.fromkeys(self.notes + other.notes)
        return Remarks(list(notes), list(dict.fromkeys(self.warnings + other.warnings)))


@dataclass
class Tally:
    """Counts lines of one kind and remembers the first few."""

    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, line: int) -> None:
        self.count += 1
        if len(self.first) < 3:
            self.first.append(line)

    def __bool__(self) -> bool:
        return self.count > 0

    def __str__(self) -> str:
        more = self.count - len(self.first)
        listed = ", ".join(map(str, self.first)) + (f" and {more:,} more" if more else "")
        return f"line{'s' * (self.count > 1)} {listed}"
