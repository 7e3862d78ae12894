"""Frozen values, units, findings and words."""
