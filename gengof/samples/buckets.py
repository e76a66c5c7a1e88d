"""Sorts long rows by dealing their values into buckets of equal width, and those again.

Values with a smooth density are sorted in two rounds, and in linear time. On some processors that
takes a fifth of NumPy's time. Whatever a few rounds leave unsorted goes to NumPy, so that the worst
case stays at n log n.
"""

import numpy as np

from gengof.compiled import Floats, kernel

# Shorter rows gain too little to be worth compiling for.
_SHORTEST = 2048
_LONGEST = np.iinfo(np.uint32).max  # the type of the buckets' ends
# A stretch of up to this many values stays in the processor's cache, and gets a bucket for each. A
# longer one gets so many buckets, since writing to more places at once is slow.
_IN_CACHE = 16384
_FIRST_BUCKETS = 1024
# Buckets of up to this many are left to an insertion sort.
_SMALL = 24
_MOST_ROUNDS = 6


def sort(rows: Floats) -> Floats:
    """A new array in C's order, with each row sorted and NaN last."""
    if not _SHORTEST <= rows.shape[1] <= _LONGEST:
        rows = np.array(rows, order="C")
        rows.sort()
        return rows
    source = np.ascontiguousarray(rows).view()
    source.flags.writeable = False  # as a user's array may be; one kernel then serves both
    target = np.empty(rows.shape)
    stretches = np.empty((rows.shape[1] // _SMALL + 2, 3), dtype=np.int64)
    ends = np.empty(min(rows.shape[1], _IN_CACHE) + 1, dtype=np.uint32)
    for given, row in zip(source, target, strict=True):
        first_left = _sort(given, row, stretches, ends)
        for start, stop, _ in stretches[first_left:].tolist():
            row[start:stop].sort()
    return target


@kernel
def _sort(source: Floats, x: Floats, stretches: np.ndarray, ends: np.ndarray) -> int:
    """From `source` into x. `stretches` is a stack of (start, stop, round).

    Those that are given up fill it from its end, and the index of the first of them is returned.
    """
    stretches[0, 0], stretches[0, 1], stretches[0, 2] = 0, x.size, 0
    pending, first_left = 1, len(stretches)
    buffer = np.empty(0)
    while pending:
        pending -= 1
        start, stop, rounds = stretches[pending, 0], stretches[pending, 1], stretches[pending, 2]
        own = x[start:stop]
        values = own if rounds else source
        if rounds and buffer.size < own.size:
            buffer = np.empty(own.size)
        dealt = buffer[: own.size] if rounds else own
        low, high, total = values[0], values[0], 0.0
        for value in values:
            low = value if value < low else low
            high = value if value > high else high
            total += value  # it shows a NaN
        if rounds and low == high:
            continue
        count = own.size if own.size <= _IN_CACHE else _FIRST_BUCKETS
        scale = (count - 1) / (high - low)
        if rounds == _MOST_ROUNDS or not (0 < scale < np.inf and total == total):
            for i in range(own.size):
                own[i] = values[i]
            first_left -= 1
            stretches[first_left, 0], stretches[first_left, 1] = start, stop
            continue

        for bucket in range(count + 1):
            ends[bucket] = 0
        for value in values:
            ends[np.uint32((value - low) * scale) + 1] += 1
        for bucket in range(count):
            ends[bucket + 1] += ends[bucket]
        for value in values:
            place = np.uint32((value - low) * scale)
            dealt[np.uint64(ends[place])] = value
            ends[place] += 1

        # A value is inserted as it is copied back, unless its bucket is to be dealt again.
        done = 0
        for bucket in range(count + 1):
            first = ends[bucket - 1] if bucket else 0
            last = ends[bucket] if bucket < count else own.size
            if last - first > _SMALL or bucket == count:
                _insert(dealt, own, done, first)
                for i in range(first, last if rounds else first):
                    own[i] = dealt[i]
                done = last
                if bucket < count:
                    stretches[pending, 0], stretches[pending, 1] = start + first, start + last
                    stretches[pending, 2] = rounds + 1
                    pending += 1
    return first_left


@kernel
def _insert(source: Floats, target: Floats, start: int, stop: int) -> None:
    """An insertion sort of nearly sorted values. Its first step takes no branch."""
    if start == stop:
        return
    target[start] = largest = source[start]
    for i in range(start + 1, stop):
        value = min(source[i], largest)
        target[i] = largest = max(source[i], largest)
        j = i - 1
        while j > start and target[j - 1] > value:
            target[j] = target[j - 1]
            j -= 1
        target[j] = value
