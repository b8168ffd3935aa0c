from dataclasses import replace

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.simulate import simulated_orthologs
from motifsmith.benchmarks.experiments.general import cofactors, false_alarms
from motifsmith.finders.auto import placement, preparation
from motifsmith.finders.auto.fit import first_guess
from motifsmith.finders.auto.ranking import trimmed
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.site_calls import call_sites
from motifsmith.matching.word_matches import word_sites
from motifsmith.model.alphabet import word_sets
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import REPEATS, Motif
from motifsmith.model.prior import Prior
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings
from samples import likeness, mutated, planted, random_texts, reverse_text, sequences_of

WORD, OTHER = "TGCGATCCA", "GGTTACTAG"


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def search(texts, controls=None, settings=None, **evidence):
    data = Dataset(sequences=sequences_of(*texts), controls=[sequences_of(*controls)] if controls else [], **evidence)
    return pipeline.search(pipeline.with_background(data, BackgroundOptions(), "auto"), settings or Settings(threads=1))


def reported(motifs):
    return [min(motif.name, reverse_text(motif.name)) for motif in motifs.reported(None).motifs]


def repeats(motifs):
    return [row for table in motifs.tables if table.name == REPEATS for row in table.rows]


def either_strand(*words):
    return [min(word, reverse_text(word)) for word in words]


def test_motifs_come_once_each_best_first_at_their_own_width(rng):
    long = "GACTACAATTCCCAGCATGC"
    texts = planted(rng, planted(rng, random_texts(rng, 400, 150), WORD, 0.2), long, 0.3)
    assert reported(search(texts)) == either_strand(long, WORD)


@pytest.mark.parametrize(("piece", "distinct"), [("GAC" + WORD[:4], []), ("AGGACTA", ["AGGACTA"])])
def test_a_motif_that_mostly_lies_on_a_stronger_one_is_left_out(rng, piece, distinct):
    texts = random_texts(rng, 1000, 80)
    long, short = planted(rng, texts[:400], "GAC" + WORD, 1), planted(rng, texts[400:850], WORD, 1)
    found = search(long + short + planted(rng, texts[850:], piece, 0.7), settings=Settings(threads=1, max_width=9))
    assert reported(replace(found, motifs=[each for each in found if each.score > 5])) == either_strand(WORD, *distinct)


def test_a_spaced_dimer_keeps_its_spacer(rng):
    texts = [text[:30] + "CGGA" + text[34:43] + "TCCG" + text[47:] for text in random_texts(rng, 60, 100)]
    best = search(texts).motifs[0]
    assert best.width == 17
    assert best_cosine(best.probabilities, Motif.from_word("CGGA" + "N" * 9 + "TCCG").probabilities, True).value > 0.95
    assert "%" in best.statistics["Sites gather at"]


@pytest.mark.parametrize("with_control", [False, True])
def test_a_short_rna_motif_stays_short_and_on_its_strand(rng, with_control):
    texts = planted(rng, random_texts(rng, 400, 60), "TGCATG", 0.6, both_strands=False)
    found = search(texts, random_texts(rng, 400, 60) if with_control else None, rna=True, both_strands=False)
    assert [motif.name for motif in found.reported(None).motifs] == ["UGCAUG"]


def test_a_motif_that_the_controls_share_is_not_reported(rng):
    common = planted(rng, random_texts(rng, 600, 100), OTHER, 0.6)
    assert reported(search(planted(rng, common[:300], WORD, 0.2), common[300:])) == either_strand(WORD)


def test_scores_choose_the_motif_unless_all_are_bound(rng):
    texts = planted(rng, random_texts(rng, 1000, 100), OTHER, 0.5)
    texts[:30] = planted(rng, texts[:30], WORD, 0.8)
    scores = np.r_[-np.arange(990.0), np.full(10, np.nan)]
    assert reported(search(texts, scores=scores)) == either_strand(WORD)
    flat = Prior(np.full(len(sequences_of(*texts).codes), 0.001), 8)
    assert reported(search(texts, scores=scores, priors=[flat])) == either_strand(WORD)
    assert reported(search(texts, scores=scores, all_bound=True)) == either_strand(OTHER, WORD)


