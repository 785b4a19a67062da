"""The short way to a rounding: one formula."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from flint import arb, arb_series, ctx, fmpq

from proofkit.claims.float_audit import refuse_floats
from proofkit.claims.roundings import Rounding
from proofkit.exact.interval import Real
from proofkit.exact.precision import working_precision


class ClosedForm(Rounding):
    """A rounding given by one formula for P(ρ), from which values and coefficients follow."""

    __slots__ = ()

    @abstractmethod
    def formula(self, rho: Any) -> Any:
        """P(ρ) in ball arithmetic. `rho` is an `arb`, or an `arb_series` about 0.

        Write constants as `fmpq(1, 3)` or `arb.pi()`. Python's `1 / 3` is a float, and not a third,
        so a float raises `TypeError` where `refuse_floats` can see it.
        """

    def collision(self, rho: fmpq, bits: int) -> Real | None:
        refuse_floats(self.formula, arb(rho))
        value: Real = self.formula(arb(rho))
        return value

    def coefficients(self, degree: int, bits: int) -> Sequence[Real]:
        terms = max(degree + 1, 2)
        with working_precision(ctx.prec + 4 * degree, series_terms=terms):
            refuse_floats(self.formula, arb_series([0, 1], prec=2))
            series = self.formula(arb_series([0, 1], prec=terms))
            if isinstance(series, arb | fmpq | int):
                return [series, *[0] * degree]
            if not isinstance(series, arb_series) or series.prec <= degree:
                raise TypeError(f"the formula of {self} gave no series with {degree + 1} terms")
            return [series[m] for m in range(degree + 1)]
