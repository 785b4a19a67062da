"""Newman's rounding: project to a random plane, and cut the plane into k equal sectors."""

from typing import Any, ClassVar

from attrs import frozen
from flint import arb, fmpq

from proofkit import ClosedForm, Fact, Plugin

plugin = Plugin("sectors", version="0.1.0", distribution="proofkit-sectors")

SECTORS = plugin.fact(
    "sectors-formula",
    """For k ≥ 1, map each vector to the plane by its inner products with two independent standard
    Gaussian vectors, and cut the plane into k equal sectors. This makes at most k clusters, and
    P(ρ) = 1/k − (k/4π²)·[arccos²(−ρ·cos(2π/k)) − arccos²(−ρ)] on [−1, 1]. As for any partition of
    Gaussian space, P is a power series whose coefficients are nonnegative and sum to 1.""",
    source="Newman, Complex Semidefinite Programming and Max-k-Cut (2018); the Hermite expansion",
)


@plugin.register
@frozen
class Sectors(ClosedForm):
    name: ClassVar[str] = "sectors"
    k: int

    @property
    def clusters(self) -> int:
        return self.k

    @property
    def facts(self) -> tuple[Fact, ...]:
        return (SECTORS,)

    def describe(self) -> str:
        return f"{self.k} sector{'s' * (self.k != 1)}"

    def formula(self, rho: Any) -> Any:
        cosine = arb.cos_pi_fmpq(fmpq(2, self.k))
        turned, straight = (-rho * cosine).acos(), (-rho).acos()
        squares = turned * turned - straight * straight  # ** 2 fails on a ball around 0
        return fmpq(1, self.k) - squares * self.k / (4 * arb.pi() ** 2)

    def sample(self, vectors: Any, rng: Any) -> Any:
        import numpy as np

        x, y = (vectors @ rng.standard_normal((vectors.shape[1], 2))).T
        return np.floor(self.k * np.arctan2(y, x) / (2 * np.pi)).astype(int) % self.k
