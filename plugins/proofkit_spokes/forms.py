"""The integer matrices of the bilinear form. They are exact, and the same for every k.

With A = Σ H_a(x) H_a(y) t^a/a! and T = ∫A dt, the form for (r, m) is m!·[t^m] A·T^r/r!. No series
is multiplied: G_n = A^(r+1−n)·T^n/n!, for n = 0, ..., r, satisfy

    (1 − t²)²·(G_n′ − G_{n−1}) = (r + 1 − n)·(xy + (1 − x² − y²)t + xy·t² − t³)·G_n,

which gives each coefficient of G_n from a few earlier ones.
"""

from collections.abc import Iterator
from functools import cache
from itertools import count, repeat
from math import perm

from flint import arb_mat, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

_RING = fmpz_mpoly_ctx.get(("x", "y"), "lex")
_X, _Y = _RING.gens()
_ZERO = _RING.constant(0)

_pending: dict[int, Iterator[fmpz_mpoly]] = {}


def form(r: int, m: int) -> arb_mat:
    """The form for m ≥ r. Rows and columns are the powers m − r, m − r − 2, ... of x and y."""
    known = _forms(r)
    if len(known) <= m - r:
        # A generator that an interrupt has stopped is not put back, and its work starts afresh.
        series = _pending.pop(r, None)
        if series is None:
            known.clear()
            series = _series(r)
        while len(known) <= m - r:
            known.append(_matrix(next(series), len(known)))
        _pending[r] = series
    return known[m - r]


@cache
def _forms(r: int) -> list[arb_mat]:
    return []


def _series(r: int) -> Iterator[fmpz_mpoly]:
    """m!·[t^m] G_r for m = r, r + 1, ..."""
    series: Iterator[fmpz_mpoly] = repeat(_ZERO)
    for n in range(r + 1):
        series = _solve(r + 1 - n, n, series)
    return series


def _solve(power: int, n: int, previous: Iterator[fmpz_mpoly]) -> Iterator[fmpz_mpoly]:
    """m!·[t^m] G_n from m = n on, given the same for G_{n−1} from m = n − 1 on."""
    next(previous)  # for n ≥ 1 this is G_{n−1}'s leading term 1, which G_n inherits
    product, radial = power * _X * _Y, power * (1 - _X**2 - _Y**2)
    g = [_ZERO, _ZERO, _ZERO, _RING.constant(1)]  # G_n at m − 3, ..., m
    e = [_ZERO] * 4  # G_n′ − G_{n−1} at m − 4, ..., m − 1
    for m in count(n):
        yield g[-1]
        excess = (
            product * (g[-1] + perm(m, 2) * g[-3])
            + (m * radial) * g[-2]
            - (power * perm(m, 3)) * g[-4]
            + (2 * perm(m, 2)) * e[-2]
            - perm(m, 4) * e[-4]
        )
        e = [*e[1:], excess]
        g = [*g[1:], excess + next(previous)]


def _matrix(polynomial: fmpz_mpoly, degree: int) -> arb_mat:
    size = degree // 2 + 1
    entries = polynomial.coeffs()  # in descending order of (power of x, power of y)
    if len(entries) != size * size:  # some are zero, and not stored
        powers = range(degree, -1, -2)
        entries = [polynomial[i, j] for i in powers for j in powers]
    return arb_mat(fmpz_mat(size, size, entries))
