"""Null distributions of the statistics: asymptotic, corrected for n, and after a fit."""

from gengof.laws.series import smirnov_slepian_sf, watson_series_sf

__all__ = ["smirnov_slepian_sf", "watson_series_sf"]
