import numpy as np
import pytest

from motifsmith.inputs.priors import read_prior
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.priors import prior_from_scores, scores
from samples import planted, random_texts, reverse_text, sequences_of, write_fasta

RNG = np.random.default_rng(1)
BOUND, CONTROL = ([*random_texts(RNG, count, 30, "ACGTN", [0.24] * 4 + [0.04]), "AC"] for count in (6, 14))


def forms(word, both_strands):
    return {word, reverse_text(word)} if both_strands else {word}


def windows(texts, width=3):
    """The text's index, position and word of each window without N."""
    starts = sequences_of(*texts).starts
    every = ((i, starts[i] + j, t[j : j + width]) for i, t in enumerate(texts) for j in range(len(t) - width + 1))
    return [each for each in every if "N" not in each[2]]


@pytest.mark.parametrize("both_strands", [True, False])
def test_d_counts_the_sequences_that_hold_a_word(both_strands):
    values = scores.discriminative(sequences_of(*BOUND), sequences_of(*CONTROL), 3, both_strands)
    for _, position, word in windows(BOUND):
        x, y = (sum(any(w in text for w in forms(word, both_strands)) for text in s) for s in (BOUND, CONTROL))
        assert values[position] == pytest.approx((x + 1) / (x + y + 1 + 15 / 7))
    assert np.count_nonzero(~np.isnan(values)) == len(windows(BOUND))


@pytest.mark.parametrize("both_strands", [True, False])
def test_c_is_the_share_of_orthologues_that_hold_a_word(both_strands):
    species = [["", *CONTROL[1:7]], ["", "", *CONTROL[7:12]]]
    orthologs = Orthologs(["a", "b"], [sequences_of(*texts) for texts in species])
    values = scores.conservation(sequences_of(*BOUND), orthologs, 3, both_strands)
    for i, position, word in windows(BOUND):
        held = [any(w in texts[i] for w in forms(word, both_strands)) for texts in species if texts[i]]
        assert values[position] == pytest.approx(np.mean(held) if held else np.nan, nan_ok=True)


def test_the_discriminative_form_sums_scores_by_word():
    rng, sets = np.random.default_rng(2), [sequences_of(*BOUND), sequences_of(*CONTROL)]
    own, other = (rng.random(len(each.codes)) for each in sets)
    values, mean = scores.contrasted(sets[0], own, sets[1], other, 3, True), np.concatenate([own, other]).mean()
    for _, position, word in windows(BOUND):
        x, y = (
            sum(v[p] for _, p, w in windows(t) if w in forms(word, True)) for v, t in [(own, BOUND), (other, CONTROL)]
        )
        assert values[position] == pytest.approx((x + mean) / (x + y + mean * (1 + 15 / 7)))


def test_tracks_are_averaged_over_known_bases_and_scaled_only_if_they_are_no_shares():
    track = np.array([0.2, 0.4, np.nan, np.nan, 1.0])
    assert np.allclose(scores.track_scores([track], 2)[0], [0.3, 0.4, np.nan, 1, 1], equal_nan=True)
    assert np.allclose(scores.track_scores([track], 2, invert=True)[0][:2], [0.7, 0.6])
    low, high = scores.track_scores([np.arange(-50.0, 0), np.append(np.arange(50.0), 1e9)], 1)
    assert (low[0], high[0], high[-1]) == (0, 0.5, 1)


def test_scores_become_probabilities_through_their_odds():
    sequences = sequences_of("ACGTA")
    values = np.zeros(len(sequences.codes))
    values[sequences.starts[0] :][:4] = [0, 0.5, 1, np.nan]
    odds = np.array([1 / 9, 1, 9, (1 / 9 + 1 + 9) / 3, 0])
    prior = prior_from_scores(values, sequences, 2, "prior")
    assert np.allclose(prior.probabilities[sequences.starts[0] : sequences.ends[0]], odds / (1 + odds.sum()))


@pytest.fixture
def make_prior(motifsmith, tmp_path, monkeypatch):
    """Write the files, run the tool on seqs.fa, and give a row of the prior for each sequence."""
    monkeypatch.chdir(tmp_path)

    def run(sequences, files, arguments, status=0):
        files = files | {"seqs.fa": "".join(f">{name}\n{text}\n" for name, text in sequences.items())}
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        result = motifsmith("prior", "seqs.fa", "-o", "out.psp", *arguments.split(), status=status)
        if status:
            return result.err
        given = Sequences.from_texts(list(sequences), [text.encode() for text in sequences.values()])
        values = read_prior(tmp_path / "out.psp", given).probabilities
        return np.array([values[start:end] for start, end in zip(given.starts, given.ends, strict=True)])

    return run


TWO = {"a": "ACGTACGTAC", "b": "GGATCCATTG"}
BY_NAME = {"track": ">other\n1 2\n>a\n0 0 0 0 1 1 1 0 0 0\n>b\n0111000000\n"}


