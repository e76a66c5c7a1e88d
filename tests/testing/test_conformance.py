"""The conformance checks pass what is right, and say what to mend in what is not."""

import numpy as np
import pytest
from definitions import CIRCULAR, FAMILIES
from scipy import special
from templates import family, step

import gengof
from gengof.testing import check_family, examine_family

CVM = gengof.get_family("cvm")


def having(method, function):
    """Cramér-von Mises by its template, with one formula of its own."""
    return family(step, **{method: lambda _, *arguments: function(*arguments)})


def failures(chosen):
    return {
        row.check: row.message for row in examine_family(chosen).rows if row.verdict == "failed"
    }


@pytest.mark.parametrize("name", FAMILIES)
def test_the_built_in_families_conform_at_every_order(name):
    report = check_family(name)
    skipped = [] if name in CIRCULAR else [("rotation", order) for order in range(1, 9)]
    assert [(row.check, row.order) for row in report.rows if row.verdict != "passed"] == skipped
    assert report.count("passed") == 80 - len(skipped)


@pytest.mark.parametrize(
    "chosen",
    [
        family(step, lambda x: (1 - x) ** -1.75),
        family(step, lambda x: (x > 0.1) & (x < 0.9)),
        family(lambda t, x: special.ndtri(t)),
        family(lambda t, x: (t <= x) + np.log1p(-np.minimum(t, x))),
        family(lambda t, x: 1e-30 * step(t, x)),
        family(lambda t, x: (np.abs((t - x + 0.5) % 1 - 0.5) < 0.05) - 0.1, circular=True),
    ],
    ids=["singular", "window", "probit", "martingale", "tiny", "short arc"],
)
def test_hard_but_sound_templates_pass(chosen):
    unchecked = {row.check for row in check_family(chosen).rows if row.verdict == "skipped"}
    assert unchecked <= {"eigenvalues", "mgf", "level", "rotation"}


def test_the_report_counts_and_explains_what_it_skipped():
    printed = str(check_family(family(step)))
    assert printed.endswith("Mine: 7 passed, 0 failed, 3 skipped")
    assert "Skipped rotation (order 1): the family is not circular." in printed


def test_a_wrong_eigenvalue_is_named_with_its_right_value():
    def slightly_low(order, count):
        return CVM.eigenvalues(order, count) * np.where(np.arange(count) == 2, 0.9999, 1)

    found = failures(having("eigenvalues", slightly_low))
    assert set(found) == {"eigenvalues", "eigenequation"}
    for message in found.values():
        assert message.startswith(f"eigenvalue 3 is {0.9999 / (3 * np.pi) ** 2:.8g}")
        assert f"{1 / (3 * np.pi) ** 2:.8g}" in message and "Mend `eigenvalues`" in message


def test_an_eigenvalue_that_is_left_out_with_its_function_is_found():
    gapped = family(
        step,
        eigenvalues=lambda _, order, count: CVM.eigenvalues(order, count + 1)[1:],
        basis=lambda _, order, count, t: CVM.basis(order, count + 1, t)[1:],
        eigenfunctions=lambda _, order, count, x: CVM.eigenfunctions(order, count + 1, x)[1:],
    )
    assert {"eigenvalues", "level"} <= set(failures(gapped))


def test_an_uncentred_template_is_told_what_to_subtract():
    with pytest.raises(
        AssertionError, match=r"(?s)not centred.*is\s+0.9781,\s+not\s+0.\s+Subtract"
    ):
        check_family(family(lambda t, x: t <= x))
    assert set(failures(family(lambda t, x: step(t, x) + 1e-6))) == {"centring"}


def in_place(order, u):
    values = CVM.statistic(order, u)
    u *= 0.5
    return values


