"""Tests, their results, and planning, written once against the family interface."""
