"""The binding-site HMM: a background state and a motif's chain, or those of several."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats, Ints
from motifsmith.errors import DataError
from motifsmith.finders.discrover.stored import VERSION, read_parameters
from motifsmith.model.motif import Motif

# What a seed gives to a base that it excludes.
_SEED_FLOOR = 0.03
_GAP_PSEUDOCOUNT = 0.25


class Shapes(NamedTuple):
    """The ways through a chain: each strand with each length of each gap.

    cells: (shape, place, base), an index into the flat emissions; their size for a place that emits background.
    gaps: (shape, insert state), the bases inserted.
    """

    cells: Ints
    widths: Ints
    reverse: np.ndarray
    gaps: Ints


@dataclass(frozen=True, eq=False)
class SiteHmm:
    """At each step the model emits one base of `background` or, with probability `rate`, a whole site.

    inserts: for a column, the probabilities of 0, 1, 2 ... background bases before it.
    """

    emissions: Floats
    background: Floats
    rate: float
    inserts: Mapping[int, Floats] = field(default_factory=dict)

    @classmethod
    def seeded(cls, probabilities: Floats, background: Floats, rate: float) -> Self:
        """Rare bases rise to the floor, at the cost of the others. A column that allows all alike is background."""
        rare = probabilities < _SEED_FLOOR
        kept = np.where(rare, 0, probabilities)
        room = 1 - _SEED_FLOOR * rare.sum(axis=1, keepdims=True)
        emissions = np.where(rare, _SEED_FLOOR, kept * room / kept.sum(axis=1, keepdims=True))
        return cls(np.where(np.ptp(emissions, axis=1, keepdims=True) > 0, emissions, background), background, rate)

    @property
    def width(self) -> int:
        return len(self.emissions)

    @property
    def size(self) -> int:
        """What the correction for the search charges for: an insert state costs as much as a column."""
        return self.width + len(self.inserts)

    @cached_property
    def ratios(self) -> Floats:
        """Emissions over background, flat, then a 1 for the places that emit background."""
        return np.append(self.emissions / self.background, 1.0)

    @property
    def bits(self) -> Floats:
        """Each column's relative entropy to the background."""
        return (self.emissions * np.log2(self.emissions / self.background)).sum(axis=1)

    def shapes(self, both_strands: bool) -> Shapes:
        lengths = list(itertools.product(*(range(len(shares)) for shares in self.inserts.values())))
        strands = (False, True) if both_strands else (False,)
        cells = np.full((len(lengths), len(strands), self.width + sum(lengths[-1]), 4), self.emissions.size)
        columns = np.arange(self.emissions.size).reshape(-1, 4)
        for row, gaps in zip(cells, lengths, strict=True):
            laid = np.insert(columns, np.repeat(list(self.inserts), gaps).astype(int), self.emissions.size, axis=0)
            for reverse in strands:
                row[int(reverse), : len(laid)] = laid[::-1, ::-1] if reverse else laid
        gaps_of_shapes = np.repeat(np.array(lengths, np.int64), len(strands), axis=0)
        widths = self.width + gaps_of_shapes.sum(axis=1)
        return Shapes(cells.reshape(len(widths), -1, 4), widths, np.tile(strands, len(lengths)), gaps_of_shapes)

    def shares(self, shapes: Shapes) -> Floats:
        """The probability of each shape, given a site."""
        shares = np.full(len(shapes.widths), 0.5 if shapes.reverse.any() else 1.0)
        for gaps, lengths in zip(shapes.gaps.T, self.inserts.values(), strict=True):
            shares *= lengths[gaps]
        return shares

    def with_sites(self, sites: Floats, shapes: Shapes) -> Self:
        """With the chances of the gaps' lengths that the expected `sites` of each shape give."""
        inserts = {
            column: normalised(np.bincount(gaps, sites).astype(np.float64) + _GAP_PSEUDOCOUNT)
            for column, gaps in zip(self.inserts, shapes.gaps.T, strict=True)
        }
        return replace(self, inserts=inserts)

    def cut(self, first: int, last: int) -> Self:
        """Columns `first` to `last`; those beyond either end emit background."""
        columns = np.arange(first, last)[:, None]
        inside = (columns >= 0) & (columns < self.width)
        emissions = np.where(inside, self.emissions[columns[:, 0] % self.width], self.background)
        inserts = {column - first: shares for column, shares in self.inserts.items() if first < column < last}
        return replace(self, emissions=emissions, inserts=inserts)

    def matrix(self) -> Floats:
        """The emissions, with each gap at its commonest length."""
        gaps = [int(shares.argmax()) for shares in self.inserts.values()]
        return np.insert(self.emissions, np.repeat(list(self.inserts), gaps).astype(int), self.background, axis=0)

    def saved(self) -> dict[str, Any]:
        """What `Motif.hmm` holds."""
        return {
            "version": VERSION,
            "emissions": self.emissions.tolist(),
            "background": self.background.tolist(),
            "rate": self.rate,
            "inserts": [{"after": column, "lengths": shares.tolist()} for column, shares in self.inserts.items()],
        }

    @classmethod
    def of(cls, motif: Motif) -> Self:
        """The model that a motif carries."""
        try:
            return cls(*read_parameters(motif.hmm))
        except KeyError as error:
            raise DataError(f"motif {motif.id}: its HMM lacks {error}") from None
        except ValueError as error:
            raise DataError(f"motif {motif.id}: {error}") from None


