"""Each limit refuses with one line, in a process capped at 2 GB and 10 CPU seconds.

The files are gzip bombs. Those that unpack to hundreds of megabytes are tried only with MOTIFSMITH_FULL_TESTS=1.
"""

import gzip
import os
import re
import resource
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from motifsmith.errors import DataError
from motifsmith.files import limits, look_ahead
from motifsmith.files.limits import MIB
from motifsmith.formats.sequences import fasta
from text_inputs import VCF

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
large = pytest.mark.skipif(not os.environ.get("MOTIFSMITH_FULL_TESTS"), reason="set MOTIFSMITH_FULL_TESTS=1")

READERS = {
    "sequences": "fasta.read_sequences(path)",
    "scan": "sum(1 for _ in fasta.stream_sequences(path, 1 << 22, 9))",
    "motifs": "motifs.read_motifs(path)",
    "table": "table.read_table(path)",
    "peaks": "peaks.read_peaks(path)",
    "background": "background.read_background(path)",
    "sites": "sites.read_site_bed(path)",
    "per base": "sum(1 for _ in per_base.read_records(path))",
    "coverage": "tracks.read_track(path)",
    "orthologues": "alignments.fasta_rows(alignments.open_alignments(path)[1], path)",
    "variants": "sum(1 for _ in variants.read_variants(path))",
    "matrix": "signal.read_signal(path)",
    "model": "model_json.read_model(path)",
    "yaml": "bounded_yaml.parse(text.read_text(path), path)",
}
SCRIPT = """
import pathlib, sys
from motifsmith.errors import DataError
{imports}
path = pathlib.Path(sys.argv[1])
try:
    {reader}
except DataError as error:
    sys.exit(str(error))
"""
BASES, READ = "ACGT" * 15 + "\n", "@a\nACGT\n+\nIIII\n"
LONG_READ = f"@a\n{'ACGT' * 100}\n+\n{'I' * 400}\n"
VCF_START = "##fileformat=VCFv4.2\n"
GIB, TEXT, MANY = "1,024 MiB after decompression", "256 MiB after decompression", "too many sequences"


def case(name, reader, head, unit, count, message, marks=()):
    return pytest.param(reader, head, unit, count, message, id=name, marks=marks)


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def import_line(module):
    if module in ("motifs", "variants", "signal"):
        return f"from motifsmith.formats.{module} import any_format as {module}"
    if module == "table":
        return "from motifsmith.formats.tables import table"
    package = Path(fasta.__file__).parents[2]
    (found,) = (path for folder in ("files", "formats") for path in (package / folder).rglob(f"{module}.py"))
    return f"from motifsmith.{'.'.join(found.parent.relative_to(package).parts)} import {module}"


def refusal(reader, path):
    imports = "\n".join(map(import_line, set(re.findall(r"(\w+)\.\w+\(", READERS[reader]))))
    command = [sys.executable, "-c", SCRIPT.format(imports=imports, reader=READERS[reader]), path]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=cap, env=environment) as process:
        said = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    print(f"{usage.ru_utime + usage.ru_stime:.1f} CPU s, {usage.ru_maxrss >> 10} MiB")
    assert (os.waitstatus_to_exitcode(status), said.count("\n")) == (1, 1), said
    return said


