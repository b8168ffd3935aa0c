"""Words that gather at one gap from a motif's sites, though they are too weak to be found as motifs."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from motifsmith.core.sequences.site_pairs import count_words_by_gap
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Codes, Ints, N
from motifsmith.matching.site_pairs import CoreSites, core_sites, facing
from motifsmith.model.alphabet import reverse_complement_sets, sets_of_codes, word_text
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences
from motifsmith.significance.pairs.gap_tests import TOLERATED_FOLD, surprise

WORD_LENGTHS = (3, 4, 5)
# Partners are sought up to this gap.
PARTNER_GAP = 30
_DEPENDENT_P, _BESIDE = 1e-4, 1


def n_tests(sites: Sequence[CoreSites], n_gaps: int) -> dict[int, int]:
    """Count the words that are tried beside all these sites, by their length."""
    places = sum(1 + each.has_strand for each in sites) * min(n_gaps, PARTNER_GAP + 1)
    return {length: places * 4**length for length in WORD_LENGTHS}


def _holds_together(flanks: Codes, counts: Ints, sets: Codes, gap: int) -> bool:
    """Whether the word is commoner than its columns make it one by one. If not, it is the motif's own flank.

    The bases right beside a site depend on each other, so a word there must be commoner by the tolerated fold.
    """
    bases, chance = np.log2(sets).astype(np.uint8), (counts.sum() - counts[gap] + 1) / (len(counts) - 1)
    known, chance = flanks < N, chance * (TOLERATED_FOLD if gap <= _BESIDE else 1)
    for column, base in enumerate(bases, gap):
        same = flanks == base
        chance *= same[:, column].sum() / max(known[:, column].sum(), 1) / (same.sum() / known.sum())
    return log_binomial_tail(float(counts[gap]), float(len(flanks)), chance / len(flanks)) < math.log(_DEPENDENT_P)


def partners(
    sequences: Sequences, sites: CoreSites, n_gaps: int, log_tests: Mapping[int, float], both_strands: bool, rna: bool
) -> Iterator[tuple[CoreSites, int, int]]:
    """Give the words that may reach an E-value of 1, with orientation and gap. No two lie on the same columns."""
    n_gaps = min(n_gaps, PARTNER_GAP + 1)
    for reverse in (False, True)[: 1 + sites.has_strand]:
        places = facing(sites, reverse)
        flanks = places.bases(sequences, sites.width + np.arange(n_gaps + WORD_LENGTHS[-1] - 1))
        tables = [count_words_by_gap(flanks, places.owners, length)[:, :n_gaps] for length in WORD_LENGTHS]
        bounds = [surprise(table) - log_tests[length] for length, table in zip(WORD_LENGTHS, tables, strict=True)]
        while (most := max(tops := [float(bound.max()) for bound in bounds])) > 0:
            best = tops.index(most)
            word, gap = divmod(int(bounds[best].argmax()), n_gaps)
            sets = sets_of_codes(np.array(word), WORD_LENGTHS[best])
            partner = _holds_together(flanks, tables[best][word], sets, gap)
            for length, bound in zip(WORD_LENGTHS, bounds, strict=True):
                if partner or length <= len(sets):
                    bound[:, max(gap - length + 1, 0) : gap + len(sets)] = 0
            if partner:
                # The word is spelt as it reads on the motif's strand.
                text = word_text(reverse_complement_sets(sets) if reverse else sets, rna)
                found = core_sites(sequences, Motif.from_word(text, id=text, name=text), both_strands)
                yield found, 2 * reverse + (reverse and found.has_strand), gap
