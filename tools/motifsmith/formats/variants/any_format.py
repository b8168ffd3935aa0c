"""Variants in any format, told from the content."""

import itertools
from collections.abc import Iterator
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.files.limits import MAX_TEXT, too_large
from motifsmith.files.text import binary_blocks
from motifsmith.formats.tables.cells import parse_cells, read_cells
from motifsmith.formats.variants.records import Variants
from motifsmith.formats.variants.table import parse_table
from motifsmith.formats.variants.vcf import is_vcf, parse_vcf
from motifsmith.model.held import Held


def _limited(blocks: Iterator[bytes], path: Path) -> Iterator[bytes]:
    size = 0
    for block in blocks:
        if (size := size + len(block)) > MAX_TEXT:
            raise too_large(path, MAX_TEXT)
        yield block


def read_variants(path: Path, with_lines: bool = False) -> Iterator[Variants]:
    """VCF and BCF are streamed, and a table is read whole. `with_lines` keeps what is needed to write a VCF again."""
    rest = binary_blocks(path, None)
    blocks = itertools.chain([first := next(rest)], rest)
    if is_vcf(first):
        return parse_vcf(first, blocks, with_lines, path)
    if with_lines:
        raise UsageError(f"--write-vcf needs VCF or BCF, which {path} is not")
    return parse_table(read_cells(path) if isinstance(path, Held) else parse_cells(_limited(blocks, path), path), path)
