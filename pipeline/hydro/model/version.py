"""Versions of the program and of its file formats."""

__version__ = "0.3.0"

FORMAT = 1
