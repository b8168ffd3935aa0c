"""`activity` beside pychromVAR, on simulated cells of two types, each with twice the rate at one file's peaks."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.files.libraries import library
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.motifs import load_known
from motifsmith.model.motif import Table

_COUNTS, _GC_BIAS, _MOST_VARIABLE = 2000, 0.3, 10


def _write_cells(fastas: Sequence[Path], n_cells: int, folder: Path) -> None:
    """Each cell has its own depth and its own bias for G-C. Peaks without a count are left out, as pychromVAR needs."""
    from scipy import sparse

    sets, rng = [read_sequences(path) for path in fastas], np.random.default_rng(1)
    texts = [each.text(index) for each in sets for index in range(len(each))]
    gc, first = np.array([text.count("G") + text.count("C") for text in texts]), np.arange(len(texts)) < len(sets[0])
    rates, gc, rows = rng.lognormal(size=len(texts)), (gc - gc.mean()) / gc.std(), []
    for cell in range(n_cells):
        summed = np.cumsum(rates * np.exp(gc * rng.normal(0, _GC_BIAS)) * (1 + (first == (cell % 2 == 0))))
        rows.append(np.searchsorted(summed, summed[-1] * rng.random(rng.poisson(_COUNTS * rng.lognormal(-0.08, 0.4)))))
    used, starts = np.zeros(len(texts), bool), np.cumsum([0, *map(len, rows)])
    used[peaks := np.concatenate(rows)] = True
    counts = sparse.csr_matrix((np.ones(len(peaks), np.float32), (np.cumsum(used) - 1)[peaks], starts))
    counts.sum_duplicates()
    anndata = library("anndata", "the benchmark")
    with anndata.settings.override(allow_write_nullable_strings=True):
        anndata.AnnData(counts).write_h5ad(folder / "counts.h5ad")
    kept = [texts[row] for row in np.flatnonzero(used)]
    (folder / "peaks.txt").write_text("\n".join(kept))
    (folder / "peaks.fa").write_text("".join(f">{row}\n{text}\n" for row, text in enumerate(kept)))


def _agreement(folder: Path, ids: Sequence[str]) -> Table:
    """Pearson's r of the two programs' z-scores, over the cells."""
    theirs, rows = np.load(folder / "theirs.npy"), read_table(folder / "found/activity.tsv", ["motif"]).rows
    pairs = [(np.array(row[1:], float), theirs[:, ids.index(row[0])]) for row in rows]
    found = [np.corrcoef(*pair)[0, 1] for pair in pairs]
    spreads = [float(pairs[0][side].std()) for side in (0, 1)]
    row = [len(found), float(np.nanmedian(found)), float(np.nanmedian(found[:_MOST_VARIABLE])), *spreads]
    return Table("agreement", ["families", "median_r", "most_variable_r", "first_sd", "their_first_sd"], [row])


def race_activity(
    fastas: Sequence[Path], known: Path, n_cells: int, python: Path | None, repeats: int, folder: Path
) -> list[Table]:
    """`python` is an interpreter that has pychromVAR."""
    _write_cells(fastas, n_cells, folder)
    write_motifs(folder / "known.jaspar", motifs := load_known(known), "jaspar")
    ours = "activity peaks.fa --matrix counts.h5ad --known known.jaspar -o found --threads 1"
    commands: dict[str, Command] = {OURS: [*MOTIFSMITH, *ours.split()]}
    if python:
        script = Path(__file__).with_name("peer_activity.py")
        commands["pychromvar"] = [python.absolute(), script, "counts.h5ad", "peaks.txt", "known.jaspar", "theirs.npy"]
    # This run compiles whatever the cache lacks.
    run_once(OURS, commands[OURS], folder)
    tables = [ratio_table({f"{n_cells} cells": race(commands, repeats, folder)})]
    return [*tables, _agreement(folder, [motif.id for motif in motifs.motifs])] if python else tables
