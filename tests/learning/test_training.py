import itertools

import numpy as np
import pytest
from scipy import linalg, stats

from motifsmith.analyses.prediction import heaviest_words
from motifsmith.core.learning.word_weights import smooth
from motifsmith.learning import words
from motifsmith.learning.examples import examples_of
from motifsmith.learning.matrices import MatrixTraining
from motifsmith.learning.training import accuracy, train_model
from motifsmith.matching.prediction import Predictor
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from samples import planted, random_matrix, random_texts, reverse_text, sequences_of

KNOWN, UNKNOWN = "TGACTCAG", "CCGATAAG"
MOTIFS = MotifSet().numbered([Motif.from_word(KNOWN)])


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def dataset(bound, unbound, **more):
    return Dataset(sequences=sequences_of(*bound), controls=[sequences_of(*unbound)], **more)


def area(model, bound, unbound):
    sides = [Predictor(model).predict(sequences_of(*texts)) for texts in (bound, unbound)]
    return stats.mannwhitneyu(*sides).statistic / len(bound) / len(unbound)


@pytest.mark.parametrize("both_strands", [False, True])
def test_the_gradient_of_the_matrices_equals_finite_differences(rng, both_strands):
    texts = random_texts(rng, 40, 25, "ACGTN", [0.24] * 4 + [0.04])
    examples = examples_of(dataset(texts[:20], texts[20:], both_strands=both_strands), 1)
    training, rows = MatrixTraining(examples, [random_matrix(rng, width) for width in (3, 7)]), np.arange(3, 37)
    numbers = training.first_numbers(rows)
    numbers += rng.normal(0, 0.3, len(numbers))
    slopes = [
        (training.likelihood(numbers + step, rows)[0] - training.likelihood(numbers - step, rows)[0]) / 2e-6
        for step in 1e-6 * np.eye(len(numbers))
    ]
    assert training.likelihood(numbers, rows)[1] == pytest.approx(slopes, abs=1e-6)


def test_smoothing_equals_a_product_with_hadamard_matrices(rng):
    table, variances = rng.normal(size=(2, 256)).astype(np.float32)
    expected = linalg.hadamard(256) @ (variances * (linalg.hadamard(256) @ table))
    smooth(table, variances, 4)
    assert table == pytest.approx(expected, abs=2e-3)


def test_the_words_reach_the_point_where_the_gradient_of_the_ridge_is_zero(rng):
    """In the dual form, that is where each row's weight is its residual over the penalty."""
    texts, labels = random_texts(rng, 60, 30), np.arange(60) % 2 * 1.0
    training, rows = words.WordTraining(sequences_of(*texts), True), np.arange(50)
    _, fit = itertools.islice(training.path(np.ones((60, 1)), np.ones(1), labels, rows, steps=12), 2)
    assert fit.predictions == pytest.approx(
        fit.coefficients[0] + training.scores(training.table(rows, fit.duals)), abs=1e-4
    )
    residuals = (labels - 1 / (1 + np.exp(-fit.predictions)))[rows]
    assert fit.penalty * fit.duals == pytest.approx(residuals, abs=0.05)


def test_the_accuracies_equal_scipys(rng):
    predicted, scores = rng.integers(0, 6, (2, 100)) * 1.0
    expected = stats.mannwhitneyu(predicted[:30], predicted[30:]).statistic / 2100
    assert accuracy(1.0 * (np.arange(100) < 30), predicted, graded=False) == pytest.approx(expected)
    assert accuracy(scores, predicted, graded=True) == pytest.approx(stats.pearsonr(scores, predicted)[0])


def test_words_add_what_the_motifs_miss_and_new_sequences_bear_the_figure_out(rng):
    def sets():
        bound = [text for word in (KNOWN, UNKNOWN) for text in planted(rng, random_texts(rng, 500, 40), word, 0.9)]
        return bound, random_texts(rng, 1000, 40)

    model = train_model(dataset(*sets()), MOTIFS)
    assert model.validation.composition < model.validation.motifs == pytest.approx(0.73, abs=0.05)
    assert model.validation.model == pytest.approx(area(model, *sets()), abs=0.03)
    assert model.validation.model > model.validation.motifs + 0.1
    words = heaviest_words(model)
    assert words[0] in (UNKNOWN, reverse_text(UNKNOWN))
    assert not {KNOWN, reverse_text(KNOWN)} & set(words)


def test_copies_do_not_make_noise_look_predictable(rng):
    bound, unbound = (random_texts(rng, 200, 40) for _ in range(2))
    model = train_model(dataset([*bound, *bound, *map(reverse_text, bound)], unbound * 3), MOTIFS)
    assert model.validation.model == pytest.approx(0.5, abs=0.08)
    assert not model.beats_chance


def test_scores_are_followed_in_any_unit(rng):
    texts = planted(rng, random_texts(rng, 400, 40), KNOWN, 0.3, both_strands=False)
    scores = rng.normal(size=400) + [3 * (KNOWN in text) for text in texts]
    one, other = (
        train_model(Dataset(sequences=sequences_of(*texts), scores=x), MOTIFS) for x in (scores, 1e4 * scores + 5)
    )
    assert one.validation.model == pytest.approx(stats.pearsonr(scores, [KNOWN in text for text in texts])[0], abs=0.06)
    assert other.validation.model == pytest.approx(one.validation.model, abs=1e-4)
