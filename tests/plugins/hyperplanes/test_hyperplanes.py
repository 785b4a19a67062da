import mpmath
import numpy as np
import pytest
from flint import fmpq
from proofkit_hyperplanes import Hyperplanes
from proofkit_spokes import Spokes

from proofkit import Interval, OnwardsBound, coefficients, collision, enclose_coefficients
from proofkit.testing import assert_accepted, assert_conforms, assert_rejected
from tests.shorthand import q, value


@pytest.mark.parametrize("t", [1, 2, 5])
def test_conforms(t):
    assert_conforms(Hyperplanes(t))
    assert Hyperplanes(t).clusters == 2**t


@pytest.mark.parametrize("t", [1, 3, 200])
def test_the_constant_term_is_exact(t):
    assert enclose_coefficients(Hyperplanes(t), 9, 64)[0] == Interval.of(fmpq(1, 2**t))


def test_one_hyperplane_is_two_spokes():
    pairs = zip(coefficients(Hyperplanes(1), 24, 30), coefficients(Spokes(2), 24, 30), strict=True)
    assert all(ours.meets(theirs) for ours, theirs in pairs)


@pytest.mark.parametrize("rho", [-1, "-0.9", "-0.5", 0, "0.5", "0.8", "0." + "9" * 50, 1])
def test_values_against_mpmath(rho):
    with mpmath.workdps(100):
        expected = q(mpmath.nstr((1 - mpmath.acos(mpmath.mpf(rho)) / mpmath.pi) ** 3, 60))
    enclosure = collision(Hyperplanes(3), q(rho), 40)
    assert enclosure.contains(expected)
    assert enclosure.width <= q("1e-40")


def test_more_hyperplanes_than_a_machine_word_has_bits():
    vectors = np.array([[1.0, 0], [0, 1], [1, 0], [-1, 0]])
    first, second, same, opposite = Hyperplanes(100).sample(vectors, np.random.default_rng(0))
    assert first == same
    assert len({first, second, opposite}) == 3


FROM_TWO = OnwardsBound(Hyperplanes(2), q("1/2"), q("4/9"))


def test_onwards_accepted():
    assert_accepted(FROM_TWO, "hyperplanes.onwards", [value("hyperplanes:2", "1/2", 0, "4/9")])


@pytest.mark.parametrize(
    ("claim", "premise", "reason"),
    [
        (FROM_TWO, value("hyperplanes:2", "1/2", "4/9", "0.45"), "may be 0.45, above 4/9"),
        (FROM_TWO, value("hyperplanes:3", "1/2", "8/27"), "for 3 hyperplanes"),
        (FROM_TWO, value("hyperplanes:2", 0, "1/4"), "about P(0)"),
        (OnwardsBound(Spokes(2), q(0), q("1/2")), value("spokes:2", 0, "1/2"), "not spokes:2"),
    ],
)
def test_onwards_rejected(claim, premise, reason):
    assert_rejected(claim, "hyperplanes.onwards", [premise], reason=reason)
