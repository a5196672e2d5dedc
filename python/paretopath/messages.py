"""The library's messages in Python's words, and the warnings."""

import inspect
import keyword
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ._native import InputError
from .naming import Naming

_QUOTED_OR_FLAG = re.compile(r"(?<!\w)'[^']*'|(?<![\w-])(?:--([a-z]+(?:-[a-z]+)*)|-(k)\b)")
_LINK = re.compile(r"^[^:]*, link (\d+): column")


class PartialAnswerWarning(UserWarning):
    """A limit struck, or a heuristic gave up, so that the answer is not the whole one."""


class InputNote(UserWarning):
    """How the input was taken, such as a guessed encoding or a rounded column."""


def keyword_for(option: str) -> str:
    return option.replace("-", "_") + "_" * keyword.iskeyword(option)


def reworded(message: str) -> str:
    """With keywords in place of flags."""
    plain = _QUOTED_OR_FLAG.sub(lambda found: keyword_for(found[1] or found[2] or "") or found[0], message)
    return re.sub(r"^the arrays(?=[:,])|the arrays(?= offers| has)", "the graph", plain)


@contextmanager
def reworded_errors(naming: Naming | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reword_error(error, naming)
        raise


def reword_error(error: InputError, naming: Naming | None) -> None:
    message = str(error)
    if naming is not None and (link := _LINK.match(message)):
        message = f"{naming.describe_link(int(link[1]))}: attribute{message[link.end() :]}"
    error.args = (reworded(message),)


def warn(message: str, category: type[Warning]) -> None:
    """At the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def pass_on(notes: Iterable[str]) -> None:
    for note in notes:
        warn(reworded(note), InputNote)
