"""Null laws: weighted chi-square sums, and the limit, finite-n and fitted-parameter laws."""

from gengof.laws.series import smirnov_slepian_sf, watson_series_sf

__all__ = ["smirnov_slepian_sf", "watson_series_sf"]
