import sys

import numpy as np
import pytest

from motifsmith.benchmarks.speed import activity, enrichment, growth, kernels, threads
from motifsmith.benchmarks.speed.race import race, ratio_table
from motifsmith.benchmarks.speed.scanners import agreement
from motifsmith.benchmarks.stopwatch import Cost, measure
from motifsmith.errors import DataError, UsageError
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet
from samples import planted, random_texts, write_fasta


def test_memory_is_the_commands_own_and_includes_its_children(tmp_path):
    ballast = np.ones(30 << 20)
    grandchild = f"{sys.executable} -S -c 'print(len(b\"x\" * (100 << 20)))'; exit 4"
    status, cost = measure(["sh", "-c", grandchild], tmp_path / "log", tmp_path)
    assert (status, (tmp_path / "log").read_text()) == (4, "104857600\n")
    assert 100 < cost.peak_mib < 150 < ballast.nbytes >> 20


def test_programs_take_turns_and_a_failure_is_no_result(tmp_path):
    rounds = race({name: ["sh", "-c", f"printf {name} >> order"] for name in "abc"}, 3, tmp_path)
    assert (tmp_path / "order").read_text() == "abcbcacab"
    assert [len(costs) for costs in rounds.values()] == [3, 3, 3]
    with pytest.raises(DataError, match="peer ended with status 2: bad input"):
        race({"peer": ["sh", "-c", "echo bad input; exit 2"]}, 1, tmp_path)


def test_ratios_pair_the_rounds_and_total_the_inputs():
    small = {"motifsmith": [Cost(1, 1, 10), Cost(2, 1, 10)], "peer": [Cost(4, 3, 5), Cost(12, 3, 5)]}
    large = {"motifsmith": [Cost(3, 1, 20), Cost(2, 1, 20)], "peer": [Cost(36, 3, 60), Cost(36, 3, 60)]}
    table = ratio_table({"small": small, "large": large})
    rows = {tuple(row[:2]): dict(zip(table.columns, row, strict=True)) for row in table.rows}
    assert [rows["small", "peer"][key] for key in ("cpu_s", "cpu_ratio", "cpu_least", "cpu_most")] == [8, 5, 4, 6]
    assert [rows["all", "peer"][key] for key in ("cpu_s", "cpu_ratio", "wall_ratio", "peak_ratio")] == [44, 11, 3, 3]


def test_lone_hits_are_told_apart_by_their_distance_from_the_threshold():
    shared = [0, 0, 0, 5, 14.0]
    ours = np.array([shared, [0, 0, 1, 5, 10.1], [1, 0, 0, 5, 14.0], [0, 1, 0, 5, 10.2]])
    theirs = np.array([shared, [0, 0, 0, 6, 9.8], [0, 0, 0, 7, 3.0]])
    assert agreement(ours, theirs, np.array([[9.9, 10], [11.9, 12]])) == [1, 3, 2, 1, 1]


def test_a_speed_up_is_taken_within_each_round():
    rounds = [({"seed": 0.4}, {"seed": 0.2}), ({"seed": 0.9}, {"seed": 0.3}), ({"seed": 0.6}, {"seed": 0.6})]
    assert threads.speed_up_table(rounds, 2).rows == [["seed", 600, 300, 2, 1, 3]]


def test_every_stage_of_discover_is_timed_and_null_runs_are_part_of_theirs(tmp_path, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)
    rng = np.random.default_rng(0)
    fasta = write_fasta(tmp_path / "in.fa", planted(rng, random_texts(rng, 30, 40), "GATTACAG", 0.8))
    (table,) = threads.race_threads(fasta, ["--null-runs", "2"], 2, 1, tmp_path)
    stages = ["reading", "masking", "background", "seed", "refine", "significance", "results"]
    assert [row[0] for row in table.rows] == [*stages, "whole run"]
    assert sum(row[1] for row in table.rows[:-1]) <= table.rows[-1][1]
    with pytest.raises(UsageError, match="only 2 of the cores"):
        threads.race_threads(fasta, [], 3, 1, tmp_path)
    with pytest.raises(DataError, match="discover failed"):
        threads.race_threads(tmp_path / "absent.fa", [], 2, 1, tmp_path)


def test_enrich_is_timed_beside_the_sea_that_is_on_the_path(tmp_path, monkeypatch):
    rng, sea = np.random.default_rng(0), tmp_path / "sea"
    sets = [write_fasta(tmp_path / name, random_texts(rng, 30, 40)) for name in ("a.fa", "b.fa")]
    write_motifs(tmp_path / "m.meme", MotifSet().numbered([Motif.from_word("GATTACA")]))
    sea.write_text('#!/bin/sh\ncat "$2" "$4" "$6" > /dev/null\n')
    sea.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    (table,) = enrichment.race_enrichment(*sets, tmp_path / "m.meme", 1, tmp_path)
    assert [row[1] for row in table.rows] == ["motifsmith", "sea"]
    assert (tmp_path / "found" / "families.tsv").exists()


def test_activity_is_compared_with_the_peers_z_scores(tmp_path, monkeypatch):
    """The stand-in for the peer knows that the cells of even number are the open ones."""
    pytest.importorskip("anndata")
    rng, peer = np.random.default_rng(0), tmp_path / "python"
    texts = [text + "GATTACAG" for text in random_texts(rng, 100, 42)], random_texts(rng, 100, 50)
    sets = [write_fasta(tmp_path / f"{number}.fa", each) for number, each in enumerate(texts)]
    write_motifs(tmp_path / "m.meme", MotifSet().numbered([Motif.from_word("GATTACAG")]))
    np.save(tmp_path / "truth.npy", 1 - np.arange(20)[:, None] % 2)
    peer.write_text('#!/bin/sh\ncp truth.npy "$5"\n')
    peer.chmod(0o755)
    monkeypatch.setattr(activity, "run_once", lambda *_: None)
    times, agreement = activity.race_activity(sets, tmp_path / "m.meme", 20, peer, 1, tmp_path)
    assert [row[1] for row in times.rows] == ["motifsmith", "pychromvar"]
    assert agreement.rows[0][1] > 0.9


@pytest.mark.parametrize("timed", ["cermit", "score"])
def test_growth_is_measured_against_the_usual_size(tmp_path, timed):
    (table,) = growth.race_sizes([timed], [], (40, 30), 1, tmp_path)
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    assert [row["size"] for row in rows] == ["40x30", "400x30", "40x300"]
    assert rows[0]["cpu_ratio"] == 1
    assert (tmp_path / "400x30.fa").read_text().count(">") == 400


def test_a_kernels_limit_is_the_rate_of_its_needs():
    job = kernels.Job("counting", print, 1, "position", {kernels.CYCLES: 3, kernels.UPDATES: 2}, 4)
    rates = {kernels.CYCLES: 3e9, kernels.UPDATES: 5e8, kernels.MEMORY: 2e10, "counting": 1e8}
    assert kernels.limit_row(job, rates)[2:7] == [100, 30, 200, 0.5, 5000]


def test_every_kernel_can_be_timed():
    machine, table = kernels.time_kernels(1)
    assert min(row[1] for row in machine.rows) > 0
    assert len({row[0] for row in table.rows if row[2] > 0}) == len(table.rows) == 11
