"""Helpers for testing single nodes and roundings. They import NumPy only to simulate."""

from proofkit.testing.conformance import Defect, assert_conforms, conformance_defects
from proofkit.testing.mutation import (
    Mutant,
    ignored_premises,
    mutants,
    surviving_mutants,
    try_mutants,
)
from proofkit.testing.nearby import Variant, variants
from proofkit.testing.nodes import Step, assert_accepted, assert_rejected, check_node, step_of

__all__ = [
    "Defect",
    "Mutant",
    "Step",
    "Variant",
    "assert_accepted",
    "assert_conforms",
    "assert_rejected",
    "check_node",
    "conformance_defects",
    "ignored_premises",
    "mutants",
    "step_of",
    "surviving_mutants",
    "try_mutants",
    "variants",
]
