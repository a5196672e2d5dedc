"""The library's messages in Python's words, and the warnings."""

import inspect
import keyword
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ._native import InputError, respell_options
from .naming import Naming


class PartialAnswerWarning(UserWarning):
    """A limit struck, or a heuristic gave up, so that the answer is not the whole one."""


class InputNote(UserWarning):
    """How the input was taken, such as a guessed encoding or a rounded column."""


def keyword_for(option: str) -> str:
    return option.replace("-", "_") + "_" * keyword.iskeyword(option)


def reworded(message: str) -> str:
    """With keywords in place of the command line's options, and "the graph" for what the library calls its arrays."""
    for following in (":", ",", " offers", " has"):
        message = message.replace(f"the arrays{following}", f"the graph{following}")
    return respell_options(message, keyword_for)


@contextmanager
def reworded_errors(naming: Naming | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reword_error(error, naming)
        raise


def reword_error(error: InputError, naming: Naming | None) -> None:
    if naming is None or error.link is None:
        error.args = (reworded(str(error)),)
    else:
        link, column, cause = error.link
        error.args = (f"{naming.describe_link(link)}: attribute {column!r}: {reworded(cause)}",)


def warn(message: str, category: type[Warning]) -> None:
    """At the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def pass_on(notes: Iterable[str]) -> None:
    for note in notes:
        warn(reworded(note), InputNote)
