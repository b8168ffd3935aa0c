import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from motifsmith.core.matrices.columns import best_columns, best_shift, column_posteriors
from motifsmith.core.matrices.mixture import best_rate, log_likelihood, read_frame
from motifsmith.core.words.surprise import surprise
from motifsmith.finders.shared import mixture
from motifsmith.model.dataset import Dataset
from samples import planted, random_matrix, random_texts, reverse_text, sequences_of


def test_column_posteriors_equal_scipys():
    components = [(0.3, [5.0, 0.2, 0.2, 0.2]), (0.7, [1.0] * 4)]
    counts = np.array([[9, 0, 1, 0], [2, 3, 2, 3], [0, 0, 0, 0]])
    means, log_evidence = column_posteriors(counts.astype(float), mixture.column_prior(components))
    for column, mean, found in zip(counts, means, log_evidence, strict=True):
        orderings = special.factorial(column.sum()) / special.factorial(column).prod()
        parts = [w * stats.dirichlet_multinomial.pmf(column, a, column.sum()) / orderings for w, a in components]
        assert found == pytest.approx(np.log(sum(parts)), abs=1e-9)
        wanted = [(column + a) / (column + a).sum() for _, a in components]
        assert mean == pytest.approx(np.average(wanted, axis=0, weights=parts))


@given(st.integers(0, 1000), st.integers(1, 5), st.integers(0, 4))
def test_the_best_columns_equal_brute_force(seed, least, more):
    gains = np.random.default_rng(seed).normal(0, 3, 9)

    def total(columns):
        return gains[list(columns)].sum() - 2 * np.count_nonzero(np.diff(columns) > 1)

    choices = [
        c for k in range(1, 10) for c in itertools.combinations(range(9), k) if 0 <= c[-1] - c[0] + 1 - least <= more
    ]
    assert tuple(np.flatnonzero(best_columns(gains, 2.0, least, least + more))) == max(choices, key=total)


def test_an_em_step_equals_a_plain_loop(monkeypatch):
    monkeypatch.setattr(mixture, "FAINTEST", 1e-30)
    rng = np.random.default_rng(0)
    texts = [*planted(rng, random_texts(rng, 6, 30), "ACGGT", 0.5), "ACGNACGTTAC", "AC"]
    search_set = mixture.SearchSet.of(Dataset(sequences=sequences_of(*texts)))
    matrix, columns, rate = random_matrix(rng, 4, 1.0), np.array([0, 1, 3, 4]), 0.4
    counts, ratios = np.zeros((4, 4)), []
    for start, text in zip(search_set.sequences.starts, texts, strict=True):
        windows = []
        for i in (i for i in range(len(text) - 4) if "N" not in text[i : i + 5]):
            for site, places in ((text[i : i + 5], i + columns), (reverse_text(text[i : i + 5]), i + 4 - columns)):
                bases = ["ACGT".index(site[column]) for column in columns]
                windows.append(
                    (bases, matrix[range(4), bases].prod() / np.exp(search_set.log_background[start + places].sum()))
                )
        ratios.append(sum(ratio for _, ratio in windows) / max(len(windows), 1))
        for bases, ratio in windows:
            counts[range(4), bases] += rate * ratio / len(windows) / (1 - rate + rate * ratios[-1])

    found, prior = mixture.shortlist(search_set, matrix, columns), mixture.column_prior([(1, [0.5] * 4)])
    before = mixture.iterate(found, matrix, rate, prior, 0, free_rate=False)
    assert before.ratios == pytest.approx(ratios, rel=1e-5)
    sites = found.sites
    framed, _ = read_frame(
        search_set.sequences.codes, search_set.log_background, sites.positions, sites.reverse, before.posteriors, 5, 0
    )
    assert framed[columns] == pytest.approx(counts, rel=1e-4)
    after = mixture.iterate(found, matrix, rate, prior, 1, free_rate=False)
    assert after.probabilities == pytest.approx((counts + 0.5) / (counts + 0.5).sum(axis=1, keepdims=True), abs=1e-3)


@given(st.integers(0, 1000), st.integers(1, 12), st.integers(1, 12), st.booleans())
def test_the_best_shift_equals_brute_force(seed, width, other_width, both_strands):
    rng = np.random.default_rng(seed)
    first, second = random_matrix(rng, width), random_matrix(rng, other_width)
    norm = np.linalg.norm(first - 0.25) * np.linalg.norm(second - 0.25)
    wanted = max(
        (np.trace((first - 0.25) @ (strand - 0.25).T, -offset) / norm, offset, bool(reverse))
        for reverse, strand in enumerate([second, second[::-1, ::-1]][: 1 + both_strands])
        for offset in range(1 - other_width, width)
    )
    assert best_shift(first, second, both_strands) == pytest.approx(wanted)


@given(st.integers(0, 1000), st.integers(1, 12), st.integers(0, 9))
def test_a_frame_equals_a_plain_loop_and_skips_what_is_erased(seed, width, flank):
    rng = np.random.default_rng(seed)
    search_set = mixture.SearchSet.of(Dataset(sequences=sequences_of(*random_texts(rng, 2, 40, "ACGTACGTN"))))
    codes, logs, first = search_set.sequences.codes, search_set.log_background, search_set.sequences.starts[0]
    logs[first + rng.integers(80, size=9)] = np.inf
    positions, reverse, weights = first + rng.integers(70, size=20), rng.random(20) < 0.5, rng.random(20)
    counts, log_chance = np.zeros((width + 2 * flank, 4)), np.zeros(width + 2 * flank)
    for position, backwards, weight in zip(positions, reverse, weights, strict=True):
        for column, place in enumerate(range(position - flank, position + width + flank)[:: -1 if backwards else 1]):
            if np.isfinite(logs[place]):
                counts[column, 3 - codes[place] if backwards else codes[place]] += weight
                log_chance[column] += weight * logs[place]
    found = read_frame(codes, logs, positions, reverse, weights, width, flank)
    assert found[0] == pytest.approx(counts)
    assert found[1] == pytest.approx(log_chance)


def test_the_best_rate_is_the_maximum():
    rng = np.random.default_rng(0)
    ratios, sequence_priors = rng.lognormal(-1, 3, 400), rng.uniform(0.2, 1, 400)
    slow = optimize.minimize_scalar(lambda rate: -np.log1p(rate * sequence_priors * (ratios - 1)).sum(), bounds=(0, 1))
    assert best_rate(ratios, sequence_priors, 0.01) == pytest.approx(slow.x, rel=2e-3)
    assert log_likelihood(ratios, sequence_priors, slow.x) == pytest.approx(-slow.fun)


def test_surprise_is_the_binomial_likelihood_ratio():
    found = surprise(np.array([30, 5, 50]), np.full(3, 0.002), 100.0, 50.0)
    share = 1 - np.exp(-0.2)
    ratios = [stats.binom.logpmf(k, 50, k / 50) - stats.binom.logpmf(k, 50, share) for k in (30, 50)]
    assert found == pytest.approx([ratios[0], 0, ratios[1]], rel=1e-4)
