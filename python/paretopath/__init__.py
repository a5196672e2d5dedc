"""Exact multi-criteria path finding in networks.

>>> import paretopath
>>> graph = paretopath.Graph.from_arrays(["A", "B", "A"], ["B", "C", "C"], delay=[1, 2, 9], cost=[5, 5, 1])
>>> graph.pareto("A", "C", criteria=["delay", "cost"])
complete: 2 paths
delay  cost  nodes
3      10    A > B > C
9      1     A > C
"""

from ._native import CheckFailed, InputError
from ._native import version as __version__
from .answers import Answer
from .graph import Graph, plan_on_market
from .messages import InputNote, PartialAnswerWarning
from .paths import Pair, Path
from .results import read_results
from .searching import Query
from .set_counts import SetCounts

__all__ = [
    "Answer",
    "CheckFailed",
    "Graph",
    "InputError",
    "InputNote",
    "Pair",
    "PartialAnswerWarning",
    "Path",
    "Query",
    "SetCounts",
    "__version__",
    "plan_on_market",
    "read_results",
]

InputError.__module__ = CheckFailed.__module__ = __name__
InputError.__doc__ = """Bad usage or input.

Attributes:
    option: the first option that the message names, as the command line spells it without dashes, or None
    link: for a bad value in a graph that is not from a text file, (link's index, column, cause); otherwise None
"""
CheckFailed.__doc__ = "The verifier rejected an answer."
