import numpy as np
import pytest

from motifsmith.analyses.findings import common_length, examine, rank_groups, site_density
from motifsmith.model.dataset import Contrast, Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sites import Sites
from motifsmith.report.profiles import mismatches, profile
from samples import planted, random_texts, reverse_text, sequences_of

WORD = "GATTACAGGC"


def finding_in(data):
    motif = Motif.from_word(WORD, site_p_value=1e-6, log_evalue=-20.0)
    return examine(data, data.no_motifs("em").numbered([motif]), None, None)[0]


def holders(texts, both_strands=True):
    return [WORD in text or (both_strands and reverse_text(WORD) in text) for text in texts]


@pytest.mark.parametrize("both_strands", [True, False])
def test_each_set_is_counted_as_a_text_search_counts_it(both_strands):
    rng = np.random.default_rng(1)
    texts = [planted(rng, random_texts(rng, n, 60), WORD, 20 / n) for n in (40, 100, 300, 50, 80)]
    bound, *sets = (sequences_of(*each) for each in texts)
    data = Dataset(sequences=bound, controls=sets[:2], contrasts=[Contrast(sets[2:])], both_strands=both_strands)
    finding = finding_in(data)
    counts = [sum(holders(each, both_strands)) for each in texts]
    assert [each.n_with_site for each in finding.occurrences] == counts
    assert finding.control_share == (counts[1] + counts[2]) / 400


@pytest.mark.parametrize("n_bins", [1, 5, 9])
def test_sites_in_every_window_give_a_flat_density_at_any_lengths(n_bins):
    sequences = sequences_of(*("A" * length for length in (2, 4, 5, 9, 13, 13, 30, 57)))
    positions = np.concatenate([np.arange(a, b - 3) for a, b in zip(sequences.starts, sequences.ends, strict=True)])
    sites = Sites(4, positions, np.zeros(len(positions), bool), np.zeros(len(positions)))
    assert site_density(sequences, sites, n_bins).tolist() == [1000] * n_bins


def test_given_a_length_only_the_sequences_of_that_length_count():
    sequences = sequences_of("A" * 13, "A" * 40, "A" * 13)
    sites = Sites(4, sequences.starts + np.array([0, 36, 1]), np.zeros(3, bool), np.zeros(3))
    assert site_density(sequences, sites, 5, 13).tolist() == [500, 0, 0, 0, 0]


@pytest.mark.parametrize(("start", "expected_bin"), [(0, 0), (20, 2), (40, 4)])
def test_density_peaks_where_the_sites_are(start, expected_bin):
    finding = finding_in(Dataset(sequences=sequences_of(*["T" * start + WORD + "T" * (40 - start)] * 9)))
    assert np.flatnonzero(finding.occurrences[0].density).tolist() == [expected_bin]


def test_groups_by_score_count_their_own_sequences():
    rng = np.random.default_rng(2)
    texts = planted(rng, random_texts(rng, 2100, 30), WORD, 0.1)
    scores = rng.normal(size=2100) + 2 * np.array(holders(texts))
    scores[2000:] = np.nan
    ranked = np.array(holders(texts))[np.argsort(-scores[:2000])]
    groups = finding_in(Dataset(sequences=sequences_of(*texts), scores=scores)).score_groups
    assert [group.end for group in groups] == [20, 40, 100, 200, 500, 1000, 1500, 2000]
    assert [group.n_with_site for group in groups] == [ranked[group.first : group.end].sum() for group in groups]


def test_equal_scores_are_never_split():
    scores = np.repeat([0.0, 1.0, 2.0], [880, 90, 30])
    assert [(first, set(scores[group])) for first, group in rank_groups(scores)] == [(0, {2}), (30, {1}), (120, {0})]
    assert [len(group) for _, group in rank_groups(np.repeat([0.0, 1.0], [100, 900]))] == [900, 100]
    assert rank_groups(np.ones(500)) == rank_groups(np.full(5, np.nan)) == rank_groups(np.ones(1)) == []


def test_a_profile_counts_g_and_c_among_known_bases():
    assert profile(sequences_of("GCAT", "GGNNNN"))[1:] == (2, 10, 4, 6, pytest.approx(4 / 6), 0.4)
    assert profile(sequences_of("NN")).gc is None


def test_joined_peaks_leave_the_length_of_the_others():
    assert common_length([sequences_of(*["ACGT"] * 6, "ACG", "ACGTA", "ACGTAC", "ACGTACG")]) == 4
    assert common_length([sequences_of("ACGT", "ACGT", "ACGTA", "ACGTAC")]) is None


def test_a_few_clipped_sequences_leave_a_common_length():
    equal = sequences_of(*["ACGT"] * 99, "AC")
    assert common_length([equal]) == 4
    assert common_length([equal, sequences_of("ACGTA")]) is None


@pytest.mark.parametrize(
    ("control", "expected"),
    [("TGCA" * 11, []), ("AATC" * 10, ["G-C content is 50%"]), ("ACGT" * 20, ["Mean length is 40"])],
)
def test_only_an_unlike_control_is_warned_of(control, expected):
    warnings = list(mismatches(Dataset(sequences=sequences_of("ACGT" * 10), controls=[sequences_of(control)])))
    assert len(warnings) == len(expected)
    assert all(map(str.startswith, warnings, expected))


def test_a_motif_that_follows_the_scores_has_sites_though_it_is_no_commoner_than_chance():
    rng = np.random.default_rng(0)
    texts = random_texts(rng, 4000, 36)
    held = np.array(["GATAAC" in text or "GTTATC" in text for text in texts])
    data = Dataset(sequences=sequences_of(*texts), scores=3.0 * held + rng.normal(size=4000))
    soft = np.vstack([[0.3, 0.2, 0.2, 0.3], 0.8 * Motif.from_word("GATAAC").probabilities + 0.05, [0.2, 0.3, 0.3, 0.2]])
    (finding,) = examine(data, MotifSet().numbered([Motif(probabilities=soft)]), None, None)
    called = finding.occurrences[0].has_site
    assert (called & held).sum() > 0.85 * held.sum() and not (called & ~held).any()
