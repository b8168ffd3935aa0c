import numpy as np
import pytest

from motifsmith.matching.prior_scan import scan_with_priors
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.prior import Prior
from motifsmith.prepare.priors import combined
from motifsmith.prepare.site_prior import FLOOR, is_flat, site_prior
from samples import random_matrix, random_texts, sequences_of

SEQUENCES = sequences_of("ACGTACGTACGTAC", "ACGTNACGTACG", "ACG", "NNNNNNNN", "ACGTAC")


def prior_of(sequences, width, draw, weight=1.0):
    values = np.zeros(len(sequences.codes))
    for start, length in zip(sequences.starts, sequences.lengths, strict=True):
        if length >= width:
            values[start : start + length - width + 1] = draw(length - width + 1)
    return Prior(values, width, weight=weight)


def random_prior(rng, sequences, width, weight=1.0):
    return prior_of(sequences, width, lambda n: rng.dirichlet(np.full(n + 1, 3.0))[1:], weight)


def slow_log_odds(prior, start, length, place, width):
    if length < prior.width:
        return 0.0
    chance = prior.probabilities.sum() / np.count_nonzero(SEQUENCES.lengths >= prior.width)
    own = prior.probabilities[start : start + length - prior.width + 1]
    logs = np.log(np.maximum(own * len(own) / chance, FLOOR))
    if width >= prior.width:
        return logs[place : place + width - prior.width + 1].mean()
    return logs[np.clip(place - (prior.width - width) // 2, 0, len(logs) - 1)]


@pytest.mark.parametrize("width", [3, 4, 6, 9])
def test_priors_of_any_width_pool_as_a_slow_twin_does(width):
    rng = np.random.default_rng(1)
    first, second = random_prior(rng, SEQUENCES, 4, 3.0), random_prior(rng, SEQUENCES, 6)
    position_priors, sequence_priors = site_prior([first, second], SEQUENCES, width)
    means = {}
    for i, (start, length) in enumerate(zip(SEQUENCES.starts, SEQUENCES.lengths, strict=True)):
        places = [j for j in range(length - width + 1) if "N" not in SEQUENCES.text(i)[j : j + width]]
        if places:
            logs = np.array([[slow_log_odds(p, start, length, j, width) for j in places] for p in (first, second)])
            odds = np.exp(0.75 * logs[0] + 0.25 * logs[1])
            means[i] = odds.mean()
            assert np.allclose(position_priors[start + np.array(places)], odds / odds.mean())
    assert np.allclose(sequence_priors[list(means)], np.array(list(means.values())) / max(means.values()))


@pytest.mark.parametrize("width", [3, 5, 8])
@pytest.mark.parametrize("chance", [1.0, 1e-6, 0.0])
def test_a_flat_prior_gives_ones(width, chance):
    flat = prior_of(SEQUENCES, 5, lambda n: chance / n)
    assert is_flat(flat, SEQUENCES) and not is_flat(random_prior(np.random.default_rng(1), SEQUENCES, 5), SEQUENCES)
    assert all(np.allclose(part, 1) for part in site_prior([flat], SEQUENCES, width))


def test_a_combined_prior_acts_as_its_parts_do():
    rng = np.random.default_rng(2)
    parts = [random_prior(rng, SEQUENCES, 3, 2.0), random_prior(rng, SEQUENCES, 3)]
    one, both = (site_prior(each, SEQUENCES, 3) for each in ([combined(parts, SEQUENCES, 3)], parts))
    assert np.allclose(one.position_priors, both.position_priors) and np.allclose(
        one.sequence_priors, both.sequence_priors
    )


def test_scanning_under_a_flat_prior_is_plain_scanning():
    rng = np.random.default_rng(3)
    sequences = sequences_of(*random_texts(rng, 20, 100))
    motifs = MotifSet(motifs=[Motif(probabilities=random_matrix(rng, width)) for width in (7, 6, 7)])
    scanner = Scanner(motifs, Background.uniform(), 0.01, True)
    (plain,) = scanner.scan(sequences)
    found = scan_with_priors(
        sequences, [prior_of(sequences, 8, lambda n: 1 / n)], motifs, Background.uniform(), 0.01, 1
    )
    expected = (*plain[:4], scanner.p_values[plain.levels], scanner.q_values()[plain.levels])
    assert all(np.allclose(ours, theirs) for ours, theirs in zip(found, expected, strict=True))


def test_weighted_p_values_pass_their_share_of_windows_and_prefer_the_favoured():
    rng = np.random.default_rng(4)
    sequences = sequences_of(*random_texts(rng, 1000, 107))
    prior = prior_of(sequences, 8, lambda n: np.repeat([0.018, 0.002], 50))
    motifs = MotifSet(motifs=[Motif(probabilities=random_matrix(rng, 8))])
    found = scan_with_priors(sequences, [prior], motifs, Background.uniform(), 0.01, 1)
    assert len(found.positions) == pytest.approx(2000, rel=0.08)
    places = found.positions - sequences.starts[sequences.sequence_of(found.positions)]
    assert np.mean(places < 50) == pytest.approx(0.9, abs=0.03)
