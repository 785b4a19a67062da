"""Untrusted search that emits proofs. Checking imports nothing from here."""

from proofkit.prove.guarantees import Refuted
from proofkit.prove.prover import prove

__all__ = ["Refuted", "prove"]
