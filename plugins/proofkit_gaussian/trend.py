"""Numbers that depend on the number of clusters k, for every k ≥ 2 at once."""

from attrs import frozen
from flint import fmpq

from proofkit import format_number, require
from proofkit_gaussian.notation import tex


@frozen
class Trend:
    """limit − loss/k. It is linear in 1/k, so it lies between its values at k = 2 and k = ∞."""

    limit: fmpq
    loss: fmpq

    @property
    def at_two(self) -> fmpq:
        return self.limit - self.loss / 2

    def validate(self) -> None:
        require(
            self.limit > 0 and self.at_two > 0,
            f"{self.describe()} must be positive for every k ≥ 2, and in the limit",
        )

    def describe(self) -> str:
        below = "k" if self.loss.q == 1 else f"({self.loss.q}k)"
        sign = "+" if self.loss < 0 else "−"
        return f"{format_number(self.limit)} {sign} {abs(self.loss.p)}/{below}"

    def latex(self) -> str:
        below = "k" if self.loss.q == 1 else f"{self.loss.q}k"
        sign = "+" if self.loss < 0 else "-"
        return rf"{tex(self.limit)} {sign} \frac{{{abs(self.loss.p)}}}{{{below}}}"
