"""Helpers for testing single nodes and roundings with pytest."""

from proofkit.testing.nodes import assert_accepted, assert_rejected, check_node

__all__ = ["assert_accepted", "assert_rejected", "check_node"]
