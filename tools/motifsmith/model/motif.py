"""The one motif type, and the set of motifs that passes from stage to stage."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.model.alphabet import SYMBOL_COLUMNS, word_sets, word_text

SIGNIFICANT = 0.05
# Without --n-motifs, a search ends after this many motifs that are not significant.
NEAR_MISSES = 3
# The tables that the report shows in sections of their own.
PREDICTION, PREDICTION_CURVE, REPEATS = "prediction", "prediction_curve", "repeats"
# A column under this many bits says nothing.
FLAT_BITS = 0.1
# A reported matrix keeps its outer columns if they hold more than this on average.
FAINT_BITS = 0.16
PSEUDOCOUNT = 0.1
ASSUMED_SITES = 20.0
# The ways to rank one to four bases with ties: what Discrover counts as the choices for one fitted column.
COLUMN_RANKINGS = sum(math.comb(4, size) * orders for size, orders in enumerate((1, 3, 13, 75), 1))
Value = int | float | str | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Motif:
    """A position weight matrix and what is known about it.

    probabilities: (width, 4), rows summing to 1, in the order A, C, G, T.
    id, name: unique within a set, and free text.
    n_sites: how many sites the matrix was counted from.
    word: the IUPAC word behind the matrix, for seeds and the methods that search words.
    score: the method's own statistic, higher being better; what null runs are compared on.
    log_evalue: ln of the number of motifs this good that the same search finds where there is none.
    site_p_value: the match p-value up to which a window is a site, where the method chose one.
    statistics: further named figures, which the report shows.
    family: a database's family of the factor or, for a motif that we named, that of the known motifs like it.
    factors: the proteins that may bind it. None leaves them to be read from its name.
    hmm: the parameters of a binding-site HMM, as plain JSON data.
    """

    probabilities: Floats
    id: str = ""
    name: str = ""
    n_sites: float | None = None
    word: str | None = None
    score: float | None = None
    log_evalue: float | None = None
    site_p_value: float | None = None
    statistics: Mapping[str, Value] = field(default_factory=dict)
    family: str | None = None
    factors: Sequence[str] | None = None
    hmm: Mapping[str, Any] | None = None

    def __repr__(self) -> str:
        evalue = "" if self.log_evalue is None else f", E = {format_from_log(self.log_evalue)}"
        return f"<Motif {' '.join(dict.fromkeys(filter(None, [self.id, self.name, self.consensus()])))}{evalue}>"

    @classmethod
    def from_word(cls, word: str, **known: Any) -> Self:
        """The motif whose columns share their probability equally among the bases of each IUPAC symbol."""
        return cls(probabilities=SYMBOL_COLUMNS[word_sets(word)], word=word, **known)

    @property
    def width(self) -> int:
        return len(self.probabilities)

    @property
    def significant(self) -> bool:
        return self.log_evalue is not None and self.log_evalue < math.log(SIGNIFICANT)

    @property
    def information(self) -> Floats:
        """Bits in each column, against uniform bases."""
        return column_bits(self.probabilities)

    def consensus(self, rna: bool = False) -> str:
        """The nearest IUPAC symbol to each column."""
        distances = ((self.probabilities[:, None, :] - SYMBOL_COLUMNS[1:]) ** 2).sum(axis=2)
        return word_text((distances.argmin(axis=1) + 1).astype(np.uint8), rna)

    def short_name(self, rna: bool = False) -> str:
        """The consensus, without any N at its ends."""
        return self.consensus(rna).strip("N") or self.consensus(rna)

    def log_odds(self, frequencies: Floats, pseudocount: float = PSEUDOCOUNT) -> Floats:
        """Scores in bits, after `pseudocount` sites of background have joined the matrix's own."""
        sites = self.n_sites or ASSUMED_SITES
        smoothed = (self.probabilities * sites + pseudocount * frequencies) / (sites + pseudocount)
        return np.log2(np.maximum(smoothed, 1e-30) / frequencies)


def column_bits(probabilities: Floats) -> Floats:
    """2 + Σ p log2 p for each column of a (width, 4) matrix."""
    return 2 + (probabilities * np.log2(np.maximum(probabilities, 1e-300))).sum(axis=1)


