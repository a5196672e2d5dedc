"""A sweep's results as a DataFrame, read by the report's code."""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ._native import InputError
from .messages import PartialAnswerWarning, warn

if TYPE_CHECKING:
    import pandas as pd

File = str | PathLike[str]


def read_results(file: File | Iterable[File], *more: File) -> pd.DataFrame:
    """Outputs of paretopath-sweep, with a row for each query and algorithm. It needs pandas and h5py.

    Each axis of a study is a column, and so are the run's `file`, `ranks`, `threads` and `commit`. An unfinished sweep
    gives the rows that it has, and a PartialAnswerWarning.

    >>> read_results("tests/data/sweep-v1/results.h5")[["cell", "algorithm", "query", "status", "front_size"]].head(2)
      cell algorithm  query    status  front_size
    0    c      auto      0  complete           3
    1    c      auto      1   no_path           0
    """
    import pandas as pd

    from . import _reader
    from ._reader import queries, results, snapshots

    paths = [Path(name) for name in (*([file] if isinstance(file, str | PathLike) else file), *more)]
    tables, columns = [], list(queries.FIRST_COLUMNS)
    for path in paths:
        try:
            unfinished = snapshots.unfinished_output(path)
            result = snapshots.read_snapshot(unfinished) if unfinished else results.read_result(path)
            with result.file, _reader.expecting(path, "a whole result"):
                blocks = (block for variant in result.variants() for block in queries.query_rows(result, variant))
                tables += [pd.DataFrame({name: queries.decoded(block[name]) for name in block}) for block in blocks]
                columns += queries.column_names([result])
        except _reader.InputError as error:
            raise InputError(str(error)) from None
        if result.queries_planned:
            warn(f"{path}: its sweep has not finished, so these are only the rows so far", PartialAnswerWarning)
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=list(queries.FIRST_COLUMNS))
    return table[[name for name in dict.fromkeys(columns) if name in table]]
