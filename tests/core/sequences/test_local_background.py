import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.core.sequences import composition
from motifsmith.core.sequences.composition import CONTRASTS, Surroundings, tilt_moments, tilted_chances
from motifsmith.finders.shared.local_background import BANDS, log_background, tilt_weights
from motifsmith.model.alphabet import encode
from motifsmith.model.dataset import Dataset
from motifsmith.prepare.background import train_background
from samples import random_texts, sequences_of

texts = st.lists(st.text("ACGTACGTN", max_size=90), min_size=1, max_size=3)


def surroundings(order):
    background = train_background(sequences_of("AACGTTTACGGA" * 9), order, False)
    excess = CONTRASTS - CONTRASTS @ background.frequencies[:, None]
    return Surroundings(background.chain, order, excess, np.array([(1, -order, 0, 0, 0), *BANDS]))


def slow_places(text, around):
    """For each known base: its place, its code, the chain's row, and the features (contrasts, bands)."""
    codes = encode(text.encode())
    for i in np.flatnonzero(codes < 4):
        context = text[max(i - around.order, 0) : i].rpartition("N")[2]
        row = (4 ** len(context) - 1) // 3 + int(context.translate(str.maketrans("ACGT", "0123")) or "0", 4)
        features = []
        for step, a, b, c, d in around.bands:
            places = i + np.r_[a:b:step, c:d:step]
            near = codes[places[(places >= 0) & (places < len(text))]]
            near = near[near < 4]
            features.append(around.excess[:, near].sum(axis=1) / (len(near) + composition.STEADINESS))
        yield i, codes[i], around.chain[row], np.array(features).T


def check_logs(texts, order):
    sequences, around = sequences_of(*texts), surroundings(order)
    weights = np.random.default_rng(order).normal(0, 2, (3, len(around.bands)))
    found = tilted_chances(sequences.codes, sequences.starts, sequences.ends, around, weights)
    assert len(found) == sequences.ends[-1] - sequences.starts[0]
    for start, text in zip(sequences.starts - sequences.starts[0], texts, strict=True):
        for i, _, chain, features in slow_places(text, around):
            tilts = (features * weights).sum(axis=1).clip(-composition.STRONGEST_TILT, composition.STRONGEST_TILT)
            tilted = chain * (1 + CONTRASTS * tilts[:, None]).prod(axis=0)
            assert found[start + i] == pytest.approx(tilted, rel=1e-3)


@given(texts, st.integers(0, 2))
def test_the_local_background_equals_its_formula(texts, order):
    check_logs(texts, order)


def test_a_sequence_of_several_chunks_equals_the_formula():
    check_logs(random_texts(np.random.default_rng(0), 1, 2500, "ACGTACGTN"), 2)


@given(texts, st.integers(0, 2))
def test_the_moments_equal_a_plain_loop(texts, order):
    sequences, around = sequences_of(*texts), surroundings(order)
    wanted = np.zeros((3, len(around.bands), len(around.bands) + 1))
    for text, k in itertools.product(texts, range(3)):
        for i, base, chain, features in slow_places(text, around):
            mean, measured = chain @ CONTRASTS[k], composition.THINNING * (i % composition.THINNING == 0)
            wanted[k, :, -1] += features[k] * (CONTRASTS[k, base] - mean)
            wanted[k, :, :-1] += measured * (1 - mean**2) * np.outer(features[k], features[k])
    assert tilt_moments(sequences.codes, sequences.starts, sequences.ends, around) == pytest.approx(wanted, abs=1e-3)


def test_the_weights_solve_the_normal_equations():
    rng, around = np.random.default_rng(0), surroundings(1)
    sequences = sequences_of(*random_texts(rng, 150, 600))
    moments = tilt_moments(sequences.codes, sequences.starts, sequences.ends, around)
    # With this much sequence the prior hardly matters.
    wanted = np.linalg.solve(moments[:, :, :-1], moments[:, :, -1:])[:, :, 0]
    assert tilt_weights(sequences, around, 2) == pytest.approx(wanted, abs=0.05)


@pytest.mark.parametrize("word", ["AAAA", "GCGG", "ACGT"])
def test_a_word_is_as_common_as_expected_where_composition_varies(word):
    rng = np.random.default_rng(0)
    shares = [[a, 0.5 - a, 0.5 - a, a] for a in rng.uniform(0.15, 0.35, 2000)]
    sequences = sequences_of(*(random_texts(rng, 1, 200, shares=each)[0] for each in shares))
    logs = log_background(Dataset(sequences=sequences, background=train_background(sequences, 1, True)))
    windows, window_logs = (np.lib.stride_tricks.sliding_window_view(each, 4) for each in (sequences.codes, logs))
    held = (windows == encode(word.encode())).all(axis=1)
    # Under the true model, 1 / P(word) at each occurrence averages 1 over all windows.
    assert np.exp(-window_logs[held].sum(axis=1)).sum() / (2000 * 197) == pytest.approx(1, abs=0.1)


def test_long_runs_are_expected_where_they_are_common():
    rng = np.random.default_rng(0)
    plain = random_texts(rng, 1500, 120)
    with_runs = [text[:50] + "A" * rng.integers(8, 16) + text[50:] for text in plain]

    def chance_that_a_run_goes_on(texts):
        sequences = sequences_of("CG" * 20 + "A" * 8 + "CG" * 20, *texts)
        logs = log_background(Dataset(sequences=sequences, background=train_background(sequences, 1, True)))
        return np.exp(logs[sequences.starts[0] + 47])

    assert chance_that_a_run_goes_on(plain) < 0.35 < 0.6 < chance_that_a_run_goes_on(with_runs)
