"""True values in floats, by quadrature and closed forms. No series is involved."""

from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, owens_t

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(120)
_BINDING = (0.55, 0.85)
"""Holds the weakest positive edge of every mixture in the library."""


@cache
def _quadrant(rho):
    """Φ₂(X, Y; ρ) on the grid of X = U and Y = ρU + √(1 − ρ²)·V."""
    u, v = np.meshgrid(_NODES, _NODES)
    sine = np.sqrt(1 - rho * rho)
    y = rho * u + sine * v
    wedges = owens_t(u, v / u) + owens_t(y, (sine * u - rho * v) / y)
    return (ndtr(u) + ndtr(y) - (u * y < 0)) / 2 - wedges


def collision(name, k, rho):
    if name == "hyperplanes":
        return (1 - np.arccos(rho) / np.pi) ** k
    return k * _WEIGHTS @ _quadrant(rho) ** (k - 1) @ _WEIGHTS / (2 * np.pi)


@cache
def _curve(name, k):
    values = np.vectorize(lambda rho: collision(name, k, rho))
    return np.polynomial.Chebyshev.interpolate(values, 20, _BINDING)


def _least(function):
    found = minimize_scalar(function, bounds=_BINDING, method="bounded", options={"xatol": 1e-8})
    assert _BINDING[0] + 0.01 < found.x < _BINDING[1] - 0.01
    return found.fun


def _mixed(parts, rho):
    return sum(weight * collision(name, k, rho) for name, k, weight in parts)


def _mixed_curve(parts):
    return sum(weight * _curve(name, k) for name, k, weight in parts)


def parts_of(mixture):
    return [(rounding.name, rounding.index, float(weight)) for rounding, weight in mixture.parts]


def maxagree_ratio(parts, clusters=None):
    a, curve = -1 / (clusters - 1) if clusters else 0.0, _mixed_curve(parts)
    return min(1 - _mixed(parts, a), _least(lambda rho: curve(rho) * (1 - a) / (rho - a)))


def modularity_error(parts):
    curve = _mixed_curve(parts)
    return _mixed(parts, 0.0) - _least(lambda rho: curve(rho) - rho)


def frieze_jerrum(clusters):
    if clusters == 2:
        return _least(lambda x: 2 * np.arccos(-x) / np.pi / (1 + x))
    return 1 - collision("spokes", clusters, -1 / (clusters - 1))


def best_of_swamys_pair():
    def loss(weight):
        return -maxagree_ratio([("spokes", 6, weight), ("hyperplanes", 2, 1 - weight)])

    return -minimize_scalar(loss, bounds=(0.1, 0.5), method="bounded", options={"xatol": 1e-9}).fun
