"""`make test-slurm`: a sample of every kind under a real Slurm. The checks build on each other, in order."""

import re
import shutil
import tempfile
from pathlib import Path

import pytest

import sheets
from motifsmith.commands._examples import keywords_of, run_example, write_inputs
from motifsmith.options.figures import FIGURES
from motifsmith.rules import SHEET_TOOLS
from servers.processes import running, wait_for
from servers.slurm_server import cluster, slurm
from sheets import planned_jobs, results_in, snakemake

*FIRST, ADDED = sheets.SAMPLES
STAGED = [name for name, (cells, _) in sheets.SAMPLES.items() if "groups" not in cells]
SUMMARIES = (".html", ".tsv", "_families.tsv")
CONFIG = ("--config", "null_jobs=2")
ON_SLURM = (
    *("--profile=workflow/profiles/slurm", "--cores=2", "--latency-wait=5", "--slurm-status-command=squeue"),
    *("--slurm-init-seconds-before-status-checks=3", "--seconds-between-status-checks=3", "--slurm-no-account"),
    *CONFIG,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = sheets.new_project(tmp_path_factory.mktemp("cluster"), FIRST)
    # munged refuses a socket under pytest's folders, which others may not enter.
    with tempfile.TemporaryDirectory(prefix="slurm-") as state:
        Path(state).chmod(0o755)
        with cluster(Path(state)):
            yield folder


def jobs(*filters):
    """Slurm's record of each job: its id, state, cores, memory, time limit, and Snakemake's comment."""
    listed = slurm("squeue", "--noheader", "--sort=i", "--format=%i|%T|%C|%m|%l|%k", *filters)
    return [line.split("|") for line in listed.splitlines()]


def written(folder):
    files = (path for path in (folder / "results").rglob("*") if path.is_file() and "logs" not in path.parts)
    return {str(path.relative_to(folder)): path.stat().st_mtime_ns for path in files}


def test_a_rerun_after_a_cancelled_job_does_only_what_is_missing(folder, tmp_path):
    def running_null_job():
        assert run.poll() is None, log.read_text()
        return [job for job in jobs("--states=RUNNING") if "null_runs" in job[-1]]

    log = tmp_path / "snakemake.log"
    with running(["snakemake", "--retries=0", *ON_SLURM], log, cwd=folder) as run:
        cancelled = wait_for(running_null_job, "a null job", 3600, pause=0.5)[0]
        slurm("scancel", cancelled[0])
        assert run.wait(3600) == 1, log.read_text()
    assert [job[0] for job in jobs("--states=CANCELLED")] == [cancelled[0]]
    before, n_jobs = written(folder), len(jobs("--states=all"))
    assert {name for name in FIRST if f"results/{name}/report.html" not in before} == {"ranked"}

    snakemake(folder, *ON_SLURM)
    assert written(folder).items() > before.items()
    # The cancelled share of the null runs, and then significance and the report as one group.
    assert [job[1] for job in jobs("--states=all")[n_jobs:]] == ["COMPLETED"] * 2
    assert not planned_jobs(folder, *CONFIG)


def test_a_new_sample_runs_only_itself_and_the_summary(folder):
    before = written(folder)
    sheets.write_sheet(folder, sheets.SAMPLES)
    log = snakemake(folder, *ON_SLURM)
    changed = {path for path, time in written(folder).items() if before.get(path) != time}
    assert {path for path in changed if path in before} == {f"results/summary{end}" for end in SUMMARIES}
    assert f"results/{ADDED}/report.html" in changed
    # One job compiles the new method, and one takes the sample from masking to its report.
    assert len(re.findall("has been submitted with SLURM", log)) == 2


def test_searches_get_the_threads_and_memory_that_they_ask_for(folder):
    searches = [job for job in jobs("--states=COMPLETED") if job[-1].startswith("rule_search")]
    assert len(searches) == len(STAGED)
    assert all(cores == "2" and int(memory.removesuffix("M")) >= 800 for _, _, cores, memory, _, _ in searches)
    for name in STAGED:
        assert (folder / "results" / name / "logs/seed.log").read_text().startswith("threads: 2\n")


def test_a_local_run_writes_the_same_bytes(folder, tmp_path):
    local = shutil.copytree(folder, tmp_path / "local", ignore=shutil.ignore_patterns("results", ".snakemake"))
    snakemake(local, "--cores=1", *CONFIG)
    # run.json names the inputs in full.
    ours, theirs = (
        {p: (f / p).read_bytes().replace(bytes(f), b"") for p in written(f) if "_workflow" not in p}
        for f in (folder, local)
    )
    assert ours == theirs


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", sheets.SAMPLES)
def test_discover_writes_the_same_bytes(motifsmith, folder, tmp_path, monkeypatch, name, threads):
    monkeypatch.chdir(folder)
    motifsmith("discover", *sheets.SAMPLES[name][1], "--threads", threads, "-o", tmp_path)
    assert results_in(folder / "results" / name) == results_in(tmp_path)


def test_every_other_tool_of_the_sheet_writes_what_it_writes_alone(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, []))
    write_inputs()
    others = {name: tool for name, tool in SHEET_TOOLS.items() if name != "discover"}
    rows, calls = [], {}
    for name, tool in others.items():
        for file, text in tool.examples[0].files.items():
            Path(file).write_text(text)
        draws = {"figures": "svg"} if FIGURES in tool.outputs else {}
        calls[name] = keywords_of(name, tool.examples[0]) | draws
        cells = {"sequences" if key == "variants" else key: str(value) for key, value in calls[name].items()}
        rows.append({"sample": name, "tool": name, **cells})
    sheets.write_rows(tmp_path, rows)
    assert snakemake(tmp_path, *ON_SLURM).count("has been submitted with SLURM") >= len(others) > 3
    for name, tool in others.items():
        alone = Path("alone", name) if tool.outputs else Path("alone", name, "scores.tsv")
        run_example(name, tool.examples[0]._replace(options=calls[name]), alone)
        files = [path for path in Path("alone", name).rglob("*") if path.is_file()]
        assert files
        assert all(path.read_bytes() == Path("results", *path.parts[1:]).read_bytes() for path in files)
