"""Outputs under kills, signals, full disks and closed pipes. MOTIFSMITH_FULL_TESTS=1 makes fifty kills of three."""

import gzip
import os
import random
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from motifsmith import commands
from motifsmith.errors import DataError
from motifsmith.files.output import open_output, protecting, together, write_text
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet
from samples import random_texts, write_fasta

KILLS = 50 if os.environ.get("MOTIFSMITH_FULL_TESTS") else 3
EARLIER = "earlier results\n"


@pytest.fixture
def scan(tmp_path):
    """The arguments of a scan that writes 300,000 lines."""
    write_fasta(tmp_path / "s.fa", random_texts(np.random.default_rng(0), 3, 50_000))
    write_motifs(tmp_path / "m.json", MotifSet().numbered([Motif.from_word("GATTACA")]))
    (tmp_path / "out").write_text(EARLIER)
    return ["scan", tmp_path / "s.fa", "--motifs", tmp_path / "m.json", "--p-value", "1", "--quiet"]


def start(*arguments, **settings):
    return subprocess.Popen([sys.executable, "-m", "motifsmith", *arguments], stderr=subprocess.PIPE, **settings)


def partial_files(folder):
    return [path for path in folder.glob(".*.partial") if "trial" not in path.name]


def await_writing(process, folder):
    while process.poll() is None and not partial_files(folder):
        time.sleep(0.005)


def test_kills_leave_the_earlier_or_the_whole_output(scan, tmp_path, motifsmith):
    whole, rng, cut_short = motifsmith(*scan).out, random.Random(0), 0
    for _ in range(KILLS):
        (tmp_path / "out").write_text(EARLIER)
        with start(*scan, "-o", tmp_path / "out") as process:
            await_writing(process, tmp_path)
            # Moments within the writing are the telling ones: the first kill comes at its start.
            time.sleep(10 ** rng.uniform(-3, -0.3) if cut_short else 0)
            process.kill()
        assert (tmp_path / "out").read_text() in (EARLIER, whole)
        for path in partial_files(tmp_path):
            cut_short += 1
            path.unlink()
    print(f"{cut_short} of {KILLS} kills fell within the writing")
    assert cut_short


@pytest.mark.parametrize(
    ("number", "message"), [(signal.SIGINT, "interrupted"), (signal.SIGTERM, "stopped by SIGTERM")]
)
def test_a_signal_leaves_no_trace(scan, tmp_path, number, message):
    scan[1] = "-"
    with start(
        *scan, "-o", tmp_path / "out", stdin=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    ) as process:
        await_writing(process, tmp_path)
        process.send_signal(number)
        assert (process.wait(), process.stderr.read().decode()) == (128 + number, f"motifsmith: error: {message}\n")
    assert ((tmp_path / "out").read_text(), partial_files(tmp_path)) == (EARLIER, [])


def test_a_disk_that_fills_leaves_earlier_results(scan, tmp_path, motifsmith):
    motifsmith(*scan, "-o", os.devnull)
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, usual[1]))
    try:
        error = motifsmith(*scan, "-o", tmp_path / "out", status=1).err
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert error == f"motifsmith: error: {tmp_path / 'out'}: cannot write it: File too large\n"
    assert ((tmp_path / "out").read_text(), partial_files(tmp_path)) == (EARLIER, [])


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output(scan):
    with Path("/dev/full").open("w") as full, start(*scan, "--p-value", "1e-4", stdout=full) as process:
        assert (
            process.stderr.read() == b"motifsmith: error: standard output: cannot write it: No space left on device\n"
        )
    assert process.returncode == 1


def test_pipes_in_and_out(scan):
    scan[1] = "-"
    with start(*scan, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(gzip.compress(b">a\n" + b"ACGT" * 5000))
        process.stdin.close()
        assert [process.stdout.readline().split(b"\t")[2] for _ in range(2)] == [b"sequence_name", b"a"]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_bad_outputs_are_refused_before_the_input_is_read(scan, tmp_path, motifsmith):
    (tmp_path / "s.fa").write_text("not FASTA")
    (tmp_path / "link").symlink_to(tmp_path / "s.fa")
    (tmp_path / "twin").hardlink_to(tmp_path / "m.json")
    for output, cause in [
        ("s.fa", "would overwrite the input"),
        ("link", "would overwrite the input"),
        ("twin", "would overwrite the input"),
        (".", "it is a folder"),
        ("out/below/sites.tsv", "out is not a folder"),
    ]:
        assert cause in motifsmith(*scan, "-o", tmp_path / output, status=1).err
    assert "it is not a folder" in motifsmith("discover", tmp_path / "s.fa", "-o", tmp_path / "out", status=1).err
    assert "not FASTA" in motifsmith(*scan, "-o", tmp_path / "new/sites.tsv", status=1).err
    assert {path.name for path in tmp_path.rglob("*") if path.is_file()} == {"s.fa", "m.json", "out", "link", "twin"}


def test_usage_errors_about_files(motifsmith):
    assert "only one input can be -" in motifsmith("scan", "-", "--motifs", "-", status=2).err
    assert "the name is empty" in motifsmith("discover", "s.fa", "-o", "", status=2).err
    assert motifsmith("mask", "no\nsuch\x1b", status=1).err.startswith(r"motifsmith: error: no\nsuch\x1b: cannot read")


def test_a_file_in_an_output_folder_never_replaces_an_input(tmp_path):
    (tmp_path / "known").write_text(EARLIER)
    with protecting([tmp_path / "known"]), pytest.raises(DataError, match="would overwrite the input"):
        write_text(tmp_path / "known", "new")
    assert (tmp_path / "known").read_text() == EARLIER


def test_files_written_together_appear_together(tmp_path):
    (tmp_path / "a").write_text(EARLIER)
    with pytest.raises(ZeroDivisionError), together():
        write_text(tmp_path / "a", "new")
        with open_output(tmp_path / "b") as stream:
            stream.write(b"%d" % (1 // 0))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": EARLIER}
    with together():
        write_text(tmp_path / "a", "new")
        write_text(tmp_path / "b", "too")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "new", "b": "too"}


def test_links_pipes_and_permissions_stay(tmp_path):
    (tmp_path / "file").touch(0o640)
    (tmp_path / "link").symlink_to("file")
    write_text(tmp_path / "link", "new")
    assert ((tmp_path / "file").read_text(), (tmp_path / "file").stat().st_mode & 0o777) == ("new", 0o640)
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_text(tmp_path / "pipe", "through")
        assert reader.read() == "through"


def test_help_and_usage_errors_load_no_numerical_library():
    script = """
import contextlib, sys
from motifsmith import cli, commands
for words in [["--help"], ["nonesuch"], *([t, w] for t in commands.tool_names() for w in ("--help", "--nonesuch"))]:
    with contextlib.suppress(SystemExit):
        cli.run(words)
print("loaded:", *{"numba", "numpy"} & sys.modules.keys())
"""
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert out.count("usage: ") == len(commands.tool_names()) + 1
    assert out.splitlines()[-1] == "loaded:"