@pytest.mark.parametrize(
    ("statistic", "message"),
    [
        (lambda m, u: CVM.statistic(m, u) - 1 / (12 * u.shape[1]), "Mend `statistic`"),
        (lambda m, u: CVM.statistic(m, u) * (1 + 1e-7), "Mend `statistic`"),
        (lambda m, u: np.array([CVM.statistic(m, np.unique(r)[None])[0] for r in u]), "Mend `stat"),
        (lambda m, u: CVM.statistic(m, np.clip(u, 1e-3, 1)), "Mend `statistic`"),
        (lambda m, u: CVM.statistic(m, u)[0], "one number for each row"),
        (lambda m, u: u[:, 30], "IndexError"),
        (in_place, "must not change u"),
    ],
)
def test_a_wrong_fast_statistic_is_caught(statistic, message):
    found = failures(having("statistic", statistic))
    assert message in found["statistic"]
    assert set(found) <= {"statistic", "level"}


def test_the_level_catches_a_statistic_that_is_wrong_only_for_large_samples():
    large = having("statistic", lambda m, u: CVM.statistic(m, u) * (1.3 if u.shape[1] > 50 else 1))
    assert set(failures(large)) == {"level"}


@pytest.mark.parametrize(
    ("method", "function", "check"),
    [
        ("basis", lambda m, k, t: CVM.basis(m, k, t) / np.sqrt(2), "orthonormality"),
        ("basis", lambda m, k, t: CVM.eigenfunctions(m, k, t), "eigenequation"),
        ("basis", lambda m, k, t: np.moveaxis(CVM.basis(m, k, t), 0, -1), "orthonormality"),
        ("eigenfunctions", lambda m, k, x: CVM.basis(m, k, x), "eigenequation"),
        ("eigenvalues", lambda m, k: 1 / CVM.eigenvalues(m, k), "eigenvalues"),
        ("trace", lambda m: 0.1667, "trace"),
        ("trace", lambda m: np.nan, "trace"),
        ("covariance", lambda m, x, y: np.minimum(x, y), "covariance"),
        ("mgf", lambda m, s: CVM.mgf(m, s) ** 2, "mgf"),
    ],
)
def test_each_wrong_formula_is_named(method, function, check):
    assert f"`{method}`" in failures(having(method, function))[check]


def test_a_family_that_only_claims_to_be_circular_is_caught():
    found = failures(family(step, circular=True))
    assert set(found) == {"rotation"} and "circular = False" in found["rotation"]


def test_an_exception_is_reported_with_its_line():
    class Careless(gengof.Family):
        orders = (1,)

        def template(self, order, t, x):
            return step(t, x) * self.missing

    line = Careless.template.__wrapped__.__code__.co_firstlineno + 1
    expected = f"`template` raised AttributeError (test_conformance.py, line {line})"
    assert failures(Careless())["centring"].startswith(expected)


def test_a_template_that_cannot_be_tabulated_works_with_formulas():
    """The test of symmetry about ½, which is Cramér-von Mises with every other component."""

    def odd(function):
        return lambda _, order, count, *z: function(order, 2 * count, *z)[::2]

    def statistic(_, order, u):
        return CVM.statistic(order, u) - CVM.statistic(order, np.sort(np.hstack([u, 1 - u]))) / 2

    def covariance(_, order, x, y):
        return (CVM.covariance(order, x, y) + CVM.covariance(order, x, 1 - y)) / 2

    formulas = {
        name: odd(getattr(CVM, name)) for name in ("eigenvalues", "basis", "eigenfunctions")
    }
    formulas |= {"statistic": statistic, "covariance": covariance, "trace": lambda *_: 1 / 8}
    symmetry = family(lambda t, x: (step(t, x) + step(t, 1 - x)) / 2, **formulas)
    assert check_family(symmetry).count("passed") == 7
    result = gengof.one_sample(np.linspace(0.2, 0.8, 40), family=symmetry, method="limit")
    assert result.statistic == pytest.approx(0, abs=1e-12)
    x = np.random.default_rng(0).exponential(size=200)
    assert gengof.one_sample(x, fit="norm", family=symmetry, n_resamples=199).pvalue < 0.01
    assert gengof.two_sample(x[:20], x[20:40] + 2, family=symmetry).pvalue < 0.01
