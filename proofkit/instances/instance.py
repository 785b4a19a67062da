"""One clustering problem on one graph, with exact weights."""

import hashlib
import json
from itertools import pairwise
from math import gcd, lcm
from typing import Literal

from attrs import frozen
from flint import fmpq

from proofkit.claims.problems import Problem
from proofkit.errors import LimitExceeded, require
from proofkit.limits import current_limits, enforce_limit

ProblemName = Literal["maxagree", "max-k-cut", "modularity"]
Pair = tuple[int, int]


@frozen
class Instance:
    problem: ProblemName
    clusters: int | None
    """The most clusters that a clustering may have, if the problem limits them."""
    nodes: tuple[str, ...]
    edges: tuple[tuple[int, int, fmpq], ...]
    """Triples (i, j, weight) with i < j, in increasing order; i and j index `nodes`."""

    def validate(self) -> None:
        enforce_limit("vertices", len(self.nodes))
        enforce_limit("edges", len(self.edges))
        if self.problem == "modularity":
            require(self.clusters is None, "modularity takes no limit on the number of clusters")
        else:
            Problem(self.problem, self.clusters).validate()
        require(len(set(self.nodes)) == len(self.nodes), "two nodes have the same name")
        require(len(self.edges) > 0, "the graph has no edges")
        for i, j, weight in self.edges:
            self.require_pair(i, j)
            require(weight != 0, f"the edge ({i}, {j}) has weight 0")
            require(
                self.problem != "modularity" or weight >= 0,
                f"modularity is not defined for negative weights, as on the edge ({i}, {j})",
            )
        require(
            all(first[:2] < second[:2] for first, second in pairwise(self.edges)),
            "the edges must be in increasing order, each once",
        )

    def require_pair(self, i: int, j: int) -> None:
        size = len(self.nodes)
        require(0 <= i < j < size, f"({i}, {j}) is not a pair i < j of the nodes 0 to {size - 1}")

    @property
    def least_correlation(self) -> fmpq:
        """The a of SDP(a): the inner product that stands for two different clusters."""
        return Problem("maxagree", self.clusters).least_correlation

    def integer_weights(self) -> tuple[fmpq, dict[Pair, int]]:
        """The largest unit of which every weight is a multiple, and those multiples."""
        # Modularity squares these numbers, and its values must still fit in a file.
        digits = 2 * current_limits().digits // 5
        ceiling = 10**digits
        denominator = 1
        for other in {int(weight.q) for _, _, weight in self.edges}:
            denominator = min(lcm(denominator, other), ceiling)
        heaviest = max(abs(weight) for _, _, weight in self.edges)
        if denominator >= ceiling or denominator * heaviest >= ceiling:
            raise LimitExceeded(
                f"over a common denominator the weights need more than {digits} digits, which is"
                " 2/5 of the limit on digits; round them, or raise it with --limit digits=N"
            )
        numerators = {(i, j): int((weight * denominator).p) for i, j, weight in self.edges}
        divisor = gcd(*numerators.values())
        multiples = {pair: numerator // divisor for pair, numerator in numerators.items()}
        return fmpq(divisor, denominator), multiples

    @property
    def fingerprint(self) -> str:
        """The SHA-256 of the graph: its names and its edges, in the order in which they stand."""
        graph = [self.nodes, [(i, j, str(weight)) for i, j, weight in self.edges]]
        return hashlib.sha256(json.dumps(graph, separators=(",", ":")).encode()).hexdigest()

    @property
    def problem_title(self) -> str:
        if self.problem == "modularity":
            return "modularity"
        return str(Problem(self.problem, self.clusters))

    def describe(self) -> str:
        edges = f"{len(self.edges):,} edge" + "s" * (len(self.edges) != 1)
        return (
            f"{self.problem_title} on the graph with {len(self.nodes):,} nodes, {edges}"
            f" and SHA-256 {self.fingerprint}"
        )
