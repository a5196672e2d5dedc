"""Reading text as people save it, and writing files that appear whole or not at all."""

import codecs
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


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


class FileNames:
    """Names in one folder, of plain letters and digits."""

    LONGEST = 120

    def __init__(self) -> None:
        self._uses = Counter[str]()

    def take(self, text: str) -> str:
        """A name that is taken again ends in --2, and so on."""
        name = re.sub(r"[^a-z0-9]+", "-", text.lower())[: self.LONGEST].strip("-")
        self._uses[name] += 1
        return name + f"--{self._uses[name]}" * (self._uses[name] > 1)


def printable(text: str) -> str:
    """Control characters written as escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
