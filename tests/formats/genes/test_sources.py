"""Annotations as their sources write them: each name of a gene or a transcript gives the right promoter."""

# ruff: noqa: E501 (a feature is one line)

import pytest

from motifsmith.errors import DataError
from motifsmith.inputs.regions import load_regions
from motifsmith.options.regions import GenomicInput
from result_tables import GENOME

# A gene has a long and a short isoform, and the short one starts 400 bases later.
SPANS = {"gene": (1001, 3000), "long": (1001, 3000), "short": (1401, 3000), "cds": (1601, 2500)}
LONG, SHORT = "500-1100", "900-1500"

# Each source has a line for each feature: its span, its type and its attributes. Then come names, with their promoters.
SOURCES = {
    "Ensembl GFF3": (
        """gene gene ID=gene:ENSG0000000000#;Name=AB#;biotype=protein_coding;gene_id=ENSG0000000000#;version=4
        long mRNA ID=transcript:ENST000000001#0;Parent=gene:ENSG0000000000#;Name=AB#-201;tag=basic;transcript_id=ENST000000001#0
        short mRNA ID=transcript:ENST000000002#0;Parent=gene:ENSG0000000000#;Name=AB#-202;tag=basic,Ensembl_canonical
        cds CDS ID=CDS:ENSP000000001#0;Parent=transcript:ENST000000001#0;protein_id=ENSP000000001#0
        gene biological_region logic_name=eponine""",
        {"AB#": SHORT, "ENSG0000000000#.4": SHORT, "ENST000000001#0.2": LONG, "AB#-201": LONG, "ENSP000000001#0": LONG}
        | {"ENST000000002#0.1": SHORT},
    ),
    "GENCODE GTF": (
        """gene gene gene_id "ENSG0000000000#.3_5"; gene_type "protein_coding"; gene_name "AB#"; level 2; hgnc_id "HGNC:#";
        long exon gene_id "ENSG0000000000#.3_5"; transcript_id "ENST000000001#0.1"; gene_name "AB#"; ccdsid "CCDS#.1";
        short transcript gene_id "ENSG0000000000#.3_5"; transcript_id "ENST000000002#0.1"; tag "basic"; tag "MANE_Select";
        short exon gene_id "ENSG0000000000#.3_5"; transcript_id "ENST000000002#0.1"; exon_number 1;""",
        {"ab#": SHORT, "ENSG0000000000#": SHORT, "ENSG0000000000#.9|AB#": SHORT, "HGNC:#": SHORT, "CCDS#": LONG}
        | {"ENSG0000000000#_AB#": SHORT, "AB#_ENSG0000000000#": SHORT, "AB# (ENSG0000000000#)": SHORT},
    ),
    "RefSeq GFF3": (
        """gene gene ID=gene-AB#;Dbxref=GeneID:70#,HGNC:HGNC:80#,MIM:60#;Name=AB#;gene=AB#;gene_synonym=OLD#,p#
        long mRNA ID=rna-XM_00010#.1;Parent=gene-AB#;Dbxref=GeneID:70#,Genbank:XM_00010#.1;gene=AB#;transcript_id=XM_00010#.1
        short mRNA ID=rna-NM_00020#.6;Parent=gene-AB#;Dbxref=Ensembl:ENST000000002#0.1,GeneID:70#;tag=RefSeq Select
        cds CDS ID=cds-XP_00010#.1;Parent=rna-XM_00010#.1;Dbxref=GeneID:70#;Name=XP_00010#.1;protein_id=XP_00010#.1
        gene cDNA_match ID=aln#;Target=NM_00020#.6 1 200 +""",
        {"70#": SHORT, "OLD#": SHORT, "XM_00010#": LONG, "NM_00020#.5": SHORT, "HGNC:80#": SHORT, "XP_00010#": LONG}
        | {"GeneID:70#": SHORT, "ENST000000002#0": SHORT, "80#": None, "60#": None},
    ),
    "RefSeq GTF of a bacterium": (
        """gene gene gene_id "b000#"; transcript_id ""; db_xref "ASAP:ABE-#"; db_xref "GeneID:70#"; gene "ab#"; old_locus_tag "X#";
        gene CDS gene_id "b000#"; transcript_id "unknown_transcript_1"; db_xref "GeneID:70#"; protein_id "NP_00010#.1";""",
        {"b000#": LONG, "70#": LONG, "X#": LONG, "NP_00010#": LONG, "unknown_transcript_1": None},
    ),
    "UCSC GTF": (
        """long exon gene_id "AB#"; transcript_id "NM_00010#"; exon_number "1"; exon_id "NM_00010#.1"; gene_name "AB#";
        short exon gene_id "AB#"; transcript_id "NM_00020#"; exon_number "1"; exon_id "NM_00020#.1"; gene_name "AB#";""",
        {"AB#": LONG, "NM_00020#.3": SHORT, "#": None},
    ),
    "WormBase GFF3": (
        """gene gene ID=Gene:WBGene0000000#;Name=WBGene0000000#;locus=abc-#;sequence_name=Y1A.#;Alias=abc-#,Y1A.#
        long mRNA ID=Transcript:Y1A.#a.1;Parent=Gene:WBGene0000000#;Name=Y1A.#a.1;wormpep=CE0000#;locus=abc-#
        short mRNA ID=Transcript:Y1A.#b.1;Parent=Gene:WBGene0000000#;Name=Y1A.#b.1;locus=abc-#
        cds CDS ID=CDS:Y1A.#a;Parent=Transcript:Y1A.#a.1;Name=Y1A.#a
        cds CDS ID=CDS:Y1A.#:wp90""",
        {"WBGene0000000#": LONG, "abc-#": LONG, "Y1A.#": LONG, "Y1A.#b.1": SHORT, "Y1A.2#": None},
    ),
    "TAIR GFF3": (
        """gene gene ID=AT1G010#0;Note=protein_coding_gene;Name=AT1G010#0;symbol=NAC#;Alias=ANAC#,NAC domain protein #
        short mRNA ID=AT1G010#0.2;Parent=AT1G010#0;Name=AT1G010#0.2;Index=1
        long mRNA ID=AT1G010#0.1;Parent=AT1G010#0;Name=AT1G010#0.1;Index=1
        cds protein ID=AT1G010#0.1-Protein;Name=AT1G010#0.1;Derives_from=AT1G010#0.1
        cds CDS Parent=AT1G010#0.1,AT1G010#0.1-Protein;""",
        {"At1g010#0": LONG, "AT1G010#0.2": SHORT, "at1g010#0.2": SHORT, "NAC#": LONG, "ANAC#": LONG},
    ),
    "FlyBase GTF": (
        """gene gene gene_id "FBgn000000#"; gene_symbol "l(2)g#";
        long mRNA gene_id "FBgn000000#"; gene_symbol "l(2)g#"; transcript_id "FBtr000010#"; transcript_symbol "l(2)g#-RA";
        short mRNA gene_id "FBgn000000#"; gene_symbol "l(2)g#"; transcript_id "FBtr000020#"; transcript_symbol "l(2)g#-RB";""",
        {"FBgn000000#": LONG, "l(2)g#": LONG, "l(2)g#-RB": SHORT, "l.2.g#": LONG},
    ),
    "Phytozome GFF3": (
        """gene gene ID=Glyma.01G000#00.Wm82.a2.v1;Name=Glyma.01G000#00;ancestorIdentifier=Glyma01g002#0.v1.1
        long mRNA ID=Glyma.01G000#00.1.Wm82.a2.v1;Name=Glyma.01G000#00.1;pacid=30#;longest=1;Parent=Glyma.01G000#00.Wm82.a2.v1
        short mRNA ID=Glyma.01G000#00.2.Wm82.a2.v1;Name=Glyma.01G000#00.2;pacid=40#;Parent=Glyma.01G000#00.Wm82.a2.v1""",
        {"Glyma.01G000#00": LONG, "GLYMA_01G000#00": LONG, "Glyma.01G000#00.2": SHORT, "30#": None},
    ),
    "StringTie GTF": (
        """long transcript gene_id "MSTRG.#"; transcript_id "MSTRG.#.1";
        short transcript gene_id "MSTRG.#"; transcript_id "ENST000000002#0"; gene_name "AB#"; ref_gene_id "ENSG0000000000#";""",
        {
            "MSTRG.#": LONG,
            "MSTRG.#|AB#": LONG,
            "AB#": SHORT,
            "MSTRG.#.1": LONG,
            "MSTRG.9#": None,
            "ENST000000002#0": SHORT,
        },
    ),
    "AUGUSTUS GTF": (
        """gene gene g#
        long transcript g#.t1
        long CDS transcript_id "g#.t1"; gene_id "g#";
        short transcript g#.t2
        short CDS transcript_id "g#.t2"; gene_id "g#";""",
        {"g#": LONG, "g#.t2": SHORT},
    ),
    "MAKER GFF3": (
        """gene gene ID=maker-1-0.#;Name=maker-1-0.#
        short mRNA ID=maker-1-0.#-mRNA-1;Parent=maker-1-0.#;_AED=0.#;_QI=0|0|#
        gene protein_match ID=hit#;Name=sp|P0000#
        gene match_part ID=hsp#;Parent=hit#""",
        {"maker-1-0.#": SHORT, "maker-1-0.#-mRNA-1": SHORT, "0.#": None},
    ),
    "VEuPathDB GFF3": (
        """gene protein_coding_gene ID=PF3D7_0100#00;Name=VAR;description=a protein;ebi_biotype=protein_coding
        short mRNA ID=PF3D7_0100#00.1;Parent=PF3D7_0100#00;gene_ebi_biotype=protein_coding
        cds CDS ID=PF3D7_0100#00.1-p1-CDS1;Parent=PF3D7_0100#00.1;gene_id=PF3D7_0100#00;protein_source_id=PF3D7_0100#00.1-p1""",
        {"PF3D7_0100#00": SHORT, "PF3D7-0100#00": SHORT, "VAR": None},
    ),
}