@pytest.mark.parametrize("rna", [False, True])
def test_a_difference_in_gc_is_no_motif(rng, rna):
    rich, poor = (random_texts(rng, 800, 100, shares=[a, 0.5 - a, 0.5 - a, a]) for a in (0.19, 0.3))
    assert reported(search(rich, poor, rna=rna, both_strands=not rna)) == []


def test_diverged_copies_of_a_repeat_are_named_and_left_out(rng):
    repeat = np.array(list(random_texts(rng, 1, 90)[0]))
    texts = random_texts(rng, 300, 150)
    for i in range(60):
        copy = np.where(rng.random(90) < 0.25, rng.choice(list("ACGT"), 90), repeat)
        texts[i] = texts[i][:i] + "".join(copy) + texts[i][i + 90 :]
    found = search(texts[:60] + planted(rng, texts[60:], WORD, 0.25))
    assert reported(found) == either_strand(WORD)
    assert repeats(found)


def test_one_long_sequence_is_searched_in_pieces(rng):
    assert reported(search(["".join(planted(rng, random_texts(rng, 60, 1000), WORD + "GT", 1.0))])) == either_strand(
        WORD + "GT"
    )


def test_a_motif_found_in_a_sample_is_finished_on_all(rng, monkeypatch):
    monkeypatch.setattr(preparation, "FIRST_BASES", 20_000)
    best = search(planted(rng, random_texts(rng, 1000, 100), WORD, 0.5)).motifs[0]
    assert best.n_sites == pytest.approx(500, rel=0.05)


def test_width_bounds_hold_and_threads_change_nothing(rng, monkeypatch):
    monkeypatch.setattr("motifsmith.finders.auto.fit._BASES_IN_A_PIECE", 1000)
    texts = planted(rng, random_texts(rng, 200, 100), WORD + "GGAT", 0.5)
    settings = Settings(n_motifs=3, min_width=6, max_width=8, threads=1)
    one, two = (search(texts, settings=replace(settings, threads=n)).motifs for n in (1, 2))
    assert len(one) == 3 and all(6 <= motif.width <= 8 for motif in one)
    assert [(m.score, m.probabilities.tobytes()) for m in one] == [(m.score, m.probabilities.tobytes()) for m in two]


@pytest.mark.parametrize("texts", [["NNNNNNNN"] * 5, ["ACG", "TT"], ["A" * 60] * 20, ["ACGTTGCATTGA" * 2]])
@pytest.mark.parametrize("scored", [False, True])
def test_sets_with_nothing_to_learn_give_no_motif(texts, scored):
    assert reported(search(texts, scores=np.arange(len(texts), dtype=float) if scored else None)) == []


@pytest.mark.parametrize("flanks", [("TCCATCACGAATGATACGGCG", "CGTATGCCGTCTTC"), ("", "N" * 30), ("", "")])
def test_random_reads_give_no_motif_whatever_lies_around_them(rng, flanks):
    assert reported(search([text.join(flanks) for text in random_texts(rng, 5000, 20)])) == []


@pytest.mark.parametrize("width", [5, 12])
def test_each_shape_of_position_has_a_mean_of_one_over_the_windows(width):
    sequences = sequences_of("N" * 9 + "A" * 20 + "N", "C" * 14, "G" * 30 + "N" + "T" * 170, "ACG")
    positions = np.flatnonzero([(sequences.codes[i : i + width] < 4).all() for i in range(len(sequences.codes) - 1)])
    owners = sequences.sequence_of(positions)
    bins = sequences.position_bins(positions, owners, width, placement.BINS)
    densities = placement.position_shapes_at(sequences, width).densities[:, bins]
    assert np.average(densities, axis=1, weights=1 / np.bincount(owners)[owners]) == pytest.approx(1)


def test_false_alarms_are_rare():
    (table,) = false_alarms.run(false_alarms.Parameters(sizes=(10, 60), repeats=5), threads=1)
    assert sum(row[2] for row in table.rows) == 60
    assert sum(row[3] for row in table.rows) <= 5


