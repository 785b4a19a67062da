import math

import numpy as np
import pytest
from attrs import frozen
from flint import fmpq
from proofkit_combinators import Outward, Product
from proofkit_spokes import Spokes

from proofkit import (
    Builder,
    CoefficientBound,
    InputError,
    Interval,
    check,
    coefficients,
    collision,
    dumps,
    enclose_coefficients,
    enclose_collision,
    loads,
    parse_rounding,
    use_limits,
)
from proofkit.testing import assert_conforms, assert_rejected

NESTED = "outward(product(spokes:3,outward(hyperplanes:2,0.5)),2/3)"


@pytest.mark.parametrize(
    "text",
    [
        "product(spokes:2,hyperplanes:1)",
        "product(spokes:1,spokes:4)",
        "outward(spokes:4,0.9)",
        "outward(hyperplanes:2,0)",
        "outward(hyperplanes:2,1)",
        NESTED,
    ],
)
def test_it_conforms_and_prints_as_it_was_written(text):
    rounding = parse_rounding(text)
    assert str(rounding) == text
    assert_conforms(rounding, rounds=500)


def test_a_product_of_single_cuts_is_two_hyperplanes():
    product = coefficients(parse_rounding("product(spokes:2,hyperplanes:1)"), 20, 30)
    hyperplanes = coefficients(parse_rounding("hyperplanes:2"), 20, 30)
    assert all(ours.meets(theirs) for ours, theirs in zip(product, hyperplanes, strict=True))


@pytest.mark.parametrize("rho", [-1, -0.5, 0, 0.25, 1])
@pytest.mark.parametrize("cut", ["hyperplanes:1", "spokes:2"])
def test_outward_rotation_scales_rho(cut, rho):
    value = collision(parse_rounding(f"outward({cut},0.5)"), fmpq(*rho.as_integer_ratio()), 10)
    assert value.width <= fmpq(1, 10**10)
    assert float(value.middle) == pytest.approx(1 - math.acos(rho / 2) / math.pi, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "exact"),
    [
        ("product(spokes:3,spokes:7)", [fmpq(1, 21)]),
        ("outward(spokes:3,0)", [fmpq(1, 3), 0, 0]),
        ("product(spokes:1,outward(spokes:1,1/3))", [1, 0, 0]),
    ],
)
def test_exact_coefficients_stay_exact(text, exact):
    found = enclose_coefficients(parse_rounding(text), len(exact) - 1, 64)
    assert list(found) == [Interval.of(value) for value in exact]


def test_a_product_has_a_value_only_where_its_factors_settle_it():
    product = parse_rounding("product(spokes:3,outward(spokes:3,1))")
    assert enclose_collision(product, fmpq(1, 3), 64) is None
    assert enclose_collision(product, fmpq(1), 64) == Interval.of(1)
    assert enclose_collision(product, fmpq(-1), 64) == Interval.of(0)


def test_clusters_multiply_and_rotation_keeps_them():
    @frozen
    class Unbounded(Spokes):
        clusters = None

    assert parse_rounding(NESTED).clusters == 12
    assert Product(Spokes(2), Outward(Unbounded(2), fmpq(1))).clusters is None


def test_a_product_separates_whatever_either_factor_does():
    @frozen
    class Fixed(Spokes):
        def sample(self, vectors, rng):
            return np.array([[-1, -1, 5, 5, 5], [0, 9, 0, 9, 9]][self.k])

    labels = Product(Fixed(0), Fixed(1)).sample(np.eye(5), None)
    assert len(set(labels)) == 4
    assert labels[3] == labels[4]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("outward(spokes:4,1.01)", r"t in \[0, 1\], not 1.01"),
        ("outward(spokes:4,-1e-9)", r"t in \[0, 1\]"),
        ("product(spokes:2,outward(spokes:0,1))", "at least 1"),
        ("product(spokes:2)", r"form product\(first,second\)"),
        ("outward(0.9,spokes:4)", "not a rounding"),
    ],
)
def test_bad_parameters_are_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_rounding(text)


def test_a_rule_never_sees_a_negative_t():
    claim = CoefficientBound(Outward(Spokes(2), fmpq(-1)), 1, fmpq(0), fmpq(1))
    assert_rejected(claim, "coefficient", reason="t in [0, 1], not -1")


def test_a_proof_names_the_facts_of_every_part():
    rounding, builder = parse_rounding(NESTED), Builder()
    builder.add("c", CoefficientBound(rounding, 0, fmpq(8, 100), fmpq(9, 100)), "coefficient")
    report = check(loads(dumps(builder.proof("c"))))
    assert report
    wanted = {"product-rounding", "outward-rotation", "hyperplane-angle", "bilinear-form"}
    assert wanted <= {fact.name for fact in report.goals[0].facts}


def test_the_last_degree_within_a_limit_is_reached():
    with use_limits(degree=10):
        assert len(coefficients(parse_rounding("outward(hyperplanes:3,0.7)"), 10)) == 11


def test_nesting_does_not_pile_up_digits():
    text = "hyperplanes:1"
    for _ in range(15):
        text = f"outward({text},0.{'9' * 200})"
    last = enclose_coefficients(parse_rounding(text), 33, 64)[-1]
    assert last.upper.height_bits() < 200
    assert last.meets(enclose_coefficients(parse_rounding("hyperplanes:1"), 33, 64)[-1])


def test_a_value_at_one_stays_within_the_limit_on_precision():
    with use_limits(precision=256):
        value = enclose_collision(parse_rounding("outward(spokes:4,0.001)"), fmpq(1), 256)
    assert value.width < fmpq(10) ** -40
    assert value.meets(collision(Spokes(4), fmpq(1, 1000)))
