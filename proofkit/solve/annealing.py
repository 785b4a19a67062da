"""Simulated annealing of several clusterings at once, for objectives with no mass term.

Nodes that share no edge do not affect each other's choice, so a whole colour class of the graph,
in every replica, is updated by one sparse product.
"""

import numpy as np
from scipy import sparse

from proofkit.solve.couplings import Couplings, Integers
from proofkit.solve.deadline import Deadline

MAX_SWEEPS = 2000
WORK = 1e9
"""A budget in array operations. Counting those instead of seconds keeps runs reproducible."""


def anneal(
    couplings: Couplings,
    starts: list[Integers],
    clusters: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> list[Integers]:
    """Anneal each start, with labels below `clusters`. The earlier starts are heated less."""
    links = couplings.links.astype(np.float32)
    size, replicas = couplings.size, len(starts)
    classes = [(nodes, links[nodes]) for nodes in _colour_classes(links)]
    member = np.column_stack(starts)[:, None, :] == np.arange(clusters)[:, None]
    state = member.astype(np.float32)
    noise = rng.gumbel(size=state.size + 65536).astype(np.float32)

    sweep_cost = state.size * (5 + links.nnz / size / 4) + 30_000 * len(classes)
    sweeps = int(min(WORK / sweep_cost, size + 20, MAX_SWEEPS))
    fields = np.sqrt(couplings.links.power(2).sum(axis=1))
    hot = np.median(fields[fields > 0]) * np.linspace(0.4, 0.8, replicas) / np.sqrt(clusters)
    cold = np.minimum(0.12 * np.quantile(abs(links.data), 0.25), hot)
    for progress in np.linspace(0, 1, sweeps):
        if deadline.passed:
            break
        temperature = (hot + progress * (cold - hot)).astype(np.float32)
        offset = int(rng.integers(65536))
        for nodes, rows in classes:
            # The largest of field + T·Gumbel is distributed as exp(field / T).
            score = (rows @ state.reshape(size, -1)).reshape(len(nodes), clusters, replicas)
            score += temperature * noise[offset : offset + score.size].reshape(score.shape)
            offset += score.size
            state[nodes] = score == score.max(axis=1, keepdims=True)
    return list(state.argmax(axis=1).T)


def _colour_classes(links: sparse.csr_array) -> list[Integers]:
    colours = np.full(links.shape[0], -1)
    for node in np.argsort(-np.diff(links.indptr), kind="stable"):
        taken = set(colours[links.indices[links.indptr[node] : links.indptr[node + 1]]].tolist())
        colours[node] = next(colour for colour in range(len(taken) + 1) if colour not in taken)
    return [np.flatnonzero(colours == colour) for colour in range(colours.max() + 1)]
