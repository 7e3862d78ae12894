"""Demands, sizing, scenarios, criteria, pumping and profiles."""
