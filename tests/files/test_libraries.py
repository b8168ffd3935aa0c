import sys

import pytest

from motifsmith.files.signatures import BIGWIG

GENBANK = b"LOCUS       c 4 bp DNA linear UNK 01-JAN-1980\nORIGIN\n        1 acgt\n//\n"


@pytest.mark.parametrize(
    ("module", "package", "content", "arguments"),
    [
        ("pybigtools", "pybigtools", min(BIGWIG) + bytes(60), "regions file --genome s.fa"),
        ("pysam", "pysam", b">c\nACGT\n", "regions p.bed --genome file"),
        ("Bio.SeqIO", "biopython", GENBANK, "regions p.bed --genome file"),
        ("openpyxl", "openpyxl", b"PK\3\4" + bytes(60), "discover s.fa --scores file"),
        ("pyjaspar", "pyjaspar", b"", "discover s.fa --known jaspar"),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_a_missing_library_gets_one_line(motifsmith, tmp_path, monkeypatch, module, package, content, arguments):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    for name, text in {"file": content, "s.fa": b">c\nACGT\n", "p.bed": b"c\t0\t4\n"}.items():
        (tmp_path / name).write_bytes(text)
    message = motifsmith(*arguments.split(), "-o", "out", status=1).err
    assert message.count("\n") == 1
    assert f"a library that is not installed: pip install {package}" in message
