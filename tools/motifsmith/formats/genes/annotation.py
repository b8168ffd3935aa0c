"""An annotation in any format."""

from pathlib import Path

from motifsmith.files.limits import MAX_ANNOTATION
from motifsmith.files.pipes import rereadable
from motifsmith.files.text import text_blocks
from motifsmith.formats.genes.genbank import is_genbank, read_genbank_genes
from motifsmith.formats.genes.gff import parse_gff
from motifsmith.model.genes import Annotation


def read_annotation(path: Path) -> Annotation:
    """GTF, GFF3 or GenBank, told from the content."""
    with rereadable([path]) as (file,):
        if is_genbank(file):
            return read_genbank_genes(file)
        return parse_gff(text_blocks(file, MAX_ANNOTATION), file)
