import math

import numpy as np
import pytest

from motifsmith.analyses.discovery import describe
from motifsmith.matching.sites import find_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet, Table
from motifsmith.options.settings import DescriptionSettings
from motifsmith.significance.support import centring
from samples import mutated, planted, random_texts, sequences_of

WORD, OTHER = "TGCGATCCA", "GGTTACTAG"


@pytest.fixture
def rng():
    return np.random.default_rng(4)


def p_of_centring(texts, word):
    sequences = sequences_of(*texts)
    sites = find_sites(sequences, Motif.from_word(word).log_odds(np.full(4, 0.25)), len(word), True)
    return math.exp(centring(sequences, sites).log_p)


@pytest.mark.parametrize(("count", "hidden"), [(12, 0), (80, 0), (80, 25)])
def test_the_test_of_centring_keeps_its_level_even_between_unknown_flanks(rng, count, hidden):
    sets = (["N" * hidden + text + "N" * hidden for text in random_texts(rng, count, 50)] for _ in range(200))
    p_values = np.array([p_of_centring(texts, "GATC") for texts in sets])
    assert (p_values < 0.05).sum() <= 14
    assert (p_values < 0.5).sum() > 40


def test_copies_of_one_sequence_do_not_pass_for_gathering(rng):
    texts = [text[:45] + WORD + text[45:] for text in random_texts(rng, 20, 90)]
    assert p_of_centring(texts, WORD) < 1e-20
    assert p_of_centring(texts[:1] * 20, WORD) > 0.01


def described(texts, controls=None, method="em", keep_repeats=False, **evidence):
    data = Dataset(sequences=sequences_of(*texts), controls=[sequences_of(*controls)] if controls else [], **evidence)
    motifs = MotifSet(method=method).numbered(Motif.from_word(word, log_evalue=-30.0) for word in (OTHER, WORD))
    motifs = motifs.with_table(Table("words", ["motif", "word"], [[each.id, each.word] for each in motifs]))
    return describe(data, motifs, None, None, DescriptionSettings(train_model=False, keep_repeats=keep_repeats))


@pytest.mark.parametrize("method", ["em", "auto", ""])
@pytest.mark.parametrize("kind", ["control", "scores"])
def test_only_the_motif_that_follows_the_evidence_is_supported_by_it(rng, kind, method):
    bound, unbound = (planted(rng, random_texts(rng, 200, 80), OTHER, share) for share in (0.42, 0.38))
    bound = planted(rng, bound, WORD, 0.3)
    scores = np.r_[np.ones(200), np.zeros(200)] + rng.normal(0, 0.3, 400)
    result = (
        described(bound, unbound, method)
        if kind == "control"
        else described(bound + unbound, None, method, scores=scores)
    )
    assert {each.motif.word: each.support.kinds for each in result.findings} == {OTHER: [], WORD: [kind]}


def test_a_motif_that_is_rarer_than_in_the_controls_is_not_significant(rng):
    bound, unbound = (planted(rng, random_texts(rng, 200, 80), OTHER, share) for share in (0.3, 0.4))
    result = described(planted(rng, bound, WORD, 0.3), unbound)
    assert [(each.motif.id, each.motif.word, each.status, each.reported) for each in result.findings] == [
        ("motif_1", WORD, "significant", True),
        ("motif_2", OTHER, "not significant", False),
    ]
    assert sorted(result.motifs.tables[0].rows) == [["motif_1", WORD], ["motif_2", OTHER]]


@pytest.mark.parametrize(("keep_repeats", "expected"), [(False, [WORD]), (True, [OTHER, WORD])])
def test_a_piece_of_a_repeat_is_no_motif_of_any_method(rng, keep_repeats, expected):
    repeat = OTHER.join(random_texts(rng, 2, 40))
    texts = planted(rng, random_texts(rng, 300, 300), WORD, 0.3)
    texts[:60] = [planted(rng, [text], mutated(rng, repeat, 0.05), 1)[0] for text in texts[:60]]
    assert [motif.word for motif in described(texts, keep_repeats=keep_repeats).reported] == expected


def test_an_input_made_of_copies_keeps_its_motifs(rng):
    texts = planted(rng, planted(rng, random_texts(rng, 100, 100), WORD, 0.4), OTHER, 0.4)
    assert len(described(texts * 3).reported) == 2
