"""The collapsed HMM against an enumeration of state paths."""

import itertools
import math

import numpy as np
import pytest

from motifsmith.core.matrices.hmm import backward, forward, viterbi
from motifsmith.errors import DataError
from motifsmith.finders.discrover.decode import decode, decode_models
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.model.motif import Motif
from samples import random_matrix, random_texts, sequences_of

BACKGROUND = np.array([0.3, 0.2, 0.2, 0.3])
UNIFORM = np.full(4, 0.25)
INSERTS = [{}, {1: np.array([0.5, 0.2, 0.3])}, {1: np.array([0.7, 0.3]), 2: np.array([0.4, 0.6])}]


def ways_through(model, both_strands):
    """Each way through the chain: its probability, the emissions of its states, and its strand."""
    for gaps in itertools.product(*(enumerate(shares) for shares in model.inserts.values())):
        before = dict(zip(model.inserts, gaps, strict=True))
        states = []
        for column, emissions in enumerate(model.emissions):
            states += [BACKGROUND] * before.get(column, (0,))[0] + [emissions]
        probability = model.rate * math.prod(share for _, share in gaps) / (1 + both_strands)
        yield probability, states, False
        if both_strands:
            yield probability, [state[::-1] for state in states[::-1]], True


def paths(text, models, both_strands, at=0):
    """Every path's joint probability with the text, and its sites as (chain, start, width, reverse)."""
    if at == len(text):
        yield 1.0, ()
        return
    step = math.prod(1 - model.rate for model in models) * (
        BACKGROUND["ACGT".index(text[at])] if text[at] != "N" else 1
    )
    for probability, sites in paths(text, models, both_strands, at + 1):
        yield step * probability, sites
    for chain, model in enumerate(models):
        for entry, states, reverse in ways_through(model, both_strands):
            word = text[at : at + len(states)]
            if len(word) == len(states) and "N" not in word:
                emitted = entry * math.prod(state["ACGT".index(base)] for state, base in zip(states, word, strict=True))
                for probability, sites in paths(text, models, both_strands, at + len(states)):
                    yield emitted * probability, ((chain, at, len(states), reverse), *sites)


@pytest.mark.parametrize("both_strands", [False, True])
@pytest.mark.parametrize("inserts", INSERTS)
@pytest.mark.parametrize("n_chains", [1, 2])
def test_forward_backward_and_viterbi_agree_with_every_path(both_strands, inserts, n_chains):
    rng = np.random.default_rng(3)
    models = [SiteHmm(random_matrix(rng, 3), BACKGROUND, 0.3, inserts), SiteHmm(random_matrix(rng, 4), BACKGROUND, 0.2)]
    models = models[:n_chains]
    texts = [*random_texts(rng, 5, 11), "ACGTNACGTAC", "AC", "NNNN"]
    sequences = sequences_of(*texts)
    lattice = Lattice.scan(sequences, models, both_strands, [1e-300] * n_chains)
    windows, odds = lattice.windows, lattice.odds(models)
    log_ratios, passed = forward(windows, odds, len(texts))
    posteriors, on_path = backward(windows, passed), viterbi(windows, odds)
    kinds = [(c, w, r) for c, ways in enumerate(lattice.shapes) for w, r in zip(ways.widths, ways.reverse, strict=True)]
    assert on_path.any()
    for i, text in enumerate(texts):
        every = list(paths(text, models, both_strands))
        total, without_site = sum(p for p, _ in every), every[0][0]
        assert log_ratios[i] == pytest.approx(math.log(total / without_site))
        own = np.flatnonzero(windows.owners == i)
        site_of = {
            k: (c, windows.starts[k] - sequences.starts[i], w, r) for k in own for c, w, r in [kinds[windows.shapes[k]]]
        }
        for site in {site for _, sites in every for site in sites}:
            expected = sum(p for p, sites in every if site in sites) / total
            assert sum(posteriors[k] for k in own if site_of[k] == site) == pytest.approx(expected)
        chosen = tuple(site_of[k] for k in own if on_path[k])
        assert max(p for p, sites in every if sites == chosen) == pytest.approx(max(p for p, _ in every))


def model_of(word, rate=0.01, **more):
    return SiteHmm(SiteHmm.seeded(Motif.from_word(word).probabilities, UNIFORM, rate).emissions, UNIFORM, rate, **more)


def test_a_long_run_of_overlapping_sites_does_not_overflow():
    model, length = model_of("AAAAAA"), 300_000
    lattice = Lattice.scan(sequences_of("A" * length), [model], False, [1.0])
    odds = lattice.odds([model])
    log_ratios, passed = forward(lattice.windows, odds, 1)
    # F grows by the largest root of x^6 = x^5 + odds at each base.
    growth = np.roots([1, -1, 0, 0, 0, 0, -odds[0]]).real.max()
    assert log_ratios[0] / length == pytest.approx(math.log(growth), rel=1e-4)
    assert backward(lattice.windows, passed).sum() / length == pytest.approx(
        odds[0] / (growth**5 + 6 * odds[0]), rel=1e-3
    )


def test_a_palindrome_is_one_site():
    sequences = sequences_of("CCCCCCTGACGTCACCCCCC")
    for min_posterior in (None, 0.9):
        ((sites,),) = decode_models(sequences, [model_of("TGACGTCA")], True, min_posterior)
        assert (sites.positions - sequences.starts[0]).tolist() == [6]
        assert not sites.reverse[0]
        assert 0.99 < sites.scores[0] <= 1


def test_a_saved_model_decodes_gaps_and_strands():
    model = model_of("TTGACCATGG", inserts={5: np.array([0.5, 0.25, 0.25])})
    sequences = sequences_of("AATTGACCATGGAA", "ACCATGTTGTCAAA", "TTGACNNCATGG")
    (found,) = decode(sequences, [Motif(probabilities=model.matrix(), hmm=model.saved())], True)
    sites = [(s.width, p, r) for s in found for p, r in zip(s.positions.tolist(), s.reverse.tolist(), strict=True)]
    assert sites == [(10, sequences.starts[0] + 2, False), (12, sequences.starts[1] + 1, True)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "format version 2"),
        ({"rate": 1.5}, "'rate' is 1.5"),
        ({"emissions": [[0.5, 0.5, 0.5, 0.5]]}, "sum to 1"),
        ({"emissions": [[0.5, 0.5], [1]]}, "wrong shape"),
        ({"background": ["0.25"] * 4}, "other than numbers"),
        ({"background": [None] * 4}, "other than numbers"),
        ({"inserts": [{"after": 4, "lengths": [1.0]}]}, "columns from 1 to 3"),
        ({"inserts": [{"after": "2", "lengths": [1.0]}]}, "columns from 1 to 3"),
        ({"inserts": [{"after": 2}]}, "lacks 'lengths'"),
        ({"inserts": 3}, "must be a list"),
    ],
)
def test_a_damaged_model_is_refused_by_name(change, message):
    model = model_of("ACGT")
    with pytest.raises(DataError, match=f"motif m1: .*{message}"):
        SiteHmm.of(Motif(id="m1", probabilities=model.emissions, hmm=model.saved() | change))
