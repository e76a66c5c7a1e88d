"""One claim about how the data differ."""

from dataclasses import dataclass, field

# How many standard errors a claim needs. About a dozen are tried, and the audit's topic `findings`
# holds the false ones to 5% of rejections.
CLEAR = 3.0


@dataclass(frozen=True)
class Finding:
    """One way in which the data differ. It prints as words.

    Attributes
    ----------
    feature : str
        "location", "spread", "skew", "tails", or another that the manual lists.
    direction : int
        +1 or −1: the data against the null, or `group` against the other groups.
    words : str
    clarity : float
        About how many standard errors the difference has. It only ranks the findings.
    group : str or None
        The group that is spoken of. Of two, it is always the first.
    at : tuple of float
        The places of the modes, or on a circle the directions, that the words name.
    """

    feature: str
    direction: int
    words: str
    clarity: float = field(repr=False)
    group: str | None = None
    at: tuple[float, ...] = ()

    def __str__(self) -> str:
        return self.words
