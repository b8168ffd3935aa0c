"""Whole runs on one and two threads, and on the vector and portable paths."""

import os
import subprocess
import sys

import numpy as np
import pytest

from motifsmith.options.common import METHODS
from samples import planted, random_texts, write_fasta


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("method", METHODS)
def test_two_threads_on_the_portable_path_write_what_one_does_on_the_vector_path(motifsmith, tmp_path, method):
    rng = np.random.default_rng(0)
    texts = planted(rng, planted(rng, random_texts(rng, 500, 80), "TGCGATCCA", 0.6), "GGTTACTAG", 0.2)
    arguments = ["discover", write_fasta(tmp_path / "s.fa", texts), "--method", method, "--null-runs", "0"]
    motifsmith(*arguments, "--n-motifs", "2", "--threads", "1", "-o", tmp_path / "vector")
    command = [sys.executable, "-m", "motifsmith", *arguments, "--n-motifs", "2", "--threads", "2"]
    subprocess.run([*command, "-o", tmp_path / "portable"], env=os.environ | {"MOTIFSMITH_PORTABLE": "1"}, check=True)
    vector = files_of(tmp_path / "vector")
    assert vector["sites.bed"].count(b"\n") > 300
    assert files_of(tmp_path / "portable") == vector


def test_the_variable_chooses_the_portable_path():
    program = "from motifsmith.core.matrices import scan; print(scan.filter_windows.__name__)"
    name = subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"MOTIFSMITH_PORTABLE": "1"})
    assert name == b"_filter_portable\n"
