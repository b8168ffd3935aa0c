"""Faults that users have met in other motif finders and in the libraries that we use.

Those that are not tested below have their tests beside the code that prevents them:

    no motif is found                   commands/test_odd_sets.py, report/test_report_command.py
    too few sequences; a near miss      methods/test_tier_two.py, report/test_report_command.py
    sequences shorter than the motif    commands/test_odd_sets.py, commands/test_discover_messages.py
    a run fails at its very end         commands/test_discover_faults.py, report/test_report_command.py
    10-nt sequences; a tiny set         commands/test_odd_sets.py
    peaks that yield no region          commands/test_regions.py
    a control unlike the input          analyses/test_findings.py, report/test_report_command.py
    reruns differ                       commands/test_repeat.py, and each method's tests on two threads
    hits that are one base off          commands/test_scan.py, commands/test_regions.py
    MEME files that others cannot read  formats/test_motif_files.py
    a flat matrix matches known ones    methods/test_compare.py
    no home; jobs that share a cache    core/test_cache.py
    Slurm gives fewer threads           servers/slurm_checks.py
    Galaxy shows HTML as text           report/test_report_command.py (logos.png), servers/galaxy_checks.py
"""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from motifsmith.core.runtime import cache, store
from motifsmith.core.runtime.threads import usable_threads
from samples import planted, random_texts, reverse_text, write_fasta

WORD = "GGATCTCA"


def peaks(count, both_strands=True):
    rng = np.random.default_rng(0)
    return planted(rng, random_texts(rng, count, 40), WORD, 1, both_strands)


def rows(path):
    return [line.split("\t") for line in path.read_text().splitlines() if not line.startswith("#")]


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def discover(motifsmith, tmp_path):
    def run(fasta, *options):
        return motifsmith("discover", fasta, "-o", tmp_path / "out", "--n-motifs", 1, "--threads", 1, *options)

    return run


@pytest.mark.parametrize("count", [50, 1500])
def test_sites_are_listed_at_every_size(discover, tmp_path, count):
    discover(write_fasta(tmp_path / "s.fa", peaks(count)))
    assert {row[0] for row in rows(tmp_path / "out/sites.bed")} == {f"s{i}" for i in range(count)}


def test_names_are_opaque_text_and_repeated_ones_are_kept(discover, tmp_path):
    names = ["001", "1e5", "NA", "a/b", "../up", *["same"] * 45]
    (tmp_path / "s.fa").write_text("".join(f">{name}\n{text}\n" for name, text in zip(names, peaks(50), strict=True)))
    (warning,) = [line for line in discover(tmp_path / "s.fa").err.splitlines() if "warning" in line]
    assert "44" in warning
    assert {row[0] for row in rows(tmp_path / "out/sites.bed")} == {*names, *(f"same~{n}" for n in range(2, 46))}
    assert {path.name for path in tmp_path.iterdir()} == {"s.fa", "out"}


def test_one_sequence_of_fifty_megabases(discover, tmp_path):
    bases = np.random.default_rng(0).choice(np.frombuffer(b"ACGT", np.uint8), 50_000_000)
    word, starts = b"GGATCTCAGTCA", range(len(bases) - 12, 0, -1000)
    for start in starts:
        bases[start : start + 12] = np.frombuffer(word, np.uint8)
    discover(write_fasta(tmp_path / "s.fa", [bases.tobytes().decode()]), "--max-bases", 500_000)
    assert {(int(row[1]), int(row[2])) for row in rows(tmp_path / "out/sites.bed")} >= {(s, s + 12) for s in starts}


def test_one_rna_switch_reaches_search_scan_comparison_and_page(discover, motifsmith, tmp_path):
    discover(write_fasta(tmp_path / "s.fa", peaks(60, both_strands=False)), "--rna")
    meme, rna_word = tmp_path / "out/motifs.meme", WORD.replace("T", "U")
    assert "ALPHABET= ACGU" in meme.read_text()
    assert rna_word in (tmp_path / "out/report.html").read_text()

    both = write_fasta(tmp_path / "both.fa", [WORD, reverse_text(WORD)])
    _, site = (line.split("\t") for line in motifsmith("scan", both, "--motifs", meme).out.splitlines())
    assert (site[2], site[5], site[-1]) == ("s0", "+", rna_word)

    counts = (f"{base} [{' '.join('9' if base == each else '0' for each in reverse_text(WORD))}]\n" for base in "ACGT")
    (tmp_path / "known").write_text(">reverse\n" + "".join(counts))
    header, *matches = (
        line.split("\t") for line in motifsmith("compare", meme, "--known", tmp_path / "known").out.splitlines()
    )
    assert [match[header.index("strand")] for match in matches] == ["+"]


def test_a_run_writes_only_to_its_output(tmp_path):
    """The compile cache aside, and the temporary folder is left empty."""
    for name in ("home", "temporary", "work", "inputs"):
        (tmp_path / name).mkdir()
    fasta = write_fasta(tmp_path / "inputs/s.fa", peaks(50))
    package = Path(cache.__file__).parents[2]
    installed = {name for name in files(package) if "__pycache__" not in name}
    places = {"HOME": tmp_path / "home", "TMPDIR": tmp_path / "temporary", "MOTIFSMITH_CACHE": store.cache_folder()}
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("XDG_", "MPL"))} | places
    command = [
        sys.executable,
        "-m",
        "motifsmith",
        "discover",
        fasta,
        "--known",
        "jaspar:fungi",
        "--png",
        "-o",
        "../out",
    ]
    subprocess.run(command, cwd=tmp_path / "work", env=environment, check=True)
    assert {name for name in files(tmp_path) if not name.startswith("out/")} == {"inputs/s.fa"}
    assert {name for name in files(package) if "__pycache__" not in name} == installed


def test_a_change_to_an_imported_kernel_changes_the_cache_key(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_CORE", tmp_path)
    monkeypatch.setattr(cache, "source_digest", cache.source_digest.__wrapped__)
    for folder in ("words", "runtime"):
        (tmp_path / folder).mkdir()
    (tmp_path / "outer.py").write_text("from motifsmith.core.words.middle import step\n")
    (tmp_path / "words/middle.py").write_text("from motifsmith.core.runtime import (\n    other,\n    inner,\n)\n")
    digests = set()
    for source in ("LIMIT = 1\n", "LIMIT = 2\n", "LIMIT = 1\n"):
        (tmp_path / "runtime/inner.py").write_text(source)
        digests.add(cache.source_digest(tmp_path / "outer.py"))
    assert len(digests) == 2


def test_threads_keep_to_the_allotted_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {4, 5, 9}, raising=False)
    assert [usable_threads(asked) for asked in (0, 2, 64)] == [3, 2, 3]
