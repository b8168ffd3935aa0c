import bz2
import gzip
import lzma

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.errors import DataError
from motifsmith.files import text as text_module
from motifsmith.files.text import numbered_lines, open_input
from motifsmith.formats.sequences.fasta import read_sequences, stream_sequences, write_sequences
from samples import sequences_of

TEXTS = ("ACGTNACGTTGACA", "GGATC")
CLEAN = ">s0\nACGTNACGTTGACA\n>s1\nGGATC\n"
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "joined files with marks": CLEAN.replace(">", "\ufeff>").encode(),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip in members, as bgzip": b"".join(gzip.compress(part.encode()) for part in (CLEAN[:9], CLEAN[9:], "")),
    "gzip twice": gzip.compress(gzip.compress(CLEAN.encode())),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz of utf-16": lzma.compress(CLEAN.encode("utf-16")),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "bare cr": CLEAN.replace("\n", "\r"),
    "blank lines and spaces": "\n \n" + CLEAN.replace("\n", " \t\n\n").replace(">", " > "),
    "no final line end": CLEAN[:-1],
    "lower case": CLEAN.lower(),
    "rna": CLEAN.replace("T", "U"),
    "iupac": CLEAN.replace("N", "y"),
    "gaps": CLEAN.replace("GA", "G--.A"),
    "numbered": CLEAN.replace("ACGTNACGTT", "  1 ACGTN ACGTT\n 11 "),
    "comments": "; old style\n# new style\n" + CLEAN.replace("NA", "N\n;a > b\nA"),
    "descriptions": CLEAN.replace("s0", "s0 a protein's site; #1 > all").replace("s1", "s1\tx"),
    "empty records": ">e1\n" + CLEAN.replace(">s1", ">e2\n\n>s1") + ">e3",
    "fastq": "@s0 x\nACGT.ACGTTGACA\n+\n@IIIIIIIIIIII>\n\n@e\n\n+\n\n@s1\nGGA\nTC\n+s1\n+II\n@I\n",
}


@pytest.fixture(params=[text_module.BLOCK, 11], ids=["whole", "small blocks"])
def saved(request, tmp_path, monkeypatch):
    monkeypatch.setattr(text_module, "BLOCK", request.param)

    def save(content):
        path = tmp_path / "my data.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def assert_same(found, expected):
    for name in ("names", "codes", "starts", "ends"):
        np.testing.assert_array_equal(getattr(found, name), getattr(expected, name))


@pytest.mark.parametrize("form", FORMS)
def test_forms_give_the_clean_sequences(saved, form):
    assert_same(read_sequences(saved(FORMS[form])), sequences_of(*TEXTS))


def test_one_sequence_on_each_line(saved):
    found = read_sequences(saved("\n".join(TEXTS)))
    assert (found.names, found.text(0), found.text(1)) == (["seq_1", "seq_2"], *TEXTS)


def test_names_are_text_and_distinct(saved, caplog):
    found = read_sequences(saved("".join(f">{name}\nA\n" for name in ["001", "a/b", "001", "", "001", "001~2"])))
    assert found.names == ["001", "a/b", "001~2", "seq_4", "001~3", "001~2~2"]
    assert caplog.text.count("3 of the names repeat") == caplog.text.count("1 of the records have no name") == 1


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
def test_letters_outside_ascii(saved, encoding, caplog):
    assert read_sequences(saved(">aaaaaaaaaéàµ\nA\n".encode(encoding))).names == ["aaaaaaaaaéàµ"]
    assert ("Latin-1" in caplog.text) == (encoding == "latin-1")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        (">a\n>b\n", "hold no bases"),
        (CLEAN + ">p\nMKVLA\n", "line 6: 'L' is not a base: this looks like protein"),
        (CLEAN[:-1] + CLEAN, "line 4: a '>' stands within a line"),
        (CLEAN + "AC,G\n", "line 5: ',' is not a base"),
        ("chr1\t100\t200\n", "line 1: this is not FASTA.*peaks need --genome"),
        ("bad\n", "not FASTA"),
        ("ACGT\n>a\nACGT\n", "line 2: this is not FASTA"),
        ("@a\nACGT\n+\nII\n", "line 3: this FASTQ record is cut short"),
        ("@a\nACGT\n", "cut short"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "truncated"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-8] + bytes(8), "damaged"),
        (bz2.compress(CLEAN.encode())[:-9], "truncated"),
        (lzma.compress(CLEAN.encode())[:-9], "truncated"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "not text"),
        (b"\x28\xb5\x2f\xfd....", "zstd"),
        ("@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:9\n", "SAM.*convert it to BAM"),
        (b"\x43\x27\x41\x1a\0\0\0\0", "2bit genome, which only --genome takes"),
        (b"\xeb\xf2\x89\x87\4\0", "bigBed"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(saved, content, message):
    with pytest.raises(DataError, match=f"my data.dat.*{message}"):
        read_sequences(saved(content))


def test_lines_keep_their_numbers(saved):
    path = saved("one line..\r\n\r\n" + "long" * 9 + "\r \nlast")
    assert list(numbered_lines(path)) == [(1, "one line.."), (3, "long" * 9), (5, "last")]
    with open_input(path) as stream:
        assert stream.readline() == b"one line..\n"


texts = st.lists(st.text("ACGTN", min_size=1, max_size=60), min_size=1, max_size=6)


@given(texts, st.booleans())
def test_round_trip(tmp_path, texts, rna):
    write_sequences(tmp_path / "s.fa.gz", sequences_of(*texts), rna)
    assert_same(read_sequences(tmp_path / "s.fa.gz"), sequences_of(*texts))


@given(texts, st.integers(1, 8))
def test_streamed_pieces_hold_each_window_once(saved, texts, width):
    path = saved("".join(f">s{i} about\n{text}\n" for i, text in enumerate(texts)))
    found = []
    for piece in stream_sequences(path, 1, width - 1):
        for i, name in enumerate(piece.sequences.names):
            text, offset = piece.sequences.text(i), 0 if i else piece.offset
            starts = range(min(len(text) - width + 1, piece.stop - piece.sequences.starts[i]))
            found += [(name, offset + start, text[start : start + width]) for start in starts]
    assert found == [(f"s{i}", j, t[j : j + width]) for i, t in enumerate(texts) for j in range(len(t) - width + 1)]


def test_records_that_biomart_has_no_bases_for_are_counted(tmp_path, caplog):
    (tmp_path / "s").write_text(">a\nACGT\n>b\nSequence unavailable\n>c\nGG\n>d\nSequence unavailable")
    assert list(read_sequences(tmp_path / "s").names) == ["a", "c"]
    assert "2 of the records hold no bases" in caplog.text


@pytest.mark.parametrize("end", ["\x1a", "\r\n\x1a", "\r\n\x1a\r\n"])
def test_the_end_of_file_mark_of_dos_is_no_base(tmp_path, end):
    (tmp_path / "s").write_text(">a\r\nACGT" + end)
    assert read_sequences(tmp_path / "s").text(0) == "ACGT"
