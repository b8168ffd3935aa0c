import gzip
import io
from pathlib import Path

import openpyxl
import pytest
import yaml

from motifsmith.errors import DataError
from motifsmith.workflow.config import load_config
from motifsmith.workflow.rules import SEARCH, Jobs, load_chains
from motifsmith.workflow.schema import OPTIONS, config_schema, sheet_schema
from motifsmith.workflow.sheet import read_samples

SHEET = "sample\tsequences\na\ta.fa\n"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.fa", "b.fa", "c.fa", "-d.fa"):
        Path(name).write_text(">s\nACGT\n")

    def write(sheet=SHEET, config=""):
        Path("s.tsv").write_bytes(sheet if isinstance(sheet, bytes) else sheet.encode())
        Path("c.yaml").write_text("samples: s.tsv\n" + config)
        return load_config(yaml.safe_load(Path("c.yaml").read_text()), ["c.yaml"])

    return write


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("n-motif: 3", "c.yaml, line 2: there is no key 'n-motif'; did you mean 'n_motifs'?"),
        ("\nmethod: best", "c.yaml, line 3: method: 'best' is not one of"),
        ("n_motifs: 0", "c.yaml, line 2: n_motifs: 0 is less than the minimum of 1"),
        ("rna: maybe", "c.yaml, line 2: rna: 'maybe' is not of type 'boolean'"),
        ("seed: 1\nseed: 2", "c.yaml, line 3: the key 'seed' is on line 2 too"),
        ("control: [b.fa, gone.fa]", "c.yaml, line 2: control: there is no file 'gone.fa'"),
        ("sequences: a.fa", "c.yaml, line 2: there is no key 'sequences'"),
        ("model: mops", "s.tsv, line 2: --model mops needs --method xxmotif"),
    ],
)
def test_a_mistake_in_the_config_names_its_place(project, config, message):
    with pytest.raises(DataError) as refusal:
        read_samples(project(config=config))
    assert str(refusal.value).startswith(message)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (SHEET + "b\tgone.fa\n", "s.tsv, line 3: sequences: there is no file 'gone.fa'"),
        (SHEET + "\nA\tb.fa\n", "s.tsv, line 4: the sample name 'A' is on line 2 too"),
        (SHEET + "../up\tb.fa\n", "s.tsv, line 3: the sample name '../up' becomes a folder"),
        (SHEET + "benchmark\tb.fa\n", "s.tsv, line 3: the sample name 'benchmark' is taken"),
        (SHEET + "b\t{b}.fa\n", "s.tsv, line 3: sequences: Snakemake would not take the { in '{b}.fa' as text"),
        (SHEET + "b\t$(b).fa\n", "s.tsv, line 3: sequences: Snakemake would not take the $ in"),
        (SHEET + "b\t\n", "s.tsv, line 3: the sample has no sequences"),
        (
            "sample\tsequences\tcontrols\na\ta.fa\tb.fa\n",
            "s.tsv: there is no column 'controls'; did you mean 'control'",
        ),
        ("sample\tsequences\tseed\na\ta.fa\t1.5\n", "s.tsv, line 2: seed: 1.5 is not of type 'integer'"),
        ("sample\tsequences\ttop\na\ta.fa\t10\n", "s.tsv, line 2: --top needs --genome"),
        ("sample\tsequences\tcontrast\na\ta.fa\tb.fa,gone.fa\n", "s.tsv, line 2: contrast: there is no file 'gone.fa'"),
        ("sample\tmethod\na\tem\n", "s.tsv: it has no column 'sequences'"),
        ("a\ta.fa\n", "s.tsv: it needs a header"),
        ("sample\tsequences\n", "s.tsv: it has a header but no samples"),
    ],
)
def test_a_mistake_in_the_sheet_names_its_place(project, sheet, message):
    with pytest.raises(DataError) as refusal:
        read_samples(project(sheet))
    assert str(refusal.value).startswith(message)


