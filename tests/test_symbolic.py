import pytest
import sympy

from proofkit import LimitExceeded, Rejected
from proofkit.symbolic import require_identity, require_nonnegative_terms

x, y = sympy.symbols("x y")


def test_a_true_identity_passes_and_a_near_miss_does_not():
    require_identity((1 - x**2) / (1 - x), 1 + x, "a quotient")
    with pytest.raises(Rejected, match="identity for a quotient"):
        require_identity((1 - x**2) / (1 - x), 1 + x + sympy.Rational(1, 10**99), "a quotient")


@pytest.mark.parametrize(
    ("expression", "reason"),
    [(x - 1, "negative term"), (x * y, "not a rational polynomial"), (1 / x, "not a rational")],
)
def test_a_sign_needs_a_certificate(expression, reason):
    with pytest.raises(Rejected, match=reason):
        require_nonnegative_terms(expression, [x], "it")


@pytest.mark.parametrize("side", [x + 0.5, x / 0])
def test_floats_and_undefined_values_are_faults(side):
    with pytest.raises(TypeError, match="float or an undefined"):
        require_identity(side, side, "it")


def test_a_huge_expansion_is_refused_before_it_starts():
    with pytest.raises(LimitExceeded, match="limit on terms"):
        require_identity((x + y + 1) ** 100_000, 0, "it")


def test_with_no_nonnegative_symbols_only_a_number_has_a_sign():
    require_nonnegative_terms(sympy.Integer(2), [], "it")
    with pytest.raises(Rejected, match="not a rational polynomial"):
        require_nonnegative_terms(x, [], "it")
