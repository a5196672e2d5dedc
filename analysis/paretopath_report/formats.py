"""Numbers as people read them. A column's name says what it holds."""

import math
from collections.abc import Callable, Mapping


def number(value: float) -> str:
    """Ratios just above 1 keep their digits."""
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.{5 if 1 < value < 1.01 else 3}g}"


def duration(seconds: float) -> str:
    if seconds == 0:
        return "0"
    unit, size = next(
        ((u, s) for u, s in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)) if seconds >= 0.9995 * s), ("ns", 1e-9)
    )
    value = seconds / size
    return f"{value:,.0f} {unit}" if value >= 999.5 else f"{value:.3g} {unit}"


def percent(part: float) -> str:
    """Only all of it reads as 100%."""
    digits = 3 if not 0.9995 <= part < 1 else -math.floor(math.log10(1 - part) + 1e-9)
    return f"{100 * part:.{digits}g}%" if abs(part) < 9.9 else f"{100 * part:,.0f}%"


def prefixed(value: float) -> str:
    prefix, size = next(((p, s) for p, s in (("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3)) if value >= s), ("", 1.0))
    return f"{number(value / size)}{prefix}"


def size(count: float) -> str:
    prefix, unit = next(((p, u) for p, u in (("G", 1e9), ("M", 1e6), ("k", 1e3)) if count >= u), ("", 1.0))
    return f"{number(count / unit)} {prefix}B" if count else "0"


def format_for(column: str, row: Mapping[str, object] | None = None) -> Callable[[float], str]:
    """In a row that names a `measure`, that says what its mean and its interval hold."""
    if row and "measure" in row and column in ("mean", "low", "high"):
        column = str(row["measure"])
    if "bytes" in column.split("_"):
        return size
    if column.endswith("per_second"):
        return prefixed
    if "seconds" in column.split("_"):
        return duration
    return percent if column.endswith(("share", "efficiency", "recall", "saved", "fraction")) else number
