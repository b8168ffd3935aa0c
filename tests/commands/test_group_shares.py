"""The groups of `discover` may be searched in shares, which give the bytes of one process."""

import json
from pathlib import Path

import numpy as np
import pytest

from samples import planted, random_texts

WORDS = {"liver": "TGACTCAGCA", "heart": "AGATAAGATC", "brain": "CCGGAAGTGC"}
CALL = "discover", "in.fa", "--groups=groups.tsv", "--max-width=10"
SHARES = "--group-shares=2/share.json", "--group-shares=1/share.json"


@pytest.fixture
def shares(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(0)
    rows = [(name, text) for name, word in WORDS.items() for text in planted(rng, random_texts(rng, 40, 40), word, 1)]
    Path("in.fa").write_text("".join(f">s{i}\n{text}\n" for i, (_, text) in enumerate(rows)))
    Path("groups.tsv").write_text("".join(f"s{i}\t{name}\n" for i, (name, _) in enumerate(rows)))
    return [motifsmith(*CALL, f"--group-share={part}/2", "-o", part) for part in "12"]


def files_of(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_shares_give_the_bytes_of_one_process_and_each_search_is_announced(motifsmith, shares):
    assert [each.err.count("searched") for each in shares] == [2, 1]
    assert list(files_of("1")) == ["share.json"]
    assert "share is empty" in motifsmith(*CALL, "--group-share=4/4", "-o", "4").err
    assert "searched" not in motifsmith(*CALL, *SHARES, "--group-shares=4/share.json", "-o", "gathered").err
    assert "searched 3 of 3 groups" in motifsmith(*CALL, "-o", "whole").err
    assert files_of("gathered") == files_of("whole")
    found = json.loads(Path("whole/motifs.json").read_text())["motifs"]
    assert {motif["statistics"]["group"] for motif in found} == set(WORDS)


def test_shares_that_do_not_belong_together_are_refused(motifsmith, shares):
    def fault(*arguments, status=1):
        return motifsmith(*CALL, *arguments, "-o", "out", status=status).err

    assert "no share has the group" in fault(SHARES[0])
    assert "2/share.json: this share was not searched with the options given here" in fault(*SHARES, "--seed=2")
    assert "not both" in fault(*SHARES, "--group-share=1/2", status=2)
    stored = json.loads(Path("2/share.json").read_text())
    for lost, cause in (("motifs", "it is damaged"), ("tables", "not a file that --group-share wrote")):
        Path("2/share.json").write_text(json.dumps(stored | {lost: []}))
        assert cause in fault(*SHARES)
    Path("groups.tsv").write_text(Path("groups.tsv").read_text().replace("s0\tliver", "s0\theart"))
    assert "with the groups given here" in fault(SHARES[1])