@pytest.mark.parametrize(
    ("reader", "head", "unit", "count", "message"),
    [
        case("bases", "sequences", ">a\n", "A", limits.MAX_INPUT, GIB, large),
        case("lines of bases", "sequences", ">a\n", BASES, limits.MAX_INPUT // len(BASES), GIB, large),
        case("long reads", "sequences", "", LONG_READ, limits.MAX_INPUT // len(LONG_READ), GIB, large),
        case("bare lines", "sequences", "", "ACGT" * 99 + "\n", limits.MAX_INPUT // 397, GIB, large),
        case("sites", "sites", "", "a\t1\t5\n", limits.MAX_INPUT // 6, GIB, large),
        case("priors", "per base", ">a 3\n", "0 0 0 0\n", limits.MAX_INPUT // 8, GIB, large),
        case("orthologues", "orthologues", ">a\n", BASES, limits.MAX_TEXT // len(BASES), TEXT, large),
        case("background", "background", "", "# order\n", limits.MAX_TEXT // 8, TEXT, large),
        case("table", "table", "", "a" * 99 + "\t1\n", limits.MAX_TEXT // 102, TEXT, large),
        case("peaks", "peaks", "", "chr1\t100\t200\n", limits.MAX_TEXT // 13, TEXT, large),
        case("records", "sequences", "", ">a\nA\n", limits.MAX_RECORDS, MANY),
        case("records in a scan", "scan", "", ">a\nA\n", limits.MAX_RECORDS, MANY),
        case("reads", "sequences", "", READ, limits.MAX_RECORDS, MANY),
        case("reads in a scan", "scan", "", READ, limits.MAX_RECORDS, MANY),
        case("bare records", "sequences", "", "ACGT\n", limits.MAX_RECORDS, MANY),
        case("records of orthologues", "orthologues", "", ">a\nA\n", limits.MAX_RECORDS, MANY),
        case("header", "sequences", ">", "a", limits.MAX_HEADER, "line 1: the header is too long"),
        case("line", "sites", "", "a", limits.MAX_LINE, "line 1: the line is too long"),
        case("line of a read", "sequences", "@a\n", "A", limits.MAX_LINE, "line 2: the line is too long"),
        case("line of coverage", "coverage", "", "a", limits.MAX_LINE, "line 1: the line is too long"),
        case("text", "motifs", "", " ", limits.MAX_TEXT, TEXT, large),
        case("motif lines", "motifs", ">a\n", "1\n", limits.MAX_MOTIF_LINES, "too many lines"),
        case("motif line", "motifs", ">a\n", "1 ", MIB, "line 2: the line is too long"),
        case("width", "motifs", "MEME version 4\nMOTIF a\n", "1 0 0 0\n", limits.MAX_COLUMNS, "too wide"),
        case("nesting", "motifs", '{"a":', "[", MIB, "nested too deeply"),
        case("cells", "table", "", "ab,1,2,3\n", limits.MAX_CELLS // 4, "20,000,000 cells", large),
        case("cells between spaces", "table", "", "ab ", limits.MAX_CELLS, "20,000,000 cells", large),
        case("cells with padding", "table", "a\t1" + "\t1" * 9999 + "\n", "a\t1\n", 100_000, "20,000,000 cells"),
        case("peaks with padding", "peaks", "c\t1\t2" + "\t1" * 9999 + "\n", "c\t1\t2\n", 9999, "20,000,000 cells"),
        case("line of VCF", "variants", VCF, "a", limits.MAX_LINE, "line 7: the line is too long", large),
        case("header of VCF", "variants", VCF_START, f"##note={'a' * 200}\n", 10 * MIB, "header is too long", large),
        case("lines above VCF", "variants", VCF_START, "##a=b\n", 100 * MIB, "header is too long", large),
        case("variants", "variants", "", "chr1\t100\tA\tG\n", limits.MAX_TEXT // 13, TEXT, large),
        case("model", "model", "{", " ", limits.MAX_TEXT, TEXT, large),
        case("rows of a matrix", "matrix", "gene\ta\tb\n", "g\t1\t2\n", limits.MAX_RECORDS, "5,000,000 rows", large),
        case("line of a matrix", "matrix", "gene", "\ta", limits.MAX_LINE, "20,000,000 cells", large),
        case("nesting in YAML", "yaml", "a: ", "[", 30_000, "nested too deeply"),
        case("YAML", "yaml", "", "- a\n", limits.MAX_YAML, "100,000 characters"),
        case("order", "background", "A" * 30, " 1\n", 1, "the limit is 8"),
    ],
)
def test_a_limit_refuses_quickly(tmp_path, reader, head, unit, count, message):
    member = min(count, MIB // len(unit))
    members = gzip.compress(unit.encode() * member) * (count // member + 2)
    (tmp_path / "bomb").write_bytes(gzip.compress(head.encode()) + members)
    assert message in refusal(reader, tmp_path / "bomb")


@large
@pytest.mark.parametrize(
    ("row", "count", "message"),
    [('<row><c r="XFD1"><v>1</v></c></row>', 2000, "20,000,000 cells"), (" " * MIB, 257, TEXT)],
    ids=["cells", "size"],
)
def test_a_workbook_has_the_limits_of_a_table(tmp_path, row, count, message):
    openpyxl.Workbook().save(tmp_path / "empty")
    with zipfile.ZipFile(tmp_path / "empty") as empty, zipfile.ZipFile(tmp_path / "bomb", "w", 8) as bomb:
        for name in empty.namelist():
            parts = re.split("<sheetData.*(?=<pageMargins)", empty.read(name).decode())
            bomb.writestr(name, f"<sheetData>{row * count}</sheetData>".join(parts))
    assert message in refusal("table", tmp_path / "bomb")


@pytest.mark.parametrize(("module", "record"), [(fasta, ">a\nA\n"), (look_ahead, READ)])
def test_a_pipe_meets_the_limit_on_records(monkeypatch, module, record):
    monkeypatch.setattr(module, "MAX_RECORDS", 2)
    reading, writing = os.pipe()
    with os.fdopen(reading), pytest.raises(DataError, match=MANY):
        os.write(writing, record.encode() * 4)
        os.close(writing)
        fasta.read_sequences(Path(f"/dev/fd/{reading}"))


@pytest.mark.parametrize(
    "text", ["@a\nAC\n+\n+I\n@b\r\nAC\r\n+b\r\n@I\r\n", ">a > b\nA\n\n>b\nC\n", "# a\nACGT\n\nACGT\n"]
)
def test_looking_ahead_lets_a_file_at_the_limit_pass(tmp_path, monkeypatch, text):
    for module in (fasta, look_ahead):
        monkeypatch.setattr(module, "MAX_RECORDS", 2)
    (tmp_path / "two").write_bytes(text.encode())
    assert len(fasta.read_sequences(tmp_path / "two")) == 2
