"""The ways to give several samples: a sequence, a mapping, a pandas table or a pandas groupby."""

from collections.abc import Iterable, Mapping
from typing import Any

from gengof.warning import warn


def is_groupby(samples: Any) -> bool:
    return hasattr(type(samples), "ngroups")


def labelled(samples: Any, notes: list[str]) -> list[tuple[Any, Any]]:
    """Each sample after its label."""
    if isinstance(samples, str) or not isinstance(samples, Iterable):
        raise TypeError("samples must be a sequence of samples, or a mapping from names to them")
    if is_groupby(samples):
        return _groups(samples, notes)
    if hasattr(samples, "items"):  # a mapping, or a pandas table
        return list(samples.items())
    return [(f"sample {index}", sample) for index, sample in enumerate(samples, start=1)]


def name_of(label: Any) -> str:
    return ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def named_samples(samples: Any, notes: list[str]) -> tuple[list[str], list[Any]]:
    pairs = labelled(samples, notes)
    if len(pairs) < 2:
        raise ValueError(f"samples must hold at least two samples, not {len(pairs)}")
    return [name_of(label) for label, _ in pairs], [sample for _, sample in pairs]


def matching_counts(counts: Any, names: list[str]) -> list[Any] | None:
    """One array of counts for each sample, by name where they have names."""
    if counts is None:
        return None
    if isinstance(counts, str) or not isinstance(counts, Iterable):
        raise TypeError("counts must hold one array of counts for each sample")
    pairs = labelled(counts, [])
    own_names, arrays = [name_of(label) for label, _ in pairs], [each for _, each in pairs]
    by_name = isinstance(counts, Mapping) or is_groupby(counts) or hasattr(counts, "columns")
    if len(arrays) != len(names) or (by_name and set(own_names) != set(names)):
        raise ValueError(f"counts must hold one array for each of the samples {', '.join(names)}")
    return [arrays[own_names.index(name)] for name in names] if by_name else arrays


def _groups(grouped: Any, notes: list[str]) -> list[tuple[Any, Any]]:
    keys = grouped.keys if isinstance(grouped.keys, list) else [grouped.keys]
    key_names = [getattr(key, "key", getattr(key, "name", key)) for key in keys]
    pairs = []
    for key, group in grouped:
        if hasattr(group, "columns"):  # each column is tested, but not those that form the groups
            labels = [name for name in key_names if isinstance(name, str | int)]
            group = group.drop(columns=labels, errors="ignore")
            group = group.iloc[:, 0] if group.shape[1] == 1 else group
        if len(group):  # a category may have no rows
            pairs.append((key[0] if isinstance(key, tuple) and len(key) == 1 else key, group))
    if lost := len(grouped.obj) - sum(len(group) for _, group in pairs):
        warn(f"Rows with no group label were left out: {lost} of them.", notes)
    return pairs
