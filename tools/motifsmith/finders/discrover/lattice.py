"""The windows that matter to a model, on which forward, backward and Viterbi run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.matrices.hmm import Windows, count_earlier, count_emissions, window_odds, window_words
from motifsmith.core.matrices.scan import find_hits
from motifsmith.core.types import Floats, Ints
from motifsmith.finders.discrover.hmm import Shapes, SiteHmm
from motifsmith.model.sequences import Sequences


def _order(sequences: Sequences, starts: Sequence[Ints], widths: Ints) -> Windows:
    """Merge the windows of each shape."""
    shapes = np.repeat(np.arange(len(starts)), [len(each) for each in starts])
    merged = np.concatenate(starts)
    ends = merged + widths[shapes]
    if len(starts) > 1:
        order = np.argsort(ends, kind="stable")
        merged, shapes, ends = merged[order], shapes[order], ends[order]
    owners, earlier = sequences.sequence_of(merged), count_earlier(merged, ends)
    holders = owners[np.diff(owners, prepend=-1) > 0]
    crowded = np.flatnonzero(earlier < np.arange(len(earlier)))
    words = window_words(sequences.codes, merged, shapes, int(widths.max()))
    return Windows(merged, shapes, owners, holders, earlier, crowded, words)


def _stacked(tables: Sequence[Floats]) -> Floats:
    """Several chains' (shape, place, base) ratios, with 1 past the end of the shorter ones."""
    if len(tables) == 1:
        return tables[0]
    places = max(table.shape[1] for table in tables)
    return np.concatenate([np.pad(t, ((0, 0), (0, places - t.shape[1]), (0, 0)), constant_values=1) for t in tables])


@dataclass(frozen=True, eq=False)
class Lattice:
    """The windows of one or more chains. It serves any models of the same shapes whose emissions are near."""

    sequences: Sequences
    shapes: Sequence[Shapes]
    windows: Windows

    @classmethod
    def scan(cls, sequences: Sequences, models: Sequence[SiteHmm], both_strands: bool, least: Sequence[float]) -> Self:
        """The windows without N whose likelihood ratio to the background is at least each model's `least`."""
        shapes = [model.shapes(both_strands) for model in models]
        starts = [
            find_hits(sequences.codes, sequences.pairs, np.log(model.ratios[cells[:width]]), np.log(ratio)).positions
            for model, ways, ratio in zip(models, shapes, least, strict=True)
            for cells, width in zip(ways.cells, ways.widths, strict=True)
        ]
        return cls(sequences, shapes, _order(sequences, starts, np.concatenate([ways.widths for ways in shapes])))

    def odds(self, models: Sequence[SiteHmm]) -> Floats:
        """For each window, a site there against background steps over the same bases."""
        stay = np.prod([1 - model.rate for model in models])
        pairs = list(zip(models, self.shapes, strict=True))
        priors = np.concatenate([model.rate * model.shares(ways) / stay**ways.widths for model, ways in pairs])
        ratios = _stacked([model.ratios[ways.cells] for model, ways in pairs])
        return window_odds(self.windows, ratios, priors)

    def counts(self, posteriors: Floats, weights: Floats) -> Floats:
        """The expected (shape, place, base) emissions of a single chain, with a weight for each sequence."""
        counts = np.zeros(self.shapes[0].cells.shape)
        count_emissions(self.windows, posteriors, weights, counts)
        return counts

    def by_column(self, counts: Floats) -> Floats:
        """`counts` as (column, base), without the inserted bases."""
        shapes = self.shapes[0]
        size = 4 * int(shapes.cells.max() // 4 + (shapes.cells.max() % 4 > 0))
        return np.bincount(shapes.cells.ravel(), counts.ravel(), size)[:size].reshape(-1, 4).astype(np.float64)
