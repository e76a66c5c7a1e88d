"""Section 2.7: the asymptotic generating function and tail of the Anderson-Darling class."""

from collections.abc import Callable
from functools import cache
from math import prod

from workflow.checks.algebra import coefficient, ratio, x
from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import AD, eigenvalue, mgf
from workflow.checks.numerics import (
    Number,
    arcsine_quad,
    continued_root,
    cos,
    cosh,
    exp,
    factorial,
    invert_laplace,
    mp,
    pi,
    product,
    real,
    sin,
    solutions,
    sqrt,
)

# The argument s is `share` times the first singularity, λ_1 / 2.
topic = Topic(
    "Anderson–Darling generating function",
    share=Axis(reals("0.7", "-2.3"), [real("0.1"), mp.mpc("0.3", "0.8")]),
    s=reals("5", "-0.3", "-17"),
)
_PRODUCT = "the infinite product"
FAR = mp.mpc(0, 60)  # a share at which, at some orders, the principal root is the wrong one
Fix = Callable[..., Number]


def _argument(m: int, share: Number) -> Number:
    return share * AD.reciprocal(m, 1) / 2


@cache
def _etas(m: int, s: Number) -> list[Number]:
    return solutions([(j + real(1) / 2) ** 2 for j in range(m)], 2 * s)


@cache
def _zetas(m: int, s: Number) -> list[Number]:
    return solutions([-j for j in range(2 * m)], 2 * s)


def _cosine_product(m: int, share: Number) -> Number:
    s = _argument(m, share)
    constant = (-2 * pi * s) ** m / prod(factorial(j) for j in range(1, 2 * m))
    return sqrt(constant / prod(cos(pi * sqrt(eta)) for eta in _etas(m, s)))


@cache
def _square(m: int, s: Number) -> Number:
    return _cosine_product(m, 2 * s / AD.reciprocal(m, 1)) ** 2


@cache
def _smirnov_slepian(m: int, at: Number, k: int, exponent: Number) -> Number:
    """The k-th integral of (45), with |MGF| raised to the exponent."""
    lower, upper = AD.reciprocal(m, 2 * k - 1) / 2, AD.reciprocal(m, 2 * k) / 2
    if lower * at > 85:
        return 0
    return arcsine_quad(
        lambda s: exp(-at * s) / s * abs(_square(m, s)) ** (exponent / 2), lower, upper
    )


def _gamma_mgf(m: int, s: Number) -> Number:
    """Lemma 2.7, in logarithms, which keeps to the right branch."""
    logarithms = (mp.loggamma(1 - z) - mp.loggamma(j + 1) for j, z in enumerate(_zetas(m, s)))
    return exp(mp.fsum(logarithms) / 2)


def _tail(m: int, multiple: int) -> Number:
    at = multiple / AD.reciprocal(m, 1)
    return 1 - invert_laplace(lambda p: _gamma_mgf(m, -p) / p, at)


def _second_order(s: Number) -> Number:
    cosines = cos(pi / 2 * sqrt(5 - 4 * sqrt(1 + 2 * s))) * cos(
        pi / 2 * sqrt(5 + 4 * sqrt(1 + 2 * s))
    )
    return pi * s / (mp.sign(s) * sqrt(3 * cosines))  # the root that is continuous through s = 0


def _third_order(s: Number) -> Number:
    eta = mp.cbrt(27 * s + 80 + 3 * sqrt(81 * s**2 + 480 * s - 1728))
    turn = mp.expj(pi / 3)
    first = (4 * eta**2 + 35 * eta + 112) / (12 * eta)
    second = (4 / turn * eta**2 - 35 * eta + 112 * turn) / (12 * eta)
    third = (4 * turn * eta**2 - 35 * eta + 112 / turn) / (12 * eta)
    cosines = cos(pi * sqrt(first)) * cosh(pi * sqrt(second)) * cosh(pi * sqrt(third))
    below = -4320 * mp.chop(cosines, 1e-45)  # it is real: rounding must not choose the branch
    return sqrt((pi * s) ** 3 / below)


