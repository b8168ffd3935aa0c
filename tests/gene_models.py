"""A small annotated genome, written in each dialect of annotation."""

import io
from typing import NamedTuple

import numpy as np
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import CompoundLocation, SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from samples import random_texts


class Model(NamedTuple):
    """Each isoform is its exons, from 0. All isoforms code from `coding[0]` to `coding[1]`, stop codon included."""

    id: str
    symbol: str
    strand: str
    coding: tuple[int, int]
    isoforms: list[list[tuple[int, int]]]


# The first two share a promoter, the third follows the second closely, and the last lies in the fourth's intron.
MODELS = [
    Model("G1.2", "Left", "-", (1200, 1900), [[(1000, 1100), (1150, 1500), (1700, 2000)]]),
    Model(
        "G2.1", "SEPT2", "+", (2450, 3100), [[(2400, 2600), (3000, 3150), (3300, 3400)], [(2420, 2600), (3000, 3200)]]
    ),
    Model("G3.7", "Dl", "+", (3650, 3950), [[(3600, 4000)]]),
    Model("G4.1", "dl", "-", (9100, 19_900), [[(9000, 9200), (19_800, 20_000)]]),
    Model("G5.1", "Nested", "+", (15_050, 15_350), [[(15_000, 15_400)]]),
]
CHROMOSOME = random_texts(np.random.default_rng(7), 1, 24_000)[0]


def _coding(model, exons):
    cut = [(max(start, model.coding[0]), min(end, model.coding[1])) for start, end in exons]
    return [(start, end) for start, end in cut if start < end]


def _line(model, kind, span, attributes):
    return f"chr1\tmade\t{kind}\t{span[0] + 1}\t{span[1]}\t.\t{model.strand}\t.\t{attributes}\n"


def _extent(model):
    edges = [edge for exons in model.isoforms for exon in exons for edge in exon]
    return min(edges), max(edges)


def gtf(models=MODELS, own_lines=True):
    """Its CDS ends before the stop codon."""
    lines = []
    for model in models:
        gene = f'gene_id "{model.id}"; gene_name "{model.symbol}"; gene_synonym "old{model.id[1]}";'
        lines += [_line(model, "gene", _extent(model), gene)] * own_lines
        for number, exons in enumerate(model.isoforms):
            own, coding = f'{gene} transcript_id "T{model.id[1:-2]}{"x" * number}";', _coding(model, exons)
            last = -1 if model.strand == "+" else 0
            start, end = coding[last]
            coding[last], stop = ((start, end - 3), (end - 3, end)) if last else ((start + 3, end), (start, start + 3))
            lines += [_line(model, "transcript", (exons[0][0], exons[-1][1]), own)] * own_lines
            parts = {"exon": exons, "CDS": coding, "stop_codon": [stop]}
            lines += [_line(model, kind, span, own) for kind, spans in parts.items() for span in spans]
    return "".join(lines)


def gff3(models=MODELS):
    lines = ["##gff-version 3\n", "chr1\tmade\tregion\t1\t24000\t.\t+\t.\tID=chr1\n"]
    for model in models:
        names = f"ID=gene:{model.id};Name={model.symbol};Alias=old{model.id[1]},shared%2C"
        lines.append(_line(model, "gene", _extent(model), names))
        for number, exons in enumerate(model.isoforms):
            name = f"transcript:T{model.id[1:-2]}{'x' * number}"
            lines.append(_line(model, "mRNA", (exons[0][0], exons[-1][1]), f"ID={name};Parent=gene:{model.id}"))
            parts = {"exon": exons, "CDS": _coding(model, exons)}
            lines += [_line(model, kind, span, f"Parent={name}") for kind, spans in parts.items() for span in spans]
    return "".join(lines)


def genbank(models=MODELS, chromosome=CHROMOSOME):
    def feature(model, kind, spans, **more):
        sign = 1 if model.strand == "+" else -1
        pieces = [SimpleLocation(*span, sign) for span in spans][::sign]
        names = {"locus_tag": model.id, "gene": model.symbol, "gene_synonym": f"old{model.id[1]}; other", **more}
        return SeqFeature(CompoundLocation(pieces) if len(pieces) > 1 else pieces[0], kind, qualifiers=names)

    record = SeqRecord(Seq(chromosome), "chr1", "chr1", annotations={"molecule_type": "DNA"})
    for model in models:
        record.features.append(feature(model, "gene", [_extent(model)]))
        for number, exons in enumerate(model.isoforms):
            record.features.append(feature(model, "mRNA", exons, transcript_id=f"T{model.id[1:-2]}{'x' * number}"))
            record.features.append(feature(model, "CDS", _coding(model, exons)))
    SeqIO.write(record, text := io.StringIO(), "genbank")
    return text.getvalue()
