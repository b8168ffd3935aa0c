"""`scan` beside lightmotif, MOODS and memelite: both strands, a uniform background, and whether the hits agree."""

import importlib.util
import json
import logging
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.benchmarks.speed import peer_scan
from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.core.types import Floats
from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.formats.sequences.fasta import read_sequences, write_sequences
from motifsmith.matching.pvalues import score_tail
from motifsmith.model.background import Background
from motifsmith.model.motif import Motif, MotifSet, Table, Value
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

# The peers find thresholds on a grid of scores, the coarsest of which rounds each column to 0.1 bit.
ROUNDING_BITS = 0.5


def _write_sequences(fasta: Path, folder: Path) -> None:
    """With numbers for names, which every program keeps as they are."""
    sequences = read_sequences(fasta)
    write_sequences(folder / "input.fa", replace(sequences, names=[str(index) for index in range(len(sequences))]))
    write_sequences(folder / "warm-up.fa", Sequences.from_texts(["0"], [sequences.text(0)[:5000].encode()]))


def _write_motifs(path: Path, p_value: float, folder: Path) -> Floats:
    """Gives, for each motif written, the highest score that misses the p-value and the lowest that reaches it.

    A motif whose best word is commoner than `p_value` is left out: we would skip it, and the peers would be slowed
    by listing that word.
    """
    given, uniform = read_motifs(path).motifs, Background.uniform()
    motifs: list[Motif] = []
    matrices, borderlines = [], []
    for motif in given:
        matrix = motif.log_odds(uniform.frequencies)
        tail = score_tail(matrix, uniform, p_value, exact_words=1 << 12, grid_steps=1 << 11)
        if first_out := int(np.searchsorted(tail.p_values, p_value, "right")):
            motifs.append(replace(motif, id=str(len(motifs)), name=""))
            matrices.append(matrix.T.tolist())
            borderlines.append(tail.scores[[min(first_out, len(tail.scores) - 1), first_out - 1]])
    if not motifs:
        raise DataError(f"none of its motifs can reach the p-value {p_value}", path)
    log.info("%d of the %d motifs can reach the p-value, and are scanned for", len(motifs), len(given))
    write_motifs(folder / "motifs.json", MotifSet(motifs=motifs))
    (folder / "matrices.json").write_text(json.dumps(matrices))
    return np.array(borderlines)


def _command(name: str, fasta: str, p_value: float) -> Command:
    if name != OURS:
        return [sys.executable, "-P", peer_scan.__file__, name, "matrices.json", fasta, str(p_value), f"{name}.hits"]
    options = f"--motifs motifs.json --p-value {p_value} --background uniform --threads 1 -o hits.tsv"
    return [*MOTIFSMITH, "scan", fasta, *options.split()]


def _our_hits(path: Path) -> Floats:
    """As rows of `peer_scan.Hit`."""
    with path.open() as lines:
        cells = (line.split("\t") for line in lines if line[0].isdigit())
        hits = ((int(c[0]), int(c[2]), c[5] == "-", int(c[3]) - 1, float(c[6])) for c in cells)
        return np.fromiter(hits, np.dtype((np.float64, 5)))


def agreement(ours: Floats, theirs: Floats, borderlines: Floats) -> list[Value]:
    """Hits that both have, that only one has, and that only one has although they are clear of the threshold."""
    both = np.concatenate([ours, theirs])[:, :4].astype(np.int64)
    keys = np.ravel_multi_index(tuple(both.T), both.max(axis=0, initial=0) + 1)
    our_keys, their_keys = keys[: len(ours)], keys[len(ours) :]
    lone = ours[~np.isin(our_keys, their_keys)], theirs[~np.isin(their_keys, our_keys)]
    clear = []
    for hits in lone:
        low, high = borderlines[hits[:, 0].astype(np.int64)].T
        clear.append(int(((hits[:, 4] < low - ROUNDING_BITS) | (hits[:, 4] > high + ROUNDING_BITS)).sum()))
    return [len(ours) - len(lone[0]), len(lone[0]), len(lone[1]), *clear]


def race_scanners(
    fasta: Path, motif_file: Path, peers: Sequence[str], p_value: float, repeats: int, folder: Path
) -> list[Table]:
    borderlines = _write_motifs(motif_file, p_value, folder)
    _write_sequences(fasta, folder)
    present = [name for name in peers if importlib.util.find_spec(name)]
    for name in peers:
        if name not in present:
            log.warning("%s is not installed, and is left out", name)
    for name in [OURS, *(name for name in present if name == "memelite")]:
        # These two compile their kernels on first use.
        run_once(name, _command(name, "warm-up.fa", p_value), folder)
    rounds = race({name: _command(name, "input.fa", p_value) for name in [OURS, *present]}, repeats, folder)
    ours = _our_hits(folder / "hits.tsv")
    rows = [
        [name, *agreement(ours, np.fromfile(folder / f"{name}.hits").reshape(-1, 5), borderlines)] for name in present
    ]
    columns = ["program", "shared", "only_ours", "only_theirs", "only_ours_clear", "only_theirs_clear"]
    return [ratio_table({str(fasta): rounds}), Table("hits", columns, rows)]