def _weierstrass_product(m: int, share: Number, fix: Fix) -> Number:
    """The k-th factor of the product in the proof of Lemma 2.7, at k = 3."""
    return prod(
        (1 + real(j) / 3) * exp(-real(j) / 3) / ((1 - z / 3) * exp(fix(-z, z) / 3))
        for j, z in enumerate(_zetas(m, _argument(m, share)))
    )


def _gamma_pairs(m: int, share: Number) -> list[Number]:
    s, centre = _argument(m, share), m + real(1) / 2
    z = sqrt(_etas(m, s)[0])
    rising = prod(-m + real(1) / 2 - z + n for n in range(2 * m))
    return [
        2 * pi * s / sin(pi * (centre + z)),
        (-1) ** m * 2 * pi * s / cos(pi * z),
        mp.gamma(-m + real(1) / 2 - z) * mp.gamma(centre + z) * rising,
    ]


topic.analytic(
    "ad-mgf-eigenvalues",
    "subsec:mgf-ad",
    "The $lambda_k$ of the infinite product",
    lambda m, k, fix: prod(range(k, k + 2 * m + fix(1, -1) + 1)),
    lambda m, k, p: 1 / eigenvalue(AD, m, k, p),
    "the covariance of the definition, applied to an eigenfunction",
    correction=Correction("$k (k + 1) dots.c (k + 2m + 1)$", "$k (k + 1) dots.c (k + 2m - 1)$"),
    k=Axis([2], [1, 3]),
)
topic.analytic(
    "ad-mgf",
    "EesAm",
    "The generating function as a product of cosines, near the real axis",
    _cosine_product,
    lambda m, share: mgf(AD, m, _argument(m, share)),
    _PRODUCT,
    covers=["poly-eq"],
)
topic.analytic(
    "ad-mgf-branch",
    "thm:gad-cos",
    "The generating function far from the real axis",
    lambda m, share, fix: fix(
        _cosine_product(m, share),
        continued_root(lambda s: _square(m, s), share * factorial(2 * m) / 2),
    ),
    lambda m, share: mgf(AD, m, _argument(m, share)),
    _PRODUCT,
    share=[mp.mpc(0, 5), FAR],
    correction=Correction(
        "the principal square root",
        "the root that is continuous in $s$ and is 1 at $s = 0$. The same root is meant in (46), "
        "(47), (49) and Theorem 4.4, which name none",
    ),
)
topic.analytic(
    "table-ad-mgf",
    "tab:three-classes",
    "The generating function of the Anderson–Darling class",
    lambda m, share: sqrt(
        prod(
            -2
            * pi
            * _argument(m, share)
            / (factorial(2 * j) * factorial(2 * j + 1))
            / cos(pi * sqrt(eta))
            for j, eta in enumerate(_etas(m, _argument(m, share)))
        )
    ),
    lambda m, share: mgf(AD, m, _argument(m, share)),
    _PRODUCT,
)
topic.analytic(
    "smirnov-slepian",
    "SSF",
    "The Smirnov–Slepian formula for the tail",
    lambda m, multiple, fix: (
        sum(
            (-1) ** (k - 1) * _smirnov_slepian(m, multiple / AD.reciprocal(m, 1), k, fix(-0.5, 1))
            for k in range(1, 12)
        )
        / pi
    ),
    _tail,
    "Talbot's inversion of the product of gamma functions",
    correction=Correction(
        r"$e^(-x s) \/ (s sqrt(abs(EE e^(s A))))$", r"$e^(-x s) abs(EE e^(s A)) \/ s$"
    ),
    m=Axis([1, 2], [3, 4]),
    multiple=Axis([5], [2]),
)
topic.analytic(
    "ad-mgf-roots",
    "after SSF",
    "The roots $eta_j$ at orders 1 and 2",
    lambda s: [0.25 + 2 * s, 1.25 - sqrt(1 + 2 * s), 1.25 + sqrt(1 + 2 * s)],
    lambda s: [*_etas(1, s), *sorted(_etas(2, s), key=lambda z: mp.re(z) + mp.im(z))],
    "Newton's method",
)
topic.analytic(
    "ad-mgf-2",
    "adm2",
    "The generating function at order 2, also given in Section 1",
    _second_order,
    lambda s: mgf(AD, 2, s),
    _PRODUCT,
    mended="ad-mgf-branch",
)
topic.analytic(
    "ad-mgf-3",
    "adm3",
    "The generating function at order 3, with its three roots",
    _third_order,
    lambda s: mgf(AD, 3, s),
    _PRODUCT,
    mended="ad-mgf-branch",
)
topic.analytic(
    "ad-mgf-gamma",
    "gad-1st-prod",
    "The generating function as a product of gamma functions, near the real axis",
    lambda m, share: sqrt(
        prod(mp.gamma(1 - z) / factorial(j) for j, z in enumerate(_zetas(m, _argument(m, share))))
    ),
    lambda m, share: mgf(AD, m, _argument(m, share)),
    _PRODUCT,
)
topic.analytic(
    "ad-mgf-gamma-far",
    "gad-1st-prod",
    "The same far from the real axis, where a principal root can change sign",
    lambda m, share: _gamma_mgf(m, share * factorial(2 * m) / 2),
    lambda m, share: mgf(AD, m, _argument(m, share)),
    _PRODUCT,
    share=[FAR],
    mended="ad-mgf-branch",
)
topic.analytic(
    "ad-factorization",
    "ad-ie",
    "One factor of the product, in terms of the roots $zeta_j$",
    lambda m, share, k: prod(
        (1 - z / k) / (1 + real(j) / k) for j, z in enumerate(_zetas(m, _argument(m, share)))
    ),
    lambda m, share, k: 1 - 2 * _argument(m, share) / AD.reciprocal(m, k),
    k=[1, 4],
)
topic.analytic(
    "ad-root-sum",
    "id",
    "The sum of the roots",
    lambda m: m * (2 * m - 1),
    lambda m, share: [
        -sum(_zetas(m, _argument(m, share))),
        int(coefficient(prod(x + j for j in range(2 * m)), x, 2 * m - 1).LC),
        sum(range(2 * m)),
    ],
)
topic.analytic(
    "gamma-product",
    "proof of thm:mgf-ad",
    "Weierstrass's product for the gamma function",
    lambda p: product(lambda k: exp(p / k) / (1 + p / k)),
    lambda p: mp.gamma(1 + p) * exp(mp.euler * p),
)
topic.analytic(
    "ad-convergence-factors",
    "proof of thm:mgf-ad",
    "The factors of the product, with the exponentials that make it converge",
    _weierstrass_product,
    lambda m, share: 1 / (1 - 2 * _argument(m, share) / AD.reciprocal(m, 3)),
    correction=Correction(
        r"$e^(-zeta_j \/ k)$ in the denominator", r"$e^(zeta_j \/ k)$", in_proof=True
    ),
)
topic.analytic(
    "ad-gamma-pairs",
    "proof of thm:gad-cos",
    "A pair of gamma functions, by reflection",
    _gamma_pairs,
    lambda m, share: prod(
        mp.gamma(m + 0.5 + sign * sqrt(_etas(m, _argument(m, share))[0])) for sign in (1, -1)
    ),
)
topic.analytic(
    "ad-gamma-cosines",
    "proof of thm:gad-cos",
    "All the gamma functions, as cosines",
    lambda m, share: prod(
        (-1) ** m * 2 * pi * _argument(m, share) / cos(pi * sqrt(eta))
        for eta in _etas(m, _argument(m, share))
    ),
    lambda m, share: prod(mp.gamma(1 - z) for z in _zetas(m, _argument(m, share))),
)
topic.exact(
    "ad-centred-equation",
    "proof of thm:gad-cos",
    "The equation for the roots, about their centre",
    lambda m: [
        prod(x**2 - (j + ratio(1, 2)) ** 2 for j in range(m)),
        prod(x**2 - (-m + ratio(1, 2) + j) ** 2 for j in range(m)),
    ],
    lambda m: prod(x - m + ratio(1, 2) + j for j in range(2 * m)),
)
