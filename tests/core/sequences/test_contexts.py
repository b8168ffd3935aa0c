import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.core.sequences import contexts
from samples import random_texts, sequences_of

texts = st.lists(st.text("AACGCGTN", max_size=260), min_size=1, max_size=3)


def class_row(text, i):
    if i < 2 or "N" in text[i - 2 : i]:
        return 0
    places = [*range(max(i - 100, 0), i), *range(i + 12, min(i + 100, len(text)))]
    known, strong = (sum(text[j] in letters for j in places) for letters in ("ACGT", "CG"))
    cpg = sum(j > 0 and text[j - 1 : j + 1] == "CG" for j in places)
    gc_class = sum(strong > edge * known for edge in contexts.GC_EDGES)
    cpg_class = sum((cpg + 0.5) * 4 * known > edge * (strong**2 + 4 * known) for edge in contexts.CPG_EDGES)
    return 1 + 16 * (4 * gc_class + cpg_class) + 4 * "ACGT".index(text[i - 2]) + "ACGT".index(text[i - 1])


def tandem_row(text, i):
    longest = row = 0
    for period in range(1, min(i, 6) + 1):
        length = 0
        while length < min(11, i - period) and text[i - 1 - length] == text[i - 1 - length - period] != "N":
            length += 1
        if length > longest and length >= (1 if period == 1 else max(period, 3)):
            longest, row = length, (12 * (period > 1) + length) * 4 + "ACGT".index(text[i - period])
    return row


@given(texts)
def test_the_rows_and_the_counts_equal_plain_loops(texts):
    sequences = sequences_of(*texts)
    where = sequences.codes, sequences.starts, sequences.ends
    rows, classes, pairs = contexts.context_rows(*where), contexts.flank_gc(*where, 32), contexts.count_pairs(*where)
    for start, text, counts in zip(sequences.starts, texts, pairs, strict=True):
        for i in range(len(text)):
            assert rows[:, start - sequences.starts[0] + i].tolist() == [class_row(text, i), tandem_row(text, i)]
            flanks = (text[max(i - 100, 0) : max(i - 12, 0)] + text[i + 12 : i + 100]).replace("N", "")
            assert classes[start + i] == int(32 * (flanks.count("C") + flanks.count("G") + 5) / (len(flanks) + 10))
        words = [text[i : i + 2] for i in range(len(text))]
        assert counts.tolist() == [words.count(a + b) for a in "ACGT" for b in "ACGT"]


def test_the_tables_and_the_logs_equal_numpys():
    rng = np.random.default_rng(0)
    sequences = sequences_of(*random_texts(rng, 30, 150, "AAACGTN"))
    bases = sequences.codes[sequences.starts[0] : sequences.ends[-1]]
    rows = contexts.context_rows(sequences.codes, sequences.starts, sequences.ends)
    chances, known = rng.uniform(0.1, 1, (len(bases), 4)).astype(np.float32), bases < 4
    tables = contexts.fit_tables(bases, chances, rows, np.array([3.0, 5.0]))
    corrected = chances[known] / chances[known].sum(axis=1, keepdims=True)
    for table, row, pseudocount in zip(tables, rows[:, known], (3, 5), strict=True):
        seen, expected = np.full((2, contexts.ROWS, 4), pseudocount, float)
        np.add.at(seen, (row, bases[known]), 1)
        np.add.at(expected, row, corrected)
        assert table == pytest.approx(np.vstack([np.ones(4), (seen / expected)[1:]]), rel=1e-5)
        corrected = corrected * table[row] / (corrected * table[row]).sum(axis=1, keepdims=True)
    logs = np.empty(len(bases), np.float32)
    contexts.corrected_logs(bases, chances, rows, tables, logs)
    assert logs[known] == pytest.approx(np.log(corrected[np.arange(known.sum()), bases[known]]), abs=1e-5)
    assert np.isinf(logs[~known]).all()
