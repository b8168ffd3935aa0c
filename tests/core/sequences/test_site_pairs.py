"""The kernels that count pairs, each against a slow twin."""

import itertools

import numpy as np
import pytest
from scipy import stats

from motifsmith.core.sequences.site_pairs import AllSites, alike_rows, count_gaps, count_words_by_gap, gap_bounds


def slow_pairs(sites, motif, n_gaps):
    """Read each sequence on both strands, and note what follows each site of `motif`."""
    pairs, together = set(), set()
    for i, j in itertools.permutations(range(len(sites.positions)), 2):
        other, owner = sites.motifs[j], sites.owners[i]
        if sites.motifs[i] != motif or other < motif or owner != sites.owners[j]:
            continue
        ends = sites.positions + sites.widths[sites.motifs]
        for flipped, gap in ((False, sites.positions[j] - ends[i]), (True, sites.positions[i] - ends[j])):
            if gap >= 0:
                together.add((other, owner))
                ours, theirs = (int(sites.has_strand[sites.motifs[k]] and sites.reverse[k] != flipped) for k in (i, j))
                orientation = 0 if other == motif and ours == theirs else 2 * ours + theirs
                pairs |= {(other, orientation, gap, owner)} if gap < n_gaps else set()
    counts = np.zeros((len(sites.widths), 4, n_gaps), int)
    np.add.at(counts, tuple(np.array(list(pairs)).T[:3]), 1)
    return counts[motif:], np.bincount([other for other, _ in together], minlength=len(sites.widths))[motif:]


@pytest.mark.parametrize("motif", range(3))
def test_gaps(motif):
    rng = np.random.default_rng(motif)
    positions, kinds = np.sort(rng.integers(0, 1500, 150)), rng.integers(0, 3, 150)
    widths, has_strand = np.array([3, 8, 5]), np.array([True, False, True])
    sites = AllSites(positions, rng.random(150) < 0.5, kinds, positions // 100, widths, has_strand)
    found = count_gaps(sites, motif, np.flatnonzero(kinds == motif), 8, 20)
    for ours, slow in zip(found, slow_pairs(sites, motif, 20), strict=True):
        assert slow.sum() > 5
        np.testing.assert_array_equal(ours, slow)


def test_words_count_once_in_a_sequence():
    flanks, owners = np.random.default_rng(0).integers(0, 5, (300, 9), np.uint8), np.arange(300) // 3
    words = list(itertools.product(range(4), repeat=2))
    slow = [[len(set(owners[(flanks[:, gap : gap + 2] == word).all(axis=1)])) for gap in range(8)] for word in words]
    np.testing.assert_array_equal(count_words_by_gap(flanks, owners, 2), slow)


def test_the_bound_is_above_the_exact_tail_and_near_it():
    rng = np.random.default_rng(0)
    counts, compared = rng.poisson(rng.lognormal(1, 1.5, (40, 20))), rng.random(20) < 0.9
    bounds = gap_bounds(counts, compared, 4, 1.5)
    for row, gap in np.ndindex(counts.shape):
        near = compared & (np.abs(np.arange(20) - gap) <= 4) & (np.arange(20) != gap)
        count = counts[row, gap]
        exact = -stats.binom.logsf(count - 1, count + counts[row, near].sum(), 1.5 / (1.5 + near.sum()))
        if exact < 500:
            assert exact < 2.5 if bounds[row, gap] == 0 else exact <= bounds[row, gap] < exact + 5
    assert (bounds > 10).sum() > 20


def test_rows_are_alike_by_a_common_stretch_of_known_bases():
    rows = np.random.default_rng(0).integers(0, 4, (12, 60), np.uint8)
    rows[3, 10:26], rows[11, 30:50], rows[7:9, :30] = rows[1, 10:26], rows[0, 30:50], 4
    assert np.flatnonzero(alike_rows(rows, 4, 20)).tolist() == [1, 3]
    assert np.flatnonzero(alike_rows(rows, 11, 20)).tolist() == [0, 1, 3, 11]