def test_a_track_by_name_by_coordinates_and_as_bigwig_gives_one_prior(make_prior, tmp_path):
    expected = make_prior(TWO, BY_NAME, "--width 3 --track track")
    assert expected.argmax(axis=1).tolist() == [4, 1]
    steps = [
        ("chr1", 0, 104, 0),
        ("chr1", 104, 107, 1),
        ("chr1", 107, 206, 0),
        ("chr1", 206, 209, 1),
        ("chr1", 209, 300, 0),
    ]
    files = {
        "graph": "".join("\t".join(map(str, step)) + "\n" for step in steps),
        "bed": "chr1\t100\t110\ta\t0\t+\nchr1\t200\t210\tb\t0\t-\n",
    }
    pytest.importorskip("pybigtools").open(str(tmp_path / "track.bw"), "w").write(
        {"chr1": 300}, ((*s[:3], float(s[3])) for s in steps)
    )
    located = dict(zip(["chr1:100-110", "chr1:200-210(-)"], TWO.values(), strict=True))
    assert (make_prior(located, files, "--width 3 --track graph") == expected).all()
    assert (make_prior(TWO, files, "--width 3 --track track.bw --coordinates bed") == expected).all()
    assert make_prior(TWO, BY_NAME, "--width 3 --inverse-track track")[:, :8].argmin(axis=1).tolist() == [4, 1]


def test_summits_and_weights(make_prior):
    assert make_prior(TWO, {}, "--width 4 --summit-spread 2").argmax(axis=1).tolist() == [3, 3]
    files, both = BY_NAME | {"summits": "a\t2\nb\t9\n"}, "--width 3 --track track --summit-spread 1 --summits summits"
    assert make_prior(TWO, files, f"{both} --prior-weight 1 --prior-weight 9").argmax(axis=1).tolist() == [0, 7]
    assert make_prior(TWO, files, f"{both} --prior-weight 9 --prior-weight 1").argmax(axis=1).tolist() == [4, 1]


@pytest.mark.parametrize(
    "arguments",
    ["--control control.fa", "--control control.fa --orthologs own --control-orthologs other --discriminative"],
)
def test_discriminative_priors_peak_at_the_planted_word(make_prior, tmp_path, arguments):
    rng = np.random.default_rng(3)
    bound, control = planted(rng, random_texts(rng, 20, 60), "TGACTCAG", 1.0, False), random_texts(rng, 40, 60)
    write_fasta(tmp_path / "control.fa", control)
    files = {
        name: "".join(f">s{i}\n{text}\n>rat\n{text}A\n" for i, text in enumerate(texts))
        for name, texts in [("own", bound), ("other", control)]
    }
    prior = make_prior({f"s{i}": text for i, text in enumerate(bound)}, files, arguments)
    assert prior.argmax(axis=1).tolist() == [text.index("TGACTCAG") for text in bound]


@pytest.mark.parametrize(
    ("text", "arguments", "status", "message"),
    [
        ("", "", 2, "give a source"),
        ("", "--track file --discriminative", 2, "needs --control"),
        ("", "--track file --summit-spread 5 --prior-weight 1", 2, "priors: 2, weights: 1"),
        (">a\n1 2 3", "--track file", 1, "'a' has 3 numbers, and its sequence has 10"),
        (">a\n" + "1 " * 9 + "inf", "--track file", 1, "'a' has inf at base 10"),
        (">c\n1 2 3", "--track file", 1, "no value for any of the sequences"),
        ("chr1\t0\t9\t1", "--track file", 1, "have no coordinates"),
        ("chr1\t0\t9\ta", "--track file --coordinates file", 1, "'a' spans 9 bases"),
        ("a\t11\nb\t3", "--summits file --summit-spread 5", 1, "the summit of 'a' is 11"),
    ],
)
def test_sources_that_do_not_fit_are_refused(make_prior, text, arguments, status, message):
    assert message in make_prior(TWO, {"file": text}, arguments, status)


def test_aligned_conservation_is_bayes_rule_over_the_columns():
    own, others = ("ACGTA", "GGAT", "CCC"), (("ACGTT", "GNAT", "NNN"), ("TCGAA", "NNNN", "NNN"))
    sequences, distances = sequences_of(*own), (1 - 8 / 11, 1 - 4 / 7)
    found = scores.aligned_conservation(sequences, np.array([sequences_of(*texts).codes for texts in others]), 3)
    for index, text in enumerate(own):
        for start in range(len(text) - 2):
            conserved, neutral = 0.25, 0.75
            for texts, distance in zip(others, distances, strict=True):
                for i in range(start, start + 3) if texts[index].strip("N") else ():
                    same = texts[index][i] == text[i]
                    conserved *= 1 - 0.3 * distance if same else 0.3 * distance
                    neutral *= 1 - distance if same else distance
            assert found[sequences.starts[index] + start] == pytest.approx(conserved / (conserved + neutral))
