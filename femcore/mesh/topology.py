"""Which nodes, edges and triangles the cells share."""

import numpy as np

from femcore.arrays import IntArray
from femcore.elements import TET4


def edge_keys(first: IntArray, second: IntArray) -> IntArray:
    """One integer for each edge, whichever way round it is given."""
    return np.asarray(
        (np.minimum(first, second).astype(np.int64) << 32) | np.maximum(first, second)
    )


def edge_ends(keys: IntArray) -> tuple[IntArray, IntArray]:
    return keys >> 32, keys & 0xFFFFFFFF


def cell_edge_keys(cells: IntArray) -> IntArray:
    first, second = np.array(TET4.edges).T
    return edge_keys(cells[:, first], cells[:, second])


def distinct(values: IntArray) -> IntArray:
    """The sorted distinct values; sorting beats the hashing in `np.unique` on large arrays."""
    ordered = np.sort(values, axis=None)
    first = np.ones(len(ordered), bool)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def triangle_labels(triangles: IntArray) -> IntArray:
    """The same small integer for all triangles with the same three corners."""
    a, b, c = triangles[:, :3].astype(np.int64).T
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    keys = edge_keys(low, a + b + c - low - high)
    if high.max(initial=0) < 2**21:
        keys = ((keys >> 32) << 42) | ((keys & 0xFFFFFFFF) << 21) | high
    else:  # three such numbers do not fit one integer
        keys = (np.unique(keys, return_inverse=True)[1] << 32) | high
    return np.unique(keys, return_inverse=True)[1]


def connected(count: int, first: IntArray, second: IntArray) -> IntArray:
    """A label for each of `count` items, the same for all that the pairs link together."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    labels: IntArray = connected_components(graph, directed=False)[1]
    return labels


def connected_pieces(cells: IntArray, node_count: int) -> IntArray:
    """A label for each cell, from 0 in order of appearance; cells that share a node share it."""
    labels = connected(node_count, np.repeat(cells[:, 0], 3), cells[:, 1:4].ravel())[cells[:, 0]]
    if labels.min() == labels.max():
        return np.zeros(len(cells), np.intp)
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]
