import re

import numpy as np
import pytest

from motifsmith.prepare.mask import mask
from samples import planted, random_texts, reverse_text, sequences_of, write_fasta


def masked_texts(texts, both_strands=True):
    masked = mask(sequences_of(*texts), both_strands)
    return [masked.text(i) for i in range(len(texts))]


def slow_repeat_mask(text):
    letters = list(text)
    for start in range(len(text) - 49):
        window = text[start : start + 50]
        if "N" not in window and (len(set(window)) <= 2 or any(window[p:] == window[:-p] for p in range(3, 11))):
            letters[start : start + 50] = "N" * 50
    return "".join(letters)


@pytest.mark.parametrize("seed", range(5))
def test_repeats_equal_the_slow_rule(seed):
    rng = np.random.default_rng(seed)
    pieces = []
    for _ in range(150):
        length = rng.integers(44, 56)
        unit = random_texts(rng, 1, rng.integers(1, 13))[0]
        pieces.append((unit * 60)[:length])
        pieces += random_texts(rng, 1, length, rng.choice(["AT", "CG", "AG", "CT", "AC", "GT", "ACGT", "ACGTN"]))
    text = "".join(pieces)
    assert masked_texts([text]) == [slow_repeat_mask(text)]
    assert 0.2 < slow_repeat_mask(text).count("N") / len(text) < 0.8


@pytest.mark.parametrize("reverse", [False, True])
def test_all_but_the_first_copy_are_masked(reverse):
    rng = np.random.default_rng(1)
    texts = random_texts(rng, 40, 200)
    copy = texts[0][50:150]
    copy = copy[:40] + reverse_text(copy[40]) + copy[41:]
    copy = reverse_text(copy) if reverse else copy
    texts[7], texts[30] = copy + texts[7][100:], texts[30][:100] + copy
    masked = masked_texts(texts)
    assert [i for i, text in enumerate(masked) if text != texts[i]] == [7, 30]
    assert re.fullmatch("N{100,110}[ACGT]+", masked[7])
    assert re.fullmatch("[ACGT]+N{100,110}", masked[30])
    assert ("N" in masked_texts(texts, both_strands=False)[7]) != reverse


def test_a_long_site_in_every_sequence_survives():
    rng = np.random.default_rng(2)
    texts = planted(rng, random_texts(rng, 2000, 100), random_texts(rng, 1, 30)[0], 1.0)
    assert masked_texts(texts) == texts


@pytest.mark.parametrize(("piece", "threads"), [(7, 1), (100, 2), (4096, 2)])
def test_the_pieces_of_the_work_leave_no_trace(monkeypatch, piece, threads):
    rng = np.random.default_rng(4)
    texts = planted(rng, random_texts(rng, 60, 300), random_texts(rng, 1, 120)[0], 0.5)
    sequences = sequences_of(*planted(rng, texts, "AG" * 30, 0.2))
    whole = mask(sequences, True).codes
    assert (whole != sequences.codes).sum() > 3000
    monkeypatch.setattr("motifsmith.prepare.mask._PIECE", piece)
    assert mask(sequences, True, threads).codes.tolist() == whole.tolist()


def test_long_copies_and_empty_sequences():
    text = random_texts(np.random.default_rng(3), 1, 10_000)[0]
    assert masked_texts(["", text, "ACG", text]) == ["", text, "ACG", "N" * len(text)]


def test_the_tool_keeps_names_and_lengths(motifsmith, tmp_path):
    path = write_fasta(tmp_path / "in.fa", ["GATTC" + "AG" * 30 + "CTTAG"])
    result = motifsmith("mask", path, "--rna")
    assert result.out.split()[0] == ">s0"
    assert "".join(result.out.split()[1:]) == "GAUUC" + "N" * 60 + "CUUAG"
