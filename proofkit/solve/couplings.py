"""The objective of any of the four problems, in floating point, for the search."""

import math
from functools import cached_property

import numpy as np
from attrs import frozen
from numpy.typing import NDArray
from scipy import sparse

from proofkit.instances import Objective

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]


@frozen(eq=False, slots=False)
class Couplings:
    """Maximise constant + Σ c[i,j] over the pairs i < j that share a cluster.

    Off the diagonal, c = links − outer(mass, mass). Only modularity has a nonzero mass.
    Isolated nodes are left out, and the exact objective is divided by its largest link.
    """

    links: sparse.csr_array
    mass: Floats
    constant: float
    max_clusters: int | None
    nodes: Integers
    """For each row, the node of the instance."""
    divisor: int

    @classmethod
    def of(cls, objective: Objective, max_clusters: int | None) -> "Couplings":
        divisor = max(map(abs, objective.links.values()))
        nodes, ends = np.unique(np.array(list(objective.links)).ravel(), return_inverse=True)
        weights = [link / divisor for link in objective.links.values()]
        upper = sparse.csr_array((weights, (ends[::2], ends[1::2])), shape=(len(nodes),) * 2)
        mass = np.array([math.sqrt(objective.mass[node] ** 2 / divisor) for node in nodes])
        return cls(
            upper + upper.T, mass, objective.constant / divisor, max_clusters, nodes, divisor
        )

    @property
    def step(self) -> float:
        """The least by which the values of two clusterings can differ."""
        return 1 / self.divisor

    @property
    def size(self) -> int:
        return len(self.mass)

    @property
    def floor(self) -> float:
        """The paper's a: the inner product of the vectors of two different clusters."""
        return 0.0 if self.max_clusters is None else -1 / (self.max_clusters - 1)

    @cached_property
    def has_mass(self) -> bool:
        return bool(self.mass.any())

    @cached_property
    def strength(self) -> Floats:
        """The weight at each node, kept away from zero so that it can scale a matrix."""
        strength: Floats = np.maximum(abs(self.links).sum(axis=1), 1e-9)
        return strength

    @cached_property
    def total(self) -> float:
        """Σ c[i,j] over all pairs i < j."""
        return self.value(np.zeros(self.size, dtype=int)) - self.constant

    def dense(self) -> Floats:
        matrix: Floats = self.links.toarray()
        if self.has_mass:
            matrix -= np.outer(self.mass, self.mass)
            np.fill_diagonal(matrix, 0)
        return matrix

    def value(self, labels: Integers) -> float:
        together = np.repeat(labels, np.diff(self.links.indptr)) == labels[self.links.indices]
        masses = np.bincount(labels, weights=self.mass)
        repulsion = masses @ masses - self.mass @ self.mass
        return self.constant + float(self.links.data @ together - repulsion) / 2
