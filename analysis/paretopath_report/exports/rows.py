"""queries.csv, with a row for each query and algorithm.

Python's csv module takes a microsecond for each value, which is minutes for a large sweep. So a block of rows is
written a column at a time. A column's text is a list of arrays, each with four bytes of every row, and padded with zero
bytes. Side by side and without that padding, the arrays are the file. An array of one element stands for all rows.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np

from ..files import replacing
from ..reader.queries import Coded, Column, Lists, column_names, decoded, query_rows
from ..reader.results import Result, Values
from .tables import spreadsheet_text

Words = list[Values]

GROUP = 10_000  # four decimal digits
MOST_DECIMALS = 16
POWERS_OF_TEN = 10 ** np.arange(MOST_DECIMALS + 1)
PLAIN_BYTES = bytes(range(ord("0"), ord("9") + 1)) + bytes(range(ord("A"), ord("z") + 1)) + b"./:#\0"


def _words(texts: Values | Sequence[bytes]) -> Words:
    texts = np.asarray(texts, dtype=bytes)
    return list(texts.astype(f"S{-(-texts.itemsize // 4) * 4}").view(np.uint32).reshape(len(texts), -1).T)


@cache
def _digit_tables() -> dict[str, Values]:
    """Each has the four digits of a group, and from GROUP on their form where only zeros lie to that side."""
    full = [b"%04d" % group for group in range(GROUP)]
    return {
        "leading": _words(full + [digits.lstrip(b"0") for digits in full])[0],
        "units": _words(full + [b"%d" % group for group in range(GROUP)])[0],
        "trailing": _words(full + [digits.rstrip(b"0") for digits in full])[0],
        "hexadecimal": _words([b"%04x" % group for group in range(1 << 16)])[0],
    }


def _sign(shown: Values, text: bytes) -> Words:
    return [shown * _words([text])[0]] if shown.any() else []


def _whole_numbers(values: Values) -> Words:
    words: Words = []
    while not words or values.any():
        higher = values // GROUP
        table = _digit_tables()["leading" if words else "units"]
        words.append(table[(values - higher * GROUP).astype(np.intp) + GROUP * (higher == 0)])
        values = higher
    return words[::-1]


def _decimals(fractions: Values) -> Words:
    """Of so many units of 10^-MOST_DECIMALS."""
    words = _sign(fractions != 0, b".")
    for unit in POWERS_OF_TEN[MOST_DECIMALS - 4 :: -4]:
        if fractions.any():
            group = fractions // unit
            fractions = fractions - group * unit
            words.append(_digit_tables()["trailing"][group + GROUP * (fractions == 0)])
    return words


def _floats(values: Values) -> Words:
    """With the significant digits of their type, 15 for a double and 7 for a single. NaN is an empty field."""
    known = ~np.isnan(values)
    sizes = np.abs(np.where(known, values, 0), dtype=np.float64)
    exponents = np.floor(np.log10(np.where(sizes == 0, 1, sizes)) - 4e-15)  # just below 10^n, log10 rounds up to n
    if exponents.min() < -10 or exponents.max() > 14:
        return _texts("" if value != value else repr(value) for value in values.tolist())
    digits = 15 if values.dtype == np.float64 else 7
    decimals = np.clip(digits - 1 - exponents, 0, MOST_DECIMALS).astype(np.intp)
    scaled = np.rint(sizes * POWERS_OF_TEN[decimals]).astype(np.int64)
    whole, fractions = np.divmod(scaled, POWERS_OF_TEN[decimals])
    words = _sign(values < 0, b"-") + _whole_numbers(whole) + _decimals(fractions * POWERS_OF_TEN[::-1][decimals])
    return words if known.all() else [word * known for word in words]


def _field(text: str) -> str:
    text = spreadsheet_text(text)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def _texts(fields: Iterable[str]) -> Words:
    return _words([field.encode() for field in fields])


def _is_plain(names: Values) -> bool:
    """Whether they can go into a spreadsheet as they are."""
    return names.dtype.kind == "S" and not names.tobytes().translate(None, PLAIN_BYTES)


def _lists(lists: Lists) -> Words:
    if not _is_plain(lists.names) or lists.counts.min() != lists.counts.max():
        return _texts(_field(";".join(names)) for names in np.asarray(decoded(lists)))
    by_place = lists.names.reshape(len(lists.counts), -1).T
    return [word for names in by_place for word in (*_texts([";"]), *_words(names))][1:]


def _text_of(name: str, column: Column) -> Words:
    if isinstance(column, Coded):
        return [word[column.codes] for word in _texts(map(_field, column.names))]
    if isinstance(column, Lists):
        return _lists(column)
    if not isinstance(column, np.ndarray):
        return _texts([_field(column) if isinstance(column, str) else repr(column)])
    if name == "digest":  # as a decimal number, a spreadsheet would round it
        quarters = column.astype(">u8").view(">u2").reshape(-1, 4).T
        return [*_texts(["0x"]), *_digit_tables()["hexadecimal"][quarters]]
    if column.dtype.kind in "SO":
        return _words(column) if _is_plain(column) else _texts(map(_field, np.asarray(decoded(column))))
    if (column == column[0]).all():
        column = column[:1]
    if column.dtype.kind == "f":
        return _floats(column)
    return _sign(column < 0, b"-") + _whole_numbers(np.abs(column).astype(np.uint64))


def _lines(names: list[str], block: dict[str, Column]) -> bytes:
    comma = _texts([","])
    parts = [word for name in names for word in (*comma, *_text_of(name, block.get(name, "")))][1:] + _texts(["\r\n"])
    words: Words = []
    for is_constant, group in groupby(parts, lambda word: len(word) == 1):
        run = list(group)
        words += _words([np.concatenate(run).tobytes().replace(b"\0", b"")]) if is_constant else run
    table = np.empty((len(words), len(np.asarray(block["query"]))), dtype=np.uint32)
    for row, word in zip(table, words, strict=True):
        row[:] = word
    return table.T.tobytes().translate(None, b"\0")


def write_rows(path: Path, results: list[Result]) -> None:
    names = column_names(results)
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write((",".join(map(_field, names)) + "\r\n").encode())
        for result in results:
            for variant in result.variants():
                for block in query_rows(result, variant):
                    file.write(_lines(names, block))
