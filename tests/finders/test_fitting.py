from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy import special, stats

from motifsmith.core.matrices.occupancy import PLACES
from motifsmith.core.statistics.regression import logistic_likelihood, normal_equations
from motifsmith.finders.fitting import fit_motifs, one_motif, training
from motifsmith.finders.fitting.energies import EnergyModel, energy_model, starting_model, stretches_of
from motifsmith.finders.fitting.evidence import evidence_of
from motifsmith.finders.fitting.one_motif import sample_of
from motifsmith.finders.fitting.ordering import Ordering, Sides
from motifsmith.finders.fitting.prediction import accuracy
from motifsmith.finders.fitting.training import FOLDS, Training, moved
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.common import SearchOptions
from samples import likeness, planted, random_matrix, random_texts, rows_of, sequences_of, write_fasta


@pytest.fixture
def rng():
    return np.random.default_rng(2)


@pytest.fixture
def all_windows(monkeypatch):
    monkeypatch.setattr(training, "FAINTEST", 0.0)


def soft(word):
    return 0.9 * Motif.from_word(word).probabilities + 0.025


def fitted(texts, matrices, controls=None, both_strands=False, **evidence):
    controls = [sequences_of(*controls)] if controls else []
    data = Dataset(sequences=sequences_of(*texts), controls=controls, both_strands=both_strands, **evidence)
    return fit_motifs(data, MotifSet().numbered(Motif(probabilities=m) for m in matrices), SearchOptions(threads=1))


