"""What can be said about the ratio of Frieze and Jerrum's algorithm for Max K-Cut."""

from attrs import frozen
from flint import fmpq

from proofkit import Claim, Fact, Problem, Quantity, enforce_limit, format_number, require
from proofkit_spokes.facts import HERMITE_EXPANSION, plugin


@plugin.register
@frozen
class FriezeJerrumRatio(Quantity):
    """α_K: the least A_K(ρ) = K(1 − P_K(ρ))/((K − 1)(1 − ρ)) over −1/(K − 1) ≤ ρ < 1."""

    clusters: int

    def validate(self) -> None:
        self.problem.validate()
        enforce_limit("k", self.clusters)

    @property
    def problem(self) -> Problem:
        return Problem("max-k-cut", self.clusters)

    @property
    def facts(self) -> tuple[Fact, ...]:
        return (HERMITE_EXPANSION,)

    def describe(self) -> str:
        return f"The Frieze–Jerrum ratio for {self.problem}"

    def latex(self) -> str:
        return rf"\alpha_{{{self.clusters}}}"

    def group(self) -> str:
        return "Frieze–Jerrum ratios"


@plugin.register
@frozen
class EstimateTooHigh(Claim):
    ratio: FriezeJerrumRatio
    estimate: fmpq

    def statement(self) -> str:
        return (
            f"{self.ratio.describe()} is less than {format_number(self.estimate)},"
            " so that estimate is no lower bound on it."
        )

    def latex(self) -> str:
        return f"{self.ratio.latex()} < {format_number(self.estimate)}"

    def group(self) -> str:
        return "estimates that are too high"


class ForEveryK(Claim):
    """A claim about Max K-Cut for every K ≥ `least_clusters`."""

    __slots__ = ()
    least_clusters: int

    def validate(self) -> None:
        require(self.least_clusters >= 2, f"K must be at least 2, not {self.least_clusters}")

    def group(self) -> str:
        return "theorems for every K"


@plugin.register
@frozen
class MinimumAtEndpoint(ForEveryK):
    least_clusters: int

    def statement(self) -> str:
        return (
            f"For every K ≥ {self.least_clusters} and K spokes,"
            " A_K(ρ) = K(1 − P_K(ρ))/((K − 1)(1 − ρ)) is least on [a, 1) at the left endpoint"
            " a = −1/(K − 1). So the Frieze–Jerrum ratio is 1 − P_K(a)."
        )

    def latex(self) -> str:
        return rf"\alpha_K = 1 - P_K(-1/(K-1)), \quad K \ge {self.least_clusters}"


@plugin.register
@frozen
class SimplexInstance(ForEveryK):
    least_clusters: int

    def statement(self) -> str:
        return (
            f"For every K ≥ {self.least_clusters}, the K vectors √(K/(K − 1))·(e_i − 1/K) have"
            " length 1, and any two have the inner product a = −1/(K − 1). An edge's value"
            " s⁻(ρ) = (1 − ρ)/(1 − a) is 1 at ρ = a, and less for every ρ > a."
        )

    def latex(self) -> str:
        return r"v_i \cdot v_i = 1, \quad v_i \cdot v_j = \frac{-1}{K-1}"


@plugin.register
@frozen
class RatioIsTight(ForEveryK):
    least_clusters: int

    def statement(self) -> str:
        return (
            f"For every K ≥ {self.least_clusters}, the Frieze–Jerrum ratio is tight: for Max K-Cut"
            " on the complete graph with K nodes, rounding any optimal solution of the SDP by"
            " K spokes gives exactly that ratio times the optimum in expectation."
        )

    def latex(self) -> str:
        return r"\mathbb{E}[\mathrm{val}] = \alpha_K \cdot \mathrm{OPT}"
