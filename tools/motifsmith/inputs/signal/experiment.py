"""Everything that `activity` reads."""

from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.signal.any_format import read_signal
from motifsmith.inputs.notes import told
from motifsmith.inputs.regions import load_regions
from motifsmith.inputs.signal.columns import column_labels
from motifsmith.inputs.signal.rows import cut_rows, match_rows
from motifsmith.model.signal.matrix import Experiment
from motifsmith.options.activity import MatrixInput
from motifsmith.options.regions import GenomicInput


def load_experiment(regions: GenomicInput, options: MatrixInput) -> Experiment:
    path = options.matrix or regions.sequences
    matrix, kind = read_signal(path, options.features, options.barcodes)
    size = f"{len(matrix.row_names):,} rows by {len(matrix.column_names):,} columns"
    understood = [told(path, "The matrix was", f"read as {kind}: {size}")]
    labels = column_labels(options.groups, options.group_column, matrix.column_names) if options.groups else None
    if not regions.is_genomic:
        sequences = read_sequences(regions.sequences, lower_as_n=regions.mask_lower_case)
        return Experiment(matrix, sequences, match_rows(matrix, [sequences.names], path), labels, understood)
    if path == regions.sequences:
        cut, rows = cut_rows(matrix, regions)
    else:
        cut = load_regions(regions, every_row=True)
        rows = match_rows(matrix, [cut.sequences.names, *cut.aliases], path)
    return Experiment(matrix, cut.sequences, rows, labels, [*understood, *cut.understood])
