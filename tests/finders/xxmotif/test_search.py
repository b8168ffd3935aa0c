import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from motifsmith import pipeline
from motifsmith.benchmarks.experiments.general import conserved_sites
from motifsmith.finders import xxmotif
from motifsmith.finders.xxmotif import search_set as search_sets
from motifsmith.finders.xxmotif.enrichment import fit_matrix
from motifsmith.finders.xxmotif.matrices import smoothed
from motifsmith.finders.xxmotif.merging import merged, redundancy
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.orthologs import Orthologs
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings
from samples import likeness, planted, random_texts, sequences_of, write_fasta

WORD = "TGACCTAGCA"


def dataset(texts, **known):
    return pipeline.with_background(Dataset(sequences=sequences_of(*texts), **known), BackgroundOptions(), "xxmotif")


def settings(**options):
    return Settings(**{"method": "xxmotif", "threads": 1, **options})


def search(data, **options):
    return pipeline.search(data, settings(**options)).motifs


def is_word(motif, word, both_strands=True):
    return likeness(motif, word, both_strands) > 0.8


def refined(data, *words, **options):
    return xxmotif.refine(data, MotifSet(motifs=[Motif.from_word(word) for word in words]), settings(**options)).motifs


def texts_with(word, share, count=100, seed=0, both_strands=True):
    rng = np.random.default_rng(seed)
    return planted(rng, random_texts(rng, count, 100), word, share, both_strands)


def test_two_planted_motifs_are_found_once_each():
    motifs = search(dataset(planted(np.random.default_rng(9), texts_with(WORD, 0.5), "GGATTCCC", 0.3)))
    assert [motif.significant for motif in motifs] == [True, True, False, False, False]
    assert is_word(motifs[0], WORD)
    assert is_word(motifs[1], "GGATTCCC")
    assert 42 <= motifs[0].n_sites <= 52


def test_rna_is_searched_on_one_strand():
    best = search(dataset(texts_with("ACTAACAT", 0.4, both_strands=False), rna=True, both_strands=False))[0]
    assert is_word(best, "ACUAACAU", both_strands=False)
    assert "CUAAC" in best.name


def test_evalues_are_about_one_where_there_is_no_motif():
    log_evalues = [search(dataset(texts_with(WORD, 0, 30, seed)))[0].log_evalue for seed in range(8)]
    assert -1.5 < np.median(log_evalues) < 1.5
    assert sum(value < math.log(0.05) for value in log_evalues) <= 1


def test_cpg_islands_are_no_motif():
    rng = np.random.default_rng(1)
    islands = ["".join(rng.choice(["A", "C", "G", "T", "CG"], 100)) for _ in range(80)]
    texts = islands + [text.replace("CG", "CA") for text in random_texts(rng, 160, 120)]
    assert not any(motif.significant for motif in refined(dataset(texts), "CGNNCG", "CGCGNCG"))


def test_a_motif_that_the_controls_share_is_not_significant():
    controls = [sequences_of(*texts_with(WORD, 0.3, 400, seed=1))]
    assert refined(dataset(texts_with(WORD, 0.3)), WORD)[0].significant
    assert not any(motif.significant for motif in refined(dataset(texts_with(WORD, 0.3), controls=controls), WORD))


def test_the_three_models_count_their_own_sites():
    rng = np.random.default_rng(2)
    texts = [a + b for a, b in zip(texts_with(WORD, 1, 40), texts_with(WORD, 1, 40, seed=1), strict=True)]
    data = dataset(texts + random_texts(rng, 5, 200))
    assert [refined(data, WORD, model=model)[0].n_sites for model in ("oops", "zoops", "mops")] == [45, 40, 80]


@pytest.mark.parametrize("start", [WORD[2:8], "CC" + WORD + "GT"])
def test_refinement_finds_the_width(start):
    best = refined(dataset(texts_with(WORD, 0.6)), start)[0]
    assert best.name.strip("N") == WORD
    assert best.width <= len(WORD) + 2


@pytest.mark.parametrize(("low", "high"), [(3, 3), (6, 7), (16, 18), (30, 30)])
def test_widths_stay_in_range(low, high):
    motifs = search(dataset(texts_with(WORD, 0.6, 40)), min_width=low, max_width=high, n_motifs=2)
    assert motifs
    assert all(low <= motif.width <= high for motif in motifs)


def test_as_many_motifs_as_asked():
    assert len(search(dataset(texts_with(WORD, 0.6)), n_motifs=12)) == 12


def test_the_enrichment_is_the_binomial_tail_of_the_weakest_site():
    data = Dataset(sequences=sequences_of(*texts_with("GATTACAG", 0.3, both_strands=False)), both_strands=False)
    search_set = search_sets.SearchSet.of_sample(data, settings())
    search_set.chances = search_set.chances._replace(tilts=np.ones((4, 27)), covariance=np.zeros((4, 4)))
    search_set.negatives = []
    fit = fit_matrix(search_set, smoothed(search_set, Motif.from_word("GATTACAG").probabilities))
    count = sum("GATTACAG" in data.sequences.text(i) for i in range(100))
    assert len(fit.sites) == count
    assert fit.log_p == pytest.approx(stats.binom.logsf(count - 1, 100, 1 - (1 - 4.0**-8) ** 93))


def test_the_thresholds_merge_by_shared_sites():
    search_set = search_sets.SearchSet.of_sample(dataset(texts_with(WORD, 1)), settings())
    whole = fit_matrix(search_set, smoothed(search_set, Motif.from_word(WORD).probabilities))

    def part(first, last):
        sites = whole.sites.take(np.argsort(whole.sites.positions)[first:last])
        return replace(whole, sites=sites, matches=sites)

    def merging(first, second):
        return [name for name in ("low", "medium", "high") if redundancy(first, second, name, True)]

    assert merging(part(0, 60), part(30, 90)) == ["low", "medium", "high"]
    assert merging(part(0, 100), part(0, 20)) == ["low", "medium"]
    assert merging(part(0, 50), part(35, 85)) == ["low"]
    assert merging(part(0, 50), part(45, 95)) == []
    assert merging(whole, replace(whole, matrix=np.roll(whole.matrix, 2, axis=1))) == []


