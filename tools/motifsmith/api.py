"""The Python API. Keyword options are the command line's, with `_` for `-`."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from motifsmith.cli import load_tool, run_tool
from motifsmith.errors import UsageError
from motifsmith.formats.motifs import any_format as motif_files
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.scan import ScanOptions

__all__ = ["Motif", "MotifSet", "Site", "discover", "read_motifs", "scan", "write_motifs"]

FileName = str | os.PathLike[str]


class Site(NamedTuple):
    """`start` and `end` are 0-based and half-open on either strand. `text` reads along the site's own strand."""

    motif: str
    sequence: str
    start: int
    end: int
    strand: str
    score: float
    p_value: float | None
    q_value: float | None
    text: str


def read_motifs(path: FileName) -> MotifSet:
    """The motifs in a file of any format that the tools read."""
    return motif_files.read_motifs(Path(path))


def write_motifs(path: FileName, motifs: MotifSet, format: str = "meme") -> None:
    """`format` is meme, json, jaspar, transfac or homer."""
    motif_files.write_motifs(Path(path), motifs, format)


def discover(sequences: FileName, output: FileName, **options: Any) -> MotifSet:
    """Run `motifsmith discover` into the folder `output`, and give the motifs of its motifs.meme."""
    if "repeat" in options:
        raise UsageError("repeat is only for the command line")
    tool = load_tool("discover")
    chosen = tool.Options.from_keywords(sequences=sequences, output=output, **options)
    run_tool(tool, chosen)
    return read_motifs(chosen.output / "motifs.json").reported(chosen.n_motifs)


def scan(sequences: FileName, motifs: FileName, **options: Any) -> Iterator[Site]:
    """The sites that `motifsmith scan` finds, one by one."""
    from motifsmith.scanning import motifs_to_scan, scan_file

    chosen = ScanOptions.from_keywords(sequences=sequences, motifs=motifs, **options)
    scanned = motifs_to_scan(chosen)
    for found in scan_file(scanned, chosen):
        rows = found.in_genome() if chosen.genomic_names and len(found.starts) else found
        for i, letters in enumerate(rows.bases):
            yield Site(
                scanned.motifs[rows.motifs[i]].id,
                rows.names[rows.sequences[i]],
                int(rows.starts[i]),
                int(rows.ends[i]),
                "-" if rows.reverse[i] else "+",
                float(rows.scores[i]),
                None if rows.p_values is None else float(rows.p_values[i]),
                None if rows.q_values is None else float(rows.q_values[i]),
                letters.tobytes().rstrip(b"\0").decode(),
            )
