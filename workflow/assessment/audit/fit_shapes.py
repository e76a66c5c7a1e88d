"""The members of SciPy's continuous families that the audit of fits draws from.

Each family's first shapes are ordinary. The others are J-shaped or U-shaped, have a pole or a kink,
or lie at or near a bound of the parameters. A family that is not listed has no shapes, or is newer
than this table, and then gets shapes of 1.5.
"""

from typing import Any

from scipy import stats

Shapes = tuple[float, ...]

# The families that must never be refused.
REQUIRED: dict[str, list[Shapes]] = {
    "norm": [()], "expon": [()], "gumbel_r": [()], "logistic": [()], "laplace": [()],
    "cauchy": [()], "rayleigh": [()],
    "lognorm": [(0.7,), (2.5,), (0.02,)],
    "gamma": [(3,), (0.3,), (1,), (2000,)],
    "weibull_min": [(2,), (0.5,), (1,), (50,)],
    "t": [(4,), (0.7,), (1000,)],
    "beta": [(2, 3), (0.5, 0.5), (0.4, 3), (1, 1), (30, 50)],
    "pareto": [(3,), (0.7,), (200,)],
    "genpareto": [(0.2,), (0,), (-0.5,), (-1.5,), (1,)],
    "genextreme": [(-0.1,), (0,), (0.5,), (1.5,), (-1,)],
    "pearson3": [(1,), (0,), (3,), (-2,)],
    "fisk": [(4,), (0.6,), (100,)],
    "invgauss": [(0.5,), (20,), (0.001,)],
    "skewnorm": [(3,), (0,), (-50,)],
    "vonmises": [(2,), (0.01,), (100,)],
}  # fmt: skip

OTHERS: dict[str, list[Shapes]] = {
    "alpha": [(3,)], "argus": [(1.5,), (0.01,)], "betaprime": [(5, 6), (0.5, 3)],
    "bradford": [(3,), (0.01,)], "burr": [(4, 2), (1.5, 0.4)], "burr12": [(3, 2), (0.6, 2)],
    "chi": [(4,), (0.5,)], "chi2": [(7,), (1,)], "crystalball": [(1, 3)],
    "dgamma": [(3,), (0.6,), (1.2,)], "dpareto_lognorm": [(0, 0.5, 2, 3)],
    "dweibull": [(2.5,), (0.6,)], "erlang": [(3,)], "exponnorm": [(1.5,), (0.05,), (30,)],
    "exponpow": [(2.5,), (0.5,)], "exponweib": [(2, 2), (0.5, 1)], "f": [(8, 12), (1, 10)],
    "fatiguelife": [(0.7,), (5,)], "foldcauchy": [(3,), (0,)], "foldnorm": [(2,), (0,)],
    "gausshyper": [(3, 3, 2, 1)], "genexpon": [(1, 3, 2)], "gengamma": [(3, 2), (0.5, 1), (2, -2)],
    "genhalflogistic": [(0.4,), (1.5,)], "genhyperbolic": [(0.5, 1.5, -0.5)],
    "geninvgauss": [(2, 1.5)], "genlogistic": [(0.5,), (20,)], "gennorm": [(1.5,), (0.6,), (20,)],
    "gompertz": [(0.5,), (30,)], "halfgennorm": [(1.5,), (0.5,)], "invgamma": [(4,), (0.6,)],
    "invweibull": [(4,), (0.7,)], "irwinhall": [(4,)], "jf_skew_t": [(4, 2)],
    "johnsonsb": [(1, 1.5), (0, 0.4)], "johnsonsu": [(1, 1.5)], "kappa3": [(2,)],
    "kappa4": [(-0.2, 0.1), (0.4, -0.1), (1.5, 0.3)], "ksone": [(20,)], "kstwo": [(20,)],
    "laplace_asymmetric": [(2,)], "levy_stable": [(1.8, 0)], "loggamma": [(1.5,), (0.2,)],
    "loglaplace": [(3,), (0.7,)], "loguniform": [(0.1, 5)], "lomax": [(2,), (100,)],
    "mielke": [(4, 3), (0.6, 3)], "nakagami": [(2,), (0.3,)], "ncf": [(8, 15, 3)],
    "nct": [(6, 1)], "ncx2": [(5, 3), (1, 0.01)], "norminvgauss": [(1.5, 0.5)],
    "powerlaw": [(2.5,), (0.4,)], "powerlognorm": [(2, 0.5)], "powernorm": [(4,)],
    "rdist": [(5,), (1,)], "recipinvgauss": [(0.6,)], "reciprocal": [(0.1, 5)],
    "rel_breitwigner": [(10,)], "rice": [(2,), (0,)], "skewcauchy": [(0.5,)],
    "studentized_range": [(3, 10)], "trapezoid": [(0.2, 0.7)], "triang": [(0.3,), (0,)],
    "truncexpon": [(3,)], "truncnorm": [(-1, 2)], "truncpareto": [(1.5, 5)],
    "truncweibull_min": [(2, 0.3, 1.8)], "tukeylambda": [(0.3,), (-0.3,), (1.5,)],
    "vonmises_line": [(2,)], "weibull_max": [(3,), (0.5,)], "wrapcauchy": [(0.4,)],
}  # fmt: skip

FAMILIES = sorted(name for name, it in vars(stats).items() if isinstance(it, stats.rv_continuous))


def shapes_of(name: str) -> list[Shapes]:
    return (REQUIRED | OTHERS).get(name) or [(1.5,) * getattr(stats, name).numargs]


def member(name: str, shapes: Shapes) -> Any:
    """At loc = 0, which the tests may or may not know. Angles stay in radians."""
    scale = 1 if name in ("vonmises", "vonmises_line", "wrapcauchy") else 2
    return getattr(stats, name)(*shapes, loc=0, scale=scale)
