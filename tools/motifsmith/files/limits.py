"""How large an input may be. Each limit lies above real use, and docs/formats.md states them all."""

from pathlib import Path

from motifsmith.errors import DataError

MIB = 1 << 20

# Bytes after decompression: of a file that is parsed as one text, and of one whose records are all kept.
MAX_TEXT = 256 * MIB
MAX_INPUT = 1024 * MIB
# Of GTF or GFF3, which is streamed.
MAX_ANNOTATION = 8192 * MIB

# Bytes in a line. A line of bases has no limit of its own.
MAX_LINE = 64 * MIB
MAX_HEADER = MIB

MAX_RECORDS = 5_000_000
MAX_TRANSCRIPTS = 2_000_000
MAX_EXONS = 15_000_000
MAX_CELLS = 20_000_000
MAX_MOTIF_LINES = 2_000_000
MAX_COLUMNS = 100
MAX_NESTING = 32

# Characters in a YAML text, and the values that it stands for once its aliases are unfolded.
MAX_YAML = 100_000


def too_large(path: Path, limit: int) -> DataError:
    return DataError(f"it is too large: the limit is {limit // MIB:,} MiB after decompression", path)


def too_many_records(path: Path) -> DataError:
    return DataError(f"it holds too many sequences: the limit is {MAX_RECORDS:,}", path)


def too_many_cells(path: Path) -> DataError:
    return DataError(f"the table is too large: the limit is {MAX_CELLS:,} cells", path)
