"""Sections 3.5 and 4.5: the Watson and Cramér-von Mises asymptotic distributions."""

from collections.abc import Callable
from functools import cache
from math import prod

from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import CVM, CVM_STAR, WATSON, WATSON_STAR, Definition, mgf
from workflow.checks.numerics import (
    Number,
    continued_root,
    cos,
    cosh,
    exp,
    invert_laplace,
    mp,
    pi,
    product,
    real,
    sin,
    sinh,
    sqrt,
)
from workflow.checks.topics.ad_mgf import FAR

# s is `share` times the first singularity, λ_1 / 2; and x is `multiple` times 1 / λ_1.
topic = Topic(
    "Watson and Cramér–von Mises asymptotic distributions",
    share=Axis(reals("0.7", "-2.3"), [real("0.1"), mp.mpc("0.3", "0.8")]),
    multiple=Axis(reals("3"), reals("1")),
)
_PRODUCT = "the infinite product"
_INVERSION = "Talbot's inversion of the generating function"
_FROM_TWO = Axis([2, 3], [4, 5, 6])
Fix = Callable[..., Number]


def _argument(family: Definition, m: int, share: Number) -> Number:
    return share * family.reciprocal(m, 1) / 2


def _mgf(family: Definition, m: int, share: Number) -> Number:
    return mgf(family, m, _argument(family, m, share))


def _radius(family: Definition, m: int, share: Number) -> Number:
    """(2s)^(1/2m)."""
    return (2 * _argument(family, m, share)) ** (1 / real(2 * m))


def _turn(j: Number, m: int) -> Number:
    """e^(jπi/m)."""
    return mp.expjpi(real(j) / m)


def _watson_sines(m: int, share: Number) -> Number:
    sines = prod(sin(_radius(WATSON, m, share) / 2 * _turn(j, m)) for j in range(m))
    return sqrt(2 * _argument(WATSON, m, share)) * _turn(m - 1, 2) / (2**m * sines)


def _cvm_sines(m: int, share: Number) -> Number:
    sines = prod(sin(_radius(CVM, m, share) * _turn(j, m)) for j in range(m))
    return sqrt(sqrt(2 * _argument(CVM, m, share)) * _turn(m - 1, 2) / sines)


def _watson_low_orders(share: Number) -> list[Number]:
    one, two, three, four = (_radius(WATSON, m, share) / 2 for m in (1, 2, 3, 4))
    return [
        one / sin(one),
        two**2 / (sin(two) * sinh(two)),
        2 * three**3 / (sin(three) * (cosh(sqrt(3) * three) - cos(three))),
        2 * four**4 / (sin(four) * sinh(four) * (cosh(sqrt(2) * four) - cos(sqrt(2) * four))),
    ]


def _cvm_low_orders(share: Number) -> list[Number]:
    one, two, four = (_radius(CVM, m, share) for m in (1, 2, 4))
    return [
        sqrt(one / sin(one)),
        sqrt(two**2 / (sin(two) * sinh(two))),
        sqrt(2 * four**4 / (sin(four) * sinh(four) * (cosh(sqrt(2) * four) - cos(sqrt(2) * four)))),
    ]


def _cvm_third_order(share: Number, fix: Fix) -> Number:
    three = _radius(CVM, 3, share)
    return sqrt(fix(1, 2) * three**3 / (sin(three) * (cosh(sqrt(3) * three) - cos(three))))


@cache
def _sines(k: int, m: int) -> Number:
    """e^((m−1)πi/2) / ∏ sin(kπ e^(jπi/m)), which all the series share."""
    return _turn(m - 1, 2) / prod(sin(k * pi * _turn(j, m)) for j in range(1, m))


def _fast_series(term: Callable[[int], Number]) -> Number:
    """For terms that fall at least as fast as exp(−πk)."""
    return mp.fsum(term(k) for k in range(1, 40))


@cache
def _laplace_transform(m: int, p: Number) -> Number:
    return _watson_sines(m, -2 * p / WATSON.reciprocal(m, 1))


def _point(m: int, multiple: Number) -> Number:
    return multiple / WATSON.reciprocal(m, 1)


