"""The members and weights of order="auto", for the methods paper.

They are released, and so cannot change. A test holds the library to this table.
"""

MEMBERS = {
    "given law": {
        "hermite 1": 4, "hermite 2": 4, "hermite 3": 1, "ad 2": 2,
        "watson-truncated 1": 2, "watson-truncated 2": 2, "watson-truncated 3": 1,
    },
    "groups": {
        "hermite 1": 4, "hermite 2": 4, "hermite 3": 1, "hermite 4": 2,
        "watson-truncated 1": 2, "watson-truncated 2": 2, "watson-truncated 3": 1,
    },
    "circle": {"watson-truncated 1": 3, "watson-truncated 2": 2, "watson-truncated 3": 1},
    "simulated fit of one": {"zhang 1": 4, "ad 1": 2, "ad 2": 1, "hermite 2": 2, "hermite 4": 1},
    "simulated fit of several": {"zhang 1": 8, "ad 2": 2, "kurtosis 1": 2, "kurtosis 2": 1},
    "any other": {"ad 1": 3, "ad 2": 1, "hermite 2": 3, "hermite 3": 1, "hermite 4": 1},
}  # fmt: skip
