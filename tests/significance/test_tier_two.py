import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from motifsmith.core.sequences.markov import count_words
from motifsmith.errors import DataError
from motifsmith.model.dataset import Contrast, Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.orthologs import Orthologs
from motifsmith.options.settings import Settings
from motifsmith.prepare.background import train_background
from motifsmith.significance import second_tier
from motifsmith.significance.gamma import MAX_SHAPE, fit_gamma
from motifsmith.significance.null_sets import null_dataset
from motifsmith.significance.tier_two import GOOD_FIT, USABLE_FIT, run_nulls, with_evalues
from samples import planted, random_texts, sequences_of

SETTINGS = Settings(method="em", null_runs=50, threads=1)
WEIGHTS = np.random.default_rng(0).uniform(0.8, 1.2, 4**6)


def scored(*scores):
    return MotifSet(motifs=[Motif.from_word("ACGT", score=score) for score in scores])


def commonest_word(data, settings):
    return scored(float((count_words(data.sequences.codes, 6) * WEIGHTS).max()))


def dataset(seed, share=0.0, count=40):
    rng = np.random.default_rng(seed)
    return Dataset(sequences=sequences_of(*planted(rng, random_texts(rng, count, 100), "GATTAC", share, False)))


def judged(score, null_scores, count=40):
    settings = replace(SETTINGS, null_runs=len(null_scores))
    return with_evalues(dataset(1, count=count), scored(score), settings, dict(enumerate(null_scores)))


@pytest.mark.parametrize("shape", [2.5, 5, 12])
def test_the_gamma_fit_is_scipys(shape):
    scores = 1000 + 3 * np.random.default_rng(1).gamma(shape, size=400)
    ours = fit_gamma(scores)
    theirs = stats.gamma(*stats.gamma.fit(scores, shape, loc=1000, scale=3))
    assert ours.log_likelihood(scores) == pytest.approx(theirs.logpdf(scores).sum(), abs=1e-4)
    assert ours.log_tail(scores.max() + 20) == pytest.approx(theirs.logsf(scores.max() + 20), rel=0.01)
    assert ours.distance(scores) == pytest.approx(stats.kstest(scores, theirs.cdf).statistic, abs=1e-3)


def test_a_sample_without_skew_keeps_a_gamma_tail():
    assert fit_gamma(-np.random.default_rng(2).gamma(20, size=50)).shape == MAX_SHAPE


def test_true_gamma_samples_pass_the_bounds_on_fit():
    samples = np.random.default_rng(3).gamma(6, size=(150, 50))
    scaled = np.array([fit_gamma(sample).distance(sample) for sample in samples]) * math.sqrt(50)
    assert 0.9 < np.mean(scaled <= GOOD_FIT) < 1 and scaled.max() < USABLE_FIT


def test_a_planted_word_is_significant_at_any_thread_count():
    data = dataset(4, share=0.6)
    one, two = (
        second_tier(data, commonest_word(data, None), replace(SETTINGS, threads=threads), commonest_word).motifs[0]
        for threads in (1, 2)
    )
    assert one.log_evalue == two.log_evalue < math.log(1e-4)
    assert one.statistics["Null runs as good"] == "0 of 50"


def test_null_p_values_are_uniform_and_most_runs_are_spared():
    p_values, runs = [], 0
    for seed in range(150):
        data = dataset(seed, count=15)
        (motif,) = second_tier(data, commonest_word(data, None), replace(SETTINGS, seed=seed), commonest_word).motifs
        p_values.append(-math.expm1(-math.exp(motif.log_evalue)))
        runs += int(motif.statistics["Null runs as good"].split()[-1])
    assert 0.01 < np.mean(np.array(p_values) < 0.05) < 0.1
    assert 0.35 < np.mean(np.array(p_values) <= 0.5) < 0.6
    assert runs < 150 * 25


@pytest.mark.parametrize("score", [0.0, 6.0, 7.0, 30.0])
def test_shares_of_the_runs_give_what_one_process_gives(score):
    data, motifs = dataset(5), scored(score, score - 1)
    shares = [run_nulls(data, motifs, SETTINGS, commonest_word, range(first, 50, 3)) for first in range(3)]
    gathered = with_evalues(data, motifs, SETTINGS, shares[2] | shares[0] | shares[1])
    whole = second_tier(data, motifs, SETTINGS, commonest_word)
    assert [(m.log_evalue, m.statistics) for m in gathered.motifs] == [
        (m.log_evalue, m.statistics) for m in whole.motifs
    ]
    with pytest.raises(DataError, match="null run 2 of 50 is missing"):
        with_evalues(data, motifs, SETTINGS, shares[0] | shares[2])


