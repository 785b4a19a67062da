"""From the base integrals of one k to all its moments, and from those to its coefficients."""

from collections.abc import Sequence
from math import factorial, perm

from flint import arb, arb_mat, fmpz_poly

from proofkit_spokes.forms import form


def bits_lost(degree: int) -> int:
    """How much accuracy the cancellation in the bilinear form costs, with room to spare."""
    return 2 * degree + 8


class Moments:
    """The integrals I(r + 1, k − 1 − r, j), given those with j = 0 for r = first, first + 1, ...

    If the last of those has r = n, it reaches r + j ≤ n, and every j once n = k − 1. It computes at
    the working precision of the call that first needs a moment.
    """

    def __init__(self, k: int, bases: Sequence[arb], first: int = 0) -> None:
        self._k = k
        self._first = first
        self._rows = {r: [base] for r, base in enumerate(bases, first)}

    def _extend(self, degree: int) -> None:
        """Reach r + j = degree, by μ·I(μ, s, j+1) = j·I(μ, s, j−1) + s·I(μ+1, s−1, j)."""
        for r in reversed(range(self._first, min(self._k, degree + 1))):
            row, s = self._rows[r], self._k - 1 - r
            for j in range(len(row) - 1, degree - r):
                lower = j * row[j - 1] if j else arb(0)
                row.append((lower + s * self._rows[r + 1][j] if s else lower) / (r + 1))

    def coefficient(self, degree: int) -> arb:
        """c_{k,degree}."""
        self._extend(degree)
        total = arb(0)
        for r in range(min(self._k, degree + 1)):
            moments = self._rows[r][degree - r :: -2]
            row, column = arb_mat(1, len(moments), moments), arb_mat(len(moments), 1, moments)
            # The form is Q·m!/r!, so C(k − 1, r) becomes (k − 1)!/(k − 1 − r)!.
            total += perm(self._k - 1, r) * (row * (form(r, degree) * column))[0, 0]
        return total * self._k / factorial(degree)

    def integrate(self, r: int, polynomial: fmpz_poly) -> arb:
        """∫ φ^(r+1)·Φ^(k−1−r)·polynomial."""
        self._extend(r + polynomial.degree())
        terms = zip(polynomial.coeffs(), self._rows[r], strict=False)
        return sum((moment * factor for factor, moment in terms if factor), arb(0))
