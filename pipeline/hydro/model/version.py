"""Versions of the program and of its file formats."""

__version__ = "0.1.0"

FORMAT = 1
