import math

import numpy as np
import pytest

from motifsmith.core.matrices.columns import best_columns, column_posteriors
from motifsmith.core.matrices.mixture import best_rate, log_likelihood, read_frame
from motifsmith.core.matrices.refit import FLANK, refit
from motifsmith.finders.auto import fit, placement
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
    arena = fit.Arena(search_set, placement.rank_shapes(np.arange(200.0), 200), (5, 26))
    guess = fit.first_guess(Motif.from_word(seed))._replace(position_shape=6, rank_shape=2)
    rules, charges, codes, logs = arena.rules, fit.CHARGES, search_set.sequences.codes, search_set.log_background
    found, bins = fit.placed_shortlist(search_set, guess)
    sites, windows, sequence_priors = found
    result = refit(codes, logs, sites.positions, sites.reverse, windows, bins, sequence_priors, guess, rules, charges)

    assert np.array_equal(bins, search_set.sequences.position_bins(sites.positions, windows.owners, sites.width, 65))
    flat = mixture.shortlist(search_set, guess.probabilities, guess.columns).windows.odds
    assert windows.odds == pytest.approx(flat * np.exp(rules.log_position_shapes[6, bins]))

    ranked = found._replace(sequence_priors=rules.rank_shapes[2])
    matrix, rate, posteriors, ratios = mixture.iterate(ranked, guess.probabilities, 0.2, fit.COLUMN_PRIOR, fit.STEPS)
    assert result.guess.probabilities == pytest.approx(matrix)
    assert result.likelihood == pytest.approx(np.log1p(rate * ranked.sequence_priors * (ratios - 1)).sum())
    held = np.bincount(windows.owners, posteriors)
    n_sites = held.sum()
    assert result.n_sites == pytest.approx(n_sites)

    frame, log_chance = read_frame(codes, logs, sites.positions, sites.reverse, posteriors, sites.width, FLANK)
    counts = frame[guess.columns + FLANK] * ((held**2).sum() / n_sites) ** 2
    gaps = np.diff(guess.columns) - 1
    occam = (counts * np.log(matrix)).sum() - column_posteriors(counts, fit.COLUMN_PRIOR)[1].sum()
    occam += charges.column * len(matrix) + (charges.gap_open + charges.gap_extend * (gaps[gaps > 0] - 1)).sum()
    occam += math.log(len(rules.rank_shapes)) - rules.log_position_priors[6] + math.log1p(n_sites) / 2
    nats = np.bincount(guess.columns, (matrix * np.log(4 * matrix)).sum(axis=1))
    cost = occam - charges.easing * min(occam, charges.eased_cost) - charges.rarity * math.log(rate)
    cost += charges.doubt * n_sites**2 / (n_sites + charges.doubted_sites)
    assert result.cost == pytest.approx(cost - charges.core * (np.convolve(nats, np.ones(6)).max() - 5))

    means, gains = column_posteriors(frame, fit.COLUMN_PRIOR)
    gains -= log_chance + charges.column + charges.least_information * n_sites
    chosen = best_columns(gains, charges.gap_open, charges.gap_extend, 5, 26)
    assert result.successor.probabilities == pytest.approx(means[chosen])
    assert result.successor.columns.tolist() == list(range(10))
    by_place = rules.log_position_priors + rules.log_position_shapes[:, bins] @ posteriors
    by_rank = [log_likelihood(ratios, shape, best_rate(ratios, shape, rate)) for shape in rules.rank_shapes]
    assert (result.successor.position_shape, result.successor.rank_shape) == (by_place.argmax(), np.argmax(by_rank))
