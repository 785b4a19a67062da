from pathlib import Path

import pytest
from flint import fmpq
from proofkit_sectors import Sectors, plugin

from proofkit import (
    ApproximationRatio,
    Mixture,
    Problem,
    check,
    coefficients,
    collision,
    load_registry,
    parse_number,
    parse_rounding,
)
from proofkit.testing import assert_conforms, assert_rejected, step_of

REGISTRY = load_registry([plugin])
PROOF = Path(__file__).parent.parent / "proofs" / "max-6-cut.json"


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 6, 16, 256])
def test_the_rounding_conforms(k):
    assert_conforms(Sectors(k), degree=64)


def test_the_ends_of_the_curve_for_every_k():
    for k in range(1, 257):
        assert collision(Sectors(k), fmpq(1)).contains(fmpq(1))
        assert collision(Sectors(k), fmpq(0)).contains(fmpq(1, k))
        assert collision(Sectors(k), fmpq(-1)).contains(fmpq(int(k == 1)))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_up_to_three_sectors_are_spokes(k):
    """The largest of k ≤ 3 Gaussians is decided by equal sectors of a plane."""
    pairs = zip(
        coefficients(Sectors(k), 16, 30),
        coefficients(parse_rounding(f"spokes:{k}"), 16, 30),
        strict=True,
    )
    assert all(ours.meets(theirs) for ours, theirs in pairs)


def test_the_proof_certifies_newmans_ratio():
    ratio = parse_number("0.877011")
    goal = ApproximationRatio(Problem("max-k-cut", 6), Mixture.of(Sectors(6)), ratio)
    report = check(PROOF, expect=[goal], registry=REGISTRY)
    assert report.verdict == "proved"
    assert report.plugins["sectors"] == "0.1.0"
    assert "sectors-formula" in [fact.name for fact in report.goals[0].facts]


def test_six_sectors_are_too_many_for_five_clusters():
    claim, rule, premises, _ = step_of(check(PROOF, registry=REGISTRY).proof, "ratio")
    fewer = ApproximationRatio(Problem("max-k-cut", 5), claim.mixture, claim.ratio)
    assert_rejected(fewer, rule, premises, reason="too many clusters", registry=REGISTRY)
