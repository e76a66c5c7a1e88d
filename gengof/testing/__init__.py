"""Conformance checks for the author of a family."""

from gengof.testing.conformance import check_family, examine_family
from gengof.testing.report import Report, Row

__all__ = ["Report", "Row", "check_family", "examine_family"]
