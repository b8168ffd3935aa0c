import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from motifsmith.core.matrices import scan_many
from motifsmith.files import spool, text
from motifsmith.formats.background import write_background
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.inputs import streams
from motifsmith.matching import scan as scan_method
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.prepare.background import train_background
from samples import planted, random_matrix, random_texts, reverse_text, sequences_of, write_fasta

SITE = "GATTACAC"
FREQUENCIES = np.array([0.3, 0.2, 0.2, 0.3])


@pytest.fixture
def scan(motifsmith, tmp_path):
    def run(texts, motifs, *options, header=1):
        path = write_fasta(tmp_path / "s.fa", texts) if isinstance(texts, list) else texts
        write_motifs(tmp_path / "m.json", MotifSet(frequencies=FREQUENCIES).numbered(motifs))
        out = motifsmith("scan", path, "--motifs", tmp_path / "m.json", *options).out
        return [line.split("\t") for line in out.splitlines()[header:]]

    return run


def random_motifs(*widths):
    return [Motif(probabilities=random_matrix(np.random.default_rng(w), w), n_sites=50) for w in widths]


def test_scores_agree_with_biopython(scan):
    from Bio import motifs as bio_motifs

    (motif,), (sequence,) = random_motifs(7), random_texts(np.random.default_rng(0), 1, 200)
    background = dict(zip("ACGT", FREQUENCIES, strict=True))
    counts = bio_motifs.Motif(counts=dict(zip("ACGT", (motif.probabilities.T * 50).tolist(), strict=True))).counts
    matrix = counts.normalize({base: 0.1 * f for base, f in background.items()}).log_odds(background)
    rows = scan([sequence], [motif], "--p-value", 1)
    for strand, theirs in (("+", matrix), ("-", matrix.reverse_complement())):
        assert [float(row[6]) for row in rows if row[5] == strand] == pytest.approx(
            theirs.calculate(sequence), abs=1e-4
        )


@pytest.mark.parametrize("order", [0, 2])
def test_p_and_q_values_agree_with_enumeration(scan, tmp_path, order):
    rng = np.random.default_rng(order)
    training = planted(rng, random_texts(rng, 100, 30, shares=[0.4, 0.1, 0.2, 0.3]), "CGCGCG", 1)
    background = train_background(sequences_of(*training), order, both_strands=False)
    write_background(tmp_path / "bg", background)
    (motif,) = random_motifs(6)
    log_odds, words = motif.log_odds(background.frequencies), list(itertools.product(range(4), repeat=6))

    def chance(word):
        contexts = [int("0" + "".join(map(str, word[max(i - order, 0) : i])), 4) for i in range(6)]
        rows = [background.words[min(i, order)].reshape(-1, 4)[context] for i, context in enumerate(contexts)]
        return np.prod([row[base] / row.sum() for row, base in zip(rows, word, strict=True)])

    scores, chances = log_odds[np.arange(6), np.array(words)].sum(axis=1), np.array([chance(w) for w in words])
    p_of = {
        "".join("ACGT"[b] for b in w): chances[scores >= s - 1e-9].sum() for w, s in zip(words, scores, strict=True)
    }
    texts = random_texts(rng, 20, 60, "ACGTN", [0.24] * 4 + [0.04])
    windows = [t[i : i + 6] for t in texts for i in range(55) if "N" not in t[i : i + 6]]
    every = [p_of[word] for window in windows for word in (window, reverse_text(window))]
    expected = np.array([p for p in every if p <= 0.02])

    rows = scan(texts, [motif], "--background", tmp_path / "bg", "--p-value", 0.02)
    assert [float(row[7]) for row in rows] == pytest.approx(expected, rel=1e-4)
    assert [p_of[row[9]] for row in rows] == list(expected)
    q_values = [min(min(p * len(every) / (expected <= p).sum() for p in expected if p >= own), 1) for own in expected]
    assert [float(row[8]) for row in rows] == pytest.approx(q_values, rel=1e-4)


def test_coordinates_at_the_ends_and_beside_n(scan):
    texts = [SITE + "CC" + reverse_text(SITE), reverse_text(SITE) + "N" + SITE, "GATT", "GNTTACAC", "N" + SITE + "N"]
    expected = [("s0", 0, "+"), ("s0", 10, "-"), ("s1", 0, "-"), ("s1", 9, "+"), ("s4", 1, "+")]
    motifs = [Motif.from_word(SITE)]
    rows = scan(texts, motifs)
    assert [(r[2], int(r[3]) - 1, r[5]) for r in rows] == [(r[2], int(r[4]) - 8, r[5]) for r in rows] == expected
    assert {row[9] for row in rows} == {SITE}
    rows = scan(texts, motifs, "--format", "bed", header=0)
    assert [(r[0], int(r[1]), r[5]) for r in rows] == [(r[0], int(r[2]) - 8, r[5]) for r in rows] == expected
    rows = scan(texts, motifs, "--format", "gff3")
    assert [(r[0], int(r[3]) - 1, r[6]) for r in rows] == [(r[0], int(r[4]) - 8, r[6]) for r in rows] == expected
    assert [(r[5], r[9]) for r in scan(texts, motifs, "--rna")] == [("+", "GAUUACAC")] * 3


