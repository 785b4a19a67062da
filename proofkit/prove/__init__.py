"""Untrusted search that emits proofs. Checking imports nothing from here."""
