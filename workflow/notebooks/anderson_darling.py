# %% [markdown]
# # The Anderson–Darling class
#
# This notebook follows the derivation of Hwang and Kuriki (arXiv:2404.06040, section 2) with
# gengof. Each step computes a quantity from its definition and compares it with the library.

# %%
from math import factorial

import matplotlib.pyplot as plt
import numpy as np
from numpy.polynomial import Legendre
from numpy.testing import assert_allclose
from scipy import integrate, stats

import gengof

family, m = gengof.get_family("ad"), 2

# %% [markdown]
# ## The template
#
# Integrating a unit mass at $t$ a total of $m$ times gives a truncated power. The template is what
# is left of it once its projection on the Legendre polynomials $P_0, \ldots, P_{m-1}$ is removed:
#
# $$
# \tau_m(t; x) = \frac{(x-t)_+^{m-1}}{(m-1)!} - \sum_{k=0}^{m-1} P_k(t) P_k^{(-m)}(x).
# $$
#
# Here $P_k^{(-m)}$ is the $m$-fold integral of $P_k$ from 0.

# %%
P = [np.sqrt(2 * k + 1) * Legendre.basis(k, domain=[0, 1]) for k in range(8)]
t, x = np.linspace(0, 1, 400), 0.618

figure, axes = plt.subplots(1, 3, figsize=(8, 2.2), layout="constrained")
for order, panel in enumerate(axes, start=1):
    power = (t <= x) * (x - t) ** (order - 1) / factorial(order - 1)
    template = power - sum(P[k](t) * P[k].integ(order, lbnd=0)(x) for k in range(order))
    assert_allclose(family.template(order, t, x), template, atol=1e-12)
    panel.plot(t, template)
    panel.set(title=f"order {order}", xlabel="t")
plt.show()

# %% [markdown]
# ## The statistic
#
# Summing the template over a sample gives the process $B_N$, and the statistic is its weighted
# squared norm:
#
# $$
# A_N^{[m]} = \int_0^1 \frac{B_N(x)^2}{(x(1-x))^m} dx.
# $$
#
# The weight is infinite at both ends, but $B_N$ has a zero of order $m$ there.

# %%
u = np.random.default_rng(1).random(20)
by_definition, _ = integrate.quad(
    lambda x: family.process(m, u, x) ** 2 / (x * (1 - x)) ** m, 0, 1, points=u
)
statistic = gengof.statistic(u, "ad", m)
assert_allclose(statistic, by_definition, rtol=1e-8)
print(f"by quadrature {by_definition:.8f}, by the library {statistic:.8f}")

# %% [markdown]
# ## The eigenvalues
#
# The template's own Legendre series starts at degree $m$, with the coefficients $P_k^{(-m)}(x)$.
# The key step is that these are orthogonal under that same weight. Their squared norms are
# therefore the eigenvalues, $(k-m)!/(k+m)!$, and this is why the weight has the power $m$.

# %%
nodes, weights = np.polynomial.legendre.leggauss(20)
nodes, weights = (nodes + 1) / 2, weights / 2
coefficients = np.array([p.integ(m, lbnd=0)(nodes) for p in P[m:]])
gram = (coefficients * weights * family.weight(m, nodes)) @ coefficients.T
assert_allclose(gram, np.diag(family.eigenvalues(m, len(gram))), atol=1e-12)
print("1 / eigenvalues:", np.round(1 / np.diag(gram), 3))

# %% [markdown]
# ## Components
#
# So the statistic of any sample is a weighted sum of squared components, each of them a Legendre
# polynomial summed over the sample. The first few make up most of it.

# %%
components = family.basis(m, 200, u).sum(axis=1) / np.sqrt(u.size)
partial_sums = np.cumsum(family.eigenvalues(m, 200) * components**2)
assert_allclose(partial_sums[-1], statistic, rtol=1e-4)
for terms in (1, 3, 10, 200):
    print(f"{terms:3} terms: {partial_sums[terms - 1]:.6f}")

# %% [markdown]
# ## The asymptotic distribution
#
# Under the null the components tend to independent standard normals, so the limit's moment
# generating function is the product of $(1 - 2 s \lambda_k)^{-1/2}$. Hwang and Kuriki reduce it to
# $m$ cosines, which `family.mgf` evaluates. The distribution is already close for 100 observations.

# %%
s = 5.0
product = np.prod(1 - 2 * s * family.eigenvalues(m, 10_000)) ** -0.5
assert_allclose(family.mgf(m, s), product, rtol=1e-9)

limit = gengof.null_distribution("ad", m)
simulated = gengof.statistic(np.random.default_rng(2).random((100, 10_000)), "ad", m)
grid = np.linspace(0.001, limit.isf(0.01), 200)
figure, panel = plt.subplots(figsize=(6, 2.6), layout="constrained")
panel.ecdf(simulated, complementary=True, label="simulated, N = 100")
panel.plot(grid, limit.sf(grid), "k--", label="asymptotic distribution")
panel.set(xlim=(0, grid[-1]), xlabel="statistic", ylabel="upper tail")
panel.legend()
plt.show()

# %% [markdown]
# ## What each order sees
#
# Order $m$ is led by the polynomial of degree $m$: location, then spread, then skewness. These data
# have the null's mean and too wide a spread.

# %%
wide = stats.norm(0, 1.35).ppf((np.arange(60) + 0.5) / 60)
for order in (1, 2):
    print(gengof.one_sample(wide, stats.norm(0, 1), order=order), end="\n\n")
