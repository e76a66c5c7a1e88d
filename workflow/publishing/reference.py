"""The reference's pages: every public function and result, in groups by what they are for."""

import importlib
import inspect
from typing import Any, NamedTuple

import gengof
import gengof.laws
import gengof.testing

_GROUPS = {
    "Tests": "one_sample two_sample k_sample residual_test compare_fits",
    "Results": "TestResult Finding Distance Component Comparison Fit DataWarning",
    "Planning": "power sample_size PowerResult",
    "Statistics and their distributions": "statistic null_distribution StatisticDistribution "
    "combine_orders laws.smirnov_slepian_sf laws.watson_series_sf",
    "Families of statistics": "Family families get_family plugins Plugin testing.check_family "
    "testing.examine_family testing.Report testing.Row",
}
# Users get these as results, and never import them. So they have no public name.
_HOMES_OF_RESULTS = {
    "Finding": "reports.findings.finding",
    "Distance": "reports.distance",
    "Component": "reports.components",
    "Comparison": "reports.comparison",
    "Fit": "reports.comparison",
    "StatisticDistribution": "laws.distribution",
    "Plugin": "families.registry",
}


class Entry(NamedTuple):
    name: str  # as after "gengof."
    module: str
    value: Any

    @property
    def page(self) -> str:
        # Some file systems would take `Power` and `power` for one page.
        return f"reference/gengof.{self.name}{'-class' if inspect.isclass(self.value) else ''}"

    @property
    def directive(self) -> str:
        """For Sphinx."""
        own = self.name.rpartition(".")[2]
        if not inspect.isclass(self.value):
            return f".. currentmodule:: {self.module}\n\n.. autofunction:: {own}"
        # Users get results, and do not make them, so a class's signature would be noise.
        return f".. currentmodule:: {self.module}\n\n.. autoclass:: {own}()\n   :members:"


def _entry(name: str) -> Entry:
    package, _, own = name.rpartition(".")
    module = f"gengof.{_HOMES_OF_RESULTS.get(name, package)}".rstrip(".")
    value = getattr(importlib.import_module(module), own)
    return Entry(name, f"gengof.{package}".rstrip("."), value)


def public_objects() -> dict[str, list[Entry]]:
    """A public name that has no group yet stands in one of its own."""
    groups = {title: names.split() for title, names in _GROUPS.items()}
    public = [
        f"{module.__name__}.{name}".removeprefix("gengof.")
        for module in (gengof, gengof.laws, gengof.testing)
        for name in module.__all__
    ]
    if others := [name for name in public if not any(name in own for own in groups.values())]:
        groups["Other names"] = others
    return {title: list(map(_entry, names)) for title, names in groups.items()}
