"""The keywords of each job, for type checkers. Written by `scripts/wheel --keywords`; do not edit."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from os import PathLike
from typing import Any, SupportsFloat, TypeAlias, TypedDict

File: TypeAlias = str | PathLike[str]
Number: TypeAlias = SupportsFloat | str
Names: TypeAlias = str | Iterable[str]
Numbers: TypeAlias = Mapping[str, Number] | Names


class Read(TypedDict, total=False):
    format: str | None
    directed: bool | None
    undirected: bool | None
    source_column: str | None
    target_column: str | None
    node_names: str | None
    encoding: str | None
    decimal_mark: str | None
    largest_component: bool | None
    split_links: bool | None
    assign: Names | None
    seed: Number | None
    decimals: Number | None


class Generate(TypedDict, total=False):
    nodes: Number | None
    seed: Number | None
    links_per_node: Number | None
    criteria: Number | None
    correlation: Number | None
    max_cost: Number | None
    level: str | None
    placement: str | None
    plane: Number | None
    square: Number | None
    bandwidth: str | None
    bandwidth_min: Number | None
    bandwidth_max: Number | None
    beta: Number | None
    growth: str | None
    domains: Number | None
    as_model: str | None
    router_model: str | None
    width: Number | None
    locality: Number | None
    graph_model: Number | None
    validity: str | None
    stages: Number | None
    largest_component: bool | None
    assign: Names | None


class Adjust(TypedDict, total=False):
    largest_component: bool | None
    split_links: bool | None
    assign: Names | None
    seed: Number | None
    decimals: Number | None


class Search(TypedDict, total=False):
    max: Numbers | None
    min: Numbers | None
    link_max: Numbers | None
    link_min: Numbers | None
    avoid: Any
    avoid_link: Any
    only: Mapping[str, Any] | Names | None
    except_: Mapping[str, Any] | Names | None
    no_through: Any
    nodes: File | None
    time_limit: Number | timedelta | None
    memory_limit: Number | None
    verify: bool | None
    stats: bool | None
    isa: str | None
    algorithm: str | None
    threads: Number | None
    parallel: str | None
    node_values: Mapping[str, Any] | Names | None


class Pareto(Search, total=False):
    criteria: Names | None
    per_target: bool | None
    ties: bool | None
    max_ties: Number | None
    pick: Numbers | None
    sample: Number | None
    sample_paths: Number | None
    to_all: bool | None
    counts: bool | None
    epsilon: Number | None
    strategy: str | None
    bounds: str | None
    contract: bool | str | None
    record_checks: File | None


class Ranked(Search, total=False):
    criteria: Names | None


class Disjoint(Search, total=False):
    criteria: Names | None
    k: Number | None
    mode: str | None
    node_disjoint: bool | None


class Constrained(Search, total=False):
    minimize: str | None
    k: Number | None
    lagrangian: bool | str | None


class Protect(Search, total=False):
    cost: str | None
    risks: str | None
    risk_separators: str | None
    groups: File | None
    node_risks: bool | None
    probabilities: File | None
    default_probability: Number | None
    max_cost: Number | None
    within: Number | None
    max_shared: Number | None
    choose: str | None
    ties: bool | None
    max_ties: Number | None


class Plan(Search, total=False):
    bandwidth: Number | None
    duration: Number | timedelta | None
    earliest: Number | date | None
    latest: Number | date | None
    mode: str | None
    k: Number | None
    criteria: Names | None
    weights: Numbers | None
    budget: Number | None
    provider: Names | None
    exclude_provider: Names | None
    date_order: str | None
    utc_offset: str | None
