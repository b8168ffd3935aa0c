import json

import numpy as np
import pytest

from motifsmith.core.sequences.markov import count_words
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.report.captions import printed
from samples import planted, random_texts, write_fasta

SEARCH = ("--min-width", 8, "--max-width", 8, "--n-motifs", 2, "--null-runs", 20)


def peaks(folder, share, seed=1):
    rng = np.random.default_rng(seed)
    return write_fasta(folder / f"peaks{seed}.fa", planted(rng, random_texts(rng, 30, 80), "TGACTCAG", share))


def searched(motifsmith, fasta):
    seeds, found = fasta.with_name("seeds.json"), fasta.with_name("found.json")
    motifsmith("seed", fasta, "--method", "em", *SEARCH, "-o", seeds)
    motifsmith("refine", fasta, "--method", "em", "--motifs", seeds, *SEARCH, "-o", found)
    return found


@pytest.fixture
def known(tmp_path):
    motifs = [Motif.from_word(word, id=word, name="factor") for word in ("GGGGATTA", "TGACTCAG")]
    write_motifs(tmp_path / "known.meme", MotifSet(motifs=motifs), "meme")
    return tmp_path / "known.meme"


@pytest.mark.parametrize("share", [0.0, 0.8])
def test_gathered_shares_equal_discover_byte_for_byte(motifsmith, tmp_path, share):
    fasta = peaks(tmp_path, share)
    call = ("significance", fasta, "--motifs", searched(motifsmith, fasta), *SEARCH, "--tier-one")
    for number in (1, 2):
        motifsmith(*call, "--null-share", f"{number}/2", "--threads", 1, "-o", tmp_path / f"{number}.json")
    gathered = motifsmith(*call, "--null-scores", tmp_path / "2.json", "--null-scores", tmp_path / "1.json").out
    whole = ("--method", "em", "--no-mask", "--no-train-model", *SEARCH, "--tier-one")
    motifsmith("discover", fasta, *whole, "-o", tmp_path / "out")
    assert gathered == (tmp_path / "out" / "motifs.json").read_text()
    result = read_motifs(tmp_path / "out" / "motifs.json")
    assert [motif.significant for motif in result.motifs] == [share > 0, False]
    assert ("the runs stopped" in result.motifs[0].statistics["Gamma fit"]) == (share == 0)
    assert result.tables[0].name == "tier_one"


def test_shares_that_are_missing_stale_or_damaged_are_refused(motifsmith, tmp_path):
    fasta, share = peaks(tmp_path, 0.8), tmp_path / "share.json"
    options = ("--motifs", searched(motifsmith, fasta), *SEARCH)
    motifsmith("significance", fasta, *options, "--null-share", "1/20", "-o", share)

    def refusal(sequences, *more):
        return motifsmith("significance", sequences, *options, "--null-scores", share, *more, status=1).err

    assert "null run 2 of 20 is missing" in refusal(fasta)
    assert "other sequences, motifs or options" in refusal(fasta, "--seed", 2)
    share.write_text(json.dumps(json.loads(share.read_text()) | {"scores": ["high"]}))
    assert "damaged" in refusal(fasta)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (("--null-share", "3/2"), "I from 1 to N"),
        (("--method", "cermit"), "was found by em"),
        (("--rna",), "found on both strands"),
        (("--enrichment", "--null-runs", 5), "null runs need"),
    ],
)
def test_options_that_do_not_fit_the_motifs(motifsmith, tmp_path, options, complaint):
    fasta = peaks(tmp_path, 0.8)
    call = ("significance", fasta, "--motifs", searched(motifsmith, fasta))
    assert complaint in motifsmith(*call, *options, status=2).err


def test_motifs_that_were_found_in_other_data_are_refused(motifsmith, tmp_path):
    fasta, other = peaks(tmp_path, 0.8), peaks(tmp_path, 0.8, seed=2)
    (tmp_path / "scores.tsv").write_text("s0\t1\ns1\t2\n")
    motifsmith("discover", fasta, "--control", other, "-o", tmp_path / "out")
    call = ("significance", "--motifs", tmp_path / "out/motifs.json")
    for part, given in {
        "sequences": [other, "--control", other],
        "controls": [fasta],
        "scores": [fasta, "--control", other, "--scores", tmp_path / "scores.tsv"],
        "background": [fasta, "--control", other, "--order", 0],
    }.items():
        assert (
            f"motifs.json: its motifs were not found with the {part} given" in motifsmith(*call, *given, status=1).err
        )
    assert motifsmith(*call, fasta, "--control", other).out == (tmp_path / "out/motifs.json").read_text()
    assert motifsmith(*call, other, "--enrichment").out.startswith("motif\t")


def test_known_motifs_get_a_table_or_carry_one(motifsmith, tmp_path, known):
    call = ("significance", peaks(tmp_path, 0.8), "--motifs", known)
    header, first, second = (line.split("\t") for line in motifsmith(*call).out.splitlines())
    assert first[0] == "TGACTCAG" and float(first[header.index("q_value")]) < 1e-10 < float(second[4])
    motifsmith(*call, "-o", tmp_path / "known.json")
    assert printed(read_motifs(tmp_path / "known.json").tables[0]).rows[0][:5] == first[:5]


def test_control_shuffles_under_new_names_and_follows_the_seed(motifsmith, tmp_path):
    fasta = peaks(tmp_path, 0)
    motifsmith("control", fasta, "--kmer", 3, "--sets", 2, "-o", tmp_path / "null.fa")
    given, null = read_sequences(fasta), read_sequences(tmp_path / "null.fa")
    assert (count_words(null.codes, 3) == 2 * count_words(given.codes, 3)).all()
    assert [null.names[0], null.names[30]] == ["s0_null1", "s0_null2"]
    assert len({given.text(0), null.text(0), null.text(30)}) == 3
    one, same, other = (motifsmith("control", fasta, "--kind", "markov", "--seed", seed).out for seed in (1, 1, 2))
    assert one == same != other


@pytest.mark.parametrize("flag", ["--source", "--genome"])
def test_control_draws_real_sequence(motifsmith, tmp_path, flag):
    chromosomes = random_texts(np.random.default_rng(2), 2, 20_000)
    out = motifsmith("control", peaks(tmp_path, 0), flag, write_fasta(tmp_path / "source.fa", chromosomes)).out
    texts = out.split()[1::2]
    assert len(texts) == 30 and all(len(text) == 80 and text in "N".join(chromosomes) for text in texts)


def test_control_says_when_its_source_is_short_empty_or_absent(motifsmith, tmp_path):
    call, source = ("control", peaks(tmp_path, 0)), tmp_path / "source.fa"
    assert "drawn twice" in motifsmith(*call, "--source", write_fasta(source, ["ACGGT" * 40])).err
    assert "source.fa" in motifsmith(*call, "--source", write_fasta(source, ["N" * 40]), status=1).err
    assert "--source or --genome" in motifsmith(*call, "--kind", "matched", status=2).err
