"""The random numbers of the study, as sorted rows.

Replications are numbered, and each block of a thousand has a random stream of its own. So a
replication is the same whichever chunk holds it, and a longer study extends a shorter one.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from workflow.engine.job import generator

Floats = NDArray[np.float64]

BLOCK = 1000
_POINTS = 2**17  # in one batch, which then fits the processor's cache


def sorted_samples(
    law: Literal["random", "standard_normal"],
    seed: int,
    purpose: tuple[str | float, ...],
    replications: range,
    sample_size: int,
) -> Iterator[Floats]:
    """Batches of sorted samples, one a row. `replications` starts at a multiple of BLOCK."""
    if replications.start % BLOCK:
        raise ValueError(f"a chunk must start at a multiple of {BLOCK}, not {replications.start}")
    rows = max(1, _POINTS // sample_size)
    for first in replications[::BLOCK]:
        draw = getattr(generator(seed, *purpose, first // BLOCK), law)
        count = min(BLOCK, replications.stop - first)
        for done in range(0, count, rows):
            batch = draw((min(rows, count - done), sample_size))
            batch.sort()
            yield batch