def slow_occupancy(text, model, both_strands):
    text, width, total = text.strip("N"), len(model.matrix), 0.0
    odds = [dict(zip("ACGTN-", [*row, 0.0, 1.0], strict=True)) for row in (model.matrix + 0.01) / 0.26]
    for start in range(-(width // 4), len(text) - width + width // 4 + 1):
        window = "".join(text[i] if 0 <= i < len(text) else "-" for i in range(start, start + width))
        place = sum((start + width / 2) / len(text) > edge for edge in (0.25, 0.38, 0.44, 0.5, 0.56, 0.62, 0.75))
        for word in (window, window[::-1].translate(str.maketrans("ACGT", "TGCA")))[: 1 + both_strands]:
            total += np.exp(model.places[place]) * np.prod([row[x] for row, x in zip(odds, word, strict=True)])
    return np.log1p(total)


@pytest.mark.parametrize("both_strands", [False, True])
@pytest.mark.parametrize("width", [3, 5, 8, 13])
def test_occupancy_sums_all_windows_and_those_that_hang_over(rng, width, both_strands):
    texts = [*random_texts(rng, 3, 14), "NNACGTTGCANACGGTCATGCAN", "ACGTA", "NNN", *random_texts(rng, 2, 31)]
    model = EnergyModel(random_matrix(rng, width), rng.normal(size=PLACES))
    found = model.occupancy(stretches_of(sequences_of(*texts), both_strands))
    assert found == pytest.approx([slow_occupancy(text, model, both_strands) for text in texts])


def test_the_logistic_likelihood_equals_scipys(rng):
    predictors, labels, weights = rng.normal(0, 20, 50), rng.random(50), rng.random(50)
    means = special.expit(predictors)
    total = labels * special.log_expit(predictors) + (1 - labels) * special.log_expit(-predictors)
    expected = (weights * total).sum(), weights * (labels - means), weights * means * (1 - means)
    for found, wanted in zip(logistic_likelihood(predictors, labels, weights), expected, strict=True):
        assert found == pytest.approx(wanted)


def some_training(rng, graded, count=80, flank=0):
    texts = np.array(planted(rng, random_texts(rng, count, 20), "GATTAC", 0.5, both_strands=False))
    values = rng.normal(size=count) + [2 * ("GATTAC" in text) for text in texts]
    if graded:
        data = Dataset(sequences=sequences_of(*texts), scores=values)
    else:
        data = Dataset(sequences=sequences_of(*texts[values > 1]), controls=[sequences_of(*texts[values <= 1])])
    evidence = evidence_of(data, 1)
    start = starting_model(evidence.stretches, 0.8 * soft("GATTAC") + 0.2 * random_matrix(rng, 6))
    bearings = np.abs(evidence.labels - evidence.labels.mean()) * (1.05 - np.exp(-start.occupancy(evidence.stretches)))
    sample = sample_of(evidence, 0.1 * evidence.composition[:, 3], bearings, 1.0)
    problem = Training.of(sample, start, 1.0, flank, 1.0)
    return problem, problem.at(problem.start, np.r_[np.zeros(3), 1.0])


def some_ordering(rng, count=80):
    likely = some_training(rng, False, count)[0]
    problem = Ordering.from_matrix(likely.sample, likely.start.matrix, 1.0)
    return problem, problem.at(problem.start, np.ones(1))


def gradient_of(problem, point):
    return problem.with_prior(point, *normal_equations(point.design, point.residuals, point.variances))[0]


@pytest.mark.parametrize(
    "some_problem", [partial(some_training, graded=False), partial(some_training, graded=True, flank=3), some_ordering]
)
def test_the_gradient_equals_finite_differences(rng, all_windows, some_problem):
    problem, start = some_problem(rng)
    free = np.ptp(start.design, axis=0) > 0 if isinstance(problem, Ordering) else np.ones(start.design.shape[1], bool)
    here = problem.at(*moved(start, free * rng.normal(0, 0.3, len(free))))

    def objective(step):
        return problem.objective(problem.at(*moved(here, step)))

    slopes = [(objective(step) - objective(-step)) / 2e-6 for step in 1e-6 * np.eye(len(free))[free]]
    assert gradient_of(problem, here)[free] == pytest.approx(slopes, abs=1e-4)


def test_a_sample_has_the_gradient_of_all_the_sequences(monkeypatch):
    whole = some_training(np.random.default_rng(1), False, 30_000)[0]
    monkeypatch.setattr(one_motif, "TRAINED_BASES", 10**9)
    full, point = some_training(np.random.default_rng(1), False, 30_000)
    assert len(whole.sample.sequences) < len(full.sample.sequences) / 2 == 15_000
    sampled = gradient_of(whole, whole.at(point.model, point.coefficients)) / whole.sample.size
    exact = gradient_of(full, point) / full.sample.size
    assert np.linalg.norm(sampled - exact) < 0.05 * np.linalg.norm(exact)


@pytest.mark.parametrize(("some_problem", "error"), [(partial(some_training, graded=False), 0.4), (some_ordering, 0.6)])
def test_held_out_matrices_are_close_to_those_of_true_refits(rng, all_windows, monkeypatch, some_problem, error):
    monkeypatch.setattr(training, "ENOUGH", 1e-6)
    monkeypatch.setattr(training, "ENOUGH_SHARE", 0.0)
    monkeypatch.setattr(training, "MOST_STEPS", 60)
    problem, start = some_problem(rng, count=2000)
    problem.furthest = 9.0
    point, errors, changes = problem.train(start.model, start.coefficients), [], []
    for fold, matrix in enumerate(problem.without_each_fold(point)):
        others = problem.sample._replace(weights=1.25 * (problem.sample.sequences % FOLDS != fold))
        refit = replace(problem, sample=others).train(point.model, point.coefficients).model.matrix
        errors.append(np.abs(matrix - refit).mean())
        changes.append(np.abs(point.model.matrix - refit).mean())
    assert np.mean(errors) < error * np.mean(changes)


def test_the_area_equals_a_sum_over_all_pairs(rng):
    sides, scores = Sides.of(rng.random(60), rng.normal(size=60), rng.random(60)), rng.integers(0, 20, 60) / 7
    right = ((scores[:, None] - scores) / (2 * 0.4) + 0.5).clip(0, 1)
    assert sides.area(scores, 0.4)[0] == pytest.approx(sides.bound @ right @ sides.unbound)


def test_what_explains_the_labels_is_alike_on_both_sides(rng):
    explained = rng.normal(1, 2, 100_000)
    sides = Sides.of(1.0 * (rng.random(100_000) < special.expit(explained)), explained)
    assert sides.area(explained, 0.01)[0] == pytest.approx(0.5, abs=0.01)


def test_ordering_raises_the_area_on_new_sequences(rng, monkeypatch):
    """A few bound reads have a strong site, and the others only a part of one."""

    def reads():
        parts = [planted(rng, random_texts(rng, 1000, 24), word, 1.0, False) for word in ("TGCGATCA", "TGCG", "CGAT")]
        return [text for part in parts for text in part], random_texts(rng, 3000, 24)

    (bound, unbound), new, areas = reads(), reads(), []
    for share in (1.0, 0.5):
        monkeypatch.setattr(one_motif, "MAIN_SHARE", share)
        model = energy_model(fitted(bound, [soft("TGCGATCA")], unbound).motifs[0].probabilities)
        scores = [model.occupancy(stretches_of(sequences_of(*texts), False)) for texts in new]
        areas.append(stats.mannwhitneyu(*scores).statistic / 3000**2)
    assert areas[1] > areas[0] + 0.002


def test_no_amount_of_data_replaces_a_motif(rng):
    bound = planted(rng, random_texts(rng, 3000, 30), "TGCATACT", 1.0, both_strands=False)
    (motif,) = fitted(bound, [soft("TGCATGGA")], random_texts(rng, 3000, 30)).motifs
    assert not np.array_equal(motif.probabilities, soft("TGCATGGA"))
    assert likeness(motif, "TGCATGGA") > likeness(motif, "TGCATACT")


def test_the_accuracies_equal_scipys(rng):
    texts, predicted = random_texts(rng, 50, 10), rng.integers(0, 6, 100) * 1.0
    labelled = evidence_of(Dataset(sequences=sequences_of(*texts)), 1)
    area = stats.mannwhitneyu(predicted[:50], predicted[50:]).statistic / 2500
    assert accuracy(labelled, predicted) == pytest.approx(area, abs=1e-3)
    scored = evidence_of(Dataset(sequences=sequences_of(*texts), scores=predicted[50:]), 1)
    assert accuracy(scored, predicted[:50]) == pytest.approx(
        stats.pearsonr(predicted[:50], predicted[50:])[0], abs=1e-3
    )


def test_a_known_energy_matrix_is_recovered_with_its_weak_columns(rng):
    truth = np.vstack(
        [rng.normal(0, 0.4, (2, 4)), np.log(4 * random_matrix(rng, 6, 0.3) + 0.08), rng.normal(0, 0.4, (2, 4))]
    )
    truth -= special.logsumexp(truth, axis=1, keepdims=True) - np.log(4)
    texts = np.array(random_texts(rng, 30_000, 30))
    model = EnergyModel(np.exp(truth) / 4, np.full(PLACES, -4.0))
    bound = rng.random(30_000) < 1 - np.exp(-model.occupancy(stretches_of(sequences_of(*texts), False)))
    start = soft("".join("ACGT"[base] for base in truth[2:8].argmax(axis=1)))
    (motif,) = fitted(list(texts[bound]), [start], list(texts[~bound])).motifs
    found, truth = np.log(energy_model(motif.probabilities).odds), np.log(model.odds)
    assert found.shape == truth.shape
    assert np.corrcoef(found.ravel(), truth.ravel())[0, 1] > 0.97
    assert np.corrcoef(found[[0, 1, 8, 9]].ravel(), truth[[0, 1, 8, 9]].ravel())[0, 1] > 0.9


def test_the_fit_favours_the_variant_that_the_controls_lack(rng):
    bound = [
        text
        for word in ("TGCGATCCA", "TGCGTTCCA")
        for text in planted(rng, random_texts(rng, 600, 60), word, 1.0, False)
    ]
    unbound = planted(rng, random_texts(rng, 1200, 60), "TGCGTTCCA", 0.8, both_strands=False)
    (motif,) = fitted(bound, [soft("TGCGWTCCA")], unbound).motifs
    assert motif.width == 9
    assert motif.probabilities[4, 0] > 3 * motif.probabilities[4, 3]


def test_a_fit_that_predicts_no_better_is_dropped(rng):
    result = fitted(random_texts(rng, 300, 60), [soft("TGCATGCA")], random_texts(rng, 300, 60))
    assert np.array_equal(result.motifs[0].probabilities, soft("TGCATGCA"))
    assert result.tables[0].rows[0][1:] == [pytest.approx(0.5, abs=0.06), "no"]


def test_a_motif_drifts_neither_to_another_nor_to_the_composition(rng):
    texts = random_texts(rng, 1500, 60, shares=[0.2, 0.3, 0.3, 0.2])
    texts = planted(rng, planted(rng, texts, "TGACTCAG", 0.6, False), "TGACGTTA", 0.08, False)
    common, rare = fitted(texts, [soft("TGACTCAG"), soft("TGACGTTA")], random_texts(rng, 1500, 60)).motifs
    assert rare.width == 8
    assert np.sort(common.information)[:-8].sum() < 0.3
    assert min(likeness(common, "TGACTCAG"), likeness(rare, "TGACGTTA")) > 0.97


def test_refine_fits_a_users_motifs_and_keeps_their_names(motifsmith, rng, tmp_path):
    texts = planted(rng, random_texts(rng, 400, 60), "TGCGATCCA", 0.6)
    mine = Motif(probabilities=soft("CGATC"), id="mine", name="Abc1", log_evalue=2.0, n_sites=20)
    write_motifs(tmp_path / "mine.json", MotifSet(motifs=[mine]))
    fasta = write_fasta(tmp_path / "s.fa", texts)
    motifsmith("refine", fasta, "--motifs", tmp_path / "mine.json", "--fit-only", "-o", tmp_path / "new.json")
    (new,) = read_motifs(tmp_path / "new.json").motifs
    assert (new.id, new.name, new.log_evalue) == ("mine", "Abc1", 2.0)
    assert new.width >= 7 and likeness(new, "TGCGATCCA") > likeness(mine, "TGCGATCCA") + 0.1


@pytest.mark.parametrize("options", [(), ("--method", "xxmotif", "--fit", "always")])
def test_reads_with_constant_flanks_give_their_motif_and_its_accuracy(motifsmith, rng, tmp_path, options):
    for name, inserts in (
        ("late", planted(rng, random_texts(rng, 300, 20), "TGCGATCCA", 0.6) * 2),
        ("early", random_texts(rng, 600, 20)),
    ):
        reads = [f"GGGAGACTCAGT{text}TCGATTGCCATGTTAGGCAT" for text in inserts]
        (tmp_path / f"{name}.fq").write_text("".join(f"@r{i}\n{read}\n+\n{'I' * 52}\n" for i, read in enumerate(reads)))
    motifsmith("discover", tmp_path / "late.fq", "--control", tmp_path / "early.fq", *options, "-o", tmp_path / "out")
    assert likeness(read_motifs(tmp_path / "out/motifs.meme").motifs[0], "TGCGATCCA") > 0.95
    assert float(rows_of(tmp_path / "out/prediction.tsv")[0]["auroc"]) == pytest.approx(0.8, abs=0.04)
    page = (tmp_path / "out/report.html").read_text()
    assert "start with GGGAGACTCAGT" in page
    assert "saw all of these sequences" in page
