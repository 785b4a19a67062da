"""The coefficients of a combinator's parts, and the size of the numbers made from them."""

from flint import fmpq

from proofkit import Interval, Rounding, current_limits, enclose_coefficients, use_limits


def coefficients_of(part: Rounding, degree: int, bits: int) -> tuple[Interval, ...]:
    # The limit was enforced on the degree that was asked for; this one may be rounded up from it.
    with use_limits(degree=max(degree, current_limits().degree)):
        return enclose_coefficients(part, degree, bits)


def shortened(value: Interval, bits: int) -> Interval:
    """Round outward, so that nesting does not pile up digits. An exact value that a proof file
    could hold stays exact."""
    if value.width == 0 and value.lower.height_bits() <= 3 * current_limits().digits:
        return value
    scale = fmpq(2) ** (bits + 32)
    return Interval((value.lower * scale).floor() / scale, (value.upper * scale).ceil() / scale)
