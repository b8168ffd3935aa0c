import math

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.errors import DataError
from motifsmith.formats.tables.table import read_table, render_table, write_table

NAMES, VALUES = ["001", "1e5", "NA", "b"], [1.5, -2.25, 1e-7, 1234.0]
BODY = "001\t1.5\n1e5\t-2.25\nNA\t1e-7\nb\t1234\n"
CLEAN = "name\tscore\n" + BODY
HEADER = ["name", "score"]
FORMS = {
    "tabs": (CLEAN, HEADER),
    "commas": (CLEAN.replace("\t", ","), HEADER),
    "commas and spaces": (CLEAN.replace("\t", ", "), HEADER),
    "semicolons": (CLEAN.replace("\t", ";"), HEADER),
    "spaces": (CLEAN.replace("\t", "   "), HEADER),
    "one line with spaces": (CLEAN.replace("b\t", "b  "), HEADER),
    "decimal commas": (CLEAN.replace(".", ","), HEADER),
    "decimal commas and semicolons": (CLEAN.replace(".", ",").replace("\t", ";"), HEADER),
    "decimal commas and spaces": (BODY.replace(".", ",").replace("\t", " "), None),
    "quoted decimal commas": ('"' + CLEAN.replace(".", ",").replace("\t", '","').replace("\n", '"\n"')[:-1], HEADER),
    "thousands": (CLEAN.replace("1234", "1,234.0"), HEADER),
    "minus sign": (CLEAN.replace("-2", "−2"), HEADER),
    "no header": (BODY, None),
    "title": ("Table S1: binding, by gene\n\n" + CLEAN, HEADER),
    "title and no header": ("Table S1: binding\n" + BODY, None),
    "title with delimiters": ("Table S1,\n,\n" + CLEAN.replace("\t", ","), HEADER),
    "title over spaces": ("Table S1 of our paper\n" + CLEAN.replace("\t", " "), HEADER),
    "comments": ("# made by R\n" + CLEAN + "# end\n", HEADER),
    "header as a comment": ("#" + CLEAN, HEADER),
    "excel's sep line": ("sep=;\n" + CLEAN.replace("\t", ";"), HEADER),
    "trailing delimiters": (CLEAN.replace("\n", "\t\t \n"), HEADER),
    "R's write.table": ('"score"\n' + BODY, ["", "score"]),
    "R's write.csv": ('"","score"\n' + BODY.replace("\t", ","), ["", "score"]),
    "pandas' series": (",0\n" + BODY.replace("\t", ","), ["", "0"]),
    "a title of two lines": ('name,"the\nscore"\n' + BODY.replace("\t", ","), ["name", "the score"]),
}


def read(tmp_path, text, titles=()):
    (tmp_path / "t.dat").write_text(text)
    return read_table(tmp_path / "t.dat", titles)


@pytest.mark.parametrize("form", FORMS)
def test_forms_give_the_clean_table(tmp_path, form):
    table = read(tmp_path, FORMS[form][0])
    assert (table.header, table.texts(0), table.numbers(1)) == (FORMS[form][1], NAMES, VALUES)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Table S1"], [], HEADER, *zip(NAMES, VALUES, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "t.dat")
    table = read_table(tmp_path / "t.dat")
    assert (table.header, table.texts(0), table.numbers(1), table.lines) == (HEADER, NAMES, VALUES, [4, 5, 6, 7])
    (tmp_path / "t.dat").write_bytes((tmp_path / "t.dat").read_bytes()[:900])
    with pytest.raises(DataError, match="not an xlsx workbook, or it is damaged"):
        read_table(tmp_path / "t.dat")


def test_a_workbook_with_numbers_as_text(tmp_path):
    book = openpyxl.Workbook()
    for row in [["a\xa0", "1\xa0250,5"], ["b", "2,25"]]:
        book.active.append(row)
    book.save(tmp_path / "t.dat")
    table = read_table(tmp_path / "t.dat")
    assert (table.texts(0), table.numbers(1)) == (["a", "b"], [1250.5, 2.25])


def test_missing_and_infinite_values(tmp_path):
    table = read(tmp_path, "a\tNA\nb\t\nc\tInf\nd\t-inf\ne\t#N/A\nf\t2\n")
    assert table.header is None
    assert table.numbers(1) == pytest.approx([math.nan, math.nan, math.inf, -math.inf, math.nan, 2], nan_ok=True)


def test_a_sheet_of_words_has_its_header_by_title(tmp_path):
    table = read(tmp_path, "My samples\nSample;Control File;Note\n001;a b.fa\n", ["sample", "control_file"])
    assert (table.find("sample"), table.find("x", "control_file"), table.find("x")) == (0, 1, None)
    assert (table.rows, table.lines) == ([["001", "a b.fa", ""]], [3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n# nothing\n", "it is empty"),
        (CLEAN.replace("-2.25", "high"), "line 3: 'high' is not a number"),
        (CLEAN.replace("1.5", "1.5x"), "line 2: '1.5x' is not a number"),
        (CLEAN.replace("1.5", "high"), "line 2: 'high' is not a number"),
        (CLEAN.replace("-2.25", "-2,25"), "line 3: .* same decimal mark"),
        ("a\t1,234\nb\t12\n", "line 1: the comma in '1,234' could mark"),
        ("name,score\na,1,5\nb,2,5\n", "line 2: this row has 3 cells"),
        ("name x y\na 1 2\nb 3\nc 4 5\n", "line 3: this row has 2 cells"),
        ('a,1\n"b,2\nc,3\n', "line 2: a quote opens"),
    ],
)
def test_ambiguous_or_damaged_tables_are_refused(tmp_path, text, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, text).numbers(1)


def test_text_is_no_formula():
    cells = ["=1+1", "@x", "-a", "+", "-", "-1.5e-3", -2.0, None, "a\tb"]
    assert render_table(None, [cells]) == "'=1+1\t'@x\t'-a\t+\t-\t-1.5e-3\t-2\tNA\ta b\n"


@given(st.lists(st.tuples(st.text("a1=-'\"#,;é.", min_size=1), st.floats(allow_nan=False)), min_size=1))
def test_round_trip(tmp_path, rows):
    write_table(tmp_path / "t", HEADER, rows, digits=None)
    table = read_table(tmp_path / "t")
    assert (table.header, list(zip(table.texts(0), table.numbers(1), strict=True))) == (HEADER, rows)


def test_a_point_that_may_mark_thousands_is_refused(tmp_path):
    def column(*cells):
        (tmp_path / "t").write_text("".join(f"gene{i}\t{cell}\n" for i, cell in enumerate(cells)))
        return read_table(tmp_path / "t").numbers(1)

    with pytest.raises(DataError, match=r"line 2: the point in '1\.234' could mark decimals or thousands"):
        column("987", "1.234", "NA", "12.345")
    assert column("0", "1.234", "12.345") == [0, 1.234, 12.345]
    assert column("987", "1.234", "0.125") == [987, 1.234, 0.125]
    assert column("987", "1.234", "2,5") == [987, 1234, 2.5]
