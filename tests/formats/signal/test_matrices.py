"""Every form of a matrix gives the same numbers, and a damaged one gives a result or one line."""

import gzip
import os
import random
import warnings
from pathlib import Path

import numpy as np
import pytest

from damage import ROUNDS, damaged, flipped
from motifsmith.errors import DataError
from motifsmith.formats.signal import entries, h5ad, table
from motifsmith.formats.signal.any_format import read_signal

VALUES = np.arange(60).reshape(20, 3) ** 2 % 7 * [1, 60, 20000]
ROWS, COLUMNS = [f"chr1:{i}00-{i}50" for i in range(1, 21)], ["a", "b", "c"]


def text_of(header="peak a b c", name="{name}", mark="\t"):
    rows = [f"{name} {{}} {{}} {{}}".format(*row, name=ROWS[i], i=i + 1) for i, row in enumerate(VALUES)]
    return "".join(line.replace(" ", mark) + "\n" for line in [header, *rows] if line)


def market(values=VALUES):
    lines = [f"{i + 1} {j + 1} {values[i, j]}\n" for j, i in zip(*np.nonzero(values.T), strict=True)]
    return (
        f"%%MatrixMarket matrix coordinate integer general\n%a\n{len(values)} {values.shape[1]} {len(lines)}\n",
        lines,
    )


def dense(matrix):
    values = np.zeros((len(matrix.row_names), len(matrix.column_names)))
    for block in matrix.blocks():
        values[block.rows, block.columns[block.owners]] = block.values
    return values


def check(path, rows=ROWS, columns=COLUMNS, values=VALUES):
    matrix, understood = read_signal(path)
    assert rows in [matrix.row_names, *matrix.aliases]
    assert matrix.column_names == columns
    np.testing.assert_array_equal(dense(matrix), values)
    return understood


@pytest.fixture(params=["whole", "streamed"])
def saved(request, tmp_path, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr(table, "_SMALL", 10)

    def save(content):
        (path := tmp_path / "matrix.dat").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


FORMS = {
    "plain": text_of(),
    "commas and quotes": text_of('"" "a" "b" "c"', '"{name}"', ","),
    "semicolons": text_of(mark=";"),
    "spaces": text_of(mark=" "),
    "R's write.table": text_of("a b c"),
    "row numbers": text_of(" peak a b c", "{i} {name}", ","),
    "a title and comments": "Counts of May\n\n# by hand\n" + text_of() + "# end\n",
    "BED": text_of("chr start end name score strand a b c", "chr1 {i}00 {i}50 p{i} 7 ."),
    "deepTools": text_of("#'chr' 'start' 'end' 'a' 'b' 'c'", "chr1 {i}00 {i}50"),
    "featureCounts": "# Program:featureCounts\n"
    + text_of("Geneid Chr Start End Strand Length a b c", "g{i} chr1 {i}01 {i}50 + 50"),
    "text at the end": text_of("peak a b c note").replace("\n", "\tx\n").replace("note\tx", "note"),
    "trailing tabs": text_of().replace("\n", "\t\n"),
    "UTF-16 with CRLF": text_of().replace("\n", "\r\n").encode("utf-16"),
    "gzip": gzip.compress(text_of().encode()),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table(saved, form):
    assert ("featureCounts" in check(saved(FORMS[form]))) == (form == "featureCounts")


@pytest.mark.parametrize("header", ["peak 0 15 30", "0 15 30", " 0 15 30"])
def test_samples_may_be_named_by_numbers(saved, header):
    check(saved(text_of(header)), columns=["0", "15", "30"])


def test_numbers_in_the_first_column_are_a_sample_unless_they_may_be_names(saved):
    rows = [f"{a}\t{b}\t{c}\t{name}\t{a + b + c}\n" for (a, b, c), name in zip(VALUES, ROWS, strict=True)]
    assert "such as 'Total'" in check(saved("a\tb\tc\tpeak\tTotal\n" + "".join(rows)))
    assert "'number' is taken for names" in check(saved(text_of("number peak a b c", "{i} {name}")))


def test_only_bed_needs_no_header(saved):
    check(saved(text_of("", "chr1 {i}00 {i}50 p 0 +")), columns=["column_7", "column_8", "column_9"])
    with pytest.raises(DataError, match="no header that names the samples"):
        read_signal(saved(text_of("")))


@pytest.mark.parametrize(("cell", "value"), [("NA", np.nan), ("", np.nan), ("-1.5", -1.5), ("2,5", 2.5), ("1e3", 1000)])
def test_cells(saved, cell, value):
    values = VALUES.astype(float)
    values[19, 0] = value
    check(saved(text_of().replace(f"{ROWS[19]}\t{VALUES[19, 0]}", f"{ROWS[19]}\t{cell}")), values=values)


@pytest.mark.parametrize(("cell", "cause"), [("1.2x", "is not a number"), ("1\t2", "this row has 5 cells")])
def test_a_bad_cell_is_told_with_its_line(saved, cell, cause):
    with pytest.raises(DataError, match=f"matrix.dat, line 21: .*{cause}"):
        read_signal(saved(text_of().replace(f"{ROWS[19]}\t{VALUES[19, 0]}", f"{ROWS[19]}\t{cell}")))


def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, FORMS["gzip"])
    os.close(writing)
    check(Path(f"/dev/fd/{reading}"))
    os.close(reading)


def test_limits(saved, monkeypatch):
    monkeypatch.setattr(entries, "MAX_ENTRIES", 30)
    with pytest.raises(DataError, match="the limit is 30 values"):
        read_signal(saved(text_of()))


@pytest.fixture
def folder(tmp_path):
    head, lines = market()
    (tmp_path / "matrix.mtx").write_text(head + "".join(lines))
    (tmp_path / "barcodes.tsv").write_text("a\nb\nc\n")
    (tmp_path / "peaks.bed").write_text("".join(f"chr1\t{i}00\t{i}50\n" for i in range(1, 21)))
    return tmp_path


def test_the_folders_of_cell_ranger_and_geo(folder):
    check(folder)
    head, lines = market(VALUES.T)
    (folder / "GSM1_matrix.mtx.gz").write_bytes(gzip.compress((head + "".join(lines[::-1])).encode()))
    (folder / "GSM1_barcodes.tsv.gz").write_bytes(gzip.compress(b"x\r\ny\r\nz\r\n"))
    (folder / "GSM1_features.tsv").write_text("".join(f"E{i}\tg{i}\tGene Expression\n" for i in range(20)))
    check(folder / "GSM1_matrix.mtx.gz", [f"g{i}" for i in range(20)], ["x", "y", "z"])
    with pytest.raises(DataError, match="holds 2 matrices"):
        read_signal(folder)


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("", "the file is truncated"),
        ("2 1 5\n", "two values for 'chr1:200-250' in 'a'"),
        ("21 1 5\n", r"line \d+: expected a row up to 20"),
        ("0 1 5\n", "expected a row"),
        ("1 1 5\n1 3 5\n", "holds more than"),
    ],
)
def test_faults_of_matrix_market(folder, last, cause):
    head, lines = market()
    (folder / "matrix.mtx").write_text(head + "".join(lines[:-1]) + last)
    with pytest.raises(DataError, match=cause):
        read_signal(folder)


