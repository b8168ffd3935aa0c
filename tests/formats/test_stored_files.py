"""Every release must open these files. A new format version adds one; none is ever edited."""

from pathlib import Path

import numpy as np
import pytest

from motifsmith.commands import discover
from motifsmith.errors import DataError
from motifsmith.finders.discrover import stored
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.formats import model_json, null_scores, run_record
from motifsmith.formats.background import read_background
from motifsmith.formats.motifs import motif_json
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.inputs.priors import read_prior
from motifsmith.matching.prediction import Predictor
from samples import sequences_of

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize("path", sorted(STORED.glob("motifs*")), ids=lambda path: path.name)
def test_motif_files(path):
    (motif,) = read_motifs(path).motifs
    assert motif.id == "motif_1"
    np.testing.assert_allclose(motif.probabilities * 20, [[16, 2, 1, 1], [0, 20, 0, 0], [1, 1, 14, 4]], atol=0.1)


@pytest.mark.parametrize("version", range(1, motif_json.VERSION + 1))
def test_motifs_json(version):
    motifs = read_motifs(STORED / f"motifs-{version}.json")
    assert (motifs.method, motifs.notes, motifs.tables[0].rows[1]) == ("xxmotif", ("A note.",), ["ACT", None])
    assert (motifs.motifs[0].log_evalue, motifs.motifs[0].statistics["share"]) == (-1000, 0.25)


@pytest.mark.parametrize("version", range(1, run_record.VERSION + 1))
def test_run_json(version, monkeypatch):
    monkeypatch.chdir(STORED)
    values = run_record.repeated_options(Path(f"run-{version}.json"), discover.Options, {"output": Path("out")})
    options = discover.Options.of(values)
    assert (options.sequences, options.n_motifs, options.seed) == (Path("sequences.fa"), 2, 7)


@pytest.mark.parametrize("version", range(1, model_json.VERSION + 1))
def test_model_json(version):
    """The motif has one window on each strand of TGA, and the words TG and GA weigh 4 and 2."""
    model = model_json.read_model(STORED / f"model-{version}.json")
    motif = 0.6 * np.log(1 + 0.5 * (np.exp(3 * 1.3) + np.exp(2 * 1.3 - 2)) / 2)
    assert Predictor(model).predict(sequences_of("TGA")) == pytest.approx(-1 + 0.9 / 3 + motif + 0.01 * 6 / 2**0.5)


def test_background():
    assert read_background(STORED / "background.txt").frequencies == pytest.approx([0.3, 0.2, 0.2, 0.3])


@pytest.mark.parametrize("version", range(1, null_scores.VERSION + 1))
def test_null_scores(version):
    assert null_scores.read_null_scores(STORED / f"null-scores-{version}.json", "0123456789abcdef") == {
        0: 12.5,
        2: -np.inf,
    }


def test_null_scores_of_a_newer_version_are_refused_by_name(tmp_path):
    (tmp_path / "n").write_text((STORED / "null-scores-1.json").read_text().replace('"version": 1', '"version": 99'))
    with pytest.raises(DataError, match="version 99 of the format 'motifsmith-null-scores'"):
        null_scores.read_null_scores(tmp_path / "n", "0123456789abcdef")


@pytest.mark.parametrize("version", range(1, stored.VERSION + 1))
def test_hmm(version):
    motifs = read_motifs(STORED / f"hmm-{version}.json")
    model = SiteHmm.of(motifs.motifs[0])
    assert (model.rate, model.emissions[1, 1], model.inserts[1].tolist()) == (0.1, 0.97, [0.9, 0.1])
    assert motifs.searched == {"sequences": "0123abcd"}


def test_prior():
    sequences = read_sequences(STORED / "sequences.fa")
    prior = read_prior(STORED / "prior.psp", sequences)
    assert (prior.width, prior.probabilities[sequences.starts[0] :][:3].tolist()) == (3, [0.5, 0.25, 0])


def test_null_scores_of_the_first_release_are_gathered(motifsmith, monkeypatch, tmp_path):
    monkeypatch.chdir(STORED / "null-search")
    call = "significance sequences.fa --motifs motifs.json --null-scores share.json --null-runs 3 --n-motifs 1"
    call += " --min-width 8 --max-width 8"
    motifsmith(*call.split(), "-o", tmp_path / "m.json")
    assert read_motifs(tmp_path / "m.json").motifs[0].log_evalue == pytest.approx(-1.2458993)
    for other in (("--word-alphabet", "plain"), ("--merge-threshold", "high")):
        assert "other sequences, motifs or options" in motifsmith(*call.split(), *other, status=1).err
