"""Running searches. Preparing one takes time in proportion to the graph, so the last few are kept."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple, Self, TypeAlias

from . import _native
from ._native import InputError
from .answers import Answer
from .cells import cell_text
from .messages import PartialAnswerWarning, pass_on, reword_error, reworded_errors, warn
from .naming import Naming
from .options import FILE, NODE_VALUES, Settings, options_of, settings_for
from .paths import Path, path_of

# Names of node attributes, and values as the library takes them.
NodeValues: TypeAlias = tuple[str | tuple[int, str, str], ...]
Key: TypeAlias = tuple[str, Settings, NodeValues]

MOST_KEPT = 8
UNFINISHED = ("partial", "unknown")


class Query(NamedTuple):
    """One query of a batch, with limits that hold for it alone. `source` and `target` may be lists of nodes."""

    source: Any
    target: Any = None
    max: Mapping[str, Any] | None = None
    min: Mapping[str, Any] | None = None


def _values_of(column: str, by_node: Iterable[tuple[Any, object]], naming: Naming) -> list[tuple[int, str, str]]:
    values = []
    for node, value in by_node:
        text = cell_text(value)
        try:
            valid = 0 <= float(text) < float("inf")
        except ValueError:
            valid = False
        if not valid:
            raise InputError(f"node {node!r}: attribute {column!r}: {value!r} is not a finite number from 0")
        values.append((naming.index(node), column, text))
    return values


def _node_values(given: Any, naming: Naming) -> NodeValues:
    if given is None:
        return ()
    if not hasattr(given, "items"):
        return (given,) if isinstance(given, str) else tuple(map(str, given))
    if not all(hasattr(by_node, "items") for _, by_node in given.items()):
        raise TypeError(f"{NODE_VALUES} takes names of node attributes, or {{criterion: {{node: value}}}}")
    return tuple(v for column, by_node in given.items() for v in _values_of(str(column), by_node.items(), naming))


def _with_attributes_read(given: NodeValues, naming: Naming) -> list[tuple[int, str, str]]:
    values = []
    for entry in given:
        if not isinstance(entry, str):
            values.append(entry)
        elif entry in naming.node_attributes:
            by_node = naming.node_attributes[entry].items()
            values += _values_of(entry, ((n, v) for n, v in by_node if naming.find(n) is not None), naming)
        else:
            raise InputError(f"no node has the attribute {entry!r}; there are {list(naming.node_attributes)}")
    return values


@dataclass(slots=True)
class _Prepared:
    search: _native.Search
    criteria: tuple[str, ...]
    key: Key


class Searches:
    """Those of one graph. A thread takes a prepared search out of its list for as long as it uses it."""

    def __init__(self, naming: Naming) -> None:
        self._naming = naming
        self._idle: dict[Key, list[_Prepared]] = {}

    def forget(self) -> None:
        self._idle.clear()

    def one(self, problem: str, source: Any, target: Any, keywords: Any) -> Answer:
        naming = self._naming
        try:
            sources, targets = naming.indices(source), [] if target is None else naming.indices(target)
            prepared = self._take(problem, keywords)
            try:
                answer = Answer(problem, prepared.search.run(sources, targets), prepared.criteria, naming)
            finally:
                self._idle.get(prepared.key, []).append(prepared)
        except InputError as error:  # reworded_errors() would cost a microsecond or two
            reword_error(error, naming)
            raise
        if answer.status in UNFINISHED:
            warn(f"the answer is {answer.status}: {answer.reason}", PartialAnswerWarning)
        return answer

    def many(self, problem: str, queries: Iterable[Iterable[Any]], keywords: Any) -> list[Answer]:
        naming = self._naming
        with reworded_errors(naming):
            asked = [self._asked(problem, query) for query in queries]
            prepared = self._take(problem, keywords)
            try:
                results = prepared.search.run_all(asked)
            finally:
                self._idle.get(prepared.key, []).append(prepared)
        answers = [Answer(problem, result, prepared.criteria, naming) for result in results]
        if unfinished := [number for number, answer in enumerate(answers) if answer.status in UNFINISHED]:
            first = f"query {unfinished[0]}: {answers[unfinished[0]].reason}"
            warn(f"{len(unfinished)} of {len(answers)} answers are partial or unknown; {first}", PartialAnswerWarning)
        return answers

    def _asked(self, problem: str, given: Iterable[Any]) -> tuple[list[int], list[int], Settings]:
        if isinstance(given, str | Mapping):
            raise TypeError(f"a query is (source, target) or a Query, not {given!r}")
        query = Query(*given)
        targets = [] if query.target is None else self._naming.indices(query.target)
        return self._naming.indices(query.source), targets, settings_for(problem, {"max": query.max, "min": query.min})

    def _take(self, problem: str, keywords: dict[str, Any]) -> _Prepared:
        values = _node_values(keywords.pop(NODE_VALUES, None), self._naming)
        settings = settings_for(problem, keywords, self._naming)
        key = problem, settings, values
        try:
            idle = self._idle[key] = self._idle.pop(key)  # so the keys stay in the order of their last use
            return idle.pop()
        except (KeyError, IndexError):
            search = _native.Search(
                self._naming.topology, problem, settings, _with_attributes_read(values, self._naming)
            )
        pass_on(search.notes())
        if all(options_of(problem)[k].placeholder != FILE for k, value in keywords.items() if value is not None):
            self._idle.setdefault(key, [])  # a file may change between two calls, so a search with one is not kept
        for unused in list(self._idle)[:-MOST_KEPT]:
            self._idle.pop(unused, None)
        return _Prepared(search, tuple(search.criteria()), key)


class RankedPaths:
    """The simple paths between two nodes, best first, each found when it is asked for."""

    def __init__(self, naming: Naming, source: Any, target: Any, keywords: Any) -> None:
        with reworded_errors(naming):
            values = _with_attributes_read(_node_values(keywords.pop(NODE_VALUES, None), naming), naming)
            sources, targets = naming.indices(source), naming.indices(target)
            if len(sources) != 1 or len(targets) != 1:
                raise InputError("without k, ranked takes one source and one target")
            settings = settings_for("ranked", keywords, naming)
            self._paths = _native.RankedPaths(naming.topology, sources[0], targets[0], settings, values)
        pass_on(self._paths.notes())
        self._criteria = tuple(self._paths.criteria())
        self._naming = naming
        self._given = 0
        self._in_use = Lock()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Path:
        with self._in_use:
            route = self._paths.path_number(self._given)
            if route is None:
                raise StopIteration
            path = path_of(route.parts(), self._criteria, self._naming)
            self._given += 1
        return path
