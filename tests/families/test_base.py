"""The Family class as an author meets it."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from templates import family, step

import gengof


@dataclass
class Scaled(gengof.Family):
    factor: float

    def template(self, order, t, x):
        return self.factor * step(t, x)


def test_a_template_is_required():
    with pytest.raises(TypeError, match="template"):
        type("Empty", (gengof.Family,), {})()


def test_instances_share_nothing_and_forget_when_changed():
    first, second = Scaled(1), Scaled(2)
    assert gengof.null_distribution(first).mean() == pytest.approx(1 / 6)
    assert gengof.null_distribution(second).mean() == pytest.approx(4 / 6)
    first.factor = 3
    assert gengof.null_distribution(first).mean() == pytest.approx(9 / 6)


def test_a_used_instance_can_be_pickled(monkeypatch):
    monkeypatch.setattr(Scaled, "__module__", "templates")
    monkeypatch.setattr("templates.Scaled", Scaled, raising=False)
    used = Scaled(2)
    used.trace(1)
    assert pickle.loads(pickle.dumps(used)).trace(1) == pytest.approx(4 / 6)


def test_a_subclass_with_a_new_weight_drops_its_parents_formulas():
    class Weighted(type(gengof.get_family("cvm"))):
        def weight(self, order, x):
            return 1 / (x * (1 - x))

    u = np.random.default_rng(0).random(30)
    found, exact = gengof.one_sample(u, family=Weighted()), gengof.one_sample(u, family="ad")
    assert (found.statistic, found.pvalue) == pytest.approx((exact.statistic, exact.pvalue))
    assert gengof.get_family("cvm-truncated").has_fast_statistic


def test_a_familys_own_statistic_is_the_one_used():
    own = family(step, statistic=lambda _, order, u: u[:, 0])
    assert gengof.statistic([0.75, 0.25], own) == 0.25


@pytest.mark.parametrize("orders", [3, (), (0, 1), (1.5,), "12", range(3), (True,)])
def test_orders_must_list_whole_numbers(orders):
    with pytest.raises(TypeError, match=r"as in \(1,\)"):
        family(step, orders=orders)


def test_other_orders_are_refused():
    with pytest.raises(ValueError, match="order 2 is not supported; family 'Mine' has 1, 3"):
        gengof.statistic([0.5], family(step, orders={3, 1}), 2)