def test_bed_to_fasta_to_sites_to_bed(scan, tmp_path):
    rng = np.random.default_rng(1)
    genome = "".join(planted(rng, random_texts(rng, 10, 50), SITE, 1))
    forward, reverse = genome[100:250], reverse_text(genome[250:450])
    (tmp_path / "cut.fa").write_text(f">chr1:100-250(+)\n{forward}\n>chr1:250-450(-)\n{reverse}\n")
    rows = scan(tmp_path / "cut.fa", [Motif.from_word(SITE)], "--genomic-names", "--format", "bed", header=0)
    cut = [(genome[int(row[1]) : int(row[2])], row[5]) for row in rows if row[0] == "chr1"]
    assert [site if strand == "+" else reverse_text(site) for site, strand in cut] == [SITE] * 7


@settings(max_examples=15)
@given(st.text("ACGTACGTN", min_size=20, max_size=80))
def test_the_reverse_complement_mirrors_the_sites(scan, sequence):
    given_way, other_way = (
        scan([s], random_motifs(4, 9), "--p-value", 0.1) for s in (sequence, reverse_text(sequence))
    )
    end = len(sequence) + 1
    mirrored = [[*r[:3], str(end - int(r[4])), str(end - int(r[3])), "-+"[r[5] == "-"], *r[6:]] for r in other_way]
    assert sorted(given_way) == sorted(mirrored)


def test_pieces_batches_and_threads_change_nothing(scan, monkeypatch):
    rng = np.random.default_rng(2)
    motifs = [*random_motifs(5, 12, 21), Motif.from_word("AAAAAA")]
    texts = [*random_texts(rng, 2, 1500, "ACGTN", [0.245] * 4 + [0.02]), "A" * 300, *random_texts(rng, 30, 15)]
    whole = scan(texts, motifs, "--p-value", 0.01, "--threads", 1)
    assert len(whole) > 400
    monkeypatch.setattr(text, "BLOCK", 97)
    monkeypatch.setattr(streams, "PIECE", 500)
    monkeypatch.setattr(scan_method, "_CAPACITY", 16)
    monkeypatch.setattr(scan_many, "_BLOCK", 50)
    monkeypatch.setattr(spool, "_IN_MEMORY", 1)
    for threads in (1, 2):
        assert scan(texts, motifs, "--p-value", 0.01, "--threads", threads) == whole


def test_no_motif_or_no_reachable_p_value_gives_a_header(motifsmith, tmp_path):
    for motifs, warning in [([], "holds no motif"), ([Motif.from_word("ACG")], "1 of the 1 motifs can have no site")]:
        write_motifs(tmp_path / "m", MotifSet().numbered(motifs), "meme")
        result = motifsmith("scan", write_fasta(tmp_path / "s.fa", ["ACGT"]), "--motifs", tmp_path / "m")
        assert result.out.splitlines() == [result.out.strip()]
        assert result.out.startswith("motif_id\tmotif_alt_id\t")
        assert warning in result.err


@pytest.mark.parametrize("texts", [["N" * 30], ["ACG", "T"], ["AT" * 20] * 2], ids=["all N", "short", "no G or C"])
def test_sequences_without_sites(scan, texts):
    assert scan(texts, [Motif.from_word(SITE)]) == []


def test_a_prior_weights_the_sites(scan, tmp_path):
    (tmp_path / "p.psp").write_text(">s0 8\n0.4" + " 0.05" * 7 + " 0.1" + " 0" * 7 + "\n")
    first, second = scan([SITE * 2], [Motif.from_word(SITE)], "--prior", tmp_path / "p.psp")
    assert (first[3], second[3]) == ("1", "9")
    assert float(first[6]) - float(second[6]) > 1
    assert float(first[7]) < 4.0**-8 < 4 * float(second[7])


def test_decoding_with_an_hmm(motifsmith, tmp_path):
    rng = np.random.default_rng(3)
    texts = planted(rng, random_texts(rng, 60, 40), SITE, 1)
    bound = write_fasta(tmp_path / "b.fa", texts)
    control = write_fasta(tmp_path / "c.fa", random_texts(rng, 60, 40))
    seeds, model = tmp_path / "seeds.json", tmp_path / "model.json"
    write_motifs(seeds, MotifSet().numbered([Motif.from_word(SITE)]))
    assert "seeds.json: motif" in motifsmith("scan", bound, "--motifs", seeds, "--decode", "viterbi", status=1).err
    motifsmith("hmm-train", bound, "--control", control, "--motifs", seeds, "--n-motifs", 1, "-o", model)
    for way in ("viterbi", "posterior"):
        out = motifsmith("scan", bound, "--motifs", model, "--decode", way).out
        rows = [line.split("\t") for line in out.splitlines()[1:]]
        # Training may trim or widen the motif.
        assert len({row[2] for row in rows if (row[9] in SITE or SITE in row[9]) and float(row[6]) > 0.5}) >= 55
        cut = [(texts[int(row[2][1:])][int(row[3]) - 1 : int(row[4])], row[5]) for row in rows]
        assert [site if strand == "+" else reverse_text(site) for site, strand in cut] == [row[9] for row in rows]
        assert {(row[7], row[8]) for row in rows} == {("", "")}