def written(source):
    lines = []
    for gene in range(1, 10):
        for span, kind, attributes in (line.split(None, 2) for line in SOURCES[source][0].splitlines()):
            start, end = (10_000 * gene + edge for edge in SPANS[span])
            lines.append(f"chr1\tmade\t{kind}\t{start}\t{end}\t.\t+\t.\t{attributes.replace('#', str(gene))}\n")
    return "".join(lines)


@pytest.mark.parametrize(("source", "name"), [(source, name) for source in SOURCES for name in SOURCES[source][1]])
def test_each_name_gives_its_promoter_or_is_refused(tmp_path, source, name):
    files = {"sequences": f"{name}\n".replace("#", "3") + f"{name}\n".replace("#", "5"), "genome": GENOME}
    for key, content in (files | {"annotation": written(source)}).items():
        (tmp_path / key).write_text(content)
    options = GenomicInput.from_keywords(**{path.name: path for path in tmp_path.iterdir()})
    if (promoter := SOURCES[source][1][name]) is None:
        with pytest.raises(DataError, match=r"is a gene of the annotation|is that of several genes"):
            load_regions(options)
        return
    start, end = map(int, promoter.split("-"))
    data = load_regions(options)
    assert [each.partition("::")[2] for each in data.sequences.names] == [
        f"chr1:{first + start}-{first + end}(+)" for first in (30_000, 50_000)
    ]
    assert len(data.controls[0]) == 7
