"""The code that generates every bundled proof. The same code always gives the same files."""

from collections.abc import Callable, Mapping

from proofkit.kernel.graph import Proof
from proofkit.prove.catalogue import paper, sharp
from proofkit.prove.gap import paper_gap

CATALOGUE: Mapping[str, Callable[[], Proof]] = {
    "coefficients": paper.coefficients,
    "maxagree": paper.maxagree,
    "maxagree-k": paper.maxagree_k,
    "max-k-cut": paper.max_k_cut,
    "modularity": paper.modularity,
    "modularity-limit": paper.modularity_limit,
    "maxagree-limit": paper.maxagree_limit,
    "maxagree-k-limit": paper.maxagree_k_limit,
    "integrality-gap": paper_gap,
    "sharp/maxagree": sharp.maxagree,
    "sharp/maxagree-k": sharp.maxagree_k,
    "sharp/max-k-cut": sharp.max_k_cut,
    "sharp/modularity": sharp.modularity,
    "sharp/integrality-gap": sharp.integrality_gap,
}
"""For each bundled name, the function that finds its proof. The proof comes unchecked."""
