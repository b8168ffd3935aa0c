import random

import numpy as np
import pytest

from damage import ROUNDS, damaged
from gene_models import CHROMOSOME, MODELS, Model, genbank, gff3, gtf
from motifsmith.core.sequences.features import UNSETTLED
from motifsmith.errors import DataError
from motifsmith.files import text
from motifsmith.formats.genes import annotation as any_format
from motifsmith.formats.genes import builder, gff
from motifsmith.formats.genes.names import GeneIndex
from motifsmith.prepare import gene_parts


def shuffled(content):
    lines = content.splitlines(True)
    random.Random(0).shuffle(lines)
    return "".join(lines)


def requoted(content):
    return "".join('{}\t"{}"\n'.format(*line.replace('"', '""').rsplit("\t", 1)) for line in content.splitlines())


DIALECTS = {
    "GTF": gtf(),
    "GTF of exons alone": gtf(own_lines=False),
    "GTF in any order": shuffled(gtf()),
    "GTF with spaces": gtf().replace("\t", " "),
    "GTF from a spreadsheet": requoted(gtf()),
    "GFF3": gff3(),
    "GFF3 in any order": shuffled(gff3()),
    "GFF3 with its genome": gff3() + "##FASTA\n>chr1\nACGT\n",
    "GFF3 with proteins as parents": gff3().replace("Parent=transcript:T1", "Parent=transcript:T1,T1-Protein"),
    "GenBank": genbank(),
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "a").write_bytes(content if isinstance(content, bytes) else content.encode())
        return any_format.read_annotation(tmp_path / "a")

    return read


def structure(annotation):
    """Each transcript's gene, strand, coding part and exons."""
    found, (owners, starts, ends) = [], annotation.exons
    for index, (gene, _, _, first, last, _) in enumerate(zip(*annotation.transcripts, strict=True)):
        exons = list(zip(starts[owners == index].tolist(), ends[owners == index].tolist(), strict=True))
        strand = "+-"[int(annotation.places.strands[gene] < 0)]
        found.append((*annotation.genes[gene][:2], strand, (first, last), exons))
    return sorted(found)


@pytest.mark.parametrize("name", DIALECTS)
def test_each_dialect_gives_the_same_genes(read, name):
    annotation = read(DIALECTS[name])
    assert structure(annotation) == sorted((*model[:4], exons) for model in MODELS for exons in model.isoforms)
    index = GeneIndex(annotation)
    assert {annotation.genes[index.gene(name)].id for name in ("G2.1", "g2", "sept2", "OLD2", "T2x")} == {"G2.1"}


def test_blocks_of_any_size_and_the_plain_path_agree_with_the_kernel(read, monkeypatch):
    contents = [gtf(), gff3(), shuffled(gtf()), gtf() + gtf().replace("chr1", "chr11")]
    expected = [structure(read(each)) for each in contents]
    monkeypatch.setattr(text, "BLOCK", 700)
    settled, seen = gff._settled, []
    monkeypatch.setattr(gff, "_settled", lambda *given: seen.append(settled(*given)) or seen[-1])
    assert [structure(read(each)) for each in contents] == expected
    assert 0.2 < np.mean(np.vstack(seen)[:, 0] != UNSETTLED) < 0.9
    monkeypatch.setattr(gff, "_settled", lambda block, ends, is_gtf: np.full((len(ends), 3), UNSETTLED))
    assert [structure(read(each)) for each in contents] == expected


def test_bacterial_genes_need_no_transcripts(read):
    rows = [("gene", 101, 400, "ID=g;locus_tag=b1"), ("CDS", 101, 400, "Parent=g"), ("CDS", 501, 800, "ID=b2;gene=x")]
    rows += [("tRNA", 901, 970, "ID=b3"), ("pseudogene", 1001, 1100, "ID=b4")]
    annotation = read("".join(f"c\t.\t{kind}\t{start}\t{end}\t.\t+\t.\t{more}\n" for kind, start, end, more in rows))
    assert [(row[0], row[3], row[4]) for row in structure(annotation)] == [
        ("b1", (100, 400), [(100, 400)]),
        ("b2", (500, 800), [(500, 800)]),
        ("b3", (0, 0), [(900, 970)]),
        ("b4", (0, 0), [(1000, 1100)]),
    ]
    assert [gene.minor for gene in annotation.genes] == [False, False, False, True]


def test_the_canonical_isoform_comes_before_the_longest(read):
    tagged = gtf().replace('"T2x";', '"T2x"; tag "Ensembl_canonical";')
    assert [gene_parts.anchors(read(each))[1] for each in (gtf(), tagged)] == [2400, 2420]


def test_a_gene_across_the_origin_is_left_out_by_name(read, caplog):
    crossing = Model("G9.1", "x", "+", (0, 24_000), [[(23_900, 24_000), (0, 50)]])
    content = genbank([*MODELS, crossing]).replace(" 1..24000", " join(23901..24000,1..50)")
    assert len(read(content).genes) == 5
    assert "cross the origin or lie in several places, such as 'G9.1'" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gtf().replace("\t1151\t", "\t1_151\t"), "line 4: the start and end must be whole numbers"),
        (gtf().replace("\t1151\t", "\t1501\t"), "line 4: the start and end must be whole numbers from 1, in order"),
        (gtf().replace("\t1151\t", "\t0\t"), "line 4: the start and end"),
        ("chr1\t5\t9\tgene\t0\t+\n", "line 1: expected GTF or GFF3"),
        ("c\t.\texon\t5\t9\t.\t+\t.\tnote=x\n", "line 1: this exon has no ID or Parent"),
        ("c\t.\tmRNA\t5\t9\t.\t+\t.\tID=a;Parent=a\n", "its own parent"),
        ("##gff-version 3\n", "holds no genes"),
        (genbank()[:-2000], "cannot read it as GenBank"),
    ],
    ids=range(8),
)
def test_faults_are_named(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("module", "limit"), [(builder, "MAX_TRANSCRIPTS"), (builder, "MAX_EXONS"), (any_format, "MAX_ANNOTATION")]
)
def test_each_limit_is_named(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 7)
    with pytest.raises(DataError, match="the limit is"):
        read(gtf())


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("write", [gtf, gff3, lambda models: genbank(models, CHROMOSOME[:120])])
def test_damage_gives_sound_genes_or_one_line(read, write, monkeypatch):
    monkeypatch.setattr(text, "BLOCK", 900)
    content, rng, refused = write(MODELS[:2]).encode(), random.Random(1), 0
    for _ in range(ROUNDS):
        try:
            annotation = read(damaged(content, rng))
        except DataError as error:
            assert "\n" not in str(error)
            refused += 1
            continue
        assert (annotation.exons.starts < annotation.exons.ends).all()
        assert set(annotation.exons.transcripts) == set(range(len(annotation.transcripts.genes)))
        assert len(gene_parts.spliced_parts(annotation, "3utr", np.arange(len(annotation.gene_of)))) > 1
    assert 0 < refused < ROUNDS


def test_a_parent_without_a_line_is_named(read, caplog):
    rows = ["C\t.\tgene\t5\t90\t.\t+\t.\tID=g", "c\t.\tmRNA\t5\t90\t.\t+\t.\tID=t;Parent=g"]
    read("\n".join([*rows, "c\t.\texon\t5\t90\t.\t+\t.\tParent=t"]))
    assert "1 parents have no line as a gene or RNA on their parts' chromosome, such as 'g'" in caplog.text
