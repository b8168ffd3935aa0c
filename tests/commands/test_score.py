import gzip

import numpy as np
import pytest
import scipy.io

from motifsmith.analyses import score as scoring
from motifsmith.files import text as text_files
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.inputs import streams
from motifsmith.model.motif import Motif, MotifSet
from samples import random_matrix, random_texts, reverse_text, rows_of, write_fasta


@pytest.fixture
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(0)
    widths = [1, 4, 5, 6, 7, 8, 9, 12, 17, 33]
    motifs = [Motif(probabilities=random_matrix(rng, width), id=f"m{width}") for width in rng.permutation(widths)]
    write_motifs(tmp_path / "m.json", MotifSet(motifs=motifs, frequencies=np.array([0.3, 0.2, 0.1, 0.4])))
    texts = [*random_texts(rng, 6, 90, "ACGTN", [0.245] * 4 + [0.02]), "", "ACGTAC", *random_texts(rng, 2, 700), "NN"]
    write_fasta(tmp_path / "s.fa", texts)
    return texts


def table(path):
    rows = rows_of(path)
    return np.array([[float(cell.replace("NA", "nan")) for cell in list(row.values())[1:]] for row in rows])


def window_scores(text, matrix, both):
    strands = [text, reverse_text(text)] if both else [text]
    windows = (each[i : i + len(matrix)] for each in strands for i in range(len(each) - len(matrix) + 1))
    return np.array([sum(matrix[j, "ACGT".index(b)] for j, b in enumerate(w)) for w in windows if "N" not in w])


@pytest.mark.parametrize("both", [True, False])
def test_occupancy_and_best_score_equal_the_slow_twin(motifsmith, tmp_path, texts, both):
    motifs = read_motifs(tmp_path / "m.json")
    scores = [[window_scores(t, m.log_odds(motifs.frequencies), both) for m in motifs.motifs] for t in texts]
    for value, twin in {"occupancy": lambda s: np.log(np.mean(2**s)), "best-score": np.max}.items():
        done = motifsmith("score", "s.fa", "--motifs=m.json", "--value", value, *["--rna"] * (not both), "-o", "t")
        expected = [[twin(each) if len(each) else np.nan for each in row] for row in scores]
        assert table(tmp_path / "t") == pytest.approx(np.array(expected), abs=6e-5, nan_ok=True)
        assert "sequence(s) have no window" in done.err
    assert [row["sequence"] for row in rows_of(tmp_path / "t")] == [f"s{i}" for i in range(len(texts))]


def test_counts_p_values_and_the_sparse_form_agree_with_scan(motifsmith, tmp_path, texts):
    given = "s.fa", "--motifs=m.json"
    motifsmith("scan", *given, "--p-value=0.002", "-o", "sites")
    ids = [motif.id for motif in read_motifs(tmp_path / "m.json").motifs]
    counts, least = np.zeros((len(texts), len(ids))), np.ones((len(texts), len(ids)))
    for row in rows_of(tmp_path / "sites"):
        cell = int(row["sequence_name"][1:]), ids.index(row["motif_id"])
        counts[cell], least[cell] = counts[cell] + 1, min(least[cell], float(row["p-value"]))
    assert np.count_nonzero(counts) > 10
    for name, options in {"n": ["--value=sites", "--p-value=0.002"], "p": ["--value=best-p-value"], "o": []}.items():
        motifsmith("score", *given, *options, "-o", name)
        motifsmith("score", *given, *options, "--p-value=0.002", "-o", f"{name}.mtx.gz")
        sparse = scipy.io.mmread(gzip.open(tmp_path / f"{name}.mtx.gz")).toarray()  # noqa: SIM115
        assert np.array_equal(sparse, np.where(counts > 0, table(tmp_path / name), 0))
    assert np.array_equal(table(tmp_path / "n"), counts)
    assert table(tmp_path / "p")[counts > 0] == pytest.approx(least[counts > 0], rel=0.03)
    assert (tmp_path / "n.motifs.tsv").read_text().split() == ids
    assert len((tmp_path / "n.sequences.tsv").read_text().split()) == len(texts)


def test_pieces_batches_and_threads_change_nothing(motifsmith, texts, monkeypatch):
    whole = motifsmith("score", "s.fa", "--motifs=m.json", "--threads=1").out
    monkeypatch.setattr(text_files, "BLOCK", 64)
    monkeypatch.setattr(streams, "PIECE", 400)
    monkeypatch.setattr(scoring, "_CELLS", 20)
    assert motifsmith("score", "s.fa", "--motifs=m.json", "--threads=2").out == whole


def test_peaks_keep_their_order_and_names_and_scan_places_their_sites(motifsmith, tmp_path, texts):
    (tmp_path / "g.fa").write_text(f">chr1\n{texts[8]}\n")
    spans = [(300, 400), (0, 100), (50, 150), (0, 100)]
    (tmp_path / "p.bed").write_text("".join(f"chr1\t{a}\t{b}\ts{i}\t{i}\n" for i, (a, b) in enumerate(spans)))
    write_fasta(tmp_path / "cut.fa", [texts[8][a:b] for a, b in spans])
    peaks = "p.bed", "--genome=g.fa", "--motifs=m.json"
    assert motifsmith("score", *peaks).out == motifsmith("score", "cut.fa", "--motifs=m.json").out

    def sites(*given):
        lines = motifsmith("scan", *given, "--p-value=0.01", "--format=bed").out.splitlines()
        return sorted((int(cells[1]), int(cells[2]), cells) for cells in map(str.split, lines))

    inside = [s for s in sites("g.fa", "--motifs=m.json") if s[1] <= 150 or (s[0] >= 300 and s[1] <= 400)]
    assert sites(*peaks) == inside != []


@pytest.mark.parametrize(
    ("options", "message"), [("--format=mtx", "needs -o FILE"), ("--p-value=0.1", "--value sites")]
)
def test_options_that_would_do_nothing_are_refused(motifsmith, texts, options, message):
    assert message in motifsmith("score", "s.fa", "--motifs=m.json", options, status=2).err
