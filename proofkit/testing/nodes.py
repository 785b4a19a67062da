"""Check one node against given premises, without its ancestors."""

from collections.abc import Sequence

from proofkit.discovery import default_registry
from proofkit.kernel.graph import Node
from proofkit.kernel.registry import ASSUME, Registry
from proofkit.kernel.step import Outcome, admit_node, apply_rule
from proofkit.kernel.terms import Claim
from proofkit.kernel.verdicts import Verdict


def check_node(
    claim: Claim,
    rule: str,
    premises: Sequence[Claim] = (),
    witness: object = None,
    *,
    registry: Registry | None = None,
) -> Outcome:
    """What the kernel makes of one step, if its premises are true."""
    registry = registry or default_registry()
    assumed = [Node(f"premise {n}", premise, ASSUME) for n, premise in enumerate(premises, 1)]
    node = Node("under test", claim, rule, [premise.id for premise in assumed], witness)
    for member in (node, *assumed):
        outcome = admit_node(member, registry).outcome
        if outcome.verdict is not Verdict.PROVED:
            return outcome
    return apply_rule(node, premises, registry)


def assert_accepted(
    claim: Claim,
    rule: str,
    premises: Sequence[Claim] = (),
    witness: object = None,
    *,
    registry: Registry | None = None,
) -> None:
    __tracebackhide__ = True
    outcome = check_node(claim, rule, premises, witness, registry=registry)
    if outcome.verdict is not Verdict.PROVED:
        raise AssertionError(f"{rule} did not accept: {outcome.verdict}: {outcome.message}")


def assert_rejected(
    claim: Claim,
    rule: str,
    premises: Sequence[Claim] = (),
    witness: object = None,
    *,
    reason: str,
    registry: Registry | None = None,
) -> None:
    """The rule must reject, with `reason` in its message. A crash is no rejection."""
    __tracebackhide__ = True
    outcome = check_node(claim, rule, premises, witness, registry=registry)
    if outcome.verdict is not Verdict.REJECTED:
        raise AssertionError(f"{rule} did not reject: {outcome.verdict} {outcome.message}".strip())
    if not reason or reason not in outcome.message:
        raise AssertionError(f"{rule} rejected, but not for {reason!r}: {outcome.message}")
