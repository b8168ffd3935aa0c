"""The steps that only `--as-published` takes, each against its paper's formula or a slow twin."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from motifsmith import pipeline
from motifsmith.core.words.set_scores import allowed_moves
from motifsmith.core.words.sets import FLANK
from motifsmith.finders import cermit, em, grisotto
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.hmm import JointHmm, SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.finders.discrover.training import HmmFit
from motifsmith.finders.discrover.words import exact_holders, held_words
from motifsmith.finders.xxmotif.conservation import Conservation
from motifsmith.finders.xxmotif.enrichment import fit_matrix
from motifsmith.finders.xxmotif.matrices import improve, smoothed
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.model.alphabet import word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import prior_from_scores
from motifsmith.significance.gamma import fit_plain_gamma
from samples import likeness, planted, random_matrix, random_texts, reverse_text, sequences_of


def published(method, **options):
    return Settings(method=method, as_published=True, threads=1, **options)


def test_xxmotifs_evalue_is_equations_15_18_and_20_with_the_programs_margin_and_refinement_finds_the_width():
    rng = np.random.default_rng(0)
    texts = planted(rng, [random_texts(rng, 1, n)[0] for n in rng.integers(30, 200, 80)], "GATTACAG", 0.5, False)
    search_set = SearchSet.of_sample(Dataset(sequences=sequences_of(*texts), both_strands=False), published("xxmotif"))
    whole, part = (
        fit_matrix(search_set, smoothed(search_set, Motif.from_word(word).probabilities))
        for word in ("GATTACAG", "ATTACA")
    )
    count, windows = sum("GATTACAG" in text for text in texts), stats.gmean([len(text) - 7 for text in texts])
    expected = stats.binom.logsf(count - 1, 80, 1 - (1 - (1.05 / 4) ** 8) ** windows) + 8 * math.log(10)
    assert whole.log_evalue == pytest.approx(expected)
    assert "GATTACAG" in Motif(probabilities=improve(search_set, part).matrix).consensus()


def test_conservation_is_calibrated_on_the_controls():
    rng = np.random.default_rng(1)
    own, control = (sequences_of(*random_texts(rng, 50, 100)) for _ in range(2))
    changed = np.where((rng.random(len(control.codes)) < 0.3) & (control.codes < 4), control.codes ^ 1, control.codes)
    calibration = Conservation(control, changed[None].astype(np.uint8), published=True)
    alone, against = (Conservation(own, own.codes[None], each, True).surprises(4) for each in (None, calibration))
    assert not alone.any()
    assert np.median(against[own.starts]) == pytest.approx(-4 * math.log(0.7), rel=0.1)


def test_cermits_moves_are_the_papers():
    frame, reached = np.pad(word_sets("RCNTWA"), FLANK, constant_values=15), set()
    for column, symbol in np.argwhere(allowed_moves(frame, True)):
        moved = frame.copy()
        moved[column] = symbol
        reached.add(word_text(moved).strip("N"))
    longer = {word for base in "ACGT" for word in (f"{base}RCNTWA", f"RCNTWA{base}")}
    looser = {f"R{s}NTWA" for s in "MSY"} | {f"RCN{s}WA" for s in "KWY"} | {f"RCNTW{s}" for s in "MRW"} | {"RCNTNA"}
    assert reached == longer | looser | {"CNTWA", "RCNTW"}


def test_cermit_climbs_from_512_words_within_its_bounds_and_gives_j_for_a_word():
    rng = np.random.default_rng(2)
    texts = planted(rng, random_texts(rng, 400, 150), "TGACCTA", 0.1)
    holds = np.array(["TGACCTA" in text or "TAGGTCA" in text for text in texts])
    data = Dataset(sequences=sequences_of(*texts), scores=rng.normal(size=400) + 3 * holds)
    settings = published("cermit", score_word=("TGACCTA",))
    found = pipeline.search(data, settings)
    size = holds.sum()
    j = (data.scores[holds].mean() - data.scores.mean()) / math.sqrt(data.scores.var() / size * (400 - size) / 399)
    assert len(cermit.seed(data, settings).motifs) == 512
    assert list(found.tables[0].rows) == [["TGACCTA", size, pytest.approx(j)]]
    assert found.motifs[0].score == pytest.approx(j, rel=0.01) and likeness(found.motifs[0], "TGACCTA") > 0.95
    assert len(found.motifs) > 50
    assert all(20 <= motif.statistics["Regions with the word"] <= 60 for motif in found.motifs)


def test_the_plain_gamma_is_scipys():
    scores = np.random.default_rng(3).gamma(150, 0.03, 200)
    assert fit_plain_gamma(scores).shape == pytest.approx(stats.gamma.fit(scores, floc=0)[0], rel=1e-3)


@pytest.mark.parametrize("alphabet", [None, "iupac"])
def test_grisottos_score_is_bis(alphabet):
    rng = np.random.default_rng(4)
    texts = [planted(rng, random_texts(rng, 1, 40), word, 1.0)[0] for word in ["TGACCTAG", "TGATCTAG"] * 15]
    sequences = sequences_of(*texts)
    prior = prior_from_scores(rng.random(len(sequences.codes)), sequences, 8, "noise")
    data, settings = Dataset(sequences=sequences, priors=[prior]), published("grisotto", word_alphabet=alphabet)
    settings = replace(settings, prior_strength=0.5)
    seeds = grisotto.seed(data, settings)
    best = grisotto.extend(data, seeds, settings).motifs[0]
    assert len(seeds.motifs) == 50
    assert best.width == 8 and bool(set(best.word) - set("ACGT")) == bool(alphabet)
    expected = 0.0
    for text, start in zip(texts, sequences.starts, strict=True):
        weights = prior.probabilities[start : start + 33] ** 0.5
        expected += max(
            math.log(weights[j] / weights.mean())
            + sum(math.log(4 * row["ACGT".index(base)]) for row, base in zip(best.probabilities, site, strict=True))
            for j in range(33)
            for site in (text[j : j + 8], reverse_text(text[j : j + 8]))
        )
    assert best.score == pytest.approx(expected)


def test_ems_seeds_know_no_local_background():
    rng = np.random.default_rng(9)
    texts = random_texts(rng, 20, 300, shares=[0.47, 0.03, 0.03, 0.47]) + random_texts(rng, 60, 300)
    data = Dataset(sequences=sequences_of(*texts))
    plain, local = (em.seed(data, each).motifs[0] for each in (published("em"), Settings(method="em", threads=1)))
    assert set(plain.word) <= set("ATN") and plain.score > 3 * local.score


def test_three_gamma_needs_no_further_null_runs():
    rng = np.random.default_rng(5)
    settings = published("em", em_score="3-gamma", model="oops", min_width=8, max_width=9, n_motifs=1)
    texts = random_texts(rng, 15, 60)
    null, real = (
        pipeline.search(Dataset(sequences=sequences_of(*each)), settings).motifs[0]
        for each in (texts, planted(rng, texts, "TGACCTAGC", 1.0))
    )
    assert settings.n_null_runs == 0
    assert real.significant and likeness(real, "TGACCTAGC") > 0.95 and not null.significant


def contrast(rng, signal):
    sets = [sequences_of(*signal), sequences_of(*random_texts(rng, len(signal), len(signal[0])))]
    return replace(Conditions.of_sets([sets], True), published=True)


def test_words_are_counted_alike_with_and_without_a_table():
    rng = np.random.default_rng(6)
    conditions = contrast(rng, random_texts(rng, 30, 30, "ACGTN"))
    (codes, counts), table = held_words(conditions, 4), exact_holders(conditions, 4)
    assert (table[:, codes] == counts).all() and table.sum() == counts.sum()


def test_a_joint_model_has_the_odds_of_its_chains_and_the_gradient_of_its_value():
    rng = np.random.default_rng(7)
    conditions = contrast(rng, planted(rng, random_texts(rng, 20, 30), "TGACC", 0.8))
    chains = [SiteHmm(random_matrix(rng, width), np.full(4, 0.25), rate) for width, rate in ((5, 0.01), (3, 0.02))]
    model = JointHmm.joining(chains)
    lattice, apart = (
        Lattice.scan(conditions.sequences, each, True, [1e-300] * len(each)) for each in ([model], chains)
    )
    assert lattice.odds([model]) == pytest.approx(apart.odds(chains), rel=2e-3)
    fit, direction = HmmFit(model, conditions, "mico", lattice), rng.normal(size=(8, 4))

    def value(step):
        emissions = model.emissions * np.exp(step * direction)
        return fit.near(replace(model, emissions=emissions / emissions.sum(axis=1, keepdims=True))).value

    assert (fit.gradient * direction).sum() == pytest.approx((value(1e-5) - value(-1e-5)) / 2e-5, rel=1e-4)


def test_discrover_accepts_a_second_motif_and_no_variant_of_the_first():
    rng = np.random.default_rng(8)
    texts = planted(rng, planted(rng, random_texts(rng, 400, 40), "TGACCTAG", 0.5), "CCGGAAGT", 0.35)
    found = pipeline.search(Dataset(sequences=sequences_of(*texts)), published("discrover", widths="8", seed_rounds=2))
    first, second = found.reported(None).motifs
    assert likeness(first, "TGACCTAG") > 0.9 and likeness(second, "CCGGAAGT") > 0.9
