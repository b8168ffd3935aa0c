"""Average linkage on similarities that are computed a row at a time, so that memory grows with the items alone."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.all_pairs import Singles
from motifsmith.core.types import Floats, Ints

# The links that are kept, for each item. Any others are computed again when they are needed.
KEPT_LINKS = 300


class _Links(NamedTuple):
    """The items that no member of a cluster forbids, and their summed similarities to the members.

    Sums of single-precision similarities are exact in double precision, so their order does not matter.
    """

    items: Ints
    sums: Floats


def _joined(ours: _Links, theirs: _Links) -> _Links:
    items, here, there = np.intersect1d(ours.items, theirs.items, assume_unique=True, return_indices=True)
    return _Links(items, ours.sums[here] + theirs.sums[there])


class _Clusters:
    """A cluster goes by the index of one of its members."""

    def __init__(self, row_of: Callable[[int], Singles], count: int, least: float) -> None:
        self.open = {index: [index] for index in range(count)}
        self._row_of, self._least = row_of, least
        self._labels, self._sizes = np.arange(count), np.ones(count)
        self._kept: dict[int, _Links] = {}
        self._room = KEPT_LINKS * count

    def _of_item(self, item: int) -> _Links:
        row = self._row_of(item)
        items = np.flatnonzero(row >= self._least)
        return _Links(items, row[items].astype(np.float64))

    def _take(self, cluster: int) -> _Links:
        if (links := self._kept.pop(cluster, None)) is None:
            return functools.reduce(_joined, map(self._of_item, self.open[cluster]))
        self._room += len(links.items)
        return links

    def _keep(self, cluster: int, links: _Links) -> None:
        """Those that were used longest ago make room."""
        while self._kept and self._room < len(links.items):
            self._take(next(iter(self._kept)))
        self._kept[cluster], self._room = links, self._room - len(links.items)

    def means(self, cluster: int) -> Singles:
        """Give the mean similarity to each other cluster, or 0 where the two may not join."""
        self._keep(cluster, links := self._take(cluster))
        labels, sizes = self._labels[links.items], self._sizes
        allowed = np.bincount(labels, minlength=len(sizes)) == sizes
        allowed[cluster] = False
        return (np.bincount(labels, links.sums, len(sizes)) * allowed / (sizes * sizes[cluster])).astype(np.float32)

    def join(self, cluster: int, other: int) -> None:
        self._keep(cluster, _joined(self._take(cluster), self._take(other)))
        self._labels[self.open[other]] = cluster
        self._sizes[cluster] += self._sizes[other]
        self.open[cluster] += self.open.pop(other)

    def close(self, cluster: int) -> list[int]:
        self._take(cluster)
        return sorted(self.open.pop(cluster))


def average_linkage(row_of: Callable[[int], Singles], count: int, cut_off: float, least: float) -> list[list[int]]:
    """Join the two most similar clusters until no mean similarity reaches `cut_off`, which is above 0.

    `row_of` gives an item's similarity to all `count` items, and must be symmetric. No cluster holds a pair under
    `least`. The search follows chains of nearest neighbours, as scipy's `linkage` does on a whole matrix.
    """
    clusters, finished = _Clusters(row_of, count, least), []
    chain: list[int] = []
    while clusters.open:
        chain = chain or [next(iter(clusters.open))]
        means = clusters.means(chain[-1])
        nearest = int(means.argmax())
        if means[nearest] < cut_off:
            finished.append(clusters.close(chain.pop()))
        elif len(chain) > 1 and means[chain[-2]] == means[nearest]:
            clusters.join(chain.pop(), chain.pop())
        else:
            chain.append(nearest)
    return sorted(finished)
