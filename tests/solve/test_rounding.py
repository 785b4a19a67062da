import math

import networkx as nx
import numpy as np
import pytest
from flint import fmpq

from proofkit import collision, parse_rounding
from proofkit.solve import solve
from proofkit.solve.rounding import spoke_counts


def test_each_problem_is_rounded_as_the_paper_prints_it():
    assert spoke_counts("maxagree", None) == [4, 5]
    assert spoke_counts("maxagree", 4) == [1, 2, 3, 4]
    assert spoke_counts("max-k-cut", 4) == [4]
    assert spoke_counts("modularity", None) == [7]


@pytest.mark.parametrize(("clusters", "published"), [(3, 0.836008), (4, 0.857487), (5, 0.876609)])
def test_the_regular_simplex_is_cut_at_the_frieze_jerrum_ratio(clusters, published):
    """The SDP puts K nodes on a simplex. Each seed rounds 20 such graphs at once."""
    certified = collision(parse_rounding(f"spokes:{clusters}"), fmpq(-1, clusters - 1))
    assert float(1 - certified.upper) == pytest.approx(published, abs=1e-6)

    graph = nx.disjoint_union_all([nx.complete_graph(clusters)] * 20)
    cuts = [
        solve("max-k-cut", graph, clusters=clusters, polish=False, rounds=1, seed=seed).value
        for seed in range(60)
    ]
    ratios = np.array(cuts, dtype=float) / graph.number_of_edges()
    error = ratios.std(ddof=1) / math.sqrt(len(ratios))
    assert error < 0.007
    assert abs(ratios.mean() - float(1 - certified.upper)) < 3 * error
