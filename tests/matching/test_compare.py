import itertools

import numpy as np
import pytest

from motifsmith.core.matrices.similarity import STEPS
from motifsmith.matching.compare import FLAT_BITS, KnownMotifs, match_p_value
from motifsmith.model.motif import Motif, other_strand
from samples import random_matrix

FLAT = np.full((4, 4), 0.25)


def motif_of(*blocks):
    return Motif(probabilities=np.vstack(blocks))


def random_motifs(rng, count, low=6, high=16):
    return [motif_of(random_matrix(rng, rng.integers(low, high + 1))) for _ in range(count)]


def column_score(p, q):
    if min(2 + (column * np.log2(column)).sum() for column in (p, q)) < FLAT_BITS:
        return 0
    norms = [np.linalg.norm(column - 0.25) for column in (p, q)]
    return round(np.dot(p - 0.25, q - 0.25) / max(norms) / 0.75**0.5 * STEPS)


def overlay_pairs(query_width, width):
    for offset in range(1 - width, query_width):
        yield offset, [(i, i - offset) for i in range(query_width) if 0 <= i - offset < width]


def test_the_best_overlay_is_that_of_a_plain_search():
    rng = np.random.default_rng(1)
    query, *targets = random_motifs(rng, 12, 3, 9)
    matches = KnownMotifs(targets).nearest(query, len(targets))
    assert len(matches) == len(targets)
    for match in matches:
        target = match.target.probabilities
        overlays = {
            (offset, reverse, len(pairs)): sum(column_score(query.probabilities[i], strand[j]) for i, j in pairs)
            for reverse, strand in ((False, target), (True, other_strand(target)))
            for offset, pairs in overlay_pairs(query.width, len(target))
        }
        best = max(overlays.values())
        assert overlays[match.offset, match.reverse, match.overlap] == best
        own = [sum(column_score(column, column) for column in each) for each in (query.probabilities, target)]
        assert match.similarity == pytest.approx(best / np.sqrt(own[0] * own[1]))


@pytest.mark.parametrize(("query_width", "width"), [(3, 2), (2, 4), (3, 3), (5, 2)])
@pytest.mark.parametrize("both_strands", [False, True])
def test_the_p_value_equals_enumeration_of_random_targets(query_width, width, both_strands):
    rng = np.random.default_rng(query_width + 10 * width)
    query, target = random_matrix(rng, query_width), random_matrix(rng, width)
    pool = [column[list(order)] for column in target for order in itertools.permutations(range(4))]
    against_pool = [np.array([column_score(column, other) for other in pool]) for column in query]
    observed = max(
        sum(column_score(query[i], strand[j]) for i, j in pairs)
        for strand in [target, other_strand(target)][: 1 + both_strands]
        for _, pairs in overlay_pairs(query_width, width)
    )
    less = 1.0
    for _, pairs in overlay_pairs(query_width, width):
        less *= np.mean(sum(np.ix_(*(against_pool[i] for i, _ in pairs))) < observed) ** (1 + both_strands)
    assert observed > 0
    assert match_p_value(motif_of(query), motif_of(target), both_strands) == pytest.approx(1 - less)


def test_p_values_are_uniform_among_many_unrelated_motifs():
    rng = np.random.default_rng(2)
    known = KnownMotifs(random_motifs(rng, 1000))
    p_values = np.array([match.p_value for query in random_motifs(rng, 20) for match in known.nearest(query, 1000)])
    for level, tolerance in ((0.5, 0.1), (0.05, 0.1), (0.01, 0.25)):
        assert np.mean(p_values <= level) == pytest.approx(level, rel=tolerance)


def test_p_values_hold_against_a_single_motif():
    rng = np.random.default_rng(3)
    pairs = zip(random_motifs(rng, 1500), random_motifs(rng, 1500), strict=True)
    assert 0.03 < np.mean([match_p_value(query, target) <= 0.05 for query, target in pairs]) < 0.065


def test_offset_and_strand_place_the_target_on_the_query():
    rng = np.random.default_rng(4)
    targets = random_motifs(rng, 50, 10, 10)
    known, target = KnownMotifs(targets), targets[7].probabilities
    for query, expected in [
        (motif_of(target), (0, False, 10)),
        (motif_of(FLAT[:3], target), (3, False, 10)),
        (motif_of(target[2:]), (-2, False, 8)),
        (motif_of(FLAT[:1], other_strand(target)[:8]), (1, True, 8)),
    ]:
        best = known.nearest(query, 1)[0]
        assert best.target is targets[7]
        assert (best.offset, best.reverse, best.overlap) == expected
        assert best.e_value == pytest.approx(50 * best.p_value)
        assert best.e_value < 1e-3


def test_one_strand_does_not_match_the_reverse_complement():
    query, target = Motif.from_word("TGTAAATA"), Motif.from_word("TATTTACA")
    assert match_p_value(query, target) < 1e-3
    assert match_p_value(query, target, both_strands=False) > 0.05


def test_flat_columns_are_never_similarity():
    word = Motif.from_word("GATAAG").probabilities
    faint = motif_of(0.25 + 0.1 * (np.vstack([word] * 3) - 0.25))
    targets = [motif_of(FLAT, FLAT), faint, motif_of(word)]
    assert KnownMotifs(targets).nearest(motif_of(FLAT, FLAT), 3) == []
    assert KnownMotifs(targets).nearest(faint, 3) == []
    assert [match.target for match in KnownMotifs(targets).nearest(motif_of(word), 3)] == targets[2:]
    spaced = [motif_of(Motif.from_word(base).probabilities, FLAT, FLAT, FLAT) for base in "AC"]
    assert match_p_value(*spaced, both_strands=False) == 1
