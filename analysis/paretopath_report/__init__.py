"""Figures, tables and one HTML page from the results of paretopath-sweep."""

__version__ = "1.1.0"
