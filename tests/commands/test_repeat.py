import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest

from samples import planted, random_texts, write_fasta


@pytest.fixture
def record(motifsmith, tmp_path, monkeypatch):
    """The record of a run whose inputs were named from another folder than the current one."""
    rng = np.random.default_rng(0)
    write_fasta(tmp_path / "s.fa", planted(rng, random_texts(rng, 30, 40), "GATTACAC", 1))
    write_fasta(tmp_path / "c.fa", random_texts(rng, 30, 40))
    monkeypatch.chdir(tmp_path)
    options = "--control c.fa --background uniform --method discrover --max-width 8 --n-motifs 1 --seed 5 --no-mask"
    motifsmith("discover", "s.fa", *options.split(), "--threads", 1, "-o", "first")
    monkeypatch.chdir("first")
    return tmp_path / "first/run.json"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_run_repeats_byte_for_byte(record, motifsmith, tmp_path):
    stored = json.loads(record.read_text())
    assert (stored["options"]["seed"], stored["options"]["mask"], stored["options"]["rna"]) == (5, False, False)
    assert not {"threads", "output", "repeat"} & stored["options"].keys()
    assert stored["sha256"]["control"] == [hashlib.sha256((tmp_path / "c.fa").read_bytes()).hexdigest()]
    motifsmith("discover", "--repeat", record, "--threads", 2, "-o", tmp_path / "second")
    assert contents(tmp_path / "second") == contents(tmp_path / "first")

    moved = (tmp_path / "s.fa").rename(tmp_path / "moved.fa")
    assert "s.fa: this input of the run is gone" in motifsmith("discover", "--repeat", record, "-o", "x", status=1).err
    motifsmith("discover", moved, "--repeat", record, "-o", "third")
    assert Path("third/motifs.json").read_bytes() == Path("motifs.json").read_bytes()


def test_what_would_not_be_the_same_run_is_refused(record, motifsmith, tmp_path):
    def refusal(*options, status=1):
        return motifsmith("discover", "--repeat", record, "-o", "again", *options, status=status).err

    assert "--seed cannot be changed" in refusal("--seed", 6, status=2)
    assert "--scores cannot be changed" in refusal("--scores", "x.tsv", status=2)
    assert "run.json: this output would overwrite the input" in refusal("-o", ".")
    with (tmp_path / "c.fa").open("a") as control:
        control.write("A\n")
    assert "c.fa: this input has changed" in refusal()
    text = record.read_text()
    for old, new, message in [
        ('"version": 1', '"version": 2', "version 2 of the format 'motifsmith-run'"),
        ('"seed": 5', '"seed": "5"', "the option 'seed' cannot be"),
        ('"seed": 5', '"colour": 5', "the option 'colour', which motifsmith"),
        (json.loads(text)["sha256"]["sequences"][0], "pipe", "read its sequences from a pipe"),
    ]:
        record.write_text(text.replace(old, new))
        assert message in refusal()
    assert not Path("again").exists()


def test_the_release_of_jaspar_is_recorded_and_compared(motifsmith, tmp_path):
    write_fasta(tmp_path / "s.fa", random_texts(np.random.default_rng(0), 10, 30))
    motifsmith("discover", tmp_path / "s.fa", "--known", "jaspar:diatoms", "-o", tmp_path / "first")
    record = tmp_path / "first/run.json"
    stored = json.loads(record.read_text())
    assert re.fullmatch(r"JASPAR20\d\d", stored["jaspar"])
    record.write_text(json.dumps(stored | {"jaspar": "JASPAR2014"}))
    assert "the run used 'JASPAR2014'" in motifsmith("discover", "--repeat", record, "-o", tmp_path / "again").err


def test_defaults_that_a_stored_run_spells_out_get_no_warning(motifsmith, tmp_path):
    fasta = write_fasta(tmp_path / "in.fa", random_texts(np.random.default_rng(0), 20, 30))
    usual = "--merge-threshold medium --set-score tail --min-set-size 5 --max-set-share 1 --prior-strength 1"
    assert "no effect" not in motifsmith("discover", fasta, "-o", tmp_path / "a", *usual.split()).err
    assert "no effect" in motifsmith("discover", fasta, "-o", tmp_path / "b", "--min-set-size", 6).err
