"""What is written is read back, for the formats that have no tests of their own for that."""

from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest
from Bio import SeqIO
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.commands import discover
from motifsmith.formats.null_scores import read_null_scores, write_null_scores
from motifsmith.formats.regions.sites import read_site_bed, write_sites
from motifsmith.formats.run_record import repeated_options, write_run_record
from motifsmith.formats.sequences.genome import open_genome
from motifsmith.formats.sequences.per_base import write_psp
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.priors import read_prior
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.prepare.priors import prior_from_scores
from samples import sequences_of, two_bit, write_fasta

names = st.text("a1=-+@'\"%;,é/", min_size=1, max_size=6).filter(lambda name: name[0] != '"')


@given(st.lists(st.text("ACGTNacn", min_size=1, max_size=40), min_size=1, max_size=3), st.data())
def test_two_bit(tmp_path, texts, data):
    written = {f"chr{i}": text for i, text in enumerate(texts)}
    (tmp_path / "g").write_bytes(two_bit(written))
    with (tmp_path / "g").open("rb") as stream:
        assert {record.id: str(record.seq) for record in SeqIO.parse(stream, "twobit")} == written
    with open_genome(tmp_path / "g") as genome:
        assert genome.lengths == {name: len(text) for name, text in written.items()}
        for name, text in written.items():
            start, end = sorted(data.draw(st.integers(0, len(text))) for _ in range(2))
            assert genome.bases(name, start, end).decode() == text[start:end].upper()


@given(st.lists(st.integers(1, 30), min_size=1, max_size=4), st.integers(3, 10), st.integers(0, 99))
def test_priors(tmp_path, lengths, width, seed):
    sequences = sequences_of(*("A" * length for length in lengths))
    prior = prior_from_scores(np.random.default_rng(seed).random(len(sequences.codes)), sequences, width, "prior")
    write_psp(tmp_path / "p", prior, sequences)
    back = read_prior(tmp_path / "p", sequences)
    assert (back.width, back.probabilities) == (width, pytest.approx(prior.probabilities, rel=1e-5))


@given(names, names, st.lists(st.tuples(st.integers(0, 47), st.booleans()), min_size=1, max_size=5))
def test_sites(tmp_path, name, motif, places):
    sequences, motifs = Sequences.from_texts([name], [b"A" * 50]), MotifSet(motifs=[Motif.from_word("ACG", id=motif)])
    starts, reverse = map(np.array, zip(*places, strict=True))
    sites = Sites(3, sequences.starts + starts, reverse, np.ones(len(starts)))
    for format in ("bed", "tsv", "gff3"):
        write_sites(tmp_path / format, sequences, motifs, [sites], format=format)
    expected = [(name, start, start + 3, motif, flipped) for start, flipped in places]
    assert [site[:5] for site in read_site_bed(tmp_path / "bed")] == expected
    table = read_table(tmp_path / "tsv", ["motif_id", "start"]).rows
    assert [(row[2], int(row[3]) - 1, int(row[4]), row[0], row[5] == "-") for row in table] == expected
    features = [line.split("\t") for line in (tmp_path / "gff3").read_text().splitlines()[1:]]
    labels = [unquote(row[8].split(";")[0].removeprefix("Name=")) for row in features]
    found = [(unquote(r[0]), int(r[3]) - 1, int(r[4]), m, r[6] == "-") for r, m in zip(features, labels, strict=True)]
    assert found == expected


@given(st.dictionaries(st.integers(0, 999), st.floats(max_value=1e300)))
def test_null_scores(tmp_path, scores):
    write_null_scores(tmp_path / "n", scores, "digest")
    assert read_null_scores(tmp_path / "n", "digest") == scores


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "seed": st.integers(0, 2**70),
            "mask": st.booleans(),
            "max_set_share": st.floats(0.001, 1),
            "score_column": st.text(st.characters(min_codepoint=1)),
            "word": st.lists(st.text("ACGU", min_size=3, max_size=9), max_size=2).map(tuple),
        },
    )
)
def test_the_record_of_a_run(tmp_path, chosen):
    options = discover.Options(sequences=write_fasta(tmp_path / "s.fa", ["A"]), output=Path("out"), **chosen)
    write_run_record(tmp_path / "run.json", options)
    assert vars(
        discover.Options.of(repeated_options(tmp_path / "run.json", discover.Options, {"output": Path("out")}))
    ) == vars(options)
