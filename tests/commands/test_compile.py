"""`compile` fills the cache that the other tests use, so that little is compiled twice."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import sheets
from motifsmith.core import inventory
from motifsmith.core.runtime import store

# It runs the command lines on its standard input, in an installation whose compiled code is in the folder given.
JOB = """
import json, pathlib, sys
from motifsmith import cli
from motifsmith.core.runtime import store
store.INSTALLED = pathlib.Path(sys.argv[1])
sys.exit(max([cli.run(arguments) for arguments in json.load(sys.stdin)]))
"""
KNOWN = ("--known=known.jaspar",)
GENOME = ("bound.bed", "--genome=genome.fa")
OTHER_TOOLS = [
    ["enrich", *GENOME, *KNOWN],
    ["enrich", "ranked.fa", "--scores=p.tsv", "--score-kind=p-value", *KNOWN],
    ["scan", *GENOME, "--motifs=known.jaspar"],
    ["score", "bound.fa", "--motifs=known.jaspar"],
    ["compare", "known.jaspar", *KNOWN],
    ["cluster", "known.jaspar"],
    ["report", "bound.fa", "--motifs=known.jaspar", "--control=control.fa"],
    ["significance", "bound.fa", "--motifs=known.jaspar"],
    *([tool, "bound.fa"] for tool in ("mask", "control", "background-train", "seed")),
    ["prior", "bound.fa", "--control=control.fa"],
    ["simulate"],
]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Only the files for the class of CPU: the tests' cache also holds what other tests have compiled."""
    cache, installed = store.cache_folder(), tmp_path_factory.mktemp("installed")
    done = subprocess.run([sys.executable, "-m", "motifsmith", "compile", "-o", cache], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for pattern in (*inventory.file_patterns().values(), "template-*"):
        for path in cache.glob(pattern):
            shutil.copy(path, installed)
    return installed


def test_every_kernel_is_compiled(installed):
    assert inventory.kernels_missing(installed) == [], "add an example that reaches them to the tool's declaration"


def test_a_kernel_without_code_is_noticed(tmp_path):
    assert "sequences.markov.count_words" in inventory.kernels_missing(tmp_path)


def test_then_no_method_or_tool_compiles_or_writes_to_the_installation(installed, tmp_path):
    """A kernel is compiled for each type of argument, so this runs the tools on other data than `compile` has."""
    sheets.new_project(tmp_path, ["example"])
    runs = [*(["discover", *arguments] for _, arguments in sheets.SAMPLES.values()), *OTHER_TOOLS]
    runs = [[*run, "--quiet", "-o", f"out{number}"] for number, run in enumerate(runs)]
    settings = {name: value for name, value in os.environ.items() if name not in ("MOTIFSMITH_CACHE", "XDG_CACHE_HOME")}
    (home := tmp_path / "home").mkdir()
    before = {path: path.stat().st_mtime_ns for path in installed.iterdir()}
    command = [sys.executable, "-c", JOB, installed]
    subprocess.run(command, input=json.dumps(runs), text=True, check=True, cwd=tmp_path, env=settings | {"HOME": home})
    assert [path.name for path in home.rglob("*") if path.is_file()] == []
    assert {path: path.stat().st_mtime_ns for path in installed.iterdir()} == before