def workbook(*rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "sheet",
    [
        workbook(
            ["Sample", "Sequences", "Control", "RNA", "n_motifs"], ["001", "a.fa", "b.fa;c.fa", True, 3], ["NA", "b.fa"]
        ),
        gzip.compress(b"Our samples\r\rSAMPLE,SEQUENCES,control,rna,n_motifs\r001,a.fa,b.fa;c.fa,yes,3 \rNA,b.fa"),
        b"sample\tsequences\tcontrol\trna\tn_motifs\n001\ta.fa\tb.fa;c.fa\tyes\t3\nNA\tb.fa\n",
        'Sample;Sequences;Control;RNA;N motifs\r\n001;a.fa;"b.fa; c.fa";TRUE;3,0\r\nNA;b.fa;;;\r\n'.encode("utf-16"),
        b'"","sample","sequences","control","rna","n.motifs"\n"1","001","a.fa","b.fa;c.fa",TRUE,3\n"2","NA","b.fa",NA,NA,NA\n',
    ],
    ids=["xlsx", "a title, bare CR and gzip", "plain", "spreadsheet", "R"],
)
def test_cells_override_the_config_however_the_sheet_was_saved(project, sheet):
    first, second = read_samples(project(sheet, "n_motifs: 5\ncontrol: c.fa\nknown: jaspar:fungi"))
    assert (first.name, second.name) == ("001", "NA")
    assert (first.options.control, first.options.rna, first.options.n_motifs) == ((Path("b.fa"), Path("c.fa")), True, 3)
    assert (second.options.control, second.options.rna, second.options.n_motifs) == ((Path("c.fa"),), False, 5)


def test_spaces_may_part_the_cells(project):
    samples = read_samples(project("sample sequences seed\n001   a.fa 3\n1e5 b.fa NA\n"))
    assert [(each.name, each.options.sequences.name, each.options.seed) for each in samples] == [
        ("001", "a.fa", 3),
        ("1e5", "b.fa", 1),
    ]


@pytest.mark.parametrize("delimiter", "\t;")
@pytest.mark.parametrize("number", ["0.5", "0,5"])
def test_either_decimal_mark_is_read(project, delimiter, number):
    sheet = f"sample|sequences|method|max_set_share\na|a.fa|cermit|{number}\n".replace("|", delimiter)
    assert read_samples(project(sheet))[0].options.max_set_share == 0.5


def test_a_file_name_never_becomes_a_flag(project):
    step = load_chains(project("sample\tsequences\na\t-d.fa\n"), True)["a"].mask("sequences")
    assert step.arguments(step.inputs) == ["./-d.fa"]


def test_the_keys_beside_those_of_discover_stay():
    own = {"samples", "results", "null_jobs", "group_jobs", "vcf_mb_per_job", "benchmark"}
    assert config_schema()["properties"].keys() - OPTIONS.keys() == own
    assert sheet_schema("discover")["properties"].keys() - OPTIONS.keys() == {"sample", "description", "tool", "motifs"}


def test_only_the_present_rules_wait_for_shares_of_the_groups(project):
    sheet = "sample\tsequences\tgroups\tmore_sequences\tknown\na\ta.fa\tg.tsv\t\tjaspar\nb\ta.fa\t\tb.fa\t\n"
    labelled, files = load_chains(project(sheet, config="group_jobs: 3"), False).values()
    assert labelled.whole().inputs == ["a.fa", "g.tsv"]
    assert [sum("share.json" in path for path in each.gathering().inputs) for each in (labelled, files)] == [3, 2]
    share = labelled.group_share("2")
    assert set(share.arguments(share.inputs)) == {"a.fa", "--groups=g.tsv", "--group-share=2/3"}


class Wildcards(dict):
    sample = "a"


def test_requests_follow_the_size_and_double_on_a_retry(project):
    jobs = Jobs(load_chains(project(config="null_runs: 50\nnull_jobs: 5"), True), None, SEARCH)
    small = jobs.mem_mb(Wildcards(), 1), jobs.runtime(Wildcards(), 1)
    with Path("a.fa").open("ab") as stream:
        stream.truncate(400_000_000)
    large = jobs.mem_mb(Wildcards(), 1), jobs.runtime(Wildcards(), 1)
    assert all(more > 3 * less for more, less in zip(large, small, strict=True))
    assert (jobs.mem_mb(Wildcards(), 3), jobs.runtime(Wildcards(), 3)) == (4 * large[0], 4 * large[1])
    assert jobs.runtime(Wildcards(share="1"), 1) > 8 * large[1]
