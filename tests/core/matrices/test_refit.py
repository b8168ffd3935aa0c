import math

import numpy as np
import pytest

from motifsmith.core.matrices.columns import best_columns, column_posteriors
from motifsmith.core.matrices.mixture import best_rate, log_likelihood, read_frame
from motifsmith.core.matrices.refit import FLANK, refit
from motifsmith.finders.auto import fit
from motifsmith.finders.shared import mixture
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from samples import planted, random_texts, sequences_of


@pytest.mark.parametrize("seed", ["GATNNCA", "TGCGAT"])
def test_a_round_equals_its_steps_in_numpy(seed):
    rng = np.random.default_rng(0)
    texts = random_texts(rng, 200, 80)
    texts[:60] = [text[:30] + planted(rng, [text[30:50]], "TGCGATCCCA", 1.0)[0] + text[50:] for text in texts[:60]]
    search_set = mixture.SearchSet.of(Dataset(sequences=sequences_of(*texts)))
    model = fit.SiteModel.of(search_set, np.arange(200.0), (5, 26))
    guess = fit.first_guess(Motif.from_word(seed), 200)._replace(position_shape=6, rank_shape=2, gc_shape=1)
    rules, penalties, codes, logs = (
        model.rules_for(guess),
        fit.PENALTIES,
        search_set.sequences.codes,
        search_set.log_background,
    )
    found, bins = fit.placed_shortlist(model, guess)
    sites, windows, priors = found
    result = refit(codes, logs, sites.positions, sites.reverse, windows, bins, priors, guess, rules, penalties)

    assert np.array_equal(bins[0], search_set.sequences.position_bins(sites.positions, windows.owners, sites.width, 65))
    assert np.array_equal(bins[1], model.gc_classes[sites.positions + sites.width // 2])
    flat = mixture.shortlist(search_set, guess.probabilities, guess.columns).windows.odds
    assert windows.odds == pytest.approx(
        flat * rules.positions.densities[6, bins[0]] * rules.gc_classes.densities[1, bins[1]]
    )

    ranked = found._replace(sequence_priors=rules.rank_shapes[2])
    matrix, rate, posteriors, ratios = mixture.iterate(
        ranked, guess.probabilities, fit.RATE, fit.COLUMN_PRIOR, fit.STEPS
    )
    assert result.guess.probabilities == pytest.approx(matrix)
    assert result.likelihood == pytest.approx(np.log1p(rate * ranked.sequence_priors * (ratios - 1)).sum())
    held = np.bincount(windows.owners, posteriors)
    n_sites = held.sum()
    assert result.n_sites == pytest.approx(n_sites)

    frame, log_chance = read_frame(codes, logs, sites.positions, sites.reverse, posteriors, sites.width, FLANK)
    counts = frame[guess.columns + FLANK] * ((held**2).sum() / n_sites) ** 2
    occam = (counts * np.log(matrix)).sum() - column_posteriors(counts, fit.COLUMN_PRIOR)[1].sum()
    occam += penalties.spacer * np.count_nonzero(np.diff(guess.columns) > 1) + math.log1p(n_sites) / 2
    occam += math.log(len(rules.rank_shapes)) - rules.positions.log_priors[6] - rules.gc_classes.log_priors[1]
    nats = np.bincount(guess.columns, (matrix * np.log(4 * matrix)).sum(axis=1))
    penalty = max(0.6 * occam, occam - 12) - penalties.rarity * math.log(rate)
    penalty += penalties.per_base * len(matrix) * max(n_sites - 100, 0)
    assert result.penalty == pytest.approx(penalty - penalties.core * (np.convolve(nats, np.ones(6)).max() - 5))

    means, gains = column_posteriors(frame, fit.COLUMN_PRIOR)
    chosen = best_columns(gains - log_chance - penalties.per_base * n_sites, penalties.spacer, 5, 26)
    assert result.successor.probabilities == pytest.approx(means[chosen])
    assert result.successor.columns.tolist() == list(range(10))
    by_place, by_gc = (
        shapes.log_priors + shapes.log_densities[:, row] @ posteriors
        for shapes, row in zip((rules.positions, rules.gc_classes), bins, strict=True)
    )
    by_rank = [log_likelihood(ratios, shape, best_rate(ratios, shape, rate)) for shape in rules.rank_shapes]
    assert result.successor[3:] == (by_place.argmax(), np.argmax(by_rank), by_gc.argmax())
