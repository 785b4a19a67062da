"""The base integrals ∫ φ^μ Φ^s, by the trapezoid rule with a proved error bound.

One table of φ and Φ on a grid serves every integral of every k. Floats choose the step and the
window; the error bound is evaluated in Arb for whatever they chose.
"""

import math
from functools import lru_cache

from flint import arb

from proofkit import working_precision


@lru_cache(maxsize=4096)
def base_integral(mu: int, s: int, bits: int) -> arb:
    """∫ φ^μ Φ^s for μ ≥ 1 and s ≥ 0, to a relative accuracy of about 2^-bits."""
    nats = (bits + 8) * math.log(2)
    # The least power of 2, or three times one, that makes q ≤ 2^-bits: few grids, widely shared.
    needed = math.sqrt(nats * (mu + s) / 2) / math.pi
    per_unit = min(c << max(math.ceil(math.log2(needed / c)), 0) for c in (2, 3))
    # The integrand is φ(0)^μ·2^-s at 0, and at most φ(R)^μ from R on.
    reach = math.ceil(math.sqrt(2 * (nats + s * math.log(2)) / mu) * per_unit)
    with working_precision(bits + 32):
        grid = _grid(per_unit, bits + 32)
        while len(grid) <= reach:
            grid.append(_gaussian_at(arb(len(grid)) / per_unit))
        total = grid[0][0] ** mu / 2**s
        for density, left, right in grid[1 : reach + 1]:
            total += density**mu * (left**s + right**s)
        tails = 2 * grid[reach][0] ** mu * per_unit / (mu * reach)
        q = (-2 * (arb.pi() * per_unit) ** 2 / (mu + s)).exp()
        whole_sum: arb = total / per_unit + _up_to(tails)
        return whole_sum / (1 + _up_to(2 * q / (1 - q)))


@lru_cache(maxsize=64)
def _grid(per_unit: int, precision: int) -> list[tuple[arb, arb, arb]]:
    """φ(x), Φ(−x) and Φ(x) at x = 0, 1/per_unit, ...; its users extend it as far as they need."""
    return []


def _gaussian_at(x: arb) -> tuple[arb, arb, arb]:
    left = (x / arb(2).sqrt()).erfc() / 2
    return (-x * x / 2).exp() / (2 * arb.pi()).sqrt(), left, 1 - left


def _up_to(size: arb) -> arb:
    return arb(0, size.abs_upper())