@pytest.mark.parametrize(
    ("null_scores", "count", "reason"),
    [
        ([1.0, 2.0] * 25, 40, "fewer than 10 values"),
        ([-math.inf] * 40 + list(range(10)), 40, "fewer than 20 null runs gave a motif"),
        ([*np.linspace(0, 1, 25), *np.linspace(50, 51, 25)], 40, "do not follow a Gamma"),
        (list(np.random.default_rng(6).gamma(5, size=50)), 3, "fewer than 5 sequences"),
    ],
)
def test_without_a_valid_fit_the_p_value_is_empirical_and_the_reason_is_given(null_scores, count, reason):
    result = judged(100.0, null_scores, count)
    (motif,) = result.motifs
    assert motif.log_evalue == pytest.approx(math.log(-math.log(1 - 1 / 51)))
    assert reason in motif.statistics["Gamma fit"] and reason in result.notes[0]
    assert "Gamma p-value" not in motif.statistics


def test_too_few_runs_to_reach_significance_are_pointed_out():
    assert "No motif can be significant" in judged(100.0, [1.0] * 10).notes[-1]


def test_a_second_test_leaves_nothing_of_the_first():
    fitted, again = judged(100.0, np.random.default_rng(6).gamma(5, size=50)), judged(100.0, [1.0] * 30)
    assert "Gamma p-value" in fitted.motifs[0].statistics
    twice = with_evalues(dataset(1), fitted, replace(SETTINGS, null_runs=30), dict.fromkeys(range(30), 1.0))
    assert (twice.notes, twice.motifs[0].statistics) == (again.notes, again.motifs[0].statistics)


def test_scores_are_permuted_for_a_method_that_ranks():
    data = replace(dataset(7), scores=np.r_[np.nan, np.arange(39.0)])
    null = null_dataset(data, "cermit", np.random.default_rng(1))
    assert null.sequences is data.sequences and np.isnan(null.scores[0])
    assert list(null.scores[1:]) != list(range(39)) == sorted(null.scores[1:])


@pytest.mark.parametrize(
    ("method", "evidence"),
    [("em", {}), ("cermit", {"all_bound": True}), ("auto", {"controls": [sequences_of("ACGT")]})],
)
def test_scores_stay_where_permuting_them_would_leave_the_motif_to_be_found(method, evidence):
    data = replace(dataset(7), scores=np.arange(40.0), **evidence)
    null = null_dataset(data, method, np.random.default_rng(1))
    assert null.scores is data.scores and null.sequences.text(0) != data.sequences.text(0)


def test_null_sequences_come_from_ample_controls_and_get_their_own_background():
    rng = np.random.default_rng(8)
    controls = [sequences_of(*random_texts(rng, count, 100, "GT")) for count in (30, 20)]
    data = Dataset(sequences=sequences_of(*random_texts(rng, 10, 100, "AC")), controls=controls)
    assert null_dataset(data, "em", rng).background is data.background
    null = null_dataset(replace(data, background=train_background(data.control, 1, True)), "em", rng)
    assert null.sequences.composition[:2].sum() == 0 and [len(each) for each in null.controls] == [30, 20]
    assert (null.background.chain == train_background(null.control, 1, True).chain).all()


def test_contrasts_are_relabelled_and_alignments_keep_their_conservation():
    data, other = dataset(9), dataset(10).sequences
    orthologs = Orthologs(["other"], [other], other.codes[None])
    data = replace(data, orthologs=orthologs, contrasts=[Contrast([sequences_of(*"A" * 20), sequences_of(*"C" * 30)])])
    null = null_dataset(data, "xxmotif", np.random.default_rng(1))
    assert ((null.orthologs.aligned == null.sequences.codes) == (other.codes == data.sequences.codes)).all()
    assert (null.orthologs.sequences[0].codes == null.orthologs.aligned[0]).all()
    first, second = null.contrasts[0].conditions
    assert (len(first), len(second)) == (20, 30) and 0 < first.composition[0] < 1