def test_rare_cofactors_are_kept():
    (table,) = cofactors.run(cofactors.Parameters(repeats=1, bits=17), threads=1)
    assert table.rows == [[1, 3, 3, 1]]


def test_sites_are_called_in_a_set_without_g_or_c(rng):
    word = "AATATTATAATTTA"
    data = Dataset(sequences=sequences_of(*planted(rng, random_texts(rng, 150, 100, "AT"), word, 0.9)))
    data = pipeline.with_background(data, BackgroundOptions(), "auto")
    assert 135 <= len(call_sites(data, Motif.from_word(word, n_sites=135)).sites) <= 145


@pytest.mark.parametrize("seed", range(4))
def test_sharpening_leaves_an_exact_word_its_bases(seed):
    rng = np.random.default_rng(seed)
    texts = planted(rng, random_texts(rng, 80, 60), "GGATCTCA", 0.75, both_strands=False)
    assert "GGAUCUCA" in search(texts, random_texts(rng, 80, 60), rna=True, both_strands=False).motifs[0].name


def test_a_word_in_a_stretch_of_its_own_bases_comes_out_sharp(rng):
    stretches = planted(rng, random_texts(rng, 600, 30, shares=[0.15, 0.15, 0.15, 0.55]), "TATTTAT", 0.6, False)
    texts = [
        text[:35] + stretch + text[65:] for text, stretch in zip(random_texts(rng, 600, 100), stretches, strict=True)
    ]
    best = search(texts, random_texts(rng, 600, 100), rna=True, both_strands=False).motifs[0]
    assert best.width <= 8 and best.information.min() > 0.5
    assert likeness(best, "TATTTAT", False) > 0.7


def test_a_run_of_one_base_is_a_motif_in_rna_against_controls(rng):
    texts = planted(rng, random_texts(rng, 400, 100), "T" * 20, 0.5, False)
    best = search(texts, random_texts(rng, 400, 100), rna=True, both_strands=False).motifs[0]
    assert best.significant and set(best.name) == {"U"}


@pytest.mark.parametrize(("min_width", "expected"), [(5, "GANNTC"), (7, "NGANNTC"), (12, "NNGANNTCNN")])
def test_faint_ends_are_trimmed_down_to_the_least_width(min_width, expected):
    assert trimmed(Motif.from_word("NNGANNTCNN"), min_width).consensus() == expected


def test_the_sample_does_not_fall_in_step_with_the_input(rng, monkeypatch):
    monkeypatch.setattr(preparation, "FIRST_BASES", 20_000)
    texts = random_texts(rng, 400, 100)
    texts[1::2] = planted(rng, texts[1::2], WORD, 1.0)
    assert reported(search(texts)) == either_strand(WORD)


@pytest.mark.parametrize(("n_sequences", "preference"), [(5000, 2.2), (3000, 1.9), (400, 1.9)])
def test_a_preference_for_words_of_three_is_no_motif(rng, n_sequences, preference):
    triplets = np.ones(64)
    triplets[[0b010010, 0b011110]] = preference  # CAG and CTG
    favouring = Background((np.full(4, 0.25), np.full(16, 1 / 16), triplets / triplets.sum()))
    drawn = markov_sequences(rng, np.full(n_sequences, 100), favouring)
    assert reported(search([drawn.text(i) for i in range(len(drawn))])) == []


def test_a_diverged_tandem_repeat_is_left_out(rng):
    texts = random_texts(rng, 300, 150)
    for i in range(90):
        copy = np.where(rng.random(70) < 0.3, rng.choice(list("ACGT"), 70), list("CA" * 35))
        texts[i] = texts[i][: i % 80] + "".join(copy) + texts[i][i % 80 + 70 :]
    found = search(texts[:90] + planted(rng, texts[90:], WORD, 0.25))
    assert reported(found) == either_strand(WORD)
    assert repeats(found)


def test_a_site_wider_than_the_widest_motif_is_no_repeat(rng):
    site = random_texts(rng, 1, 34)[0]
    best = search(planted(rng, random_texts(rng, 200, 120), site, 0.3)).motifs[0]
    assert best.width == 26
    assert best.name in site or best.name in reverse_text(site)


