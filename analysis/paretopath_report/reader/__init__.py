"""Reads the result files of paretopath-sweep, with h5py and NumPy alone.

The Python package has this folder too, as the link paretopath/_reader. So nothing in it imports from outside it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class InputError(Exception):
    """Bad usage or input. The message names the file and the cause."""


@contextmanager
def expecting(path: Path, kind: str) -> Iterator[None]:
    """Turns what goes wrong with a file of an unexpected shape into an InputError."""
    try:
        yield
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError, RuntimeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) and " " not in str(error) else str(error)
        raise InputError(f"{path}: it is not {kind}: {cause}") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
