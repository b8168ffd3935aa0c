"""Each method on ten times the sequences, and on ten times their length, against the usual size."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.model.motif import Table

log = logging.getLogger(__name__)

FACTOR = 10


def _discover(method: str, name: str, options: Sequence[str]) -> Command:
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
    tables = []
    for method in methods:
        log.info("%s", method)
        commands = {name: _discover(method, name, options) for name in sizes}
        first = next(iter(commands))
        # This run compiles whatever the cache lacks.
        run_once(method, commands[first], folder)
        tables.append(ratio_table({method: race(commands, repeats, folder)}, first))
    rows = [row for table in tables for row in table.rows]
    return [replace(tables[0], columns=["method", "size", *tables[0].columns[2:]], rows=rows)]
