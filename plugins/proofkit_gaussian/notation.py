"""Exact numbers and sums of terms, in words and in LaTeX."""

from collections.abc import Callable

from flint import fmpq

from proofkit import format_number

Summand = tuple[fmpq | int, str]


def tex(value: fmpq) -> str:
    text = format_number(value)
    if "/" not in text and "e" not in text:
        return text
    return rf"{'-' * (value < 0)}\frac{{{abs(value.p)}}}{{{value.q}}}"


def text_sum(*terms: Summand) -> str:
    """Write coefficients with their symbols; a constant has the empty symbol.

    >>> text_sum((fmpq(3, 4), "p²"), (-1, "p"), (0, "q"), (2, ""))
    '0.75·p² − p + 2'
    """
    return _sum(terms, format_number, "·", "−")


def tex_sum(*terms: Summand) -> str:
    return _sum(terms, tex, r"\,", "-")


def _sum(terms: tuple[Summand, ...], number: Callable[[fmpq], str], times: str, minus: str) -> str:
    written = ""
    for coefficient, symbol in terms:
        if coefficient == 0:
            continue
        size = abs(fmpq(coefficient))
        factors = [number(size)] * (size != 1 or not symbol) + [symbol] * bool(symbol)
        if written:
            written += " + " if coefficient > 0 else f" {minus} "
        elif coefficient < 0:
            written = minus
        written += times.join(factors)
    return written or "0"