@dataclass(frozen=True, eq=False)
class JointHmm(SiteHmm):
    """Several chains as one model. Their emissions stand one after another, and `rate` is that of any site.

    chains: each one's width, gaps and, by their rates, its share of the sites.
    """

    chains: Sequence[SiteHmm] = ()

    @classmethod
    def joining(cls, chains: Sequence[SiteHmm]) -> Self:
        emissions = np.concatenate([chain.emissions for chain in chains])
        return cls(emissions, chains[0].background, sum(chain.rate for chain in chains), chains=chains)

    @property
    def size(self) -> int:
        return sum(chain.size for chain in self.chains)

    def parts(self) -> list[SiteHmm]:
        emissions = np.split(self.emissions, np.cumsum([chain.width for chain in self.chains])[:-1])
        scale = self.rate / sum(chain.rate for chain in self.chains)
        pairs = zip(self.chains, emissions, strict=True)
        return [SiteHmm(rows, self.background, chain.rate * scale, chain.inserts) for chain, rows in pairs]

    def chain_of_shapes(self, both_strands: bool) -> Ints:
        return np.repeat(np.arange(len(self.chains)), [len(c.shapes(both_strands).widths) for c in self.chains])

    def shapes(self, both_strands: bool) -> Shapes:
        own = [chain.shapes(both_strands) for chain in self.chains]
        places, blank, cells, offset = max(each.cells.shape[1] for each in own), self.emissions.size, [], 0
        for chain, each in zip(self.chains, own, strict=True):
            moved = np.where(each.cells < chain.emissions.size, each.cells + offset, blank)
            cells.append(np.pad(moved, ((0, 0), (0, places - moved.shape[1]), (0, 0)), constant_values=blank))
            offset += chain.emissions.size
        widths, reverse = np.concatenate([each.widths for each in own]), np.concatenate([each.reverse for each in own])
        return Shapes(np.concatenate(cells), widths, reverse, np.zeros((len(widths), 0), np.int64))

    def shares(self, shapes: Shapes) -> Floats:
        shares = [chain.rate * chain.shares(chain.shapes(bool(shapes.reverse.any()))) for chain in self.chains]
        return np.concatenate(shares) / sum(chain.rate for chain in self.chains)

    def with_sites(self, sites: Floats, shapes: Shapes) -> Self:
        both_strands = bool(shapes.reverse.any())
        owners, chains = self.chain_of_shapes(both_strands), []
        for index, chain in enumerate(self.chains):
            own = sites[owners == index]
            chains.append(replace(chain.with_sites(own, chain.shapes(both_strands)), rate=float(own.sum()) + 1e-9))
        return replace(self, chains=chains)
