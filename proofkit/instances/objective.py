"""The objectives of all four problems in one form, in integers."""

from collections import Counter
from collections.abc import Sequence

from attrs import frozen
from flint import fmpq

from proofkit.instances.instance import Instance, Pair


@frozen(eq=False)
class Objective:
    """A clustering has the value unit·(constant + Σ c[i,j]), over the pairs i < j in one cluster.

    Here c[i,j] = links[i,j] − mass[i]·mass[j], no mass is negative, and the unit is positive.
    """

    unit: fmpq
    constant: int
    links: dict[Pair, int]
    mass: list[int]

    @classmethod
    def of(cls, instance: Instance) -> "Objective":
        unit, weights = instance.integer_weights()
        mass = [0] * len(instance.nodes)
        if instance.problem == "maxagree":
            return cls(unit, -sum(min(weight, 0) for weight in weights.values()), weights, mass)
        if instance.problem == "max-k-cut":
            links = {pair: -weight for pair, weight in weights.items()}
            return cls(unit, sum(weights.values()), links, mass)
        # With degrees d that sum to D, modularity is (2/D²)·(Σ (D·w[i,j] − d[i]·d[j]) − Σ d[i]²/2).
        # The halving is exact, since Σ d[i]² has the parity of D.
        for (i, j), weight in weights.items():
            mass[i] += weight
            mass[j] += weight
        total = sum(mass)
        links = {pair: total * weight for pair, weight in weights.items()}
        return cls(fmpq(2, total**2), -sum(degree**2 for degree in mass) // 2, links, mass)

    @property
    def total(self) -> int:
        """Σ c[i,j] over all pairs i < j."""
        repulsion = (sum(self.mass) ** 2 - sum(mass**2 for mass in self.mass)) // 2
        return sum(self.links.values()) - repulsion

    def coupling(self, i: int, j: int) -> int:
        return self.links.get((i, j), 0) - self.mass[i] * self.mass[j]

    def value(self, labels: Sequence[int]) -> fmpq:
        """The value of the clustering that puts node i in the cluster labels[i]."""
        inside = sum(link for (i, j), link in self.links.items() if labels[i] == labels[j])
        earlier: Counter[int] = Counter()
        for label, mass in zip(labels, self.mass, strict=True):
            inside -= mass * earlier[label]
            earlier[label] += mass
        return self.unit * (self.constant + inside)

    def round_down(self, bound: fmpq) -> fmpq:
        """The largest multiple of the unit that is at most `bound`."""
        return self.unit * (bound / self.unit).floor()

    def rescaled(self, scale: fmpq) -> "Objective":
        """An objective in units scale² times smaller, under which no clustering is worth less.

        The scale is positive. Links and the constant round up, and masses round down.
        """
        p, q = int(scale.p), int(scale.q)
        return Objective(
            self.unit / scale**2,
            -(-self.constant * p * p // (q * q)),
            {pair: -(-link * p * p // (q * q)) for pair, link in self.links.items()},
            [mass * p // q for mass in self.mass],
        )
