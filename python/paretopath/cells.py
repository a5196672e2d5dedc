"""Python's values as the library takes them: arrays of numbers where possible, and otherwise text as in a file."""

import datetime
import json
import re
from collections.abc import Sequence, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._native import InputError

Column: TypeAlias = NDArray[Any] | list[str]

_PLAIN_NAME = re.compile(r"(?!(?i:na|nan|none|null)$)\w[\w.:-]*")  # which needs no quotes in a list
_LARGEST_EXACT_FLOAT = 2**53


def cell_text(value: object) -> str:
    """Empty if it is missing. str() gives a float's shortest decimal."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if value is None or (isinstance(value, float | np.floating) and value != value):
        return ""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, list | tuple | Set | np.ndarray):
        names = [cell_text(item) for item in value]
        if isinstance(value, Set):
            names.sort()
        return ";".join(names) if all(map(_PLAIN_NAME.fullmatch, names)) else json.dumps(names, ensure_ascii=False)
    return str(value)


def encodable(texts: list[str]) -> list[str]:
    """With escapes for the lone surrogates that stand for undecodable bytes."""
    return [text if text.isascii() else text.encode(errors="backslashreplace").decode() for text in texts]


def _column_of_objects(values: Sequence[Any]) -> Column:
    kinds = set(map(type, values))
    if kinds <= {int, np.int64, float, np.float64, type(None)}:
        whole = [int(v) for v in values if isinstance(v, (int, np.int64))] if kinds & {int, np.int64} else []
        if max(map(abs, whole), default=0) <= _LARGEST_EXACT_FLOAT:
            return np.array(values, dtype=np.int64 if len(whole) == len(values) else np.float64)
    return encodable([cell_text(value) for value in values])


def column_of(name: str, values: Any) -> Column:
    """From a list, an array, a masked array or a pandas Series."""
    if isinstance(values, list | tuple):
        return _column_of_objects(values)
    if hasattr(values, "isna") and not (isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf"):
        gaps = np.asarray(values.isna())
        if values.dtype.kind not in "iuf":
            return _column_of_objects([None if gap else value for value, gap in zip(values, gaps, strict=True)])
        values = np.ma.array(values.to_numpy(getattr(values.dtype, "numpy_dtype", None), na_value=0), mask=gaps)
    if np.ma.is_masked(values):
        if values.dtype.kind in "iu" and values.filled(0).max() <= _LARGEST_EXACT_FLOAT:
            values = values.astype(np.float64)
        return column_of(name, values.filled(np.nan) if values.dtype.kind == "f" else values.tolist())
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {array.ndim}")
    if array.dtype.kind in "biu":
        return np.require(array, np.uint64 if array.dtype.kind == "u" else np.int64, ["C", "A"])
    if array.dtype.kind == "f" and array.dtype.itemsize in (4, 8):
        return np.require(array, array.dtype.newbyteorder("="), ["C", "A"])
    if array.dtype.kind == "M":
        return _column_of_objects(array.astype("datetime64[ms]").tolist())
    return _column_of_objects(list(array))
