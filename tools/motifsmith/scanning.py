"""From a file of sequences to rows of sites, in memory that does not grow with the file."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError
from motifsmith.files.spool import spooled
from motifsmith.formats.background import read_background
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.formats.regions.site_rows import SiteRows, site_rows
from motifsmith.formats.regions.sites import check_genomic_names
from motifsmith.formats.sequences.fasta import Piece, read_sequences, stream_sequences
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.common import StrandOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scan import ScanInput, ScanOptions

log = logging.getLogger(__name__)

PIECE = 1 << 22


def with_strands(motifs: MotifSet, path: Path, options: StrandOptions) -> MotifSet:
    """The motifs, with the alphabet and strands to use them on.

    RNA motifs, and those of our own search of one strand, stay on one without the flag. MEME writes `strands: +`
    unless it is told otherwise, so that says nothing about where a DNA motif binds.
    """
    one_strand = motifs.rna or bool(motifs.method and not motifs.both_strands)
    if options.both_strands and one_strand:
        kind = "RNA motifs" if motifs.rna else "motifs of one strand"
        log.info("%s holds %s, so only the strand as written is scanned", path, kind)
    elif options.both_strands and not motifs.both_strands:
        log.info("%s names only the + strand, but both are scanned; see --one-strand", path)
    return replace(motifs, rna=motifs.rna or options.rna, both_strands=options.both_strands and not one_strand)


def motifs_to_scan(options: ScanInput) -> MotifSet:
    motifs = read_motifs(options.motifs)
    if not motifs.motifs:
        log.warning("%s holds no motif", options.motifs)
    return with_strands(motifs, options.motifs, options)


def cut_peaks(options: ScanOptions) -> tuple[Sequences | None, bool]:
    """With a genome, the sequences; and whether sites are to be given in the genome's coordinates."""
    if not options.is_genomic:
        return None, options.genomic_names
    from motifsmith.inputs.regions import load_regions

    cut = load_regions(GenomicInput.of(options))
    return cut.sequences, options.genomic_names or cut.genomic_names


def _check_genomic_names(piece: Piece) -> None:
    lengths: list[int | None] = [*piece.sequences.lengths.tolist()]
    lengths[0] = piece.offset + int(piece.sequences.lengths[0])
    lengths[-1] = lengths[-1] if piece.ends_record else None
    for name, length in zip(piece.sequences.names, lengths, strict=True):
        if length != 0:
            parse_locus(name, length)


def _streamed(
    scanner: Scanner, motifs: MotifSet, options: ScanOptions, cut: Sequences | None
) -> Iterator[tuple[SiteRows, Ints]]:
    """Rows without q-values, and each one's level in the scanner."""
    whole = [Piece(cut, 0, len(cut.codes))] if cut else None
    for piece in whole or stream_sequences(options.sequences, PIECE, scanner.widest - 1):
        if options.genomic_names:
            _check_genomic_names(piece)
        for found in scanner.scan(piece.sequences, piece.stop):
            rows = site_rows(piece.sequences, motifs, found.motifs, found.positions, found.reverse, found.scores)
            shift = piece.offset * (found.positions < piece.sequences.ends[0])
            placed = replace(rows, starts=rows.starts + shift, ends=rows.ends + shift)
            yield replace(placed, p_values=scanner.p_values[found.levels]), found.levels


def scan_background(motifs: MotifSet, path: Path | None) -> Background:
    return read_background(path) if path else Background.of_frequencies(motifs.frequencies)


def _scanned(motifs: MotifSet, options: ScanOptions, with_q_values: bool, cut: Sequences | None) -> Iterator[SiteRows]:
    scanner = Scanner(
        motifs, scan_background(motifs, options.background), options.p_value, motifs.both_strands, options.threads
    )
    batches = _streamed(scanner, motifs, options, cut)
    if not with_q_values:
        yield from (rows for rows, _ in batches)
        return
    # A q-value depends on every site, so the rows wait until the last is found.
    with spooled(batches) as again:
        q_values = scanner.q_values()
        yield from (replace(rows, q_values=q_values[levels]) for rows, levels in again)


def _read_whole(options: ScanOptions, cut: Sequences | None) -> Sequences:
    sequences = cut or read_sequences(options.sequences)
    if options.genomic_names:
        check_genomic_names(sequences)
    return sequences


def _weighted(motifs: MotifSet, options: ScanOptions, cut: Sequences | None) -> Iterator[SiteRows]:
    """A prior is laid over all the sequences at once, so the file is not streamed."""
    from motifsmith.inputs.priors import load_priors
    from motifsmith.matching.prior_scan import scan_with_priors

    background, sequences = scan_background(motifs, options.background), _read_whole(options, cut)
    priors = load_priors(options, sequences)
    found = scan_with_priors(sequences, priors, motifs, background, options.p_value, options.threads)
    rows = site_rows(sequences, motifs, found.motifs, found.positions, found.reverse, found.scores)
    yield replace(rows, p_values=found.p_values, q_values=found.q_values)


def _decoded(motifs: MotifSet, options: ScanOptions, cut: Sequences | None) -> Iterator[SiteRows]:
    """An HMM's path runs through a whole sequence, so the file is not streamed."""
    from motifsmith.finders.discrover.decode import decode

    sequences = _read_whole(options, cut)
    least = options.min_posterior if options.decode == "posterior" else None
    try:
        found = decode(sequences, motifs.motifs, motifs.both_strands, least) if motifs.motifs else []
    except DataError as error:
        raise DataError(str(error), options.motifs) from error
    parts = [(np.full(len(sites), index), sites) for index, each in enumerate(found) for sites in each]
    columns = [(i, s.positions, s.reverse, s.scores, np.full(len(s), s.width)) for i, s in parts]
    if columns:
        indices, positions, reverse, scores, widths = map(np.concatenate, zip(*columns, strict=True))
        order = np.argsort(positions, kind="stable")
        yield site_rows(sequences, motifs, *(each[order] for each in (indices, positions, reverse, scores, widths)))


def scan_file(
    motifs: MotifSet, options: ScanOptions, q_values: bool = True, cut: Sequences | None = None
) -> Iterator[SiteRows]:
    """The sites in the file, or in the sequences `cut`: by sequence, then position, then motif, then strand."""
    if options.decode != "matrix":
        return _decoded(motifs, options, cut)
    return _weighted(motifs, options, cut) if options.prior else _scanned(motifs, options, q_values, cut)
