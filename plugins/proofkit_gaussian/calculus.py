"""The rules that check the formulas of the tangent argument, by differentiating and expanding."""

from proofkit import require_same
from proofkit_gaussian.facts import ANGULAR_LIMIT, QUADRANT_DERIVATIVE, plugin
from proofkit_gaussian.formulas import (
    AngularAverage,
    AngularFormula,
    CurvatureGrows,
    ExcessCurvature,
    ExcessSlope,
    QuadrantSlope,
    TangentFormula,
)


@plugin.rule("gaussian.quadrant-slope", proves=QuadrantSlope, facts=[QUADRANT_DERIVATIVE])
def quadrant_slope(claim: QuadrantSlope) -> None:
    """Λ′(Φ(z)) = 2·Φ(z·(1 − ρ)/√(1 − ρ²)). That factor and κ are positive, with equal squares."""
    from proofkit.symbolic import rational, require_identity

    rho = rational(claim.rho)
    require_identity((1 - rho) ** 2 / (1 - rho**2), rational(claim.kappa_squared), "κ²")


@plugin.rule("gaussian.slope", proves=ExcessSlope)
def slope(claim: ExcessSlope, quadrant: QuadrantSlope) -> None:
    """H′ is Λ′ less the derivative of αp² + βp."""
    require_same(quadrant.rho, claim.excess.rho)
    import sympy

    from proofkit.symbolic import require_identity
    from proofkit_gaussian import expressions as ex

    p, z = sympy.symbols("p z")
    quadratic_slope = sympy.diff(ex.quadratic(claim.excess, p), p).subs(p, ex.Phi(z))
    derived = ex.quadrant_slope(quadrant.kappa_squared, z) - quadratic_slope
    require_identity(derived, ex.slope(claim, z), "H′")


@plugin.rule("gaussian.curvature", proves=ExcessCurvature)
def curvature(claim: ExcessCurvature, first: ExcessSlope) -> None:
    """By the chain rule, H′(Φ(z)) has derivative H″(Φ(z))·φ(z) in z, and φ is never 0."""
    require_same(first.excess, claim.excess)
    import sympy

    from proofkit.symbolic import require_identity
    from proofkit_gaussian import expressions as ex

    z = sympy.Symbol("z")
    derived = sympy.diff(ex.slope(first, z), z)
    require_identity(derived, ex.curvature(claim, z) * ex.density(z), "H″")


@plugin.rule("gaussian.curvature-grows", proves=CurvatureGrows)
def curvature_grows(claim: CurvatureGrows, second: ExcessCurvature) -> None:
    """H″(Φ(z)) depends on z² alone. For z ≥ 0 its derivative is the positive κ·exp(growth·z²)
    times a polynomial in z with no negative term.
    """
    require_same(second.excess, claim.excess)
    import sympy

    from proofkit.symbolic import rational, require_nonnegative_terms
    from proofkit_gaussian import expressions as ex

    z = sympy.Symbol("z")
    positive = ex.root(second.kappa_squared) * sympy.exp(rational(second.growth) * z**2)
    rate = sympy.diff(ex.curvature(second, z), z) / positive
    require_nonnegative_terms(rate, (z,), "the growth of H″")


@plugin.rule("gaussian.tangent-formula", proves=TangentFormula)
def tangent_formula(claim: TangentFormula, first: ExcessSlope) -> None:
    """T(x) = H(p₀) + (x − p₀)·H′(p₀), with Λ(p₀) = p₀ − D."""
    require_same(first.excess, claim.excess)
    import sympy

    from proofkit.symbolic import rational, require_identity
    from proofkit_gaussian import expressions as ex

    r, d = sympy.symbols("r D")
    p, q = ex.Phi(-r), ex.Phi(-ex.root(claim.kappa_squared) * r)
    height = p - d - ex.quadratic(claim.excess, p)
    derived = height + (rational(claim.at) - p) * ex.slope(first, -r)
    terms = zip(claim.terms.coefficients, (p, q, d, p**2, p * q, 1), strict=True)
    stated = sum(rational(coefficient) * monomial for coefficient, monomial in terms)
    require_identity(derived, stated, f"T({claim.at})")


@plugin.rule("gaussian.angular-formula", proves=AngularFormula, facts=[ANGULAR_LIMIT])
def angular_formula(claim: AngularFormula, quadrant: QuadrantSlope) -> None:
    """Both sides vanish as r → ∞, and they have the same derivative in r.

    With s = 2·arctan(u) the integral runs over 0 ≤ u ≤ κ. The derivative of its integrand in r is
    that of G = −2·φ(r)·Φ(ru) in u, and G(κ) − G(0) is the derivative of D = p₀ − Λ(p₀).
    """
    require_same(quadrant.rho, claim.rho)
    import sympy

    from proofkit.symbolic import rational, require_identity
    from proofkit_gaussian import expressions as ex

    r, u = sympy.symbols("r u")
    kappa, (cosine, stretch) = ex.root(quadrant.kappa_squared), ex.half_angle(u)
    # The only denominators are 1 + u² and 1 + cos s = 2/(1 + u²).
    exponent = -(r**2) * (1 + u**2) / 2
    integrand = sympy.exp(exponent) * stretch / ex.TAU
    primitive = -2 * ex.density(r) * ex.Phi(r * u)
    escape_slope = sympy.diff(ex.Phi(-r), r) * (1 - ex.quadrant_slope(quadrant.kappa_squared, -r))
    for what, left, right in [
        ("the upper end", cosine.subs(u, kappa), rational(claim.rho)),
        ("the exponent", -(r**2) / (1 + cosine), exponent),
        ("the integrand's derivative", sympy.diff(integrand, r), sympy.diff(primitive, u)),
        ("the derivative of D", primitive.subs(u, kappa) - primitive.subs(u, 0), escape_slope),
    ]:
        require_identity(left, right, what)


@plugin.rule("gaussian.angular-average", proves=AngularAverage)
def angular_average(claim: AngularAverage) -> None:
    """With s = 2·arctan(u), ds/(1 + cos s) = du, and u runs from 0 to κ."""
    import sympy

    from proofkit.symbolic import rational, require_identity
    from proofkit_gaussian import expressions as ex

    u = sympy.Symbol("u")
    cosine, stretch = ex.half_angle(u)
    for what, left, right in [
        ("the upper end", cosine.subs(u, ex.root(claim.kappa_squared)), rational(claim.rho)),
        ("the substitution", stretch, 1 + cosine),
    ]:
        require_identity(left, right, what)
