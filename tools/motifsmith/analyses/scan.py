"""From sequences to rows of sites, in memory that does not grow with the input."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.files.spool import spooled
from motifsmith.formats.regions.site_rows import SiteRows, site_rows
from motifsmith.formats.sequences.fasta import Piece
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences
from motifsmith.options.scan import ScanOptions


def _found(scanner: Scanner, motifs: MotifSet, pieces: Iterable[Piece]) -> Iterator[tuple[SiteRows, Ints]]:
    """The rows lack their q-values, and come with each one's level in the scanner."""
    for piece in pieces:
        for found in scanner.scan(piece.sequences, piece.stop):
            rows = site_rows(piece.sequences, motifs, found.motifs, found.positions, found.reverse, found.scores)
            shift = piece.offset * (found.positions < piece.sequences.ends[0])
            placed = replace(rows, starts=rows.starts + shift, ends=rows.ends + shift)
            yield replace(placed, p_values=scanner.p_values[found.levels]), found.levels


def scan(
    pieces: Iterable[Piece], motifs: MotifSet, background: Background, options: ScanOptions, with_q_values: bool
) -> Iterator[SiteRows]:
    """Sites come by sequence, then position, then motif, then strand."""
    scanner = Scanner(motifs, background, options.p_value, motifs.both_strands, options.threads)
    batches = _found(scanner, motifs, pieces)
    if not with_q_values:
        yield from (rows for rows, _ in batches)
        return
    # A q-value depends on every site, so the rows wait until the last is found.
    with spooled(batches) as again:
        q_values = scanner.q_values()
        yield from (replace(rows, q_values=q_values[levels]) for rows, levels in again)


def scan_under_priors(
    sequences: Sequences, priors: Sequence[Prior], motifs: MotifSet, background: Background, options: ScanOptions
) -> list[SiteRows]:
    """A prior is laid over all the sequences at once, so they are not streamed."""
    from motifsmith.matching.prior_scan import scan_with_priors

    found = scan_with_priors(sequences, priors, motifs, background, options.p_value, options.threads)
    rows = site_rows(sequences, motifs, found.motifs, found.positions, found.reverse, found.scores)
    return [replace(rows, p_values=found.p_values, q_values=found.q_values)]


def decode_sites(sequences: Sequences, motifs: MotifSet, options: ScanOptions) -> list[SiteRows]:
    """An HMM's path runs through a whole sequence, so they are not streamed."""
    from motifsmith.finders.discrover.decode import decode

    least = options.min_posterior if options.decode == "posterior" else None
    found = decode(sequences, motifs.motifs, motifs.both_strands, least) if motifs.motifs else []
    parts = [(np.full(len(sites), index), sites) for index, each in enumerate(found) for sites in each]
    columns = [(i, s.positions, s.reverse, s.scores, np.full(len(s), s.width)) for i, s in parts]
    if not columns:
        return []
    indices, positions, reverse, scores, widths = map(np.concatenate, zip(*columns, strict=True))
    order = np.argsort(positions, kind="stable")
    return [site_rows(sequences, motifs, *(each[order] for each in (indices, positions, reverse, scores, widths)))]
