# %% [markdown]
# # The Cramér–von Mises class
#
# This notebook follows section 4 of Hwang and Kuriki (arXiv:2404.06040). It goes from the
# integrated empirical process to its spectrum and asymptotic distribution, and ends on why it needs
# truncating.

# %%
import matplotlib.pyplot as plt
import numpy as np
from numpy.testing import assert_allclose
from scipy import stats
from scipy.integrate import cumulative_trapezoid

import gengof

cvm = gengof.get_family("cvm")
sample = np.sort(np.random.default_rng(4).random(30))

# %% [markdown]
# ## Integrating the empirical process
#
# Order 1 is $\sqrt{N} (F_N(x) - x)$. Each further order integrates the last from 0, and an even
# order then subtracts its mean. That makes the next integral vanish at both ends, so the statistic
# treats left and right alike.

# %%
x = np.linspace(0, 1, 20_001)
process = np.sqrt(sample.size) * (sample.searchsorted(x, side="right") / sample.size - x)

figure, axes = plt.subplots(1, 3, figsize=(8, 2.2), layout="constrained")
for order, axis in zip((1, 2, 3), axes, strict=True):
    assert_allclose(cvm.process(order, sample, x), process, atol=1e-4)
    assert_allclose(gengof.statistic(sample, cvm, order), np.trapezoid(process**2, x), rtol=1e-2)
    axis.plot(x, process)
    axis.set(title=f"order {order}", xlabel="x")
    process = cumulative_trapezoid(process, x, initial=0)
    if order % 2:
        process -= np.trapezoid(process, x)
plt.show()

# %% [markdown]
# At order 1 this is the classical statistic, which SciPy also has.

# %%
classical = stats.cramervonmises(sample, "uniform").statistic
assert_allclose(gengof.statistic(sample, "cvm"), classical)
print(f"W² = {classical:.8f}")

# %% [markdown]
# ## The spectrum
#
# Integration turns $\sin(\pi k x)$ into a cosine and back, and divides by $\pi k$ each time. So the
# covariance kernel of order $m$ has the eigenvalues $(\pi k)^{-2m}$. The kernel on a grid is a
# matrix, whose eigenvalues must come close to these.

# %%
midpoints = (np.arange(200) + 0.5) / 200
kernel = cvm.covariance(2, midpoints[:, None], midpoints)
numerical = np.linalg.eigvalsh(kernel / midpoints.size)[::-1][:5]
assert_allclose(numerical, cvm.eigenvalues(2, 5), rtol=1e-5)
print("k, from each eigenvalue:", (numerical**-0.25 / np.pi).round(4))

# %% [markdown]
# ## The asymptotic distribution
#
# Euler's product for the sine sums the generating function. At order 2, with $r = (2s)^{1/4}$,
#
# $$
# E e^{s \omega^{[2]}} = \frac{r}{\sqrt{\sin(r) \sinh(r)}}.
# $$
#
# The Smirnov–Slepian formula integrates it between its singularities to give the tail. The library
# takes another route, along a contour, and the two agree.

# %%
s = np.array([1.0, 10.0, 40.0])
r = (2 * s) ** 0.25
limit = gengof.null_distribution("cvm", 2)
assert_allclose(limit.mgf(s), r / np.sqrt(np.sin(r) * np.sinh(r)), rtol=1e-9)

for level in (0.05, 1e-3, 1e-9):
    point = limit.isf(level)
    tail = float(gengof.laws.smirnov_slepian_sf(cvm, 2, point))
    assert_allclose(tail, level, rtol=1e-8)
    print(f"beyond {point:.5f} lies {tail:.6g}")

# %% [markdown]
# ## Why truncate
#
# The first component, the sum of $\cos(\pi u_i)$, measures location. Raising the order only adds to
# its weight, so the plain statistic becomes blind to spread. Dropping the first $m - 1$ components
# puts the $m$th in the lead. Here is the power against a normal distribution that is too wide.

# %%
wide, null = stats.norm(0, 1.25), stats.norm(0, 1)
for name, order in (("cvm", 1), ("cvm", 2), ("cvm-truncated", 2)):
    found = gengof.power(wide, 100, null=null, family=name, order=order, n_resamples=2000, rng=5)
    print(f"{name:>13}, order {order}: {found.power:.2f} ± {found.standard_error:.2f}")
