import numpy as np
import pytest
from scipy import special, stats

from motifsmith.finders.fitting import energies, fit_motifs, training
from motifsmith.finders.fitting.energies import EnergyModel, energy_model, likely_windows, occupancy_of
from motifsmith.finders.fitting.evidence import evidence_of
from motifsmith.finders.fitting.prediction import accuracy
from motifsmith.finders.fitting.response import Response
from motifsmith.finders.fitting.training import Training
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.common import SearchOptions
from samples import likeness, planted, random_matrix, random_texts, reverse_text, rows_of, sequences_of, write_fasta


@pytest.fixture
def rng():
    return np.random.default_rng(2)


@pytest.fixture
def all_windows(monkeypatch):
    monkeypatch.setattr(energies, "FAINTEST", 1e-30)
    monkeypatch.setattr(energies, "LOWEST_SCORE", -99.0)
    monkeypatch.setattr(energies, "_FLAT", 0.0)
    monkeypatch.setattr(training, "LEAST_OCCUPANCY", -1.0)


def soft(word):
    return 0.9 * Motif.from_word(word).probabilities + 0.025


def fitted(texts, matrices, controls=None, both_strands=False, **evidence):
    controls = [sequences_of(*controls)] if controls else []
    data = Dataset(sequences=sequences_of(*texts), controls=controls, both_strands=both_strands, **evidence)
    return fit_motifs(data, MotifSet().numbered(Motif(probabilities=m) for m in matrices), SearchOptions(threads=1))


def slow_occupancy(text, model):
    odds, width, total = np.exp(model.weights), model.width, 0.0
    for start in range(-(width // 4), len(text) - width + width // 4 + 1):
        window = "".join(text[i] if 0 <= i < len(text) else "N" for i in range(start, start + width))
        along = (start + width / 2) / len(text)
        place = odds[-2, sum(abs(along - 0.5) > edge for edge in (0.06, 0.12, 0.25))] * odds[-1, int(4 * along)]
        for word in (window, reverse_text(window)):
            total += place * np.prod(
                [row.mean() if x == "N" else row["ACGT".index(x)] for row, x in zip(odds, word, strict=False)]
            )
    return np.log1p(total * np.exp(model.offset))


@pytest.mark.parametrize("width", [5, 8])
def test_occupancy_sums_all_windows_and_those_that_hang_over(rng, all_windows, width):
    texts, model = random_texts(rng, 6, 14), EnergyModel(rng.normal(size=(width + 2, 4)), -3.0)
    response = Response.of(sequences_of(*texts), True, np.arange(6.0))
    assert occupancy_of(response, model) == pytest.approx([slow_occupancy(text, model) for text in texts])


def some_training(rng, graded, count=80):
    texts = planted(rng, random_texts(rng, count, 20), "GATTAC", 0.5, both_strands=False)
    values = rng.normal(size=count) + [2 * ("GATTAC" in text) for text in texts]
    response = Response.of(sequences_of(*texts), True, values if graded else 1.0 * (values > 1))
    start = energy_model(0.8 * soft("GATTAC") + 0.2 * random_matrix(rng, 6))
    return Training(response, response.composition, likely_windows(response, start), start)


@pytest.mark.parametrize("graded", [False, True])
def test_the_gradient_equals_finite_differences(rng, all_windows, graded):
    problem = some_training(rng, graded)
    centre, precisions = problem._prior
    here = centre + rng.normal(0, 0.3, len(centre))
    gradient = problem.derivatives(problem.at(here), np.arange(80)).gradient + precisions * (centre - here)
    steps = 1e-6 * np.eye(len(here))
    slopes = [(problem.at(here + step).objective - problem.at(here - step).objective) / 2e-6 for step in steps]
    assert gradient == pytest.approx(slopes, abs=1e-4)


def test_held_out_predictions_are_close_to_those_of_true_refits(rng, all_windows, monkeypatch):
    monkeypatch.setattr(training, "ENOUGH", 1e-4)
    monkeypatch.setattr(training, "MOST_STEPS", 40)
    problem = some_training(rng, True, 400)
    point, parts = problem.train(problem.start, np.zeros(0))
    refits = np.empty(400)
    for fold in range(training.FOLDS):
        here, others = point, np.flatnonzero(np.arange(400) % training.FOLDS != fold)
        for _ in range(30):
            here = problem.at(here.parameters + problem.step(here, [problem.derivatives(here, others)])[0] / 2)
        refits[fold :: training.FOLDS] = here.predictors[fold :: training.FOLDS]
    predicted, _ = problem.held_out(point, parts)
    assert np.abs(predicted - refits).mean() < 0.3 * np.abs(point.predictors - refits).mean()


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
    response = Response.of(sequences_of(*texts), False, np.arange(30_000.0))
    bound = rng.random(30_000) < 1 - np.exp(-occupancy_of(response, EnergyModel(np.pad(truth, ((0, 2), (0, 0))), -4.0)))
    start = soft("".join("ACGT"[base] for base in truth[2:8].argmax(axis=1)))
    (motif,) = fitted(list(texts[bound]), [start], list(texts[~bound])).motifs
    found = energy_model(motif.probabilities).columns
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
    assert (common.width, rare.width) == (8, 8)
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
