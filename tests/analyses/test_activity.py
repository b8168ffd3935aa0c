"""Simulated samples and cells, in which the truth about each motif is known."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import motifsmith as package
from motifsmith.core.statistics.sparse import sparse_cross
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.significance.activity.groups import log_f_tail
from samples import planted, random_texts, rows_of, write_fasta

WORD, N_ROWS = "AGATAAGC", 1500
NAMES = [f"s{i}" for i in range(N_ROWS)]
_rng = np.random.default_rng(0)
KNOWN = MotifSet(motifs=tuple(Motif.from_word(word, id=word) for word in [WORD, *random_texts(_rng, 40, 6)]))
TEXTS = [random_texts(_rng, 1, 120, shares=[0.5 - gc, gc, gc, 0.5 - gc])[0] for gc in _rng.uniform(0.17, 0.33, N_ROWS)]
TEXTS[:300] = planted(_rng, TEXTS[:300], WORD, 1)
SEQUENCES = dict(zip(NAMES, TEXTS, strict=True))


def simulated(n_columns, depth, fold=1.0, seed=0):
    """Each column has its own depth and bias for G-C. In the first half, the rows with WORD have `fold` the rate."""
    rng, gc = np.random.default_rng(seed), stats.zscore([text.count("G") + text.count("C") for text in TEXTS])
    rates = rng.lognormal(size=(N_ROWS, 1)) * np.exp(np.outer(gc, rng.normal(0, 0.3, n_columns)))
    rates[:300, : n_columns // 2] *= fold
    counts = rng.poisson(rates / rates.mean(axis=0) * depth * rng.lognormal(0, 0.4, n_columns))
    return pd.DataFrame(counts, NAMES, [f"c{j}" for j in range(n_columns)])


def activity(matrix, **options):
    return package.activity(SEQUENCES, matrix, KNOWN, threads=1, **options)


@pytest.mark.parametrize(("n_columns", "depth"), [(200, 0.3), (20, 100)])
def test_z_scores_are_standard_despite_depth_and_gc(n_columns, depth):
    z_scores = activity(simulated(n_columns, depth)).z_scores
    assert 0.03 < np.mean(np.abs(z_scores) > 1.96) < 0.07


@pytest.mark.parametrize("form", ["cells", "counts", "logs", "centred logs"])
def test_the_effect_is_log2_against_the_mean_column(form):
    counts = simulated(200, 0.3, 2) if form == "cells" else simulated(8, 200, 2)
    logs = np.log2(1 + counts)
    result = activity({"logs": logs, "centred logs": logs.sub(logs.mean(axis=1), axis=0)}.get(form, counts))
    high, low = np.split(result.effects[0], 2)
    assert result.motifs[0].id == WORD
    assert high.mean() - low.mean() == pytest.approx(1, abs=0.15)
    assert result.families[0]["variability"] > 1.5 * result.families[1]["variability"]


def test_groups_differ_by_their_replicates():
    counts = simulated(8, 50, 1.5)
    first, *others = activity(counts, groups=["a", "a", "a", "a", "b", "b", "b", "b"]).families
    assert (first["motif"], first["highest"], first["lowest"]) == (WORD, "a", "b")
    assert first["q_value"] < 1e-4
    assert sum(row["q_value"] < 0.05 for row in others) <= 1
    # The z-scores are as large, but the replicates disagree.
    assert (
        min(row["q_value"] for row in activity(counts, groups=["a", "b", "a", "b", "a", "b", "a", "b"]).families) > 0.2
    )


def test_a_group_of_one_is_not_tested(caplog):
    rows = activity(simulated(3, 50), groups=["a", "a", "b"]).families
    assert {row["q_value"] for row in rows} == {None}
    assert "1 group(s) have only one column" in caplog.text


def test_the_tail_of_f_goes_on_where_a_float_ends():
    ratios = np.array([0.5, 3, 40, 1e3])
    np.testing.assert_allclose(log_f_tail(ratios, 2, 10), stats.f.logsf(ratios, 2, 10))
    # With two degrees of freedom above, the tail is (1 + 2 F / d)^(-d / 2).
    np.testing.assert_allclose(log_f_tail(np.array([5e3]), 2, 4000), -2000 * np.log1p(2.5))


def test_the_sparse_product():
    rng = np.random.default_rng(0)
    matrix, table = sparse.csc_array(rng.poisson(0.3, (30, 12)) * 1.5), rng.random((30, 5))
    found = sparse_cross(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data, table)
    np.testing.assert_allclose(found, matrix.T @ table)


def test_rows_match_by_name_and_what_is_left_out_is_counted(caplog):
    counts = simulated(6, 50, 2).astype(float)
    clean = activity(counts)
    odd = pd.concat([counts[::-1], counts[:7].rename(index=lambda name: f"other_{name}")]).assign(empty=0.0)
    with caplog.at_level(logging.WARNING):
        result = activity(odd)
        odd.iloc[::100, 0] = np.nan
        holed = activity(odd)
    np.testing.assert_allclose(result.z_scores[:, :6], clean.z_scores, atol=0.02)
    np.testing.assert_allclose(holed.z_scores[0, :6], clean.z_scores[0], rtol=0.05)
    assert np.isnan(result.z_scores[:, 6]).all()
    for words in ("7 of 1507 rows that match no sequence", "1 of 7 columns are empty", "15 value(s) are missing"):
        assert words in caplog.text


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (lambda counts: counts.T, {}, "transpose it"),
        (lambda counts: counts.rename(index=str.upper), {}, "none of its rows matches a sequence"),
        (lambda counts: counts[["c0"]], {}, "fewer than two"),
        (lambda counts: counts[:10], {}, "needs 20 rows"),
        (lambda counts: counts - 3, {"values": "counts"}, "counts cannot be negative"),
        (lambda counts: counts * 100, {"values": "logs"}, "no logarithms"),
        (lambda counts: counts.assign(note="x"), {}, "'note' of matrix holds no numbers"),
        (lambda counts: counts, {"groups": {"x": "a"}}, "names none of the matrix's columns"),
        (lambda counts: counts, {"groups": ["a"]}, "one label for each column"),
    ],
)
def test_refusals(change, options, cause):
    with pytest.raises(package.MotifsmithError, match=cause):
        activity(change(simulated(4, 20)), **options)


def test_anndata_in_memory():
    counts = simulated(30, 1, 2)
    cells = pytest.importorskip("anndata").AnnData(counts.T * 0.0, layers={"counts": sparse.csr_matrix(counts.T)})
    np.testing.assert_array_equal(activity(cells).z_scores, activity(counts).z_scores)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_fasta(Path("s.fa"), TEXTS)
    package.write_motifs("known.meme", KNOWN)
    Path("genome.fa").write_text(">chr1\n" + "".join(TEXTS) + "\n")
    Path("peaks.bed").write_text("".join(f"chr1\t{120 * i}\t{120 * i + 120}\ts{i}\n" for i in range(N_ROWS)))


def test_every_way_to_name_the_rows_gives_the_same_bytes(motifsmith, folder):
    counts, starts = simulated(6, 50, 2), range(0, 120 * N_ROWS, 120)
    counts.to_csv("named.csv")
    counts.set_axis([f"chr1:{at}-{at + 120}" for at in starts]).to_csv("places.tsv", sep="\t")
    counts.set_axis([f"chr1-{at + 1}-{at + 120}" for at in starts]).to_csv("signac.tsv", sep="\t")
    calls = [
        "s.fa --matrix named.csv",
        "peaks.bed --matrix named.csv --genome genome.fa",
        "peaks.bed --matrix signac.tsv --genome genome.fa",
        "places.tsv --genome genome.fa",
        "signac.tsv --genome genome.fa --threads 2",
    ]
    tables = set()
    for call in calls:
        assert "1,500 rows by 6 columns" in motifsmith("activity", *call.split(), "--known=known.meme", "-o", "o").err
        tables.add(Path("o/activity.tsv").read_bytes())
    assert len(tables) == 1
    z_scores = pd.read_csv("o/activity.tsv", sep="\t", index_col=0)
    assert (z_scores.index[0], list(z_scores.columns)) == (WORD, list(counts.columns))
    in_memory = package.activity(None, pd.read_table("places.tsv", index_col=0), "known.meme", genome="genome.fa")
    np.testing.assert_allclose(in_memory.z_scores, z_scores, atol=6e-4)


def test_rows_may_be_genes(motifsmith, folder):
    genes = (f"chr1\t.\tgene\t{120 * i + 121}\t{120 * i + 130}\t.\t+\t.\tID=s{i}\n" for i in range(N_ROWS - 1))
    Path("genes.gff").write_text("".join(genes))
    simulated(6, 50, 2).to_csv("genes.csv")
    call = "genes.csv --genome genome.fa --annotation genes.gff --upstream 120 --downstream 0 --no-stop-at-genes"
    assert "1 of 1500 rows that match no" in motifsmith("activity", *call.split(), "--known=known.meme", "-o", "o").err
    first = rows_of(Path("o/families.tsv"))[0]
    assert first["motif"] == WORD
    assert float(first["variability"]) > 10


@pytest.mark.parametrize(
    "labels",
    [
        "".join(f"c{j}\t{'ab'[j // 3]}\n" for j in range(6)),
        "sample,replicate,condition\n" + "".join(f"c{j},{j % 3},{'ab'[j // 3]}\n" for j in range(6)),
        '"x"\n' + "".join(f'"c{j}"\t"{"ab"[j // 3]}"\n' for j in range(6)),
    ],
)
def test_tables_of_groups(motifsmith, folder, labels):
    simulated(6, 50, 2).rename(columns="reads/{}.bam".format).to_csv("counts.csv")
    Path("groups.txt").write_text(labels)
    said = motifsmith("activity", "s.fa", "--matrix=counts.csv", "--groups=groups.txt", "--known=known.meme", "-o", "o")
    assert "warning" not in said.err
    assert [rows_of(Path("o/families.tsv"))[0][key] for key in ("motif", "highest", "lowest")] == [WORD, "a", "b"]
    assert "Families that differ among the groups" in Path("o/report.html").read_text()
