"""Figures, tables and one HTML page from the results of paretopath-sweep."""

__version__ = "1.1.0"


class InputError(Exception):
    """Bad usage or input. The message names the file and the cause."""
