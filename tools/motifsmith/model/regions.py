"""Stretches of a genome."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motifsmith.core.types import Flags, Floats, Ints

NO_SUMMIT = -1
_STRAND_SUFFIX = {1: "(+)", -1: "(-)", 0: ""}

# The introns of a spliced region, in order.
Gaps = tuple[tuple[int, int], ...]


def blocks_between(start: int, end: int, gaps: Gaps) -> list[tuple[int, int]]:
    """What the gaps leave of [start, end)."""
    if not gaps:
        return [(start, end)]
    edges = [start, *(min(max(edge, start), end) for gap in gaps for edge in gap), end]
    return [(left, right) for left, right in zip(edges[::2], edges[1::2], strict=True) if left < right]


def _objects(values: Iterable[Gaps]) -> NDArray[np.object_]:
    return np.fromiter(values, object)


@dataclass(frozen=True, eq=False)
class Regions:
    """Parallel arrays, in BED's coordinates: from 0, and without the end.

    strands: 1, -1, or 0 for none. summits: a position on the chromosome, or NO_SUMMIT. scores: NaN for none.
    gaps: the `Gaps` of each region; most have none.
    """

    chromosomes: NDArray[np.str_]
    starts: Ints
    ends: Ints
    strands: Ints
    summits: Ints
    scores: Floats
    gaps: NDArray[np.object_]

    @classmethod
    def of(
        cls,
        chromosomes: ArrayLike,
        starts: ArrayLike,
        ends: ArrayLike,
        strands: ArrayLike = 0,
        summits: ArrayLike = NO_SUMMIT,
        scores: ArrayLike = np.nan,
    ) -> Self:
        """Any column but `starts` may be one value for all."""

        def column(values: ArrayLike, kind: Any) -> Any:
            return np.broadcast_to(np.asarray(values, kind), np.shape(starts)).copy()

        kinds = np.str_, np.int64, np.int64, np.int64, np.int64, np.float64
        columns = list(map(column, (chromosomes, starts, ends, strands, summits, scores), kinds))
        columns.append(_objects([()] * len(columns[1])))
        return cls(*columns)

    def with_gaps(self, gaps: Iterable[Gaps]) -> Self:
        return replace(self, gaps=_objects(gaps))

    @classmethod
    def joined(cls, sets: Sequence[Self]) -> Self:
        sets = sets or [cls.of([], [], [])]
        return cls(*(np.concatenate([getattr(each, field.name) for each in sets]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, which: Ints | Flags) -> Self:
        return type(self)(*(getattr(self, field.name)[which] for field in fields(self)))

    def by_chromosome(self) -> Iterator[tuple[str, Ints]]:
        """Each chromosome, with the indices of its regions in order of their starts."""
        order = np.lexsort((self.starts, self.chromosomes))
        names, firsts = np.unique(self.chromosomes[order], return_index=True)
        return zip(names.tolist(), np.split(order, firsts)[1:], strict=True)

    def rows(self) -> Iterator[tuple[str, int, int, int]]:
        return zip(*(c.tolist() for c in (self.chromosomes, self.starts, self.ends, self.strands)), strict=True)

    def blocks(self) -> Iterator[list[tuple[int, int]]]:
        return map(blocks_between, self.starts.tolist(), self.ends.tolist(), self.gaps.tolist())

    def unspliced(self) -> tuple[Self, Ints]:
        """Each block as a region, and the index of the region that it belongs to."""
        if not any(self.gaps.tolist()):
            return self, np.arange(len(self))
        rows = [(index, *block) for index, blocks in enumerate(self.blocks()) for block in blocks]
        owners, starts, ends = np.array(rows, np.int64).reshape(-1, 3).T
        return replace(self.take(owners), starts=starts, ends=ends).with_gaps([()] * len(rows)), owners

    @property
    def names(self) -> list[str]:
        """As bedtools writes them: chr1:10-20, with (+) or (-) where there is a strand. Blocks are 10-20,50-60."""
        spans = (",".join(f"{start}-{end}" for start, end in blocks) for blocks in self.blocks())
        rows = zip(self.chromosomes.tolist(), spans, self.strands.tolist(), strict=True)
        return [f"{name}:{span}{_STRAND_SUFFIX[strand]}" for name, span, strand in rows]


class Steps(NamedTuple):
    """A signal along one chromosome: `values[i]` at each base of [starts[i], ends[i]). Overlaps add up."""

    starts: Ints
    ends: Ints
    values: Floats


class LazyTrack(Mapping[str, Steps]):
    """Steps by chromosome, made each time that they are asked for, so that no genome is held whole."""

    def __init__(self, names: Iterable[str], steps_of: Callable[[str], Steps]) -> None:
        self._names = dict.fromkeys(names)
        self._steps_of = steps_of

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Steps:
        if name not in self._names:
            raise KeyError(name)
        return self._steps_of(name)
