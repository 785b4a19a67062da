"""The SymPy expressions that rules share. This imports SymPy, so they import it in their body."""

import sympy
from flint import fmpq

from proofkit.symbolic import Expression, rational
from proofkit_gaussian.formulas import ExcessCurvature, ExcessSlope
from proofkit_gaussian.quantities import Excess
from proofkit_gaussian.trend import Trend

# 2π as a symbol: SymPy would split √2 off its root, and merge it with other factors.
TAU = sympy.Symbol("tau", positive=True)
K, PAST_TWO = sympy.symbols("k n")


def density(x: Expression) -> Expression:
    return sympy.exp(-(x**2) / 2) / sympy.sqrt(TAU)


class Phi(sympy.Function):  # type: ignore[misc]
    """The normal distribution function, known by Φ′ = φ and Φ(−x) = 1 − Φ(x)."""

    @classmethod
    def eval(cls, x: Expression) -> Expression:
        if x == 0:
            return sympy.Rational(1, 2)
        return 1 - cls(-x) if x.could_extract_minus_sign() else None

    def fdiff(self, argindex: int = 1) -> Expression:
        return density(self.args[0])


class _Root(sympy.Function):  # type: ignore[misc]
    """The root of a positive rational, known by its square alone.

    SymPy's own root tries to factor the number, and raises ValueError on some long ones.
    """

    is_number = False  # so SymPy never asks for it as a float

    def _eval_power(self, exponent: Expression) -> Expression:
        if not exponent.is_Integer or abs(exponent) < 2:
            return None
        return self.args[0] ** (exponent // 2) * self ** (exponent % 2)


def root(square: fmpq) -> Expression:
    return _Root(rational(square))


def quadrant_slope(kappa_squared: fmpq, z: Expression) -> Expression:
    return 2 * Phi(root(kappa_squared) * z)


def quadratic(excess: Excess, p: Expression) -> Expression:
    return rational(excess.alpha) * p**2 + rational(excess.beta) * p


def slope(claim: ExcessSlope, z: Expression) -> Expression:
    alpha, beta = rational(claim.excess.alpha), rational(claim.excess.beta)
    return quadrant_slope(claim.kappa_squared, z) - 2 * alpha * Phi(z) - beta


def curvature(claim: ExcessCurvature, z: Expression) -> Expression:
    peak = root(claim.kappa_squared) * sympy.exp(rational(claim.growth) * z**2)
    return 2 * peak - 2 * rational(claim.excess.alpha)


def half_angle(u: Expression) -> tuple[Expression, Expression]:
    """cos s and ds/du, for s = 2·arctan(u)."""
    s = 2 * sympy.atan(u)
    return sympy.expand_trig(sympy.cos(s)), sympy.diff(s, u)


def payoffs(c: Expression, share: Expression) -> tuple[Expression, Expression]:
    """s⁺(c) and s⁻(c) in SDP(−1/(k − 1)), for share = 1/k; in the standard SDP, for share = 0."""
    return share + (1 - share) * c, (1 - share) * (1 - c)


def trend(value: Trend) -> Expression:
    return rational(value.limit) - rational(value.loss) / K


def from_two(expression: Expression) -> Expression:
    """k times the expression, which has the same sign, written in n = k − 2 ≥ 0."""
    return sympy.expand(K * expression).subs(K, 2 + PAST_TWO)
