"""Reading text as people save it, and writing files that appear whole or not at all."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import InputError


def read_text(path: Path) -> str:
    content = Path("/dev/stdin" if str(path) == "-" else path).read_bytes()
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = content.decode("utf-16")
        elif b"\0" in content[:2]:
            text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        else:
            text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        print(printable(f"note: {path}: not UTF-8, so read as Windows-1252"), file=sys.stderr)
        text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary name, and renames that file to `path` if all went well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and not path.is_file():
        yield path
        return
    temporary = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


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


def printable(text: str) -> str:
    """Control characters written as escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
