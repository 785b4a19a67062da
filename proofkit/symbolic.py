"""The only things that SymPy is trusted with: expanding to zero, and reading off coefficients.

Importing this module imports SymPy, so a rule imports it inside its body.
"""

from collections.abc import Iterable
from math import comb, prod
from typing import Any

import sympy
from flint import fmpq

from proofkit.errors import Rejected, require
from proofkit.limits import enforce_limit

Expression = Any


def rational(value: fmpq) -> Expression:
    return sympy.Rational(int(value.p), int(value.q))


def require_identity(left: Expression, right: Expression, what: str) -> None:
    """The two sides are equal wherever no denominator vanishes; the caller shows that none does."""
    for side in (left, right):  # two floats could cancel in the difference
        _refuse_inexact(sympy.Add(side))
    numerator, _ = sympy.fraction(sympy.together(left - right))
    require(_expand(numerator) == 0, f"the identity for {what} does not hold")


def require_nonnegative_terms(
    expression: Expression, nonnegative: Iterable[Expression], what: str
) -> None:
    """A sign certificate: a polynomial with no negative coefficient in nonnegative symbols."""
    # Given no symbols, SymPy would take every one that it finds.
    symbols = list(nonnegative) or [sympy.Dummy()]
    try:
        polynomial = sympy.Poly(_expand(expression), *symbols, domain="QQ")
    except sympy.polys.polyerrors.BasePolynomialError:
        raise Rejected(f"{what} is not a rational polynomial in nonnegative symbols") from None
    require(
        all(coefficient.p >= 0 for coefficient in polynomial.coeffs()),
        f"no sign certificate for {what}: {polynomial.as_expr()} has a negative term",
    )


def _refuse_inexact(expression: Expression) -> None:
    if expression.has(sympy.Float, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise TypeError("a symbolic check met a float or an undefined value")


def _expand(expression: Expression) -> Expression:
    _refuse_inexact(expression)
    enforce_limit("terms", _terms(expression))
    return sympy.expand(expression)


def _terms(expression: Expression) -> int:
    """An upper bound on the terms of the expansion, found without expanding."""
    if expression.is_Add:
        return sum(map(_terms, expression.args))
    if expression.is_Mul:
        return prod(map(_terms, expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        base = _terms(expression.base)
        return comb(abs(int(expression.exp)) + base - 1, base - 1)
    return 1
