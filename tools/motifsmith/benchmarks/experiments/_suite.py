"""Real cases with known motifs, from a folder with cases.tsv and reference/*.meme, and the papers' successes."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.distances import RANKS
from motifsmith.accuracy.judging import nearest_pairs
from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.dataset import load_dataset
from motifsmith.inputs.orthologs import read_orthologs
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.sequences import Sequences
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import DataOptions, Settings

VARIANTS = {"published": True, "tuned": False}


class RealCase(NamedTuple):
    """`expected` names the `known` motifs, by their identifiers or as words."""

    name: str
    options: DataOptions
    expected: list[str]
    known: list[Motif]

    def masked(self) -> Dataset:
        return pipeline.masked(load_dataset(self.options))


def real_cases(folder: Path, suite: str, every: int = 1) -> list[RealCase]:
    reference = {m.id: m for path in sorted(folder.glob("reference/*.meme")) for m in read_motifs(path).motifs}
    table, cases = read_table(folder / "cases.tsv", ["suite"]), []
    for row in [dict(zip(table.header or (), row, strict=False)) for row in table.rows if row[0] == suite][::every]:
        flags, names = row.get("flags", "").split(), row["expected"].split(",")
        if unknown := [name for name in names if name not in reference and name.strip("ACGTURYSWKMBDHVN")]:
            raise DataError(f"{unknown[0]} is neither a motif in reference/ nor an IUPAC word", folder / "cases.tsv")
        given: dict[str, Any] = {role: folder / row[role] for role in ("control", "scores") if row.get(role)}
        given |= {"rna": "--rna" in flags, "low_is_bound": "--low-is-bound" in flags}
        options = DataOptions.from_keywords(sequences=folder / row["fasta"], **given)
        cases.append(RealCase(row["name"], options, names, [reference.get(n) or Motif.from_word(n) for n in names]))
    if not cases:
        raise DataError(f"it has no case of the suite {suite}", folder / "cases.tsv")
    return cases


class Alignments(NamedTuple):
    """All the promoters, with their orthologues."""

    pool: Sequences
    orthologs: Orthologs

    @classmethod
    def read(cls, folder: Path, promoters: str, orthologs: str | None) -> "Alignments | None":
        if orthologs is None:
            return None
        pool = read_sequences(folder / promoters)
        return cls(pool, read_orthologs(folder / orthologs, pool))

    def of(self, sequences: Sequences) -> Orthologs:
        """The orthologues of `sequences`, which are among the pool by name."""
        pool, orthologs = self
        indices = np.array([pool.index_of.get(name, -1) for name in sequences.names])
        if (indices < 0).any() or not np.array_equal(pool.lengths[indices], sequences.lengths):
            raise DataError("the sequences of a case are not those of the same names among all the promoters")
        aligned = None if orthologs.aligned is None else orthologs.aligned[:, pool.source_positions(indices)]
        return replace(orthologs, sequences=[each.subset(indices) for each in orthologs.sequences], aligned=aligned)


def searched(data: Dataset, settings: Settings, order: int | None = None) -> Sequence[Motif]:
    order = settings.published_order(bool(data.controls)) if order is None else order
    data = pipeline.with_background(data, BackgroundOptions(order=order), settings.method)
    return pipeline.search(data, settings).motifs


def successes(found: Sequence[Motif], known: Sequence[Motif], distance: str, both_strands: bool = True) -> list[int]:
    """Whether the first motif, and one of the first four, is under 0.25 from a known one."""
    measures = nearest_pairs(found[: RANKS[-1]], known, both_strands)[1]
    return [int(measures[f"{distance}_top{top}"] or 0) for top in RANKS]
