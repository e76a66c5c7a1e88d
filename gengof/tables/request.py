"""What the user asked of the reader, and what the reader has to tell the user."""

from dataclasses import dataclass, field

BLANKS = " "  # as a delimiter: any run of spaces and tabs
TAB_RUNS = "\t\t"  # as a delimiter: any run of tabs
NO_HEADER = 0


@dataclass(frozen=True)
class Request:
    """The reading flags. `None` leaves the matter to the reader."""

    column: str | None = None
    by: str | None = None
    sheet: str | None = None
    missing: tuple[str, ...] = ()
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    first_line: int | None = None
    last_line: int | None = None

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.column, self.by) if name is not None]


@dataclass
class Remarks:
    """`notes` say how the file was read; `warnings` say what the user should check."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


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
