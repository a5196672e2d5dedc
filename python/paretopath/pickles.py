"""Pickles are a stored format. They name the modules and fields of Graph, Answer, Path and Pair, so those stay."""

from ._native import InputError

PICKLE_VERSION = 1


def require_readable(version: int) -> None:
    if version > PICKLE_VERSION:
        raise InputError(f"the pickle has version {version}, and this release reads up to {PICKLE_VERSION}")
