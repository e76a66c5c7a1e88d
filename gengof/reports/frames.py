"""Results as pandas tables. Nothing else in the library needs pandas."""

from typing import Any

import numpy as np


def frame(columns: dict[str, Any], labels: Any) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame needs pandas; install it, or use to_dict") from None
    return pd.DataFrame(columns, index=None if labels is None else pd.Index(list(labels)))


def frame_of_result(result: Any) -> Any:
    """A row for each test, in the order of `ravel`. A part of a field is named after a dot."""
    shape = np.shape(result.pvalue)

    def column(value: Any) -> Any:
        if isinstance(value, tuple):  # a size for each group
            return list(zip(*(column(each).tolist() for each in value), strict=True))
        return np.broadcast_to(np.nan if value is None else value, shape).ravel()

    columns = {name: column(getattr(result, name)) for name in ("n", "statistic", "pvalue")}
    size = len(columns["pvalue"])
    if shape:
        columns["pvalue_holm"] = column(result.pvalue_holm)
    columns |= {"family": [result.family] * size, "order": [result.order] * size}
    columns |= {name: column(getattr(result, name)) for name in ("method", "standard_error")}
    if result.effective_n is not None:
        columns["effective_n"] = column(result.effective_n)
    columns |= {f"parameters.{name}": column(value) for name, value in result.parameters.items()}
    columns["distance"] = column(result.distance.value)
    columns |= {f"distance.{end}": column(getattr(result.distance, end)) for end in ("low", "high")}
    findings = result.findings.ravel() if shape else [result.findings]
    columns["findings"] = ["; ".join(map(str, each)) for each in findings]
    if result.reasons is not None:
        columns["reason"] = list(result.reasons)
    labels = result.labels
    return frame(columns, np.ndindex(shape) if labels is None and len(shape) > 1 else labels)