def _density(m: int, multiple: Number) -> Number:
    return invert_laplace(lambda p: _laplace_transform(m, p), _point(m, multiple))


def _distribution(m: int, multiple: Number) -> Number:
    return invert_laplace(lambda p: _laplace_transform(m, p) / p, _point(m, multiple))


def _residue(k: int, m: int) -> Number:
    """∏ over j ≠ k of 1 / (1 − (k/j)^2m)."""
    head = prod(1 - (real(k) / j) ** (2 * m) for j in range(1, k))
    return 1 / (head * product(lambda j: 1 - (real(k) / j) ** (2 * m), k + 1))


topic.analytic(
    "watson-mgf",
    "gw-fp",
    "Watson: the generating function as a product of sines",
    _watson_sines,
    lambda m, share: _mgf(WATSON, m, share),
    _PRODUCT,
    covers=["tab:three-classes"],
)
topic.analytic(
    "watson-truncated-mgf",
    "EesUm",
    "Watson: the truncated generating function",
    lambda m, share: (
        _watson_sines(m, share)
        * prod(1 - 2 * _argument(WATSON, m, share) / (2 * k * pi) ** (2 * m) for k in range(1, m))
    ),
    lambda m, share: _mgf(WATSON_STAR, m, share),
    _PRODUCT,
)
topic.analytic(
    "watson-mgf-gamma",
    "proof of thm:mgf-w",
    "Watson: the same as a product of gamma functions",
    lambda m, share: prod(
        mp.gamma(1 - _radius(WATSON, m, share) / (2 * pi) * _turn(j, m)) for j in range(2 * m)
    ),
    lambda m, share: _mgf(WATSON, m, share),
    _PRODUCT,
)
topic.analytic(
    "watson-mgf-low",
    "after thm:mgf-w",
    "Watson: the generating functions at orders 1 to 4",
    _watson_low_orders,
    lambda share: [_mgf(WATSON, m, share) for m in (1, 2, 3, 4)],
    _PRODUCT,
)
topic.analytic(
    "watson-density",
    "theorem:watson-density",
    "Watson: the density",
    lambda m, multiple: (
        m
        * 4**m
        * _fast_series(
            lambda k: (
                (-1) ** (k - 1)
                * (k * pi) ** (3 * m - 1)
                * _sines(k, m)
                * exp(-((2 * k * pi) ** (2 * m)) * _point(m, multiple) / 2)
            )
        )
    ),
    _density,
    _INVERSION,
)
topic.analytic(
    "watson-distribution",
    "theorem:watson-density",
    "Watson: the distribution function",
    lambda m, multiple: (
        1
        - 2
        * m
        * _fast_series(
            lambda k: (
                (-1) ** (k - 1)
                * (k * pi) ** (m - 1)
                * _sines(k, m)
                * exp(-((2 * k * pi) ** (2 * m)) * _point(m, multiple) / 2)
            )
        )
    ),
    _distribution,
    _INVERSION,
)
topic.analytic(
    "watson-partial-fractions",
    "gw-parfrac",
    "Watson: the partial fractions, with $pi$ for $m$, are the generating function",
    lambda m, share: (
        2
        * m
        * _fast_series(
            lambda k: (
                (-1) ** (k - 1)
                / (1 - 2 * _argument(WATSON, m, share) / (2 * k * pi) ** (2 * m))
                * (k * pi) ** (m - 1)
                * _sines(k, m)
            )
        )
    ),
    lambda m, share: _mgf(WATSON, m, share),
    _PRODUCT,
    mended="m-for-pi",
    m=_FROM_TWO,
)
topic.analytic(
    "watson-partial-fractions-rescaled",
    "gw-parfrac",
    "Watson: the partial fractions as printed",
    lambda m, s: (
        2
        * m
        * _fast_series(
            lambda k: (
                (-1) ** (k - 1)
                / (1 - 2 * s / (2 * k * m) ** (2 * m))
                * (k * pi) ** (m - 1)
                * _sines(k, m)
            )
        )
    ),
    lambda m, s: product(lambda k: 1 / (1 - 2 * s / (2 * k * m) ** (2 * m))),
    _PRODUCT,
    m=_FROM_TWO,
    s=reals("90"),
)
topic.analytic(
    "watson-residues",
    "after gw-parfrac",
    "Watson: the residues",
    lambda m, k: (-1) ** (k - 1) * 2 * m * (k * pi) ** (m - 1) * _sines(k, m),
    lambda m, k: _residue(k, m),
    _PRODUCT,
    m=_FROM_TWO,
    k=Axis([1, 2], [3]),
)
topic.analytic(
    "watson-decay",
    "after gw-parfrac",
    "Watson: the rate at which the terms fall, at $k = 60$",
    lambda m, k: [
        2**m * m * (k * pi) ** (m - 1) * exp(-k * pi * mp.cot(pi / (2 * m))),
        2**m * m * (k * pi) ** (m - 1) * exp(-k * pi * sum(sin(j * pi / m) for j in range(1, m))),
    ],
    lambda m, k: abs(2 * m * (k * pi) ** (m - 1) * _sines(k, m)),
    "the term itself",
    m=_FROM_TWO,
    k=[60],
)
topic.analytic(
    "cotangent-growth",
    "after gw-parfrac",
    r"Watson: $cot(pi \/ 2m)$ grows like $2m \/ pi$, at $m = 10^20$",
    lambda large: 2 * large / pi,
    lambda large: mp.cot(pi / (2 * large)),
    large=[10**20],
)
topic.analytic(
    "watson-density-low",
    "after theorem:watson-density",
    "Watson: the densities at orders 1 and 2",
    lambda multiple: [
        4
        * _fast_series(
            lambda k: (
                (-1) ** (k - 1) * (k * pi) ** 2 * exp(-2 * (k * pi) ** 2 * _point(1, multiple))
            )
        ),
        32
        * _fast_series(
            lambda k: (
                (-1) ** (k + 1)
                * (k * pi) ** 5
                / sinh(k * pi)
                * exp(-8 * (k * pi) ** 4 * _point(2, multiple))
            )
        ),
    ],
    lambda multiple: [_density(1, multiple), _density(2, multiple)],
    _INVERSION,
)
topic.analytic(
    "watson-density-origin",
    "after theorem:watson-density",
    "Watson: the series for $f_2$ is valid at $x = 0$",
    lambda: 32 * _fast_series(lambda k: (-1) ** (k + 1) * (k * pi) ** 5 / sinh(k * pi)),
    lambda: 0,
    "zero",
)
topic.analytic(
    "cvm-mgf",
    "thm:mgf-cvm",
    "Cramér–von Mises: the generating function as a product of sines, near the real axis",
    _cvm_sines,
    lambda m, share: _mgf(CVM, m, share),
    _PRODUCT,
    covers=["tab:three-classes"],
)
topic.analytic(
    "cvm-mgf-far",
    "thm:mgf-cvm",
    "The same far from the real axis, where a principal root can change sign",
    lambda m, share: continued_root(lambda nearer: _cvm_sines(m, nearer) ** 2, share),
    lambda m, share: _mgf(CVM, m, share),
    _PRODUCT,
    share=[FAR],
    mended="ad-mgf-branch",
)
topic.analytic(
    "cvm-truncated-mgf",
    "subsec:mgf-cvm",
    "Cramér–von Mises: the truncated generating function",
    lambda m, share: (
        _cvm_sines(m, share)
        * prod(sqrt(1 - 2 * _argument(CVM, m, share) / (pi * k) ** (2 * m)) for k in range(1, m))
    ),
    lambda m, share: _mgf(CVM_STAR, m, share),
    _PRODUCT,
)
topic.analytic(
    "cvm-mgf-low",
    "after thm:mgf-cvm",
    "Cramér–von Mises: the generating functions at orders 1, 2 and 4",
    _cvm_low_orders,
    lambda share: [_mgf(CVM, m, share) for m in (1, 2, 4)],
    _PRODUCT,
)
topic.analytic(
    "cvm-mgf-3",
    "after thm:mgf-cvm",
    "Cramér–von Mises: the generating function at order 3",
    _cvm_third_order,
    lambda share: _mgf(CVM, 3, share),
    _PRODUCT,
    correction=Correction("$sigma_3^3$ under the root", "$2 sigma_3^3$"),
)
