"""The nodes of the theorems about Max K-Cut. Their claims belong to the spokes plugin."""

from flint import fmpq, fmpq_poly

from proofkit.builder import Builder
from proofkit.claims.curves import GeometricSums, MonotonicityLemma
from proofkit.claims.mixtures import Mixture
from proofkit.claims.problems import ApproximationRatio
from proofkit.claims.values import CoefficientBound, Enclosure
from proofkit.exact.numbers import round_down, round_up
from proofkit.prove.curves import MONOTONE, CoefficientIds, add_value
from proofkit.prove.edgewise import add_ratio

LEAST_CLUSTERS = 3
"""From here on, −1/(K − 1) lies within the monotonicity lemma."""


def add_endpoint_theorem(builder: Builder) -> str:
    """The minimum of A_K lies at the left endpoint, for every K ≥ 3."""
    from proofkit_spokes import MinimumAtEndpoint

    lemma = builder.add("lemma", MonotonicityLemma(GeometricSums(), MONOTONE), "pairing")
    claim = MinimumAtEndpoint(LEAST_CLUSTERS)
    return builder.add("left-endpoint", claim, "spokes.left-endpoint", [lemma])


def add_tightness(builder: Builder) -> str:
    """The Frieze–Jerrum ratio is tight, for every K ≥ 3."""
    from proofkit_spokes import RatioIsTight, SimplexInstance

    premises = [
        add_endpoint_theorem(builder),
        builder.add("simplex", SimplexInstance(LEAST_CLUSTERS), "spokes.simplex"),
    ]
    return builder.add("tight", RatioIsTight(LEAST_CLUSTERS), "spokes.tight", premises)


def add_frieze_jerrum(
    builder: Builder, ids: CoefficientIds, clusters: int, digits: int, places: int
) -> str:
    """Enclose the ratio for K clusters, rounded outward to `digits`, from values with `places`.

    The enclosure is as narrow as the coefficients of K spokes allow: see its width. For K = 2, a
    series that is too short raises `NotNonnegative`.
    """
    from proofkit_spokes import FriezeJerrumRatio, Spokes

    quantity, spokes, name = FriezeJerrumRatio(clusters), Spokes(clusters), f"alpha[{clusters}]"
    problem, mixture = quantity.problem, Mixture.of(spokes)
    rho = problem.least_correlation
    if clusters < LEAST_CLUSTERS:
        series = [builder.claim(id, CoefficientBound).interval.middle for id in ids[spokes]]
        rho = _interior_minimum(fmpq_poly(series), places // 2 + 2)
    value = add_value(builder, ids, mixture, rho, places, f"{name}.value")
    separation = -builder.claim(value, Enclosure).interval + fmpq(1)
    ratio = separation * (problem.correlations.width / (1 - rho))
    claim = Enclosure(quantity, round_down(ratio.lower, digits), round_up(ratio.upper, digits))
    if clusters >= LEAST_CLUSTERS:
        premises = [add_endpoint_theorem(builder), value]
        return builder.add(name, claim, "spokes.ratio-at-endpoint", premises)
    guarantee = ApproximationRatio(problem, mixture, claim.lower)
    (ceiling,) = builder.nodes[add_ratio(builder, ids, guarantee, places, f".{name}")].premises
    return builder.add(name, claim, "spokes.ratio-between", [ceiling, value])


def add_estimate(builder: Builder, enclosure: str, estimate: fmpq) -> str:
    """The estimate lies above a node from `add_frieze_jerrum`."""
    from proofkit_spokes import EstimateTooHigh, FriezeJerrumRatio

    ratio = builder.claim(enclosure, Enclosure).quantity
    if not isinstance(ratio, FriezeJerrumRatio):
        raise TypeError(f"node {enclosure!r} encloses no Frieze–Jerrum ratio")
    claim = EstimateTooHigh(ratio, estimate)
    return builder.add(f"estimate[{ratio.clusters}]", claim, "spokes.estimate", [enclosure])


def _interior_minimum(series: fmpq_poly, places: int) -> fmpq:
    """Where (1 − P)/(1 − ρ) is least, by bisection on the sign of its slope, left of −1/2."""
    slope = 1 - series - series.derivative() * fmpq_poly([1, -1])
    left, right = fmpq(-1), MONOTONE.lower
    while right - left > fmpq(10) ** -places:
        middle = (left + right) / 2
        left, right = (middle, right) if slope(middle) < 0 else (left, middle)
    return round_down(right, places)
