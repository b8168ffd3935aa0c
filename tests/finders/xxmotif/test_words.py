import itertools
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from motifsmith.core.words.chance import composition_factor, word_chances
from motifsmith.core.words.extension import extend_words, word_sites
from motifsmith.finders import xxmotif
from motifsmith.finders.xxmotif.composition import local_chances
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.finders.xxmotif.seeds import enumerate_seeds
from motifsmith.model.alphabet import ALLOWED, reverse_complement_sets, word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.orthologs import Orthologs
from motifsmith.options.settings import Settings
from motifsmith.prepare.background import train_background
from samples import planted, random_texts, sequences_of


def search_set_of(texts, both_strands=True, order=2, **options):
    sequences = sequences_of(*texts)
    background = train_background(sequences, order, both_strands)
    data = Dataset(sequences=sequences, background=background, both_strands=both_strands)
    return SearchSet.of_sample(data, Settings(method="xxmotif", **options))


def rows_of(*words):
    return np.array([np.pad(word_sets(word), (0, 16 - len(word))) for word in words])


def starts_in(text, sets):
    pattern = "".join("[" + "".join(np.array(list("ACGT"))[ALLOWED[symbol]]) + "]" for symbol in sets)
    return [match.start() for match in re.finditer(f"(?={pattern})", text)]


@pytest.mark.parametrize(
    ("order", "text"),
    [(0, "RCNNYAK"), (1, "RCBYAK"), (3, "RCWSYAKH"), (3, "RNNK"), (8, "RCNNYANKT"), (8, "RCGTAYGTMCKA")],
)
def test_a_words_chance_is_the_sum_over_its_exact_words(order, text):
    texts = planted(np.random.default_rng(0), random_texts(np.random.default_rng(1), 50, 40), "ACGTACGT", 1.0)
    search_set = search_set_of(texts, order=order)
    chain_only = search_set.chances._replace(tilts=np.ones((4, 27)), covariance=np.zeros((4, 4)))
    word = word_sets(text)
    expected = 0.0
    for bases in itertools.product(*(np.flatnonzero(ALLOWED[symbol]) for symbol in word)):
        chance = 1.0
        for i in range(len(bases)):
            context = bases[max(i - order, 0) : i]
            row = search_set.data.background.words[len(context)].reshape((4,) * (len(context) + 1))[context]
            chance *= row[bases[i]] / row.sum()
        expected += chance
    assert word_chances(word[None], chain_only)[0] == pytest.approx(expected)


def test_local_composition_predicts_counts_that_the_chain_misses():
    rng = np.random.default_rng(2)
    shares = np.clip(rng.normal(0.45, 0.1, 1500), 0.05, 0.95)
    texts = [random_texts(rng, 1, 200, shares=np.array([1 - gc, gc, gc, 1 - gc]) / 2)[0] for gc in shares]
    sequences = sequences_of(*texts)
    chances = local_chances(sequences, train_background(sequences, 1, True), True)
    for word, least_factor in (("SSSSSSSS", 1.7), ("WWWNNWWW", 1.2), ("SWSWWS", 0.0)):
        observed = len(word_sites(sequences.planes, word_sets(word), False))
        expected = word_chances(word_sets(word)[None], chances)[0] * sequences.window_counts(len(word)).sum()
        assert observed == pytest.approx(expected, rel=0.1)
        assert composition_factor(chances.symbols[word_sets(word)], chances) > least_factor


@pytest.mark.parametrize(("both_strands", "model"), [(True, "zoops"), (False, "zoops"), (True, "mops")])
@pytest.mark.parametrize("word", ["GATYA", "CACGTG", "AAANNA"])
def test_a_words_evalue_equals_the_slow_count(word, both_strands, model):
    rng = np.random.default_rng(3)
    texts = planted(rng, random_texts(rng, 80, 60, "ACGTN", [0.24] * 4 + [0.04]), "GATCACGTGAAATTA", 0.3)
    search_set = search_set_of(texts, both_strands, model=model)
    space, sets = search_set.word_space(16), word_sets(word)
    strands = {bytes(sets), bytes(reverse_complement_sets(sets))} if both_strands else {bytes(sets)}
    starts = [sorted(start for strand in strands for start in starts_in(text, strand)) for text in texts]
    windows = sum(len(starts_in(text, [15] * len(word))) for text in texts)
    if model == "mops":
        count, trials = sum((np.diff(each, prepend=-99) >= len(word)).sum() for each in starts), windows
    else:
        count, trials = sum(map(bool, starts)), len(texts)
    chance = 1 - (1 - word_chances(sets[None], space.chances)[0]) ** (len(strands) * windows / trials)
    cost = sum(math.log(2 if symbol == "N" else 6) for symbol in word)
    expected = cost + stats.binom.logsf(count - 1, trials, chance)
    assert extend_words(space, rows_of(word), False)[0][0] == pytest.approx(expected)


@pytest.mark.parametrize("evidence", [False, True])
def test_an_extension_scores_as_it_does_alone(evidence):
    rng = np.random.default_rng(4)
    texts = planted(rng, random_texts(rng, 200, 40, "ACGTN", [0.24] * 4 + [0.04]), "TTGACGGATCC", 0.3)
    search_set = search_set_of(texts)
    if evidence:
        codes = search_set.sequences.codes
        aligned = np.where(rng.random((2, len(codes))) < 0.3, codes ^ 1 & (codes < 4), codes).astype(np.uint8)
        data = replace(search_set.data, orthologs=Orthologs(["a", "b"], [], aligned))
        search_set = SearchSet.of_sample(data, Settings(method="xxmotif", anchor="end"))
    space = search_set.word_space(16)
    _, children, values = extend_words(space, rows_of("GACGG", "TTGNCG", "CCGTC", "GGRTC"), True)
    # Which of two overlapping sites gives the evidence depends on the order in which they are met.
    tolerance = 0.02 if evidence else 1e-9
    assert np.isfinite(values).all()
    assert extend_words(space, children.reshape(-1, 16), False)[0] == pytest.approx(values.ravel(), rel=tolerance)


def test_the_papers_seeds_are_enumerated():
    search_set = search_set_of(random_texts(np.random.default_rng(5), 20, 100))
    rows, _ = enumerate_seeds(search_set, search_set.chances)
    words = [word_text(row[row > 0]) for row in rows]
    assert len(words) == 5120 + 3840 + 3840
    assert all(re.fullmatch("[^N]{5}", word) and len(re.sub("[ACGT]", "", word)) <= 2 for word in words[:5120])
    assert all(word == word_text(reverse_complement_sets(word_sets(word))) for word in words[5120:8960])
    assert all(word[:3] == word[-3:] for word in words[8960:])
    assert {word.count("N") for word in words[8960:]} == set(range(12))


def test_a_spaced_palindrome_is_the_best_seed_and_extension_crosses_a_gap():
    rng = np.random.default_rng(6)
    sites = [
        "CGG" + a + "CCG" + b + "AT" for a, b in zip(random_texts(rng, 60, 9), random_texts(rng, 60, 2), strict=True)
    ]
    data = search_set_of([planted(rng, random_texts(rng, 1, 80), site, 1.0)[0] for site in sites]).data
    settings = Settings(method="xxmotif")
    seeds = xxmotif.seed(data, settings)
    assert seeds.motifs[0].word == "CGGNNNNNNNNNCCG"
    assert xxmotif.extend(data, seeds, settings).motifs[0].word in ("CGGNNNNNNNNNCCGNNAT", "ATNNCGGNNNNNNNNNCCG")
