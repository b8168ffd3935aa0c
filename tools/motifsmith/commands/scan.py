"""Find the sites of motifs in sequences or a whole genome, with p-values and q-values.

With --genome, the input may be peaks, and the sites are given in the genome's coordinates.
"""

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING

from motifsmith.errors import DataError
from motifsmith.options.common import FileOutput
from motifsmith.options.declare import group
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scan import ScanOptions, SiteFormatOptions
from motifsmith.options.tool import PEAKS, USE, Example, Tool

if TYPE_CHECKING:
    from motifsmith.formats.regions.site_rows import SiteRows
    from motifsmith.model.motif import MotifSet


@group
class Options(ScanOptions, SiteFormatOptions, FileOutput):
    """Input."""


_COLUMNS = [[0.85 if base == letter else 0.05 for base in "ACGT"] for letter in "TGACTCAG"]
_HMM = {"version": 1, "emissions": _COLUMNS, "background": [0.25] * 4, "rate": 0.01, "inserts": []}
_MOTIF = {"id": "AP1", "probabilities": _COLUMNS, "hmm": _HMM}
_HMM_FILE = json.dumps({"format": "motifsmith-motifs", "version": 1, "motifs": [_MOTIF]})

TOOL = Tool(
    USE,
    usage=[
        "genome.fa --motifs results/motifs.meme --format bed -o sites.bed",
        "peaks.fa --motifs jaspar:vertebrates --motif-id CTCF",
    ],
    examples=[
        *(Example({"motifs": "motifs.meme"} | more) for more in ({}, {"format": "bed"}, PEAKS)),
        Example({"motifs": "hmm.json", "decode": "viterbi"}, files={"hmm.json": _HMM_FILE}),
    ],
)


def analyse(options: ScanOptions, q_values: bool = True) -> tuple["MotifSet", "Iterable[SiteRows]", bool]:
    """Give the motifs, their sites, and whether those are to be told in the genome's coordinates."""
    from motifsmith.analyses import scan
    from motifsmith.formats.regions.sites import check_genomic_names
    from motifsmith.formats.sequences.fasta import read_sequences
    from motifsmith.inputs.motifs import motifs_of
    from motifsmith.inputs.streams import pieces, scan_background

    motifs, cut, in_genome = motifs_of(options), None, options.genomic_names
    background = scan_background(motifs, options.background)
    if options.is_genomic:
        from motifsmith.inputs.regions import load_regions

        peaks = load_regions(GenomicInput.of(options))
        cut, in_genome = peaks.sequences, in_genome or peaks.genomic_names
    if options.decode == "matrix" and not options.prior:
        overlap = max((motif.width for motif in motifs.motifs), default=1) - 1
        streamed = pieces(options.sequences, cut, overlap, options.genomic_names)
        return motifs, scan.scan(streamed, motifs, background, options, q_values), in_genome
    sequences = cut or read_sequences(options.sequences)
    if options.genomic_names:
        check_genomic_names(sequences)
    if options.prior:
        from motifsmith.inputs.priors import load_priors

        priors = load_priors(options, sequences)
        return motifs, scan.scan_under_priors(sequences, priors, motifs, background, options), in_genome
    try:
        return motifs, scan.decode_sites(sequences, motifs, options), in_genome
    except DataError as error:
        raise DataError(str(error), options.motifs) from error


def run(options: Options) -> None:
    from motifsmith.formats.regions.sites import write_site_rows

    motifs, sites, in_genome = analyse(options, q_values=options.format != "bed")
    write_site_rows(options.output, motifs, sites, options.format, in_genome)
