import pytest
from attrs import evolve
from proofkit_spokes import BaseIntegral, HermiteIntegral

from proofkit import Enclosure, SquareBound
from proofkit.testing import assert_accepted, assert_rejected
from tests.shorthand import coefficient, q


def enclose(quantity, lower, upper):
    return Enclosure(quantity, q(lower), q(upper))


# For two spokes everything is a multiple of ∫φ² = 1/(2√π), and c_1 = 1/π.
HALF = enclose(BaseIntegral(1, 1), "0.5", "0.5")
ROOT = enclose(BaseIntegral(2, 0), "0.2820947917", "0.2820947918")
B_A, B_PART = HermiteIntegral(2, 1, ()), HermiteIntegral(2, 0, (1,))
POSITIVE = enclose(B_A, "0.28209479", "0.2820948")
NEGATIVE = enclose(B_PART, "-0.2820948", "-0.28209479")
SQUARES = [SquareBound(b, q("0.07957747"), q("0.07957748")) for b in (B_A, B_PART)]
C1, OFF = (
    coefficient("spokes:2", 1, "0.318309", "0.31831"),
    coefficient("spokes:2", 1, "0.31831", 1),
)
PLANE = coefficient("hyperplanes:1", 1, 0, 1)


@pytest.mark.parametrize(
    ("rule", "claim", "premises"),
    [
        ("symmetry", coefficient("spokes:7", 0, "1/7"), []),
        ("symmetry", coefficient("spokes:1", 5, 0), []),
        ("trapezoid", ROOT, []),
        ("moments", C1, [ROOT, HALF]),
        ("combine", POSITIVE, [HALF, ROOT]),
        ("combine", NEGATIVE, [ROOT]),
        ("integrate", POSITIVE, []),
        ("integrate", NEGATIVE, []),
        ("squares", C1, SQUARES),
    ],
)
def test_accepted(rule, claim, premises):
    assert_accepted(claim, f"spokes.{rule}", premises)


@pytest.mark.parametrize(
    ("rule", "claim", "premises", "reason"),
    [
        ("symmetry", coefficient("spokes:7", 0, "1/6"), [], "the premises give [1/7, 1/7]"),
        ("symmetry", coefficient("spokes:2", 1, 0), [], "does not give degree 1"),
        ("symmetry", PLANE, [], "about spokes, not hyperplanes:1"),
        ("trapezoid", evolve(ROOT, upper=q("0.28209479177")), [], "outside the claimed"),
        ("trapezoid", POSITIVE, [], "not a base integral"),
        ("trapezoid", enclose(BaseIntegral(0, 2), 0, 9), [], "needs mu ≥ 1"),
        ("trapezoid", enclose(BaseIntegral(2, -1), 0, 9), [], "s ≥ 0"),
        ("moments", OFF, [HALF, ROOT], "leaves the claimed"),
        ("moments", C1, [HALF, evolve(ROOT, upper=q("0.29"))], "leaves the claimed"),
        ("moments", C1, [HALF], "∫ φ^2 Φ^0 is missing"),
        ("moments", C1, [HALF, evolve(ROOT, quantity=BaseIntegral(2, 1))], "is missing"),
        ("moments", C1, [HALF, ROOT, POSITIVE], "is not needed"),
        ("moments", PLANE, [HALF, ROOT], "about spokes"),
        ("combine", evolve(POSITIVE, quantity=B_PART), [ROOT], "leaves the claimed"),
        ("combine", NEGATIVE, [HALF, ROOT], "is not needed"),
        ("combine", ROOT, [ROOT], "not a Hermite integral"),
        ("integrate", evolve(POSITIVE, quantity=B_PART), [], "outside the claimed"),
        ("integrate", ROOT, [], "not a Hermite integral"),
        ("integrate", enclose(HermiteIntegral(2, -1, ()), -9, 9), [], "is negative"),
        ("integrate", enclose(HermiteIntegral(2, 0, (1, 1)), -9, 9), [], "k − 1 = 1 elements"),
        ("integrate", enclose(HermiteIntegral(3, 0, (1, 2)), -9, 9), [], "largest first"),
        ("integrate", enclose(HermiteIntegral(3, 0, (1, 0)), -9, 9), [], "must be positive"),
        ("squares", OFF, SQUARES, "leaves the claimed"),
        (
            "squares",
            coefficient("spokes:2", 1, 0, "0.2"),
            SQUARES[:1],
            "λ = {1}) for 2 spokes is missing",
        ),
        ("squares", C1, [SQUARES[0], SQUARES[0]], "two premises"),
        ("squares", coefficient("spokes:3", 1, 0, 1), SQUARES, "for 3 spokes is missing"),
        ("squares", coefficient("spokes:200", 150, 0, 0), [], "is missing"),
        ("squares", C1, [*SQUARES, SquareBound(ROOT.quantity, q(0), q(1))], "is not needed"),
        ("squares", PLANE, SQUARES, "about spokes"),
    ],
)
def test_rejected(rule, claim, premises, reason):
    assert_rejected(claim, f"spokes.{rule}", premises, reason=reason)
