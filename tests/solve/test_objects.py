from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from flint import fmpq
from scipy import sparse

from proofkit.errors import InputError
from proofkit.solve import from_matrix, from_networkx, solve

ADJACENCY = np.array([[0, 0.1, 0], [0.1, 0, -2], [0, -2, 0]])
PATH = ((0, 1, fmpq(1, 10)), (1, 2, fmpq(-2)))


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_every_sparse_layout(layout, kind, dtype):
    assert from_matrix(kind(ADJACENCY.astype(dtype)).asformat(layout)).edges == PATH


@pytest.mark.parametrize("index", [np.int16, np.int32, np.int64, np.uint32, np.uint64])
def test_every_index_type(index):
    matrix = sparse.csr_array(ADJACENCY)
    matrix.indices, matrix.indptr = matrix.indices.astype(index), matrix.indptr.astype(index)
    graph = from_matrix(matrix)
    assert (graph.names, graph.edges) == ((0, 1, 2), PATH)


def test_one_triangle_is_enough():
    assert from_matrix(np.triu(ADJACENCY)).edges == from_matrix(np.tril(ADJACENCY)).edges == PATH


def test_booleans_and_integers_past_double_precision():
    assert from_matrix(ADJACENCY != 0).edges == ((0, 1, 1), (1, 2, 1))
    assert from_matrix(np.array([[0, 2**60 + 1], [0, 0]])).edges == ((0, 1, 2**60 + 1),)


@pytest.mark.parametrize("tenth", [0.1, np.float32(0.1), Fraction(1, 10), Decimal("0.1"), "0.1"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs_keep_their_nodes(tenth, kind):
    graph = kind()
    graph.add_weighted_edges_from([((0, 1), "b", tenth), ("b", 7, np.int8(-2))])
    converted = from_networkx(graph)
    assert (converted.names, converted.edges) == (((0, 1), "b", 7), PATH)
    assert from_networkx(graph, weight=None).edges == ((0, 1, 1), (1, 2, 1))


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)), "must be square"),
        (np.zeros((0, 0)), "no edges"),
        (np.ones((2, 2), dtype=complex), "entries of type complex128"),
        (np.array([[0, np.nan], [0, 0]]), r"edge \(0, 1\): the weight 'nan' is not finite"),
        (sparse.coo_array((10**9, 10**9)), "past the limit on vertices"),
    ],
)
def test_unusable_matrices(matrix, message):
    with pytest.raises(InputError, match=message):
        from_matrix(matrix)


def test_a_weight_that_is_no_number():
    with pytest.raises(InputError, match=r"edge \('a', 'b'\): a weight of type list"):
        from_networkx(nx.Graph([("a", "b", {"weight": [1]})]))


@pytest.mark.parametrize("dtype", [np.int8, np.uint8])
def test_repeated_entries_do_not_wrap_around(dtype):
    matrix = sparse.coo_array((np.full(3, 100, dtype), ([0] * 3, [1] * 3)), shape=(2, 2))
    assert from_matrix(matrix).edges == ((0, 1, 300),)


def test_a_numpy_integer_for_the_clusters():
    assert solve("max-k-cut", nx.cycle_graph(3), clusters=np.int64(2)).value == 2
