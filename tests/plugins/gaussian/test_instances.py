import pytest
from proofkit_gaussian.instances import GaussianInstance

from tests.plugins.gaussian.steps import accepts, claim, rejects, trend
from tests.shorthand import q

OPTIMUM, VALUE = q("1203/1750"), trend("6/7", "2/7")
INSTANCE = GaussianInstance(q("3/4"), q("4/7"))
VALUES = {
    "cancellation": {"weight": "4/7", "value": OPTIMUM},
    "partitions": {"instance": INSTANCE, "optimum": OPTIMUM},
    "fractional": {"instance": INSTANCE, "value": VALUE},
    "instances": {"optimum": OPTIMUM, "value": VALUE},
    "strong-instances": {"optimum": OPTIMUM, "value": VALUE},
}


@pytest.mark.parametrize("id", VALUES)
def test_the_papers_values_hold(id):
    accepts(id, {id: claim(id, **VALUES[id])})


@pytest.mark.parametrize("id", ["partitions", "instances", "strong-instances"])
def test_the_bound_on_the_optimum_may_only_be_weakened(id):
    accepts(id, {id: claim(id, optimum="0.7")})
    rejects(id, {id: claim(id, optimum=OPTIMUM - q("1e-30"))}, "bound the optimum by 1203/1750")


@pytest.mark.parametrize("changes", [{"weight": "0.57"}, {"alpha": "0.74"}, {"value": "0.687"}])
def test_squares_that_do_not_cancel_to_the_value_are_rejected(changes):
    rejects("cancellation", {"cancellation": claim("cancellation", **changes)}, "cancellation")


@pytest.mark.parametrize("value", [trend("0.857143", "2/7"), trend("6/7", "0.285714")])
@pytest.mark.parametrize(
    ("id", "reason"),
    [
        ("fractional", "identity for the fractional value"),
        ("instances", "a premise is about 6/7 − 2/(7k)"),
        ("strong-instances", "a premise is about 6/7 − 2/(7k)"),
    ],
)
def test_a_larger_fractional_value_is_rejected(id, reason, value):
    rejects(id, {id: claim(id, value=value)}, reason)


@pytest.mark.parametrize(
    ("id", "premise", "changes"),
    [
        ("partitions", "quadratic-bound", {"rho": "0.5"}),
        ("partitions", "quadratic-bound", {"alpha": "0.8"}),
        ("partitions", "quadratic-bound", {"beta": "0.5"}),
        ("partitions", "cancellation", {"weight": "0.5"}),
        ("instances", "fractional", {"instance": GaussianInstance(q("0.9"), q("4/7"))}),
        ("instances", "fractional", {"instance": GaussianInstance(q("3/4"), q("0.5"))}),
    ],
)
def test_a_premise_about_something_else_is_rejected(id, premise, changes):
    rejects(id, {premise: claim(premise, **changes)}, "a premise is about")


@pytest.mark.parametrize(
    ("rho", "weight", "reason"),
    [
        ("3/4", "1.01", "outside [0, 1]"),
        ("3/4", "-0.01", "outside [0, 1]"),
        ("1", "4/7", "not strictly between"),
        ("-0.5", "4/7", "not strictly between"),
    ],
)
def test_an_instance_outside_the_facts_is_rejected(rho, weight, reason):
    instance = GaussianInstance(q(rho), q(weight))
    rejects("fractional", {"fractional": claim("fractional", instance=instance)}, reason)
