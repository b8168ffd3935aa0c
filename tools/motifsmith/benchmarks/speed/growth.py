"""Each method, `enrich` and `score` on ten times the sequences, and on ten times their length."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.core.arrays import normalised
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet, Table
from motifsmith.options.common import METHODS

log = logging.getLogger(__name__)

FACTOR = 10

# The tools that take known motifs, with the flag for those. They get this many random ones.
_TOOLS, _N_KNOWN = {"enrich": "-o enriched --known", "score": "-o scores.tsv --motifs"}, 200
TIMED = (*METHODS, *_TOOLS)


def _write_known(path: Path) -> None:
    rng = np.random.default_rng(0)
    matrices = [normalised(rng.dirichlet(np.full(4, 0.2), rng.integers(7, 16)) + 0.01) for _ in range(_N_KNOWN)]
    write_motifs(path, MotifSet().numbered(Motif(probabilities=matrix) for matrix in matrices))


def _command(method: str, name: str, options: Sequence[str]) -> Command:
    if method in _TOOLS:
        return [*MOTIFSMITH, method, f"{name}.fa", "--threads", "1", *_TOOLS[method].split(), "known.meme"]
    # cERMIT cannot do without scores. The other methods get the sequences alone.
    evidence = ["--scores", f"{name}.scores.tsv"] if method == "cermit" else []
    settings = f"-o found --method {method} --n-motifs 3 --null-runs 0 --threads 1"
    return [*MOTIFSMITH, "discover", f"{name}.fa", *settings.split(), *evidence, *options]


def race_sizes(
    methods: Sequence[str], options: Sequence[str], usual: tuple[int, int], repeats: int, folder: Path
) -> list[Table]:
    """`usual` is a number of sequences and their length. Half of the sequences have a site of one motif."""
    count, length = usual
    sizes = {f"{n}x{bases}": (n, bases) for n, bases in (usual, (FACTOR * count, length), (count, FACTOR * length))}
    for name, (n, bases) in sizes.items():
        settings = f"-o . --name {name} --n-sequences {n} --length {bases}"
        run_once(OURS, [*MOTIFSMITH, "simulate", *settings.split()], folder)
    _write_known(folder / "known.meme")
    tables = []
    for method in methods:
        log.info("%s", method)
        commands = {name: _command(method, name, options) for name in sizes}
        first = next(iter(commands))
        # This run compiles whatever the cache lacks.
        run_once(method, commands[first], folder)
        tables.append(ratio_table({method: race(commands, repeats, folder)}, first))
    rows = [row for table in tables for row in table.rows]
    return [replace(tables[0], columns=["method", "size", *tables[0].columns[2:]], rows=rows)]
