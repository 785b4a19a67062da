"""A weighted graph with named nodes, and the one place where raw edges become a simple graph."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal

from attrs import frozen
from flint import fmpq

from proofkit.errors import InputError
from proofkit.limits import enforce_limit

Repeats = Literal["auto", "sum", "first"]
ONE = fmpq(1)


@frozen
class Graph:
    """A simple undirected graph with exact, nonzero weights."""

    names: tuple[Hashable, ...]
    edges: tuple[tuple[int, int, fmpq], ...]
    """Sorted triples (i, j, weight) with i < j, which index `names`."""
    source: str
    notes: tuple[str, ...] = ()
    """What the reader assumed, merged or left out."""

    def describe(self) -> str:
        negative = sum(weight < 0 for _, _, weight in self.edges)
        weighted = any(abs(weight) != 1 for _, _, weight in self.edges)
        return (
            f"{counted(len(self.names), 'node')}, "
            f"{counted(len(self.edges), 'weighted edge' if weighted else 'edge')}"
            + (f" ({negative:,} negative)" if negative else "")
        )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def require_node_count(count: int) -> None:
    enforce_limit("vertices", count)


def require_edge_count(count: int) -> None:
    enforce_limit("edges", count)


class GraphBuilder:
    """Collects nodes and edges as a source lists them."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._index: dict[Hashable, int] = {}
        self._arcs: dict[tuple[int, int], list[fmpq]] = {}
        self._listed = self._unweighted = self._loops = 0

    def __contains__(self, name: Hashable) -> bool:
        return name in self._index

    def add_node(self, name: Hashable) -> int:
        index = self._index.get(name)
        if index is None:
            require_node_count(len(self._index) + 1)
            index = self._index[name] = len(self._index)
        return index

    def add_edge(self, source: Hashable, target: Hashable, weight: fmpq | None) -> None:
        arc = self.add_node(source), self.add_node(target)
        self._listed += 1
        require_edge_count(self._listed // 2)  # Each edge may come in both directions.
        self._unweighted += weight is None
        if arc[0] == arc[1]:
            self._loops += 1
        else:
            self._arcs.setdefault(arc, []).append(ONE if weight is None else weight)

    def relabel(self, labels: Mapping[Any, str]) -> None:
        """Name the nodes by their labels, if that leaves them distinct."""
        names = [labels.get(name, name) for name in self._index]
        if len(set(names)) < len(names):
            self.notes.append("labels repeat, so nodes are named by their ids")
        elif names != list(self._index):
            self.notes.append("nodes are named by their labels")
            self._index = {name: index for index, name in enumerate(names)}

    def build(self, source: str, repeats: Repeats = "auto") -> Graph:
        weights = self._merged(repeats)
        edges = tuple((*pair, weights[pair]) for pair in sorted(weights) if weights[pair])
        require_edge_count(len(edges))
        if not edges:
            cause = ", once self-loops and zero weights are dropped" if self._listed else ""
            raise InputError(f"the graph has no edges{cause}")
        if self._unweighted < self._listed:
            self._note(self._unweighted, "edge", "without a weight given weight 1")
        self._note(len(weights) - len(edges), "edge", "of total weight 0 dropped")
        self._note(self._loops, "self-loop", "dropped")
        linked = {node for edge in edges for node in edge[:2]}
        self._note(len(self._index) - len(linked), "isolated node", "kept")
        return Graph(tuple(self._index), edges, source, tuple(self.notes))

    def _merged(self, repeats: Repeats) -> dict[tuple[int, int], fmpq]:
        arcs = self._without_second_listing() if repeats == "auto" else self._arcs
        add = repeats == "sum" or (repeats == "auto" and self._unweighted < self._listed)

        weights: dict[tuple[int, int], fmpq] = {}
        for (i, j), listed in arcs.items():
            pair = (i, j) if i < j else (j, i)
            weight = sum(listed[1:], listed[0]) if add else listed[0]
            if pair not in weights:
                weights[pair] = weight
            elif add:
                weights[pair] += weight
        outcome = "merged by adding the weights" if add else "merged by keeping the first"
        self._note(sum(map(len, arcs.values())) - len(arcs), "duplicate edge", outcome)
        self._note(len(arcs) - len(weights), "pair", f"of opposite arcs {outcome}")
        return weights

    def _without_second_listing(self) -> dict[tuple[int, int], list[fmpq]]:
        """A source that gives every edge twice means each of them once."""
        arcs = self._arcs
        if all(arcs.get((j, i)) == listed for (i, j), listed in arcs.items()):
            self.notes.append("every edge is listed in both directions, and counts once")
            return {(i, j): listed for (i, j), listed in arcs.items() if i < j}
        if all(listed == listed[:1] * 2 for listed in arcs.values()):
            self.notes.append("every edge is listed twice, and counts once")
            return {arc: listed[:1] for arc, listed in arcs.items()}
        return arcs

    def _note(self, count: int, noun: str, outcome: str) -> None:
        if count:
            self.notes.append(f"{counted(count, noun)} {outcome}")
