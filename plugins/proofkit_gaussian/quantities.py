"""The numbers of the tangent argument.

Λ_ρ(p) is the probability that two ρ-correlated standard Gaussians both fall below Φ⁻¹(p).
"""

from attrs import frozen
from flint import acb, arb, fmpq

from proofkit import Fact, Quantity, brief, format_number, require
from proofkit_gaussian.facts import QUADRANT_DERIVATIVE, plugin
from proofkit_gaussian.notation import tex, text_sum

GAUSSIAN_VALUES = "Gaussian probabilities and angles"
SIGNS = "signs in the tangent argument"


def require_correlation(rho: fmpq) -> None:
    require(0 < rho < 1, f"ρ = {brief(rho)} is not strictly between 0 and 1")


def require_square(square: fmpq) -> None:
    require(square > 0, f"the square {brief(square)} is not positive")


def quadrant(rho: fmpq) -> str:
    return f"Λ_{format_number(rho)}"


@frozen
class Excess:
    """H(p) = Λ_ρ(p) − αp² − βp."""

    rho: fmpq
    alpha: fmpq
    beta: fmpq

    def validate(self) -> None:
        require_correlation(self.rho)

    def describe(self) -> str:
        terms = (1, f"{quadrant(self.rho)}(p)"), (-self.alpha, "p²"), (-self.beta, "p")
        return f"H(p) = {text_sum(*terms)}"


@plugin.register
@frozen
class NormalTail(Quantity):
    """Φ(−r·√scale_squared): p₀ at scale 1, and q₀ at scale κ."""

    r: fmpq
    scale_squared: fmpq

    def validate(self) -> None:
        require_square(self.scale_squared)

    def describe(self) -> str:
        scale = "" if self.scale_squared == 1 else f"√({format_number(self.scale_squared)})"
        return f"Φ({text_sum((-self.r, scale))})"

    def latex(self) -> str:
        scale = "" if self.scale_squared == 1 else rf"\sqrt{{{tex(self.scale_squared)}}}"
        return rf"\Phi\left({tex(-self.r)}{scale}\right)"

    def group(self) -> str:
        return GAUSSIAN_VALUES

    def evaluate(self, bits: int) -> arb:
        return (arb(self.scale_squared / 2).sqrt() * self.r).erfc() / 2


@plugin.register
@frozen
class CorrelationAngle(Quantity):
    rho: fmpq

    def validate(self) -> None:
        require_correlation(self.rho)

    def describe(self) -> str:
        return f"θ = arccos({format_number(self.rho)})"

    def latex(self) -> str:
        return rf"\arccos {tex(self.rho)}"

    def group(self) -> str:
        return GAUSSIAN_VALUES

    def evaluate(self, bits: int) -> arb:
        # Unlike acos, the half-angle form keeps its accuracy as ρ nears 1.
        return 2 * arb((1 - self.rho) / (1 + self.rho)).sqrt().atan()


@plugin.register
@frozen
class QuadrantEscape(Quantity):
    """D = p₀ − Λ_ρ(p₀) = Pr[U ≤ −r < V], at p₀ = Φ(−r)."""

    rho: fmpq
    r: fmpq

    def validate(self) -> None:
        require_correlation(self.rho)

    def describe(self) -> str:
        return f"D = p₀ − {quadrant(self.rho)}(p₀) at {tangent_point(self.r)}"

    def latex(self) -> str:
        return rf"p_0 - \Lambda_{{{tex(self.rho)}}}(p_0)"

    def group(self) -> str:
        return GAUSSIAN_VALUES

    def angular_integral(self, bits: int) -> arb:
        """(1/2π)·∫ exp(−r²/(1 + cos s)) ds over [0, θ], with s = θt so that the ends are exact."""
        theta, exponent = CorrelationAngle(self.rho).evaluate(bits), acb(arb(-(self.r**2)))

        def integrand(t: acb, analytic: bool) -> acb:
            # There is no branch cut, and a ball that meets a pole gives no finite value.
            return (exponent / (1 + (t * theta).cos())).exp()

        tolerance = arb(2) ** -bits
        mean = acb.integral(integrand, 0, 1, abs_tol=tolerance, rel_tol=tolerance)
        return mean.real * theta / (2 * arb.pi())


@plugin.register
@frozen
class CurvatureValue(Quantity):
    """H″(p₀), at p₀ = Φ(−r)."""

    excess: Excess
    r: fmpq

    def describe(self) -> str:
        return f"H″(p₀) for {self.excess.describe()} and {tangent_point(self.r)}"

    def latex(self) -> str:
        return "H''(p_0)"

    def group(self) -> str:
        return SIGNS


@plugin.register
@frozen
class TangentValue(Quantity):
    """T(at), for the tangent T to H at p₀ = Φ(−r)."""

    excess: Excess
    r: fmpq
    at: fmpq

    def describe(self) -> str:
        return (
            f"T({format_number(self.at)}) for the tangent T to {self.excess.describe()}"
            f" at {tangent_point(self.r)}"
        )

    def latex(self) -> str:
        return f"T({tex(self.at)})"

    def group(self) -> str:
        return SIGNS


@plugin.register
@frozen
class ExcessAtOne(Quantity):
    excess: Excess

    def describe(self) -> str:
        return f"H(1) for {self.excess.describe()}"

    def latex(self) -> str:
        return "H(1)"

    def group(self) -> str:
        return SIGNS

    def evaluate(self, bits: int) -> fmpq:
        return 1 - self.excess.alpha - self.excess.beta

    @property
    def numerical_facts(self) -> tuple[Fact, ...]:
        return (QUADRANT_DERIVATIVE,)


def tangent_point(r: fmpq) -> str:
    return f"p₀ = {NormalTail(r, fmpq(1)).describe()}"
