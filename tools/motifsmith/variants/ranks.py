"""The rank of an effect among those of random changes of its kind, at random places of the genome."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.formats.variants.records import BATCH
from motifsmith.variants.windows import Change, Cutter

# So many random changes of one base, and so many of each other kind.
RANDOM_SNVS, RANDOM_OTHERS = 10_000, 2_000

# A kind is a substitution, an insertion or a deletion, of up to one of these numbers of bases. The last takes all more.
_SIZES = np.array([1, 2, 4, 8, 16, 32, 64])
_SUBSTITUTION, _INSERTION, _DELETION = range(3)

# Places are drawn in up to this many rounds, as some are unknown bases.
_ROUNDS = 10

_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_OTHER_BASES = [bytes.maketrans(b"ACGT", others) for others in (b"CGTA", b"GTAC", b"TACG")]


def kinds_of(changes: Sequence[Change]) -> Ints:
    removed, brought = np.array([(len(change.ref), len(change.alt)) for change in changes]).T
    types = np.select([brought > removed, brought < removed], [_INSERTION, _DELETION], _SUBSTITUTION)
    sizes = np.where(types == _SUBSTITUTION, removed, np.abs(brought - removed))
    return types * len(_SIZES) + np.searchsorted(_SIZES[:-1], sizes)


class Ranker:
    """The random changes depend on the genome and the seed alone, so a rank does not depend on the other variants."""

    def __init__(self, cutter: Cutter, effects_of: Callable[[Sequence[Change]], Floats], seed: int) -> None:
        self._cutter, self._effects_of, self._seed = cutter, effects_of, seed
        self._sizes: dict[int, Floats] = {}

    @cached_property
    def _places(self) -> list[tuple[bytes, bytes]]:
        """The bases before each random place, and those from it on."""
        rng, cutter, found = np.random.default_rng(self._seed), self._cutter, list[tuple[bytes, bytes]]()
        names, lengths = list(cutter.genome.lengths), list(cutter.genome.lengths.values())
        edges = np.cumsum([0, *lengths])
        for _ in range(_ROUNDS):
            drawn = np.sort(rng.integers(max(edges[-1], 1), size=RANDOM_SNVS - len(found)))
            owners = np.searchsorted(edges[:-1], drawn, "right") - 1
            for owner, place in zip(owners.tolist(), (drawn - edges[owners]).tolist(), strict=True):
                first = max(place - cutter.flank, 0)
                text = cutter.bases(names[owner], first, min(place + int(_SIZES[-1]) + cutter.flank, lengths[owner]))
                if text[place - first : place - first + 1] in b"ACGT":
                    found.append((text[: place - first], text[place - first :]))
        return [found[index] for index in rng.permutation(len(found))]

    def _random_changes(self, kind: int) -> Iterator[Change]:
        (type_, size), rng = divmod(kind, len(_SIZES)), np.random.default_rng([self._seed, kind])
        places = self._places[: RANDOM_OTHERS if kind else None]
        counts = rng.integers(_SIZES[size] // 2, _SIZES[size], len(places)) + 1
        inserts, turns = rng.choice(_LETTERS, (len(counts), _SIZES[size])), rng.integers(3, size=len(counts))
        for (left, rest), count, insert, turn in zip(places, counts.tolist(), inserts, turns, strict=True):
            ref = b"" if type_ == _INSERTION else rest[:count]
            alt = ref.translate(_OTHER_BASES[turn]) if type_ == _SUBSTITUTION else b""
            if type_ == _INSERTION or (len(ref) == count and not ref.translate(None, b"ACGT")):
                yield Change(
                    left, ref, alt if ref else insert[:count].tobytes(), rest[len(ref) :][: self._cutter.flank]
                )

    def _random_sizes(self, kind: int) -> Floats:
        if kind not in self._sizes:
            changes = list(self._random_changes(kind))
            parts = [self._effects_of(changes[first : first + BATCH]) for first in range(0, len(changes), BATCH)]
            sizes = np.abs(np.concatenate([[], *parts]))
            self._sizes[kind] = np.sort(sizes[~np.isnan(sizes)])
        return self._sizes[kind]

    def ranks(self, changes: Sequence[Change], effects: Floats) -> Floats:
        """Give the share of the random changes whose effect is smaller, in either direction."""
        kinds, ranks = kinds_of(changes), np.full(len(effects), np.nan)
        for kind in np.unique(kinds).tolist():
            if len(sizes := self._random_sizes(kind)):
                ranks[kinds == kind] = np.searchsorted(sizes, np.abs(effects[kinds == kind])) / len(sizes)
        return np.where(np.isnan(effects), np.nan, ranks)
