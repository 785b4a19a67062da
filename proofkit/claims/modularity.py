"""The additive guarantee for modularity maximisation."""

from attrs import frozen
from flint import fmpq

from proofkit.claims.mixtures import Mixture
from proofkit.exact.numbers import format_number
from proofkit.kernel.terms import Claim


@frozen
class AdditiveError(Claim):
    mixture: Mixture
    error: fmpq

    def statement(self) -> str:
        return (
            "For modularity, rounding an optimal solution of its SDP by"
            f" {self.mixture.describe()} gives at least the optimum minus"
            f" {format_number(self.error)} in expectation."
        )

    def latex(self) -> str:
        return rf"\mathbb{{E}}[Q] \ge \mathrm{{OPT}} - {format_number(self.error)}"

    def group(self) -> str:
        return "additive errors"


@frozen
class ModularityAlgebra(Claim):
    """The step of the modularity lemma from bounds on each pair to a bound on their sum."""

    def statement(self) -> str:
        return (
            "For c, E, S₋ ≥ 0, q ≤ 1 and any S₊,"
            " (S₊ + (c − E)·q) − (c·q + (1 − c)·S₋) is at least S₊ − S₋ − E."
        )

    def latex(self) -> str:
        return r"(S_+ + (c-E)q) - (cq + (1-c)S_-) \ge S_+ - S_- - E"

    def group(self) -> str:
        return "modularity lemmas"
