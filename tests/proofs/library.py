"""The bundled proofs, each read once."""

from functools import cache

from proofkit import load

proof = cache(load)


def goals(name):
    return {goal: proof(name).by_id[goal].claim for goal in proof(name).goals}
