"""The table of sequences by motifs, some rows at a time, in memory that does not grow with the table."""

import logging
from collections.abc import Iterable, Iterator

import numpy as np

from motifsmith.formats.tables.score_matrix import Rows
from motifsmith.matching.occupancy import Scorer
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.scan import ScoreTableOptions

log = logging.getLogger(__name__)

_CELLS = 1 << 19


def score(
    batches: Iterable[Sequences], motifs: MotifSet, background: Background, options: ScoreTableOptions, sparse: bool
) -> Iterator[Rows]:
    """In a `sparse` table, a cell is 0 unless the sequence has a site of the motif."""
    scorer = Scorer(motifs, background, options.p_value, options.threads)
    measure, size = getattr(scorer, options.value.replace("-", "_")), max(_CELLS // max(len(motifs.motifs), 1), 1)
    short = 0
    for records in batches:
        for first in range(0, len(records), size):
            some = records.subset(np.arange(len(records))[first : first + size]) if len(records) > size else records
            values = measure(some)
            short += int(np.isnan(values).any(axis=1).sum())
            if sparse and options.value != "sites":
                values[scorer.sites(some) == 0] = 0.0
            yield Rows(some.names, values)
    if short and not sparse:
        log.warning("%d sequence(s) have no window without N for some motif; those cells are NA", short)
