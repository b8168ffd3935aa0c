"""From a file of sequences or peaks to the rows of `score`, in memory that does not grow with the table."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from motifsmith.core.types import MARGIN, N
from motifsmith.formats.sequences.fasta import stream_sequences
from motifsmith.formats.tables.score_matrix import Rows
from motifsmith.matching.occupancy import Scorer
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scan import ScoreTableOptions
from motifsmith.scanning import PIECE, scan_background

log = logging.getLogger(__name__)

_CELLS = 1 << 19


def _records(options: ScoreTableOptions) -> Iterator[Sequences]:
    """Whole records, some at a time. Peaks keep their own names, unless those repeat."""
    if options.is_genomic:
        from motifsmith.inputs.regions import load_regions

        cut = load_regions(GenomicInput.of(options), every_row=True)
        names = next((each for each in cut.aliases if all(each) and len(set(each)) == len(each)), cut.sequences.names)
        yield replace(cut.sequences, names=names)
        return
    # The last record of a piece goes on in the next.
    parts: list[np.ndarray] = []
    for piece in stream_sequences(options.sequences, PIECE, 0):
        sequences, done = piece.sequences, len(piece.sequences) - (not piece.ends_record)
        if done:
            lengths = sequences.lengths[:done]
            lengths[0] += sum(map(len, parts))
            codes = np.concatenate([*parts, sequences.codes[MARGIN : sequences.ends[done - 1] + 1]])
            yield Sequences.from_lengths(sequences.names[:done], np.pad(codes, MARGIN, constant_values=N), lengths)
            parts = []
        parts.append(sequences.codes[sequences.starts[-1] : sequences.ends[-1]])


def score_file(motifs: MotifSet, options: ScoreTableOptions, sparse: bool = False) -> Iterator[Rows]:
    """In a `sparse` table, a cell is 0 unless the sequence has a site of the motif."""
    scorer = Scorer(motifs, scan_background(motifs, options.background), options.p_value, options.threads)
    measure, size = getattr(scorer, options.value.replace("-", "_")), max(_CELLS // max(len(motifs.motifs), 1), 1)
    short = 0
    for records in _records(options):
        for first in range(0, len(records), size):
            some = records.subset(np.arange(len(records))[first : first + size]) if len(records) > size else records
            values = measure(some)
            short += int(np.isnan(values).any(axis=1).sum())
            if sparse and options.value != "sites":
                values[scorer.sites(some) == 0] = 0.0
            yield Rows(some.names, values)
    if short and not sparse:
        log.warning("%d sequence(s) have no window without N for some motif; those cells are NA", short)
