"""What tells one algorithm's rows of a cell from all others: the values of its axes, under the names of its cell."""

import re
from collections import Counter

from .results import Variant

Parameter = int | float | str

# The columns that every row has beside its measurements. An axis that would take such a name keeps its whole key.
TAKEN = {"file", "case", "cell", "algorithm", "source", "targets", "strategy", "ranks", "threads", "commit", "scale"}


def as_number(text: str) -> Parameter:
    """The number that the text is, or else the text."""
    if re.fullmatch(r"[-+]?\d{1,18}", text):
        return int(text)
    return float(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", text, re.IGNORECASE) else text


def is_seed(key: str) -> bool:
    return key.endswith("seed")


def _short_name(key: str) -> str:
    """As in a cell's name, which drops the key's table but where that is ambiguous."""
    return key if is_seed(key) or key.startswith("link-") else key.split(".", 1)[-1]


def parameter_names(variant: Variant) -> dict[str, str]:
    """The name of each of the cell's axes and of the algorithm's own settings, by its key in the study."""
    keys = variant.cell.axes | variant.settings
    uses = Counter(map(_short_name, keys))

    def name(key: str) -> str:
        short = _short_name(key)
        if short in TAKEN or short in variant.rows:
            return key if key != short else f"{key}_setting"
        return short if uses[short] == 1 else key

    return {key: name(key) for key in keys}


def parameters(variant: Variant) -> dict[str, Parameter]:
    texts = variant.cell.axes | variant.settings
    return {name: as_number(texts[key]) for key, name in parameter_names(variant).items()}


def graph_seeds(variant: Variant) -> tuple[str, ...]:
    """Which of a case's random graphs this is. The seeds of queries draw no new graph."""
    axes = variant.cell.axes.items()
    return tuple(text for key, text in axes if is_seed(key) and not key.startswith(("queries.", "requests.")))