@pytest.mark.parametrize("n_motifs", [None, 1])
def test_a_common_motif_comes_before_a_rare_one_with_more_evidence(rng, n_motifs):
    texts = planted(rng, random_texts(rng, 600, 150), "GACTACAATTCCCAGCATGC", 0.12)
    found = search(planted(rng, texts, WORD, 0.3), settings=Settings(n_motifs=n_motifs, threads=1))
    assert reported(found)[:1] == either_strand(WORD)
    assert len(found.motifs) == 1 if n_motifs else found.motifs[0].score < found.motifs[1].score


def test_no_motif_is_cut_off_however_many_there_are(rng):
    words, texts = random_texts(np.random.default_rng(0), 14, 10), random_texts(rng, 1400, 100)
    texts = [text for i, word in enumerate(words) for text in planted(rng, texts[i::14], word, 0.8)]
    assert sorted(reported(search(texts))) == sorted(either_strand(*words))


def test_two_factors_that_share_a_half_site_stay_two(rng):
    words, texts = ["AGGTCAAAGGTCA", "AGGTCATGACCT"], random_texts(rng, 600, 100)
    found = search(planted(rng, texts[:300], words[0], 0.7) + planted(rng, texts[300:], words[1], 0.7))
    assert sorted(reported(found)) == sorted(either_strand(*words))


@pytest.mark.parametrize("n_controls", [30, 300])
def test_a_motif_in_every_sequence_is_found_against_controls(rng, n_controls):
    found = search(planted(rng, random_texts(rng, 300, 60), WORD, 1.0), random_texts(rng, n_controls, 60))
    assert reported(found) == either_strand(WORD)


def test_a_motif_that_also_lies_in_a_repeat_is_found(rng):
    repeat = WORD.join(random_texts(rng, 2, 50))
    texts = planted(rng, random_texts(rng, 400, 150), WORD, 0.3)
    texts[:100] = [planted(rng, [text], mutated(rng, repeat, 0.15), 1.0)[0] for text in texts[:100]]
    assert reported(search(texts)) == either_strand(WORD)
    kept = search(texts, settings=Settings(threads=1, keep_repeats=True))
    assert not repeats(kept)
    assert max(motif.width for motif in kept.reported(None).motifs) > 20


def test_scores_alone_give_every_motif_that_they_follow(rng):
    texts = planted(rng, planted(rng, random_texts(rng, 3000, 60), WORD, 0.1), OTHER, 0.2)
    held = [[word in text or reverse_text(word) in text for word in (WORD, OTHER)] for text in texts]
    motifs = search(texts, scores=np.dot(held, [3.0, 0.6]) + rng.normal(size=3000)).reported(None).motifs
    assert len(motifs) == 2
    assert likeness(motifs[0], WORD) > 0.9 and likeness(motifs[1], OTHER) > 0.8


def test_a_search_of_part_of_the_input_says_so(rng, caplog):
    found = search(planted(rng, random_texts(rng, 400, 100), WORD, 0.5), settings=Settings(max_bases=20_000))
    assert "a sample of 200 of the 400 sequences" in found.notes[1]
    assert caplog.messages == ["only a sample of 200 of the 400 sequences were searched; see --max-bases"]


def test_a_motif_that_no_sample_holds_is_found_in_the_whole(rng, monkeypatch):
    monkeypatch.setattr(preparation, "FIRST_BASES", 5000)
    texts = random_texts(rng, 3000, 100)
    texts = planted(rng, texts[:1500], WORD, 0.3) + planted(rng, texts[1500:], OTHER, 0.3)
    found = search(texts, scores=-np.arange(3000.0), all_bound=True)
    assert (sorted(reported(found)), len(found.notes)) == (sorted(either_strand(WORD, OTHER)), 1)


