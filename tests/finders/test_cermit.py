import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.set_scores import surprise, word_cost
from motifsmith.core.words.sets import FLANK, ONE_REGION, neighbour_weights, pattern_weights
from motifsmith.finders.cermit import extend, refine
from motifsmith.finders.cermit.objective import random_set_z, residuals
from motifsmith.finders.cermit.ranking import ranking_of
from motifsmith.model.alphabet import ALLOWED, IUPAC, reverse_complement_words, word_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.orthologs import Orthologs
from motifsmith.options.settings import Settings
from motifsmith.prepare.evidence import evidence, log_bayes_bound
from samples import likeness, planted, random_texts, reverse_text, sequences_of, write_fasta

WORD = "TGACGCAT"


def settings(**options):
    return Settings(method="cermit", threads=1, **options)


def search(data, **options):
    return pipeline.search(data, settings(**options)).motifs


def resembles(motif, word, both_strands=True):
    return likeness(motif, word, both_strands) > 0.85


def scored(rng, *words, count=600, both_strands=True):
    """Each word lies in a tenth of the sequences, whose scores are higher."""
    texts, scores = random_texts(rng, count, 100), rng.normal(size=count)
    for word in words:
        for i in rng.permutation(count)[: count // 10]:
            site = "".join(rng.choice(list("ACGT")) if symbol == "N" else symbol for symbol in word)
            texts[i] = planted(rng, [texts[i]], site, 1, both_strands)[0]
            scores[i] += 2.5
    return Dataset(sequences=sequences_of(*texts), scores=scores, both_strands=both_strands)


def ragged(rng, both_strands, n_species):
    """Unequal lengths, Ns, a missing score and missing orthologues; and each region's texts."""
    own = [text[: rng.integers(1, 90)] for text in random_texts(rng, 60, 90, "ACGTN", [0.3, 0.2, 0.2, 0.28, 0.02])]
    species = [
        ["" if rng.random() < 0.3 else text[rng.integers(9) :] + "ACA" for text in own] for _ in range(n_species)
    ]
    orthologs = Orthologs(["a", "b"], [sequences_of(*texts) for texts in species]) if species else None
    scores = np.append(np.nan, rng.exponential(size=59))
    data = Dataset(sequences=sequences_of(*own), scores=scores, orthologs=orthologs, both_strands=both_strands)
    return ranking_of(data, settings()), [
        [text for text in region if text] for region in zip(own, *species, strict=True)
    ]


def slow_weight(ranking, regions, word):
    classes = ("".join(np.array(list("ACGT"))[ALLOWED[IUPAC.index(symbol)]]) for symbol in word)
    pattern = re.compile("".join(f"[{bases}]" for bases in classes))

    def holds(text):
        return pattern.search(text) or (ranking.both_strands and pattern.search(reverse_text(text)))

    return sum(int(weight) for weight, texts in zip(ranking.weights, regions, strict=True) if all(map(holds, texts)))


@pytest.mark.parametrize("both_strands", [True, False])
@pytest.mark.parametrize("n_species", [0, 2])
def test_every_neighbour_has_the_weight_that_a_search_of_the_texts_gives(both_strands, n_species):
    ranking, regions = ragged(np.random.default_rng(1), both_strands, n_species)
    for word in ("ACT", "ARNNTB"):
        sets = word_sets(word)
        sums = neighbour_weights(ranking.members, ranking.weights, sets, ranking.other_strand(sets))
        assert ranking.weights[ranking.holders(ranking.sites(sets))].sum() == slow_weight(ranking, regions, word) > 0
        for column in range(-FLANK, len(word) + FLANK):
            for symbol in "AGYN":
                changed = "N" * (-column - 1) + word if column < 0 else word[column + 1 :]
                changed = (word + "N" * FLANK)[: max(column, 0)] + symbol + changed
                assert sums[FLANK + column, IUPAC.index(symbol)] == slow_weight(ranking, regions, changed), changed


@pytest.mark.parametrize("n_species", [0, 2])
@pytest.mark.parametrize(("left", "gap", "right"), [(4, 0, 0), (2, 3, 2)])
def test_the_table_of_exact_words_agrees_with_a_search_of_the_texts(n_species, left, gap, right):
    ranking, regions = ragged(np.random.default_rng(2), True, n_species)
    canonical = np.minimum(np.arange(256), reverse_complement_words(4))
    sums = pattern_weights(ranking.members, ranking.weights, word_pattern(left + right, True, gap, known_gap=True))
    for code in range(256):
        bases = "".join("ACGT"[code >> shift & 3] for shift in (6, 4, 2, 0))
        assert sums[canonical[code]] == slow_weight(ranking, regions, bases[:left] + "N" * gap + bases[left:])


@pytest.mark.parametrize("size", [5, 100, 360])
def test_the_score_of_random_sets_has_mean_0_and_variance_1(size):
    rng = np.random.default_rng(3)
    values = rng.exponential(size=400)
    totals = rng.permuted(np.tile(values, (10_000, 1)), axis=1)[:, :size].sum(axis=1)
    scores = np.array([random_set_z(values, size, total) for total in totals])
    assert abs(scores.mean()) < 0.03
    assert scores.var() == pytest.approx(1, abs=0.05)


def test_the_plain_objective_is_half_the_squared_z_score():
    data = scored(np.random.default_rng(4), WORD)
    ranking = ranking_of(data, settings(set_score="z"))
    chosen = np.argsort(data.scores)[300::4]
    z = random_set_z(data.scores, len(chosen), data.scores[chosen].sum())
    assert ranking.score(word_sets(WORD), int(ranking.weights[chosen].sum())) == pytest.approx(z * z / 2, rel=1e-3)


@pytest.mark.parametrize("size", [8, 150])
def test_the_tail_score_bounds_the_p_value_of_skewed_evidence(size):
    rng = np.random.default_rng(5)
    data = replace(scored(rng, count=300), scores=rng.exponential(size=300) ** 2)
    ranking = ranking_of(data, settings())
    sums = rng.permuted(np.tile(ranking.weights, (20_000, 1)), axis=1)[:, :size].sum(axis=1)
    assert (sums // ONE_REGION == size).all()
    values = np.array([surprise(int(weight), ranking.bound) for weight in sums])
    assert 0.003 < np.mean(values >= -math.log(0.1)) < 0.1
    assert np.mean(values >= -math.log(0.001)) < 0.001


def test_the_chances_of_all_words_sum_to_at_most_1():
    symbols = sum(math.exp(-word_cost(np.array([s], np.uint8))[0]) for s in range(1, 15))
    onward = sum(math.exp(-word_cost(word_sets("A" + "N" * gap + "A"))[0]) for gap in range(200))
    growth = onward / math.exp(-word_cost(word_sets("A"))[0]) ** 2 * symbols
    assert symbols / (1 - growth) == pytest.approx(1)


def test_residuals_are_those_of_least_squares():
    values, a, b = np.random.default_rng(6).normal(size=(3, 50))
    design = np.c_[np.ones(50), a, b]
    expected = values - design @ np.linalg.lstsq(design, values)[0]
    assert residuals(values, [a, np.full(50, 0.3), b, a + b]) == pytest.approx(expected)


def test_evidence_follows_the_paper_and_stays_finite():
    assert np.exp(log_bayes_bound(-np.log([0.001, 0.5]))) == pytest.approx([53.3, 1], abs=0.05)
    zero, tiny, unknown = evidence(np.array([0, 1e-300, np.nan]), "p-value")
    assert tiny < zero < 1.2 * tiny
    assert np.isnan(unknown)
    densities = np.append(np.zeros(50), np.arange(1.0, 102))
    assert evidence(densities, "density") == pytest.approx(np.log(np.maximum(densities, 86) / 86))


def test_two_planted_words_come_back_once_each():
    motifs = search(scored(np.random.default_rng(7), WORD, "CCGGNNNNNTTA"))
    found = [motif for motif in motifs if motif.significant]
    assert len(found) == 2 < len(motifs)
    assert all(any(resembles(motif, word) for motif in found) for word in (WORD, "CCGGNNNNNTTA"))


def test_one_strand_keeps_the_orientation():
    assert resembles(search(scored(np.random.default_rng(8), WORD, both_strands=False))[0], WORD, False)


def test_the_papers_own_score_and_its_variant_find_the_word():
    data = scored(np.random.default_rng(9), WORD)
    paper = {"set_score": "z", "min_set_size": 20, "max_set_share": 0.15}
    plain, selected = search(data, **paper)[0], search(data, **paper, evidence_threshold=1.0)[0]
    assert resembles(plain, WORD)
    assert resembles(selected, WORD)
    assert plain.score != selected.score
    assert all(20 <= motif.n_sites <= 30 for motif in search(data, min_set_size=20, max_set_share=0.05))


@pytest.mark.parametrize("control_length", [None, 30, 100, 450])
def test_without_scores_the_sequences_stand_against_controls_or_shuffles(control_length):
    rng = np.random.default_rng(10)
    controls = [sequences_of(*random_texts(rng, 30_000 // control_length, control_length))] if control_length else []
    texts = random_texts(rng, 150, 100)
    best = search(Dataset(sequences=sequences_of(*planted(rng, texts, WORD, 0.3)), controls=controls))[0]
    assert best.significant
    assert resembles(best, WORD)
    assert not search(Dataset(sequences=sequences_of(*texts), controls=controls))[0].significant


def test_peaks_that_are_all_bound_give_a_word_that_ignores_their_scores():
    rng = np.random.default_rng(11)
    data = Dataset(sequences=sequences_of(*planted(rng, random_texts(rng, 80, 100), WORD, 1)), scores=rng.random(80))
    assert not search(data)[0].significant
    assert resembles(search(replace(data, all_bound=True))[0], WORD)


def test_scores_that_follow_length_or_composition_give_no_motif():
    rng = np.random.default_rng(12)
    lengths, strong = rng.integers(30, 600, 800), rng.uniform(0.3, 0.6, 800)
    texts = [
        random_texts(rng, 1, n, shares=np.array([1 - s, s, s, 1 - s]) / 2)[0]
        for n, s in zip(lengths, strong, strict=True)
    ]
    data = Dataset(sequences=sequences_of(*texts), scores=np.log(lengths) + 8 * strong + rng.normal(size=800))
    assert search(data, set_score="z")[0].significant
    assert not search(data)[0].significant


def test_a_few_sequences_among_many_unequal_controls_give_no_motif():
    rng = np.random.default_rng(13)
    for _ in range(8):
        texts = [text[: rng.integers(40, 700)] for text in random_texts(rng, 320, 700)]
        data = Dataset(sequences=sequences_of(*texts[:20]), controls=[sequences_of(*texts[20:])])
        assert not any(motif.significant for motif in search(data))


def test_orthologues_rescue_a_word_that_chance_matches_hide():
    rng = np.random.default_rng(14)
    bound, word = np.arange(500) < 25, "GATAC"
    own, *others = (planted(rng, random_texts(rng, 25, 400), word, 1) + random_texts(rng, 475, 400) for _ in range(5))
    data = Dataset(sequences=sequences_of(*own), scores=rng.normal(size=500) + 2.5 * bound)
    conserved = replace(data, orthologs=Orthologs(list("abcd"), [sequences_of(*texts) for texts in others]))
    assert not search(data)[0].significant
    assert search(conserved)[0].significant
    assert resembles(search(conserved)[0], word)


@pytest.mark.parametrize("widths", [(3, 4), (6, 6), (12, 14), (24, 30)])
def test_widths_keep_their_bounds(widths):
    motifs = search(scored(np.random.default_rng(15), WORD), min_width=widths[0], max_width=widths[1])
    assert motifs
    assert all(widths[0] <= motif.width <= widths[1] for motif in motifs)


@pytest.mark.parametrize("stage", [extend, refine])
def test_a_users_matrix_with_wrong_flanks_is_fitted(stage):
    given = Motif(probabilities=Motif.from_word(f"CCC{WORD}GGG").probabilities * 0.8 + 0.05)
    flat = Motif(probabilities=np.full((6, 4), 0.25))
    motifs = stage(scored(np.random.default_rng(16), WORD), MotifSet(motifs=[given, flat]), settings()).motifs
    assert len(motifs) == 1
    assert motifs[0].significant


@pytest.mark.parametrize("texts", [["ACGT", "AC"], ["N" * 50] * 20, ["A" * 50] * 20, ["ACG"] * 30])
def test_input_with_nothing_to_search_gives_no_motif(texts):
    for scores in (None, np.arange(len(texts), dtype=float)):
        assert not search(Dataset(sequences=sequences_of(*texts), scores=scores))


def test_the_tools_in_a_chain_equal_discover_at_any_thread_count(motifsmith, tmp_path):
    data = scored(np.random.default_rng(17), WORD, count=300)
    fasta = write_fasta(tmp_path / "s.fa", [data.sequences.text(i) for i in range(300)])
    (tmp_path / "s.tsv").write_text("".join(f"s{i}\t{score}\n" for i, score in enumerate(data.scores)))
    common = [fasta, "--scores", tmp_path / "s.tsv", "--method", "cermit", "--null-runs", 25]
    motifsmith("discover", *common, "--no-mask", "--no-train-model", "--threads", 2, "-o", tmp_path / "out")
    given = []
    for stage in ("seed", "extend", "refine", "significance"):
        motifsmith(stage, *common, *given, "--threads", 1, "-o", tmp_path / stage)
        given = ["--motifs", tmp_path / stage]
    assert (tmp_path / "significance").read_bytes() == (tmp_path / "out/motifs.json").read_bytes()
    best = json.loads((tmp_path / "significance").read_text())["motifs"][0]
    assert best["log_evalue"] < math.log(0.01)
    assert best["statistics"]["Null runs as good"] == "0 of 25"
