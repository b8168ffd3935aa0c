"""Which motifs go together, and at what gaps."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.site_pairs import count_gaps
from motifsmith.core.types import Ints, N
from motifsmith.matching.site_pairs import CoreSites, bridged, core_sites, informative_span, merged
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, Motif, MotifSet, column_bits
from motifsmith.model.sequences import Sequences
from motifsmith.model.spacing import HELICAL_TURN, FixedGap, Periodicity, Spacings
from motifsmith.options.spacing import SpacingSettings
from motifsmith.prepare.mask import mask
from motifsmith.prepare.repeats import set_apart
from motifsmith.prepare.sample import evenly_spread
from motifsmith.significance.pairs import partners
from motifsmith.significance.pairs.arrangements import Arrangement, Peak
from motifsmith.significance.pairs.cooccurrence import cooccurrences
from motifsmith.significance.pairs.gap_tests import helical_wave, level_of, surprise

# `discover` looks for pairs among this many motifs, in about this many bases at most.
DISCOVERY_MOTIFS, DISCOVERY_BASES = 30, 2_000_000
# A composite takes in informative columns up to this far outside of its two sites.
_COMPOSITE_FLANK = 6


class _Search(NamedTuple):
    """`given` are the sequences with their repeats. The `log_` fields are ln of the numbers of tests."""

    given: Sequences
    sites: Sequence[CoreSites]
    n_gaps: int
    log_gap_tests: float
    log_wave_tests: float | None
    log_word_tests: Mapping[int, float]


def _n_arrangements(sites: Sequence[CoreSites], both_strands: bool) -> int:
    """Each strand of each motif, before each. On two strands, a pair and its reverse complement are one."""
    kinds = sum(1 + each.has_strand for each in sites)
    return kinds * (kinds + 1) // 2 if both_strands else len(sites) ** 2


def _of_motif(search: _Search, index: int, counts: Ints) -> tuple[list[Peak], list[Periodicity]]:
    """The fixed gaps and the waves of one motif with itself and the later ones."""
    peaks, waves = [], []
    spiked = surprise(counts).max(axis=-1) > search.log_gap_tests
    waved = np.zeros_like(spiked)
    if search.log_wave_tests is not None:
        flat = helical_wave(counts, level_of(counts, np.ones(search.n_gaps)))
        # A wave must show on a flat exposure too, unless a high gap hides it there.
        waved = flat.log_p < -search.log_wave_tests
    for row, orientation in np.argwhere(spiked | waved).tolist():
        pair = search.sites[index], search.sites[index + row]
        arrangement = Arrangement.of(search.given, *pair, orientation, counts[row, orientation].copy())
        peaks += (found := list(arrangement.peaks(search.log_gap_tests)))
        if search.log_wave_tests is not None:
            wave, trend = arrangement.wave([each.gap for each in found])
            if (log_evalue := float(wave.log_p) + search.log_wave_tests) < 0:
                fields, phase = arrangement.description, (float(wave.phases) - arrangement.margin) % HELICAL_TURN
                height = float(wave.amplitudes)
                waves.append(Periodicity(**fields, log_evalue=log_evalue, trend=trend, amplitude=height, phase=phase))
    return peaks, waves


def _is_one_site(search: _Search, peak: Peak) -> bool:
    """Whether most of the excess are the sites of one motif, which lie across both parts."""
    widths, excess = (peak.arrangement.first.width, peak.arrangement.second.width), len(peak.places.positions)
    return any(2 * bridged(peak.places, *widths, each).sum() > excess - peak.test()[1] for each in search.sites)


def _weak_pairs(search: _Search, hidden: Sequences, motifs: MotifSet, sites: CoreSites) -> Iterator[Peak]:
    words = partners.partners(hidden, sites, search.n_gaps, search.log_word_tests, motifs.both_strands, motifs.rna)
    for word, orientation, gap in words:
        both, indices = merged([sites, word])
        counts = count_gaps(both, 0, indices[0], int(both.widths.max()), search.n_gaps)[0][1, orientation]
        peaks = Arrangement.of(search.given, sites, word, orientation, counts).peaks(search.log_word_tests[word.width])
        yield from (peak for peak in peaks if peak.gap == gap and not _is_one_site(search, peak))


def _composite(sequences: Sequences, peak: Peak, number: int, log_evalue: float, rna: bool) -> Motif:
    places = peak.places
    bases = places.bases(sequences, np.arange(-_COMPOSITE_FLANK, places.length + _COMPOSITE_FLANK))
    counts = np.column_stack([np.count_nonzero(bases == base, axis=0) for base in range(N)])
    probabilities = normalised(counts + 0.25)
    # Few sites give any column some information by chance.
    first, end = informative_span(column_bits(probabilities) - 6 / np.maximum(counts.sum(axis=1), 1))
    kept = probabilities[min(first, _COMPOSITE_FLANK) : max(end, _COMPOSITE_FLANK + places.length)]
    motif = Motif(probabilities=kept, id=f"composite_{number}", n_sites=float(len(bases)), log_evalue=log_evalue)
    return replace(motif, name=motif.short_name(rna))


def _fixed_gaps(search: _Search, peaks: Sequence[Peak], rna: bool) -> Iterator[FixedGap]:
    """The best first. Each that stands by itself claims its bases, and explains the later ones that lie on them."""
    claims = np.full(len(search.given.codes), -1, np.int32)
    tested, n_composites = sorted(((*peak.test(), peak) for peak in peaks), key=lambda each: each[0]), 0
    for rank, (log_evalue, expected, peak) in enumerate(tested):
        arrangement, places = peak.arrangement, peak.places
        middles = np.array([arrangement.first.width // 2, places.length - 1 - arrangement.second.width // 2])
        claimed = claims[places.columns(middles)]
        claimants = claimed.min(axis=1)[(claimed >= 0).all(axis=1)]
        own = len(claimed) - len(claimants)
        explained = len(claimants) > (len(claimed) - expected) / 2 or (
            len(claimants) and peak.test(own)[0] > max((log_evalue + peak.log_tests) / 2, math.log(SIGNIFICANT))
        )
        composite = None
        if not explained:
            covered = places.columns(np.arange(-2, places.length + 2))
            claims[covered] = np.where(claims[covered] < 0, rank, claims[covered])
            composite = _composite(search.given, peak, n_composites := n_composites + 1, log_evalue, rna)
        yield FixedGap(
            **arrangement.description,
            log_evalue=log_evalue,
            gap=peak.gap - arrangement.margin,
            sequences=len(claimed),
            expected=expected,
            composite=composite,
            explained_by=int(np.bincount(claimants).argmax()) if explained else None,
        )


def find_spacings(sequences: Sequences, motifs: MotifSet, settings: SpacingSettings) -> Spacings:
    """Test all pairs of the motifs, on their strands."""
    both, n_gaps, threads = motifs.both_strands, settings.widest_gap + 1, settings.threads
    nothing = Spacings(n_sequences=len(sequences), widest_gap=settings.widest_gap, rna=motifs.rna, both_strands=both)
    if not motifs.motifs:
        return nothing
    hidden = sequences if settings.keep_repeats else set_apart(mask(sequences, both, threads), both, threads)[0]
    sites = [core_sites(hidden, motif, both) for motif in motifs.motifs]
    n_arrangements = _n_arrangements(sites, both)
    # The pairs of motifs and the words of each length get equal shares of an E-value.
    words = partners.n_tests(sites, n_gaps) if settings.weak_partners else {}
    of_gaps, *of_words = (math.log((1 + len(words)) * count) for count in (n_arrangements * n_gaps, *words.values()))
    of_waves = None if motifs.rna else math.log(n_arrangements)
    search = _Search(sequences, sites, n_gaps, of_gaps, of_waves, dict(zip(words, of_words, strict=True)))
    all_sites, indices = merged(sites)

    def of_motif(index: int) -> tuple[list[Peak], list[Periodicity], Ints]:
        counts, together = count_gaps(all_sites, index, indices[index], int(all_sites.widths.max()), n_gaps)
        peaks, waves = _of_motif(search, index, counts)
        peaks += _weak_pairs(search, hidden, motifs, sites[index]) if settings.weak_partners else ()
        return peaks, waves, together

    peaks, waves, together = zip(*map_in_order(of_motif, range(len(sites)), threads), strict=True)
    known = max(int(np.count_nonzero(sequences.codes < N)), 1)
    return replace(
        nothing,
        fixed=list(_fixed_gaps(search, [peak for each in peaks for peak in each], motifs.rna)),
        periodic=sorted((wave for each in waves for wave in each), key=lambda wave: wave.log_evalue),
        cooccurring=sorted(cooccurrences(hidden, sites, together, both), key=lambda pair: pair.log_evalue),
        motifs=motifs.motifs,
        n_sites=[len(each.positions) for each in sites],
        hidden_share=float(np.count_nonzero(hidden.codes != sequences.codes) / known),
    )


def spacings_of_discovery(data: Dataset, reported: MotifSet, keep_repeats: bool, threads: int) -> Spacings:
    """The pairs of a search's best motifs, and their weak partners, in a sample of a large input."""
    sequences = data.sequences
    if reported.motifs and sequences.lengths.sum() > DISCOVERY_BASES:
        chosen = evenly_spread(sequences.lengths, DISCOVERY_BASES)
        if data.scores is not None:
            chosen = np.sort(np.argsort(-data.scores, kind="stable")[: len(chosen)])
        sequences = sequences.subset(chosen)
    motifs = replace(reported, motifs=reported.motifs[:DISCOVERY_MOTIFS], rna=data.rna, both_strands=data.both_strands)
    settings = SpacingSettings(weak_partners=True, keep_repeats=keep_repeats, threads=threads)
    return find_spacings(sequences, motifs, settings)


def with_known(result: Spacings, nearest: Callable[[Motif], Motif | None]) -> Spacings:
    return replace(result, fixed=[replace(p, resembles=p.composite and nearest(p.composite)) for p in result.fixed])