def test_a_fragment_grows_into_a_long_and_rare_motif(rng):
    site, texts = "TCAGCACCATGGACAGCGCC", random_texts(rng, 3000, 500)
    texts[:70] = [planted(rng, [text], mutated(rng, site, 0.15), 1)[0] for text in texts[:70]]
    data = pipeline.with_background(Dataset(sequences=sequences_of(*texts)), BackgroundOptions(), "auto")
    competition = preparation.Passes(data, Settings()).prepared(1_500_000).competition(Settings(threads=1), False)
    narrow = competition.fitted(first_guess(Motif.from_word("CACCNNGGAC"), 3000), 2)
    grown = competition.fitted(narrow.fit.widened(26), 10)
    assert narrow.score < 10 and grown.score > 100
    assert likeness(Motif(probabilities=grown.fit.matrix), site) > 0.95


@pytest.mark.parametrize("ranked", [False, True])
def test_seeds_do_not_depend_on_the_blocks_that_they_are_counted_in(rng, monkeypatch, ranked):
    search_set = SearchSet.of(Dataset(sequences=sequences_of(*planted(rng, random_texts(rng, 300, 90), WORD, 0.2))))
    hidden = rng.random(len(search_set.log_background)) < 0.02
    whole = seed_words(search_set, ranked, 10, hidden=hidden)
    monkeypatch.setattr("motifsmith.finders.shared.word_census._BLOCK", 4000)
    blocks = seed_words(search_set, ranked, 10, hidden=hidden)
    assert {seed.word: seed.score for seed in blocks} == pytest.approx(
        {seed.word: seed.score for seed in whole}, abs=0.01
    )


@pytest.mark.parametrize(("share", "sampled"), [(0.6, True), (0.08, False)])
def test_a_sample_is_enough_only_if_it_gives_the_motifs_asked_for(rng, monkeypatch, share, sampled):
    monkeypatch.setattr(preparation, "FIRST_BASES", 20_000)
    words, texts = [WORD, OTHER, "CATTCGGAGA"], random_texts(rng, 1000, 100)
    for word, each in zip(words, (0.6, 0.6, share), strict=True):
        texts = planted(rng, texts, word, each)
    found = search(texts, settings=Settings(n_motifs=3))
    assert sorted(reported(found)) == sorted(either_strand(*words))
    assert any("a sample of 200" in note for note in found.notes) == sampled


def conserved(rng, texts, word):
    sequences = sequences_of(*texts)
    return simulated_orthologs(rng, sequences, word_sites(sequences, word_sets(word), both_strands=False))


def test_orthologues_bring_out_a_motif_too_rare_to_find_without_them(rng):
    texts = planted(rng, random_texts(rng, 50, 800), "TGACTCAG", 0.16, both_strands=False)
    assert likeness(search(texts).motifs[0], "TGACTCAG") < 0.8
    assert likeness(search(texts, orthologs=conserved(rng, texts, "TGACTCAG")).motifs[0], "TGACTCAG") > 0.8


@pytest.mark.parametrize(("share_in_controls", "n_significant"), [(0.0, 1), (0.3, 0)])
def test_conservation_makes_no_motif_significant_that_the_controls_share(rng, share_in_controls, n_significant):
    texts = planted(rng, random_texts(rng, 200, 800), "TGACTC", 0.3, both_strands=False)
    controls = planted(rng, random_texts(rng, 600, 800), "TGACTC", share_in_controls)
    assert len(reported(search(texts, controls, orthologs=conserved(rng, texts, "TGACTC")))) == n_significant


def test_a_blend_of_two_factors_is_parted(rng):
    words, texts = ["GGATCTCAAG", "GCATGTCTAC"], random_texts(rng, 600, 60)
    texts = planted(rng, texts[:300], words[0], 0.6) + planted(rng, texts[300:], words[1], 0.6)
    data = pipeline.with_background(Dataset(sequences=sequences_of(*texts)), BackgroundOptions(), "auto")
    competition = preparation.Passes(data, Settings()).first.competition(Settings(threads=1), False)
    blend = competition.fitted(first_guess(Motif.from_word("GSATSTCWAS"), 600), 3)
    assert blend.fit.n_sites > 300
    competition.enter(competition.form(blend))
    found = [Motif(probabilities=factor.main.candidate.fit.matrix).consensus() for factor in competition.factors]
    assert sorted(either_strand(*found)) == sorted(either_strand(*words))
