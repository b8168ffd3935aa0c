import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from motifsmith.core.statistics import linkage
from motifsmith.matching import families
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.families import Cosines, find_families
from motifsmith.model.motif import Motif
from samples import random_matrix, reverse_text


def words(*texts):
    return [Motif.from_word(text, id=f"m{i}") for i, text in enumerate(texts)]


@pytest.mark.parametrize("both", [False, True])
def test_all_pairs_equal_the_single_comparison(both, monkeypatch):
    monkeypatch.setattr(families, "_PIECE", 16)
    rng = np.random.default_rng(0)
    matrices = [random_matrix(rng, width) for width in rng.integers(1, 25, 40)]
    expected = [[max(best_cosine(a, b, both).value, 0) for a in matrices] for b in matrices]
    cosines = Cosines([Motif(probabilities=each) for each in matrices], both, threads=2)
    found = np.array([cosines.row(index) for index in range(40)])
    assert found == pytest.approx(np.array(expected), abs=1e-5)
    assert (found == found.T).all()
    some = [31, 2, 17, 8]
    assert cosines.totals(some) == pytest.approx(found[np.ix_(some, some)].sum(axis=1) - 1, abs=1e-6)


@pytest.mark.parametrize("cut_off", [0.45, 0.6, 0.8])
@pytest.mark.parametrize(("least", "kept"), [(0, 300), (0, 1), (0.2, 300), (0.2, 1)])
def test_linkage_equals_scipys_however_few_links_are_kept(cut_off, least, kept, monkeypatch):
    monkeypatch.setattr(linkage, "KEPT_LINKS", kept)
    distances = np.random.default_rng(1).random(60 * 59 // 2)
    tree = hierarchy.linkage(np.where(1 - distances < least, 1e9, distances), "average")
    labels = hierarchy.fcluster(tree, 1 - cut_off, "distance")
    expected = sorted(np.flatnonzero(labels == label).tolist() for label in set(labels))
    assert 1 < len(expected) < 60
    rows = (1 - squareform(distances)).astype(np.float32)
    assert linkage.average_linkage(rows.__getitem__, 60, cut_off, least) == expected


def test_members_are_aligned_over_shifts_and_strands_and_flanks_are_trimmed():
    (family,) = find_families(words("NNNAGATAAGN", reverse_text("AGATAAG") + "NN", "GATAAG"), True, False)
    assert family.matrix.consensus() == "AGATAAG"
    placed = {each.motif.id: (each.offset, each.reverse) for each in family.members}
    assert placed == {"m0": (-3, False), "m1": (-2, True), "m2": (1, False)}
    assert len(find_families(words("AGATAAG", reverse_text("AGATAAG")), False, True)) == 2


def test_many_copies_of_a_dimer_do_not_join_its_halves():
    motifs = words("TGACTCA", "CCGGAAG", *["TGACTCACCGGAAG"] * 20)
    assert Cosines(motifs, True).row(2)[:2].min() > 0.7
    assert not any({0, 1} <= set(family.indices.tolist()) for family in find_families(motifs, True, False))
