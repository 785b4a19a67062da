import pytest
from flint import fmpq

from proofkit import (
    Collision,
    Enclosure,
    InputError,
    Plugin,
    SquareBound,
    load,
    load_registry,
    parse_mixture,
)
from proofkit.testing import assert_accepted, assert_rejected, check_node, step_of

X = Collision(parse_mixture("spokes:3"), fmpq(0))
FALSE = Enclosure(X, fmpq(2), fmpq(3))
SQUARE = SquareBound(X, fmpq(4), fmpq(9))
NARROW = SquareBound(X, fmpq(4), fmpq(8))


def test_premises_are_taken_as_given():
    assert check_node(SQUARE, "square", [FALSE]).verdict == "proved"


def test_an_invalid_premise_is_rejected():
    assert_rejected(SQUARE, "square", [Enclosure(X, fmpq(3), fmpq(2))], reason="reversed")


def test_each_assertion_can_fail():
    with pytest.raises(AssertionError, match="did not accept: rejected"):
        assert_accepted(NARROW, "square", [FALSE])
    with pytest.raises(AssertionError, match="did not accept: incomplete"):
        assert_accepted(SQUARE, "assume")
    with pytest.raises(AssertionError, match="did not reject: proved"):
        assert_rejected(SQUARE, "square", [FALSE], reason="leaves")
    for reason in ("is missing", ""):
        with pytest.raises(AssertionError, match="but not for"):
            assert_rejected(NARROW, "square", [FALSE], reason=reason)


def test_a_crash_is_no_rejection():
    plugin = Plugin("crashing")

    @plugin.rule("crash")
    def crash(claim: SquareBound) -> None:
        raise KeyError("leaves")

    with pytest.raises(AssertionError, match="did not reject: error"):
        assert_rejected(SQUARE, "crash", reason="leaves", registry=load_registry([plugin]))


def test_a_node_of_a_proof_is_a_step():
    proof = load("maxagree")
    step = step_of(proof, "ratio")
    assert [premise.side for premise in step.premises] == ["lower", "upper"]
    assert_accepted(*step)
    assert step_of("maxagree", "ratio") == step
    with pytest.raises(InputError, match="no node 'nowhere'"):
        step_of(proof, "nowhere")


@pytest.mark.parametrize(
    ("rule", "premises", "registry", "message"),
    [
        (len, [FALSE], None, "by its name"),
        ("square", FALSE, None, "as a list"),
        ("square", [FALSE], Plugin("mine"), "load_registry"),
    ],
)
def test_a_wrong_argument_is_not_blamed_on_the_rule(rule, premises, registry, message):
    with pytest.raises(TypeError, match=message):
        check_node(SQUARE, rule, premises, registry=registry)
