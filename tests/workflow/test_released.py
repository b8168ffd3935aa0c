"""What earlier releases wrote or documented keeps running. `released/` has the folder from each one's `init`."""

import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
import yaml

import sheets
from samples import rows_of


@pytest.fixture(params=sorted(Path(__file__).with_name("released").iterdir()), ids=lambda path: path.name)
def folder(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path / "project", filter="data")
    return tmp_path / "project"


def without_notes(results):
    """The released rules do not hand on to the page how the peaks were read."""
    notes = re.compile(rb" (The input was|A control was|The sequences have) [^<]*?(?= The search took)")
    return {name: notes.sub(b"", content) for name, content in sheets.results_in(results).items()}


def test_released_rules_write_what_discover_does(motifsmith, folder, monkeypatch):
    names = ["example", "peaks"]
    sheets.write_inputs(folder)
    sheets.write_sheet(folder, names)
    sheets.snakemake(folder, "--cores", "2")
    monkeypatch.chdir(folder)
    for name in names:
        motifsmith("discover", *sheets.SAMPLES[name][1], "-o", name)
        assert without_notes(folder / "results" / name) == without_notes(folder / name)
    assert "Significant motifs in 2 of 2 samples" in (folder / "results/summary.html").read_text()


def test_released_rules_run_the_benchmark(folder):
    config = {
        "datasets": {"easy": {"simulate": "--n-sequences 60 --word GATTACAG --share 1"}},
        "methods": {"ours": {"discover": ""}},
    }
    (folder / "b.yaml").write_text(yaml.safe_dump(config))
    sheets.snakemake(folder, "benchmark", "--cores", "2", "--config", "benchmark=b.yaml")
    assert [row["first_right"] for row in rows_of(folder / "results/benchmark/accuracy.tsv")] == ["1"]


@pytest.mark.parametrize(
    ("old", "new"), [("experiments", "experiments"), ("speed", "speed"), ("benchmark", "comparison")]
)
def test_released_commands_lead_to_the_present_ones(old, new):
    def usage(module):
        return subprocess.run([sys.executable, "-m", module, "--help"], capture_output=True, check=True).stdout

    assert usage(f"motifsmith.evaluation.{old}") == usage(f"motifsmith.benchmarks.{new}")
