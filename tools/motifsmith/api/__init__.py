"""The Python API. Keyword options are the command line's, with `_` for `-`."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifsmith.commands import load_tool, run_tool
from motifsmith.core.types import Floats
from motifsmith.errors import UsageError
from motifsmith.formats.motifs import any_format as motif_files
from motifsmith.formats.motifs import biopython
from motifsmith.in_memory import as_files, as_motif_set
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.scan import ScanOptions, ScoreTableOptions
from motifsmith.report.captions import printed

__all__ = [
    "Family",
    "Motif",
    "MotifSet",
    "Scores",
    "Site",
    "cluster",
    "discover",
    "enrich",
    "from_biopython",
    "read_motifs",
    "scan",
    "score",
    "to_biopython",
    "write_motifs",
]

FileName = str | os.PathLike[str]
Sequences = FileName | Iterable[Any]
Motifs = FileName | MotifSet | Motif | Iterable[Any]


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


class Family(NamedTuple):
    """`matrix` is the mean of the `members`, of which the most typical comes first."""

    name: str
    matrix: Motif
    members: tuple[Motif, ...]


class Scores(NamedTuple):
    """values[i, j] is that of sequences[i] and motifs[j]; NaN where the sequence has no window."""

    sequences: list[str]
    motifs: list[str]
    values: Floats


def read_motifs(path: FileName) -> MotifSet:
    """The motifs in a file of any format that the tools read."""
    return motif_files.read_motifs(Path(path))


def write_motifs(path: FileName, motifs: MotifSet, format: str = "meme") -> None:
    """`format` is meme, json, jaspar, transfac or homer."""
    motif_files.write_motifs(Path(path), as_motif_set(motifs), format)


def from_biopython(motifs: Any) -> MotifSet:
    """One motif of `Bio.motifs`, or several."""
    return as_motif_set(motifs)


def to_biopython(motifs: MotifSet) -> list[Any]:
    """A `Bio.motifs.jaspar.Motif` for each, whose counts add up to its sites."""
    return [biopython.to_biopython(motif, motifs.rna) for motif in motifs.motifs]


def analysed(name: str, output: FileName | None, sets: Sequence[Motifs] = (), **keywords: Any) -> Any:
    """Run a tool's analysis, and write its folder only if there is an `output`."""
    tool = load_tool(name)
    with as_files(keywords, sets) as stored:
        options = tool.Options.from_keywords(**stored, output="." if output is None else output)
        return tool.analyse(options) if output is None else run_tool(tool, options)


def discover(sequences: Sequences, output: FileName, **options: Any) -> MotifSet:
    """Run `motifsmith discover` into the folder `output`, and give the motifs of its motifs.meme."""
    if "repeat" in options:
        raise UsageError("repeat is only for the command line")
    return analysed("discover", output, sequences=sequences, **options).reported


def enrich(sequences: Sequences, known: Motifs, output: FileName | None = None, **options: Any) -> list[dict[str, Any]]:
    """The rows of the families.tsv of `motifsmith enrich`, whose files are kept if there is an `output`."""
    table = printed(analysed("enrich", output, sequences=sequences, known=known, **options).tests.families)
    rows = (dict(zip(table.columns, row, strict=True)) for row in table.rows)
    return [row | {key: float(str(row[key])) for key in ("p_value", "q_value")} for row in rows]


def cluster(*motifs: Motifs, output: FileName | None = None, **options: Any) -> list[Family]:
    """The families of `motifsmith cluster`, whose files are kept if there is an `output`."""
    if not motifs:
        raise UsageError("give at least one file or set of motifs")
    families = analysed("cluster", output, motifs, **options).families
    return [Family(family.name, family.matrix, tuple(family.motifs)) for family in families]


def score(sequences: Sequences, motifs: Motifs, **options: Any) -> Scores:
    """The table of `motifsmith score`, whole and unrounded."""
    with as_files({"sequences": sequences, "motifs": motifs, **options}) as stored:
        titles, rows = load_tool("score").analyse(ScoreTableOptions.from_keywords(**stored))
        batches = list(rows)
    names = [name for batch in batches for name in batch.names]
    return Scores(names, titles, np.concatenate([batch.values for batch in batches]))


def scan(sequences: Sequences, motifs: Motifs, **options: Any) -> Iterator[Site]:
    """The sites that `motifsmith scan` finds, one by one."""
    with as_files({"sequences": sequences, "motifs": motifs, **options}) as stored:
        yield from _sites(ScanOptions.from_keywords(**stored))


def _sites(chosen: ScanOptions) -> Iterator[Site]:
    scanned, batches, genomic_names = load_tool("scan").analyse(chosen)
    for found in batches:
        rows = found.in_genome() if genomic_names and len(found.starts) else found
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
