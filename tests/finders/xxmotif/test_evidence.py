import math

import numpy as np
import pytest
from scipy import stats

from motifsmith.core.statistics.evidence import densest_window, log_combined, log_localisation, most_conserved_count
from motifsmith.core.statistics.special import log_gamma_tail
from motifsmith.core.types import N
from motifsmith.finders.xxmotif.conservation import Conservation
from motifsmith.finders.xxmotif.localisation import Localisation, position_factors
from motifsmith.model.alphabet import encode
from samples import random_texts, sequences_of


def combined(first, second, weight):
    return math.exp(log_combined(math.log(first), math.log(second), weight))


def test_worked_values_of_the_weighted_combination():
    assert combined(1e-5, 0.1, 1.0) == pytest.approx(1.48e-5, rel=2e-3)
    assert combined(1e-5, 0.1, 1 / 3) == pytest.approx(6.96e-6, rel=2e-3)
    assert combined(0.3, 0.4, 1 / 3) == pytest.approx(0.326, rel=2e-3)
    assert log_combined(-5000.0, -300.0, 1 / 3) == pytest.approx(-5100 + math.log(1.5))


@pytest.mark.parametrize("weight", [1 / 3, 1.0])
def test_combined_p_values_are_uniform(weight):
    pairs = np.random.default_rng(0).random((5000, 2))
    assert stats.kstest([combined(*pair, weight) for pair in pairs], "uniform").pvalue > 0.01


def test_the_most_conserved_count_equals_the_slow_search():
    rng = np.random.default_rng(1)
    p_values, surprises = np.sort(rng.random(60) ** 2), rng.exponential(np.linspace(3, 0.5, 60))
    slow = [
        combined(stats.binom.sf(k - 1, 100, p_values[k - 1]), stats.gamma.sf(surprises[:k].sum(), k), 1 / 3)
        for k in range(1, 61)
    ]
    count, log_p = most_conserved_count(p_values, surprises, 100.0)
    assert (count, log_p) == (np.argmin(slow) + 1, pytest.approx(math.log(min(slow))))


def test_gaps_borrow_from_the_next_species_or_drop_it():
    sequences = sequences_of("ACGTACGTAC")
    aligned = np.full((2, len(sequences.codes)), N, np.uint8)
    span = slice(sequences.starts[0], sequences.ends[0])
    aligned[:, span] = encode(b"TCCTAGG-A-"), encode(b"AC-TACGTA-")
    n_species, mutations = Conservation(sequences, aligned).mutations(3)
    assert n_species[span].tolist() == [2, 2, 2, 2, 2, 1, 1, 0, 0, 0]
    assert mutations[span].tolist() == [3, 2, 2, 1, 1, 0, 0, 0, 0, 0]


@pytest.mark.parametrize("n_sites", [5, 200])
def test_conservation_p_values_are_uniform_even_for_sites_of_slowly_mutating_bases(n_sites):
    rng = np.random.default_rng(2)
    sequences = sequences_of(*random_texts(rng, 1000, 300))
    codes = sequences.codes
    strong = (codes == 1) | (codes == 2)
    changed = (rng.random((4, len(codes))) < np.where(strong, 0.1, 0.35)) & (codes < N)
    aligned = np.where(changed, (codes + 1) % 4, codes).astype(np.uint8)
    aligned[rng.random(aligned.shape) < 0.02] = N
    surprises = Conservation(sequences, aligned).surprises(8)
    starts = (sequences.starts[:, None] + np.arange(293)).ravel()
    rich = starts[strong[starts[:, None] + np.arange(8)].sum(axis=1) >= 6]
    totals = surprises[rng.choice(rich, (1000, n_sites))].sum(axis=1)
    assert (
        stats.kstest([math.exp(log_gamma_tail(float(n_sites), total)) for total in totals], "uniform").statistic < 0.06
    )


@pytest.mark.parametrize("anchor", ["start", "end", "centre"])
def test_places_are_uniform_whatever_the_lengths_and_rise_with_the_offset(anchor):
    rng = np.random.default_rng(3)
    sequences = sequences_of(*(random_texts(rng, 1, n, "ACGTN")[0] for n in rng.integers(20, 300, 400)))
    windows = np.flatnonzero(np.convolve(sequences.codes == N, np.ones(6), "valid") == 0)
    localisation = Localisation(sequences, anchor)
    places = localisation.places(6)[windows]
    assert stats.kstest(places, "uniform").statistic < 0.005
    assert (np.diff(localisation.offsets(windows)[np.argsort(places)]) >= 0).all()


def test_offsets_count_from_each_anchor():
    sequences = sequences_of("AC", "ACGTA")
    second_base = sequences.starts[1:] + 1
    assert [Localisation(sequences, anchor).offsets(second_base)[0] for anchor in ("start", "centre", "end")] == [
        1,
        -1,
        -4,
    ]


@pytest.mark.parametrize(("n_sites", "n_cells"), [(20, 128), (100, 512), (1000, 128)])
def test_localisation_p_values_are_nearly_uniform(n_sites, n_cells):
    rng = np.random.default_rng(4)
    tails = [densest_window(rng.random(n_sites), n_cells)[0] for _ in range(20_000)]
    p_values = np.exp([log_localisation(tail, n_sites, n_cells) for tail in tails])
    # Counts are whole, so only some levels can be met.
    for level in np.quantile(p_values, (0.005, 0.05, 0.2, 0.5), method="lower"):
        assert 0.75 * level < np.mean(p_values <= level) < 1.25 * level


def test_the_densest_window_holds_the_cluster():
    rng = np.random.default_rng(5)
    log_p, low, high = densest_window(np.concatenate([rng.random(100), rng.uniform(0.70, 0.73, 30)]), 256)
    assert log_p < -20
    assert 0.67 < low < 0.71
    assert 0.72 < high < 0.76


@pytest.mark.parametrize("window", [(0.0, 0.125), (0.6, 0.62)])
def test_match_p_values_weighted_by_position_give_uniform_p_values_per_sequence(window):
    factors = position_factors((np.arange(400) + 0.5) / 400, *window)
    best = (np.random.default_rng(6).random((3000, 400)) * factors).min(axis=1)
    assert stats.kstest(1 - (1 - best) ** 400, "uniform").pvalue > 0.01