def test_merging_lays_sites_of_the_other_strand_in_register():
    search_set = search_sets.SearchSet.of_sample(dataset(texts_with(WORD, 1)), settings())
    first, second = (
        fit_matrix(search_set, smoothed(search_set, Motif.from_word(w).probabilities)) for w in (WORD, "GCTAGGT")
    )
    few = replace(first, sites=first.sites.take(np.arange(5)), log_p=0.0)
    result = merged(search_set, few, second, redundancy(few, second, "medium", True))
    assert len(result.sites) == 100
    assert result.matrix.max(axis=1).min() > 0.85


def test_a_large_input_is_searched_in_a_sample_and_finished_whole(monkeypatch):
    monkeypatch.setattr(search_sets, "SAMPLE_BASES", 5000)
    data = dataset(texts_with(WORD, 0.5, 400))
    data = replace(data, orthologs=Orthologs(["same"], [], data.sequences.codes[None]))
    best = search(data)[0]
    assert is_word(best, WORD)
    assert 198 <= best.n_sites <= 205


@pytest.mark.parametrize("options", [{}, {"anchor": "end", "model": "mops"}, {"model": "oops", "anchor": "start"}])
@pytest.mark.parametrize("texts", [["N" * 50] * 3, ["ACG", ""], ["ACGTTGCA"], ["A" * 40] * 5, ["ACGTN" * 9]])
def test_tiny_input_gives_nothing_significant(texts, options):
    assert not any(motif.significant for motif in search(dataset(texts), **options))


def test_orthologues_recover_a_motif_too_rare_without_them():
    parameters = conserved_sites.Parameters()
    data = conserved_sites.conserved_set(np.random.default_rng(3), 8, parameters)
    assert not any(is_word(motif, parameters.word) for motif in search(replace(data, orthologs=None), n_motifs=3)[:3])
    found = pipeline.search(data, settings())
    best = found.motifs[0]
    assert is_word(best, parameters.word)
    assert float(best.statistics["conservation p-value"]) < 1e-8
    assert best.statistics["identity in sites"] > 0.8
    assert best.statistics["identity overall"] == pytest.approx(0.667, abs=0.01)
    assert "4 other species" in found.notes[0]


def test_position_recovers_a_short_motif_and_its_window():
    rng = np.random.default_rng(4)
    texts = [random_texts(rng, 1, length)[0] for length in rng.integers(300, 500, 150)]
    for i, shift in enumerate(rng.integers(0, 4, 22)):
        texts[i] = texts[i][: -40 + shift] + "TATGCA" + texts[i][-34 + shift :]
    data = dataset(texts, both_strands=False)
    assert not search(data)[0].significant
    best = search(data, anchor="end")[0]
    assert is_word(best, "TATGCA", both_strands=False)
    assert best.significant
    assert -45 <= best.statistics["window start"] <= -39
    assert -33 <= best.statistics["window end"] <= -27


def test_the_tools_in_a_chain_equal_one_search_on_two_threads(motifsmith, tmp_path):
    texts = texts_with(WORD, 0.4)
    fasta, before = write_fasta(tmp_path / "in.fa", texts), []
    for stage in ("seed", "extend", "refine"):
        motifsmith(stage, fasta, *before, "--method", "xxmotif", "--threads", 1, "-o", tmp_path / stage)
        before = ["--motifs", tmp_path / stage]
    chained = json.loads((tmp_path / "refine").read_text())["motifs"]
    assert [motif["score"] for motif in chained] == [motif.score for motif in search(dataset(texts), threads=2)]


def test_the_boxes_of_real_bacterial_promoters_are_found_in_their_places():
    path = Path(__file__).parents[4] / "shared/data/tss/ecoli_sigma70.fa.gz"
    if not path.exists():
        pytest.skip("the shared data are not beside the checkout")
    sequences = read_sequences(path)
    data = dataset([sequences.text(i) for i in range(len(sequences))], both_strands=False)
    motifs = search(data, anchor="start")[:3]
    # The start site is base 60.
    for word, first, last in (("TANNNT", 48, 53), ("TTGMC", 25, 30)):
        motif = next(
            m for m in motifs if best_cosine(m.probabilities, Motif.from_word(word).probabilities, False).value > 0.7
        )
        assert first - 10 <= motif.statistics["window start"] <= first
        assert last <= motif.statistics["window end"] <= last + 10


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_a_matrix_that_loses_its_sites_is_dropped(seed):
    rng = np.random.default_rng(seed)
    controls = [sequences_of(*random_texts(rng, 3, 12))]
    motifs = search(dataset(random_texts(rng, 3, 12), controls=controls, rna=True, both_strands=False))
    assert all(motif.n_sites for motif in motifs)


def test_one_long_sequence_is_sampled_too_and_its_sites_are_counted_in_all_of_it(monkeypatch):
    monkeypatch.setattr(search_sets, "SAMPLE_BASES", 20_000)
    rng = np.random.default_rng(0)
    data = dataset(["".join(planted(rng, random_texts(rng, 200, 400), WORD, 1))])
    assert search_sets.SearchSet.of_sample(data, settings()).sequences.text(0) == data.sequences.text(0)[:20_000]
    best = search(data, model="mops")[0]
    assert is_word(best, WORD)
    assert best.n_sites == pytest.approx(200, abs=10)