def test_names_must_fit_the_matrix(folder):
    (folder / "barcodes.tsv").write_text("barcode\na\nb\nc\n")
    with pytest.raises(DataError, match=r"20 by 3, but peaks\.bed names 20 rows and barcodes\.tsv 4 columns"):
        read_signal(folder)


def write_h5ad(path, layout="csr_matrix", **layers):
    anndata, sparse = pytest.importorskip("anndata"), pytest.importorskip("scipy.sparse")
    values = VALUES.T.astype(np.float32)
    data = anndata.AnnData(getattr(sparse, layout)(values) if layout else values, layers=layers)
    data.obs_names, data.var_names = COLUMNS, ROWS
    with anndata.settings.override(allow_write_nullable_strings=True):
        data.write_h5ad(path)
    return path


@pytest.mark.parametrize("layout", ["csr_matrix", "csc_matrix", ""])
def test_h5ad(tmp_path, layout):
    assert check(write_h5ad(tmp_path / "a.h5ad", layout)) == "AnnData's X"
    (tmp_path / "b").write_bytes(
        gzip.compress(write_h5ad(tmp_path / "a.h5ad", layout, counts=2 * VALUES.T).read_bytes())
    )
    assert "counts" in check(tmp_path / "b", values=2 * VALUES)


def test_h5ad_reads_no_other_file_and_trusts_no_index(tmp_path):
    other, h5py = write_h5ad(tmp_path / "other.h5ad"), pytest.importorskip("h5py")
    with h5py.File(write_h5ad(tmp_path / "a.h5ad"), "r+") as file:
        file["layers/counts"] = h5py.ExternalLink(str(other), "X")
    with pytest.raises(DataError, match="links to other data"):
        read_signal(tmp_path / "a.h5ad")
    with h5py.File(other, "r+") as file:
        file["X/indices"][0] = 20
    with pytest.raises(DataError, match="an index lies outside"):
        read_signal(other)


def refusals(path, target, harm, rounds):
    content, rng, count = target.read_bytes(), random.Random(target.name), 0
    for _ in range(rounds):
        target.write_bytes(harm(content, rng))
        try:
            with warnings.catch_warnings(action="error"):
                matrix, _ = read_signal(path)
            assert {len(each) for each in matrix.aliases} <= {len(dense(matrix))}
        except DataError as error:
            count += "\n" not in str(error)
    return count


@pytest.mark.parametrize("form", ["plain", "commas and quotes", "featureCounts"])
def test_damage_to_a_table(saved, form):
    assert refusals(path := saved(FORMS[form]), path, damaged, ROUNDS // 2)


@pytest.mark.parametrize("name", ["matrix.mtx", "peaks.bed", "barcodes.tsv"])
def test_damage_to_a_folder(folder, name):
    assert refusals(folder, folder / name, damaged, ROUNDS // 2)


def test_damage_to_h5ad(tmp_path, monkeypatch):
    monkeypatch.setattr(h5ad, "_NAME_SECONDS", 0.3)
    content = bytearray((path := write_h5ad(tmp_path / "a.h5ad")).read_bytes())
    assert refusals(path, path, flipped, ROUNDS // 10)
    # An object of no size in the heap of strings, on which HDF5 does not advance.
    heap = content.index(b"GCOL")
    content[heap + 16 : heap + 32] = bytes(16)
    path.write_bytes(content)
    with pytest.raises(DataError, match="it is damaged"):
        read_signal(path)
