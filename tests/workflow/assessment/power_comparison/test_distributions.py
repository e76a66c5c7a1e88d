import numpy as np
import pytest
from scipy import stats

from workflow.assessment.power_comparison import distributions, held_out, published

NORMAL, FAR = distributions.law(stats.norm()), distributions.law(stats.uniform(10, 1))


@pytest.mark.parametrize(
    ("draw", "cdf"),
    [
        (distributions.density(lambda x: x * (1 - x) ** 2), stats.beta(2, 3).cdf),
        (distributions.truncated(NORMAL, 1), stats.truncnorm(-1, 1).cdf),
        (distributions.mapped(np.exp, NORMAL), stats.lognorm(1).cdf),
        (distributions.von_mises(2, [180]), stats.vonmises(2, 0.5, 0.5 / np.pi).cdf),
        (
            distributions.mixture((3, NORMAL), (1, FAR)),
            lambda x: 0.75 * stats.norm.cdf(x) + 0.25 * stats.uniform.cdf(x, 10),
        ),
    ],
)
def test_a_draw_has_its_law(draw, cdf):
    x = draw(np.random.default_rng(1), (200, 100))
    assert stats.ks_1samp(x.ravel(), cdf).pvalue > 0.001


def test_counts_are_exact():
    rng = np.random.default_rng(1)
    assert set((distributions.with_exactly(NORMAL, (3, FAR))(rng, (50, 20)) > 9).sum(axis=1)) == {3}
    assert np.all(
        (distributions.side_by_side(FAR, NORMAL, 4)(rng, (50, 20)) > 9) == (np.arange(20) < 4)
    )


def test_every_case_draws_samples_of_its_size_and_none_is_held_out_in_name_only():
    tuned, apart = ([*sum(each.suites().values(), [])] for each in (published, held_out))
    for case in tuned + apart:
        x = case.draw(np.random.default_rng(1), (2, case.design.n))
        assert x.shape == (2, case.design.n) and np.isfinite(x).all(), case.name
    assert len({(case.design.name, case.name) for case in tuned + apart}) == len(tuned + apart)
    assert not {case.design for case in tuned} & {case.design for case in apart}
