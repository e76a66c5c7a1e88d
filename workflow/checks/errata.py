"""The original's distinct errors, each with a grade. One rule gives the grade.

result    a stated formula, taken as printed, gives a reader a wrong number
proof     a step of a proof is wrong as printed, but what the proof leads to is right
notation  the text has only one sensible reading, or the slip is in a remark that no proof uses

An error counts once, however many places repeat it and however many checks find it. The first two
grades come from the checks that fail as printed. Most slips of notation leave nothing to compute,
so they are listed here, and a check that is typed with one put right names it as `mended`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from workflow.checks.original import printed_place

GRADES = ("result", "proof", "notation")
# These fail their checks as printed. But the first three have one sensible reading each, and the
# last is a remark that the proof does not use.
_OF_NOTATION = (
    "watson-covariance-other-side",
    "cvm-recursion-start",
    "cvm-covariance-decomposition",
    "cvm-remainder-even",
)


class Slip(NamedTuple):
    """A slip of notation. Its places are as a check's; the rest is Typst markup."""

    name: str
    places: tuple[str, ...]
    subject: str
    printed: str
    corrected: str


# fmt: off
SLIPS = (
    Slip("repeated-differential", ("sec:intro",), "The $m$-fold integral",
         "$dif x_1$ after $dif F_N (x_1)$", "no $dif x_1$"),
    Slip("stray-variable", ("Bm",), "The domain of integration",
         "it lists $t_m$", "it ends at $t_(m-1)$, as the differentials do"),
    Slip("orthonormal-range", ("after Pkm",), "Orthonormality",
         "$k, l >= 0$", "$k, l >= m$, as the sentence before says"),
    Slip("component-zero", ("subsec:eigen-kl", "thm:KL-w"), "The standard normal $xi_k$",
         "$k = 0$ is not left out", "$k >= 1$; $xi_0$ is 0, and enters no expansion"),
    Slip("error-term", ("after contiguous",), "The error of the local means",
         "$O(1)$, which is true but as large as the means", "$o(1)$, apart from rounding"),
    Slip("one-sided", ("subsec:two-sample",), "A word", "one-sided", "one-sample"),
    Slip("stray-parenthesis", ("after adm3",), "The definition of $eta$",
         "a closing parenthesis", "none"),
    Slip("basis-zero", ("subsec:kl-cov-w",), "The basis $psi_k^([m])$",
         "$psi_0^([m])$ is not defined", "it is 1"),
    Slip("single-integral", ("UNm2", "subsec:sample-cvm"), "The statistic as a double integral",
         "one integral sign", "two"),
    Slip("pair-differential", ("zw",), "The variable of integration", "$dif t$", "$dif x$"),
    Slip("cycle", ("subsec:power-w",), "A word", "cycle $2 m pi$", "angular frequency $2 m pi$"),
    Slip("m-for-pi", ("gw-parfrac",), "The partial fractions",
         "$(2 k m)^(2m)$, with which the identity is true too", "$(2 k pi)^(2m)$"),
    Slip("missing-subscript", ("gm-even",), "The reflected $g_m$", "$g$", "$g_m$"),
    Slip("stars", ("subsec:power-cvm",), "Which statistics are truncated",
         "$omega_N^([m])$ in the captions, and $A_N^(*[m])$ in the text",
         "$omega_N^(*[m])$, as in the text, and $A_N^([m])$"),
    Slip("degree-bound", ("proof of lemma:separation",), "The degree of $phi.alt_(m,k)$",
         "$m$", "at most $m$, which is all that is used; it is $m - 1 - k$"),
)
# fmt: on

Row = Mapping[str, Any]


def errata(rows: Sequence[Row]) -> list[dict[str, Any]]:
    """From the rows of checks.json. The errors are numbered by grade: R1, ..., P1, ..., N1, ..."""
    found = [_slip(slip) for slip in SLIPS]
    found += [_misprint(row, rows) for row in rows if _is_first_to_fail(row)]
    return [
        {
            "number": f"{grade[0].upper()}{number}",
            **error,
            "mended_in": [row["name"] for row in rows if row["mended"] == error["name"]],
        }
        for grade in GRADES
        for number, error in enumerate((each for each in found if each["grade"] == grade), 1)
    ]


def _is_first_to_fail(row: Row) -> bool:
    return row["correction"] is not None and row["correction"]["repeats"] is None


def _misprint(first: Row, rows: Sequence[Row]) -> dict[str, Any]:
    correction = first["correction"]
    repeats = [r for r in rows if r["correction"] and r["correction"]["repeats"] == first["name"]]
    grade = "proof" if correction["in_proof"] else "result"
    return {
        "name": first["name"],
        "grade": "notation" if first["name"] in _OF_NOTATION else grade,
        "places": list(dict.fromkeys(row["place"] for row in (first, *repeats))),
        "subject": first["claim"],
        "printed": correction["printed"],
        "corrected": correction["corrected"],
        "found_by": [row["name"] for row in (first, *repeats)],
    }


def _slip(slip: Slip) -> dict[str, Any]:
    places = list(map(printed_place, slip.places))
    return slip._asdict() | {"grade": "notation", "places": places, "found_by": []}
