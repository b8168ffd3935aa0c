"""`discover` refuses bad input with one line, before it searches, and leaves the earlier results as they were."""

import gzip
import os

import numpy as np
import pytest

from motifsmith import pipeline
from samples import random_texts
from sheets import RESULT_FILES

FASTA = "".join(f">s{i}\n{text}\n" for i, text in enumerate(random_texts(np.random.default_rng(0), 50, 60))).encode()
EARLIER = dict.fromkeys([*RESULT_FILES, "run.json"], "earlier\n")

BAD_SEQUENCES = {
    "missing": (None, "No such file"),
    "empty": (b"", "it is empty"),
    "only headers": (b">a\n>b\n", "no bases"),
    "a web page": (b"<!DOCTYPE html>\n<html>404</html>\n", "not FASTA"),
    "binary": (bytes(range(256)) * 4, "not text"),
    "protein": (b">p53\nMEEPQSDPSVEPPLSQETFSDLWKLLPEN\n", "protein"),
    "truncated gzip": (gzip.compress(FASTA)[:-200], "truncated"),
    "peaks without a genome": (b"chr1\t100\t200\nchr1\t300\t400\n", "--genome"),
}


@pytest.fixture
def refusal(motifsmith, tmp_path, monkeypatch):
    """Run in a folder that has good.fa and earlier results, and give the one line of error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pipeline, "search", lambda *_, **__: pytest.fail("the search began"))
    (tmp_path / "good.fa").write_bytes(FASTA)
    (tmp_path / "out").mkdir()
    for name, text in EARLIER.items():
        (tmp_path / "out" / name).write_text(text)

    def run(*arguments, output="out"):
        result = motifsmith("discover", *arguments, "-o", output, status=1)
        assert {path.name: path.read_text() for path in (tmp_path / "out").iterdir()} == EARLIER
        assert (result.out, result.err.count("\n")) == ("", 1), result.err
        return result.err.removeprefix("motifsmith: error: ")

    return run


@pytest.mark.parametrize("role", [(), ("good.fa", "--control")], ids=["input", "control"])
@pytest.mark.parametrize("name", BAD_SEQUENCES)
def test_bad_sequences(refusal, tmp_path, name, role):
    content, cause = BAD_SEQUENCES[name]
    if content is not None:
        (tmp_path / "bad").write_bytes(content)
    line = refusal(*role, "bad")
    assert line.startswith("bad")
    assert cause in line


@pytest.mark.parametrize("content", [None, b"", b"two words\n"], ids=["missing", "empty", "prose"])
@pytest.mark.parametrize("flag", ["--scores", "--prior", "--orthologs", "--background", "--known", "--genome"])
def test_bad_evidence(refusal, tmp_path, flag, content):
    if content is not None:
        (tmp_path / "bad").write_bytes(content)
    (tmp_path / "peaks").write_text("chr1\t100\t200\n")
    line = refusal("peaks" if flag == "--genome" else "good.fa", flag, "bad")
    assert line.startswith("bad")


def test_outputs_that_cannot_be_written(refusal, tmp_path):
    assert "good.fa is not a folder" in refusal("good.fa", output="good.fa/results")
    (tmp_path / "other/report.html").mkdir(parents=True)
    assert refusal("good.fa", output="other") == "other/report.html: cannot write here: it is a folder\n"
    assert "would overwrite the input" in refusal("good.fa", "--known", "out/motifs.meme")


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_a_read_only_folder(refusal, tmp_path):
    (tmp_path / "locked").mkdir(0o555)
    assert refusal("good.fa", output="locked") == "locked: cannot write it: Permission denied\n"
