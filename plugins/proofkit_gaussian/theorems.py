"""The integrality ratios of the MaxAgree SDPs, and hardness under the Unique Games Conjecture.

An integrality ratio is the infimum of optimum / SDP value over weighted instances with a positive
SDP value and at most one sign on each pair.
"""

from attrs import frozen
from flint import fmpq

from proofkit import Claim, brief, format_number, require
from proofkit_gaussian.facts import RAGHAVENDRA, plugin
from proofkit_gaussian.instances import StrongGapInstances
from proofkit_gaussian.lemmas import CanonicalSdpLemma, HashingLemma, OneSignLemma, SandwichLemma
from proofkit_gaussian.notation import tex
from proofkit_gaussian.trend import Trend

_RATIO = r"\alpha_{\mathrm{SDP}}"


class _Theorem(Claim):
    __slots__ = ()

    def group(self) -> str:
        return "integrality gaps and hardness"


def _hard(factor: str) -> str:
    return (
        "If the Unique Games Conjecture holds, then it is NP-hard to approximate weighted MaxAgree"
        f" within {factor} + ε, for every ε > 0 that keeps this factor at most 1"
    )


def _hard_latex(factor: str) -> str:
    return rf"\text{{UGC}} \Rightarrow \text{{NP-hard within }} {factor} + \varepsilon"


@plugin.register
@frozen
class IntegralityGap(_Theorem):
    ratio: fmpq

    def statement(self) -> str:
        return (
            "The integrality ratio of the standard SDP for weighted MaxAgree, SDP(0), is at most"
            f" {format_number(self.ratio)}."
        )

    def latex(self) -> str:
        return rf"{_RATIO} = \inf \mathrm{{OPT}} / \mathrm{{SDP}}(0) \le {tex(self.ratio)}"


@plugin.register
@frozen
class FiniteIntegralityGap(_Theorem):
    """The bound ratio/(1 − loss/k), for every k ≥ 2."""

    ratio: fmpq
    loss: fmpq

    @property
    def divisor(self) -> Trend:
        return Trend(fmpq(1), self.loss)

    def validate(self) -> None:
        self.divisor.validate()

    def statement(self) -> str:
        return (
            "For every k ≥ 2, the integrality ratio of SDP(−1/(k − 1)) for weighted MaxAgree[k] is"
            f" at most {format_number(self.ratio)} / ({self.divisor.describe()})."
        )

    def latex(self) -> str:
        bound = rf"\frac{{{tex(self.ratio)}}}{{{self.divisor.latex()}}}"
        return rf"\inf \frac{{\mathrm{{OPT}}_k}}{{\mathrm{{SDP}}_k}} \le {bound}"


@plugin.register
@frozen
class HardnessAtGap(_Theorem):
    def statement(self) -> str:
        return f"{_hard('α')}, where α is the integrality ratio of SDP(0)."

    def latex(self) -> str:
        return _hard_latex(_RATIO)


@plugin.register
@frozen
class UniqueGamesHardness(_Theorem):
    ratio: fmpq

    def statement(self) -> str:
        return f"{_hard(format_number(self.ratio))}."

    def latex(self) -> str:
        return _hard_latex(tex(self.ratio))


def _require_ratio(known: fmpq, claimed: fmpq, where: str = "") -> None:
    require(
        known <= claimed,
        f"{where}the premises give the ratio {brief(known)}, above the claimed {brief(claimed)}",
    )


@plugin.rule("gaussian.finite-gap", proves=FiniteIntegralityGap)
def finite_gap(
    claim: FiniteIntegralityGap, instances: StrongGapInstances, signs: OneSignLemma
) -> None:
    """As ε → 0 the instances give the ratio s/D_k, and one sign on each pair does not raise it.

    With the positive denominators cleared, the claim is linear in 1/k. So it holds for every k ≥ 2
    once it holds at k = 2 and in the limit.
    """
    optimum, value, divisor = instances.optimum, instances.value, claim.divisor
    _require_ratio(optimum / value.limit, claim.ratio, "as k → ∞, ")
    _require_ratio(optimum / value.at_two, claim.ratio / divisor.at_two, "at k = 2, ")


@plugin.rule("gaussian.gap", proves=IntegralityGap)
def gap(
    claim: IntegralityGap,
    instances: StrongGapInstances,
    hashing: HashingLemma,
    sandwich: SandwichLemma,
    signs: OneSignLemma,
) -> None:
    """On the instances, SDP(0) ≥ D_k − ε by the sandwich's upper bound, whatever its factor, and
    OPT ≤ (s + ε)/h_k for the hashing factor h_k. Let ε → 0 and then k → ∞. One sign on each pair
    does not raise the ratio.
    """
    _require_ratio(instances.optimum / (hashing.factor.limit * instances.value.limit), claim.ratio)


@plugin.rule("gaussian.gap-to-hardness", proves=HardnessAtGap, facts=[RAGHAVENDRA])
def gap_to_hardness(
    claim: HardnessAtGap,
    hashing: HashingLemma,
    sandwich: SandwichLemma,
    canonical: CanonicalSdpLemma,
    signs: OneSignLemma,
) -> None:
    """Take an instance of weight 1 with OPT/SDP(0) < α + ε, and let h_k and g_k be the factors of
    the hashing and sandwich lemmas.

    It has s = OPT_k ≤ OPT, and a canonical value c ≥ g_k·SDP(0). Raghavendra's theorem makes it
    hard to tell OPT ≥ c − η from OPT ≤ (s + η)/h_k. If both factors tend to 1, the quotient is
    below α + ε for a large k and a small η. An algorithm for instances with one sign on each pair
    would have the same ratio on those with both.
    """
    for name, factor in (("hashing", hashing.factor), ("sandwich", sandwich.factor)):
        require(factor.limit == 1, f"the {name} factor {factor.describe()} does not tend to 1")


@plugin.rule("gaussian.hardness", proves=UniqueGamesHardness)
def hardness(claim: UniqueGamesHardness, at_gap: HardnessAtGap, bound: IntegralityGap) -> None:
    """Every factor above the integrality ratio is hard, so every factor above a bound on it is."""
    _require_ratio(bound.ratio, claim.ratio)
