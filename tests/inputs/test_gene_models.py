"""Which copy, which isoform and which rule for promoters a gene gets."""

import logging

import pytest

from gene_models import CHROMOSOME, Model, genbank
from motifsmith.inputs.regions import load_regions
from motifsmith.options.regions import GenomicInput


@pytest.fixture
def cut(tmp_path, caplog):
    """An annotation is text, or rows of a contig, a type, a start from 0, an end, a strand and attributes."""
    caplog.set_level(logging.INFO)

    def cut(names, annotation, **options):
        files = {"sequences": "\n".join(names.split()), "annotation": annotation}
        if not isinstance(annotation, str):
            files["annotation"] = "".join(
                f"{c}\t.\t{k}\t{s + 1}\t{e}\t.\t{d}\t.\t{a}\n" for c, k, s, e, d, a in annotation
            )
            files["genome"] = f">chr1_KI1v1_alt\n{CHROMOSOME * 2}\n>chr1\n{CHROMOSOME}\n"
        for key, content in files.items():
            (tmp_path / key).write_text(content)
        data = load_regions(GenomicInput.from_keywords(**{key: tmp_path / key for key in files}, **options))
        return list(data.sequences.names), [name.partition("::")[0] for name in data.controls[0].names]

    return cut


def gtf_gene(name, start, end, strand="+", contig="chr1", kind="CDS", more=""):
    return contig, kind, start, end, strand, f'gene_id "{name}"; transcript_id "t{name}"; {more}'


OTHER = gtf_gene("other", 20_000, 21_000)


def test_the_copy_on_a_primary_contig_is_meant_and_no_copy_is_a_control(cut, caplog):
    rows = [gtf_gene("A", 7000, 8000, contig="chr1_KI1v1_alt"), gtf_gene("A", 2000, 3000), OTHER]
    assert cut("A", rows) == (["A::chr1:1500-2100(+)"], ["other"])
    assert "the annotation repeats 1 of the genes, such as 'A'" in caplog.text


def test_copies_on_both_strands_keep_each_its_own_place(cut):
    rows = [gtf_gene("A", 2000, 3000), gtf_gene("A", 9000, 10_000, "-"), OTHER]
    assert cut("A", rows)[0] == ["A::chr1:1500-2100(+)"]
    assert cut("A", [rows[1], rows[0], OTHER])[0] == ["A::chr1:9900-10500(-)"]


def test_small_rnas_do_not_set_the_density_and_an_option_overrules_it(cut, caplog):
    coding = [gtf_gene(f"c{i}", 5000 * i, 5000 * i + 1000) for i in range(1, 5)]
    small = [
        gtf_gene(f"r{i}", 1000 + 40 * i, 1021 + 40 * i, kind="exon", more='gene_biotype "piRNA";') for i in range(30)
    ]
    assert cut("c2", coding + small)[0] == ["c2::chr1:9500-10100(+)"]
    assert "(--promoter-rule sparse, as coding genes start 5,000 bases apart)" in caplog.text
    assert cut("c2", coding + small, promoter_rule="compact")[0] == ["c2::chr1:9200-10000(+)"]
    assert cut("c2", coding, promoter_rule="bacterial", downstream=7)[0] == ["c2::chr1:9700-10007(+)"]


def test_a_named_transcript_wins_over_the_canonical_one_and_that_over_the_longest(cut):
    rows = [
        ("chr1", "gene", 2000, 5000, "+", "ID=g"),
        ("chr1", "gene", 9000, 9900, "+", "ID=other;biotype=protein_coding"),
    ]
    for number, start, more in ((1, 2000, ""), (2, 2800, ";canonical_transcript=1"), (3, 3500, "")):
        rows.append(("chr1", "mRNA", start, 5000, "+", f"ID=g_T00{number};Parent=g{more}"))
    assert [cut(name, rows)[0] for name in ("g", "g_T003")] == [["g::chr1:2300-2900(+)"], ["g::chr1:3000-3600(+)"]]


def test_a_number_after_a_point_is_no_version_where_it_tells_genes_apart(cut, caplog):
    names = ["SPAC9Z1.02", "SPAC9Z2.03", "SPAC9Z3.04", "SPAC9Z4.01c"]
    rows = [("chr1", "gene", 4000 * i, 4000 * i + 900, "+", f"ID={name}") for i, name in enumerate(names, 1)]
    assert cut("SPAC9Z1.09 SPAC9Z2.03 SPAC9Z3.04", rows)[1] == ["SPAC9Z1.02", "SPAC9Z4.01c"]
    assert "1 of 3 names are not in the annotation: 'SPAC9Z1.09'" in caplog.text


def test_transcripts_without_parents_may_name_their_gene_under_any_key(cut):
    spans = {"Os01t01-01": (2000, 5000), "Os01t01-02": (2400, 5000), "Os01t02-01": (9000, 9900)}
    rows = [("chr1", "mRNA", *span, "+", f"ID={t};Locus_id={t[:-3].replace('t', 'g')}") for t, span in spans.items()]
    assert cut("Os01g01", rows) == (["Os01g01::chr1:1500-2100(+)"], ["Os01g02"])


def test_a_missing_value_is_not_the_gene_na(cut, caplog):
    assert cut("A NA", [gtf_gene("A", 2000, 3000), gtf_gene("na", 9000, 9900)])[1] == ["na"]
    assert "leaving out 1 of its 2 rows, for having no name" in caplog.text


PACKED = [
    Model(f"PK_{i}", f"s{i}", "+", (at, at + 900), [[(at, at + 900)]]) for i, at in enumerate(range(0, 5000, 1100))
]


def test_the_first_gene_of_a_circle_has_its_promoter_across_the_origin(cut):
    circle = genbank(PACKED, CHROMOSOME[:6000]).replace("DNA              UNK", "DNA     circular UNK")
    assert cut("s0", circle)[0] == ["PK_0::chr1:5700-6000(+)"]


def test_a_long_name_may_run_into_the_length_of_a_genbank_record(cut):
    _, rest = genbank(PACKED, CHROMOSOME[:6000]).replace("chr1", "").split("\n", 1)
    rest = rest.replace("Qualifiers\n", "Qualifiers\n     source          1..6000\n")
    fused = "LOCUS       NODE_1_length_6000_cov_27.6228116000 bp   DNA linear\n"
    assert cut("s1", fused + rest)[0] == ["PK_1::NODE_1_length_6000_cov_27.622811:900-1100(+)"]
