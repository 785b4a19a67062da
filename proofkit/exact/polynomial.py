"""Rational polynomials. A claim holds one as a tuple of coefficients, the constant first."""

from math import comb

from flint import fmpq, fmpq_poly

from proofkit.exact.interval import Interval
from proofkit.exact.numbers import format_number

Polynomial = tuple[fmpq, ...]


def as_poly(polynomial: Polynomial) -> fmpq_poly:
    return fmpq_poly(list(polynomial))


def bernstein_coefficients(poly: fmpq_poly, interval: Interval) -> list[fmpq]:
    """The β_i with poly(lower + t·width) = Σ β_i C(d, i) t^i (1 − t)^(d − i), d the degree.

    With s = t/(1 − t) that sum is (1 + s)^-d Σ β_i C(d, i) s^i, so reversing the polynomial in t,
    shifting it by one and reversing it again leaves the β_i C(d, i).
    """
    degree = max(poly.degree(), 0)
    local = poly(fmpq_poly([interval.lower, interval.width]))
    shifted = fmpq_poly([local[degree - i] for i in range(degree + 1)])(fmpq_poly([1, 1]))
    return [shifted[degree - i] / comb(degree, i) for i in range(degree + 1)]


def describe_polynomial(polynomial: Polynomial, variable: str = "ρ") -> str:
    """A line in full, and anything longer by its degree."""
    poly = as_poly(polynomial)
    if poly.degree() > 1:
        return f"the given polynomial of degree {poly.degree()}"
    constant, slope = poly[0], poly[1]
    if slope == 0:
        return format_number(constant)
    size = format_number(abs(slope))
    term = variable if size == "1" else f"({size}){variable}" if "/" in size else size + variable
    if constant == 0:
        return term if slope > 0 else f"-{term}"
    return f"{format_number(constant)} {'+' if slope > 0 else '−'} {term}"
