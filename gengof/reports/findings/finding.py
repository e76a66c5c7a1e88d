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
        The claim, as the report prints it.
    z_score : float
        About how many standard errors the difference has. It only ranks the findings.
    group : str or None
        The group that is spoken of. Of two, it is always the first.
    at : tuple of float
        The places of the modes, or on a circle the directions, that the words name.

    See Also
    --------
    TestResult : Holds them as ``findings``, clearest first.
    Distance : By how much the data differ.

    Notes
    -----
    On a line, each feature is measured by moments, by L-moments [1]_ and by trimmed L-moments. A
    claim needs about three standard errors in one measure, and the others must bear it out.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Hosking, J. R. M. (1990). L-moments: analysis and estimation of distributions using
           linear combinations of order statistics. J. Roy. Statist. Soc. B 52, 105-124.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.norm(0, 1.5).ppf((np.arange(100) + 0.5) / 100)
    >>> result = gengof.one_sample(x, stats.norm(0, 1))
    >>> result.findings[0].feature, result.findings[0].direction
    ('spread', 1)
    """

    feature: str
    direction: int
    words: str
    z_score: float = field(repr=False)
    group: str | None = None
    at: tuple[float, ...] = ()

    def __str__(self) -> str:
        return self.words