def informative_span(probabilities: Floats, narrowest: int, widest: int) -> slice:
    """The run of columns, within these widths, that holds most information beyond FAINT_BITS a column."""
    sums = np.r_[0, np.cumsum(column_bits(probabilities) - FAINT_BITS)]
    spans = itertools.combinations(range(len(sums)), 2)
    allowed = (span for span in spans if min(narrowest, len(probabilities)) <= span[1] - span[0] <= widest)
    return slice(*max(allowed, key=lambda span: sums[span[1]] - sums[span[0]]))


def other_strand(matrix: Floats) -> Floats:
    """The reverse complement of a (width, 4) matrix."""
    return np.ascontiguousarray(matrix[::-1, ::-1])


def strands_of(matrix: Floats, both_strands: bool) -> list[Floats]:
    """The matrix as it is and, on two strands, its reverse complement."""
    return [matrix, other_strand(matrix)] if both_strands else [matrix]


def by_score(motifs: Iterable[Motif]) -> list[Motif]:
    """The highest score first, and the earlier of equals."""
    return sorted(motifs, key=lambda motif: -(motif.score or 0.0))


@dataclass(frozen=True)
class Table:
    """A table holds unrounded results that belong to no single motif. `report.captions` words and rounds it.

    A column `log_X` holds natural logarithms, and is printed as X. `facts` are what a caption needs to know.
    """

    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Value]]
    facts: Mapping[str, Value] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MotifSet:
    """Motifs, best first.

    notes: sentences for the reader of the report: evidence used, and caveats.
    searched: the `Dataset.digests` of what the motifs were found in, where that is known.
    stages: the method and name of each stage that led here, such as "em seed"; None if the start was not ours.
    settings: the options of the search that were not the default, as they are typed.
    """

    motifs: Sequence[Motif] = ()
    rna: bool = False
    both_strands: bool = True
    frequencies: Floats = field(default_factory=lambda: np.full(4, 0.25))
    method: str = ""
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    searched: Mapping[str, str] | None = None
    stages: Sequence[str] | None = None
    settings: Sequence[str] | None = None

    def __len__(self) -> int:
        return len(self.motifs)

    def __bool__(self) -> bool:
        """A set without motifs is still a result, so `if found` does not ask whether it is empty."""
        return True

    def __iter__(self) -> Iterator[Motif]:
        return iter(self.motifs)

    def __getitem__(self, key: int | str | slice) -> Any:
        """A motif is found by its place, its identifier or its name. A slice gives a set."""
        if isinstance(key, str):
            return {**{m.name: m for m in reversed(self.motifs)}, **{m.id: m for m in self.motifs}}[key]
        return replace(self, motifs=tuple(self.motifs[key])) if isinstance(key, slice) else self.motifs[key]

    def __repr__(self) -> str:
        names = ", ".join(motif.name or motif.id for motif in self.motifs[:5]) + ", …" * (len(self) > 5)
        return f"<{type(self).__name__} of {len(self)} motif{'s' * (len(self) != 1)}{': ' * bool(names)}{names}>"

    def numbered(self, motifs: Iterable[Motif]) -> Self:
        """Put `motifs` in place of this set's own, and name them by rank and consensus."""
        named = (
            replace(motif, id=f"motif_{rank}", name=motif.short_name(self.rna)) for rank, motif in enumerate(motifs, 1)
        )
        return replace(self, motifs=tuple(named))

    def with_table(self, table: Table) -> Self:
        """Add `table` last, in place of any of that name."""
        return replace(self, tables=(*(each for each in self.tables if each.name != table.name), table))

    def reported(self, n_motifs: int | None) -> Self:
        """Keep the `n_motifs` best or, without that, the significant ones. The rest are near misses."""
        chosen = self.motifs[:n_motifs] if n_motifs else [motif for motif in self.motifs if motif.significant]
        return replace(self, motifs=tuple(chosen))

    def without_near_misses(self) -> Self:
        """Leave out what a search of ours tested and found not significant."""
        kept = (motif for motif in self.motifs if not self.method or motif.significant or motif.log_evalue is None)
        return replace(self, motifs=tuple(kept))


def format_from_log(log_value: float) -> str:
    """A number such as 1.2e-4567 from its natural logarithm, which a float could not hold."""
    exponent = math.floor(log_value / math.log(10))
    mantissa = round(math.exp(log_value - exponent * math.log(10)), 1)
    if mantissa >= 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{exponent:+03d}"
