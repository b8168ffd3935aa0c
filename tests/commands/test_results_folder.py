"""A folder of results never holds files of two runs. MOTIFSMITH_FULL_TESTS=1 makes fifty kills of three."""

import random
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from commands.test_faults import KILLS, partial_files
from motifsmith.files.output import one_at_a_time
from samples import planted, random_texts, write_fasta

PAIRS = {"spacings.tsv", "composites.meme"}


def shown(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.fixture
def runs(motifsmith, tmp_path):
    """`out` holds the `old` files, and `call` writes the `new` ones there. They share only those of pairs."""
    rng, calls = np.random.default_rng(0), {}
    for name, word, count, more in (("old", "GATTACAC", 40, ["--tier-one"]), ("new", "CCGTTAGG", 50, [])):
        fasta = write_fasta(tmp_path / f"{name}.fa", planted(rng, random_texts(rng, count, 40), word, 0.9))
        calls[name] = ["discover", fasta, "--n-motifs", "1", "--threads", "1", "--quiet", *more, "-o"]
        motifsmith(*calls[name], tmp_path / name)
    old, new = shown(tmp_path / "old"), shown(tmp_path / "new")
    assert {name for name, _ in old.items() & new.items()} == PAIRS
    out = shutil.copytree(tmp_path / "old", tmp_path / "out")
    return SimpleNamespace(old=old, new=new, out=out, call=[*calls["new"], out])


def assert_of_one_run(files, runs):
    """And with the page or the record, which come last, the motifs, the table and the sites are all there."""
    told = files.keys() - PAIRS
    (whole,) = [run for run in (runs.old, runs.new) if files.items() <= run.items()] if told else [{}]
    if "report.html" in files or "run.json" in files:
        assert whole.keys() - files.keys() <= {"report.html", "run.json"}


def after_each_change(monkeypatch, action):
    def watching(change):
        return lambda *arguments, **settings: (change(*arguments, **settings), action())[0]

    for name in ("unlink", "replace"):
        monkeypatch.setattr(Path, name, watching(getattr(Path, name)))


def test_the_folder_is_of_one_run_at_every_moment(runs, motifsmith, monkeypatch):
    moments = []
    after_each_change(monkeypatch, lambda: moments.append(shown(runs.out)))
    motifsmith(*runs.call)
    for files in moments:
        assert_of_one_run(files, runs)
    assert (moments[0], moments[-1]) == (runs.old, runs.new)


def test_an_interrupt_lets_the_exchange_finish(runs, motifsmith, monkeypatch):
    interrupts = [KeyboardInterrupt]

    def interrupt():
        if interrupts and not (runs.out / "sites.bed").exists():
            raise interrupts.pop()

    after_each_change(monkeypatch, interrupt)
    motifsmith(*runs.call, status=130)
    written = {"motifs.json", "motifs.meme", "motifs.tsv", "prediction.tsv", "prediction_curve.tsv", "sites.bed"}
    assert {path.name for path in runs.out.iterdir()} == written | {"model.json"} | PAIRS
    assert_of_one_run(shown(runs.out), runs)


def test_a_run_waits_while_another_writes_into_its_folder(runs, motifsmith):
    waiting = threading.Thread(target=motifsmith, args=runs.call)
    with one_at_a_time(runs.out):
        waiting.start()
        waiting.join(1)
        assert shown(runs.out) == runs.old
    waiting.join()
    assert shown(runs.out) == runs.new


def test_kills_leave_files_of_one_run(runs, tmp_path):
    rng, outcomes = random.Random(0), []
    for _ in range(KILLS):
        shutil.rmtree(runs.out)
        shutil.copytree(tmp_path / "old", runs.out)
        with subprocess.Popen([sys.executable, "-m", "motifsmith", *runs.call]) as process:
            # Moments within the writing are the telling ones, and it takes milliseconds.
            while process.poll() is None and not partial_files(runs.out):
                time.sleep(0.0005)
            time.sleep(10 ** rng.uniform(-4, -1))
            process.kill()
        assert_of_one_run(files := shown(runs.out), runs)
        outcomes.append("old" if files == runs.old else "new" if files == runs.new else "part of one run")
    print({outcome: outcomes.count(outcome) for outcome in set(outcomes)})


def test_another_tools_results_are_set_aside_whole(runs, motifsmith, tmp_path):
    def files(folder):
        return {path.name: path.read_bytes() for path in folder.glob("*.*")}

    refused = motifsmith("cluster", runs.out / "motifs.json", "-o", runs.out, status=1)
    assert "holds the results of discover, such as the input motifs.json" in refused.err
    (runs.out / "notes.txt").write_bytes(b"mine")
    known, earlier = tmp_path / "new/motifs.meme", ("discover", runs.old)
    for call in (["enrich", runs.call[1], "--known", known], ["cluster", known], runs.call[:-2]):
        motifsmith(*call, "-o", tmp_path / call[0])
        assert f"held the results of {earlier[0]}" in motifsmith(*call, "-o", runs.out).err
        assert files(runs.out / f"earlier-{earlier[0]}") == earlier[1]
        earlier = call[0], files(tmp_path / call[0])
        assert files(runs.out) == earlier[1] | {"notes.txt": b"mine"}
