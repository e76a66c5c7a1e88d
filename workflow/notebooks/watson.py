# %% [markdown]
# # The Watson class
#
# This notebook follows section 3 of Hwang and Kuriki (arXiv:2404.06040), on data that lie on a
# circle of length 1. It builds the statistic in three ways, and then finds harmonics with it.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose

import gengof

watson, m = gengof.get_family("watson"), 2

# %% [markdown]
# ## Integrate, then centre
#
# Each order integrates the process of the order before, and subtracts its mean, so that the result
# is periodic again. Starting from the constant 1, those two steps generate the Bernoulli
# polynomials $b_m$ (divided by $m!$). Wrapped round the circle, they are the templates:
#
# $$
# \tau_m(t; x) = (-1)^{m-1} b_m((t - x) \bmod 1).
# $$

# %%
b = [Polynomial([1])]
while len(b) <= 2 * m:
    integral = b[-1].integ()
    b.append(integral - integral.integ()(1))

angles, cut = np.linspace(0, 1, 400), 0.618
wrapped = (-1) ** (m - 1) * b[m]((angles - cut) % 1)
assert_allclose(watson.template(m, angles, cut), wrapped, atol=1e-12)
print(f"coefficients of b_{m}:", b[m].coef.round(6))

# %% [markdown]
# ## A sum over pairs
#
# The product of two templates integrates to another Bernoulli polynomial. The statistic thus
# depends only on the distances between points, and no rotation can change it:
#
# $$
# U_N^{[m]} = \frac{(-1)^{m-1}}{N} \sum_{i,j} b_{2m}(|u_i - u_j|).
# $$

# %%
points = np.random.default_rng(3).random(25)
over_pairs = (-1) ** (m - 1) * b[2 * m](np.abs(points[:, None] - points)).sum() / points.size
for turn in (0, 0.3, 0.77):
    rotated = gengof.statistic((points + turn) % 1, "watson", m)
    assert_allclose(rotated, over_pairs, rtol=1e-9)
    print(f"turned by {turn:4}: {rotated:.8e}")

# %% [markdown]
# ## A sum over harmonics
#
# In the Fourier series of the template, harmonic $j$ has the weight $(2 \pi j)^{-m}$. Its sine and
# cosine share one eigenvalue. Whatever the order, the first harmonic counts most; the truncated
# family drops those below $m$, so that harmonic $m$ takes the lead.

# %%
j = np.arange(1, 2001)
energy = 2 * np.abs(np.exp(2j * np.pi * j[:, None] * points).sum(axis=1)) ** 2 / points.size
terms = energy / (2 * np.pi * j) ** (2 * m)
assert_allclose(gengof.statistic(points, "watson", m), terms.sum(), rtol=1e-7)
assert_allclose(gengof.statistic(points, "watson-truncated", m), terms[m - 1 :].sum(), rtol=1e-7)
print("shares of the first four harmonics:", (terms[:4] / terms.sum()).round(4))

# %% [markdown]
# ## The asymptotic distribution
#
# Eigenvalues in pairs make the limit a sum of exponential variables. Its generating function has
# simple poles, and their residues give the tail as a series. At order 2,
#
# $$
# P(U^{[2]} > x) = 4 \sum_{j \geq 1} \frac{(-1)^{j-1} \pi j}{\sinh(\pi j)} e^{-8 (\pi j)^4 x}.
# $$
#
# The library does not use the series: it inverts the generating function from the eigenvalues.

# %%
values, k = np.linspace(0.0002, 0.03, 16), np.pi * np.arange(1, 21)[:, None]
series = 4 * (-np.cos(k) * k / np.sinh(k) * np.exp(-8 * k**4 * values)).sum(axis=0)
tail = gengof.null_distribution("watson", 2).sf(values)
assert_allclose(tail, series, rtol=1e-8)

figure, axis = plt.subplots(figsize=(6, 2.6), layout="constrained")
axis.semilogy(values, tail, label="library")
axis.semilogy(values, series, "ko", fillstyle="none", label="series")
axis.set(xlabel="statistic", ylabel="upper tail")
axis.legend()
plt.show()

# %% [markdown]
# ## Turtles
#
# Most of these turtles head one way, and a few the opposite way (see `data/SOURCES.md`). Both the
# first and the second harmonic should stand out, and the third should not.

# %%
project = next(p for p in (Path.cwd(), *Path.cwd().parents) if (p / "data/turtles.csv").exists())
headings = np.loadtxt(project / "data/turtles.csv", skiprows=1)
results = [gengof.one_sample(headings, period=360, order=order) for order in (1, 2, 3)]
for result in results:
    print(f"order {result.order}: p = {result.pvalue:.2g}")
results[1].plot("heading, degrees")
plt.show()
