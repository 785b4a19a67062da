"""Certified numbers for a rounding, to a number of decimal places."""

import math

from flint import fmpq

from proofkit.claims.evaluation import enclose_coefficients, enclose_collision
from proofkit.claims.roundings import Rounding
from proofkit.errors import InputError, Undecided
from proofkit.exact.interval import CORRELATIONS, Interval
from proofkit.exact.numbers import brief
from proofkit.exact.precision import accuracies
from proofkit.exact.series import series_value
from proofkit.limits import current_limits, enforce_limit

# When no degree within the limit would reach the digits asked for, stop at one that is quick.
_FALLBACK_DEGREE = 64


def coefficients(rounding: Rounding, degree: int, digits: int = 12) -> tuple[Interval, ...]:
    """Enclosures of c_0, ..., c_degree, none wider than 10^-digits."""
    if degree < 0:
        raise InputError(f"the degree must be at least 0, not {degree}")
    for bits in _accuracies(digits):
        values = enclose_coefficients(rounding, degree, bits)
        shortened = tuple(_shorten(value, digits) for value in values)
        if all(value.width <= fmpq(10) ** -digits for value in shortened):
            return shortened
    raise Undecided(f"{bits} bits do not give the coefficients of {rounding} to {digits} digits")


def collision(rounding: Rounding, rho: fmpq, digits: int = 12) -> Interval:
    """An enclosure of P(ρ). Near ±1 a series may leave it wider than 10^-digits: see its width."""
    if not CORRELATIONS.contains(rho):
        raise InputError(f"ρ = {brief(rho)} is outside [-1, 1]")
    for bits in _accuracies(digits):
        value = enclose_collision(rounding, rho, bits)
        if value is None:
            enclosures = enclose_coefficients(rounding, _series_degree(rho, digits), bits + 32)
            return _shorten(series_value(enclosures, rho), digits)
        shortened = _shorten(value, digits)
        if shortened.width <= fmpq(10) ** -digits:
            break
    return shortened


def _accuracies(digits: int) -> list[int]:
    if digits < 1:
        raise InputError(f"digits must be at least 1, not {digits}")
    enforce_limit("digits", digits)
    return accuracies(fmpq(10) ** -digits)


def _shorten(value: Interval, digits: int) -> Interval:
    """Round outward to `digits` places, or to one more if that is what keeps the width."""
    rounded = value.rounded(digits)
    return rounded if rounded.width <= fmpq(10) ** -digits else value.rounded(digits + 1)


def _series_degree(rho: fmpq, digits: int) -> int:
    """The tail after degree M leaves a width of at most 2|ρ|^(M+1)."""
    if rho == 0:
        return 0
    decay = math.log10(int(rho.q)) - math.log10(abs(int(rho.p)))
    if decay * current_limits().degree < digits + 0.5:
        return min(_FALLBACK_DEGREE, current_limits().degree)
    return math.floor((digits + 0.5) / decay)
