import math

import networkx as nx
import numpy as np
import pytest
from flint import fmpq

from proofkit import InputError, check, dumps
from proofkit.solve import parse_graph, solution, solve


def signed_graph(nodes, edges):
    graph = nx.gnm_random_graph(nodes, edges, seed=1)
    signs = np.random.default_rng(1).choice([-1, 1], edges)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, signs, strict=True)), "weight")
    return graph


@pytest.fixture(scope="module")
def signed():
    return signed_graph(120, 500)


@pytest.fixture(scope="module")
def baseline(signed):
    return solve("maxagree", signed)


def test_the_seed_decides_the_result(signed, baseline):
    assert dumps(solve("maxagree", signed).proof) == dumps(baseline.proof)
    assert dumps(solve("maxagree", signed, seed=1).proof) != dumps(baseline.proof)


def test_more_rounds_and_polish_each_help(signed, baseline):
    once, repeated = (solve("maxagree", signed, polish=False, rounds=n) for n in (1, 100))
    assert once.value < repeated.value < baseline.value
    assert len(once.clusters) <= 5


def test_negative_edge_constraints_give_a_weaker_bound(signed, baseline):
    sparse = solve("maxagree", signed, constraints="negative-edges", polish=False)
    assert (baseline.constraints, sparse.constraints) == ("all-pairs", "negative-edges")
    assert baseline.upper_bound < sparse.upper_bound < baseline.upper_bound * fmpq(103, 100)


def test_large_graphs_get_negative_edge_constraints():
    large = solve("maxagree", signed_graph(1100, 4000), polish=False, rounds=1)
    assert (large.constraints, large.bound_from) == ("negative-edges", "sdp")


def test_a_time_limit_leaves_a_weaker_bound_that_checks(signed, baseline):
    hurried = solve("maxagree", signed, time_limit=0)
    assert baseline.upper_bound < hurried.upper_bound <= 500
    assert "time limit" in hurried.notes[0]
    assert check(hurried.proof)


def test_the_bound_on_an_odd_cycle_is_the_value_of_the_sdp():
    cycle = solve("max-k-cut", nx.cycle_graph(5), clusters=2, tolerance=1e-6)
    bound = float(cycle.proof.by_id["bound"].claim.upper_bound)
    assert 0 < bound - 5 * (1 + math.cos(math.pi / 5)) / 2 < 1e-4
    assert (cycle.value, cycle.upper_bound, cycle.ratio) == (4, 4, 1)


def test_a_tight_sdp_is_pushed_past_its_tolerance_to_prove_optimality():
    graph = nx.complete_graph(40)
    nx.set_edge_attributes(graph, 100, "weight")
    graph[0][1]["weight"] = 101
    cut = solve("max-k-cut", graph, clusters=2, tolerance=1e-2)
    assert (cut.value, cut.optimal) == (40_001, True)


def test_a_ring_of_cliques_is_proved_optimal():
    ring = solve("modularity", nx.ring_of_cliques(6, 5))
    assert (ring.value, ring.optimal) == (fmpq(10, 11) - fmpq(1, 6), True)
    assert ring.clusters == [list(range(start, start + 5)) for start in range(0, 30, 5)]


def test_nodes_come_back_as_they_were_given():
    graph = nx.Graph([(1, "1"), ("1", (2, 3))])
    graph.add_node(frozenset())
    assert solve("maxagree", graph).clusters == [[1, "1", (2, 3)], [frozenset()]]
    assert len(solve("max-k-cut", graph, clusters=2).clusters) == 2


def test_a_matrix_is_a_graph():
    matrix = nx.to_scipy_sparse_array(nx.path_graph(3))
    assert solve("max-k-cut", matrix, clusters=2).clusters == [[0, 2], [1]]


def test_cuts_may_have_negative_weights():
    nothing = solve("max-k-cut", parse_graph("a b -1\nb c -2"), clusters=3)
    assert (nothing.value, nothing.upper_bound, nothing.clusters) == (0, 0, [["a", "b", "c"]])


def test_a_wrong_result_is_never_returned(monkeypatch):
    honest = solution.best_certificate
    monkeypatch.setattr(solution, "best_certificate", lambda *a: honest(*a)._replace(bound=fmpq(1)))
    with pytest.raises(RuntimeError, match="does not check"):
        solve("max-k-cut", nx.cycle_graph(5), clusters=2)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("modularity", {}, "negative weights, and the edge between 'b' and 'c' has the weight -2"),
        ("maxcut", {}, "unknown problem 'maxcut'"),
        ("max-k-cut", {}, "needs its number of clusters"),
        ("max-k-cut", {"clusters": 1}, "at least 2 clusters"),
        ("max-k-cut", {"clusters": 2.5}, "expected int"),
        ("maxagree", {"clusters": 10**9}, "limit on k"),
        ("maxagree", {"rounds": 0}, "at least one round"),
        ("maxagree", {"seed": -1}, "seed"),
        ("maxagree", {"time_limit": math.nan}, "time limit"),
        ("maxagree", {"tolerance": 0}, "tolerance"),
        ("maxagree", {"constraints": "some"}, "unknown constraints"),
    ],
)
def test_bad_requests(problem, options, message):
    with pytest.raises(InputError, match=message):
        solve(problem, parse_graph("a b 1\nb c -2"), **options)


def test_all_pairs_have_a_size_limit():
    with pytest.raises(InputError, match="limited to 1,500 nodes"):
        solve("maxagree", nx.path_graph(1501), constraints="all-pairs")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("small", ["-1e-20", "1e-310"])
def test_no_warning_when_the_triangle_lp_has_next_to_nothing_to_gain(small):
    found = solve("maxagree", parse_graph(f"a b -1\nb c {small}\na c {small}"))
    assert 1 <= found.value <= found.upper_bound < fmpq(101, 100)
