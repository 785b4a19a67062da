from typing import Literal

import pytest
from attrs import frozen
from flint import fmpq

from proofkit import (
    Collision,
    Enclosure,
    Interval,
    Plugin,
    SquareBound,
    load,
    load_registry,
    parse_family,
    parse_mixture,
    parse_rounding,
    require,
    require_same,
    require_within,
)
from proofkit.testing import (
    Step,
    ignored_premises,
    mutants,
    step_of,
    surviving_mutants,
    try_mutants,
    variants,
)

plugin = Plugin("careless")


@plugin.rule("ignores-second")
def ignores_second(claim: Enclosure, first: Enclosure, second: Enclosure) -> None:
    require_same(first.quantity, claim.quantity)
    require_within(first.interval, claim.interval)


@plugin.rule("ignores-quantity")
def ignores_quantity(claim: SquareBound, value: Enclosure) -> None:
    require_within(value.interval.squared(), claim.interval)


@plugin.rule("uses-floats")
def uses_floats(claim: Enclosure, value: Enclosure) -> None:
    require_same(value.quantity, claim.quantity)
    require(claim.lower <= value.lower and float(value.upper) <= float(claim.upper), "too narrow")


@plugin.rule("first-of-any")
def first_of_any(claim: Enclosure, *values: Enclosure) -> None:
    require_same(values[0], claim)


REGISTRY = load_registry([plugin])
X = Collision(parse_mixture("spokes:3"), fmpq(1, 2))
VALUE = Enclosure(X, fmpq(1, 2), fmpq(3, 5))
SQUARE = SquareBound(X, fmpq(1, 4), fmpq(9, 25))


def suspects(*step):
    return [str(m) for m in surviving_mutants(Step(*step), registry=REGISTRY) if not m.harmless]


def test_a_sound_rule_accepts_only_harmless_mutants():
    survivors = surviving_mutants(Step(SQUARE, "square", [VALUE]))
    assert "claim.upper: 0.36 + 0.01 (harmless)" in map(str, survivors)
    assert all(mutant.harmless for mutant in survivors)
    assert ignored_premises(Step(SQUARE, "square", [VALUE])) == []


def test_a_rule_that_ignores_a_premise_is_caught():
    step = Step(VALUE, "ignores-second", [VALUE, VALUE])
    assert ignored_premises(step, registry=REGISTRY) == [1]
    assert "premises[1]: both ends + 1" in suspects(*step)
    assert all(text.startswith("premises[1]") for text in suspects(*step))


def test_a_rule_that_ignores_what_a_premise_is_about_is_caught():
    found = suspects(SQUARE, "ignores-quantity", [VALUE])
    assert "premises[0].quantity.mixture.parts[0][0].k: 3 → 4" in found
    assert "premises[0].quantity.mixture.parts[0][0]: spokes → hyperplanes" in found
    assert "claim.quantity.rho: 0.5 + 1e-40" in found


def test_a_rule_that_compares_floats_is_caught():
    assert "claim.upper: 0.6 - 1e-40" in suspects(VALUE, "uses-floats", [VALUE])


def test_a_surplus_premise_and_a_crash_are_shown():
    step = Step(VALUE, "first-of-any", [VALUE, VALUE])
    assert {"premises[1]: dropped", "premises[1]: repeated"} <= set(suspects(*step))
    crashes = [str(m) for m, o in try_mutants(step, registry=REGISTRY) if o.verdict == "error"]
    assert crashes == ["premises: emptied"]


def test_the_node_itself_must_be_accepted():
    with pytest.raises(AssertionError, match="square did not accept"):
        surviving_mutants(Step(SQUARE, "square", []))


def test_a_mutant_past_a_limit_is_rejected():
    value = Enclosure(Collision(parse_mixture("spokes:256"), fmpq(1)), fmpq(1), fmpq(1))
    outcomes = {str(m): outcome for m, outcome in try_mutants(Step(value, "evaluate"))}
    assert "limit on k" in outcomes["claim.quantity.mixture.parts[0][0].k: 256 → 257"].message


def test_a_witness_is_mutated_and_no_mutant_is_the_original():
    step = step_of(load("maxagree"), "positive.gap")
    found = list(mutants(step))
    assert "witness.pieces[0]: dropped" in map(str, found)
    assert all(mutant.step != step for mutant in found)
    survivors = surviving_mutants(step, items=2)
    assert [m.change for m in survivors if "witness" in m.place] == ["swapped with the next"]


def test_items_picks_from_first_to_last():
    places = {
        m.place for m in mutants(Step(VALUE, "any", [VALUE] * 9), items=3) if m.change == "dropped"
    }
    assert {p for p in places if "." not in p} == {"premises[0]", "premises[4]", "premises[8]"}


@frozen
class Record:
    side: Literal["lower", "upper"] = "lower"
    flag: bool = False
    count: int | None = None
    size: int | None = 5
    pair: tuple[int, fmpq] = (1, fmpq(1, 3))
    word: str = "a"


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        (Record(), Record(side="upper")),
        (Record(), Record(flag=True)),
        (Record(), Record(count=2)),
        (Record(), Record(size=None)),
        (Record(), Record(size=4)),
        (Record(), Record(pair=(1, fmpq(-1, 3)))),
        (Record(), Record(word="")),
        (Interval(fmpq(0), fmpq(1)), Interval(fmpq(2), fmpq(3))),
        (parse_mixture("spokes:4=0.3,spokes:5=0.7"), parse_mixture("spokes:4=0.31,spokes:5=0.69")),
        (parse_mixture("spokes:4=0.3,spokes:5=0.7"), parse_mixture("spokes:4")),
        (parse_family("spokes:1-3"), parse_family("spokes:1,spokes:3")),
        (parse_family("spokes:33-"), parse_family("spokes:32-")),
        (parse_family("spokes:33-"), parse_family("hyperplanes:33-")),
        (parse_rounding("outward(spokes:4,0.9)"), parse_rounding("outward(spokes:5,0.9)")),
    ],
    ids=str,
)
def test_variants_reach(value, wanted):
    assert wanted in [variant.value for variant in variants(value)]


def test_a_tuple_of_fixed_length_keeps_it():
    assert {len(variant.value.pair) for variant in variants(Record())} == {2}
